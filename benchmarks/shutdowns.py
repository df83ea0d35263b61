"""Shutdowns beside the bare linear relaxation, and spares beside the forecast, on invented plants.

The relaxation is solved by the interior-point method, which is the fastest that HiGHS has for it.
"""

import sys
from dataclasses import replace

import numpy as np
from scipy import optimize, sparse

from benchmarks.harness import Result, best_times, peak_megabytes, report
from domain import (
    Assets,
    Costs,
    Evidence,
    FleetQuestion,
    PartType,
    Records,
    Shutdown,
    Spares,
    Weibull,
    plan_fleet,
    plan_shutdowns,
)
from domain.shutdowns.plan import problem_of

TYPES, STOPS = 100, 12


def plant(count: int) -> tuple[list[PartType], Assets]:
    rng = np.random.default_rng(0)
    drawn = rng.uniform((1.8, 400, 100, 4, 0.3, 2), (5, 2000, 500, 10, 0.6, 12), (TYPES, 6))
    types = [
        PartType(
            str(i), Weibull(shape, scale), Costs(price, price * ratio), shutdown_cost=price * share, hours=round(hours)
        )
        for i, (shape, scale, price, ratio, share, hours) in enumerate(drawn)
    ]
    kind = np.arange(count) % TYPES
    return types, Assets(list(range(count)), list(map(str, kind)), age=rng.random(count) * drawn[kind, 1] / 2)


def stops(count: int, setup_cost: float, hours: float = 0.3) -> list[Shutdown]:
    """The set-up cost and the hours are for each asset."""
    return [
        Shutdown(str(n), 15 + 30 * n, None, setup_cost * count * (1 + n % 3 / 4), hours * count) for n in range(STOPS)
    ]


def _against_relaxation(name: str, asked: list[Shutdown], most_gap: float = 1) -> list[Result]:
    types, assets = plant(10_000)
    problem = problem_of(
        plan_fleet(types, assets), types, assets, asked, np.array([each.time for each in asked]), FleetQuestion()
    )
    jobs, places = np.nonzero(problem.savings > 0)
    options = np.arange(len(jobs))
    once, hours = (
        sparse.csr_array((np.ones(len(jobs)), (jobs, options))),
        sparse.csr_array((problem.needs[jobs, 0], (places, options))),
    )
    relaxation = (
        -problem.savings[jobs, places],
        sparse.vstack([once, hours]),
        np.append(np.ones(once.shape[0]), problem.limits[:, 0]),
    )
    plans = []
    ours, bare = best_times(
        lambda: plans.append(plan_shutdowns(types, assets, asked)),
        lambda: optimize.linprog(*relaxation, method="highs-ipm"),
        repeats=2,
    )
    assert plans[0].assets.shutdown == plans[1].assets.shutdown
    held = f"{sum(each.held for each in plans[0].shutdowns)} stops held"
    return [
        Result(
            f"{name}: time over the relaxation's", ours / bare, at_most=15, note=f"{ours:.2f} s against {bare:.2f} s"
        ),
        Result(f"{name}: gap", 100 * plans[0].gap / plans[0].saving, "%", at_most=most_gap, note=held),
    ]


def _spares(name: str, types: list[PartType], assets: Assets) -> Result:
    questions = FleetQuestion(), FleetQuestion(horizon=365), FleetQuestion(spares=Spares(365, 60))
    plain, forecast, spares = best_times(
        *(lambda each=each: plan_fleet(types, assets, each) for each in questions), repeats=2
    )
    note = f"{spares - plain:.2f} s against {forecast - plain:.2f} s"
    return Result(
        f"Spares over the forecast's time: {name}", (spares - plain) / (forecast - plain), at_most=1, note=note
    )


def _plan_many(count: int) -> None:
    plan_shutdowns(*plant(count), stops(count, 0.2))


def results() -> list[Result]:
    (types, assets), rng = plant(10_000), np.random.default_rng(1)
    learned = [
        replace(kind, known=Evidence(records=Records(kind.known.quantile(rng.random(8)), [True] * 8))) for kind in types
    ]
    base, less, more = (peak_megabytes(_plan_many, count) for count in (2, 25_000, 100_000))
    return [
        *_against_relaxation("10,000 assets and 12 stops", stops(10_000, 0.2)),
        *_against_relaxation("Few hours", stops(10_000, 0, 0.02)),
        *_against_relaxation("Dear stops", stops(10_000, 3, 0.8)),
        *_against_relaxation("Very dear stops", stops(10_000, 5, 0.4)),
        _spares("Weibull types", types, assets),
        _spares("types from records", learned, assets),
        Result(
            "100,000 assets, over the memory of 25,000",
            (more - base) / (less - base),
            at_most=4.5,
            note=f"{more:.0f} MB",
        ),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
