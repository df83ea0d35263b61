"""Cooke's classical model: weigh experts by how they did on questions with known answers."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Literal

import numpy as np
from scipy import special

from domain.arrays import Flags, Floats, Integers, Progress, no_progress, quiet
from domain.elicitation.seed_questions import Study
from domain.errors import Caveat, InvalidInput, listed
from domain.lifetimes.parametric import Gamma

Weighting = Literal["global", "item", "equal"]

_SAME_SCORE = 1e-10  # Scores that are equal on paper differ by less than this after rounding.
_SAME_PROBABILITY = 1e-14
_FEW_SEEDS = 8
_POOR_CALIBRATION = 0.05
_MOST_NAMED = 5


@dataclass(frozen=True)
class CalibratedExpert:
    """An expert's calibration and information on the seed questions, or None for one who answered none."""

    name: str
    calibration: float | None
    information: float | None
    weight: float


@dataclass(frozen=True, eq=False)
class DecisionMaker:
    """The pool of the experts. An item's quantiles are None if no expert with any weight answered it."""

    calibration: float | None
    information: float | None
    quantiles: tuple[Floats | None, ...]


@dataclass(frozen=True, eq=False)
class Weighing:
    """The experts' scores and weights, their pool, and the least calibration that an expert needed to be in it."""

    experts: tuple[CalibratedExpert, ...]
    decision_maker: DecisionMaker
    cutoff: float
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True, eq=False)
class _Scores:
    """A row for each expert or pool, with NaN for what they did not answer. Calibration underflows, hence its log."""

    log_calibration: Floats
    information: Floats
    item_information: Floats

    @property
    def log_product(self) -> Floats:
        return _or_nothing(self.log_calibration + np.log(self.information))

    def of(self, row: int) -> tuple[float | None, float | None]:
        if np.isnan(self.information[row]):
            return None, None
        return float(np.exp(self.log_calibration[row])), float(self.information[row])


@quiet
def weigh(
    study: Study, weighting: Weighting = "global", optimize: bool = False, progress: Progress = no_progress
) -> Weighing:
    """Score the experts, pool their answers, and score the pool."""
    seeds_answered = study.answered[:, study.seeds].sum(axis=1)
    _require_answers(study, weighting, seeds_answered)
    sample = int(min(seeds_answered[seeds_answered > 0], default=0))
    scores = _score(study, study.quantiles, sample)
    log_weights = _log_weights(scores, weighting)
    if weighting != "equal" and not (log_weights[:, study.seeds] > -np.inf).any():
        message = (
            "Every weight is 0: no answer says more than that the value lies somewhere in the item's range. Ask the "
            'experts for more quantiles, or use "equal" weighting.'
        )
        raise InvalidInput(message, "experts")

    # A cut-off keeps the first so many experts in order of calibration. The largest panel comes first, to win a tie.
    ranking = np.argsort(-_or_nothing(scores.log_calibration), kind="stable")
    ranked = scores.log_calibration[ranking]
    cutting = optimize and weighting != "equal"
    sizes = _panel_sizes(ranked) if cutting else np.array([len(ranking)])
    pools = _pools(study, log_weights, ranking, sizes, progress)
    pool_scores = _score(study, pools, sample)
    best = int(np.argmax(pool_scores.log_product >= pool_scores.log_product.max() - _SAME_SCORE))

    kept = np.isin(np.arange(len(ranking)), ranking[: sizes[best]])
    weights = _reported_weights(study, np.where(kept[:, None], log_weights, -np.inf), weighting)
    pooled = ~np.isnan(pools[best, :, 0])
    quantiles = np.where(study.logarithmic[:, None], np.exp(pools[best]), pools[best])
    caveats = [*_of_seeds(study, weighting, seeds_answered, sample), *_of_items(study, pooled)]
    caveats += _of_weights(weighting, optimize, float(np.exp(ranked[0])))
    return Weighing(
        tuple(
            CalibratedExpert(name, *scores.of(row), float(weights[row])) for row, name in enumerate(study.expert_names)
        ),
        DecisionMaker(*pool_scores.of(best), tuple(q if ok else None for q, ok in zip(quantiles, pooled, strict=True))),
        float(np.exp(ranked[sizes[best] - 1])) if cutting else 0.0,
        tuple(caveats),
    )


def _require_answers(study: Study, weighting: Weighting, seeds_answered: Integers) -> None:
    if not study.answered.any():
        raise InvalidInput("Every answer is null. Ask the experts for their quantiles.", "experts")
    if weighting == "equal" or seeds_answered.any():
        return
    if study.seeds.any():
        message = 'No expert answered an item that has a `realization`. Ask them those, or use "equal" weighting.'
        raise InvalidInput(message, "experts")
    message = 'No item has a `realization`. Ask the experts questions with known answers, or use "equal" weighting.'
    raise InvalidInput(message, "items")


def _or_nothing(logs: Floats) -> Floats:
    return np.where(np.isnan(logs), -np.inf, logs)


def _score(study: Study, quantiles: Floats, sample: int) -> _Scores:
    """Score rows of quantiles, with the calibration test at the power of `sample` seed questions."""
    expected, edges = study.bin_probabilities, study.edges(quantiles)
    widths = np.maximum(np.diff(edges), abs(np.spacing(edges[..., 1:])))
    item_information = np.log(expected * np.diff(study.bounds) / widths) @ expected
    item_information[item_information < _SAME_SCORE] = 0
    counted = ~np.isnan(item_information) & study.seeds
    answers = counted.sum(axis=1)
    bins = (quantiles < study.realizations[:, None]).sum(axis=-1)
    hits = np.column_stack([(counted & (bins == index)).sum(axis=1) for index in range(len(expected))])
    statistic = 2 * sample * special.kl_div(hits / np.maximum(answers, 1)[:, None], expected).sum(axis=1)
    chi_square = Gamma(len(study.levels) / 2, 2)
    log_calibration = np.where(answers > 0, -chi_square.cumulative_hazard(statistic), np.nan)
    return _Scores(log_calibration, item_information.sum(axis=1, where=counted) / answers, item_information)


