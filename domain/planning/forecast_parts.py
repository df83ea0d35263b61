"""The lifetimes of many assets at once: one that they share, or a Weibull each. Ages come in a row for each asset."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Protocol

import numpy as np

from domain.arrays import Flags, Floats, Integers, frozen
from domain.lifetimes.base import Lifetime

SAME_TIME = 1e-12
"""Times that differ by a smaller share than this are one instant, so that three intervals of 0.1 end at 0.3."""

_QUARTILES = -np.log([0.75, 0.25])
_SHARES_OF_REACH = frozen(np.exp2(np.arange(-160, 1) / 4))
_ONE = frozen([1.0])
_MOST_STEPS = 10**6
_SUBDIVISIONS = frozen([*range(1, 13), 20, 24, 25, 50, 100])


class Parts(Protocol):
    @property
    def shared(self) -> bool:
        """Whether every row has the same lifetime."""

    @property
    def has_atoms(self) -> bool: ...

    @property
    def spread(self) -> float | Floats:
        """The width of the bulk of the lives, which a lattice has to resolve."""

    def worn(self, ages: Floats) -> Floats:
        """The cumulative hazard."""

    def repairs(self, ages: Floats) -> Floats: ...

    def take(self, rows: Integers | slice) -> "Parts": ...

    @property
    def member_weights(self) -> Floats:
        """The chances of the lifetimes that are each followed by themselves, and then averaged."""

    def under(self, members: Integers) -> "Parts":
        """The same rows, each with one of those lifetimes."""

    def grids(self, intervals: Floats) -> list[Floats]:
        """Steps on whose multiples each row's lumps and kinks fall, the best last. 0 where there is no such step."""


@dataclass(frozen=True, eq=False)
class OneType:
    """Assets of one lifetime, none of which gets older than `reach`."""

    lifetime: Lifetime
    reach: float
    by_member: bool = False
    """Whether one member of the lifetime holds for every part, so that no new part is a fresh draw from them all."""

    shared = True

    @property
    def member_weights(self) -> Floats:
        return self.lifetime.member_weights if self.by_member else _ONE

    def under(self, members: Integers) -> "Parts":
        return _Members(self, members) if self.by_member else self

    @cached_property
    def _atoms(self) -> Floats:
        return self.lifetime.atoms(self.reach * (1 + SAME_TIME))

    @property
    def has_atoms(self) -> bool:
        return bool(len(self._atoms))

    @cached_property
    def spread(self) -> float:
        if self.by_member:
            return OneType(self.lifetime.member_lifetime(self._narrow_member()), self.reach).spread
        ages = self.reach * _SHARES_OF_REACH
        first, last = np.searchsorted(self.worn(ages) - self.worn(np.zeros(1)), _QUARTILES)
        if first == len(ages):
            return self.reach
        if last - first >= 2:
            return float(ages[min(last, len(ages) - 1)] - ages[first])
        low, high = self.lifetime.age_at(_QUARTILES + self.worn(np.zeros(1)))
        return float(min(high - low, self.reach) if high > low else ages[first] / 4)

    def _narrow_member(self) -> int:
        """The member whose quartiles are closer together than those of nine in ten, by weight."""
        ages, weights = self.reach * _SHARES_OF_REACH, self.member_weights
        worn = self.lifetime.member_cumulative_hazards(np.arange(len(weights)), ages)
        first, last = ((worn[:, :-1] < level).sum(axis=1) for level in _QUARTILES)
        order = np.argsort(np.where(first < len(ages) - 1, ages[last] - ages[first - 1], np.inf), kind="stable")
        return int(order[np.searchsorted(np.cumsum(weights[order]), 0.1)])

    def worn(self, ages: Floats) -> Floats:
        return self.lifetime.cumulative_hazard(ages)

    def repairs(self, ages: Floats) -> Floats:
        return self.lifetime.expected_repairs(ages)

    def take(self, rows: Integers | slice) -> "OneType":
        return self

    @cached_property
    def _steps(self) -> tuple[float, float]:
        """The common step of the atoms, and that of the kinks as well."""
        return _common_step(self._atoms), _common_step(self.lifetime.breakpoints(self.reach * (1 + SAME_TIME)))

    def grids(self, intervals: Floats) -> list[Floats]:
        own = np.where(intervals < np.inf, intervals, 0)
        grids = [own, np.full(len(own), self._steps[0])]
        for step in dict.fromkeys(filter(None, self._steps)):
            fits = is_whole(own[:, None] / step * _SUBDIVISIONS)
            grids.append(np.where(fits.any(axis=1), step / _SUBDIVISIONS[fits.argmax(axis=1)], 0))
        return grids


@dataclass(frozen=True, eq=False)
class _Members:
    """Assets of one type, each row under one member of its lifetime."""

    whole: OneType
    members: Integers

    shared = False
    member_weights = _ONE

    @property
    def has_atoms(self) -> bool:
        return self.whole.has_atoms

    @property
    def spread(self) -> float:
        return self.whole.spread

    def worn(self, ages: Floats) -> Floats:
        return self.whole.lifetime.member_cumulative_hazards(self.members, ages)

    def repairs(self, ages: Floats) -> Floats:
        return self.worn(ages)

    def take(self, rows: Integers | slice) -> "_Members":
        return _Members(self.whole, self.members[rows])

    def under(self, members: Integers) -> "_Members":
        return self

    def grids(self, intervals: Floats) -> list[Floats]:
        return self.whole.grids(intervals)


@dataclass(frozen=True, eq=False)
class Weibulls:
    shapes: Floats
    scales: Floats

    shared = False
    has_atoms = False
    member_weights = _ONE

    def under(self, members: Integers) -> "Weibulls":
        return self

    @property
    def spread(self) -> Floats:
        low, high = _QUARTILES[:, None] ** (1 / self.shapes)
        spread: Floats = self.scales * (high - low)
        return spread

    def worn(self, ages: Floats) -> Floats:
        worn: Floats = np.exp(self.shapes[:, None] * np.log(ages / self.scales[:, None]))
        return worn

    def repairs(self, ages: Floats) -> Floats:
        return self.worn(ages)

    def take(self, rows: Integers | slice) -> "Weibulls":
        return Weibulls(self.shapes[rows], self.scales[rows])

    def grids(self, intervals: Floats) -> list[Floats]:
        return [np.where(intervals < np.inf, intervals, 0)]


def is_whole(numbers: Floats) -> Flags:
    whole: Flags = np.abs(numbers - np.rint(numbers)) <= SAME_TIME / 4 * numbers
    return whole


def _common_step(ages: Floats) -> float:
    """The longest step of which all these increasing ages are multiples, or 0."""
    ages = ages[ages > 0]
    if not len(ages):
        return 0.0
    ratios, parts = ages / ages[0], 1
    while not (whole := is_whole(ratios * parts)).all():
        more = Fraction(ratios[whole.argmin()]).limit_denominator(_MOST_STEPS).denominator
        if parts % more == 0 or (parts := math.lcm(parts, more)) > _MOST_STEPS:
            return 0.0
    return float(ages[0] / parts)
