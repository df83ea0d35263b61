"""How sure a recommendation is: true lifetimes are drawn from the posterior, and each is optimised."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Progress, blocks, blockwise, quiet
from domain.policies.base import Policy
from domain.policies.costing import Costing
from domain.policies.cycle import rate_of
from domain.policies.search import LEAST_SAVING
from domain.uncertainty import Uncertainty

_POINTS = 160
_TAIL_POINTS = 24
_MOST_ATOMS = 40
_DRAWN_AT_ONCE, _COSTED_AT_ONCE = 600_000, 12_000
_RARE = 2e-4


@dataclass(frozen=True)
class DecisionUncertainty:
    """How sure a recommendation is.

    `interval` is the credible interval of the true best interval, with an infinite end where never replacing may be
    best, and `cost_rate` that of the cost of following the advice. `probability_worthwhile` is the chance that the
    advice beats running to failure. `value_of_information` is the expected value of perfect information, per unit of
    time; it is infinite, for none, where the objective is not cost.
    """

    interval: tuple[float, float]
    cost_rate: tuple[float, float]
    expected_cost_rate: float
    probability_worthwhile: float
    value_of_information: float

    def within_limits(self, probability: float) -> "LimitedUncertainty":
        return LimitedUncertainty(**vars(self), probability_within_limits=probability)


@dataclass(frozen=True)
class LimitedUncertainty(DecisionUncertainty):
    """Each draw's best interval meets the limits under that draw, and this is the chance that the advice does."""

    probability_within_limits: float


