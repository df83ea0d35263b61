"""Checks that what was read is plausible against the rest of the file. Each asks where it is not.

A column or a word that the caller named is never questioned, and each threshold is set so that a plain file passes.
"""

import datetime as dt
import re

import numpy as np
from scipy import special

from domain.arrays import Flags, Floats, Integers, sorted_within
from service.imports.column import Column
from service.imports.dates import DAY, iso, read_dates
from service.imports.finder import NUMBERS
from service.imports.labels import read_labels
from service.imports.names import tokens
from service.imports.numbers import read_numbers
from service.imports.options import EVENT_LOG, SECONDS
from service.imports.roles import Roles, ask_layout
from service.imports.unclear import Unclear, quoted

_YEAR = 365.25
_FEW_DATES, _ENOUGH_DATES = 3, 6
_STAND_INS = frozenset(
    dt.date(year, 1, 1).toordinal() + shift for year in (1900, 1901, 1904, 1970) for shift in range(-1, 3)
)
_LATER_STAND_INS = frozenset(dt.date(*day).toordinal() for day in ((1980, 1, 1), (1999, 12, 31), (2000, 1, 1)))
_FUTURE = dt.date(2049, 1, 1).toordinal()
BRIEF = 0.05  # A share of the time between events, or of a typical life.
_OF_A_JOB = re.compile("duration|dauer|duree|duur|duracion|down|repair|labou?r")
_COUNTING = re.compile("n|nr|no|num|number|count|cnt|qty|quantity|items?|units?|pcs|pieces|parts|freq|anz|pop.*|total")
_OF_A_GROUP = re.compile("(batch|lot|group|sample) (size|qty|quantity|count)|(number|no|n|qty) (in|per) .*")
_NO_COUNT = re.compile(
    "id|serial|sn|row|index|idx|site|plant|line|area|cell|batch|lot|group|class|type|model|version|level|grade|code|year"
    "|month|week|shift|priority|pos.*|temp.*|volt.*|load|stress|speed|rpm|pressure|size|cost|price|sex|trt|treatment"
)


def late_placeholders(days: Floats) -> float:
    """The last date that is plausible, if a few later ones lie far from all the others. Otherwise infinite."""
    distinct = np.unique(days[~np.isnan(days)])
    for others in range(max(len(distinct) - _FEW_DATES, 1), len(distinct)):
        gap, span = distinct[others] - distinct[others - 1], distinct[others - 1] - distinct[0]
        far = gap > (max(5 * _YEAR, span) if others >= _ENOUGH_DATES else max(10 * _YEAR, 5 * span))
        if (far and others >= _FEW_DATES) or (gap > 2 * _YEAR and distinct[others] >= _FUTURE):
            return float(distinct[others - 1])
    return np.inf


def early_placeholders(days: Floats, installed: Flags) -> float:
    """The first date that is plausible, likewise. A part may well have been `installed` long before the log begins."""
    distinct, events = np.unique(days[~np.isnan(days)]), days[~installed]
    for few in range(min(_FEW_DATES, len(distinct) - 1), 0, -1):
        gap, span = distinct[few] - distinct[few - 1], distinct[-1] - distinct[few]
        far = (
            len(distinct) - few >= _ENOUGH_DATES and gap > max(10 * _YEAR, 2 * span) and (events < distinct[few]).any()
        )
        far |= gap > 10 * _YEAR and int(distinct[few - 1]) in _LATER_STAND_INS
        if far or (gap > 2 * _YEAR and int(distinct[few - 1]) in _STAND_INS):
            return float(distinct[few])
    return -np.inf


def ask_late(column: Column, late: Flags, last: float) -> Unclear:
    message = "{} lies far past every other date, as a placeholder or a mistyped year does, and would be taken as "
    message += f"today. Set `as_of` to when observation ended, such as {iso(last)}."
    question = column.question(late, message, "as_of", choices=[iso(last)])
    question.meanwhile = {"as_of": iso(last)}
    return question


def ask_early(column: Column, early: Flags, first: float) -> Unclear:
    message = "{} lies far before every other date, as a placeholder or a mistyped year does. To skip such rows, "
    message += f"set `earliest_date` to {iso(first)}; to keep them, set it to their date."
    question = column.question(early, message, "earliest_date", choices=[iso(first)])
    question.meanwhile = {"earliest_date": iso(first)}
    return question


def check_ages_are_no_flags(roles: Roles) -> None:
    """A column of nothing but 0 and 1 says how lives ended."""
    for role in ("age",) if "age" in roles.at else ("failures", "suspensions"):
        if role in roles.at and role not in roles.named and set(roles.samples[roles.at[role]]) <= {"0", "1"}:
            cells = roles.column(role).cells
            if (cells.size > 0).sum() > 2 and set(cells.distinct[0]) <= {"0", "1", ""}:
                why = "This holds only 0 and 1, which are hardly ages. If it marks the lives that did not fail, it is "
                why += "the `censored_column`, and if it marks the failures, the `state_column`."
                raise roles.ask(
                    why, *["state", "censored"][:: -1 if role == "suspensions" else 1], role, among=[roles.at[role]]
                )


