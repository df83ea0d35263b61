"""An operation whose body is a file, over HTTP and on the command line."""

import io
import json
import os
import zipfile

import pytest
import requests

from service.cli import main
from service.operations import OPERATIONS
from tests.processes import EXAMPLE, environment

ROUTE = "/v1/records/import"
LIVES = b"Hours,State\r\n1250.5,F\r\n980,S\r\n2100,F\r\n"
ODD_WORDS = b"Hours,State\n5,zap\n7,pop\n9,S\n"
UNCLEAR_DATES = b"Asset,Date,Event\nP-1,01/02/2024,PM\nP-1,03/04/2024,failure\n"


@pytest.fixture
def run(monkeypatch, capsys):
    monkeypatch.setattr(os, "environ", environment())

    def run(data, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        status, output = main(arguments), capsys.readouterr()
        return status, json.loads(output.err if status else output.out)

    return run


def packed(size):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * size)
    return file.getvalue()


def test_a_file_is_one_request_however_it_is_sent(client):
    first = client.post(ROUTE, data=LIVES)
    assert first.json["records"] == {"age": [1250.5, 980, 2100], "failed": [True, False, True], "count": [1, 1, 1]}
    types = ("text/csv; charset=utf-8", "application/vnd.ms-excel", "application/x-www-form-urlencoded")
    others = [client.post(ROUTE, data=LIVES, content_type=each) for each in types]
    others.append(client.post(ROUTE + "?sheet=&unit=days", data={"file": (io.BytesIO(LIVES), "lives.csv")}))
    assert {(each.data, each.headers["Cache-Status"]) for each in others} == {(first.data, "wearcast; hit")}


def test_the_cache_tells_options_apart_but_not_their_order(client):
    def ask(query, **form):
        response = client.post(f"{ROUTE}?{query}", data={"file": (io.BytesIO(ODD_WORDS), "a")} | form)
        return response.json["records"]["failed"], response.headers["Cache-Status"].endswith("hit")

    assert ask("failure_words=zap&failure_words=pop") == ([True, True, False], False)
    assert ask("failure_words=zap&running_words=pop") == ([True, False, False], False)
    assert ask("failure_words=pop", failure_words="zap") == ([True, True, False], True)


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("age_col=Hours", "Perhaps `age_column`? The options are `as_of`, `unit`"),
        ("unit=days&unit=hours", "Give `unit` once. Those that may be repeated are `failure_words`"),
        ("unit=furlongs", "one of hours, days"),
        ("header_row=two", "whole number"),
        ("sheet=%FF", "UTF-8"),
        ("%FF=1", "no option"),
    ],
)
def test_a_bad_option_is_refused_before_a_job_is_made(client, query, said):
    response = client.post(f"{ROUTE}?{query}", data=LIVES, headers={"Prefer": "respond-async"})
    assert response.status_code == 422
    assert said in response.json["errors"][0]["detail"]


@pytest.mark.parametrize(
    ("media_type", "body", "status", "said"),
    [
        ("application/json", b"{}", 415, "the file itself"),
        ("application/x-www-form-urlencoded", LIVES.replace(b"\r\n", b""), 422, "--data-binary"),
        ("multipart/form-data", LIVES, 400, "boundary"),
        ("multipart/form-data; boundary=b", b"--b\r\nContent-Disposition: form-data; name=file\r\n\r\n1", 400, "short"),
        ("multipart/form-data; boundary=b", b"--b--\r\n", 422, "field `file`"),
    ],
)
def test_a_file_that_is_sent_wrongly_is_refused_with_the_cure(client, media_type, body, status, said):
    response = client.post(ROUTE, data=body, content_type=media_type)
    assert (response.status_code, said in response.json["detail"]) == (status, True)


@pytest.mark.parametrize(
    ("setting", "body"), [("max_body_bytes", LIVES * 99), ("max_unpacked_bytes", packed(9999))], ids=["sent", "packed"]
)
def test_a_file_over_a_limit_is_refused(make_client, setting, body):
    response = make_client(**{setting: 1000}).post(ROUTE, data=body)
    assert (response.status_code, setting.upper() in response.json["detail"]) == (
        413 if "body" in setting else 422,
        True,
    )


