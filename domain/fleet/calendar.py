"""Dates: from the day that a plan takes as today, and the unit of its times."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.errors import InvalidInput

DAYS = {
    "seconds": 1 / 86400,
    "minutes": 1 / 1440,
    "hours": 1 / 24,
    "days": 1.0,
    "weeks": 7.0,
    "months": 365.25 / 12,
    "years": 365.25,
}
"""The days in each unit of time. A month and a year have their mean lengths."""

Day = str | dt.date
"""A date, perhaps with a time of day, or its ISO 8601 text."""

_LAST_DAY = dt.date.max.toordinal()
_ROUNDING = 1e-7  # Days. A time that falls this little short of midnight is taken to reach it.


def day_number(day: Day, *path: str | int) -> float:
    """Days since the start of the calendar, by the local clock.

    >>> day_number("2024-07-19T12:00") - day_number(dt.date(2024, 7, 18))
    1.5
    """
    try:
        moment = dt.datetime.fromisoformat(str(day))
    except ValueError:
        raise InvalidInput(f"Must be a date such as 2024-07-19, not {str(day)[:40]!r}.", *path) from None
    return moment.toordinal() + (moment.hour * 3600 + moment.minute * 60 + moment.second) / 86400


@dataclass(frozen=True)
class Calendar:
    """Turns times from today, which is `as_of`, into dates and back."""

    as_of: Day
    unit: str | None

    def __post_init__(self) -> None:
        _ = self.today
        if self.unit not in DAYS:
            fault = "Is missing;" if self.unit is None else f"Dates cannot be counted in {self.unit[:40]!r};"
            raise InvalidInput(f"{fault} give one of {', '.join(DAYS)}, or leave out `as_of`.", "unit")

    @cached_property
    def today(self) -> float:
        return day_number(self.as_of, "as_of")

    def times_since(self, days: Sequence[Day | None], *path: str | int) -> Floats:
        """The time from each day until today, and NaN for None."""
        numbers: dict[Day | None, float] = {None: np.nan}
        for row, day in enumerate(days):
            if day is not None and day not in numbers:
                numbers[day] = day_number(day, *path, row)
                if int(numbers[day]) > self.today:
                    raise InvalidInput(f"Is after `as_of`, {self.as_of}. Correct either date.", *path, row)
        since = self.today - np.fromiter(map(numbers.__getitem__, days), float, len(days))
        return np.asarray(np.maximum(since, 0) / DAYS[self.unit or ""])

    def time_until(self, day: Day, *path: str | int) -> float:
        """The time from today until a day, which may be today's own."""
        if int(number := day_number(day, *path)) < int(self.today):
            raise InvalidInput(
                f"Is before `as_of`, {self.as_of}. Leave out what is past, or correct either date.", *path
            )
        return max(number - self.today, 0) / DAYS[self.unit or ""]

    def dates_after(self, times: Floats) -> list[str | None]:
        """The date on which each time from today falls, as 2024-07-19. None outside the years 1 to 9999."""
        days = np.floor(np.clip(self.today + times * DAYS[self.unit or ""] + _ROUNDING, 0, _LAST_DAY + 1))
        distinct, which = np.unique(days.astype(np.int64), return_inverse=True)
        texts = [dt.date.fromordinal(day).isoformat() if 0 < day <= _LAST_DAY else None for day in distinct.tolist()]
        dates: list[str | None] = np.array(texts, object)[which].tolist()
        return dates
