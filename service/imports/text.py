"""Free text, split into words with no Python code run for each word."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from domain.arrays import Flags, Integers, blocks
from service.imports.cells import PADDING, Cells

_ROWS_AT_ONCE = 1 << 14
# Small letters for capitals, and spaces for the rest of ASCII but digits, and NUL, which parts the cells.
_PLAIN = bytes(
    code if not 0 < code < 128 else ord(chr(code).lower()) if chr(code).isalnum() else 32 for code in range(256)
)
_ACCENTS, _FOREIGN_MARKS = re.compile("[\u0300-\u036f]+"), re.compile(r"[^\w\x00-\x7f]")
_NEGATIONS = """no, not, without, never, not yet, not been, no need to, wasn t, weren t, isn t, didn t, couldn t,
    don t, kein, keine, nicht, ohne, pas, sans, niet, geen, zonder, sin"""
_IRREGULAR = {"tooth": "teeth", "teeth": "tooth", "foot": "feet", "feet": "foot"}


def _plain(text: bytes) -> bytes:
    """Without letter case, accents or punctuation."""
    if not text.isascii():
        folded = _ACCENTS.sub("", unicodedata.normalize("NFKD", text.decode().casefold()))
        text = _FOREIGN_MARKS.sub(" ", folded).encode()
    return text.translate(_PLAIN)


def words_of(text: str) -> list[str]:
    return _plain(text.encode()).decode().split()


def plurals(word: str) -> set[str]:
    """The word in the singular and the plural, whichever it was given in."""
    forms = {word, word + "s", word + "es", re.sub("y$", "ies", word), re.sub("fe?$", "ves", word)}
    if len(word) > 3 and word.endswith("s") and not word.endswith("ss"):
        forms |= {word[:-1], re.sub("(?<=[sxh])es$", "", word), re.sub("ies$", "y", word)}
    return forms | {_IRREGULAR.get(word, word)}


def inflections(word: str) -> set[str]:
    """The same for a verb, and for the noun that is made from it: replace, replaced, replacing, replacement."""
    stem = word.removesuffix("e")
    stems = (stem, stem + stem[-1:])
    return plurals(word) | plurals(word + "ment") | {each + end for each in stems for end in ("ed", "ing", "al")}


class Text:
    """The words of a column in reading order, each as its place in the vocabulary, with the row that it is in."""

    def __init__(self, cells: Cells) -> None:
        self._count, self._vocabulary = len(cells), dict[str, int]()
        codes, rows = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
        for block in blocks(len(cells), _ROWS_AT_ONCE):
            buffer = _plain(cells.take(block).joined()) + PADDING
            letters = np.frombuffer(buffer, np.uint8)
            starts, ends = np.flatnonzero(np.diff(letters > 32, prepend=False)).reshape(-1, 2).T
            words, which = Cells(buffer, starts, ends - starts, np.zeros(len(starts), bool)).distinct
            numbers = [self._vocabulary.setdefault(word, len(self._vocabulary)) for word in words]
            codes.append(np.array(numbers, np.int32)[which])
            counts = np.diff(np.searchsorted(starts, np.flatnonzero(letters == 0)), prepend=0)
            rows.append(np.repeat(np.arange(len(counts), dtype=np.int32) + block.start, counts))
        self._codes, self._rows = np.concatenate(codes), np.concatenate(rows)

    def _marked(self, words: Iterable[str]) -> Flags:
        """Which words of the vocabulary are among these."""
        marked = np.zeros(len(self._vocabulary), bool)
        marked[[self._vocabulary[word] for word in words if word in self._vocabulary]] = True
        return marked

    def _rows_at(self, places: Integers, *, affirmed: bool) -> Flags:
        for negation in _NEGATIONS.split(",") if affirmed else ():
            denied = places
            for step, word in enumerate(reversed(negation.split()), 1):
                denied = denied[denied >= step] if word in self._vocabulary else denied[:0]
                same_row = self._rows[denied - step] == self._rows[denied]
                denied = denied[same_row & (self._codes[denied - step] == self._vocabulary.get(word))]
            places = np.setdiff1d(places, denied) if len(denied) else places
        held = np.zeros(self._count, bool)
        held[self._rows[places]] = True
        return held

    def holding(
        self, phrases: Iterable[str], forms: Callable[[str], set[str]] = plurals, *, affirmed: bool = False
    ) -> Flags:
        """The rows that hold any of the phrases as whole words, in any of their `forms`.

        With `affirmed`, a phrase that follows a word such as "not" does not count.
        """
        parted = [words for phrase in phrases if (words := words_of(phrase))]
        alone = self._marked(form for words in parted if len(words) == 1 for form in forms(words[0]))
        found = [np.flatnonzero(alone.take(self._codes))]
        for first, *rest in (words for words in parted if len(words) > 1):
            places = np.flatnonzero(self._marked(forms(first))[self._codes[: -len(rest)]])
            for step, word in enumerate(rest, 1):
                same_row = self._rows[places + step] == self._rows[places]
                places = places[same_row & self._marked(forms(word))[self._codes[places + step]]]
            found.append(places)
        return self._rows_at(np.concatenate(found), affirmed=affirmed)

    def matching(self, pattern: re.Pattern[str], *, affirmed: bool = False) -> Flags:
        """The rows that hold a word which begins with the pattern."""
        marked = self._marked(filter(pattern.match, self.counts))
        return self._rows_at(np.flatnonzero(marked.take(self._codes)), affirmed=affirmed)

    @property
    def filled(self) -> Flags:
        return np.bincount(self._rows, minlength=self._count) > 0

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many rows hold each word that begins with a letter."""
        pairs = np.sort(self._rows.astype(np.int64) << 32 | self._codes)
        counts = np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] & 0xFFFFFFFF, minlength=len(self._vocabulary))
        return {word: count for word, count in zip(self._vocabulary, counts.tolist(), strict=True) if word[0].isalpha()}
