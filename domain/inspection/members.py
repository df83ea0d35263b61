"""A lifetime in the form that sums over a lattice of inspections need."""

import numpy as np

from domain.arrays import Floats, just_before, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import Piecewise, approximate, panel_points

TIE = 1e-14
"""An atom this near an inspection, as a share of its age, is at it."""

_MOST_ATOMS = 128
_SHARP = 32
_KINK = 0.03  # A step in t·f(t). A smaller one ripples the costs by under 1e-4.
_FEWEST_TERMS, _KINKED_TERMS = 24, 48
# Euler–Maclaurin: Σ from j = J on is the integral from J, plus these weights on the terms J − 2 to J + 2.
_JOINT = np.array([1, 1, 0.5, 0, 0]) + np.array([0, 1, 0, -1, 0]) / 24 + np.array([-1, 2, 0, -2, 1]) * 11 / 1440


def heaviest_atoms(lifetime: Lifetime, most: int) -> Floats:
    """The ages at which the greatest shares fail at once, heaviest first."""
    atoms = lifetime.atoms(2 * lifetime.span[1])
    masses = np.exp(-lifetime.cumulative_hazard_before(atoms)) - lifetime.reliability(atoms)
    return atoms[np.argsort(-masses, kind="stable")[:most]]


class Members:
    """The members that are costed apart, or the pooled curve as the only one.

    Each is split in two. The heaviest `atoms`, with their `masses` by atom and member, are followed exactly. `alive`
    is the reliability that is left without them, and `served` its integral.
    """

    @quiet
    def __init__(self, lifetime: Lifetime) -> None:
        self.lifetime, apart = lifetime, lifetime.costed_by_member
        self.weights = lifetime.member_weights if apart else np.ones(1)
        knots = lifetime.knots(2 * lifetime.span[1])
        pooled = approximate(lifetime.reliability, knots, 1e-13, *((1e-7, 0) if apart else ()))
        knots, self.atoms = pooled.knots, heaviest_atoms(lifetime, _MOST_ATOMS)
        before = np.where(self.atoms > 0, self._reliabilities(just_before(self.atoms)), 1)
        self.masses = (before - self._reliabilities(self.atoms)).T
        coefficients = pooled.coefficients.copy()
        if apart:
            ages = panel_points(knots[:-1], knots[1:], pooled.order)
            coefficients = Piecewise.through(
                knots, self._reliabilities(ages.ravel()).reshape(-1, *ages.shape)
            ).coefficients
        coefficients[..., 0] -= self.masses.T @ (self.atoms[:, None] > knots[:-1])
        self.alive = Piecewise(knots, coefficients)
        self.served = self.alive.integral()
        felt = np.abs(self.weights @ coefficients[..., 4]) > 3e-6  # Panels that are narrow for a reason.
        self.sharpness = float((knots[1:] / np.diff(knots))[felt].max(initial=1))
        """The greatest age over the width of a feature of the curve there."""
        inner, density = knots[1:-1], pooled.derivative()
        steps = np.abs(density(inner) - density(inner, "left"))[0] * inner
        kinks = np.append(inner[steps > _KINK], self.atoms[self.masses @ self.weights > _KINK**2])
        old = float(lifetime.quantile(0.999)) if len(kinks) or self.sharpness > _SHARP else 0.0
        self.rough_until = min(old if self.sharpness > _SHARP else float(kinks.max(initial=0)), old)
        """The oldest age that many parts reach at which the curve is sharp or kinked, or 0."""

    def _reliabilities(self, ages: Floats) -> Floats:
        if not self.lifetime.costed_by_member:
            return self.lifetime.reliability(ages)[None]
        return np.exp(-self.lifetime.member_cumulative_hazards(np.arange(len(self.weights)), ages))

    @property
    def end(self) -> float:
        return float(self.alive.knots[-1])

    def means(self) -> Floats:
        """Each member's mean life, which must be finite."""
        means = self.served.coefficients[:, -1].sum(axis=1) + self.atoms @ self.masses
        further = self.end * 16.0 ** np.arange(12)
        for number in np.flatnonzero((further * self._reliabilities(further)).max(axis=1) > 1e-9 * means).tolist():
            means[number] = (self.lifetime.member_lifetime(number) if len(means) > 1 else self.lifetime).mean
        if (means == np.inf).any():
            message = "Has no finite mean, so inspection has no long-run cost. Add records, or give a firmer prior."
            raise InvalidInput(message, "lifetime")
        return np.asarray(means)

    def terms(self, care: int, most: int) -> int:
        """After this many inspections the curve is smooth on the scale of an interval, and an integral will do.

        Twice the `care` follows a sharp or kinked curve twice as far.
        """
        return min(max(int(care * max(self.sharpness, _KINKED_TERMS * bool(self.rough_until))), _FEWEST_TERMS), most)

    def overshoot(self, intervals: Floats, terms: int) -> Floats:
        """The mean time from a failure to the first inspection at or after it: x·Σⱼ S(jx) − μ, by interval and member.

        A part that is dead on arrival waits a whole interval.
        """
        x = intervals[:, None]
        terms = int(min(terms, self.end / intervals.min() + 3))
        weights = np.append(np.ones(terms - 3), _JOINT)
        (later,) = self.alive.sums(x * np.arange(1, terms + 3), np.broadcast_to(weights, (1, len(x), terms + 2)))
        waits = x * np.maximum(np.ceil(self.atoms / x * (1 - TIE)), 1) - self.atoms
        spread = x * (1 - self.masses.sum(axis=0) + later) - self.served(terms * intervals).T
        return np.asarray(np.maximum(spread + waits @ self.masses, 0))

    def by_age(self, intervals: Floats) -> tuple[Floats, Floats]:
        """F(x⁻) and ∫₀ˣ S, by interval and member."""
        x = intervals[:, None]
        alive = self.alive(intervals, "left").T + (self.atoms >= x) @ self.masses
        return (1 - alive).clip(0, 1), np.minimum(self.served(intervals).T + np.minimum(self.atoms, x) @ self.masses, x)
