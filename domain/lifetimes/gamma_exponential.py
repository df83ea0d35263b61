"""A constant failure rate that is itself uncertain (the Lomax distribution)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from domain import checks
from domain.arrays import Floats
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import stratified

SHAPES = (0.02, 1e13)
"""Below this range the far quantiles overflow; its end is more failures than any records can hold."""


@dataclass(frozen=True)
class GammaExponential(Lifetime):
    """An exponential life whose failure rate is gamma distributed: S(t) = (rate/(rate + t))^shape.

    The gamma is worth `shape` failures in a time `rate`. The hazard falls because survival is good news about the
    failure rate, not because the part improves.

    >>> float(GammaExponential(shape=2, rate=100).reliability(100).round(4))
    0.25
    """

    shape: float
    rate: float

    def __post_init__(self) -> None:
        checks.between(self.shape, *SHAPES, "shape")
        checks.positive(self.rate, "rate")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        ratio = t / self.rate
        return self.shape * np.where(ratio < np.inf, np.log1p(ratio), np.log(t) - math.log(self.rate))

    def _hazard(self, t: Floats) -> Floats:
        return self.shape / (self.rate + t)

    def _age_at(self, levels: Floats) -> Floats:
        return self.rate * np.expm1(levels / self.shape)

    def _mean(self) -> float:
        return self.rate / (self.shape - 1) if self.shape > 1 else math.inf

    def _residual_life(self, ages: Floats, cum_hazard: Floats) -> Floats:
        return (self.rate + ages) / (self.shape - 1) if self.shape > 1 else np.full(len(ages), np.inf)

    final_hazard = 0.0

    def _expected_repairs(self, t: Floats) -> Floats:
        return self.final_repair_rate * t

    @property
    def final_repair_rate(self) -> float:
        return self.shape / self.rate

    is_certain = False

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        failure_rates: Floats = special.gammaincinv(self.shape, stratified(count, rng)) / self.rate
        with np.errstate(over="ignore"):
            return np.outer(failure_rates, ages)

    def given_survival(self, age: float) -> Lifetime:
        return GammaExponential(self.shape, min(self.rate + age, checks.LARGEST))

    def stretched(self, factor: float) -> "GammaExponential":
        return GammaExponential(self.shape, self.rate * factor)
