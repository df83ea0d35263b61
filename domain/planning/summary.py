"""A lifetime in the four figures that an engineer checks first, each with its credible interval."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats, quiet
from domain.lifetimes.base import Lifetime
from domain.policies.drawn import age_terms

AGEING = 1.3
"""A part ages if its failure rate rises by this factor across the first 80% of failures."""

_LEVEL = 0.9
_DRAWS = 400
_B10, _MEDIAN = -np.log(0.9), np.log(2)
_STAGES = -np.log([0.8, 0.5, 0.2])
_FIRST, _LAST = 1e-4, 16.0  # The pooled cumulative hazards between which the curves are followed.
_AGES = 72


@dataclass(frozen=True)
class Estimate:
    """The posterior median of a figure, and the ends of its central 90% range."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Summary:
    """Mean life, B10 life, median life, and `shape`: the slope on Weibull paper from 10% to 63% failed."""

    mean_life: Estimate
    b10: Estimate
    median: Estimate
    shape: Estimate


class PossibleCurves:
    """The lifetimes that may be the true one, on a grid of ages: a mixture's members, or draws from any other."""

    @quiet
    def __init__(self, lifetime: Lifetime) -> None:
        self._ages = _grid(lifetime)
        if lifetime.costed_by_member or lifetime.is_certain:
            self._weights = lifetime.member_weights
            self._curves = lifetime.member_cumulative_hazards(np.arange(len(self._weights)), self._ages)
        else:
            self._weights = np.full(_DRAWS, 1 / _DRAWS)
            self._curves = lifetime.draw(self._ages, _DRAWS, np.random.default_rng(0))
        self._all_fail = bool(lifetime.cumulative_hazard(2 * lifetime.span[1]) >= _LAST)

    @quiet
    def _age_at(self, level: float) -> Floats:
        """Where each curve reaches a cumulative hazard, along straight lines on Weibull paper."""
        after = np.maximum((self._curves[:, :-1] < level).sum(axis=1), 1)
        rows, logs = np.arange(len(after)), np.log(self._ages)
        low, high = (np.log(self._curves[rows, column].clip(1e-9, 1e9)) for column in (after - 1, after))
        share = np.nan_to_num((np.log(level) - low) / (high - low)).clip(0, 1)
        ages = np.exp(logs[after - 1] + share * (logs[after] - logs[after - 1]))
        return np.where(self._all_fail | (self._curves[:, -1] >= level), ages, np.inf)

    def _estimate(self, values: Floats) -> Estimate:
        order = np.argsort(values)
        shares = 0.5, (1 - _LEVEL) / 2, (1 + _LEVEL) / 2
        return Estimate(*values[order[np.searchsorted(np.cumsum(self._weights[order]), shares)]].tolist())

    @cached_property
    @quiet
    def summary(self) -> Summary:
        b10, median, characteristic = map(self._age_at, (_B10, _MEDIAN, 1.0))
        means = age_terms(self._ages, self._curves, 0)[2, :, -1] + (0 if self._all_fail else np.inf)
        shapes = np.nan_to_num(-np.log(_B10) / np.log(characteristic / b10), nan=0, posinf=np.inf)
        return Summary(*map(self._estimate, (means, b10, median, shapes)))

    @property
    def rise(self) -> float:
        """The posterior median of `rise_of`."""
        return self._estimate(_rises(np.array(list(map(self._age_at, _STAGES))))).estimate


def rise_of(lifetime: Lifetime) -> float:
    """The most that the mean failure rate grows, over the times in which 20%, then 50% and then 80% have failed."""
    return float(_rises(lifetime.age_at(_STAGES)[:, None])[0])


@quiet
def _rises(ages: Floats) -> Floats:
    rates = np.diff(_STAGES, prepend=0)[:, None] / np.diff(ages, axis=0, prepend=0)
    return np.asarray(np.nan_to_num(rates[1:] / np.minimum.accumulate(rates)[:-1], nan=0, posinf=np.inf).max(axis=0))


def _grid(lifetime: Lifetime) -> Floats:
    """Ages that are close together wherever parts fail, and nowhere far apart."""
    ages = np.geomspace(lifetime.span[0] / 2, lifetime.span[1], _AGES // 2)
    for count in (_AGES // 3, _AGES):
        curve = lifetime.cumulative_hazard(ages)
        levels = (curve - lifetime.cumulative_hazard(0.0)).clip(_FIRST, _LAST)
        first = max(int((levels <= _FIRST).sum()) - 1, 0)
        logs = np.log(ages[first : max(int((levels < _LAST).sum()) + 1, first + 2)])
        levels = levels[first : first + len(logs)]
        length = np.linspace(0, 1, len(logs)) + np.log(levels) / 12 - 2 * np.exp(-levels)
        ages = np.exp(np.interp(np.linspace(length[0], length[-1], count), length, logs))
    return ages
