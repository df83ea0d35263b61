"""`wearcast schedule` and `--summary`, on invented files."""

import csv
import datetime as dt
import io
import json
import os
import pty
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from benchmarks.shutdowns import plant, stops
from service.cli import main
from service.operations import OPERATIONS
from tests.processes import ROOT, environment
from tests.service.calls import JSON_ROUTES

HISTORY = str(ROOT / "examples/plant-history.csv")
COSTS = ["--preventive-cost", "400", "--failure-cost", "3000"]
LIVES = "Hours,State\n" + "".join(f"{100 * age},failed\n" for age in (31, 42, 47, 55, 58, 61, 66, 72, 80, 93))


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """The status and the text of a command, after writing any files. The text's white space is made single."""
    monkeypatch.setattr(os, "environ", environment())
    monkeypatch.chdir(tmp_path)

    def command(*arguments, **files):
        for name, content in files.items():
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(arguments)
        command.out, command.err = capsys.readouterr()
        return status, " ".join((command.out + command.err).split())

    return command


def planned(run, *arguments, **files):
    assert run("schedule", *arguments, "--json", **files)[0] == 0
    return json.loads(run.out)


def test_the_readme_shows_what_the_command_prints(run):
    shown = (ROOT / "README.md").read_text().split("$ wearcast schedule ")[1].split("```")[0]
    arguments, _, output = shown.partition("\n")
    assert arguments.split()[0] == "examples/plant-history.csv"
    assert run("schedule", HISTORY, *arguments.split()[1:])[0] == 0
    assert all(part in run.out for part in output.split("...\n"))
    assert max(map(len, run.out.splitlines())) <= 80


def test_the_list_and_the_table_hold_the_plan_of_the_route(run):
    result = planned(run, HISTORY, *COSTS)
    run("schedule", HISTORY, *COSTS, "--csv")
    rows = list(csv.DictReader(io.StringIO(run.out)))
    assert [row["due_date"] or None for row in rows] == result["assets"]["due_date"]
    assert "Today is taken as" in run.err
    _, text = run("schedule", HISTORY, *COSTS, "--within", "3000")
    later = [row for row in rows if row["due_in"] and float(row["due_in"])]
    assert later and all(f"{row['id']} {row['type']} {row['due_date']}" in text for row in later)


def test_an_old_export_says_how_old_it_is(run):
    assert "days ago" in run("schedule", "log", *COSTS, log=Path(HISTORY).read_text().replace("202", "201"))[1]
    assert (
        "days ago" not in run("schedule", HISTORY, *COSTS, "--as-of", str(max(dt.date.today(), dt.date(2027, 1, 1))))[1]
    )


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "sheet",
    [
        "Component,Preventive cost,Failure cost\nseal,250.5,9000\n",
        "Costs for 2024;;\r\n\r\nPart;Planned (EUR);Failure (EUR)\r\n SEAL ;250,5;9000\r\n".encode("utf-16"),
        as_workbook([["component", "failure_cost", "preventive_cost"], ["Seal", 9000, 250.5]]),
    ],
    ids=["plain", "saved in Europe", "workbook"],
)
def test_the_sheet_overrides_the_flags_however_it_was_saved(run, sheet):
    costs = {each["name"]: each for each in planned(run, HISTORY, *COSTS, "--parts", "parts", parts=sheet)["costs"]}
    assert [costs["seal"][name] for name in ("preventive", "failure", "failure_from")] == [250.5, 9000, "sheet"]
    assert (costs["belt"]["failure"], costs["belt"]["failure_from"]) == (3000, "flag")


def test_a_type_with_no_cost_and_a_misspelt_row_are_named_and_the_rest_is_planned(run):
    sheet = "Component,Preventive cost,Failure cost\nseal,1,9\nbaering,1,9\n"
    status, text = run("schedule", HISTORY, "--parts", "parts", parts=sheet)
    assert status == 0
    assert "Not planned" in text and "No preventive or failure cost is known" in text
    assert 'Row 3: "baering" matches no component, and is not used. The nearest is "bearing".' in text


