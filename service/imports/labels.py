"""The names of assets, components and causes, with the different spellings of one name made one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Integers
from domain.errors import Caveat
from service.imports.column import GAPS, Column
from service.imports.roles import Roles
from service.imports.unclear import listed, quoted

ALL, UNSPECIFIED = "all", "unspecified"
_PADDED = 8  # Digits. SAP fills its numbers up with zeros, but a plant may well have both a 007 and a 7.
_MARKS = re.compile(r"(?<!\d)0+(?=\d)|[\W_]")


@dataclass(frozen=True, eq=False)
class Labels:
    """Each row's name, as an index into `names`. A blank is the name ""."""

    names: list[str]
    codes: Integers

    @property
    def blank(self) -> Flags:
        return np.array([not name for name in self.names], bool)[self.codes]

    @property
    def ranks(self) -> Integers:
        """Each name's place in alphabetical order."""
        return np.argsort(np.argsort(np.array(self.names, object)))

    def take(self, which: Flags | Integers) -> "Labels":
        return Labels(self.names, self.codes[which])

    def of(self, which: Flags | Integers | slice, blank: str) -> tuple[str, ...]:
        return tuple(np.array([name or blank for name in self.names], object)[self.codes[which]])


def read_labels(roles: Roles, role: str, absent: str = "") -> Labels:
    table = roles.table
    if role not in roles.at:
        if role in roles.by_name:
            absent = table.source.sheet or table.source.file.rsplit(".", 1)[0] or absent
        return Labels([absent], np.zeros(len(table.rows), np.int64))
    return labels_of(table.column(roles.at[role], role), table.caveats)


def labels_of(column: Column, caveats: list[Caveat]) -> Labels:
    """Names that differ only in case, spacing, Unicode form or a full stop are one, as are a typed 7 and 007."""
    texts, codes = column.cells.distinct
    if column.role == "asset" and "+" in "".join(texts):
        rounded = column.where(re.compile(r"\d[.,]\d{1,5}E\+\d\d").fullmatch)
        column.demand(rounded, "{} is an id that a spreadsheet has rounded, so assets cannot be told apart.")
    numbers = {texts[code] for code in np.unique(codes[column.cells.typed])}
    return _unified(Labels(texts, codes), column.role, caveats, numbers)


def joined(tables: Sequence[Labels], role: str, caveats: list[Caveat]) -> Labels:
    """The rows of several tables, whose spellings may differ from each other too."""
    if len(tables) == 1:
        return tables[0]
    starts = np.cumsum([0, *(len(each.names) for each in tables)])
    codes = np.concatenate([each.codes + start for each, start in zip(tables, starts, strict=False)])
    return _unified(Labels([name for each in tables for name in each.names], codes), role, caveats)


def _unified(labels: Labels, role: str, caveats: list[Caveat], typed: Collection[str] = ()) -> Labels:
    padded = (text.lstrip("0") for text in labels.names if text[:1] == "0" and len(text) >= _PADDED and text.isdigit())
    numbers, first = {*typed, *padded} - {""}, dict[str, int]()
    names, renumbered, merged = list[str](), [], []
    for text in labels.names:
        text = " ".join(text.split())
        key = unicodedata.normalize("NFKC", text).casefold()
        key = key if key in GAPS else key.rstrip(".")
        if key in GAPS and (role != "asset" or not key.isalpha()):
            key = text = ""
        elif numbers and text.lstrip("0") in numbers:
            key = text.lstrip("0")
        if (code := first.setdefault(key, len(names))) == len(names):
            names.append(text)
        elif names[code] != text:
            merged.append(text)
        renumbered.append(code)
    if merged:
        detail = f"Each of {listed(dict.fromkeys(merged))} was taken for another spelling of an earlier {role}."
        caveats.append(Caveat("names_merged", detail))
    if role in ("asset", "component"):
        caveats += _alike(dict(zip(first, names, strict=True)), role)
    return Labels(names, np.array(renumbered, np.int64)[labels.codes])


def _alike(names: dict[str, str], role: str) -> list[Caveat]:
    """Point out the names that differ only in spaces, punctuation or leading zeros. P-1.1 may well not be P-11."""
    spellings = defaultdict[str, list[str]](list)
    for key, name in names.items():
        spellings[_MARKS.sub("", key)].append(name)
    alike = [" and ".join(map(quoted, each[:4])) for bare, each in spellings.items() if bare and len(each) > 1]
    more = f"; and {len(alike) - 6:,} more" if len(alike) > 6 else ""
    cure = "spell them alike" + ", or join them with `component_words`" * (role == "component")
    detail = (
        f"Names that differ only in spaces, punctuation or leading zeros were kept apart: {'; '.join(alike[:6])}{more}."
    )
    return [Caveat("names_alike", f"{detail} If they are one {role}, {cure}.")] if alike else []
