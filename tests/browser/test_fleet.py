"""The Fleet view. All its data are invented."""

import csv
import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, settled

EXAMPLE = Path(__file__).parents[2] / "examples" / "fleet.json"
LOG = """Asset,Component,Date,Event
P-1,Seal,2023-01-09,installed
P-1,Belt,2023-02-06,installed
P-1,Seal,2023-08-14,Z9
P-2,Seal,2024-06-14,installed
"""
SEAL = {"A planned replacement": "100", "A failure": "900", "1 in 5": "6", "The most likely": "9", "4 in 5": "13"}


def press(page, name):
    page.get_by_role("button", name=name).click()


def upload(page, name, content):
    page.locator("#view input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def rows(page):
    return page.get_by_role("group", name="The plan for each part").locator("tbody tr")


def test_the_example_is_planned_and_a_request_file_gives_the_services_own_figures(page):
    page.goto("/#fleet")
    settled(page)
    expect(rows(page)).to_have_count(10)
    assert_accessible(page)
    page.set_viewport_size({"width": 360, "height": 800})
    page.get_by_label("What do you have?").select_option("request")
    with page.expect_request("**/v1/fleet/plan") as sent:
        upload(page, "fleet.json", EXAMPLE.read_bytes())
    assert sent.value.post_data_json == json.loads(EXAMPLE.read_text()) | {"policy": "age"}
    expect(rows(page)).to_have_count(6)
    assert_fits(page)
    with page.expect_download() as saved:
        press(page, "Download the CSV")
    table = list(csv.DictReader(saved.value.path().read_text().splitlines()))
    riskiest = max(table, key=lambda row: float(row["risk"]))
    press(page, "Risk in the next 6 months")
    expect(rows(page).first).to_contain_text(riskiest["id"] + riskiest["type"])
    expect(rows(page).first).to_contain_text(f"{float(riskiest['risk']):.0%}")


def test_a_history_gives_types_and_one_bad_type_does_not_hide_the_rest(page):
    page.goto("/#fleet")
    page.get_by_label("Paste from a spreadsheet").fill(LOG)
    press(page, "A row is one event")
    press(page, "A failure")
    seal, belt = (page.get_by_role("group", name=name, exact=True) for name in ("Seal", "Belt"))
    expect(seal).to_contain_text("1 failure and 1 part not failed")
    page.get_by_text("Read it differently", exact=True).click()
    page.get_by_label("aged up to").fill("2024-07-01")
    page.keyboard.press("Enter")
    expect(seal).to_contain_text("1 failure and 2 parts not failed")
    for label, value in SEAL.items():
        seal.get_by_label(label).fill(value)
        belt.get_by_label(label).fill("20" if label == "1 in 5" else value)
    expect(belt).to_contain_text("Correct the marked fields")
    expect(page.locator(".answer")).to_contain_text("left out of every figure: 1 part.")
    expect(seal).to_contain_text("replace every")
    press(belt, "Take the experts and costs")
    expect(belt).to_contain_text("replace every")
    page.reload()
    expect(rows(page)).to_have_count(3)
    expect(page.locator(".answer")).not_to_contain_text("left out")


def test_a_large_list_is_never_guessed_at_waits_to_be_asked_and_can_be_cancelled(page):
    page.goto("/#fleet")
    lines = (f"A{row};3;{40 + row % 977};{row % 31};1.250;9000" for row in range(5000))
    upload(page, "list.csv", "\n".join(["id;shape;scale;age;planned cost;failure cost", *lines]).encode())
    press(page, "The comma is the decimal mark")
    expect(page.get_by_role("group", name="The first assets")).to_contain_text("A003401,2509,000")
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    page.get_by_label("In periods of").fill("0.01")

    # A job at once, however fast the machine.
    def queue(route):
        route.continue_(headers=route.request.headers | {"prefer": "respond-async"})

    page.route("**/v1/fleet/plan", queue, times=1)
    with page.expect_response(lambda response: response.request.method == "DELETE") as deleted:
        with page.expect_request("**/v1/fleet/plan"):
            press(page, "Plan the fleet")
        expect(page.get_by_role("progressbar")).to_be_visible()
        press(page, "Cancel")
    assert deleted.value.ok
    expect(page.locator(".answer")).to_contain_text("Cancelled.")
    page.get_by_label("Forecast the next").fill("")
    press(page, "Plan the fleet")
    expect(rows(page)).to_have_count(20)
    page.get_by_label("Find an asset").fill("a4999")
    expect(rows(page)).to_have_text([re.compile("^A4999")])
    page.get_by_label("In periods of").fill("2")
    expect(rows(page)).to_have_count(0)
    assert len(sent) == 2


def test_every_question_is_shown_at_once_and_a_change_of_unit_takes_the_resolution_along(page):
    page.goto("/#fleet")
    page.get_by_label("What do you have?").select_option("history")
    log = """Asset,Date,Event,Description
P-1,2023-01-09,installed,Seal fitted
P-1,2023-03-01,PM,Grease the seal
P-1,2023-06-01,PM,Replace the seal
P-1,2023-08-14,Z9,Replace leaking seal
P-1,someday,failure,Replace the seal
P-2,2024-06-14,installed,Seal fitted
"""
    upload(page, "log.csv", log.encode())
    questions = page.get_by_role("group", name="A question about the table")
    expect(questions).to_have_count(3)
    questions.filter(has_text="someday").get_by_text("This concerns 1 row").click()
    expect(page.get_by_role("group", name="Some of the rows")).to_contain_text("6P-1somedayfailure")
    assert_accessible(page)
    press(page, "Leave such rows out")
    press(page, "A failure")
    expect(questions).to_have_count(1)
    page.get_by_role("checkbox", name="replace").check()
    press(page, "Use these")
    page.get_by_text("Read it differently", exact=True).click()
    page.get_by_label("Parts named in the text").fill("Seal: seal, gland")
    page.keyboard.press("Enter")
    seal = page.get_by_role("group", name="Seal", exact=True)
    expect(seal).to_contain_text("1 failure and 2 parts not failed")
    for label, value in SEAL.items():
        seal.get_by_label(label).fill(value)
    expect(seal).to_contain_text("replace every")
    with page.expect_request("**/v1/fleet/plan") as sent:
        page.get_by_label("Ages are in").select_option("days")
    assert sent.value.post_data_json["types"][0]["records"]["resolution"] == pytest.approx(1)
