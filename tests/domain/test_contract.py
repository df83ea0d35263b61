"""What every kind of lifetime must do. The reference is its own reliability, put through plain quadrature."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from tests.domain.kinds import KINDS

AGES = np.array([0.013, 0.21, 0.4, 0.55, 0.7, 0.93, 1.27, 1.9])
SHARES = np.array([1e-9, 0.013, 0.21, 0.52, 0.83, 0.999, 1 - 1e-9])
NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


@pytest.fixture
def life(kind):
    return kind(1.0)


def integral(curve, life, start, end):
    """Gauss–Legendre on panels that shrink towards every breakpoint, where the curve may be singular."""
    corners = np.union1d([start, end], life.breakpoints(end).clip(start))
    halves = 0.5 ** np.arange(1, 60, 0.5)
    left, right = corners[:-1, None], corners[1:, None]
    edges = np.union1d(corners, np.append(left + (right - left) * halves, right - (right - left) * halves))
    half = np.diff(edges)[:, None] / 2
    return float((curve(edges[:-1, None] + half * (1 + NODES)) * half * WEIGHTS).sum())


def area_beyond(life, age):
    """∫ S/S(age) from `age` on."""
    worn = life.cumulative_hazard(age)
    end = float(life.age_at(worn + 40))
    return integral(lambda t: np.exp(worn - life.cumulative_hazard(t)), life, age, end)


def test_curves_agree_with_each_other(life):
    reliability = life.reliability(AGES)
    assert_allclose(reliability + life.failure_probability(AGES), 1, rtol=1e-14)
    assert_allclose(reliability, np.exp(-life.cumulative_hazard(AGES)), rtol=1e-14)
    assert_allclose(life.density(AGES), life.hazard(AGES) * reliability, rtol=1e-12)
    for age in AGES[1::2]:
        atoms = life.atoms(age)
        at_once = np.exp(-life.cumulative_hazard_before(atoms)) - life.reliability(atoms)
        failed = integral(life.density, life, 0, age) + at_once.sum()
        assert failed == pytest.approx(life.failure_probability(age), rel=1e-8)


def test_atoms_are_jumps_and_are_among_the_breakpoints(life):
    atoms, breakpoints = life.atoms(2.0), life.breakpoints(2.0)
    assert (np.diff(breakpoints) > 0).all()
    assert (breakpoints <= 2).all()
    assert np.isin(atoms[atoms > 0], breakpoints).all()
    assert (life.cumulative_hazard(atoms) > life.cumulative_hazard_before(atoms)).all()


def test_quantile_is_the_first_age_to_reach_its_share(life):
    ages = life.quantile(SHARES)
    reached = np.isfinite(ages)
    levels = -np.log1p(-SHARES)
    assert (life.cumulative_hazard(ages[reached] * (1 + 1e-10)) >= levels[reached] * (1 - 1e-13)).all()
    assert (life.cumulative_hazard_before(ages[reached] * (1 - 1e-10)) <= levels[reached]).all()
    assert (life.cumulative_hazard(1e30) < levels[~reached]).all()


def test_limited_mean_is_the_integral_of_reliability(life):
    ages = np.array([1e-25, *AGES[::2], 50])
    assert_allclose(life.limited_mean(ages), [integral(life.reliability, life, 0, age) for age in ages], rtol=1e-9)
    assert life.limited_mean(np.inf) == life.mean


def test_mean_and_residual_life_are_integrals_of_reliability(life):
    if life.mean == np.inf:
        assert (life.mean_residual_life(AGES) == np.inf).all()
        return
    assert life.mean == pytest.approx(life.reliability(0) * area_beyond(life, 0), rel=1e-8)
    assert_allclose(life.mean_residual_life(AGES), [area_beyond(life, age) for age in AGES], rtol=1e-8)


def test_far_tail_stays_meaningful(life):
    ages = np.geomspace(2, 1e4, 12)
    worn = life.cumulative_hazard(ages)
    alive = np.isfinite(worn)
    assert (worn[1:] >= worn[:-1]).all()
    assert (life.hazard(ages) >= 0).all()
    assert (life.density(ages) >= 0).all()
    left = life.mean_residual_life(ages)
    assert (left[alive] > 0).all()
    assert np.isnan(left[~alive]).all()
    if life.mean < np.inf:
        for age, value in zip(ages[worn < 1e5], left[worn < 1e5], strict=True):
            assert value == pytest.approx(area_beyond(life, age), rel=1e-7)


@pytest.mark.parametrize("scale", [1e-3, 37.0, 1e7])
def test_a_change_of_unit_only_rescales(kind, life, scale):
    scaled, ages = kind(scale), AGES * 1.001
    powers = {"cumulative_hazard": 0, "expected_repairs": 0, "hazard": -1, "limited_mean": 1, "mean_residual_life": 1}
    for name, power in powers.items():
        assert_allclose(getattr(scaled, name)(ages * scale), getattr(life, name)(ages) * scale**power, rtol=1e-8)
    assert_allclose(scaled.quantile(SHARES), life.quantile(SHARES) * scale, rtol=1e-8)
    assert_allclose(scaled.breakpoints(2.01 * scale), life.breakpoints(2.01) * scale, rtol=1e-12)
    assert scaled.mean == pytest.approx(life.mean * scale, rel=1e-8)
    assert scaled.final_hazard == pytest.approx(life.final_hazard / scale)


def test_stretching_is_a_change_of_unit(kind, life):
    ages = 37 * AGES * 1.001
    assert type(life.stretched(37)) is type(life)
    for stretched in (life.stretched(37), Lifetime.stretched(life, 37)):
        assert_allclose(stretched.cumulative_hazard(ages), kind(37).cumulative_hazard(ages), rtol=1e-8)
        assert_allclose(stretched.hazard(ages), kind(37).hazard(ages), rtol=1e-8)
        assert_allclose(stretched.breakpoints(75), kind(37).breakpoints(75), rtol=1e-12)


@pytest.mark.parametrize("repairs", [False, True])
def test_draws_average_to_the_predictive(life, repairs):
    count = 4000
    draws = life.draw(AGES, count, np.random.default_rng(1), repairs=repairs)
    assert draws.shape == (count, len(AGES))
    assert (draws[:, 1:] >= draws[:, :-1]).all()
    assert (draws == draws[0]).all() == life.is_certain
    values, expected = (draws, life.expected_repairs(AGES)) if repairs else (np.exp(-draws), life.reliability(AGES))
    assert (abs(values.mean(axis=0) - expected) <= 4.5 * values.std(axis=0) / count**0.5 + 1e-3).all()


@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_results_have_the_shape_of_the_input(life, shape):
    for name in ("reliability", "hazard", "density", "quantile", "limited_mean", "mean_residual_life"):
        assert getattr(life, name)(np.full(shape, 0.3)).shape == shape


def test_nothing_fails_before_age_zero(life):
    assert (life.reliability(-1), life.hazard(-1), life.expected_repairs(-1)) == (1, 0, 0)
    assert life.cumulative_hazard_before(0) == 0


def test_a_quantile_needs_a_probability(life):
    with pytest.raises(InvalidInput) as refusal:
        life.quantile([0.5, 80])
    assert refusal.value.path == ("probabilities", 1)
