"""From the rows of a log to events: what happened, when, and to which part. Nothing here depends on their order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Floats, Integers
from domain.errors import Caveat
from service.imports import descriptions, work_words
from service.imports.column import GAPS, Column
from service.imports.costs import read_costs
from service.imports.dates import Dates, given_date, read_dates
from service.imports.labels import Labels, read_labels
from service.imports.names import squashed, unit_of
from service.imports.numbers import read_numbers
from service.imports.orders import note_places, skip_undone
from service.imports.result import Word
from service.imports.roles import Roles
from service.imports.text import words_of
from service.imports.unclear import Unclear, listed, quoted
from service.imports.words import Kind, explained, key_of, read_states

_NOTABLE = 0.1  # A share of the orders.
_IN_A_NAME = {
    Kind.FAILURE: re.compile("fail|breakdown|corrective|unplanned|unscheduled|storung|ausf[ae]ll|panne|storing|averia"),
    Kind.REPLACEMENT: re.compile("replace|renewal|changeout|austausch|wechsel|remplacement|vervanging|reemplazo"),
    Kind.INSTALLATION: re.compile("install"),
}


@dataclass(eq=False)
class Events:
    """Columns with a row for each of one table's rows in play."""

    roles: Roles
    kind: Integers
    time: Floats
    """In seconds, or as the meter reads."""
    dates: Dates | None
    assets: Labels
    components: Labels
    causes: Labels
    order: NDArray[np.uint64]
    """A number for the order, or 0."""
    cost: Floats
    only_planned: Flags
    """Taken for a replacement by a word such as PM, which the caller did not explain."""
    still_open: Flags
    reasons: NDArray[np.object_]
    """Why a row is left out, or None."""
    words: tuple[Word, ...]
    unit: str | None = None
    decimal: str | None = None
    date_order: str | None = None

    @property
    def day(self) -> Floats:
        """The date as written, or the meter reading."""
        return self.time if self.dates is None else self.dates.day

    def leave_out(self, which: Flags, reason: str) -> None:
        """A row that is left out still shows how long observation ran."""
        which = which & (self.kind != Kind.IGNORE)
        self.kind[which], self.reasons[which] = Kind.IGNORE, reason


def name_parts_that_failed(tables: Sequence[Roles]) -> None:
    """A column called "failure" holds components, if its values are those that another table has as components."""
    known = {
        key_of(text)
        for roles in tables
        if "component" in roles.at
        for text in roles.column("component").cells.distinct[0]
    }
    for roles in tables if known else ():
        if roles.means("event", "failed_on") and not roles.at.keys() & {"component"} and "event" not in roles.named:
            held = set(map(key_of, roles.samples[roles.at["event"]]))
            if len(held & known) >= len(held) / 2:
                roles.at["component"] = roles.at.pop("event")


def read_events(roles: Roles, absent_component: str) -> Events:
    table, options = roles.table, roles.options
    if "event" not in roles.at:
        roles.every_row = _kind_of_table(roles)
    still_open = skip_undone(roles)
    reasons, unused = np.full(len(table.rows), None, object), np.zeros(len(table.rows), bool)
    if options.component_words:
        components = descriptions.components_in_text(roles)
        unused = components.blank
    else:
        components = read_labels(roles, "component", absent_component)
    if roles.means("component", "failed_on") and "event" not in roles.at:
        unused = unused | roles.column("component").where(
            lambda text: text.lower() in GAPS or key_of(text) in ("0", "no")
        )
    kinds, words, planned = _kinds(roles, unused, reasons)
    of_whole_asset = np.isin(kinds, [Kind.INSTALLATION, Kind.REMOVAL, Kind.END])
    if options.component_words:  # Such an event that names nothing at all is one of every part.
        unused = unused & ~(
            of_whole_asset & ~roles.text("component" if "component" in roles.at else "description").filled
        )
    reasons[unused] = descriptions.NO_COMPONENT if options.component_words else "It names no part that failed."
    kinds[unused] = Kind.IGNORE
    if options.renewal_words:
        _keep_renewals(roles, kinds, reasons)
    elif "description" in roles.at:
        _check_routine_work(roles, planned & (kinds == Kind.REPLACEMENT), kinds == Kind.REPLACEMENT)
    ignored, assets = kinds == Kind.IGNORE, read_labels(roles, "asset", "asset")
    if "asset" in roles.at:
        roles.column("asset").demand(assets.blank & ~ignored, "{} names no asset.")
    note_places(roles, assets.codes * len(components.names) + components.codes)
    orders = np.zeros(len(kinds), np.uint64) if "order" not in roles.at else _orders(roles.column("order"))
    events = Events(
        roles,
        kinds,
        np.empty(0),
        None,
        assets,
        components,
        read_labels(roles, "cause"),
        orders,
        read_costs(roles),
        planned & (not options.renewal_words),
        still_open,
        reasons,
        words,
    )
    (_read_meter if "meter" in roles.at else _read_dates)(events, ignored)
    return events


