"""How the domain refuses input, and how it owns up to an assumption."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

TOO_EXTREME = "These numbers are too extreme to compute with accurately. Check their sizes and units."
"""What an `ArithmeticError` from the maths means for whoever gave the input."""


class InvalidInput(ValueError):
    """Input that has no answer. `path` leads to the field at fault, and the message says what would be accepted."""

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message)
        self.path = path


@contextmanager
def within(*path: str | int) -> Iterator[None]:
    """Mark refusals raised in the block as being about the value at `path`."""
    try:
        yield
    except InvalidInput as error:
        error.path = (*path, *error.path)
        raise


@dataclass(frozen=True)
class Caveat:
    """Something that was assumed, clamped or skipped on the way to a result."""

    code: str
    detail: str

    def about(self, subject: str) -> "Caveat":
        """The same, saying which expert, cause or asset it concerns."""
        return Caveat(self.code, f"{subject}: {self.detail}")


def brief(result: object, gist: str, caveats: Sequence[Caveat] = ()) -> str:
    """A one-line repr for a result whose fields would fill pages. It never hides that there are caveats."""
    codes = f"; caveats: {', '.join(dict.fromkeys(each.code for each in caveats))}" if caveats else ""
    return f"<{type(result).__name__}: {gist}{codes}>"


def listed(names: Sequence[object], most: int, count: int = 0) -> str:
    """The first `most` names for a message, and how many more there are of `count`, which is by default all.

    >>> listed("abcde", 3)
    'a, b, c and 2 more'
    """
    more = (count or len(names)) - most
    return ", ".join(map(str, names[:most])) + (f" and {more:,} more" if more > 0 else "")
