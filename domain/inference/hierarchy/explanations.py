"""One type given the shared numbers: each way in which its guides may bear on it, and the chance of each.

A type's *life* is the pair of its log median and log shape. It has three *guides* to that, five numbers in all: its
family's mean life, its experts' answer, and the log age at which its parts are removed, the last two with their biases
taken out. In each explanation, every guide is the type's life plus a normal error. So its life is normal given the
guides, and only the records need a grid.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from domain.arrays import Flags, Floats
from domain.inference.hierarchy.likelihood_table import Likelihoods, Marginal, diagonal

SILENT = 100.0**2
"""The variance of a guide that says nothing."""

FAMILY, EXPERTS, REMOVAL = slice(0, 2), slice(2, 4), slice(4, 5)
"""The places of the guides' numbers."""
GUIDES = 5

_OF_FAMILY = np.eye(2, GUIDES)
_LIKE = np.array([[1.0, 0], [0, 1], [1, 0]])  # Which of the family's two numbers each of the others is compared with.


@dataclass(frozen=True, eq=False)
class Normals:
    """A normal distribution for each type, or several."""

    mean: Floats
    covariance: Floats


@dataclass(frozen=True, eq=False)
class Errors:
    """For each type, the cases of how far a guide is from its life: their chances, and the errors' variances."""

    chances: Floats
    variances: Floats
    far: tuple[int, ...] = ()
    """The cases in which the guide is far out."""
    last_log_shape: float | None = None
    """What stands in for the guide's log shape in the last case, if anything does."""

    def silenced(self, *, but_shape: bool = False) -> "Errors":
        """One case, in which the guide says nothing, or nothing but what the first case says of the shape."""
        variances = self.variances[:, :1].copy()
        variances[..., : 1 if but_shape else 2] = SILENT
        return Errors(np.ones((len(variances), 1)), variances)


class Explanations:
    """Every combination of a case from each guide's `Errors`, along the second axis of the arrays.

    The parts of an `unfailed` type may simply be young, so their ages cannot make another guide seem far out.
    """

    def __init__(
        self, guides: Normals, errors: Sequence[Errors], records: Likelihoods | None, unfailed: Flags | None = None
    ) -> None:
        self._counts, self._records = [each.chances.shape[1] for each in errors], records
        self._cases = cases = np.indices(self._counts).reshape(len(errors), -1)
        variances = np.concatenate([each.variances[:, own] for each, own in zip(errors, cases, strict=True)], axis=-1)
        chances = np.prod([each.chances[:, own] for each, own in zip(errors, cases, strict=True)], axis=0)
        if unfailed is not None:
            far = np.isin(cases[0], errors[0].far) | np.isin(cases[1], errors[1].far)
            chances[np.outer(unfailed, far & (cases[2] == 0))] = 0
        # The gaps between the family and the other guides are observed, and a Kalman update gives the life from them.
        reading, fixed = np.tile(np.hstack([-_LIKE, np.eye(3)]), (cases.shape[1], 1, 1)), np.zeros((cases.shape[1], 3))
        if errors[1].last_log_shape is not None:
            last = cases[1] == self._counts[1] - 1
            reading[last, 1, 3], fixed[last, 1] = 0, errors[1].last_log_shape
        gap, spread = np.einsum("cij,tj->tci", reading, guides.mean) + fixed, diagonal(variances[..., FAMILY])
        across = guides.covariance[:, None] @ reading.transpose(0, 2, 1)
        among = reading @ across + _LIKE @ spread @ _LIKE.T + diagonal(variances[..., FAMILY.stop :])
        precision, shared = np.linalg.inv(among), across[:, :, FAMILY] - spread @ _LIKE.T
        gain, pull = shared @ precision, np.einsum("tcij,tcj->tci", precision, gap)
        covariance = guides.covariance[:, None, FAMILY, FAMILY] + spread - gain @ shared.swapaxes(-1, -2)
        self.lives = Normals(guides.mean[:, None, :2] - np.einsum("tcij,tcj->tci", gain, gap), covariance)
        """The type's life in each explanation, before its own records."""
        self._before = Marginal(
            np.log(chances / np.sqrt(np.linalg.det(among)) + 1e-300) - 0.5 * (pull * gap).sum(axis=-1),
            -np.einsum("cji,tcj->tci", reading, pull),
            reading.transpose(0, 2, 1) @ precision @ reading,
        )
        self._moved_by = _OF_FAMILY - gain @ reading

    @property
    def prior_chances(self) -> Floats:
        """Of each explanation, before the type's own records."""
        return np.asarray(special.softmax(self._before.log, axis=1))

    @cached_property
    def each(self) -> Marginal:
        """The probability of the type's evidence in each explanation, as a function of the guides' mean."""
        before, moved_by = self._before, self._moved_by
        if self._records is None:
            return before
        records = self._records.under(self.lives.mean, self.lives.covariance)
        return Marginal(
            before.log + records.log,
            before.slope + np.einsum("tcji,tcj->tci", moved_by, records.slope),
            before.curvature + moved_by.swapaxes(-1, -2) @ records.curvature @ moved_by,
        )

    @cached_property
    def chances(self) -> Floats:
        """Of each explanation, after the type's own records."""
        return np.asarray(special.softmax(self.each.log, axis=1))

    def chances_of(self, guide: int) -> Floats:
        """Those of the cases of one guide's errors, by its place among the three."""
        return np.asarray(self.chances @ np.eye(self._counts[guide])[self._cases[guide]])

    @cached_property
    def together(self) -> Marginal:
        """The same as `each`, summed over the explanations."""
        each, chances = self.each, self.chances
        slope = np.einsum("tc,tci->ti", chances, each.slope)
        apart = each.slope - slope[:, None]
        curvature = np.einsum("tc,tcij->tij", chances, each.curvature - apart[..., None] * apart[..., None, :])
        return Marginal(np.logaddexp.reduce(each.log, axis=1), slope, curvature)

    def if_wider(self, guide: slice, more: Floats) -> Floats:
        """ln of the factor on each type's evidence if one guide's errors had so much `more` variance.

        `more` is by type, explanation, number of the guide and candidate. The evidence is taken as normal in the error.
        """
        slope = self.each.slope[..., guide, None]
        curvature = at_least_normal(slope, np.einsum("tcii->tci", self.each.curvature)[..., guide, None])
        factors = np.exp(widened(slope, curvature, more).clip(-200, 200))
        return np.asarray(np.log(np.einsum("tc,tcik->tik", self.chances, factors)))


def at_least_normal(slope: Floats, curvature: Floats) -> Floats:
    """The curvature, raised where evidence with so little would seem to lie over four standard deviations away."""
    return np.maximum(curvature, slope**2 / 16)


def widened(slope: Floats, curvature: Floats, more: Floats) -> Floats:
    """ln of the factor on a normal density of this slope and curvature, when its variance grows by `more`."""
    growth = np.maximum(1 + more * curvature, 0.02)
    return np.asarray(0.5 * (more * slope**2 / growth - np.log(growth)))
