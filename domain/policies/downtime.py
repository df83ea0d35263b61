"""Stops that take time.

With P planned replacements and N failures in a running time I, a cycle lasts T = I + Dp·P + Df·N. Availability is I/T,
and the cost rate is ((Cp + Cd·Dp)·P + (Cf + Cd·Df)·N)/T. A part does not age during a stop, and the interval counts
running time.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from domain import checks
from domain.arrays import Floats, quiet
from domain.errors import Caveat
from domain.numerics.piecewise import octaves, panel_points
from domain.policies.base import Policy
from domain.policies.cycle import Cycle

_ORDER = 17
_FEWER = 2000  # Knots. With more, they are close, and a lower degree is enough.


@dataclass(frozen=True)
class Downtime:
    """How long a planned replacement and a failure stop the equipment, and what each unit of that time costs."""

    preventive: float
    failure: float
    cost_rate: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            checks.non_negative(value, name)
            if value:
                checks.positive(value, name)

    def discounted(self, discount_rate: float) -> "Downtime":
        """With each duration d counted as ∫₀ᵈ e^(−δt)."""
        if not discount_rate:
            return self
        planned, unplanned = (-math.expm1(-discount_rate * d) / discount_rate for d in (self.preventive, self.failure))
        return Downtime(planned, unplanned, self.cost_rate)

    def added_to(self, terms: Floats) -> Floats:
        """T, from rows of P, N and I."""
        return np.asarray(terms[2] + self.preventive * terms[0] + self.failure * terms[1])


@dataclass(frozen=True, eq=False)
class WithDowntime(Policy):
    """The `running` policy, with its rates taken over the time that passes, stops included."""

    running: Policy = field(kw_only=True)
    downtime: Downtime = field(kw_only=True)

    @classmethod
    def of(cls, running: Policy, downtime: Downtime) -> "WithDowntime":
        shared = running.lifetime, running.ratios, running.discount_rate, running.reach, running.shortest
        return cls(*shared, running=running, downtime=downtime.discounted(running.discount_rate))

    @classmethod
    def averaged(cls) -> type[Policy]:
        return cls

    def course(self, t: Floats) -> Floats:
        return self.running.course(t)

    @property
    def longest(self) -> float:
        return self.running.longest

    @property
    def for_ever(self) -> float:
        return self.running.for_ever

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self.running.caveats

    @cached_property
    @quiet
    def cycle(self) -> Cycle:
        knots = self.running.cycle.terms.knots
        # The rates turn where the interval is about as long as a stop, which may be long before any part fails.
        knots = np.union1d(knots, octaves(min(self.downtime.preventive / 64 or knots[1], knots[1]), knots[-1]))
        ages = panel_points(knots[:-1], knots[1:], _ORDER if len(knots) < _FEWER else _ORDER // 3)
        members = self.running.member_terms(knots, ages)
        timed = ((weights, terms[0], terms[1], self.downtime.added_to(terms)) for weights, terms in members)
        return Cycle.averaged(knots, ages, timed, self.discount_rate)

    @cached_property
    @quiet
    def run_to_failure_rate(self) -> float:
        if self.running.run_to_failure_rate == math.inf:
            return math.inf
        weights, rates = self.running.member_run_to_failure_rates()
        return float(weights @ (rates / (1 + self.downtime.failure * rates)))

    @quiet
    def rate(self, ratio: float | Floats, intervals: Floats) -> Floats:
        rates, beyond = super().rate(ratio, intervals), intervals > self.cycle.end
        if not (self.running.rules.repairs and beyond.any()):
            return rates
        # Repairs go on for ever, so the rate never settles.
        failures = self.running.rate(0.0, intervals)
        elapsed = 1 + self.downtime.preventive / intervals + self.downtime.failure * failures
        return np.where(
            beyond, np.where(failures < np.inf, self.running.rate(ratio, intervals) / elapsed, np.inf), rates
        )

    def draw(self, intervals: Floats, count: int, rng: np.random.Generator) -> Floats:
        return self.running.draw(intervals, count, rng)

    def drawn_terms(self, intervals: Floats, curves: Floats) -> Floats:
        terms = self.running.drawn_terms(intervals, curves)
        return np.array([terms[0], terms[1], np.where(terms[1] < np.inf, self.downtime.added_to(terms), terms[2])])
