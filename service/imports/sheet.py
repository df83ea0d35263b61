"""A small table that a planner keeps by hand, such as the costs of each part, read however it was saved."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property
from itertools import chain

import numpy as np

from domain.arrays import Floats
from domain.errors import Caveat
from service.imports.cells import Grid
from service.imports.column import GAPS, Column
from service.imports.dates import iso, read_dates
from service.imports.header import is_value
from service.imports.names import UNITS, senses, tokens, unit_of
from service.imports.numbers import both_readings, marks_shown, read_numbers
from service.imports.options import ImportOptions
from service.imports.sources import Source, open_files
from service.imports.table import Table
from service.imports.unclear import Unclear, listed, quoted

_ROWS_SEARCHED = 50
_ASIDES = frozenset([*UNITS, "in", "eur", "usd", "gbp", "chf", "aud", "cad"])


def _key(header: str) -> str:
    """A header without its unit, its currency and whatever it has in brackets."""
    words = tokens(header.partition("(")[0].partition("[")[0])
    return "".join(word for word in words if word not in _ASIDES) or "".join(words)


class Sheet:
    """`headers` gives each role's names, with no spaces or capitals. The first role's column must be there.

    A role that the importer knows also has the names that it has there. Columns of the role `-` are passed over.
    Those of the first role and of the `textual` ones hold no numbers.
    """

    def __init__(
        self, data: bytes, headers: Mapping[str, str], options: ImportOptions, textual: Collection[str] = ()
    ) -> None:
        self._textual = {next(iter(headers)), *textual}
        self._roles = {name: role for role, names in headers.items() for name in names.split()}
        self._options, self.caveats, key = options, list[Caveat](), next(iter(headers))
        (sources,) = open_files([("", data)], options, self.caveats)
        found = [(self._score(source, row), row, source) for source in sources for row in self._first_rows(source)]
        score, row, source = max(found, key=lambda each: each[0], default=(0, 0, sources[0]))
        if not score or key not in map(self._role, source.grid.row(row)):
            raise Unclear(
                f"No column is called {quoted(key.capitalize())}. Give the table a row that names its columns."
            )
        self.table = Table(source, None, ImportOptions(header_row=row + 1))
        self.at: dict[str, int] = {}
        for at, header in enumerate(self.table.header):
            role = self._role(header)
            if role in self.at:
                both = listed([self.table.names[self.at[role]], self.table.names[at]])
                raise Unclear(f"Two columns say the same thing: {both}. Remove or rename one.", row=row + 1)
            if role and role != "-":
                self.at[role] = at
            elif not role and self.table.sample(at):
                near = get_close_matches(_key(header), self._roles, 1, 0.75)
                hint = "".join(f" Is it the {self._roles[name].replace('_', ' ')}?" for name in near)
                self.caveats.append(
                    Caveat("columns_unused", f"No use was made of {quoted(self.table.names[at])}.{hint}")
                )
        self.table.skip_notes()

    @staticmethod
    def _first_rows(source: Source) -> list[int]:
        return list(map(int, np.flatnonzero(source.grid.filled)[:_ROWS_SEARCHED]))

    def _score(self, source: Source, row: int) -> int:
        cells = source.grid.row(row)
        return 0 if any(map(is_value, cells)) else len(set(map(self._role, cells)) - {None})

    def _role(self, header: str) -> str | None:
        usual = (role for role in senses(header) if role in self._roles.values())
        return next(chain(filter(None, [self._roles.get(_key(header))]), usual), None)

    @property
    def rows(self) -> list[int]:
        """The number of each row in the file, from 1."""
        return list(map(int, self.table.rows + 1))

    def column(self, role: str) -> Column:
        return self.table.column(self.at[role], role)

    def texts(self, role: str) -> list[str]:
        """Empty for a gap, or if there is no such column."""
        texts = self.column(role).cells.texts() if role in self.at else [""] * len(self.table.rows)
        return ["" if text.lower() in GAPS else " ".join(text.split()) for text in texts]

    def numbers(self, *roles: str, zero: bool = False) -> tuple[dict[str, Floats], str | None]:
        """Columns of numbers above 0, or from `zero`, with NaN for a gap; and the unit that headers or cells name."""
        columns = [self.column(role) for role in roles if role in self.at]
        read = self._read(columns)
        for column in columns:
            values = read[column.role][0]
            if (wrong := (values < 0) | ((values == 0) & (not zero)) | np.isinf(values)).any():
                raise column.question(
                    wrong, f"{{}} must be a number {'of 0 or more' if zero else 'above 0'}, or blank."
                )
        units = {unit for column in columns for unit in (read[column.role][1], unit_of(column.name))} - {None}
        if len(units) > 1:
            raise Unclear(f"The columns {listed(column.name for column in columns)} are in different units. Use one.")
        gaps = np.full(len(self.table.rows), np.nan)
        return {role: read[role][0] if role in read else gaps for role in roles}, next(iter(units), None)

    def _read(self, columns: list[Column]) -> dict[str, tuple[Floats, str | None]]:
        """Each column's values and its cells' unit. Any column of the sheet may show which the decimal mark is."""
        read = read_numbers(columns, self._options.decimal or (None if _marks(columns) else self._decimal))
        return {column.role: (values, read.unit) for column, values in zip(columns, read.values, strict=True)}

    @cached_property
    def _decimal(self) -> str | None:
        marks = _marks([self.column(role) for role in self.at if role not in self._textual])
        return marks.pop() if len(marks) == 1 else None

    def shares(self, role: str) -> Floats:
        """A column of chances, with NaN for a gap. Per cent is marked in the cell or header, or is 1 or more."""
        if role not in self.at:
            return np.full(len(self.table.rows), np.nan)
        column, texts = self.column(role), self.texts(role)
        bare = replace(
            column, cells=Grid.of([[text.removesuffix("%").strip()] for text in texts]).column(0, np.arange(len(texts)))
        )
        values = self._read([bare])[role][0] if any("%" in text for text in texts) else self._read([column])[role][0]
        marked = np.array([text.endswith("%") for text in texts], bool) | ("%" in column.name)
        if (large := ~marked & (values >= 1)).any() and (small := ~marked & (values < 1)).any():
            raise column.question(
                small, "{} could be a share or per cent, as others here are over 1. Write % after each."
            )
        values = np.where(marked | large, values / 100, values)
        if (wrong := (values <= 0) | (values >= 1)).any():
            raise column.question(wrong, "{} must be above 0% and below 100%, or blank.")
        return values

    def dates(self, role: str) -> list[str | None]:
        """As 2024-07-19, with None for a gap."""
        if role not in self.at:
            return [None] * len(self.table.rows)
        (dates,), _ = read_dates([self.column(role)], self._options.date_order, self.caveats)
        return [None if np.isnan(day) else iso(day) for day in dates.day]


def _marks(columns: list[Column]) -> set[str]:
    """The decimal marks that some cell cannot be read without."""
    lenient = [np.ones(len(column.rows), bool) for column in columns]
    return set[str]().union(*(marks_shown(*both_readings(*pair)[:2]) for pair in zip(columns, lenient, strict=True)))
