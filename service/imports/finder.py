"""What each column may mean, by its header and its cells, and how one is picked for a role."""

import re
from collections import Counter

import numpy as np

from domain.arrays import Integers
from domain.errors import Caveat
from service.imports.column import GAPS, Column
from service.imports.dates import is_blank, is_date
from service.imports.names import TIMES, UNITS, senses, squashed
from service.imports.numbers import is_number
from service.imports.options import TABLE_NAME
from service.imports.table import Table
from service.imports.text import Text
from service.imports.unclear import Unclear, listed, quoted
from service.imports.words import Kind, is_flag, usual_kind

NUMBERS, DATES, WORDS = ("number", "serial"), ("date", "serial"), ("number", "serial", "text")
ANY = (*WORDS, "date")


def _content(texts: list[str]) -> str:
    def kind(text: str) -> str:
        if is_date(text):
            return "date"
        if re.fullmatch(r"(?i)(?:[01]?\d|2[0-4]):\d\d(:\d\d)?( ?[ap]m)?", text):
            return "clock"
        if is_number(text):
            return "serial" if re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", text) else "number"
        return "text"

    kinds = Counter(kind(text) for text in texts if text.lower() not in GAPS)
    if kinds["number"]:
        kinds["number"] += kinds.pop("serial", 0) + kinds.pop("clock", 0)
    dated = [text for text in texts if not is_blank(text)]
    if kinds["date"] and kinds["date"] >= len(dated) / 2:
        return "date"
    return max(kinds, key=lambda name: (kinds[name], name != "text")) if kinds else "empty"


