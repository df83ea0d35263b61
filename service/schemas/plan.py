"""The whole chain for one part."""

from typing import Any, get_args

from domain.inference.priors import USUAL_PANEL_ERROR
from domain.planning.evidence import Evidence, Method
from domain.policies.question import Question
from service import limits
from service.schemas.base import OneOf, Part, Result
from service.schemas.columns import Counts
from service.schemas.decisions import QuestionFields, RecommendationSchema, take
from service.schemas.dirichlet import PriorOptions
from service.schemas.experts import EXPERT, SupportOption
from service.schemas.fields import Choice, ListOf, Number, Object, Text
from service.schemas.lifetimes import LIFETIME
from service.schemas.records import RecordsSchema


class PlanRequestSchema(SupportOption, PriorOptions, QuestionFields):
    """What is known of a part, and the costs."""

    experts = ListOf(
        OneOf(EXPERT),
        "The experts' answers. There may be none where there are `records`, except under `dirichlet_process`.",
        limit=limits.EXPERTS,
        optional=True,
    )
    records = Object(RecordsSchema, "The failures, removals and running parts on record.", optional=True)
    method = Choice(
        get_args(Method),
        "How judgement and records are combined. `auto` is the method whose advice has cost least in trials: today "
        "`model_average`, or `dirichlet_process` if `support`, `base` or `concentration` is given.",
        "auto",
    )
    panel_error = Number(
        "The typical relative error of the experts' ages. All doubt about their answers scales with it, so a small "
        "one keeps a trusted answer as it was stated.",
        USUAL_PANEL_ERROR,
    )

    def build(self, **values: Any) -> dict[str, Any]:
        return {"evidence": take(Evidence, values), "question": take(Question, values)}


class WeighedExpertSchema(Part):
    """One expert's part in the plan."""

    name = Text("The expert's name, or their place in the list.")
    weight = Number(
        "The expert's share, which sums to 1 over the panel. Except under `dirichlet_process`, it has been moved "
        "towards those who foresaw the records."
    )
    lifetime = OneOf(LIFETIME, "The lifetime fitted to the expert's answer.")


class EstimateSchema(Part):
    """A figure of the true lifetime, with its central 90% range. Null is without bound."""

    estimate = Number("The value that the truth is as likely to be above as below.", nullable=True)
    lower = Number("The lower end of the range.", nullable=True)
    upper = Number("The upper end of the range.", nullable=True)


class LifetimeSummarySchema(Part):
    """The lifetime after the records, in four figures."""

    mean_life = Object(EstimateSchema, "The mean age at failure.")
    b10 = Object(EstimateSchema, "The age by which a tenth of the parts have failed.")
    median = Object(EstimateSchema, "The age by which half have failed.")
    shape = Object(EstimateSchema, "The slope on Weibull paper from 10% to 63% failed. Above 1 the part wears out.")


class PlanSchema(Result):
    """What to believe of the part, and when to replace it."""

    method = Text("The method that was used.")
    recommendation = Object(RecommendationSchema, "The decision, as /v1/cost/optimize gives it.")
    summary = Object(LifetimeSummarySchema, "The figures to check the lifetime by.")
    suspect_records = Counts("The rows of the request's `records`, counted from 0, that are probably mistakes.")
    experts = ListOf(Object(WeighedExpertSchema), "One for each expert, in the request's order.")
    prior = OneOf(LIFETIME, "The lifetime by the experts alone, or with none, the default prior.")
    lifetime = OneOf(LIFETIME, "The lifetime after the records, which the recommendation rests on.")
