"""The summaries of the routes about one part."""

import math
from typing import Any

from domain.policies.table import policy_class
from service.schemas.lifetimes import LIFETIME
from service.summaries.blocks import Blocks, Table, few, figure, percent, span

_FIGURES = {"mean_life": "Mean life", "b10": "B10 life", "median": "Median life", "shape": "Weibull shape"}


def availability(share: float) -> str:
    """With two digits of what is lacking.

    >>> availability(0.5), availability(0.98072), availability(0.999991)
    ('50%', '98.1%', '99.9991%')
    """
    places = min(max(1 - math.floor(math.log10(max(100 * (1 - share), 1e-9))), 0), 8)
    return f"{100 * share:.{places}f}".rstrip("0" * bool(places)).rstrip(".") + "%"


def limited(advice: Any) -> Blocks:
    """Which limit binds, and what it costs."""
    if "unlimited" not in advice:
        return
    if advice["limited_by"] is None:
        yield "The limits are met, and change nothing."
        return
    free, name = advice["unlimited"], advice["limited_by"].replace("_", " ")
    otherwise = "there would be none" if free["interval"] is None else f"it would be {figure(free['interval'])}"
    cost = "" if free["cost_rate"] is None else f", at a cost of {figure(free['cost_rate'])} per unit of time"
    yield f"The limit on {name} sets the interval. Without it {otherwise}{cost}."


def recommendation(advice: Any) -> Blocks:
    for_cost, saving = advice.get("objective") != "availability", advice["saving"]
    if advice["decision"] == "replace":
        beside = (
            f", {percent(abs(saving))} {'more' if saving < 0 else 'less'} than running to failure" if saving else ""
        )
        when = "at age" if policy_class(advice["policy"]).rules.restarts else "every"
        yield (
            f"Replace {when} {figure(advice['interval'])}. That costs "
            f"{figure(advice['cost_rate'])} per unit of time{beside}. Intervals from {span(advice['near_optimal'])} "
            f"{'cost' if for_cost else 'stop the equipment'} at most 5% more."
        )
    else:
        cost = "" if advice["cost_rate"] is None else f", at a cost of {figure(advice['cost_rate'])} per unit of time"
        within = " within the limits" * bool(advice.get("limited_by"))
        yield f"Run to failure{cost}. No planned replacement{within} {'is cheaper' if for_cost else 'stops it less'}."
    if "availability" in advice:
        yield f"The equipment is then in service {availability(advice['availability'])} of the time."
    yield from limited(advice)
    if advice.get("due_in") is not None:
        yield f"The part in service is due in {figure(advice['due_in'])}." if advice["due_in"] else "It is due now."
    if (current := advice.get("current")) and current["saving"] is not None:
        share = percent(abs(current["saving"]))
        dearer = current["saving"] < 0
        yield (
            f"The advice costs {share} more than today's interval."
            if dearer
            else f"The advice saves {share} of what today's interval costs."
        )
    if doubt := advice.get("uncertainty"):
        pays = f"The chance that replacing pays is {percent(doubt['probability_worthwhile'])}. "
        yield pays * (advice["decision"] == "replace") + f"The best interval: {span(doubt['interval'], 'never')}."
        if "probability_within_limits" in doubt:
            yield f"The chance that the limits are truly met is {percent(doubt['probability_within_limits'])}."


def plan(result: Any) -> Blocks:
    yield from recommendation(result["recommendation"])
    rows = [
        (title, figure(each["estimate"]), span((each["lower"], each["upper"])))
        for name, title in _FIGURES.items()
        for each in [result["summary"][name]]
    ]
    yield Table(("Lifetime", "Estimate", "90% range"), rows)


def lifetime(result: Any) -> Blocks:
    """Of any result that has a `lifetime`."""
    stated = LIFETIME.load(result["lifetime"])
    tenth, half = (figure(age, "no age") for age in stated.quantile([0.1, 0.5]).tolist())
    mean = figure(stated.mean, "without bound")
    yield f"A tenth of the parts fail by {tenth}, and half by {half}. The mean life is {mean}."


