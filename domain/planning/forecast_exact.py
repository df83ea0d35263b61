"""The events that have a closed form, and how each policy strings stretches of service together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Integers, blocks
from domain.planning.forecast_parts import SAME_TIME, Parts

_WORN_OUT = 1e9  # Past this cumulative hazard, the life left is lost in the rounding of the age.

Run = Callable[[Parts, Floats, Floats, Floats], tuple[Floats, Floats]]
"""Failures and planned replacements of parts that start at an age and are replaced at a limit, by each time.

Starts and limits are columns. Times are counted from the birth of the first part.
"""


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Groups of assets that are alike, a row for each."""

    parts: Parts
    intervals: Floats
    ages: Floats
    weights: Floats
    """The number of assets, the sum of their preventive costs, and that of their failure costs."""

    def __len__(self) -> int:
        return len(self.ages)

    def take(self, rows: Integers | slice) -> "Cohorts":
        return Cohorts(self.parts.take(rows), self.intervals[rows], self.ages[rows], self.weights[:, rows])

    def chunks(self, rows: Integers, size: int) -> Iterator[tuple[Integers, "Cohorts"]]:
        """These rows under each member of their lifetime, weighted by its chance, `size` at a time."""
        chances = self.parts.member_weights
        for block in blocks(len(rows) * len(chances), size):
            members, places = np.divmod(np.arange(block.start, block.stop), len(rows))
            some = self.take(rows[places])
            yield (
                rows[places],
                Cohorts(some.parts.under(members), some.intervals, some.ages, some.weights * chances[members]),
            )

    @property
    def overdue(self) -> Flags:
        return self.ages >= before(self.intervals)

    @property
    def worn_out(self) -> Flags:
        """Which are not overdue, but older than their lifetime allows."""
        worn_out: Flags = (self.parts.worn(self.ages[:, None])[:, 0] > _WORN_OUT) & ~self.overdue
        return worn_out

    def totals(self, failures: Floats, replacements: Floats) -> Floats:
        """The rows of a forecast, from one asset of each cohort's counts by the end of each period."""
        count, preventive, failure = self.weights
        failures, replacements = np.diff(failures, prepend=0), np.diff(replacements, prepend=0)
        return np.array([count @ failures, count @ replacements, failure @ failures + preventive @ replacements])


def before(times: Floats) -> Floats:
    return times * (1 - SAME_TIME)


def after(times: Floats) -> Floats:
    return times * (1 + SAME_TIME)


def first_failure(parts: Parts, start: Floats, limit: Floats, until: Floats) -> Floats:
    """The chance that the part in place fails by each age, and before its limit. One of age 0 is at risk at 0."""
    return -np.expm1(-_growth(parts.worn, start, np.minimum(until, before(limit))))


def _growth(curve: Callable[[Floats], Floats], start: Floats, until: Floats) -> Floats:
    growth = curve(np.maximum(until, start)) - np.where(start > 0, curve(start), 0)
    return np.maximum(growth, 0)


def _series(worn: Floats, terms: Floats) -> Floats:
    """1 + q + q² + … to so many terms, where q = exp(−worn)."""
    return np.where((worn > 0) & (terms > 0), np.expm1(-worn * terms) / np.expm1(-worn), np.maximum(terms, 0))


def _cycles(times: Floats, interval: Floats) -> tuple[Floats, Floats]:
    """The whole intervals in each time, and what is left over."""
    count = np.floor(times / interval)
    return count, np.clip(np.where(count > 0, times - count * interval, times), 0, before(interval))


def first_generation(parts: Parts, start: Floats, limit: Floats, until: Floats) -> tuple[Floats, Floats]:
    """The failure of the part in place, and the unbroken chain of planned replacements that follows that part."""
    failures = first_failure(parts, start, limit, until)
    if not (until >= limit).any():
        return failures, np.zeros(until.shape)
    last = before(np.minimum(limit, 2 * until.max(axis=1, keepdims=True)))
    worn, left = parts.worn(last), _growth(parts.worn, start, last)
    on_time = np.exp(-left) * _series(worn, _cycles(until, limit)[0])
    # After a failure the chain starts anew. Only its latest link can still depend on when the failure was.
    links, since = _cycles(until - start, limit)
    settled = -np.expm1(-left) * np.exp(-worn) * _series(worn, links - 1)
    latest = np.where(links > 0, np.exp(-worn * links), 0) * first_failure(parts, start, limit, start + since)
    return failures, on_time + settled + latest


def on_time_totals(cohorts: Cohorts, policy: str, ends: Floats) -> Floats:
    """The totals of the planned replacements that no failure has moved, in time linear in cohorts plus periods.

    The cohorts have one lifetime and one interval, and are in order of age, so those that are due first are the last.
    """
    members = cohorts.chunks(np.arange(len(cohorts)), len(cohorts))
    return sum((_on_time(member, policy, ends) for _, member in members), np.zeros((3, len(ends))))


def _on_time(cohorts: Cohorts, policy: str, ends: Floats) -> Floats:
    interval, ages, worn = cohorts.intervals[:1], cohorts.ages, np.zeros(1)
    weights = cohorts.weights[:2]
    if policy == "age":
        last = before(cohorts.intervals[:, None])
        worn = cohorts.parts.take(slice(1)).worn(last[:1])[0]
        lasting = np.where(cohorts.worn_out, 0, np.exp(-_growth(cohorts.parts.worn, ages[:, None], last)[:, 0]))
        weights = weights * np.where(cohorts.overdue, 1, lasting)
    older = np.cumsum(np.hstack((np.zeros((2, 1)), weights[:, ::-1])), axis=1)[:, ::-1]
    whole = _cycles(after(ends), interval)[0]
    one_more = older[:, np.searchsorted(ages, before((whole + 1) * interval) - ends)]
    by_then = (older[:, :1] - one_more) * _series(worn, whole) + one_more * _series(worn, whole + 1)
    return np.vstack((np.zeros(len(ends)), np.diff(by_then, prepend=0)))


def repairs(parts: Parts, start: Floats, limit: Floats, until: Floats) -> tuple[Floats, Floats]:
    return _growth(parts.repairs, start, until), np.zeros(until.shape)


def follow(cohorts: Cohorts, policy: str, ends: Floats, run: Run, *, with_certain: bool) -> Floats:
    """The totals of the events that `run` counts, and if asked those that are certain, in each period."""
    parts, interval, overdue = cohorts.parts, cohorts.intervals[:, None], cohorts.overdue[:, None]
    worn_out = cohorts.worn_out[:, None] & (policy != "minimal_repair")
    age = np.where(overdue, 0, cohorts.ages[:, None])
    start = np.where(worn_out, 0, age)
    if policy == "age":
        failures, planned = run(parts, start, interval, after(start + ends))
        return cohorts.totals(failures + with_certain * worn_out, planned + with_certain * overdue)
    never = np.full(interval.shape, np.inf)
    first_block = before(np.where(worn_out, interval - age, interval))
    failures = run(parts, start, never, np.minimum(after(start + ends), first_block))[0]
    blocks, since = _cycles(after(age + ends), interval)
    if blocks.any():
        whole = np.where(blocks[:, -1:] > 1, before(interval), 0)
        new = run(parts, np.zeros(age.shape), never, np.hstack((whole, np.where(blocks > 0, since, 0))))[0]
        failures = failures + np.where(blocks > 1, (blocks - 1) * new[:, :1], 0) + np.where(blocks > 0, new[:, 1:], 0)
    return cohorts.totals(failures + with_certain * worn_out, with_certain * (blocks + overdue))
