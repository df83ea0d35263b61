"""How a file is refused, in a form from which a page can ask its user and try again."""

from collections.abc import Iterable

from domain import errors


class Unclear(errors.InvalidInput):
    """A file that cannot be read without a guess.

    Any one of `options` settles it, and none is given where only a change to the file will. `choices` are values for
    the first of them. For an unknown word the options are the `KIND_words`, and `value` is the word to put in one.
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
    ) -> None:
        place = [] if row is None else [f"row {row}"]
        place += [] if column is None else [f"column {quoted(column)}"]
        where = ", ".join(place)
        super().__init__(f"{where[0].upper()}{where[1:]}: {message}" if where else message)
        self.row, self.column, self.value = row, column, value
        self.options, self.choices = tuple(options), tuple(choices)

    @property
    def option(self) -> str | None:
        return self.options[0] if self.options else None


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listed(texts: Iterable[str], most: int = 12) -> str:
    return errors.listed(list(map(quoted, texts)), most)
