"""The distribution of a sum of independent counts under each truth, by characteristic functions, and their average."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from domain.arrays import Floats, blocks
from domain.errors import InvalidInput
from domain.spares.renewals import TOO_MANY, Count

_MOST_VALUES, _AT_ONCE = 2e7, 1 << 18


@dataclass(frozen=True, eq=False)
class Total:
    """Under each truth, of these `weights`: the chances of a total of `first`, of one more, and so on, added up."""

    weights: Floats
    first: Floats
    cumulative: Floats
    means: Floats

    def covered(self, stock: float) -> float:
        place = (stock - self.first).clip(-1, self.cumulative.shape[1] - 1).astype(np.intp)
        return float(self.weights @ np.where(place < 0, 0, self.cumulative[np.arange(len(place)), place]))


def least_stock(totals: Sequence[Total], level: float) -> tuple[int, float]:
    """The least that covers the total with this chance, over all the truths, and the chance that it does."""

    def covered(stock: int) -> float:
        return min(sum(each.covered(stock) for each in totals), 1.0)

    most = int(max(each.first.max() + each.cumulative.shape[1] for each in totals))
    stock = bisect_left(range(most), level - 1e-12, key=covered)
    return stock, covered(stock)


def _transform(count: Count, groups: slice, angles: Floats) -> NDArray[Any]:
    """By truth, group and angle, without the shift. The blur is a difference of two Poisson counts."""
    phases = np.exp(-1j * np.arange(len(count.chances))[:, None] * angles)
    own = np.tensordot(count.chances[..., groups], phases, (0, 0))
    return own * np.exp(count.variance[:, groups, None] * (np.cos(angles) - 1)) if count.variance.any() else own


def _power(bases: NDArray[Any], times: Floats) -> NDArray[Any]:
    """Each group's, to a whole power."""
    result, left = np.ones_like(bases), times.astype(np.int64)
    while left.any():
        result[:, left % 2 == 1] *= bases[:, left % 2 == 1]
        bases, left = bases * bases if left.max() > 1 else bases, left // 2
    return result


def total_of(
    weights: Floats, counts: Sequence[Count], certain: float = 0, own: Sequence[tuple[Count, Floats]] = ()
) -> Total:
    """The sum of the counts, and a `certain` number more.

    With `own`, it is as seen by one of the assets, which is chosen at these rates, by truth and group. That asset has
    the count that is given with the rates, in place of the usual one.
    """
    shift, mean, variance = np.zeros((3, len(weights)))
    for count in counts:
        first, second = (np.tensordot(np.arange(len(count.chances)) ** power, count.chances, 1) for power in (1, 2))
        shift, mean = shift + count.shift @ count.times, mean + first @ count.times
        variance += (np.maximum(second - first**2, 0) + count.variance) @ count.times
    longest = max((len(count.chances) for count in counts), default=0)
    if not (size := 16 * np.sqrt(variance.max()) + 2 * longest + 8) * len(weights) < _MOST_VALUES or shift.max() > 1e15:
        raise InvalidInput(TOO_MANY)
    size = fft.next_fast_len(int(size), True)
    angles = 2 * np.pi * np.arange(size // 2 + 1) / size
    product, seen = np.ones((len(weights), len(angles)), complex), np.zeros((len(weights), len(angles)), complex)
    for number, count in enumerate(counts):
        for groups in blocks(len(count.times), 1 if own else _AT_ONCE // product.size):
            one, times = _transform(count, groups, angles), count.times[groups]
            every = _power(one, times).prod(axis=1)
            if own:
                its, rates = own[number]
                others = _power(one, times - 1) * _transform(its, groups, angles)
                seen = seen * every + product * others[:, 0] * rates[:, groups] * times
            product *= every
    # The transform gives the chances modulo its size, and the mean says where they lie.
    chances = fft.irfft(seen / seen[:, :1] if own else product, size)
    start = np.maximum(np.rint(mean) - size // 2, -shift)
    chances = np.take_along_axis(chances, (start[:, None].astype(np.int64) + np.arange(size)) % size, 1)
    return Total(weights, start + shift + certain, np.cumsum(chances, axis=1), mean + shift + certain)