def evaluation(result: Any) -> Blocks:
    yield f"The mean life is {figure(result['mean'], 'without bound')}."
    curves = zip(result["times"], result["reliability"], result["hazard"], strict=True)
    rows = [(figure(age), percent(working), figure(rate)) for age, working, rate in curves]
    if rows:
        yield Table(("Age", "Working", "Failure rate"), rows[:: len(rows) // 10 + 1], 0)
    if quantiles := list(zip(result["probabilities"], result["quantiles"], strict=True)):
        yield from few(
            Table(("Failed", "By age"), [(f"{100 * p:g}%", figure(age, "never")) for p, age in quantiles], 0)
        )
    if causes := result.get("causes"):
        yield from few(Table(("Cause", "Strikes first"), [(c["name"], percent(c["probability"])) for c in causes]))


def fit(result: Any) -> Blocks:
    def row(title: str, estimate: float | None, lower: float | None, upper: float | None) -> tuple[str, ...]:
        return title, figure(estimate), figure(lower, "none"), figure(upper, "none")

    for each in result["fits"]:
        rows = [row(name.capitalize(), **figures) for name, figures in each["parameters"].items()]
        quantiles = zip(
            *(each["quantiles"][name] for name in ("probabilities", "estimate", "lower", "upper")), strict=True
        )
        rows += [row(f"B{100 * share:g} life", *ages) for share, *ages in quantiles]
        aicc = "" if each["aicc"] is None else f", AICc {each['aicc']:.1f}"
        yield from few(Table((each["family"].capitalize() + aicc, "Estimate", "Lower", "Upper"), rows))


def panel(result: Any) -> Blocks:
    yield from lifetime(result)
    yield from few(Table(("Expert", "Mean life"), [(e["name"], figure(e["mean"])) for e in result["experts"]]))


def dirichlet_prior(result: Any) -> Blocks:
    yield from lifetime(result)
    yield f"The experts' view counts as {figure(result['lifetime']['concentration'])} records."


def dirichlet_update(result: Any) -> Blocks:
    yield from lifetime(result)
    yield f"The prior has {percent(result['prior_weight'])} of the weight, and the records the rest."


def scoring(result: Any) -> Blocks:
    yield from lifetime(result)
    rows = [
        (cause["name"], expert["name"], percent(expert["weight"]), figure(expert["posterior_mean"]))
        for cause in result["causes"]
        for expert in cause["experts"]
    ]
    yield from few(Table(("Cause", "Expert", "Weight", "Mean life"), rows, 2), 24)


def gamma_update(result: Any) -> Blocks:
    bounds = zip(result["confidences"], result["mtbf_lower_bounds"], strict=True)
    yield from few(Table(("Confidence", "MTBF at least"), [(f"{100 * p:g}%", figure(age)) for p, age in bounds], 0))
    if result["probability_target_met"] is not None:
        yield f"The chance that the MTBF meets its target is {percent(result['probability_target_met'])}."


def demonstration(result: Any) -> Blocks:
    times = zip(result["test_time"], result["classical_test_time"], strict=True)
    yield "A row for each number of failures that the test allows, in the request's order."
    yield from few(Table(("Test time", "With no prior"), [tuple(map(figure, pair)) for pair in times], 0))


def calibration(result: Any) -> Blocks:
    rows = [
        (each["name"], percent(each["weight"]), figure(each["calibration"]), figure(each["information"]))
        for each in result["experts"]
    ]
    yield from few(Table(("Expert", "Weight", "Calibration", "Information"), rows), 24)


def imported(result: Any) -> Blocks:
    reading, rows = result["reading"], []
    until = f", up to {reading['as_of']}" if reading["as_of"] else ""
    yield (
        f"Read as {reading['layout'].replace('_', ' ')}{until}: {reading['rows']['used']:,} rows used and "
        f"{reading['rows']['skipped']:,} skipped. Parts in service: {len(result['assets']['id']):,}."
    )
    for group in result["groups"]:
        counts, failed = group["records"]["count"], group["records"]["failed"]
        failures = sum(count for count, ended in zip(counts, failed, strict=True) if ended)
        rows.append((group["name"], f"{failures:,}", f"{sum(counts) - failures:,}"))
    yield from few(Table(("Component", "Failures", "Other lives"), rows), 24)
