"""The plan of a fleet, and the plans of its parts that it is put together from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from domain.errors import Caveat, InvalidInput, brief
from domain.fleet.columns import AssetFigures
from domain.forecast.forecast import Forecast
from domain.lifetimes.base import Lifetime
from domain.planning.plan import Plan
from domain.policies.recommendation import Recommendation

DECISIONS = ("replace", "run_to_failure", "error")


@dataclass(frozen=True, eq=False, repr=False)
class TypePlan:
    """The advice for one type of part, or the `error` that left it with none.

    `plan` is the whole result for a type whose lifetime was learned from evidence.
    """

    name: str | None
    caveats: tuple[Caveat, ...] = ()
    lifetime: Lifetime | None = None
    recommendation: Recommendation | None = None
    plan: Plan | None = None
    error: InvalidInput | ArithmeticError | None = None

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

    @classmethod
    def joined(cls, plans: Sequence[Self]) -> "PartialPlan":
        """Forecasts are added in the order given, which their last digits depend on."""
        forecasts = [each.forecast for each in plans if each.forecast]
        return PartialPlan(
            [kind for each in plans for kind in each.types],
            AssetFigures.joined([AssetFigures.unplanned(0), *(each.assets for each in plans)]),
            sum(forecasts[1:], forecasts[0]) if forecasts else None,
        )


@dataclass(frozen=True, eq=False)
class AssetPlans(AssetFigures):
    """Each asset's figures, id, type and decision (one of `DECISIONS`), in the order that the assets were given."""

    id: Sequence[str | int]
    type: Sequence[str | None] | None
    decision: Sequence[str]


@dataclass(frozen=True, eq=False, repr=False)
class FleetPlan:
    """The advice for each type and each asset, and what the whole fleet is expected to do.

    Each of the `errors` says why some type or asset has no plan, with the `path` of the argument at fault.
    """

    types: Sequence[TypePlan]
    assets: AssetPlans
    forecast: Forecast | None
    errors: Sequence[InvalidInput]
    caveats: tuple[Caveat, ...]

    def __repr__(self) -> str:
        sizes = f"{len(self.types):,} types, {len(self.assets):,} assets, {(self.assets.due_in == 0).sum():,} due now"
        return brief(self, sizes, self.caveats)
