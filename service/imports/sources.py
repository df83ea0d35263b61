"""From files to the grids of cells in them, and which of a workbook's sheets hold the history."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from domain.arrays import Integers
from domain.errors import Caveat
from service import limits
from service.imports.cells import Grid
from service.imports.decoding import decode
from service.imports.dialect import read_text
from service.imports.header import find_header
from service.imports.options import ImportOptions
from service.imports.packing import OLD_WORKBOOK, unpack
from service.imports.unclear import Unclear, listed, quoted


@dataclass(eq=False)
class Source:
    """A text file, or one sheet of a workbook."""

    grid: Grid
    file: str
    """Empty if there is only one file."""
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    named: bool = False
    """Whether the caller asked for this sheet."""
    bad_rows: list[tuple[Integers, Sequence[str]]] = field(default_factory=list)
    """Rows, from 1, that an earlier reading could not use, with the reason for each."""

    @property
    def name(self) -> str:
        return ": ".join(filter(None, (self.file, self.sheet)))


def open_files(files: Sequence[tuple[str, bytes]], options: ImportOptions, caveats: list[Caveat]) -> list[list[Source]]:
    """For each file, the sources that it may contribute."""
    times, opened, sheets, cells = Counter(name for name, _ in files), [], list[list[str]](), 0
    for number, (name, data) in enumerate(files, 1):
        if len(files) > 1 and (not name or times[name] > 1):
            name = f"{name or 'file'} #{number}"
        try:
            sources, names = _open(name if len(files) > 1 else "", data, options, caveats)
        except Unclear as question:
            question.source = name if len(files) > 1 else None
            raise
        opened.append(sources)
        sheets.append(names)
        cells += sum(len(source.grid.cells) for source in sources)
        if len(files) > 1 and (refusal := limits.VALUES.refusal(cells)):
            raise Unclear(f"The files have too many cells. {refusal}")
    known = {
        name.strip().casefold()
        for names in sheets
        for number, each in enumerate(names, 1)
        for name in (each, str(number))
    }
    for wanted in options.sheet if known else ():
        if wanted.strip().casefold() not in known:
            every = list(chain.from_iterable(sheets))
            message = f"There is no sheet {quoted(wanted)}. Set `sheet` to one of {listed(every)}."
            raise Unclear(message, options=["sheet"], choices=every, value=wanted)
    return opened


def _open(name: str, data: bytes, options: ImportOptions, caveats: list[Caveat]) -> tuple[list[Source], list[str]]:
    """A file's sources, and the names of all its sheets."""
    unpacked, names = None if data.startswith(OLD_WORKBOOK) else unpack(data), list[str]()
    if isinstance(unpacked, bytes):
        text, encoding = decode(unpacked, options.encoding, caveats)
        grid, delimiter = read_text(text, options)
        sources = [Source(grid, name, None, encoding, delimiter)]
    else:
        from service.imports.workbook import read_workbook, sheet_named  # Text needs no native parser.

        grids, names = read_workbook(data, unpacked, options.sheet)
        named = any(sheet_named(wanted, names) for wanted in options.sheet)
        sources = [Source(grid, name, sheet, named=named) for sheet, grid in grids.items()]
    for source in sources:
        if inner := _text_in_one_column(source.grid, options):
            source.grid, source.delimiter = inner
    return sources, names


def _text_in_one_column(grid: Grid, options: ImportOptions) -> tuple[Grid, str] | None:
    """A spreadsheet that opens CSV with the wrong delimiter keeps each line in one cell, and saves it so."""
    if grid.filled.max(initial=0) != 1 or not (row := find_header(grid, options).row):
        return None
    if row > len(grid) or not any(mark in "".join(grid.row(row - 1)) for mark in ",;\t"):
        return None
    lines, filled = np.full(len(grid), "", object), np.flatnonzero(grid.filled)
    lines[filled] = [text.replace("\n", " ") for text in grid.leading(filled).texts()]
    inner, delimiter = read_text("\n".join(lines).encode(), options)
    return (inner, delimiter) if find_header(inner, options).score > 1 else None


def chosen_sheets(sources: list[Source], options: ImportOptions, caveats: list[Caveat]) -> list[Source]:
    """Of one file's sources, those that were named, or the only one that could hold records."""
    named = [each for each in sources if each.named or each.sheet in options.sheet]
    if named or len(sources) == 1:
        return named or sources
    filled = [each for each in sources if each.grid.filled.any()]
    if not filled:
        raise Unclear("The workbook is empty. Send one with a row for each life or event.")
    headers = {each: find_header(each.grid, options) for each in filled}
    tables = [each for each in filled if headers[each].has_data]
    timed = [each for each in tables if headers[each].timed]
    # A second sheet of the same history may name its date in a way that is not known.
    likely = [each for each in tables if headers[each].score > 1 and each in timed] or timed or tables or filled
    likely = [each for each in filled if each in likely or (headers[each].score and headers[each].dated)]
    names = [each.sheet or "" for each in likely]
    if len(likely) > 1:
        message = f"The records could be on any of the sheets {listed(names)}. Set `sheet` to one of them, or "
        message += "repeat it for each that is part of the same history."
        question = Unclear(message, options=["sheet"], choices=names, meanwhile={"sheet": tuple(names)})
        question.source = likely[0].file or None
        question.row_count = sum(int((each.grid.filled[headers[each].first_data :] > 0).sum()) for each in likely)
        raise question
    if others := [each.sheet or "" for each in filled if each not in likely]:
        caveats.append(Caveat("sheets_unread", f"Read the sheet {quoted(names[0])}, and not {listed(others)}."))
    return likely
