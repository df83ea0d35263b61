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


def most(units: float) -> float:
    """The bound on the share of mistakes. They are isolated: many records that agree are a minority of the parts."""
    return _MOST * math.sqrt(min(_FEW_RECORDS / units, 1))


def rates(scores: Floats, units: float) -> Floats:
    """The share of mistakes, ε, from standard normal numbers. It is typically a twelfth of its bound."""
    shares: Floats = most(units) * special.expit(1.6 * scores - 2.4)
    return shares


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
    usual = records.age_reached_by(0.15)
    escape: Floats = _escape_odds(records, 2 * usual) ** np.log2(starts / usual / 2).clip(0, 1)
    return np.where(ends > starts, failing, 1.0) * escape


def _escape_odds(records: Records, age: float) -> float:
    """One over the chance that a part which does not fail is left in service until this age (reverse Kaplan–Meier)."""
    if records.oldest <= age:
        return 1.0
    young = records.age <= age
    ages, which = np.unique(records.age[young], return_inverse=True)
    leaving, removed = (
        np.bincount(which, count[young], len(ages)) for count in (records.count, records.count * ~records.failed)
    )
    staying = records.units - np.cumsum(leaving)
    return float(np.exp(min(np.log1p(removed / staying).sum(), np.log(_MOST_ESCAPE))))
