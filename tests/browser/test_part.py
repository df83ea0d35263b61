"""The view of one part, as someone in a meeting uses it."""

import json
import re
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, assert_fits, settled
from tests.processes import environment, serving

pytestmark = pytest.mark.slow

FITTER = {"kind": "three_point", "low": 9, "mode": 13, "high": 19, "low_probability": 0.2, "high_probability": 0.8}
EXAMPLE = {
    "experts": [
        FITTER,
        FITTER | {"low": 7, "mode": 10, "high": 14},
        {"kind": "histogram", "edges": [0, 4, 8, 12, 16, 20], "counts": [2, 7, 15, 22, 22], "survivors": 32},
    ],
    "records": {
        "age": [3, 6, 8.5, 9, 11, 12, 12],
        "failed": [False, False, True, False, True, True, False],
        "count": [2, 3, 1, 2, 1, 1, 6],
    },
    "costs": {"preventive": 400, "failure": 3500},
}
LOW, MODE, HIGH = "1 in 5 will have failed by", "The most likely age", "4 in 5 will have failed by"


@pytest.fixture
def page(page):
    page.goto("/#part")
    settled(page)
    return page


def expert(page, number):
    return page.get_by_role("group", name=f"Expert {number}", exact=True)


def advice_of(server, **changes):
    return server.request("POST", "/v1/plan", EXAMPLE | changes).json["recommendation"]


def assert_advises(page, advice):
    settled(page)
    expect(page.locator(".verdict strong")).to_have_text(f"Replace every {advice['interval']:.2g} months.")
    expect(page.locator(".rates b").first).to_have_text(f"{advice['cost_rate']:.3g}")


def run_copied_request(page, folder, **variables):
    page.get_by_role("button", name="Copy as API request").click()
    command = page.get_by_label("The command").input_value()
    page.get_by_role("button", name="Close").click()
    done = subprocess.run(
        ["sh", "-c", command], cwd=folder, env=environment(no_proxy="*", **variables), capture_output=True, timeout=90
    )
    assert done.returncode == 0, done.stderr
    return command, json.loads(done.stdout)


def test_the_example_shows_the_answer_of_the_api_and_prints_it(page, server):
    advice = advice_of(server)
    assert_advises(page, advice)
    today = advice_of(server, current_interval=12)["current"]["saving"]
    expect(page.locator(".verdict")).to_contain_text(f"That saves {today:.0%} against today's interval.")
    low, high = map(float, re.search(r"from ([\d.]+) to ([\d.]+) ", page.locator(".verdict").inner_text()).groups())
    assert advice["near_optimal"][0] <= low < high <= advice["near_optimal"][1]
    expect(page.locator("figure canvas")).to_have_count(4)

    page.emulate_media(media="print")
    expect(page.locator("input, select, textarea, button, nav").filter(visible=True)).to_have_count(0)
    report = page.locator("main").inner_text()
    for fact in ("Pump seal", "Replace every", "20% fail by 9", "3 failures", "3,500 €", "Today every 12 months"):
        assert fact in report
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1


def test_an_answer_is_read_back_as_it_is_typed_with_a_decimal_comma(page, server):
    changed = FITTER | {"low": 8.5, "high": 17.25}
    expert(page, 1).get_by_label(LOW).fill("8,5")
    expert(page, 1).get_by_label(HIGH).fill("17.25")
    page.get_by_label("A failure costs").fill("4 000,5")
    costs = {"preventive": 400, "failure": 4000.5}
    mean = server.request("POST", "/v1/gtsp/fit", {"experts": [changed]}).json["experts"][0]["mean"]
    alone = advice_of(server, experts=[changed], records={"age": [], "failed": []}, costs=costs)
    settled(page)
    expect(expert(page, 1)).to_contain_text(f"lasts {mean:.3g} months on average")
    expect(expert(page, 1)).to_contain_text(f"replace every {alone['interval']:.2g} months")
    assert_advises(page, advice_of(server, experts=[changed, *EXAMPLE["experts"][1:]], costs=costs))

    page.get_by_label("A failure costs").fill("3.500,00")
    settled(page)
    expect(page.locator(".answer")).to_contain_text("3,500 € for a failure")
    page.get_by_label("A failure costs").fill("3,500")
    assert_advises(page, advice_of(server, experts=[changed, *EXAMPLE["experts"][1:]]))


@pytest.mark.parametrize(
    ("locale", "read"), [("en-US", [8000, 8]), ("de-DE", [8, 8000]), ("fr-FR", [8, "could mean two things"])]
)
def test_thousands_are_read_by_the_browsers_own_convention(make_page, locale, read):
    page = make_page(locale=locale)
    page.goto("/")
    parse = "async (text) => Object.values((await import('/web/js/core/numbers.js')).parseNumber(text))[0]"
    for found, wanted in zip((page.evaluate(parse, text) for text in ("8,000", "8.000")), read, strict=True):
        assert wanted in found if isinstance(wanted, str) else found == wanted


