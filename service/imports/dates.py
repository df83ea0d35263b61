"""Dates as people write them. Each is read in every order, and the file must settle which holds."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Flags, Floats
from domain.errors import Caveat
from service.imports.cells import Cells
from service.imports.column import GAPS, Column
from service.imports.names import tokens
from service.imports.unclear import Unclear, quoted

DAY = 86400.0
ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = (
    "january januar janner janvier januari enero",
    "february februar fevrier februari febrero",
    "march marz maerz mrz mars maart mrt marzo",
    "april avril abril",
    "may mai mei mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout augustus agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
_DAY_NAMES = """monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag
    samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche maandag dinsdag woensdag donderdag vrijdag
    zaterdag zondag lunes martes miercoles jueves viernes sabado domingo"""
_FILLERS = {name[:length] for name in _DAY_NAMES.split() for length in (2, 3, None)} - set(_MONTHS)
_FILLERS |= {"st", "nd", "rd", "th", "er", "of", "de", "del", "at", "um", "le", "年", "月", "日"}
_ZONES = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "cet": 1,
    "cest": 2,
    "mez": 1,
    "mesz": 2,
    "est": -5,
    "edt": -4,
    "pst": -8,
    "pdt": -7,
}
_CLOCK = re.compile(
    r"(?:t|[ ,]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.? ?m\.?)?(?: ?(?:uhr|h))?"
    rf" ?({'|'.join(_ZONES)})? ?(?:([+-])(\d\d?):?(\d\d)?)?$"
)
_NO_DATE = re.compile(
    r"[0./ :-]+|(?:9999-?12-?31|31[./]12[./]9999|12/31/9999|1900-01-0[01]|1899-12-3[01]|0001-01-01).*"
)
_NO_DATE_STARTS = [
    int.from_bytes(text.encode(), "little")
    for text in ["0000", "00.0", "00/0", "00-0", "9999", "31.1", "31/1", "12/3", "1900", "1899", "0001"]
]
_LATEST_COLON = 32
_OPEN = frozenset(["running", "still running", "in service", "open", "active", "present", "current", "ongoing"])
_SERIAL = re.compile(r"[1-6]\d{4}(?:[.,]\d+)?", re.ASCII)
_EXCEL_ZERO = dt.date(1899, 12, 30).toordinal()
_NONE = (np.nan,) * 3


@dataclass(frozen=True, eq=False)
class Dates:
    """NaN for a blank. `seconds` are for durations, and `day` is the date as written, whatever its offset."""

    seconds: Floats
    day: Floats
    offset: Floats


def _parse(text: str) -> tuple[float, ...]:
    """The day's number in each of ORDERS, the seconds into it, the offset from UTC, and whether the year was short."""
    text, clock, offset = text.lower().removeprefix("'"), 0.0, np.nan
    if len(text) > 60:
        return (*_NONE, 0, offset, 0)
    if _SERIAL.fullmatch(text):
        days, share = divmod(float(text.replace(",", ".")), 1)
        return (*(_EXCEL_ZERO + days,) * 3, round(share * DAY), offset, 0)
    text = re.sub(r"^(\d{8})[t ]?(\d\d)(\d\d)(\d\d)(?=z?$)", r"\1 \2:\3:\4", text)
    text = re.sub(r" (\d\d)\.(\d\d)\.(\d\d(?:\.\d+)?)(?= [ap]m)", r" \1:\2:\3", text)  # As Oracle writes it.
    if time := _CLOCK.search(text):
        (clock, offset), text = _time_of_day(time), text[: time.start()]
        if np.isnan(clock):
            return (*_NONE, 0, offset, 0)
    days_by_order, short = _days(text)
    return (*days_by_order, clock, offset, short)


def _time_of_day(time: re.Match[str] | None) -> tuple[float, float]:
    """The seconds into the day, NaN if that is no time, and the offset from UTC, NaN if none is given."""
    if time is None:
        return np.nan, np.nan
    hour, minute, second, half, zone, sign, zone_hours, zone_minutes = time.groups()
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    clock = hours * 3600 + int(minute) * 60 + float((second or "0").replace(",", "."))
    offset = _ZONES[zone] * 3600.0 if zone else np.nan
    if sign:
        offset = float(f"{sign}1") * (int(zone_hours) * 3600 + int(zone_minutes or 0) * 60)
    return clock if clock <= DAY and int(minute) <= 59 else np.nan, offset


def _days(text: str) -> tuple[tuple[float, ...], bool]:
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if numeric := re.fullmatch(r"(\d{1,4}) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?", text):
        a, _, b, c = numeric.groups()
        if len(a) == 4:
            return (_day(a, b, c),) * 3, False
        dmy, mdy = _day(c, b, a), _day(c, a, b)
        return (dmy, mdy, _day(a, b, c) if len(c) <= 2 else np.nan), len(c) == 2
    parts = [part for part in re.findall(r"[0-9]+|[^0-9 ]+", " ".join(tokens(text))) if part not in _FILLERS]
    months, numbers = [part for part in parts if part in _MONTHS], [part for part in parts if part.isdecimal()]
    if "年" in text and len(numbers) == len(parts) == 3:
        return (_day(*numbers),) * 3, False
    if len(parts) != 3 or len(months) != 1 or len(numbers) != 2:
        return _NONE, False
    (a, c), month = numbers, str(_MONTHS[months[0]])
    if len(a) == 4:
        return (_day(a, month, c),) * 3, False
    return (_day(c, month, a), _day(c, month, a), _day(a if len(c) <= 2 else c, month, c if len(c) <= 2 else a)), len(
        c
    ) == 2


