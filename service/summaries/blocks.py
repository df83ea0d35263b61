"""What a summary is made of: paragraphs and tables, and the figures in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """The first `texts` columns hold words, and the others figures."""

    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    texts: int = 1


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Item:
    """A paragraph in a list."""

    text: str


Block = str | Heading | Item | Table
Blocks = Iterator[Block]

NONE = "-"


def figure(value: float | None, absent: str = NONE) -> str:
    """To three digits, or to a whole number if that is more.

    >>> figure(0.012345), figure(12.04), figure(12345.6), figure(None)
    ('0.0123', '12', '12,346', '-')
    """
    if value is None or math.isinf(value):
        return absent
    return f"{value:,.0f}" if 99.95 <= abs(value) < 1e12 else f"{value:.3g}"


def percent(share: float | None) -> str:
    """Never rounded to 0% or 100%, which would claim certainty.

    >>> percent(0.314), percent(0.999), percent(0.001), percent(0)
    ('31%', '>99%', '<1%', '0%')
    """
    if share is None:
        return NONE
    return ">99%" if share >= 0.995 else "<1%" if 0 < share <= 0.005 else f"{share:.0%}"


def span(ends: Sequence[float | None], absent: str = "no limit") -> str:
    return " to ".join(figure(end, absent) for end in ends)


def few(table: Table, most: int = 12) -> Blocks:
    """The first rows of a table, and how many more there are."""
    yield Table(table.titles, table.rows[:most], table.texts)
    if len(table.rows) > most:
        yield f"And {len(table.rows) - most:,} more."
