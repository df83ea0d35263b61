"""Drawn ranges and bands, against optimising each possible truth by itself and against closed forms."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from domain import Costs, Question, Records, Weibull, recommend
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.gamma_exponential import GammaExponential
from domain.lifetimes.mixture import Mixture
from domain.lifetimes.parametric import Exponential, Gamma, Lognormal
from domain.policies.table import POLICIES
from domain.uncertainty import Uncertainty, reliability_band
from tests.domain.kinds import KINDS

COSTS = Costs(1, 8)
FEW = Uncertainty(draws=200)


@pytest.mark.parametrize("candidates", [None, np.array([2.0, 4, 6, 12])])
@pytest.mark.parametrize("discount_rate", [0, 0.004])
@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(
    "truths",
    [[Weibull(2, 8), Weibull(5, 30)], [Weibull(4, 10), Exponential(9), Gamma(5, 3)], [Weibull(3, 9), Weibull(9, 900)]],
)
def test_a_mixture_is_judged_by_each_of_its_components(truths, policy, discount_rate, candidates):
    def ask(life, **more):
        return recommend(life, Question(COSTS, policy, discount_rate, candidates=candidates, **more))

    advice = ask(Mixture(truths), uncertainty=Uncertainty(draws=240))
    each = [ask(truth, current_interval=min(advice.interval, 1e9)) for truth in truths]
    costs, optima = np.array([one.current.cost_rate for one in each]), [one.interval for one in each]
    doubt = advice.uncertainty
    assert doubt.interval == pytest.approx((min(optima), max(optima)), rel=5e-3)
    assert doubt.cost_rate == pytest.approx((costs.min(), costs.max()), rel=2e-3)
    assert doubt.expected_cost_rate == pytest.approx(costs.mean(), rel=2e-3)
    excess = np.mean(costs - [one.cost_rate for one in each])
    assert doubt.value_of_information == pytest.approx(excess, abs=3e-3 * costs.mean())
    beaten = [cost < one.run_to_failure_cost_rate * (1 - 1e-6) for cost, one in zip(costs, each, strict=True)]
    assert doubt.probability_worthwhile == pytest.approx(np.mean(beaten), abs=0.02)


@pytest.mark.parametrize("policy", POLICIES)
def test_doubt_about_a_constant_rate_never_makes_replacing_pay(policy):
    doubt = recommend(GammaExponential(4, 100), Question(COSTS, policy, uncertainty=Uncertainty(1000))).uncertainty
    assert (doubt.interval, doubt.probability_worthwhile, doubt.value_of_information) == ((math.inf, math.inf), 0, 0)
    assert doubt.cost_rate == pytest.approx(8 * special.gammaincinv(4, [0.05, 0.95]) / 100, rel=0.02)


def test_a_known_lifetime_leaves_no_doubt():
    advice = recommend(Lognormal(5, 0.3), Question(COSTS, uncertainty=FEW))
    assert astuple(advice.uncertainty) == ((advice.interval,) * 2, (advice.cost_rate,) * 2, advice.cost_rate, 1, 0)
    assert advice.caveats[0].code == "no_doubt_stated"


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", [kind for kind, make in KINDS.items() if not make(1.0).is_certain])
def test_every_kind_in_doubt_gives_ordered_figures(kind, policy):
    reports = []
    advice = recommend(KINDS[kind](1e4), Question(COSTS, policy, uncertainty=FEW), reports.append)
    doubt = advice.uncertainty
    assert 0 < doubt.interval[0] <= doubt.interval[1]
    assert 0 <= doubt.cost_rate[0] <= doubt.cost_rate[1]
    assert 0 <= doubt.value_of_information <= doubt.expected_cost_rate
    assert reports[-1] == 1
    if policy == "minimal_repair":  # Only this cost is linear in what is in doubt.
        assert doubt.expected_cost_rate == pytest.approx(advice.cost_rate, rel=0.15)


def test_the_seed_fixes_the_draws():
    life = KINDS["dirichlet_process"](1.0)
    one, same, other = (recommend(life, Question(COSTS, uncertainty=Uncertainty(200, seed=s))) for s in (1, 1, 2))
    assert one.uncertainty == same.uncertainty != other.uncertainty


def test_the_band_of_a_dirichlet_process_is_fergusons_beta():
    life = DirichletProcess(Exponential(10), 4, Records([2, 9, 14], [1, 1, 1]))
    times = np.array([9, 0, 5.0])
    band, alive = reliability_band(life, times, Uncertainty(20_000, 0.8)), 7 * life.reliability(times[::2])
    assert_allclose(band.lower[::2], special.betaincinv(alive, 7 - alive, 0.1), atol=0.01)
    assert_allclose(band.upper[::2], special.betaincinv(alive, 7 - alive, 0.9), atol=0.01)
    assert band.lower[1] == band.upper[1] == 1
