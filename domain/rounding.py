"""Ages that were rounded to a step, such as whole days or months."""

import numpy as np

from domain.arrays import Floats
from domain.records import Records

_MANY_AGES = 5  # So many lie on one step only if they were rounded to it.
_FINEST = 12  # A step under this share of the closest gap between ages is too fine to matter.
_PILES = 16


def resolution_of(records: Records) -> float:
    """The step as stated. Failing that, the step on which the ages lie if some failures are tied, and otherwise 0.

    >>> resolution_of(Records([3, 6, 6, 15], [1, 1, 1, 0])), resolution_of(Records([3, 6, 9, 15], [1, 1, 1, 0]))
    (3.0, 0.0)
    """
    if records.resolution is not None:
        return records.resolution
    timed = records.failed & ~records.inspected & (records.age > 0)
    ages, which = np.unique(records.age[timed], return_inverse=True)
    failures = np.bincount(which, records.count[timed])
    tied = failures > 1
    if not tied.any():
        return 0.0
    if len(ages) < _MANY_AGES:
        ages = np.unique(np.append(0, records.age))
        return _common_step(ages) if len(ages) > (2 if failures.sum() >= 10 else 3) else 0.0
    step = _common_step(ages)
    # A few failures with exact ages do not make the others exact.
    if tied.sum() >= _MANY_AGES and failures[tied].sum() > failures[~tied].sum():
        step = max(step, _common_step(ages[tied]))
    return step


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
    """For each row, the failures that share its age if most of the parts that reach that age are removed there.

    That is the age of planned replacement. It is 0 for a row of any other age.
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
