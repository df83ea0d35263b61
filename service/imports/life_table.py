"""A row for each life: an age or two dates, how it ended, and perhaps a count, an entry age and inspection bounds."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.errors import Caveat, InvalidInput
from domain.records import Records
from service.imports import descriptions, plausibility
from service.imports.column import Column
from service.imports.costs import read_costs
from service.imports.dates import Dates, blank_dates, find_as_of, given_date, read_dates, resolution_of
from service.imports.labels import ALL, UNSPECIFIED, read_labels
from service.imports.lives import Bills, Lives, causes_of, with_step
from service.imports.names import squashed, unit_of
from service.imports.numbers import read_numbers
from service.imports.options import EVENT_LOG, SECONDS
from service.imports.paired import stack
from service.imports.result import InService, Word
from service.imports.roles import PAIR, Roles, ask_layout
from service.imports.unclear import Unclear, quoted
from service.imports.words import IN_SERVICE, Kind, key_of, read_states, usual_kind

_AGES = ("age", "entry_age", "last_ok_age")


@dataclass
class _Figures:
    """The numeric columns by role, with NaN for a blank, and how they were read."""

    values: dict[str, Floats]
    decimal: str | None
    unit: str | None
    date_order: str | None = None
    as_of: str | None = None
    running: Flags | None = None  # With dates: not removed by `as_of`.
    later: Flags | None = None  # With dates: installed after it.
    earlier: Flags | None = None  # With dates: installed before `earliest_date`.
    failed: Flags | None = None  # With a column for the date of failure: the rows that have one.
    step: float | None = None


def read_life_table(roles: Roles) -> Lives:
    table, caveats = roles.table, roles.table.caveats
    stacked, words = None, tuple[Word, ...]()
    plausibility.check_ages_are_no_flags(roles)
    if roles.options.component_words:
        table.skip(descriptions.components_in_text(roles).blank, descriptions.NO_COMPONENT)
        table.require_rows()
    if roles.at.keys() & PAIR:
        stated, stacked = stack(roles)
    else:
        stated, words = _states(roles)
    table.skip(stated == Kind.IGNORE, "Its state is one to ignore.")
    table.require_rows()
    kinds = stated[stated != Kind.IGNORE] if words or stacked else None
    columns = {role: table.column(position, role) for role, position in roles.at.items()}
    columns |= {stacked.role: stacked} if stacked else {}
    figures = _figures(roles, columns)
    if "installed" in columns:
        _from_dates(roles, columns, figures, kinds)
    elif not stacked:
        plausibility.check_ages_against_dates(roles, figures.values["age"], figures.unit)
    if kinds is None:
        kinds = _implied(roles, columns, figures)
    if figures.failed is not None:
        kinds[figures.failed] = Kind.FAILURE
    if figures.running is not None:
        kinds[figures.running] = Kind.RUNNING
    values = figures.values
    timed = columns.get("age") or columns.get("removed") or columns.get("failed") or columns["installed"]
    entry = np.nan_to_num(values["entry_age"], posinf=np.inf) if "entry_age" in values else None
    age, last_ok = _bounds(roles, timed, values, kinds, entry)
    failed = kinds <= Kind.INTERVAL
    plausibility.check_for_counts(roles, age, failed)

    keep = np.ones(len(age), bool)
    if "count" in values:
        with np.errstate(invalid="ignore"):
            whole = (values["count"] >= 0) & (values["count"] % 1 == 0)
        columns["count"].demand(~whole, "{} is no count of units.")
    drops = {
        "Its count is 0.": values["count"] == 0 if "count" in values else None,
        "Installed after `as_of`.": figures.later,
        "Installed before `earliest_date`.": figures.earlier,
        "Ended before observation began.": age < entry if entry is not None and _dated(roles, "entry_age") else None,
    }
    for reason, drop in drops.items():
        if drop is not None and drop.any():
            table.skip(drop[keep], reason)
            keep &= ~drop
    table.require_rows()
    timed.demand(keep & ~(np.isfinite(age) & (age >= 0)), "{} is no age: it must be a number of 0 or more.")
    _check_bounds(columns, keep, age, failed, entry, last_ok)
    age, failed = age[keep], failed[keep]
    if last_ok is not None:
        last_ok[(values["age"] == 0) & (last_ok == 0)] = np.nan  # Found failed when new.
    if (at_birth := failed & (age == 0)).any():
        detail = f"Rows with a failure at age 0, which were kept: {at_birth.sum():,}. Check that 0 is no missing age."
        caveats.append(Caveat("failures_at_zero", detail))
    count, entry, last_ok = (None if each is None else each[keep] for each in (values.get("count"), entry, last_ok))
    cause = causes_of(read_labels(roles, "cause"), np.arange(len(age)), failed) if "cause" in roles.at else None
    try:
        records = Records(age, failed, count, entry, last_ok, cause)
    except InvalidInput as error:
        column = columns.get(str(error.path[0]), timed)
        row = int(table.rows[error.path[1]]) + 1 if len(error.path) > 1 and isinstance(error.path[1], int) else None
        option = f"{column.role}_column"
        message = f"{error} Correct the row, or name another column with `{option}`."
        raise Unclear(message, row=row, column=column.name, options=[option]) from error

    components = (
        descriptions.components_in_text(roles)
        if roles.options.component_words
        else read_labels(roles, "component", ALL)
    )
    serving = _serving(roles, kinds, figures)[keep]
    if (many := serving & (records.count > 1)).any():
        detail = f"`assets` leaves out {many.sum():,} of the rows still running, as each stands for several units."
        caveats.append(Caveat("assets_left_out", detail))
    serving &= ~many
    assets = InService(ids_of(roles, serving), components.of(serving, UNSPECIFIED), age[serving])
    ended = kinds[keep] <= Kind.REPLACEMENT
    bills = [Bills(components.take(ended), failed[ended], read_costs(roles)[ended])] if "cost" in roles.at else []
    read = figures.decimal, figures.date_order, figures.unit, figures.as_of
    return Lives(with_step(records, figures.step), components, assets, words, *read, bills)


def _check_bounds(
    columns: dict[str, Column], keep: Flags, age: Floats, failed: Flags, entry: Floats | None, last_ok: Floats | None
) -> None:
    """What `Records` would refuse in one row after another, for all the rows at once."""
    if entry is not None:
        late = (entry < 0) | (entry > age) | failed & (entry == age) & (entry > 0)
        columns["entry_age"].demand(keep & late, "{} is no age at entry: it must be from 0 to below the row's age.")
    if last_ok is not None and "last_ok_age" in columns:
        early = last_ok < (0 if entry is None else entry)
        columns["last_ok_age"].demand(keep & early, "{} is below the age at which observation began.")


def _dated(roles: Roles, role: str) -> bool:
    return "installed" in roles.at and role in roles.at and roles.content[roles.at[role]] == "date"


def _states(roles: Roles) -> tuple[Integers, tuple[Word, ...]]:
    table = roles.table
    role = next((role for role in ("state", "censored") if role in roles.at), None)
    if role is None:
        return np.zeros(len(table.rows), np.int64), ()
    ends = [blank_dates(roles.column(end).cells) for end in ("removed", "failed") if end in roles.at]
    running = np.logical_and.reduce(ends) if ends else None
    states = read_states(table.column(roles.at[role], role), roles.options)
    kinds, words = states.settled(roles.options, table.caveats, running=running)
    starts = kinds == Kind.INSTALLATION
    message = "{} starts a life, but each row was read as a whole life. Set `layout`, or put it in `running_words`."
    states.column.check(starts if running is None else starts & ~running, message, "layout", choices=["event_log"])
    return np.where(kinds == Kind.REPAIR, Kind.FAILURE, kinds), words


def _figures(roles: Roles, columns: dict[str, Column]) -> _Figures:
    numeric = [role for role in (*_AGES, "count") if role in columns and not _dated(roles, role)]
    numbers = read_numbers([columns[role] for role in numeric], roles.options.decimal)
    unit = (
        numbers.unit or (roles.unit() if numeric else None) or (roles.options.unit if "installed" in columns else None)
    )
    for role in _AGES:
        if role in numeric and (own := unit_of(columns[role].name)) and own != (unit := unit or own):
            message = f"The column is in {own}, and other ages are in {unit}. Give every age in one unit."
            raise Unclear(message, column=columns[role].name, options=["unit"] if "installed" in columns else [])
    if "installed" not in columns:
        note_unused_options(roles, unit)
    return _Figures(dict(zip(numeric, numbers.values, strict=True)), numbers.decimal, unit)


def note_unused_options(roles: Roles, unit: str | None) -> None:
    """`unit` and `as_of` are about dates."""
    options = roles.options
    for name, unused in (("unit", options.unit not in ("days", unit)), ("as_of", options.as_of is not None)):
        if unused:
            detail = f"`{name}` applies to dates only. The ages are the file's own, in its own unit."
            roles.table.caveats.append(Caveat("option_unused", detail))


def _from_dates(roles: Roles, columns: dict[str, Column], figures: _Figures, kinds: Integers | None) -> None:
    options, caveats = roles.options, roles.table.caveats
    names = [
        "installed",
        *(role for role in columns if role in ("removed", "failed") or (role in _AGES and _dated(roles, role))),
    ]
    read, figures.date_order = read_dates([columns[role] for role in names], options.date_order, caveats)
    dates = dict(zip(names, read, strict=True))
    installed, removed = dates["installed"].seconds, dates.get("removed")
    columns["installed"].demand(np.isnan(installed), "{} is no date of installation.")
    _check_placeholders(roles, columns, dates, figures)
    if failure := dates.get("failed"):
        # A part that failed is taken out too, perhaps some days later.
        figures.failed = ~np.isnan(failure.day)
        columns["failed"].demand(failure.day < dates["installed"].day, "{} is before the installation.")
        both = zip(vars(failure).values(), vars(removed or failure).values(), strict=True)
        removed = Dates(*(np.where(figures.failed, first, second) for first, second in both))
    ended = np.full(len(installed), np.nan) if removed is None else removed.seconds
    running, last = np.isnan(ended), columns.get("removed") or columns.get("failed") or columns["installed"]
    if removed is not None:
        backwards, problem = removed.day < dates["installed"].day, "{} is before the installation."
        if figures.date_order:
            message = f"{problem} Correct the row, or check `date_order`."
            last.check(backwards, message, "date_order", choices=["dmy", "mdy"])
        last.demand(backwards, problem)
        ended = np.where(running, np.nan, np.maximum(ended, installed))
    if kinds is not None:
        last.demand(
            running & (kinds <= Kind.REPLACEMENT), "{} is no date of removal, but the state says the life ended."
        )
    _check_not_jobs(roles, installed, ended)
    as_of = find_as_of(options.as_of, figures.date_order, read, caveats if running.any() else [])
    if removed is not None and (cut := as_of.precedes(removed)).any():
        running = running | cut
        caveats.append(Caveat("after_as_of", f"Lives that ended after `as_of` count as running then: {cut.sum():,}."))
    figures.as_of, figures.running, figures.later = as_of.text, running, as_of.precedes(dates["installed"])
    figures.step = resolution_of(read, SECONDS[options.unit])
    figures.values["age"] = (np.where(running, as_of.seconds, ended) - installed) / SECONDS[options.unit]
    for role in set(names) & set(_AGES):
        figures.values[role] = np.maximum(dates[role].seconds - installed, 0) / SECONDS[options.unit]


def _check_placeholders(roles: Roles, columns: dict[str, Column], dates: dict[str, Dates], figures: _Figures) -> None:
    options, days, installed = (
        roles.options,
        np.concatenate([each.day for each in dates.values()]),
        dates["installed"].day,
    )
    last = np.inf if options.as_of else plausibility.late_placeholders(days)
    for role, each in dates.items():
        if (each.day > last).any():
            raise plausibility.ask_late(columns[role], each.day > last, last)
    if options.earliest_date is not None:
        figures.earlier = installed < given_date("earliest_date", options.earliest_date, figures.date_order)[0]
    elif (early := installed < (first := plausibility.early_placeholders(days, np.ones(len(days), bool)))).any():
        raise plausibility.ask_early(columns["installed"], early, first)


def _check_not_jobs(roles: Roles, start: Floats, end: Floats) -> None:
    """A start and an end may be those of a repair. Then an asset's rows cover little of its time."""
    if roles.options.layout or roles.options.installed_column or not roles.means("installed", "from"):
        return
    codes = read_labels(roles, "asset").codes
    order = np.lexsort([start, codes])
    same = (np.diff(codes[order]) == 0) & ~np.isnan(end[order][:-1])
    spells, span = (end - start)[~np.isnan(end)], np.ptp(start)
    brief = len(spells) > 2 and np.median(spells) < min(3 * SECONDS["days"], 0.02 * span)
    if brief or (end - start)[order][:-1][same].sum() < 0.2 * np.diff(start[order])[same].sum():
        why = "The spells from start to end are short beside the gaps between them, as those of repairs are."
        raise ask_layout(why, EVENT_LOG)


