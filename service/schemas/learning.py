"""What the types of a fleet learned from each other."""

from service.schemas.base import OneOf, Part
from service.schemas.columns import Texts
from service.schemas.fields import Choice, Number, Object, Text
from service.schemas.lifetimes import LIFETIME
from service.schemas.plan import EstimateSchema


class AloneSchema(Part):
    """What /v1/plan advises for a type, with nothing learned from the others."""

    decision = Choice(("replace", "run_to_failure"), "Whether replacing before failure would pay.")
    interval = Number("The best interval; null when running to failure.", nullable=True)


class TypeFamilySchema(Part):
    """Types that learned from each other."""

    name = Text("The family's name.")
    types = Texts("The names of its types, in order of name.")
    lifetime = OneOf(LIFETIME, "The lifetime of a new member, of which nothing else is known.")


class TrackRecordSchema(Part):
    """How one expert's answers compare with the truth."""

    name = Text("The expert's name.")
    types = Texts("The names of the types on which their answer counts, in order of name.")
    bias = Object(EstimateSchema, "Their median life over the true one. At 2, they say twice as long as parts last.")
    error = Number("Their own scatter about that bias: a standard deviation of log age, so 0.2 is about 20%.")
    total_error = Number("The same with the error that the panel shares on a type: how far one answer typically errs.")
