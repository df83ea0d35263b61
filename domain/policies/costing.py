"""One question put to one lifetime: what each interval costs, which meet the limits, and which of those is best."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.policies.base import Policy
from domain.policies.costs import WIDEST_RATIO
from domain.policies.downtime import WithDowntime
from domain.policies.limits import ChanceLimit, Limit, Limits, RateLimit, meeting, unmet
from domain.policies.question import Question
from domain.policies.search import Ranges

_MARGIN = 16  # Downtime and limits move the optimum to that of another ratio, so a wider range is solved for.
_HARDLY_RUNNING = 0.02
_STANDING_STILL = (
    "By these costs it is cheapest to keep the equipment stopped. Set this to what a unit of time stopped costs in "
    "lost output, or limit `availability`. Check too that the durations are in the unit of the ages."
)
_HELD_STILL = (
    f"Even at the longest interval that meets these limits, the equipment would run under {_HARDLY_RUNNING:.0%} of the "
    "time. Relax a limit, and check that the durations in `downtime` are in the unit of the ages."
)


@dataclass(frozen=True, eq=False)
class Costing:
    """`ratios` is the range of Cp/Cf to be asked about. Costs include their downtime, and rates are in units of Cf."""

    lifetime: Lifetime
    question: Question
    ratios: tuple[float, float]

    @cached_property
    def policy(self) -> Policy:
        """What is paid: discounted, with downtime, and averaged as the lifetime asks."""
        return self._stopping(self._running(self.question.discount_rate))

    @cached_property
    def long_run(self) -> Policy:
        """The same without the discount, which has no bearing on availability or risk."""
        return self._stopping(self._running(0)) if self.question.discount_rate else self.policy

    def _running(self, discount_rate: float) -> Policy:
        asked, ratios = self.question, self.ratios
        if asked.downtime or asked.limits:
            stops = asked.downtime
            every = [*ratios, *([stops.preventive / stops.failure] if stops and stops.failure else [])]
            ratios = max(min(every) / _MARGIN, 1 / WIDEST_RATIO), min(max(every), WIDEST_RATIO) * _MARGIN
        return asked.policy_for(self.lifetime)(self.lifetime, ratios, discount_rate, asked.reach, asked.shortest)

    def _stopping(self, running: Policy) -> Policy:
        return WithDowntime.of(running, self.question.downtime) if self.question.downtime else running

    def aim(self, ratio: float) -> tuple[Policy, float]:
        """The policy and the ratio whose rate the objective makes least. Downtime is a cost whose ratio is Dp/Df."""
        stops = self.question.downtime
        if stops and self.question.objective == "availability":
            return self.long_run, stops.preventive / stops.failure
        return self.policy, ratio

    def availability(self, intervals: Floats) -> Floats:
        return (1 - self._stopped(0).at(intervals)).clip(0, 1)

    def _stopped(self, most: float) -> Limit:
        stops = self.question.downtime
        assert stops
        return RateLimit("availability", self.long_run, stops.preventive, stops.failure, most)

    @cached_property
    def limits(self) -> list[Limit]:
        given, limits = self.question.limits or Limits(), list[Limit]()
        if given.failure_probability is not None:
            limits.append(ChanceLimit(self.lifetime, given.failure_probability))
        if given.failure_rate is not None:
            limits.append(self.failure_rate(given.failure_rate))
        if given.availability is not None:
            limits.append(self._stopped(1 - given.availability))
        return limits

    def failure_rate(self, most: float = math.inf) -> Limit:
        running = self.long_run.running if isinstance(self.long_run, WithDowntime) else self.long_run
        return RateLimit("failure_rate", running, 0, 1, most)

    @cached_property
    def ranges(self) -> Ranges:
        return meeting(self.limits, self.question.shortest)

    @cached_property
    def allowed(self) -> Floats | None:
        """The candidates that meet the limits."""
        candidates = self.question.allowed
        for limit in self.limits:
            candidates = None if candidates is None else candidates[limit.met(candidates)]
        return candidates

    @cached_property
    def must_replace(self) -> bool:
        """Whether running to failure breaks a limit."""
        return not all(limit.met(np.array([np.inf]))[0] for limit in self.limits)

    @quiet
    def optima(self, ratios: Floats, *, limited: bool = True) -> tuple[Floats, Floats]:
        """The best interval for each ratio and its cost rate, both infinite where running to failure is best."""
        policy, own = self.aim(math.nan)
        aims = ratios if math.isnan(own) else np.full(len(ratios), own)
        if limited and self.limits:
            ranges = None if self.allowed is not None else self.ranges
            intervals, rates = policy.optima(aims, self.allowed, ranges, must=self.must_replace)
            if (self.must_replace or policy.run_to_failure_rate == math.inf) and (intervals == np.inf).any():
                raise unmet(self.limits, self.question.allowed, self.question.shortest)
        else:
            intervals, rates = policy.optima(aims, self.question.allowed)
        finite = intervals < np.inf
        if aims is not ratios:
            rates = np.where(finite, self.policy.rate(ratios, np.where(finite, intervals, 1)), np.inf)
        if limited and self.question.downtime and self.question.candidates is None:
            self._check_runs(intervals[finite])
        return intervals, rates

    def _check_runs(self, intervals: Floats) -> None:
        """Where downtime is too cheap, the least cost lies in replacing or repairing without end."""
        if self.question.objective == "cost" and (self.availability(intervals) < _HARDLY_RUNNING).any():
            if self.must_replace and self.availability(np.array(self.ranges[-1][1:]))[0] < _HARDLY_RUNNING:
                raise InvalidInput(_HELD_STILL, "limits")
            raise InvalidInput(_STANDING_STILL, "downtime", "cost_rate")
