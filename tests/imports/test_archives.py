"""Workbooks and packed files, sound, oversized and damaged."""

import contextlib
import datetime as dt
import gzip
import random
import re
import subprocess
import sys

import pytest

from service import limits
from service.imports import Unclear
from service.settings import Settings
from tests.imports.files import lives, members, old_workbook, open_document, questions, workbook, zipped

TABLE, TWO = b"Hours,State\n10,F\n20,S\n", [(10, True), (20, False)]
SHEET = "xl/worksheets/sheet2.xml"
EVENTS = [["Asset", "Date", "Event"], ["A", dt.date(2024, 1, 1), "PM"], [None, dt.datetime(2024, 1, 11), "failure"]]
BOOK = members(workbook([*EVENTS, ["A", dt.date(2024, 1, 31), "PM"]], merged=["A2:A3"]))
# In a process of its own, as the parser is native: what it allocates, no Python tool sees.
READER = """
import sys
from service.imports import ImportOptions, Unclear, read
for name in sys.argv[1:]:
    try:
        print(len(read(open(name, "rb").read(), ImportOptions()).records))
    except Unclear:
        print("refused")
status = open("/proc/self/status").read()
print(status.split("VmHWM:")[1].split()[0])
"""


def changed(old, new, member=SHEET):
    assert re.search(old, BOOK[member])
    return zipped(BOOK | {member: re.sub(old, new, BOOK[member], count=1)})


def test_a_cell_merged_down_holds_for_each_row():
    assert lives(zipped(BOOK)) == TWO


def test_a_merged_title_is_only_a_title():
    assert lives(workbook([["Pumps"], ["Hours", "State"], [10, "F"], [20, "S"]], merged=["A1:B1"])) == TWO


@pytest.mark.parametrize(
    "data", [gzip.compress(TABLE), gzip.compress(TABLE[:15]) + gzip.compress(TABLE[15:]), zipped({"a/B.CSV": TABLE})]
)
def test_a_packed_table_is_the_table(data):
    assert lives(data) == TWO


@pytest.mark.parametrize(
    "data", [gzip.compress(TABLE)[:-6], zipped({"a.csv": TABLE})[:-9], zipped({"a.csv": TABLE, "b.csv": TABLE})]
)
def test_a_cut_or_mixed_archive_is_refused(data):
    with pytest.raises(Unclear, match="Save the table"):
        lives(data)


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: gzip.compress(data) + gzip.compress(b"\n"),
        lambda data: zipped({"a.csv": data}),
        lambda data: zipped(BOOK | {"xl/media/a.bin": data}),
    ],
)
def test_what_unpacks_past_the_limit_is_refused(pack):
    data = pack(TABLE + b"\n" * 200_000)
    with limits.applying(Settings(max_unpacked_bytes=100_000)), pytest.raises(Unclear, match="MAX_UNPACKED_BYTES"):
        lives(data)


@pytest.mark.skipif(sys.platform != "linux", reason="Reads the peak memory from /proc.")
def test_a_sheet_that_claims_a_vast_range_takes_little_memory(tmp_path):
    def far(row):
        return changed(b"</sheetData>", row + b"</sheetData>")

    cases = [
        (changed(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"'), "2"),
        (changed(rb"<mergeCell ", b'<mergeCell ref="D1:XFD1048576"/><mergeCell '), "2"),
        (far(b'<row r="1048576"><c r="XFD1048576" s="1"/></row>'), "2"),
        (far(b'<row r="1048576"><c r="XFD1048576" s="1"></c></row>'), "2"),
        (far(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "refused"),
        (far(b'<row r="1000000"><c r="S1000000"><v>1</v></c></row>'), "refused"),
        (far(b"<row r='900000'><c t='n'\nr = 'zz900000'><v>1</v></c></row>"), "refused"),
        (far(b'<row r="900000000"><c><v>1</v></c></row>'), "refused"),
    ]
    for number, (data, _) in enumerate(cases):
        (tmp_path / str(number)).write_bytes(data)
    command = [sys.executable, "-c", READER, *(str(tmp_path / str(number)) for number in range(len(cases)))]
    *answers, kilobytes = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True).stdout.split()
    assert answers == [answer for _, answer in cases]
    assert int(kilobytes) < 300_000


def damaged(rng):
    name = rng.choice([SHEET] * 5 + [name for name in BOOK if name.startswith("xl/") and "theme" not in name])
    pieces = re.split(rb'([<>"])', BOOK[name])
    for _ in range(rng.randint(1, 3)):
        odd = [b"", b"0", b"-1", b"1e999", b"NaN", b"99999999999", b"A0", b"B9:A1", b"e", b"s", b"d", b"&#0;", b"\xff"]
        pieces[rng.randrange(len(pieces))] = rng.choice([*odd, rng.choice(pieces)])
    return zipped(BOOK | {name: b"".join(pieces)})


def test_damaged_xml_ends_in_a_result_or_a_refusal():
    rng, answered = random.Random(0), 0
    for _ in range(300):
        with contextlib.suppress(Unclear):
            answered += bool(lives(damaged(rng)))
    assert 30 < answered < 300


DATED = [["Installed", "Removed", "State"], [dt.date(2024, 1, 1), dt.date(2024, 1, 11), "failed"]]


@pytest.mark.parametrize("make", [open_document, lambda rows: old_workbook({"Notes": [["Read me"]], "Data": rows})])
def test_older_and_open_workbooks_are_read_like_any_other(make):
    assert lives(make([["Hours", "State"], [10, "F"], [20.0, "S"]])) == TWO
    assert lives(make([*DATED, [dt.date(2024, 1, 11), "", "running"]]), as_of="2024-01-31") == TWO


def test_an_error_in_an_older_or_open_workbook_is_no_blank():
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    for data in (
        open_document([*DATED, [dt.date(2024, 1, 11), error, "running"]]),
        old_workbook({"Notes": [["Read me"]], "Data": [*DATED, [dt.date(2024, 1, 11), None, "running"]]}, [(2, 1)]),
    ):
        (question,) = questions(data)
        assert (question.row, question.column, question.value) == (3, "Removed", "#ERROR")


@pytest.mark.parametrize(
    "row",
    [
        '<table:table-row table:number-rows-repeated="900000000">{}</table:table-row>',
        '<table:table-row table:number-rows-repeated="900000000"/><table:table-row>{}</table:table-row>',
        '<table:table-row><table:table-cell table:number-columns-repeated="900000000"/>{}</table:table-row>',
    ],
)
def test_an_open_workbook_cannot_repeat_its_way_past_the_limits(row):
    data = open_document(
        [["Hours", "State"], row.format('<table:table-cell office:value-type="float" office:value="1"/>')]
    )
    assert "too many cells" in str(questions(data)[0])


def test_the_empty_rows_that_end_an_open_workbook_cost_nothing():
    rest = (
        '<table:table-row table:number-rows-repeated="1048573"><table:table-cell table:number-columns-repeated="1024"/>'
    )
    assert lives(open_document([["Hours", "State"], [10, "F"], [20, "S"], f"{rest}</table:table-row>"])) == TWO
