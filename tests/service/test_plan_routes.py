"""A plan's newer fields, as JSON in and out."""

import pytest

from tests.service.calls import call, refusal

COSTS = {"preventive": 1, "failure": 8}
PANEL = [{"kind": "three_point", "low": 11, "mode": 17, "high": 25}]
RECORDS = {
    "age": [6, 9, 9, 12, 15, 18, 18, 180],
    "failed": [1, 1, 1, 1, 1, 1, 0, 0],
    "count": [1, 1, 1, 2, 3, 1, 12, 1],
}
HISTOGRAM = {"kind": "histogram", "edges": [0, 6, 12, 18, 24], "counts": [4, 4, 12, 16], "survivors": 64}
QUANTILES = {"kind": "quantiles", "probabilities": [0.1, 0.5, 0.9], "ages": [9, 17, 21]}


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize(
    "evidence",
    [
        {"experts": PANEL, "method": "parametric"},
        {"experts": [HISTOGRAM, QUANTILES], "records": RECORDS, "panel_error": 0.2},
        {"records": RECORDS},
    ],
)
def test_a_plans_lifetime_gives_the_same_advice_on_any_route(evidence, policy):
    question = {"costs": COSTS, "policy": policy}
    plan = call("plan", evidence | question)
    assert plan["lifetime"]["averaging"] == plan["prior"]["averaging"] == "costs"
    again = call("cost/optimize", {"lifetime": plan["lifetime"], **question})
    assert again["interval"] == pytest.approx(plan["recommendation"]["interval"], rel=1e-6)


@pytest.mark.parametrize("experts", [{}, {"experts": []}, {"experts": None}])
def test_records_alone_are_planned_and_summed_up(experts):
    plan = call("plan", {"records": RECORDS, "costs": COSTS, **experts})
    assert (plan["experts"], plan["suspect_records"]) == ([], [7])
    assert plan["summary"].keys() == {"mean_life", "b10", "median", "shape"}
    assert all(each["lower"] < each["estimate"] < each["upper"] for each in plan["summary"].values())
    assert [warning["code"] for warning in plan["warnings"]] == ["suspect_records", "few_failures", "rounding_assumed"]


def test_a_stored_mixture_is_costed_and_written_as_before():
    stored = {"kind": "weibull_mixture", "shapes": [4, 4], "scales": [11, 50], "weights": [0.5, 0.5], "location": 0}
    types = [
        {"name": name, "lifetime": lifetime, "costs": {"preventive": 1, "failure": 4}, "panel_error": 0.3}
        for name, lifetime in (("stored", stored), ("averaged", stored | {"averaging": "costs"}))
    ]
    pooled, averaged = call("fleet/plan", {"types": types, "assets": {"id": []}})["types"]
    assert (pooled["lifetime"], averaged["lifetime"]) == (stored, stored | {"averaging": "costs"})
    assert pooled["recommendation"]["run_to_failure_cost_rate"] == pytest.approx(4 / (30.5 * 0.9064025))
    assert averaged["recommendation"]["interval"] == pytest.approx(7.74242)


def test_a_fleets_type_may_have_records_alone_and_its_forecast_costs_the_cost_rate():
    fleet = call(
        "fleet/plan",
        {
            "types": [{"name": "seal", "records": RECORDS, "costs": COSTS}],
            "assets": {"id": [1, 2], "type": ["seal", "seal"], "age": [0, 0], "failure_cost": [None, 4000]},
            "horizon": 100,
        },
    )
    assert fleet["types"][0]["suspect_records"] == [7]
    assert fleet["assets"]["interval"][1] == 3  # The step of the ages binds an asset's own costs too.
    one = {"id": [1], "type": ["seal"], "age": [0]}
    types = [{"name": "seal", "lifetime": fleet["types"][0]["lifetime"], "costs": COSTS}]
    ahead = call("fleet/plan", {"types": types, "assets": one, "horizon": 2000, "period": 1000})
    assert ahead["forecast"]["cost"][1] / 1000 == pytest.approx(fleet["assets"]["cost_rate"][0], rel=0.01)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({}, "/experts"),
        ({"records": RECORDS, "method": "dirichlet_process"}, "/experts"),
        ({"experts": PANEL, "panel_error": 30}, "/panel_error"),
        ({"records": RECORDS | {"resolution": -1}}, "/records/resolution"),
        ({"experts": [{"kind": "quantiles", "probabilities": [0.1], "ages": [5000]}]}, "/experts/0/shape"),
        ({"experts": [QUANTILES | {"ages": [21, 17, 9]}]}, "/experts/0/ages/1"),
    ],
)
def test_refusals_name_the_field(fields, pointer):
    assert refusal("plan", {"costs": COSTS, **fields})["pointer"] == pointer
