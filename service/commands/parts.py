"""The parts sheet: a row for each component, with its costs, family and words, and one more for each further expert."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from domain.elicitation.three_point import ThreePoints
from domain.errors import InvalidInput
from domain.fleet.calendar import DAYS
from service.imports import Imported, ImportOptions, Unclear
from service.imports.names import squashed
from service.imports.sheet import Sheet
from service.imports.unclear import quoted
from service.operations.fleet.table import inert

_HEADERS = {
    "component": "component part type parttype name",
    "preventive_cost": "preventivecost preventive planned",
    "failure_cost": "failurecost failure corrective unplanned",
    "low": "low lowage lowlife early earlyage p20 b20",
    "mode": "mode likely mostlikely likelyage mostlikelyage mostlikelylife typical typicalage typicallife",
    "high": "high highage highlife late lateage p80 b80",
    "expert": "expert expertname engineer who",
    "family": "family partfamily familyname",
    "words": "words keywords componentwords",
    "-": "failuresonrecord logspreventivecost logsfailurecost note notes comment comments remarks description",
}
_AGES = ("low", "mode", "high")
COSTS = ("preventive", "failure")


@dataclass
class Part:
    """What the sheet says of one component. `row` is its first."""

    name: str
    row: int
    fields: dict[str, Any] = field(default_factory=dict)
    """By role: each of which holds for the whole component."""
    experts: list[dict[str, Any]] = field(default_factory=list)


@dataclass(frozen=True)
class PartsSheet:
    parts: Sequence[Part] = ()
    unit: str | None = None
    """That of the experts' ages, if the sheet names one."""
    notes: Sequence[str] = ()

    @property
    def component_words(self) -> list[str]:
        """As the importer takes them. A part with no words is found by its name."""
        names = ((part.name.replace(":", " "), part.fields.get("words")) for part in self.parts)
        return [f"{name}:{(words or name).replace(';', ',')}" for name, words in names]

    def matched(self, components: Sequence[str], terms: Sequence[str] = ()) -> tuple[dict[str, Part], list[str]]:
        """Each component's part, whatever its case, spaces or punctuation; and a note on each that matches none.

        The note gives the nearest of the components and of the `terms`, which are words that could name one.
        """
        exact, alike = {part.name: part for part in self.parts}, {_key(part.name): part for part in self.parts}
        found = {name: part for name in components if (part := exact.get(name) or alike.get(_key(name)))}
        keys, used = {_key(name): name for name in (*terms, *components)}, {part.row for part in found.values()}
        notes = []
        for part in (part for part in self.parts if part.row not in used):
            nearest = get_close_matches(_key(part.name), keys, 1, 0)
            near = "".join(f" The nearest is {quoted(keys[key])}." for key in nearest)
            notes.append(f"Row {part.row}: {quoted(part.name)} matches no component, and is not used.{near}")
        return found, notes

    def factor_to(self, unit: str | None) -> float:
        """What turns the experts' ages into the history's unit."""
        if self.unit is None or self.unit == unit or not any(part.experts for part in self.parts):
            return 1.0
        if self.unit not in DAYS or unit not in DAYS:
            cure = f"Give them in {unit}." if unit else "Say what the history's are in with `unit`."
            raise Unclear(f"The ages are in {self.unit}, and the history's in {unit or 'no stated unit'}. {cure}")
        return DAYS[self.unit] / DAYS[unit or ""]


def _key(name: str) -> str:
    return squashed(name) or name


def read_parts(data: bytes, options: ImportOptions) -> PartsSheet:
    sheet = Sheet(data, _HEADERS, options)
    (costs, _), (ages, unit) = sheet.numbers(*(f"{each}_cost" for each in COSTS)), sheet.numbers(*_AGES)
    columns: dict[str, list[Any]] = {role: values.tolist() for role, values in costs.items()}
    columns |= {"words": sheet.texts("words"), "family": _spelled_alike(sheet.texts("family"))}
    parts: dict[str, Part] = {}
    for place, (row, name, expert) in enumerate(
        zip(sheet.rows, sheet.texts("component"), _spelled_alike(sheet.texts("expert")), strict=True)
    ):
        if not name:
            raise Unclear("The row names no component. Fill it in.", row=row, column=sheet.column("component").name)
        part = parts.setdefault(name.casefold(), Part(name, row))
        for role, value in ((role, column[place]) for role, column in columns.items()):
            if value and value == value and part.fields.setdefault(role, value) != value:
                message = f"An earlier row gives {quoted(name)} another value. Leave one of them blank."
                raise Unclear(message, row=row, column=sheet.column(role).name)
        answer = {role: float(ages[role][place]) for role in _AGES}
        if not all(map(math.isnan, answer.values())):
            part.experts.append(_expert(answer, row) | ({"name": expert} if expert else {}))
    return PartsSheet(list(parts.values()), unit, [each.detail for each in sheet.caveats])


def _spelled_alike(names: Sequence[str]) -> list[str]:
    """Names that differ only in case, spaces or punctuation are one, and are written as the first of them."""
    first = {_key(name): name for name in reversed(names)}
    return [first[_key(name)] for name in names]


def _expert(answer: dict[str, float], row: int) -> dict[str, Any]:
    if any(map(math.isnan, answer.values())):
        raise Unclear("An expert gives three ages: low, most likely and high. Fill in all or none.", row=row)
    try:
        ThreePoints(**answer)
    except InvalidInput:
        ages = ", ".join(f"{age:g}" for age in answer.values())
        raise Unclear(f"The low, most likely and high ages must rise in that order, and are {ages}.", row=row) from None
    return {"kind": "three_point", **answer}


def blank_sheet(history: Imported, options: ImportOptions, unit: str | None) -> bytes:
    """A sheet to fill in, with a row for each of the history's components. Its last columns are only for reference."""
    file = io.StringIO()
    csv.writer(file).writerows(_blank_rows(history, dict(options.components), f" ({unit})" if unit else ""))
    return file.getvalue().encode("utf-8-sig")


def _blank_rows(history: Imported, words: dict[str, list[str]], unit: str) -> Iterator[list[str]]:
    ages = [f"{age} age{unit}" for age in ("Low", "Most likely", "High")]
    asked = ["Preventive cost", "Failure cost", *ages, "Expert", "Family"]
    yield ["Component", *asked, "Words", "Failures on record", "Log's preventive cost", "Log's failure cost"]
    costs = {each.name: (each.preventive, each.failure) for each in history.reading.costs}
    for group in history.groups:
        logged = ["" if math.isinf(cost) else f"{cost:.0f}" for cost in costs.get(group.name, (math.inf, math.inf))]
        own = inert(", ".join(words.get(group.name, ())))
        yield [inert(group.name), *[""] * len(asked), own, f"{group.records.failures:.0f}", *logged]
