"""A row for each part in service: its age or when it was installed, and its type or its own Weibull and costs."""

import numpy as np

from domain.arrays import Flags, Floats
from domain.errors import Caveat
from domain.records import Records
from service import limits
from service.imports import descriptions
from service.imports.dates import find_as_of, given_date, read_dates, resolution_of
from service.imports.labels import ALL, UNSPECIFIED, read_labels
from service.imports.life_table import ids_of, note_unused_options
from service.imports.lives import Lives, with_step
from service.imports.names import unit_of
from service.imports.numbers import read_numbers
from service.imports.options import EVENT_LOG, LIFE_TABLE, SECONDS
from service.imports.plausibility import ask_early, early_placeholders
from service.imports.result import InService
from service.imports.roles import OWN_FIGURES, Roles
from service.imports.unclear import Unclear, quoted
from service.imports.words import Kind, is_flag, usual_kind


def read_asset_list(roles: Roles) -> Lives:
    """Each part is also a record: a suspension at its age."""
    table, options = roles.table, roles.options
    _check_no_history(roles)
    components = (
        descriptions.components_in_text(roles) if options.component_words else read_labels(roles, "component", ALL)
    )
    if options.component_words:
        table.skip(components.blank, descriptions.NO_COMPONENT)
        table.require_rows()
        components = components.take(~components.blank)
    numeric = [role for role in ("age", "count", *OWN_FIGURES) if role in roles.at]
    numbers = read_numbers([roles.column(role) for role in numeric], options.decimal)
    figures = dict(zip(numeric, numbers.values, strict=True))
    for role, values in figures.items():
        least = "0 or more" if role in ("age", "count") else "above 0"
        wrong = (
            np.isinf(values)
            | (values < 0)
            | (values == 0) & (role in OWN_FIGURES)
            | (role == "count") & (values != np.floor(values))
        )
        roles.column(role).demand(wrong, f"{{}} must be a {'whole ' * (role == 'count')}number, {least}.")
    own = _own_weibulls(roles, figures, ~components.blank & ("component" in roles.at or bool(options.component_words)))
    unit, as_of, order, step = _unit(roles, numbers.unit), None, None, None
    ages = figures.get("age", np.full(len(table.rows), np.nan))
    if "installed" in roles.at:
        ages, as_of, order, step = _ages_from_dates(roles)
    else:
        note_unused_options(roles, unit)
    counts = figures.get("count", np.ones(len(ages))) * ~(ages < 0)
    if refusal := limits.VALUES.refusal(counts.sum() * (len(figures) + 2)):
        raise Unclear(f"The list has too many parts. {refusal}", options=["count_column"])
    rows = np.repeat(np.arange(len(ages)), counts.astype(np.int64))
    ids = np.array(ids_of(roles, np.ones(len(ages), bool)), object)[rows]
    table.skip(
        counts == 0,
        np.where(ages < 0, "Dated after `as_of`, or before `earliest_date`.", "Its count is 0.")[counts == 0].tolist(),
    )
    table.require_rows()
    if unaged := int(np.isnan(ages[rows]).sum()):
        table.caveats.append(Caveat("age_unknown", f"Parts with no age, which a plan takes to be new: {unaged:,}."))
    types = np.where(own[rows], None, np.array(components.of(rows, UNSPECIFIED), object))  # type: ignore[call-overload]
    gaps = {role: np.nan_to_num(figures[role][rows], nan=np.inf) for role in OWN_FIGURES if role in figures}
    assets = InService(tuple(ids), tuple(types), np.nan_to_num(ages[rows], nan=np.inf), **gaps)
    recorded = rows[~own[rows] & ~np.isnan(ages[rows])]
    records = with_step(Records(ages[recorded], np.zeros(len(recorded), bool)), step)
    return Lives(records, components.take(recorded), assets, (), numbers.decimal, order, unit, as_of)