def _day(year: str, month: str, day: str) -> float:
    number = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 50 else 1900)
    try:
        return dt.date(number, int(month), int(day)).toordinal() if 1850 <= number <= 2200 else np.nan
    except (ValueError, OverflowError):
        return np.nan


def is_date(text: str) -> bool:
    """Whether it is a date, and not also a number as a spreadsheet's serial is."""
    return not _SERIAL.fullmatch(text) and any(day == day for day in _parse(text)[:3])


def is_blank(text: str) -> bool:
    return text.lower() in GAPS or text.lower() in _OPEN or bool(_NO_DATE.fullmatch(text))


def blank_dates(cells: Cells) -> Flags:
    """Which cells hold no date, nor anything in its place."""
    unsure = (cells.size <= 14) | np.isin(cells.eight_bytes() & np.uint64(0xFFFFFFFF), _NO_DATE_STARTS)
    texts, codes = cells.take(unsure).distinct
    unsure[unsure] = np.array(list(map(is_blank, texts)), bool)[codes]
    return unsure


def _parse_column(cells: Cells) -> tuple[Floats, Flags, bool]:
    """A row from `_parse` for each cell, which cells are blank, and whether any is a spreadsheet's serial number.

    Time stamps are nearly all different, but their dates are few and so are their times of day. So where a cell has
    both, each is parsed apart.
    """
    letters = np.stack([cells.eight_bytes(offset) for offset in range(0, _LATEST_COLON, 8)], axis=1).view(np.uint8)
    colon, rows = (letters == ord(":")).argmax(axis=1), np.arange(len(cells))
    gap = colon - np.where(letters[rows, colon - 2] - np.uint8(ord("0")) < 10, 3, 2)
    timed = (gap >= 6) & np.isin(letters[rows, gap], list(b" T")) & (letters[rows, gap - 1] - np.uint8(ord("0")) < 10)
    texts, codes = replace(cells, size=np.where(timed, gap, cells.size)).distinct
    blank = list(map(is_blank, texts))
    read = [(*_NONE, 0, np.nan, 0) if is_gap else _parse(text) for text, is_gap in zip(texts, blank, strict=True)]
    table = np.array(read, float).reshape(-1, 6)[codes]
    if timed.any():
        clocks, which = replace(cells, start=cells.start + gap + 1, size=cells.size - gap - 1).take(timed).distinct
        times = np.array([_time_of_day(_CLOCK.fullmatch(f" {text.lower()}")) for text in clocks])[which]
        table[timed, 3:5] = times
        table[np.flatnonzero(timed)[np.isnan(times[:, 0])], :4] = (*_NONE, 0)
    return table, np.array(blank, bool)[codes], any(map(_SERIAL.fullmatch, texts))


def read_dates(
    columns: Sequence[Column], order: str | None, caveats: list[Caveat], *, lenient: Flags | None = None
) -> tuple[list[Dates], str | None]:
    """The columns of one file, and their order if it mattered. In `lenient` rows, what is no date is a blank."""
    parsed, serial = [], False
    for column in columns:
        table, blank, serials = _parse_column(column.cells)
        bad = np.isnan(table[:, 0]) & np.isnan(table[:, 1]) & np.isnan(table[:, 2]) & ~blank
        problem = "{} is not a date such as 2024-07-19, in the years 1850 to 2200."
        column.demand(bad if lenient is None else bad & ~lenient, problem)
        serial |= serials
        parsed.append(table)
    every = np.concatenate(parsed)
    chosen = order or _order(columns, parsed)
    if every[:, 5].any():
        caveats.append(Caveat("century_assumed", "Years of two digits were taken to lie from 1950 to 2049."))
    if serial:
        caveats.append(Caveat("serial_dates", "Numbers such as 45292 were read as Excel's dates, counted from 1900."))
    known = every[~np.isnan(every[:, 4]), 4]
    usual = float(np.median(known)) if len(known) else 0.0
    dates = []
    for column, table in zip(columns, parsed, strict=True):
        day, offset = table[:, ORDERS.index(chosen or "dmy")], np.nan_to_num(table[:, 4], nan=usual)
        message = f"{{}} is no date in the order {chosen}. Correct the row, or set `date_order`."
        column.check(
            np.isnan(day) & ~(np.isnan(table[:, 0]) & np.isnan(table[:, 1]) & np.isnan(table[:, 2])),
            message,
            "date_order",
            choices=ORDERS,
        )
        dates.append(Dates(day * DAY + table[:, 3] - offset, day, offset))
    return dates, chosen


