"""How a file is refused, in a form from which a page can ask its user and try again."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from domain import errors
from domain.arrays import Integers


@dataclass(frozen=True)
class ShownRow:
    """A row of the file, from 1, as a question shows it."""

    row: int
    cells: Sequence[str]


class Unclear(errors.InvalidInput):
    """A question: the file cannot be read without a guess.

    Any one of `options` settles it, and none is given where only a change to the file will. `choices` are values for
    the first of them. For an unknown word the options are the `KIND_words`, and `value` is the word to put in one.

    The reader does not stop at the first question. It takes the options in `meanwhile` for an answer, or leaves out
    the rows that are at fault, and reads again to find what it would have asked next.
    """

    def __init__(
        self,
        message: str,
        *,
        row: int | None = None,
        column: str | None = None,
        options: Iterable[str] = (),
        choices: Iterable[str] = (),
        value: str | None = None,
        rows: Integers | None = None,
        meanwhile: Mapping[str, Sequence[str]] | None = None,
        faults: Sequence[str] = (),
    ) -> None:
        """`rows` are all that it concerns, from 1. If those are bad rows, `faults` says what is wrong with each."""
        super().__init__(message)
        self.row = int(rows[0]) if row is None and rows is not None and len(rows) else row
        self.column, self.value, self.concerned = column, value, rows
        self.options, self.choices = tuple(options), tuple(choices)
        self.meanwhile, self.faults = meanwhile or {}, faults
        self.source: str | None = None
        """The file or sheet, where there are several."""
        self.row_count: int | None = None
        self.rows: Sequence[ShownRow] = ()
        self.others: Sequence[Unclear] = ()
        """The further questions of the same reading."""

    def __str__(self) -> str:
        place = [] if self.source is None else [f"in {quoted(self.source)}"]
        place += [] if self.row is None else [f"row {self.row}"]
        place += [] if self.column is None else [f"column {quoted(self.column)}"]
        where = ", ".join(place)
        return f"{where[0].upper()}{where[1:]}: {self.args[0]}" if where else str(self.args[0])

    @property
    def option(self) -> str | None:
        return self.options[0] if self.options else None


class NothingLeft(Unclear):
    """No life is left in the file. That is not worth saying if it may come of an answer that was only assumed."""


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listed(texts: Iterable[str], most: int = 12) -> str:
    return errors.listed(list(map(quoted, texts)), most)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
