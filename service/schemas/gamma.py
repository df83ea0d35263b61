"""A constant failure rate with a gamma prior: the lifetime, its three priors, its update and its test plan."""

from typing import Any

from domain.elicitation.gamma_prior import from_history, from_percentiles, weak
from domain.errors import InvalidInput
from domain.inference.constant_rate import CONFIDENCES
from domain.lifetimes.gamma_exponential import GammaExponential
from service.schemas.base import Kind, OneOf, Result, Union, Value, Variant
from service.schemas.columns import Counts, Numbers
from service.schemas.fields import Integer, Number, Object
from service.schemas.lifetimes import LIFETIME
from service.schemas.records import RecordsSchema

GAMMA_PRIOR_REQUEST = Union("GammaPriorRequest", "What is known of the mean time between failures (MTBF).")

_MEDIAN = "The MTBF that is as likely to be exceeded as not."
_PRIOR = "A prior from /v1/gamma/prior, or an earlier update."


@LIFETIME.variant(GammaExponential)
class GammaExponentialSchema(Variant):
    """A constant failure rate that is gamma distributed. Reliability is (rate/(rate + t))^shape."""

    kind = Kind("gamma_exponential")
    shape = Number("How many failures the belief is worth. The mean life is finite only above 1.")
    rate = Number("How much operating time the belief is worth: a time, and not a failure rate.")


@GAMMA_PRIOR_REQUEST.variant()
class GammaPercentilesSchema(Variant):
    """A likely MTBF and a low one."""

    kind = Kind("percentiles")
    median_mtbf = Number(_MEDIAN)
    low_mtbf = Number("An MTBF that is very likely to be exceeded.")
    confidence = Number("The chance that the MTBF exceeds `low_mtbf`.", 0.95)

    makes = staticmethod(from_percentiles)


@GAMMA_PRIOR_REQUEST.variant()
class GammaWeakSchema(Variant):
    """A likely MTBF alone, which is given the worth of one failure."""

    kind = Kind("weak")
    median_mtbf = Number(_MEDIAN)

    makes = staticmethod(weak)


@GAMMA_PRIOR_REQUEST.variant()
class GammaHistorySchema(Variant):
    """Experience with this system or a similar one."""

    kind = Kind("history")
    failures = Number("How many failures there were.")
    time = Number("The total operating time of all units.")
    credibility = Number("The share of that experience that carries over, above 0 and at most 1.", 1)

    makes = staticmethod(from_history)


class GammaPriorSchema(Result):
    """A gamma prior for the failure rate."""

    lifetime = OneOf(LIFETIME, "The prior, a `gamma_exponential`.")


class GammaUpdateRequestSchema(Value):
    """A gamma prior, and either `failures` and `time` or `records`."""

    lifetime = Object(GammaExponentialSchema, _PRIOR)
    failures = Integer("How many new failures there were.", optional=True)
    time = Number("The total new operating time of all units, failed or not.", optional=True)
    records = Object(RecordsSchema, "New records, with no `last_ok_age`.", optional=True)
    confidences = Numbers("The confidence of each lower bound on the MTBF.", default=list(CONFIDENCES))
    target_mtbf = Number("An MTBF whose chance of being met is wanted.", optional=True)

    def build(self, **values: Any) -> dict[str, Any]:
        for name in ("failures", "time"):
            if name in values and "records" in values:
                raise InvalidInput("Give either `failures` and `time`, or `records`, and not both.", name)
            if name not in values and "records" not in values:
                raise InvalidInput("Is missing; give both `failures` and `time`, or else `records`.", name)
        return values


class GammaUpdateSchema(Result):
    """The posterior, and what it says of the MTBF."""

    lifetime = OneOf(LIFETIME, "The posterior, a `gamma_exponential`.")
    confidences = Numbers("The confidence of each bound.")
    mtbf_lower_bounds = Numbers("The value that the MTBF exceeds with each confidence.", gaps=True)
    probability_target_met = Number("The chance that the MTBF is at least `target_mtbf`, if given.", nullable=True)


class GammaTestPlanRequestSchema(Value):
    """An MTBF to confirm by a test."""

    lifetime = Object(GammaExponentialSchema, _PRIOR)
    target_mtbf = Number("The MTBF to confirm.")
    confidence = Number("How sure a passed test must make it that the MTBF is at least the target.")
    allowed_failures = Counts("For each plan, the most failures with which the test is passed.")


class GammaTestPlanSchema(Result):
    """The total operating time of a test, for each number of allowed failures."""

    test_time = Numbers("With the prior. 0 where the prior alone is enough.")
    classical_test_time = Numbers("With no prior.")
