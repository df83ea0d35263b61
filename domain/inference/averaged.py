"""The posterior of method `auto`: an average over smooth lifetimes, with and without early failures."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from domain import checks
from domain.arrays import Floats, quiet
from domain.elicitation.outline import Outline
from domain.errors import InvalidInput
from domain.inference.averaged_prior import DIMENSIONS, Consensus
from domain.inference.exposure import Exposure
from domain.inference.parametric import Update, log_priors, soon_after_birth
from domain.lifetimes.bent_weibull import BentWeibullMixture
from domain.numerics.particles import evenly, posterior_points, prior_points
from domain.records import Records

_MEMBERS = 160
_BANDS = 16
_DIGITS = 5
_MOST_FAILURES = 1e5  # More would claim a precision that no model of a few terms has.
_REACH = math.log(8)


@quiet
def averaged(outlines: Sequence[Outline], weights: Floats, records: Records) -> Update:
    consensus = Consensus.of(outlines, weights)
    before = prior_points(DIMENSIONS)[: 4 * _MEMBERS]
    equal = np.full(len(before), 1 / len(before))
    prior = _lifetime(consensus, before, equal)
    if not len(records):
        return Update(prior, prior, weights)
    # More failures tell finer detail, which takes more ages to carry and more steps to find.
    detail = math.log10(1 + records.failures / 30)
    exposure = Exposure.of(records, round(24 + 24 * min(detail, 4)), soon_after_birth(records, outlines))
    consensus = _within_reach(consensus, records)
    log_ages = np.log(exposure.ages) - consensus.log_median
    trust = _MOST_FAILURES / max(records.failures, _MOST_FAILURES)

    def log_likelihood(points: Floats) -> Floats:
        wear, *others = consensus.terms(points)
        worn, growth = wear.at(log_ages)
        for other in others:
            more, faster = other.at(log_ages)
            worn[other.rows] += more
            growth[other.rows] += faster
        return trust * exposure.log_likelihood(worn, growth)

    try:
        after, shares = posterior_points(log_likelihood, DIMENSIONS, moves=round(3 + 9 * min(detail, 4)))
        posterior = _lifetime(consensus, after, shares)
    except (ArithmeticError, InvalidInput):
        message = (
            "No smooth lifetime near the experts' answers accounts for these records. Check their units and counts, "
            "or use method `parametric` or `dirichlet_process`."
        )
        raise InvalidInput(message, "records") from None
    scores = np.log(weights) + _support(consensus, outlines, weights, after, shares)
    scores -= _support(consensus, outlines, weights, before, equal)
    return Update(prior, posterior, special.softmax(scores))


def _within_reach(consensus: Consensus, records: Records) -> Consensus:
    """A panel that the records put out by more than a factor of 8, as a wrong unit does, is moved to that distance."""
    shape, seen = math.exp(consensus.log_shape), np.fmin(records.age, records.last_ok_age + records.age / 2)
    log_wear = shape * (np.log(seen) - consensus.log_median) + np.log(records.count * math.log(2))
    off = (float(np.logaddexp.reduce(log_wear)) - math.log(max(records.failures, 1))) / shape
    # A few failures far too soon may be early ones, and say nothing of the rest.
    shift = max(off - _REACH, 0) + (min(off + _REACH, 0) if records.failures > records.units / 2 + 2 else 0)
    return replace(consensus, log_median=consensus.log_median + shift) if math.isfinite(shift) else consensus


def _support(
    consensus: Consensus, outlines: Sequence[Outline], weights: Floats, points: Floats, shares: Floats
) -> Floats:
    """The logarithm of each expert's part in foreseeing these lifetimes, relative to their weight."""
    chosen = evenly(shares, 4 * _MEMBERS)
    log_median, log_shape = consensus.outlines(points[chosen])
    each = log_priors(outlines, log_median + consensus.log_median, log_shape)
    each -= np.logaddexp.reduce(each + np.log(weights)[:, None])
    support: Floats = np.log(np.exp(np.minimum(each, 700)).mean(axis=1) + 1e-300)
    return support


def _lifetime(consensus: Consensus, points: Floats, shares: Floats) -> BentWeibullMixture:
    """A few members that stand for the points: spread evenly over their early failures, and within that their life."""
    weighty = shares > 1e-3 / len(shares)
    points, shares = points[weighty], shares[weighty] / shares[weighty].sum()
    log_median, log_shape = consensus.outlines(points)
    young = np.array([shares @ (log_median - 2 / np.exp(log_shape))])
    worn = np.zeros(len(points))
    for term in consensus.terms(points):
        worn[term.rows] += term.at(young)[0][:, 0]
    order = np.argsort(worn, kind="stable")
    band = np.floor(np.cumsum(shares[order]) * (_BANDS - 1e-6))
    order = order[np.lexsort((log_median[order], band))]
    chosen, counts = np.unique(order[evenly(shares[order], _MEMBERS)], return_counts=True)
    terms = consensus.terms(points[chosen])
    member, level, log_age, before, after = (
        np.concatenate([getattr(term, name) for term in terms])
        for name in ("rows", "level", "log_age", "before", "after")
    )
    rows = np.argsort(member, kind="stable")
    level, age, before, after = (_rounded(column[rows]) for column in (level, np.exp(log_age), before, after))
    scale = min(max(math.exp(consensus.log_median), checks.SMALLEST), checks.LARGEST)
    return BentWeibullMixture(scale, counts / _MEMBERS, member[rows], level, age, before, after)


def _rounded(values: Floats) -> Floats:
    """To a few digits, which keeps the document short."""
    factor = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.maximum(values, 1e-100))))
    rounded: Floats = np.round(values * factor) / factor
    return rounded
