"""Independent causes of failure, of which the first to strike ends the life."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Floats, just_before, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import union


@dataclass(frozen=True)
class Cause:
    """The life that a part would have if nothing else could fail it."""

    name: str
    lifetime: Lifetime


@dataclass(frozen=True, eq=False, init=False)
class CompetingRisks(Lifetime):
    """S is the product of the causes' reliabilities. Any uncertainty about one cause is independent of the others."""

    causes: tuple[Cause, ...]

    def __init__(self, causes: Sequence[Cause]) -> None:
        if not causes:
            raise InvalidInput("Give at least one cause.", "causes")
        checks.distinct_names([cause.name for cause in causes], "causes")
        vars(self).update(causes=tuple(causes))

    @property
    def parts(self) -> tuple[Lifetime, ...]:
        return tuple(cause.lifetime for cause in self.causes)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return sum((part._cumulative_hazard(t) for part in self.parts), np.zeros(len(t)))

    def _hazard(self, t: Floats) -> Floats:
        return sum((part._hazard(t) for part in self.parts), np.zeros(len(t)))

    def breakpoints(self, until: float) -> Floats:
        return union(part.breakpoints(until) for part in self.parts)

    def atoms(self, until: float) -> Floats:
        return union(part.atoms(until) for part in self.parts)

    @property
    def final_hazard(self) -> float:
        return sum(part.final_hazard for part in self.parts)

    def _expected_repairs(self, t: Floats) -> Floats:
        return sum((part._expected_repairs(t) for part in self.parts), -self._counted_twice(t))

    @quiet
    def _counted_twice(self, t: Floats) -> Floats:
        """Causes that strike at one instant need one repair between them: Σ p less 1 − Π(1 − p), by each age."""
        until = float(t.max(initial=0))
        ages, counts = np.unique(np.concatenate([part.atoms(until) for part in self.parts]), return_counts=True)
        shared = ages[counts > 1]
        if not len(shared):
            return np.zeros(len(t))
        before = np.where(shared > 0, just_before(shared), -1)
        chances = np.nan_to_num([part.expected_repairs(shared) - part.expected_repairs(before) for part in self.parts])
        chances = chances.clip(0, 1)
        excess = chances.sum(axis=0) - 1 + (1 - chances).prod(axis=0)
        return np.append(0, np.cumsum(excess))[np.searchsorted(shared, t, "right")]

    @property
    def final_repair_rate(self) -> float:
        rate = sum(part.final_repair_rate for part in self.parts)
        if not 0 < rate < np.inf:
            return rate
        # Only causes that recur for ever go on coinciding, and they do so in a pattern that repeats.
        start = 2 * self.span[1]
        early, late = self._counted_twice(np.array([start, 8 * start]))
        return rate - float(late - early) / (7 * start)

    @property
    def is_certain(self) -> bool:
        return all(part.is_certain for part in self.parts)

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        curves = sum((part.draw(ages, count, rng, repairs=repairs) for part in self.parts), np.zeros(len(ages)))
        return np.maximum.accumulate(np.maximum(curves - self._counted_twice(ages), 0), axis=1) if repairs else curves

    def given_survival(self, age: float) -> Lifetime:
        return CompetingRisks([Cause(cause.name, cause.lifetime.given_survival(age)) for cause in self.causes])

    def stretched(self, factor: float) -> "CompetingRisks":
        return CompetingRisks([Cause(cause.name, cause.lifetime.stretched(factor)) for cause in self.causes])
