"""The experts' own lifetimes as they stated them, with only the scale of time uncertain."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from domain.arrays import Floats, Integers
from domain.inference.borrowed import BorrowedPrior
from domain.inference.family import Family, rounded
from domain.inference.priors import FAR_OUT, FAR_OUT_BY, Judgement
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture, Population
from domain.numerics.normal_mixture import NormalMixture

_KEPT, _PLAIN_MISFIT = 0.75, 0.04
_PLAUSIBLE = 5.0  # One over the density of a shape that is as likely as ever, in standard deviations.
_LONGEST_TAIL = 1e4  # Times the median.
_MOST_COPIES, _MOST_DETAIL = 36, 3000


def can_keep(lifetime: Lifetime) -> bool:
    """Whether a lifetime can be a member of this family: not if it has atoms that recur, or an endless tail."""
    end = lifetime.span[1]
    brief = lifetime.reliability(end / _LONGEST_TAIL) > 0.5 * lifetime.reliability(0.0)
    return bool(brief) and len(lifetime.atoms(4 * end)) == len(lifetime.atoms(2 * end))


def _as_costed(lifetime: Lifetime) -> Lifetime:
    """Wrap a mixture that is costed on its pooled curve, so that it counts as one member and not as several."""
    return lifetime if lifetime.costed_by_member or len(lifetime.member_weights) == 1 else Population([lifetime])


@dataclass(frozen=True, eq=False)
class StatedLifetimes(Family):
    """Stretched copies of the experts' lifetimes, which keep a failure-free period or a histogram's steps.

    A point's first number is the logarithm of the stretch, and its second picks one of the members of `pool`.
    """

    pool: Mixture
    centres: Floats
    """A row for each member: the log stretch that is expected of it, its log median then, and its shape."""

    @classmethod
    def of(cls, judgement: Judgement, borrowed: BorrowedPrior | None = None) -> "tuple[StatedLifetimes, float] | None":
        """The family and its prior chance, unless that is nil.

        An answer counts here by how far it is from any Weibull. Every answer does as the panel error falls to 0.
        A `borrowed` prior sets the stretch, and lowers the chance if it finds the experts' shape unlikely.
        """
        misfits = np.array([each.misfit for each in judgement.approximations])
        unlike = _KEPT * np.clip(misfits / _PLAIN_MISFIT - 0.125, 0, 1)
        chances = judgement.weights * (1 - (1 - unlike) * min(judgement.distrust, 1) ** 2)
        chances[
            [not (chance > 1e-9 and can_keep(each)) for chance, each in zip(chances, judgement.lifetimes, strict=True)]
        ] = 0
        kept = np.flatnonzero(chances)
        if not len(kept):
            return None
        pool = Mixture([_as_costed(judgement.lifetimes[expert]) for expert in kept.tolist()], chances[kept])
        (views, errors), stated = judgement.pooled(), judgement.stated
        centres = np.array([views[:, 0] - stated[:, 0], views[:, 0], np.exp(stated[:, 1])]).T[kept]
        prior = NormalMixture.of([1 - FAR_OUT, FAR_OUT], (0, errors[0, 0] * np.array([1, FAR_OUT_BY[0]])), (0, 1))
        if borrowed:
            prior = borrowed.given_shape(float(judgement.weights @ views[:, 1]), judgement.log_median)
            chances *= min(prior.weights.sum() * _PLAUSIBLE * errors[0, 1], 1)
            prior *= 1 / prior.weights.sum()
        members = [len(part.member_weights) for part in pool.parts]
        return cls(judgement.log_median, prior, pool, np.repeat(centres, members, axis=0)), float(chances.sum())

    @cached_property
    def most_members(self) -> int:
        """Fewer copies are made of a lifetime with many parts or kinks."""
        members = [part.member_lifetime(0) for part in self.pool.parts]
        sizes = (sum(10 + 2 * len(piece.member_weights) for piece in each.pieces()) for each in members)
        detail = max(len(each.breakpoints(each.span[1])) + size for each, size in zip(members, sizes, strict=True))
        return min(max(_MOST_DETAIL // detail, 1), _MOST_COPIES)

    def _picked(self, points: Floats) -> Integers:
        shares: Floats = special.ndtr(points[:, 1])
        return np.searchsorted(np.cumsum(self.pool.member_weights)[:-1], shares)

    def weibulls(self, points: Floats) -> tuple[Floats, Floats]:
        _, log_median, shape = self.centres[self._picked(points)].T
        return log_median + points[:, 0], shape

    def cumulative_hazards(self, points: Floats, log_ages: Floats) -> Floats:
        picked = self._picked(points)
        ages = np.exp(self.log_unit + log_ages - (self.centres[picked, 0] + points[:, 0])[:, None])
        return np.minimum(self.pool.member_cumulative_hazards(picked, ages).T, 1e260, order="C")

    def lifetime(self, points: Floats, weights: Floats) -> Mixture:
        picked = self._picked(points)
        factors = np.exp(self.centres[picked, 0] + points[:, 0])
        members = zip(picked.tolist(), rounded(factors).tolist(), strict=True)
        copies = [self.pool.member_lifetime(member).stretched(factor) for member, factor in members]
        return Mixture(copies, rounded(weights), "costs")
