"""Classical fits to records."""

from domain.fitting.families import FAMILIES
from domain.fitting.fit import MOST_PROBABILITIES
from service.schemas.base import OneOf, Part, Result, Value
from service.schemas.columns import Numbers
from service.schemas.fields import Choice, ListOf, Number, Object
from service.schemas.lifetimes import LIFETIME
from service.schemas.records import RecordsSchema


class FitRequestSchema(Value):
    """Records, and the families to fit to them."""

    records = Object(RecordsSchema, "The failures and the suspensions.")
    families = ListOf(Choice(FAMILIES, "A kind of lifetime."), "Those to fit. If left out, `weibull`.", optional=True)
    shape = Number("The Weibull's shape, if it is known (Weibayes). It then needs no failure.", optional=True)
    confidence = Number("Of the two-sided bounds. Each alone holds with half the remaining risk.", 0.9)
    probabilities = Numbers(
        f"The shares failed for `quantiles`, at most {MOST_PROBABILITIES}. If left out, 0.1 and 0.5.", optional=True
    )


class FittedParameterSchema(Part):
    """A parameter with its likelihood-ratio bounds. What does not exist is null, and a warning says why."""

    estimate = Number("The value of greatest likelihood.", nullable=True)
    lower = Number("The lower bound.", nullable=True)
    upper = Number("The upper bound.", nullable=True)


class FittedParametersSchema(Part):
    """Those of the family, by their names in its lifetime document."""

    shape = Object(FittedParameterSchema, "Of `weibull`, `gamma` and `gompertz`.", optional=True)
    scale = Object(FittedParameterSchema, "Of `weibull` and `gamma`.", optional=True)
    median = Object(FittedParameterSchema, "Of `lognormal`.", optional=True)
    sigma = Object(FittedParameterSchema, "Of `lognormal`.", optional=True)
    mean = Object(FittedParameterSchema, "Of `exponential`.", optional=True)
    rate = Object(FittedParameterSchema, "Of `gompertz`.", optional=True)


class FittedQuantilesSchema(Part):
    """The ages by which shares of the parts have failed, such as the B10 life. What does not exist is null."""

    probabilities = Numbers("The shares.")
    estimate = Numbers("The fitted age for each.", gaps=True)
    lower = Numbers("Its lower bound.", gaps=True)
    upper = Numbers("Its upper bound.", gaps=True)


class FamilyFitSchema(Part):
    """One family's fit."""

    family = Choice(FAMILIES, "Which.")
    lifetime = OneOf(LIFETIME, "The fitted lifetime. Null with a known shape and no failure.", nullable=True)
    log_likelihood = Number("At the fit. Null where `lifetime` is.", nullable=True)
    aicc = Number("Akaike's criterion, corrected for the number of units. Null if they are too few.", nullable=True)
    parameters = Object(FittedParametersSchema, "With their bounds.")
    quantiles = Object(FittedQuantilesSchema, "With their bounds.")


class EmpiricalCurveSchema(Part):
    """The Kaplan–Meier curve or, with inspections, Turnbull's. It is thinned to 1,000 steps."""

    ages = Numbers("The ages by which it has taken each step.")
    reliability = Numbers("The share that outlasts each.")
    lower = Numbers("The pointwise lower bound.")
    upper = Numbers("The pointwise upper bound.")


class PlottingPositionsSchema(Part):
    """The points for probability paper. They are thinned to 1,000."""

    ages = Numbers("The ages of failure.")
    probabilities = Numbers("The median rank of each or, with late entry or inspections, the empirical share failed.")


class FitSchema(Result):
    """The fits, and the records' own curve to check them by."""

    fits = ListOf(Object(FamilyFitSchema), "Best first, by AICc. A family with no maximum is left out, with a warning.")
    lifetime = OneOf(LIFETIME, "That of the best fit.", nullable=True)
    empirical = Object(EmpiricalCurveSchema, "The curve that assumes no family.")
    plot = Object(PlottingPositionsSchema, "The failures, to draw beside a fit.")
    resolution = Number("The step that the ages of failure were taken as rounded to. 0 if they were taken as exact.")
