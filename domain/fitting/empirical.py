"""The records' own curve, which assumes no family, and their points on probability paper.

Reliability falls in steps, and ln S falls by γ at each. The log-likelihood is concave in the γs. With no inspections
its maximum is the Kaplan–Meier curve; with them it is Turnbull's (1976), with Frydman's (1994) steps for late entry.
The bounds are pointwise, and normal in ln(−ln S) with the inverse of the observed information, which is Greenwood's
variance for Kaplan–Meier.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, special

from domain.arrays import Floats, Integers, just_before, quiet
from domain.inference.weibull_likelihood import last_seen_working
from domain.records import Records

MOST_POINTS = 1000
_MOST_STEPS = 300  # Of Turnbull's curve, whose cost is cubic in them.


@dataclass(frozen=True, eq=False)
class Empirical:
    """The reliability from each of the ages until the next, and its bounds."""

    ages: Floats
    reliability: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class Plot:
    """The share failed to draw at each age."""

    ages: Floats
    probabilities: Floats


@quiet
def curves(records: Records, confidence: float) -> tuple[Empirical, Plot]:
    """Of records that are `merged`. Each has at most `MOST_POINTS`."""
    if records.inspected.any():
        ages, cum_hazard, variance = _turnbull(records)
    else:
        ages, failures, at_risk = _risk_sets(records)
        cum_hazard = np.cumsum(-np.log1p(-failures / at_risk))
        variance = np.cumsum(failures / at_risk / (at_risk - failures))
    steps = min(int(np.searchsorted(cum_hazard, np.inf)) + 1, len(ages))
    kept = _thinned(steps) - 1
    empirical = _with_bounds(ages[kept], cum_hazard[kept], variance[kept], confidence)
    if records.inspected.any() or records.entry_age.any():
        drawn = empirical.reliability > 0
        return empirical, Plot(empirical.ages[drawn], -np.expm1(-cum_hazard[kept][drawn]))
    return empirical, _median_ranks(ages, failures, at_risk, records.units)


def _thinned(count: int) -> Integers:
    """Some of the numbers from 1 to `count`: evenly spread, and all those near the ends, which the paper stretches."""
    if count <= MOST_POINTS:
        return np.arange(1, count + 1)
    tails = special.expit(np.linspace(-1, 1, MOST_POINTS // 2) * np.log(count))
    return np.unique(np.rint(1 + np.append(tails, np.linspace(0, 1, MOST_POINTS // 2)) * (count - 1)).astype(np.intp))


def _with_bounds(ages: Floats, cum_hazard: Floats, variance: Floats, confidence: float) -> Empirical:
    factor = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / cum_hazard)
    lower, upper = np.exp(-cum_hazard * factor), np.exp(-cum_hazard / factor)
    if len(ages) and cum_hazard[-1] == np.inf:  # The variance is then undefined, and S can only have fallen.
        lower[-1], upper[-1] = 0, np.append(1, upper)[-2]
    return Empirical(ages, np.exp(-cum_hazard), lower, upper)


def _risk_sets(records: Records) -> tuple[Floats, Floats, Floats]:
    """The ages of failure, the failures at each, and the units watched just before it."""
    failed = records.age[records.failed]
    first = np.flatnonzero(np.diff(failed, prepend=-1))
    ages, failures = failed[first], np.add.reduceat(records.count[records.failed], first)
    at_risk = _from(records.age, records.count, ages)
    if (late := np.flatnonzero(records.entry_age)).size:
        late = late[np.argsort(records.entry_age[late])]
        at_risk -= _from(records.entry_age[late], records.count[late], ages)
    return ages, failures, at_risk


def _from(ordered: Floats, count: Floats, ages: Floats) -> Floats:
    """The units whose value is at least each age."""
    return np.append(np.cumsum(count[::-1])[::-1], 0)[np.searchsorted(ordered, ages)]


def _median_ranks(ages: Floats, failures: Floats, at_risk: Floats, units: float) -> Plot:
    """Johnson's adjusted rank i of each failed unit, as (i − 0.3)/(n + 0.4).

    A failure among r at risk multiplies n + 1 − i by r/(r + 1), so a group of tied ones needs no loop.
    """
    order = _thinned(int(failures.sum()))
    group = np.searchsorted(np.cumsum(failures), order)
    within = order - (np.cumsum(failures) - failures)[group]
    before = np.append(0, np.cumsum(np.log1p(-failures / (at_risk + 1))))[group]
    ranks = -(units + 1) * np.expm1(before + np.log1p(-within / (at_risk[group] + 1)))
    return Plot(ages[group], (ranks - 0.3) / (units + 0.4))


def _turnbull(records: Records) -> tuple[Floats, Floats, Floats]:
    """The ages by which each step has been taken, and H and its variance there."""
    failed, count, timed = records.failed, records.count, records.failed & ~records.inspected
    last_ok = np.where(timed, np.where(records.age > 0, just_before(records.age), -1), last_seen_working(records))
    entry = np.where(records.entry_age > 0, records.entry_age, -1)
    starts, ends = np.unique(last_ok), np.union1d(records.age[failed], entry[entry > 0])
    # A step lies between a start and the very next end: moving it there from anywhere else loses no likelihood.
    since = np.searchsorted(starts, ends)
    ages = ends[np.diff(since, prepend=0) > 0]
    if coarse := len(ages) > _MOST_STEPS:
        ages = np.append(ages[np.linspace(0, len(ages) - 1, _MOST_STEPS).astype(np.intp)[:-1]], ends[-1])
    # In cells, each of which ends at one of the ages.
    entered, lasted = np.searchsorted(ages, entry, "right"), np.searchsorted(ages, last_ok, "right")
    stop = np.searchsorted(ages, records.age[failed], "left" if coarse else "right") + coarse
    size = len(ages) + 1
    survivors = np.cumsum(np.bincount(entered, count, size) - np.bincount(np.maximum(lasted, entered), count, size))
    windows = np.bincount(lasted[failed] * size + stop, count[failed], size * size).reshape(size, size)
    steps, variances = _likeliest_steps(survivors[:-1], windows.astype(float))
    return ages[steps > 0], np.cumsum(steps[steps > 0]), variances[steps > 0]


def _likeliest_steps(survivors: Floats, windows: Floats) -> tuple[Floats, Floats]:
    """Each γ, and the variance of the sum up to it. `windows[i, j]` units failed somewhere in cells i to j − 1.

    Each round maximises the quadratic approximation over γ ≥ 0 (Wang 2007).
    """
    size, (start, stop) = len(survivors), np.nonzero(windows)
    covered = np.cumsum(np.bincount(start, minlength=size + 1) - np.bincount(stop, minlength=size + 1))[:-1] > 0
    steps, variances = np.where(covered & (survivors == 0), np.inf, 0), np.zeros(size)
    # A window that holds a cell which nobody is known to have survived is certain, and says nothing of the others.
    certain = np.append(0, np.cumsum(steps > 0))
    start, stop = (each[certain[stop] == certain[start]] for each in (start, stop))
    count = windows[start, stop]

    def over_cells(values: Floats) -> Floats:
        return np.cumsum(np.bincount(start, values, size + 1) - np.bincount(stop, values, size + 1))[:-1]

    free = over_cells(np.ones(len(count))) > 0
    if not free.any():
        return steps, variances

    def within(gammas: Floats) -> Floats:
        total = np.append(0, np.cumsum(gammas))
        return np.asarray(total[stop] - total[start])

    def log_likelihood(gammas: Floats) -> float:
        return float(count @ np.log(-np.expm1(-within(gammas))) - survivors @ gammas)

    def information(gammas: Floats) -> Floats:
        table = np.zeros(windows.shape)
        table[start, stop] = count / (2 * np.sinh(within(gammas) / 2)) ** 2
        both = np.triu(table.cumsum(axis=0)[:, ::-1].cumsum(axis=1)[:, ::-1][:-1, 1:])
        return np.asarray(both + np.triu(both, 1).T + 1e-10 * np.diag(np.diag(both)))

    gammas = np.where(free, np.log1p(over_cells(count / (stop - start)) / survivors), 0)
    for _ in range(200):
        slope, matrix = (over_cells(count / np.expm1(within(gammas))) - survivors)[free], information(gammas)
        matrix = matrix[np.ix_(free, free)]
        scale = np.sqrt(np.diag(matrix))
        root = linalg.cholesky(matrix / np.outer(scale, scale))
        target = root @ (scale * gammas[free]) + linalg.solve_triangular(root, slope / scale, "T")
        change, now = np.zeros(size), log_likelihood(gammas)
        change[free] = optimize.nnls(root, target, maxiter=100 * size)[0] / scale - gammas[free]
        gain, share = slope @ change[free], 1.0
        while not log_likelihood(gammas + share * change) >= now + share * gain / 4 - 1e-13 * abs(now) and share > 1e-9:
            share /= 2
        gammas = gammas + share * change
        if gain < 1e-10 + 1e-13 * abs(now):
            break
    taken = gammas > 1e-9 * gammas.max()
    taken |= gammas * survivors > 1e-6
    covariance = linalg.inv(information(gammas)[np.ix_(taken, taken)])
    variances[taken] = np.diag(covariance.cumsum(axis=0).cumsum(axis=1))
    return steps + gammas * taken, variances
