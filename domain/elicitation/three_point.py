"""An expert's most likely life, with a low and a high one (van Dorp and Mazzuchi)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from domain import checks
from domain.elicitation.answer import Answer
from domain.elicitation.approximation import LOW_LEVEL, RISE, WeibullApproximation, weibull_through
from domain.errors import Caveat, InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.bounded import Gtsp

_CLOSEST = 1e-9
_SKEW_OF_MODE = 2.5


@dataclass(frozen=True)
class ThreePoints(Answer):
    """A share `low_probability` fails before `low`, failure is likeliest at `mode`, and so on for `high`."""

    low: float
    mode: float
    high: float
    low_probability: float = 0.2
    high_probability: float = 0.8

    needs_support = True

    def __post_init__(self) -> None:
        for name in ("low", "mode", "high"):
            checks.positive(getattr(self, name), name)
        for name in ("low_probability", "high_probability"):
            checks.probability(getattr(self, name), name)
            checks.between(getattr(self, name), 1e-6, 1 - 1e-6, name)
        if self.low >= self.mode * (1 - _CLOSEST):
            raise InvalidInput(f"Must be below the most likely life, `mode` ({self.mode:g}), not {self.low:g}.", "low")
        if self.high <= self.mode * (1 + _CLOSEST):
            message = f"Must be above the most likely life, `mode` ({self.mode:g}), not {self.high:g}."
            raise InvalidInput(message, "high")
        if self.high_probability <= self.low_probability + 1e-6:
            message = (
                f"Must be above `low_probability` ({self.low_probability:g}): it is the chance of failing before "
                "`high`, not after it."
            )
            raise InvalidInput(message, "high_probability")

    @property
    def oldest_age(self) -> float:
        return self.high

    def approximation(self, fitted: Lifetime) -> WeibullApproximation:
        """The Weibull through `low` and `high`, with the skew read from the mode.

        At a Weibull's mode H = 1 − 1/shape. A mode past that means early failures, and one before it a sharp onset.
        """
        levels = -math.log1p(-self.low_probability), -math.log1p(-self.high_probability)
        log_low, shape = weibull_through(self.low, self.high, *levels)
        log_level = math.log(LOW_LEVEL) + shape * (math.log(self.mode) - log_low)
        skew = _SKEW_OF_MODE * (log_level - math.log(max(1 - 1 / shape, 0.4))) / RISE
        return WeibullApproximation(log_low, math.log(shape), min(max(skew, -1), 1), spoken=True)

    def fitted(self, support: tuple[float, float]) -> tuple[Lifetime, Sequence[Caveat]]:
        lifetime = self.fit(*support)
        detail = (
            f"the density that meets both quantiles does not peak at the most likely life of {self.mode:g}, but at "
            f"{lifetime.lower if lifetime.m < 1 else lifetime.upper:g}. Ask whether that is meant."
        )
        return lifetime, [Caveat("mode_not_peak", detail)] if min(lifetime.m, lifetime.n) < 1 else []

    def fit(self, lower: float, upper: float) -> Gtsp:
        """The GTSP on [lower, upper] with this mode that meets both quantiles exactly.

        With π = F(mode), the quantiles give m(π) = ln(p/π)/ln((low − a)/(mode − a)) and
        n(π) = ln((1 − r)/(1 − π))/ln((b − high)/(b − mode)). The density is continuous at the mode when
        (mode − a)·n·(1 − π) = (b − mode)·m·π, which has its root between p and r.

        >>> round(ThreePoints(5, 8, 15).fit(0, 30).m, 4)
        1.5086
        """
        if self.low <= lower:
            raise InvalidInput(f"Must be above the start of the `support` ({lower:g}); lower that.", "low")
        if self.high >= upper:
            raise InvalidInput(f"Must be below the end of the `support` ({upper:g}); widen that.", "high")
        p, r = self.low_probability, self.high_probability
        rise, fall = self.mode - lower, upper - self.mode
        log_low, log_high = math.log((self.low - lower) / rise), math.log1p((self.mode - self.high) / fall)

        def powers(log_odds: float) -> tuple[float, float, float]:
            # π is held as its distances from p and r, so that neither power loses digits near its end.
            above, below = (r - p) / (1 + math.exp(-log_odds)), (r - p) / (1 + math.exp(log_odds))
            return -math.log1p(above / p) / log_low, -math.log1p(below / (1 - r)) / log_high, p + above

        def imbalance(log_odds: float) -> float:
            m, n, at_mode = powers(log_odds)
            return math.log(rise / fall * n / m * (1 - at_mode) / at_mode)

        m, n, _ = powers(brentq(imbalance, -300, 300, xtol=1e-14))
        if not checks.SMALLEST < min(m, n) <= max(m, n) < checks.LARGEST:
            raise InvalidInput("These three ages are too far apart in scale to fit; check their units.")
        return Gtsp(lower, self.mode, upper, m, n)
