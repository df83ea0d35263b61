"""What real maintenance logs say. All the data are invented, and each expected life is worked out from its dates."""

import datetime as dt

import numpy as np
import pytest

from tests.imports.files import imported, lives, old_workbook, questions, warnings

END = {"as_of": "2024-01-31"}
TWO = [(10, True), (20, False)]


def day(number):
    return dt.date(2020, 1, 1) + dt.timedelta(int(number))


def groups(data, **options):
    return {
        group.name: sorted(zip(group.records.age.tolist(), group.records.failed.tolist(), strict=True))
        for group in imported(data, **options).groups
    }


@pytest.mark.parametrize(
    ("text", "option", "answer"),
    [
        (
            "Asset,Date,Type,Description\nA,2024-01-01,PM,Replace seal\nA,2024-01-05,PM,Grease\n"
            "A,2024-01-11,CM,New seal\n",
            "renewal_words",
            {"renewal_words": ("replace,new",)},
        ),
        (
            "Asset,Date,Event,Status\nA,2024-01-01,PM,Fertig!\nA,2024-01-05,PM,Z4\nA,2024-01-11,CM,Fertig!\n",
            "done_words",
            {"done_words": ("Fertig!",)},
        ),
        (
            "Asset,Date,Event\nA,2024-01-01,PM\nA,2024-01-11,CM\nA,1970-01-01,CM\n",
            "earliest_date",
            {"earliest_date": "2024-01-01"},
        ),
        ("Asset,Date,Event\nA,2024-01-01,PM\nA,soon,CM\nA,2024-01-11,CM\n", "bad_rows", {"bad_rows": "skip"}),
        ("Hours,State,Pieces\n10,F,1\n20,S,1\n30,S,0\n5,F,2\n", "count_column", None),
    ],
)
def test_a_doubtful_reading_is_a_question_whose_option_settles_it(text, option, answer):
    (question,) = questions(text, **END)
    assert option in question.options
    assert question.row_count >= len(question.rows) > 0
    if answer:
        assert lives(text, **END | answer) == TWO
    else:
        assert lives(text, count_column="Pieces") == [(5, True), (5, True), *TWO]


@pytest.mark.parametrize(
    "text",
    [
        "Asset,Date,Event,Status\nA,2024-01-01,PM,Completed\nA,2024-01-05,PM,Not Completed\nA,2024-01-07,PM,Overdue\n"
        "A,2024-01-11,CM,Completed\n",
        "Order,Asset,Date,Event\n1,A,2024-01-01,PM\n2,A,2024-01-11,CM\n2,A,2024-01-12,CM\n2,A,2024-01-14,PM\n",
        "Hours,State\n10,F\n20,S\nTotal,\n",
        "Hours,State,Count\n10,F,1\n20,S,1\nTotal,,2\n",
        "Lower,Upper\n10,10\n20,inf\n",
        "Installed,Date failed,Date removed\n2024-01-01,2024-01-11,\n2024-01-01,,2024-01-21\n",
    ],
)
def test_these_need_no_question(text):
    assert lives(text, **END) == TWO


def test_a_flag_for_planned_work_never_marks_failures():
    text = "Asset,Date,Planned\nA,2024-01-01,yes\nA,2024-01-11,no\n"
    assert lives(text, **END) == TWO


def test_a_placeholder_is_not_today():
    text = "Asset,Date,Event\nA,2024-01-01,PM\nA,2024-01-11,CM\nB,2024-01-31,PM\nA,2099-12-31,PM\n"
    (question,) = questions(text)
    assert (question.option, question.choices, question.row) == ("as_of", ("2024-01-31",), 5)
    assert lives(text, **END) == TWO


def test_a_meter_that_was_running_before_the_log_is_asked_about():
    text = "Asset,Meter,Event\n" + "".join(f"A,{reading},failure\n" for reading in (18200, 19100, 20300, 21000))
    assert questions(text)[0].option == "meter_start"
    assert lives(text, meter_start="unknown") == [(700, True), (900, True), (1200, True)]
    assert (18200, True) in lives(text, meter_start="zero")


def test_one_job_on_several_days_is_asked_about():
    starts = np.cumsum([0, 210, 340, 180, 400, 260, 300])
    text = "Asset,Date,Event\n" + "".join(f"A,{day(start + late)},failure\n" for start in starts for late in (0, 2))
    (question,) = questions(text)
    assert (question.option, question.choices[0], question.row_count) == ("job_span", "2", 7)
    assert [age for age, failed in lives(text, job_span=2) if failed] == sorted(np.diff(starts))
    assert lives(text, job_span=0).count((2, True)) == 7


