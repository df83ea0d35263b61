"""The last parts of the schedule: the work for each stop, and what to order."""

import datetime as dt
import math
from collections import Counter
from typing import Any

from domain.fleet.calendar import DAYS
from service.commands.plant import Plant
from service.imports.unclear import counted
from service.summaries.blocks import NONE, Blocks, Heading, Table, figure, percent
from service.summaries.logistics import jobs_of, saving_of, stops_table


def work_lists(fleet: Any, stops: Any) -> Blocks:
    yield Heading("Shutdowns")
    yield stops_table(stops)
    yield f"{saving_of(stops)} Only each part's next replacement is placed, so plan again after each stop."
    assets, own = stops["assets"], fleet["assets"]
    due = ["now" if left == 0 else day for left, day in zip(own["due_in"], own["due_date"], strict=True)]
    for stop in (each for each in stops["shutdowns"] if each["held"]):
        rows = [
            (str(assets["id"][row]), assets["type"][row], due[row] or "at failure", figure(assets["saving"][row]))
            for row in jobs_of(assets, stop["name"])
        ]
        yield Heading(f"Work for {stop['name']}, on {stop['date']}: {counted(stop['jobs'], 'job')}")
        yield Table(("Asset", "Part", "Otherwise due", "Saves"), rows, 3)


def orders(plant: Plant, fleet: Any, stops: Any) -> Blocks:
    """The spares follow each part's own day, so one more is added for each job that a stop brings into their time."""
    spares, assets, last = fleet["spares"], fleet["assets"], fleet["forecast"]["period_end_date"][0] or "9999-12-31"
    dates = {stop["name"]: stop["date"] for stop in stops["shutdowns"]} if stops else {}
    placed = stops["assets"]["shutdown"] if stops else [None] * len(assets["id"])
    early, first = Counter[str](), dict[str, str]()
    for kind, own, stop in zip(assets["type"], assets["due_date"], placed, strict=True):
        early[kind] += dates.get(stop, "never") <= last < (own or "never")
        first[kind] = min(first.get(kind, "never"), dates.get(stop) or own or "never")
    columns: dict[str, list[str]] = {
        title: [] for title in ("Part", "Order by", "Demand", "Need", "Have", "Order", "Keep")
    }
    for place, kind in enumerate(plant.kinds):
        if spares["stock"][place] is None or kind.name not in first:
            continue
        need, base = spares["stock"][place] + early[kind.name], spares.get("base_stock", {place: None})[place]
        short = None if kind.in_stock is None else max(math.ceil(need - kind.in_stock), 0)
        by = NONE if short == 0 else _order_by(plant, first[kind.name], kind.options.get("lead_time"))
        figures = spares["expected_demand"][place] + early[kind.name], need, kind.in_stock, short, base
        for column, cell in zip(columns.values(), (kind.name, by, *map(figure, figures)), strict=True):
            column.append(cell)
    shown = {title: cells for title, cells in columns.items() if set(cells) - {NONE}}
    if not shown:
        return
    yield Heading(f"To order for the next {counted(plant.flags.within, 'day')}")
    yield Table(list(shown), list(zip(*shown.values(), strict=True)), 1 + ("Order by" in shown))
    level = percent(plant.flags.service_level)
    notes = {
        "Need": f"enough for failures and planned work with a chance of {level}",
        "Order by": "the first planned replacement, less the lead time",
        "Keep": "on hand and on order in the long run, if each part taken is reordered at once",
    }
    yield " ".join(f"{title}: {note}." for title, note in notes.items() if title in shown)


def _order_by(plant: Plant, first: str, lead_time: float | None) -> str:
    if lead_time is None or first == "never":
        return NONE
    day = dt.date.fromisoformat(first).toordinal() - math.ceil(lead_time * DAYS[plant.unit or ""] - 1e-9)
    return (
        "now" if day <= dt.date.fromisoformat((plant.today or "")[:10]).toordinal() else str(dt.date.fromordinal(day))
    )