def test_the_sheet_that_is_written_can_be_filled_in_and_is_never_written_over(run):
    assert run("schedule", HISTORY, "--write-parts", "parts")[0] == 0
    rows = list(csv.DictReader(io.StringIO(Path("parts").read_text("utf-8-sig"))))
    ages = {"Low age (days)": 200, "Most likely age (days)": 300, "High age (days)": 450, "Expert": "fitter"}
    with Path("parts").open("w") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | ages | {"Preventive cost": 1, "Failure cost": 9} for row in rows)
    filled = Path("parts").read_bytes()
    result = planned(run, HISTORY, "--parts", "parts")
    assert [[each["name"] for each in kind["experts"]] for kind in result["types"]] == [["fitter"]] * len(rows)
    assert "parts_sheet" not in [each["code"] for each in result["warnings"]]
    assert (run("schedule", HISTORY, "--write-parts", "parts")[0], Path("parts").read_bytes()) == (2, filled)


def test_an_experts_ages_are_turned_into_the_historys_unit(run):
    def interval(unit, ages):
        sheet = f"Component,Low ({unit}),Most likely ({unit}),High ({unit})\nseal,{ages}\n"
        result = planned(run, HISTORY, *COSTS, "--parts", "parts", parts=sheet)
        return next(kind["recommendation"]["interval"] for kind in result["types"] if kind["name"] == "seal")

    assert interval("weeks", "30,40,60") == pytest.approx(interval("days", "210,280,420"))


def test_running_hours_get_dates_from_a_list_of_assets_and_their_usage(run):
    flags = ["lives", *COSTS, "--assets", "list", "--usage", "0.5", "--as-of", "2024-01-01"]
    result = planned(run, *flags, lives=LIVES, list="Asset,Age (hours)\nP-1,1000\nP-2,9000\n")
    (due_in, _), dates = result["assets"]["due_in"], result["assets"]["due_date"]
    assert dates == [str(dt.date(2024, 1, 1) + dt.timedelta(hours=2 * due_in)), "2024-01-01"]
    alone = planned(run, "lives", *COSTS, lives=LIVES + "1000,running\n9000,running\n")
    assert alone["types"][0]["summary"] == result["types"][0]["summary"]


def test_a_part_that_is_repaired_is_planned_as_one(run):
    rng, rows = np.random.default_rng(0), []
    for asset in range(12):
        days = 300 * np.cumsum(rng.exponential(size=8)) ** 0.5
        events = zip([0, *days[days < 700]], ["installed", *["fixed"] * 8], strict=False)
        rows += [f"P-{asset},{dt.date(2020, 1, 1) + dt.timedelta(int(day))},{event}\n" for day, event in events]
    flags, log = ["log", *COSTS, "--repair-words", "fixed"], "Asset,Date,Event\n" + "".join(rows)
    chosen, forced = planned(run, *flags, log=log), planned(run, *flags, "--policy", "age")
    assert [each["types"][0]["recommendation"]["policy"] for each in (chosen, forced)] == ["minimal_repair", "age"]
    assert "mostly_repairs" in [each["code"] for each in chosen["warnings"]]


def test_a_failure_that_costs_less_than_a_replacement_is_pointed_out(run):
    assert "can never pay" in run("schedule", HISTORY, "--preventive-cost", "9", "--failure-cost", "1")[1]


def test_text_from_the_files_stays_text(run):
    log = Path(HISTORY).read_text().replace("P-101", "=1+1").replace("seal", "se\x1b[2Jal")
    run("schedule", "log", *COSTS, "--within", "3000", log=log)
    assert "\x1b" not in run.out + run.err and "se\\x1b[2Jal" in run.out
    run("schedule", "log", *COSTS, "--csv")
    assert "\n'=1+1," in run.out and "\n=1+1" not in run.out


