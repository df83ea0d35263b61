"""What a work-order export says beside its events: whether an order was carried out, and where."""

import numpy as np

from domain.arrays import Flags, Integers
from domain.errors import Caveat
from service.imports.column import Column
from service.imports.dates import blank_dates
from service.imports.labels import labels_of
from service.imports.names import squashed, tokens
from service.imports.roles import Roles
from service.imports.statuses import Status, are_statuses, status_of
from service.imports.unclear import Unclear, listed, quoted
from service.imports.words import Kind, is_flag, is_yes, key_of, read_states, usual_kind

_ACTUAL = ("act", "complet", "datecomplet", "ist", "getri", "gstri")
_PLACES = "position pos side site siteid plant werk standort einbauort positie posicion"


def skip_undone(roles: Roles) -> Flags:
    """Skip the orders that were not carried out. Returns which of the rest are failures whose order is still open.

    A replacement counts once it is carried out. A failure has happened even if its repair has not.
    """
    table, still_open = roles.table, np.empty(0, np.int64)
    for at in _status_columns(roles):
        column, given = table.column(at, "status"), roles.options.done_words
        if given and at == roles.at["status"]:
            done = _among(column, given)
            table.skip(~done, "Its status is none of the `done_words`.")
            break
        statuses, failures = _statuses(column), _failures(roles) & ~_undated(roles)
        unclear = (statuses == Status.UNKNOWN) & (column.cells.size > 0) | (statuses == Status.LAPSED) & failures
        unclear |= (column.cells.size == 0) & (statuses == Status.DONE).any() & ~failures
        if at == roles.at["status"] and (unclear := unclear & _counted(roles)).any():
            table.ask(
                ask_statuses(column, unclear, "It is not clear whether orders with the status {} were carried out.")
            )
        still_open = np.append(still_open, table.rows[(statuses == Status.OPEN) & failures])
        undone = (statuses == Status.LAPSED) | (statuses == Status.OPEN) & ~failures
        table.skip(undone, "A work order that has not been carried out.")
        table.skip((statuses == Status.CANCELLED)[~undone], "A cancelled work order.")
        table.require_rows()
    if (actual := _date_carried_out(roles)) is not None:
        undated = blank_dates(table.column(actual, "date").cells)
        undated &= ~_failures(roles) & (_counted(roles) | (actual == roles.at["date"]))
        table.skip(undated, "A work order with no date of being carried out.")
        roles.also_read.add(actual)
    table.require_rows()
    return np.isin(table.rows, still_open)


def _date_carried_out(roles: Roles) -> int | None:
    """The column whose gaps are work that was not done. Beside a status, only the events' own date can be that."""
    if "date" not in roles.at or "meter" in roles.at:
        return None
    others = [] if "status" in roles.at or "date" in roles.named else roles.unread
    dated = (roles.at["date"], *(at for at in others if roles.content[at] == "date"))
    return next((at for at in dated if squashed(roles.table.header[at]).startswith(_ACTUAL)), None)


def ask_statuses(column: Column, unclear: Flags, why: str) -> Unclear:
    """`{}` in `why` stands for the statuses of the unclear rows."""
    texts, codes = column.cells.distinct
    named = [texts[code] or "(blank)" for code in np.unique(codes[unclear])]
    done = [texts[code] for code in np.unique(codes[_statuses(column) == Status.DONE])]
    message = f"{why.replace('{}', listed(named))} Put every status of work that was carried out in `done_words`"
    message += f", such as {listed(done, 3)}; " if done else "; "
    message += "rows with any other are skipped. If these are no statuses, set `status_column` to `-`."
    options, choices = ["done_words", "status_column"], [*done, *named][:50]
    return Unclear(
        message, column=column.name, options=options, choices=choices, value=named[0], rows=column.rows[unclear]
    )


