"""The textbook lifetimes in the coordinates in which they are fitted, for many values of those at once.

Ages are shares of the oldest on record, and are given by their logarithms. `form` is the logarithm of the parameter
that sets the curve's shape. `life` moves the curve, so that every quantile grows with it, and is about −ln H at the
oldest age. The search goes far beyond what a `Lifetime` can hold, so all the curves are kept as logarithms.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

import numpy as np
from scipy import special

from domain.arrays import Floats
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import Exponential, Gamma, Gompertz, Lognormal, Weibull, gamma_far_hazard

_UNDERFLOWING = 1e-250


class FittedFamily(ABC):
    name: str
    lifetime: Callable[..., Lifetime]
    """Takes the parameters in their order."""
    parameters: ClassVar[dict[str, int]]
    """Their names in a lifetime's document, each with the power of the unit of time that it is in."""
    forms: tuple[float, float]
    """The least and the greatest value of exp(`form`) that is looked at."""
    proportional = False
    """Whether H is exp(−`life`) times a function of the rest."""
    fails_at_zero = False
    """Whether the density at age 0 is finite and above 0."""
    limiting = "the likelihood keeps rising towards a failure rate that falls ever more steeply"
    """Why there is no maximum, when the curve would be ever more spread out."""

    @abstractmethod
    def log_cum_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats: ...

    @abstractmethod
    def log_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats: ...

    @abstractmethod
    def log_quantile(self, form: Floats, life: Floats, probability: Floats) -> Floats: ...

    @abstractmethod
    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]: ...


class _Weibull(FittedFamily):
    name, forms, proportional = "weibull", (1e-4, 1e7), True
    lifetime: Callable[..., Lifetime] = Weibull
    parameters: ClassVar = {"shape": 0, "scale": 1}

    def log_cum_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        return np.exp(form) * log_age - life

    def log_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        return np.expm1(form) * log_age + (form - life)

    def log_quantile(self, form: Floats, life: Floats, probability: Floats) -> Floats:
        return (life + np.log(-np.log1p(-probability))) * np.exp(-form)

    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]:
        return form, life * np.exp(-form)


class _Exponential(_Weibull):
    name, lifetime, forms, fails_at_zero = "exponential", Exponential, (1, 1), True
    parameters: ClassVar = {"mean": 1}

    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]:
        return (life,)


class _Lognormal(FittedFamily):
    name, lifetime, forms = "lognormal", Lognormal, (1e-7, 300)
    parameters: ClassVar = {"median": 1, "sigma": 0}

    def log_cum_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        z = log_age * np.exp(-form) - life
        result: Floats = np.log(-special.log_ndtr(-z))
        result[z < -20] = special.log_ndtr(z[z < -20])
        return result

    def log_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        z = log_age * np.exp(-form) - life
        mills = np.where(z < -20, z**2 / 2 + math.log(2), np.log(special.erfcx(z / math.sqrt(2))))
        return math.log(2 / math.pi) / 2 - mills - form - log_age

    def log_quantile(self, form: Floats, life: Floats, probability: Floats) -> Floats:
        return np.asarray((life + special.ndtri(probability)) * np.exp(form))

    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]:
        return life * np.exp(form), form


class _Gamma(FittedFamily):
    name, lifetime, forms = "gamma", Gamma, (1e-3, 1e6)
    parameters: ClassVar = {"shape": 0, "scale": 1}

    def log_cum_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        shape, log_z = np.broadcast_arrays(np.exp(form), log_age - self.log_parameters(form, life)[1])
        z, result = np.exp(log_z), np.empty(shape.shape)
        early = z < shape
        result[early] = -np.log1p(-special.gammainc(shape[early], z[early]))
        result[~early] = -np.log(special.gammaincc(shape[~early], z[~early]))
        soon, far = (result < _UNDERFLOWING) | (z < _UNDERFLOWING), result > 500
        result[far] = np.log(gamma_far_hazard(shape[far], z[far])) - _log_gamma_density(shape[far], log_z[far])
        np.log(result, out=result)
        shape, log_z, z = shape[soon], log_z[soon], z[soon]
        result[soon] = _log_gamma_density(shape + 1, log_z) - np.log1p(-z / (shape + 1))
        return result

    def log_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        log_scale = self.log_parameters(form, life)[1]
        shape, log_z = np.broadcast_arrays(np.exp(form), log_age - log_scale)
        cum_hazard = np.exp(self.log_cum_hazard(form, life, log_age))
        result, far = _log_gamma_density(shape, log_z) + cum_hazard, cum_hazard > 500
        result[far] = np.log(gamma_far_hazard(shape[far], np.exp(log_z[far])))
        return np.asarray(result - log_scale)

    def log_quantile(self, form: Floats, life: Floats, probability: Floats) -> Floats:
        shape = np.exp(form)
        z, log_tiny = special.gammaincinv(shape, probability), np.log(probability) + special.gammaln(shape + 1)
        log_z: Floats = np.where(z < _UNDERFLOWING, log_tiny / shape, np.log(z))
        return log_z + self.log_parameters(form, life)[1]

    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]:
        return form, life * np.sqrt(1 + np.exp(form)) * np.exp(-form) - form


def _log_gamma_density(shape: Floats, log_z: Floats) -> Floats:
    return np.asarray((shape - 1) * log_z - np.exp(log_z) - special.gammaln(shape))


class _Gompertz(FittedFamily):
    name, lifetime, forms, proportional, fails_at_zero = "gompertz", Gompertz, (1e-7, 1e6), True, True
    parameters: ClassVar = {"shape": 0, "rate": -1}
    limiting = "the failure rate does not rise with age, so the nearest of this family is the exponential"

    def log_cum_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        return log_expm1(np.exp(form + log_age)) + self.log_parameters(form, life)[0]

    def log_hazard(self, form: Floats, life: Floats, log_age: Floats) -> Floats:
        return np.exp(form + log_age) + (form + self.log_parameters(form, life)[0])

    def log_quantile(self, form: Floats, life: Floats, probability: Floats) -> Floats:
        log_shape = self.log_parameters(form, life)[0]
        return np.log(np.logaddexp(0, np.log(-np.log1p(-probability)) - log_shape)) - form

    def log_parameters(self, form: Floats, life: Floats) -> tuple[Floats, ...]:
        return -life - log_expm1(np.exp(form)), form


def log_expm1(x: Floats) -> Floats:
    return x + np.log(-np.expm1(-x))


FAMILIES: dict[str, FittedFamily] = {
    each.name: each for each in (_Weibull(), _Lognormal(), _Gamma(), _Exponential(), _Gompertz())
}
