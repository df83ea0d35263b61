"""/v1/fleet/plan."""

import csv
import io
import json
import math
from pathlib import Path

import numpy as np
import pytest

from service.operations import OPERATIONS, examples
from service.operations.fleet import route as fleet
from tests.service.calls import call, codes, refusal

FLEET = OPERATIONS["fleet/plan"]
EXAMPLE = json.loads((Path(__file__).parents[2] / "examples/fleet.json").read_text())
SEAL = {"name": "seal", "experts": examples.EXPERTS, "records": examples.RECORDS, "costs": examples.COSTS}
BELT = {
    "name": "belt",
    "lifetime": {"kind": "weibull", "shape": 3, "scale": 18},
    "costs": {"preventive": 1, "failure": 6},
}
OWN = {"id": ["a"], "shape": [2], "scale": [9], "age": [1], "preventive_cost": [1], "failure_cost": [5]}
FIGURES = ("interval", "cost_rate", "saving", "due_in", "failure_probability")


def plan(types, names, ages=None, options=None, **columns):
    assets = {"id": list(range(len(names))), "type": names, "age": ages or [1] * len(names), **columns}
    return call("fleet/plan", {"types": types, "assets": assets, **(options or {})})


def row(result, index, names=FIGURES):
    return {name: result["assets"][name][index] for name in names}


def unnamed(document):
    return {name: value for name, value in document.items() if name != "name"}


def test_a_type_gets_the_plan_of_its_own_route():
    seal, belt = plan([SEAL, BELT], [])["types"]
    assert seal == call("plan", unnamed(SEAL)) | {"name": "seal"}
    assert belt["recommendation"] == call("cost/optimize", unnamed(BELT))


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize("discount", [0, 0.04])
def test_an_asset_gets_the_same_by_type_by_weibull_and_alone(policy, discount):
    options = {"policy": policy, "discount_rate": discount}
    own = {"preventive_cost": [None, 2, None, 2], "failure_cost": [None, 12, 40, 40], "shape": [None] * 4}
    columns = {
        name: own[name] + more for name, more in [("preventive_cost", [1]), ("failure_cost", [40]), ("shape", [3])]
    }
    result = plan([BELT], ["belt"] * 4 + [None], [2] * 5, options | {"period": 3}, scale=[None] * 4 + [18], **columns)
    for index, (preventive, failure) in enumerate([(1, 6), (2, 12), (1, 40), (2, 40), (1, 40)]):
        costs = {"preventive": preventive, "failure": failure}
        alone = call("cost/optimize", {"lifetime": BELT["lifetime"], "costs": costs, "current_age": 2, **options})
        assert row(result, index) == {name: alone[name] and pytest.approx(alone[name], rel=1e-4) for name in FIGURES}
    assert result["assets"]["risk"] == pytest.approx([1 - math.exp((2 / 18) ** 3 - (5 / 18) ** 3)] * 5)
    assert (codes(result), result["errors"]) == (2 * codes(alone), [])


def test_what_does_not_exist_is_null():
    vague = BELT | {"lifetime": {"kind": "gamma_exponential", "shape": 0.8, "rate": 9}}
    own = {"shape": [None, None, 0.5], "scale": [None, None, 4], "preventive_cost": [None, 2, 1]}
    result = plan([vague], ["belt", "belt", None], failure_cost=[None, None, 8], **own)
    assert result["assets"]["decision"] == ["run_to_failure"] * 3
    assert row(result, 0) == row(result, 1) == dict.fromkeys(FIGURES)
    assert row(result, 2) == dict.fromkeys(FIGURES) | {"cost_rate": pytest.approx(1), "saving": 0}
    assert codes(result) == ["no_finite_mean"]
    assert "risk" not in result["assets"] and "forecast" not in result


def test_a_type_may_have_its_own_policy_and_shutdowns():
    types = [BELT | {"candidates": [4, 9, 60]}, BELT | {"name": "other", "policy": "age"}]
    result = plan(types, ["belt", "belt", "other"], options={"policy": "block"}, failure_cost=[None, 50, None])
    assert [each["recommendation"]["policy"] for each in result["types"]] == ["block", "age"]
    assert result["assets"]["interval"] == pytest.approx([9, 4, 8.38973])


