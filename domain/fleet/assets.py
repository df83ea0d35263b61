"""The parts that a plant has in service."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Flags, Integers
from domain.errors import Caveat, InvalidInput, listed
from domain.fleet.calendar import Calendar, Day
from domain.fleet.columns import AssetValues
from domain.lifetimes.parametric import WEIBULL_SHAPES
from domain.policies.costs import RATIO_RULE


@dataclass(frozen=True, eq=False)
class Assets:
    """Columns with a row for each part in service, which has either a type or a Weibull lifetime and costs of its own.

    A gap in a column is None or NaN. An asset with a type may still have costs of its own. `installed` gives a
    date in place of an age, and `usage` the share of calendar time that counts as age, which is 1 by default.
    """

    id: Sequence[str | int]
    type: Sequence[str | None] | None = None
    shape: ArrayLike | None = None
    scale: ArrayLike | None = None
    age: ArrayLike | None = None
    preventive_cost: ArrayLike | None = None
    failure_cost: ArrayLike | None = None
    installed: Sequence[Day | None] | None = None
    usage: ArrayLike | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (column := getattr(self, field.name)) is not None:
                checks.length(len(column), len(self), "`id`", field.name)
        if len(self) and self.type is None and self.shape is None and self.scale is None:
            raise InvalidInput("Is missing; give each asset's `type`, or its Weibull `shape` and `scale`.", "type")
        given = self.values
        checks.each_age(given.age, "age")
        rule = "Must be a share of the time from 0.000001 to 1, such as 0.25 for six hours a day"
        checks.each((given.usage >= 1e-6) & (given.usage <= 1), given.usage, rule, "usage")
        for name in ("shape", "scale", "preventive_cost", "failure_cost"):
            values = getattr(given, name)
            gaps = np.isnan(values)
            if name in ("shape", "scale") and (both := ~gaps & self._typed).any():
                rule = "Must be null, as this asset has a `type`. Give either a type or a Weibull shape and scale."
                raise InvalidInput(rule, name, int(both.argmax()))
            if (lacking := gaps & ~self._typed).any():
                rule = (
                    "Is missing; an asset with no `type` needs `shape`, `scale`, `preventive_cost` and `failure_cost`."
                )
                raise InvalidInput(rule, name, *([] if getattr(self, name) is None else [int(lacking.argmax())]))
            checks.each_positive(np.where(gaps, 1, values), name)
        least, most = WEIBULL_SHAPES
        outside = (given.shape < least) | (given.shape > most)
        checks.each(~outside, given.shape, f"Must be from {least:g} to {most:g}", "shape")
        if (apart := given.costs_apart).any():
            raise InvalidInput(f"{RATIO_RULE}.", "failure_cost", int(apart.argmax()))

    def __len__(self) -> int:
        return len(self.id)

    @cached_property
    def values(self) -> AssetValues:
        """The columns of numbers. An asset with no age is new."""
        given = (self.age, self.preventive_cost, self.failure_cost, self.shape, self.scale, self.usage)
        ages, *others, usage = (
            np.full(len(self), np.nan) if each is None else np.asarray(each, float) for each in given
        )
        preventive_cost, failure_cost, shape, scale = others
        return AssetValues(
            np.nan_to_num(ages), preventive_cost, failure_cost, shape, scale, np.nan_to_num(usage, nan=1)
        )

    def aged(self, calendar: Calendar | None) -> "Assets":
        """The same assets, with each date of installation turned into an age."""
        if self.installed is None or not any(day is not None for day in self.installed):
            return self
        if calendar is None:
            raise InvalidInput("Is missing; give today's date and `unit`, to count ages from `installed`.", "as_of")
        ages = calendar.times_since(self.installed, "assets", "installed") * self.values.usage
        stated = np.full(len(self), np.nan) if self.age is None else np.asarray(self.age, float)
        if (both := ~np.isnan(ages + stated)).any():
            raise InvalidInput(
                "Give this asset an `age` or a date, not both.", "assets", "installed", int(both.argmax())
            )
        return replace(self, age=np.fmax(ages, stated), installed=None)

    @cached_property
    def rows(self) -> dict[str | None, Integers]:
        """The rows of each type that is named, in order of first mention. Those of Weibull assets are under None."""
        if self.type is None:
            return {None: np.arange(len(self))} if len(self) else {}
        numbers = {name: number for number, name in enumerate(dict.fromkeys(self.type))}
        kinds = np.fromiter(map(numbers.__getitem__, self.type), np.intp, len(self))
        groups = np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds)))
        return dict(zip(numbers, groups, strict=False))

    def rows_of(self, name: str | None) -> Integers:
        return self.rows.get(name, np.empty(0, np.intp))

    @cached_property
    def _typed(self) -> Flags:
        typed = np.ones(len(self), dtype=bool)
        typed[self.rows_of(None)] = False
        return typed

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self._unknown_ages() + self._repeats()

    def _unknown_ages(self) -> tuple[Caveat, ...]:
        unknown = np.arange(len(self)) if self.age is None else np.flatnonzero(np.isnan(np.asarray(self.age, float)))
        if not len(unknown):
            return ()
        return (Caveat("ages_assumed", f"Assets with no `age` are taken to be new: {self.named(unknown)}."),)

    def _repeats(self) -> tuple[Caveat, ...]:
        """One machine may hold parts of several types, so only a repeat within a type is suspect."""
        if len(set(self.id)) == len(self):
            return ()
        counts = Counter(zip(self.id, self.type or repeat(None), strict=False))
        repeats = [name for (name, _), count in counts.items() if count > 1]
        if not repeats:
            return ()
        detail = f"Some ids recur with the same type, and each row counts as a part of its own: {quoted(repeats)}."
        return (Caveat("duplicate_ids", detail),)

    def named(self, rows: Integers) -> str:
        """The ids of these rows, for a message."""
        return quoted([self.id[row] for row in rows[:3]], len(rows))


def quoted(names: Sequence[Hashable], count: int = 0) -> str:
    """The first three of `count` names that a user gave, for a message.

    >>> quoted(["a", 7, "c", "d", "e"])
    "'a', 7, 'c' and 2 more"
    """
    return listed([repr(name[:60] if isinstance(name, str) else name) for name in names[:3]], 3, count or len(names))
