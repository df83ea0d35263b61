"""The posterior of the smooth methods: Bayesian model averaging over a few families of lifetimes.

Method `parametric` has one family, the Weibulls, with a prior around each expert. Method `model_average` has smooth
lifetimes around the panel's pooled view, and beside them the experts' own lifetimes where those are no Weibulls, and
two populations where the records suggest them. Each family is sampled by itself, and weighs as its prior chance times
the probability that it gave the records.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from domain.arrays import Floats, Integers, quiet
from domain.errors import InvalidInput
from domain.inference.borrowed import BorrowedPrior
from domain.inference.family import Family, Weibulls
from domain.inference.grouped_records import GroupedRecords
from domain.inference.priors import (
    Judgement,
    default_log_median,
    default_prior,
    unseen_wear_out_weight,
    with_way_out,
)
from domain.inference.representatives import representatives
from domain.inference.smooth_family import SmoothLifetimes, TwoPopulations
from domain.inference.stated_family import StatedLifetimes
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture
from domain.numerics.particles import Particles, evenly, sample_posterior
from domain.records import Records

_MINORITY, _FAR_PAST = 0.015, 3.0  # Its chance, and how far past the median age some record must be to suggest it.
_NEGLIGIBLE = 2e-3  # A family's share of the posterior.
_LOOKED_AT = 128  # Points, where a rough figure will do.


@dataclass(frozen=True, eq=False)
class Model:
    """Families of lifetimes with their prior chances. The first can follow any records."""

    families: Sequence[Family]
    chances: Sequence[float]

    @classmethod
    def of(cls, judgement: Judgement | None, records: Records, *, weibull_only: bool) -> "Model":
        """The prior, which with no experts takes its scale of time from the records."""
        if judgement is None:
            log_unit = default_log_median(records)
            return cls(
                [(Weibulls if weibull_only else SmoothLifetimes)(log_unit, default_prior(records, log_unit))], [1]
            )
        if weibull_only:
            return cls([Weibulls(judgement.log_median, judgement.prior(*judgement.separate()))], [1])
        smooth = SmoothLifetimes(judgement.log_median, judgement.prior(*judgement.pooled()).merged(), judgement.skew)
        return cls._beside(smooth, StatedLifetimes.of(judgement))

    @classmethod
    def borrowing(cls, borrowed: BorrowedPrior, judgement: Judgement | None, *, weibull_only: bool) -> "Model":
        """The prior of a type that learns from others. Its experts still say what form its lifetime has."""
        if weibull_only:
            return cls([Weibulls(borrowed.log_unit, borrowed.lives)], [1])
        skew = judgement.skew if judgement else 0.0
        smooth = SmoothLifetimes(borrowed.log_unit, borrowed.lives, skew, forms=borrowed.forms)
        stated = StatedLifetimes.of(judgement, borrowed) if judgement else None
        return cls._beside(smooth, stated)

    @classmethod
    def _beside(cls, smooth: Family, stated: tuple[Family, float] | None) -> "Model":
        return cls([smooth, stated[0]], [max(1 - stated[1], 1e-12), stated[1]]) if stated else cls([smooth], [1])

    def opened_to(self, records: Records, judgement: Judgement | None) -> "Model":
        """The model with two unlikely things added, whose priors depend on the records' ages.

        One is that the experts are no guide at all, and the other that a minority of parts far outlasts the rest.
        """
        if not records.oldest:
            return self
        (first, *others), (chance, *chances) = self.families, self.chances
        if judgement:
            first = replace(first, prior=with_way_out(first.prior, records, first.log_unit, judgement.distrust))
        if isinstance(first, SmoothLifetimes):
            old = math.log(records.usual_oldest) - first.log_unit
            first = replace(first, unseen=(old, unseen_wear_out_weight(records, judgement)))
            if records.failures and records.oldest > _FAR_PAST * records.age_reached_by(0.5):
                others, chances = [*others, TwoPopulations(first.log_unit, first.prior)], [*chances, _MINORITY * chance]
        return Model([first, *others], [chance, *chances])


@dataclass(frozen=True, eq=False)
class ModelAverage:
    """The posterior of a `Model` after the `grouped` records, or its prior if there are none."""

    model: Model
    grouped: GroupedRecords | None = None

    @cached_property
    def _samples(self) -> list[Particles]:
        return [self._sample(family) for family in self.model.families]

    @cached_property
    def _shares(self) -> Floats:
        """The posterior probability of each family."""
        shares = special.softmax(np.log(self.model.chances) + [each.log_evidence for each in self._samples])
        shares[shares < _NEGLIGIBLE] = 0
        return np.asarray(shares / shares.sum())

    def _sample(self, family: Family) -> Particles:
        grouped = self.grouped
        failures = grouped.count[grouped.failing].sum() if grouped else 0
        trust = min(family.most_failures / max(failures, 1), 1)

        def log_likelihood(points: Floats) -> Floats:
            if grouped is None:
                return np.zeros(len(points))
            fit = grouped.log_likelihood(family.curves(points, grouped.ages), family.mistake_scores(points))
            return trust * fit + family.log_prior_factors(points)

        moves = round(3 + 9 * _detail(failures))
        try:
            return sample_posterior(log_likelihood, family.dimensions, family.prior, moves, family.rounds)
        except ArithmeticError:
            if family is self.model.families[0]:
                raise
            return Particles(np.zeros((1, family.dimensions)), np.ones(1), -math.inf)  # It has no part in the answer.

    @cached_property
    @quiet
    def lifetime(self) -> Lifetime:
        """The posterior as a mixture, in which a few members of each family stand for all its sampled points."""
        try:
            parts = [
                representatives(family, sample, math.ceil(family.most_members * min(2 * share, 1) ** 0.5))
                for family, sample, share in zip(self.model.families, self._samples, self._shares, strict=True)
                if share
            ]
        except (ArithmeticError, InvalidInput, np.linalg.LinAlgError):
            message = "No smooth lifetime accounts for these numbers. Check their units, or use `dirichlet_process`."
            raise InvalidInput(message, "records" if self.grouped else "experts") from None
        return parts[0] if len(parts) == 1 else Mixture(parts, self._shares[self._shares > 0], "costs")

    @property
    def whereabouts(self) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of the log median and the log shape, in the first family."""
        lives, weights = self._samples[0].points[:, :2], self._samples[0].weights
        mean = weights @ lives
        return mean + np.array([self.model.families[0].log_unit, 0]), np.sqrt(weights @ (lives - mean) ** 2)

    @cached_property
    @quiet
    def suspect_rows(self) -> Integers:
        """The rows of the records that are more likely mistakes than not."""
        if not self.grouped:
            return np.empty(0, np.intp)
        chances = np.zeros(len(self.grouped.count))
        for family, sample, share in zip(self.model.families, self._samples, self._shares, strict=True):
            points = sample.points[evenly(sample.weights, _LOOKED_AT)]
            curves = family.curves(points, self.grouped.ages)
            each = self.grouped.mistake_probabilities(curves, family.mistake_scores(points))
            chances += share * each.mean(axis=1)
        return np.flatnonzero(np.append(chances > 0.5, False)[self.grouped.group_of_row])

    @quiet
    def log_support(self, judgement: Judgement) -> Floats:
        """For each expert, ln of the posterior mean of their own prior density as a share of the panel's.

        Its growth from the prior to the posterior is the log Bayes factor of that expert against the whole panel.
        """
        sample, own = self._samples[0], judgement.prior(*judgement.separate())
        points, weights = sample.points[sample.weights > 1e-6], sample.weights[sample.weights > 1e-6]
        # The prior has a component of each sort for each expert.
        parts = (own.weights[:, None] * own.densities(points)).reshape(-1, len(judgement.weights), len(points))
        each = parts.sum(axis=0) / judgement.weights[:, None]
        return np.asarray(np.log((each / (judgement.weights @ each)) @ weights + 1e-300))


def _detail(failures: float) -> float:
    """How much detail so many failures can tell, from 0 to 4. It sets the number of ages and of Metropolis steps."""
    return min(math.log10(1 + failures / 30), 4)


def group(records: Records, step: float, typical_life: float, *, trusting: bool = False) -> GroupedRecords:
    """The records grouped on as many ages as their failures can tell apart. See `GroupedRecords.of`."""
    # A failure at age 0 is taken to have come before all else on record, and early in life.
    soon = min(float(records.age[records.age > 0].min(initial=np.inf)) / 2, typical_life / 20)
    return GroupedRecords.of(records, step, round(24 + 24 * _detail(records.failures)), soon, trusting=trusting)
