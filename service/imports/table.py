"""The rows below the header, with an account of those that hold no record."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise, repeat

import numpy as np

from domain.arrays import Flags, Integers
from domain.errors import Caveat
from service.imports.column import Column
from service.imports.dates import is_date
from service.imports.header import MOST_COLUMNS, find_header, is_value
from service.imports.names import UNITS, squashed
from service.imports.numbers import both_readings, is_number
from service.imports.options import DELIMITERS, ImportOptions
from service.imports.result import RowCounts, Skipped, SkippedFrom
from service.imports.sources import Source
from service.imports.unclear import NothingLeft, ShownRow, Unclear
from service.imports.words import Kind, explained, is_flag, key_of, usual_kind

_ROWS_SHOWN, _CELLS_SHOWN, _LONGEST_SHOWN = 3, 20, 100
_TOTALS = """total totals totaal totale totaux subtotal sub-total grand sum summe somme suma gesamt gesamtergebnis
    gesamtsumme zwischensumme eindtotaal average avg mean median mittelwert moyenne gemiddelde promedio count"""
_TOTAL = re.compile(rf"(?i)(?:{'|'.join(_TOTALS.split())})(?: total| g[ée]n[ée]ral)?(?: ?:|( .*))?")
_SUBTOTAL = re.compile(r"(?i).{1,80} (?:total|ergebnis|totaal)|mt[bt]f")
_BARE_TOTAL = re.compile(r"(?i)(?:grand |sub-?)?(?:totals?|totaal|sum|summe|gesamt)(?: ?:)?")
_TOTAL_STARTS = [int.from_bytes(word[:3].encode(), "little") for word in _TOTALS.split()]
_SUBTOTAL_ENDS = [int.from_bytes(end, "little") for end in (b"otal", b"bnis", b"taal", b"mtbf", b"mttf")]
_FOOTER = re.compile(
    r"(?i)(?:printed|exported|generated|created|report|source|notes?|end of|erstellt|quelle|stand)\b.*"
    r"|.*:|\(?\d+ (?:rows?|records?)\b.*"
)
_ANYWHERE = re.compile(r"(?i)#(?![\w/]).*|```\w*|(?:page|seite|pagina) \d+.*")
_RULE = re.compile(r"[-=_+|: ]*[-=_]{3}[-=_+|: ]*")


class Table:
    """`rows` are the indices of the rows still in play. Every other is a header, is empty, or was skipped.

    `name` is the source's where there are several. `questions` are those that do not stop the reading.
    """

    def __init__(self, source: Source, name: str | None, options: ImportOptions) -> None:
        self.source, self.name, self.grid, self.options = source, name, source.grid, options
        self.caveats, self.questions, grid = list[Caveat](), list[Unclear](), source.grid
        filled = np.flatnonzero(grid.filled)
        if not len(filled):
            raise Unclear("The file is empty. Send one with a row for each life or event.")
        if options.header_row and (options.header_row > len(grid) or not grid.filled[options.header_row - 1]):
            raise Unclear(f"`header_row` is {options.header_row}, and that row is empty.", options=["header_row"])
        header = find_header(grid, options)
        self.header_row, self.header_rows = header.row, int(header.row > 0)
        self.rows: Integers = filled[filled >= header.first_data]
        above = [index for index in filled[filled < header.first_data].tolist() if index != header.row - 1]
        self._skipped, self._reasons = [index + 1 for index in above], ["A title or note above the table."] * len(above)
        self._titles = {tuple(filter(None, grid.row(index))) for index in above[:200]}
        self.require_rows()
        self.header = grid.row(header.row - 1) if header.row else [""] * int(np.diff(grid.first)[self.rows].max())
        if len(self.header) > MOST_COLUMNS:
            if any(self.header[MOST_COLUMNS:]) or not header.row:
                raise Unclear(f"The table has over {MOST_COLUMNS:,} columns. Give a row for each life or event.")
            del self.header[MOST_COLUMNS:]
        self.header = [" ".join(text.split()) for text in self.header]
        times = Counter(text.casefold() for text in self.header)
        self.names = [
            text if text and times[text.casefold()] == 1 else f"{text} #{number}".lstrip()
            for number, text in enumerate(self.header, 1)
        ]
        if options.header_row is None:
            self._check_one_table(above[:200])
        self._drop_repeated_headers()
        for rows, reasons in source.bad_rows:
            rows, first = np.unique(rows, return_index=True)
            self.skip(np.isin(self.rows + 1, rows), [reasons[at] for at in first.tolist()])
        self.require_rows()

    def locate(self, question: Unclear) -> Unclear:
        """Give a question this table's name, and the rows that it concerns: by default, all of them."""
        if question.row_count is None and not isinstance(question, NothingLeft):
            one = question.row is not None and question.row != self.header_row
            rows = np.array([question.row]) if one else self.rows + 1
            rows = np.unique(rows if question.concerned is None else question.concerned)
            question.source, question.row_count = self.name, len(rows)
            question.rows = [
                ShownRow(row, [text[:_LONGEST_SHOWN] for text in self.grid.row(row - 1)[:_CELLS_SHOWN]])
                for row in rows[:_ROWS_SHOWN].tolist()
            ]
        return question

    def ask(self, question: Unclear) -> None:
        """Put a question, and read on."""
        self.questions.append(self.locate(question))

    @contextmanager
    def asking(self) -> Iterator[None]:
        """Take any question that is raised in the block to be about this table."""
        try:
            yield
        except Unclear as question:
            self.locate(question).source = self.name
            raise

    def column(self, position: int, role: str) -> Column:
        return Column(self.names[position], role, self.grid.column(position, self.rows), self.rows + 1)

    def sample(self, position: int) -> list[str]:
        """Some of a column's filled cells, from all over the table."""
        cells = self.grid.column(position, self.rows[:: len(self.rows) // 2000 + 1])
        cells = cells.take(cells.size > 0)
        return cells.take(slice(None, None, len(cells) // 40 + 1)).texts()

    def skip(self, which: Flags, reason: str | Sequence[str]) -> None:
        if which.any():
            rows = (self.rows[which] + 1).tolist()
            self._skipped += rows
            self._reasons += [reason] * len(rows) if isinstance(reason, str) else reason
            self.rows = self.rows[~which]

    def require_rows(self) -> None:
        if not len(self.rows):
            reasons = Counter(self._reasons).most_common(1)
            why = f"The commonest reason for skipping one: {reasons[0][0]}" if reasons else "Add rows below its header."
            raise NothingLeft(f"The file has no row that can be used. {why}")

    @property
    def skipped(self) -> list[Skipped]:
        """In order of row."""
        order = np.argsort(self._skipped, kind="stable")
        columns = np.array(self._skipped, int)[order].tolist(), np.array(self._reasons, object)[order].tolist()
        return list(map(Skipped, *columns) if self.name is None else map(SkippedFrom, *columns, repeat(self.name)))

    @property
    def counts(self) -> RowCounts:
        empty = int((self.grid.filled == 0).sum())
        used = len(self.rows) - int((self.rows[1:] == self.rows[:-1]).sum())  # A row may hold two lives.
        return RowCounts(len(self.grid), self.header_rows, empty, used, len(self._skipped))

    def _check_one_table(self, above: list[int]) -> None:
        """Records under a similar header higher up are no titles."""
        own = set(map(squashed, self.header)) - {""}
        for index, below in pairwise(above):
            if len(own.intersection(map(squashed, self.grid.row(index)))) > 1:
                texts = list(filter(None, self.grid.row(below)))
                if len(texts) > 1 and any(map(is_value, texts)):
                    message = f"A table starts here, and another with other columns in row {self.header_row}. "
                    message += "Give them one header, or set `header_row` to read the later one alone."
                    raise Unclear(message, row=index + 1, options=["header_row"], choices=[str(self.header_row)])

    def _drop_repeated_headers(self) -> None:
        if not self.header_row:
            return
        own = self.grid.leading(np.array([self.header_row - 1])).eight_bytes()
        small = np.uint64(0x2020202020202020)
        alike = np.flatnonzero(self.grid.leading(self.rows).eight_bytes() | small == own | small)
        wanted = [squashed(text) for text in self.header if text]
        repeats = [at for at in alike if [squashed(text) for text in self.grid.row(self.rows[at]) if text] == wanted]
        self.header_rows += len(repeats)
        self.rows = np.delete(self.rows, repeats)
        self.require_rows()

    def skip_notes(self) -> None:
        """In a table with no column of times, skip the rows that are plainly no data. Refuse rows out of line."""
        rows = [list(filter(None, self.grid.row(row))) for row in self.rows]
        noted = [
            tuple(row) in self._titles
            or any(
                each.fullmatch(row[0][:200]) for each in (_BARE_TOTAL, _RULE, _ANYWHERE, *[_FOOTER] * (len(row) == 1))
            )
            for row in rows
        ]
        self.skip(np.array(noted), "A total, a note or a rule.")
        self.require_rows()
        if self.source.delimiter:
            self._check_widths(DELIMITERS[self.source.delimiter])

    def tidy(self, time: int, state: int | None) -> None:
        """Skip totals, footers and the like, given the columns of the time and the state. Refuse rows out of line."""
        grid, given = self.grid, explained(self.options)
        first = grid.column(time, self.rows).eight_bytes() & np.uint64(255)
        leading = grid.leading(self.rows)
        start = leading.eight_bytes() & np.uint64(0xFFFFFF) | np.uint64(0x202020)
        suspect = (first < 48) | (first > 57) | np.isin(start, np.array(_TOTAL_STARTS, np.uint64))
        if time:  # A label in the first column, such as "Seal Total".
            ends = replace(
                leading, start=leading.start + np.maximum(leading.size - 4, 0), size=np.minimum(leading.size, 4)
            )
            suspect |= np.isin(ends.eight_bytes() | np.uint64(0x20202020), np.array(_SUBTOTAL_ENDS, np.uint64))
        reasons: dict[int, str] = {}

        def reason(at: int, last: bool) -> str | None:
            row = grid.row(self.rows[at])
            texts = [text for text in row if text]
            when, word = ("".join(row[index : index + 1]) if index is not None else "" for index in (time, state))
            stated = usual_kind(word) != Kind.UNKNOWN or (bool(word) and key_of(word) in given)
            if (total := _TOTAL.fullmatch(texts[0])) and not stated and not (total[1] and word and is_value(when)):
                return "A total."
            if not stated and not is_date(when) and _SUBTOTAL.fullmatch(texts[0]):
                return "A total."
            if last and not stated and not is_date(when) and any(map(_BARE_TOTAL.fullmatch, texts)):
                return "A total."
            if stated or (is_value(when) and (word or state is None or len(texts) == 1)) or (is_flag(word) and when):
                return None
            if _RULE.fullmatch("".join(texts)[:200]) or _ANYWHERE.fullmatch(texts[0]) or tuple(texts) in self._titles:
                return "A note, a rule or a repeated title."
            if at == 0 and all(
                squashed(text) in UNITS or (text[0] in "([-$€£%" and not is_value(text)) for text in texts
            ):
                return "The units of the columns."
            prose = not any(map(is_value, texts)) and " " in texts[0] and not (state is None and texts[0][0].isdigit())
            if last and (_FOOTER.fullmatch(texts[0][:200]) or (prose and (len(texts) == 1 or not is_flag(word)))):
                return "A note below the table."
            return None

        for at in range(len(self.rows) - 1, -1, -1):
            if (why := reason(at, True)) is None:
                break
            reasons[at] = why
        if state is not None:  # Rows with a known word are records, however their time is written.
            texts, codes = grid.column(state, self.rows[suspect]).distinct
            suspect[suspect] = np.array([usual_kind(text) == Kind.UNKNOWN for text in texts], bool)[codes]
        for at in np.flatnonzero(suspect).tolist():
            if at not in reasons and (why := reason(at, False)):
                reasons[at] = why
        which = np.zeros(len(self.rows), bool)
        which[list(reasons)] = True
        self.skip(which, [reasons[at] for at in sorted(reasons)])
        self.require_rows()
        self.skip(
            np.arange(len(self.rows)) == (len(self.rows) - 1 if self._ends_in_sums(time, state) else -1), "A total."
        )
        if self.source.delimiter:
            self._check_widths(DELIMITERS[self.source.delimiter])

    def _ends_in_sums(self, time: int, state: int | None) -> bool:
        """Whether the last row is a total with no label: it lacks cells that all the others have, and holds a sum."""
        if len(self.rows) < 3 or self.grid.filled[self.rows[-1]] >= self.grid.filled[self.rows[:-1]].min():
            return False
        last = [*self.grid.row(self.rows[-1]), *[""] * len(self.header)]
        if is_date(last[time]) or (state is not None and usual_kind(last[state]) != Kind.UNKNOWN):
            return False
        for position in [at for at, text in enumerate(last[: len(self.header)]) if is_number(text)][:_CELLS_SHOWN]:
            for values in both_readings(self.column(position, "cost"), np.ones(len(self.rows), bool))[:2]:
                if (values[:-1] > 0).sum() > 1 and np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-4):
                    return True
        return False

    def _check_widths(self, delimiter: str) -> None:
        """A delimiter inside a cell shifts the rest of its row, and a stray quotation mark swallows rows."""
        grid, width = self.grid, len(self.header)
        widths = np.diff(grid.first)[self.rows]
        long = np.array([index for index in self.rows[widths > width].tolist() if any(grid.row(index)[width:])], int)
        if len(long):
            message = f"The row has {len(grid.row(long[0]))} cells, and the header {width}. Put quotation marks around "
            message += "any cell that holds the delimiter, set `delimiter`, or set `bad_rows` to skip."
            faults = ["It has more cells than the header."] * len(long)
            raise Unclear(message, options=["delimiter", "bad_rows"], choices=DELIMITERS, rows=long + 1, faults=faults)
        cells = grid.cells
        breaks = np.flatnonzero(np.frombuffer(cells.buffer, np.uint8) == ord("\n"))
        if width == 1 or len(breaks) in (0, len(grid)):
            return
        holders = np.searchsorted(cells.start, breaks, "right") - 1
        holders = np.unique(holders[breaks < cells.start[holders] + cells.size[holders]])
        for at, text in zip(holders.tolist(), cells.take(holders).texts(), strict=True):
            whole_rows = text.count(delimiter) == text.count("\n") * (width - 1)
            if whole_rows and any(map(is_value, text.partition("\n")[2].replace("\n", delimiter).split(delimiter))):
                message = "A quotation mark opens here and closes in a later row. Remove it, or double it."
                raise Unclear(message, row=int(np.searchsorted(grid.first, at, "right")))
