"""What holds of the optimum under every policy, for every kind of lifetime."""

import numpy as np
import pytest

from domain import Costs, Question, recommend
from domain.lifetimes.mixture import Mixture, Population
from domain.policies.table import POLICIES
from tests.domain.kinds import KINDS


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_time_unit_only_rescales(kind, policy):
    question = Question(Costs(1, 9), policy)
    plain = recommend(KINDS[kind](1.0), question)
    error = 1e-3 if policy == "block" and len(KINDS[kind](1.0).atoms(5)) else 1e-6
    for scale in (1e-3, 1e7):
        scaled = recommend(KINDS[kind](scale), question)
        assert scaled.interval / scale == pytest.approx(plain.interval, rel=1e-5)
        assert scaled.saving == pytest.approx(plain.saving, abs=error)
        if plain.cost_rate is not None:
            assert scaled.cost_rate * scale == pytest.approx(plain.cost_rate, rel=error)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_no_interval_on_a_dense_grid_beats_the_optimum(seed, policy):
    rng = np.random.default_rng(seed)
    makers, scale = list(KINDS.values()), 10 ** rng.uniform(-3, 7)
    others = [makers[index](scale * 10 ** rng.uniform(-0.6, 0.6)) for index in rng.choice(len(makers), rng.integers(3))]
    blend = rng.choice([Mixture, Population])
    lifetime = blend([makers[seed](scale), *others], rng.uniform(0.1, 1, 1 + len(others)))
    grid = np.append(scale * np.geomspace(1e-3, 30, 5000), lifetime.atoms(30 * scale))
    costs, discount_rate = Costs(1, 10 ** rng.uniform(0, 2.5)), rng.choice([0, 0.3 / scale])
    advice = recommend(lifetime, Question(costs, policy, discount_rate, times=grid))
    if advice.cost_rate is None:
        assert advice.caveats[0].code == "no_finite_mean"
        return
    assert advice.curve.cost_rate.min() >= advice.cost_rate * (1 - 1.1e-6)
    if advice.decision == "replace":
        low, high = advice.near_optimal
        assert low < advice.interval <= high
        assert advice.curve.cost_rate[(grid > low) & (grid < high)].max() <= 1.05 * advice.cost_rate * (1 + 1e-6)
