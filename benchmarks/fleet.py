"""A fleet: the Weibull solver beside relife and a bare Newton, and growth with size. Needs the peers."""

import sys
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import orjson
from relife.lifetime_models import Weibull as PeerWeibull
from relife.policies import AgeReplacementPolicy
from scipy import special

from benchmarks.harness import Result, best_times, report, speedup
from domain.arrays import Floats
from domain.policies.weibull import weibull_optima
from service.operations.fleet.table import asset_table
from service.tasks import compute


def ordinary(count: int) -> tuple[Floats, Floats, Floats]:
    """Shapes, scales and cost ratios."""
    rng = np.random.default_rng(1)
    return rng.uniform(1.5, 4, count), rng.uniform(5, 50, count), 1 / rng.uniform(3, 20, count)


def relife_intervals(shapes: Floats, scales: Floats, ratios: Floats) -> Floats:
    policy = AgeReplacementPolicy(PeerWeibull(shapes, 1 / scales))
    with warnings.catch_warnings(action="ignore"):
        return np.ravel(policy.compute_optimal_ar(cf=1 / ratios, cp=1.0))


def bare_newton(shapes: Floats, scales: Floats, ratios: Floats) -> Floats:
    """The intervals alone, with no guards, no costs and no decision."""
    target, means = ratios / (1 - ratios), special.gamma(1 + 1 / shapes)
    x = (target / (shapes - 1)) ** (1 / shapes)
    while True:
        wear = x**shapes
        exposure = shapes * wear / x * means * special.gammainc(1 / shapes, wear)
        step = (exposure + np.expm1(-wear) - target) / ((shapes - 1) * exposure)
        x = x * (1 - step)
        if np.abs(step).max() < 1e-6:
            return x * scales


def wrong_answers(count: int) -> int:
    """Over the whole range of input, by Kummer's function and bisection, which the solver does not use."""
    rng = np.random.default_rng(2)
    wild = rng.random((2, count)) < 0.3
    shapes = np.where(wild[0], 1 + 10 ** rng.uniform(-8, 5.9, count), rng.uniform(0.3, 8, count))
    ratios = 10 ** np.where(wild[1], rng.uniform(-12, 12, count), rng.uniform(-3, 0, count))
    scales = 10 ** rng.uniform(-3, 7, count)
    intervals, rates, unplanned = weibull_optima(shapes, scales, ratios)
    limits = 1 / special.gamma(1 + 1 / shapes)

    def rate_and_slope(x: Floats, rows: Floats) -> tuple[Floats, Floats]:
        k, r = shapes[rows], ratios[rows]
        wear = x**k
        length = x * np.exp(-wear) * special.hyp1f1(1, 1 + 1 / k, wear)
        rate = (r * np.exp(-wear) - np.expm1(-wear)) / length
        return rate, (1 - r) * k * wear / x - rate

    right = np.isclose(unplanned * scales, limits, rtol=1e-12, atol=0)
    rows = np.flatnonzero(intervals < np.inf)
    x, nudge = intervals[rows] / scales[rows], 1 + 1e-6 / shapes[rows]
    rate = rate_and_slope(x, rows)[0]
    right[rows] &= (rate_and_slope(x / nudge, rows)[1] < 0) & (rate_and_slope(x * nudge, rows)[1] > 0)
    right[rows] &= np.isclose(rates[rows] * scales[rows], rate, rtol=1e-9, atol=0) & (
        rate < limits[rows] * (1 - 0.999e-6)
    )
    rows = np.flatnonzero((intervals == np.inf) & (shapes > 1) & (ratios < 1))
    low, high = np.full(len(rows), -50.0), np.full(len(rows), 3.5)
    for _ in range(25):
        middle = (low + high) / 2
        rate, slope = rate_and_slope(np.exp(middle / shapes[rows]), rows)
        low, high = np.where(slope < 0, middle, low), np.where(slope < 0, high, middle)
    right[rows] &= rate > limits[rows] * (1 - 1.001e-6)
    return int((~right).sum())


def weibull_fleet(count: int) -> bytes:
    shapes, scales, ratios = ordinary(count)
    costs = {"preventive_cost": np.ones(count), "failure_cost": 1 / ratios}
    assets = {"id": [f"A-{row}" for row in range(count)], "shape": shapes, "scale": scales, "age": scales / 3, **costs}
    return orjson.dumps({"assets": assets}, option=orjson.OPT_SERIALIZE_NUMPY)


def typed_fleet(count: int) -> bytes:
    """Each type has three experts, twenty records and ten assets."""
    rng = np.random.default_rng(3)
    types = [
        {
            "name": f"T-{number}",
            "experts": [
                {"kind": "three_point", "low": 0.6 * mode, "mode": mode, "high": 1.5 * mode}
                for mode in rng.uniform(7, 12, 3).tolist()
            ],
            "records": {"age": 10 * rng.weibull(3, 20), "failed": rng.random(20) < 0.5},
            "costs": {"preventive": 1, "failure": 8},
        }
        for number in range(count)
    ]
    names = [each["name"] for each in types] * 10
    assets = {"id": list(range(len(names))), "type": names, "age": rng.uniform(0, 8, len(names))}
    return orjson.dumps({"types": types, "assets": assets}, option=orjson.OPT_SERIALIZE_NUMPY)


def allocated(function: Callable[[], object]) -> float:
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth(what: str, small: bytes, large: bytes) -> list[Result]:
    calls = [partial(compute, "fleet/plan", body) for body in (small, large)]
    times, sizes = best_times(*calls, repeats=3), list(map(allocated, calls))
    return [
        Result(f"Ten times the {what}: time", times[1] / times[0], at_most=12, note=f"{times[1]:.3g} s"),
        Result(f"Ten times the {what}: memory", sizes[1] / sizes[0], at_most=12, note=f"{sizes[1]:.3g} MB"),
    ]


def table(count: int) -> list[Result]:
    call = partial(asset_table, compute("fleet/plan", weibull_fleet(count)))
    return [
        Result(f"CSV of {count:,} assets: time", best_times(call, repeats=1)[0], "s"),
        Result(f"CSV of {count:,} assets: memory over its size", allocated(call) * 1e6 / len(call()), at_most=1.5),
    ]


def solver() -> list[Result]:
    few, many = ordinary(1000), ordinary(10_000)
    assert np.allclose(weibull_optima(*many)[0], bare_newton(*many), rtol=1e-9)
    agree = np.isclose(weibull_optima(*few)[0], relife_intervals(*few), rtol=1e-3).mean()
    assert agree > 0.9
    ours, peer = best_times(lambda: weibull_optima(*few), lambda: relife_intervals(*few), repeats=10)
    more, bare = best_times(lambda: weibull_optima(*many), lambda: bare_newton(*many), repeats=20)
    others = [
        Result(
            f"One Weibull asset: {policy}, discount rate {rate}",
            best_times(partial(weibull_optima, *many, policy, rate), repeats=3)[0] * 100,
            "µs",
        )
        for policy in ("age", "block", "minimal_repair")
        for rate in (0, 0.05)
    ]
    return [
        speedup("1,000 Weibull assets, against relife's array call", ours, peer, at_least=20),
        Result("10,000 Weibull assets, time over a bare Newton solve's", more / bare, at_most=3),
        Result("Wrong answers in a million Weibull assets", wrong_answers(1_000_000), "", at_most=0),
        *others,
    ]


def results() -> list[Result]:
    return [
        *solver(),
        *growth("assets", weibull_fleet(100_000), weibull_fleet(1_000_000)),
        *growth("types", typed_fleet(20), typed_fleet(200)),
        *table(1_000_000),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
