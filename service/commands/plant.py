"""What `wearcast schedule` knows of a plant from its files and flags, and the fleet request that this comes to."""

import argparse
import datetime as dt
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from domain.arrays import Floats, Progress
from domain.errors import Caveat
from domain.fleet.calendar import DAYS, Calendar
from domain.fleet.survivors import not_on_record, with_survivors
from domain.planning.posterior import shows_ageing
from domain.records import Records
from service import imports
from service.commands.call import import_flags
from service.commands.computing import content_of
from service.commands.parts import COSTS, Part, PartsSheet, read_parts
from service.commands.refusal import Refusal, plain_words, reading
from service.commands.stops import read_stops
from service.imports import Imported, ImportOptions, Unclear
from service.imports.dates import given_date, iso
from service.imports.labels import ALL
from service.imports.options import ASSET_LIST, SECONDS
from service.imports.unclear import listed
from service.operations.imports import FILE
from service.schemas.records import RecordsSchema
from service.summaries.blocks import Item

T = TypeVar("T")

_LONG_AGO = 45  # Days.
_DRAWS = 500
# The command plans each component by itself, and says in its own words which day is today and what was skipped.
_SAID_OTHERWISE = ("components_pooled", "rows_skipped")
_SHARED_FLAGS = ("decimal", "encoding", "date_order")


@dataclass
class Kind:
    """One type of part. `costs` has each cost that is known, and where it is from."""

    name: str
    records: Records
    costs: dict[str, tuple[float, str]]
    experts: list[dict[str, Any]]
    policy: str
    family: str | None
    options: dict[str, Any]
    """Its further fields in the request."""
    in_stock: float | None

    @property
    def failing_is_cheaper(self) -> bool:
        plain = len(self.costs) == len(COSTS) and not self.options.keys() & {"downtime", "limits"}
        return plain and self.costs["failure"][0] <= self.costs["preventive"][0]

    def document(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"name": self.name, "records": RecordsSchema().dump(self.records)}
        fields |= {"policy": self.policy, "family": self.family, **self.options}
        if len(self.costs) == len(COSTS):
            fields["costs"] = {name: amount for name, (amount, _) in self.costs.items()}
        return fields | ({"experts": self.experts} if self.experts else {})


