"""Standard deviations and shares that a group of types has in common, learned from a message from each type."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from domain.arrays import Floats, Integers

DAMPING = 0.7
"""The share of a new message that replaces the old one in each round."""

_CANDIDATES = np.linspace(-1.8, 2.4, 22)  # Log standard deviations, from the usual one.
_BANDS = np.array([0, 0.3, 0.8, 1])
BAND_CHANCES = np.diff(_BANDS)


def summed(values: Floats, groups: Integers, count: int) -> Floats:
    """The sum of the rows of each of so many groups."""
    totals = np.zeros((count, *values.shape[1:]))
    np.add.at(totals, groups, values)
    return totals


class Spreads:
    """Each group's standard deviations of a guide's numbers, with log-normal priors, on a grid of candidates.

    A row belongs to one of the `groups`, and its message is its log-likelihood of each candidate.
    """

    def __init__(self, groups: Integers, usual: Sequence[float], doubt: float) -> None:
        self._groups, self._count = groups, int(groups.max(initial=0)) + 1
        self.candidates: Floats = np.outer(usual, np.exp(_CANDIDATES)) ** 2
        """As variances."""
        self._prior = -0.5 * (_CANDIDATES / doubt) ** 2
        self._messages = np.zeros((2, len(groups), *self.candidates.shape))

    def hear(self, messages: Floats, *, only_wider: bool = False) -> None:
        """With `only_wider`, these are of evidence that may show a spread to be wide, but never to be narrow."""
        self._messages[int(only_wider)] += DAMPING * (messages - self._messages[int(only_wider)])

    def _posterior(self, plain: Floats, only_wider: Floats) -> Floats:
        return np.asarray(special.softmax(self._prior + plain + np.maximum.accumulate(only_wider, axis=-1), axis=-1))

    @property
    def by_others(self) -> Floats:
        """For each row, the chance of each candidate by the other rows of its group."""
        return self._posterior(
            *(summed(each, self._groups, self._count)[self._groups] - each for each in self._messages)
        )

    @property
    def by_all(self) -> Floats:
        """For each group, the chance of each candidate."""
        return self._posterior(*(summed(each, self._groups, self._count) for each in self._messages))

    def typical(self, chances: Floats) -> Floats:
        """The geometric mean of the variance."""
        return np.asarray(np.exp((chances * np.log(self.candidates)).sum(axis=-1)))

    def bands(self, chances: Floats) -> Floats:
        """The typical variances of the narrow, middle and wide candidates, which have the `BAND_CHANCES`."""
        within = np.cumsum(chances, axis=-1)[:, None].clip(_BANDS[:-1, None, None], _BANDS[1:, None, None])
        within -= _BANDS[:-1, None, None]
        return self.typical(np.diff(within, axis=-1, prepend=0) / BAND_CHANCES[:, None, None])


class Shares:
    """How often each case holds in each group. The `usual` shares count for as much as so many `types` would."""

    def __init__(self, groups: Integers, usual: ArrayLike, types: float) -> None:
        self._groups, self._prior = groups, types * np.asarray(usual, float)
        self._counts = np.zeros((len(groups), len(self._prior)))

    def hear(self, chances: Floats) -> None:
        """Each row's posterior chance of each case, or 0 for a row with no evidence."""
        self._counts = chances

    @property
    def by_others(self) -> Floats:
        totals = summed(self._counts, self._groups, int(self._groups.max(initial=0)) + 1)
        counts = self._prior + (totals[self._groups] - self._counts)
        return np.asarray(counts / counts.sum(axis=1, keepdims=True))
