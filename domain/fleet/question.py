"""What a planner asks about a fleet, and about each type of part in it."""

from dataclasses import dataclass
from functools import cached_property

from domain import checks
from domain.arrays import Floats
from domain.errors import InvalidInput
from domain.fleet.calendar import Calendar, Day
from domain.forecast.forecast import period_ends
from domain.lifetimes.base import Lifetime
from domain.planning.evidence import Evidence, MemberEvidence
from domain.policies.costs import Costs
from domain.policies.question import Question
from domain.policies.table import PolicyChoice
from domain.spares.stock import Spares, check_lead_time
from domain.uncertainty import Uncertainty

_MOST_OUTCOMES = 2_000_000


def check_logistics(
    lead_time: float | None = None, shutdown_cost: float | None = None, hours: float | None = None
) -> None:
    check_lead_time(lead_time)
    for name, value in (("shutdown_cost", shutdown_cost), ("hours", hours)):
        if value is not None:
            checks.non_negative(value, name)


@dataclass(frozen=True, eq=False)
class PartType:
    """Parts that share one lifetime: either a stated one, or one to be learned from experts and records.

    With bare `Costs` as its question, the type takes the fleet's policy and discount rate. A `Question` has its own.
    Types of one `family` learn from each other, and one of them may have nothing `known` of it. `lead_time`
    overrides that of the fleet's spares. `shutdown_cost` and `hours` are those of a replacement during a shutdown.
    """

    name: str
    known: Evidence | Lifetime | None
    question: Question | Costs
    family: str | None = None
    lead_time: float | None = None
    shutdown_cost: float | None = None
    hours: float | None = None

    def __post_init__(self) -> None:
        check_logistics(self.lead_time, self.shutdown_cost, self.hours)
        if self.family is not None:
            checks.named(self.family, "family")
        if self.known is None and self.family is None:
            raise InvalidInput("Give evidence or a lifetime, or a `family` to learn from.", "known")

    @property
    def evidence(self) -> Evidence:
        """Of a type with no stated lifetime."""
        assert not isinstance(self.known, Lifetime)
        return self.known or MemberEvidence()


@dataclass(frozen=True, eq=False)
class FleetQuestion:
    """The policy and discount rate of a fleet, how far ahead to forecast it, and in periods of what length.

    With no `horizon` there is no forecast. `period` is also the time that each asset's `risk` covers. Both
    are in calendar time. `as_of` is today, and with the `unit` of the times it gives the plan dates. `uncertainty`
    gives the forecast ranges, and `add_assets_to_records` counts each asset as a part that is still running.
    `learn_experts` takes experts of one name as one person, and corrects their answers by their record on other types.
    `spares` asks what to stock of each type.
    """

    policy: PolicyChoice = "age"
    discount_rate: float = 0.0
    horizon: float | None = None
    period: float | None = None
    as_of: Day | None = None
    unit: str | None = None
    uncertainty: Uncertainty | None = None
    add_assets_to_records: bool = False
    learn_experts: bool = False
    spares: Spares | None = None

    def __post_init__(self) -> None:
        checks.non_negative(self.discount_rate, "discount_rate")
        if self.period is not None:
            checks.positive(self.period, "period")
        _ = self.calendar
        if self.ends is not None and self.uncertainty and self.uncertainty.draws * len(self.ends) > _MOST_OUTCOMES:
            message = f"For {len(self.ends):,} periods, ask for at most {_MOST_OUTCOMES // len(self.ends):,} draws."
            raise InvalidInput(message, "uncertainty", "draws")

    @cached_property
    def calendar(self) -> Calendar | None:
        return None if self.as_of is None else Calendar(self.as_of, self.unit)

    @cached_property
    def ends(self) -> Floats | None:
        """The end of each period of the forecast, if there is to be one."""
        return None if self.horizon is None else period_ends(self.horizon, self.period)

    def about(self, kind: PartType) -> Question:
        asked = kind.question
        return Question(asked, self.policy, self.discount_rate) if isinstance(asked, Costs) else asked