@pytest.mark.parametrize(
    ("arguments", "text", "said"),
    [
        (["file", *COSTS], "", "file:"),
        (["file", *COSTS], "Asset,Date,Event\nA,2024-01-31,failure\nA,2024-02-31,failure\n", "Row 3"),
        (["file", *COSTS], "Asset,Date,Event\nA,2024-01-01,failure\nA,2024-05-01,zork\n", "--failure-words"),
        ([HISTORY], "", "--failure-cost"),
        ([HISTORY, *COSTS, "--usage", "0.5"], "", "Leave out --usage"),
        ([HISTORY, *COSTS, "--parts", "file"], "Component,Failure cost\nseal,-4\n", "file: Row 2"),
        ([HISTORY, *COSTS, "--parts", "file"], "Component,Low,Mode,High\nseal,9,5,1\n", "must rise"),
        ([HISTORY, *COSTS, "--parts", "file"], "Colour\nred\n", 'No column is called "Component"'),
        (["absent", *COSTS], "", "Cannot read absent"),
    ],
)
def test_bad_input_is_refused_in_the_commands_own_terms(run, arguments, text, said):
    status, message = run("schedule", *arguments, "--csv", file=text)
    assert (bool(status), run.out, "`" in message) == (True, "", False)
    assert said in message


def test_a_terminal_is_shown_progress():
    ours, theirs = pty.openpty()
    code = (
        "import time; from service.commands.terminal import progress_of\n"
        "with progress_of('Planning') as progress: time.sleep(1.1); progress(0.5)"
    )
    subprocess.run(
        [sys.executable, "-c", code], stderr=theirs, cwd=ROOT, env=environment() | {"TERM": "xterm"}, check=True
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError), open(ours, "rb", 0) as terminal:
        while piece := terminal.read(4096):
            shown += piece
    assert b"Planning" in shown and b"50%" in shown


@pytest.mark.parametrize("route", JSON_ROUTES)
def test_every_route_has_a_short_summary_with_its_warnings(run, route):
    run("call", route, "request", request=json.dumps(OPERATIONS[route].example))
    warnings = json.loads(run.out)["warnings"]
    status, text = run("call", route, "request", "--summary")
    lines = run.out.splitlines()
    assert (status, 0 < len(lines) < 50, max(map(len, lines)) <= 80) == (0, True, True)
    assert all(each["detail"] in text for each in warnings) and "None" not in text and "nan" not in text.split()


def test_an_import_has_a_summary(run):
    assert "Read as event log" in run("import", HISTORY, "--summary")[1]


def test_families_and_named_experts_come_from_the_parts_sheet(run):
    """Ann says half the truth each time. The fifth seal has no failure, and the others all last about 600 days."""
    rng = np.random.default_rng(3)
    rows = [f"seal {kind},{age:.0f},failed" for kind in "ABCD" for age in 660 * rng.weibull(3.5, 12)]
    lives = "\n".join(["Component,Days,State", *rows, "seal E,30,running"])
    sheet = "Component,Family,Expert,Low age,Most likely age,High age\n"
    sheet += "".join(
        f"seal {kind},Seals,Ann,{210 + shift},{300 + shift},{380 + shift}\n" for shift, kind in enumerate("ABCDE")
    )
    arguments = "lives.csv", "--parts", "parts.csv", *COSTS
    result = planned(run, *arguments, **{"lives.csv": lives, "parts.csv": sheet})
    (ann,), (family,), untried = result["experts"], result["families"], result["types"][-1]
    assert (ann["name"], family["name"], len(family["types"])) == ("Ann", "Seals", 5)
    assert ann["bias"]["lower"] < 0.5 < ann["bias"]["upper"] < 0.9
    assert 1.6 < untried["recommendation"]["interval"] / untried["alone"]["interval"] < 2.6
    status, text = run("schedule", *arguments)
    assert (status, "Learned from other parts" in text, "Ann" in text) == (0, True, True)


PARTS, STOPS = (str(ROOT / f"examples/plant-{name}.csv") for name in ("parts", "shutdowns"))


