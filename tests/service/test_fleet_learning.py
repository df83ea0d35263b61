"""`family` and `learn_experts` on the wire."""

import json

import pytest

from service import tasks
from tests.service.calls import call, refusal

COSTS = {"preventive": 1, "failure": 8}


def seal(number, **fields):
    answer = {"kind": "three_point", "name": "fitter", "low": 10 + number % 5, "mode": 16, "high": 24}
    records = {"age": [4 + number % 7, 8, 9], "failed": [True, False, number % 2 == 0]}
    return {"name": f"seal {number}", "experts": [answer], "records": records} | fields


def fleet(types, **fields):
    return {"types": types, "assets": {"id": []}, "defaults": {"costs": COSTS, "family": "seals"}} | fields


def test_the_result_has_families_experts_and_each_type_alone():
    result = call("fleet/plan", fleet([seal(0), seal(1), {"name": "new"}], learn_experts=True))
    (family,), (expert,), (first, _, new) = result["families"], result["experts"], result["types"]
    assert (family["name"], family["types"], expert["types"]) == (
        "seals",
        ["new", "seal 0", "seal 1"],
        family["types"][1:],
    )
    assert expert["bias"]["lower"] < expert["bias"]["estimate"] < expert["bias"]["upper"]
    assert 0 < expert["error"] < expert["total_error"]
    own = call("plan", {"experts": seal(0)["experts"], "records": seal(0)["records"], "costs": COSTS})["recommendation"]
    assert first["alone"] == {"decision": own["decision"], "interval": own["interval"]}
    assert (new["lifetime"], "alone" in new) == (family["lifetime"], False)
    again = call("cost/optimize", {"lifetime": family["lifetime"], "costs": COSTS})
    assert again["interval"] == pytest.approx(new["recommendation"]["interval"], rel=1e-3)


def test_a_fleet_that_does_not_learn_has_none_of_that():
    result = call("fleet/plan", fleet([seal(0)], defaults={"costs": COSTS}))
    assert not {"families", "experts"} & set(result)
    assert "alone" not in result["types"][0]


def test_a_type_at_fault_fails_alone():
    types = [seal(0), seal(1, family=" "), seal(2, family=7), {"name": "belt", "family": "belts"}, {"name": "new"}, 3]
    result = call("fleet/plan", fleet(types))
    assert [each["pointer"] for each in result["errors"]] == [*(f"/types/{n}/family" for n in (1, 2, 3)), "/types/5"]
    assert result["families"][0]["types"] == ["new", "seal 0"]


def test_too_many_names_are_refused():
    answers = [seal(0)["experts"][0] | {"name": str(number)} for number in range(201)]
    types = [seal(number, experts=answers[number::3]) for number in range(3)]
    assert refusal("fleet/plan", fleet(types, learn_experts=True))["pointer"] == "/learn_experts"


def test_two_rounds_of_pieces_give_the_same_bytes_as_the_whole():
    types = [*(seal(number, family=str(number % 3)) for number in range(36)), {"name": "new", "family": "0"}]
    assets = {"id": [1, 2], "type": ["new", None], "shape": [None, 2], "scale": [None, 9], "age": [1, 2]}
    assets |= {"preventive_cost": [1, 1], "failure_cost": [8, 8]}
    body = json.dumps(fleet(types, learn_experts=True, assets=assets, horizon=12)).encode()
    answer, rounds = tasks.start("fleet/plan", body, lambda share: None), 0
    while not isinstance(answer, bytes):
        results = [tasks.piece("fleet/plan", piece, lambda share: None) for piece in answer.pieces]
        answer, rounds = tasks.join("fleet/plan", body, results), rounds + 1
    assert (rounds, answer) == (2, tasks.compute("fleet/plan", body))