def _implied(roles: Roles, columns: dict[str, Column], figures: _Figures) -> Integers:
    """How each life ended, in a table with no column for it."""
    table, values = roles.table, figures.values
    kinds = np.full(len(table.rows), Kind.FAILURE, np.int64)
    unread = roles.unread or roles.at.keys() & {"description", "cost"} - roles.named
    bounded = roles.means("last_ok_age", "lower") or roles.means("last_ok_age", "from")
    if figures.failed is not None:
        kinds[:] = Kind.REPLACEMENT
        detail = f"a row is a failure if {quoted(columns['failed'].name)} has a date"
    elif bounded or ("last_ok_age" in values and not np.isfinite(values["age"]).all()):
        kinds[np.isnan(values["last_ok_age"])] = Kind.FOUND_FAILED
        kinds[~np.isfinite(values["age"])] = Kind.RUNNING
        detail = "a row with no upper bound is still running, and every other is a failure"
    elif (
        "cause" in columns
        and "state" not in roles.declined
        and ("fail" in (name := squashed(columns["cause"].name)) or "mode" in name)
    ):
        causes = read_labels(roles, "cause")
        by_name = np.array([usual_kind(name) if name else Kind.RUNNING for name in causes.names])
        kinds = np.where(by_name == Kind.UNKNOWN, Kind.FAILURE, np.clip(by_name, 0, Kind.RUNNING))[causes.codes]
        detail = f"a row is a failure if {quoted(columns['cause'].name)} names a cause"
    elif "state" in roles.declined or roles.means("removed", "failed_on") or not (unread or "installed" in columns):
        detail = "every life that has ended is a failure"
    else:
        why = "No column is known to say how each life ended; if all are failures, give `-`."
        raise roles.ask(why, "state", "censored", guess="-")
    table.caveats.append(Caveat("state_assumed", f"No column gives the state, so {detail}."))
    return kinds


