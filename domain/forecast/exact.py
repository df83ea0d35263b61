"""The part of a forecast that has a closed form, and how a policy's rules string stretches of service together.

The closed forms cover the failure of the part in place, the planned replacements that follow it, and minimal repairs.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Integers, blocks
from domain.forecast.asset_lifetimes import SAME_TIME, AssetLifetimes
from domain.policies.rules import Rules

_OUTLIVED = 1e9  # Past this cumulative hazard, the life left is lost in the rounding of the age.

Run = Callable[[AssetLifetimes, Floats, Floats, Floats], tuple[Floats, Floats]]
"""Failures and planned replacements of parts that start at an age and are replaced at a limit, by each time.

Starts and limits are columns. Times are counted from the birth of the first part.
"""


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Groups of assets with the same lifetime, interval and age, a row for each."""

    lifetimes: AssetLifetimes
    intervals: Floats
    ages: Floats
    weights: Floats
    """The number of assets, the sum of their preventive costs, and that of their failure costs."""

    def __len__(self) -> int:
        return len(self.ages)

    def take(self, rows: Integers | slice) -> "Cohorts":
        return Cohorts(self.lifetimes.take(rows), self.intervals[rows], self.ages[rows], self.weights[:, rows])

    def chunks(self, rows: Integers, size: int) -> Iterator[tuple[Integers, "Cohorts"]]:
        """These rows under each member of their lifetime, weighted by its chance, `size` at a time."""
        chances = self.lifetimes.member_weights
        for block in blocks(len(rows) * len(chances), size):
            members, places = np.divmod(np.arange(block.start, block.stop), len(rows))
            some = self.take(rows[places])
            yield (
                rows[places],
                Cohorts(some.lifetimes.under(members), some.intervals, some.ages, some.weights * chances[members]),
            )

    @property
    def overdue(self) -> Flags:
        return self.ages >= before(self.intervals)

    @property
    def outlived(self) -> Flags:
        """Which cohorts are not overdue, but older than their lifetime allows. Those fail at once."""
        return (self.lifetimes.cumulative_hazard(self.ages[:, None])[:, 0] > _OUTLIVED) & ~self.overdue

    def totals(self, failures: Floats, replacements: Floats) -> Floats:
        """The rows of a forecast, from one asset of each cohort's counts by the end of each period."""
        count, preventive, failure = self.weights
        failures, replacements = np.diff(failures, prepend=0), np.diff(replacements, prepend=0)
        return np.array([count @ failures, count @ replacements, failure @ failures + preventive @ replacements])


def before(times: Floats) -> Floats:
    """A rounding error earlier, so that what happens at these times is left out."""
    return times * (1 - SAME_TIME)


def after(times: Floats) -> Floats:
    """A rounding error later, so that what happens at these times is counted."""
    return times * (1 + SAME_TIME)


def first_failure(lifetimes: AssetLifetimes, start: Floats, limit: Floats, until: Floats) -> Floats:
    """The chance that the part in place fails by each age, and before its limit. One of age 0 is at risk at 0."""
    return -np.expm1(-_growth(lifetimes.cumulative_hazard, start, np.minimum(until, before(limit))))


def _growth(curve: Callable[[Floats], Floats], start: Floats, until: Floats) -> Floats:
    """How much a rising curve grows from `start` to `until`. From age 0, that includes its value at 0."""
    growth = curve(np.maximum(until, start)) - np.where(start > 0, curve(start), 0)
    return np.maximum(growth, 0)


def _series(cum_hazard: Floats, terms: Floats) -> Floats:
    """1 + q + q² + … to so many terms, where q = exp(−cum_hazard)."""
    return np.where(
        (cum_hazard > 0) & (terms > 0), np.expm1(-cum_hazard * terms) / np.expm1(-cum_hazard), np.maximum(terms, 0)
    )


def _cycles(times: Floats, interval: Floats) -> tuple[Floats, Floats]:
    """The whole intervals in each time, and what is left over."""
    count = np.floor(times / interval)
    return count, np.clip(np.where(count > 0, times - count * interval, times), 0, before(interval))


