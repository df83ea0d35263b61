"""The maxima of many functions of one variable at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from domain.arrays import Floats, Integers, quiet

PROBE = 2e-4
"""How far either side of a point a function is evaluated, for its slope and curvature."""

_MOST_STEPS = 200
_AROUND = np.array([-1.0, 0.0, 1.0])


class Peaks(NamedTuple):
    place: Floats
    height: Floats
    curvature: Floats


@quiet
def find_peaks(
    function: Callable[[Floats, Integers], Floats],
    start: Floats,
    bracket: tuple[Floats | float, Floats | float] = (-np.inf, np.inf),
    tolerance: float = 1e-5,
) -> Peaks:
    """Where each function with one peak is highest, by Newton's method with bisection to fall back on.

    `function(x, which)` evaluates the problems numbered `which`, each at a row of points. It should vary over distances
    of about 1. Where it is not finite, the peak is taken to lie higher up. The error is about `tolerance` squared.
    """
    found, which, x = np.empty((3, len(start))), np.arange(len(start)), start
    low, high, last = bracket[0] + 0 * x, bracket[1] + 0 * x, np.full(len(x), 8.0)
    for _ in range(_MOST_STEPS):
        scale = 1 + np.abs(x) / 64
        probe = PROBE * scale
        before, here, after = function(x[:, None] + probe[:, None] * _AROUND, which).T
        slope, curvature = (after - before) / (2 * probe), (after - 2 * here + before) / probe**2
        falling = slope <= 0
        low, high = np.where(falling, low, x), np.where(falling, x, high)
        step = -slope / curvature
        size, width = np.abs(step), high - low
        sound = (curvature < 0) & (size <= width) & (size <= last / 2)
        if not sound.all():
            stride = np.where(width < np.inf, width / 2, 2 * np.maximum(last, 1))
            step = np.where(sound, step, np.where(falling, -stride, stride))
        done = np.where(sound, size, 100 * width) < tolerance * scale
        x, last = x + step, np.abs(step)
        found[:, which] = x, np.where(sound, here + slope * step / 2, here), curvature
        if done.all():
            return Peaks(*found)
        if done.any():
            x, low, high, last = (each[~done] for each in (x, low, high, last))
            which = which[~done]
    raise ArithmeticError("A function has no peak")
