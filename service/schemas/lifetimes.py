"""Lifetime documents. Users store these, so a kind's fields keep their names and meaning for good."""

from typing import Any, get_args

from marshmallow import post_dump

from domain.lifetimes.base import Averaging
from domain.lifetimes.bent_weibull import BentWeibullMixture
from domain.lifetimes.bounded import GeneralizedTrapezoidal, Gtsp
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.mixture import Mixture, Population
from domain.lifetimes.parametric import Exponential, Gamma, Gompertz, Lognormal, Weibull
from domain.lifetimes.piecewise_weibull import PiecewiseWeibull
from domain.lifetimes.remaining import Remaining
from domain.lifetimes.startup import Startup
from service import limits
from service.schemas.base import Kind, OneOf, Union, Value, Variant
from service.schemas.columns import Counts, Numbers
from service.schemas.fields import Choice, ListOf, Number, Object, Text
from service.schemas.records import RecordsSchema

LIFETIME = Union("Lifetime", "A distribution of the age at failure. That of any result can be sent to any route.")


@LIFETIME.variant(Weibull)
class WeibullSchema(Variant):
    """Reliability exp(−((t − location)/scale)^shape)."""

    kind = Kind("weibull")
    shape = Number("Above 1 the part wears out; below 1 it mostly fails young.")
    scale = Number("The time after `location` by which 63% have failed.")
    location = Number("The failure-free period.", 0)


@LIFETIME.variant(Exponential)
class ExponentialSchema(Variant):
    """A constant failure rate."""

    kind = Kind("exponential")
    mean = Number("The mean time to failure.", of="mean_life")


@LIFETIME.variant(Gamma)
class GammaSchema(Variant):
    """A density proportional to t^(shape − 1)·exp(−t/scale)."""

    kind = Kind("gamma")
    shape = Number("Above 1 the part wears out.")
    scale = Number("The mean life divided by the shape.")


@LIFETIME.variant(Lognormal)
class LognormalSchema(Variant):
    """The logarithm of the life is normally distributed."""

    kind = Kind("lognormal")
    median = Number("The age by which half have failed.")
    sigma = Number("The standard deviation of the natural logarithm of the life.")


@LIFETIME.variant(Gompertz)
class GompertzSchema(Variant):
    """Cumulative hazard shape·(exp(rate·t) − 1)."""

    kind = Kind("gompertz")
    shape = Number("The failure rate at age 0, divided by `rate`.")
    rate = Number("How fast the failure rate grows, per unit of time.")


@LIFETIME.variant(PiecewiseWeibull)
class PiecewiseWeibullSchema(Variant):
    """Straight lines on Weibull paper through two or more points. The first and last lines run on past them."""

    kind = Kind("piecewise_weibull")
    ages = Numbers("The ages of the points, in order.")
    probabilities = Numbers("The share that has failed by each.")


class _Bounded(Variant):
    lower = Number("The age before which nothing fails.")
    upper = Number("The age by which everything has failed.")
    m = Number("The density rises from `lower` as the power m − 1.")
    n = Number("The density falls to `upper` as the power n − 1.")


@LIFETIME.variant(Gtsp)
class GtspSchema(_Bounded):
    """The generalized two-sided power distribution, which a three-point answer becomes."""

    kind = Kind("gtsp")
    mode = Number("The age at which the rise meets the fall.")


@LIFETIME.variant(GeneralizedTrapezoidal)
class GeneralizedTrapezoidalSchema(_Bounded):
    """A density that rises, runs straight between two modes, and falls."""

    kind = Kind("generalized_trapezoidal")
    mode_low = Number("The age at which the rise ends.")
    mode_high = Number("The age at which the fall begins.")
    alpha = Number("The density at `mode_low` over that at `mode_high`.")


class MixtureKind(Variant):
    """A kind of lifetime of whose members one is the truth."""

    averaging = Choice(
        get_args(Averaging),
        "`lifetimes` costs a policy on the pooled curve, as if each new part were a fresh draw. `costs` costs it on "
        "each member and averages, as one member holds for all the parts. Only the outermost lifetime's counts.",
        "lifetimes",
    )

    @post_dump
    def _without_default(self, document: dict[str, Any], **_: Any) -> dict[str, Any]:
        """A document that was stored without `averaging` is written back as it was."""
        averaging = document.pop("averaging")
        return document if averaging == "lifetimes" else document | {"averaging": averaging}


@LIFETIME.variant(Mixture)
class MixtureSchema(MixtureKind):
    """One of several lifetimes is the true one, and it is not known which."""

    kind = Kind("mixture")
    components = ListOf(OneOf(LIFETIME), "The lifetimes that may be the true one.", limit=limits.COMPONENTS)
    weights = Numbers("How likely each is, on any scale. Equal if left out.", optional=True)


@LIFETIME.variant(Population)
class PopulationSchema(Variant):
    """Parts that really are a blend, such as a weak batch among sound ones."""

    kind = Kind("population")
    components = ListOf(OneOf(LIFETIME), "The lifetime of each sort of part.", limit=limits.COMPONENTS)
    weights = Numbers("How common each sort is, on any scale.")


@LIFETIME.variant(BentWeibullMixture)
class BentWeibullMixtureSchema(MixtureKind):
    """Smooth lifetimes of which one is the true one, as a plan gives them.

    The last five columns have a row for each term of a member's cumulative hazard:
    2·level/(x^−shape_before + x^−shape_after), with x = t/(scale·age).
    """

    kind = Kind("bent_weibull_mixture")
    scale = Number("The time in which `age` is counted.")
    weights = Numbers("How likely each member is, on any scale.")
    member = Counts("Which member the term belongs to, counted from 0 and in order.")
    level = Numbers("The term's cumulative hazard at its `age`.")
    age = Numbers("Where the term bends, as a multiple of `scale`.")
    shape_before = Numbers("Its Weibull shape well before that age.")
    shape_after = Numbers("Its Weibull shape well after: the same or lower, and 0 for a weak batch that dies out.")


@LIFETIME.variant(Startup)
class StartupSchema(Variant):
    """A chance of failing at each startup, and none between. Give either `at` or `every`."""

    kind = Kind("startup")
    probability = Number("The chance of failing at one startup.")
    at = Numbers("The ages of the startups.", optional=True)
    every = Number("The time between startups. The first is at this age.", optional=True)


class NamedLifetimeSchema(Value):
    """One cause of failure."""

    name = Text("What the cause is called.")
    lifetime = OneOf(LIFETIME, "The life that a part would have if only this cause could fail it.")

    makes = Cause


@LIFETIME.variant(CompetingRisks)
class CompetingRisksSchema(Variant):
    """Independent causes of failure, of which the first to strike ends the life."""

    kind = Kind("competing_risks")
    causes = ListOf(Object(NamedLifetimeSchema), "The causes, each with its own name.", limit=limits.COMPONENTS)


@LIFETIME.variant(Remaining)
class RemainingSchema(Variant):
    """The life left to a survivor. Its times count from now."""

    kind = Kind("remaining")
    lifetime = OneOf(LIFETIME, "The life of a new part.")
    age = Number("The age that this part has reached.")


@LIFETIME.variant(DirichletProcess)
class DirichletProcessSchema(Variant):
    """A lifetime of any shape, believed to be near `base` and updated with `records`."""

    kind = Kind("dirichlet_process")
    base = OneOf(LIFETIME, "The best guess before any records.")
    concentration = Number("How many records that guess is worth.")
    records = Object(RecordsSchema, "The records so far.", optional=True)

    @post_dump
    def _without_empty_records(self, document: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: value for name, value in document.items() if name != "records" or len(value["age"])}
