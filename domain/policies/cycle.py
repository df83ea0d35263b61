"""The renewal-reward cycle from one planned replacement to the next, as a function of its planned length."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats, quiet
from domain.numerics.piecewise import Piecewise, approximate, running_integral


@dataclass(frozen=True, eq=False)
class Cycle:
    """The cost rate at interval x is (Cp·P + Cf·N)/D, each taken just before x (the renewal-reward theorem).

    P is the expected number of preventive replacements in a cycle, N that of failures, and D its length, with
    whatever happens at age t counted e^(−δt). P/D never rises, and N and D never fall. Costs are in units of Cf
    here, so only the ratio Cp/Cf appears.
    """

    terms: Piecewise
    """P, N and D."""

    @classmethod
    @quiet
    def of(
        cls,
        course: Callable[[Floats], Floats],
        knots: Floats,
        discount_rate: float,
        floor: float,
        accuracy: float,
        many: int,
    ) -> "Cycle":
        """`course` gives two rows: the chance that the cycle outlasts each age, and its expected failures by then."""
        curves = approximate(lambda t: course(t) * np.exp(-discount_rate * t), knots, floor, accuracy, many)
        areas = curves.integral().coefficients
        coefficients = np.zeros((3, *areas.shape[1:]))
        coefficients[:2, :, :-1] = curves.coefficients
        if discount_rate:
            coefficients[1] += discount_rate * areas[1]  # ∫ e^(−δt) dC, by parts.
        coefficients[2] = areas[0]
        return cls(Piecewise(curves.knots, coefficients))

    @classmethod
    def averaged(
        cls, knots: Floats, ages: Floats, members: Iterable[tuple[Floats, Floats, Floats, Floats]], discount_rate: float
    ) -> "Cycle":
        """The cycle whose rate is the average of several, from blocks of their weights and their P, N and D.

        Those are given at the `ages`, which are the knots' `panel_points`. The result is one cycle of length
        D = ∫₀ˣ e^(−δt), which holds D/Dᵢ of each member's cycles.
        """
        length = -np.expm1(-discount_rate * ages) / discount_rate if discount_rate else ages
        terms = np.array([0 * ages, 0 * ages, length])
        for weights, planned, failures, own_length in members:
            cycles = length / own_length
            # That is 0/0 at age 0. Its limit is far below 1/P if the downtime of early failures fills the cycle.
            first = np.where(cycles[:, 0, 1] < 0.5, cycles[:, 0, 1], 1 / planned[:, 0, 0])
            cycles[:, 0, 0] = np.where(own_length[:, 0, 0] > 0, 0, first)
            terms[0] += np.tensordot(weights, planned * cycles, 1)
            terms[1] += np.tensordot(weights, failures * cycles, 1)
        return cls(Piecewise.through(knots, terms))

    @classmethod
    def of_rate(cls, rate: Piecewise) -> "Cycle":
        """A cycle whose cost rate is this one curve, whatever the ratio. Its N may fall."""
        ages, (values,) = rate.sample(rate.order + 1)
        return cls(Piecewise.through(rate.knots, np.array([0 * ages, values * ages, ages])))

    @property
    def end(self) -> float:
        return float(self.terms.knots[-1])

    @cached_property
    def at_panel_ends(self) -> Floats:
        """P, N and D just before the end of each panel."""
        return np.asarray(self.terms.coefficients.sum(axis=2))

    @quiet
    def rate(self, ratio: float | Floats, intervals: Floats) -> Floats:
        """The cost rate at each interval. Past the last knot it stays as it is there."""
        return np.where(intervals > 0, rate_of(ratio, self.terms(intervals, "left")), np.inf)


def rate_of(ratio: float | Floats, terms: Floats) -> Floats:
    """The cost rate from rows of P, N and D."""
    return np.where(terms[2] > 0, (ratio * terms[0] + terms[1]) / terms[2], np.inf)


def terms_of(knots: Floats, ages: Floats, courses: Floats, discount_rate: float) -> Floats:
    """P, N and D of some members, from the two rows of their courses at the `ages`, the knots' `panel_points`."""
    planned, failures = courses * np.exp(-discount_rate * ages) if discount_rate else courses
    if discount_rate:
        failures = failures + discount_rate * running_integral(knots, failures)  # ∫ e^(−δt) dN, by parts.
    return np.array([planned, failures, running_integral(knots, planned)])
