"""Parts in service as evidence: each is a suspension, a life that is right-censored at its age today.

Records of failures alone leave out the parts that last, and so make lives look short.
"""

from dataclasses import replace

import numpy as np

from domain.arrays import Flags, Floats
from domain.errors import Caveat
from domain.planning.evidence import Evidence
from domain.records import Records

_SAME_AGE = 1e-9
_FEWEST_MISSING = 3


def not_on_record(records: Records, ages: Floats) -> Flags:
    """Which of the parts of these ages have served, and have no suspension of their own among the records.

    A suspension stands for one part of its age, to within half the records' `resolution`, for each of its `count`.

    >>> not_on_record(Records([4, 9, 9], [False, False, True]), np.array([9.0, 9, 4, 0])).tolist()
    [False, True, False, False]
    """
    order = np.argsort(records.age[~records.failed])
    recorded, units = (
        records.age[~records.failed][order],
        np.append(0, np.cumsum(records.count[~records.failed][order])),
    )
    ranks = np.argsort(ages, kind="stable")
    slack = (records.resolution or 0) / 2 + _SAME_AGE * ages[ranks]
    first = units[np.searchsorted(recorded, ages[ranks] - slack)]
    past = units[np.searchsorted(recorded, ages[ranks] + slack, "right")]
    # Youngest first, each part takes the first unit of its age that no other has taken.
    missing, taken = ages > 0, 0.0
    near = (first < past) & missing[ranks]
    for row, low, high in zip(ranks[near].tolist(), first[near].tolist(), past[near].tolist(), strict=True):
        if (unit := max(low, taken)) < high:
            missing[row], taken = False, unit + 1
    return missing


def with_survivors(records: Records, ages: Floats) -> Records:
    """The records, followed by a suspension at each of these ages."""
    if not len(ages):
        return records
    both = records + Records(ages, np.zeros(len(ages), bool))
    cause = None if records.cause is None else (*records.cause, *[None] * len(ages))
    step = records.resolution if both.oldest >= (records.resolution or 0) / 2 else None
    return Records(both.age, both.failed, both.count, both.entry_age, both.last_ok_age, cause, step)


def with_assets(evidence: Evidence, ages: Floats) -> Evidence:
    """The evidence, with a suspension for each part in service of these ages that is not on record."""
    missing = np.sort(ages[not_on_record(evidence.records, ages)])
    return replace(evidence, records=with_survivors(evidence.records, missing))


def survivors_missing(records: Records, ages: Floats) -> tuple[Caveat, ...]:
    """Warn if there are records, and too few of them are suspensions to be the parts of these ages."""
    served, suspended = ages[ages > 0], ~records.failed
    few = records.count[suspended].sum() < len(served) / 2
    few |= len(np.unique(records.age[suspended])) < len(np.unique(served)) / 4
    if not len(records) or not few:
        return ()
    missing = ages[not_on_record(records, ages)]
    if len(missing) < len(served) / 2 or (len(missing) < _FEWEST_MISSING and suspended.any()):
        return ()
    detail = (
        f"Of the {len(served):,} parts in service, {len(missing):,} are not in the records, the oldest aged "
        f"{missing.max():.4g}. Without them lives look too short. Set `add_assets_to_records` to count them."
    )
    return (Caveat("running_parts_missing", detail),)
