"""Tables of numbers with named columns and a row for each asset."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Floats, Integers
from domain.policies.costs import WIDEST_RATIO


@dataclass(frozen=True, eq=False)
class Columns:
    """A dataclass whose fields are arrays of one length."""

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, rows: Integers | Flags | slice) -> Self:
        return type(self)(*(column[rows] for column in self.columns))

    def __setitem__(self, rows: Integers | Flags | slice, other: Self) -> None:
        for column, values in zip(self.columns, other.columns, strict=True):
            column[rows] = values

    @property
    def columns(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)]

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """The rows of one or more tables, in order."""
        return cls(*map(np.concatenate, zip(*(table.columns for table in tables), strict=True)))


@dataclass(frozen=True, eq=False)
class AssetValues(Columns):
    """What is given of each asset, with NaN for whatever its type supplies."""

    age: Floats
    preventive_cost: Floats
    failure_cost: Floats
    shape: Floats
    scale: Floats
    usage: Floats

    @property
    def ratio(self) -> Floats:
        return self.preventive_cost / self.failure_cost

    @property
    def costs_apart(self) -> Flags:
        """Which assets have two costs so far apart that one must be in another unit."""
        return (self.ratio < 1 / WIDEST_RATIO) | (self.ratio > WIDEST_RATIO)


class State(IntEnum):
    """Whether an asset has a plan. From `COSTS_APART` on it has none, for the reason named."""

    PLANNED = 0
    PLANNED_BUT_TOO_OLD = 1
    COSTS_APART = 2
    TYPE_AT_FAULT = 3


@dataclass(frozen=True, eq=False)
class AssetFigures(Columns):
    """The advice for each asset, as in a `Recommendation`. A figure that does not exist is infinite.

    `risk` is the chance of failing within one of the fleet's periods if the part is left in place.
    """

    interval: Floats
    cost_rate: Floats
    saving: Floats
    due_in: Floats
    failure_probability: Floats
    risk: Floats
    state: NDArray[np.uint8]

    @staticmethod
    def unplanned(count: int, state: State = State.TYPE_AT_FAULT) -> "AssetFigures":
        never = {field.name: np.full(count, np.inf) for field in fields(AssetFigures) if field.name != "state"}
        return AssetFigures(**never, state=np.full(count, state, np.uint8))
