"""A plant's history, parts and schedule. All the data are invented."""

import csv
import json
import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, assert_whole, settled
from tests.processes import ROOT

HISTORY, NEXT, FLEET = (
    ROOT / "examples" / name for name in ("plant-history.csv", "plant-history-next.csv", "fleet.json")
)
LOG = """Asset,Component,Date,Event
P-1,Seal,2023-01-09,installed
P-1,=Belt,2023-02-06,installed
P-1,Seal,2023-08-14,Z9
P-2,Seal,2024-06-14,installed
"""


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def go(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_function("() => document.activeElement.matches('h1')")
    settled(page)


def upload(page, content, place=0):
    file = {"name": "file.csv", "mimeType": "text/plain", "buffer": content} if isinstance(content, bytes) else content
    page.locator("#view input[type=file]").nth(place).set_input_files(file)


def rows(page):
    return page.get_by_role("group", name="The plan for each part").locator("tbody tr")


def type_row(page, name):
    return page.locator(".types tr").filter(has=page.get_by_role("link", name=name, exact=True))


def give_costs(page):
    page.get_by_label("A planned replacement usually").fill("400")
    page.get_by_label("A failure usually").fill("3,000")
    settled(page)


def downloaded(page):
    settled(page)
    with page.expect_download() as saved:
        press(page, "Download the CSV")
    return list(csv.DictReader(saved.value.path().read_text("utf-8-sig").splitlines()))


@contextmanager
def planned_types(page):
    """The names of the types that are planned from their evidence within the block."""
    names = []

    def note(request):
        if request.url.endswith("/v1/fleet/plan"):
            names.extend(kind["name"] for kind in request.post_data_json["types"] if "lifetime" not in kind)

    page.on("request", note)
    yield names
    settled(page)
    page.remove_listener("request", note)


@pytest.fixture
def plant(page):
    """On Parts, with the example export and two costs."""
    page.goto("/")
    upload(page, HISTORY)
    page.get_by_text("from plant-history.csv").wait_for()
    go(page, "Next: costs and parts")
    give_costs(page)
    return page


def services_plan(server, export, **others):
    read = server.request("POST", "/v1/records/import", export.read_bytes(), {"Content-Type": "text/csv"}).json
    request = {
        "types": read["groups"],
        "assets": read["assets"],
        **{name: read["reading"][name] for name in ("as_of", "unit")},
    }
    request["defaults"] = {"costs": {"preventive": 400, "failure": 3000}}
    return server.request("POST", "/v1/fleet/plan", request | others, {"Prefer": "wait=60"}).json


def dates_of(plan):
    return sorted(
        zip(
            *(plan["assets"][name] for name in ("id", "type")),
            [each or "" for each in plan["assets"]["due_date"]],
            strict=True,
        )
    )


def test_from_the_export_to_a_printed_schedule_and_through_a_monthly_update(plant, server):
    page = plant
    assert_accessible(page)
    go(page, "Next: the schedule")
    table, own = downloaded(page), services_plan(server, HISTORY, horizon=90, period=30, spares={"horizon": 90})
    assert sorted((row["asset"], row["part"], row["due_date"]) for row in table) == dates_of(own)
    assert {row["as_of"] for row in table} == {"2026-11-30"}
    expect(page.locator(".rates b").nth(1)).to_have_text(f"{sum(own['forecast']['failures']):.3g}")
    expect(page.get_by_role("group", name="The spares").locator("td:nth-child(3)")).to_have_text(
        list(map(str, own["spares"]["stock"]))
    )

    press(page, "Add a stop")
    page.get_by_label("Date of stop 1").fill("2026-12-28")
    page.get_by_label("Cost of seal in a stop").fill("150")
    expect(page.get_by_role("group", name="The work for Stop 1")).to_contain_text("P-101seal")
    settled(page)
    assert_accessible(page)
    page.emulate_media(media="print")
    expect(page.locator("input, select, textarea, button, nav").filter(visible=True)).to_have_count(0)
    report = page.locator("main").inner_text()
    for fact in ("Today is taken as 30 Nov 2026", "5 Dec 2026", "Stop 1, 28 Dec 2026", "Spares", "plant-history.csv"):
        assert fact in report
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 3
    page.emulate_media(media="screen")

    page.reload()
    go(page, "History")
    upload(page, NEXT)
    press(page, "Replace what was loaded")
    changes = page.get_by_role("region", name="What changed since 30 Nov 2026")
    expect(changes).to_contain_text(
        "Replaced since: 4 parts. F-201 (bearing), F-202 (belt), P-101 (seal), P-104 (seal)."
    )
    expect(changes).to_contain_text("9 → 10")
    go(page, "Schedule")
    assert sorted((row["asset"], row["part"], row["due_date"]) for row in downloaded(page)) == dates_of(
        services_plan(server, NEXT)
    )
    expect(page.get_by_label("Cost of seal in a stop")).to_have_value("150")
    page.set_viewport_size({"width": 360, "height": 800})
    settled(page)
    assert_whole(page)
    for label, day in (("Undo", "30 Nov"), ("Redo", "21 Dec")):
        press(page, label)
        expect(page.locator(".today")).to_contain_text(day)


def reach(page, name):
    """Tab on to the control of this name."""
    named = "() => (document.activeElement.labels?.[0] ?? document.activeElement).textContent"
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate(named).startswith(name):
            return
    pytest.fail(f"Tab never reaches {name}")


def test_the_same_way_by_keyboard(page):
    def choose(file):
        with page.expect_file_chooser() as chooser:  # The browser takes a moment to start listening.
            reach(page, "Choose files")
            page.keyboard.press("Enter")
        chooser.value.set_files(file)

    def follow(name):
        reach(page, name)
        page.keyboard.press("Enter")
        page.wait_for_function("() => document.activeElement.matches('h1')")

    page.add_init_script("window.print = () => (window.printed = true)")
    page.goto("/")
    settled(page)
    choose(HISTORY)
    page.get_by_text("from plant-history.csv").wait_for()
    follow("Next: costs")
    for label, cost in (("A planned", "400"), ("A failure", "3000")):
        reach(page, label)
        page.keyboard.type(cost)
    follow("Next: the schedule")
    settled(page)
    reach(page, "Print the schedule")
    page.keyboard.press("Enter")
    assert page.evaluate("window.printed")
    follow("History")
    settled(page)
    choose(NEXT)
    expect(page.get_by_role("button", name="Replace what was loaded")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("region", name="What changed")).to_contain_text("Newly overdue")


def test_an_edit_plans_only_that_type_and_those_that_learn_from_it(plant):
    with planned_types(plant) as names:
        plant.get_by_label("Failure cost of seal").fill("5000")
    assert names == ["seal"]
    for name in ("seal", "belt"):
        plant.get_by_label(f"Family of {name}").fill("rubber")
    settled(plant)
    with planned_types(plant) as names:
        plant.get_by_label("Failure cost of belt").fill("5000")
    assert names == ["belt", "seal"]
    advice = type_row(plant, "seal").locator("strong").inner_text()
    with planned_types(plant) as names:
        go(plant, "seal")
        expect(plant.locator(".verdict strong")).to_have_text(f"{advice}.")
        expect(plant.locator(".answer")).to_contain_text("This type learns from the others.")
        go(plant, "Schedule")
    assert names == []


def test_an_expert_who_answers_for_two_types_is_compared_with_the_records(plant):
    for name, life in (("seal", "900"), ("belt", "700")):
        go(plant, name)
        press(plant, "Add an expert")
        plant.get_by_label("Name", exact=True).fill("Fitter")
        plant.get_by_label("Answers with").select_option("b10")
        plant.get_by_label("1 in 10 will").fill(life)
        plant.get_by_label("Weibull shape").fill("3")
        go(plant, "Parts")
    go(plant, "Schedule")
    expect(plant.get_by_role("group", name="The experts")).to_contain_text("FitterToo hopeful2")


def test_a_change_of_unit_converts_every_age_and_moves_no_date(page):
    page.goto("/#schedule")
    before = downloaded(page)
    page.get_by_label("Ages are in").select_option("days")
    expect(page.get_by_label("Look ahead")).to_have_value("182.6250")
    for old, new in zip(before, downloaded(page), strict=True):
        assert float(new["age"]) == pytest.approx(30.4375 * float(old["age"]))
        assert float(new["interval"] or 0) == pytest.approx(30.4375 * float(old["interval"] or 0), rel=5e-3)
    page.get_by_label("Ages are in").select_option("months")
    assert downloaded(page) == before
    page.get_by_label("Ages are in").select_option("weeks")
    press(page, "Keep the numbers instead")
    assert sorted(row["age"] for row in downloaded(page)) == sorted(row["age"] for row in before)


def test_a_request_file_gives_the_services_own_figures(page, server):
    page.goto("/")
    upload(page, FLEET, 2)
    expect(page.locator("#notice")).to_contain_text("fleet.json")
    go(page, "Schedule")
    expect(rows(page)).to_have_count(6)
    own = server.request("POST", "/v1/fleet/plan", json.loads(FLEET.read_text()), {"Prefer": "wait=60"}).json["assets"]
    table = downloaded(page)
    assert sorted(float(row["risk"]) for row in table) == pytest.approx(sorted(own["risk"]))
    riskiest = max(table, key=lambda row: float(row["risk"]))
    press(page, "Risk in the next 6 months")
    expect(rows(page).first).to_contain_text(riskiest["asset"] + riskiest["part"])
    expect(rows(page).first).to_contain_text(f"{float(riskiest['risk']):.0%}")
    page.set_viewport_size({"width": 360, "height": 800})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")


def test_choices_outlast_a_reload_and_one_bad_type_does_not_hide_the_rest(page):
    page.goto("/")
    upload(page, LOG.encode())
    press(page, "A failure")
    expect(page.locator(".verdict")).to_contain_text("3 parts in service, of 2 types, with 1 failure")
    page.reload()
    page.get_by_label("Take as today").fill("2024-07-01")
    page.keyboard.press("Enter")
    expect(page.locator(".today")).to_contain_text("1 Jul 2024, as you chose")
    go(page, "Parts")
    expect(type_row(page, "Seal")).to_contain_text("1 failure, 2 not failed")
    give_costs(page)
    page.get_by_label("Failure cost of =Belt").fill("a lot")
    expect(type_row(page, "=Belt")).to_contain_text("Not planned. Complete its marked fields.")
    go(page, "Schedule")
    expect(page.locator(".answer")).to_contain_text("left out of every figure: 1 part.")
    assert {(row["part"], row["decision"] == "error") for row in downloaded(page)} == {
        ("Seal", False),
        ("'=Belt", True),
    }
    go(page, "History")
    page.get_by_text("Read it differently", exact=True).first.click()
    press(page, "Take back: “Z9”")
    expect(page.get_by_role("group", name="A question about the table")).to_contain_text("What does “Z9” mean?")
    expect(page.get_by_role("list", name="Files")).to_contain_text("file.csv")


def test_a_large_list_is_never_guessed_at_and_its_forecast_waits_to_be_asked_and_can_be_cancelled(page):
    page.goto("/")
    page.get_by_text("A separate list").click()
    lines = (f"A{row};3;{400 + row % 977};{row % 31};1.250;9000" for row in range(5000))
    upload(page, "\n".join(["id;shape;scale;age;planned cost;failure cost", *lines]).encode(), 1)
    press(page, "The comma is the decimal mark")
    expect(page.locator(".verdict")).to_contain_text("5,000 parts in service")
    settled(page)
    go(page, "Schedule")
    expect(rows(page)).to_have_count(20)
    page.get_by_label("In periods of").fill("0.1")
    settled(page)

    # A job at once, however fast the machine.
    def queue(route):
        route.continue_(headers=route.request.headers | {"prefer": "respond-async"})

    page.route("**/v1/fleet/plan", queue, times=1)
    with page.expect_response(lambda response: response.request.method == "DELETE") as deleted:
        with page.expect_request("**/v1/fleet/plan") as sent:
            press(page, "Work them out")
        expect(page.get_by_role("progressbar")).to_be_visible()
        press(page, "Cancel")
    assert deleted.value.ok
    assert sent.value.post_data_json["assets"]["preventive_cost"][0] == 1250
    expect(page.get_by_role("region", name="Forecast")).to_contain_text("Cancelled.")
    page.get_by_label("Find an asset").fill("a4999")
    expect(rows(page)).to_have_text([re.compile("^A4999")])


def test_every_question_is_shown_at_once_and_parts_are_picked_from_the_words(make_page):
    page = make_page(viewport={"width": 360, "height": 800})
    page.goto("/")
    log = """Asset,Date,Event,Description
P-1,2023-01-09,installed,Seal fitted
P-1,2023-03-01,PM,Grease the seal
P-1,2023-06-01,PM,Replace the seal
P-1,2023-08-14,Z9,Replace leaking seal
P-1,someday,failure,Replace the seal
P-2,2024-06-14,installed,Seal fitted
"""
    upload(page, log.encode())
    questions = page.get_by_role("group", name="A question about the table")
    expect(questions).to_have_count(3)
    expect(questions.filter(has_text="someday")).to_contain_text("This concerns 1 row:Row 6: P-1 | someday | failure")
    assert_accessible(page)
    assert_fits(page)
    press(page, "Leave such rows out")
    press(page, "A failure")
    expect(questions).to_have_count(1)
    page.get_by_role("checkbox", name="replace").check()
    press(page, "Use these")
    page.get_by_role("list", name="Words").get_by_role("button", name="seal").click()
    expect(page.locator(".verdict")).to_be_visible()
    go(page, "Parts")
    expect(page.locator(".types tbody tr")).to_have_count(1)
    expect(type_row(page, "seal")).to_contain_text("1 failure, 2 not failed")
    give_costs(page)
    with page.expect_request("**/v1/fleet/plan") as sent:
        page.get_by_label("Ages are in").select_option("weeks")
    assert sent.value.post_data_json["types"][0]["records"]["resolution"] == pytest.approx(1 / 7)
