"""Power series, which turn a renewal equation on a lattice into one division."""

import numpy as np
from scipy import fft

from domain.arrays import Floats

_PADDING = 4
_DAMPING = 7.4  # Rounding errors grow by e^7.4, and what wraps round the transform shrinks by e^(−4·7.4): 1e-13 each.


def quotient(numerator: Floats, denominator: Floats) -> Floats:
    """The first coefficients of one series over another, along the last axis, in O(n log n).

    The denominator must have no zero inside the unit circle, which holds when its coefficients are positive and fall.

    >>> quotient(np.array([1.0, 0, 0, 0]), np.array([1.0, -0.5, 0, 0])).round(9).tolist()
    [1.0, 0.5, 0.25, 0.125]
    """
    count = numerator.shape[-1]
    size = fft.next_fast_len(_PADDING * count, real=True)
    damping = np.exp(-_DAMPING / count * np.arange(count))
    transform = fft.rfft(numerator * damping, size) / fft.rfft(denominator[..., :count] * damping, size)
    return np.asarray(fft.irfft(transform, size)[..., :count] / damping)
