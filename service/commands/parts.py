"""The parts sheet: a row for each component, with its costs and options, and one more for each further expert."""

import csv
import io
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np

from domain.elicitation.three_point import ThreePoints
from domain.errors import InvalidInput
from domain.fleet.calendar import DAYS
from service.imports import Imported, ImportOptions, Unclear
from service.imports.names import squashed, tokens
from service.imports.sheet import Sheet
from service.imports.unclear import listed, quoted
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
    "preventive_downtime": "preventivedowntime planneddowntime",
    "failure_downtime": "failuredowntime unplanneddowntime correctivedowntime",
    "downtime_cost": "downtimecost downtimecostper downtimecostrate costofdowntime",
    "objective": "objective aim",
    "failure_probability": "maxfailureprobability maximumfailureprobability failureprobability",
    "failure_rate": "maxfailurerate maximumfailurerate failurerate maxfailurerateper maxfailuresper",
    "availability": "minavailability minimumavailability availability targetavailability",
    "lead_time": "leadtime deliverytime",
    "in_stock": "stock onhand stockonhand",
    "shutdown_cost": "shutdowncost costshutdown stopcost",
    "hours": "hours work ofwork labour labor man workhours manhours labourhours laborhours",
    "-": "failuresonrecord logspreventivecost logsfailurecost note notes comment comments remarks description",
}
_AGES = ("low", "mode", "high")
COSTS = ("preventive", "failure")
# The power of time in each figure that has a unit.
_TIMED = {"preventive_downtime": 1, "failure_downtime": 1, "lead_time": 1, "downtime_cost": -1, "failure_rate": -1}
_LIMITS = ("failure_probability", "failure_rate", "availability")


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
    timed: Mapping[str, tuple[str, str | None]] = field(default_factory=dict)
    """By role, the header and the unit of each other column of times or rates that holds any."""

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
        return _factor("The ages", self.unit, unit) if any(part.experts for part in self.parts) else 1.0

    def options(self, part: Part, unit: str | None) -> dict[str, Any]:
        """A part's further fields in a fleet request, with its times in the history's unit."""
        given = dict(part.fields)
        for role, (header, own) in self.timed.items():
            if role in given and (role != "lead_time" or unit in DAYS):
                given[role] *= _factor(f"The figures of {quoted(header)}", own, unit) ** _TIMED[role]
        fields: dict[str, Any] = {
            name: given[name] for name in ("objective", "lead_time", "shutdown_cost", "hours") if name in given
        }
        if limits := {name: given[name] for name in _LIMITS if name in given}:
            fields["limits"] = limits
        if "failure_downtime" in given:
            stops = {name: given[f"{name}_downtime"] for name in COSTS}
            fields["downtime"] = stops | {"cost_rate": given.get("downtime_cost", 0)}
        return fields

    def assumed(self, unit: str | None) -> list[str]:
        """A note on the columns that name no unit."""
        headers = [header for header, own in self.timed.values() if own is None]
        note = f"No unit is named for {listed(headers)}, so the history's is used: {unit or 'that of its ages'}."
        return [f"{note} For another, put it in the header, as in Lead time (weeks)."] * bool(headers)


def _factor(what: str, own: str | None, unit: str | None) -> float:
    if own is None or own == unit:
        return 1.0
    if own not in DAYS or unit not in DAYS:
        cure = f"Give them in {unit}." if unit else "Say what the history's are in with `unit`."
        raise Unclear(f"{what} are in {own}, and the history's in {unit or 'no stated unit'}. {cure}")
    return DAYS[own] / DAYS[unit or ""]


def _key(name: str) -> str:
    return squashed(name) or name


def read_parts(data: bytes, options: ImportOptions) -> PartsSheet:
    sheet = Sheet(data, _HEADERS, options, ("expert", "family", "words", "objective"))
    (costs, _), (ages, unit) = sheet.numbers(*(f"{each}_cost" for each in COSTS)), sheet.numbers(*_AGES)
    columns: dict[str, list[Any]] = {role: values.tolist() for role, values in costs.items()}
    columns |= {"words": sheet.texts("words"), "family": _spelled_alike(sheet.texts("family"))}
    figures, timed = _figures(sheet)
    columns |= figures | {"objective": _objectives(sheet)}
    parts: dict[str, Part] = {}
    for place, (row, name, expert) in enumerate(
        zip(sheet.rows, sheet.texts("component"), _spelled_alike(sheet.texts("expert")), strict=True)
    ):
        if not name:
            raise Unclear("The row names no component. Fill it in.", row=row, column=sheet.column("component").name)
        part = parts.setdefault(name.casefold(), Part(name, row))
        for role, value in ((role, column[place]) for role, column in columns.items()):
            if value != "" and value == value and part.fields.setdefault(role, value) != value:
                message = f"An earlier row gives {quoted(name)} another value. Leave one of them blank."
                raise Unclear(message, row=row, column=sheet.column(role).name)
        answer = {role: float(ages[role][place]) for role in _AGES}
        if not all(map(math.isnan, answer.values())):
            part.experts.append(_expert(answer, row) | ({"name": expert} if expert else {}))
    for part in parts.values():
        _check_downtime(part)
    return PartsSheet(list(parts.values()), unit, [each.detail for each in sheet.caveats], timed)


def _figures(sheet: Sheet) -> tuple[dict[str, list[Any]], dict[str, tuple[str, str | None]]]:
    """The columns about downtime, limits, spares and shutdowns, each of which has a unit of its own."""
    columns, timed = {role: sheet.shares(role).tolist() for role in ("failure_probability", "availability")}, {}
    for role in (*_TIMED, "in_stock", "shutdown_cost", "hours"):
        values, unit = sheet.numbers(role, zero=role != "failure_rate")
        if role == "hours":
            values[role] = values[role] * _factor("The hours of work", unit, "hours")
        columns[role] = values[role].tolist()
        if role in _TIMED and not all(map(math.isnan, columns[role])):
            header = sheet.column(role).name
            timed[role] = header, unit or next((f"{word}s" for word in tokens(header) if f"{word}s" in DAYS), None)
    return columns, timed


def _objectives(sheet: Sheet) -> list[str]:
    texts = [text.lower() for text in sheet.texts("objective")]
    if (wrong := np.array([text not in ("", "cost", "availability") for text in texts], bool)).any():
        raise sheet.column("objective").question(wrong, "{} must be cost, availability or blank.")
    return texts


def _check_downtime(part: Part) -> None:
    given = part.fields
    needed = given.keys() & {"preventive_downtime", "failure_downtime", "downtime_cost", "availability"}
    if (needed or given.get("objective") == "availability") and not all(f"{each}_downtime" in given for each in COSTS):
        message = (
            f"Downtime and availability need both a Preventive downtime and a Failure downtime for {quoted(part.name)}."
        )
        raise Unclear(f"{message} Fill in both, with 0 for none.", row=part.row)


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
    asked += ["Lead time (days)", "In stock", "Shutdown cost", "Hours of work"]
    yield ["Component", *asked, "Words", "Failures on record", "Log's preventive cost", "Log's failure cost"]
    costs = {each.name: (each.preventive, each.failure) for each in history.reading.costs}
    for group in history.groups:
        logged = ["" if math.isinf(cost) else f"{cost:.0f}" for cost in costs.get(group.name, (math.inf, math.inf))]
        own = inert(", ".join(words.get(group.name, ())))
        yield [inert(group.name), *[""] * len(asked), own, f"{group.records.failures:.0f}", *logged]
