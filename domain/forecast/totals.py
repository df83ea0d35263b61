"""A fleet's totals: the exact events, plus the rest on lattices that are refined until the totals stop changing."""

import numpy as np

from domain.arrays import Floats
from domain.forecast.exact import Cohorts, Run, follow, on_time_totals
from domain.forecast.lattice import Lattice, steps_for
from domain.policies.rules import Rules

_FEWEST_CELLS, _FEWEST_FOR_MANY = 64, 8
_MOST_CELLS = 1 << 19
_CELLS_IN_ALL = 1 << 22
_CELLS_FOR_EACH = 512  # What each cohort may use in a fleet so large that its share of the above is less.
_CELLS_AT_ONCE = 1 << 15
_GRID_FROM_THE_START = 2048  # Steps. A finer grid of atoms is taken up only when the refinement gets there.
_EXACT_READINGS = 1 << 23
_FEWEST_AGES = 128
_ROUNDING = 1e-14  # What the transforms lose, for each life in the horizon.
_QUIET_PERIOD = 0.02  # A period with less than this share of the busiest one's events is judged as if it had that.


def exact_totals(cohorts: Cohorts, rules: Rules, ends: Floats, run: Run) -> tuple[Floats, float]:
    """The events that need no lattice, and the relative error from pooling ages if there are too many to follow."""
    most = max(_EXACT_READINGS // len(ends) // len(cohorts.lifetimes.member_weights), _FEWEST_AGES)

    def totals(some: Cohorts) -> Floats:
        # Pooling would move planned replacements to the periods in which the kept ages are due.
        moved = np.zeros((3, len(ends)))
        for rows in _crowded(cohorts, most // 2) if some is not cohorts else ():
            interval = cohorts.intervals[rows.start]
            if interval < np.inf:
                kept = slice(
                    np.searchsorted(some.intervals, interval), np.searchsorted(some.intervals, interval, "right")
                )
                moved += on_time_totals(cohorts.take(rows), rules, ends) - on_time_totals(some.take(kept), rules, ends)
        chunks = some.chunks(np.arange(len(some)), 4 * _CELLS_AT_ONCE // len(ends))
        return sum((follow(chunk, rules, ends, run, with_certain=True) for _, chunk in chunks), moved)

    pooled = _pooled(cohorts, most, ends[-1])
    result = totals(pooled)
    if pooled is cohorts:
        return result, 0.0
    return result, _change(result - totals(_pooled(cohorts, most // 2, ends[-1])), result, cohorts)


def add_later_events(cohorts: Cohorts, rules: Rules, ends: Floats, known: Floats, aim: float) -> tuple[Floats, float]:
    """The totals with the events of later parts, and an estimate of their relative error."""
    horizon, members, level = float(ends[-1]), len(cohorts.lifetimes.member_weights), 0
    # Every cohort is followed under each member, so many members leave room for fewer ages.
    budget, ages = _CELLS_IN_ALL // members, min(max(8 * _FEWEST_AGES // members, 24), _FEWEST_AGES)
    pooled = _pooled(cohorts, ages, horizon)
    allowance = min(max(budget // len(pooled), _CELLS_FOR_EACH), _MOST_CELLS)
    least = max(_FEWEST_CELLS * 12 // max(members, 12), _FEWEST_FOR_MANY)
    fewest = max(least, min(2 * len(ends), allowance // 4), min(2048 // len(pooled) // members, 1024))
    previous, error = None, np.inf
    while True:
        span = np.full(len(pooled), horizon) if rules.restarts else np.minimum(pooled.intervals, horizon)
        grids = pooled.lifetimes.grids(pooled.intervals)
        detail = np.minimum(pooled.lifetimes.spread, pooled.intervals) / 2
        wanted = np.maximum(span / detail, fewest)
        for grid in grids[1:]:
            wanted = np.where(span / grid <= _GRID_FROM_THE_START, np.maximum(wanted, span / grid), wanted)
        cells = np.minimum(np.exp2(np.ceil(np.log2(wanted) - 1e-9)), _cap(wanted, allowance)) * 2**level
        steps = steps_for(grids, span / cells)
        current = known + _on_lattices(pooled, rules, ends, steps, span / steps)
        if previous is not None:
            error = _change(current - previous, current, cohorts) / (2 if pooled is cohorts else 1)
            if not error > aim or 2 * cells.mean() > allowance or 2 * cells.max() > _MOST_CELLS:
                # Two lattices that are both too coarse to see single lives can agree, and miss up to one in a period.
                lives = np.maximum(np.diff(ends, prepend=0).max() / (2 * detail), 1)
                unseen = np.where(steps > 2 * detail, pooled.weights[0] / lives, 0)
                error = max(error, float(np.linalg.norm(unseen) / pooled.weights[0].sum()) / 2)
                return current + (current - previous) / 3, max(error, _ROUNDING * float(np.max(span / detail)))
        previous, level = current, level + 1
        if pooled is not cohorts:
            # Ages are refined faster than the lattice while there is room. After that, other ages are kept, so that
            # the change still shows what pooling costs.
            room = budget / (2 * cells.mean() * len(pooled))
            ages = int(ages * np.clip(room, 1.125, 4))
            pooled = _pooled(cohorts, ages, horizon)
            allowance = min(allowance, budget // len(pooled))


def _cap(wanted: Floats, allowance: int) -> int:
    """The most cells that any cohort may start with, so that on average they leave room for one refinement."""
    cap = _MOST_CELLS // 2
    while cap > _FEWEST_CELLS and np.minimum(wanted, cap).mean() > allowance / 2:
        cap //= 2
    return cap


def _on_lattices(cohorts: Cohorts, rules: Rules, ends: Floats, steps: Floats, cells: Floats) -> Floats:
    """Cohorts whose lattices are about as long are taken together."""
    totals = np.zeros((3, len(ends)))
    sizes = np.ceil(4 * np.log2(cells)) if len(cohorts) > 256 else np.ceil(np.log2(cells))
    for size in np.unique(sizes):
        rows = np.flatnonzero(sizes == size)
        rows = rows[np.argsort((cohorts.intervals / steps)[rows], kind="stable")]
        for some, chunk in cohorts.chunks(rows, _CELLS_AT_ONCE // max(int(cells[rows].max()), len(ends))):
            totals += follow(chunk, rules, ends, Lattice(steps[some, None]), with_certain=False)
    return totals


def _change(difference: Floats, totals: Floats, cohorts: Cohorts) -> float:
    """The largest relative change in any period's failures, replacements or cost."""
    count, preventive, failure = cohorts.weights.sum(axis=1)
    negligible = 1e-6 * np.array([count, count, min(preventive, failure)])
    least = _QUIET_PERIOD * np.abs(totals).max(axis=1) + negligible
    return float((np.abs(difference) / np.maximum(np.abs(totals), least[:, None])).max())


def _crowded(cohorts: Cohorts, most: int) -> list[slice]:
    """The runs of more than `most` cohorts that differ only in age."""
    if not cohorts.lifetimes.shared or len(cohorts) <= most:
        return []
    edges = np.flatnonzero(np.concatenate(([True], cohorts.intervals[1:] != cohorts.intervals[:-1], [True])))
    return [slice(edges[run], edges[run + 1]) for run in np.flatnonzero(np.diff(edges) > most)]


def _pooled(cohorts: Cohorts, most: int, horizon: float) -> Cohorts:
    """The cohorts of one type, in order of interval and age, with about `most` ages or fewer for each interval.

    Each of the others is shared between the kept ages on either side of it, which interpolates its forecast.
    """
    if not (crowded := _crowded(cohorts, most)):
        return cohorts
    kept, weights = np.ones(len(cohorts), dtype=bool), cohorts.weights.copy()
    for rows in crowded:
        first = rows.start
        ages, even = cohorts.ages[rows], np.linspace(0, 1, most // 3)
        soon_due = min(cohorts.intervals[first], ages[-1]) - horizon * even
        marks = np.concatenate((ages[0] + (ages[-1] - ages[0]) * even, soon_due[soon_due > ages[0]]))
        by_rank = np.rint(even * (len(ages) - 1)).astype(np.intp)
        nodes = np.union1d(np.searchsorted(ages[:-1], marks * (1 - 1e-9)), by_rank)
        place = np.interp(ages, ages[nodes], np.arange(len(nodes)))
        below = np.minimum(place.astype(np.intp), len(nodes) - 2)
        for row in weights:
            upper = row[rows] * (place - below)
            lower = row[rows] - upper
            row[first + nodes] = np.bincount(below, lower, len(nodes)) + np.bincount(below + 1, upper, len(nodes))
        kept[rows] = False
        kept[first + nodes] = True
    return Cohorts(cohorts.lifetimes, cohorts.intervals, cohorts.ages, weights).take(np.flatnonzero(kept))
