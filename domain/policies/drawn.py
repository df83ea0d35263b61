"""The terms P, N and D of a cycle for many drawn lifetimes at once, each known only on a grid.

Rows are draws and columns are the grid's ages. Within a cell the hazard is taken as constant.
"""

import numpy as np

from domain.arrays import Floats
from domain.policies.renewal import later_failures

_SPENT = 1e100  # A cumulative hazard that leaves nothing, and unlike infinity can be subtracted.
_CELLS = 512
_LIVES = 5


def _mean_decay(exponent: Floats) -> Floats:
    """The mean of e^(−k·u) for u from 0 to 1."""
    return np.where(exponent > 1e-12, -np.expm1(-exponent) / exponent, 1.0)


def _before(curves: Floats, first: float) -> Floats:
    return np.concatenate([np.full((*curves.shape[:-1], 1), first), curves[..., :-1]], axis=-1)


def age_terms(ages: Floats, cum_hazard: Floats, discount_rate: float) -> Floats:
    """P, N and D of a cycle that ends at the first failure, from each draw's cumulative hazard at the ages."""
    cum_hazard, widths = np.minimum(cum_hazard, _SPENT), np.diff(ages, prepend=0)
    steps = np.diff(cum_hazard, prepend=0)
    alive = np.exp(-cum_hazard - discount_rate * ages)
    mean_alive = _before(alive, 1) * _mean_decay(steps + discount_rate * widths)
    return np.array([alive, np.cumsum(mean_alive * steps, axis=1), np.cumsum(mean_alive * widths, axis=1)])


def fixed_length_terms(ages: Floats, failures: Floats, discount_rate: float) -> Floats:
    """P, N and D of a cycle that lasts the whole interval, from each draw's expected failures by each age."""
    worth, widths = np.exp(-discount_rate * ages), np.diff(ages, prepend=0)
    mean_worth = _before(worth, 1) * _mean_decay(discount_rate * widths)
    if discount_rate:
        # A cell that is discounted to nothing adds nothing, however many failures it holds.
        failures = np.cumsum(np.nan_to_num(np.diff(failures, prepend=0) * mean_worth, posinf=np.inf), axis=1)
    return np.array(np.broadcast_arrays(worth, failures, np.cumsum(mean_worth * widths)))


def drawn_renewals(ages: Floats, cum_hazard: Floats) -> Floats:
    """Each draw's renewal function, from a lattice over a few of its own lives and a straight line past that."""
    cum_hazard = np.minimum(cum_hazard, _SPENT)
    alive, _, in_service = age_terms(ages, cum_hazard, 0)
    rows, mean = np.arange(len(cum_hazard))[:, None], in_service[:, -1:]
    # The last age stands for ever, and is no scale for a lattice.
    end = _LIVES * ages[np.minimum((in_service < 0.9 * mean).sum(axis=1), len(ages) - 2), None]
    step = end / _CELLS
    nodes = step * np.arange(1, _CELLS + 2)
    cell = np.minimum(np.searchsorted(ages, nodes), len(ages) - 1)
    into = nodes - _before(ages, 0)[cell]
    growth = np.diff(cum_hazard, prepend=0)[rows, cell] * (into / np.diff(ages, prepend=0)[cell])
    served = _before(in_service, 0)[rows, cell] + _before(alive, 1)[rows, cell] * into * _mean_decay(growth)
    later = later_failures(np.maximum(np.diff(served, prepend=0) / step, 1e-300))
    place = np.minimum(ages / step, _CELLS)
    node = np.minimum(place.astype(np.intp), _CELLS - 1)
    within = later[rows, node] + (place - node) * (later[rows, node + 1] - later[rows, node])
    failed = -np.expm1(-cum_hazard)
    return np.asarray(failed + np.clip(within, 0, failed**2 / alive) + np.maximum(ages - end, 0) / mean)
