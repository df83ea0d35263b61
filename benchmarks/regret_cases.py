"""The invented parts, experts and records of the regret trial."""

from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from domain import Costs, Expert, Lifetime, Question, Records, ThreePoints, Weibull, recommend
from domain.lifetimes.bounded import Gtsp
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.lifetimes.mixture import Population
from domain.lifetimes.parametric import Exponential, Gamma, Gompertz, Lognormal


def _either(*lifetimes: Lifetime) -> Lifetime:
    return CompetingRisks([Cause(str(index), lifetime) for index, lifetime in enumerate(lifetimes)])


SMOOTH = [Weibull(2, 1), Weibull(3.5, 1), Lognormal(1, 0.4), Gamma(4, 0.25)]
AWKWARD = [
    _either(Weibull(0.6, 12), Weibull(4, 1)),  # A bathtub.
    _either(Exponential(5), Weibull(5, 1)),  # Chance failures and wear-out.
    Weibull(1.5, 0.6, 0.5),  # A failure-free period.
    Population([Weibull(3, 0.3), Weibull(4, 1)], [0.1, 0.9]),  # A weak tenth.
]
# No constant of the model was tuned on these.
UNSEEN = [
    Gompertz(0.05, 3),
    Weibull(1.4, 1),
    Weibull(7, 1),
    Lognormal(1, 0.7),
    Gtsp(0.2, 0.9, 2, 2, 2),
    Gamma(12, 1 / 12),
    Population([Lognormal(0.55, 0.2), Lognormal(1.2, 0.2)], [0.35, 0.65]),
    _either(Exponential(12), Lognormal(1, 0.3)),
]
NOT_AGEING = [
    Exponential(1),
    Weibull(0.7, 1),
    Weibull(0.85, 1),
    Gamma(0.6, 2),
    Population([Exponential(0.3), Exponential(1.5)], [0.25, 0.75]),
    Exponential(1),
]


@dataclass(frozen=True)
class Setting:
    """What the parts are like, how their experts err, and what goes wrong with their records."""

    truths: list[Lifetime]
    sizes: tuple[int, ...]
    """The numbers of records."""
    experts: int = 3
    wrong_by: tuple[float, ...] = ()
    """The whole panel is out by one of these factors."""
    mode_error: float = 0.0
    """Moves a mode between its quantiles."""
    assume_wear_out: bool = False
    """The experts give 0.62, 0.95 and 1.45 times the median, whatever the part is like."""
    split: bool = False
    """One expert is right, and the other is out by a factor of 2 to 4."""
    bad_row: bool = False
    """One more part is on record as running at 8 to 60 times the median."""
    steps: int = 0
    """Ages are rounded, to so many steps a median life."""
    earliest_cut: float = 0.15
    failure_costs: tuple[float, ...] = (5, 10)


_ALL_SIZES = (0, 3, 10, 30, 100, 1000)
_KNOWN = SMOOTH + AWKWARD

METHOD_SETTINGS = {
    "smooth": Setting(SMOOTH, _ALL_SIZES),
    "awkward": Setting(AWKWARD, _ALL_SIZES),
    "unseen": Setting(UNSEEN, _ALL_SIZES, mode_error=0.2),
    "misled": Setting(_KNOWN, _ALL_SIZES, wrong_by=(1 / 3, 1 / 2, 2, 3), mode_error=0.2),
}
EVIDENCE_SETTINGS = {
    "plain": Setting(_KNOWN, (3, 10, 30, 100)),
    "no ageing": Setting(NOT_AGEING, (30, 100), assume_wear_out=True),
    "bad row": Setting(_KNOWN, (30, 100), bad_row=True),
    "split panel": Setting(_KNOWN, (0, 3), experts=2, split=True, failure_costs=(3, 4)),
    "no experts": Setting(_KNOWN, (5, 10, 30), experts=0, earliest_cut=0.03),
    "rounded": Setting(_KNOWN, (30, 100, 1000), steps=6),
}


