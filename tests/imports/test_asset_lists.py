"""Lists of the parts in service. All the data are invented."""

import math

import pytest

from tests.imports.files import imported, questions

LIST = {"layout": "asset_list"}


def ages(cells):
    return "id;type;age\n" + "".join(f"a;b;{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1 200,5", "3"], [1200.5, 3]),
        (["1.250", "2.5"], [1.25, 2.5]),
        (["1,250", "2.5"], [1250, 2.5]),
        (['"0,125"'], [0.125]),
        (["3 h", "0 h"], [3, 0]),
    ],
)
def test_ages_as_people_write_them(cells, expected):
    assert imported(ages(cells), **LIST).assets.age.tolist() == expected


@pytest.mark.parametrize("cells", [["1,250"], ["1.250"], ["-1"], ["0x10"], ["1e999"], ["3;4"]])
def test_an_age_is_never_guessed_at(cells):
    assert questions(ages(cells), **LIST)[0].row in (2, 3)


def test_dates_of_installation_need_the_day_of_the_list():
    text = "Asset,Component,Installed\nP-1,seal,2024-01-01\nP-2,seal,2024-01-21\n"
    assert questions(text, **LIST)[0].option == "as_of"
    result = imported(text, as_of="2024-01-31", **LIST)
    assert (result.assets.id, result.assets.age.tolist()) == (("P-1", "P-2"), [30, 10])
    assert not result.records.failed.any()


def test_a_part_has_a_type_or_its_own_weibull_and_costs():
    header = "Asset,Type,Age,Shape,Scale,Planned cost,Failure cost\n"
    assets = imported(f"{header}A,seal,4,,,,\nB,,,2,50,100,900\n", **LIST).assets
    assert (assets.type, assets.age.tolist(), assets.shape.tolist()) == (("seal", None), [4, math.inf], [math.inf, 2])
    assert "both a type and a Weibull" in str(questions(f"{header}A,seal,4,2,50,100,900\n", **LIST)[0])
    assert "lacks its failure cost" in str(questions(f"{header}A,,4,2,50,100,\n", **LIST)[0])


def test_a_row_may_stand_for_several_parts():
    assert imported("Asset,Type,Age,Qty\nA,belt,4,3\nB,belt,1,0\n", **LIST).assets.age.tolist() == [4, 4, 4]


def test_a_history_is_not_taken_for_a_list():
    text = "Asset,Type,Age,State\nA,seal,4,failed\nB,seal,6,running\n"
    assert questions(text, **LIST)[0].options == ("layout", "state_column")
    assert imported(text, state_column="-", **LIST).assets.id == ("A", "B")


def test_a_part_is_as_old_as_its_last_replacement_and_not_as_its_machine():
    text = "Asset,Component,Install Date,Last Replaced\nP-1,seal,2012-01-10,2024-01-21\n"
    assert imported(text, as_of="2024-01-31", **LIST).assets.age.tolist() == [10]
