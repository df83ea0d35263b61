"""The events of one table or several, as one log."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.errors import Caveat
from service.imports import plausibility
from service.imports.dates import DAY, AsOf, find_as_of
from service.imports.events import Events
from service.imports.jobs import Timeline, shared_out
from service.imports.labels import Labels, joined
from service.imports.roles import Roles
from service.imports.unclear import Unclear, quoted
from service.imports.words import Kind

_SILENT_DAYS, _SILENT_GAPS, _ENOUGH_ROWS = 180, 20, 10


class Log:
    """Its columns have a row for each event, table after table.

    A part is an asset's component. Parts are numbered in order of those names, so that the order of the rows makes no
    difference. `as_of` is None where time is counted by a meter.
    """

    def __init__(self, tables: Sequence[Events], caveats: list[Caveat]) -> None:
        self.tables, self.caveats, self.options = tables, caveats, tables[0].roles.options
        self._starts = np.cumsum([0, *(len(each.kind) for each in tables)])
        self.day: Floats = self.column("day")
        self.time: Floats = self.column("time")
        self.assets = joined([each.assets for each in tables], "asset", caveats)
        self.components = joined([each.components for each in tables], "component", caveats)
        self.causes = joined([each.causes for each in tables], "cause", caveats)
        self._require_events()
        self.as_of = None if tables[0].dates is None else self._find_as_of()
        self._require_events()

    def column(self, name: str) -> Any:
        return np.concatenate([getattr(each, name) for each in self.tables])

    def first(self, name: str) -> Any:
        """How the first table that has a say in it was read, such as its `date_order`."""
        return next(filter(None, (getattr(each, name) for each in self.tables)), None)

    def ask(self, events: Flags | Integers, question: Callable[[Roles, Flags], Unclear], *, stop: bool = False) -> None:
        """Put a question about some events, if there are any, to the first table that has some."""
        marked = np.zeros(len(self.day), bool)
        marked[events] = True
        for each, rows in zip(self.tables, np.split(marked, self._starts[1:-1]), strict=True):
            if rows.any():
                each.roles.table.ask(question(each.roles, rows))
                if stop:
                    raise each.roles.table.questions.pop()
                return

    def note(self, code: str, count: int, text: str) -> None:
        self.caveats += [Caveat(code, f"{text}: {count:,}.")] if count else []

    def table_of(self, events: Integers) -> Integers:
        return np.searchsorted(self._starts, events, "right") - 1

    def word(self, event: int) -> str | None:
        """What the event's row calls it."""
        number = int(np.searchsorted(self._starts, event, "right")) - 1
        roles = self.tables[number].roles
        return roles.column("event").cells.text(event - int(self._starts[number])) if "event" in roles.at else None

    def rows(self, events: Integers) -> list[str]:
        """How a message points at events."""
        rows = np.concatenate([each.roles.table.rows for each in self.tables])[events] + 1
        places = [f" of {quoted(name)}" if (name := each.roles.table.name) else "" for each in self.tables]
        numbers = self.table_of(events)
        return [f"row {row}{places[number]}" for row, number in zip(rows.tolist(), numbers.tolist(), strict=True)]

    def skip_rows(self, repeats: Integers, originals: Integers) -> None:
        """Tell the tables which rows were left out, and which only repeat others. No question can follow this."""
        reasons, dropped = self.column("reasons"), self.column("kind") == Kind.IGNORE
        reasons[repeats], dropped[repeats] = [f"The same event as {row}." for row in self.rows(originals)], True
        for each, start in zip(self.tables, self._starts.tolist(), strict=False):
            rows = slice(start, start + len(each.kind))
            each.roles.table.skip(dropped[rows], reasons[rows][dropped[rows]].tolist())

    def _require_events(self) -> None:
        if (self.column("kind") == Kind.IGNORE).all():
            self.skip_rows(*np.empty((2, 0), np.int64))
            self.tables[0].roles.table.require_rows()

    def _find_as_of(self) -> AsOf:
        options, kinds, days = self.options, self.column("kind"), self.day
        if options.as_of is None:
            last = plausibility.late_placeholders(days)
            self.ask(
                days > last, lambda roles, rows: plausibility.ask_late(roles.column("date"), rows, last), stop=True
            )
        if options.earliest_date is None:
            used = np.where(kinds == Kind.IGNORE, np.nan, days)
            first = plausibility.early_placeholders(used, kinds == Kind.INSTALLATION)
            self.ask(
                used < first, lambda roles, rows: plausibility.ask_early(roles.column("date"), rows, first), stop=True
            )
        dates = [each.dates for each in self.tables if each.dates]
        as_of = find_as_of(options.as_of, self.first("date_order"), dates, self.caveats)
        for each, own in zip(self.tables, dates, strict=True):
            each.leave_out(as_of.precedes(own), "After `as_of`.")
        return as_of

    def timeline(self) -> Timeline:
        """The events that count. An installation, a removal or an end that names no component is the whole asset's."""
        kinds, assets, components = self.column("kind"), self.assets, self.components
        used = np.flatnonzero(kinds != Kind.IGNORE)
        shared = components.blank[used] & np.isin(kinds[used], [Kind.INSTALLATION, Kind.REMOVAL, Kind.END])
        numbers = assets.ranks[assets.codes[used]], components.ranks[components.codes[used]]
        rows, parts = shared_out(*numbers, shared, len(components.names))
        return Timeline(parts, events := used[rows], kinds[events], self.time[events], self.day[events])

    def asset_of(self, parts: Integers) -> Labels:
        return Labels(self.assets.names, np.argsort(self.assets.ranks)[parts // len(self.components.names)])

    def component_of(self, parts: Integers) -> Labels:
        return Labels(self.components.names, np.argsort(self.components.ranks)[parts % len(self.components.names)])

    @cached_property
    def _seen(self) -> Flags:
        return self.day <= self.as_of.day if self.as_of else ~np.isnan(self.time)

    @cached_property
    def last_seen(self) -> Floats:
        """For each asset, the time of its last row up to `as_of`, whatever that row says."""
        last = np.zeros(len(self.assets.names))
        np.maximum.at(last, self.assets.codes[self._seen], self.time[self._seen])
        return np.minimum(last, self.as_of.seconds) if self.as_of else last

    @cached_property
    def silent(self) -> Flags:
        """Which assets' rows stop so long before `as_of`, for how often they came, that the asset may be gone."""
        first = self.last_seen.copy()
        np.minimum.at(first, self.assets.codes[self._seen], self.time[self._seen])
        rows = np.bincount(self.assets.codes[self._seen], minlength=len(first))
        longest = np.maximum(_SILENT_DAYS * DAY, _SILENT_GAPS * (self.last_seen - first) / np.maximum(rows - 1, 1))
        return (rows >= _ENOUGH_ROWS) & (self.last_seen + longest < (self.as_of.seconds if self.as_of else 0))
