"""Experts' answers, and the lifetimes fitted to them."""

from typing import Any

from domain.elicitation.histogram import FailureCounts
from domain.elicitation.panel import Expert
from domain.elicitation.quantiles import Quantiles
from domain.elicitation.three_point import ThreePoints
from service import limits
from service.schemas.base import Kind, OneOf, Part, Result, Union, Value, Variant
from service.schemas.columns import Numbers, Range
from service.schemas.fields import ListOf, Number, Object, Text
from service.schemas.lifetimes import LIFETIME

EXPERT = Union("Expert", "One source of judgement about a part's life.")


class ExpertKind(Variant):
    """`makes` builds the answer from the fields that are the kind's own."""

    name = Text("How results and warnings refer to this expert.", optional=True)
    weight = Number("How much this expert counts, on any scale. 0 leaves them out.", 1)

    def build(self, **values: Any) -> Expert:
        name, weight = values.pop("name", None), values.pop("weight")
        return Expert(self.makes(**values), name, weight)


@EXPERT.variant()
class ThreePointExpertSchema(ExpertKind):
    """A low, a most likely and a high life."""

    kind = Kind("three_point")
    low = Number("The age by which a share `low_probability` will have failed.")
    mode = Number("The most likely age at failure.")
    high = Number("The age by which a share `high_probability` will have failed.")
    low_probability = Number("The chance of failing before `low`.", 0.2)
    high_probability = Number("The chance of failing before `high`.", 0.8)

    makes = ThreePoints


@EXPERT.variant()
class HistogramExpertSchema(ExpertKind):
    """Of some new parts, such as 100, how many fail in each interval and how many outlast them all."""

    kind = Kind("histogram")
    edges = Numbers("0, and then the age at which each interval ends.")
    counts = Numbers("How many fail in each interval. They may be fractions, and have any total.")
    survivors = Number("How many are still working at the last edge.")

    makes = FailureCounts


@EXPERT.variant()
class QuantilesExpertSchema(ExpertKind):
    """The ages by which given shares of the parts have failed: two or more, or one with a `shape`, as a B10 life."""

    kind = Kind("quantiles")
    probabilities = Numbers("The shares that have failed, such as 0.1 for a B10 life.")
    ages = Numbers("The age for each share.")
    shape = Number("The Weibull shape, with one point only.", optional=True)

    makes = Quantiles


@EXPERT.variant()
class LifetimeExpertSchema(ExpertKind):
    """A ready-made lifetime, such as a vendor's figure or an earlier study."""

    kind = Kind("lifetime")
    lifetime = OneOf(LIFETIME, "What this source says of the part's life.")

    makes = staticmethod(lambda lifetime: lifetime)


class ThreePointAnswerSchema(ThreePointExpertSchema):
    """A low, a most likely and a high life."""

    kind = Kind("three_point", implied=True)


class SupportOption(Value):
    support = Range(
        "The ages between which three-point experts' lifetimes lie. If left out, from 0 to ten times the largest "
        "`high` or recorded age.",
        optional=True,
    )


class GtspFitRequestSchema(SupportOption):
    """Three-point answers to fit."""

    experts = ListOf(Object(ThreePointAnswerSchema), "The answers.", limit=limits.EXPERTS)


class PercentilesSchema(Part):
    """The ages by which given shares of the parts have failed."""

    probabilities = Numbers("The shares.")
    ages = Numbers("The age for each share.", gaps=True)


class FittedExpertSchema(Part):
    """What one expert's answer implies."""

    name = Text("The expert's name, or their place in the list.")
    lifetime = OneOf(LIFETIME, "The lifetime fitted to the answer.")
    mean = Number("Its mean life.", nullable=True)
    percentiles = Object(PercentilesSchema, "Its percentiles, to read back to the expert.")


class GtspFitSchema(Result):
    """Each expert's lifetime, and their pool."""

    experts = ListOf(Object(FittedExpertSchema), "One for each expert, in the request's order.")
    lifetime = OneOf(LIFETIME, "The weighted mixture of the experts' lifetimes.")
