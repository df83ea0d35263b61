"""Cumulative incidence under competing risks: which cause of failure strikes first, and by when."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, quiet
from domain.lifetimes.base import Lifetime
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.lifetimes.remaining import Remaining
from domain.numerics.piecewise import approximate


@dataclass(frozen=True, eq=False)
class Incidence:
    """The chance that this cause ends the life: by each time, and ever."""

    name: str
    cumulative_incidence: Floats
    probability: float


def _causes_of(lifetime: Lifetime) -> tuple[Cause, ...]:
    if isinstance(lifetime, Remaining):
        return tuple(Cause(c.name, Remaining(c.lifetime, lifetime.age)) for c in _causes_of(lifetime.lifetime))
    return lifetime.causes if isinstance(lifetime, CompetingRisks) else ()


@quiet
def incidences(lifetime: Lifetime, times: Floats) -> tuple[Incidence, ...]:
    """∫ S_others dF for each cause, or nothing for a lifetime without causes.

    Integrating against F, not the density, is safe where the density is unbounded. Causes that strike at one instant
    share its failures in proportion to their steps in cumulative hazard.
    """
    causes = _causes_of(lifetime)
    if not causes:
        return ()
    parts, end = [cause.lifetime for cause in causes], 2 * lifetime.span[1]

    def curves(t: Floats) -> Floats:
        cum_hazard = np.array([part.cumulative_hazard(t) for part in parts])
        others = np.zeros(cum_hazard.shape)
        others[1:] += np.cumsum(cum_hazard[:-1], axis=0)
        others[:-1] += np.cumsum(cum_hazard[:0:-1], axis=0)[::-1]
        return np.concatenate([np.exp(-others), -np.expm1(-cum_hazard)])

    times = np.minimum(times, end)
    fitted = approximate(curves, np.union1d(lifetime.knots(end), times))
    gains = np.pad(fitted.stieltjes(slice(len(parts)), slice(len(parts), None)), ((0, 0), (1, 0)))
    atoms = lifetime.atoms(end)
    gains[:, np.searchsorted(fitted.knots, atoms)] += _at_atoms(parts, atoms)
    totals = np.minimum(np.cumsum(np.maximum(gains, 0), axis=1), 1)
    by_time = totals[:, np.searchsorted(fitted.knots, times)]
    return tuple(map(Incidence, (cause.name for cause in causes), by_time, totals[:, -1].tolist()))


def _at_atoms(parts: list[Lifetime], atoms: Floats) -> Floats:
    before = np.array([part.cumulative_hazard_before(atoms) for part in parts])
    steps = np.nan_to_num([part.cumulative_hazard(atoms) for part in parts] - before, posinf=1e100).clip(0)
    total = steps.sum(axis=0)
    return np.where(total > 0, -np.exp(-before.sum(axis=0)) * np.expm1(-total) * (steps / total), 0)
