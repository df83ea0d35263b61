"""An import as a fleet request: `defaults`, dates and ranges on the wire."""

import csv
import io
import json

from service import tasks
from service.operations import OPERATIONS
from tests.processes import ROOT
from tests.service.calls import call, refusal
from tests.service.test_fleet import BELT, SEAL, plan

COSTS = {"preventive": 1, "failure": 8}


def test_an_import_is_a_fleet_request_as_it_is(client):
    read = client.post("/v1/records/import", data=(ROOT / "examples/plant-history.csv").read_bytes()).json
    request = {"types": read["groups"], "assets": read["assets"], "defaults": {"costs": COSTS}}
    result = call("fleet/plan", request | {name: read["reading"][name] for name in ("as_of", "unit")})
    assert (result["errors"], result["unit"], result["as_of"]) == ([], "days", read["reading"]["as_of"])
    rows = list(csv.DictReader(io.StringIO(OPERATIONS["fleet/plan"].csv(json.dumps(result).encode()).decode())))
    assert list(rows[0])[-2:] == ["due_date", "type"]
    assert [row["due_date"] or None for row in rows] == result["assets"]["due_date"]


def test_a_type_keeps_its_own_fields_and_a_stated_lifetime_takes_no_evidence():
    defaults = {"costs": COSTS, "experts": SEAL["experts"], "panel_error": 0.5}
    given = plan([{"name": "seal"}, BELT], [], options={"defaults": defaults})
    assert given["types"] == plan([defaults | {"name": "seal"}, BELT], [])["types"]


def test_a_fault_in_the_defaults_is_pointed_at_there():
    request = {"types": [{"name": "seal", "records": SEAL["records"]}], "assets": {"id": []}}
    error = refusal("fleet/plan", request | {"defaults": {"costs": {"preventive": -1, "failure": 8}}})
    assert error["pointer"] == "/defaults/costs/preventive"
    assert call("fleet/plan", request)["errors"][0]["pointer"] == "/types/0/costs"


def test_ranges_are_the_same_bytes_in_pieces_as_whole():
    names = [f"seal {number}" for number in range(60)]
    assets = {"id": list(range(120)), "type": names * 2, "age": [number % 9 for number in range(120)]}
    request = {"types": [SEAL | {"name": name} for name in names], "assets": assets, "horizon": 12, "period": 6}
    body = json.dumps(request | {"uncertainty": {"draws": 200}, "as_of": "2024-05-01", "unit": "months"}).encode()
    pieces = tasks.start("fleet/plan", body, lambda share: None).pieces
    assert isinstance(pieces, list)
    results = [tasks.piece("fleet/plan", piece, lambda share: None) for piece in pieces]
    assert tasks.join("fleet/plan", body, results) == tasks.compute("fleet/plan", body)
