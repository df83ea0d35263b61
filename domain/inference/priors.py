"""The prior of a part's log median life and log Weibull shape, from its experts or by default.

Both smooth methods use these priors, as a `NormalMixture` with log median as x and log shape as y. The constants were
tuned on the regret trial (benchmarks/regret.py).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.elicitation.approximation import WeibullApproximation
from domain.lifetimes.base import Lifetime
from domain.numerics.normal_mixture import NormalMixture
from domain.records import Records

USUAL_PANEL_ERROR = 0.3

# Standard deviations in log median and log shape, at the usual panel error.
_SHARED_ERRORS = np.array([0.24, 0.19])
_OWN_ERRORS = np.array([0.2, 0.2])
_LONE_ERRORS = np.array([0.3, 0.3])  # Of an expert whose view is not pooled with any other's.
_SCATTER = np.array([0.05, 0.12])  # The variance among experts beyond which they are taken to disagree.
_OVERCONFIDENCE = 0.12  # In log shape.
FAR_OUT, FAR_OUT_BY = 0.12, (3.0, 1.6)
"""The chance that a panel is far out all together, and the factors on its two errors then."""

# Whatever the experts say, a part may not age at all, or may wear out as parts usually do.
NO_AGEING, NO_AGEING_SHAPE = 0.06, (math.log(0.82), 0.27)
_USUAL_AGEING, _USUAL_SHAPE = 0.02, (math.log(2.6), 0.5)
_IRRELEVANT = 0.01  # The chance that the experts describe something else altogether, such as another unit of time.

PAST_OLDEST = 1.4
_FAILURES_FOR_A_RATE = 5.0
_FAILURES_WITHOUT_WEAR = (7.0, 15.0)  # That halve the chance of unseen wear-out, with no experts and with some.
_SEEN_LEVEL = 0.5  # Records reach the wear-out when the experts' cumulative hazard is this share of that at the median.
# With no experts a part wears out as usual, does not age, or is like anything: the chances, and errors in log median.
_DEFAULT_CHANCES, _DEFAULT_ERRORS, _ANY_SHAPE = (0.84, 0.1, 0.06), (0.5, 0.9, 1.5), (math.log(1.5), 0.8)


@dataclass(frozen=True, eq=False)
class Judgement:
    """The panel of experts who have any weight, in order of median life, and the relative `error` of their ages."""

    lifetimes: Sequence[Lifetime]
    approximations: Sequence[WeibullApproximation]
    weights: Floats
    error: float

    @property
    def distrust(self) -> float:
        """The factor on every error in their answers: 1 at the usual panel error."""
        return self.error / USUAL_PANEL_ERROR

    @cached_property
    def log_median(self) -> float:
        return float(self.weights @ [each.log_median for each in self.approximations])

    @property
    def skew(self) -> float:
        return float(self.weights @ [each.skew for each in self.approximations])

    @cached_property
    def stated(self) -> Floats:
        """A row for each expert: their log median, counted from the panel's, and their log shape."""
        return np.array([(each.log_median - self.log_median, each.log_shape) for each in self.approximations])

    @cached_property
    def views(self) -> Floats:
        """As `stated`, allowing for people's habit of giving ages that are too close together."""
        widening = [each.spoken * each.leeway * _OVERCONFIDENCE * min(self.distrust, 1) for each in self.approximations]
        return self.stated - np.outer(widening, [0, 1])

    def separate(self) -> tuple[Floats, Floats]:
        """Each expert's view as they gave it, and its standard deviations (Coolen, Mertens and Newby)."""
        leeways = [(1, each.leeway) for each in self.approximations]
        return self.stated, self.distrust * _LONE_ERRORS * leeways

    def pooled(self) -> tuple[Floats, Floats]:
        """Each expert's view drawn towards the panel's mean, and its standard deviations.

        Experts' own errors cancel in the mean, and the error that they share does not. So views that differ by no more
        than own errors explain become one. Views that are far apart stay apart, since one of them is probably right.
        """
        views = self.views
        mean = self.weights @ views
        between, scatter = self.weights @ (views - mean) ** 2, _SCATTER * self.distrust**2
        apart, alone = np.maximum(1 - scatter / np.maximum(between, 1e-300), 0), float(self.weights @ self.weights)
        variances = self.distrust**2 * (_SHARED_ERRORS**2 + _OWN_ERRORS**2 * (alone + apart * (1 - alone)))
        errors = np.sqrt(variances + 0.3 * (1 - apart) * between)
        errors[1] *= self.weights @ [each.leeway for each in self.approximations]
        return mean + apart * (views - mean), np.tile(errors, (len(views), 1))

    def prior(self, views: Floats, errors: Floats) -> NormalMixture:
        """Around these views, with a chance that the panel is far out, or is wrong about whether the part ages."""
        weights, (life, shape), (life_error, shape_error) = self.weights, views.T, errors.T
        no_ageing, usual_ageing = (chance * min(self.distrust, 1) for chance in (NO_AGEING, _USUAL_AGEING))
        close = NormalMixture.of(weights, (life, life_error), (shape, shape_error))
        far = NormalMixture.of(weights, (life, FAR_OUT_BY[0] * life_error), (shape, FAR_OUT_BY[1] * shape_error))
        return (
            (close * (1 - FAR_OUT) + far * FAR_OUT) * (1 - no_ageing - usual_ageing)
            + NormalMixture.of(weights * no_ageing, (life, 1.3 * life_error), NO_AGEING_SHAPE)
            + NormalMixture.of(weights * usual_ageing, (life, 1.3 * life_error), _USUAL_SHAPE)
        )


