"""Records gathered into groups on a few ages, so that a likelihood costs the same for any number of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Flags, Floats, Integers, quiet
from domain.inference import mistakes
from domain.records import Records
from domain.rounding import failure_windows, last_steps

_EXACT = 1e-4  # An exact age of failure stands for a window this far either side of it, as a share of the age.
_WORTH_OF_LAST_STEP = 12.0  # Failures.
_MOST_LATE_GROUPS = 200
_MOST_INSPECTIONS, _AGES_FOR_INSPECTIONS = 1000, 56  # Past that many inspections, the cost goes by pairs of ages.
_RANKED = 20_000


@dataclass(frozen=True, eq=False)
class GroupedRecords:
    """Each group's units came under observation at `entry`, worked until `last_ok`, and then failed by `failed_by`.

    So every failure is taken as interval-censored, and left truncation and right censoring need no case of their own.

    Those three are places in `ages`, which starts at 0. The suspensions come first, and have `failed_by == last_ok`.
    This is exact while the records have few distinct ages. Otherwise a failure goes to the window between two ages
    that holds it, and any other age is shared between its two neighbours.

    A record is a mistake with a small chance ε, and its age then says nothing of the part. So its likelihood is
    (1 − ε)·P + ε·`if_mistaken`. P is (S(last_ok) − S(failed_by))/S(entry), or S(last_ok)/S(entry) for a suspension.
    """

    ages: Floats
    entry: Integers
    last_ok: Integers
    failed_by: Integers
    count: Floats
    if_mistaken: Floats
    units: float
    trusted_exits: Floats
    """Service that is never taken for a mistake: the units that ended it at each age, less those that began it."""
    group_of_row: Integers
    """The group that holds most of each of the records' rows, or −1."""

    @classmethod
    @quiet
    def of(
        cls, records: Records, step: float, most_ages: int, soon: float, *, trusting: bool = False
    ) -> "GroupedRecords":
        """Ages were rounded to `step`. A failure at an exact age of 0 is taken to have come by the age `soon`.

        With `trusting`, no record is a mistake.
        """
        lives = _Lives.exact(records, soon) if step == 0 else _Lives.rounded(records, step)
        if records.inspected.sum() > _MOST_INSPECTIONS:
            most_ages = min(most_ages, _AGES_FOR_INSPECTIONS)
        ages = _choose_ages(lives, most_ages, soon)
        places = _places(ages, lives.ages)
        # A window too brief to hold two of the ages is widened to those around it, as is that of any timed failure.
        widened = lives.failed & (~lives.inspected | (np.ceil(places[1]) >= np.floor(places[2])))
        places[1, widened] = np.minimum(np.floor(places[1, widened]), len(ages) - 2)
        places[2, widened] = np.maximum(np.ceil(places[2, widened]), places[1, widened] + 1)
        np.minimum(places[0], places[1], out=places[0])
        return cls._gathered(ages, places, lives.count, records, trusting)

    @classmethod
    def _gathered(
        cls, ages: Floats, places: Floats, count: Floats, records: Records, trusting: bool
    ) -> "GroupedRecords":
        shape = (2, *[len(ages)] * 3)

        def keys_of(entry: Integers, last_ok: Integers, failed_by: Integers) -> Integers:
            return np.asarray(np.ravel_multi_index((failed_by > last_ok, entry, last_ok, failed_by), shape))

        pieces = [_totals(keys_of(*nodes), share) for nodes, share in _shared(places, count)]
        keys, count = _totals(*map(np.concatenate, zip(*pieces, strict=True)))
        _, entry, last_ok, failed_by = np.unravel_index(keys, shape)
        # Late entry makes many groups. Only those that served the longest could be far out, so the others are trusted.
        served = np.where(entry > 0, (ages[last_ok] / ages[-1]) ** 2 - (ages[entry] / ages[-1]) ** 2, 0)
        trusted = (entry > 0) & (served <= np.sort(np.append(served, [-1] * _MOST_LATE_GROUPS))[-_MOST_LATE_GROUPS])
        trusted |= trusting
        exits = np.bincount(last_ok, count * trusted, len(ages)) - np.bincount(entry, count * trusted, len(ages))
        entry = np.where(trusted, last_ok, entry)
        final = np.where(failed_by > entry, keys_of(entry, last_ok, failed_by), -1)
        groups, count = _totals(final[final >= 0], count[final >= 0])
        own = np.searchsorted(keys[:-1], keys_of(*np.floor(places[:, : len(records)] + 0.5).astype(np.intp)))
        group_of_row = np.where(final >= 0, np.searchsorted(groups, final), -1)[own]
        _, entry, last_ok, failed_by = np.unravel_index(groups, shape)
        if_mistaken = 0 * count if trusting else mistakes.likelihoods(ages[last_ok], ages[failed_by], records)
        return cls(
            ages, entry, last_ok, failed_by, count, if_mistaken, records.units, exits.astype(float), group_of_row
        )

    @cached_property
    def failing(self) -> slice:
        """The groups of failures."""
        return slice(int((self.failed_by == self.last_ok).sum()), None)

    def chances(self, cumulative_hazards: Floats) -> Floats:
        """P for each group, from H with a row for each age and a column for each of some lifetimes."""
        at_last_ok = cumulative_hazards[self.last_ok]
        chances = cumulative_hazards[self.entry]
        chances -= at_last_ok
        np.exp(chances, out=chances)
        lasting = at_last_ok[self.failing]
        lasting -= cumulative_hazards[self.failed_by[self.failing]]
        chances[self.failing] *= np.negative(np.expm1(lasting, out=lasting), out=lasting)
        return np.fmax(chances, 1e-300, out=chances)

    def log_likelihood(self, cumulative_hazards: Floats, mistake_scores: Floats) -> Floats:
        """The log-likelihood under each lifetime, from H as in `chances` and the score that sets its ε."""
        chances, mistake_rates = self.chances(cumulative_hazards), mistakes.rates(mistake_scores, self.units)
        chances += np.outer(self.if_mistaken, mistake_rates / (1 - mistake_rates))
        total = self.count @ np.log(chances, out=chances) + self.count.sum() * np.log1p(-mistake_rates)
        if self.trusted_exits.any():
            total -= self.trusted_exits @ np.minimum(cumulative_hazards, 1e100)
        return np.where(np.isfinite(total), total, -np.inf)

    def mistake_probabilities(self, cumulative_hazards: Floats, mistake_scores: Floats) -> Floats:
        """The chance that a unit of each group is a mistake, under each lifetime."""
        mistake_rates = mistakes.rates(mistake_scores, self.units)
        mistaken = np.outer(self.if_mistaken, mistake_rates / (1 - mistake_rates))
        return mistaken / (mistaken + self.chances(cumulative_hazards))


