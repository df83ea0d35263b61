"""Life data: failures and suspensions, with left truncation and interval censoring."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domain import checks
from domain.arrays import Flags, Floats, Integers, frozen
from domain.errors import InvalidInput, brief

_MOST_UNITS = 1e12  # Few enough for every sum of counts to be exact.
_COLUMNS = ("age", "failed", "count", "entry_age", "last_ok_age")


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Records:
    """Columns with a row for each life, or group of equal lives.

    A life was watched from `entry_age` to `age`, and then had `failed`, or was removed or still running. A failure
    with a `last_ok_age` was found at an inspection, and happened in (last_ok_age, age]; other rows hold NaN there.
    In the field's words, `failed=False` is right censoring (a suspension), an `entry_age` is left truncation, and a
    `last_ok_age` is interval censoring. `resolution` is the step to which the ages were rounded: 0 if they are exact,
    and None if that is not stated.
    """

    age: Floats
    failed: Flags
    count: Floats
    entry_age: Floats
    last_ok_age: Floats
    cause: tuple[str | None, ...] | None
    resolution: float | None

    def __init__(
        self,
        age: ArrayLike = (),
        failed: ArrayLike = (),
        count: ArrayLike | None = None,
        entry_age: ArrayLike | None = None,
        last_ok_age: ArrayLike | None = None,
        cause: Sequence[str | None] | None = None,
        resolution: float | None = None,
    ) -> None:
        ages, flags = frozen(age), np.asarray(failed)
        if flags.dtype != bool:
            flags = flags.astype(float)
            checks.each((flags == 0) | (flags == 1), flags, "Must be true or 1, or false or 0", "failed")
        columns = {"age": ages, "failed": frozen(flags, bool), "cause": None if cause is None else tuple(cause)}
        optional = {"count": (count, 1.0), "entry_age": (entry_age, 0.0), "last_ok_age": (last_ok_age, np.nan)}
        for name, (given, default) in optional.items():
            columns[name] = _constant(default, ages.size) if given is None else frozen(given)
        for name, column in columns.items():
            if isinstance(column, np.ndarray) and column.ndim != 1:
                raise InvalidInput("Must be a flat list, with a value for each row.", name)
            if column is not None:
                checks.length(len(column), len(ages), "`age`", name)
            vars(self)[name] = column
        checks.each_age(ages, "age")
        if count is not None:
            self._check_counts()
        if entry_age is not None:
            self._check_entries()
        if last_ok_age is not None:
            self._check_inspections()
        if cause is not None:
            self._check_causes(cause)
        vars(self).update(resolution=resolution)
        if resolution:
            self._check_resolution(resolution)

    def _check_resolution(self, resolution: float) -> None:
        checks.non_negative(resolution, "resolution")
        checks.positive(resolution, "resolution")
        if 0 < self.oldest < resolution / 2:
            message = (
                f"No age reaches one step of {resolution:g}. Give the step in the unit of the ages, or leave it out."
            )
            raise InvalidInput(message, "resolution")

    def _check_counts(self) -> None:
        whole = (self.count >= 1) & (self.count <= _MOST_UNITS) & (self.count == np.floor(self.count))
        checks.each(whole, self.count, f"Must be a whole number of units from 1 to {_MOST_UNITS:g}", "count")
        if self.units > _MOST_UNITS:
            raise InvalidInput(f"The rows hold {self.units:g} units; give at most {_MOST_UNITS:g} in all.", "count")

    def _check_entries(self) -> None:
        entry = self.entry_age
        checks.each_age(entry, "entry_age")
        checks.each(entry <= self.age, entry, "Observation must begin by the row's `age`", "entry_age")
        watched = ~self.failed | (entry < self.age) | (entry == 0)
        checks.each(watched, entry, "Observation must begin before the `age` of a failure", "entry_age")

    def _check_inspections(self) -> None:
        last_ok, none = self.last_ok_age, ~self.inspected
        checks.each(none | self.failed, last_ok, "Must be null in a row with no failure", "last_ok_age")
        checks.each(none | (last_ok < self.age), last_ok, "Must be below the row's `age`, or null", "last_ok_age")
        seen = none | (last_ok >= self.entry_age)
        checks.each(seen, last_ok, "Must be at least the row's `entry_age` (0 by default)", "last_ok_age")

    def _check_causes(self, cause: Sequence[str | None]) -> None:
        stray = np.array([name is not None for name in cause], dtype=bool) & ~self.failed
        if stray.any():
            message = "This row has a cause and no failure; make the cause null, or mark the row as failed."
            raise InvalidInput(message, "cause", int(stray.argmax()))

    def __repr__(self) -> str:
        return brief(self, f"{self.failures:,.0f} failed of {self.units:,.0f} units, the oldest aged {self.oldest:g}")

    def __len__(self) -> int:
        return len(self.age)

    @cached_property
    def inspected(self) -> Flags:
        """Which rows are failures found at an inspection."""
        return ~np.isnan(self.last_ok_age)

    @cached_property
    def units(self) -> float:
        """How many parts the rows stand for."""
        return float(self.count.sum())

    @property
    def failures(self) -> float:
        return float(self.count[self.failed].sum())

    @property
    def oldest(self) -> float:
        return float(self.age.max(initial=0))

    def age_reached_by(self, share: float) -> float:
        """The age that this share of the units reach, of those past age 0.

        The single oldest unit never sets it, as its age may be a mistake.
        """
        ages, reached = self._ranked
        rank = max(reached[-1] - max(share * reached[-1], 1), (reached[-1] + 1) / 2)
        return float(ages[np.searchsorted(reached[:-1], rank)])

    @cached_property
    def usual_oldest(self) -> float:
        """The oldest age that parts here usually reach: that of the oldest 15% of the units.

        Many young parts say nothing against a few old ones unless they fail. So this goes on towards the second oldest
        age, until a tenth of the parts would have failed at the rate of the younger ones.
        """
        common = self.age_reached_by(0.15)
        failures = self.count[self.failed & (self.age <= 2 * common)].sum()
        served = self.count @ (np.minimum(self.age, 2 * common) - np.minimum(self.entry_age, 2 * common))
        return max(common, min(self.age_reached_by(0), 0.12 * float(served / failures) if failures else np.inf))

    @cached_property
    def _ranked(self) -> tuple[Floats, Floats]:
        """The distinct ages above 0, and the units up to each."""
        aged = self.age > 0
        ages, which = np.unique(self.age[aged], return_inverse=True)
        return ages, np.cumsum(np.bincount(which, self.count[aged]), dtype=float)

    def __getitem__(self, rows: Flags) -> "Records":
        """Some of the rows, without their causes."""
        return Records(**{name: getattr(self, name)[rows] for name in _COLUMNS}, cause=None, resolution=self.resolution)

    def __add__(self, other: "Records") -> "Records":
        """The rows of both, without their causes."""
        if not len(self) or not len(other):
            return self if len(self) else other
        columns = {name: np.append(getattr(self, name), getattr(other, name)) for name in _COLUMNS}
        return Records(**columns, cause=None, resolution=None)

    def merged(self) -> "Records":
        """The same lives in order of age, without their causes, and with equal rows made one."""
        if not len(self):
            return Records()
        # The bits of an age sort as the age does, and its sign bit makes room to put failures before removals.
        key: NDArray[Any] = self.age.view(np.uint64) << 1
        key |= ~self.failed
        late, inspected, grouped = self.entry_age.any(), self.inspected.any(), self.units > len(self)
        columns = {"entry_age": self.entry_age} if late else {}
        if inspected:
            columns["last_ok_age"] = self.last_ok_age
        if columns or grouped:
            ties = [np.nan_to_num(column, nan=-1) for column in columns.values()]
            order = _order(key, ties)
            key, ties = key[order], [column[order] for column in ties]
        else:
            key.sort()
            ties = []
        fresh = _changes(key, *ties)
        columns = {name: column[order[fresh]] for name, column in columns.items()}
        if grouped or not fresh.all():
            first = np.flatnonzero(fresh)
            columns["count"] = np.add.reduceat(self.count[order] if grouped else self.count, first)
            key = key[first]
        failed = key.astype(np.uint8) & 1 == 0
        key >>= 1
        return Records(key.view(np.float64), failed, **columns, cause=None, resolution=None)


def _constant(value: float, rows: int) -> Floats:
    """A read-only column that takes no memory: `np.broadcast_to` without its overhead."""
    return np.ndarray(rows, np.float64, np.float64(value).tobytes(), strides=(0,))


def _order(key: NDArray[np.uint64], ties: Sequence[Floats]) -> Integers:
    """The order of the rows by `key`, and by the other columns where that leaves a tie."""
    order = np.argsort(key)
    return np.lexsort([*ties, key]) if ties and not _changes(key[order]).all() else order


def _changes(*columns: NDArray[Any]) -> Flags:
    """Which rows differ from the row before, in any of the columns."""
    changed = np.zeros(len(columns[0]), bool)
    changed[0] = True
    for column in columns:
        changed[1:] |= column[1:] != column[:-1]
    return changed