def test_a_workbook_is_judged_by_its_unpacked_size():
    operation, workbook = OPERATIONS["records/import"], packed(5_000_000)
    text, unpacked = (operation.admit(operation.load(operation.pack([], each))) for each in (b"1" * 9999, workbook))
    assert len(workbook) < 9999
    assert unpacked > 20 * text


def test_a_worker_asks_the_same_question_and_takes_the_answer(server, client):
    def ask(**query):
        address, headers = f"http://127.0.0.1:{server.port}{ROUTE}", {"Prefer": "respond-async, wait=30"}
        with requests.Session() as session:
            session.trust_env = False
            return session.post(address, UNCLEAR_DATES, params=query, headers=headers, timeout=60).json()

    (error,) = ask()["errors"]
    assert [error] == client.post(ROUTE, data=UNCLEAR_DATES).json["errors"]
    assert [error[name] for name in ("pointer", "row", "column", "value")] == ["", 2, "Date", "01/02/2024"]
    assert {"dmy", "mdy"} <= set(error["choices"])
    assert 62 in ask(**{error["option"]: "dmy"})["records"]["age"]


def test_the_command_takes_flags_and_names_them(run, client):
    answer = client.post(ROUTE + "?failure_words=zap&failure_words=pop", data=ODD_WORDS).json
    assert run(ODD_WORDS, "import", "-", "--failure-words", "zap", "--failure-words", "pop") == (0, answer)
    status, problem = run(UNCLEAR_DATES, "import", "-")
    assert (status, problem["errors"][0]["option"]) == (1, "date_order")
    assert "--date-order" in problem["detail"]
    assert run(LIVES, "call", "records/import", "-") == run(LIVES, "import", "-")


def test_call_reads_a_request_and_settings_from_a_windows_editor(run, tmp_path):
    request = EXAMPLE.read_text().replace("\n", "\r\n").encode("utf-16")
    assert run(request, "call", "plan", "-") == run(EXAMPLE.read_bytes(), "call", "plan", "-")
    (tmp_path / "env").write_bytes("WEARCAST_MAX_EXPERTS=1\r\n".encode("utf-16"))
    assert "WEARCAST_MAX_EXPERTS" in run(request, "call", "plan", "-", "--env-file", str(tmp_path / "env"))[1]["detail"]


HISTORY = {
    "failures.csv": b"Machine,Date,Failure\n1,2024-01-11,seal\n",
    "replacements.csv": b"Machine,Date,Component\n1,2024-01-01,seal\n1,2024-01-11,seal\n1,2024-01-31,belt\n",
}


def test_several_files_are_one_history_in_a_form_and_on_the_command_line(client, run, tmp_path):
    answer = client.post(ROUTE, data={"file": [(io.BytesIO(data), name) for name, data in HISTORY.items()]}).json
    assert (answer["records"]["age"], answer["records"]["failed"]) == ([10, 20], [True, False])
    assert [source["name"] for source in answer["reading"]["sources"]] == list(HISTORY)
    for name, data in HISTORY.items():
        (tmp_path / name).write_bytes(data)
    assert run(b"", "import", *(str(tmp_path / name) for name in HISTORY)) == (0, answer)


def test_each_question_comes_with_its_rows(client):
    zap, pop = client.post(ROUTE, data=ODD_WORDS + b"11,pop\n").json["errors"]
    assert (zap["value"], zap["row_count"], pop["row_count"]) == ("zap", 1, 2)
    assert pop["rows"] == [{"row": 3, "cells": ["7", "pop"]}, {"row": 5, "cells": ["11", "pop"]}]


def test_a_job_that_was_queued_before_sheets_could_be_repeated_still_loads():
    request = OPERATIONS["records/import"].request
    assert request.load(b'{"sheet":"Data","unit":"days"}\n' + LIVES).options.sheet == ("Data",)
    assert request.load(b'{"sheet":null}\n' + LIVES).named == [("", LIVES)]
