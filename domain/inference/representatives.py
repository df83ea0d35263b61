"""A few members that stand for the many points of a posterior, and cost a policy as they all would."""

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.inference.family import Family
from domain.lifetimes.base import Lifetime
from domain.numerics.particles import Particles, evenly

# The ages at which costs are matched: log ages from the median, in units of the spread of the lives.
_CHECKED = np.array([-5, -3.5, -2.5, -1.8, -1.2, -0.7, -0.25, 0.2, 0.7, 1.3, 2.2])
_YOUNG = 3
_MANY_REPAIRS, _RUNAWAY_REPAIRS = 6.0, 100.0
_RIDGE = 0.01


def representatives(family: Family, particles: Particles, count: int) -> Lifetime:
    """Choose up to `count` points evenly over their early failures and their life, and calibrate their weights."""
    weighty = particles.weights > 3e-3 / len(particles.weights)
    points, weights = particles.points[weighty], particles.weights[weighty] / particles.weights[weighty].sum()
    log_medians, shapes = family.weibulls(points)
    centre = weights @ log_medians
    spread = np.sqrt(np.exp(-2 * weights @ np.log(shapes)) + weights @ (log_medians - centre) ** 2)
    curves = family.cumulative_hazards(points, centre + spread * _CHECKED)
    eligible = weights * ~_runaway(log_medians, shapes, weights)
    chosen, shares = _spread_evenly(curves[_YOUNG] / np.maximum(curves[-4], 1e-300), log_medians, eligible, count)
    terms = _cost_terms(np.exp(spread * _CHECKED), curves)
    return family.lifetime(points[chosen], _calibrated(shares, terms[:, chosen], terms, weights))


def _runaway(log_medians: Floats, shapes: Floats, weights: Floats) -> Flags:
    """Which members would need a hundred minimal repairs by an age at which four in five need only a few.

    Their far tails, which nobody knows, would decide any advice on repairs. Their weight goes to the nearest others.
    """
    many, runaway = (log_medians + np.log(level / np.log(2)) / shapes for level in (_MANY_REPAIRS, _RUNAWAY_REPAIRS))
    order = np.argsort(many)
    return np.asarray(runaway < many[order[np.searchsorted(np.cumsum(weights[order]), 0.2)]])


def _spread_evenly(first: Floats, second: Floats, weights: Floats, count: int) -> tuple[Integers, Floats]:
    """Stratified sampling: in bands of the first column, and within each band along the second."""
    weights = weights / weights.sum()
    # Rounding leaves members of one form tied, whatever the unit of time.
    order = np.lexsort((second, np.round(np.log(first + 1e-300), 6)))
    band = np.floor(np.cumsum(weights[order]) * (np.sqrt(count) - 1e-6))
    order = order[np.lexsort((second[order] * (-1) ** band, band))]
    chosen, counts = np.unique(order[evenly(weights[order], count)], return_counts=True)
    return chosen, counts / count


def _cost_terms(ages: Floats, cumulative_hazards: Floats) -> Floats:
    """Roughly each member's failures and planned replacements per unit of time, at intervals of these ages."""
    failed = -np.expm1(-cumulative_hazards)
    alive = 1 - np.concatenate([failed[:1], failed[1:] + failed[:-1]]) / 2
    served = np.cumsum(alive * np.diff(ages, prepend=0)[:, None], axis=0)
    return np.concatenate([failed, failed / served, 1 / served[_YOUNG:]])


def _calibrated(shares: Floats, own: Floats, terms: Floats, weights: Floats) -> Floats:
    """Tilt the shares as little as will give their terms the means of all the points' (Deville and Särndal 1992)."""
    means = terms @ weights
    scales = np.sqrt((terms - means[:, None]) ** 2 @ weights) + 1e-6 * means + 1e-300
    offsets, tilts = (own - means[:, None]) / scales[:, None], np.zeros(len(means))
    tilted = shares
    for _ in range(3):
        gap = offsets @ tilted
        curvature = (offsets * tilted) @ offsets.T - np.outer(gap, gap) + _RIDGE * np.eye(len(means))
        tilts -= np.linalg.solve(curvature, gap + _RIDGE * tilts)
        logs = tilts @ offsets
        tilted = shares * np.exp((logs - shares @ logs).clip(-1.5, 1.5))
        tilted /= tilted.sum()
    return tilted
