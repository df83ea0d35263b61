"""A lifetime's curves and summary figures, at ages that suit it unless others are asked for."""

from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Floats, Progress, frozen, no_progress
from domain.errors import Caveat
from domain.incidence import Incidence, incidences
from domain.lifetimes.base import Lifetime
from domain.uncertainty import Band, Uncertainty, reliability_band

PERCENTILES = frozen([0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 0.9, 0.95, 0.99])

_POINTS = 201
_PLOTTED = np.array([0.5, 0.99])


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The curves of a lifetime at `times`. Where no part is left, the hazard and the residual life are masked."""

    times: Floats
    mean: float
    reliability: Floats
    density: Floats
    hazard: Floats
    cumulative_hazard: Floats
    mean_residual_life: Floats
    probabilities: Floats
    quantiles: Floats
    causes: tuple[Incidence, ...] | None
    reliability_band: Band | None
    caveats: tuple[Caveat, ...]


def evaluate(
    lifetime: Lifetime,
    times: Floats | None = None,
    probabilities: Floats | None = None,
    uncertainty: Uncertainty | None = None,
    progress: Progress = no_progress,
) -> Evaluation:
    """Reliability, density, hazard, mean residual life and quantiles, with a credible band if `uncertainty` asks."""
    if times is None:
        times = plotting_ages(plotting_end(lifetime))
    if probabilities is None:
        probabilities = PERCENTILES
    checks.each_age(times, "times")
    valid = (probabilities >= 0) & (probabilities <= 1)
    checks.each(valid, probabilities, "Must be a probability from 0 to 1, such as 0.8 for 80%", "probabilities")
    cum_hazard = lifetime.cumulative_hazard(times)
    caveats = [] if uncertainty is None else list(uncertainty.caveats(lifetime))
    if lifetime.mean == np.inf:
        caveats.append(Caveat("no_finite_mean", "This lifetime has no finite mean, and so no mean residual life."))
    return Evaluation(
        times=times,
        mean=lifetime.mean,
        reliability=np.exp(-cum_hazard),
        density=lifetime.density(times),
        hazard=np.ma.masked_array(lifetime.hazard(times), cum_hazard == np.inf),
        cumulative_hazard=cum_hazard,
        mean_residual_life=np.ma.masked_array(lifetime.mean_residual_life(times), cum_hazard == np.inf),
        probabilities=probabilities,
        quantiles=lifetime.quantile(probabilities),
        causes=incidences(lifetime, times) or None,
        reliability_band=reliability_band(lifetime, times, uncertainty, progress) if uncertainty else None,
        caveats=tuple(caveats),
    )


def plotting_end(lifetime: Lifetime) -> float:
    """Where a plot should end: just past the age by which 99% of failures have come, and at most ten median lives."""
    at_birth, ever = lifetime.failure_probability([0, 2 * lifetime.span[1]])
    if ever <= at_birth:
        return 1.0
    median, most = lifetime.quantile(at_birth + (ever - at_birth) * _PLOTTED)
    return float(np.clip(min(1.1 * most, 10 * median), 1e3 * checks.SMALLEST, checks.LARGEST))


def plotting_ages(end: float) -> Floats:
    """Evenly spaced ages from 0 to `end`."""
    return np.linspace(0, end, _POINTS)
