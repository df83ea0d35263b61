"""What every layout comes to: lives, the components that group them, and the parts in service."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from domain.arrays import Flags, Floats, Integers, sorted_within
from domain.errors import Caveat
from domain.records import Records
from service.imports.labels import UNSPECIFIED, Labels, joined
from service.imports.result import Group, GroupCosts, InService, Word
from service.imports.unclear import Unclear

_COLUMNS = ("age", "failed", "count", "entry_age", "last_ok_age")


@dataclass(frozen=True, eq=False)
class Bills:
    """What each failure or planned replacement cost, with NaN where that is not known."""

    components: Labels
    failed: Flags
    amounts: Floats

    def medians(self) -> tuple[GroupCosts, ...]:
        """By component. An amount of 0 or less was not booked, or is a credit, and does not count."""
        booked = np.flatnonzero(self.amounts > 0)
        keys = 2 * self.components.codes[booked] + ~self.failed[booked]
        amounts = sorted_within(self.amounts[booked], keys)
        counts = np.bincount(keys, minlength=2 * len(self.components.names))
        starts, amounts = np.cumsum(counts) - counts, np.append(amounts, np.inf)
        middles = (amounts[starts + np.maximum(counts - 1, 0) // 2] + amounts[starts + counts // 2]) / 2
        medians = np.where(counts > 0, middles, np.inf).reshape(-1, 2).tolist()
        rows = zip(self.components.names, medians, counts.reshape(-1, 2).tolist(), strict=True)
        costs = (GroupCosts(name or UNSPECIFIED, *each, *jobs) for name, each, jobs in rows if any(jobs))
        return tuple(sorted(costs, key=lambda each: each.name))


@dataclass(frozen=True, eq=False)
class Lives:
    records: Records
    components: Labels  # For each record.
    assets: InService
    words: tuple[Word, ...] = ()
    decimal: str | None = None
    date_order: str | None = None
    unit: str | None = None
    as_of: str | None = None
    bills: Sequence[Bills] = field(default_factory=list)
    repaired: Flags | None = None  # For each record: whether it starts with a repair.

    def groups(self) -> tuple[Group, ...]:
        """By name, so that the order of the rows makes no difference."""
        names, codes, records = self.components.names, self.components.codes, self.records
        repairs = np.bincount(codes, self.repaired if self.repaired is not None else 0 * codes, len(names)).tolist()
        if len(names) == 1:
            return (Group(names[0] or UNSPECIFIED, records, repairs[0]),) if len(records) else ()
        causes = None if records.cause is None else np.array(records.cause, object)
        groups, parted = [], np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes)))
        for name, rows, repaired in zip(names, parted, repairs, strict=False):
            if len(rows):
                age, failed, count, entry, last_ok = (getattr(records, column)[rows] for column in _COLUMNS)
                cause = None if causes is None else causes[rows].tolist()
                groups.append(
                    Group(
                        name or UNSPECIFIED,
                        with_step(Records(age, failed, count, entry, last_ok, cause), records.resolution),
                        repaired,
                    )
                )
        return tuple(sorted(groups, key=lambda group: group.name))

    def costs(self) -> tuple[GroupCosts, ...]:
        if not self.bills:
            return ()
        failed, amounts = (
            np.concatenate([getattr(each, name) for each in self.bills]) for name in ("failed", "amounts")
        )
        return Bills(joined([each.components for each in self.bills], "component", []), failed, amounts).medians()


def with_step(records: Records, step: float | None) -> Records:
    """With the step to which the ages are known, unless they are all too short to have one."""
    if step is None or 0 < records.oldest < step / 2:
        return records
    return Records(**{name: getattr(records, name) for name in _COLUMNS}, cause=records.cause, resolution=step)


def joined_lives(tables: Sequence[Lives], caveats: list[Caveat]) -> Lives:
    """The lives of several tables that each hold whole lives."""
    if len(tables) == 1:
        return tables[0]
    if len(units := {each.unit for each in tables} - {None}) > 1:
        raise Unclear(f"The tables give ages in {' and '.join(sorted(map(str, units)))}. Give them all in one unit.")
    if len(ends := {each.as_of or "" for each in tables} - {""}) > 1:
        message = (
            f"The tables end on different dates, the latest on {max(ends)}. Set `as_of` to when observation ended."
        )
        raise Unclear(message, options=["as_of"], choices=[max(ends)], meanwhile={"as_of": max(ends)})
    parts = [each.records for each in tables]
    age, failed, count, entry, last_ok = (np.concatenate([getattr(part, name) for part in parts]) for name in _COLUMNS)
    causes = [cause for part in parts for cause in part.cause or [None] * len(part)]
    records = Records(age, failed, count, entry, last_ok, causes if any(causes) else None)
    steps = [part.resolution or 0 for part in parts]
    components = joined([each.components for each in tables], "component", caveats)
    types = joined([Labels(components.names, np.empty(0, np.int64)), *map(_types, tables)], "component", [])
    assets = {each.name: _column(tables, each.name) for each in fields(InService)}
    assets["type"] = tuple(name or None for name in types.of(slice(None), ""))
    read = {
        name: next(filter(None, (getattr(each, name) for each in tables)), None)
        for name in ("decimal", "date_order", "unit", "as_of")
    }
    words, bills = (
        tuple(word for each in tables for word in each.words),
        [bill for each in tables for bill in each.bills],
    )
    return Lives(
        with_step(records, max(steps) if all(steps) else None),
        components,
        InService(**assets),
        words,
        **read,
        bills=bills,
    )


def _types(lives: Lives) -> Labels:
    names = list(dict.fromkeys(lives.assets.type))
    numbers = {name: number for number, name in enumerate(names)}
    return Labels([name or "" for name in names], np.array([numbers[name] for name in lives.assets.type], np.int64))


def _column(tables: Sequence[Lives], name: str) -> Any:
    """One column of all the tables' assets, with gaps for a table that lacks it."""
    columns = [getattr(each.assets, name) for each in tables]
    if name in ("id", "type"):
        return tuple(value for column in columns for value in column)
    if all(column is None for column in columns):
        return None
    return np.concatenate(
        [
            np.full(len(each.assets.id), np.inf) if column is None else column
            for each, column in zip(tables, columns, strict=True)
        ]
    )


def causes_of(labels: Labels, rows: Integers, failed: Flags) -> list[str | None] | None:
    """None where there was no failure, and altogether if no failure has a cause."""
    codes = np.where(failed, labels.codes[rows], len(labels.names))
    named = np.array([*map(bool, labels.names), False])
    if not named[codes].any():
        return None
    causes: list[str | None] = np.array([*(name or None for name in labels.names), None], object)[codes].tolist()
    return causes
