"""Goodness of fit: whether a lifetime agrees with the censored and truncated records that it came from."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from domain.arrays import Floats, quiet
from domain.inference.grouped_records import GroupedRecords
from domain.lifetimes.base import Lifetime

_FEWEST_AT_RISK = 10
_WIDE_GAP, _STANDARD_ERRORS = 0.08, 3.5
_FAR_OUT, _UNLIKELY = 1.5, 1e-3


@dataclass(frozen=True)
class FitCheck:
    """The failures seen and expected, and both reliabilities at the age where they differ most beyond chance."""

    failures: float
    expected_failures: float
    age: float
    own_reliability: float
    reliability: float

    @property
    def curve_is_off(self) -> bool:
        return abs(self.own_reliability - self.reliability) > _WIDE_GAP

    @property
    def count_is_off(self) -> bool:
        seen, due = self.failures, self.expected_failures
        too_many = seen > _FAR_OUT * due and special.gammainc(seen, due) < _UNLIKELY
        return bool(too_many or (due > _FAR_OUT * seen and special.gammaincc(seen + 1, due) < _UNLIKELY))


@quiet
def check_fit(lifetime: Lifetime, grouped: GroupedRecords) -> FitCheck:
    """Compare the lifetime with the records' own product-limit (Kaplan–Meier) curve, window by window.

    A failure that may lie in several windows is shared among them as the lifetime would have it.
    """
    size, failing = len(grouped.ages), grouped.failing
    curve = np.append(0, np.minimum(lifetime.cumulative_hazard(grouped.ages[1:]), 1e100))
    chances = -np.expm1(-np.maximum(np.diff(curve), 0))
    windows, last_ok = np.arange(size - 1), grouped.last_ok[failing, None]
    holds = (windows >= last_ok) & (windows < grouped.failed_by[failing, None])
    shares = np.where(holds, np.exp(curve[last_ok] - curve[:-1]) * chances + 1e-300, 0)
    failures = grouped.count[failing] @ (shares / shares.sum(axis=1, keepdims=True))
    suspended = slice(failing.start)
    changes: Floats = np.bincount(grouped.entry, grouped.count, size) - grouped.trusted_exits
    changes -= np.bincount(grouped.last_ok[suspended], grouped.count[suspended], size) + np.append(0, failures)
    at_risk = np.maximum(np.cumsum(changes)[:-1], failures)
    # Where few are at risk, the records' own curve is mostly noise.
    watched = at_risk >= _FEWEST_AT_RISK
    own, fitted = (np.cumprod(np.where(watched, 1 - each, 1)) for each in (failures / at_risk, chances))
    likelier = np.maximum(chances, failures / at_risk).clip(0, 0.5)
    errors = np.maximum(own, fitted) * np.sqrt(np.cumsum(np.where(watched, likelier / (1 - likelier) / at_risk, 0)))
    gaps = np.abs(own - fitted)
    gaps[gaps <= _STANDARD_ERRORS * errors] = 0
    worst = int(gaps.argmax())
    there = float(own[worst] if gaps[worst] else fitted[worst]), float(fitted[worst])
    return FitCheck(float(failures.sum()), float(at_risk @ chances), float(grouped.ages[worst + 1]), *there)
