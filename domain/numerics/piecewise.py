"""Curves as piecewise Chebyshev polynomials: sampled once, then cheap to evaluate, integrate and differentiate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.polynomial import chebyshev

from domain.arrays import Flags, Floats, Integers, blocks, blockwise, frozen, just_before, quiet
from domain.errors import InvalidInput

TEN_DIGITS = 1e-10
MANY_KNOTS = 400

_ROUNDING = 8 * np.finfo(float).eps
_SPLIT = np.linspace(0, 1, 5)
_POINTS_AT_ONCE = 1 << 16
_WORST_NOISE = 1e-6
_MOST_SPLITS = 100_000
_TOO_EXTREME = "This lifetime is too extreme to compute accurately; check its parameters."


@cache
def lobatto(order: int) -> Floats:
    """Where in a panel, from 0 to 1, a curve is sampled."""
    return frozen((1 - np.cos(np.linspace(0, np.pi, order))) / 2)


@cache
def _sampling(order: int, nodes: int) -> Floats:
    return frozen(chebyshev.chebvander(2 * lobatto(nodes) - 1, order - 1).T)


@cache
def _fitting(order: int) -> Floats:
    return frozen(np.linalg.inv(_sampling(order, order)))


@cache
def _integrating(order: int) -> Floats:
    return frozen(chebyshev.chebint(np.eye(order), lbnd=-1, scl=0.5).T)


@cache
def _accumulating(order: int) -> Floats:
    """From a curve's values in a panel of width 1 to its integrals up to the same points."""
    matrix = _fitting(order) @ _integrating(order) @ _sampling(order + 1, order)
    matrix[:, 0] = 0
    return frozen(matrix)


@cache
def _differentiating(order: int) -> Floats:
    return frozen(chebyshev.chebder(np.eye(order), scl=2).T)


