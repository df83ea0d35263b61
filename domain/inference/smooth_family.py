"""The smooth lifetimes of method `model_average`: wear-out that may bend, with early failures and odd batches."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from domain import checks
from domain.arrays import Floats, Integers
from domain.elicitation.approximation import HIGH_LEVEL, LOW_LEVEL, RISE
from domain.inference.family import Family, rounded
from domain.inference.forms import Feature, Forms
from domain.lifetimes.bent_weibull import STEEPEST, BentWeibullMixture

_SKEW = 1.7
_SEEN_SHARE = 0.3
# A feature is present where its normal number is above this: 0.3 gives a chance of 38%, 1.4 of 8% and 2.3 of 1%.
_BENDS, _EARLY, _ONE_BATCH, _TWO_BATCHES = 0.3, 0.3, 1.4, 2.3

FORMS = Forms(np.zeros(13), [Feature(5, _EARLY + np.array([0, 0.6, 1.3])), Feature(3, [_BENDS])])
"""Of `SmoothLifetimes`: no early cause or one of three sizes, with wear-out that is straight or bends."""


@dataclass(frozen=True, eq=False)
class _HazardTerms:
    """One term of the cumulative hazard, as in `BentWeibullMixture`, for the points in `rows` that have it."""

    rows: Integers
    level: Floats
    log_age: Floats
    before: Floats
    after: Floats

    def at(self, log_ages: Floats) -> Floats:
        """H at log ages that are a column for all the points, or a column for each."""
        ratios = self.log_age - log_ages
        inverse = np.exp(self.before * ratios)
        if self.after is self.before:
            return np.divide(self.level, inverse, out=inverse)
        ratios *= self.after
        inverse += np.exp(ratios, out=ratios)
        return np.divide(2 * self.level, inverse, out=inverse)


class _SumsOfTerms(Family):
    """A family whose members are written as a `BentWeibullMixture`."""

    @abstractmethod
    def _terms(self, points: Floats) -> list[_HazardTerms]: ...

    def cumulative_hazards(self, points: Floats, log_ages: Floats) -> Floats:
        total = np.zeros((len(log_ages), len(points)))
        for term in self._terms(points):
            total[:, term.rows] += term.at(log_ages[:, None])
        return np.minimum(total, 1e260, out=total)

    def lifetime(self, points: Floats, weights: Floats) -> BentWeibullMixture:
        terms = self._terms(points)
        member, level, log_age, before, after = map(
            np.concatenate, zip(*(vars(t).values() for t in terms), strict=True)
        )
        rows = np.argsort(member, kind="stable")
        level, age = (column.clip(checks.SMALLEST, checks.LARGEST) for column in (level, np.exp(log_age)))
        level, age, before, after = (rounded(column[rows]) for column in (level, age, before, after))
        return BentWeibullMixture(self.unit, rounded(weights), member[rows], level, age, before, after, "costs")


@dataclass(frozen=True, eq=False)
class SmoothLifetimes(_SumsOfTerms):
    """The first two numbers are the log median and log shape of the Weibull through a member's 20% and 80% ages.

    The others say which features it has, and how much of each. `skew` is that of the experts' answers.
    """

    skew: float = 0.0
    unseen: tuple[float, float] = (0.0, 1.0)
    """A log age, and the factor on the prior of members in which wear-out causes few of the failures before it."""
    forms: Floats | None = None
    """The chance of each of the `FORMS`, where those have been learned."""

    dimensions = 13

    def log_prior_factors(self, points: Floats) -> Floats:
        log_age, factor = self.unseen
        if factor > 0.95:
            return np.zeros(len(points))
        (log_median, shape), total = self.weibulls(points), self.cumulative_hazards(points, np.array([log_age]))[0]
        share = np.log(2) * np.exp(np.minimum(shape * (log_age - log_median), 50)) / np.maximum(total, 1e-300)
        # A bending wear-out lies under its Weibull at young ages, so that share is never too low for it.
        unseen: Floats = 1 / (1 + (share / _SEEN_SHARE) ** 4)
        return math.log(factor) * unseen

    def _terms(self, points: Floats) -> list[_HazardTerms]:
        log_median, shape = self.weibulls(points)
        low, width = log_median - np.log(np.log(2) / LOW_LEVEL) / shape, RISE / shape
        skew, z = _SKEW * self.skew, (points if self.forms is None else FORMS.drawn(points, self.forms)).T
        others = [
            _early_cause(z[5] + skew - _EARLY, z[6], low, shape),
            _weak_batch(z[7] + skew / 2 - _ONE_BATCH, z[8], z[9], low, width),
            _weak_batch(z[10] - _TWO_BATCHES, z[11], z[12], low, width),
        ]
        # The experts speak of all failures, so wear-out makes up what the other causes leave.
        anchors, levels = np.array([low, low + width]), np.array([[LOW_LEVEL], [HIGH_LEVEL]])
        taken = np.zeros(anchors.shape)
        for other in others:
            taken[:, other.rows] += other.at(anchors[:, other.rows]) / levels
        left = levels / (1 + taken + taken**2)
        sharpness = z[3] - self.skew - _BENDS
        straight, bending = np.flatnonzero(sharpness <= 0), np.flatnonzero(sharpness > 0)
        slope = np.maximum(np.log(left[1] / left[0]), 0.5) / width
        power = np.minimum(slope[straight], STEEPEST)
        wear_out = [
            _HazardTerms(straight, left[0, straight], low[straight], power, power),
            _bending(bending, *(column[bending] for column in (sharpness, z[4], low, width, slope, left[0]))),
        ]
        return [term for term in (*wear_out, *others) if len(term.rows)]


class TwoPopulations(_SumsOfTerms):
    """Most parts follow the Weibull of the first two numbers, and a minority lasts far longer.

    With a share p of those, H = −ln(p + (1 − p)·exp(−u)) until they wear out too, where u is the Weibull's own H.
    Three terms that level off are fitted to that curve. With less of the steeper two it becomes a long, smooth tail.
    """

    dimensions = 9

    def _terms(self, points: Floats) -> list[_HazardTerms]:
        (log_median, shape), z, rows = self.weibulls(points), points.T.clip(-8, 8), np.arange(len(points))
        plateau, steep = 0.4 + 1.4 * np.exp(0.5 * z[3]), 0.93 * special.expit(3 + 2.5 * z[4])

        def levelling(height: Floats, halfway: Floats, power: float) -> _HazardTerms:
            """Rises to `height`, and is halfway there when u is `halfway`."""
            log_age = log_median + np.log(halfway / np.log(2)) / shape
            return _HazardTerms(rows, height / 2, log_age, np.minimum(power * shape, STEEPEST), 0 * shape)

        late_shape = 2.2 * np.exp(0.55 * z[5].clip(-3, 4))
        late_age = log_median + 1 / shape + np.logaddexp(0, 0.9 + 1.2 * z[6])
        return [
            levelling((1 - steep) * plateau, (1 - steep) * plateau / -np.expm1(-plateau), 1),
            levelling(4 / 9 * steep * plateau, 0.25 + 0.25 * plateau, 1.85),
            levelling(5 / 9 * steep * plateau, 1.12 + 0.45 * plateau, 3.24),
            _HazardTerms(rows, np.ones(len(rows)), late_age, late_shape, late_shape),
            _early_cause(z[7] - _EARLY, z[8], log_median - np.log(np.log(2) / LOW_LEVEL) / shape, shape),
        ]


def _bending(
    rows: Integers, sharpness: Floats, easing: Floats, low: Floats, width: Floats, slope: Floats, level: Floats
) -> _HazardTerms:
    """Wear-out that sets in more steeply than it goes on, as a log-normal does, through H at both anchors."""
    rise = slope * width
    steeper = 1.3 * np.exp(0.75 * np.minimum(sharpness, 4))
    leeway = np.minimum(slope, 1) ** 2  # A tail that is already long must not be flattened much further.
    flatter = 1 - 0.55 * leeway * (1 - 1 / steeper) / (1 + np.exp(-0.7 - 1.5 * easing.clip(-4, 4)))
    # The odds that the steep part has at the low anchor follow from passing through the high one.
    odds = np.expm1(rise * (1 - flatter)) / -np.expm1(rise * (1 - steeper))
    before = np.minimum(steeper * slope, STEEPEST)
    after = np.minimum(flatter * slope, before)
    shift = np.log(odds) / ((steeper - flatter) * slope)
    return _HazardTerms(rows, level / 2 * (np.exp(before * shift) + np.exp(after * shift)), low + shift, before, after)


def _early_cause(size: Floats, slope: Floats, low: Floats, shape: Floats) -> _HazardTerms:
    """Infant or chance failures, where `size` is above 0."""
    rows = np.flatnonzero(size > 0)
    power = np.minimum(0.7 * np.exp(0.35 * slope[rows].clip(-6, 6)), shape[rows])
    return _HazardTerms(rows, LOW_LEVEL * 0.5 * size[rows], low[rows], power, power)


def _weak_batch(size: Floats, place: Floats, slope: Floats, low: Floats, width: Floats) -> _HazardTerms:
    """A share of the parts that fails around an age of its own, where `size` is above 0."""
    rows = np.flatnonzero(size > 0)
    level = 0.09 * size[rows] * (1 + size[rows])
    log_age = low[rows] + np.clip(width[rows], 0.5, 2) * (-0.8 + 1.2 * place[rows].clip(-8, 8))
    return _HazardTerms(rows, level, log_age, 4 * np.exp(0.6 * slope[rows].clip(-5, 5)), np.zeros(len(rows)))
