"""A type's records as their likelihood on a small grid of log median life and log shape."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, blocks, quiet
from domain.inference.grouped_records import GroupedRecords
from domain.inference.smooth_family import FORMS, SmoothLifetimes
from domain.numerics.particles import STANDARD

_NODES = (33, 15)
_REACH = np.array([11.0, 2.8])
_FINEST = np.array([0.06, 0.1])
_MOST_FAILURES = 400  # More would be too sharp for the grid, and tell other types no more.
_BLUR = 0.65  # In steps of the grid. A narrower normal would fall between its nodes.
_TYPES_AT_ONCE = 4


@dataclass(frozen=True, eq=False)
class LikelihoodTable:
    """The nodes are closest together within `scale` of `centre`, and reach far beyond it. Both are pairs."""

    centre: Floats
    scale: Floats
    values: Floats
    """The likelihood over its greatest value, with a row for each of the lifetimes' `FORMS`."""

    @classmethod
    @quiet
    def of(cls, grouped: GroupedRecords, centre: Floats, spread: Floats) -> "LikelihoodTable":
        """Around a posterior of this mean and standard deviation."""
        scale = np.maximum(spread, _FINEST)
        nodes = _grid(scale[None])[0][0] + [0, centre[1]]
        points = np.repeat(FORMS.points, len(nodes), axis=0)
        points[:, :2] = np.tile(nodes, (len(FORMS.points), 1))
        family = SmoothLifetimes(float(centre[0]), STANDARD)
        logs = grouped.log_likelihood(family.curves(points, grouped.ages), family.mistake_scores(points))
        if logs.max() == -math.inf:
            raise ArithmeticError("No lifetime allows for the records.")
        trust = min(_MOST_FAILURES / max(grouped.count[grouped.failing].sum(), 1), 1)
        values = np.exp(trust * (logs - logs.max())).reshape(len(FORMS.points), -1)
        return cls(centre, scale, values.astype(np.float32))


def _grid(scale: Floats) -> tuple[Floats, Floats, Floats]:
    """For each row of scales: the nodes' offsets from the centre, the area of each, and the axes' steps in asinh."""
    steps = 2 * np.arcsinh(_REACH / scale) / np.subtract(_NODES, 1)
    places = np.indices(_NODES).reshape(2, -1).T - np.subtract(_NODES, 1) / 2
    angles = steps[:, None] * places
    return scale[:, None] * np.sinh(angles), ((scale * steps)[:, None] * np.cosh(angles)).prod(axis=-1), steps


@dataclass(frozen=True, eq=False)
class Marginal:
    """The log probability of something under a normal prior, with its slope and curvature in that prior's mean.

    The curvature is minus the second derivative, so it is the precision with which the mean has been measured.
    """

    log: Floats
    slope: Floats
    curvature: Floats


class Likelihoods:
    """The tables of many types, of which some have no records. Each is averaged over the forms by `weigh_forms`."""

    def __init__(self, tables: Sequence[LikelihoodTable | None]) -> None:
        self._rows = np.flatnonzero([table is not None for table in tables])
        given, self._types = list(filter(None, tables)), len(tables)
        self._centre, self._scale = (
            np.reshape([getattr(table, name) for table in given], (-1, 2)) for name in ("centre", "scale")
        )
        nodes, self._areas, self._steps = _grid(self._scale)
        self._values = np.reshape([table.values for table in given], (-1, len(FORMS.points), math.prod(_NODES)))
        x, y = np.moveaxis(nodes, -1, 0)
        self._powers = np.stack([np.ones(x.shape), x, y, x * x, x * y, y * y], axis=1)
        self._masses = self._areas

    def weigh_forms(self, chances: Floats) -> None:
        """Take these as each type's prior chances of the forms."""
        self._masses = self._areas * np.einsum("tf,tfg->tg", chances[self._rows], self._values)

    def under(self, means: Floats, covariances: Floats) -> Marginal:
        """The records' probability under several normal priors for each type. With no records it is 1."""
        whole = Marginal(np.zeros(means.shape[:2]), np.zeros(means.shape), np.zeros(covariances.shape))
        offsets, precisions, terms = self._normals(means, covariances)
        sums = np.empty((*offsets.shape[:2], 6))
        for block in blocks(len(sums), _TYPES_AT_ONCE):
            weighted = self._powers[block] * self._masses[block, None]
            sums[block] = self._densities(terms, block) @ weighted.transpose(0, 2, 1)
        total = sums[..., :1] + 1e-200
        mean, squares = sums[..., 1:3] / total, (sums[..., [3, 4, 4, 5]] / total).reshape(precisions.shape)
        spread = squares - mean[..., None] * mean[..., None, :]
        whole.log[self._rows] = np.log(total[..., 0])
        whole.slope[self._rows] = np.einsum("tcij,tcj->tci", precisions, mean - offsets)
        whole.curvature[self._rows] = precisions - precisions @ spread @ precisions
        return whole

    def of_forms(self, means: Floats, covariances: Floats, weights: Floats) -> Floats:
        """The records' probability under each form, and a mixture of such priors."""
        whole, terms = np.ones((self._types, len(FORMS.points))), self._normals(means, covariances)[2]
        for block in blocks(len(terms), _TYPES_AT_ONCE):
            prior = (weights[self._rows[block], None] @ self._densities(terms, block))[:, 0] * self._areas[block]
            whole[self._rows[block]] = np.einsum("tfg,tg->tf", self._values[block], prior) + 1e-200
        return whole

    def _normals(self, means: Floats, covariances: Floats) -> tuple[Floats, Floats, Floats]:
        """The priors' means from the centre, their precisions, and their log densities as factors on `_powers`."""
        offsets = (means[self._rows] - self._centre[:, None]).clip(-_REACH, _REACH)
        step = self._steps[:, None] * np.hypot(self._scale[:, None], offsets)
        precisions, determinants = _inverted(covariances[self._rows] + diagonal((_BLUR * step) ** 2))
        linear = np.einsum("tcij,tcj->tci", precisions, offsets)
        constant = -0.5 * ((linear * offsets).sum(axis=-1) + np.log(determinants)) - math.log(2 * math.pi)
        squares = -precisions[..., [0, 0, 1], [0, 1, 1]] * [0.5, 1, 0.5]
        return offsets, precisions, np.concatenate([constant[..., None], linear, squares], axis=-1)

    def _densities(self, terms: Floats, block: slice) -> Floats:
        logs = (terms[block] @ self._powers[block]).astype(np.float32)  # Single precision is four times as fast.
        return np.asarray(np.exp(np.maximum(logs, -80, out=logs), out=logs), float)


def diagonal(variances: Floats) -> Floats:
    """Diagonal matrices, from their diagonals along the last axis."""
    return np.asarray(variances[..., None] * np.eye(variances.shape[-1]))


def _inverted(matrices: Floats) -> tuple[Floats, Floats]:
    """The inverses and determinants of symmetric 2 by 2 matrices."""
    determinants = matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] ** 2
    return matrices[..., ::-1, ::-1] * [[1, -1], [-1, 1]] / determinants[..., None, None], determinants
