"""What the views share: keeping, saving and opening a study, and being usable by everyone."""

import base64
import copy
import csv
import json
from collections import Counter
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, assert_whole, settled
from tests.processes import ROOT

FIRST = json.loads((ROOT / "tests/releases/4a191d0/study.wearcast.json").read_bytes())


def open_file(page, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open", exact=True).click()
    chooser.value.set_files({"name": "a.json", "mimeType": "application/json", "buffer": content})


def saved(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save", exact=True).click()
    return Path(download.value.path()).read_bytes()


@pytest.mark.parametrize("view", ["history", "parts", "part", "schedule", "causes"])
def test_a_view_is_accessible_and_fits_a_phone(make_page, view):
    page = make_page(viewport={"width": 360, "height": 700})
    page.goto(f"/#{view}")
    settled(page)
    assert_fits(page)
    assert_whole(page)
    assert_accessible(page)


def test_a_study_survives_a_reload_and_a_file_with_its_mistakes(page):
    page.goto("/#part")
    name, cost = page.get_by_label("Part", exact=True), page.get_by_label("A failure costs")
    name.fill("Kühler № 2")
    cost.fill("12,5 or so")
    page.reload()
    expect(cost).to_have_value("12,5 or so")
    file = saved(page)

    page.get_by_role("button", name="New").click()
    page.get_by_role("button", name="Empty study").click()
    expect(name).to_have_value("")
    open_file(page, file.decode().encode("utf-16"))
    expect(name).to_have_value("Kühler № 2")
    assert saved(page) == file
    page.locator("#notice").get_by_role("button", name="Undo").click()
    expect(name).to_have_value("")


def test_a_bad_file_is_refused_and_loses_nothing(page):
    page.goto("/#part")
    page.get_by_label("Part", exact=True).fill("Mine")
    before = saved(page)
    study = json.loads(before)
    for content, reason in [
        (before[:-9], "cut short"),
        (b"null", "It is not a Wearcast study."),
        (json.dumps(study | {"version": 99}).encode(), "Upgrade to open it"),
        (json.dumps(study | {"plant": study["plant"] | {"types": [7]}}).encode(), "/plant/types/0 should be"),
        (json.dumps(FIRST | {"part": FIRST["part"] | {"experts": [7]}}).encode(), "/part/experts/0 should be"),
    ]:
        open_file(page, content)
        expect(page.locator("#notice")).to_contain_text(reason)
    page.reload()
    assert saved(page) == before


def test_a_second_tab_is_told_of_a_change_in_the_first(page):
    other = page.context.new_page()
    for tab in (other, page):
        tab.goto("/#part")
        expect(tab.get_by_label("Part", exact=True)).to_be_visible()
    page.get_by_label("Part", exact=True).fill("Newer")
    other.get_by_role("button", name="Show that one here").click()
    expect(other.get_by_label("Part", exact=True)).to_have_value("Newer")


def test_a_file_of_version_1_opens(page):
    """Never edit this file to make the test pass: people have others like it."""
    page.goto("/#part")
    open_file(page, (ROOT / "tests/releases/4a191d0/study.wearcast.json").read_bytes())
    expect(page.locator("#notice")).to_contain_text("Opened a.json.")
    expect(page.get_by_label("Part", exact=True)).to_have_value("Seal, as first saved")
    expect(page.get_by_label("A failure costs")).to_have_value("3500,5")
    for view, name in (("part", "Parts"), ("causes", "Failure causes"), ("fleet", "Schedule")):
        page.goto(f"/#{view}")
        expect(page.get_by_role("link", name=name, exact=True)).to_have_attribute("aria-current", "page")
        settled(page)
        expect(page.locator("main canvas").last).to_be_visible()
        expect(page.locator("[aria-invalid=true], .failure")).to_have_count(0)


def leaves(value):
    if isinstance(value, dict | list):
        return [leaf for each in (value.values() if isinstance(value, dict) else value) for leaf in leaves(each)]
    return [value]


def test_version_1_in_the_browsers_storage_opens_whole_with_the_same_answers(page, server):
    """With a part in another unit and currency, a copied type, a history's records, and fields of a later release."""
    first = copy.deepcopy(FIRST) | {"later": "kept"}
    first["part"] |= {"unit": "cycles", "currency": "kr", "discount": ""}
    records = {"age": [200, 300, 500], "failed": [1, 0, 1]}
    expert = {"name": "Fitter", "kind": "three_point", "low": 1, "mode": 2, "high": 3}
    seal, belt, _ = first["fleet"]["types"]
    seal["records"] = {"source": "log.csv", "unit": "days", "columns": records}
    belt |= {"kind": "given", "given": {"source": "a part", "unit": "years", "fields": {"experts": [expert]}}}
    first["fleet"]["assets"]["notes"] = ["9 rows used, up to 2024-07-19."]
    page.goto("/#causes")
    settled(page)
    page.evaluate("async (study) => (await import('/web/js/core/storage.js')).keep(study)", first)
    page.goto("/#fleet")
    page.reload()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    months = {"age": [age / 30.4375 for age in records["age"]], "failed": records["failed"]}
    for kind, evidence in (
        (seal, {"experts": [expert | {"low": 14, "mode": 20, "high": 30}], "records": months}),
        (belt, {"experts": [expert | {"low": 12, "mode": 24, "high": 36}]}),
    ):
        costs = {name: float(kind[name]) for name in ("preventive", "failure")}
        advice = server.request("POST", "/v1/plan", evidence | {"costs": costs}).json["recommendation"]
        own = next(row for row in rows if row["part"] == kind["name"])
        assert (float(own["interval"]), own["as_of"]) == (pytest.approx(advice["interval"], rel=1e-4), "2024-07-19")
    second = json.loads(saved(page))
    assert (second["version"], second["plant"]["types"][0]["unit"]) == (2, "cycles")
    lost = Counter(map(str, leaves(first))) - Counter(map(str, leaves(second)))
    assert lost.keys() <= {"1", "three_point", "weibull", "asset_list", ""}


def test_a_number_keeps_its_meaning_in_a_browser_with_another_convention(make_page):
    english, german = (make_page(locale=locale) for locale in ("en-GB", "de-DE"))
    for page in (english, german):
        page.goto("/#part")
    english.get_by_label("A failure costs").fill("8,000")
    english.get_by_label("A planned replacement costs").fill("1.250")
    open_file(german, saved(english))
    expect(german.get_by_label("A failure costs")).to_have_value("8000")
    expect(german.get_by_label("A planned replacement costs")).to_have_value("1.2500")


def test_a_study_too_large_for_the_browser_says_so_and_is_saved_with_its_export(page, server):
    page.goto("/")
    settled(page)
    quota = {"origin": f"http://127.0.0.1:{server.port}", "quotaSize": 1}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    export = ROOT / "examples/plant-history.csv"
    page.locator("#view input[type=file]").first.set_input_files(export)
    expect(page.locator("#unkept")).to_contain_text("too large for the browser's storage")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save it to a file").click()
    (file,) = json.loads(download.value.path().read_bytes())["plant"]["history"]["files"]
    assert base64.b64decode(file["data"]) == export.read_bytes()
