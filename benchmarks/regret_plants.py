"""Regret of whole plants whose types learn from each other, beside the same plants with each type planned alone.

A simulation with invented experts. `python -m benchmarks.regret_plants [PLANTS [SEED]]` prints a table and the targets.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.harness import Result, report
from benchmarks.regret_cases import NOT_AGEING, UNSEEN, Case, Setting, answer_of, case
from domain import Assets, Evidence, Expert, FleetQuestion, Lifetime, PartType, Records, Uncertainty, plan_fleet

PLANTS, SEED = 32, 1
NAMES = ("first", "second", "third")


@dataclass(frozen=True)
class PlantSetting:
    """What a plant's types have in common. `share` is the most regret that it may have, of that without learning."""

    spread: float
    """Of the types' log lives."""
    family: bool = False
    """The types have one form of lifetime, and are called a family. Otherwise they have many."""
    learn_experts: bool = False
    panel_bias: float = 1.0
    own_bias: float = 0.0
    """The standard deviation of each expert's log bias."""
    experts: int = 3
    one_answer: bool = False
    """The experts answer once, for all the types."""
    one_window: bool = False
    """All the types are watched up to one age, whatever their lives."""
    awkward: Setting | None = None
    """What goes wrong with the records, and the truths if not the usual ones."""
    types: int = 24
    records: int = 5
    share: float = np.inf


SETTINGS = {
    "alike": PlantSetting(0.3, family=True, share=0.6),
    "unlike": PlantSetting(1.2, family=True, share=1),
    "panel out by 2": PlantSetting(1.2, learn_experts=True, panel_bias=2, share=0.4),
    "fair panel": PlantSetting(1.2, learn_experts=True, share=1),
    "alike, and experts with biases": PlantSetting(0.3, True, True, 2, own_bias=0.25, share=0.4),
    "alike, no experts": PlantSetting(0.3, family=True, experts=0, share=0.6),
    "unlike, no experts": PlantSetting(1.2, family=True, experts=0, share=1),
    "alike, one answer for all": PlantSetting(0.3, family=True, one_answer=True, share=1),
    "unlike, one answer for all": PlantSetting(1.2, family=True, one_answer=True, share=1),
    "alike, no experts, one window": PlantSetting(0.3, family=True, experts=0, one_window=True, share=0.6),
    "unlike, one window": PlantSetting(1.2, family=True, one_window=True, share=1),
    "alike, three types": PlantSetting(0.3, family=True, types=3, share=1),
    "unlike, three types": PlantSetting(1.2, family=True, types=3, share=1.05),
    "alike, bad rows and rounding": PlantSetting(
        0.3, True, True, awkward=Setting([], (), bad_row=True, steps=6), share=1
    ),
    "alike, no ageing": PlantSetting(0.3, True, True, awkward=Setting(NOT_AGEING, (), assume_wear_out=True), share=1),
}


def plant(setting: PlantSetting, truths: list[Lifetime], trial: int, seed: int) -> tuple[list[Case], np.ndarray]:
    """Each type's truth, experts and records, and each expert's bias. A panel is too hopeful or gloomy by turns."""
    rng, awkward = np.random.default_rng([seed, trial]), setting.awkward or Setting([], ())
    truths, cases = awkward.truths or truths, list[Case]()
    panel = np.log(setting.panel_bias) * (-1) ** (trial // len(truths))
    biases = panel + rng.normal(0, setting.own_bias, setting.experts)
    for place in range(setting.types):
        truth = truths[(trial + place * (not setting.family)) % len(truths)]
        # In a real plant, few types have a bad row.
        own = replace(awkward, truths=[truth], experts=0, bad_row=awkward.bad_row and place % 4 == 0, mode_error=0.2)
        known, life = (
            case(own, 1000 * trial + place, setting.records, seed),
            float(np.exp(rng.normal(0, setting.spread))),
        )
        errors = biases + rng.normal(0, 0.3) + rng.normal(0, 0.2, setting.experts)
        errors += 0 if setting.one_answer else np.log(life)
        experts = [Expert(answer_of(own, truth, error, rng), name) for error, name in zip(errors, NAMES, strict=False)]
        experts = cases[0].experts if setting.one_answer and cases else experts
        records = Records(known.records.age * life, known.records.failed)
        if setting.one_window:
            lives, window = life * truth.quantile(rng.random(setting.records)), truth.quantile(0.35)
            records = Records(np.minimum(lives, window), lives <= window)
        cases.append(Case(truth.stretched(life), experts, records, known.past_interval * life, known.failure_cost))
    return cases, np.exp(biases)


def _trial(task: tuple[str, list[Lifetime], int, int]) -> tuple[float, float, float, float]:
    """One plant's mean regret alone and with learning, and how often the ranges held for intervals and for biases."""
    setting = SETTINGS[task[0]]
    cases, biases = plant(setting, *task[1:])
    family, doubt = "all" if setting.family else None, Uncertainty(400)
    types = [
        PartType(str(place), Evidence(each.experts, each.records), replace(each.question, uncertainty=doubt), family)
        for place, each in enumerate(cases)
    ]
    result = plan_fleet(types, Assets(id=[]), FleetQuestion(learn_experts=setting.learn_experts))
    rows = []
    for known, kind in zip(cases, result.types, strict=True):
        low, high = kind.recommendation.uncertainty.interval
        regrets = known.regrets([kind.alone.interval, kind.recommendation.interval])
        rows.append([*regrets, low <= known.best_interval <= high])
    ranges = {each.name: each.bias for each in result.experts or ()}
    held = (
        [ranges[name].lower <= bias <= ranges[name].upper for name, bias in zip(NAMES, biases, strict=True)]
        if ranges
        else [np.nan]
    )
    return (*np.mean(rows, axis=0), float(np.mean(held)))


def outcomes(names: list[str], truths: list[Lifetime], plants: int, seed: int) -> dict[str, np.ndarray]:
    """For each setting, a row of `_trial` for each plant. A small plant is drawn more often."""
    print("| plant | alone | learning | ratio | interval's range holds | bias's range holds |\n" + "| --- " * 6 + "|")
    cells = {}
    with ProcessPoolExecutor() as pool:
        for name in names:
            tasks = [(name, truths, trial, seed) for trial in range(plants * 24 // SETTINGS[name].types)]
            cells[name] = cell = np.array(list(pool.map(_trial, tasks)))
            (alone, learning, *held), errors = cell.mean(axis=0), cell.std(axis=0, ddof=1) / np.sqrt(len(cell))
            shares = " | ".join("" if np.isnan(share) else f"{share:.0%}" for share in held)
            regrets = f"{alone:.1f} ± {errors[0]:.1f} | {learning:.1f} ± {errors[1]:.1f}"
            print(f"| {name} | {regrets} | {learning / alone:.2f} | {shares} |", flush=True)
    return cells


def with_learning(plants: int = PLANTS, seed: int = SEED) -> list[Result]:
    cells = outcomes(list(SETTINGS), UNSEEN, plants, seed)
    shares = [
        Result(f"Regret with learning: {name}", cell[:, 1].sum() / cell[:, 0].sum(), at_most=SETTINGS[name].share)
        for name, cell in cells.items()
    ]
    intervals, biases = 100 * np.nanmean([cell.mean(axis=0)[2:] for cell in cells.values()], axis=0)
    return [
        *shares,
        Result("With learning, the 90% range holds the true optimum", intervals, "%", 85, 95),
        Result("The 90% range holds an expert's true bias", biases, "%", 85, 95),
    ]


if __name__ == "__main__":
    sys.exit(report(with_learning(*map(int, sys.argv[1:]))))