@pytest.mark.parametrize(
    ("bad", "where"),
    [
        (SEAL | {"experts": [{"kind": "three_point", "low": "5", "mode": 8, "high": 15}]}, "/experts/0/low"),
        (SEAL | {"method": "dirichlet_process", "support": [0, 14]}, ""),
        (SEAL | {"costs": None}, "/costs"),
        (SEAL | {"colour": "red"}, "/colour"),
        (SEAL | {"policy": "hope"}, "/policy"),
        (SEAL | {"lifetime": examples.WEIBULL}, "/experts"),
        (BELT | {"name": "seal", "records": examples.RECORDS}, "/records"),
        ({"name": "seal", "costs": examples.COSTS}, "/experts"),
        (unnamed(SEAL), "/name"),
        (None, ""),
        (7, ""),
    ],
)
def test_one_bad_type_fails_alone(bad, where):
    result = plan([BELT, bad], ["seal", "belt"], options={"horizon": 6})
    alone = plan([BELT], ["belt"], options={"horizon": 6})
    assert result["errors"][0]["pointer"].startswith(f"/types/1{where}")
    assert result["assets"]["decision"] == ["error", "replace"]
    assert (row(result, 0), row(result, 1)) == (dict.fromkeys(FIGURES), row(alone, 0))
    assert result["forecast"] == alone["forecast"]
    assert "recommendation" not in result["types"][1]
    assert "forecast leaves them out" in result["warnings"][0]["detail"]


def test_an_unknown_type_or_an_absurd_cost_fails_only_those_assets():
    result = plan([BELT], ["belt", "blet", "blet", "belt"], failure_cost=[None, None, None, 1e20])
    assert result["assets"]["decision"] == ["replace", "error", "error", "error"]
    assert [error["pointer"] for error in result["errors"]] == ["/assets/type/1", "/assets/failure_cost/3"]


def test_an_asset_older_than_its_lifetime_allows_is_overdue_and_fails_at_once():
    short = BELT | {"lifetime": {"kind": "gtsp", "lower": 0, "mode": 80, "upper": 100, "m": 9, "n": 2}}
    result = plan([short], ["belt", "belt"], [0, 150], {"horizon": 1, "period": 1})
    assert row(result, 1, ("decision", "due_in", "risk")) == {"decision": "replace", "due_in": 0, "risk": 1}
    assert result["forecast"]["failures"][0] + result["forecast"]["replacements"][0] == pytest.approx(1, abs=1e-3)
    assert "age_unlikely" in codes(result)


def test_ids_come_back_as_sent_and_only_repeats_within_a_type_are_warned_of():
    ids, types = [7, "7", 7, 2**63], [BELT, BELT | {"name": "other"}]
    result = plan(types, ["belt", "belt", "other", "other"], id=ids)
    assert (result["assets"]["id"], result["assets"]["type"][2], codes(result)) == (ids, "other", [])
    assert codes(plan(types, ["belt"] * 4, [1, None, 1, 1], id=ids)) == ["ages_assumed", "duplicate_ids"]


def test_an_empty_fleet_costs_nothing():
    result = call("fleet/plan", {"assets": {"id": []}, "horizon": 2, "period": 1})
    assert (result["assets"]["decision"], result["forecast"]["cost"]) == ([], [0, 0])


@pytest.mark.parametrize(
    ("assets", "others", "where"),
    [
        ({"id": ["a"]}, {}, "/assets/type"),
        ({"id": ["a"], "type": ["belt"]}, {}, "/types"),
        ({"id": ["a"], "type": ["belt"]}, {"types": [BELT, BELT]}, "/types/1/name"),
        (OWN | {"type": ["belt"]}, {"types": [BELT]}, "/assets/shape/0"),
        (OWN | {"id": [1.5]}, {}, "/assets/id/0"),
        (OWN | {"id": [True]}, {}, "/assets/id/0"),
        (OWN | {"age": [1, 2]}, {}, "/assets/age"),
        (OWN | {"age": [-1]}, {}, "/assets/age/0"),
        (OWN | {"shape": [1e-3]}, {}, "/assets/shape/0"),
        (OWN | {"scale": [None]}, {}, "/assets/scale/0"),
        (OWN | {"failure_cost": None}, {}, "/assets/failure_cost"),
        (OWN | {"preventive_cost": [0]}, {}, "/assets/preventive_cost/0"),
        (OWN | {"failure_cost": [1e13]}, {}, "/assets/failure_cost/0"),
        (OWN, {"period": 0}, "/period"),
        (OWN, {"horizon": -1}, "/horizon"),
        (OWN, {"discount_rate": -1}, "/discount_rate"),
    ],
)
def test_a_fault_of_the_whole_request_is_refused(assets, others, where):
    assert refusal("fleet/plan", {"assets": assets, **others})["pointer"] == where