def _kind_of_table(roles: Roles) -> Kind:
    """What every row is, in a table with no column for it: by the caller's word, a header, or the table's name."""
    table, given, source = roles.table, explained(roles.options), roles.table.source
    names = [] if table.name is None else [table.name, source.sheet or source.file, source.file.rpartition(".")[0]]
    said = [given[key] for key in map(key_of, filter(None, names)) if key in given]
    said += [given[""]] if "" in given and "event" in roles.declined else []
    if said:
        return Kind.END if said[0] == Kind.RUNNING else said[0]
    cause = squashed(table.header[roles.at["cause"]]) if "cause" in roles.at else ""
    name = " ".join(words_of(source.sheet or source.file)) if names else ""
    found = [kind for kind, pattern in _IN_A_NAME.items() if pattern.search(name)]
    if (
        roles.means("date", "failed_on")
        or roles.means("component", "failed_on")
        or roles.means("cause", "failed_on")
        or ("fail" in cause and roles.column("cause").cells.size.all())
    ):
        found = [Kind.FAILURE]
    elif names and roles.means("date", "installed"):
        found = [Kind.INSTALLATION]
    elif not names and "event" in roles.declined:
        found = [Kind.FAILURE]
    if len(found) == 1:
        where = "" if table.name is None else f" of {quoted(table.name)}"
        what = {Kind.FAILURE: "a failure", Kind.REPLACEMENT: "a replacement"}.get(found[0], "an installation")
        table.caveats.append(Caveat("state_assumed", f"No column gives the event, so every row{where} is {what}."))
        return found[0]
    if table.name is None:
        why = "No column is known to say what happened; if every row is a failure, give `-`."
        raise roles.ask(why, "event", guess="-")
    message = f"No column is known to say what happened. If every row is the same event, put {quoted(table.name)} in "
    message += "`failure_words`, `replacement_words` or their like. Otherwise set `event_column`."
    options = [
        "failure_words",
        "replacement_words",
        "repair_words",
        "installation_words",
        "ignore_words",
        "event_column",
    ]
    raise Unclear(message, options=options, value=table.name, meanwhile={"replacement_words": (table.name,)})


def _kinds(roles: Roles, unused: Flags, reasons: NDArray[np.object_]) -> tuple[Integers, tuple[Word, ...], Flags]:
    """Each row's kind, an account of the words, and the rows that are `only_planned`."""
    count, options = len(roles.table.rows), roles.options
    if "event" not in roles.at:
        reasons[:] = "Its table is one to ignore." if roles.every_row == Kind.IGNORE else None
        return np.full(count, roles.every_row, np.int64), (), np.zeros(count, bool)
    column, given = roles.column("event"), explained(options)
    states = read_states(column, options)
    try:
        kinds, words = states.settled(options, roles.table.caveats, unused=unused)
    except Unclear as question:
        question.others = [*question.others, *_routine_among(roles, states.kinds == Kind.UNKNOWN)]
        raise
    message = "{} has no meaning in an event log. Put it in `failure_words`, or set `layout` to life_table."
    column.check(np.isin(kinds, [Kind.FOUND_FAILED, Kind.INTERVAL]) & ~unused, message, "failure_words", "layout")
    kinds[kinds == Kind.RUNNING] = Kind.END
    texts, codes = column.cells.take(ignored := kinds == Kind.IGNORE).distinct
    reasons[ignored] = np.array([f"{quoted(text or '(blank)')} is an event to ignore." for text in texts], object)[
        codes
    ]
    return kinds, words, states.only_planned() & ~column.where(lambda text: key_of(text[:200]) in given)


def _keep_renewals(roles: Roles, kinds: Integers, reasons: NDArray[np.object_]) -> None:
    if "description" not in roles.at:
        if roles.table.name is None:
            raise roles.ask("`renewal_words` needs a column to look in.", "description")
        return
    others = ~descriptions.renewing(roles)
    routine = others & (kinds == Kind.REPLACEMENT)
    kinds[others & (kinds == Kind.FAILURE)] = Kind.REPAIR
    kinds[routine], reasons[routine] = Kind.IGNORE, "Planned work that holds none of the `renewal_words`."


