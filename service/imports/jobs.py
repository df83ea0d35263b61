"""From events to jobs: the rows that tell of one piece of work on one part are made one.

Those are the rows of one order, a failure and the replacement that it caused, and rows that repeat each other.
"""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Floats, Integers
from service.imports.unclear import Unclear
from service.imports.words import Kind

_WORK = (Kind.FAILURE, Kind.REPAIR, Kind.REPLACEMENT)


@dataclass(frozen=True, eq=False)
class Timeline:
    """Columns with a row for each event or job of each part. Parts are numbered in order of asset and component."""

    part: Integers
    event: Integers
    """The row of the joined tables that it comes from."""
    kind: Integers
    time: Floats
    day: Floats

    def __len__(self) -> int:
        return len(self.part)

    def __getitem__(self, rows: Flags | Integers) -> Self:
        return type(self)(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def first(self) -> Flags:
        """Which rows are the first of their part, once they are in order."""
        return np.not_equal(np.diff(self.part, prepend=-1), 0)

    @property
    def is_work(self) -> Flags:
        return np.isin(self.kind, _WORK)


def previous(values: NDArray[Any]) -> NDArray[Any]:
    """The value in the row before. The first row gets the last one's."""
    return np.roll(values, 1)


def latest(marked: Flags) -> Integers:
    """For each row, the last marked row up to it, or 0."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def shared_out(assets: Integers, components: Integers, shared: Flags, count: int) -> tuple[Integers, Integers]:
    """Each event with its part, as asset·count + component. A `shared` one is repeated for each part of its asset."""
    parts, rows = assets * count + components, np.arange(len(assets))
    own = np.unique(parts[~shared])
    low, high = (np.searchsorted(own, count * (assets[shared] + step)) for step in (0, 1))
    if (high - low).sum() > 20 * len(assets) + 10_000:
        message = "An asset has many components, and many events that name none. Fill in the component in those rows."
        raise Unclear(message, options=["component_column"])
    alone = ~shared
    alone[shared] = high == low
    places = np.arange((high - low).sum()) - np.repeat(np.cumsum(high - low) - high, high - low)
    return np.append(rows[alone], np.repeat(rows[shared], high - low)), np.append(parts[alone], own[places])


def merge(
    events: Timeline, orders: NDArray[np.uint64], uncaused: Flags, span: float
) -> tuple[Timeline, Timeline, Integers]:
    """The jobs in order of part and time; the events likewise; and the job that each of those belongs to.

    `orders` and `uncaused` are by `event`. Work on a part within `span` of the work before it is one job with that.
    """
    events = events[np.lexsort((events.event, uncaused[events.event], events.kind, events.time, events.part))]
    moved = _by_order(events, orders[events.event]) if orders.any() else events
    if span:
        moved = _within(moved[order := np.lexsort((moved.kind, moved.time, moved.part))], span)
        events = events[order]
    if moved is not events:
        order = np.lexsort((moved.kind, moved.time, moved.part))
        events, moved = events[order], moved[order]
    starts = ~_continues(moved)
    job = np.cumsum(starts) - 1
    # A job is its first failure if it has one, and else its first row. The last of several ends closes observation.
    last = np.flatnonzero(np.roll(starts, -1))
    jobs = moved[np.where(moved.kind[last] == Kind.END, last, _leading(moved.kind, starts))]
    renews = np.bincount(job, moved.kind != Kind.REPAIR) > 0
    jobs.kind[renews & (jobs.kind == Kind.REPAIR)] = Kind.FAILURE
    return jobs, events, job


def _by_order(events: Timeline, orders: NDArray[np.uint64]) -> Timeline:
    """Move all the work of one order on one part to one time."""
    rows, starts = by_order(events, orders)
    return _moved(events, rows, starts) if not starts.all() else events


def by_order(events: Timeline, orders: NDArray[np.uint64]) -> tuple[Integers, Flags]:
    """The rows of work that have an order, by part, order and time, and which of them begin an order."""
    rows = np.flatnonzero(events.is_work & (orders != 0))
    keys = orders[rows] ^ events.part[rows].astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    ranking = np.argsort(keys, kind="stable")
    rows, keys = rows[ranking], keys[ranking]
    return rows, (keys != previous(keys)) | (events.part[rows] != previous(events.part[rows])) | (
        np.arange(len(rows)) == 0
    )


def _within(events: Timeline, span: float) -> Timeline:
    rows = np.flatnonzero(events.is_work)
    work = events[rows]
    return _moved(events, rows, work.first | (np.diff(work.day, prepend=0) > span)) if len(rows) else events


def _moved(events: Timeline, rows: Integers, starts: Flags) -> Timeline:
    """Give each run of these rows the time of its first failure, or with none, of its first row."""
    anchors = rows[_leading(events.kind[rows], starts)][np.cumsum(starts) - 1]
    time, day = events.time.copy(), events.day.copy()
    time[rows], day[rows] = time[anchors], day[anchors]
    return replace(events, time=time, day=day)


def _leading(kinds: Integers, starts: Flags) -> Integers:
    """In each run of rows, the first failure, or with none, the first row."""
    ranks = np.arange(len(kinds)) + len(kinds) * (kinds > Kind.REPAIR)
    return np.minimum.reduceat(ranks, np.flatnonzero(starts)) % len(kinds)


def _continues(events: Timeline) -> Flags:
    """Which events belong to the job of the one before: on one date, only two failures at different times do not."""
    kind, work = events.kind, events.is_work
    same_kind = ~events.first & (kind == previous(kind))
    same_day = ~events.first & (events.day == previous(events.day))
    continues = same_day & (same_kind | previous(work) & (work | (kind == Kind.INSTALLATION)))
    failing = kind <= Kind.REPAIR
    before = previous(latest(failing))
    again = failing & failing[before] & (before >= latest(~continues)) & (events.time != events.time[before])
    return np.asarray(continues & ~again | same_kind & (kind == Kind.END))
