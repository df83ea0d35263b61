"""What an import gives: the records, and an account of how the file was read."""

from dataclasses import dataclass

from domain.arrays import Floats
from domain.errors import Caveat
from domain.records import Records


@dataclass(frozen=True)
class Group:
    """The lives of one component, and how many of its failures a log shows to have been repaired."""

    name: str
    records: Records
    repairs: float = 0


@dataclass(frozen=True)
class InService:
    """Columns with a row for each part that is still running. Its `type` is the name of its group.

    Only an asset list can give the others, or leave a gap, which is infinite.
    """

    id: tuple[str, ...]
    type: tuple[str | None, ...]
    age: Floats
    shape: Floats | None = None
    scale: Floats | None = None
    preventive_cost: Floats | None = None
    failure_cost: Floats | None = None


# There may be a million of these, and a frozen one takes three times as long to make.
@dataclass
class Skipped:
    row: int
    reason: str


@dataclass
class SkippedFrom(Skipped):
    source: str


@dataclass(frozen=True)
class Term:
    """A word of the descriptions, and how many rows hold it."""

    word: str
    count: int


@dataclass(frozen=True)
class GroupCosts:
    """A group's median cost of a failure and of a planned replacement, infinite if unknown, and from how many."""

    name: str
    failure: float
    preventive: float
    failure_count: int
    preventive_count: int


@dataclass(frozen=True)
class Word:
    """A word of the state or event column, the `KIND_words` that it was taken as, and how many rows hold it."""

    word: str
    kind: str
    rows: int


@dataclass(frozen=True)
class RowCounts:
    """`total` is the sum of the others. Every `skipped` row is listed with its reason, titles and totals too."""

    total: int
    header: int
    empty: int
    used: int
    skipped: int


@dataclass(frozen=True)
class TableReading:
    """How one of several files or sheets was read."""

    name: str
    columns: dict[str, str]
    headers: tuple[str, ...]
    rows: RowCounts


@dataclass(frozen=True)
class Reading:
    """How the files were read, in the terms of the options. What played no part is None.

    Where several tables differ, as in their encoding, this has the first one's.
    """

    layout: str
    format: str  # "text" or "workbook"
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    date_order: str | None
    sheet: str | None
    header_row: int
    unit: str | None  # None where the file gives ages and its header names no unit.
    as_of: str | None
    headers: tuple[str, ...]  # Every column, by a name that a `ROLE_column` option accepts.
    words: tuple[Word, ...]
    rows: RowCounts
    terms: tuple[Term, ...]
    costs: tuple[GroupCosts, ...]
    sources: tuple[TableReading, ...] | None


@dataclass(frozen=True)
class Imported:
    records: Records
    groups: tuple[Group, ...]
    assets: InService
    columns: dict[str, str]
    skipped: list[Skipped]
    caveats: tuple[Caveat, ...]
    reading: Reading
