"""The log-likelihood of records under each of many Weibulls, in memory that is linear in both.

With e the entry age (left truncation), a failure at t adds ln h(t) − H(t) + H(e), and a suspension (right censoring)
adds −H(t) + H(e). A failure between inspections at a and t (interval censoring) adds ln(S(a) − S(t)) + H(e).
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Progress, blocks, no_progress, quiet
from domain.records import Records

_VALUES_AT_ONCE = 1 << 15
_LOG_TINY = -40.0  # Below this ln x, 1 − exp(−x) is x to within rounding.


def log_chance(log_cum_hazard: Floats) -> Floats:
    """The logarithm of the chance of failing within a stretch, from that of the growth of H over it."""
    return np.where(log_cum_hazard < _LOG_TINY, log_cum_hazard, np.log(-np.expm1(-np.exp(log_cum_hazard))))


def last_seen_working(records: Records) -> Floats:
    """The age to which each row is known to have survived every cause."""
    return np.where(records.inspected, records.last_ok_age, records.age)


def cum_hazard_at_failure(cum_hazard: Floats) -> Floats:
    """The expected growth of H up to a failure, given that it came within a stretch over which H grows by u.

    H at failure is a unit exponential, so this is 1 − u/(eᵘ − 1).
    """
    return 1 - cum_hazard / np.expm1(cum_hazard)


@dataclass(frozen=True, eq=False)
class _Stretches:
    """Stretches of time in service, counted from the Weibull's location, each with its number of units."""

    log_end: Floats
    log_ratio: Floats | None
    """ln(start/end), or None if all start at the location."""
    count: Floats

    @classmethod
    def between(cls, start: Floats, end: Floats, count: Floats, location: float) -> "_Stretches":
        start = np.maximum(start, location)
        kept = end > start
        start, end = start[kept], end[kept]
        log_end = np.log(end - location)
        if not (start > location).any():
            return cls(log_end, None, count[kept])
        change = (start - end) / (end - location)
        log_ratio = np.where(change > -0.5, np.log1p(change), np.log(start - location) - log_end)
        return cls(log_end, log_ratio, count[kept])

    def log_cum_hazard(self, shape: float) -> Floats:
        """ln(H(end) − H(start)) at scale 1, without the cancellation of a short stretch."""
        whole = shape * self.log_end
        return whole if self.log_ratio is None else whole + np.log(-np.expm1(shape * self.log_ratio))

    def log_total_cum_hazard(self, shape: float) -> float:
        if not len(self.count):
            return -np.inf
        log_cum_hazard = self.log_cum_hazard(shape)
        most = log_cum_hazard.max()
        return float(most + np.log(self.count @ np.exp(log_cum_hazard - most)))


class WeibullLikelihood:
    """What records say of one cause of failure, whose life is a Weibull that starts at `location`.

    The rows marked `own` failed by this cause, after `location`; at it, only a shape of 1 has a density. Every other
    row survived the cause for as long as it was seen working.
    """

    @quiet
    def __init__(self, records: Records, own: Flags, location: float) -> None:
        timed, found = own & ~records.inspected, own & records.inspected
        self._survived = _Stretches.between(records.entry_age, last_seen_working(records), records.count, location)
        self._found = _Stretches.between(records.last_ok_age[found], records.age[found], records.count[found], location)
        self._failures = float(records.count[timed].sum())
        self._log_ages = float(records.count[timed] @ np.log(records.age[timed] - location))

    @quiet
    def logarithms(self, shapes: Floats, scales: Floats, progress: Progress = no_progress) -> Floats:
        """The log-likelihood of each pair of shape and scale.

        The scale factors out of the sums over survivals and timed failures, so they take one pass over the records
        for each distinct shape. Only failures found at inspections need a pass for each pair.
        """
        result = np.empty(len(shapes))
        distinct = np.unique(shapes).tolist()
        for done, shape in enumerate(distinct, 1):
            pairs = shapes == shape
            log_rates = -shape * np.log(scales[pairs])
            log_hazards = self._failures * (np.log(shape) + log_rates)
            if shape != 1:
                log_hazards += (shape - 1) * self._log_ages
            cum_hazard = np.exp(self._survived.log_total_cum_hazard(shape) + log_rates)
            result[pairs] = log_hazards - cum_hazard + self._log_chances_found(shape, log_rates)
            progress(done / len(distinct))
        return result

    def _log_chances_found(self, shape: float, log_rates: Floats) -> Floats:
        """Σ ln P(failing by the inspection | working at the one before), for each rate."""
        total, log_cum_hazard = np.zeros(len(log_rates)), self._found.log_cum_hazard(shape)
        for block in blocks(len(log_cum_hazard), _VALUES_AT_ONCE // len(log_rates)):
            total += log_chance(log_rates[:, None] + log_cum_hazard[block]) @ self._found.count[block]
        return total

    @quiet
    def expected_failures(self, shape: float, scale: float) -> float:
        """The cumulative hazard that the units went through, whose mean under the true Weibull is their failures."""
        log_rate = -shape * np.log(scale)
        cum_hazard = np.exp(np.clip(self._found.log_cum_hazard(shape) + log_rate, _LOG_TINY, -_LOG_TINY))
        until_failing = cum_hazard_at_failure(cum_hazard)
        return float(np.exp(self._survived.log_total_cum_hazard(shape) + log_rate) + self._found.count @ until_failing)
