"""Spares and shutdowns in words."""

from typing import Any

from service.summaries.blocks import NONE, Blocks, Table, few, figure, percent


def spares_table(spares: Any) -> Table:
    columns = {
        "Part": [name or NONE for name in spares["type"]],
        "Demand": list(map(figure, spares["expected_demand"])),
        "Stock": list(map(figure, spares["stock"])),
        "Covers": list(map(percent, spares["probability"])),
    }
    if "base_stock" in spares:
        columns["Base stock"] = list(map(figure, spares["base_stock"]))
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def saving_of(result: Any) -> str:
    best = f" Another plan might save up to {figure(result['gap'])} more." * (result["gap"] > 0.005 * result["saving"])
    return f"The stops save {figure(result['saving'])} after set-up costs, beside each part on its own day.{best}"


def stops_table(result: Any) -> Table:
    rows = [
        (stop["name"], stop.get("date") or figure(stop["time"]))
        + (
            tuple(figure(stop[name]) for name in ("jobs", "hours", "cost", "saving"))
            if stop["held"]
            else ("not held", *[NONE] * 3)
        )
        for stop in result["shutdowns"]
    ]
    return Table(("Stop", "When", "Jobs", "Hours", "Cost", "Saves"), rows, 2)


def jobs_of(assets: Any, name: str) -> list[int]:
    """The rows of a stop's jobs, with the greatest saving first."""
    return sorted(
        (row for row, stop in enumerate(assets["shutdown"]) if stop == name), key=lambda row: -assets["saving"][row]
    )


def shutdowns(result: Any) -> Blocks:
    yield saving_of(result)
    yield from few(stops_table(result))
    assets = result["assets"]
    rows = [
        (stop["name"], str(assets["id"][row]), assets["type"][row], figure(assets["saving"][row]))
        for stop in sorted(result["shutdowns"], key=lambda stop: stop["time"])
        for row in jobs_of(assets, stop["name"])
    ]
    if rows:
        yield from few(Table(("Stop", "Asset", "Part", "Saves"), rows, 3))
    for error in result["errors"][:12]:
        yield f"Not planned, at {error['pointer']}: {error['detail']}"
