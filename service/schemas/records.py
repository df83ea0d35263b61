"""Failure and maintenance records."""

from typing import Any

import numpy as np
from marshmallow import pre_dump

from domain.records import Records
from service.schemas.base import Value
from service.schemas.columns import Counts, Marks, Numbers, Texts
from service.schemas.fields import Number


class RecordsSchema(Value):
    """Columns of equal length, with a row for each life or group of equal lives."""

    age = Numbers("The age at failure, at preventive removal, or today for a part that is still running.")
    failed = Marks("Whether the life ended in a failure.")
    count = Counts("How many units the row stands for. 1 if left out.", optional=True)
    entry_age = Numbers("The age at which observation began. 0 if left out.", optional=True)
    cause = Texts("The cause of the failure, and null in a row with none.", gaps=True, optional=True)
    last_ok_age = Numbers(
        "For a failure found at an inspection, the age at which the part was last seen working. Otherwise null.",
        gaps=True,
        optional=True,
    )
    resolution = Number(
        "The step to which the ages were rounded, such as 1 for whole days, or 0 if they are exact. If left out, it "
        "is inferred where failures are tied on a common step.",
        optional=True,
    )

    makes = Records

    @pre_dump
    def _columns_in_use(self, records: Records, **_: Any) -> dict[str, Any]:
        columns: dict[str, Any] = {"age": records.age, "failed": records.failed, "count": records.count}
        if records.entry_age.any():
            columns["entry_age"] = records.entry_age
        if records.cause is not None:
            columns["cause"] = records.cause
        if records.inspected.any():
            columns["last_ok_age"] = np.ma.masked_array(records.last_ok_age, ~records.inspected)
        if records.resolution is not None:
            columns["resolution"] = records.resolution
        return columns
