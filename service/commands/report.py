"""The schedule in words: each type's advice, what is overdue and due soon, and what to beware of."""

import re
from collections import Counter
from typing import Any

from domain.errors import Caveat
from service.commands.logistics import orders, work_lists
from service.commands.parts import COSTS
from service.commands.plant import Kind, Plant
from service.commands.refusal import plain_words
from service.imports.unclear import counted, listed, quoted
from service.summaries.blocks import NONE, Blocks, Heading, Item, Table, few, figure, percent, span
from service.summaries.fleet import advice_of, by_due, due_table, learned
from service.summaries.part import availability

_SOURCES = {"flag": "the flags", "sheet": "the parts sheet", "log": "the medians of the log's cost column"}
_ROWS = re.compile(r"Rows? (.*?) of the records, counted from 0,")
_NEXT_UNDATED = 20


def report(plant: Plant, result: Any, stops: Any) -> Blocks:
    yield today(plant)
    yield from _advice(plant, result["types"])
    yield from _limits(result["types"])
    yield from learned(result)
    if unplanned := not_planned(plant, result):
        yield Heading("Not planned")
        yield from map(Item, unplanned)
    if plant.ids:
        yield from _due(plant, result, stops)
    if stops:
        yield from work_lists(result, stops)
    if "spares" in result:
        yield from orders(plant, result, stops)


def today(plant: Plant) -> str:
    rows = plant.history.reading.rows
    read = f"Rows used: {rows.used:,}" + f", and skipped: {rows.skipped:,} (wearcast import says why)" * bool(
        rows.skipped
    )
    if plant.today:
        return f"Today is taken as {plant.today[:10]}, {plant.today_is}. Ages are in {plant.unit}. {read}."
    if plant.unit:
        return f"Ages are in {plant.unit}, which give no dates. Today is whenever they were taken. {read}."
    return f"The history does not say what its ages are in, so there are no dates. For those, give --unit. {read}."


def _advice(plant: Plant, types: list[Any]) -> Blocks:
    sources = [dict.fromkeys(source for _, source in kind.costs.values()) for kind in plant.kinds]
    every = list(dict.fromkeys(source for each in sources for source in each))
    rows = [
        (kind.name, *advice_of(plan), *_sureness(plan), f"{kind.records.failures:,.0f}", _costs(kind))
        + ("/".join(own),) * (len(every) > 1)
        for kind, plan, own in zip(plant.kinds, types, sources, strict=True)
    ]
    yield Heading("Advice")
    yield Table(
        ("Part", "Replace at", "Saves", "Sure", "Doubt", "Failures", "Costs") + ("From",) * (len(every) > 1), rows
    )
    yield (
        "Saves: beside running to failure. Sure: the chance that it does save. Doubt: what knowing the true lifetime "
        f"would save on top. Costs: planned/failure, from {' and '.join(_SOURCES[source] for source in every)}."
    )


def _limits(types: list[Any]) -> Blocks:
    """Each type's availability, and what any limit costs it."""
    rows = []
    for kind in types:
        if (advice := kind.get("recommendation", {})).keys() & {"availability", "unlimited"}:
            free, binds = advice.get("unlimited"), advice.get("limited_by")
            extra = advice["cost_rate"] / free["cost_rate"] - 1 if binds and free["cost_rate"] else None
            without = figure(free["interval"], "at failure") if binds else NONE
            working = availability(advice["availability"]) if "availability" in advice else NONE
            rows.append((kind["name"], (binds or NONE).replace("_", " "), without, percent(extra), working))
    if rows:
        yield Heading("Downtime and limits")
        yield Table(("Part", "Limited by", "Without it", "It adds", "Available"), rows, 2)


def _costs(kind: Kind) -> str:
    return "/".join(figure(kind.costs[name][0]) if name in kind.costs else "?" for name in COSTS)


def _sureness(plan: Any) -> tuple[str, str]:
    if (advice := plan.get("recommendation")) is None:
        return NONE, NONE
    doubt, cost = advice["uncertainty"], advice["cost_rate"]
    sure = doubt["probability_worthwhile"] if advice["decision"] == "replace" else None
    gain = doubt["value_of_information"]
    return percent(sure), percent(gain / cost if cost and gain is not None else None)


