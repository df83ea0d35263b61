"""Records that are mistakes, such as the long life that a missed work order leaves: how many, and of what sort."""

import math

import numpy as np
from scipy import special

from domain.arrays import Floats
from domain.records import Records

_MOST, _FEW_RECORDS = 0.07, 30
_SPAN = 7.0  # The range of log age over which the ages of mistaken failures are spread.
_RARELY_SHORTER = 0.03
_MOST_ESCAPE = 25.0
_PAST_REMOVAL = (1.25, 1.9)  # The multiples of the usual oldest age between which an age comes to seem out of place.


def most(units: float) -> float:
    """The bound on the share of mistakes. They are isolated: many records that agree are a minority of the parts."""
    return _MOST * math.sqrt(min(_FEW_RECORDS / units, 1))


def rates(scores: Floats, units: float) -> Floats:
    """The share of mistakes, ε, from standard normal numbers. It is typically a twelfth of its bound."""
    return np.asarray(most(units) * special.expit(1.6 * scores - 2.4))


def likelihoods(starts: Floats, ends: Floats, records: Records) -> Floats:
    """What stands for P, if a record is a mistake: for failures in these windows, and suspensions where both are one.

    A mistake changes an age, and does not turn a suspension into a failure, so rare failures are not mistakes. Nor
    does it often shorten a life. And in a long history, late failures are a tail that the lifetime has to follow.
    """
    if not records.oldest:
        return np.zeros(len(starts))
    density = (ends / records.age_reached_by(0.5)).clip(_RARELY_SHORTER, 1) / _SPAN
    share = records.failures / records.units * min(2 * most(records.units) / _MOST, 1)
    failing = share * density * np.minimum(np.log(ends / starts), 1)
    # A plant that removes its parts at some age has few genuine records far past it, whatever their life.
    past = (
        np.log(starts / records.usual_oldest / _PAST_REMOVAL[0]) / np.log(_PAST_REMOVAL[1] / _PAST_REMOVAL[0])
    ).clip(0, 1)
    escape: Floats = _escape_odds(records) ** past
    return np.where(ends > starts, failing, 1.0) * escape


def _escape_odds(records: Records) -> float:
    """One over the chance that a working part stays in service past the age at which the oldest are removed."""
    age, margin = records.age_reached_by(0.15), _PAST_REMOVAL[0]
    removed = records.count[~records.failed & (records.age > age / margin) & (records.age <= age * margin)].sum()
    return min(1 + float(removed) / max(float(records.count[records.age > age * margin].sum()), 1), _MOST_ESCAPE)
