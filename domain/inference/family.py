"""A parametric family of lifetimes with a prior over it: one of the models in Bayesian model averaging."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from domain import checks
from domain.arrays import Floats
from domain.lifetimes.base import Lifetime
from domain.lifetimes.weibull_mixture import WeibullMixture
from domain.numerics.normal_mixture import NormalMixture

LOG_SHAPES = (-1.7, 5.0)

_DIGITS = 5


@dataclass(frozen=True, eq=False)
class Family(ABC):
    """Each point of `dimensions` numbers is one lifetime, with its own share of mistakes among the records.

    `prior` is that of the first two numbers, and the others are standard normal. The third sets the share of
    mistakes. Log ages are counted from `log_unit`, so that no answer depends on the unit of time.
    """

    log_unit: float
    prior: NormalMixture

    dimensions: ClassVar[int] = 3
    rounds: ClassVar[int] = 2
    """How many rounds of importance sampling its posterior usually gets."""
    most_failures: ClassVar[float] = 1e5
    """More than these narrow the posterior no further: they would claim a precision that the family does not have."""

    @abstractmethod
    def cumulative_hazards(self, points: Floats, log_ages: Floats) -> Floats:
        """H, with a row for each age and a column for each point."""

    def curves(self, points: Floats, ages: Floats) -> Floats:
        """H at ages that start from 0. It is 0 there, as a failure at birth falls in the first window."""
        curves = self.cumulative_hazards(points, np.log(ages) - self.log_unit)
        curves[0] = 0
        return curves

    @abstractmethod
    def lifetime(self, points: Floats, weights: Floats) -> Lifetime:
        """The mixture of these members, with averaged costs."""

    @property
    def most_members(self) -> int:
        return 100

    def weibulls(self, points: Floats) -> tuple[Floats, Floats]:
        """The log median and the shape of each member's Weibull approximation."""
        return points[:, 0], np.exp(points[:, 1].clip(*LOG_SHAPES))

    def log_prior_factors(self, points: Floats) -> Floats:
        """The logarithm of any further factor in the prior."""
        return np.zeros(len(points))

    def mistake_scores(self, points: Floats) -> Floats:
        """The standard normal number that sets each point's share of mistakes among the records."""
        return points[:, 2]

    @property
    def unit(self) -> float:
        return float(np.clip(np.exp(self.log_unit), checks.SMALLEST, checks.LARGEST))


class Weibulls(Family):
    """The family of method `parametric`: two-parameter Weibulls."""

    rounds = 4
    most_failures = math.inf

    def cumulative_hazards(self, points: Floats, log_ages: Floats) -> Floats:
        log_medians, shapes = self.weibulls(points)
        return math.log(2) * np.exp(np.minimum(shapes * (log_ages[:, None] - log_medians), 600))

    def lifetime(self, points: Floats, weights: Floats) -> WeibullMixture:
        log_medians, shapes = self.weibulls(points)
        scales = np.exp(self.log_unit + log_medians) / np.log(2) ** (1 / shapes)
        return WeibullMixture(shapes, scales.clip(checks.SMALLEST, checks.LARGEST), weights, averaging="costs")


def rounded(values: Floats) -> Floats:
    """To a few digits, which keeps a lifetime's document short."""
    factor = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.maximum(values, 1e-100))))
    return np.asarray(np.round(values * factor) / factor)
