"""Limits, inspections, spares and shutdowns, from JSON to JSON."""

import csv
import io
import json

import pytest

from service import tasks
from service.http.computations import INLINE_SECONDS
from service.operations import OPERATIONS, examples
from tests.service.calls import call, codes, refusal

OPTIMIZE = {"lifetime": examples.WEIBULL, "costs": examples.COSTS}
SHUTDOWNS = OPERATIONS["shutdowns/plan"].example


def test_the_new_fields_come_only_when_asked_for():
    new = {"availability", "objective", "limited_by", "unlimited"}
    assert not new & call("cost/optimize", OPTIMIZE).keys()
    asked = {"downtime": {"preventive": 0.1, "failure": 1}, "limits": {"failure_probability": 0.9}, "uncertainty": {}}
    result = call("cost/optimize", OPTIMIZE | asked)
    assert new <= result.keys()
    assert (result["limited_by"], result["uncertainty"]["probability_within_limits"]) == (None, 1)


def test_limits_reach_a_plan_and_a_fleets_defaults():
    limits = {"limits": {"failure_probability": 0.001}}
    evidence = {"experts": examples.EXPERTS, "costs": examples.COSTS}
    advice = call("plan", evidence | limits)["recommendation"]
    fleet = call(
        "fleet/plan", {"types": [evidence | {"name": "a"}], "assets": {"id": [1], "type": ["a"]}, "defaults": limits}
    )
    assert advice["limited_by"] == "failure_probability"
    assert fleet["assets"]["interval"] == [advice["interval"]]


def test_a_plan_names_the_routes_of_inspection():
    ages = [0.1, 0.4, 1, 2, 3, 5, 9, 14, 22, 40, 65, 110] * 4
    result = call("plan", {"records": {"age": ages, "failed": [True] * 48, "resolution": 0}, "costs": examples.COSTS})
    assert "/v1/inspection/condition" in result["warnings"][codes(result).index("consider_inspection")]["detail"]


@pytest.mark.parametrize(
    ("route", "change", "pointer"),
    [
        ("inspection/failure-finding", {"test_renews": None}, "/test_renews"),
        ("inspection/failure-finding", {"costs": None}, "/costs"),
        ("inspection/failure-finding", {"detection": 90}, "/detection"),
        ("inspection/condition", {"warning_time": 0}, "/warning_time"),
        ("inspection/condition", {"warning_time": "3 days"}, "/warning_time"),
        ("inspection/condition", {"costs": {"inspection": 0, "preventive": 1, "failure": 2}}, "/costs/inspection"),
        ("shutdowns/plan", {"shutdowns": [{"name": "a", "time": -1}]}, "/shutdowns/0/time"),
        ("shutdowns/plan", {"shutdowns": [{"name": "a", "date": "2030-01-01"}]}, "/as_of"),
        ("shutdowns/plan", {"types": [SHUTDOWNS["types"][0] | {"hours": None}]}, "/types/0/hours"),
    ],
)
def test_a_refusal_points_at_the_field(route, change, pointer):
    assert refusal(route, OPERATIONS[route].example | change)["pointer"] == pointer


def test_a_type_at_fault_has_no_spares_and_no_stop():
    request = SHUTDOWNS | {
        "types": [*SHUTDOWNS["types"], {"name": "bad", "hours": 1}],
        "assets": {"id": ["=1", 2], "type": ["belt", "bad"], "age": [6, 6]},
    }
    result = call("shutdowns/plan", request)
    assert (result["assets"]["shutdown"], result["assets"]["saving"][1]) == (["Easter", None], None)
    assert result["errors"][0]["pointer"] == "/types/1/costs"
    table = list(csv.reader(io.StringIO(OPERATIONS["shutdowns/plan"].csv(json.dumps(result).encode()).decode())))
    assert (table[0], table[1][:3], table[2]) == (
        ["id", "type", "shutdown", "saving"],
        ["'=1", "belt", "Easter"],
        ["2", "bad", "", ""],
    )
    fleet = call("fleet/plan", {"types": request["types"], "assets": request["assets"], "spares": {"horizon": 9}})
    assert (fleet["spares"]["type"], fleet["spares"]["stock"][1], "base_stock" in fleet["spares"]) == (
        ["belt", "bad"],
        None,
        False,
    )


@pytest.mark.parametrize("route", ["fleet/plan", "shutdowns/plan"])
def test_a_fleet_in_pieces_has_the_same_spares_and_stops(route):
    types = [
        {"name": str(i), "records": examples.RECORDS, "family": "all", "shutdown_cost": 1 + i / 40} for i in range(30)
    ]
    request = {
        "types": types,
        "defaults": {"costs": examples.COSTS, "hours": 2, "lead_time": 3},
        "assets": {"id": list(range(60)), "type": [str(i % 30) for i in range(60)], "age": [i / 9 for i in range(60)]},
    }
    asked = (
        {"spares": {"horizon": 12}} if route == "fleet/plan" else {"shutdowns": [{"name": "a", "time": 1, "hours": 30}]}
    )
    body = json.dumps(request | asked).encode()
    answer = tasks.start(route, body, lambda _: None)
    assert not isinstance(answer, bytes)
    while not isinstance(answer, bytes):
        answer = tasks.join(route, body, [tasks.piece(route, each, progress=lambda _: None) for each in answer.pieces])
    assert answer == tasks.compute(route, body)


def test_work_that_is_slower_than_it_looks_is_not_done_in_the_web_process():
    belts = {"id": list(range(40)), "type": ["belt"] * 40, "age": [0] * 40, "preventive_cost": list(range(1, 41))}
    fleet = {"types": SHUTDOWNS["types"], "assets": belts, "spares": {"horizon": 300}}
    sharp = OPERATIONS["inspection/failure-finding"].example | {"lifetime": examples.WEIBULL | {"shape": 300}}
    for route, body in {"fleet/plan": fleet, "inspection/failure-finding": sharp}.items():
        assert OPERATIONS[route].admit(OPERATIONS[route].load(body)) > INLINE_SECONDS
