"""A row for each event, in one table or several. A part's jobs, in order of time, cut its history into lives."""

from collections.abc import Sequence

import numpy as np

from domain.arrays import Integers
from domain.errors import Caveat
from domain.records import Records
from service.imports import log_checks
from service.imports.dates import resolution_of
from service.imports.events import name_parts_that_failed, read_events
from service.imports.jobs import Timeline, latest, merge, previous
from service.imports.labels import ALL, UNSPECIFIED
from service.imports.late_failures import unwatched
from service.imports.life_table import note_unused_options
from service.imports.lives import Bills, Lives, causes_of, with_step
from service.imports.log import Log
from service.imports.options import SECONDS
from service.imports.result import InService
from service.imports.roles import Roles
from service.imports.unclear import NothingLeft, Unclear, listed, quoted
from service.imports.words import Kind


def read_event_log(tables: Sequence[Roles], caveats: list[Caveat]) -> Lives:
    log = _read_log(tables, caveats)
    jobs, events, job = merge(log.timeline(), log.column("order"), log.causes.blank, log.options.job_span or 0)
    log_checks.check_orders(log, events)
    log_checks.check_ends(log, jobs)
    log_checks.check_tables(log, jobs)
    log_checks.check_open_failures(log, events, jobs, job)
    history = _History(_with_ends(log, jobs), start_unknown=bool(log.as_of) or log.options.meter_start == "unknown")
    log_checks.check_lives(log, history.jobs)
    repeats = ~np.isin(events.event, jobs.event)  # An event of a whole asset may be a repeat for only some parts.
    log.skip_rows(events.event[repeats], jobs.event[job[repeats]])
    log.note("events_merged", int(repeats.sum()), "Rows that repeat an event of the same part, or are of the same job")
    if not history.ended.any():
        message = "The log holds no life: no part has an event and then a later event or time in service."
        if (jobs.kind == Kind.REPAIR).all():
            cure = "Every event is a repair, so no part's age is known. Add to `renewal_words`, or leave them out."
            raise NothingLeft(f"{message} {cure}", options=["renewal_words"])
        raise NothingLeft(f"{message} Set `as_of` to when observation ended.", options=["as_of"])
    _note_unknown_lives(log, history)
    _note_unknown_parts(log, jobs)
    return _lives(log, history, _bills(log, events, jobs, job))


def _read_log(tables: Sequence[Roles], caveats: list[Caveat]) -> Log:
    name_parts_that_failed(tables)
    absent, read = "" if any("component" in roles.at for roles in tables) else ALL, []
    for roles in tables:
        with roles.table.asking():
            read.append(read_events(roles, absent))
    if len({each.dates is None for each in read}) > 1 or len({each.unit for each in read} - {None}) > 1:
        message = "The tables do not count time alike. Give them all dates, or all a meter in one unit."
        raise Unclear(message, options=["date_column", "meter_column"])
    if read[0].dates is None:
        note_unused_options(tables[0], read[0].unit)
    return Log(read, caveats)


def _with_ends(log: Log, jobs: Timeline) -> Timeline:
    """The jobs, and an end of observation, which has the `event` −1, for every part that is left running."""
    last = np.flatnonzero(np.roll(jobs.first, -1) & ~np.isin(jobs.kind, [Kind.REMOVAL, Kind.END]))
    assets = log.asset_of(jobs.part[last]).codes
    time = day = log.last_seen[assets]
    if log.as_of:
        retired = log.silent[assets] & (log.options.silent_assets == "retired")
        time, day = np.where(retired, time, log.as_of.seconds), np.where(retired, -np.inf, log.as_of.day)
    added = np.broadcast_arrays(jobs.part[last], -1, Kind.END, np.maximum(time, jobs.time[last]), day)
    return Timeline(*(np.insert(column, last + 1, new) for column, new in zip(vars(jobs).values(), added, strict=True)))


class _History:
    """The age of the part at each of its jobs, and which jobs end a stretch of life that can go on record.

    A repair ends a stretch with a failure, and the next stretch is left-truncated at that age: its `entry`.
    """

    def __init__(self, jobs: Timeline, *, start_unknown: bool) -> None:
        self.jobs, kind, first = jobs, jobs.kind, jobs.first
        after_repair = ~first & (previous(kind) == Kind.REPAIR)
        born = np.where(np.isin(previous(kind), [Kind.REMOVAL, Kind.END]), np.nan, previous(jobs.time))
        born = np.where(first, np.nan if start_unknown else 0.0, born)[latest(~after_repair)]
        self.age, self.entry = jobs.time - born, np.where(after_repair, previous(jobs.time) - born, 0)
        failing, known, installing = kind <= Kind.REPAIR, ~np.isnan(born), kind == Kind.INSTALLATION
        self.ended = known & ~installing & ((self.age > self.entry) | (failing & first))
        self.unknown_starts = int((~known & ~installing & (failing | first & (kind != Kind.END))).sum())
        self.unknown_ends = int((installing & (self.age > 0) & (first | (previous(kind) != Kind.FAILURE))).sum())


