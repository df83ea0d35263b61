"""The global minimum of a cycle's cost rate, and the stretch around it that costs about the same."""

from collections.abc import Callable

import numpy as np

from domain.arrays import Floats, Integers, blocks, quiet
from domain.numerics.piecewise import Piecewise, lobatto
from domain.numerics.roots import find_roots
from domain.policies.cycle import Cycle, rate_of

LEAST_SAVING = 1e-6
"""Replacing must save more than this share of the cost of running to failure."""

Ranges = list[tuple[float, float]]
"""Stretches of intervals with both their ends, in order."""

_NOISE = 1e-9
_CLOSE = 1e-8  # The last step towards a root, which leaves an error of about 1e-12.
_PANELS_AT_ONCE = 1024
_RATIOS_AT_ONCE = 2048
_FAN_OUT = 8


@quiet
def _cheapest(cycle: Cycle, ratios: Floats, first: Integers, last: Integers, ceiling: float) -> tuple[Floats, Floats]:
    """For each cost ratio, the best interval in its panels `first` to `last`, and its rate; infinite over `ceiling`.

    Branch and bound. As P/D falls while N and D rise, no rate in a panel is below (r·P(end) + N(start))/D(end), which
    rules out most panels. In the others the candidates are the end, where the rate may jump up, and every point at
    which its slope turns from falling to rising.
    """
    counts = last - first + 1
    starts = np.cumsum(counts) - counts
    owner = np.repeat(np.arange(len(ratios)), counts)
    panel = np.arange(len(owner)) - (starts - first)[owner]
    ends = cycle.at_panel_ends[:, panel]
    best_end = np.minimum(np.minimum.reduceat(rate_of(ratios[owner], ends), starts), ceiling)
    ends[1] = np.where(panel > 0, cycle.at_panel_ends[1, panel - 1], 0)
    hopeful = rate_of(ratios[owner], ends) <= best_end[owner] * (1 + _NOISE)
    intervals, rates = np.full((2, len(ratios)), np.inf)
    if hopeful.any():
        owner, panel = owner[hopeful], panel[hopeful]
        pair, x, rate, penalty = _candidates(cycle, ratios[owner], panel)
        order = np.lexsort((rate * (1 + penalty), owner[pair]))
        winners = order[np.diff(owner[pair][order], prepend=-1) > 0]
        winners = winners[rate[winners] < ceiling]
        intervals[owner[pair[winners]]], rates[owner[pair[winners]]] = x[winners], rate[winners]
    return intervals, rates


def _candidates(cycle: Cycle, ratio: Floats, panel: Integers) -> tuple[Integers, Floats, Floats, Floats]:
    """Local minima of pairs of ratio and panel: the pair's number, the interval, its rate, and a tie-breaker."""
    distinct, row = np.unique(panel, return_inverse=True)
    knots = cycle.terms.knots
    left, right = knots[distinct], knots[distinct + 1]
    # The chosen panels side by side, each of width 1: the sign of a slope does not depend on the width.
    terms = Piecewise(np.arange(len(distinct) + 1.0), cycle.terms.coefficients[:, distinct])
    slopes = np.pad(terms.derivative().coefficients, ((0, 0), (0, 0), (0, 1)))
    both = Piecewise(terms.knots, np.concatenate([terms.coefficients, slopes]))

    def slope(ratio: Floats, values: Floats) -> Floats:
        p, n, d, dp, dn, dd = values
        sign: Floats = (ratio * dp + dn) * (d / dd) - (ratio * p + n)
        return np.where(dd > 0, sign, 1.0)

    nodes = 2 * terms.order
    _, sampled = both.sample(nodes)
    signs = slope(ratio[:, None], sampled[:, row])
    pair, node = np.nonzero((signs[:, :-1] < 0) & (signs[:, 1:] >= 0))
    width = (right - left)[row[pair]]
    start = left[row[pair]]

    def at(x: Floats, which: Integers | slice) -> Floats:
        rows = row[pair[which]]
        return both.on_panels(rows + (x - start[which]) / width[which], rows)

    roots = find_roots(
        lambda x, which: slope(ratio[pair[which]], at(x, which)),
        (start + width * lobatto(nodes)[node], start + width * lobatto(nodes)[node + 1]),
        (signs[pair, node], signs[pair, node + 1]),
        tolerance=_CLOSE,
    )
    roots = np.minimum(roots, right[row[pair]])
    return (
        np.append(pair, np.arange(len(panel))),
        np.append(roots, right[row]),
        np.append(rate_of(ratio[pair], at(roots, slice(None))), rate_of(ratio, cycle.at_panel_ends[:, panel])),
        np.append(np.zeros(len(pair)), np.where(signs[:, -1] < 0, 0, _NOISE)),
    )


def optima(cycle: Cycle, ratios: Floats, bounds: tuple[float, float], ceiling: float) -> tuple[Floats, Floats]:
    """For increasing cost ratios, the best interval within `bounds` and its rate; infinite if none is below `ceiling`.

    The best interval never shortens as the ratio grows. So a few ratios are solved first, and those between two of
    them need look only between their optima. The lower bound is a knot of the cycle.
    """
    shortest, count = np.array(bounds[:1]), len(ratios)
    start = cycle.terms.panel_of(shortest, "right")[0]
    final = max(cycle.terms.panel_of(np.array(bounds[1:]), "left")[0], start)
    intervals, rates = np.full((2, count), np.inf)
    # The panel of each optimum, counted from 1, between those of ratios below and above all.
    home = np.append(start, np.full(count + 1, final))
    stride = _FAN_OUT ** int(np.log(max(count, 1)) / np.log(_FAN_OUT) + 1e-9)
    while stride:
        pending, outer = np.arange(stride, count + 1, stride), stride * _FAN_OUT
        pending = pending[pending % outer > 0]
        for block in blocks(len(pending), _RATIOS_AT_ONCE):
            rows = pending[block]
            below, above = home[rows - rows % outer], home[np.minimum(rows - rows % outer + outer, count + 1)]
            first, last = (
                np.maximum(np.minimum(below, above) - 1, start),
                np.minimum(np.maximum(below, above) + 1, final),
            )
            best, least = _cheapest(cycle, ratios[rows - 1], first, last, ceiling)
            if bounds[0]:
                at_bound = cycle.rate(ratios[rows - 1], shortest)
                held = at_bound < np.minimum(least, ceiling)
                best, least = np.where(held, shortest, best), np.where(held, at_bound, least)
            intervals[rows - 1], rates[rows - 1] = best, least
            home[rows] = np.clip(cycle.terms.panel_of(best, "left"), start, final)
        stride //= _FAN_OUT
    return intervals, rates


