"""A fleet and the plant's stops, and the work in each."""

from dataclasses import dataclass, replace
from typing import Any

from domain.shutdowns.plan import MOST_SHUTDOWNS, Shutdown, check_hours, times_of, without_outlook
from service.schemas.base import Part, Result, Value
from service.schemas.columns import Numbers, Texts
from service.schemas.fields import Flag, Integer, ListOf, Number, Object, Text
from service.schemas.fleet import Deferred, Fleet, FleetRequestSchema, FleetTypePlanSchema, Ids
from service.schemas.protocol import FieldErrorSchema


class ShutdownSchema(Value):
    """A planned stop of the plant, with a `time` or a `date`."""

    name = Text("What the result calls it.")
    time = Number("The calendar time from today, in the unit of the ages. 0 is now.", optional=True)
    date = Text("Its day, such as 2024-07-19. This needs `as_of` and `unit`.", optional=True)
    setup_cost = Number("What it costs to hold the stop, which is saved if no job goes into it.", 0)
    hours = Number("The most hours of work. Every type then needs its `hours`.", optional=True)
    budget = Number("The most that its jobs' prices may come to, without the set-up cost.", optional=True)

    makes = Shutdown


@dataclass(frozen=True, eq=False)
class FleetAndShutdowns:
    asked: Fleet
    shutdowns: list[Shutdown]

    @property
    def fleet(self) -> Fleet:
        """As it is planned."""
        return replace(self.asked, question=without_outlook(self.asked.question))


class ShutdownsRequestSchema(FleetRequestSchema):
    """A fleet, whose types have a `shutdown_cost` and perhaps `hours`, and the stops to come."""

    shutdowns = ListOf(Object(ShutdownSchema), f"The stops, at most {MOST_SHUTDOWNS}.")

    def build(self, **values: Any) -> Any:
        shutdowns = values.pop("shutdowns")
        fleet = super().build(**values)
        times_of(shutdowns, fleet.assets, fleet.question)
        named = ((place, name) for place, name in enumerate(fleet.names) if name is not None)
        check_hours(shutdowns, fleet.assets, {name: (place, fleet.types[place].get("hours")) for place, name in named})
        return FleetAndShutdowns(fleet, shutdowns)


class AssetShutdownsSchema(Part):
    """Columns with a row for each asset, in the request's order."""

    id = Ids("The asset's id, as it was sent.")
    type = Texts("Its type.", gaps=True)
    shutdown = Texts("The stop for its next replacement, or null to leave it to its own plan.", gaps=True)
    saving = Numbers("What that saves: 0 with no stop, and null for an asset that could not be planned.", gaps=True)


class ShutdownWorkSchema(Part):
    """The work in one stop."""

    name = Text("The stop's name.")
    time = Number("The calendar time until it.")
    date = Text("With `as_of`: its day.", optional=True)
    held = Flag("Whether any job goes into it. If not, it is not worth holding for these parts.")
    jobs = Integer("How many replacements.")
    hours = Number("Their hours of work; null if some type has none.", nullable=True)
    cost = Number("Their prices, without the set-up cost.")
    saving = Number("Their savings, less the set-up cost. These add up to the plan's.")


class ShutdownPlanSchema(Result):
    """Which replacements to make in which stop."""

    as_of = Text("The day that was taken as today, if the request gave one.", optional=True)
    unit = Text("The unit of the times, if the request gave one.", optional=True)
    errors = ListOf(Object(FieldErrorSchema), "Why some types or assets could not be planned. The rest are answered.")
    saving = Number("The expected saving after set-up costs, beside replacing each part on its own day.")
    gap = Number("How much more the best plan could save at most, in the same currency. 0 if this one is the best.")
    shutdowns = ListOf(Object(ShutdownWorkSchema), "Each stop, in the request's order.")
    assets = Object(AssetShutdownsSchema, "Each asset's stop.")
    types = ListOf(Deferred(FleetTypePlanSchema), "The plan for each type, as /v1/fleet/plan gives it.")
