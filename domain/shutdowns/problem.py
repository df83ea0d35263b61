"""The assignment of jobs to stops as numbers, and its linear and integer programs."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, sparse

from domain.arrays import Flags, Floats, Integers

NONE = -1
"""The stop of a job that goes into none."""

FITS = 1 + 1e-9
_NODES = 100  # A limit on nodes, unlike one on time, gives the same plan on every run.


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose at most one stop for each job, to make the savings less the set-up costs of the stops used greatest."""

    savings: Floats
    """By job and stop; −∞ where that is no option."""
    needs: Floats
    """By job and resource."""
    limits: Floats
    """By stop and resource; infinite for none."""
    setups: Floats

    def value(self, stops: Integers) -> float:
        jobs = np.flatnonzero(stops != NONE)
        return float(self.savings[jobs, stops[jobs]].sum() - self.setups[np.unique(stops[jobs])].sum())

    def used(self, stops: Integers) -> Floats:
        """By stop and resource."""
        return np.array([np.bincount(stops + 1, need, len(self.setups) + 1)[1:] for need in self.needs.T], float).T

    def net(self, prices: Floats) -> Floats:
        """The savings less what the jobs' needs are worth at these prices, which are by stop and resource."""
        return self.savings - self.needs @ prices.T

    def worth(self, prices: Floats) -> Floats:
        """What each stop's resources are worth at the prices, less its set-up cost."""
        return np.asarray((prices * np.where(prices > 0, self.limits, 0)).sum(axis=1) - self.setups)

    def bound(self, held: Flags, prices: Floats) -> float:
        """No plan that holds just these stops saves more, whatever the prices (Lagrangian relaxation)."""
        return float(self.net(prices)[:, held].max(axis=1, initial=0).sum() + self.worth(prices)[held].sum())

    def tidied(self, stops: Integers) -> Integers:
        """Without whatever a solver's tolerance let past a limit, and without stops that do not pay."""
        stops = stops.copy()
        for stop in np.unique(stops[stops != NONE]).tolist():
            jobs = np.flatnonzero(stops == stop)
            jobs = jobs[np.argsort(-self.savings[jobs, stop], kind="stable")]
            kept = (np.cumsum(self.needs[jobs], axis=0) <= self.limits[stop] * FITS).all(axis=1)
            stops[jobs[~kept] if self.savings[jobs[kept], stop].sum() > self.setups[stop] else jobs] = NONE
        return stops


class Program:
    """The constraints on some `options`, which are by job and stop, with what is `left` of each limit."""

    def __init__(self, problem: Problem, options: Flags, left: Floats) -> None:
        self._problem, (self.jobs, self.stops) = problem, np.nonzero(options)
        count, self._gains = len(self.jobs), problem.savings[options]
        # The solver's tolerances are absolute, so everything is brought to a size near 1.
        self._unit = float(self._gains.mean()) if count else 1.0
        self._limited = np.isfinite(problem.limits) & (problem.limits > 0)
        self._scales = np.maximum(problem.needs.mean(axis=0), 1e-300)
        numbers, rows = np.arange(count), np.unique(self.jobs, return_inverse=True)[1]
        once = sparse.csr_array((np.ones(count), (rows, numbers)), (rows.max(initial=-1) + 1, count))
        place = self.stops[:, None] * problem.needs.shape[1] + np.arange(problem.needs.shape[1])
        entries = (problem.needs[self.jobs] / self._scales).ravel(), (place.ravel(), np.repeat(numbers, place.shape[1]))
        using = sparse.csr_array(entries, (problem.limits.size, count))[np.flatnonzero(self._limited)]
        self._rows = sparse.vstack([using, once], "csr")
        self._most = np.append((np.maximum(left, 0) / self._scales)[self._limited], np.ones(once.shape[0]))

    def relaxed(self) -> tuple[Floats, Floats]:
        """With jobs that may be split: the share of each option, and the resources' prices."""
        prices = np.zeros(self._problem.limits.shape)
        if not len(self.jobs):
            return np.empty(0), prices
        found = optimize.linprog(
            -self._gains / self._unit, self._rows, self._most, bounds=(0, None), method="highs-ipm"
        )
        if found.x is None:
            return np.zeros(len(self.jobs)), prices
        prices[self._limited] = np.maximum(-found.ineqlin.marginals[: self._limited.sum()], 0)
        return found.x, prices * self._unit / self._scales

    def whole(self, setups: Floats, tolerance: float) -> tuple[Flags, float]:
        """The options to take, and a bound on what any choice saves. It may stop within a relative `tolerance`."""
        count, paid = len(self.jobs), np.flatnonzero(setups > 0)
        if not count:
            return np.zeros(0, bool), 0.0
        # A job needs its stop to be held, and so do a stop's resources, which makes the bound tighter.
        linked, capacities = np.flatnonzero(setups[self.stops] > 0), int(self._limited.sum())
        owners = np.append(np.nonzero(self._limited)[0], np.full(len(self._most) - capacities, NONE))
        holding = sparse.csr_array(-self._most[:, None] * (owners[:, None] == paid))
        links = (
            sparse.eye_array(count, format="csr")[linked],
            sparse.csr_array(-1.0 * (self.stops[linked, None] == paid)),
        )
        rows = sparse.vstack([sparse.hstack([self._rows, holding]), sparse.hstack(links)], "csr")
        most = np.append(np.where(np.isin(owners, paid), 0, self._most), np.zeros(len(linked)))
        found = optimize.milp(
            np.append(-self._gains, setups[paid]) / self._unit,
            integrality=np.ones(count + len(paid)),
            bounds=optimize.Bounds(0, 1),
            constraints=optimize.LinearConstraint(rows, ub=most),
            options={"node_limit": _NODES, "mip_rel_gap": tolerance},
        )
        if found.x is None:
            return np.zeros(count, bool), np.inf
        return found.x[:count] > 0.5, -found.mip_dual_bound * self._unit
