"""One generalized trapezoid for a whole pool of three-point experts (van Dorp and Mazzuchi)."""

import numpy as np
from scipy.optimize import leastsq

from domain.arrays import Floats
from domain.errors import InvalidInput
from domain.lifetimes.bounded import GeneralizedTrapezoidal, Gtsp
from domain.lifetimes.mixture import Mixture

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_LEVELS = np.array([1e-3, 0.03, 0.3, 1, 2.5, 6, 15])
_MOST_KNOTS = 400  # A large panel's pool is smooth, and needs no knot at every expert's mode.
_REACH = 12.0  # The fit stays within exp(±12) of where it starts, also when the best trapezoid is a limit.


def fit_trapezoid(pool: Mixture) -> GeneralizedTrapezoidal:
    """Minimise ∫ (F − the pool's F)² over the support, with the modes at the experts' smallest and largest."""
    experts = [member for member in pool.parts if isinstance(member, Gtsp)]
    if len(experts) < len(pool.parts):
        message = "A generalized trapezoid fits only three-point (gtsp) experts; use `mixture` for this panel."
        raise InvalidInput(message, "base")
    modes = [expert.mode for expert in experts]
    corners = min(e.lower for e in experts), min(modes), max(modes), max(e.upper for e in experts)
    knots = np.sort(np.concatenate([np.append(e.age_at(_LEVELS), e.breakpoints(e.upper)) for e in experts]))
    knots = np.union1d(corners, knots[:: 1 + len(knots) // _MOST_KNOTS])
    half = np.diff(knots)[:, None] / 2
    ages = (knots[:-1, None] + half * (1 + _NODES)).ravel()
    root_weights = np.sqrt(half * _WEIGHTS / pool.mean).ravel()
    target = pool.reliability(ages)
    start = np.append(pool.shares @ np.log([(expert.m, expert.n) for expert in experts]), 0)

    def trapezoid(shift: Floats) -> GeneralizedTrapezoidal:
        m, n, alpha = np.exp(start + _REACH * np.tanh(shift - 1)).tolist()
        return GeneralizedTrapezoidal(*corners, m, n, alpha)

    def misfit(shift: Floats) -> Floats:
        return root_weights * (trapezoid(shift).reliability(ages) - target)

    # MINPACK scales its first step and its differences by the size of the parameters, hence a start at 1, not 0.
    shift = leastsq(misfit, np.ones(3), ftol=1e-12, xtol=1e-10, factor=0.1, full_output=True)[0]
    return trapezoid(shift)
