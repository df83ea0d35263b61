"""One family's maximum-likelihood fit, with its bounds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from domain.arrays import Floats, quiet
from domain.errors import InvalidInput
from domain.fitting.families import FAMILIES, FittedFamily
from domain.fitting.likelihood import Likelihood
from domain.fitting.profile import Figures, NoMaximum, Profile
from domain.lifetimes.base import Lifetime

_LOG_LARGEST = 690.0


class NotFitted(Exception):
    """Why a family has no fit, as a clause."""


@dataclass(frozen=True)
class Bounded:
    """A figure and its two-sided bounds. Any of them that does not exist is infinite."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class BoundedQuantiles:
    """The age by which each share has failed, likewise."""

    probabilities: Floats
    estimate: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class FamilyFit:
    """With a known shape and no failure there are only lower bounds, and no `lifetime`."""

    family: str
    lifetime: Lifetime | None
    log_likelihood: float
    aicc: float
    parameters: Mapping[str, Bounded]
    quantiles: BoundedQuantiles


class Fitter:
    """Fits families to one likelihood, of this many units."""

    def __init__(self, likelihood: Likelihood, units: float, confidence: float, probabilities: Floats) -> None:
        self._exact, self._quick = likelihood, likelihood.condensed()
        self._units, self._confidence, self._probabilities = units, confidence, probabilities
        self._drop = float(special.ndtri((1 + confidence) / 2) ** 2 / 2)

    @quiet
    def fit(self, family: FittedFamily) -> FamilyFit:
        """Raises `NotFitted`."""
        try:
            profile, figures = Profile(self._quick, family), self._figures(family)
            estimates = figures(np.array(profile.form), np.array(profile.life))
            lifetime, top = self._lifetime(family, estimates), self._top(family, profile)
            return self._result(
                family, lifetime, top, len(family.parameters), estimates, profile.bounds(figures, self._drop)
            )
        except NoMaximum:
            raise NotFitted(family.limiting) from None
        except ArithmeticError:
            raise NotFitted("its likelihood is too extreme to compute with accurately") from None

    @quiet
    def weibayes(self, shape: float) -> FamilyFit:
        """A Weibull of known shape. Its bounds are those of a Poisson count of failures, which hold even for none.

        Failures between inspections say less than timed ones, so the likelihood's own bounds stand where wider.
        """
        family, form, failures = FAMILIES["weibull"], np.array(math.log(shape)), self._exact.failures
        figures, tail = self._figures(family), (1 - self._confidence) / 2
        counts = np.array(
            [special.gammainccinv(failures + 1, tail), special.gammaincinv(failures, tail) if failures else 0]
        )
        if not failures:
            lives = self._exact.balancing_life(family, form) - np.log(counts)
            bounds = figures(form, lives)
            return self._result(family, None, np.inf, 1, bounds[1], bounds)
        profile = Profile(self._quick, family, shape)
        estimates, bounds = (
            figures(form, np.array(profile.life)),
            figures(form, profile.life + np.log(failures / counts)),
        )
        if not self._exact.all_timed:
            lower, upper = profile.bounds(figures, self._drop)
            bounds = np.array([np.minimum(bounds[0], lower), np.maximum(bounds[1], upper)])
        return self._result(family, self._lifetime(family, estimates), self._top(family, profile), 1, estimates, bounds)

    def _figures(self, family: FittedFamily) -> Figures:
        """The parameters and then the quantiles, in the records' unit."""
        powers = [*family.parameters.values(), *[1] * len(self._probabilities)]
        log_units = math.log(self._exact.unit) * np.array(powers)

        def figures(form: Floats, life: Floats) -> Floats:
            form, life = (each[..., None] for each in np.broadcast_arrays(form, life))
            columns = *family.log_parameters(form, life), family.log_quantile(form, life, self._probabilities)
            return np.asarray(np.concatenate(columns, axis=-1) + log_units)

        return figures

    def _top(self, family: FittedFamily, profile: Profile) -> float:
        """The log-likelihood of the fit, from every record as it is."""
        top = float(self._exact(family, np.array([profile.form]), np.array([profile.life]))[0])
        if not abs(top - profile.top) < 1 + 1e-5 * abs(top):
            raise ArithmeticError("The condensed likelihood is not the records' own")
        return self._exact.in_own_unit(top)

    def _lifetime(self, family: FittedFamily, estimates: Floats) -> Lifetime:
        values = np.exp(estimates[: len(family.parameters)]).tolist()
        try:
            return family.lifetime(*values)
        except InvalidInput as error:
            value = dict(zip(family.parameters, values, strict=True))[str(error.path[0])]
            raise NotFitted(f"its likeliest `{error.path[0]}` is {value:.3g}, too extreme for a lifetime") from None

    def _result(
        self, family: FittedFamily, lifetime: Lifetime | None, top: float, free: int, estimates: Floats, bounds: Floats
    ) -> FamilyFit:
        logs, count = np.vstack([estimates, bounds]), len(family.parameters)
        figures = np.where(np.abs(logs) > _LOG_LARGEST, np.inf, np.exp(logs))
        figures[0] = np.exp(estimates)
        spare = self._units - free - 1
        aicc = 2 * free - 2 * top + 2 * free * (free + 1) / spare if spare > 0 and lifetime else np.inf
        parameters = {name: Bounded(*row) for name, row in zip(family.parameters, figures.T.tolist(), strict=False)}
        quantiles = BoundedQuantiles(self._probabilities, *figures[:, count:])
        return FamilyFit(family.name, lifetime, top, aicc, parameters, quantiles)