def optima_within(
    cycle: Cycle, ratios: Floats, ranges: Ranges, longest: float, ceiling: float
) -> tuple[Floats, Floats]:
    """The same, over several ranges. Past `longest`, only the start of a range is tried."""
    intervals, rates = np.full((2, len(ratios)), np.inf)
    for low, high in ranges:
        if low < (end := min(high, longest, cycle.end)):
            best, least = optima(Cycle(cycle.terms.between(low, end)), ratios, (low, end), ceiling)
        else:
            best, least = np.full(len(ratios), low), cycle.rate(ratios, np.array([low]))
        better = least < np.minimum(rates, ceiling)
        intervals, rates = np.where(better, best, intervals), np.where(better, least, rates)
    return intervals, rates


@quiet
def dips(cycle: Cycle, ratio: float) -> Floats:
    """Every interval at which the rate turns from falling to rising within a panel. Only D need be monotone."""
    count = len(cycle.terms.knots) - 1
    found = []
    for block in blocks(count, _PANELS_AT_ONCE):
        panels = np.arange(block.start, block.stop)
        found.append(_candidates(cycle, np.full(len(panels), ratio), panels)[1][: -len(panels)])
    return np.concatenate(found)


@quiet
def ranges_below(
    curve: Callable[[Floats], Floats], points: Floats, values: Floats, level: float, tolerance: float = 1e-13
) -> Ranges:
    """Where a curve is at most `level`, from its `values` at increasing points between which it crosses only once."""
    inside = values <= level * (1 + _NOISE)
    steps = np.diff(inside.astype(int), prepend=0, append=0)
    last_in = np.array([np.flatnonzero(steps > 0), np.flatnonzero(steps < 0) - 1])
    first_out, edges = (last_in + np.array([[-1], [1]])).clip(0, len(points) - 1), points[last_in]
    crossed = (np.abs(points[first_out] - edges) > 1e-13 * edges) & (values[last_in] < level)
    a, b = last_in[crossed], first_out[crossed]
    roots = find_roots(
        lambda x, _: curve(x) - level, (points[a], points[b]), (values[a] - level, values[b] - level), tolerance
    )
    # The curve may jump over the level, so each root is taken on the side that meets it.
    edges[crossed] = np.clip(roots * (1 + 10 * tolerance * np.sign(a - b)), *np.sort([points[a], points[b]], axis=0))
    return list(zip(*edges.tolist(), strict=True))


def overlap(some: Ranges, others: Ranges) -> Ranges:
    shared = ((max(a, c), min(b, d)) for a, b in some for c, d in others)
    return [(low, high) for low, high in shared if low <= high]


@quiet
def stretch_within(cycle: Cycle, ratio: float, interval: float, limit: float) -> tuple[float, float]:
    """The unbroken range around `interval` in which the rate stays within `limit`. It may have no upper end."""
    home = int(cycle.terms.panel_of(np.array([interval]), "left")[0])
    found = [_first_excess(cycle, ratio, interval, limit, home, step) for step in (-1, 1)]
    inside, outside, within, excess, panels = np.array([cell for cell in found if cell is not None]).T
    edges = inside.copy()
    smooth = np.flatnonzero(inside != outside)  # Otherwise the rate jumps over the limit there.
    panel = panels[smooth].astype(int)
    edges[smooth] = find_roots(
        lambda x, which: 1 - limit / rate_of(ratio, cycle.terms.on_panels(x, panel[which])),
        (inside[smooth], outside[smooth]),
        (1 - limit / within[smooth], 1 - limit / excess[smooth]),
        tolerance=_CLOSE,
    )
    return float(edges[0]), float(edges[1]) if found[1] is not None else np.inf


def _first_excess(
    cycle: Cycle, ratio: float, interval: float, limit: float, home: int, step: int
) -> tuple[float, float, float, float, int] | None:
    """Going one way from `interval`: the last point within the limit, the first past it, their rates, and its panel."""
    count, nodes = len(cycle.terms.knots) - 1, cycle.terms.order
    inside, within = interval, limit * (1 - _NOISE)
    size = 8
    while 0 <= home < count:
        block = slice(home, min(home + size, count)) if step > 0 else slice(max(home - size + 1, 0), home + 1)
        ages, terms = cycle.terms.part(block).sample(nodes)
        x, rates = ages.ravel()[::step], np.where(ages > 0, rate_of(ratio, terms), np.inf).ravel()[::step]
        onward = step * (x - interval) >= 0
        over = np.flatnonzero(onward & (rates > limit))
        last = over[0] - 1 if len(over) else len(x) - 1
        if last >= 0 and onward[last]:
            inside, within = x[last], rates[last]
        if len(over):
            return inside, x[over[0]], within, rates[over[0]], home + step * (over[0] // nodes)
        home, size = home + step * size, _PANELS_AT_ONCE
    return None