class Finder:
    """`at` gives the position of each role's column, starting with those that the caller named."""

    def __init__(self, table: Table) -> None:
        self.table, self.options = table, table.options
        self.senses = [senses(text) for text in table.header]
        self.samples = [table.sample(position) for position in range(len(table.header))]
        self.content = list(map(_content, self.samples))
        named = self.options.columns
        self.declined = {role for role, name in named.items() if name.strip().rpartition("|")[2] in ("-", "")}
        self.by_name = {role for role in ("asset", "component") if named.get(role) == TABLE_NAME}
        """The roles for which the table's own name stands in."""
        self.declined |= self.by_name
        found = {role: self._position(role, name) for role, name in named.items() if role not in self.declined}
        self.at = {role: position for role, position in found.items() if position is not None}
        self.named = set(self.at)
        self.also_read: set[int] = set()
        """Columns that have no role, but were heeded."""
        self._texts: dict[str, tuple[Integers, Text]] = {}
        if not table.header_row:
            self._guess_senses()
        self._refine_senses()

    @property
    def headers(self) -> list[str]:
        table = self.table
        return [
            name
            for name, text, held in zip(table.names, table.header, self.content, strict=True)
            if text or held != "empty"
        ]

    def column(self, role: str) -> Column:
        return self.table.column(self.at[role], role)

    def text(self, role: str) -> Text:
        """The words of a column, which are split only once for the same rows."""
        if role not in self._texts or self._texts[role][0] is not self.table.rows:
            self._texts[role] = self.table.rows, Text(self.column(role).cells)
        return self._texts[role][1]

    @property
    def texts(self) -> list[Text]:
        """The descriptions as they were last split, with the rows that have been skipped since."""
        if "description" not in self.at:
            return []
        return [self._texts["description"][1] if "description" in self._texts else self.text("description")]

    @property
    def unread(self) -> list[int]:
        """The columns that hold something, and have no role."""
        used = {*self.at.values(), *self.also_read}
        return [at for at, held in enumerate(self.content) if at not in used and held not in ("empty", "unit")]

    def means(self, role: str, sense: str) -> bool:
        return role in self.at and sense in self.senses[self.at[role]]

    def unit(self) -> str | None:
        """The unit that a column of units gives to every row."""
        if "unit" not in self.content:
            return None
        column = self.table.column(self.content.index("unit"), "unit")
        texts, codes = column.cells.distinct
        units = [UNITS.get(squashed(text), text) for text in texts]
        first = next(filter(None, units), None)
        other = np.array([unit not in (first, "") for unit in units], bool)[codes]
        message = f"{{}} is not {first}, as the rows above are. Give every age in one unit"
        column.check(other, f"{message}, or if these are ids, set `asset_column`.", "asset_column")
        return first

    def ask(self, why: str, *roles: str, among: list[int] | None = None, guess: str | None = None) -> Unclear:
        """Ask for the column of one of the roles. Reading goes on with the `guess`, or the first it may be `among`."""
        names = self.headers if among is None else [self.table.names[position] for position in among]
        options, guess = [f"{role}_column" for role in roles], guess or (names[0] if among else None)
        message = f"{why} Set {' or '.join(f'`{option}`' for option in options)} to one of {listed(names)}."
        if self.table.name is not None and getattr(self.options, options[0]):
            message += " Put `|` between the names of different tables' columns."
        return Unclear(
            message,
            row=self.table.header_row or None,
            column=names[0] if among else None,
            options=options,
            choices=names,
            meanwhile={options[0]: guess} if guess else None,
        )

    def _position(self, role: str, given: str) -> int | None:
        """None if this is one of several tables, and another may have the column."""
        table = self.table
        for name in map(str.strip, dict.fromkeys([given, *given.split("|")])):
            for names, same in ((table.names, str), (table.header, str.casefold), (table.header, squashed)):
                found = [at for at, text in enumerate(names) if same(text) == same(name) != ""]
                if len(found) > 1:
                    question = self.ask(f"Several columns are called {quoted(name)}.", role, among=found)
                    question.meanwhile = {}
                    raise question
                if found:
                    return found[0]
            if (number := re.fullmatch(r"#?([0-9]{1,4})", name)) and 1 <= int(number[1]) <= len(table.names):
                return int(number[1]) - 1
        if table.name is None:
            raise self.ask(f"There is no column {quoted(given)}.", role)
        return None

    def _guess_senses(self) -> None:
        """With no header, a column's content is all there is."""
        dates = [at for at, held in enumerate(self.content) if held == "date"]
        for at, (held, sample) in enumerate(zip(self.content, self.samples, strict=True)):
            if held == "date":
                self.senses[at] = {"date" if len(dates) == 1 else "from" if at == dates[0] else "to": 0}
            elif held in NUMBERS and not all(map(is_flag, sample)):
                self.senses[at] = {"usage": 0}
            elif held == "text" and not self._is_worded(at) and not any(each.get("asset") == 0 for each in self.senses):
                self.senses[at] = {"asset": 0} if at == 0 or dates else {}
        detail = "The file has no header, so its columns were told apart by their content. Check `columns`."
        self.table.caveats.append(Caveat("no_header", detail))

    def _refine_senses(self) -> None:
        """What a header leaves open, and its cells settle."""
        measured = any(held in NUMBERS for held in self.content)
        for at, (meant, sample) in enumerate(zip(self.senses, self.samples, strict=True)):
            if at in self.at.values():
                continue
            if "unit" in meant and measured and sum(squashed(text) in UNITS for text in sample) > 0.8 * len(sample):
                self.content[at] = "unit"
            elif squashed(self.table.header[at]).startswith("subset"):  # Weibull++ keeps failure modes here too.
                self.senses[at] = meant if self.table.column(at, "component").cells.size.all() else {"cause": 1}
        dates = [at for at, held in enumerate(self.content) if held == "date"]
        if len(dates) == 1 and not self.senses[dates[0]] and not any(meant.keys() & TIMES for meant in self.senses):
            others = [at for at, held in enumerate(self.content) if held in NUMBERS and not self.senses[at]]
            self.senses[dates[0]] = {} if others or self.at.keys() & TIMES else {"date": 0}

    def _candidates(self, *wanted: str, among: tuple[str, ...]) -> list[int]:
        """The free columns with one of these senses, best first."""
        ranks = {
            at: min(meant[sense] for sense in wanted if sense in meant)
            for at, meant in enumerate(self.senses)
            if at not in self.at.values() and self.content[at] in among and meant.keys() & wanted
        }
        return sorted(ranks, key=ranks.__getitem__)

    def _find(self, role: str, *wanted: str, among: tuple[str, ...], ask: bool = True) -> bool:
        if role in self.at or role in self.declined or not (found := self._candidates(*wanted, among=among)):
            return role in self.at
        ranks = [min(self.senses[at].get(sense, 99) for sense in wanted) for at in found]
        best = [at for at, rank in zip(found, ranks, strict=True) if rank == ranks[0]]
        if ask and len(best) > 1:
            first = self.table.column(best[0], role).cells.texts()
            if any(self.table.column(at, role).cells.texts() != first for at in best[1:]):
                raise self.ask(f"More than one column could be the {role.replace('_', ' ')}.", role, among=best)
        self.at[role] = found[0]
        self._note_choice(role, found[1:])
        return True

    def _note_choice(self, role: str, others: list[int]) -> None:
        if others:
            names = self.table.names
            detail = f"Used {quoted(names[self.at[role]])}, and not {listed(names[at] for at in others)}. "
            self.table.caveats.append(Caveat("column_chosen", detail + f"Set `{role}_column` to change that."))

    def _is_worded(self, at: int) -> bool:
        known = [usual_kind(text) != Kind.UNKNOWN for text in self.samples[at]]
        return sum(known) > len(known) / 2