@cache
def _pairing(order: int) -> Floats:
    """∫ Tⱼ dTₖ over a panel."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    slopes = chebyshev.chebvander(nodes, order - 2) @ chebyshev.chebder(np.eye(order))
    return frozen(chebyshev.chebvander(nodes, order - 1).T * weights @ slopes)


@dataclass(frozen=True, eq=False)
class Piecewise:
    """Several curves on common panels. They may jump at a knot, and are constant outside the knots."""

    knots: Floats
    coefficients: Floats
    """By curve, panel and degree."""

    @classmethod
    def through(cls, knots: Floats, values: Floats) -> "Piecewise":
        """The curves that have these values at the `panel_points` of the knots, by curve, panel and point."""
        return cls(knots, values @ _fitting(values.shape[-1]))

    @property
    def order(self) -> int:
        return int(self.coefficients.shape[-1])

    def __call__(self, x: Floats, side: Literal["left", "right"] = "right") -> Floats:
        """Each curve at each x, or its limit from the left."""
        return blockwise(lambda part: self.on_panels(part, self.panel_of(part, side)), x, 4096)

    def panel_of(self, x: Floats, side: Literal["left", "right"]) -> Integers:
        return np.searchsorted(self.knots[1:-1], x, side)

    def on_panels(self, x: Floats, panels: Integers) -> Floats:
        """Each curve at each x, by the polynomial of the panel given with it."""
        left = self.knots[panels]
        position = 2 * (x - left) / (self.knots[panels + 1] - left) - 1
        angle = np.arccos(np.minimum(np.maximum(position, -1), 1))
        basis = np.cos(angle[:, None] * np.arange(self.order))
        return np.asarray(np.einsum("cpk,pk->cp", self.coefficients[:, panels], basis))

    def sums(self, x: Floats, weights: Floats) -> Floats:
        """Σ weight·curve(x) along each row of `x`, by set of weights, row and curve.

        With many curves the weights are gathered onto the coefficients first, so the points are visited only once.
        """
        (count, panels, order), rows = self.coefficients.shape, len(x)
        panel = self.panel_of(x, "right")
        left = self.knots[panel]
        basis = chebyshev.chebvander((2 * (x - left) / (self.knots[panel + 1] - left) - 1).clip(-1, 1), order - 1)
        if count * x.shape[1] <= 2 * max(x.shape[1], panels):
            values = np.einsum("crpk,rpk->crp", self.coefficients[:, panel], basis)
            return np.asarray(np.einsum("wrp,crp->wrc", weights, values))
        place, total = (panel + panels * np.arange(rows)[:, None]).ravel(), np.zeros((len(weights) * rows, count))
        for degree in range(order):
            each = [np.bincount(place, (own * basis[..., degree]).ravel(), rows * panels) for own in weights]
            total += np.reshape(each, (-1, panels)) @ self.coefficients[..., degree].T
        return total.reshape(len(weights), rows, count)

    def part(self, panels: slice) -> "Piecewise":
        return Piecewise(self.knots[panels.start : panels.stop + 1], self.coefficients[:, panels])

    def between(self, low: float, high: float) -> "Piecewise":
        """The same curves, with these as their first and last knots."""
        first, last = int(self.panel_of(np.array(low), "right")), int(self.panel_of(np.array(high), "left"))
        knots = np.concatenate([[low], self.knots[first + 1 : last + 1], [high]])
        coefficients = self.coefficients[:, first : last + 1].copy()
        for end in {0, last - first}:
            x = knots[end] + (knots[end + 1] - knots[end]) * lobatto(self.order)
            coefficients[:, end] = self.on_panels(x, np.full(len(x), first + end)) @ _fitting(self.order)
        return Piecewise(knots, coefficients)

    def sample(self, nodes: int) -> tuple[Floats, Floats]:
        """Points through every panel, both its ends among them, and the curves there."""
        x = self.knots[:-1, None] + np.diff(self.knots)[:, None] * lobatto(nodes)
        x[:, -1] = self.knots[1:]
        return x, self.coefficients @ _sampling(self.order, nodes)

    def areas(self) -> Floats:
        """The integral of each curve over each panel."""
        return np.asarray(self.coefficients @ _integrating(self.order).sum(axis=1) * np.diff(self.knots))

    def stieltjes(self, integrands: slice, measures: slice) -> Floats:
        """∫ f dg within each panel, for curves f and g taken in pairs."""
        weighted = self.coefficients[integrands] @ _pairing(self.order)
        return np.asarray((weighted * self.coefficients[measures]).sum(axis=2))

    def integral(self) -> "Piecewise":
        """The curves integrated from the first knot."""
        coefficients = self.coefficients @ _integrating(self.order)
        coefficients *= np.diff(self.knots)[:, None]
        coefficients[:, 1:, 0] += np.cumsum(self.areas()[:, :-1], axis=1)
        return Piecewise(self.knots, coefficients)

    def remainder(self) -> "Piecewise":
        """The curves integrated up to the last knot, which keeps the digits of a thin tail."""
        coefficients = -self.coefficients @ _integrating(self.order) * np.diff(self.knots)[:, None]
        coefficients[..., 0] += np.cumsum(self.areas()[:, ::-1], axis=1)[:, ::-1]
        return Piecewise(self.knots, coefficients)

    def derivative(self) -> "Piecewise":
        return Piecewise(self.knots, self.coefficients @ _differentiating(self.order) / np.diff(self.knots)[:, None])


def panel_points(left: Floats, right: Floats, order: int) -> Floats:
    """Where a right-continuous curve is sampled in each panel: from its start to just before its end."""
    return np.minimum(left[:, None] + (right - left)[:, None] * lobatto(order), just_before(right)[:, None])


def running_integral(knots: Floats, values: Floats) -> Floats:
    """The integrals from the first knot to each of the `panel_points`, of curves that have these values there."""
    within = values @ _accumulating(values.shape[-1])
    within *= np.diff(knots)[:, None]
    within[:, 1:] += np.cumsum(within[:, :-1, -1:], axis=1)
    return within


@quiet
def approximate(
    curves: Callable[[Floats], Floats],
    knots: Floats,
    floor: float = 1e-14,
    accuracy: float = TEN_DIGITS,
    many: int = MANY_KNOTS,
    wanted: Callable[[Floats, Flags], Flags] | None = None,
) -> Piecewise:
    """Fit right-continuous curves to a relative `accuracy`, or to `floor` where they are small.

    `curves` maps a flat array of points to a row for each curve. Every jump must be among the knots. Panels are
    split until their polynomials converge. Each is sampled at both ends, so no step of a monotone curve is missed,
    however narrow it is. Where the knots are `many`, they are close, and a low degree is enough. `wanted` is
    given the coefficients of the newest panels and which are rough, and says which are worth splitting.
    """
    order = 17 if len(knots) < many else 9 if len(knots) < 20_000 else 5
    left, right = knots[:-1], knots[1:]
    starts, fits = [], []
    last_count, last_error = len(left), np.inf
    while True:
        coefficients, excess = _fit(curves, left, right, order, accuracy)
        rough = excess > floor if wanted is None else wanted(coefficients, excess > floor)
        count = int(rough.sum())
        starts.append(left[~rough] if count else left)
        fits.append(coefficients[:, ~rough] if count else coefficients)
        if not count:
            break
        error = float(np.median(excess[rough])) if count > 64 else np.inf
        if count > 2 * last_count and error > last_error / 4:
            # Splitting multiplies the rough panels without helping them: that is the curve's own rounding noise.
            if error > max(_WORST_NOISE, floor * 100):
                raise InvalidInput(_TOO_EXTREME)
            floor = 10 * error
        if count > _MOST_SPLITS + len(knots):
            raise InvalidInput(_TOO_EXTREME)
        last_count, last_error = count, error
        cuts = left[rough, None] + (right - left)[rough, None] * _SPLIT
        cuts[:, -1] = right[rough]
        left, right = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    if len(starts) == 1:
        return Piecewise(knots, fits[0])
    start, coefficients = np.concatenate(starts), np.concatenate(fits, axis=1)
    fits.clear()
    by_age = np.argsort(start, kind="stable")
    return Piecewise(np.append(start[by_age], knots[-1]), coefficients[:, by_age])


def _fit(
    curves: Callable[[Floats], Floats], left: Floats, right: Floats, order: int, accuracy: float
) -> tuple[Floats, Floats]:
    """Each panel's coefficients, and its error beyond what relative accuracy and the rounding of x allow."""
    fits, excesses = [], []
    for block in blocks(len(left), _POINTS_AT_ONCE // order):
        start, end = left[block], right[block]
        width = end - start
        x = panel_points(start, end, order)
        values = curves(x.ravel()).reshape(-1, *x.shape)
        coefficients = values @ _fitting(order)
        first, last = np.abs(values[..., 0]), np.abs(values[..., -1])
        size = np.maximum(first, last)
        allowed = accuracy * size + _ROUNDING * end / width * np.abs(last - first)
        excess = (np.abs(coefficients[..., -1]) + np.abs(coefficients[..., -2]) - allowed).max(axis=0)
        fits.append(coefficients)
        excesses.append(np.where(width > 4 * _ROUNDING * end + 1e-200, excess, 0))
    return (fits[0], excesses[0]) if len(fits) == 1 else (np.concatenate(fits, axis=1), np.concatenate(excesses))


def octaves(start: float, end: float) -> Floats:
    """The powers of two between `start` and `end`: knots that suit a curve of any scale."""
    return np.ldexp(1.0, np.arange(math.frexp(start)[1], math.frexp(math.nextafter(end, 0))[1]))
