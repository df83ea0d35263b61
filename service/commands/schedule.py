"""`wearcast schedule`: from a plant's files to a dated list.

The files become a `Plant`, that becomes a request to /v1/fleet/plan, and the result a report, a table or JSON.
Nothing is written until all of it is known.
"""

import argparse
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import msgspec
import orjson

from domain.errors import Caveat
from service.commands import report, terminal
from service.commands.call import warning_list
from service.commands.computing import compute
from service.commands.parts import blank_sheet
from service.commands.plant import Plant
from service.commands.refusal import Refusal, plain_words
from service.imports.labels import ALL
from service.operations.fleet.route import FLEET
from service.operations.fleet.shutdowns import SHUTDOWNS
from service.problems import Problem
from service.settings import SetupError
from service.summaries.blocks import Block, Item

_UNREAD = ("lifetime", "prior", "experts")  # The bulk of a type's plan.


def schedule(flags: argparse.Namespace) -> int:
    """The status is 1 if the input was refused, and 0 if any type was planned."""
    try:
        with terminal.progress_of("Reading") as progress:
            plant = Plant(flags, progress)
        if flags.write_parts:
            _write_parts(plant, flags.write_parts)
        else:
            _plan(plant)
    except Refusal as refusal:
        terminal.write(refusal.blocks, sys.stderr)
    except Problem as problem:
        details = [each["detail"] for each in problem.errors] or [problem.detail]
        terminal.write([plain_words(detail, of_import=False) for detail in details], sys.stderr)
    else:
        return 0
    return 1


def _plan(plant: Plant) -> None:
    with terminal.progress_of("Planning") as progress:
        written = compute(FLEET.name, orjson.dumps(plant.request(), option=orjson.OPT_SERIALIZE_NUMPY), progress)
    fields = msgspec.json.decode(written, type=dict[str, msgspec.Raw])
    result: dict[str, Any] = {
        name: _types(raw) if name == "types" else msgspec.json.decode(raw) for name, raw in fields.items()
    }
    unplanned, caveats = report.not_planned(plant, result), report.warnings(plant, result)
    if len(unplanned) == len(plant.kinds):
        notes = [each.detail for each in plant.caveats if each.code == "parts_sheet"]
        raise Refusal("No part could be planned.", *map(Item, [*unplanned[:12], *notes]))
    stops = _stops(plant, caveats) if plant.stops else None
    warnings = list(warning_list([each.detail for each in caveats]))
    if plant.flags.json:
        costs = [{"name": kind.name, **_cost_fields(kind.costs)} for kind in plant.kinds]
        added: dict[str, Any] = {"warnings": [*map(asdict, plant.caveats), *result["warnings"]], "costs": costs}
        added |= {"shutdowns": stops} if stops else {}
        sys.stdout.buffer.writelines((msgspec.json.encode(fields | added), b"\n"))
    elif plant.flags.csv:
        assert FLEET.csv
        if stops:
            written = orjson.dumps({"assets": result["assets"] | {"shutdown": stops["assets"]["shutdown"]}})
        sys.stdout.buffer.write(FLEET.csv(written))
        terminal.write([report.today(plant), *(f"Not planned: {each}" for each in unplanned), *warnings], sys.stderr)
    else:
        terminal.write([*report.report(plant, result, stops), *warnings], sys.stdout)


def _stops(plant: Plant, caveats: list[Caveat]) -> dict[str, Any]:
    """The plan of the shutdowns, without what the fleet's has said. Its own warnings are added to the `caveats`."""
    with terminal.progress_of("Filling the stops") as progress:
        body = orjson.dumps(plant.shutdowns_request(), option=orjson.OPT_SERIALIZE_NUMPY)
        fields = msgspec.json.decode(compute(SHUTDOWNS.name, body, progress), type=dict[str, msgspec.Raw])
    stops = {name: msgspec.json.decode(fields[name]) for name in ("saving", "gap", "shutdowns", "assets", "warnings")}
    stops["warnings"] = [each for each in stops["warnings"] if each["code"] in ("no_shutdown_cost", "gap_wide")]
    for each in stops["warnings"]:
        detail = each["detail"].replace("`shutdown_cost`", "Shutdown cost in the parts sheet")
        caveats.append(Caveat(each["code"], detail))
    return stops


def _types(raw: msgspec.Raw) -> list[dict[str, Any]]:
    types = msgspec.json.decode(raw, type=list[dict[str, msgspec.Raw]])
    return [{name: msgspec.json.decode(each) for name, each in kind.items() if name not in _UNREAD} for kind in types]


def _cost_fields(costs: dict[str, tuple[float, str]]) -> dict[str, Any]:
    return {key: value for name, pair in costs.items() for key, value in zip((name, f"{name}_from"), pair, strict=True)}


def _write_parts(plant: Plant, path: str) -> None:
    """A sheet that is there already may have been filled in, so it is never written over."""
    sheet = blank_sheet(plant.history, plant.options, plant.unit)
    if path == "-":
        sys.stdout.buffer.write(sheet)
    else:
        try:
            with Path(path).open("xb") as file:
                try:
                    file.write(sheet)
                    file.flush()
                except OSError:
                    os.unlink(path)
                    raise
        except OSError as error:
            raise SetupError(f"Cannot write {path}: {error.strerror}. Give --write-parts another name.") from None
    notes: list[Block] = [
        f"Fill in what you know, and give the sheet as --parts {path if path != '-' else 'FILE'}. An expert's low and "
        "high ages are those by which 1 in 5 and 4 in 5 have failed. Repeat a component's row for more experts."
    ]
    if (terms := plant.history.reading.terms) and (plant.options.component_words or plant.kinds[0].name == ALL):
        commonest = ", ".join(f"{term.word} ({term.count:,})" for term in terms[:40])
        notes.append(f"Give a row to each part that the descriptions name, with its words. The commonest: {commonest}.")
    terminal.write(notes, sys.stderr)
