"""What the three views share: keeping, saving and opening a study, and being usable by everyone."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, settled
from tests.processes import ROOT


def open_file(page, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open", exact=True).click()
    chooser.value.set_files({"name": "a.json", "mimeType": "application/json", "buffer": content})


def saved(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save", exact=True).click()
    return Path(download.value.path()).read_bytes()


@pytest.mark.parametrize("view", ["part", "causes", "fleet"])
def test_a_view_is_accessible_and_fits_a_phone(make_page, view):
    page = make_page(viewport={"width": 360, "height": 700})
    page.goto(f"/#{view}")
    settled(page)
    assert_fits(page)
    assert_accessible(page)


def test_a_study_survives_a_reload_and_a_file_with_its_mistakes(page):
    page.goto("/")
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
    page.goto("/")
    page.get_by_label("Part", exact=True).fill("Mine")
    before = saved(page)
    study = json.loads(before)
    for content, reason in [
        (before[:-9], "cut short"),
        (b"null", "It is not a Wearcast study."),
        (json.dumps(study | {"version": 99}).encode(), "Upgrade to open it"),
        (json.dumps(study | {"part": study["part"] | {"experts": [7]}}).encode(), "/part/experts/0 should be"),
    ]:
        open_file(page, content)
        expect(page.locator("#notice")).to_contain_text(reason)
    page.reload()
    assert saved(page) == before


def test_a_second_tab_is_told_of_a_change_in_the_first(page):
    other = page.context.new_page()
    for tab in (other, page):
        tab.goto("/")
        expect(tab.get_by_label("Part", exact=True)).to_be_visible()
    page.get_by_label("Part", exact=True).fill("Newer")
    other.get_by_role("button", name="Show that one here").click()
    expect(other.get_by_label("Part", exact=True)).to_have_value("Newer")


def test_a_file_of_version_1_opens(page):
    """Never edit this file to make the test pass: people have others like it."""
    page.goto("/")
    open_file(page, (ROOT / "tests/releases/4a191d0/study.wearcast.json").read_bytes())
    expect(page.locator("#notice")).to_contain_text("Opened a.json.")
    expect(page.get_by_label("Part", exact=True)).to_have_value("Seal, as first saved")
    expect(page.get_by_label("A failure costs")).to_have_value("3500,5")
    for view in ("One part", "Failure causes", "Fleet"):
        link = page.get_by_role("link", name=view, exact=True)
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        settled(page)
        expect(page.locator("main canvas").last).to_be_visible()
        expect(page.locator("[aria-invalid=true], .failure")).to_have_count(0)
