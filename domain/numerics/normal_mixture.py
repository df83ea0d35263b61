"""A mixture of normal distributions in two dimensions."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from domain.arrays import Floats


@dataclass(frozen=True, eq=False)
class NormalMixture:
    """Columns with a row for each component, in which y is normal, and x is normal about a line through the means."""

    weights: Floats
    mean_x: Floats
    spread_x: Floats
    """The standard deviation of x for a given y."""
    mean_y: Floats
    spread_y: Floats
    slope: Floats

    @classmethod
    def of(
        cls, weights: ArrayLike, x: tuple[ArrayLike, ArrayLike], y: tuple[ArrayLike, ArrayLike], slope: ArrayLike = 0
    ) -> "NormalMixture":
        """From a mean and a standard deviation in each dimension. Any of the columns may be one number for all."""
        columns = [np.atleast_1d(np.asarray(each, dtype=float)) for each in (weights, *x, *y, slope)]
        return cls(*np.broadcast_arrays(*columns))

    @classmethod
    def with_covariances(cls, weights: Floats, means: Floats, covariances: Floats) -> "NormalMixture":
        """From each component's mean and covariance matrix. Those with no weight are left out."""
        kept = weights > 1e-12
        (x, y), ((xx, _), (xy, yy)) = means[kept].T, covariances[kept].T
        return cls(weights[kept], x, np.sqrt(xx - xy * xy / yy), y, np.sqrt(yy), xy / yy)

    @classmethod
    def fitted(cls, points: Floats, weights: Floats, widening: float) -> "NormalMixture":
        """One normal with the mean and covariance of weighted points, widened by a factor."""
        mean = weights @ points
        centred = points - mean
        (xx, xy), (_, yy) = centred.T @ (centred * weights[:, None]) + 1e-24 * np.eye(2)
        spread_x = np.sqrt(max(xx - xy * xy / yy, 1e-4 * xx))
        return cls.of(1, (mean[0], widening * spread_x), (mean[1], widening * np.sqrt(yy)), xy / yy)

    def __add__(self, other: "NormalMixture") -> "NormalMixture":
        return NormalMixture(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def __mul__(self, share: float) -> "NormalMixture":
        return replace(self, weights=share * self.weights)

    def merged(self) -> "NormalMixture":
        """The same, with each run of equal components made one."""
        columns = np.array(list(vars(self).values())[1:])
        first = np.flatnonzero(np.append(True, (columns[:, 1:] != columns[:, :-1]).any(axis=0)))
        return NormalMixture(np.add.reduceat(self.weights, first), *columns[:, first])

    def densities(self, points: Floats) -> Floats:
        """Each component's density, without its weight, in a row. The points' first two columns are x and y."""
        y = points[:, 1] - self.mean_y[:, None]
        x = (points[:, 0] - self.mean_x[:, None] - self.slope[:, None] * y) / self.spread_x[:, None]
        y /= self.spread_y[:, None]
        # Past 30 standard deviations the density falls as a power, so that it never underflows.
        squares = x * x + y * y
        far = np.maximum(squares / 900, 1)
        densities: Floats = np.exp(-0.5 * squares / far) / far
        return densities / (2 * np.pi * self.spread_x * self.spread_y)[:, None]

    def place(self, normals: Floats) -> Floats:
        """Turn standard normal points into a sample: each component takes a run of them as long as its weight asks."""
        ranks = (np.arange(len(normals)) + 0.4999) / len(normals)
        own = np.searchsorted(np.cumsum(self.weights)[:-1] / self.weights.sum(), ranks)
        points, y = normals.copy(), self.spread_y[own] * normals[:, 1]
        points[:, 0] = self.mean_x[own] + self.slope[own] * y + self.spread_x[own] * normals[:, 0]
        points[:, 1] = self.mean_y[own] + y
        return points
