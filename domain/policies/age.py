"""Age replacement (Barlow and Hunter 1960)."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from domain.arrays import Floats, quiet
from domain.numerics.piecewise import panel_points
from domain.policies.base import Policy
from domain.policies.cycle import Cycle
from domain.policies.drawn import age_terms
from domain.policies.rules import Rules
from domain.policies.weibull_cycles import AgeCycles

_UNDERFLOW = 750.0  # The cumulative hazard at which reliability is 0 in floating point.
_FURTHER = 16.0 ** np.arange(12)


class AgeReplacement(Policy):
    """Replace a part when it fails or reaches age x: (Cp·S(x⁻) + Cf·F(x⁻)) / ∫₀ˣ S."""

    name = "age"
    rules = Rules(failure="replaced", interval_from="any_replacement")
    weibull_cycles = AgeCycles

    @classmethod
    def averaged(cls) -> type[Policy]:
        return AveragedAgeReplacement

    def course(self, t: Floats) -> Floats:
        cum_hazard = self.lifetime.cumulative_hazard(t)
        return np.array([np.exp(-cum_hazard), -np.expm1(-cum_hazard)])

    def knots(self) -> Floats:
        end = 2 * self.lifetime.span[1]
        if self.reach > end:
            end = max(end, min(self.reach, float(self.lifetime.age_at(_UNDERFLOW))))
        return self.lifetime.knots(end)

    @cached_property
    def run_to_failure_rate(self) -> float:
        if not self.discount_rate and self.lifetime.knows_its_mean:
            return 1 / self.lifetime.mean
        survivors, failures, length = self.cycle.at_panel_ends[:, -1]
        if not self.discount_rate:
            # The cycle has already integrated the reliability, unless a long tail lies beyond it.
            further = self.cycle.end * _FURTHER
            spent = (further * self.lifetime.reliability(further)).max() < 1e-13 * length
            return 1 / float(length if spent else self.lifetime.mean)
        # The few parts that outlast the cycle's knots may last for ever.
        lasting = max(survivors, 0) / self.discount_rate if self.lifetime.mean == np.inf else 0
        return float(max(failures, 0) / (length + lasting))

    def drawn_terms(self, intervals: Floats, curves: Floats) -> Floats:
        return age_terms(intervals, curves, self.discount_rate)


class AveragedAgeReplacement(AgeReplacement):
    """Each member's own cost rate, averaged: Σ wᵢ·(Cp·Pᵢ + Cf·Nᵢ)/Dᵢ, with P, N and D as in `Cycle`.

    `Cycle.averaged` makes that the rate of one cycle, so the search for its optimum is the same as for any other.
    """

    # The pooled curves only choose the panels here. The test of convergence is cautious, so this leaves about 1e-9.
    _accuracy = 1e-7
    _many_knots = 80

    @property
    def cycle(self) -> Cycle:
        return self._solved[0]

    def _member_courses(self, members: slice, t: Floats) -> Floats:
        log_alive = -self.lifetime.member_cumulative_hazards(np.arange(members.start, members.stop), t)
        return np.array([np.exp(log_alive), -np.expm1(log_alive)])

    @cached_property
    @quiet
    def _solved(self) -> tuple[Cycle, Floats]:
        """The cycle, and each member's N and D at its end."""
        pooled, last = self._pooled_cycle().terms, list[Floats]()
        knots = pooled.knots
        ages = panel_points(knots[:-1], knots[1:], pooled.order - 1)

        def members() -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
            for weights, terms in self.member_terms(knots, ages):
                last.append(terms[1:, :, -1, -1].copy())
                yield weights, terms[0], terms[1], terms[2]

        return Cycle.averaged(knots, ages, members(), self.discount_rate), np.concatenate(last, axis=1)

    @cached_property
    def run_to_failure_rate(self) -> float:
        return float(np.dot(*self.member_run_to_failure_rates()))

    @quiet
    def member_run_to_failure_rates(self) -> tuple[Floats, Floats]:
        (failures, length), life = self._solved[1], self.lifetime
        rates, further = failures / length, self.cycle.end * _FURTHER
        cum_hazard = life.member_cumulative_hazards(np.arange(len(rates)), further) + self.discount_rate * further
        # A member whose tail outlasts the cycle is followed further by itself.
        for number in np.flatnonzero((further * np.exp(-cum_hazard)).max(axis=1) > 1e-9 * length).tolist():
            alone = AgeReplacement(life.member_lifetime(number), self.ratios, self.discount_rate)
            rates[number] = alone.run_to_failure_rate
        return life.member_weights, rates
