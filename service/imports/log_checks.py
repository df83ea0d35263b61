"""Checks that the jobs and lives of a log are plausible. Each asks where they are not."""

import math

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.errors import Caveat
from service.imports import plausibility
from service.imports.dates import DAY
from service.imports.events import ask_renewals
from service.imports.jobs import Timeline, by_order, latest, previous
from service.imports.log import Log
from service.imports.options import TABLE_NAME
from service.imports.orders import ask_statuses
from service.imports.roles import Roles
from service.imports.unclear import Unclear, counted
from service.imports.words import Kind

_LONGEST_ORDER = 90  # Days.
_JOB_DAYS = np.array([1.0, 2, 3, 5, 7, 10, 14])
_ENOUGH_LIVES, _MOST_COMPARED = 3, 100
_SOON = 0.15  # A share of a typical life.
_OFTEN, _MOSTLY = 45, 5  # Planned work every so many days, and so many times as often as failures, may be routine.


def check_orders(log: Log, events: Timeline) -> None:
    """A number that recurs for months belongs to a standing order or a plan, whose rows are separate jobs."""
    orders = log.column("order")
    if log.as_of is None or log.options.order_column is not None or not orders.any():
        return
    rows, starts = by_order(events, orders[events.event])
    firsts = np.minimum.reduceat(events.day[rows], np.flatnonzero(starts)) if len(rows) else np.empty(0)
    why = f"The rows of one order lie over {_LONGEST_ORDER} days apart. If they are one job all the same, name this "
    why += "column; if they are separate jobs, give `-`."

    def question(roles: Roles, marked: Flags) -> Unclear:
        asked = roles.ask(why, "order", among=[roles.at["order"]], guess="-")
        asked.concerned = roles.table.rows[marked] + 1
        return asked

    log.ask(events.event[rows[events.day[rows] > firsts[np.cumsum(starts) - 1] + _LONGEST_ORDER]], question, stop=True)


def check_ends(log: Log, jobs: Timeline) -> None:
    """Nothing but an installation can follow the end of a part's observation."""
    ends = latest(jobs.first | (jobs.kind >= Kind.INSTALLATION))
    late = (jobs.kind[ends] == Kind.END) & (jobs.kind < Kind.INSTALLATION)
    if not late.any():
        return
    end = jobs.event[ends[late]][[jobs.event[late].argmin()]]
    message = f"This event comes after observation ended in {log.rows(end)[0]}. Correct either row, put that row's "
    message += "word in `replacement_words` or `ignore_words`, or set `bad_rows` to skip."

    def question(roles: Roles, marked: Flags) -> Unclear:
        return Unclear(
            message,
            column=roles.column("event").name if "event" in roles.at else None,
            options=["replacement_words", "ignore_words", "bad_rows"],
            value=log.word(int(end[0])),
            rows=roles.table.rows[marked] + 1,
            faults=["It comes after observation ended."] * int(marked.sum()),
        )

    log.ask(jobs.event[late], question, stop=True)


def check_open_failures(log: Log, events: Timeline, jobs: Timeline, job: Integers) -> None:
    """A repair that is yet to be done is the last thing to have happened to its part."""
    still_open = np.bincount(job, ~log.column("still_open")[events.event]) == 0
    done = np.append(np.flatnonzero(~still_open & jobs.is_work), len(jobs))
    following = done[np.searchsorted(done, np.arange(len(jobs)))]
    stale = still_open & (np.append(jobs.part, -1)[following] == jobs.part)
    why = "Failures with the status {} are still open, though later work on the same part is done."
    log.ask(jobs.event[stale], lambda roles, rows: ask_statuses(roles.column("status"), rows, why))
    log.note("orders_open", int(still_open.sum()), "Failures whose work order is still open count as failures")


def check_tables(log: Log, jobs: Timeline) -> None:
    """Tables whose failures of one part alternate in time may each be of another asset or component."""
    failures = jobs[jobs.kind <= Kind.REPAIR]
    tables = log.table_of(failures.event)
    changes = ~failures.first & (tables != previous(tables))
    alternating = changes & (np.bincount(failures.part, changes)[failures.part] >= len(log.tables))
    settled = {role for each in log.tables for role in (*each.roles.at, *each.roles.declined)}
    role = "asset" if "asset" not in settled else "component"
    if role in settled or log.options.component_words or not alternating.any():
        return
    message = f"The tables' failures alternate in time. If each table is of another {role}, set `{role}_column` to "
    message += f"{TABLE_NAME}; if all are of one, to `-`."

    def question(roles: Roles, rows: Flags) -> Unclear:
        return Unclear(message, options=[f"{role}_column"], choices=[TABLE_NAME, "-"], rows=roles.table.rows[rows] + 1)

    if role == "asset":
        log.ask(failures.event[alternating], question)
    else:
        log.caveats.append(Caveat("parts_mixed", message))


