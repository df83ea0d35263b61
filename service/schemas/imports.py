"""What /v1/records/import answers."""

from collections.abc import Mapping
from typing import Any

from service.schemas.base import Part, Result
from service.schemas.columns import Numbers, Texts
from service.schemas.fields import Field, Integer, ListOf, Number, Object, Text
from service.schemas.records import RecordsSchema


class _Names(Field):
    expected = "an object"
    json_schema: Mapping[str, Any] = {"type": "object", "additionalProperties": {"type": "string"}}


class _LongList(ListOf):
    """Dataclasses with just the fields of their schema, which orjson writes with no Python code run for each."""

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value


class RecordGroupSchema(Part):
    """The lives of one component."""

    name = Text("The component, as the file spells it.")
    records = Object(RecordsSchema, "Its lives, as /v1/plan takes them.")


class PartsInServiceSchema(Part):
    """Columns with a row for each part that is still running."""

    id = Texts("Names the part.")
    type = Texts("The name of its group. Null for an asset of an asset list that has its own Weibull.", gaps=True)
    age = Numbers("Its age when observation ends. Null where an asset list gives none.", gaps=True)
    shape = Numbers("From an asset list: its own Weibull shape.", gaps=True, optional=True)
    scale = Numbers("From an asset list: its own Weibull scale.", gaps=True, optional=True)
    preventive_cost = Numbers("From an asset list: its own cost of a planned replacement.", gaps=True, optional=True)
    failure_cost = Numbers("From an asset list: its own cost of a failure.", gaps=True, optional=True)


class SkippedRowSchema(Part):
    """A row that is in no record."""

    row = Integer("Its number in the file, from 1.")
    reason = Text("Why it was left out.")
    source = Text("Its file or sheet, where there are several.", optional=True)


class TermSchema(Part):
    """A word of the descriptions."""

    word = Text("The word, in small letters and without accents.")
    count = Integer("How many rows hold it.")


class GroupCostsSchema(Part):
    """What one group's jobs cost, by the cost column. The rows of one job are added up, and 0 does not count."""

    name = Text("The group.")
    failure = Number("The median cost of a failure; null if none has a cost.", nullable=True)
    preventive = Number("The median cost of a planned replacement; null if none has a cost.", nullable=True)
    failure_count = Integer("How many failures have a cost.")
    preventive_count = Integer("How many planned replacements have one.")


class WordReadSchema(Part):
    """A word of the state or event column."""

    word = Text("The word.")
    kind = Text("What it was taken to mean: the KIND of a `KIND_words` option, such as `failure`.")
    rows = Integer("How many rows hold it.")


class RowCountsSchema(Part):
    """What became of every row."""

    total = Integer("The sum of the others.")
    header = Integer("Rows that name the columns.")
    empty = Integer("Rows with nothing in them.")
    used = Integer("Rows that went into the records.")
    skipped = Integer("Rows that are listed in `skipped`.")


class TableReadingSchema(Part):
    """How one of several files or sheets was read."""

    name = Text("The file, the sheet, or both.")
    columns = _Names("For each role, the header of the column that was read for it.")
    headers = Texts("All its columns.")
    rows = Object(RowCountsSchema, "What became of its rows.")


class FileReadingSchema(Part):
    """How the file was read, in the terms of the options. What played no part is null."""

    layout = Text("`life_table`, `event_log` or `asset_list`.")
    format = Text("`text` or `workbook`.")
    encoding = Text("The encoding of a text file.", nullable=True)
    delimiter = Text("What separates the cells of a text file.", nullable=True)
    decimal = Text("The decimal mark: `point` or `comma`.", nullable=True)
    date_order = Text("The order of day, month and year.", nullable=True)
    sheet = Text("The sheet of a workbook.", nullable=True)
    header_row = Integer("The row that names the columns, or 0 for none.")
    unit = Text("The unit of the ages. Null where the file gives ages and names no unit.", nullable=True)
    as_of = Text("When observation ends.", nullable=True)
    headers = Texts("Every column, by a name that a `ROLE_column` option accepts.")
    words = _LongList(Object(WordReadSchema), "How each state or event word was taken.")
    rows = Object(RowCountsSchema, "What became of every row.")
    terms = _LongList(Object(TermSchema), "The commonest words of the descriptions, to choose `component_words` from.")
    costs = ListOf(Object(GroupCostsSchema), "For each group that has costs in the cost column.")
    sources = ListOf(Object(TableReadingSchema), "Each file or sheet, where there are several.", optional=True)


class ImportedRecordsSchema(Result):
    """A file's lives, and an account of how it was read."""

    records = Object(RecordsSchema, "All the lives, of every component.")
    groups = ListOf(Object(RecordGroupSchema), "The same lives, by component.")
    assets = Object(PartsInServiceSchema, "The parts in service, as /v1/fleet/plan takes them.")
    columns = _Names("For each role, such as `age` or `state`, the header of the column that was read for it.")
    skipped = _LongList(Object(SkippedRowSchema), "Every row that was left out, but for headers and empty rows.")
    reading = Object(FileReadingSchema, "How the file was read. Check it before trusting the records.")