def _log_weights(scores: _Scores, weighting: Weighting) -> Floats:
    """Experts × items, before any cut-off and on no particular scale."""
    if weighting == "item":
        return _or_nothing(scores.log_calibration[:, None] + np.log(scores.item_information))
    overall = scores.log_product if weighting == "global" else np.zeros(len(scores.information))
    return np.broadcast_to(overall[:, None], scores.item_information.shape)


def _reported_weights(study: Study, log_weights: Floats, weighting: Weighting) -> Floats:
    """One weight for each expert: under item weights, their mean share of the seed questions that were pooled."""
    columns = log_weights[:, study.seeds] if weighting == "item" else log_weights[:, :1]
    return np.asarray(special.softmax(columns[:, columns.max(axis=0) > -np.inf], axis=0).mean(axis=1))


def _panel_sizes(ranked: Floats) -> Integers:
    """How many experts pass each distinct cut-off, from the lowest. No cut-off parts experts who score alike."""
    scored = ranked[~np.isnan(ranked)]
    return np.flatnonzero(np.diff(scored, append=-np.inf) < -_SAME_SCORE)[::-1] + 1


def _pools(study: Study, log_weights: Floats, ranking: Integers, sizes: Integers, progress: Progress) -> Floats:
    """Panels × items × levels: the pooled quantiles of the first `sizes` experts of the ranking."""
    edges, heights = study.edges(study.quantiles), np.concatenate(([0], study.levels, [1]))
    counts = (study.answered & (log_weights > -np.inf))[ranking]
    pools = np.full((len(sizes), *study.quantiles.shape[1:]), np.nan)
    for item in np.flatnonzero(counts.any(axis=0)):
        members, last = ranking[counts[:, item]], np.cumsum(counts[:, item])[sizes - 1] - 1
        weights = special.softmax(log_weights[members, item])
        # With the realization among the knots, a quantile that equals it on paper equals it exactly.
        knots = np.unique(np.append(edges[members, item], study.realizations[item]))
        knots = knots[~np.isnan(knots)]
        cdfs = np.array([np.interp(knots, row, heights) for row in edges[members, item]])
        totals = np.cumsum(weights[:, None] * cdfs, axis=0)[last[last >= 0]]
        pools[last >= 0, item] = _invert(knots, totals / totals[:, -1:], study.levels)
        progress((int(item) + 1) / counts.shape[1])
    return pools


def _invert(knots: Floats, cdfs: Floats, levels: Floats) -> Floats:
    """Where each row, a distribution function that runs straight between the knots, reaches each level."""
    after = np.column_stack([(cdfs >= level).argmax(axis=1) for level in levels])
    short = levels - np.take_along_axis(cdfs, after - 1, axis=1)
    over = np.take_along_axis(cdfs, after, axis=1) - levels
    left, right = knots[after - 1], knots[after]
    between: Floats = left + (right - left) * short / (short + over)
    nearest: Floats = np.where(short < over, left, right)
    return np.where(np.minimum(short, over) < _SAME_PROBABILITY, nearest, between)


def _of_seeds(study: Study, weighting: Weighting, answered: Integers, sample: int) -> Iterator[Caveat]:
    if not answered.all():
        fate = "no scores" if weighting == "equal" else "no scores and a weight of 0"
        who = _listed(study.expert_names, answered == 0)
        yield Caveat("expert_not_scored", f"{who} answered no seed question, and so got {fate}. Ask them those too.")
    if sample < answered.max():
        detail = (
            f"{_listed(study.expert_names, answered == sample)} answered {sample} of the seed questions, so every "
            f"calibration is judged as if on {sample}, which brings the scores closer together. Ask them the rest."
        )
        yield Caveat("seed_questions_missed", detail)
    if 0 < sample < _FEW_SEEDS:
        detail = (
            f"The calibration test has a sample of only {sample}, so luck sways it. Ask ten seed questions or more."
        )
        yield Caveat("few_seed_questions", detail)


def _of_items(study: Study, pooled: Flags) -> Iterator[Caveat]:
    if not pooled.all():
        detail = (
            f"No expert with any weight answered {_listed(study.item_names, ~pooled)}, so the decision maker has no "
            "quantiles there. Ask the experts who have weight."
        )
        yield Caveat("item_not_pooled", detail)


def _of_weights(weighting: Weighting, optimize: bool, best_calibration: float) -> Iterator[Caveat]:
    if optimize and weighting == "equal":
        detail = 'Equal weights keep every expert, so no cut-off was sought. Use "global" or "item" weighting for one.'
        yield Caveat("optimize_ignored", detail)
    if best_calibration < _POOR_CALIBRATION:
        detail = (
            f"The best expert's calibration is {best_calibration:.2g}: the realizations contradict every expert's "
            "stated probabilities. Check the units, and trust the pool only if its own calibration is good."
        )
        yield Caveat("poorly_calibrated", detail)


def _listed(names: tuple[str, ...], which: Flags) -> str:
    return listed(list(compress(names, which)), _MOST_NAMED)
