"""The textbook lifetimes."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from domain import checks
from domain.arrays import Floats
from domain.lifetimes.base import NO_AGES, Lifetime

WEIBULL_SHAPES = (0.02, 1e6)
"""Below this range the mean overflows; above it the part fails at one age, to within rounding."""


@dataclass(frozen=True)
class Weibull(Lifetime):
    """H(t) = ((t − location)/scale)^shape, and 0 before `location`.

    >>> float(Weibull(shape=2, scale=10).reliability(10).round(4))
    0.3679
    """

    shape: float
    scale: float
    location: float = 0.0

    def __post_init__(self) -> None:
        checks.between(self.shape, *WEIBULL_SHAPES, "shape")
        checks.positive(self.scale, "scale")
        checks.non_negative(self.location, "location")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return (np.maximum(t - self.location, 0) / self.scale) ** self.shape

    def _hazard(self, t: Floats) -> Floats:
        z = (t - self.location) / self.scale
        return np.where(z >= 0, self.shape / self.scale * z ** (self.shape - 1), 0.0)

    def _age_at(self, levels: Floats) -> Floats:
        return self.location + self.scale * levels ** (1 / self.shape)

    def _mean(self) -> float:
        return self.location + self.scale * math.gamma(1 + 1 / self.shape)

    def breakpoints(self, until: float) -> Floats:
        return np.array([self.location]) if 0 < self.location <= until else NO_AGES

    @property
    def final_hazard(self) -> float:
        return math.inf if self.shape > 1 else 1 / self.scale if self.shape == 1 else 0.0

    def stretched(self, factor: float) -> "Weibull":
        return Weibull(self.shape, self.scale * factor, self.location * factor)


@dataclass(frozen=True)
class Exponential(Lifetime):
    """A constant failure rate, 1/mean_life."""

    mean_life: float

    def __post_init__(self) -> None:
        checks.positive(self.mean_life, "mean")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return t / self.mean_life

    def _hazard(self, t: Floats) -> Floats:
        return np.full(len(t), 1 / self.mean_life)

    def _age_at(self, levels: Floats) -> Floats:
        return levels * self.mean_life

    def _mean(self) -> float:
        return self.mean_life

    @property
    def final_hazard(self) -> float:
        return 1 / self.mean_life

    def stretched(self, factor: float) -> "Exponential":
        return Exponential(self.mean_life * factor)


def gamma_far_hazard(shape: Floats | float, z: Floats) -> Floats:
    """A gamma's hazard at scale 1 where S underflows, by Legendre's continued fraction for Γ(shape, z)."""
    rest = np.zeros(len(z))
    for k in range(10, 0, -1):
        rest = k * (k - shape) / (z + 2 * k + 1 - shape - rest)
    return 1 + (1 - shape - rest) / z


@dataclass(frozen=True)
class Gamma(Lifetime):
    """A density proportional to t^(shape − 1)·exp(−t/scale)."""

    shape: float
    scale: float

    def __post_init__(self) -> None:
        checks.between(self.shape, 0.02, 1e5, "shape")
        checks.positive(self.scale, "scale")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        z = t / self.scale
        early = z < self.shape
        cum_hazard = np.empty(len(z))
        cum_hazard[early] = -np.log1p(-special.gammainc(self.shape, z[early]))
        cum_hazard[~early] = -np.log(special.gammaincc(self.shape, z[~early]))
        far = (cum_hazard > 500) & (z < np.inf)
        if far.any():
            cum_hazard[far] = np.log(gamma_far_hazard(self.shape, z[far])) - self._log_density(z[far])
        return cum_hazard

    def _hazard(self, t: Floats) -> Floats:
        z, cum_hazard = t / self.scale, self._cumulative_hazard(t)
        hazard = np.exp(self._log_density(z) + cum_hazard)
        hazard[cum_hazard > 500] = gamma_far_hazard(self.shape, z[cum_hazard > 500])
        return hazard / self.scale

    def _log_density(self, z: Floats) -> Floats:
        return np.asarray(special.xlogy(self.shape - 1, z) - z - special.gammaln(self.shape))

    def _mean(self) -> float:
        return self.shape * self.scale

    @property
    def final_hazard(self) -> float:
        return 1 / self.scale

    def stretched(self, factor: float) -> "Gamma":
        return Gamma(self.shape, self.scale * factor)


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """ln T is normal, with mean ln(median) and standard deviation `sigma`."""

    median: float
    sigma: float

    def __post_init__(self) -> None:
        checks.positive(self.median, "median")
        checks.between(self.sigma, 1e-6, 10, "sigma")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        log_reliability: Floats = special.log_ndtr(-np.log(t / self.median) / self.sigma)
        return 0.0 - log_reliability

    def _hazard(self, t: Floats) -> Floats:
        z = np.log(t / self.median) / self.sigma
        return np.where(t > 0, math.sqrt(2 / math.pi) / (special.erfcx(z / math.sqrt(2)) * self.sigma * t), 0.0)

    def _age_at(self, levels: Floats) -> Floats:
        z: Floats = -special.ndtri_exp(-levels)
        return self.median * np.exp(self.sigma * z)

    def _mean(self) -> float:
        return self.median * math.exp(self.sigma**2 / 2)

    final_hazard = 0.0

    def stretched(self, factor: float) -> "Lognormal":
        return Lognormal(self.median * factor, self.sigma)


@dataclass(frozen=True)
class Gompertz(Lifetime):
    """H(t) = shape·(exp(rate·t) − 1): a failure rate that grows by the same factor each year."""

    shape: float
    rate: float

    def __post_init__(self) -> None:
        checks.positive(self.shape, "shape")
        checks.positive(self.rate, "rate")

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.shape * np.expm1(self.rate * t)

    def _hazard(self, t: Floats) -> Floats:
        return self.shape * self.rate * np.exp(self.rate * t)

    def _age_at(self, levels: Floats) -> Floats:
        return np.log1p(levels / self.shape) / self.rate

    final_hazard = math.inf

    def stretched(self, factor: float) -> "Gompertz":
        return Gompertz(self.shape, self.rate / factor)
