"""Cells as spans of one buffer, so that a million rows need no million strings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Integers

PADDING = bytes(8)
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_LONGEST_HASHED = 64
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Cells:
    """Trimmed UTF-8 texts. `typed` marks a workbook's own numbers and dates, which no locale has touched."""

    buffer: bytes  # Ends in PADDING.
    start: Integers
    size: Integers
    typed: Flags
    escaped: bool = False  # Whether quotation marks are still doubled.

    def __len__(self) -> int:
        return len(self.start)

    def take(self, which: Integers | Flags | slice) -> "Cells":
        return Cells(self.buffer, self.start[which], self.size[which], self.typed[which], self.escaped)

    def text(self, index: int) -> str:
        return self.take(slice(index, index + 1)).texts()[0]

    def texts(self) -> list[str]:
        buffer, spans = self.buffer, zip(self.start.tolist(), (self.start + self.size).tolist(), strict=True)
        texts = [buffer[start:end].decode() for start, end in spans]
        return [text.replace('""', '"') for text in texts] if self.escaped else texts

    def joined(self) -> bytes:
        """The cells, each followed by a NUL."""
        ends = np.cumsum(sizes := self.size + 1)
        places = np.repeat(self.start - ends + sizes, sizes) + np.arange(sizes.sum())
        letters = np.frombuffer(self.buffer, np.uint8).take(places)
        letters[ends - 1] = 0
        return bytes(letters)

    def eight_bytes(self, offset: int = 0) -> NDArray[np.uint64]:
        """Each cell's bytes from `offset` on, filled up with zeros."""
        every: NDArray[np.uint64] = np.ndarray(len(self.buffer) - 7, "<u8", self.buffer, strides=(1,))
        found = every[np.minimum(self.start + offset, len(every) - 1) if offset else self.start]
        found &= _MASKS.take(self.size - offset if offset else self.size, mode="clip")
        return found

    def hashes(self) -> NDArray[np.uint64]:
        """A number for each cell's first 64 bytes, which is 0 for a blank and the same in any table."""
        return _hashed(self._parts(), self.size)

    def _parts(self) -> list[NDArray[np.uint64]]:
        longest = min(int(self.size.max(initial=1)), _LONGEST_HASHED)
        return [self.eight_bytes(offset) for offset in range(0, longest, 8)]

    @cached_property
    def distinct(self) -> tuple[list[str], Integers]:
        """The different texts in order of appearance, and which of them each cell holds."""
        if len(self) > 500 and self.size.max() <= _LONGEST_HASHED:
            hashed = _hashed(parts := self._parts(), self.size)
            ordered = np.sort(hashed)
            keys = ordered[np.append(True, ordered[1:] != ordered[:-1])]
            codes = _places(keys, hashed) if len(keys) < 30_000 else np.unique(hashed, return_inverse=True)[1]
            first = np.full(len(keys), len(self))
            np.minimum.at(first, codes, np.arange(len(self)))
            if len(parts) == 1 or all((part[first][codes] == part).all() for part in parts):
                order = np.argsort(first)
                return self.take(first[order]).texts(), np.argsort(order)[codes]
        seen: dict[str, int] = {}
        numbered = [seen.setdefault(text, len(seen)) for text in self.texts()]
        return list(seen), np.array(numbered, np.int64)


def _places(keys: NDArray[np.uint64], values: NDArray[np.uint64]) -> Integers:
    """As `np.searchsorted`, for values that are all among the keys, but most are found at once in a hash table."""
    table = np.zeros(1 << 18, np.int32)
    table[(keys * _MIXER >> np.uint64(46)).view(np.int64)] = np.arange(len(keys))
    places = table.take((values * _MIXER >> np.uint64(46)).view(np.int64)).astype(np.int64)
    missed = np.flatnonzero(keys.take(places) != values)
    places[missed] = np.searchsorted(keys, values[missed])
    return places


def _hashed(parts: list[NDArray[np.uint64]], sizes: Integers) -> NDArray[np.uint64]:
    hashed = parts[0]
    for number, part in enumerate(parts[1:], 1):
        mixed = (hashed ^ hashed >> np.uint64(29)) * _MIXER + part
        hashed = np.where(sizes > 8 * number, mixed, hashed)
    return hashed


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of any length: row `i` is the cells from `first[i]` up to `first[i + 1]`."""

    cells: Cells
    first: Integers

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], typed: Iterable[bool] | None = None) -> "Grid":
        encoded = [text.strip().replace("\0", " ").encode(errors="replace") for text in chain.from_iterable(rows)]
        size = np.fromiter(map(len, encoded), np.int64, len(encoded))
        marks = np.zeros(len(size), bool) if typed is None else np.fromiter(typed, bool, len(size))
        cells = Cells(b"".join(encoded) + PADDING, np.cumsum(size) - size, size, marks)
        return cls(cells, np.cumsum([0, *map(len, rows)]))

    def __len__(self) -> int:
        return len(self.first) - 1

    def row(self, index: int) -> list[str]:
        return self.cells.take(slice(self.first[index], self.first[index + 1])).texts()

    def column(self, position: int, rows: Integers) -> Cells:
        """Blank where a row is too short."""
        index = self.first[rows] + position
        there = index < self.first[rows + 1]
        cells = self.cells.take(index * there)
        cells.size[~there] = 0
        return cells

    @cached_property
    def _filled_before(self) -> Integers:
        return np.append(0, np.cumsum(self.cells.size > 0))[self.first]

    @cached_property
    def filled(self) -> Integers:
        """How many cells of each row hold something."""
        return np.diff(self._filled_before)

    def leading(self, rows: Integers) -> Cells:
        """The first cell that holds something, in rows that are not empty."""
        cells = self.cells.take(self.first[rows])
        if cells.size.all():
            return cells
        return self.cells.take(np.flatnonzero(self.cells.size)[self._filled_before[rows]])