def _bounds(
    roles: Roles, timed: Column, values: dict[str, Floats], kinds: Integers, entry: Floats | None
) -> tuple[Floats, Floats | None]:
    """The age and the last age seen working, from whichever of a lower and an upper bound each row gives."""
    upper, failed, left = values["age"], kinds <= Kind.INTERVAL, kinds == Kind.FOUND_FAILED
    if "last_ok_age" not in values and not (left | (kinds == Kind.INTERVAL)).any():
        return upper, None
    lower = values.get("last_ok_age", np.full(len(upper), np.nan))
    if (endless := np.isposinf(upper) & (kinds == Kind.INTERVAL)).any():  # An interval with no end has not failed yet.
        kinds[endless], failed = Kind.RUNNING, failed & ~endless
    message = "The row is an interval with no lower bound. Fill it in, or name its column with `last_ok_age_column`."
    timed.check((kinds == Kind.INTERVAL) & np.isnan(lower), message, "last_ok_age_column")
    timed.demand(failed & (lower > upper), "{} is below the row's lower bound.")
    if roles.means("last_ok_age", "lower"):
        differ = ~failed & (lower > 0) & np.isfinite(upper) & (lower != upper)
        timed.demand(differ, "{} differs from the lower bound in a row with no failure, so its age is unclear.")
    age = np.where(
        ~np.isfinite(upper)
        & (~failed | left | (kinds == Kind.FAILURE) & np.isnan(upper) & roles.means("last_ok_age", "lower")),
        lower,
        upper,
    )
    last_ok = np.where(failed & (lower < age), lower, np.nan)
    start = 0.0 if entry is None else entry
    return age, np.where(left & np.isnan(last_ok) | (last_ok == 0), start, last_ok)


def _serving(roles: Roles, kinds: Integers, figures: _Figures) -> Flags:
    """Which rows are parts in service. "Censored" or 0 may also be a part that was removed."""
    if figures.running is not None:
        return figures.running.copy()
    serving: Flags = (kinds == Kind.RUNNING) & ("asset" in roles.at)
    role = next((role for role in ("state", "censored") if role in roles.at), None)
    if role and serving.any():
        said = {key_of(text) for text in roles.samples[roles.at[role]] if usual_kind(text) > Kind.REPLACEMENT}
        if not said <= IN_SERVICE:
            detail = "`assets` holds every censored row, though some may be parts that were removed before failure."
            roles.table.caveats.append(Caveat("in_service_assumed", detail))
    return serving


def ids_of(roles: Roles, serving: Flags) -> tuple[str, ...]:
    """The ids of these rows' assets. A row with none goes by its number."""
    rows = roles.table.rows[serving]
    ids = roles.table.grid.column(roles.at["asset"], rows).texts() if "asset" in roles.at else [""] * len(rows)
    return tuple(name or f"row {row + 1}" for name, row in zip(ids, rows.tolist(), strict=True))
