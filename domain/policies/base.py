"""What every maintenance policy provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from domain import checks
from domain.arrays import Floats, blocks, just_before
from domain.errors import Caveat
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import MANY_KNOTS, TEN_DIGITS
from domain.policies.cycle import Cycle
from domain.policies.rules import Rules
from domain.policies.search import LEAST_SAVING, optima
from domain.policies.weibull_cycles import WeibullCycles


@dataclass(frozen=True, eq=False)
class Policy(ABC):
    """A way of maintaining a part of this lifetime, with the interval still to be chosen.

    A subclass gives its `name` and `rules`, and what happens in one cycle from a planned replacement to the next.
    The search for the optimum, the fleet and its forecast follow from those.

    All cost rates are in units of the failure cost Cf. They are accurate for the cost ratios Cp/Cf in the range
    `ratios`, at their optima and at every interval up to `reach`. No optimum is sought below `shortest`.
    """

    name: ClassVar[str]
    rules: ClassVar[Rules]
    weibull_cycles: ClassVar[type[WeibullCycles] | None] = None
    """Closed forms that solve many Weibull assets at once. Without them each asset is solved by itself."""

    lifetime: Lifetime
    ratios: tuple[float, float]
    discount_rate: float = 0.0
    reach: float = 0.0
    shortest: float = 0.0

    for_ever: ClassVar[float] = 1e5
    """An interval this many times the longest life stands for never replacing, where draws are costed."""
    _many_knots: ClassVar[int] = MANY_KNOTS

    def __post_init__(self) -> None:
        checks.non_negative(self.discount_rate, "discount_rate")

    @classmethod
    @abstractmethod
    def averaged(cls) -> type["Policy"]:
        """The form of this policy that costs each member of a mixture by itself, and then averages."""

    @abstractmethod
    def course(self, t: Floats) -> Floats:
        """Two rows: the chance that a cycle with no planned end outlasts each age, and its expected failures by then.

        Any other cost that the cycle runs up counts as so many failures.
        """

    def knots(self) -> Floats:
        """Ages from 0 to the longest interval that matters, with every jump of the course among them."""
        return self.lifetime.knots(max(2 * self.lifetime.span[1], self.reach))

    @property
    @abstractmethod
    def run_to_failure_rate(self) -> float:
        """The rate with no preventive replacement: the limit of ever longer intervals."""

    @abstractmethod
    def drawn_terms(self, intervals: Floats, curves: Floats) -> Floats:
        """The cycle's P, N and D at increasing intervals, with a row in each for every curve from `draw`."""

    def draw(self, intervals: Floats, count: int, rng: np.random.Generator) -> Floats:
        """What this policy needs to know of each draw of the true lifetime, just before each interval."""
        return self.lifetime.draw(just_before(intervals), count, rng)

    @property
    def longest(self) -> float:
        """No optimum lies beyond this."""
        return self.cycle.end

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return ()

    @property
    def _accuracy(self) -> float:
        """The relative error allowed in the course."""
        return TEN_DIGITS

    @cached_property
    def cycle(self) -> Cycle:
        return self._pooled_cycle()

    def _pooled_cycle(self) -> Cycle:
        knots, floor = self.knots(), self._accuracy / 100 * min(self.ratios[0], 1)
        if 0 < self.shortest < knots[-1]:
            knots = np.union1d(knots, self.shortest)
        if self.discount_rate:
            # Heavy discounting shrinks every cost, and so the error that can be allowed.
            worth = np.exp(-self.discount_rate * knots) * np.minimum(self.course(knots)[1], 1)
            floor = max(floor * float(worth.max()), 1e-290)
        return Cycle.of(self.course, knots, self.discount_rate, floor, self._accuracy, self._many_knots)

    def rate(self, ratio: float | Floats, intervals: Floats) -> Floats:
        return self.cycle.rate(ratio, intervals)

    def optima(self, ratios: Floats, candidates: Floats | None = None) -> tuple[Floats, Floats]:
        """The best interval for each cost ratio, and its rate: both infinite where running to failure is best."""
        distinct, place = np.unique(ratios, return_inverse=True)
        ceiling = self.run_to_failure_rate * (1 - LEAST_SAVING)
        if candidates is None:
            intervals, rates = optima(self.cycle, distinct, (self.shortest, self.longest), ceiling)
        else:
            intervals, rates = self._best_of(np.unique(candidates), distinct, ceiling)
        return intervals[place], rates[place]

    def _best_of(self, candidates: Floats, ratios: Floats, ceiling: float) -> tuple[Floats, Floats]:
        intervals, rates = np.full((2, len(ratios)), np.inf)
        for block in blocks(len(ratios), (1 << 18) // len(candidates)):
            each = self.rate(ratios[block, None], candidates)
            least = each.min(axis=1)
            intervals[block] = np.where(least < ceiling, candidates[each.argmin(axis=1)], np.inf)
            rates[block] = np.where(least < ceiling, least, np.inf)
        return intervals, rates
