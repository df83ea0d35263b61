"""The documents that are no computation's result, as the specification describes them."""

from collections.abc import Mapping
from typing import Any

from service.schemas.base import Part
from service.schemas.columns import Texts
from service.schemas.fields import Choice, Field, Integer, ListOf, Number, Object, Text


class ShownRowSchema(Part):
    """A row of a file."""

    row = Integer("Its number, from 1.")
    cells = Texts("Its cells, cut short if they are long or many.")


class FieldErrorSchema(Part):
    """What is wrong with one field. For a file, also what to ask its owner before trying again."""

    pointer = Text("A JSON Pointer to the field in the request, such as /experts/2/low.")
    detail = Text("What is wrong, and what would be accepted.")
    row = Integer("In a file, the row at fault, from 1.", optional=True)
    column = Text("In a file, the header of the column at fault.", optional=True)
    value = Text("The cell, word or option value at fault.", optional=True)
    option = Text("The query option that settles it. Left out if only a change to the file will.", optional=True)
    options = Texts("`option` and any others that would do: for an unknown word, one for each meaning.", optional=True)
    choices = Texts("Values for `option` to choose from.", optional=True)
    source = Text("The file or sheet that it concerns, where there are several.", optional=True)
    row_count = Integer("How many of the file's rows it concerns.", optional=True)
    rows = ListOf(Object(ShownRowSchema), "The first few of them.", optional=True)


class ProblemSchema(Part):
    """An error, as RFC 9457 has it."""

    type = Text("Always about:blank: the status says what sort of problem it is.")
    title = Text("The name of the status.")
    status = Integer("The HTTP status.")
    detail = Text("What went wrong, and what to do.")
    errors = ListOf(Object(FieldErrorSchema), "In a 422, the fields at fault.", optional=True)


class _AnyResult(Field):
    expected = "an object"
    json_schema: Mapping[str, Any] = {"type": "object"}


class JobSchema(Part):
    """A computation that was handed to the workers."""

    id = Text("Names the job in /v1/jobs/{id}.")
    status = Choice(["queued", "running", "succeeded", "failed", "cancelled"], "How far the job has come.")
    progress = Number("The share that is done, from 0 to 1.")
    result = _AnyResult("Once it has succeeded: what the route would have answered with 200.", optional=True)
    problem = Object(ProblemSchema, "Once it has failed: why.", optional=True)


class HealthWarningSchema(Part):
    """Something that works today, and may lose jobs."""

    code = Text("`eviction_policy`.")
    detail = Text("The cause and the cure.")


class HealthSchema(Part):
    """A passed health check."""

    status = Text("`ok` or `ready`.")
    warnings = ListOf(Object(HealthWarningSchema), "Left out if there are none.", optional=True)