def not_planned(plant: Plant, result: Any) -> list[str]:
    """Why each type that has no plan has none."""
    reasons, parts = dict[int, str](), Counter(plant.types)
    for error in result["errors"]:
        if found := re.match(r"/types/(\d+)", error["pointer"]):
            reasons.setdefault(int(found[1]), plain_words(error["detail"], of_import=False))
    for place, kind in enumerate(plant.kinds):
        if missing := [name for name in COSTS if name not in kind.costs]:
            flags = " and ".join(f"--{name}-cost" for name in missing)
            reasons[place] = f"No {' or '.join(missing)} cost is known. Give {flags}, or a parts sheet with --parts."
    return [
        f"{quoted(kind.name)}, {counted(parts[kind.name], 'part')} in service: {reasons[place]}"
        for place, kind in enumerate(plant.kinds)
        if place in reasons
    ]


def _due(plant: Plant, result: Any, stops: Any) -> Blocks:
    def with_stops(table: Table, rows: list[int]) -> Table:
        """A part that goes into a stop is replaced then, and not on its own day."""
        if not stops:
            return table
        named = [
            (*cells, stops["assets"]["shutdown"][row] or NONE) for cells, row in zip(table.rows, rows, strict=True)
        ]
        return Table((*table.titles, "Moved to"), named, table.texts)

    assets, forecast, days = result["assets"], result.get("forecast"), counted(plant.flags.within, "day")
    order = by_due(assets)
    overdue, later = ([row for row in order if (assets["due_in"][row] == 0) == now] for now in (True, False))
    yield Heading(f"Overdue: {counted(len(overdue), 'part')}")
    if overdue:
        yield with_stops(_overdue_table(plant, assets, overdue), overdue)
    if forecast is None:
        yield Heading("Due next")
        yield from few(due_table(assets, later), _NEXT_UNDATED) if later else ["None."]
        return
    last = forecast["period_end_date"][0] or "9999-12-31"
    soon = [row for row in later if (assets["due_date"][row] or "never") <= last]
    yield Heading(f"Due within {days}, by {last}: {counted(len(soon), 'part')}")
    if soon:
        yield with_stops(due_table(assets, soon), soon)
    never, first = assets["decision"].count("run_to_failure"), {name: column[0] for name, column in forecast.items()}
    following = [assets["due_date"][row] for row in later[len(soon) : len(soon) + 1] if assets["due_date"][row]]
    yield (
        f"Due later: {counted(len(later) - len(soon), 'part')}{''.join(f', from {date}' for date in following)}. "
        f"Run to failure: {counted(never, 'part')}. {'Without the stops' if stops else 'On this schedule'}, "
        f"expect in {days} {figure(first['failures'])} "
        f"failures (90% range: {span((first['failures_lower'], first['failures_upper']))}) and "
        f"{figure(first['replacements'])} planned replacements, at a cost of {figure(first['cost'])} "
        f"({span((first['cost_lower'], first['cost_upper']))})."
    )


def _overdue_table(plant: Plant, assets: Any, rows: list[int]) -> Table:
    titles, late = ["Asset", "Part", "Age"], [plant.ages[row] - assets["interval"][row] for row in rows]
    columns = [*([assets[name][row] for row in rows] for name in ("id", "type")), [figure(plant.ages[r]) for r in rows]]
    if plant.today:
        titles += ["Due since", f"Fails in {counted(plant.flags.within, 'day')}"]
        columns += [plant.dates_before(late), [percent(assets["risk"][row]) for row in rows]]
    return Table(titles, list(zip(*columns, strict=True)), 2)


def warnings(plant: Plant, result: Any) -> list[Caveat]:
    """Those of the files, of the types and of the fleet. Types that share a warning word for word share its line."""
    names: dict[tuple[str, str], list[str]] = {}
    for kind in result["types"]:
        for each in kind["warnings"]:
            detail = _ROWS.sub(_lives, plain_words(each["detail"], of_import=False))
            names.setdefault((each["code"], detail), []).append(kind["name"])
    caveats = [Caveat(code, f"{listed(those, 8)}: {detail}") for (code, detail), those in names.items()]
    said = {code for code, _ in names} | {"assets_not_planned"}
    rest = (each for each in result["warnings"] if each["code"] not in said)
    caveats += [Caveat(each["code"], plain_words(each["detail"], of_import=False)) for each in rest]
    if any(source == "log" for kind in plant.kinds for _, source in kind.costs.values()):
        detail = "A log's costs leave out lost production, so a failure may cost far more than they say. If it does, "
        caveats.insert(0, Caveat("costs_from_log", f"{detail}give --failure-cost, or a parts sheet."))
    return [*plant.caveats, *caveats]


def _lives(rows: re.Match[str]) -> str:
    """The command's user never sees the records, so a life is named by its age alone."""
    ages = re.sub(
        r"\d+ \((?:(failed)|working) at ([^)]*)\)", lambda life: life[2] + " (failed)" * bool(life[1]), rows[1]
    )
    return f"{'The lives' if rows[0].startswith('Rows') else 'The life'} of {ages}"