def _status_columns(roles: Roles) -> list[int]:
    """The column that has the role, and then any other, such as SAP's user status, that can cancel an order."""
    if roles.at.keys() & {"status"} or "status" in roles.declined:
        return [roles.at["status"]] if "status" in roles.at else []
    ranks = {}
    for at in (at for at in roles.unread if roles.content[at] in ("text", "number")):
        rank, sample = roles.senses[at].get("status"), roles.samples[at]
        known = [status_of(text) != Status.UNKNOWN for text in sample]
        if rank is None:
            if are_statuses(sample) and "description" not in roles.senses[at]:
                ranks[at] = 3
        elif roles.options.done_words or any(usual_kind(text) == Kind.UNKNOWN for text in sample):
            flags = rank == 2 and all(map(is_flag, sample))
            if roles.options.done_words or any(known) or flags or len(set(sample)) > 1:
                ranks[at] = rank + 10 * (not any(known) and not flags)
    if roles.options.done_words and not ranks and roles.table.name is None:
        raise roles.ask("`done_words` needs a column of statuses.", "status")
    found = sorted(ranks, key=ranks.__getitem__)
    if roles.options.done_words:
        found = sorted(
            found, key=lambda at: not _among(roles.table.column(at, "status"), roles.options.done_words).any()
        )[:1]
    roles.at |= {"status": found[0]} if found else {}
    roles.also_read.update(found)
    return found


def _statuses(column: Column) -> Integers:
    """Yes and no take their sense from a header such as "Completed" or "Cancelled"."""
    texts, codes = column.cells.distinct
    header = status_of(column.name.partition(" #")[0])
    if header in (Status.DONE, Status.CANCELLED) and all(is_flag(text) or not text for text in texts):
        other = Status.OPEN if header == Status.DONE else Status.DONE
        return np.array([header if is_yes(text) else other for text in texts], np.int64)[codes]
    return np.array(list(map(status_of, texts)), np.int64)[codes]


def _among(column: Column, words: tuple[str, ...]) -> Flags:
    """The rows that have one of these statuses: as the whole cell, or as one of SAP's codes that nothing undoes."""
    keys = set(map(key_of, words))

    def has(text: str) -> bool:
        coded = text.isupper() and all(len(word) <= 4 for word in text.split()) and status_of(text) > Status.LAPSED
        return key_of(text[:200]) in keys or (coded and not keys.isdisjoint(tokens(text[:200])))

    return column.where(has)


def _kinds(roles: Roles) -> Integers:
    if "event" not in roles.at:
        return np.full(len(roles.table.rows), roles.every_row, np.int64)
    return read_states(roles.column("event"), roles.options).kinds


def _failures(roles: Roles) -> Flags:
    """Which rows are failures, or have a word that is yet to be asked about."""
    kinds = _kinds(roles)
    return np.isin(kinds, [Kind.FAILURE, Kind.REPAIR] + [Kind.UNKNOWN] * (roles.options.other_words != "ignore"))


def _counted(roles: Roles) -> Flags:
    """Which rows would end a life, if they were carried out."""
    return np.logical_or(_failures(roles), _kinds(roles) <= Kind.REPLACEMENT)


def _undated(roles: Roles) -> Flags:
    return roles.column("meter").cells.size == 0 if "meter" in roles.at else blank_dates(roles.column("date").cells)


def note_places(roles: Roles, parts: Integers) -> None:
    """One name at two sites or in two positions may be two parts. `parts` numbers each row's asset and component."""
    table = roles.table
    for at, header in enumerate(table.header):
        if squashed(header) in _PLACES.split() and at not in roles.at.values():
            places = labels_of(table.column(at, "place"), [])
            own, codes = parts[~places.blank], places.codes[~places.blank]
            order = np.argsort(own)
            if ((np.diff(own[order]) == 0) & (np.diff(codes[order]) != 0)).any():
                detail = f"Rows that differ in {quoted(header)} were taken for one part's history. If they are "
                detail += "different parts, the ages are too short: give each its own asset or component name."
                table.caveats.append(Caveat("parts_mixed", detail))