def _check_no_history(roles: Roles) -> None:
    """A column that says which parts failed or were removed belongs to a history."""
    for at in roles.unread if not roles.declined & {"state", "event"} else ():
        meant, sample = roles.senses[at], roles.samples[at]
        ended = any(usual_kind(text) <= Kind.REPLACEMENT for text in sample) or (
            meant.get("state") == 0 and not all(usual_kind(text) == Kind.RUNNING for text in sample)
        )
        flagged = meant.keys() & {"state", "censored"} and all(map(is_flag, sample)) and len(set(sample)) > 1
        if (
            (ended and "state" in meant)
            or flagged
            or (meant.keys() & {"removed", "failed_on"} and roles.content[at] == "date")
        ):
            name = roles.table.names[at]
            message = f"There is a column {quoted(name)}, as a history has. If each row is one part that is in service "
            message += "today, set `state_column` to `-`. Otherwise set `layout` to life_table or event_log."
            raise Unclear(
                message,
                column=name,
                options=["layout", "state_column"],
                choices=[LIFE_TABLE, EVENT_LOG],
                meanwhile={"state_column": "-"},
            )


def _own_weibulls(roles: Roles, figures: dict[str, Floats], typed: Flags) -> Flags:
    """Which rows have a Weibull of their own in place of a type."""
    given = {role: ~np.isnan(figures.get(role, np.full(len(typed), np.nan))) for role in OWN_FIGURES}
    if not roles.at.keys() & {"shape", "scale"}:
        return np.zeros(len(typed), bool)
    column = roles.column("shape" if "shape" in roles.at else "scale")
    message = "The row has both a type and a Weibull of its own. To use the Weibulls, set `component_column` to `-`; "
    column.settle(
        typed & (given["shape"] | given["scale"]),
        f"{message}to use the types, `shape_column` and `scale_column`.",
        "component_column",
        "shape_column",
        choices=["-"],
    )
    for role, has in given.items():
        message = (
            f"The row lacks its {role.replace('_', ' ')}. A part with no type needs a shape, a scale and both costs."
        )
        (roles.column(role) if role in roles.at else column).check(~typed & ~has, message, f"{role}_column")
    return ~typed


def _unit(roles: Roles, suffix: str | None) -> str | None:
    named = [unit_of(roles.table.header[roles.at[role]]) for role in ("age", "scale") if role in roles.at]
    units = {*named, suffix, roles.unit(), roles.options.unit if "installed" in roles.at else None} - {None}
    if len(units) > 1:
        message = f"The ages and scales are in {' and '.join(sorted(map(str, units)))}. Give them in one unit."
        raise Unclear(message, options=["unit"] if "installed" in roles.at else [])
    return next(iter(units), None)


def _ages_from_dates(roles: Roles) -> tuple[Floats, str, str | None, float]:
    """The ages, below 0 for a row to skip; `as_of`; the order of the dates; and the step of the ages."""
    column, options, caveats = roles.column("installed"), roles.options, roles.table.caveats
    (dates,), order = read_dates([column], options.date_order, caveats)
    if options.as_of is None:
        raise Unclear(
            "Nothing in a list says which day it was made. Set `as_of` to that day, such as 2024-07-19.",
            options=["as_of"],
        )
    column.demand(np.isnan(dates.day) & np.isnan(dates.day).all(), "{} is no date of installation.")
    first = given_date("earliest_date", options.earliest_date, order)[0] if options.earliest_date else -np.inf
    if (
        not options.earliest_date
        and (early := dates.day < (usual := early_placeholders(dates.day, np.ones(len(dates.day), bool)))).any()
    ):
        raise ask_early(column, early, usual)
    as_of, scale = find_as_of(options.as_of, order, [dates], caveats), SECONDS[options.unit]
    ages = np.where(
        as_of.precedes(dates) | (dates.day < first), -1, np.maximum(as_of.seconds - dates.seconds, 0) / scale
    )
    return ages, as_of.text, order, resolution_of([dates], scale)
