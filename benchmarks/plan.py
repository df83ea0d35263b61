"""Plans in the domain, beside repyability's optimum and surpyval's Bayesian fit. Needs the peers."""

import sys

import numpy as np
import surpyval
from repyability import NonRepairable

from benchmarks import release
from benchmarks.harness import Result, best_times, peak_megabytes, report, speedup
from benchmarks.policies import EXAMPLE, peer_fit
from benchmarks.regret_cases import EVIDENCE_SETTINGS, METHOD_SETTINGS, case
from domain import Costs, Evidence, Question, plan, recommend
from service.operations import OPERATIONS

QUESTION = Question(Costs(1, 10))


def peer_optimum() -> float:
    unit = NonRepairable(surpyval.Weibull.from_params([1000, 2.5]))
    unit.set_costs_planned_and_unplanned(cp=1, cu=5)
    return float(unit.find_optimal_replacement())


def _hundred_records() -> Result:
    cases = [case(METHOD_SETTINGS["smooth"], trial, 100, seed=0) for trial in range(8)]
    times = best_times(
        lambda: [plan(Evidence(each.experts, each.records), QUESTION) for each in cases],
        lambda: [peer_fit(each.records.age, each.records.failed) for each in cases],
        repeats=3,
    )
    return speedup("A plan by auto with 100 records, against fit_bayes", *(t / len(cases) for t in times), at_least=10)


def _against_release() -> Result:
    """From JSON to JSON, each in a process of its own. Each request counts at its best of several runs."""
    requests = [case(EVIDENCE_SETTINGS["plain"], trial, 100, seed=0).request for trial in range(24)]
    with release.unpacked() as first:
        runs = [[release.plans(source, 2 * requests) for source in (release.ROOT, first)] for _ in range(3)]
    seconds = np.array([[[each for _, each in answers] for answers in run] for run in runs]).reshape(3, 2, 2, -1)
    ours, theirs = seconds.min(axis=(0, 2)).mean(axis=1)
    name = "A plan by auto with 100 records: time over the first release's"
    return Result(name, ours / theirs, at_most=1.25, note=f"{1e3 * ours:.0f} ms")


def _plan_many(size: int) -> None:
    known = case(METHOD_SETTINGS["smooth"], 0, size, seed=0)
    advice = plan(Evidence(known.experts, known.records), QUESTION).recommendation
    assert abs(advice.interval / recommend(known.truth, QUESTION).interval - 1) < 0.03


def results() -> list[Result]:
    request = OPERATIONS["plan"].load(EXAMPLE)
    assert plan(**request).recommendation.interval == 10
    assert round(peer_optimum()) == 493
    ours, peer = best_times(lambda: plan(**request), peer_optimum, repeats=50)
    tenth, whole = best_times(lambda: _plan_many(10**5), lambda: _plan_many(10**6), repeats=1)
    return [
        speedup("The example plan, against repyability's one optimum", ours, peer, at_least=1),
        _hundred_records(),
        _against_release(),
        Result("Ten times the records, to a million: time", whole / tenth, at_most=12, note=f"{whole:.1f} s"),
        Result("A million records: memory, with the peers imported", peak_megabytes(_plan_many, 10**6), "MB"),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