def _order(columns: Sequence[Column], parsed: Sequence[Floats]) -> str | None:
    if all((table[:, 0] == table[:, other]).all() for table in parsed for other in (1, 2)):
        return None
    days = np.concatenate([table[:, :3] for table in parsed])
    matters = ~np.isnan(days).all(axis=1) & ~(days == days[:, :1]).all(axis=1)
    if not matters.any():
        return None
    misfits = np.isnan(days[matters]).sum(axis=0)
    # The year comes first in 24-03-15, perhaps, but in 24/03/15 only if nothing else fits.
    starts = (column.cells.eight_bytes().view(np.uint8).reshape(-1, 8) for column in columns)
    dashed = any(((letters[:, 2] == ord("-")) & (letters[:, 5] == ord("-"))).any() for letters in starts)
    fitting = [index for index in range(3 if dashed else 2) if not misfits[index]] or [int(misfits.argmin())]
    choices = [ORDERS[index] for index in fitting]
    for column, table in zip(columns, parsed, strict=True):
        if len(fitting) > 1:
            differs = np.ptp(table[:, fitting], axis=1) > 0
            message = f"{{}} can be read in more than one order. Set `date_order` to {' or '.join(choices)}."
            column.settle(differs, message, "date_order", choices=choices)
        _check_half_converted(column, table, choices[0])
    return choices[0]


def _check_half_converted(column: Column, table: Floats, order: str) -> None:
    """A spreadsheet set to the other order makes dates of the days up to 12, wrongly, and leaves the rest as text."""
    typed = column.cells.typed & ~np.isnan(table[:, 0])
    text = ~column.cells.typed & ~np.isnan(table[:, :2]).all(axis=1)
    if typed.any() and text.any() and np.isnan(table[text, :2]).any(axis=1).all():
        dates = [dt.date.fromordinal(int(day)) for day in np.unique(table[typed, 0])]
        if all(date.day <= 12 for date in dates) and any(date.day != date.month for date in dates):
            message = (
                "{} is text among dates whose days are all 12 or less, so the spreadsheet may have swapped their days "
                "and months. Check them, and set `date_order` if they are right."
            )
            column.settle(text, message, "date_order", choices=[order])


@dataclass(frozen=True)
class AsOf:
    """When observation ends. A date with no time takes in all that happened on it."""

    seconds: float
    day: float
    timed: bool
    text: str

    def precedes(self, dates: Dates) -> Flags:
        return dates.seconds > self.seconds if self.timed else dates.day > self.day


def find_as_of(given: str | None, order: str | None, dates: Sequence[Dates], caveats: list[Caveat]) -> AsOf:
    seconds, days, offsets = (
        np.concatenate([vars(each)[name] for each in dates]) for name in ("seconds", "day", "offset")
    )
    last = int(np.nanargmax(seconds))
    if given is None:
        text = iso(days[last])
        detail = f"Observation was taken to end on {text}, the file's latest date. Set `as_of` if it ran longer."
        earlier = days[days < days[last]]
        if len(earlier) > 20 and (gap := days[last] - earlier.max()) > max(180, 20 * np.ptp(earlier) / len(earlier)):
            detail += f" That date is {gap:,.0f} days after the one before it: check that it is no mistake."
        caveats.append(Caveat("as_of_assumed", detail))
        return AsOf(float(seconds[last]), float(days[last]), True, text)
    day, clock, offset = given_date("as_of", given, order)
    moment, timed = day * DAY + clock - (offset if offset == offset else offsets[last]), ":" in given
    if not timed:
        moment = seconds[days <= day].max(initial=moment)
    text = given if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:[\d:.+Z-]*$", given) else f"{iso(day)}T{_clock(clock)}"
    return AsOf(float(moment), day, timed, text if timed else iso(day))


def _clock(seconds: float) -> str:
    return f"{seconds // 3600:02.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60 // 1:02.0f}"


def given_date(option: str, text: str, order: str | None) -> tuple[float, float, float]:
    """The day, the seconds into it and the offset from UTC of a date that the caller gave."""
    *by_order, clock, offset, _ = _parse(text.strip())
    possible = {day for day in (by_order[ORDERS.index(order)],) if day == day} if order else set()
    possible = possible or {day for day in by_order if day == day}
    if len(possible) != 1:
        message = f"`{option}` is {quoted(text)}, which is not clearly a date. Write it as 2024-07-19."
        raise Unclear(message, options=[option], value=text)
    return possible.pop(), clock, offset


def iso(day: float) -> str:
    return dt.date.fromordinal(int(day)).isoformat()


def resolution_of(dates: Sequence[Dates], unit: float) -> float:
    """The step of the ages between these dates, in units of so many seconds: a day, unless times of day differ."""
    clocks = np.concatenate([each.seconds + each.offset - each.day * DAY for each in dates])
    clocks = np.rint(clocks[~np.isnan(clocks)]).astype(np.int64)
    return next(step for step in (86400, 3600, 60, 1) if not ((clocks - clocks[:1]) % step).any()) / unit
