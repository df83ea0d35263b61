"""Limits on risk, and the intervals that meet them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from domain import checks
from domain.arrays import Flags, Floats, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import LADDER, Lifetime
from domain.policies.base import Policy
from domain.policies.cycle import Cycle
from domain.policies.search import Ranges, dips, overlap, ranges_below

SLACK = 1 + 1e-9
"""A figure that is over its limit by no more than rounding meets it."""


@dataclass(frozen=True)
class Limits:
    """The most chance of a failure within one interval, the most failures per unit of running time in the long run,
    and the least availability. Each may be None."""

    failure_probability: float | None = None
    failure_rate: float | None = None
    availability: float | None = None

    def __post_init__(self) -> None:
        for name in ("failure_probability", "availability"):
            if (value := getattr(self, name)) is not None:
                checks.probability(value, name)
        if self.failure_rate is not None:
            checks.positive(self.failure_rate, "failure_rate")


class Limit(ABC):
    """A figure of the interval that may be at most `most`. For availability, that is the share of the time stopped."""

    name: str
    most: float

    @abstractmethod
    def at(self, intervals: Floats) -> Floats:
        """The figure at each interval, where an infinite one stands for running to failure."""

    @abstractmethod
    def drawn(self, intervals: Floats, curves: Floats) -> Floats:
        """The same for each curve from `Policy.draw`, as rows."""

    @property
    @abstractmethod
    def points(self) -> Floats:
        """Increasing intervals, between any two of which the figure only rises or only falls."""

    def met(self, intervals: Floats) -> Flags:
        return self.at(intervals) <= self.most * SLACK

    @cached_property
    def ranges(self) -> Ranges:
        """The intervals that meet the limit. It is taken to stay as it is beyond the first and the last point."""
        first, last = self.points[[0, -1]].tolist()
        found = ranges_below(self.at, self.points, self.at(self.points), self.most)
        return [(0 if low == first else low, math.inf if high == last else high) for low, high in found]

    def in_words(self, value: float) -> str:
        if self.name == "availability":
            return f"an availability of {1 - value:.8g}"
        return f"a {self.name.replace('_', ' ')} of {value:.6g}"


@dataclass(frozen=True, eq=False)
class ChanceLimit(Limit):
    """F(x⁻). Under any policy, it is the chance that a new part fails before the first planned replacement."""

    lifetime: Lifetime
    most: float
    name = "failure_probability"

    def at(self, intervals: Floats) -> Floats:
        """Running to failure meets the limit only if enough parts never fail."""
        return -np.expm1(-self.lifetime.cumulative_hazard_before(np.minimum(intervals, LADDER[-1])))

    def drawn(self, intervals: Floats, curves: Floats) -> Floats:
        return -np.expm1(-curves)

    @cached_property
    def points(self) -> Floats:
        return np.array([self.lifetime.span[0] / 2, 2 * self.lifetime.span[1]])

    @cached_property
    def ranges(self) -> Ranges:
        # Where F stays at the limit for a while, the second age is the end of that stretch.
        reached, passed = self.lifetime.age_at(-math.log1p(-self.most) * np.array([1, 1 + 1e-12])).tolist()
        end = passed if passed > reached * (1 + 1e-6) else reached
        return [(0, end)] if end else []


@dataclass(frozen=True, eq=False)
class RateLimit(Limit):
    """A long-run rate of an undiscounted policy, in which a planned replacement and a failure have these weights."""

    name: str
    policy: Policy
    planned: float
    failure: float
    most: float

    @quiet
    def at(self, intervals: Floats) -> Floats:
        finite, never = intervals < np.inf, self.policy.run_to_failure_rate
        x = np.where(finite, intervals, self.policy.cycle.end)
        rates = (
            self.failure * self.policy.rate(self.planned / self.failure, x) if self.failure else self._cycle.rate(0, x)
        )
        return np.where(finite, rates, self.failure * never if self.failure else 0)

    def drawn(self, intervals: Floats, curves: Floats) -> Floats:
        planned, failures, length = self.policy.drawn_terms(intervals, curves)
        return np.asarray(
            np.where(failures < np.inf, self.planned * planned + self.failure * failures, np.inf) / length
        )

    @cached_property
    def _cycle(self) -> Cycle:
        terms = self.policy.cycle.terms
        mixing = np.array([[0, 0, 0], [self.planned, self.failure, 0], [0, 0, 1]])
        return Cycle(type(terms)(terms.knots, np.tensordot(mixing, terms.coefficients, 1)))

    @cached_property
    def points(self) -> Floats:
        terms = self._cycle.terms
        inner = terms.knots[1:-1]
        every = np.concatenate(
            [terms.sample(terms.order)[0].ravel(), np.nextafter(inner, np.inf), dips(self._cycle, 0)]
        )
        return np.unique(every[every >= terms.knots[1] / 2])


def meeting(limits: Sequence[Limit], shortest: float) -> Ranges:
    """The intervals from `shortest` on that meet every limit."""
    return reduce(overlap, (limit.ranges for limit in limits), [(shortest, math.inf)])


def unmet(limits: Sequence[Limit], candidates: Floats | None, shortest: float) -> InvalidInput:
    """The refusal of limits that nothing meets, with the best that can be had.

    That is of a limit that fails by itself if there is one, and otherwise of each while the others are met.
    """

    def best(limit: Limit, others: Sequence[Limit]) -> tuple[float, float] | None:
        points = candidates
        if points is None:
            ends = np.ravel(meeting(others, shortest))
            points = np.append(limit.points, ends)
            points = points[(points >= shortest) & (points > 0)]
        points = np.append(points, np.inf)
        for other in others:
            points = points[other.met(points)]
        if not len(points):
            return None
        values = limit.at(points)
        # Of those that are as good, the longest interval is the cheapest.
        return float(values.min()), float(points[values <= values.min() + 1e-7 * abs(values.min())].max())

    def in_words(limit: Limit, value: float, interval: float) -> str:
        if interval == math.inf:
            return f"{limit.in_words(value)}, by running to failure"
        endless = candidates is None and interval < 4 * limit.points[0] and interval > shortest
        return f"{limit.in_words(value)}, " + ("as the interval goes to 0" if endless else f"at {interval:.6g}")

    alone = [(limit, *found) for limit in limits if (found := best(limit, ())) and found[0] > limit.most * SLACK]
    jointly = ((limit, best(limit, [each for each in limits if each is not limit])) for limit in limits)
    bests = alone or [(limit, *found) for limit, found in jointly if found]
    among = "None of the `candidates`" if candidates is not None else "No interval"
    among += f" of at least {shortest:.4g}, the step of the recorded ages," * bool(shortest and candidates is None)
    together, how = ("these limits", "") if alone else ("these limits together", " with the others met")
    those = "; or ".join(in_words(*each) for each in bests)
    can = f" The best that can be had{how} is {those}." * bool(bests)
    return InvalidInput(f"{among} meets {together}.{can} Relax a limit, or use a better part or a standby.", "limits")
