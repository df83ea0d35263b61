"""The failures of the parts that follow the one in place, and the planned replacements after them, on a lattice.

Each row's nodes are multiples of its step, counted from the birth of the part in place, so that its atoms and its
planned replacement fall on nodes whatever its age. What falls on a node stays a lump through every convolution. The
rest is integrated against piecewise linear curves, which keeps the mean of a cycle, and so the long-run rates.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import fft

from domain.arrays import Flags, Floats, Integers, frozen
from domain.forecast.asset_lifetimes import AssetLifetimes, is_whole
from domain.forecast.exact import after, before, first_failure

_DAMPING = 23.0  # What wraps around the transform is weighed down by e to the minus this.


@dataclass(frozen=True)
class _Measure:
    """Expected events along a lattice, or their transforms. A part that is absent is the number 0."""

    lumps: Any = 0
    """What happens exactly at each node."""
    cells: Any = 0
    """The rest, by the node that ends its cell."""
    shares: Any = 0
    """The same rest, shared between the two nodes of its cell so as to keep its mean."""

    def __add__(self, other: "_Measure") -> "_Measure":
        return _Measure(_sum(self.lumps, other.lumps), _sum(self.cells, other.cells), _sum(self.shares, other.shares))

    def __getitem__(self, rows: Integers) -> "_Measure":
        return _Measure(*(part if _absent(part) else part[rows] for part in (self.lumps, self.cells, self.shares)))

    @property
    def mass(self) -> Any:
        return _sum(self.lumps, self.shares)


def _absent(part: Any) -> bool:
    return isinstance(part, int)


def _sum(a: Any, b: Any) -> Any:
    return b if _absent(a) else a if _absent(b) else a + b


def _product(a: Any, b: Any) -> Any:
    return 0 if _absent(a) or _absent(b) else a * b


def _repeated(part: Any, cycle: Any) -> Any:
    return part if _absent(part) or _absent(cycle) else part / (1 - cycle)


def _convolved(first: _Measure, then: _Measure) -> _Measure:
    cells = _sum(_product(first.mass, then.cells), _product(first.cells, then.lumps))
    return _Measure(_product(first.lumps, then.lumps), cells)


def _renewed(events: _Measure, cycle: _Measure) -> _Measure:
    """The events, over and over after any number of cycles: the solution of N = events + cycle ∗ N."""
    lumps = _repeated(events.lumps, cycle.lumps)
    return _Measure(lumps, _repeated(_sum(events.cells, _product(cycle.cells, lumps)), cycle.mass))


@cache
def _graded(octaves: int) -> tuple[Floats, Floats]:
    """A quadrature on (0, 1) that crowds towards 0, where a density may be infinite or a whole life may lie."""
    nodes, weights = np.polynomial.legendre.leggauss(3)
    edges = np.append(0, np.exp2(np.arange(-octaves, 1)))
    widths = np.diff(edges)[:, None]
    return frozen((edges[:-1, None] + widths * (nodes + 1) / 2).ravel()), frozen((widths * weights / 2).ravel())


class Lattice:
    """A `Run` of all the events that `first_generation` leaves out, on a lattice with each row's own step."""

    def __init__(self, steps: Floats) -> None:
        self._steps = steps

    def __call__(self, lifetimes: AssetLifetimes, start: Floats, limit: Floats, until: Floats) -> tuple[Floats, Floats]:
        step = self._steps
        origin = np.floor(start / step)
        places = np.maximum(until / step - origin, 0)
        nodes = int(places.max()) + 2
        transform = _Transform(nodes)
        # A new part's life is the same in neighbouring rows that differ only in the age of the part in place.
        fresh = np.append(True, lifetimes.changes | (step[1:] != step[:-1])[:, 0] | (limit[1:] != limit[:-1])[:, 0])
        kinds = np.flatnonzero(fresh)
        failure, planned = _life(lifetimes.take(kinds), np.zeros((len(kinds), 1)), limit[kinds], step[kinds], nodes)
        lumpy = not _absent(failure.lumps)
        failure, planned = transform.of(failure), transform.of(planned)
        if 1 < len(kinds) < len(step):
            failure, planned = (each[np.cumsum(fresh) - 1] for each in (failure, planned))
        if start.any():
            early, on_time = _life(lifetimes, start, limit, step, nodes)
            first = early + on_time
            first = transform.of(first if lumpy or not _absent(early.lumps) else _Measure(shares=first.mass))
        else:
            first = failure + planned
        failures = _convolved(first, _renewed(failure, failure + planned))
        if _absent(planned.mass):
            return transform.read(failures, places), np.zeros(until.shape)
        chain = _renewed(planned, planned) if not _absent(failures.lumps) else _Measure()
        cells = _product(failures.cells, _repeated(planned.mass, planned.mass))
        replacements = _Measure(
            _product(failures.lumps, chain.lumps), _sum(cells, _product(failures.lumps, chain.cells))
        )
        # None comes within an interval of today, whatever the rounding of the transform.
        return transform.read(failures, places), np.where(
            until - start < limit, 0, transform.read(replacements, places)
        )