def test_the_histogram_takes_the_mouse_and_the_keyboard(page, server):
    sliders, counts = page.get_by_role("slider"), expert(page, 3).get_by_role("textbox", name="Parts that fail")
    sliders.first.hover()
    box = sliders.first.bounding_box()
    page.mouse.down()
    # The scale runs to 30.
    page.mouse.move(box["x"] + 5, box["y"] + box["height"] * 2 / 3)
    page.mouse.up()
    page.mouse.move(box["x"] + 5, box["y"] + 1)
    expect(counts.first).to_have_value("10")
    for key in ("ArrowUp", "PageUp", "ArrowDown", "ArrowDown"):
        sliders.nth(1).press(key)
    expect(sliders.nth(1)).to_have_attribute("aria-valuenow", "16")
    sliders.last.press("End")
    expect(expert(page, 3)).to_contain_text("The other 0 are still working")
    sliders.last.press("PageDown")
    page.get_by_role("button", name="Remove the last").click()
    page.get_by_role("button", name="Add a period").click()
    vendor = EXAMPLE["experts"][2] | {"counts": [10, 16, 15, 22, 27], "survivors": 10}
    assert_advises(page, advice_of(server, experts=[*EXAMPLE["experts"][:2], vendor]))


def test_records_are_pasted_or_dropped_and_an_unclear_word_is_asked_about(page, server):
    records = page.get_by_role("region", name="Records")
    records.get_by_label("Paste from").fill("Age\tState\n8,5\tfailed\n4,5\tfailed\n12\treplaced\n6\trunning")
    expect(records).to_contain_text("2 failures, and 2 parts removed or still running, from the pasted table")
    assert_advises(page, advice_of(server, records={"age": [8.5, 4.5, 12, 6], "failed": [True, True, False, False]}))

    carry = """(text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "seals.csv"));
        return transfer;
    }"""
    transfer = page.evaluate_handle(carry, "age,state\n7,failed\n9,wobbly\n11,running\n")
    records.locator(".dropzone").dispatch_event("drop", {"dataTransfer": transfer})
    expect(records).to_contain_text("What does “wobbly” mean?")
    expect(page.locator(".answer")).to_contain_text("have not been read yet")
    records.get_by_role("button", name="A failure", exact=True).click()
    expect(records).to_contain_text("2 failures, and 1 part removed or still running, from seals.csv")
    assert_advises(page, advice_of(server, records={"age": [7, 9, 11], "failed": [True, True, False]}))


def test_from_an_empty_study_errors_stay_beside_their_fields_until_they_are_cured(page, server):
    page.get_by_role("button", name="New").click()
    page.get_by_role("button", name="Empty study").click()
    page.get_by_label("Ages are in").select_option("months")
    low, mode, high = (page.get_by_label(label) for label in (LOW, MODE, HIGH))
    low.fill("soon")
    expect(low).to_have_accessible_description(re.compile("Type a number"))
    low.fill("")
    expect(page.locator("[aria-invalid=true]")).to_have_count(0)

    for field, typed in ((low, "15"), (mode, "13"), (high, "19")):
        field.fill(typed)
    settled(page)
    expect(low).to_have_accessible_description(re.compile("Must be below"))
    page.get_by_role("button", name="Show me").click()
    expect(low).to_be_focused()
    assert [field.input_value() for field in (low, mode, high)] == ["15", "13", "19"]
    assert_accessible(page)

    low.fill("9")
    page.get_by_label("A planned replacement costs").fill("400")
    page.get_by_label("A failure costs").fill("300")
    expect(page.locator(".verdict")).to_contain_text("Run it to failure. A failure costs no more than")
    page.get_by_label("A failure costs").fill("3500")
    assert_advises(page, advice_of(server, experts=[FITTER], records={"age": [], "failed": []}))
    expect(page.locator("[aria-invalid=true]")).to_have_count(0)


def test_a_slow_answer_never_overwrites_a_newer_one(page, server):
    # Holds back one plan, and delivers it even though the page has called it off.
    page.evaluate("""() => {
        const send = fetch;
        window.fetch = async (address, options) => {
            if (!/"failure":900\\b.*"records"/.test(options.body)) return send(address, options);
            const result = await (await send(address, { ...options, signal: null })).json();
            await new Promise((resolve) => (window.deliver = resolve));
            return { ok: true, status: 200, json: async () => result };
        };
    }""")
    page.get_by_label("A failure costs").fill("900")
    page.wait_for_function("() => Boolean(window.deliver)")
    expect(page.locator(".answer")).to_have_attribute("aria-busy", "true")
    page.get_by_label("A failure costs").fill("9000")
    newer = advice_of(server, costs={"preventive": 400, "failure": 9000})
    assert_advises(page, newer)
    page.evaluate("() => (deliver(), new Promise((resolve) => setTimeout(resolve, 400)))")
    assert_advises(page, newer)


