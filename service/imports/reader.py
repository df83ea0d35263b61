"""From files to their records: the steps in order, the account of them, and the gathering of every question.

A reading stops at a question that it cannot go on without. It is then made again as if that had been answered, and so
on, until one gets through. That finds the questions which the caller would otherwise meet one round after another.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from domain.arrays import Progress, no_progress
from domain.errors import Caveat
from service.imports import descriptions
from service.imports.asset_list import read_asset_list
from service.imports.event_log import read_event_log
from service.imports.life_table import read_life_table
from service.imports.lives import Lives, joined_lives
from service.imports.options import ASSET_LIST, EVENT_LOG, LAYOUTS, ImportOptions
from service.imports.result import Imported, Reading, RowCounts, TableReading, Word
from service.imports.roles import PAIR, Roles
from service.imports.sources import Source, chosen_sheets, open_files
from service.imports.table import Table
from service.imports.unclear import NothingLeft, Unclear, listed, quoted

_MOST_READINGS = 40


def read(
    files: bytes | Sequence[tuple[str, bytes]], options: ImportOptions, progress: Progress = no_progress
) -> Imported:
    """Read a life table, an event log or an asset list from one file, or from several with their names.

    Raises `Unclear` sooner than guess. Its `others` are all the further questions that could be foreseen.
    """
    caveats, questions = list[Caveat](), list[Unclear]()
    opened = open_files([("", files)] if isinstance(files, bytes) else files, options, caveats)
    progress(0.3)
    for _ in range(_MOST_READINGS):
        tables: list[Table] = []
        try:
            result = _read(opened, options, list(caveats), tables, progress)
        except Unclear as question:
            faulty = next((table for table in tables if table.name == question.source), None)
            if question.faults and faulty and question.concerned is not None:
                faulty.source.bad_rows.append((question.concerned, question.faults))
                questions += [question] * (options.bad_rows != "skip")
                continue
            assumed = options.assuming(question.meanwhile)
            if str(question) not in map(str, questions) and not (questions and isinstance(question, NothingLeft)):
                questions += [question, *(faulty.locate(each) if faulty else each for each in question.others)]
                if assumed != options:
                    options = assumed
                    continue
        questions += [question for table in tables for question in table.questions]
        if not questions:
            return result
        break
    first, *others = questions or [Unclear("Too many rows are at fault, in too many ways. Correct the file.")]
    first.others = others
    raise first


def _read(
    opened: list[list[Source]], options: ImportOptions, caveats: list[Caveat], tables: list[Table], progress: Progress
) -> Imported:
    """One reading. It adds to `tables` as it goes, so that their questions can be had however it ends."""
    sources = [source for sources in opened for source in chosen_sheets(sources, options, caveats)]
    every = [_roles(source, source.name if len(sources) > 1 else None, options, tables) for source in sources]
    _check_alike(every)
    progress(0.5)
    if every[0].layout == EVENT_LOG:
        lives = read_event_log(every, caveats)
    else:
        lives = joined_lives(list(map(_whole_lives, every)), caveats)
    progress(0.9)
    readings = [
        TableReading(roles.table.name or "", _columns(roles), tuple(roles.headers), roles.table.counts)
        for roles in every
    ]
    words = Counter[tuple[str, str]]()
    for word in lives.words:
        words[word.word, word.kind] += word.rows
    reading = Reading(
        layout=every[0].layout,
        format="text" if sources[0].sheet is None else "workbook",
        encoding=sources[0].encoding,
        delimiter=sources[0].delimiter,
        decimal=lives.decimal,
        date_order=lives.date_order,
        sheet=sources[0].sheet,
        header_row=tables[0].header_row,
        unit=lives.unit,
        as_of=lives.as_of,
        headers=tuple(dict.fromkeys(header for each in readings for header in each.headers)),
        words=tuple(Word(*key, rows) for key, rows in words.items()),
        rows=RowCounts(*map(sum, zip(*(astuple(each.rows) for each in readings), strict=True))),
        terms=descriptions.terms(text for roles in every for text in roles.texts),
        costs=lives.costs(),
        sources=tuple(readings) if len(readings) > 1 else None,
    )
    columns = {role: name for each in reversed(readings) for role, name in each.columns.items()}
    skipped = [row for table in tables for row in table.skipped]
    caveats = [
        *(each for table in tables for each in table.caveats),
        *caveats,
        *_closing_caveats(every, lives, len(skipped)),
    ]
    return Imported(
        lives.records, lives.groups(), lives.assets, columns, skipped, tuple(dict.fromkeys(caveats)), reading
    )


def _roles(source: Source, name: str | None, options: ImportOptions, tables: list[Table]) -> Roles:
    try:
        tables.append(table := Table(source, name, options))
    except Unclear as question:
        question.source = name
        raise
    with table.asking():
        roles = Roles(table)
        times = (roles.at[role] for role in ("age", "installed", "meter", "date", *PAIR) if role in roles.at)
        state = next((roles.at[role] for role in ("state", "censored", "event") if role in roles.at), None)
        table.tidy(next(times, 0), state)
    return roles


def _check_alike(every: Sequence[Roles]) -> None:
    """Several tables are one history. A column that the caller named must be in one of them."""
    first = every[0]
    for role, name in first.options.columns.items():
        if role not in first.declined and not any(role in roles.named for roles in every):
            headers = list(dict.fromkeys(header for roles in every for header in roles.headers))
            message = f"No table has a column {quoted(name)}. Set `{role}_column` to one of {listed(headers)}."
            raise Unclear(message, options=[f"{role}_column"], choices=headers, value=name)
    if other := next((roles for roles in every if roles.layout != first.layout), None):
        message = f"{quoted(first.table.name or '')} reads as {first.layout}, and {quoted(other.table.name or '')} as "
        message += f"{other.layout}. Set `layout` if they are alike, or else import each by itself."
        raise Unclear(message, options=["layout"], choices=LAYOUTS)


def _whole_lives(roles: Roles) -> Lives:
    with roles.table.asking():
        return read_asset_list(roles) if roles.layout == ASSET_LIST else read_life_table(roles)


def _columns(roles: Roles) -> dict[str, str]:
    return {role: roles.table.names[at] for role, at in sorted(roles.at.items(), key=lambda each: each[1])}


def _closing_caveats(every: Sequence[Roles], lives: Lives, skipped: int) -> list[Caveat]:
    layout, options, caveats = every[0].layout, every[0].options, []
    if skipped:
        caveats.append(Caveat("rows_skipped", f"Rows left out: {skipped:,}. `skipped` gives each reason."))
    if layout == EVENT_LOG and (bad := sum(len(rows) for roles in every for rows, _ in roles.table.source.bad_rows)):
        detail = f"Events that could not be read: {bad:,}. Each that renewed a part leaves two lives counted as one."
        caveats.append(Caveat("events_missing", detail))
    if layout != EVENT_LOG and len(every) > 1:
        ids = Counter(
            name for roles in every if "asset" in roles.at for name in roles.column("asset").cells.distinct[0]
        )
        if shared := [name for name, tables in ids.items() if name and tables > 1]:
            detail = (
                f"Several tables have {listed(shared, 5)}, and each row counts. Remove any life that is there twice."
            )
            caveats.append(Caveat("tables_overlap", detail))
    if unread := dict.fromkeys(roles.table.names[at] for roles in every for at in roles.unread):
        example = "the component" if layout == EVENT_LOG else "a count, an entry age"
        caveats.append(
            Caveat("columns_unused", f"No use was made of {listed(unread)}. If one is {example} or the like, name it.")
        )
    for name in ("done_words", "renewal_words", "job_span", "meter_start"):
        if getattr(options, name) and layout != EVENT_LOG:
            caveats.append(Caveat("option_unused", f"`{name}` applies only where `layout` is event_log."))
    if not lives.records.failed.any() and layout != ASSET_LIST:
        detail = "No life ends in a failure. If a word such as `replacement` stands for one, put it in `failure_words`."
        caveats.append(Caveat("no_failures", detail))
    if layout != ASSET_LIST and np.ptp(lives.components.codes):
        caveats.append(
            Caveat("components_pooled", "`records` pools unlike components. Plan each of `groups` by itself.")
        )
    return caveats