def _life(
    lifetimes: AssetLifetimes, start: Floats, limit: Floats, step: Floats, nodes: int
) -> tuple[_Measure, _Measure]:
    """How one part's service ends, from the last node before `start`: in failure, or as planned."""
    origin = np.floor(start / step)
    due = limit / step - origin
    used = int(min(nodes, due.max() + 2))
    ages = (origin + np.arange(used + 1)) * step
    edges = np.clip(ages, start, limit)
    lumps: Any = 0
    if lifetimes.has_atoms:
        failed = first_failure(lifetimes, start, limit, after(ages))
        just_short = np.where(ages > start, first_failure(lifetimes, start, limit, before(ages)), 0)
        lumps = (failed - just_short)[:, :-1]
    else:
        failed = just_short = first_failure(lifetimes, start, limit, edges)
    widths = np.diff(edges)
    low, high = failed[:, :-1], just_short[:, 1:]
    cells = high - low
    # The mean of the distribution function over each cell, above its value at the start, by Simpson's rule.
    mean = (4 * (first_failure(lifetimes, start, limit, edges[:, :-1] + widths / 2) - low) + cells) / 6
    points, weights = _graded(5 + int(np.clip(np.log2(np.max(step[:, 0] / lifetimes.spread)), 0, 60)))
    mean[:, 0] = first_failure(lifetimes, start, limit, start + widths[:, :1] * points) @ weights - low[:, 0]
    shares = (mean * widths + cells * np.maximum(ages[:, 1:] - edges[:, 1:], 0)) / step
    shares[:, 1:] += (cells - shares)[:, :-1]
    failure = _Measure(lumps, np.hstack((np.zeros(step.shape), cells[:, :-1])), shares)
    return failure, _lump(1 - failed[:, -1], due[:, 0], is_whole(limit / step)[:, 0], used)


def _lump(chances: Floats, places: Floats, on_node: Flags, nodes: int) -> _Measure:
    """An event with these chances at one place in each row: a lump if that is on a node, and else shared by two."""

    def scattered(which: Flags, columns: Floats, values: Floats) -> Any:
        rows = np.flatnonzero(which & (columns < nodes))
        if not len(rows):
            return 0
        table = np.zeros((len(chances), nodes))
        table[rows, columns[rows].astype(np.intp)] = values[rows]
        return table

    below = np.floor(places)
    upper = chances * (places - below)
    shares = _sum(scattered(~on_node, below, chances - upper), scattered(~on_node, below + 1, upper))
    return _Measure(scattered(on_node, np.rint(places), chances), scattered(~on_node, below + 1, chances), shares)


class _Transform:
    """A damped Fourier transform, under which sequences on the lattice convolve by multiplying."""

    def __init__(self, nodes: int) -> None:
        self._size = int(fft.next_fast_len(2 * nodes, real=True))
        self._damping = np.exp(-_DAMPING / self._size * np.arange(nodes))

    def _forward(self, part: Any) -> Any:
        return 0 if _absent(part) else fft.rfft(part * self._damping[: part.shape[1]], self._size)

    def of(self, measure: _Measure) -> _Measure:
        return _Measure(self._forward(measure.lumps), self._forward(measure.cells), self._forward(measure.shares))

    def _cumulative(self, part: Any) -> Floats:
        return np.cumsum(fft.irfft(part, self._size)[:, : len(self._damping)] / self._damping, axis=1)

    def read(self, measure: _Measure, places: Floats) -> Floats:
        """The events up to each place: lumps as steps, and the rest along straight lines."""
        node = places.astype(np.intp)
        curve = self._cumulative(measure.cells)
        low, high = np.take_along_axis(curve, node, 1), np.take_along_axis(curve, node + 1, 1)
        events: Floats = low + (places - node) * (high - low)
        if not _absent(measure.lumps):
            events += np.take_along_axis(self._cumulative(measure.lumps), node, 1)
        return events


def steps_for(grids: list[Floats], longest: Floats) -> Floats:
    """Steps of at most `longest`, and over half of it, that divide the best of the grids that allows one."""
    steps = longest
    for grid in grids:
        halvings = np.ceil(np.log2(grid / longest) - 1e-9)
        steps = np.where(halvings >= 0, grid * np.exp2(-halvings), steps)
    return steps
