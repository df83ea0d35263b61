"""A mixture of many lifetimes of one family, of which one is the true one."""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from domain.arrays import Floats, Integers, blocks, blockwise, quiet
from domain.errors import brief
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import blend, blend_hazards, choose, surviving_shares

_VALUES_AT_ONCE = 1 << 15


class Ensemble(Lifetime):
    """A `Mixture` whose members are rows of parameter arrays, so that there can be thousands of them.

    A subclass holds the arrays, and gives the curves of the members numbered `which`: a row for each member and a
    column for each age. It is asked for small blocks, with floating-point warnings off. The cumulative hazards may
    also be asked for at a row of ages for each member. Members have no atoms.
    """

    weights: Floats
    """How likely each member is to be the truth. They sum to 1, and some may be 0."""

    @abstractmethod
    def _member_cumulative_hazards(self, which: Integers, t: Floats) -> Floats: ...

    @abstractmethod
    def _member_hazards(self, which: Integers, t: Floats) -> Floats: ...

    @abstractmethod
    def _member_final_hazards(self, which: Integers) -> Floats: ...

    @abstractmethod
    def reweighted(self, weights: Floats) -> "Ensemble":
        """The same members with other weights."""

    def __repr__(self) -> str:
        return brief(self, f"{len(self.held):,} members")

    @cached_property
    def held(self) -> Integers:
        """The numbers of the members that have any weight."""
        return np.flatnonzero(self.weights)

    @cached_property
    def shares(self) -> Floats:
        """The weights of those members."""
        return self.weights[self.held]

    @property
    def member_weights(self) -> Floats:
        return self.shares

    @abstractmethod
    def member_lifetime(self, number: int) -> Lifetime: ...

    @quiet
    def member_cumulative_hazards(self, numbers: Integers, ages: Floats) -> Floats:
        return self._member_cumulative_hazards(self.held[numbers], ages)

    def _pooled(self, pool: Callable[[Floats, Floats], Floats], t: Floats) -> Floats:
        """Evaluate `pool(ages, H of each member)` at the ages `t`, a block at a time to bound the memory."""
        size = max(_VALUES_AT_ONCE // len(self.held), 8)
        return blockwise(lambda ages: pool(ages, self._member_cumulative_hazards(self.held, ages)), t, size)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self._pooled(lambda _, cum_hazard: blend(self.shares, cum_hazard), t)

    def _hazard(self, t: Floats) -> Floats:
        return self._pooled(
            lambda x, cum_hazard: blend_hazards(self.shares, cum_hazard, self._member_hazards(self.held, x)), t
        )

    def _expected_repairs(self, t: Floats) -> Floats:
        return self._pooled(lambda _, cum_hazard: self.shares @ cum_hazard, t)

    @property
    def final_hazard(self) -> float:
        return float(self._member_final_hazards(self.held).min())

    @property
    def final_repair_rate(self) -> float:
        return float(self.shares @ self._member_final_hazards(self.held))

    @property
    def is_certain(self) -> bool:
        return len(self.held) == 1

    @quiet
    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        chosen, rows = np.unique(self.held[choose(self.shares, count, rng)], return_inverse=True)
        curves = np.empty((len(chosen), len(ages)))
        for block in blocks(len(chosen), _VALUES_AT_ONCE // max(len(ages), 1)):
            curves[block] = self._member_cumulative_hazards(chosen[block], ages)
        return curves[rows]

    @quiet
    def given_survival(self, age: float) -> Lifetime:
        cum_hazard = self._member_cumulative_hazards(self.held, np.array([age], dtype=float))
        if cum_hazard.min() == np.inf:
            return self  # No member leaves a survivor, so there is nothing to choose between them by.
        weights = np.zeros(len(self.weights))
        weights[self.held] = surviving_shares(self.shares, cum_hazard)[:, 0]
        return self.reweighted(weights)
