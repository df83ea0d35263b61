"""The residual life of a part that has already run for a while."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, just_before
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime

_GAUSS_NODES = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_ROUNDING = 8 * np.finfo(float).eps


@dataclass(frozen=True, eq=False)
class Remaining(Lifetime):
    """S(age + t)/S(age), with t counted from now. Survival shifts the hazard in time, and does not lower it.

    >>> from domain.lifetimes.parametric import Weibull
    >>> float(Remaining(Weibull(2, 10), age=10).cumulative_hazard(10))
    3.0
    """

    lifetime: Lifetime
    age: float

    def __post_init__(self) -> None:
        checks.non_negative(self.age, "age")
        if self._past_cum_hazard == np.inf:
            raise InvalidInput(f"No part of this lifetime outlasts age {self.age:g}; give an age that some do.", "age")

    @property
    def parts(self) -> tuple[Lifetime, ...]:
        return (self.lifetime,)

    @cached_property
    def _past_cum_hazard(self) -> float:
        return float(self.lifetime.cumulative_hazard(self.age))

    @cached_property
    def _survivor(self) -> Lifetime:
        return self.lifetime.given_survival(self.age)

    def _since_new(self, t: Floats) -> Floats:
        """age + t, rounded so that t is before a shifted breakpoint exactly when the sum is before the original."""
        ages = self.age + t
        ages = np.where(ages - self.age > t, just_before(ages), ages)
        after = np.nextafter(ages, np.inf)
        return np.where(after - self.age <= t, after, ages)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        ages = self._since_new(t)
        cum_hazard = np.maximum(self.lifetime._cumulative_hazard(ages) - self._past_cum_hazard, 0)
        # Where the subtraction has cost digits, the integral of the hazard restores them, if the two agree.
        close = np.flatnonzero((cum_hazard < 1e-3 * self._past_cum_hazard) | (t < 1e-3 * self.age))
        if len(close):
            hazard = self.lifetime.hazard(self.age + t[close] * _GAUSS_NODES[:, None]).mean(axis=0)
            integral = t[close] * hazard
            agree = np.abs(integral - cum_hazard[close]) <= _ROUNDING * (self._past_cum_hazard + ages[close] * hazard)
            cum_hazard[close] = np.where(agree & (hazard < np.inf), integral, cum_hazard[close])
        return cum_hazard

    def _hazard(self, t: Floats) -> Floats:
        return self.lifetime._hazard(self._since_new(t))

    def _ahead(self, ages: Floats) -> Floats:
        return np.unique(ages[ages > self.age] - self.age)

    def breakpoints(self, until: float) -> Floats:
        return self._ahead(self.lifetime.breakpoints(float(self._since_new(np.array(until)))))

    def atoms(self, until: float) -> Floats:
        return self._ahead(self.lifetime.atoms(float(self._since_new(np.array(until)))))

    def _mean(self) -> float:
        return float(self.lifetime.mean_residual_life(self.age))

    def mean_residual_life(self, ages: ArrayLike) -> Floats:
        return self.lifetime.mean_residual_life(self._since_new(np.asarray(ages, dtype=float)))

    @property
    def final_hazard(self) -> float:
        return self.lifetime.final_hazard

    def _expected_repairs(self, t: Floats) -> Floats:
        repairs = self._survivor._expected_repairs(np.append(self.age, self._since_new(t)))
        return np.maximum(repairs[1:] - float(repairs[0]), 0)

    @property
    def final_repair_rate(self) -> float:
        return self._survivor.final_repair_rate

    @property
    def is_certain(self) -> bool:
        return self._survivor.is_certain

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        grid, place = np.unique(np.append(self.age, self._since_new(ages)), return_inverse=True)
        curves = self._survivor.draw(grid, count, rng, repairs=repairs)
        return curves[:, place[1:]] - curves[:, :1]

    def given_survival(self, age: float) -> Lifetime:
        return Remaining(self.lifetime.given_survival(float(self._since_new(np.array(age)))), self.age)

    def stretched(self, factor: float) -> "Remaining":
        return Remaining(self.lifetime.stretched(factor), self.age * factor)