def test_all_the_questions_come_in_one_answer():
    text = """Asset,Date,Type,Status,Text
A,01/02/2024,PM,Done,Replace seal
A,02/02/2024,PM,Done,Inspect seal
A,03/02/2024,PM,Done,Grease seal
A,04/02/2024,ZX,Done,Replace seal
A,05/02/2024,ZX,Q7,Replace seal
A,later,ZX,Done,Replace seal
"""
    asked = {each.option if "bad_rows" not in each.options else "bad_rows": each for each in questions(text)}
    assert asked.keys() == {"done_words", "failure_words", "renewal_words", "date_order", "bad_rows"}
    assert [(row.row, row.cells[4]) for row in asked["renewal_words"].rows] == [(3, "Inspect seal"), (4, "Grease seal")]
    answers = {"done_words": ("Done",), "failure_words": ("ZX",), "renewal_words": ("replace",), "bad_rows": "skip"}
    assert lives(text, date_order="dmy", as_of="2024-02-09", **answers) == [(3, True), (5, False)]


ORDERS = """Asset,Date,Type,Description,Cost
A,2024-01-01,PM,Replaced SEALS,100
A,2024-01-01,PM,replace v-belt,40
A,2024-01-05,CM,"Belt slipping, tightened",15
A,2024-01-07,CM,sealant used on the roof,9
A,2024-01-11,CM,gland leaking - replaced,900
A,2024-01-21,CM,Belt snapped; replacement fitted,300
A,2024-01-25,PM,Seal not replaced,0
"""
PARTS = {"component_words": ("seal:seal,gland", "belt"), "renewal_words": ("replace",), **END}


def test_parts_are_named_by_whole_words_and_a_repair_keeps_the_age():
    assert groups(ORDERS, **PARTS) == {"seal": TWO, "belt": [(4, True), (10, False), (20, True)]}
    result = imported(ORDERS, **PARTS)
    assert result.groups[0].records.entry_age.tolist() == [0, 4, 0]
    assert [row.row for row in result.skipped] == [5, 8]
    assert (result.assets.type, result.assets.age.tolist()) == (("belt", "seal"), [10, 20])


def test_terms_costs_and_the_resolution_are_reported():
    result = imported(ORDERS, unit="weeks", **PARTS)
    assert [(term.word, term.count) for term in result.reading.terms[:2]] == [("belt", 3), ("replaced", 3)]
    assert [(each.name, each.preventive) for each in result.reading.costs] == [("belt", 40), ("seal", 100)]
    assert result.reading.costs[1].failure == 900
    assert result.records.resolution == result.groups[0].records.resolution == pytest.approx(1 / 7)


def test_names_that_differ_only_in_punctuation_are_pointed_out():
    assert "names_alike" in warnings("Component,Hours,State\nV-belt,10,F\nV belt,20,S\n")


FAILURES = b"Machine,Date,Failure\n1,2024-01-11,seal\n"
RENEWALS = b"Machine,Date,Component\n1,2024-01-01,seal\n1,2024-01-11,seal\n1,2024-01-01,belt\n"


def test_a_failure_in_one_file_and_its_replacement_in_another_are_one_event():
    files = [("failures.csv", FAILURES), ("replacements.csv", RENEWALS)]
    for ordered in (files, files[::-1]):
        assert groups(ordered, **END) == {"seal": TWO, "belt": [(30, False)]}
    (repeat,) = imported(files, **END).skipped
    assert (repeat.source, repeat.row) == ("replacements.csv", 3)


def test_a_file_whose_name_says_nothing_is_asked_about():
    files = [("a.csv", FAILURES), ("b.csv", RENEWALS)]
    (question,) = questions(files, **END)
    assert (question.source, question.value) == ("b.csv", "b.csv")
    assert groups(files, replacement_words=("b.csv",), **END)["seal"] == TWO


def test_a_second_sheet_of_the_history_is_never_passed_over():
    header = ["Asset", "Date", "Event"]
    book = old_workbook({"2023": [header, ["A", "2024-01-01", "PM"]], "2024": [header, ["A", "2024-01-11", "CM"]]})
    assert questions(book)[0].choices == ("2023", "2024")
    assert lives(book, sheet=("2023", "2024"), **END) == TWO


def with_planned(text, header="Description"):
    failures = "A,2024-01-01,CM,Seal replaced\n", "A,2024-01-11,CM,Seal replaced\n"
    return f"Asset,Date,Type,{header}\n" + f"A,2024-01-05,PM,{text}\n".join(failures)


@pytest.mark.parametrize("header", ["Description", "Job Plan"])
@pytest.mark.parametrize(
    "text", ["Quarterly PM", "Sichtprüfung", "Oil and filter change", "Seal wasn't replaced", "No need to replace"]
)
def test_planned_work_that_claims_no_renewal_is_asked_about(text, header):
    (question,) = questions(with_planned(text, header))
    assert (question.option, question.choices) == ("renewal_words", ("replaced",))
    assert lives(with_planned(text, header), renewal_words=("replace",), **END) == TWO


