"""What every maintenance policy provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from domain import checks
from domain.arrays import Floats, blocks, just_before
from domain.errors import Caveat
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import MANY_KNOTS, TEN_DIGITS
from domain.policies.cycle import Cycle, terms_of
from domain.policies.rules import Rules
from domain.policies.search import LEAST_SAVING, Ranges, optima, optima_within
from domain.policies.weibull_cycles import WeibullCycles

_VALUES_AT_ONCE = 1 << 15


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
    def for_ever(self) -> float:
        """An interval this many times the longest life stands for never replacing, where draws are costed."""
        return 1e5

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

    def member_terms(self, knots: Floats, ages: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Blocks of the members that are costed apart: their weights, and their own P, N and D.

        The `ages` are the knots' `panel_points`. A lifetime that is costed on its pooled curve is one member.
        """
        apart = self.lifetime.costed_by_member
        weights = self.lifetime.member_weights if apart else np.ones(1)
        for block in blocks(len(weights), _VALUES_AT_ONCE // ages.size):
            courses = self._member_courses(block, ages.ravel()) if apart else self.course(ages.ravel())
            yield weights[block], terms_of(knots, ages, courses.reshape(2, -1, *ages.shape), self.discount_rate)

    def _member_courses(self, members: slice, t: Floats) -> Floats:
        return np.stack([each.course(t) for each in self._members(members)], axis=1)

    def _members(self, members: slice) -> Iterator["Policy"]:
        numbers = range(len(self.lifetime.member_weights))[members]
        return (replace(self, lifetime=self.lifetime.member_lifetime(number)) for number in numbers)

    def member_run_to_failure_rates(self) -> tuple[Floats, Floats]:
        """The weights of the same members, and each one's `run_to_failure_rate`."""
        if not self.lifetime.costed_by_member:
            return np.ones(1), np.array([self.run_to_failure_rate])
        return self.lifetime.member_weights, np.array([each.run_to_failure_rate for each in self._members(slice(None))])

    def optima(
        self, ratios: Floats, candidates: Floats | None = None, ranges: Ranges | None = None, *, must: bool = False
    ) -> tuple[Floats, Floats]:
        """The best interval for each cost ratio, and its rate: both infinite where running to failure is best.

        It is one of the `candidates`, or within the `ranges`, if either is given. `must` rules out running to failure.
        """
        distinct, place = np.unique(ratios, return_inverse=True)
        ceiling = np.inf if must else self.run_to_failure_rate * (1 - LEAST_SAVING)
        if candidates is not None:
            intervals, rates = self._best_of(np.unique(candidates), distinct, ceiling)
        elif ranges is not None:
            intervals, rates = optima_within(self.cycle, distinct, ranges, self.longest, ceiling)
        else:
            intervals, rates = optima(self.cycle, distinct, (self.shortest, self.longest), ceiling)
        return intervals[place], rates[place]

    def _best_of(self, candidates: Floats, ratios: Floats, ceiling: float) -> tuple[Floats, Floats]:
        intervals, rates = np.full((2, len(ratios)), np.inf)
        for block in blocks(len(ratios), (1 << 18) // len(candidates)) if len(candidates) else ():
            each = self.rate(ratios[block, None], candidates)
            least = each.min(axis=1)
            intervals[block] = np.where(least < ceiling, candidates[each.argmin(axis=1)], np.inf)
            rates[block] = np.where(least < ceiling, least, np.inf)
        return intervals, rates
