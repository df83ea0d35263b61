"""The maths of Wearcast: numpy and scipy only, with no I/O.

The names here are the stable ones. What the modules below hold may change between releases. `plan` advises on one part
from experts and records, `recommend` from a known lifetime, and `plan_fleet` on a whole plant. `fit` is the
classical analysis of records alone.

>>> experts = [Expert(ThreePoints(5, 8, 15)), Expert(ThreePoints(6, 9, 12))]
>>> records = Records(age=[4, 10, 9], failed=[True, True, False])
>>> plan(Evidence(experts, records), Question(Costs(preventive=2, failure=20))).recommendation.decision
'replace'
"""

from domain.elicitation.histogram import FailureCounts
from domain.elicitation.panel import Expert
from domain.elicitation.quantiles import Quantiles
from domain.elicitation.three_point import ThreePoints
from domain.errors import InvalidInput
from domain.fitting.fit import fit
from domain.fleet.assets import Assets
from domain.fleet.plan import plan_fleet
from domain.fleet.question import FleetQuestion, PartType
from domain.inspection.condition import ConditionCosts, condition_inspection
from domain.inspection.hidden import FailureFindingCosts, failure_finding
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture
from domain.lifetimes.parametric import Exponential, Gamma, Lognormal, Weibull
from domain.planning.evidence import Evidence
from domain.planning.plan import plan
from domain.policies.costs import Costs
from domain.policies.downtime import Downtime
from domain.policies.limits import Limits
from domain.policies.question import Question
from domain.policies.recommendation import recommend
from domain.records import Records
from domain.shutdowns.plan import Shutdown, plan_shutdowns
from domain.spares.stock import Spares
from domain.uncertainty import Uncertainty

__all__ = [
    "Assets",
    "ConditionCosts",
    "Costs",
    "Downtime",
    "Evidence",
    "Expert",
    "Exponential",
    "FailureCounts",
    "FailureFindingCosts",
    "FleetQuestion",
    "Gamma",
    "InvalidInput",
    "Lifetime",
    "Limits",
    "Lognormal",
    "Mixture",
    "PartType",
    "Quantiles",
    "Question",
    "Records",
    "Shutdown",
    "Spares",
    "ThreePoints",
    "Uncertainty",
    "Weibull",
    "condition_inspection",
    "failure_finding",
    "fit",
    "plan",
    "plan_fleet",
    "plan_shutdowns",
    "recommend",
]