def test_a_service_that_is_away_shows_no_old_answer_and_can_be_tried_again(page, server, faults):
    page.route("**/v1/**", lambda route: route.abort())
    page.get_by_label("A failure costs").fill("9000")
    settled(page)
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    expect(page.locator(".verdict, .answer canvas").filter(visible=True)).to_have_count(0)
    page.unroute("**/v1/**")
    page.get_by_role("button", name="Try again").click()
    assert_advises(page, advice_of(server, costs={"preventive": 400, "failure": 9000}))
    faults[:] = [fault for fault in faults if "net::ERR_FAILED" not in fault]


def test_names_stay_text_on_the_page_and_in_the_copied_request(page, server, tmp_path):
    name = """<img src=x><b>O'Neil</b> "$HOME" `echo é` \\"""
    for field in (expert(page, 1).get_by_label("Name"), page.get_by_label("Part", exact=True)):
        field.fill(name)
    page.get_by_label("Currency").fill("<i>kr</i>")
    settled(page)
    for place in (".legend", ".shares", ".subject"):
        expect(page.locator(place).first).to_contain_text(name)
    expect(page.locator(".rates")).to_contain_text("<i>kr</i> per month")
    expect(page.locator("main img, main i")).to_have_count(0)
    _, plan = run_copied_request(page, tmp_path)
    assert plan["experts"][0]["name"] == name
    assert plan["recommendation"]["interval"] == pytest.approx(advice_of(server)["interval"])


def test_a_key_is_asked_for_once_and_stays_out_of_the_copied_request(make_page, tmp_path):
    with serving(tmp_path, WEARCAST_API_KEYS="the-right-key") as guarded:
        page = make_page(guarded)
        page.goto("/#part")
        for says, key in (("Ask whoever runs", "a-wrong-key"), ("not accepted", "the-right-key")):
            expect(page.get_by_role("dialog")).to_contain_text(says)
            page.get_by_label("Key", exact=True).fill(key)
            page.keyboard.press("Enter")
        settled(page)
        command, plan = run_copied_request(page, tmp_path, WEARCAST_KEY="the-right-key")
        assert "the-right-key" not in command
        assert_advises(page, plan["recommendation"])
        page.close()


def test_long_names_and_many_periods_fit_a_phone(make_page):
    page = make_page(viewport={"width": 360, "height": 700})
    page.goto("/#part")
    expert(page, 1).get_by_label("Name").fill("W" * 80)
    page.get_by_label("Currency").fill("W" * 40)
    page.get_by_role("button", name="Add a period").focus()
    for _ in range(7):
        page.keyboard.press("Enter")
    expect(page.get_by_role("slider")).to_have_count(12)
    settled(page)
    expect(page.locator(".verdict")).to_be_visible()
    assert_fits(page)


def test_a_second_paste_can_be_undone_and_the_undoing_too(page):
    records = page.get_by_role("region", name="Records")
    box, first = records.get_by_label("Paste from"), "Age,State\n8,failed\n12,running"
    box.fill(first)
    expect(records).to_contain_text("1 failure, and 1 part")
    box.fill("Age,State\n4,failed\n5,failed\n6,failed\n7,failed")
    expect(records).to_contain_text("4 failures, and 0 parts")
    page.get_by_label("A failure costs").fill("5000")
    records.get_by_role("button", name="Undo").click()
    expect(records).to_contain_text("1 failure, and 1 part")
    expect(box).to_have_value(first)
    expect(page.get_by_label("A failure costs")).to_have_value("5000")
    records.get_by_role("button", name="Redo").click()
    expect(records).to_contain_text("4 failures, and 0 parts")


def test_vendors_figures_limits_and_downtime_give_the_answer_of_the_api(page, server):
    expert(page, 1).get_by_label("Answers with").select_option("b10")
    page.get_by_label("1 in 10 will").fill("7")
    page.get_by_label("Weibull shape").fill("2.5")
    expert(page, 2).get_by_label("Answers with").select_option("quantiles")
    page.get_by_label("Age for share 1").fill("6")
    page.get_by_label("Age for share 3").fill("18")
    page.get_by_text("Downtime and limits").click()
    typed = {"A planned stop": "7.305", "A breakdown": "73.05", "An hour stopped": "10", "Chance of failing": "3 %"}
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    experts = [
        {"kind": "quantiles", "probabilities": [0.1], "ages": [7], "shape": 2.5},
        {"kind": "quantiles", "probabilities": [0.1, 0.9], "ages": [6, 18]},
        EXAMPLE["experts"][2],
    ]
    downtime, limits = {"preventive": 0.01, "failure": 0.1, "cost_rate": 7305}, {"failure_probability": 0.03}
    advice = advice_of(server, experts=experts, downtime=downtime, limits=limits)
    settled(page)
    expect(page.locator(".rates b").first).to_have_text(f"{advice['cost_rate']:.3g}")
    expect(page.locator(".verdict")).to_contain_text("The limit on the chance of failure sets this interval.")
    expect(expert(page, 1)).to_contain_text("1 in 10 fails by 7")
    expect(page.locator(".paper circle")).to_have_count(3)
    assert_accessible(page)


