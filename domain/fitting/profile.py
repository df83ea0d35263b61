"""The maximum of a family's likelihood, and the likelihood-ratio bounds around it.

The *profile* at a form is the likelihood at the likeliest life for that form. A figure's bounds are its least and
greatest values over the region in which the log-likelihood is within a *drop* of its top. Every figure is monotone in
`life`, so those lie on the region's lower or upper edge, and one search along the edges gives them all.
"""

from collections.abc import Callable

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.fitting.families import FittedFamily
from domain.fitting.likelihood import Likelihood
from domain.numerics.peaks import PROBE, Peaks, find_peaks
from domain.numerics.roots import find_roots

Figures = Callable[[Floats, Floats], Floats]
"""From forms and lives to the logarithms of some figures, along a new last axis."""

_GRID = np.array([-np.inf, -10, -7, -5, -3.4, -2.2, -1.3, -0.6, 0, 0.6, 1.2, 1.8, 2.5, 3.4, 5, 7, 10, np.inf])
_ANGLES, _ANGLES_IF_OPEN = 13, 49
_SIDES = np.array([-1.0, 1.0])
_STILL_MOVING = 1e-3  # The slope against the form above which a figure has no limit at an open end of the region.


class NoMaximum(Exception):
    """The likelihood is as high at an end of the family's forms as anywhere."""


class Profile:
    """The top is at `form` and `life`. A `known` form is held fixed. Use it with floating-point warnings off."""

    def __init__(self, likelihood: Likelihood, family: FittedFamily, known: float | None = None) -> None:
        self._likelihood, self._family = likelihood, family
        self._forms = np.unique(np.clip(_GRID, *np.log(family.forms if known is None else (known, known))))
        self._heights = self._at(self._forms).height
        best = int(self._heights.argmax())
        form = self._forms[best : best + 1]
        if not np.isfinite(self._heights[best]):
            raise ArithmeticError("The likelihood is 0 throughout")
        if len(self._forms) > 1:
            around = self._forms[max(best - 1, 0)], self._forms[min(best + 1, len(self._forms) - 1)]
            form = find_peaks(lambda forms, _: self._at(forms).height, form, around).place
        top = self._at(form)
        self.form, self.life, self.top = float(form[0]), float(top.place[0]), float(top.height[0])
        if len(self._forms) > 1 and self._heights[[0, -1]].max() > self.top - 1e-6 - 1e-11 * abs(self.top):
            raise NoMaximum

    def _at(self, forms: Floats) -> Peaks:
        """The likeliest life for each form, and the profile there."""
        likelihood, family, flat = self._likelihood, self._family, forms.ravel()
        start = likelihood.balancing_life(family, flat) if family.proportional else 0 * flat
        if family.proportional and likelihood.all_timed:
            found = Peaks(start, likelihood(family, flat, start), np.full(len(flat), -likelihood.failures))
        else:
            found = find_peaks(lambda lives, which: likelihood(family, flat[which, None], lives), start)
        return Peaks(*(each.reshape(forms.shape) for each in found))

    def _form_range(self, drop: float) -> tuple[Floats, Flags]:
        """The least and the greatest form of the region, and whether each is only where the search ends."""
        place = np.searchsorted(self._forms, self.form)
        forms, heights = np.insert(self._forms, place, self.form), np.insert(self._heights, place, self.top)
        inner = np.flatnonzero(heights >= self.top - drop)[[0, -1]]
        ends, unbounded = forms[inner], inner == [0, len(forms) - 1]

        def excess(heights: Floats) -> Floats:  # Nearly straight on each side of the top.
            return np.asarray(np.sqrt(np.maximum(self.top - heights, 0)) - np.sqrt(drop))

        outer, inner = np.add(inner, [-1, 1])[~unbounded], inner[~unbounded]
        ends[~unbounded] = self.form + find_roots(
            lambda offsets, _: excess(self._at(self.form + offsets).height),
            (forms[inner] - self.form, forms[outer] - self.form),
            (excess(heights[inner]), excess(heights[outer])),
            1e-9,
        )
        return ends, unbounded

    def _edge(self, forms: Floats, sides: Floats, drop: float) -> Floats:
        """The life at which the region ends at each form, below (−1) or above (1) the likeliest."""
        flat, side = (each.ravel() for each in np.broadcast_arrays(forms, sides))
        shape = np.broadcast_shapes(forms.shape, sides.shape)
        life, height, curvature = (np.broadcast_to(each, shape).ravel() for each in self._at(forms))
        room = np.sqrt(np.maximum(height - (self.top - drop), 1e-14))

        def excess(distances: Floats, which: Integers) -> Floats:
            there = self._likelihood(self._family, flat[which], life[which] + side[which] * distances)
            return np.asarray(np.sqrt(np.maximum(height[which] - there, 0)) - room[which])

        far, beyond = np.fmin(room / np.sqrt(-curvature), 4.0).clip(1e-12), np.empty(len(flat))
        short = np.arange(len(flat))
        while len(short):
            far[short] *= 2
            if far.max() > 1e15:
                raise ArithmeticError("The likelihood never falls")
            beyond[short] = excess(far[short], short)
            short = short[~(beyond[short] > 0)]
        return np.asarray(life + side * find_roots(excess, (0 * far, far), (-room, beyond), 1e-9)).reshape(shape)

    def bounds(self, figures: Figures, drop: float) -> Floats:
        """A row of lower bounds and one of upper bounds. One that does not exist is infinite."""
        if len(self._forms) == 1:
            return np.sort(figures(self._forms, self._edge(self._forms, _SIDES, drop)), axis=0)
        ends, unbounded = self._form_range(drop)
        return _extremes(lambda forms, sides: figures(forms, self._edge(forms, sides, drop)), ends, unbounded)


def _extremes(on_edge: Figures, ends: Floats, unbounded: Flags) -> Floats:
    """The least and the greatest of each figure, from a function that gives them at forms and sides of the region.

    Each edge is followed by an angle from 0 to π, in which it is smooth even where it meets the other.
    """

    def forms(angles: Floats) -> Floats:
        return np.asarray(ends[0] + (ends[1] - ends[0]) * np.sin(angles / 2) ** 2)

    angles = np.linspace(0, np.pi, _ANGLES_IF_OPEN if unbounded.any() else _ANGLES)
    below, above = on_edge(forms(angles), _SIDES[:, None])
    count, last = below.shape[1], len(angles) - 1
    # A problem for each bound: to maximise `sign` times a figure, along one side.
    sign, figure = np.repeat(_SIDES, count), np.tile(np.arange(count), 2)
    side = sign * np.sign((above - below).sum(axis=0))[figure]
    values = sign * np.where(side > 0, above[:, figure], below[:, figure])
    best, node, searched = values.max(axis=0), values.argmax(axis=0), np.flatnonzero(side)

    def along(angles: Floats, which: Integers) -> Floats:
        own = searched[which]
        every = on_edge(forms(angles), side[own, None])
        return np.asarray(sign[own, None] * every[np.arange(len(own)), :, figure[own]])

    low, start, high = angles[(node[searched] + [[-1], [0], [1]]).clip(0, last)].clip(2 * PROBE, np.pi - 2 * PROBE)
    best[searched] = np.fmax(best[searched], find_peaks(along, start, (low, high), 1e-2).height)
    least_rise = _STILL_MOVING * (forms(angles)[1] - ends[0])
    for is_open, end, inner in zip(unbounded, (0, last), (1, last - 1), strict=True):
        best[is_open & (node == end) & (values[end] - values[inner] > least_rise)] = np.inf
    return np.asarray(sign * best).reshape(2, count)
