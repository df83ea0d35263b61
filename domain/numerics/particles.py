"""A posterior as weighted points. It is deterministic.

The prior of the first two parameters is a `NormalMixture`, and that of any others is standard normal. Slight evidence
only reweights evenly spread points. With more, further points are placed where the first two parameters turn out to
lie, and all are weighted together (adaptive multiple importance sampling: Cornuet, Marin, Mira and Robert 2012). Both
change smoothly with the evidence. Where they leave too few effective points, the likelihood is let in by stages, with
resampling and Metropolis steps after each (sequential Monte Carlo: Del Moral, Doucet and Jasra 2006).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import special

from domain.arrays import Floats, Integers, frozen, quiet
from domain.numerics.normal_mixture import NormalMixture

LogLikelihood = Callable[[Floats], Floats]

STANDARD = NormalMixture.of(1, (0, 1), (0, 1))

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)
_POINTS_A_ROUND, _MOST_ROUNDS = 900, 7
_MOVING_POINTS = 400
_ENOUGH, _PLENTY = 110, 350  # Effective points.
_MOST_STAGES = 250


@dataclass(frozen=True, eq=False)
class Particles:
    """A weighted sample of a posterior, with a row of parameters for each point."""

    points: Floats
    weights: Floats
    log_evidence: float
    """The log marginal likelihood."""


@cache
def _normals(dimensions: int, round_: int) -> Floats:
    """Evenly spread standard normal points, from the fractional parts of multiples of square roots."""
    numbers = np.arange(_POINTS_A_ROUND) + round_ * _POINTS_A_ROUND + 0.5
    return frozen(special.ndtri(np.outer(numbers, np.sqrt(_PRIMES[:dimensions])) % 1).clip(-3.5, 3.5))


@quiet
def sample_posterior(
    log_likelihood: LogLikelihood, dimensions: int, prior: NormalMixture = STANDARD, moves: int = 5, rounds: int = 2
) -> Particles:
    """Sample the posterior of so many parameters, whose first two have this `prior`.

    Importance sampling goes on for `rounds`, or fewer or more as the effective sample size asks. If that stays too
    small, sequential Monte Carlo takes over, with so many Metropolis `moves` in each stage.
    """
    # An unlikely component gets more than its share of the points, in case the evidence favours it.
    proposal = replace(prior, weights=prior.weights**0.6 / (prior.weights**0.6).sum())
    points, likelihoods, latest = np.empty((0, dimensions)), np.empty(0), proposal

    def log_densities(some: Floats) -> tuple[Floats, Floats]:
        """The proposal's, and the prior's over it. The prior's components are the first of the proposal's."""
        each = proposal.densities(some)
        proposed = np.log(proposal.weights @ each)
        return proposed, np.log(prior.weights @ each[: len(prior.weights)]) - proposed

    for done in range(1, _MOST_ROUNDS + 1):
        new = latest.place(_normals(dimensions, done - 1))
        points, likelihoods = np.concatenate([points, new]), np.append(likelihoods, log_likelihood(new))
        fit = likelihoods + log_densities(points)[1]
        if not fit.max() > -np.inf:
            raise ArithmeticError("No point allows for the records.")
        weights, log_evidence = _weights(fit)
        effective = 1 / float(weights @ weights)
        if effective >= (_ENOUGH if done >= rounds else _PLENTY * (rounds - 1)):
            return Particles(points, weights, log_evidence)
        if done == _MOST_ROUNDS or (done >= rounds and effective * _MOST_ROUNDS / (done - 1) < _ENOUGH):
            break
        latest = NormalMixture.fitted(points[:, :2], _weights(_affordable(fit, 1, 20) * fit)[0], 1.15)
        proposal = proposal * (done / (done + 1)) + latest * (1 / (done + 1))

    def judged(some: Floats) -> tuple[Floats, Floats]:
        proposed, tilt = log_densities(some)
        return proposed - (some[:, 2:] ** 2).sum(axis=1) / 2, log_likelihood(some) + tilt

    return _tempered(judged, points, log_densities(points)[0] - (points[:, 2:] ** 2).sum(axis=1) / 2, fit, moves)


def evenly(weights: Floats, count: int) -> Integers:
    """Systematic resampling."""
    return np.searchsorted(np.cumsum(weights)[:-1], (np.arange(count) + 0.4999) / count)


def _weights(logs: Floats) -> tuple[Floats, float]:
    """Weights in proportion to the exponentials, and the logarithm of their mean."""
    top = logs.max()
    weights: Floats = np.exp(logs - top)
    total = float(weights.sum())
    return weights / total, float(top + np.log(total / len(logs)))


def _affordable(fit: Floats, most: float, wanted: float) -> float:
    """The greatest power of the likelihood, up to `most`, that leaves so many effective points."""
    wanted = min(wanted, np.isfinite(fit).sum() / 2)

    def leaves_enough(power: float) -> bool:
        weights = _weights(power * fit)[0]
        return bool(weights @ weights * wanted <= 1)

    if leaves_enough(most):
        return most
    halvings, stride = 0.0, 64.0
    while stride > 0.1:
        halvings += 0 if leaves_enough(most * 0.5 ** (halvings + stride)) else stride
        stride /= 2
    return float(most * 0.5 ** (halvings + 2 * stride))


def _tempered(
    judged: Callable[[Floats], tuple[Floats, Floats]], points: Floats, start: Floats, fit: Floats, moves: int
) -> Particles:
    """From points of log density `start` to the log density `start + fit`. `judged` gives both at any point."""
    rng, power, step, log_evidence = np.random.default_rng(0), 0.0, 0.7, 0.0
    for _ in range(_MOST_STAGES):
        more = _affordable(fit, 1 - power, _ENOUGH)
        weights, gained = _weights(more * fit)
        last, power, log_evidence = more == 1 - power, power + more, log_evidence + gained
        chosen = evenly(weights, _MOVING_POINTS)
        points, start, fit = points[chosen], start[chosen], fit[chosen]
        # Crank–Nicolson steps about the normal that fits the points, of a size that about a third are accepted at.
        centre, spread = points.mean(axis=0), np.cov(points.T)
        factor = np.linalg.cholesky(1.15 * spread + np.diag(1e-6 * spread.diagonal() + 1e-16))
        white = np.linalg.solve(factor, (points - centre).T).T
        held = start + power * fit + (white * white).sum(axis=1) / 2
        for _ in range(moves):
            size = np.minimum(step * np.exp(0.7 * rng.standard_normal((len(points), 1))), 1)
            new_white = np.sqrt(1 - size**2) * white + size * rng.standard_normal(white.shape)
            new = centre + new_white @ factor.T
            new_start, new_fit = judged(new)
            offered = new_start + power * new_fit + (new_white * new_white).sum(axis=1) / 2
            taken = offered - held > -rng.exponential(size=len(points))
            for old, fresh in ((points, new), (white, new_white), (start, new_start), (fit, new_fit), (held, offered)):
                old[taken] = fresh[taken]
            step = min(step * float(np.exp(taken.mean() - 0.33)), 1.5)
        if last:
            return Particles(points, np.full(len(points), 1 / len(points)), log_evidence)
    raise ArithmeticError("The posterior did not settle.")
