"""The renewal function M(t): the expected failures by time t, when each failed part is replaced by a new one."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from domain.arrays import Floats, quiet
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import approximate, octaves
from domain.numerics.series import quotient
from domain.policies.renewal_atoms import AtomSums, Points

LEVEL_RATIO = 8

_FEWEST_CELLS, _MOST_CELLS = 1 << 9, 1 << 17
# Two extrapolations must agree this well. The finer one is then several times better still.
_SMOOTH_AGREEMENT, _ROUGH_AGREEMENT = 3e-7, 3e-5
_NEGLIGIBLE = 80.0  # A cumulative hazard past which no time in service is left to count.


class RenewalFunction(Protocol):
    """M(t), however it was solved."""

    error: float
    """The likely relative error of M, at its worst."""
    jumps: Floats
    """The ages at which M, as computed, may jump or kink."""

    def __call__(self, t: Floats) -> Floats: ...


def settling_ages(ages: Floats, served: Floats) -> Floats:
    """For each lifetime, a time by which M has had its deepest dip below t/mean, so that no optimum lies later.

    `served` has a row for each lifetime: its restricted mean life at each of the `ages`, as a share of its mean.
    """
    most, nearly_all = ((served[:, :-1] < share).sum(axis=1) for share in (0.9, 0.99))
    settled: Floats = np.maximum(6 * ages[most], 2 * ages[nearly_all])
    return np.minimum(settled, 1e120)


def later_failures(averages: Floats) -> Floats:
    """M − F at the nodes of a lattice, along the last axis, from the mean reliability in the cell after each node.

    The lattice life that shares each failure between the two nearest nodes has the true mean. With A(z) the series
    of the averages, its renewals up to each node, the start included, are the coefficients of 1/((1 − z)²·A(z)).
    """
    return _at_nodes(quotient(np.arange(1.0, averages.shape[-1] + 1), averages) + averages - 2)


def _at_nodes(cumulative: Floats) -> Floats:
    """Half of what a lattice puts on a node comes before it."""
    values = np.zeros(cumulative.shape)
    values[..., 1:] = (cumulative[..., 1:] + cumulative[..., :-1]) / 2
    return values


def _cubic(values: Floats, place: Floats) -> Floats:
    """Interpolate values at 0, 1, 2, … through the four nearest."""
    node = np.clip(place.astype(np.intp) - 1, 0, len(values) - 4)
    x = place - node
    a, b, c, d = (values[node + shift] for shift in range(4))
    return a + x * (b - a + (x - 1) * ((c - 2 * b + a) / 2 + (x - 2) * (d - 3 * (c - b) - a) / 6))


@dataclass(frozen=True, eq=False)
class Level:
    """The smooth remainder of M at equal steps from 0 to `end`, and its likely relative error."""

    end: float
    values: Floats
    error: float

    @classmethod
    def extrapolated(cls, end: float, fine: Floats, middle: Floats, coarse: Floats, size: float) -> "Level":
        """From lattices of step h, 2h and 4h to step 0. Errors are relative to the remainder plus `size`."""
        best, rival = (4 * fine[::2] - middle) / 3, (4 * middle[::2] - coarse) / 3
        used = np.arange(len(best) // LEVEL_RATIO, len(best))
        gap = float((np.abs(_cubic(rival, used / 2) - best[used]) / (size + np.abs(best[used]))).max())
        return cls(end, best, gap / 2)


def remainder_at(levels: list[Level], t: Floats) -> Floats:
    """Read each time from the first of the levels, in order of their ends, that covers it."""
    which, values = np.searchsorted([level.end for level in levels[:-1]], t, "right"), np.empty(len(t))
    for index in np.flatnonzero(np.bincount(which)):
        level, rows = levels[index], which == index
        values[rows] = _cubic(level.values, t[rows] / level.end * (len(level.values) - 1))
    return values


class Renewal:
    """M from 0 to `end`, on grids of its own choosing, and as a straight line past that.

    M is F, which is exact, plus the jumps at sums of atoms, plus a remainder that is smoother than either. The
    remainder comes from lattices of step h and 2h, extrapolated to step 0, and the step shrinks until that settles.
    The first eighth of the range is solved again by itself, and so on down, which resolves early failures.

    >>> from domain.lifetimes.parametric import Exponential
    >>> Renewal(Exponential(2), end=10)(np.array([1.0, 10.0])).round(6).tolist()
    [0.5, 5.0]
    """

    @quiet
    def __init__(self, lifetime: Lifetime, end: float) -> None:
        # Parts that fail at age 0 only multiply the count, so all else is about those that do not.
        self._lifetime, self._at_birth = lifetime, float(lifetime.cumulative_hazard(0.0))
        doublings = octaves(lifetime.span[1] / 2, max(end, lifetime.span[1]))
        spent = doublings[lifetime.cumulative_hazard(doublings) > self._at_birth + _NEGLIGIBLE]
        last = float(spent.min(initial=1.01 * end))
        self._in_service = approximate(lambda t: np.exp(-self._cum_hazard(t)), lifetime.knots(last)).integral()
        atoms = lifetime.atoms(last)
        atoms = atoms[atoms > 0]
        masses = np.exp(self._at_birth - lifetime.cumulative_hazard_before(atoms)) - np.exp(-self._cum_hazard(atoms))
        self._rough = bool(len(atoms))
        self._sums = AtomSums.of(Points(atoms, masses), 1.01 * end)
        self._jumped = np.append(0, np.cumsum(self._sums.exact.masses))
        levels = [self._solve(end)]
        while self._cum_hazard(np.array([levels[-1].end / 128]))[0] > 1e-6 and levels[-1].end > lifetime.span[0]:
            levels.append(self._solve(levels[-1].end / LEVEL_RATIO))
        self._levels = levels[::-1]
        self.end = end
        self.error = max(level.error for level in levels)
        ends = [level.end for level in levels]
        self.jumps = np.unique(np.concatenate([ends, self._sums.exact.ages, lifetime.breakpoints(last)]))

    @quiet
    def __call__(self, t: Floats) -> Floats:
        solved = np.minimum(t, self.end)
        later = self._jumped[np.searchsorted(self._sums.exact.ages, solved, "right")]
        later += remainder_at(self._levels, solved)
        failed = -np.expm1(-self._cum_hazard(solved))
        # Two lives within t is less likely than each being so, which bounds the rounding noise where F is tiny.
        later = np.clip(later, 0, np.where(failed < 0.01, 2 * failed**2, np.inf))
        renewals: Floats = np.expm1(self._at_birth) + (failed + later) * np.exp(self._at_birth)
        return renewals + (t - solved) / self._lifetime.mean if (t > solved).any() else renewals

    def _cum_hazard(self, t: Floats) -> Floats:
        return self._lifetime.cumulative_hazard(t) - self._at_birth

    def _solve(self, end: float) -> Level:
        wanted, cells = _ROUGH_AGREEMENT if self._rough else _SMOOTH_AGREEMENT, _FEWEST_CELLS
        size = 1e-5 - np.expm1(-self._cum_hazard(np.array([end])))[0]
        while True:
            step = end / cells
            in_service = self._in_service(step * np.arange(cells + 5, dtype=float))[0]
            in_service[0] = 0
            fine, middle, coarse = (self._remainder(in_service[::k], k * step)[: cells // k + 1] for k in (1, 2, 4))
            level = Level.extrapolated(end, fine, middle, coarse, size)
            if 2 * level.error <= wanted or cells == _MOST_CELLS:
                return level
            cells = min(cells * (2 if level.error < 6 * wanted else 4), _MOST_CELLS)

    def _remainder(self, in_service: Floats, step: float) -> Floats:
        remainder = later_failures(np.diff(in_service) / step)
        if len(self._sums.atoms.ages):
            # Take out the runs of heavy atoms as this lattice blurs them, save those that are not known exactly.
            count = len(remainder)
            averages = 1 - np.cumsum(self._sums.atoms.on_lattice(step, count))
            starts = np.cumsum(1 - np.cumsum(self._sums.dropped.on_lattice(step, count)))
            remainder -= _at_nodes(quotient(starts, averages) + averages - 2)
        return remainder
