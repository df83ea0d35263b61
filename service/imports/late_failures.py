"""A log whose failures were recorded only from some day on, though it knows of parts that went in before.

Those parts are on record because they lasted until that day, so their lives are left-truncated at their age on it.
Taken from birth, they would make lives look too long.
"""

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.errors import Caveat
from service.imports.dates import DAY, given_date, iso
from service.imports.log import Log

_IMPLAUSIBLE = 15.0  # −ln of the chance that a complete log would have no failure for so long.
_LEAST_SHARE = 0.02  # Of all the time in service.


def unwatched(log: Log, began: Floats, entry: Floats, age: Floats, failed: Flags, components: Integers) -> Floats:
    """How many seconds of each stretch of life, which `began` on some day, came before failures were recorded."""

    def before(day: float) -> Floats:
        return np.asarray(np.clip((day - began) * DAY, 0, age - entry))

    if log.as_of and log.options.failures_from:
        return before(given_date("failures_from", log.options.failures_from, log.first("date_order"))[0])
    if not log.as_of or not failed.any():
        return np.zeros(len(age))
    first = np.ceil((began + (age - entry) / DAY)[failed].min()) - 1
    quiet = before(first)
    if quiet.sum() < _LEAST_SHARE * (age - entry).sum():
        return np.zeros(len(age))
    # As in a log-rank test: each failure might as well have struck a part of its component and age before that day.
    apart = components * (age.max() + DAY)
    starts, middles, ends = (np.sort(apart + each) for each in (entry, entry + quiet, age))
    started, watched, ended = (np.searchsorted(each, (apart + age)[failed]) for each in (starts, middles, ends))
    if np.log1p((started - watched) / np.maximum(watched - ended, 1)).sum() < _IMPLAUSIBLE:
        return np.zeros(len(age))
    detail = (
        f"No failure is on record until {iso(first)}, though by the later ones many were due. So failures were taken "
        "to be recorded only from then, and earlier service is no evidence. If that is wrong, set `failures_from`."
    )
    log.caveats.append(Caveat("failures_start_late", detail))
    return quiet
