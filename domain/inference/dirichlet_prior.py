"""A Dirichlet-process prior that is as firm as the experts are in agreement (van Dorp and Mazzuchi)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, just_before, quiet
from domain.elicitation.trapezoid import fit_trapezoid
from domain.errors import Caveat
from domain.lifetimes.base import Lifetime
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.mixture import Mixture

Base = Literal["mixture", "generalized_trapezoidal"]

_LEAST, _MOST, _ASSUMED = 1.0, 50.0, 2.0
_PROBABILITIES = 1 / (1 + np.exp(-np.linspace(-7, 7, 57)))
_ZOOM = np.linspace(0, 1, 65)


@dataclass(frozen=True)
class Disagreement:
    """Where the experts differ most, and the concentration that this implies before any clamping."""

    age: float
    variance: float
    cdf: float
    concentration: float


@dataclass(frozen=True)
class DirichletPrior:
    """The prior, and the disagreement among the experts that set its concentration: None for one expert."""

    lifetime: DirichletProcess
    disagreement: Disagreement | None
    caveats: tuple[Caveat, ...]


def dirichlet_prior(lifetime: Lifetime, base: Base = "mixture", concentration: float | None = None) -> DirichletPrior:
    """The prior of a mixture of experts, or of one expert's lifetime."""
    pool = lifetime if isinstance(lifetime, Mixture) else Mixture([lifetime])
    centre = fit_trapezoid(pool) if base == "generalized_trapezoidal" else lifetime
    disagreement = _disagreement(pool, centre) if len(pool.parts) > 1 else None
    caveats: list[Caveat] = []
    if concentration is None:
        concentration, caveats = _concentration(disagreement, 1 / float(pool.shares @ pool.shares))
    return DirichletPrior(DirichletProcess(centre, concentration), disagreement, tuple(caveats))


def _concentration(disagreement: Disagreement | None, effective_experts: float) -> tuple[float, list[Caveat]]:
    override = "Set `concentration` to choose another value."
    if disagreement is None:
        detail = f"One expert shows no disagreement to measure, so their view counts as {_ASSUMED:g} records."
        return _ASSUMED, [Caveat("concentration_assumed", f"{detail} {override}")]
    caveats = []
    value = min(max(disagreement.concentration, _LEAST), _MOST)
    if value != disagreement.concentration:
        reason = "agree so closely that no records could move them" if value == _MOST else "are very far apart"
        detail = f"The experts {reason}, so the concentration that they imply is clamped to {value:g}."
        caveats.append(Caveat("concentration_clamped", f"{detail} {override}"))
    if effective_experts < 2 - 1e-12:
        value = _ASSUMED + (value - _ASSUMED) * (effective_experts - 1)
        detail = (
            f"The weights amount to only {effective_experts:.3g} experts, so the concentration is drawn towards the "
            f"{_ASSUMED:g} assumed for one, to {value:.4g}."
        )
        caveats.append(Caveat("concentration_assumed", f"{detail} {override}"))
    return value, caveats


@quiet
def _disagreement(pool: Mixture, centre: Lifetime) -> Disagreement:
    """At the age that maximises V = Σ w·(Fₑ − F)²/(1 − Σ w²), the concentration is F·(1 − F)/V − 1."""
    shares = pool.shares
    spread = 2 * float(shares[1:] @ np.cumsum(shares)[:-1])  # 1 − Σ w², without its cancellation.

    def variance(ages: Floats) -> Floats:
        each = np.array([expert.reliability(ages) for expert in pool.parts])
        mean = shares @ each if centre is pool else centre.reliability(ages)
        squares: Floats = shares @ (each - mean) ** 2
        return squares / spread

    ages = np.concatenate([expert.quantile(_PROBABILITIES) for expert in pool.parts])
    ages = np.unique(np.append(ages[np.isfinite(ages)], 0))
    corners = pool.breakpoints(float(ages[-1]))
    ages = np.unique(np.concatenate([ages, corners, just_before(pool.atoms(float(ages[-1])))]))
    age, most = _maximise(variance, ages[:: 1 + len(ages) // 4000])
    cdf = float(centre.failure_probability(age))
    if most < 1e-24:
        return Disagreement(age, 0.0, cdf, math.inf)
    return Disagreement(age, most, cdf, cdf * (1 - cdf) / most - 1)


def _maximise(function: Callable[[Floats], Floats], grid: Floats) -> tuple[float, float]:
    """Zoom in on the three highest peaks of the grid, and return the place and height of the best."""
    heights = function(grid)
    padded = np.concatenate([[-np.inf], heights, [-np.inf]])
    peaks = np.flatnonzero((heights > padded[:-2]) & (heights >= padded[2:]))
    peaks = peaks[np.argsort(-heights[peaks], kind="stable")[:3]]
    best, height = grid[peaks], heights[peaks]
    low, high = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, len(grid) - 1)]
    rows = np.arange(len(peaks))
    for _ in range(4):
        points = low[:, None] + (high - low)[:, None] * _ZOOM
        values = function(points.ravel()).reshape(points.shape)
        top = values.argmax(axis=1)
        best = np.where(values[rows, top] > height, points[rows, top], best)
        height = np.maximum(height, values[rows, top])
        low, high = points[rows, np.maximum(top - 1, 0)], points[rows, np.minimum(top + 1, len(_ZOOM) - 1)]
    return float(best[height.argmax()]), float(height.max())