def test_a_suspect_life_is_left_out_and_put_back(page, server):
    records, ages = page.get_by_role("region", name="Records"), [7, 8, 9, 10, 11, 12, 13, 14]
    records.get_by_label("Paste from").fill("Age,State\n" + "".join(f"{age},failed\n" for age in ages) + "400,running")
    page.get_by_role("button", name="Leave it out: Not failed at 400 months").click()
    assert_advises(page, advice_of(server, records={"age": ages, "failed": [True] * 8}))
    expect(page.locator(".answer")).not_to_contain_text("probably a mistake")
    page.get_by_role("button", name="Put it back").click()
    expect(page.locator(".answer")).to_contain_text("The life of 400 is probably a mistake")


def test_inspection_becomes_the_answer_where_it_is_cheaper(page):
    page.get_by_text("Inspection", exact=True).click()
    page.get_by_label("How it fails").select_option("warning")
    page.get_by_label("A defect typically").fill("3")
    page.get_by_label("One inspection costs").fill("900")
    expect(page.locator(".answer")).to_contain_text("which is no better")
    page.get_by_label("One inspection costs").fill("5")
    expect(page.locator(".verdict strong")).to_contain_text("Inspect every")
    page.get_by_role("link", name="Schedule", exact=True).click()
    expect(page.locator(".verdict")).to_contain_text("4 parts are best inspected or tested.")


def test_shares_add_up(page):
    spoken = "async (shares) => (await import('/web/js/core/numbers.js')).percents(shares)"
    assert page.evaluate(spoken, [0.335, 0.335, 0.33]) == ["34%", "33%", "33%"]
    assert page.evaluate(spoken, [1 / 6] * 6) == ["17%"] * 4 + ["16%"] * 2


def test_no_sentence_or_warning_contradicts_the_decision(page):
    """Over every combination of what a recommendation can hold."""
    texts = page.evaluate("""async () => {
        const { verdict } = await import("/web/js/part/verdict.js");
        const codes = ["no_ageing", "saving_negligible", "consider_inspection", "repairs_unbounded"];
        const texts = [];
        for (const interval of [null, 7]) for (const saving of interval ? [0.4, 0.004, -0.2, null] : [0])
        for (const policy of ["age", "minimal_repair"]) for (const chance of [0.2, 0.9])
        for (const range of [[null, null], [5, null], [5, 9]]) for (const today of [undefined, 6, 6.03, 9]) {
            const limit = saving < 0 ? { limited_by: "failure_rate", unlimited: { interval: null, cost_rate: 5 } } : {};
            const recommendation = {
                policy, interval, saving, cost_rate: 6, near_optimal: interval && [6, 8], due_in: interval && 0,
                ...limit,
                run_to_failure_cost_rate: saving === null ? null : 6 / (1 - saving),
                current: today && { cost_rate: today },
                uncertainty: { interval: range, cost_rate: [4, 8], probability_worthwhile: chance },
            };
            const given = codes.filter((code) => code !== "consider_inspection" || !interval);
            const warnings = given.map((code) => ({ code, detail: `WARNED ${code}` }));
            const holder = document.createElement("div");
            const costs = { preventive: 1, failure: 9 };
            const shown = verdict({ recommendation, warnings }, { unit: "days", currency: "" }, costs);
            holder.append(...shown.filter(Boolean));
            texts.push([holder.textContent, Boolean(today)]);
        }
        return texts;
    }""")
    assert len(texts) == 240
    for text, today in texts:
        assert not re.search("undefined|NaN|null|false|-\\d|WARNED (saving|repairs)", text)
        assert today == bool(re.search(r"(against|than|as much as) today's interval", text))
        assert not (today and re.search("against (running|patching)", text))
        if text.startswith("Replace"):
            assert not re.search("WARNED no_ageing|no planned replacement pays|Leave the part", text)
        else:
            assert not re.search("overdue|Anything from|this plan beats", text)
        assert ("precaution" in text) <= ("beats" in text and " is 20%" in text)
