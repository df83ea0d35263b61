"""Checks of single values and columns. Each raises `InvalidInput` at `path`, and says what would be accepted."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from domain.arrays import Flags, Floats, frozen
from domain.errors import InvalidInput

# Far beyond any unit of time or money, and narrow enough for products of a few values to stay finite.
SMALLEST = 1e-60
LARGEST = 1e60

# Three shares typed to two decimals can be this far from 1.
_ROUNDING = 0.0151


def between(value: float, low: float, high: float, *path: str | int) -> None:
    if not low <= value <= high:
        raise InvalidInput(f"Must be from {low:g} to {high:g}, not {value:g}.", *path)


def positive(value: float, *path: str | int) -> None:
    if not value > 0:
        raise InvalidInput(f"Must be greater than 0, not {value:g}.", *path)
    between(value, SMALLEST, LARGEST, *path)


def non_negative(value: float, *path: str | int) -> None:
    if not value >= 0:
        raise InvalidInput(f"Must be 0 or more, not {value:g}.", *path)
    between(value, 0, LARGEST, *path)


def probability(value: float, *path: str | int) -> None:
    if not 0 < value < 1:
        raise InvalidInput(f"Must be a probability above 0 and below 1, such as 0.8 for 80%, not {value:g}.", *path)


def one_of(value: str, choices: Collection[str], *path: str | int) -> None:
    if value not in choices:
        raise InvalidInput(f"Must be one of {', '.join(choices)}.", *path)


def each(holds: Flags, values: Floats, rule: str, *path: str | int) -> None:
    """Refuse the first of `values` for which the rule does not hold."""
    if not holds.all():
        index = np.unravel_index(np.argmin(holds), holds.shape)
        raise InvalidInput(f"{rule}, not {values[index]:g}.", *path, *map(int, index))


def each_non_negative(values: Floats, *path: str | int) -> None:
    each(values >= 0, values, "Must be 0 or more", *path)
    each(values <= LARGEST, values, f"Must be at most {LARGEST:g}", *path)


def each_positive(values: Floats, *path: str | int) -> None:
    each(values > 0, values, "Must be greater than 0", *path)
    each((values >= SMALLEST) & (values <= LARGEST), values, f"Must be from {SMALLEST:g} to {LARGEST:g}", *path)


def each_age(values: Floats, *path: str | int) -> None:
    """Ages are 0, or large enough to compute with."""
    each_non_negative(values, *path)
    each((values == 0) | (values >= SMALLEST), values, f"Must be 0, or at least {SMALLEST:g}", *path)


def increasing(values: Floats, *path: str | int) -> None:
    each(np.diff(values, prepend=-np.inf) > 0, values, "Must be greater than the value before it", *path)


def length(actual: int, expected: int, one_for: str, *path: str | int) -> None:
    """Refuse a column that does not have one value for each item of what `one_for` names."""
    if actual != expected:
        raise InvalidInput(f"Has {actual} values; give {expected}, one for each {one_for}.", *path)


def distinct_names(names: Sequence[str], *path: str | int) -> None:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            raise InvalidInput(f"The name {name!r} is used twice; give each its own.", *path, index, "name")
        seen.add(name)


def shares(weights: ArrayLike, *path: str | int) -> Floats:
    """Weights on any scale, as shares of their total."""
    values = np.asarray(weights, dtype=float)
    each_non_negative(values, *path)
    total = values.sum()
    if total == 0:
        raise InvalidInput("Every weight is 0; give at least one a weight above 0.", *path)
    # Shares are left as they came, so that a document that is read and written again does not change.
    return frozen(values if abs(total - 1) < 1e-14 else values / total)


def distribution(probabilities: ArrayLike, *path: str | int) -> Floats:
    """Probabilities that sum to 1 within rounding, normalised."""
    values = np.asarray(probabilities, dtype=float)
    each_non_negative(values, *path)
    if abs(values.sum() - 1) > _ROUNDING:
        raise InvalidInput(f"The probabilities sum to {values.sum():.6g}; they must sum to 1.", *path)
    return shares(values)


def named(name: str, *path: str | int) -> None:
    if not name.strip():
        raise InvalidInput("Is blank. Give a name, or leave it out.", *path)
