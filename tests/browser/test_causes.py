"""The view of failure causes, against the API's own answers for the published example."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, settled

pytestmark = pytest.mark.slow

EXAMPLE = json.loads((Path(__file__).parents[2] / "examples" / "heat-exchanger.json").read_text())


@pytest.fixture
def page(page):
    page.goto("/#causes")
    settled(page)
    return page


def assert_answers(page, server, request):
    lifetime = server.request("POST", "/v1/posterior/score", request).json["lifetime"]
    result = server.request("POST", "/v1/lifetime/evaluate", {"lifetime": lifetime, "times": []}).json
    first = max(result["causes"], key=lambda cause: cause["probability"])
    verdict = page.locator(".verdict")
    expect(verdict).to_contain_text(f"“{first['name']}” strikes first most often, in {first['probability']:.0%}")
    expect(verdict).to_contain_text(f"lasts {result['mean']:.3g} months")


def test_the_example_a_wrong_sum_and_an_added_cause(page, server):
    assert_answers(page, server, EXAMPLE)
    cause = page.locator(".cause[open]")
    page.locator(".cause > summary").first.click()
    cause.get_by_label("Expert 1, percent in range 4").fill("20,5")
    expect(cause).to_contain_text("The row adds up to 90.5%")
    expect(page.locator(".verdict")).to_have_count(0)
    cause.get_by_label("Expert 1, percent in range 4").fill("30")
    cause.get_by_label("Remove range 6").click()
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Add a cause").click()
    cause.get_by_label("Each expert gives").select_option("startup")
    cause.get_by_label("Time between startups").fill("12")
    cause.get_by_label("Expert 1, percent at a startup").fill("30")
    startup = {"name": "Cause 4", "kind": "startup", "every": 12, "experts": [{"probability": 0.3}]}
    assert_answers(page, server, EXAMPLE | {"causes": [*EXAMPLE["causes"], startup]})


def test_pasted_causes_are_matched_or_asked_about(page, server):
    page.set_viewport_size({"width": 360, "height": 800})
    page.get_by_label("Or paste").fill("Age,State,Cause\n40,failed,Tubes\n30,failed,leak\n60,running,")
    page.locator(".note", has_text="“leak”").get_by_role("button", name="tubes").click()
    records = {"age": [40, 30, 60], "failed": [True, True, False], "cause": ["tubes", "tubes", None]}
    assert_answers(page, server, EXAMPLE | {"records": records})
    settled(page)
    assert_fits(page)
    assert_accessible(page)


def test_the_causes_end_in_a_decision(page, server):
    page.get_by_label("A planned renewal").fill("1000")
    page.get_by_label("A failure of it").fill("9000")
    lifetime = server.request("POST", "/v1/posterior/score", EXAMPLE).json["lifetime"]
    request = {"lifetime": lifetime, "costs": {"preventive": 1000, "failure": 9000}}
    interval = server.request("POST", "/v1/cost/optimize", request).json["interval"]
    expect(page.locator(".decision")).to_contain_text(f"Replace every {interval:.2g} months.")
    page.get_by_label("Ages are in").select_option("years")
    expect(page.locator(".decision")).to_contain_text(f"Replace every {interval / 12:.2g} years.")


def test_undo_after_a_second_paste_brings_back_the_first(page):
    box, ages = page.get_by_label("Or paste"), page.locator("input")
    for age in (41, 777):
        box.fill(f"Age,State,Cause\n{age},failed,tubes" + "\n60,running," * (age > 100))
        page.wait_for_function(f"() => [...document.querySelectorAll('input')].some((each) => each.value === '{age}')")
    page.get_by_role("button", name="Undo").click()
    values = ages.evaluate_all("(all) => all.map((each) => each.value)")
    assert ("41" in values, "777" in values) == (True, False)
