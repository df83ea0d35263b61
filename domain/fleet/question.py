"""What a planner asks about a fleet, and about each type of part in it."""

from dataclasses import dataclass
from functools import cached_property

from domain import checks
from domain.arrays import Floats
from domain.forecast.forecast import period_ends
from domain.lifetimes.base import Lifetime
from domain.planning.evidence import Evidence
from domain.policies.costs import Costs
from domain.policies.recommendation import Question
from domain.policies.table import PolicyChoice


@dataclass(frozen=True, eq=False)
class PartType:
    """Parts that share one lifetime: either a stated one, or one to be learned from experts and records.

    With bare `Costs` as its question, the type takes the fleet's policy and discount rate. A `Question` has its own.
    """

    name: str
    known: Evidence | Lifetime
    question: Question | Costs


@dataclass(frozen=True, eq=False)
class FleetQuestion:
    """The policy and discount rate of a fleet, how far ahead to forecast it, and in periods of what length.

    With no `horizon` there is no forecast. `period` is also the time that each asset's `risk` covers.
    """

    policy: PolicyChoice = "age"
    discount_rate: float = 0.0
    horizon: float | None = None
    period: float | None = None

    def __post_init__(self) -> None:
        checks.non_negative(self.discount_rate, "discount_rate")
        if self.period is not None:
            checks.positive(self.period, "period")
        _ = self.ends

    @cached_property
    def ends(self) -> Floats | None:
        """The end of each period of the forecast, if there is to be one."""
        return None if self.horizon is None else period_ends(self.horizon, self.period)

    def about(self, kind: PartType) -> Question:
        asked = kind.question
        return Question(asked, self.policy, self.discount_rate) if isinstance(asked, Costs) else asked
