"""Regret: how much more each method's interval costs than the best one, under a known true lifetime.

A simulation with invented experts. `python -m benchmarks.regret [TRIALS [SEED]]` prints three tables and the targets:
the default method against the first release on awkward evidence, the methods against each other, and whole plants.
"""

import math
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import release
from benchmarks.harness import Result, report
from benchmarks.regret_cases import EVIDENCE_SETTINGS, METHOD_SETTINGS, Case, case
from benchmarks.regret_plants import with_learning
from domain import Evidence, plan, recommend
from domain.elicitation.panel import fit_panel
from domain.uncertainty import Uncertainty

METHODS = ("experts alone", "data alone", "dirichlet_process", "parametric", "auto")
TRIALS, SEED = 160, 1

# The most regret that each setting may have, as a share of its rival's.
_SHARES = {"plain": 1.15, "no ageing": 0.55, "bad row": 0.1, "split panel": 1, "no experts": 0.8, "rounded": 1}


def _by_auto(known: Case) -> tuple[float, bool]:
    """The default method's interval, and whether its 90% range holds the true optimum."""
    question = replace(known.question, uncertainty=Uncertainty(400))
    advice = plan(Evidence(known.experts, known.records), question).recommendation
    low, high = advice.uncertainty.interval
    return advice.interval, low <= known.best_interval <= high


def _against_release(task: tuple[str, int, int, int, Path]) -> np.ndarray:
    """For each trial of one cell: the rival's regret, `auto`'s, and whether its range held."""
    name, size, trials, seed, source = task
    cases = [case(EVIDENCE_SETTINGS[name], index, size, seed) for index in range(trials)]
    if EVIDENCE_SETTINGS[name].experts:
        rivals = [advice["interval"] or math.inf for advice, _ in release.plans(source, [c.request for c in cases])]
    else:
        rivals = [known.data_alone() for known in cases]
    ours = map(_by_auto, cases)
    return np.array(
        [[*c.regrets([rival, own]), held] for c, rival, (own, held) in zip(cases, rivals, ours, strict=True)]
    )


def _among_methods(task: tuple[str, int, int, int]) -> np.ndarray:
    """For each trial of one cell: each method's regret, and whether `auto`'s range held."""
    name, size, trials, seed = task
    rows = []
    for index in range(trials):
        known = case(METHOD_SETTINGS[name], index, size, seed)
        others = (plan(Evidence(known.experts, known.records, method), known.question) for method in METHODS[2:4])
        alone, (own, held) = recommend(fit_panel(known.experts).pool, known.question), _by_auto(known)
        intervals = [alone.interval, known.data_alone(), *(each.recommendation.interval for each in others), own]
        rows.append([*known.regrets(intervals), held])
    return np.array(rows)


def _run(cell: Callable, settings: dict, *arguments: object) -> dict[str, np.ndarray]:
    """For each setting: by size, trial, and what `cell` gives."""
    tasks = [(name, size, *arguments) for name, setting in settings.items() for size in setting.sizes]
    with ProcessPoolExecutor() as pool:
        cells = iter(list(pool.map(cell, tasks)))
    return {name: np.array([next(cells) for _ in setting.sizes]) for name, setting in settings.items()}


def _error(values: np.ndarray) -> np.ndarray:
    return values.std(axis=-1, ddof=1) / math.sqrt(values.shape[-1])


def _print(header: Iterable[str], rows: Iterable[tuple[str, str, np.ndarray]]) -> None:
    """Each row has a setting, its records, and its trials' regrets with whether the range held."""
    lines = [[*header, "range holds"]]
    lines.append(["---"] * len(lines[0]))
    for name, records, cell in rows:
        regrets = [f"{column.mean():.1f} ± {_error(column):.1f}" for column in cell.T[:-1]]
        lines.append([name, records, *regrets, f"{cell[:, -1].mean():.0%}"])
    print("\n".join(f"| {' | '.join(line)} |" for line in lines), end="\n\n", flush=True)


def on_awkward_evidence(trials: int, seed: int) -> list[Result]:
    with release.unpacked() as source:
        by_size = _run(_against_release, EVIDENCE_SETTINGS, trials, seed, source)
    outcomes = {name: cells.reshape(-1, 3) for name, cells in by_size.items()}
    sizes = {name: f"{setting.sizes[0]} to {setting.sizes[-1]:,}" for name, setting in EVIDENCE_SETTINGS.items()}
    _print(["evidence", "records", "rival", "auto"], ((name, sizes[name], cell) for name, cell in outcomes.items()))
    shares = [
        Result(f"Regret over the rival's: {name}", cell[:, 1].sum() / cell[:, 0].sum(), at_most=_SHARES[name])
        for name, cell in outcomes.items()
    ]
    held = 100 * np.concatenate(list(outcomes.values()))[:, -1].mean()
    return [*shares, Result("The 90% range holds the true optimum, on all that evidence", held, "%", 85, 95)]


def among_methods(trials: int, seed: int) -> list[Result]:
    by_size = _run(_among_methods, METHOD_SETTINGS, trials, seed)
    cells = ((name, zip(METHOD_SETTINGS[name].sizes, each, strict=True)) for name, each in by_size.items())
    _print(["truths", "records", *METHODS], ((name, f"{size:,}", cell) for name, each in cells for size, cell in each))
    outcomes = np.array(list(by_size.values()))

    def share(part: np.ndarray) -> float:
        return float(part[:, 1:5, :, 4].sum() / part[:, 1:5, :, 2].sum())

    # How far `auto` trails each rival in each cell, beyond twice the standard error of their difference.
    behind = np.moveaxis(outcomes[..., 4:5] - outcomes[..., :3], 2, -1)
    trailing = behind.mean(axis=-1) - 2 * _error(behind)
    trailing[:, 0, 1] = -math.inf  # With no records, `data alone` is only the past interval, which no method is told.
    return [
        Result("Regret of auto over the Dirichlet chain's, 3 to 100 records", share(outcomes[:2]), at_most=0.55),
        Result("The same on unseen truths", share(outcomes[2:3])),
        Result("The same with a misled panel", share(outcomes[3:])),
        Result("The most that auto trails a rival, beyond the error", trailing[:3].max(), "points", at_most=0.5),
        Result("The same with a misled panel", trailing[3].max(), "points"),
        Result("Its regret on awkward truths with 1,000 records", outcomes[1, -1, :, 4].mean(), "%", at_most=1.5),
        Result("Its 90% range holds the true optimum", 100 * outcomes[:3, ..., -1].mean(), "%", 85, 95),
    ]


def results(trials: int = TRIALS, seed: int = SEED) -> list[Result]:
    return on_awkward_evidence(trials, seed) + among_methods(trials, seed) + with_learning(max(trials // 5, 2), seed)


if __name__ == "__main__":
    sys.exit(report(results(*map(int, sys.argv[1:]))))
