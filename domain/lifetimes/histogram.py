"""A histogram of the ages at failure, with a Weibull tail for the parts that outlast it (Mazzuchi and others)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from domain import checks
from domain.arrays import Floats, frozen, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import Weibull

_MOST_INTERVALS = 10_000
_NARROWEST = 1e-9  # As a share of the interval's end.
_TAIL_ROUNDING = 0.05  # How far a shape and a scale typed to a few digits can move H at the last edge.
_LOST_IN_ROUNDING = 1e-12  # A surviving share that cannot be told from 1 minus the probabilities.


def check_intervals(edges: Floats, values: Floats, name: str) -> None:
    """The edges rise from 0, and the column `name` has an amount for each interval between them."""
    if not 2 <= len(edges) <= _MOST_INTERVALS + 1:
        message = f"Has {len(edges)} values; give 0 and then the end of each of 1 to {_MOST_INTERVALS} intervals."
        raise InvalidInput(message, "edges")
    checks.each_age(edges, "edges")
    if edges[0]:
        message = f"Must be 0. If nothing fails before {edges[0]:g}, put an interval from 0 in front, with 0 in it."
        raise InvalidInput(message, "edges", 0)
    checks.increasing(edges, "edges")
    apart = np.diff(edges, prepend=-1) > _NARROWEST * edges
    checks.each(apart, edges, "Must differ from the edge before it within nine digits", "edges")
    checks.length(len(values), len(edges) - 1, "interval between the `edges`", name)
    checks.each_non_negative(values, name)


def alive_at_edges(failing: Floats, surviving: float) -> Floats:
    """How many reach each edge. Adding up from the far end keeps the digits of a small remainder."""
    return np.cumsum(np.append(failing, surviving)[::-1])[::-1]


@quiet
def cum_hazard_of(failed: ArrayLike, alive: ArrayLike) -> Floats:
    """The cumulative hazard, from whichever of the shares failed and alive is the smaller, and so has more digits."""
    return np.where(np.less(failed, 0.5), -np.log1p(np.negative(failed)), -np.log(alive))


@dataclass(frozen=True, eq=False, init=False)
class Histogram(Lifetime):
    """A level density in each interval between `edges`. Parts that outlast them all fail at the rate of `tail`.

    The tail's own reliability at the last edge must be the share that the probabilities leave. Whatever rounding
    leaves of a gap is closed by using only the tail's hazard, so that the reliability never jumps.

    >>> float(Histogram([0, 10, 20], [0.25, 0.75], None).reliability(15))
    0.375
    """

    edges: Floats
    probabilities: Floats
    tail: Weibull | None

    def __init__(self, edges: ArrayLike, probabilities: ArrayLike, tail: Weibull | None = None) -> None:
        ages, shares = frozen(edges), frozen(probabilities)
        check_intervals(ages, shares, "probabilities")
        if tail is None:
            try:
                shares = checks.distribution(shares)
            except InvalidInput as error:
                cure = " Or give a `tail` for the parts that outlast the last edge." if shares.sum() < 1 else ""
                raise InvalidInput(f"{error}{cure}", "probabilities") from None
        vars(self).update(edges=ages, probabilities=shares, tail=tail)
        if tail is not None:
            self._check_tail(tail)

    @quiet
    def _check_tail(self, tail: Weibull) -> None:
        total, last, cum_hazard = self._failed[-1], self.edges[-1], self._edge_cum_hazards[-1]
        if tail.location:
            raise InvalidInput("Must be 0: a tail counts its ages from new.", "tail", "location")
        if total > 1 + _LOST_IN_ROUNDING or self.surviving <= 0:
            message = (
                f"The probabilities sum to {total:.6g}, which leaves no survivors for the `tail`. Make them sum to "
                "less than 1, or set `tail` to null."
            )
            raise InvalidInput(message, "probabilities")
        if abs(self._tail_cum_hazard - cum_hazard) <= _TAIL_ROUNDING * cum_hazard:
            return
        cure = (
            f"At this shape, a scale of {last / cum_hazard ** (1 / tail.shape):.6g} meets them; or use `FailureCounts`."
            if cum_hazard
            else "If nothing fails before that age, use a `weibull` with that `location`."
        )
        message = (
            f"This tail has a share {-math.expm1(-self._tail_cum_hazard):.6g} failed by the last edge ({last:g}), "
            f"but the probabilities sum to {total:.6g}. {cure}"
        )
        raise InvalidInput(message, "tail", "scale")

    @cached_property
    def surviving(self) -> float:
        """The share that outlasts the last edge."""
        if self.tail is None:
            return 0.0
        left, by_tail = 1 - math.fsum(self.probabilities), math.exp(-self._tail_cum_hazard)
        return by_tail if max(left, by_tail) < _LOST_IN_ROUNDING else left

    @cached_property
    def _tail_cum_hazard(self) -> float:
        return float(self.tail.cumulative_hazard(self.edges[-1])) if self.tail else math.inf

    @cached_property
    def _failed(self) -> Floats:
        return np.append(0, np.cumsum(self.probabilities))

    @cached_property
    def _alive(self) -> Floats:
        return alive_at_edges(self.probabilities, self.surviving)

    @cached_property
    def _edge_cum_hazards(self) -> Floats:
        return np.maximum.accumulate(cum_hazard_of(self._failed, self._alive))

    def _within(self, t: Floats) -> tuple[Floats, Floats, Floats]:
        """F, S and the density, for ages before the last edge."""
        row = np.searchsorted(self.edges[1:-1], t, "right")
        start, end = self.edges[row], self.edges[row + 1]
        density = self.probabilities[row] / (end - start)
        return self._failed[row] + density * (t - start), self._alive[row + 1] + density * (end - t), density

    def _cumulative_hazard(self, t: Floats) -> Floats:
        failed, alive, _ = self._within(t)
        beyond = np.maximum(self.tail._cumulative_hazard(t) - self._tail_cum_hazard, 0) if self.tail else np.inf
        return np.where(t < self.edges[-1], cum_hazard_of(failed, alive), self._edge_cum_hazards[-1] + beyond)

    def _hazard(self, t: Floats) -> Floats:
        _, alive, density = self._within(t)
        beyond = self.tail._hazard(t) if self.tail else np.inf
        return np.where(t < self.edges[-1], np.where(alive > 0, density / alive, np.inf), beyond)

    def _age_at(self, levels: Floats) -> Floats:
        # A level that an empty interval meets to within rounding is met at its start.
        used = np.flatnonzero(self.probabilities)
        place = np.searchsorted(self._edge_cum_hazards[used + 1], levels * (1 - 1e-13))
        inside = place < len(used)
        row = used[place[inside]]
        done = -self._alive[row] * np.expm1(self._edge_cum_hazards[row] - levels[inside]) / self.probabilities[row]
        ages = np.full(len(levels), self.edges[-1])
        if self.tail:
            ages = np.maximum(ages, self.tail._age_at(levels - self._edge_cum_hazards[-1] + self._tail_cum_hazard))
        start, end = self.edges[row], self.edges[row + 1]
        ages[inside] = np.clip(start + (end - start) * done, start, end)
        return ages

    def _mean(self) -> float:
        mean = float(self.probabilities @ (self.edges[:-1] + self.edges[1:])) / 2
        if self.tail is None:
            return mean
        # ∫ S past the last edge is an incomplete gamma function, scaled from the tail's survivors to the histogram's.
        share = float(special.gammaincc(1 / self.tail.shape, self._tail_cum_hazard))
        area = self.tail.mean * share * math.exp(self._tail_cum_hazard - self._edge_cum_hazards[-1])
        if self._tail_cum_hazard < 1e-17:  # It may have underflowed, and with it the area before the last edge.
            area = self.tail.mean - self.edges[-1]
        return float(mean + self.surviving * self.edges[-1] + area)

    def breakpoints(self, until: float) -> Floats:
        return self.edges[1 : np.searchsorted(self.edges, until, "right")]

    @property
    def final_hazard(self) -> float:
        return self.tail.final_hazard if self.tail else math.inf

    def stretched(self, factor: float) -> "Histogram":
        return Histogram(self.edges * factor, self.probabilities, self.tail and self.tail.stretched(factor))
