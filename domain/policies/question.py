"""What a planner asks about a part."""

from dataclasses import dataclass
from typing import Literal, TypeVar, get_args

import numpy as np

from domain import checks
from domain.arrays import Floats
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.policies.base import Policy
from domain.policies.costs import WIDEST_RATIO, Costs
from domain.policies.downtime import Downtime
from domain.policies.limits import Limits
from domain.policies.rules import Rules
from domain.policies.table import PolicyChoice, policy_class
from domain.uncertainty import Uncertainty

Objective = Literal["cost", "availability"]
Amount = TypeVar("Amount", float, Floats)

_SLIGHT = 0.01  # What a cost may lose by being put off for one stop, where that delay is left out.


@dataclass(frozen=True, eq=False)
class Question:
    """What a planner asks about a part, whatever its lifetime turns out to be."""

    costs: Costs
    policy: PolicyChoice = "age"
    """`age`, `block`, `minimal_repair`, or a subclass of `Policy`."""
    discount_rate: float = 0.0
    """Continuous, per unit of the ages' time."""
    times: Floats | None = None
    """The intervals at which to give the cost curve."""
    candidates: Floats | None = None
    """The only intervals allowed, such as planned shutdowns."""
    current_age: float | None = None
    current_interval: float | None = None
    uncertainty: Uncertainty | None = None
    shortest: float = 0.0
    """No interval below this is advised, unless every one of the candidates is."""
    downtime: Downtime | None = None
    objective: Objective = "cost"
    """What to choose the interval for. `availability` needs `downtime`."""
    limits: Limits | None = None

    def __post_init__(self) -> None:
        policy_class(self.policy)
        checks.non_negative(self.shortest, "shortest")
        checks.non_negative(self.discount_rate, "discount_rate")
        if self.times is not None:
            checks.each_age(np.asarray(self.times), "times")
        check_candidates(self.candidates)
        if self.current_age is not None:
            checks.non_negative(self.current_age, "current_age")
        if self.current_interval is not None:
            checks.positive(self.current_interval, "current_interval")
        self._check_downtime()

    @property
    def rules(self) -> Rules:
        return policy_class(self.policy).rules

    def policy_for(self, lifetime: Lifetime) -> type[Policy]:
        """The policy's class, in the form that averages costs over members if the lifetime asks for that."""
        kind = policy_class(self.policy)
        return kind.averaged() if lifetime.costed_by_member else kind

    @property
    def reach(self) -> float:
        """The longest interval that the question names, up to which the costs have to be known."""
        named = (self.times, self.candidates, self.current_interval, 2 * self.shortest)
        return max(float(np.max(some, initial=0)) for some in named if some is not None)

    @property
    def allowed(self) -> Floats | None:
        """The candidates that may be advised."""
        if self.candidates is None:
            return None
        candidates = np.asarray(self.candidates, dtype=float)
        return candidates[candidates >= min(self.shortest, candidates.max())]

    def with_downtime(self, preventive: Amount, failure: Amount) -> tuple[Amount, Amount]:
        """These two costs, each with that of its downtime, as worth at the start of the stop."""
        if self.downtime is None:
            return preventive, failure
        stops = self.downtime.discounted(self.discount_rate)
        return preventive + stops.cost_rate * stops.preventive, failure + stops.cost_rate * stops.failure

    @property
    def whole_costs(self) -> Costs:
        return Costs(*self.with_downtime(self.costs.preventive, self.costs.failure))

    def _check_downtime(self) -> None:
        checks.one_of(self.objective, get_args(Objective), "objective")
        if self.downtime is None:
            if self.objective == "availability" or (self.limits and self.limits.availability is not None):
                message = "Is missing; availability depends on how long a `preventive` stop and a `failure` take."
                raise InvalidInput(message, "downtime")
            return
        planned, unplanned = self.downtime.preventive, self.downtime.failure
        if self.objective == "availability" and not 0 < planned / WIDEST_RATIO <= unplanned <= planned * WIDEST_RATIO:
            message = (
                "A stop that takes no time leaves nothing to weigh: availability is then best with nothing but such "
                "stops. Give its duration, or use the objective `cost` with a limit on `availability`."
            )
            raise InvalidInput(message, "downtime", "preventive" if planned <= unplanned else "failure")
        if self.discount_rate * unplanned > _SLIGHT and not self.rules.restarts:
            message = (
                f"One failure's downtime would discount every later cost by over {_SLIGHT:.0%}, which only policy "
                "`age` follows. Check that both are in the unit of the ages, or leave one out."
            )
            raise InvalidInput(message, "discount_rate")
        try:
            _ = self.whole_costs
        except InvalidInput:
            message = "With its downtime, one stop costs too much to weigh against the other. Check the units."
            raise InvalidInput(message, "downtime", "cost_rate") from None


def check_candidates(candidates: Floats | None) -> None:
    if candidates is not None:
        if not len(candidates):
            raise InvalidInput("Give at least one interval, or leave `candidates` out to allow any.", "candidates")
        checks.each_positive(np.asarray(candidates), "candidates")