@dataclass(frozen=True, eq=False)
class _Lives:
    """The records' rows, and perhaps some more, each with a window in which any failure lies."""

    ages: Floats
    """Three rows: the age at entry, and the window's start and end. A suspension has its age as both."""
    count: Floats
    failed: Flags
    inspected: Flags

    @classmethod
    def exact(cls, records: Records, soon: float) -> "_Lives":
        margin = _EXACT * (records.failed & ~records.inspected)
        start = np.maximum(np.fmin(records.age * (1 - margin), records.last_ok_age), records.entry_age)
        end = np.where(records.failed & (records.age == 0), soon, records.age * (1 + margin))
        return cls(np.array([records.entry_age, start, end]), records.count, records.failed, records.inspected)

    @classmethod
    def rounded(cls, records: Records, step: float) -> "_Lives":
        """Where most survivors are removed in one step, its failures came before that, and nobody knows just when.

        So however many they are, they tell no more than a few would. The other units of that step count only as
        having reached it.
        """
        (start, end), last = failure_windows(records, step), last_steps(records)
        # Windows that were moved down lose time in service, on which the cost of running to failure rests.
        lost = records.count @ np.where(records.failed & ~records.inspected, records.age + step / 2 - end, 0)
        served = records.count @ (records.age - records.entry_age)
        stretch = served / max(served - lost, served / 2) if served else 1
        cut, kept = np.flatnonzero(last), _WORTH_OF_LAST_STEP / (_WORTH_OF_LAST_STEP + last)
        end[cut] = records.age[cut]
        ages = np.array([records.entry_age, *(np.where(records.failed, each, records.age) for each in (start, end))])
        reached, no = np.array([records.entry_age[cut], start[cut], start[cut]]), np.zeros(len(cut), bool)
        count = np.append(records.count * kept, (records.count * (1 - kept))[cut])
        return cls(
            stretch * np.hstack([ages, reached]), count, np.append(records.failed, no), np.append(records.inspected, no)
        )