@dataclass
class Plant:
    """Reads the files as it is made. `today` is None where the ages are in no known unit of time."""

    flags: argparse.Namespace
    progress: Progress
    caveats: list[Caveat] = field(default_factory=list)

    def __post_init__(self) -> None:
        files = list(map(content_of, self.flags.files))
        with reading(self.flags.files):
            self.options: ImportOptions = FILE.load(FILE.pack(import_flags(self.flags), b"")).options
        self.sheet = self._beside(self.flags.parts, read_parts) if self.flags.parts else PartsSheet()
        with reading(self.flags.files):
            self.history = self._history(files)
            self.unit = self.history.reading.unit or (self.options.unit if self.flags.unit else None)
            self.today, self.today_is = self._today()
        self._note_import(self.history, "")
        self.ids, self.types, self.ages = (getattr(self.history.assets, name) for name in ("id", "type", "age"))
        self._records = {group.name: group.records for group in self.history.groups}
        if self.flags.assets:
            self._take_list(self._beside(self.flags.assets, self._read_list))
        self.kinds = self._kinds()
        self.stops = self._stops() if self.flags.shutdowns else []

    def _beside(self, path: str, read: Callable[[bytes, ImportOptions], T]) -> T:
        """Another file than the history. A flag about how a file was saved holds for it only if it needs one."""
        options, (_, data) = ImportOptions(), content_of(path)
        with reading([path], flagged=False):
            while True:
                try:
                    return read(data, options)
                except Unclear as question:
                    name = question.option or ""
                    if name not in _SHARED_FLAGS or getattr(options, name) or not getattr(self.options, name):
                        raise
                    options = replace(options, **{name: getattr(self.options, name)})

    def _history(self, files: list[tuple[str, bytes]]) -> Imported:
        """The parts sheet's words name the components, and so do its names if the history has only free text."""
        by_sheet = self.options.assuming({"component_words": self.sheet.component_words})
        if not self.options.component_words and any("words" in part.fields for part in self.sheet.parts):
            self.options = by_sheet
        history = imports.read(files, self.options, self.progress)
        whole = [group.name for group in history.groups] == [ALL] and "description" in history.columns
        if whole and self.sheet.parts and not self.sheet.matched([ALL])[0]:
            self.options = by_sheet
            history = imports.read(files, self.options, self.progress)
        return history

    def _today(self) -> tuple[str | None, str]:
        dated, real = self.history.reading.as_of, dt.date.today()
        if dated and self.flags.usage:
            raise Refusal("The ages come from dates, so they are calendar time already. Leave out --usage.")
        if self.unit not in DAYS:
            return None, ""
        given = self.options.as_of
        today = dated or (iso(given_date("as_of", given, self.options.date_order)[0]) if given else str(real))
        if (days := (real - dt.date.fromisoformat(today[:10])).days) > _LONG_AGO:
            detail = f"Today is taken as {today[:10]}, which is {days:,} days ago, and every date counts from it. "
            self._note("as_of_long_ago", f"{detail}Use a fresh export, or if nothing has happened since, give --as-of.")
        if not dated and not self.flags.usage and self.unit in ("seconds", "minutes", "hours"):
            self._note("usage_assumed", "The dates take every part to run all the time. If not, give --usage.")
        return today, "from --as-of" if self.options.as_of else "the history's last date" if dated else "the real date"

    def _note(self, code: str, detail: str) -> None:
        self.caveats.append(Caveat(code, detail))

    def _note_import(self, imported: Imported, prefix: str) -> None:
        for each in imported.caveats:
            for_dates = each.code == "option_unused" and ("`as_of`" in each.detail or not imported.reading.unit)
            if each.code not in _SAID_OTHERWISE and not for_dates:
                self._note(each.code, prefix + plain_words(each.detail))

    def _read_list(self, data: bytes, options: ImportOptions) -> Imported:
        unit = self.unit if self.unit in SECONDS else None
        return imports.read(data, replace(options, layout=ASSET_LIST, as_of=self.today, unit=unit or options.unit))

    def _take_list(self, listed: Imported) -> None:
        """The list says what is in service. Each part in it is also a record, unless the history has that part."""
        self._note_import(listed, f"{self.flags.assets}: ")
        own, factor = listed.reading.unit, 1.0
        if own and own != self.unit:
            if own not in DAYS or self.unit not in DAYS:
                other = self.unit or "no stated unit (see --unit)"
                raise Refusal(
                    f"{self.flags.assets}: The ages are in {own}, and the history's in {other}. Use one unit."
                )
            factor = DAYS[own] / DAYS[self.unit or ""]
        if None in listed.assets.type:
            raise Refusal(f"{self.flags.assets}: Give each part's type, and no Weibull shape or scale.")
        spelled = {name.casefold(): name for name in self._records}
        only = {ALL: next(iter(self._records))} if len(self._records) == 1 else {}
        known = {(name.casefold(), kind) for name, kind in zip(self.ids, self.types, strict=True)}
        self.ids, self.ages = listed.assets.id, listed.assets.age * factor
        self.types = tuple((only | spelled).get(str(kind).casefold(), kind) for kind in listed.assets.type)
        if lost := known - {(name.casefold(), kind) for name, kind in zip(self.ids, self.types, strict=True)}:
            detail = f"Parts that the history has in service and {self.flags.assets} lacks, so are not scheduled"
            self._note("assets_unlisted", f"{detail}: {len(lost):,}.")
        survivors: dict[str, list[float]] = {str(kind): [] for kind in self.types}
        for name, kind, age in zip(self.ids, self.types, self.ages.tolist(), strict=True):
            survivors[kind] += [age] * (
                age < np.inf and (name.startswith("row ") or (name.casefold(), kind) not in known)
            )
        for kind, ages in survivors.items():
            records, served = self._records.get(kind, Records()), np.sort(ages)
            self._records[kind] = with_survivors(records, served[not_on_record(records, served)])

    @property
    def _terms(self) -> list[str]:
        """The commonest words of the descriptions, if the components are found by words."""
        return [term.word for term in self.history.reading.terms] if self.options.component_words else []

    def _kinds(self) -> list[Kind]:
        parts, unmatched = self.sheet.matched(list(self._records), self._terms)
        for note in (*self.sheet.notes, *self.sheet.assumed(self.unit), *unmatched):
            self._note("parts_sheet", f"{self.flags.parts}: {plain_words(note)}")
        with reading([self.flags.parts or ""], flagged=False):
            factor = self.sheet.factor_to(self.unit)
            options = {name: self.sheet.options(part, self.unit) for name, part in parts.items()}
        logged, kinds = {each.name: each for each in self.history.reading.costs}, []
        repairs = {group.name: group.repairs for group in self.history.groups}
        for name, records in self._records.items():
            part, costs = parts.get(name, Part(name, 0)), dict[str, tuple[float, str]]()
            for cost in COSTS:
                sources = {
                    "sheet": part.fields.get(f"{cost}_cost"),
                    "flag": getattr(self.flags, f"{cost}_cost"),
                    "log": getattr(logged.get(name), cost, None),
                }
                known = [(amount, source) for source, amount in sources.items() if amount and amount < np.inf]
                costs |= {cost: known[0]} if known else {}
            experts = [each | {age: factor * each[age] for age in ("low", "mode", "high")} for each in part.experts]
            policy = self.flags.policy or self._policy(records, repairs.get(name, 0))
            kinds.append(
                Kind(
                    name,
                    records,
                    costs,
                    experts,
                    policy,
                    part.fields.get("family"),
                    options.get(name, {}),
                    part.fields.get("in_stock"),
                )
            )
        self._note_kinds(kinds)
        return kinds

    def _stops(self) -> list[dict[str, Any]]:
        if self.today is None:
            raise Refusal("Shutdowns have dates, and the history's ages are in no unit of time. Give --unit.")
        stops, notes = self._beside(self.flags.shutdowns, partial(read_stops, today=self.today))
        for note in notes:
            self._note("shutdowns_sheet", f"{self.flags.shutdowns}: {plain_words(note)}")
        lacking = [kind.name for kind in self.kinds if "hours" not in kind.options and kind.name in self.types]
        if lacking and any("hours" in stop for stop in stops):
            raise Refusal(
                f"{self.flags.shutdowns}: A stop limits the hours, so each part needs those of one replacement. Give "
                f"Hours of work in the parts sheet for {listed(lacking, 8)}, or leave out the limit.",
                *(Item(each.detail) for each in self.caveats if each.code == "parts_sheet"),
            )
        return stops

    def _policy(self, records: Records, repairs: float) -> str:
        """A part that does not age is as good as new after a repair, so it needs no policy of its own."""
        return "minimal_repair" if repairs > records.failures / 2 and shows_ageing(records) else "age"

    def _note_kinds(self, kinds: list[Kind]) -> None:
        if not self.flags.policy and (repaired := [kind.name for kind in kinds if kind.policy != "age"]):
            detail = "Most failures were repaired, so the plan takes a failure to leave the part in place at its age."
            self._note("mostly_repairs", f"{listed(repaired, 8)}: {detail} If it brings a new one, give --policy age.")
        if dear := [kind.name for kind in kinds if kind.policy == "age" and kind.failing_is_cheaper]:
            detail = "A planned replacement costs no less than a failure, so it can never pay. Check the costs."
            self._note("failure_costs_less", f"{listed(dear, 8)}: {detail}")
        if not self.ids:
            detail = "The history has no part that is still in service, so nothing is scheduled, and lives may look "
            self._note("running_parts_missing", f"{detail}too short. List those parts in a file, and give --assets.")

    def dates_before(self, ages: list[float]) -> list[str]:
        """The day on which a part was younger by each of these ages."""
        times = -np.array(ages) / (self.flags.usage or 1)
        return [date or "-" for date in Calendar(self.today or "", self.unit).dates_after(times)]

    def request(self) -> dict[str, Any]:
        """The request to /v1/fleet/plan. An infinite age is written as null."""
        assets: dict[str, Any | Floats] = {"id": self.ids, "type": self.types, "age": self.ages}
        request: dict[str, Any] = {
            "types": [kind.document() for kind in self.kinds],
            "assets": assets,
            "unit": self.unit,
        }
        request["defaults"] = {"uncertainty": {"draws": _DRAWS}}
        answered = Counter(name for kind in self.kinds for name in {each.get("name") for each in kind.experts} if name)
        request["learn_experts"] = max(answered.values(), default=0) > 1
        if self.today is None:
            return request
        assets["usage"] = np.full(len(self.ids), self.flags.usage or 1.0)
        ahead = self.flags.within / DAYS[self.unit or ""]
        request["spares"] = {"horizon": ahead, "service_level": self.flags.service_level}
        return request | {"as_of": self.today, "horizon": ahead, "period": ahead, "uncertainty": {"draws": _DRAWS}}

    def shutdowns_request(self) -> dict[str, Any]:
        """The request to /v1/shutdowns/plan."""
        unused = ("defaults", "horizon", "period", "uncertainty", "spares")
        return {name: each for name, each in self.request().items() if name not in unused} | {"shutdowns": self.stops}