def _lives(log: Log, history: _History, bills: list[Bills]) -> Lives:
    jobs, ended, as_of = history.jobs, history.ended, log.as_of
    failed, began = jobs.kind[ended] <= Kind.REPAIR, previous(jobs.day)[ended]
    entry, age, components = history.entry[ended], history.age[ended], log.component_of(jobs.part[ended]).codes
    later = entry + unwatched(log, began, entry, age, failed, components)
    if not (kept := (later < age) | (later == entry)).any():
        raise NothingLeft("No part served after `failures_from`. Give an earlier date.", options=["failures_from"])
    ended, scale = np.flatnonzero(ended)[kept], SECONDS[log.options.unit] if as_of else 1.0
    failed, entry, repaired = failed[kept], later[kept] / scale, entry[kept] > 0
    cause = causes_of(log.causes, jobs.event[ended], failed)
    records = Records(age[kept] / scale, failed, None, entry if entry.any() else None, cause=cause)
    step = resolution_of([each.dates for each in log.tables if each.dates], scale) if as_of else None
    serving = (jobs.kind == Kind.END) & ~np.isnan(history.age) & (jobs.day >= (as_of.day if as_of else 0))
    ids, types = log.asset_of(jobs.part).of(serving, ""), log.component_of(jobs.part).of(serving, UNSPECIFIED)
    return Lives(
        with_step(records, step),
        log.component_of(jobs.part[ended]),
        InService(ids, types, history.age[serving] / scale),
        tuple(word for each in log.tables for word in each.words),
        log.first("decimal"),
        log.first("date_order"),
        log.first("unit"),
        as_of.text if as_of else None,
        bills,
        repaired,
    )


def _bills(log: Log, events: Timeline, jobs: Timeline, job: Integers) -> list[Bills]:
    """A job costs the sum of its rows. A row that repeats another's time, kind and amount is a copy of it."""
    amounts = log.column("cost")[events.event]
    if np.isnan(amounts).all():
        return []
    copies = np.all([each == previous(each) for each in (job, events.time, events.kind, amounts)], axis=0)
    copies[0] = False
    totals, work = np.bincount(job, np.where(copies, 0, np.nan_to_num(amounts))).astype(float), jobs.is_work
    return [Bills(log.component_of(jobs.part[work]), jobs.kind[work] <= Kind.REPAIR, totals[work])]


def _note_unknown_lives(log: Log, history: _History) -> None:
    added = history.jobs.event < 0
    unaged = int((added & np.isnan(history.age)).sum())
    log.note(
        "first_life_unknown",
        history.unknown_starts,
        "Lives whose start is not in the log, left out as their age is unknown",
    )
    log.note(
        "end_unknown", history.unknown_ends, "Lives left out, as an installation follows with no removal on record"
    )
    log.note("age_unknown", unaged, "Parts that were only ever repaired, so have no known age and are not in `assets`")
    if not log.as_of:
        log.note(
            "end_assumed", int(added.sum()), "Parts with no end event, taken to run until their asset's highest reading"
        )
    running = np.unique(log.asset_of(history.jobs.part[added]).codes)
    if silent := sorted(log.assets.names[code] for code in running[log.silent[running]]):
        fate = "Their parts were taken to be still running. If they are gone, set `silent_assets` to retired."
        if log.options.silent_assets == "retired":
            fate = "They were taken as retired after their last row."
        log.caveats.append(Caveat("assets_silent", f"The rows of {listed(silent)} stop long before `as_of`. {fate}"))


def _note_unknown_parts(log: Log, jobs: Timeline) -> None:
    components, assets = log.component_of(jobs.part), log.asset_of(jobs.part).codes
    named = ~components.blank
    # Only a meter, or an event of the whole asset, would have given an unseen component a start.
    started = np.unique(assets[log.components.blank[jobs.event] & ~jobs.is_work | (log.as_of is None)])
    unseen = len(started) * len(np.unique(components.codes[named])) - np.isin(assets[jobs.first & named], started).sum()
    log.note("components_unseen", int(unseen), "Components with no row for an asset, which was taken not to have them")
    missing = int((jobs.is_work & ~named).sum())
    log.note(
        "component_missing", missing, f"Failures and replacements with no component, grouped as {quoted(UNSPECIFIED)}"
    )
    if components.names == [ALL] and any("description" in each.roles.at for each in log.tables):
        detail = "No component is named, so each order counts as renewing its whole asset. If the descriptions name "
        log.caveats.append(Caveat("whole_assets", f"{detail}the parts, choose `component_words` from `terms`."))