@dataclass(frozen=True)
class Case:
    truth: Lifetime
    experts: list[Expert]
    records: Records
    past_interval: float
    failure_cost: float

    @property
    def question(self) -> Question:
        return Question(Costs(1, self.failure_cost))

    @property
    def request(self) -> dict[str, Any]:
        """To /v1/plan."""
        return {
            "experts": [{"kind": "three_point", **asdict(expert.answer)} for expert in self.experts],
            "records": {"age": self.records.age.tolist(), "failed": self.records.failed.tolist()},
            "costs": asdict(self.question.costs),
        }

    def regrets(self, intervals: list[float]) -> np.ndarray:
        """How much more each interval costs than the best one, in percent."""
        best = recommend(self.truth, replace(self.question, times=np.minimum(intervals, 1e4)))
        return 100 * (best.curve.cost_rate / best.cost_rate - 1)

    @property
    def best_interval(self) -> float:
        return recommend(self.truth, self.question).interval

    def data_alone(self) -> float:
        """The interval of the Weibull of greatest likelihood. With under two failures, the past interval stands."""
        ages, failed = self.records.age / self.past_interval, self.records.failed
        if failed.sum() < 2 or not ages[failed].all():
            return self.past_interval

        def misfit(shape: float) -> float:
            return float(np.log((ages**shape).sum() / shape) - shape * np.log(ages[failed]).mean())

        shape = minimize_scalar(misfit, bounds=(0.1, 50), method="bounded").x
        scale = self.past_interval * ((ages**shape).sum() / failed.sum()) ** (1 / shape)
        return recommend(Weibull(shape, scale), self.question).interval


@cache
def _true_answer(truth: Lifetime) -> tuple[float, float, float]:
    """The logarithms of the 20% and 80% ages, and how far between them the density peaks."""
    ages = np.linspace(0.25, 3, 2751)
    low, high = np.log(truth.quantile([0.2, 0.8]))
    return low, high, (np.log(ages[truth.density(ages).argmax()]) - low) / (high - low)


def _stated(setting: Setting, truth: Lifetime, rng: np.random.Generator) -> np.ndarray:
    """The logarithms of the three ages of an expert who has the scale right, and the spread roughly."""
    low, high, peak = _true_answer(truth)
    if setting.assume_wear_out:
        low, mode, high = np.log(np.array([0.62, 0.95, 1.45]) * truth.quantile(0.5))
        peak = (mode - low) / (high - low)
    mode = low + (high - low) * np.clip(peak + rng.normal(0, setting.mode_error), 0.05, 0.95)
    return mode + (np.array([low, mode, high]) - mode) * np.exp(rng.normal(-0.2, 0.25))


def answer_of(setting: Setting, truth: Lifetime, error: float, rng: np.random.Generator) -> ThreePoints:
    """The answer of an expert whose log ages are out by this error."""
    return ThreePoints(*np.exp(_stated(setting, truth, rng) + error).tolist())


def _experts(setting: Setting, truth: Lifetime, rng: np.random.Generator) -> list[Expert]:
    shared = np.log(rng.choice(setting.wrong_by)) if setting.wrong_by else rng.normal(0, 0.3)
    experts = []
    for number in range(setting.experts):
        stated, error = _stated(setting, truth, rng), shared + rng.normal(0, 0.2)
        if setting.split:
            error = number * rng.choice([-1, 1]) * np.log(rng.uniform(2, 4))
        experts.append(Expert(ThreePoints(*np.exp(stated + error).tolist())))
    return experts


def case(setting: Setting, trial: int, size: int, seed: int) -> Case:
    rng = np.random.default_rng([seed, trial, size])
    truth = setting.truths[trial % len(setting.truths)]
    experts, median = _experts(setting, truth, rng), float(truth.quantile(0.5))
    past = float(truth.quantile(rng.uniform(setting.earliest_cut, 0.6)))
    lives = truth.quantile(rng.random(size))
    removals = past * np.where(rng.random(size) < 0.25, rng.random(size), 1)
    ages, failed = np.minimum(lives, removals), lives <= removals
    failure_cost = float(rng.choice(setting.failure_costs))
    if setting.steps:
        ages = np.rint(ages / median * setting.steps) * median / setting.steps
    if setting.bad_row:
        ages, failed = np.append(ages, median * 8 * 7.5 ** rng.random()), np.append(failed, False)
    return Case(truth, experts, Records(ages, failed), past, failure_cost)
