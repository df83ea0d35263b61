"""A mixture of smooth lifetimes, each a sum of Weibull hazards that may bend. A plan's posterior is usually one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np

from domain import checks
from domain.arrays import Floats, Integers, frozen
from domain.errors import InvalidInput
from domain.lifetimes.base import Averaging
from domain.lifetimes.ensemble import Ensemble

STEEPEST = 1000.0

_TERM_COLUMNS = ("member", "level", "age", "shape_before", "shape_after")


def bent(log_ratio: Floats, before: Floats, after: Floats) -> tuple[Floats, Floats]:
    """1/(x^−before + x^−after) from ln x, and the slope of its logarithm against ln x."""
    late = np.exp((after - before) * log_ratio)
    late += 1
    np.reciprocal(late, out=late)
    value = np.exp(np.minimum(after * log_ratio, 700))
    value *= late
    late *= after - before
    late += before
    return value, late


@dataclass(frozen=True, eq=False, repr=False)
class BentWeibullMixture(Ensemble):
    """Each row is a term of its `member`'s cumulative hazard: 2·level/(x^−shape_before + x^−shape_after).

    Here x = t/(scale·age). A term is a Weibull whose shape eases from one value to a lower one around that age.
    Equal shapes give a plain Weibull, and a `shape_after` of 0 gives a weak batch that dies out.

    >>> weibull = BentWeibullMixture(10, [1], member=[0], level=[1], age=[1], shape_before=[2], shape_after=[2])
    >>> float(weibull.cumulative_hazard(30).round(9))
    9.0
    """

    scale: float
    weights: Floats
    member: Floats
    level: Floats
    age: Floats
    shape_before: Floats
    shape_after: Floats
    averaging: Averaging = "lifetimes"

    def __post_init__(self) -> None:
        checks.one_of(self.averaging, get_args(Averaging), "averaging")
        checks.positive(self.scale, "scale")
        if not len(self.weights):
            raise InvalidInput("Give a weight for each member, and at least one.", "weights")
        vars(self).update(weights=checks.shares(self.weights, "weights"))
        for name in _TERM_COLUMNS:
            vars(self)[name] = frozen(getattr(self, name))
            checks.length(len(getattr(self, name)), len(self.member), "`member`", name)
        steps, last = np.diff(self.member, prepend=-1), len(self.weights) - 1
        if not len(steps) or steps[0] != 1 or ((steps != 0) & (steps != 1)).any() or self.member[-1] != last:
            raise InvalidInput(f"Must count from 0 to {last} in order, with a term or more for each weight.", "member")
        checks.each_positive(self.level, "level")
        checks.each_positive(self.age, "age")
        before, after = self.shape_before, self.shape_after
        checks.each((before >= 0.02) & (before <= STEEPEST), before, "Must be from 0.02 to 1000", "shape_before")
        checks.each((after >= 0) & (after <= before), after, "Must be from 0 to `shape_before`", "shape_after")

    @cached_property
    def _first_terms(self) -> Integers:
        return np.searchsorted(self.member, np.arange(len(self.weights) + 1))

    @cached_property
    def _exponents(self) -> Floats:
        """For each term, both powers as straight lines in ln(t/scale), so that 1/H is the sum of their exponentials."""
        shapes = np.array([self.shape_before, self.shape_after])
        return np.stack([-shapes, shapes * np.log(self.age) - np.log(2 * self.level)], axis=-1)

    def _ranks(self, which: Integers) -> list[tuple[Integers, Integers]]:
        """Every member's first term, then the second of those that have one, and so on: their rows and the terms."""
        first = self._first_terms[which]
        count = self._first_terms[which + 1] - first
        return [(rows := np.flatnonzero(count > rank), first[rows] + rank) for rank in range(count.max())]

    @cached_property
    def _ranks_of_members(self) -> list[tuple[Integers, Integers]]:
        return self._ranks(self.held)

    def _summed(self, which: Integers, curves: Callable[[Integers, Integers], Floats]) -> Floats:
        """Add up each member's terms. `curves` is given some places in `which`, and a term for each."""
        first, *later = self._ranks_of_members if which is self.held else self._ranks(which)
        total = curves(*first)
        for rows, terms in later:
            total[rows] += curves(rows, terms)
        return total

    def _log_ages(self, t: Floats) -> Floats:
        return np.log(np.minimum(np.maximum(t / self.scale, 1e-300), 1e300))

    def _member_cumulative_hazards(self, which: Integers, t: Floats) -> Floats:
        log_ages = self._log_ages(t)
        line = np.array([log_ages, np.ones(t.shape)])

        def curves(rows: Integers, terms: Integers) -> Floats:
            lines = self._exponents.take(terms, axis=1)
            powers = lines @ line if t.ndim == 1 else lines[..., :1] * log_ages[rows] + lines[..., 1:]
            np.exp(powers, out=powers)
            powers[0] += powers[1]
            return np.asarray(np.reciprocal(powers[0], out=powers[0]))

        cum_hazard = self._summed(which, curves)
        cum_hazard[..., t == 0] = 0
        return cum_hazard

    def _member_hazards(self, which: Integers, t: Floats) -> Floats:
        def curves(rows: Integers, terms: Integers) -> Floats:
            log_ratio = self._log_ages(t) - np.log(self.age[terms, None])
            value, slope = bent(log_ratio, self.shape_before[terms, None], self.shape_after[terms, None])
            hazards = 2 * self.level[terms, None] * value * slope / t
            hazards[:, t == 0] = self._limit_hazards(self.shape_before[terms], terms, young=True)[:, None]
            return hazards

        return self._summed(which, curves)

    def _limit_hazards(self, shapes: Floats, terms: Integers, *, young: bool) -> Floats:
        """The hazards of terms at age 0 or far out, where they have these shapes."""
        straight = self.shape_before[terms] == self.shape_after[terms]
        constant = np.where(straight, 1, 2) * self.level[terms] / self.age[terms] / self.scale
        return np.where(shapes == 1, constant, np.where((shapes < 1) == young, np.inf, 0.0))

    def _member_final_hazards(self, which: Integers) -> Floats:
        each = self._limit_hazards(self.shape_after, np.arange(len(self.member)), young=False)
        return np.add.reduceat(each, self._first_terms[:-1])[which]

    def member_lifetime(self, number: int) -> "BentWeibullMixture":
        terms = slice(*self._first_terms[self.held[number] + np.arange(2)])
        columns = (getattr(self, name)[terms] for name in _TERM_COLUMNS[1:])
        return BentWeibullMixture(self.scale, np.ones(1), 0 * self.member[terms], *columns)

    def reweighted(self, weights: Floats) -> "BentWeibullMixture":
        return replace(self, weights=weights)

    def stretched(self, factor: float) -> "BentWeibullMixture":
        return replace(self, scale=self.scale * factor)
