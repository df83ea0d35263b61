"""Causes of failure with their experts, the experts' scores, and the compact mixture that holds a posterior."""

from collections.abc import Mapping
from typing import Any, get_args

import numpy as np
from marshmallow import ValidationError

from domain.inference.cause_priors import EdgesOf, FixedCause, Opinion, intervals_cause, means_cause, startup_cause
from domain.lifetimes.weibull_mixture import WeibullMixture
from service import limits
from service.schemas.base import Kind, OneOf, Part, Result, Union, Value, Variant
from service.schemas.columns import Numbers
from service.schemas.fields import Choice, Field, Flag, ListOf, Number, Object, Text
from service.schemas.lifetimes import LIFETIME, MixtureKind
from service.schemas.records import RecordsSchema

SCORED_CAUSE = Union("CauseToScore", "One way in which the part fails, and what is believed of it.")

_NUMBER, _ROW = Number(""), Numbers("")
_ROWS = ListOf(_ROW, "")


@LIFETIME.variant(WeibullMixture)
class WeibullMixtureSchema(MixtureKind):
    """A `mixture` of Weibulls, as columns: one of them is the true one, and it is not known which."""

    kind = Kind("weibull_mixture")
    shapes = Numbers("The shape of each Weibull.")
    scales = Numbers("The scale of each: the time after `location` by which 63% have failed.")
    weights = Numbers("How likely each is, on any scale. Equal if left out.", optional=True)
    location = Number("The failure-free period, which they share.", 0)


class NumberOrNumbers(Field):
    expected = "a number, or a list of numbers"
    json_schema: Mapping[str, Any] = {"anyOf": [_NUMBER.json_schema, _ROW.json_schema]}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return (_ROW if isinstance(value, list) else _NUMBER).deserialize(value)


class NumbersOrRows(Field):
    expected = "a list of numbers, or a list of such lists"
    json_schema: Mapping[str, Any] = {"anyOf": [_ROW.json_schema, {"type": "array", "items": _ROW.json_schema}]}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, list):
            raise self.refusal(value)
        if not value or not isinstance(value[0], list):
            return _ROW.deserialize(value)
        rows = _ROWS.deserialize(value)
        for index, row in enumerate(rows):
            if len(row) != len(value[0]):
                message = f"Has {len(row)} values and the first row {len(value[0])}; give each one for every interval."
                raise ValidationError({index: [message]})
        return np.array(rows)

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return _ROW._serialize(value)


class _Opinion(Value):
    """The one field that a subclass adds is the answer."""

    name = Text("How results and warnings refer to this expert.", optional=True)
    weight = Number("How much this expert counts before the records, on any scale. 0 leaves them out.", 1)

    def build(self, **values: Any) -> Opinion[Any]:
        name, weight = values.pop("name", None), values.pop("weight")
        (answer,) = values.values()
        return Opinion(answer, name, weight)


class IntervalsOpinionSchema(_Opinion):
    """How likely the mean life, or the scale, is to lie in each interval."""

    probabilities = NumbersOrRows(
        "One for each interval of `edges`; with `shape_edges`, such a row for each interval of shape. All together "
        "sum to 1."
    )


class MeanOpinionSchema(_Opinion):
    """One estimate of the mean life."""

    mean = Number("The mean life of a part that could fail in this way only.")


class StartupOpinionSchema(_Opinion):
    """One estimate of the chance that a startup fails."""

    probability = Number("The chance of failing at one startup.")


class _Cause(Variant):
    name = Text("The name by which the records' `cause` column refers to this cause.")


class _UpdatedCause(_Cause):
    update = Flag("Whether the records update this cause. False keeps the prior.", True)


@SCORED_CAUSE.variant()
class IntervalsCauseSchema(_UpdatedCause):
    """A Weibull life, with experts' probabilities over intervals of its mean or scale, and perhaps of its shape."""

    kind = Kind("intervals")
    edges = Numbers("The ends of the intervals, rising from 0.")
    edges_of = Choice(get_args(EdgesOf), "What the experts were asked about.", "mean_life")
    shape = Number("The Weibull shape. 2 if this and `shape_edges` are left out.", optional=True)
    shape_edges = Numbers("The ends of intervals of shape, each of which stands for its middle.", optional=True)
    interval_point = NumberOrNumbers(
        "How far through an interval its Weibull lies, from 0 to 1: one number, or one for each interval.", 0.5
    )
    location = Number(
        "The failure-free period. If left out, the lowest edge at which any expert's probability starts.", optional=True
    )
    experts = ListOf(Object(IntervalsOpinionSchema), "The answers.", limit=limits.EXPERTS)

    makes = staticmethod(intervals_cause)


@SCORED_CAUSE.variant()
class MeansCauseSchema(_UpdatedCause):
    """A Weibull life of known shape, with one estimate of its mean from each expert."""

    kind = Kind("means")
    shape = Number("The Weibull shape. 1 is a constant failure rate.", 1)
    experts = ListOf(Object(MeanOpinionSchema), "The answers.", limit=limits.EXPERTS)

    makes = staticmethod(means_cause)


@SCORED_CAUSE.variant()
class StartupCauseSchema(_Cause):
    """A chance of failing at each startup, the mean of the experts' estimates. Records do not change it."""

    kind = Kind("startup")
    at = Numbers("The ages at which the part is started. Give this or `every`.", optional=True)
    every = Number("The time between startups, the first being at this age.", optional=True)
    experts = ListOf(Object(StartupOpinionSchema), "The answers.", limit=limits.EXPERTS)

    makes = staticmethod(startup_cause)


@SCORED_CAUSE.variant()
class FixedCauseSchema(_Cause):
    """A cause whose lifetime is settled. Records do not change it."""

    kind = Kind("fixed")
    lifetime = OneOf(LIFETIME, "The life of a part that could fail in this way only.")

    makes = FixedCause


class ScoringRequestSchema(Value):
    """Independent causes of failure, and the records to score their experts by."""

    causes = ListOf(OneOf(SCORED_CAUSE), "The ways in which the part fails.", limit=limits.COMPONENTS)
    records = Object(RecordsSchema, "With several causes, each failure needs its `cause`.", optional=True)


class _PosteriorFields(Part):
    posterior = NumbersOrRows(
        "The probabilities after the records, laid out as `probabilities` is. For `means`, one for each expert's mean. "
        "Null for `startup` and `fixed`.",
        nullable=True,
    )
    posterior_mean = Number("The mean of `lifetime`; null if it has none.", nullable=True, of="lifetime.mean")
    lifetime = OneOf(LIFETIME, "The predictive life of a part that could fail in this way only.")


class ScoredExpertSchema(_PosteriorFields):
    """How well one expert foresaw the records, and what they should now believe."""

    name = Text("The expert's name, or their place in the list.")
    weight = Number("The weight given times the score, as a share of the panel's.")
    log_score = Number(
        "The natural logarithm of the likelihood of the records under this expert's prior: 0 where no record was "
        "used, and null where the records cannot occur.",
        nullable=True,
    )


class ScoredCauseSchema(_PosteriorFields):
    """One cause's experts, and their pool."""

    name = Text("The cause's name.")
    location = Number("The failure-free period used. Null for `startup` and `fixed`.", nullable=True)
    experts = ListOf(Object(ScoredExpertSchema), "One for each expert, in the request's order.")


class ScoringSchema(Result):
    """Each cause after the records, and the life of a part that is open to them all."""

    causes = ListOf(Object(ScoredCauseSchema), "One for each cause, in the request's order.")
    lifetime = OneOf(LIFETIME, "The `competing_risks` of the causes.")