def test_pieces_give_the_bytes_of_one_run(monkeypatch):
    monkeypatch.setattr(fleet, "_PIECE", 1e-4)
    monkeypatch.setattr(fleet, "_MOST_PIECES", 8)
    document = EXAMPLE | {"types": [*EXAMPLE["types"], {"name": "bad"}, SEAL]}
    request, progress = FLEET.load(document), []
    whole = FLEET.compute(request, progress.append)
    pieces = FLEET.division.split(request).pieces
    results = [FLEET.division.piece(piece, lambda share: None) for piece in reversed(pieces)][::-1]
    assert len(pieces) > 3
    assert FLEET.division.join(FLEET.load(document), results) == whole
    assert progress == sorted(progress) and progress[-1] == 1


def test_only_a_slow_fleet_is_split():
    quick = {"assets": {name: column * 100_000 for name, column in OWN.items()}}
    slow = {"types": [SEAL | {"name": str(number)} for number in range(1000)], "assets": {"id": []}}
    rounds = [FLEET.division.split(FLEET.load(each)) for each in (quick, quick | {"policy": "block"}, slow)]
    assert rounds[0] is None and min(len(each.pieces) for each in rounds[1:]) > 2


def test_the_order_of_rows_changes_nothing():
    forwards = call("fleet/plan", EXAMPLE)
    assets = {name: column[::-1] for name, column in EXAMPLE["assets"].items()}
    backwards = call("fleet/plan", EXAMPLE | {"assets": assets, "types": EXAMPLE["types"][::-1]})
    assert {name: column[::-1] for name, column in backwards["assets"].items()} == forwards["assets"]
    np.testing.assert_allclose(backwards["forecast"]["cost"], forwards["forecast"]["cost"])


@pytest.mark.parametrize(
    ("sent", "shown"),
    [(text, "'" + text) for text in ("=1+1", "+1", "-A", "@x", "\tx", "\rx", " =1", '=a,"b"')]
    + [(text, text) for text in ("P-1", "a,b", 'a"b', "a\nb", "null", "Pumpe Süd", "")]
    + [(-5, "-5")],
)
def test_the_table_keeps_text_as_text(sent, shown):
    assets = {name: column * 2 for name, column in OWN.items()} | {"id": ["first", sent], "shape": [2, 1]}
    result = FLEET.compute(FLEET.load({"assets": assets}))
    table = FLEET.csv(result)
    first, second = csv.DictReader(io.StringIO(table.decode("utf-8-sig"), newline=""))
    assert (second["id"], second["decision"], second["interval"]) == (shown, "run_to_failure", "")
    assert {name: float(first[name]) for name in FIGURES} == row(json.loads(result), 0)
    assert table.startswith(b"id,") == shown.isascii()


@pytest.mark.parametrize("count", [0, 1, 2048, 5000])
def test_the_table_is_the_json_whatever_the_ids_imitate(count):
    odd = ['"assets":{', '},"types":[', '],"risk":[', "\\", '\\",', ",", "", "type", 7]
    belt = BELT | {"name": '"interval":[', "uncertainty": {}}
    assets = {"id": (odd * count)[:count], "type": [belt["name"]] * count, "age": list(range(count))}
    result = FLEET.compute(FLEET.load({"types": [belt], "assets": assets}))
    columns = json.loads(result)["assets"]
    head, *rows = csv.reader(io.StringIO(FLEET.csv(result).decode(), newline=""))
    assert (head, len(rows)) == (list(columns), count)
    for name, cells in zip(head, zip(*rows, strict=True), strict=False):
        assert list(map(float if name in FIGURES else str, cells)) == [
            value if name in FIGURES else str(value) for value in columns[name]
        ]