def first_generation(lifetimes: AssetLifetimes, start: Floats, limit: Floats, until: Floats) -> tuple[Floats, Floats]:
    """The failure of the part in place, and the unbroken chain of planned replacements that follows that part."""
    failures = first_failure(lifetimes, start, limit, until)
    if not (until >= limit).any():
        return failures, np.zeros(until.shape)
    last = before(np.minimum(limit, 2 * until.max(axis=1, keepdims=True)))
    cum_hazard, left = lifetimes.cumulative_hazard(last), _growth(lifetimes.cumulative_hazard, start, last)
    on_time = np.exp(-left) * _series(cum_hazard, _cycles(until, limit)[0])
    # After a failure the chain starts anew. Only its latest link can still depend on when the failure was.
    links, since = _cycles(until - start, limit)
    settled = -np.expm1(-left) * np.exp(-cum_hazard) * _series(cum_hazard, links - 1)
    latest = np.where(links > 0, np.exp(-cum_hazard * links), 0) * first_failure(lifetimes, start, limit, start + since)
    return failures, on_time + settled + latest


def on_time_totals(cohorts: Cohorts, rules: Rules, ends: Floats) -> Floats:
    """The totals of the planned replacements that no failure has moved, in time linear in cohorts plus periods.

    The cohorts have one lifetime and one interval, and are in order of age, so those that are due first are the last.
    """
    members = cohorts.chunks(np.arange(len(cohorts)), len(cohorts))
    return sum((_on_time(member, rules, ends) for _, member in members), np.zeros((3, len(ends))))


def _on_time(cohorts: Cohorts, rules: Rules, ends: Floats) -> Floats:
    interval, ages, cum_hazard = cohorts.intervals[:1], cohorts.ages, np.zeros(1)
    weights = cohorts.weights[:2]
    if rules.restarts:
        last = before(cohorts.intervals[:, None])
        cum_hazard = cohorts.lifetimes.take(slice(1)).cumulative_hazard(last[:1])[0]
        lasting = np.where(
            cohorts.outlived, 0, np.exp(-_growth(cohorts.lifetimes.cumulative_hazard, ages[:, None], last)[:, 0])
        )
        weights = weights * np.where(cohorts.overdue, 1, lasting)
    older = np.cumsum(np.hstack((np.zeros((2, 1)), weights[:, ::-1])), axis=1)[:, ::-1]
    whole = _cycles(after(ends), interval)[0]
    one_more = older[:, np.searchsorted(ages, before((whole + 1) * interval) - ends)]
    by_then = (older[:, :1] - one_more) * _series(cum_hazard, whole) + one_more * _series(cum_hazard, whole + 1)
    return np.vstack((np.zeros(len(ends)), np.diff(by_then, prepend=0)))


def repairs(lifetimes: AssetLifetimes, start: Floats, limit: Floats, until: Floats) -> tuple[Floats, Floats]:
    """A `Run` of minimal repairs: the growth of Λ, and no planned replacement."""
    return _growth(lifetimes.repairs, start, until), np.zeros(until.shape)


def follow(cohorts: Cohorts, rules: Rules, ends: Floats, run: Run, *, with_certain: bool) -> Floats:
    """Each period's failures, planned replacements and cost, for the events that `run` counts.

    Where a failure restarts the interval, one run covers the whole horizon. Otherwise the planned replacements fall on
    fixed dates, and a run covers each stretch between two. `with_certain` adds the events that need no run:
    replacements that are overdue or on fixed dates, and the failures of outlived parts.
    """
    lifetimes, interval, overdue = cohorts.lifetimes, cohorts.intervals[:, None], cohorts.overdue[:, None]
    outlived = cohorts.outlived[:, None] & (not rules.repairs)
    age = np.where(overdue, 0, cohorts.ages[:, None])
    start = np.where(outlived, 0, age)
    if rules.restarts:
        failures, planned = run(lifetimes, start, interval, after(start + ends))
        return cohorts.totals(failures + with_certain * outlived, planned + with_certain * overdue)
    never = np.full(interval.shape, np.inf)
    first_block = before(np.where(outlived, interval - age, interval))
    failures = run(lifetimes, start, never, np.minimum(after(start + ends), first_block))[0]
    failures *= rules.renews | ~outlived  # No new part follows one that fails at once and is left.
    blocks, since = _cycles(after(age + ends), interval)
    if blocks.any():
        whole = np.where(blocks[:, -1:] > 1, before(interval), 0)
        new = run(lifetimes, np.zeros(age.shape), never, np.hstack((whole, np.where(blocks > 0, since, 0))))[0]
        failures = failures + np.where(blocks > 1, (blocks - 1) * new[:, :1], 0) + np.where(blocks > 0, new[:, 1:], 0)
    return cohorts.totals(failures + with_certain * outlived, with_certain * (blocks + overdue))
