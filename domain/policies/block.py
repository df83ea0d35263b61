"""Block replacement (Barlow and Proschan 1965)."""

import math
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.errors import Caveat
from domain.evaluation import plotting_end
from domain.lifetimes.mixture import Mixture
from domain.numerics.piecewise import octaves
from domain.policies.age import AgeReplacement, AveragedAgeReplacement
from domain.policies.base import Policy
from domain.policies.drawn import drawn_renewals, fixed_length_terms
from domain.policies.renewal import LEVEL_RATIO, Renewal, RenewalFunction, settling_ages
from domain.policies.renewal_members import ManyRenewals, WeightedRenewals
from domain.policies.rules import Rules
from domain.policies.weibull_cycles import BlockCycles

_LEVELS_BEYOND = 2
_PROMISED_ERROR = 1e-3
_SOLVED_ALONE = 16  # Members. More are solved together, if their lifetimes allow it.


class BlockReplacement(Policy):
    """Replace the part every x whatever its age, and whenever it fails between: (Cp + Cf·M(x⁻)) / x.

    M is the renewal function.
    """

    name = "block"
    rules = Rules(failure="replaced", interval_from="planned_replacement")
    weibull_cycles = BlockCycles

    @classmethod
    def averaged(cls) -> type[Policy]:
        return AveragedBlockReplacement

    @cached_property
    def longest(self) -> float:
        """Several typical lives. By then M has had its deepest dip below t/mean, and no optimum lies later."""
        life = self.lifetime
        if life.mean == math.inf:
            return max(8 * plotting_end(life), 40 / self.discount_rate if self.discount_rate else 0)
        ages = octaves(life.span[0] / 2, 4 * life.span[1])
        return float(settling_ages(ages, life.restricted_mean_life(ages)[None] / life.mean)[0])

    @cached_property
    def _renewal(self) -> RenewalFunction:
        return self._renewal_to(self.reach)

    def _renewal_to(self, reach: float) -> RenewalFunction:
        levels = math.ceil(math.log(max(reach / self.longest, 1), LEVEL_RATIO))
        if self.lifetime.mean < math.inf:
            levels = min(levels, _LEVELS_BEYOND)
        return Renewal(self.lifetime, self.longest * float(LEVEL_RATIO) ** levels)

    def course(self, t: Floats) -> Floats:
        return np.array([np.ones(len(t)), self._renewal(t)])

    def knots(self) -> Floats:
        end = max(1e3 * self.longest, self.reach)
        return np.unique(np.concatenate([[0, end], octaves(self.lifetime.span[0] / 2, end), self._renewal.jumps]))

    @property
    def _accuracy(self) -> float:
        return min(max(self._renewal.error / 20, 1e-9), 1e-5)

    @cached_property
    def run_to_failure_rate(self) -> float:
        if not self.discount_rate:
            return 1 / self.lifetime.mean  # Already at hand, where the age policy would fit a cycle to find it.
        return AgeReplacement(self.lifetime, self.ratios, self.discount_rate).run_to_failure_rate

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        if self._renewal.error <= _PROMISED_ERROR:
            return ()
        detail = (
            "This lifetime has features too sharp for the finest grid, so the cost of an interval that spans several "
            f"lives may be off by {self._renewal.error:.1%}."
        )
        return (Caveat("renewal_approximate", detail),)

    def drawn_terms(self, intervals: Floats, curves: Floats) -> Floats:
        return fixed_length_terms(intervals, drawn_renewals(intervals, curves), self.discount_rate)


class AveragedBlockReplacement(BlockReplacement):
    """Each member's own cost rate, averaged. The cost is linear in M, so M is the average of the members' own."""

    @cached_property
    def _together(self) -> ManyRenewals | None:
        """The members' renewal functions solved as one, if they are many and their lifetimes allow it."""
        life = self.lifetime
        many = len(life.member_weights) > _SOLVED_ALONE
        return ManyRenewals(life) if many and not len(life.atoms(life.span[1])) and life.mean < math.inf else None

    @cached_property
    def _apart(self) -> tuple[list[BlockReplacement], Floats]:
        """Where they cannot be solved together: a policy for each component or member, and their weights."""
        life = self.lifetime
        if isinstance(life, Mixture):
            parts, weights = life.parts, life.shares
        else:
            parts, weights = tuple(map(life.member_lifetime, range(len(life.member_weights)))), life.member_weights
        kinds = (AveragedBlockReplacement if len(part.member_weights) > 1 else BlockReplacement for part in parts)
        return [kind(part, self.ratios, self.discount_rate) for kind, part in zip(kinds, parts, strict=True)], weights

    @cached_property
    def longest(self) -> float:
        return self._together.settled if self._together else max(each.longest for each in self._apart[0])

    def _renewal_to(self, reach: float) -> RenewalFunction:
        if self._together:
            return self._together
        policies, weights = self._apart
        return WeightedRenewals([each._renewal_to(max(reach, self.longest)) for each in policies], weights)

    @cached_property
    def _by_age(self) -> Policy:
        """With no planned replacement, the two policies are one."""
        return AveragedAgeReplacement(self.lifetime, self.ratios, self.discount_rate)

    @cached_property
    def run_to_failure_rate(self) -> float:
        return self._by_age.run_to_failure_rate

    def member_run_to_failure_rates(self) -> tuple[Floats, Floats]:
        return self._by_age.member_run_to_failure_rates()
