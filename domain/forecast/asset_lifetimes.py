"""The lifetimes of many assets at once: one that they share, or a Weibull each. Ages come in a row for each asset."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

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


class AssetLifetimes(ABC):
    """What a forecast needs to know of the lifetimes of some assets, with a row for each."""

    shared = False
    """Whether every row has the same lifetime."""

    @property
    def has_atoms(self) -> bool:
        """Whether a share of the parts can fail at one exact age."""
        return False

    @property
    @abstractmethod
    def spread(self) -> float | Floats:
        """The interquartile range of the lives, which a lattice has to resolve."""

    @abstractmethod
    def cumulative_hazard(self, ages: Floats) -> Floats: ...

    def repairs(self, ages: Floats) -> Floats:
        """The expected number of minimal repairs by each age."""
        return self.cumulative_hazard(ages)

    def take(self, rows: Integers | slice) -> "AssetLifetimes":
        return self

    @property
    def changes(self) -> Flags | bool:
        """Whether each row after the first may have another lifetime than the one before it."""
        return not self.shared

    @property
    def member_weights(self) -> Floats:
        """The chances of the members of a mixture, which are each forecast by themselves and then averaged."""
        return _ONE

    def under(self, members: Integers) -> "AssetLifetimes":
        """The same rows, each with one of those members as its lifetime."""
        return self

    def grids(self, intervals: Floats) -> list[Floats]:
        """Steps on whose multiples each row's atoms, kinks and planned replacements fall, the best last. 0 for none."""
        return [np.where(intervals < np.inf, intervals, 0)]


@dataclass(frozen=True, eq=False)
class SharedLifetime(AssetLifetimes):
    """Assets of one lifetime, none of which gets older than `reach`."""

    lifetime: Lifetime
    reach: float
    by_member: bool = False
    """Whether one member of the lifetime holds for every part, so that no new part is a fresh draw from them all."""

    shared = True

    @property
    def member_weights(self) -> Floats:
        return self.lifetime.member_weights if self.by_member else _ONE

    def under(self, members: Integers) -> "AssetLifetimes":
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
            return SharedLifetime(self.lifetime.member_lifetime(self._narrow_member()), self.reach).spread
        ages = self.reach * _SHARES_OF_REACH
        first, last = np.searchsorted(self.cumulative_hazard(ages) - self.cumulative_hazard(np.zeros(1)), _QUARTILES)
        if first == len(ages):
            return self.reach
        if last - first >= 2:
            return float(ages[min(last, len(ages) - 1)] - ages[first])
        low, high = self.lifetime.age_at(_QUARTILES + self.cumulative_hazard(np.zeros(1)))
        return float(min(high - low, self.reach) if high > low else ages[first] / 4)

    def _narrow_member(self) -> int:
        """The member whose quartiles are closer together than those of nine in ten, by weight."""
        ages, weights = self.reach * _SHARES_OF_REACH, self.member_weights
        cum_hazard = self.lifetime.member_cumulative_hazards(np.arange(len(weights)), ages)
        first, last = ((cum_hazard[:, :-1] < level).sum(axis=1) for level in _QUARTILES)
        order = np.argsort(np.where(first < len(ages) - 1, ages[last] - ages[first - 1], np.inf), kind="stable")
        return int(order[np.searchsorted(np.cumsum(weights[order]), 0.1)])

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return self.lifetime.cumulative_hazard(ages)

    def repairs(self, ages: Floats) -> Floats:
        return self.lifetime.expected_repairs(ages)

    @cached_property
    def _steps(self) -> tuple[float, float]:
        """The common step of the atoms, and that of the kinks as well."""
        return _common_step(self._atoms), _common_step(self.lifetime.breakpoints(self.reach * (1 + SAME_TIME)))

    def grids(self, intervals: Floats) -> list[Floats]:
        (own,) = super().grids(intervals)
        grids = [own, np.full(len(own), self._steps[0])]
        for step in dict.fromkeys(filter(None, self._steps)):
            fits = is_whole(own[:, None] / step * _SUBDIVISIONS)
            grids.append(np.where(fits.any(axis=1), step / _SUBDIVISIONS[fits.argmax(axis=1)], 0))
        return grids


@dataclass(frozen=True, eq=False)
class _Members(AssetLifetimes):
    """Assets of one type, each row under one member of its lifetime."""

    whole: SharedLifetime
    members: Integers

    @property
    def has_atoms(self) -> bool:
        return self.whole.has_atoms

    @property
    def spread(self) -> float:
        return self.whole.spread

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return self.whole.lifetime.member_cumulative_hazards(self.members, ages)

    @property
    def changes(self) -> Flags:
        return np.diff(self.members).astype(bool)

    def take(self, rows: Integers | slice) -> "_Members":
        return _Members(self.whole, self.members[rows])

    def grids(self, intervals: Floats) -> list[Floats]:
        return self.whole.grids(intervals)


@dataclass(frozen=True, eq=False)
class ByCalendar(AssetLifetimes):
    """Assets that age only for a share `usage` of the time, with their ages in calendar time."""

    in_use: AssetLifetimes
    usage: Floats

    @property
    def has_atoms(self) -> bool:
        return self.in_use.has_atoms

    @property
    def spread(self) -> Floats:
        return self.in_use.spread / self.usage

    @property
    def member_weights(self) -> Floats:
        return self.in_use.member_weights

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return self.in_use.cumulative_hazard(ages * self.usage[:, None])

    def repairs(self, ages: Floats) -> Floats:
        return self.in_use.repairs(ages * self.usage[:, None])

    def take(self, rows: Integers | slice) -> "ByCalendar":
        return ByCalendar(self.in_use.take(rows), self.usage[rows])

    def under(self, members: Integers) -> "ByCalendar":
        return ByCalendar(self.in_use.under(members), self.usage)

    def grids(self, intervals: Floats) -> list[Floats]:
        return [grid / self.usage for grid in self.in_use.grids(intervals * self.usage)]


@dataclass(frozen=True, eq=False)
class OwnWeibulls(AssetLifetimes):
    """Assets that each have a Weibull of their own."""

    shapes: Floats
    scales: Floats

    @property
    def spread(self) -> Floats:
        low, high = _QUARTILES[:, None] ** (1 / self.shapes)
        return np.asarray(self.scales * (high - low))

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return np.exp(self.shapes[:, None] * np.log(ages / self.scales[:, None]))

    def take(self, rows: Integers | slice) -> "OwnWeibulls":
        return OwnWeibulls(self.shapes[rows], self.scales[rows])


def is_whole(numbers: Floats) -> Flags:
    """Which numbers are integers, to within rounding."""
    return np.abs(numbers - np.rint(numbers)) <= SAME_TIME / 4 * numbers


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
