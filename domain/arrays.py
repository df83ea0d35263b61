"""The array types of the domain, and the few helpers that every module needs."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

Progress = Callable[[float], None]
"""Told the share of a long computation that is done, from 0 to 1."""

quiet = np.errstate(all="ignore")
"""Decorates a function in which overflow to infinity and the logarithm of 0 are meant."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller who does not care."""


def frozen(values: ArrayLike, dtype: Any = np.float64) -> NDArray[Any]:
    """A read-only copy, so that no caller can change a value after it was validated."""
    array = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def just_before(ages: Floats) -> Floats:
    """The floats next below these, where a right-continuous curve takes its left limit."""
    return np.nextafter(ages, 0.0)


def blocks(length: int, size: int) -> Iterator[slice]:
    """Slices that cover `length` items, `size` at a time, to keep temporary arrays small."""
    size = max(size, 1)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def blockwise(function: Callable[[Floats], Floats], values: Floats, size: int) -> Floats:
    """Apply an elementwise function to a flat array, `size` values at a time. Results lie along the last axis."""
    if len(values) <= size:
        return function(values)
    return np.concatenate([function(values[block]) for block in blocks(len(values), size)], axis=-1)


def sorted_within(values: Floats, groups: Integers) -> Floats:
    """The values in order of their groups, which are numbered from 0, and in increasing order within each."""
    order = np.argsort(values)
    keys = groups[order].astype(np.min_scalar_type(groups.max(initial=0)))  # Small integers sort in linear time.
    return values[order[np.argsort(keys, kind="stable")]]
