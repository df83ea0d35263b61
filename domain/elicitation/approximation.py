"""The Weibull that stands for an expert's answer: how long the part lasts, how alike its lives are, and their skew."""

import math
from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime

LOW_LEVEL, HIGH_LEVEL = -math.log(0.8), -math.log(0.2)
"""The cumulative hazards at the two ages that anchor the Weibull: those by which 20% and 80% have failed."""
RISE = math.log(HIGH_LEVEL / LOW_LEVEL)
SHAPES = (0.25, 60.0)

_EARLY = 0.04
_CHECKED = np.linspace(0.05, 0.95, 19)


@dataclass(frozen=True)
class WeibullApproximation:
    """The Weibull through an answer's two quantiles, as the logarithms of its 20% age and its shape."""

    log_low: float
    log_shape: float
    skew: float
    """0 for a Weibull, above 0 where early failures trail further than a Weibull's, and below 0 for a sharper onset."""
    spoken: bool
    """Whether a person gave the two quantiles off the cuff, which tends to put them too close together."""
    misfit: float = 0.0
    """Where the answer states a whole curve, the largest gap between its share failed and the Weibull's."""

    @property
    def leeway(self) -> float:
        """Scales any error in log shape. Below a shape of 1, a small one moves the mean life many times over."""
        return min(math.exp(self.log_shape), 1)

    @property
    def log_median(self) -> float:
        return self.log_low + math.log(math.log(2) / LOW_LEVEL) / math.exp(self.log_shape)

    @classmethod
    def of_curve(cls, lifetime: Lifetime) -> "WeibullApproximation":
        """Through the lifetime's 20% and 80% ages, with the skew read from how far its 4% age lies before them."""
        at_birth, ever = lifetime.failure_probability([0, 2 * lifetime.span[1]])
        shares = at_birth + (ever - at_birth) * np.array([_EARLY, 0.2, 0.8])
        early, low, high = lifetime.quantile(shares).tolist()
        if not checks.SMALLEST <= low <= high <= checks.LARGEST or ever <= at_birth:
            message = "This lifetime's failures lie at no finite age after 0, so no smooth prior can follow it."
            raise InvalidInput(f"{message} Use method `dirichlet_process`.", "lifetime")
        early_level, *levels = (-np.log1p(-shares)).tolist()
        log_low, shape = weibull_through(low, high, *levels)
        skew = math.log(max(shape * math.log(low / max(early, 1e-9 * low)) / math.log(levels[0] / early_level), 1e-3))
        ages = math.exp(log_low) * (-np.log1p(-_CHECKED) / LOW_LEVEL) ** (1 / shape)
        misfit = float(np.abs(lifetime.failure_probability(ages) - _CHECKED).max())
        return cls(log_low, math.log(shape), min(max(2 * skew, -1.5), 1.5), spoken=False, misfit=misfit)


def weibull_through(low: float, high: float, low_level: float, high_level: float) -> tuple[float, float]:
    """The log 20% age and the shape of the Weibull with these cumulative hazards at two ages."""
    shape = math.log(high_level / low_level) / max(math.log(high / low), 1e-9)
    shape = min(max(shape, SHAPES[0]), SHAPES[1])
    return math.log(low * high) / 2 + math.log(LOW_LEVEL / math.sqrt(low_level * high_level)) / shape, shape