def default_log_median(records: Records) -> float:
    """Where the default prior puts the median life: somewhat past the oldest ages on record, unless most have failed.

    That a plant lets parts reach some age, and no further, is itself evidence of how long they last.
    """
    return math.log(PAST_OLDEST * records.usual_oldest) - (records.failures / records.units) ** 2


def default_prior(records: Records, log_unit: float) -> NormalMixture:
    """The prior of a part that no expert speaks of, in ages counted from `log_unit`.

    The age of removal says little of a part that does not age. As failures come in, their rate places its median.
    """
    anchor, old, shape = default_log_median(records), records.usual_oldest, math.exp(NO_AGEING_SHAPE[0])
    served = records.count @ np.subtract(*np.minimum([records.age, records.entry_age], 3 * old) ** shape) / old**shape
    by_rate = math.log(old) + math.log(max(math.log(2) * served / max(records.failures, 1), 1e-6)) / shape
    moved = anchor + (by_rate - anchor) * records.failures / (records.failures + _FAILURES_FOR_A_RATE)
    shapes, shape_errors = zip(_USUAL_SHAPE, NO_AGEING_SHAPE, _ANY_SHAPE, strict=True)
    # The further a median lies past the records, the more it depends on the shape.
    medians, slopes = np.array([anchor, moved, anchor]) - log_unit, [0, min(anchor - moved, 0), 0]
    return NormalMixture.of(_DEFAULT_CHANCES, (medians, _DEFAULT_ERRORS), (shapes, shape_errors), slopes)


def unseen_wear_out_weight(records: Records, judgement: Judgement | None) -> float:
    """The factor on the chance that the failures so far are all early ones, with wear-out just past the records.

    No number of records can rule that out, and it would justify replacing any part at about their oldest age. So it
    loses weight as failures show no wear-out, unless the experts put the wear-out past the records.
    """
    failures = records.failures
    if not judgement:
        return 1 / (1 + (failures / _FAILURES_WITHOUT_WEAR[0]) ** 4)
    log_shape = float(judgement.weights @ judgement.stated[:, 1])
    log_level = math.exp(log_shape) * (math.log(records.usual_oldest) - judgement.log_median)
    reached = math.exp(min(3 * (log_level - math.log(_SEEN_LEVEL)), 0))
    return 1 / (1 + reached * (failures / _FAILURES_WITHOUT_WEAR[1]) ** 6)


def with_way_out(prior: NormalMixture, records: Records, log_median: float, distrust: float) -> NormalMixture:
    """The experts' prior, in ages counted from `log_median`, with a small chance of the default prior in its place.

    So enough records overrule any panel. Young parts that have not failed are no sign of a short life, and a few early
    failures are little, so the chance grows with the records that could tell against the experts.
    """
    own = default_log_median(records) - log_median
    telling = records.failures if own < 0 else records.units
    chance = _IRRELEVANT * min(distrust, 1) * min(telling / 10, 1) ** 4
    return prior * (1 - chance) + default_prior(records, log_median) * chance if chance else prior
