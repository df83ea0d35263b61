"""A lifetime that is drawn as straight lines on Weibull paper."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, Integers, frozen, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import WEIBULL_SHAPES

_MOST_POINTS = 10_000


@dataclass(frozen=True, eq=False, init=False)
class PiecewiseWeibull(Lifetime):
    """A share `probabilities` has failed by each of the `ages`, and ln H is linear in ln t between them.

    The first line runs on down to age 0, and the last for ever.

    >>> PiecewiseWeibull([10, 20, 25], [0.1, 0.5, 0.9]).reliability([10, 20, 25]).round(12).tolist()
    [0.9, 0.5, 0.1]
    """

    ages: Floats
    probabilities: Floats

    def __init__(self, ages: ArrayLike, probabilities: ArrayLike) -> None:
        vars(self).update(ages=frozen(ages), probabilities=frozen(probabilities))
        check_points(self.ages, self.probabilities, least=2)
        checks.increasing(self.probabilities, "probabilities")
        checks.increasing(self.ages, "ages")
        least, most = WEIBULL_SHAPES
        rule = f"Must give a Weibull shape from {least:g} to {most:g} with the point before it"
        checks.each(np.append(True, (self.shapes >= least) & (self.shapes <= most)), self.ages, rule, "ages")

    @cached_property
    def _levels(self) -> Floats:
        return -np.log1p(-self.probabilities)

    @cached_property
    @quiet
    def shapes(self) -> Floats:
        """The slope of each line."""
        return np.log(self._levels[1:] / self._levels[:-1]) / np.log(self.ages[1:] / self.ages[:-1])

    def _line(self, t: Floats) -> Integers:
        return np.searchsorted(self.ages[1:-1], t, "right")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        line = self._line(t)
        return self._levels[line] * (t / self.ages[line]) ** self.shapes[line]

    def _hazard(self, t: Floats) -> Floats:
        line = self._line(t)
        shape, age = self.shapes[line], self.ages[line]
        return self._levels[line] * shape / age * (t / age) ** (shape - 1)

    def _age_at(self, levels: Floats) -> Floats:
        line = np.searchsorted(self._levels[1:-1], levels, "right")
        return self.ages[line] * (levels / self._levels[line]) ** (1 / self.shapes[line])

    def breakpoints(self, until: float) -> Floats:
        kinks = self.ages[1:-1]
        return kinks[kinks <= until]

    @property
    def final_hazard(self) -> float:
        shape = self.shapes[-1]
        return math.inf if shape > 1 else float(self._levels[-1] / self.ages[-1]) if shape == 1 else 0.0

    def stretched(self, factor: float) -> "PiecewiseWeibull":
        return PiecewiseWeibull(self.ages * factor, self.probabilities)


def check_points(ages: Floats, probabilities: Floats, least: int) -> None:
    """There is a positive age for each probability, and at least so many."""
    if probabilities.ndim != 1 or not least <= len(probabilities) <= _MOST_POINTS:
        raise InvalidInput(f"Give a flat list of {least} to {_MOST_POINTS:,} probabilities.", "probabilities")
    checks.length(ages.size, len(probabilities), "probability", "ages")
    rule = "Must be a probability above 0 and below 1, such as 0.1 for a B10 life"
    checks.each((probabilities >= checks.SMALLEST) & (probabilities < 1), probabilities, rule, "probabilities")
    checks.each_positive(ages, "ages")
