"""The plan of a fleet, and the plans of its parts that it is put together from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from domain.arrays import Floats
from domain.errors import Caveat, InvalidInput, brief
from domain.fleet.columns import AssetFigures
from domain.fleet.learning import Alone, TrackRecord, TypeFamily
from domain.forecast.forecast import Forecast
from domain.forecast.simulation import Outcomes
from domain.lifetimes.base import Lifetime
from domain.planning.plan import Plan
from domain.policies.recommendation import Recommendation
from domain.spares.stock import Stock

DECISIONS = ("replace", "run_to_failure", "error")

Summed = TypeVar("Summed", Forecast, Outcomes)


def total(parts: Iterable[Summed | None]) -> Summed | None:
    """The sum of those that there are, in the order given."""
    whole = None
    for part in filter(None, parts):
        whole = part if whole is None else whole + part
    return whole


@dataclass(frozen=True, eq=False, repr=False)
class TypePlan:
    """The advice for one type of part, or the `error` that left it with none.

    `plan` is the whole result for a type whose lifetime was learned from evidence. One that could learn from
    other types also has its advice `alone`, unless it has no evidence of its own.
    """

    name: str | None
    caveats: tuple[Caveat, ...] = ()
    lifetime: Lifetime | None = None
    recommendation: Recommendation | None = None
    plan: Plan | None = None
    error: InvalidInput | ArithmeticError | None = None
    alone: Alone | None = None
    spares: Stock | None = None

    def __repr__(self) -> str:
        return brief(
            self, f"{self.name}: {self.recommendation.in_words if self.recommendation else self.error}", self.caveats
        )


@dataclass(frozen=True, eq=False)
class PartialPlan:
    """The plan of some types and assets, which can be made with no regard to the rest of the fleet."""

    types: Sequence[TypePlan]
    assets: AssetFigures
    forecast: Forecast | None = None
    outcomes: Outcomes | None = None

    @classmethod
    def joined(cls, plans: Sequence[Self]) -> "PartialPlan":
        """Forecasts are added in the order given, which their last digits depend on."""
        return PartialPlan(
            [kind for each in plans for kind in each.types],
            AssetFigures.joined([AssetFigures.unplanned(0), *(each.assets for each in plans)]),
            total(each.forecast for each in plans),
            total(each.outcomes for each in plans),
        )


@dataclass(frozen=True, eq=False)
class AssetPlans(AssetFigures):
    """Each asset's figures, id, type and decision (one of `DECISIONS`), in the order that the assets were given."""

    id: Sequence[str | int]
    type: Sequence[str | None] | None
    decision: Sequence[str]
    due_date: Sequence[str | None] | None = None
    """With `as_of`: the day of each replacement, as 2024-07-19."""


@dataclass(frozen=True, eq=False)
class FleetForecast(Forecast):
    """With `as_of`, the day on which each period ends. With `uncertainty`, the range of what will happen in it."""

    period_end_date: Sequence[str | None] | None = None
    failures_lower: Floats | None = None
    failures_upper: Floats | None = None
    cost_lower: Floats | None = None
    cost_upper: Floats | None = None


@dataclass(frozen=True, eq=False)
class FleetSpares:
    """Each type's `Stock`, as columns. A figure that does not exist is infinite, and a column of none is None."""

    type: Sequence[str | None]
    expected_demand: Floats
    stock: Floats
    probability: Floats
    base_stock: Floats | None


@dataclass(frozen=True, eq=False, repr=False)
class FleetPlan:
    """The advice for each type and each asset, and what the whole fleet is expected to do.

    Each of the `errors` says why some type or asset has no plan, with the `path` of the argument at fault.
    There are `families` if any type has one, and `experts` with `learn_experts`.
    """

    types: Sequence[TypePlan]
    assets: AssetPlans
    forecast: FleetForecast | None
    errors: Sequence[InvalidInput]
    caveats: tuple[Caveat, ...]
    as_of: str | None = None
    unit: str | None = None
    families: Sequence[TypeFamily] | None = None
    experts: Sequence[TrackRecord] | None = None
    spares: FleetSpares | None = None

    def __repr__(self) -> str:
        sizes = f"{len(self.types):,} types, {len(self.assets):,} assets, {(self.assets.due_in == 0).sum():,} due now"
        return brief(self, sizes, self.caveats)