@quiet
def decision_uncertainty(
    costing: Costing, interval: float, uncertainty: Uncertainty, progress: Progress
) -> DecisionUncertainty:
    """Cost the recommended `interval`, infinite for running to failure, and the best one, under each draw."""
    policy, costs, candidates = costing.policy, costing.question.whole_costs, costing.question.allowed
    ratio, rng, by_cost = costs.ratio, uncertainty.generator(), costing.question.objective == "cost"
    aimed, aim = costing.aim(ratio)
    named = np.append([] if candidates is None else candidates, interval)
    grid = _grid(policy, aim, named[named < math.inf])
    columns = slice(-1) if candidates is None else np.searchsorted(grid, np.unique(candidates))
    place = min(int(np.searchsorted(grid, interval)), len(grid) - 1)

    def rates_of(policy: Policy, ratio: float, curves: Floats) -> Floats:
        """The last column is for running to failure."""
        terms = policy.drawn_terms(grid, curves)
        return np.column_stack([rate_of(ratio, terms)[:, :-1], rate_of(0.0, terms[..., -1])])

    def judged(curves: Floats) -> Floats:
        rates = rates_of(aimed, aim, curves)
        advised, unplanned = rates[:, place], rates[:, -1]
        paid = advised if by_cost else rates_of(policy, ratio, curves)[:, place]
        optima, least = _minima(grid[columns], rates[:, columns], refine=candidates is None)
        excess, ceiling = np.zeros(rates.shape), unplanned
        if costing.limits:
            excess = np.max([np.log(limit.drawn(grid, curves) / limit.most) for limit in costing.limits], axis=0) - 1e-9
            bound = _least_within(grid[columns], rates[:, columns], excess[:, columns], refine=candidates is None)
            free = excess[np.arange(len(rates)), np.searchsorted(grid, optima).clip(0, len(grid) - 1)] <= 0
            optima, least = np.where(free, [optima, least], bound)
            ceiling = np.where(excess[:, -1] <= 0, unplanned, np.inf)
        pays = least < ceiling * (1 - LEAST_SAVING)
        # A draw under which nothing meets the limits offers nothing better than the advice.
        optima = np.where(pays, optima, np.where(excess[:, -1] <= 0, np.inf, interval))
        return np.array([optima, np.where(pays, least, ceiling), advised, unplanned, paid, excess[:, place] <= 0])

    at_once, mixer = max(_COSTED_AT_ONCE // len(grid), 1), np.sqrt(np.arange(len(grid)) + 2)
    outcomes = np.empty((6, uncertainty.draws))
    for block in blocks(uncertainty.draws, _DRAWN_AT_ONCE // len(grid)):
        curves = policy.draw(grid, block.stop - block.start, rng)
        # A mixture yields the same few curves again and again, and each is costed once.
        fingerprints = blockwise(lambda some: np.minimum(some, 1e3) @ mixer, curves, at_once)
        _, distinct, which = np.unique(fingerprints, return_index=True, return_inverse=True)
        outcomes[:, block] = blockwise(judged, curves[distinct], at_once)[:, which]
        progress(block.stop / uncertainty.draws)
    optima, least, advised, unplanned, paid, within = outcomes
    low, high = uncertainty.central(np.array([optima, costs.failure * paid]).T).tolist()
    regret = float(np.where(advised > least, advised - least, 0).mean())
    doubt = DecisionUncertainty(
        interval=(low[0], high[0]),
        cost_rate=(low[1], high[1]),
        expected_cost_rate=costs.failure * float(paid.mean()),
        probability_worthwhile=float(np.mean(advised < unplanned * (1 - LEAST_SAVING))),
        value_of_information=costs.failure * regret if by_cost else math.inf,
    )
    return doubt.within_limits(float(within.mean())) if costing.limits else doubt


def _grid(policy: Policy, ratio: float, named: Floats) -> Floats:
    """The intervals at which each draw is costed. The last is so long that it stands for never replacing."""
    lifetime = policy.lifetime
    early, cum_hazard = min(ratio, 1), float(lifetime.cumulative_hazard(0.0))
    levels = cum_hazard + np.array([_RARE * early, 0.01, 8, 36 + 200 * ratio])
    # An age too far out to be used is not sought, as every atom on the way would have to be listed.
    sought = 4 if ratio > 1 or levels[3] <= lifetime.cumulative_hazard(2 * lifetime.span[1]) else 3
    first, young, old, spent = np.append(lifetime.age_at(levels[:sought]), math.inf)[:4]
    end = min(spent, 2 * lifetime.span[1]) if spent == math.inf or ratio <= 1 else min(spent, 1e6 * lifetime.span[1])
    old, young = min(old, end), min(young, end)
    first = max(min(first, young) / 2, early * young / 4, 1e-150)
    # Equal steps in log age, drawn closer wherever the hazard climbs, since that is where optima lie.
    ages = np.geomspace(first, max(old, 2 * first), 2 * _POINTS)
    climb = np.diff(np.log(np.clip(ages * lifetime.hazard(ages), _RARE * early, 100))).clip(0, 1)
    length = np.linspace(0, 1, len(ages)) + 1.5 * np.append(0, np.cumsum(climb)) / max(climb.sum(), 1)
    body = np.exp(np.interp(np.linspace(0, length[-1], _POINTS), length, np.log(ages)))
    tail = body[-1] * (max(end / body[-1], 2) ** np.linspace(0, 1, _TAIL_POINTS + 1)[1:] ** 2)
    atoms = lifetime.atoms(tail[-1])
    recurring = len(lifetime.atoms(2 * tail[-1])) > len(atoms)
    masses = np.exp(-lifetime.cumulative_hazard_before(atoms)) - lifetime.reliability(atoms)
    atoms = atoms[np.argsort(-masses, kind="stable")[:_MOST_ATOMS]]
    lead = first * np.array([1 / 256, 1 / 16, 1 / 4, 1 / 2])
    grid = np.unique(np.concatenate([lead, body, tail, named, atoms[atoms > 0], np.nextafter(atoms, np.inf)]))
    if recurring:  # Atoms that recur for ever cannot be followed far, and need not be: their rate is steady.
        return np.append(grid, 2 * grid[-1])
    if policy.discount_rate:
        faded = np.clip(60 / policy.discount_rate, 2 * grid[-1], policy.for_ever * grid[-1])
        return np.append(grid, np.geomspace(grid[-1], faded, 9)[1:])
    return np.append(grid, policy.for_ever * grid[-1])


def _minima(grid: Floats, rates: Floats, *, refine: bool) -> tuple[Floats, Floats]:
    """Where each row is least, and its value: between the grid's points, where the five around it fit a parabola."""
    rows, best = np.arange(len(rates))[:, None], rates.argmin(axis=1)
    where, least = grid[best], rates[rows[:, 0], best]
    if not refine:
        return where, least
    around = np.clip(best[:, None] + np.arange(-2, 3), 0, len(grid) - 1)
    x, y = np.log(grid[around]), rates[rows, around]
    slopes = np.diff(y) / np.diff(x)
    bends = np.diff(slopes) / (x[:, 2:] - x[:, :-2])
    slope = slopes[:, 1] + bends[:, 1] * (x[:, 2] - x[:, 1])
    shift = -slope / (2 * bends[:, 1])
    smooth = (bends.min(axis=1) > 0) & (bends.max(axis=1) < 3 * bends.min(axis=1))
    return np.where(smooth, where * np.exp(shift), where), np.where(smooth, least + slope * shift / 2, least)


def _least_within(grid: Floats, rates: Floats, excess: Floats, *, refine: bool) -> tuple[Floats, Floats]:
    """The same among the points with no `excess` over the limits, and those between them at which it reaches 0."""
    x, y = np.broadcast_to(grid, rates.shape), np.where(excess <= 0, rates, np.inf)
    if refine:
        share = np.nan_to_num(excess[:, :-1] / -np.diff(excess))
        crossing = np.diff(excess <= 0) & np.isfinite(np.diff(rates))
        x = np.hstack([x, grid[:-1] * (grid[1:] / grid[:-1]) ** share.clip(0, 1)])
        y = np.hstack([y, np.where(crossing, rates[:, :-1] + share * np.diff(rates), np.inf)])
    best = np.arange(len(y)), y.argmin(axis=1)
    return x[best], y[best]
