"""A fleet's dates and usage, and its parts in service as evidence."""

import datetime as dt

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import (
    Assets,
    Costs,
    Evidence,
    FleetQuestion,
    InvalidInput,
    PartType,
    Question,
    Records,
    Weibull,
    plan,
    plan_fleet,
    recommend,
)
from domain.fleet.survivors import not_on_record
from tests.domain.plans import warnings

COSTS = Costs(1, 6)
BELT = PartType("belt", Weibull(3, 18), COSTS)
SPANS = {
    "seconds": dt.timedelta(seconds=1),
    "minutes": dt.timedelta(minutes=1),
    "hours": dt.timedelta(hours=1),
    "days": dt.timedelta(1),
    "weeks": dt.timedelta(7),
    "months": dt.timedelta(30.4375),
    "years": dt.timedelta(365.25),
}


@pytest.mark.parametrize("unit", SPANS)
@pytest.mark.parametrize("usage", [1, 0.3])
def test_dates_are_those_of_the_standard_library(unit, usage):
    today, life = dt.datetime(2024, 2, 27, 18), dt.timedelta(400) / SPANS[unit]
    assets = Assets(range(3), ["belt"] * 3, age=np.array([0, 0.1, 2]) * life, usage=[usage] * 3)
    question = FleetQuestion(as_of=today.isoformat(), unit=unit, horizon=life, period=life / 2)
    result = plan_fleet([PartType("belt", Weibull(3, life), COSTS)], assets, question)
    expected = [str((today + SPANS[unit] * time / usage).date()) for time in result.assets.due_in]
    assert (result.assets.due_date, expected[2]) == (expected, "2024-02-27")
    assert result.forecast.period_end_date == ["2024-09-14", "2025-04-02"]


def test_a_part_that_runs_to_failure_or_outlasts_the_calendar_has_no_date():
    types = [PartType("fuse", Weibull(1, 9), COSTS), PartType("rock", Weibull(3, 1e6), COSTS)]
    result = plan_fleet(
        types, Assets([1, 2], ["fuse", "rock"], age=[1, 1]), FleetQuestion(as_of="2024-01-01", unit="years")
    )
    assert (result.assets.due_date, list(warnings(result))) == ([None, None], ["date_out_of_range"])


def test_a_date_of_installation_gives_the_age_that_its_usage_has_run():
    question = FleetQuestion(as_of=dt.date(2024, 3, 1), unit="days")
    dated = Assets([1, 2], ["belt"] * 2, installed=["2024-02-20", None], age=[None, 5], usage=[0.5, 0.5])
    assert_allclose(
        plan_fleet([BELT], dated, question).assets.due_in, recommend(BELT.known, Question(COSTS)).interval - 5
    )


@pytest.mark.parametrize(
    ("columns", "options", "path"),
    [
        ({"installed": ["2024-03-02"]}, {"as_of": "2024-03-01", "unit": "days"}, ("assets", "installed", 0)),
        ({"installed": ["1/2/2024"]}, {"as_of": "2024-03-01", "unit": "days"}, ("assets", "installed", 0)),
        (
            {"installed": ["2024-01-01"], "age": [3]},
            {"as_of": "2024-03-01", "unit": "days"},
            ("assets", "installed", 0),
        ),
        ({"installed": ["2024-01-01"]}, {}, ("as_of",)),
        ({}, {"as_of": "2024-02-30", "unit": "days"}, ("as_of",)),
        ({}, {"as_of": "2024-03-01", "unit": "km"}, ("unit",)),
        ({"usage": [1.5]}, {}, ("usage", 0)),
    ],
)
def test_a_date_that_cannot_be_right_is_refused(columns, options, path):
    with pytest.raises(InvalidInput) as caught:
        plan_fleet([BELT], Assets([1], ["belt"], **columns), FleetQuestion(**options))
    assert caught.value.path == path


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
def test_running_half_the_time_is_living_twice_as_long(policy):
    question, ages = FleetQuestion(policy, horizon=60, period=10), np.array([0.0, 3, 7, 30])
    part_time = plan_fleet([BELT], Assets(range(4), ["belt"] * 4, age=ages, usage=[0.5] * 4), question)
    slow = plan_fleet([PartType("belt", Weibull(3, 36), COSTS)], Assets(range(4), ["belt"] * 4, age=2 * ages), question)
    assert_allclose(part_time.assets.risk, slow.assets.risk)
    assert_allclose(2 * part_time.assets.due_in, slow.assets.due_in, rtol=1e-6)
    assert_allclose(part_time.forecast.cost, slow.forecast.cost, rtol=1e-3)


def young_plant(seed):
    """Parts that went in over 14 months, of which only those that failed are on record."""
    rng = np.random.default_rng(seed)
    served, lives = rng.uniform(6, 14, 60), BELT.known.quantile(rng.random(60))
    return Records(lives[lives < served], np.ones((lives < served).sum())), served[lives >= served]


def with_assets(records, ages, **options):
    assets = Assets(range(len(ages)), ["belt"] * len(ages), age=ages)
    return plan_fleet([PartType("belt", Evidence(records=records), COSTS)], assets, FleetQuestion(**options))


def test_counting_the_survivors_takes_away_most_of_the_regret():
    def regret(counted):
        results = [with_assets(*young_plant(seed), add_assets_to_records=counted) for seed in range(12)]
        assert all(("running_parts_missing" in warnings(each)) != counted for each in results)
        best = recommend(BELT.known, Question(COSTS, times=np.array([each.assets.interval[0] for each in results])))
        return best.curve.cost_rate.mean() / best.cost_rate - 1

    assert regret(True) < min(0.03, regret(False) / 3)


@pytest.mark.parametrize("on_record", [0, 20, None])
def test_a_survivor_counts_once_whether_or_not_the_records_have_it(on_record):
    failures, ages = young_plant(1)
    whole, some = (failures + Records(each, np.zeros(len(each))) for each in (ages, ages[:on_record]))
    result = with_assets(some, ages[::-1], add_assets_to_records=True)
    assert result.assets.interval[0] == pytest.approx(
        plan(Evidence(records=whole), Question(COSTS)).recommendation.interval
    )
    assert "running_parts_missing" not in warnings(with_assets(whole, ages))


def test_a_suspension_stands_for_as_many_parts_as_it_counts_within_its_rounding():
    records = Records([10, 20], [False, False], count=[2, 1], resolution=1)
    assert not_on_record(records, np.array([10.2, 9.7, 10, 20.6])).sum() == 2
