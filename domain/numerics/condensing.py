"""A weighted sum over very many points as one over a few, for any function that is smooth among them."""

from itertools import product

import numpy as np
from scipy import special

from domain.arrays import Floats, Integers

_NODES = np.array([0, 0.5 - 0.05**0.5, 0.5 + 0.05**0.5, 1])  # Lobatto's, which take in both ends of a panel.
# By the number of coordinates: the most points that are left as they are, and the panels along each axis.
_FEW = {1: 600, 2: 4000}
_PANELS = {1: 128, 2: 24}


def condensed(points: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Other points and weights, with the same sum for every function that is a cubic within each of some panels.

    `points` has a row for each of its one or two coordinates. Some of the new weights may be negative.
    """
    if points.shape[1] <= _FEW[len(points)]:
        return points, weights
    nodes, firsts, shares = zip(*(_axis(row, _PANELS[len(points)]) for row in points), strict=True)
    shape = tuple(map(len, nodes))
    first, totals = np.ravel_multi_index(firsts, shape), np.zeros(np.prod(shape))
    for corner in product(range(len(_NODES)), repeat=len(points)):
        weight = weights
        for share, place in zip(shares, corner, strict=True):
            weight = weight * share[place]
        totals += np.bincount(first + np.ravel_multi_index(corner, shape), weight, len(totals))
    used = np.flatnonzero(totals)
    return np.array([axis[at] for axis, at in zip(nodes, np.unravel_index(used, shape), strict=True)]), totals[used]


def _axis(values: Floats, panels: int) -> tuple[Floats, Integers, list[Floats]]:
    """The nodes, the first of those in each value's panel, and its share in each of the four."""
    ordered, reach = np.sort(values), np.log(len(values))
    # In the tails the panels hold ever fewer points, and the very last ones are nodes themselves.
    ranks = special.expit(np.linspace(-reach, reach, panels * 3 // 4)) * len(values)
    even = np.linspace(ordered[0], max(ordered[-1], ordered[0] + 1e-9), panels // 4 + 1)
    edges = np.union1d(ordered[np.minimum(ranks.astype(np.intp), len(values) - 1)], even)
    widths = np.diff(edges)
    panel = np.searchsorted(edges[1:-1], values, "right")
    gaps = (values - edges[panel]) / widths[panel] - _NODES[:, None]
    others = [np.delete(np.arange(len(_NODES)), own) for own in range(len(_NODES))]
    shares = [
        gaps[i] * gaps[j] * gaps[k] / np.prod(node - _NODES[[i, j, k]])
        for node, (i, j, k) in zip(_NODES, others, strict=True)
    ]
    return np.append(edges[:-1, None] + widths[:, None] * _NODES[:-1], edges[-1]), 3 * panel, shares
