"""The forms of a smooth lifetime that a family of types may share: how many early failures, and whether it bends."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from domain.arrays import Floats


@dataclass(frozen=True, eq=False)
class Feature:
    """One of a lifetime's standard normal numbers, in `column`, cut into levels at `edges`."""

    column: int
    edges: Sequence[float]

    @cached_property
    def _bounds(self) -> Floats:
        return np.asarray(special.ndtr([-np.inf, *self.edges, np.inf]))

    @property
    def chances(self) -> Floats:
        return np.diff(self._bounds)

    @property
    def typical(self) -> Floats:
        """The median of each level."""
        return np.asarray(special.ndtri(self._bounds[:-1] + self.chances / 2))

    def drawn(self, normals: Floats, chances: Floats) -> Floats:
        """Standard normal numbers, moved so that the levels have these chances."""
        shares = np.interp(special.ndtr(normals), np.append(0, np.cumsum(chances)), self._bounds)
        return np.asarray(special.ndtri(shares.clip(1e-9, 1 - 1e-9)))


@dataclass(frozen=True, eq=False)
class Forms:
    """A form is a level of each of some features. The lifetime's other numbers are as in the `plain` point."""

    plain: Floats
    features: Sequence[Feature]

    @cached_property
    def points(self) -> Floats:
        """A row for each form."""
        levels = list(itertools.product(*(each.typical for each in self.features)))
        points = np.tile(self.plain, (len(levels), 1))
        points[:, [each.column for each in self.features]] = levels
        return points

    @cached_property
    def chances(self) -> Floats:
        """Of each form, before anything is learned."""
        return np.asarray(np.prod(list(itertools.product(*(each.chances for each in self.features))), axis=1))

    def drawn(self, points: Floats, chances: Floats) -> Floats:
        """The points, with each feature as common as these chances of the forms make it."""
        moved, table = points.copy(), chances.reshape([len(each.chances) for each in self.features])
        for axis, each in enumerate(self.features):
            own = np.moveaxis(table, axis, 0).reshape(len(each.chances), -1).sum(axis=1)
            moved[:, each.column] = each.drawn(points[:, each.column], own)
        return moved
