"""The ages by which stated shares of the parts have failed, such as a vendor's B10 life."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, frozen
from domain.elicitation.answer import WholeLifetime
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import WEIBULL_SHAPES, Weibull
from domain.lifetimes.piecewise_weibull import PiecewiseWeibull, check_points


@dataclass(frozen=True, eq=False, init=False)
class Quantiles(WholeLifetime):
    """A share `probabilities` fails by each of the `ages`: two or more points in any order, or one and a Weibull shape.

    Its `lifetime` passes through every point, in straight lines on Weibull paper.

    >>> round(Quantiles([0.1], [5000], shape=1.5).lifetime.scale)
    22414
    """

    probabilities: Floats
    ages: Floats
    shape: float | None

    def __init__(self, probabilities: ArrayLike, ages: ArrayLike, shape: float | None = None) -> None:
        vars(self).update(probabilities=frozen(probabilities), ages=frozen(ages), shape=shape)
        check_points(self.ages, self.probabilities, least=1)
        vars(self).update(lifetime=self._through_one() if len(self.ages) == 1 else self._through_all())

    @property
    def oldest_age(self) -> float:
        return float(self.ages.max())

    @property
    def points(self) -> int:
        return len(self.ages)

    def _through_one(self) -> Weibull:
        if self.shape is None:
            message = "Is missing; one point needs a Weibull `shape`, such as 1.5 for a ball bearing. Or add a point."
            raise InvalidInput(message, "shape")
        checks.between(self.shape, *WEIBULL_SHAPES, "shape")
        return self._weibull(self.shape)

    def _through_all(self) -> Lifetime:
        if self.shape is not None:
            raise InvalidInput("Two or more points fix the shape. Leave it out, or give only one point.", "shape")
        order = np.argsort(self.probabilities, kind="stable")
        try:
            lines = PiecewiseWeibull(self.ages[order], self.probabilities[order])
        except InvalidInput as error:
            column, place = error.path
            message = (
                "Each point needs a probability of its own, and a greater share must fail by a clearly later age. The "
                "probabilities are of having failed, not of surviving."
            )
            raise InvalidInput(message, column, int(order[int(place)])) from None
        return lines if len(order) > 2 else self._weibull(float(lines.shapes[0]))

    def _weibull(self, shape: float) -> Weibull:
        log_scale = math.log(self.ages[0]) - math.log(-math.log1p(-self.probabilities[0])) / shape
        if abs(log_scale) >= math.log(checks.LARGEST):
            raise InvalidInput("These points give a life too extreme to compute; check them, and any shape.", "ages")
        return Weibull(shape, math.exp(log_scale))