def _choose_ages(lives: _Lives, most: int, fallback: float) -> Floats:
    """0 and all the other ages, or some that follow the failures, the units, the age and its logarithm alike."""
    distinct = np.unique(lives.ages)
    distinct = distinct[distinct > 0]
    # Ages that differ only by the rounding of floating point are one.
    distinct = distinct[np.diff(distinct, append=np.inf) > 1e-9 * distinct]
    if len(distinct) <= most:
        return np.append(0, distinct if len(distinct) else fallback)
    ranked = distinct[np.linspace(0, len(distinct) - 1, min(len(distinct), _RANKED)).astype(np.intp)]
    ends = np.searchsorted(ranked, lives.ages[2])
    units, failures = (np.bincount(ends, count, len(ranked)) for count in (lives.count, lives.count * lives.failed))
    # Gaps are counted only up to a limit, so that one wild age does not take the others' share.
    gaps = np.minimum(np.diff(np.log(ranked), prepend=np.log(ranked[0])), 0.5)
    shares = [np.ones(len(ranked)), units, failures * min(failures.sum() / most, 1), gaps, gaps * np.cumsum(units) ** 2]
    length = np.cumsum(sum(share / max(share.sum(), 1e-300) for share in shares))
    # Rounding keeps the choice the same in any unit of time.
    rungs = np.floor(np.round((length - length[0]) / (length[-1] - length[0]) * (most - 1), 6))
    chosen = np.diff(rungs, prepend=-1) > 0
    # Sharing an age across a wide gap would misplace it badly, so both sides of one are kept.
    wide = np.flatnonzero((gaps[1:] > 0.3) & (np.cumsum(units)[:-1] > 0.2 * units.sum()))[-most:]
    chosen[wide] = chosen[wide + 1] = True
    return np.append(0, ranked[chosen])


def _places(ages: Floats, values: Floats) -> Floats:
    """Where values lie among the ages: between two, in proportion to the square of age, as a typical H grows."""
    places: Floats = np.interp((values / ages[-1]) ** 2, (ages / ages[-1]) ** 2, np.arange(len(ages)))
    return np.round(places, 6)


def _shared(places: Floats, count: Floats) -> Iterator[tuple[Integers, Floats]]:
    """Split each row among whole places, so that its three keep their means and their order.

    A row is at floor(place + u), for one u that is uniform from 0 to 1. That changes only three times.
    """
    below = np.floor(places)
    turns = np.sort(1 - (places - below), axis=0)
    for low, high in zip([np.zeros(len(count)), *turns], [*turns, np.ones(len(count))], strict=True):
        rows = np.flatnonzero(high > low)
        yield np.floor(places[:, rows] + (low + high)[rows] / 2).astype(np.intp), (count * (high - low))[rows]


def _totals(keys: Integers, counts: Floats) -> tuple[Integers, Floats]:
    distinct, which = np.unique(keys, return_inverse=True)
    return distinct, np.bincount(which, counts, len(distinct)).astype(float)
