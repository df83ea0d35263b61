"""Ages that were rounded to a step, such as whole days or months."""

import numpy as np

from domain.arrays import Floats
from domain.records import Records

_MANY_AGES = 5  # So many lie on one step only if they were rounded to it.
_FINEST = 12  # A step under this share of the closest gap between ages is too fine to matter.
_MANY_FAILURES, _SAMPLE = 20, 100
_STEPS_IN_REACH = np.arange(1.8, 40, 0.08)
_PILED = 0.75  # The mean cosine of the failures' phase. Chance gives 0 ± 0.16 with 20 of them.
_PILES = 16


def resolution_of(records: Records) -> float:
    """The step to which the ages were rounded: as stated, or else as tied failures show it, or 0.

    Failures that pile up on a coarser step than that, as monthly rounds leave them, have the coarser one.

    >>> resolution_of(Records([3, 6, 6, 9, 15, 21], [1] * 6)), resolution_of(Records([3, 6, 12, 9, 15, 21], [1] * 6))
    (3.0, 0.0)
    """
    timed = records.failed & ~records.inspected
    if records.resolution == 0 or not timed.any():
        return records.resolution or 0.0
    ages, which = np.unique(records.age[timed], return_inverse=True)
    failures = np.bincount(which, records.count[timed]).astype(float)
    step, piles = records.resolution or _step_of_ties(ages, failures, records), _step_of_piles(ages, failures)
    return piles if piles > 1.5 * step else step


def _step_of_ties(ages: Floats, failures: Floats, records: Records) -> float:
    """The step on which tied failures lie, or 0. `ages` are the distinct ages of failure, with their `failures`."""
    tied = (failures > 1) & (ages > 0)
    if not tied.any():
        return 0.0
    if len(ages) < _MANY_AGES:
        # A few round numbers share a step by chance, unless many failures keep falling on them.
        enough = len(ages) > 1 and np.sort(failures)[:-1].sum() >= 2 * _MANY_AGES
        return _common_step(np.unique(np.append(0, records.age))) if enough else 0.0
    # A few failures with exact ages do not make the others exact.
    mostly = tied.sum() >= _MANY_AGES and failures[tied].sum() > failures[~tied].sum()
    return max(_common_step(ages), _common_step(ages[tied]) if mostly else 0)


def _step_of_piles(ages: Floats, failures: Floats) -> float:
    """The longest step near whose multiples the failures lie, far more closely than chance would put them, or 0."""
    if len(ages) < _MANY_AGES or failures.sum() < _MANY_FAILURES:
        return 0.0
    count = int(min(failures.sum(), _SAMPLE))
    sample = ages[np.searchsorted(np.cumsum(failures), (np.arange(count) + 0.5) / count * failures.sum())]
    reach = sample[int(0.9 * count)]
    if not reach:
        return 0.0
    closeness = np.cos(2 * np.pi * np.outer(_STEPS_IN_REACH, sample / reach)).mean(axis=1)
    peaks = (closeness > _PILED) & (closeness >= np.roll(closeness, 1)) & (closeness >= np.roll(closeness, -1))
    for step in (reach / _STEPS_IN_REACH[peaks]).tolist():
        multiples = np.rint(sample / step)
        piles = np.unique(multiples, return_counts=True)[1]
        # One tight wear-out lies near a multiple of many steps.
        if len(piles) >= 3 and count - piles.max() >= max(0.3 * count, _MANY_FAILURES / 2):
            return float(sample @ multiples / (multiples @ multiples))
    return 0.0


def _common_step(ages: Floats) -> float:
    """The longest step of which every gap between these increasing ages is a multiple, or 0."""
    gaps = np.diff(ages)
    gaps = gaps[gaps > 1e-9 * ages[1:]]
    for parts in range(1, _FINEST + 1) if len(gaps) else ():
        # Months written in years to a few decimals are only nearly on their step, which many ages make up for.
        slack = 0.13 if parts == 1 and len(gaps) >= 2 * _MANY_AGES else 1e-6
        least = gaps[gaps <= gaps.min() * (1 + 2 * slack)].mean()
        multiples = np.rint(gaps / least * parts)
        step = gaps.sum() / multiples.sum()
        if np.abs(gaps - multiples * step).max() <= slack * step:
            return float(step)
    return 0.0


def failure_windows(records: Records, step: float) -> tuple[Floats, Floats]:
    """For each row, the ages (start, end] between which its failure lies, if it has one.

    That is half a step either side of a rounded age, unless the ages seem to have been rounded up. Where no failure
    is recorded at 0, the first window reaches back to 0: a log then counts the shortest lives as one step.
    """
    timed = records.failed & ~records.inspected
    at_zero, first, second = (records.count[timed & (np.rint(records.age / step) == k)].sum() for k in range(3))
    # To the nearest step, about so many failures would have been at 0. Their absence would pass for wear-out.
    missing = 0 if at_zero else first / 2 * min(first / (second + 1), 1) ** 2
    end = records.age + step / 2 * np.exp(-(missing**2) / 4)
    start = np.where((records.age < 1.25 * step) & (at_zero == 0), 0, end - step)
    start = np.where(records.inspected, records.last_ok_age, np.maximum(start, records.entry_age))
    return start, np.where(records.inspected, records.age, end)


def last_steps(records: Records) -> Floats:
    """For each row whose age is that of planned replacement, how many failures share that age. 0 for other rows.

    That is an age at which most of the parts that reach it are removed (suspended).
    """
    ages, which = np.unique(records.age, return_inverse=True)
    timed = records.failed & ~records.inspected
    units, removed, failures = (np.bincount(which, records.count * rows) for rows in (1, ~records.failed, timed))
    older = units.sum() - np.cumsum(units)
    return np.where((removed > older) & (ages > 0), failures, 0)[which] * ~records.inspected


def with_ties_spread(records: Records) -> Records:
    """For a method that needs exact ages: tied failures spread evenly through their step, if one is stated."""
    if not records.resolution:
        return records
    merged = records.merged()
    tied = merged.failed & ~merged.inspected & (merged.count > 1)
    start, end = (ages[tied] for ages in failure_windows(merged, records.resolution))
    piles = np.minimum(merged.count[tied], _PILES).astype(np.intp)
    row = np.repeat(np.arange(len(piles)), piles)
    place = np.arange(len(row)) - (np.cumsum(piles) - piles)[row]
    whole, over = np.divmod(merged.count[tied][row], piles[row])
    ages = start[row] + (end - start)[row] * (place + 0.5) / piles[row]
    return merged[~tied] + Records(ages, np.ones(len(row), bool), whole + (place < over), merged.entry_age[tied][row])