def _check_routine_work(roles: Roles, unexplained: Flags, replacements: Flags) -> None:
    """Most planned orders renew nothing. Where the caller has said that they do, that is only warned of."""
    routine = descriptions.routine_work(roles.text("description"), replacements) if replacements.any() else replacements
    asked, cells = routine & unexplained, roles.column("description").cells
    if asked.any():
        finding = f"Planned orders such as {quoted(cells.text(int(asked.argmax())))} seem to renew nothing."
        roles.table.ask(ask_renewals(roles, asked, finding))
    elif routine.sum() > _NOTABLE * replacements.sum():
        detail = (
            f"{routine.sum():,} of the {replacements.sum():,} replacements do not say that they renew the part, such "
            f"as {quoted(cells.text(int(routine.argmax())))}. If they do not, the lives are too short: "
            "set `renewal_words`."
        )
        roles.table.caveats.append(Caveat("routine_work", detail))


def _routine_among(roles: Roles, unknown: Flags) -> list[Unclear]:
    """A word that the caller explains is not questioned later, so routine work under it is pointed out now."""
    if "description" not in roles.at or roles.options.renewal_words:
        return []
    codes, routine = (
        roles.column("event").cells.distinct[1],
        unknown & work_words.routine(roles.text("description")),
    )
    routine &= (np.bincount(codes, routine) > _NOTABLE * np.bincount(codes))[codes]
    if not routine.any():
        return []
    column, choices = roles.column("description"), descriptions.renewal_words_in(roles.text("description"))
    message = "Orders such as {} seem to renew nothing. Unless every order that you count renews its part, set "
    message += "`renewal_words` to what the descriptions of those that do say"
    message += f", such as {listed(choices, 4)}." if choices else "."
    return [column.question(routine, message, "renewal_words", choices=choices)]


def ask_renewals(roles: Roles, rows: Flags, finding: str) -> Unclear:
    """Ask whether the planned orders in these rows renew the part."""
    column = roles.column("event")
    words = [text or "(blank)" for text in column.cells.take(rows).distinct[0]]
    message, options, choices = f"{finding} If every planned order renews the part, put {listed(words)} in ", [], []
    message += "`replacement_words`, and if none does, in `ignore_words`."
    if "description" in roles.at:
        options, choices = ["renewal_words"], descriptions.renewal_words_in(roles.text("description"))
        message += " If some do, set `renewal_words` to what their descriptions say"
        message += f", such as {listed(choices, 4)}." if choices else "."
    options += ["replacement_words", "ignore_words"]
    return Unclear(
        message, column=column.name, options=options, choices=choices, value=words[0], rows=column.rows[rows]
    )


def _orders(column: Column) -> NDArray[np.uint64]:
    numbers, short = column.cells.hashes(), column.cells.size <= 4
    numbers[
        np.flatnonzero(short)[column.take(short).where(lambda text: text.lower() in GAPS or not text.strip("0"))]
    ] = 0
    return numbers


def _read_dates(events: Events, ignored: Flags) -> None:
    """An ignored row needs no date, but one that it has shows how long observation ran."""
    column, options = events.roles.column("date"), events.roles.options
    (dates,), events.date_order = read_dates([column], options.date_order, events.roles.table.caveats, lenient=ignored)
    column.demand(np.isnan(dates.day) & ~ignored, "{} is no date.")
    events.dates, events.time, events.unit = dates, dates.seconds, options.unit
    if options.earliest_date is not None:
        events.leave_out(
            dates.day < given_date("earliest_date", options.earliest_date, events.date_order)[0],
            "Before `earliest_date`.",
        )


def _read_meter(events: Events, ignored: Flags) -> None:
    roles, column = events.roles, events.roles.column("meter")
    numbers = read_numbers([column], roles.options.decimal, lenient=ignored)
    valid = np.isfinite(meter := numbers.values[0]) & (meter >= 0)
    column.demand(~valid & ~ignored, "{} is no meter reading: it must be a number of 0 or more.")
    events.time, events.decimal = np.where(valid, meter, np.nan), numbers.decimal
    events.unit = numbers.unit or roles.unit() or unit_of(column.name)
    _check_meter_runs_on(roles, column, events.time, events.assets.codes)


def _check_meter_runs_on(roles: Roles, column: Column, meter: Floats, assets: Integers) -> None:
    """Where there are dates too, they show a meter that was reset or mistyped."""
    dated = [at for at, meant in enumerate(roles.senses) if "date" in meant and roles.content[at] == "date"]
    position = roles.at.get("date", dated[0] if dated else None)
    if position is None:
        return
    try:
        every = np.ones(len(meter), bool)
        (dates,), _ = read_dates([roles.table.column(position, "date")], roles.options.date_order, [], lenient=every)
    except Unclear:  # The dates are only a check.
        return
    order = np.lexsort([meter, dates.day, assets])
    order = order[~np.isnan(meter + dates.day)[order]]
    falls = np.zeros(len(meter), bool)
    falls[order[1:]] = (np.diff(assets[order]) == 0) & (np.diff(meter[order]) < 0)
    column.demand(falls, "{} is lower than the asset's reading on an earlier date, as if its meter was reset.")
