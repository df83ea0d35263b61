"""The joint normal posterior of the families' means and the experts' biases, built from a message from each type.

Each family has a few numbers of its own, and the whole plant has the rest, so the precision matrix is an arrow: its
small blocks are eliminated first, and the time is linear in the number of families.
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Integers
from domain.inference.hierarchy.explanations import EXPERTS, GUIDES, Normals
from domain.inference.hierarchy.likelihood_table import Marginal, diagonal
from domain.inference.hierarchy.spreads import DAMPING, summed

_TAILS = 1.5  # The degrees of freedom of every number's Student t prior.
_SUREST = 0.998  # The most of the doubt about its guides that one type may remove.


@dataclass(frozen=True, eq=False)
class Design:
    """Each type's guides are `offset` + `local` @ its family's numbers. Its experts' add `plant` @ the plant's."""

    offset: Floats
    local: Floats
    plant: Floats


class SharedMeans:
    """Every number has a prior around 0, of these scales: a row for each family, and one for the plant."""

    def __init__(self, families: Integers, local_scales: Floats, plant_scales: Floats) -> None:
        self._families, self._scales = families, (local_scales**2, plant_scales**2)
        self._variances = self._scales
        self._precision, self._shift = np.zeros((len(families), GUIDES, GUIDES)), np.zeros((len(families), GUIDES))
        self.plant = Normals(0 * plant_scales, np.diag(plant_scales**2))

    def by_others(self, design: Design, direct: tuple[Floats, Floats]) -> Normals:
        """Each type's guides by all the other types: in expectation propagation, its cavity distribution.

        `direct` is further evidence on the plant's numbers, as a precision and that times a mean.
        """
        guides = self._guides(design, direct)
        removal = np.eye(GUIDES) - guides.covariance @ self._precision
        mean = guides.mean - np.einsum("tij,tj->ti", guides.covariance, self._shift)
        undone = np.asarray(np.linalg.inv(removal), float)
        return Normals(np.einsum("tij,tj->ti", undone, mean), undone @ guides.covariance)

    def hear(self, others: Normals, evidence: Marginal) -> None:
        """Replace each type's message with the normal one that would move its guides as its `evidence` does."""
        root = np.linalg.cholesky(others.covariance + 1e-8 * np.eye(GUIDES))
        removed, axes = np.linalg.eigh(root.swapaxes(1, 2) @ evidence.curvature @ root)
        removed, axes = removed.clip(0, _SUREST), np.linalg.solve(root.swapaxes(1, 2), axes)
        precision = (axes * (removed / (1 - removed))[:, None]) @ axes.swapaxes(1, 2)
        moved = others.mean + np.einsum("tij,tj->ti", others.covariance, evidence.slope)
        self._precision += DAMPING * (precision - self._precision)
        self._shift += DAMPING * (evidence.slope + np.einsum("tij,tj->ti", precision, moved) - self._shift)

    def _guides(self, design: Design, direct: tuple[Floats, Floats]) -> Normals:
        """Solve for the numbers, and let each one's prior widen if it lies far out."""
        local, plant, families, count = design.local, design.plant, self._families, len(self._scales[0])
        shift = self._shift - np.einsum("tij,tj->ti", self._precision, design.offset)
        weighted, flat = local.swapaxes(1, 2) @ self._precision, plant.reshape(-1, plant.shape[-1])
        blocks = np.linalg.inv(summed(weighted @ local, families, count) + diagonal(1 / self._variances[0]))
        border = summed(weighted[..., EXPERTS] @ plant, families, count)
        alone = np.einsum("fij,fj->fi", blocks, summed(np.einsum("tji,tj->ti", local, shift), families, count))
        following, border = blocks @ border, border.reshape(-1, flat.shape[1])
        corner = flat.T @ (self._precision[:, EXPERTS, EXPERTS] @ plant).reshape(flat.shape) + direct[0]
        covariance = np.linalg.inv(
            corner - border.T @ following.reshape(border.shape) + np.diag(1 / self._variances[1])
        )
        mean = covariance @ (flat.T @ shift[:, EXPERTS].ravel() + direct[1] - border.T @ alone.ravel())
        self.plant, means = Normals(mean, np.asarray(covariance, float)), alone - following @ mean
        squares = (
            means**2 + np.einsum("fii->fi", blocks) + ((following @ covariance) * following).sum(axis=-1),
            mean**2 + covariance.diagonal(),
        )
        self._variances = tuple((_TAILS * a + b) / (_TAILS + 1) for a, b in zip(self._scales, squares, strict=True))
        through = -local @ following[families]
        through[:, EXPERTS] += plant
        return Normals(
            design.offset + np.einsum("tij,tj->ti", local, alone[families]) + through @ mean,
            local @ blocks[families] @ local.swapaxes(1, 2) + through @ covariance @ through.swapaxes(1, 2),
        )
