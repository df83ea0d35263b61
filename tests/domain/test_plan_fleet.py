"""A fleet from Python."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import Assets, Costs, Evidence, FleetQuestion, InvalidInput, PartType, Question, Weibull, plan_fleet
from domain.lifetimes.bounded import Gtsp
from tests.domain.plans import PANEL, lives, planned

SEAL = PartType("seal", Evidence(PANEL, lives(12, cut=16)), Costs(1, 8))
BELT = PartType("belt", Weibull(3, 18), Costs(1, 6))


def test_a_type_gets_the_plan_that_it_would_alone():
    shares = []
    result = plan_fleet(
        [SEAL, BELT], Assets([1, 2, 3], ["belt", "seal", "seal"], age=[1, 2, None]), None, shares.append
    )
    alone = planned(records=SEAL.known.records)
    assert result.types[0].plan.summary == alone.summary
    assert result.assets.due_in[1:].tolist() == [alone.recommendation.interval - 2, alone.recommendation.interval]
    assert [caveat.code for caveat in result.caveats] == ["ages_assumed"]
    assert (shares, shares[-1]) == (sorted(shares), 1)


def test_bare_costs_take_the_fleets_policy_and_a_question_keeps_its_own():
    own = PartType("own", BELT.known, Question(BELT.question))
    result = plan_fleet([BELT, own], Assets([]), FleetQuestion("block"))
    assert [kind.recommendation.policy for kind in result.types] == ["block", "age"]


@pytest.mark.parametrize(
    ("bad", "path"),
    [
        (PartType("bad", Evidence(PANEL, support=(0, 20)), Costs(1, 8)), ("experts", 0, "high")),
        (
            PartType("bad", Gtsp(0, 1, 2, 2, 2), Question(Costs(1, 8), "minimal_repair", candidates=[5])),
            ("candidates",),
        ),
    ],
)
def test_a_type_that_fails_in_any_stage_fails_alone(bad, path):
    question = FleetQuestion(horizon=12)
    result = plan_fleet([bad, BELT], Assets([1, 2, 3], ["bad", "belt", "blet"], age=[1, 1, 1]), question)
    assert result.assets.decision == ["error", "replace", "error"]
    assert [error.path for error in result.errors] == [("types", 0, *path), ("assets", "type", 2)]
    assert_allclose(result.forecast.cost, plan_fleet([BELT], Assets([2], ["belt"], age=[1]), question).forecast.cost)


def test_two_types_cannot_share_a_name():
    with pytest.raises(InvalidInput, match="used twice"):
        plan_fleet([BELT, BELT], Assets([]))


def test_results_print_in_a_line():
    count = 5000
    fleet = plan_fleet([SEAL], Assets(range(count), ["seal"] * count, age=np.linspace(0, 9, count)))
    part = fleet.types[0].plan
    for result in (fleet, *fleet.types, part, part.recommendation, part.lifetime, part.prior, lives(900)):
        assert len(repr(result)) < 160
