"""The prior that a type has from its own experts and the other types of its plant."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.numerics.normal_mixture import NormalMixture


@dataclass(frozen=True, eq=False)
class BorrowedPrior:
    """It stands in for the prior that the type's experts, or the default, would give. See `hierarchy`."""

    log_unit: float
    lives: NormalMixture
    """Of the log median, counted from `log_unit`, and the log shape."""
    forms: Floats
    """The chance of each of the smooth lifetimes' `FORMS`."""
    weights: Floats
    """The experts' shares, in the order of their `Judgement`."""
    failures: float
    """On record for the others of its family."""
    oldest: float
    """The greatest age that their experts or records speak of."""

    def given_shape(self, log_shape: float, log_unit: float) -> NormalMixture:
        """The prior of the log median from another unit, at one shape. The weights sum to the density of that shape."""
        lives = self.lives
        apart = log_shape - lives.mean_y
        weights = lives.weights * np.exp(-0.5 * (apart / lives.spread_y) ** 2) / lives.spread_y / np.sqrt(2 * np.pi)
        medians = lives.mean_x + lives.slope * apart + self.log_unit - log_unit
        return NormalMixture.of(weights + 1e-300, (medians, lives.spread_x), (0, 1))
