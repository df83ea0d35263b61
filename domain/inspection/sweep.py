"""An inspection's figures over all intervals, sampled closely wherever the best interval may lie.

Unlike a replacement's, these curves can dip again and again: whenever a whole number of intervals just fits a likely
life. So they are fitted only where that can matter, and the policies' search finds the dips and the crossings of a
limit in that fit. The answer is always a point at which the figures were computed in full.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, blockwise, quiet
from domain.numerics.piecewise import Piecewise, approximate, octaves
from domain.policies.cycle import Cycle
from domain.policies.limits import SLACK
from domain.policies.recommendation import NEAR, run_around
from domain.policies.search import dips, ranges_below

_SPLIT_AT_ONCE = 16
_SCANNED_AT_ONCE = 8
_FIRST_JUMPS = 512


@dataclass(frozen=True, eq=False)
class Curves:
    """What a sweep needs to know of a way of inspecting."""

    figures: Callable[[Floats], Floats]
    """From increasing intervals to two rows: the figure to make least, and one that may be limited."""
    least_cost: float
    """The first figure is never below this over the interval."""
    ages: tuple[float, float, float]
    """The shortest interval worth trying, an age by which nearly all parts have failed, and the longest interval."""
    jumps: Floats
    """The figures may jump or kink at these intervals, and at each of them divided by a whole number."""
    rough_until: float
    """The oldest age at which the lifetime is not smooth, or 0. Each further interval that fits in it adds a ripple."""
    accuracy: float
    budget: int
    """About how many intervals may be tried."""
    at_once: int


class Sweep:
    """The intervals tried and their figures, with the second limited to `most`. With `candidates`, only those."""

    @quiet
    def __init__(self, curves: Curves, most: float = math.inf, candidates: Floats | None = None) -> None:
        self._curves, self._most, self._continuous = curves, most, candidates is None
        self.intervals, self.figures = np.empty(0), np.empty((2, 0))
        if candidates is not None:
            self._try(np.asarray(candidates, float))
            return
        fit = approximate(self._try, self._knots(), 0, curves.accuracy, 0, self._worth_splitting)
        rows = fit.coefficients[: 1 + (most < math.inf), None]
        found = [dips(Cycle.of_rate(Piecewise(fit.knots, row)), 0) for row in rows]
        self._try(np.concatenate([*found, self._likeliest_jumps()]))
        if most < math.inf:
            self._try(np.ravel(ranges_below(lambda x: self.at(x)[1], self.intervals, self.figures[1], most)))

    @quiet
    def at(self, intervals: Floats) -> Floats:
        distinct, place = np.unique(intervals, return_inverse=True)
        if not len(distinct):
            return np.empty((2, 0))
        return blockwise(self._curves.figures, distinct, self._curves.at_once)[:, place]

    def _try(self, intervals: Floats) -> Floats:
        figures = self.at(intervals)
        self.intervals, first = np.unique(np.append(self.intervals, intervals), return_index=True)
        self.figures = np.hstack([self.figures, figures])[:, first]
        return figures

    @property
    def _allowed(self) -> Floats:
        """The first figure, and infinity where the limit is broken."""
        return np.where(self.figures[1] <= self._most * SLACK, self.figures[0], np.inf)

    @property
    def least(self) -> float:
        """Infinite if nothing meets the limit."""
        return float(self._allowed.min(initial=np.inf))

    @property
    def best(self) -> float:
        return float(self.intervals[self._allowed.argmin()])

    def _knots(self) -> Floats:
        """From where the inspections alone cost too much to the longest interval."""
        shortest, old, longest = self._curves.ages
        far = octaves(old, longest)[2::3]
        knots = np.unique(np.concatenate([octaves(shortest, min(old, longest)), [min(old, longest)], far, [longest]]))
        start = len(knots) - len(far)
        while start > 0 and not (start < len(knots) and self._curves.least_cost / knots[start] > NEAR * self.least):
            self._try(knots[max(start - _SCANNED_AT_ONCE, 0) : start])
            start = max(start - _SCANNED_AT_ONCE, 0)
        dear = int((self._curves.least_cost / knots > NEAR * self.least).sum())
        knots = knots[min(max(dear - 1, 0), len(knots) - 2) :]
        # Around the best so far, each ripple has a panel of its own, or a fit could pass for smooth between them.
        ripples = min(int(1.5 * self._curves.rough_until / self.best), self._curves.budget // 24)
        close = self.best / np.linspace(0.5, 2, ripples + 2)[1:-1]
        return np.union1d(knots, close[(close > knots[0]) & (close < knots[-1])])

    def _worth_splitting(self, coefficients: Floats, rough: Flags) -> Flags:
        """The few rough panels that are likeliest to hold something better than the best so far."""
        size = np.abs(coefficients)
        lowest = coefficients[..., 0] - size[..., 1:].sum(axis=2) - 3 * size[..., -3:].sum(axis=2)
        hopeful = rough & (lowest[0] < self.least) & (lowest[1] <= self._most)
        hopeful[np.argsort(np.where(hopeful, lowest[0], np.inf))[_SPLIT_AT_ONCE:]] = False
        return np.asarray(hopeful & (len(self.intervals) < self._curves.budget))

    def _likeliest_jumps(self) -> Floats:
        """Those that many jumps share, and those whose neighbours do best.

        A tie counts in an inspection's favour, so each is on the better side of its jump.
        """
        every = (self._curves.jumps[:, None] / np.arange(1, _FIRST_JUMPS + 1)).ravel()
        every = every[(every > self.intervals[0]) & (every < self.intervals[-1])]
        _, distinct, shared = np.unique(np.log(every).round(11), return_index=True, return_counts=True)
        jumps, after = every[distinct], np.searchsorted(self.intervals, every[distinct])
        first, second = np.minimum(self.figures[:, after - 1], self.figures[:, after])
        promise, count = np.maximum(first / self.least, np.sqrt(second / self._most)), self._curves.budget // 4
        chosen = np.append(np.argsort(promise, kind="stable")[:count], np.lexsort((promise, -shared))[: count // 4])
        return np.asarray(jumps[chosen])

    @quiet
    def near_optimal(self, never: float = math.inf) -> tuple[float, float]:
        """The range around the best that meets the limit and costs little more. Never acting costs `never`."""
        most = NEAR * self.least
        low, high = run_around(self.intervals, self._allowed <= most, self.best)
        if not self._continuous:
            return low, high

        def excess(figures: Floats) -> Floats:
            return np.asarray(np.maximum(figures[0] / most, figures[1] / self._most))

        start, stop = np.searchsorted(self.intervals, [low, high])
        around = slice(max(start - 1, 0), stop + 2)
        found = ranges_below(
            lambda x: excess(self.at(x)), self.intervals[around], excess(self.figures[:, around]), 1, 1e-7
        )
        endless = high == self.intervals[-1] and never <= most
        return min(found[0][0], low), math.inf if endless else max(found[-1][1], high)