def test_a_renewal_that_is_only_foreseen_is_asked_about():
    assert questions(with_planned("Inspect; replace if worn"))[0].row == 3


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (
            "Asset,Spare,Date,Event\nA,Seal,2022-01-10,CM\nA,Belt,2022-04-20,CM\nA,Seal,2022-09-20,CM\n",
            "component_column",
        ),
        (
            "Asset,Date,Event\nA,2022-01-10,Failure\nA,2022-01-12,Replaced\nA,2022-06-10,Failure\n"
            "A,2022-06-19,Replaced\nA,2023-01-10,Failure\nA,2023-01-30,Replaced\n",
            "job_span",
        ),
        ("Installed,Failure Date,PM Date\n2020-01-01,2020-12-01,\n2020-01-01,,2020-03-01\n", "removed_column"),
        ("Truck,Hour Meter,Event\nT1,18200,Reading\nT1,19700,Failure\n", "meter_start"),
        (
            "Truck,Part,Meter,Event\nT,Engine,9000,F\nT,Engine,20700,F\n"
            + "".join(f"T,Hose,{reading},F\n" for reading in (18200, 19000, 19900, 20600)),
            "meter_start",
        ),
        ("Hours,State,Lot size\n100,F,3\n200,F,5\n400,S,40\n", "count_column"),
        ("Site,Hours,State,Lamps\nN,100,F,3\nN,400,S,20\nS,100,F,2\nS,400,S,40\n", "count_column"),
        ("Asset,Date,Event\nA,14/01/22,Failure\nA,20/04/22,Failure\nA,31/12/99,PM\n", "earliest_date"),
        ("Asset,Date,Event\nA,2022-01-14,CM\nA,2022-04-20,CM\nA,2022-11-16,CM\nA,2040-12-31,PM\n", "as_of"),
    ],
)
def test_what_would_give_plausible_wrong_lives_is_asked_about(text, option):
    assert [each.option for each in questions(text)] == [option]


@pytest.mark.parametrize(
    "text",
    [
        "Asset,Type,Date,Completion Date\nP,PM,2024-01-01,2024-01-01\nP,PM,2024-01-05,\nP,CM,2024-01-11,2024-01-11\n",
        "Asset,Type,Date,Stage\nP,PM,2024-01-01,Finished\nP,PM,2024-01-05,Not started\nP,CM,2024-01-11,Finished\n",
        "Asset,Type,Date,Status\nP,PM,2024-01-01,Done\nP,PM,2024-01-05,To be done\nP,CM,2024-01-11,Done\n",
        "Equipement;Date;Type;Etat\nA;2024-01-01;Préventif;Soldé\nA;2024-01-05;Préventif;A faire\n"
        "A;2024-01-11;Correctif;Soldé\n",
        "Repère;Heures;Défaillance\nA;10;1\nB;20;0\nTotal général;30;1\n",
        "Component,Hours,State\nSeal,10,F\nSeal Total,10,\nBelt,20,S\nBelt Total,20,\nMTBF,30,\n",
        "Installed,Failure Date,Date removed\n2024-01-01,2024-01-11,\n2024-01-01,,2024-01-21\n",
    ],
)
def test_work_that_was_not_done_and_totals_are_no_lives(text):
    assert lives(text, **END) == TWO


def test_a_sheet_for_each_asset_is_not_one_timeline():
    sheets = {
        name: [["Date", "Event"], *([day(first + step), "failure"] for step in (0, 100))]
        for name, first in (("P-1", 0), ("P-2", 40))
    }
    book, both = old_workbook(sheets), {"sheet": tuple(sheets)}
    assert questions(book, **both)[0].choices == ("(name)", "-")
    result = imported(book, asset_column="(name)", **both)
    assert (result.records.age[result.records.failed].tolist(), result.assets.id) == ([100, 100], ("P-1", "P-2"))


def test_a_life_that_is_in_two_tables_is_pointed_out():
    table = b"Serial,Hours,State\nS1,100,Failed\n"
    assert "tables_overlap" in warnings([("a.csv", table), ("b.csv", table + b"S2,450,Failed\n")])


def log_of_wearing_parts(failures_from):
    """Parts that all went in new. Of what happened before this day, only each one's last replacement is known."""
    rng, rows = np.random.default_rng(0), []
    for asset in range(150):
        days = np.cumsum([0, *np.ceil(100 * rng.weibull(3, 12))]).astype(int)
        known = [
            (days[days <= failures_from][-1], "installed"),
            *((day, "failure") for day in days[days > failures_from]),
        ]
        rows += [f"P{asset},{np.datetime64('2020-01-01') + day},{event}\n" for day, event in known if day < 500]
    return "Asset,Date,Event\n" + "".join(rows)


@pytest.mark.parametrize(("day", "options"), [(0, {}), (400, {}), (400, {"failures_from": "2021-02-04"})])
def test_service_from_before_failures_were_recorded_is_no_evidence(day, options):
    result = imported(log_of_wearing_parts(day), **options)
    records, codes = result.records, [each.code for each in result.caveats]
    assert ("failures_start_late" in codes, records.entry_age.any()) == (bool(day and not options), bool(day))
    expected = ((records.age / 100) ** 3 - (records.entry_age / 100) ** 3).sum()
    assert records.failures == pytest.approx(expected, abs=2 * expected**0.5)


def test_a_log_can_be_said_to_be_complete():
    assert not imported(log_of_wearing_parts(400), failures_from="2019-01-01").records.entry_age.any()
