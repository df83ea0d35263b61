"""A fleet's plan in words: each type's advice, the assets that are due, and the forecast."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from domain.policies.table import policy_class
from service.summaries.blocks import NONE, Blocks, Heading, Table, few, figure, percent, span
from service.summaries.logistics import spares_table


def advice_of(kind: Any) -> tuple[str, str]:
    """A type's interval and saving."""
    if (advice := kind.get("recommendation")) is None:
        return "not planned", NONE
    rules = policy_class(advice["policy"]).rules
    if advice["interval"] is None:
        return "never" if rules.repairs else "at failure", NONE
    return "every " * (not rules.restarts) + figure(advice["interval"]), percent(advice["saving"])


def learned(result: Any) -> Blocks:
    """What each type borrowed from the others, and what is known of each expert."""
    families = {name: each["name"] for each in result.get("families", ()) for name in each["types"]}
    rows = [
        (kind["name"], families.get(kind["name"], NONE), _alone(kind), advice_of(kind)[0])
        for kind in result["types"]
        if "alone" in kind or (kind["name"] in families and "method" in kind)
    ]
    if rows:
        yield Heading("Learned from other parts")
        yield Table(("Part", "Family", "Alone", "Now"), rows, 2)
    if experts := result.get("experts"):
        yield Heading("Experts")
        yield Table(("Expert", "Parts", "Says", "90% range", "Scatter"), list(map(_track_record, experts)))
        yield "Says: their ages over the true ones, which the advice has corrected. Scatter: how erratic they are."


def _alone(kind: Any) -> str:
    if "alone" not in kind:
        return NONE
    return advice_of({"recommendation": kind["recommendation"] | kind["alone"]})[0]


def _track_record(expert: Any) -> tuple[str, ...]:
    bias = expert["bias"]
    figures = f"{bias['estimate']:.2f}x", f"{bias['lower']:.2f} to {bias['upper']:.2f}", percent(expert["error"])
    return expert["name"], f"{len(expert['types']):,}", *figures


def by_due(assets: Any) -> list[int]:
    """The rows of the assets that are ever due: the soonest first, and of the overdue, the riskiest."""
    due, dates = assets["due_in"], assets.get("due_date") or [""] * len(assets["id"])
    risks = assets.get("risk") or [0] * len(due)
    return sorted(
        (row for row, time in enumerate(due) if time is not None),
        key=lambda row: (dates[row] or "never", due[row], -risks[row]),
    )


def due_table(assets: Any, rows: Sequence[int]) -> Table:
    types, dates = assets.get("type"), assets.get("due_date")
    cells = [
        (
            str(assets["id"][row]),
            (types and types[row]) or NONE,
            (dates and dates[row]) or figure(assets["due_in"][row]),
            percent(assets["failure_probability"][row]),
        )
        for row in rows
    ]
    return Table(("Asset", "Part", "Due" if dates else "Due in", "Fails first"), cells, 2)


def forecast_table(forecast: Any) -> Table:
    ends = forecast.get("period_end_date") or [None] * len(forecast["period_end"])
    columns = {"Until": [date or figure(end) for date, end in zip(ends, forecast["period_end"], strict=True)]}
    for name in ("failures", "replacements", "cost"):
        columns[name.capitalize()] = list(map(figure, forecast[name]))
        if f"{name}_lower" in forecast:
            ranges = zip(forecast[f"{name}_lower"], forecast[f"{name}_upper"], strict=True)
            columns[f"{name.capitalize()} range"] = list(map(span, ranges))
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def fleet(result: Any) -> Blocks:
    assets, today = result["assets"], f"Today is taken as {result['as_of']}. " if "as_of" in result else ""
    decisions = Counter(assets["decision"])
    yield (
        f"{today}Assets to replace on schedule: {decisions['replace']:,}, of which {assets['due_in'].count(0):,} now. "
        f"To run to failure: {decisions['run_to_failure']:,}. Not planned: {decisions['error']:,}."
    )
    if types := [(kind["name"] or NONE, *advice_of(kind)) for kind in result["types"]]:
        yield from few(Table(("Part", "Replace at", "Saves"), types))
    for block in learned(result):
        yield from few(block) if isinstance(block, Table) else [block]
    if rows := by_due(assets):
        yield from few(due_table(assets, rows))
    if "forecast" in result:
        yield from few(forecast_table(result["forecast"]))
    if "spares" in result:
        yield from few(spares_table(result["spares"]))
    for error in result["errors"][:12]:
        yield f"Not planned, at {error['pointer']}: {error['detail']}"