def check_lives(log: Log, jobs: Timeline) -> None:
    """`jobs` have the ends of observation among them."""
    gaps = (jobs.time - previous(jobs.time)) / (DAY if log.as_of else 1)
    served = ~jobs.first & ~np.isin(previous(jobs.kind), [Kind.REMOVAL, Kind.END])
    between = ~jobs.first & jobs.is_work & previous(jobs.is_work)
    if log.options.job_span is None and between.any():
        _check_brief_lives(log, jobs, gaps, served, between)
    if log.as_of:
        _check_frequent_work(log, jobs, gaps, between)
    elif log.options.meter_start is None:
        _check_meter_start(log, jobs, gaps, served & (gaps > 0))


def _check_brief_lives(log: Log, jobs: Timeline, gaps: Floats, served: Flags, between: Flags) -> None:
    """One job that is booked as several rows, on different days and with no number in common, leaves tiny lives."""
    components = log.component_of(jobs.part).codes
    typical = plausibility.typical_lives(gaps[served], components[served], len(log.components.names))
    limits = _JOB_DAYS if log.as_of else _JOB_DAYS / _JOB_DAYS[-1] * plausibility.BRIEF * typical.max()
    longest = plausibility.one_job_within(gaps[between], typical[components[between]], limits)
    # So does a failure that is booked on one day and its replacement on another, however long those take.
    after_failure = between & (previous(jobs.kind) == Kind.FAILURE)
    mended = after_failure & (jobs.kind == Kind.REPLACEMENT) & (gaps <= _SOON * typical[components])
    if mended.sum() >= max(3, 0.7 * after_failure.sum()):
        longest = max(longest, float(gaps[mended].max()))
    span = math.ceil(longest)
    message = (
        f"This work follows other work on the same part within {counted(span, 'day' if log.as_of else 'meter unit')}, "
        f"far sooner than its lives end. If such rows are one job, set `job_span` to {span}, or name the column that "
        "they share as `order_column`. If each is a new failure or replacement, set `job_span` to 0."
    )

    def question(roles: Roles, rows: Flags) -> Unclear:
        options, choices = ["job_span", "order_column"], [str(span), "0"]
        return Unclear(message, options=options, choices=choices, rows=roles.table.rows[rows] + 1)

    log.ask(jobs.event[between & (gaps <= longest) & (longest > 0)], question)


def _check_frequent_work(log: Log, jobs: Timeline, gaps: Floats, between: Flags) -> None:
    """Where no description tells routine work from renewals, its frequency may."""
    blind = np.concatenate([each.only_planned & ("description" not in each.roles.at) for each in log.tables])
    planned = blind[jobs.event] & (jobs.kind == Kind.REPLACEMENT)
    many = (planned & between).sum() >= max(10, _MOSTLY * (jobs.kind <= Kind.REPAIR).sum())
    if many and (usual := np.median(gaps[planned & between])) <= _OFTEN:
        finding = f"Planned orders come every {usual:.0f} days, and far outnumber the failures, as routine work does."
        log.ask(jobs.event[planned], lambda roles, rows: ask_renewals(roles, rows, finding))


def _check_meter_start(log: Log, jobs: Timeline, gaps: Floats, later: Flags) -> None:
    first, components = jobs.first & (jobs.kind < Kind.INSTALLATION), log.component_of(jobs.part).codes
    firsts, lives = jobs[first], np.bincount(components[later], minlength=len(log.components.names))
    late = plausibility.meter_started_late(firsts.time, gaps[later])
    for component in np.flatnonzero(lives >= _ENOUGH_LIVES)[:_MOST_COMPARED]:
        own = components == component
        late[own[first]] |= plausibility.meter_started_late(firsts.time[own[first]], gaps[later & own])
    # A log that opens with a mere reading, far above all that the meter then runs, began at that reading.
    opening, noted = np.full(len(log.assets.names), np.inf), (log.column("kind") == Kind.IGNORE) & ~np.isnan(log.time)
    np.minimum.at(opening, log.assets.codes[noted], log.time[noted])
    assets = log.asset_of(firsts.part).codes
    late |= (opening[assets] <= firsts.time) & (opening > 2 * (log.last_seen - opening))[assets]
    message = "{} is this part's first reading, and far more than later lives last. Set `meter_start` to unknown "
    message += "if the log begins after the meter did, or to zero if each part was new at reading 0."

    def question(roles: Roles, rows: Flags) -> Unclear:
        return roles.column("meter").question(rows, message, "meter_start", choices=["unknown", "zero"])

    log.ask(firsts.event[late], question)
    log.note("meter_start_assumed", len(firsts), "First lives that count from reading 0, for want of `meter_start`")
