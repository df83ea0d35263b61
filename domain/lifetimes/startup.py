"""Failures on demand: a chance of failing at each startup, and none between."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, frozen, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import NO_AGES, Lifetime

MOST_STARTUPS = 2_000_000


@dataclass(frozen=True, eq=False, init=False)
class Startup(Lifetime):
    """Each startup multiplies S by 1 − probability. Startups are `at` listed ages, or one `every` so long.

    >>> Startup(0.5, every=0.1).reliability([0.09, 0.1, 0.3]).round(12).tolist()
    [1.0, 0.5, 0.125]
    """

    probability: float
    at: Floats | None
    every: float | None

    def __init__(self, probability: float, at: ArrayLike | None = None, every: float | None = None) -> None:
        checks.between(probability, 0, 1, "probability")
        if (at is None) == (every is None):
            message = "Give either `at`, the ages of the startups, or `every`, the time between them."
            raise InvalidInput(message, "at" if at is None else "every")
        if every is not None:
            checks.positive(every, "every")
        ages = None if at is None else _distinct_ages(frozen(at))
        vars(self).update(probability=probability, at=ages, every=every)

    @cached_property
    def _period(self) -> tuple[float, float]:
        """`every` as a fraction, so that the third startup of `every` 0.1 is at 0.3 and not a rounding error later."""
        assert self.every is not None
        simple = Fraction(self.every).limit_denominator(10**6)
        return (float(simple.numerator), float(simple.denominator)) if float(simple) == self.every else (self.every, 1)

    def _nth(self, number: Floats) -> Floats:
        return number * self._period[0] / self._period[1]

    def _startups_by(self, t: Floats) -> Floats:
        if self.at is not None:
            return np.searchsorted(self.at, t, "right").astype(float)
        number: Floats = np.floor(t * self._period[1] / self._period[0])
        number += self._nth(number + 1) <= t
        number -= self._nth(number) > t
        return number

    @property
    def _step(self) -> float:
        return -math.log1p(-self.probability) if self.probability < 1 else math.inf

    def _cumulative_hazard(self, t: Floats) -> Floats:
        number = self._startups_by(t)
        return np.where((number > 0) & (self.probability > 0), number * self._step, 0.0)

    def _hazard(self, t: Floats) -> Floats:
        return np.zeros(len(t))

    def _expected_repairs(self, t: Floats) -> Floats:
        return self.probability * self._startups_by(t)

    @quiet
    def atoms(self, until: float) -> Floats:
        if self.probability == 0:
            return NO_AGES
        if self.at is not None:
            return self.at[self.at <= until]
        number = self._startups_by(np.array([until]))[0]
        if number > MOST_STARTUPS:
            assert self.every is not None
            raise InvalidInput(
                f"This needs {number:.3g} startups to be followed one by one, and the limit is {MOST_STARTUPS:,}. "
                f"Startups so frequent act as a constant failure rate: use kind `exponential` with a `mean` of "
                f"{self.every / self.probability:g} in their place."
            )
        return self._nth(np.arange(1, number + 1))

    def _age_at(self, levels: Floats) -> Floats:
        number = np.where(levels < np.inf, np.ceil(levels * (1 - 1e-14) / self._step), np.inf)
        number = np.maximum(number, 1) if self.probability < 1 else np.ones(len(levels))
        if self.at is None:
            ages = self._nth(number)
        else:
            ages = np.append(self.at, np.inf)[np.fmin(number - 1, len(self.at)).astype(int)]
        return np.where(levels > 0, ages, 0.0)

    def _residual_life(self, ages: Floats, cum_hazard: Floats) -> Floats:
        if self.every is None or self.probability == 0:
            return super()._residual_life(ages, cum_hazard)
        return self._nth(self._startups_by(ages) + 1) - ages + self.every * (1 / self.probability - 1)

    @property
    def final_hazard(self) -> float:
        if self.every is not None:
            return self._step / self.every
        return math.inf if self.probability == 1 else 0.0

    @property
    def final_repair_rate(self) -> float:
        return 0.0 if self.every is None else self.probability / self.every

    def stretched(self, factor: float) -> "Startup":
        at = None if self.at is None else self.at * factor
        return Startup(self.probability, at, self.every and self.every * factor)


def _distinct_ages(given: Floats) -> Floats:
    if not len(given):
        raise InvalidInput("Give the age of at least one startup.", "at")
    checks.each_age(given, "at")
    ages, first = np.unique(given, return_index=True)
    checks.each(np.isin(np.arange(len(given)), first), given, "Each startup must have an age of its own", "at")
    return frozen(ages)
