"""Which row names the columns, below whatever titles there are."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from service.imports.cells import Grid
from service.imports.dates import is_date
from service.imports.names import TIMES, senses, squashed
from service.imports.numbers import is_number
from service.imports.options import ImportOptions

_ROWS_SEARCHED = 120
MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Header:
    row: int  # From 1, or 0 for none.
    first_data: int  # The index of the first row that can be data.
    score: int = 0  # How many of its names are known.
    timed: bool = False  # Whether one of them is an age or a date.
    has_data: bool = False
    dated: bool = False  # Whether the first rows of data hold dates.


def is_value(text: str) -> bool:
    return bool(re.search(r"\d", text[:40])) and (is_number(text) or is_date(text))


def find_header(grid: Grid, options: ImportOptions) -> Header:
    indices = np.flatnonzero(grid.filled)[:_ROWS_SEARCHED].tolist()
    rows = {index: [text for text in grid.row(index)[:MOST_COLUMNS] if text] for index in indices}
    valued = [index for index, row in rows.items() if any(map(is_value, row))]
    with_dates = [index for index in valued[:12] if any(map(is_date, rows[index]))]
    names = (each for name in options.columns.values() for each in (name, *name.split("|")))
    named = {squashed(name) for name in names if not name.startswith("#")} - {""}

    def header(index: int) -> Header:
        row = rows.get(index, [])
        given = named.intersection(map(squashed, row)) if named else set()
        known = {frozenset(senses(text)) for text in row if senses(text) and squashed(text) not in given}
        timed = bool(given) or any(meant & TIMES for meant in known)
        dated = sum(each > index for each in with_dates) > 1 or (valued[-1:] == with_dates[-1:] == [index + 1])
        has_data = bool(valued) and valued[-1] > index
        return Header(index + 1, index + 1, len(known) + 2 * len(given), timed, has_data, dated)

    if options.header_row is not None:
        return header(options.header_row - 1)
    # A title such as "Date:, 2024-01-05" holds a value, and a row of data may hold a word such as "Failure".
    with_values = set(valued)
    found = [header(index) for index in rows if index not in with_values]
    found = [each for each in found if each.score > 1 and each.timed]
    if not found:
        found = [each for each in map(header, valued[:10]) if each.score > 2 and each.timed]
    if found:
        return max(found, key=lambda each: (each.has_data, each.score))
    if not valued:
        return header(indices[0] if indices else -1)
    usual = Counter(len(rows[index]) for index in valued).most_common(1)[0][0]
    first = next(index for index in valued if len(rows[index]) >= min(usual, 2))
    above = [index for index in indices if index < first and index not in with_values]
    wide = [index for index in above if len(rows[index]) >= min(usual, 2)]
    if wide:
        return max(map(header, reversed(wide)), key=lambda each: each.score)
    timed = [each for each in map(header, above) if each.timed]
    return timed[-1] if timed else Header(0, valued[0] if usual < 3 else first, has_data=True)