def check_ages_against_dates(roles: Roles, ages: Floats, unit: str | None) -> None:
    """Ages that fill hardly any of the time between an asset's dates are the durations of its repairs."""
    dated = [at for at in roles.unread if roles.content[at] == "date" and "installed" not in roles.senses[at]]
    if not dated or roles.options.layout or "age" in roles.named or "age" not in roles.at:
        return
    every, header = np.ones(len(ages), bool), roles.table.header[roles.at["age"]]
    column = roles.table.column(dated[0], "date")
    try:
        (dates,), _ = read_dates([column], roles.options.date_order, [], lenient=every)
    except Unclear as question:  # Either order will do for a span.
        if "date_order" not in question.meanwhile:
            return
        (dates,), _ = read_dates([column], question.choices[0], [], lenient=every)
    of_a_job = bool(_OF_A_JOB.search(" ".join(tokens(header))))
    if unit not in (*SECONDS, "minutes", "seconds", None) or (unit is None and not of_a_job):
        return
    days = ages * (SECONDS | {"minutes": 60, "seconds": 1}).get(unit or "hours", DAY) / DAY
    parts = read_labels(roles, "asset").codes * (len(ages) + 1) + read_labels(roles, "component").codes
    order = np.lexsort((dates.day, parts))
    gaps = np.diff(dates.day[order])
    paired = (np.diff(parts[order]) == 0) & (gaps > 0) & ("asset" in roles.at)
    if paired.any():
        brief = np.nanmedian(days[order][1:][paired] / gaps[paired]) < (BRIEF if of_a_job else BRIEF / 5)
    else:
        brief = of_a_job and np.nanmedian(days) < BRIEF / 5 * (
            np.nanmax(dates.day, initial=0) - np.nanmin(dates.day, initial=np.inf)
        )
    if brief:
        why = f"{quoted(header)} is far shorter than the time between the dates in {quoted(column.name)}, as the "
        raise ask_layout(f"{why}duration of a repair is.", EVENT_LOG)


def check_for_counts(roles: Roles, ages: Floats, failed: Flags) -> None:
    """A column of whole numbers that is left over may say how many units each row stands for."""
    if "count" in roles.at.keys() | roles.declined or roles.at.keys() & {"failures", "suspensions"}:
        return
    for at in (at for at in roles.unread if roles.content[at] in NUMBERS and not roles.senses[at]):
        words, sample = tokens(roles.table.header[at]), roles.samples[at]
        counting = any(map(_COUNTING.fullmatch, words))
        if (any(map(_NO_COUNT.fullmatch, words)) and not _OF_A_GROUP.fullmatch(" ".join(words))) or not all(
            re.fullmatch(r"[1-9]\d{0,5}(\.0)?|0", text) for text in sample
        ):
            continue
        counts = read_numbers([roles.table.column(at, "count")], None, lenient=np.ones(len(ages), bool)).values[0]
        numbering = len(counts) > 2 and (np.diff(counts) == 1).all()
        # A table of groups has one row for each age and state.
        grouped = "asset" not in roles.at and _distinct_rows(roles, np.where(failed, ages, -1 - ages)) > 0.9 * len(ages)
        if not numbering and (counts > 1).any() and (grouped or counting):
            roles.table.ask(roles.ask("This may count the units in a row; if not, give `-`.", "count", among=[at]))
            return


def _distinct_rows(roles: Roles, values: Floats) -> int:
    """How many rows differ in these values, or in a column that sorts them into a few classes, such as a site."""
    numbers = np.unique(values, return_inverse=True)[1]
    for at in (at for at, held in enumerate(roles.content) if held == "text"):
        texts, codes = roles.table.column(at, "class").cells.distinct
        if len(texts) <= len(values) / 2:
            numbers = np.unique(numbers * len(texts) + codes, return_inverse=True)[1]
    return int(numbers.max()) + 1


def one_job_within(gaps: Floats, typical: Floats, limits: Floats) -> float:
    """The longest of the `gaps` between jobs that are too brief to be lives, or 0 if there are none.

    Each gap has the `typical` life of its component. Gaps up to one of the `limits` are too brief if they are far
    more than the lives just above them would have, and stand clear of those. Early failures trail off smoothly.
    """
    for limit in limits[::-1].tolist():
        judged = limit <= BRIEF * typical
        own, reach = gaps[judged], 0.3 * typical[judged]
        brief, young = own <= limit, (own > limit) & (own <= reach)
        if (count := int(brief.sum())) and count >= 0.01 * len(own):
            longest = float(own[brief].max())
            expected = (longest / (reach - longest))[young].sum() + 0.5 * np.mean(longest / reach)
            if special.gammainc(count, expected) < 0.03 and (~brief & (own <= 4 * longest)).sum() <= count / 4:
                return longest
    return 0.0


def typical_lives(ages: Floats, components: Integers, count: int) -> Floats:
    """For each component, the age such that longer lives make up half of its time. Brief ones hardly move that."""
    ordered = sorted_within(ages, components)
    total, sums = np.cumsum(ordered), np.bincount(components, ages, count)
    middles = np.searchsorted(total, np.cumsum(sums) - sums / 2)
    return np.where(sums > 0, np.append(ordered, 0)[middles], 0)


def meter_started_late(first: Floats, later: Floats) -> Flags:
    """Which `first` lives, counted from reading 0, are too long beside the `later` ones to be one life."""
    if not len(first) or not len(later):
        return np.zeros(len(first), bool)
    factor = 2 + 6 / len(later)
    limit = factor * np.quantile(later, 0.9)
    return first > (limit if np.median(first) > limit else 1.5 * factor * later.max())
