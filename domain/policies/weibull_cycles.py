"""The cycle of each policy for many Weibulls of scale 1 at once, each with its own shape k and discount rate d.

An interval x is given as ln u, where u = x^k is the cumulative hazard: that keeps its digits whatever the shape.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import special

from domain.arrays import Floats, Integers, blocks

_STEPS = (12, 24, 48, 96, 192, 384)  # Nodes of the quadrature for each unit of its variable.
_SETTLED = 1e-6  # Halving the step squares the error, so this leaves about 1e-11.
_VALUES_AT_ONCE = 1 << 14
_SERIES_TERMS = 56  # Enough for u up to `BlockCycles.most_cum_hazard`.


@dataclass(frozen=True, eq=False)
class WeibullCycles(ABC):
    """P, N and D are as in `Cycle`. Methods take the numbers of the Weibulls that they are to work on as `which`."""

    shapes: Floats
    discounts: Floats

    most_cum_hazard = np.inf
    """The u past which replacing saves less than a millionth."""

    @cached_property
    def discounted(self) -> bool:
        return bool(self.discounts.any())

    def _running(self, cum_hazard: Floats) -> Floats | float:
        """The chance that a cycle is still running at u."""
        return 1.0

    def _failing(self, cum_hazard: Floats, which: Integers) -> Floats | float:
        """The failures of a running cycle for each unit of u, at a row of values of u for each Weibull."""
        return 1.0

    @abstractmethod
    def _undiscounted(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        """N and D."""

    def intensity(self, cum_hazard: Floats, which: Integers) -> tuple[Floats | float, Floats | float]:
        """The failures of a running cycle for each unit of u, and the slope of their logarithm against ln u."""
        return 1.0, 0.0

    def preventive_weight(self, ratios: Floats) -> Floats:
        """The c for which the best interval has (rate of failure)·D − N = c."""
        return ratios

    @abstractmethod
    def run_to_failure_rates(self) -> Floats: ...

    def terms(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats, Floats]:
        """P, N and D."""
        failures, length = (
            self._integrals(log_cum_hazard, which) if self.discounted else self._undiscounted(log_cum_hazard, which)
        )
        discount = np.exp(-self.discounts[which] * np.exp(log_cum_hazard / self.shapes[which]))
        return discount * self._running(np.exp(log_cum_hazard)), failures, length

    @cached_property
    def log_horizon(self) -> Floats:
        """The ln u past which discounting leaves nothing of the failures."""
        k = self.shapes
        return np.asarray(k * np.log((k + 9 * np.sqrt(k) + 40) / self.discounts))

    def _integrals(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        """The discounted N and D by tanh-sinh quadrature, whose step is halved for each Weibull until they settle."""
        sums = self._sums(log_cum_hazard, which, _STEPS[0] // 2, odd=False)
        rough = np.arange(len(which))
        for steps in _STEPS:
            coarse = sums[:, rough]
            sums[:, rough] = fine = coarse / 2 + self._sums(log_cum_hazard[rough], which[rough], steps, odd=True)
            rough = rough[(np.abs(fine - coarse) > _SETTLED * fine).any(axis=0)]
            if not len(rough):
                break
        return sums[0], sums[1]

    def _sums(self, log_cum_hazard: Floats, which: Integers, steps: int, *, odd: bool) -> Floats:
        log_nodes, weights = _tanh_sinh(steps, odd)
        sums = np.empty((2, len(which)))
        for block in blocks(len(which), _VALUES_AT_ONCE // len(weights)):
            k, top = self.shapes[which[block], None], log_cum_hazard[block, None]
            power = np.minimum(k, 1)  # The variable is t, or u where the density has no bound at 0.
            log_u = top + k / power * log_nodes
            t, u = np.exp(log_u / k), np.exp(log_u)
            counted = weights / power * np.exp(-self.discounts[which[block], None] * t) * self._running(u)
            sums[0, block] = (counted * u * self._failing(u, which[block])).sum(axis=1) * k[:, 0]
            sums[1, block] = (counted * t).sum(axis=1)
        return sums


@cache
def _tanh_sinh(steps: int, odd: bool) -> tuple[Floats, Floats]:
    """Logarithms of the nodes y in (0, 1), and weights for d(ln y). With `odd`, those that half as many steps lack."""
    index = np.arange(-10 * steps // 3, 10 * steps // 3 + 1)
    s = (index[index % 2 == 1] if odd else index) / steps
    z = np.pi * np.sinh(s)
    return special.log_expit(z), np.pi * np.cosh(s) * special.expit(-z) / steps


class AgeCycles(WeibullCycles):
    """Age replacement: N = 1 − e^(−u), and D is the restricted mean life, an incomplete gamma function."""

    most_cum_hazard = 14.0  # No more is saved than the share of parts that reach the interval.

    def _running(self, cum_hazard: Floats) -> Floats:
        return np.exp(-cum_hazard)

    def _undiscounted(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        cum_hazard = np.exp(log_cum_hazard)
        return -np.expm1(-cum_hazard), self._means[which] * special.gammainc(1 / self.shapes[which], cum_hazard)

    def preventive_weight(self, ratios: Floats) -> Floats:
        return np.where(ratios < 1, ratios / (1 - ratios), np.inf)

    @cached_property
    def _means(self) -> Floats:
        return np.asarray(special.gamma(1 + 1 / self.shapes))

    def run_to_failure_rates(self) -> Floats:
        if not self.discounted:
            return 1 / self._means
        end = np.minimum(np.log(40 + 3 / self.shapes), self.log_horizon)
        failures, length = self._integrals(end, np.arange(len(end)))
        return failures / length


class RepairCycles(WeibullCycles):
    """Minimal repair: N = u, and D = x."""

    def _undiscounted(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        return np.exp(log_cum_hazard), np.exp(log_cum_hazard / self.shapes[which])

    def run_to_failure_rates(self) -> Floats:
        k = self.shapes
        if not self.discounted:
            return np.where(k > 1, np.inf, np.where(k == 1, 1.0, 0.0))
        return np.asarray(np.exp(special.gammaln(k + 1) - (k - 1) * np.log(self.discounts)))


class BlockCycles(WeibullCycles):
    """Block replacement. The renewal function is a power series in u (Smith and Leadbetter 1963).

    The best interval lies on the renewal density's first rise, where the series is good to about 1e-11.
    """

    most_cum_hazard = 12.0

    def _failing(self, cum_hazard: Floats, which: Integers) -> Floats:
        return self._renewals(cum_hazard, which, 1)

    def _undiscounted(self, log_cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        return self._renewals(np.exp(log_cum_hazard)[:, None], which, 0)[:, 0], np.exp(
            log_cum_hazard / self.shapes[which]
        )

    def intensity(self, cum_hazard: Floats, which: Integers) -> tuple[Floats, Floats]:
        slope, bend = (self._renewals(cum_hazard[:, None], which, order)[:, 0] for order in (1, 2))
        return slope, cum_hazard * bend / slope

    def run_to_failure_rates(self) -> Floats:
        return AgeCycles(self.shapes, self.discounts).run_to_failure_rates()

    def _renewals(self, cum_hazard: Floats, which: Integers, order: int) -> Floats:
        """A derivative of M with respect to u, by Horner's rule."""
        series, kind = self._series
        coefficients = series[order:, kind[which]] * special.poch(np.arange(1, len(series) - order + 1), order)[:, None]
        total = np.zeros_like(cum_hazard)
        for row in coefficients[::-1, :, None]:
            total *= cum_hazard
            total += row
        return total

    @cached_property
    def _series(self) -> tuple[Floats, Integers]:
        """M's coefficients for each distinct shape, and each Weibull's column.

        In M = F + F∗M, the convolution of u^i and u^j is u^(i+j)·Γ(ik + 1)·Γ(jk + 1)/Γ((i + j)k + 1).
        """
        shapes, kind = np.unique(self.shapes, return_inverse=True)
        n = np.arange(_SERIES_TERMS + 1)[:, None]
        failed = np.where(n > 0, -((-1.0) ** n) / special.factorial(n), 0)
        log_gamma = special.gammaln(n * shapes + 1)
        series = np.zeros_like(log_gamma)
        for m in range(1, len(series)):
            weights = np.exp(np.maximum(log_gamma[1:m] + log_gamma[m - 1 : 0 : -1] - log_gamma[m], -200))
            series[m] = failed[m] + (failed[1:m] * weights * series[m - 1 : 0 : -1]).sum(axis=0)
        return series, kind
