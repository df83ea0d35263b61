"""A mixture of Weibulls, of which one is the true one: the posterior of a Weibull's two parameters."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from domain import checks
from domain.arrays import Floats, Integers, frozen
from domain.errors import InvalidInput
from domain.lifetimes.base import NO_AGES, Averaging
from domain.lifetimes.ensemble import Ensemble
from domain.lifetimes.parametric import WEIBULL_SHAPES, Weibull


@dataclass(frozen=True, eq=False, init=False, repr=False)
class WeibullMixture(Ensemble):
    """Weibulls with one failure-free period. The weights may be on any scale, and are equal by default.

    >>> float(WeibullMixture(shapes=[1, 1], scales=[10, 20], weights=[3, 1]).mean)
    12.5
    """

    shapes: Floats
    scales: Floats
    weights: Floats
    location: float
    averaging: Averaging

    def __init__(
        self,
        shapes: ArrayLike,
        scales: ArrayLike,
        weights: ArrayLike | None = None,
        location: float = 0.0,
        averaging: Averaging = "lifetimes",
    ) -> None:
        powers, sizes = frozen(shapes), frozen(scales)
        given = np.ones(powers.size) if weights is None else np.asarray(weights, dtype=float)
        for name, column in (("shapes", powers), ("scales", sizes), ("weights", given)):
            if column.ndim != 1 or not len(column):
                raise InvalidInput("Must be a flat list with a value for each Weibull, and at least one.", name)
            checks.length(len(column), len(powers), "shape", name)
        least, most = WEIBULL_SHAPES
        checks.each((powers >= least) & (powers <= most), powers, f"Must be from {least:g} to {most:g}", "shapes")
        checks.each_positive(sizes, "scales")
        checks.non_negative(location, "location")
        checks.one_of(averaging, get_args(Averaging), "averaging")
        vars(self).update(
            averaging=averaging, shapes=powers, scales=sizes, weights=checks.shares(given, "weights"), location=location
        )

    def member_lifetime(self, number: int) -> Weibull:
        row = self.held[number]
        return Weibull(float(self.shapes[row]), float(self.scales[row]), self.location)

    def _member_cumulative_hazards(self, which: Integers, t: Floats) -> Floats:
        return (np.maximum(t - self.location, 0) / self.scales[which, None]) ** self.shapes[which, None]

    def _member_hazards(self, which: Integers, t: Floats) -> Floats:
        shapes, scales = self.shapes[which, None], self.scales[which, None]
        return np.where(t >= self.location, shapes / scales * ((t - self.location) / scales) ** (shapes - 1), 0.0)

    def _mean(self) -> float:
        which = self.held
        return self.location + float(self.shares @ (self.scales[which] * special.gamma(1 + 1 / self.shapes[which])))

    def _member_final_hazards(self, which: Integers) -> Floats:
        shapes = self.shapes[which]
        return np.where(shapes > 1, np.inf, np.where(shapes == 1, 1 / self.scales[which], 0.0))

    def reweighted(self, weights: Floats) -> "WeibullMixture":
        return WeibullMixture(self.shapes, self.scales, weights, self.location, self.averaging)

    def breakpoints(self, until: float) -> Floats:
        return np.array([self.location]) if 0 < self.location <= until else NO_AGES

    def stretched(self, factor: float) -> "WeibullMixture":
        return WeibullMixture(self.shapes, self.scales * factor, self.weights, self.location * factor, self.averaging)
