"""Asking how sure a result is."""

from typing import Any

from domain.errors import InvalidInput
from domain.uncertainty import Uncertainty
from service import limits
from service.schemas.base import Part, Value
from service.schemas.columns import Numbers, Range
from service.schemas.fields import Integer, Number


class UncertaintySchema(Value):
    """How to sample the doubt about the true lifetime. An empty object takes the defaults."""

    draws = Integer("How many true lifetimes to draw.", 2000)
    level = Number("The share of the draws that each range holds.", 0.9)
    seed = Integer("The same seed gives the same draws.", 0)

    def build(self, **values: Any) -> Uncertainty:
        if refusal := limits.DRAWS.refusal(values["draws"]):
            raise InvalidInput(refusal, "draws")
        return Uncertainty(**values)


class BandSchema(Part):
    """The central range of the true reliability, at each age by itself."""

    lower = Numbers("Its lower end.")
    upper = Numbers("Its upper end.")


class DoubtSchema(Part):
    """How the recommendation fares over the lifetimes that may be the true one."""

    interval = Range("The central range of their own best intervals. An end is null for never.", gaps=True)
    cost_rate = Range("The central range of the recommendation's cost per unit of time.", gaps=True)
    expected_cost_rate = Number("The mean of that cost.", nullable=True)
    probability_worthwhile = Number("The chance that the recommendation is cheaper than running to failure.")
    value_of_information = Number("What knowing the true lifetime would save, per unit of time.", nullable=True)
    probability_within_limits = Number("With `limits`: the chance that the recommendation meets them.", optional=True)
