"""The summaries of the routes about testing and inspecting."""

from typing import Any

from service.summaries.blocks import NONE, Blocks, Table, figure, percent, span
from service.summaries.part import availability, limited


def failure_finding(result: Any) -> Blocks:
    if result["interval"] is None:
        yield "By these costs, no testing pays."
        return
    cost = "" if result["cost_rate"] is None else f" That costs {figure(result['cost_rate'])} per unit of time."
    near = f" Intervals from {span(result['near_optimal'])} cost at most 5% more." if result["near_optimal"] else ""
    working = availability(result["availability"])
    yield f"Test every {figure(result['interval'])}. The part then works {working} of the time.{cost}{near}"
    yield from limited(result)


def condition(result: Any) -> Blocks:
    inspection, replacement = result["inspection"], result["replacement"]
    if result["decision"] == "inspect":
        yield (
            f"Inspect every {figure(inspection['interval'])}, which catches "
            f"{percent(inspection['probability_caught'])} of the defects in time. "
            f"Intervals from {span(inspection['near_optimal'])} cost at most 5% more."
        )
    elif result["decision"] == "replace":
        yield f"Replace at age {figure(replacement['interval'])}. No inspection is cheaper."
    else:
        yield "Run to failure. Neither inspection nor planned replacement is cheaper."
    ways = {"Inspect": inspection, "Replace on age": replacement}
    rows = [(name, figure(way["interval"], "never"), figure(way["cost_rate"])) for name, way in ways.items()]
    rows.append(("Run to failure", NONE, figure(result["run_to_failure_cost_rate"])))
    yield Table(("Way", "Interval", "Cost per unit of time"), rows)
