"""Experts' quantiles for a list of questions, some of which have a known answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Flags, Floats, frozen
from domain.elicitation.panel import name_of
from domain.errors import InvalidInput, within

Scale = Literal["uniform", "log"]

_OVERSHOOT = 0.1
_THINNEST_BIN = 1e-6  # In probability.
_RESOLUTION = 1e-13  # Quantiles that differ by less than this share are tied.
# Pooling one item takes memory in proportion to experts × experts × levels.
_MOST_EXPERTS = 1000
_MOST_QUANTILES = 10_000


@dataclass(frozen=True)
class Item:
    """A seed question, or with no `realization` a target."""

    name: str | None = None
    scale: Scale = "uniform"
    realization: float | None = None

    def __post_init__(self) -> None:
        if self.realization is None:
            return
        checks.between(self.realization, -checks.LARGEST, checks.LARGEST, "realization")
        if self.scale == "log" and self.realization <= 0:
            message = f'Must be above 0 on a log scale, not {self.realization:g}. Make the item\'s scale "uniform".'
            raise InvalidInput(message, "realization")


@dataclass(frozen=True, eq=False)
class Answers:
    """One expert's quantiles for each item, or None for an item that they passed over."""

    quantiles: Sequence[Floats | Sequence[float] | None]
    name: str | None = None


@dataclass(frozen=True, eq=False, init=False)
class Study:
    """Checked answers as arrays, in logarithms for the items on a log scale.

    `quantiles` is experts × items × levels, and `bounds` has the two ends of each item's range. NaN stands for a
    missing answer, for the realization of a target, and for the range of an item that nobody answered.
    """

    levels: Floats
    expert_names: tuple[str, ...]
    item_names: tuple[str, ...]
    logarithmic: Flags
    quantiles: Floats
    realizations: Floats
    bounds: Floats

    def __init__(self, levels: ArrayLike, items: Sequence[Item], experts: Sequence[Answers]) -> None:
        shares = frozen(levels)
        _check_levels(shares)
        _check_size(len(shares), len(items), len(experts))
        logarithmic = frozen([item.scale == "log" for item in items], bool)
        quantiles = np.empty((len(experts), len(items), len(shares)))
        for index, expert in enumerate(experts):
            with within("experts", index, "quantiles"):
                quantiles[index] = _table(expert, logarithmic, len(shares))
        realizations = np.array([item.realization for item in items], dtype=float)
        realizations[logarithmic] = np.log(realizations[logarithmic])
        fields = {
            "levels": shares,
            "expert_names": tuple(name_of(expert.name, index) for index, expert in enumerate(experts)),
            "item_names": tuple(item.name or f"Item {index + 1}" for index, item in enumerate(items)),
            "logarithmic": logarithmic,
            "quantiles": frozen(quantiles),
            "realizations": frozen(realizations),
            "bounds": frozen(_bounds(quantiles, realizations)),
        }
        for name, value in fields.items():
            vars(self)[name] = value

    @property
    def bin_probabilities(self) -> Floats:
        """The chance of falling below the first quantile, between each two, and above the last."""
        return np.diff(self.levels, prepend=0, append=1)

    @property
    def answered(self) -> Flags:
        return ~np.isnan(self.quantiles[:, :, 0])

    @property
    def seeds(self) -> Flags:
        return ~np.isnan(self.realizations)

    def edges(self, quantiles: Floats) -> Floats:
        """Rows of quantiles for every item, with the ends of the item's range on either side."""
        ends = np.broadcast_to(self.bounds, (*quantiles.shape[:-1], 2))
        return np.concatenate([ends[..., :1], quantiles, ends[..., 1:]], axis=-1)


def _check_levels(levels: Floats) -> None:
    if not levels.size:
        raise InvalidInput("Give the probability of each quantile, such as [0.05, 0.5, 0.95].", "levels")
    inside = (levels >= _THINNEST_BIN) & (levels <= 1 - _THINNEST_BIN)
    rule = f"Must be a probability from {_THINNEST_BIN:f} to {1 - _THINNEST_BIN:f}, such as 0.05 for 5%"
    checks.each(inside, levels, rule, "levels")
    apart = np.diff(levels, prepend=0) >= _THINNEST_BIN
    checks.each(apart, levels, f"Must exceed the level before it by {_THINNEST_BIN:f} or more", "levels")


def _check_size(levels: int, items: int, experts: int) -> None:
    if not items:
        raise InvalidInput("Give at least one item.", "items")
    if not 1 <= experts <= _MOST_EXPERTS:
        raise InvalidInput(f"Give from 1 to {_MOST_EXPERTS} experts, not {experts}.", "experts")
    if experts * levels > _MOST_QUANTILES:
        raise InvalidInput(f"With {experts} experts, give at most {_MOST_QUANTILES // experts} levels.", "levels")


def _table(expert: Answers, logarithmic: Flags, levels: int) -> Floats:
    checks.length(len(expert.quantiles), len(logarithmic), "item (null for one that was not answered)")
    stated = np.full((len(logarithmic), levels), np.nan)
    for index, answer in enumerate(expert.quantiles):
        if answer is not None:
            checks.length(len(answer), levels, "level", index)
            stated[index] = answer
    missing = np.array([[answer is None] for answer in expert.quantiles])
    checks.each(missing | (abs(stated) <= checks.LARGEST), stated, f"Must be within ±{checks.LARGEST:g}")
    rule = 'Ask the expert for a positive value, or make the item\'s scale "uniform". On a log scale it must be above 0'
    checks.each(missing | ~logarithmic[:, None] | (stated > 0), stated, rule)
    table = stated.copy()
    table[logarithmic] = np.log(stated[logarithmic])
    disordered = ~missing & ~_apart(table[:, :-1], table[:, 1:])
    if disordered.any():
        item, level = map(int, np.argwhere(disordered)[0])
        before, value = stated[item, level : level + 2]
        cure = (
            "Ask the expert for the quantiles in the order of `levels`, lowest first."
            if value < before
            else "Equal quantiles claim certainty, which would score as infinite information. Ask the expert how far "
            "apart they could be, or make this answer null."
        )
        raise InvalidInput(f"Must be above the quantile before it ({before:g}), not {value:g}. {cure}", item, level + 1)
    return table


def _apart(low: Floats, high: Floats) -> Flags:
    return high - low > _RESOLUTION * abs(high) + checks.SMALLEST**2


def _bounds(quantiles: Floats, realizations: Floats) -> Floats:
    # minimum keeps the NaN of an item that nobody answered, and fmin passes over that of a target.
    lowest, highest = np.fmin.reduce(quantiles, axis=(0, 2)), np.fmax.reduce(quantiles, axis=(0, 2))
    lowest = np.minimum(lowest, np.fmin(lowest, realizations))
    highest = np.maximum(highest, np.fmax(highest, realizations))
    flat = ~np.isnan(lowest) & ~_apart(lowest, highest)
    if flat.any():
        message = (
            "All the values for this item are the same, so it has no range to judge answers by. Ask the experts for "
            "a low and a high quantile too, or leave the item out."
        )
        raise InvalidInput(message, "items", int(flat.argmax()))
    margin = _OVERSHOOT * (highest - lowest)
    return np.column_stack([lowest - margin, highest + margin])
