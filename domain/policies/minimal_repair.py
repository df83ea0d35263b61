"""Periodic replacement with minimal repair (Barlow and Hunter 1960)."""

import math
from functools import cached_property

import numpy as np

from domain.arrays import Floats, just_before, quiet
from domain.errors import Caveat
from domain.numerics.piecewise import octaves
from domain.numerics.roots import first_to_reach
from domain.policies.base import Policy
from domain.policies.drawn import fixed_length_terms
from domain.policies.rules import Rules
from domain.policies.weibull_cycles import RepairCycles

_TOO_MANY = 1e200  # Repairs. Past this they count as infinite.
_LONGEST = 1e100
_FADED = 40.0  # Discounting by e^−40 leaves nothing.


class MinimalRepair(Policy):
    """Replace the part every x, and between mend each failure without making it younger: (Cp + Cf·Λ(x⁻)) / x."""

    name = "minimal_repair"
    rules = Rules(failure="repaired", interval_from="planned_replacement")
    weibull_cycles = RepairCycles

    @property
    def for_ever(self) -> float:
        return 1e30  # Λ(x)/x may creep towards its limit as a tiny power of x.

    @classmethod
    def averaged(cls) -> type[Policy]:
        """The cost is linear in Λ, and a mixture's Λ is already the average of its members'."""
        return cls

    def course(self, t: Floats) -> Floats:
        return np.array([np.ones(len(t)), self.lifetime.expected_repairs(t)])

    def _member_courses(self, members: slice, t: Floats) -> Floats:
        return np.minimum(super()._member_courses(members, t), _TOO_MANY)

    def knots(self) -> Floats:
        return self.lifetime.knots(self._end[0])

    def _repairs(self, age: float) -> float:
        return float(self.lifetime.expected_repairs(age))

    @cached_property
    def _end(self) -> tuple[float, bool]:
        """The longest interval that matters, and whether that is because repairs have no bound past it."""
        ages = octaves(self.lifetime.span[0] / 2, 4 * self.lifetime.span[1])
        repairs = self.lifetime.expected_repairs(ages)
        while repairs[-1] < _TOO_MANY and ages[-1] < _LONGEST and self._matters_beyond(ages, repairs):
            ages, repairs = np.append(ages, 2 * ages[-1]), np.append(repairs, self._repairs(2 * ages[-1]))
        if repairs[-1] < _TOO_MANY:
            return float(ages[-1]), False
        past = float(ages[np.argmin(repairs < _TOO_MANY)])
        return first_to_reach(self.lifetime.expected_repairs, _TOO_MANY, 0.0, past), True

    def _matters_beyond(self, ages: Floats, repairs: Floats) -> bool:
        """Whether the optimum, or the end of the range that costs about the same, may lie past these doublings."""
        if self.discount_rate:
            return bool(self.discount_rate * ages[-1] < _FADED + math.log1p(repairs[-1] / min(self.ratios[0], 1)))
        rates, final = (self.ratios[1] + repairs) / ages, self.lifetime.final_repair_rate
        if final == 0 or final == math.inf:
            return final > 0 and bool(rates[-1] < 1.06 * rates.min())
        ageing = repairs[-1] > 2 * repairs[-2] * (1 + 1e-9) and ages[-1] < 1e8 * self.lifetime.span[1]
        return bool((ageing and rates[-1] <= rates[-2]) or rates[-1] < min(1.06 * rates.min(), 0.999 * final))

    @cached_property
    @quiet
    def run_to_failure_rate(self) -> float:
        if not self.discount_rate:
            return self.lifetime.final_repair_rate
        (end, unbounded), (_, failures, length) = self._end, self.cycle.at_panel_ends[:, -1]
        if unbounded:
            # Only repairs that grow by a steady factor, smaller than the discount's, have a present value.
            earlier, last = self.lifetime.expected_repairs(just_before(end * np.array([0.99, 1])))
            growth = np.log(last / earlier) / (0.01 * end)
            if not (last > _TOO_MANY / 2 and growth < self.discount_rate * (1 - 1e-9)):
                return math.inf
            failures += last * np.exp(-self.discount_rate * end) * growth / (self.discount_rate - growth)
        return float(max(failures, 0) / length)

    @quiet
    def rate(self, ratio: float | Floats, intervals: Floats) -> Floats:
        if self.discount_rate:
            beyond = intervals > self.cycle.end
            return np.where(beyond, self.run_to_failure_rate, super().rate(ratio, intervals))
        return np.where(
            intervals > 0, (ratio + self.lifetime.expected_repairs(just_before(intervals))) / intervals, np.inf
        )

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        if self.run_to_failure_rate == math.inf:
            detail = "A part that is only ever repaired fails ever more often, so there is no saving to state."
            return (Caveat("repairs_unbounded", detail),)
        if self.run_to_failure_rate == 0:
            detail = (
                "This lifetime's failure rate falls to 0 with age, so repairing for ever costs nothing in the long "
                "run. If the part does wear out, use a lifetime that says so, or set a `discount_rate`."
            )
            return (Caveat("repairs_die_out", detail),)
        return ()

    def draw(self, intervals: Floats, count: int, rng: np.random.Generator) -> Floats:
        return self.lifetime.draw(just_before(intervals), count, rng, repairs=True)

    def drawn_terms(self, intervals: Floats, curves: Floats) -> Floats:
        return fixed_length_terms(intervals, curves, self.discount_rate)
