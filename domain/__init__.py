"""The maths of Wearcast: numpy and scipy only, with no I/O.

The names here are the stable ones. What the modules below hold may change between releases.

>>> experts = [Expert(ThreePoints(5, 8, 15)), Expert(ThreePoints(6, 9, 12))]
>>> records = Records(age=[4, 10, 9], failed=[True, True, False])
>>> plan(Evidence(experts, records), Question(Costs(preventive=2, failure=20))).recommendation.decision
'replace'
"""

from domain.elicitation.panel import Expert
from domain.elicitation.quantiles import Quantiles
from domain.elicitation.three_point import ThreePoints
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import Weibull
from domain.planning.evidence import Evidence
from domain.planning.plan import plan
from domain.policies.costs import Costs
from domain.policies.recommendation import Question, recommend
from domain.records import Records

__all__ = [
    "Costs",
    "Evidence",
    "Expert",
    "InvalidInput",
    "Lifetime",
    "Quantiles",
    "Question",
    "Records",
    "ThreePoints",
    "Weibull",
    "plan",
    "recommend",
]