def test_the_sheet_gives_downtime_and_limits_in_any_unit(run):
    def advice(sheet):
        result = planned(run, HISTORY, *COSTS, "--parts", "parts", parts=sheet)
        return next(kind["recommendation"] for kind in result["types"] if kind["name"] == "seal")

    in_days = advice(
        "Component,Preventive downtime (days),Failure downtime (days),Downtime cost per day,Max failure probability,"
        "Max failure rate (per day),Min availability\nseal,0.25,2,2400,0.02,0.01,0.9\n"
    )
    as_typed = advice(
        "Component;Preventive downtime (h);Failure downtime (hours);Downtime cost per hour;Max failure probability;"
        "Max failure rate (per year);Min availability (%)\nseal;6;48;100;2,0 %;3,6525;90\n"
    )
    assert in_days["limited_by"] == as_typed["limited_by"] == "failure_probability"
    for name in ("interval", "cost_rate", "availability"):
        assert as_typed[name] == pytest.approx(in_days[name])
    assert "seal failure probability" in run("schedule", HISTORY, *COSTS, "--parts", "parts")[1]


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        ("Component,Failure downtime\nseal,2\n", "need both a Preventive downtime and a Failure downtime"),
        ("Component,Max failure probability\nseal,0.5\nbelt,5\n", "could be a share or per cent"),
        ("Component,Lead time (km)\nseal,5\n", "are in km"),
        ("Component,Objective\nseal,safety\n", "must be cost, availability or blank"),
    ],
)
def test_an_unclear_figure_in_the_sheet_is_refused(run, sheet, said):
    status, text = run("schedule", HISTORY, *COSTS, "--parts", "parts", parts=sheet)
    assert (status, said in text) == (1, True)


def test_limits_that_a_part_cannot_meet_stop_no_other(run):
    status, text = run(
        "schedule", HISTORY, *COSTS, "--parts", "p", p="Component,Max failure rate (per year)\nbearing,0.001\n"
    )
    assert status == 0
    assert "No interval" in text and "The best that can be had" in text and "Due within" in text


def test_each_stop_has_a_work_list_and_each_part_an_order(run):
    flags = HISTORY, "--parts", PARTS, "--shutdowns", STOPS
    result = planned(run, *flags)
    stops, placed = result["shutdowns"]["shutdowns"], result["shutdowns"]["assets"]
    assert [stop["held"] for stop in stops] == [True, False, True]
    run("schedule", *flags, "--csv")
    assert [row["shutdown"] or None for row in csv.DictReader(io.StringIO(run.out))] == placed["shutdown"]
    _, text = run("schedule", *flags)
    assert max(map(len, run.out.splitlines())) <= 80
    listed = text.split("Work for Christmas, on 2026-12-28")[1].split("Work for Easter")[0]
    for name, kind, stop in zip(placed["id"], placed["type"], placed["shutdown"], strict=True):
        assert (f"{name} {kind}" in listed) == (stop == "Christmas")
    need = result["spares"]["stock"][result["spares"]["type"].index("belt")]
    assert f" {need} 1 {need - 1} " in text.split("To order")[1].split("belt now")[1]


def test_past_stops_are_left_out_and_hours_need_hours(run):
    stops = "Stop;Date\nSummer;15.07.2026\nWinter;20.01.2027\n"
    assert '"Summer" was on 2026-07-15' in run("schedule", HISTORY, "--parts", PARTS, "--shutdowns", "s", s=stops)[1]
    status, text = run("schedule", HISTORY, *COSTS, "--shutdowns", STOPS)
    assert (status, "Give Hours of work in the parts sheet" in text) == (1, True)


def test_the_solver_prints_nothing_into_the_result():
    """HiGHS prints from C on this plant."""
    types, assets = plant(100)
    request = {
        "types": [
            {
                "name": kind.name,
                "lifetime": {"kind": "weibull", "shape": kind.known.shape, "scale": kind.known.scale},
                "costs": vars(kind.question),
                "shutdown_cost": kind.shutdown_cost,
                "hours": kind.hours,
            }
            for kind in types
        ],
        "assets": {"id": assets.id, "type": assets.type, "age": assets.age.tolist()},
        "shutdowns": list(map(vars, stops(100, 0, 0.1))),
    }
    command = [sys.executable, "-m", "service", "call", "shutdowns/plan", "-"]
    done = subprocess.run(command, input=json.dumps(request), capture_output=True, text=True, cwd=ROOT, check=True)
    assert json.loads(done.stdout)["saving"] > 0
