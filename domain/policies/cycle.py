"""The renewal-reward cycle from one planned replacement to the next, as a function of its planned length."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats, quiet
from domain.numerics.piecewise import Piecewise, approximate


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
