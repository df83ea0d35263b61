"""The average of the renewal functions of a mixture's members: Σ wᵢ·Mᵢ(t)."""

from collections.abc import Sequence

import numpy as np

from domain.arrays import Floats, Integers, blocks, quiet
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import Piecewise, approximate, octaves, panel_points
from domain.policies.renewal import LEVEL_RATIO, Level, RenewalFunction, later_failures, remainder_at, settling_ages

_FEWEST_CELLS, _MOST_CELLS = 1 << 7, 1 << 13
_WANTED_ERROR = 2e-5
_RARE = 1e-4  # Below this chance of failing, a second failure adds nothing.
_MEMBERS_AT_ONCE = 256


class WeightedRenewals:
    """A weighted sum of renewal functions that were each solved alone."""

    def __init__(self, each: Sequence[RenewalFunction], weights: Floats) -> None:
        self._each, self._weights = each, weights
        self.error = max(one.error for one in each)
        self.jumps = np.unique(np.concatenate([one.jumps for one in each]))

    def __call__(self, t: Floats) -> Floats:
        return sum((weight * one(t) for one, weight in zip(self._each, self._weights, strict=True)), np.zeros(len(t)))


class ManyRenewals:
    """The weighted sum for many members with finite means and no atoms, solved together by the method of `Renewal`.

    Their lives may differ many times over, so each is on the lattices only until its M has settled, and then goes on as
    a straight line. `settled` is the time by which all have.
    """

    @quiet
    def __init__(self, lifetime: Lifetime) -> None:
        self._lifetime = lifetime
        panels = approximate(lifetime.reliability, lifetime.knots(2 * lifetime.span[1]), 1e-11, 1e-7, many=80)
        numbers = np.arange(len(lifetime.member_weights))
        self._groups = [_Group(lifetime, numbers[block], panels) for block in blocks(len(numbers), _MEMBERS_AT_ONCE)]
        self.settled = max(group.settled for group in self._groups)
        self.error = max(level.error for group in self._groups for level in group.levels)
        ends = [level.end for group in self._groups for level in group.levels]
        self.jumps = np.union1d(ends, lifetime.breakpoints(self.settled))

    def __call__(self, t: Floats) -> Floats:
        failed = self._lifetime.failure_probability(t)
        later = sum((group.later_failures(t) for group in self._groups), np.zeros(len(t)))
        # The bound keeps rounding noise out where failures are rare.
        return failed + np.clip(later, 0, np.where(failed < _RARE**2, failed, np.inf))


class _Group:
    """Some members' part in the average of M − F, on levels that each reach `LEVEL_RATIO` times as far as the last."""

    def __init__(self, lifetime: Lifetime, numbers: Integers, panels: Piecewise) -> None:
        knots, self._weights = panels.knots, lifetime.member_weights[numbers]
        points = panel_points(knots[:-1], knots[1:], panels.order)
        cum_hazard = lifetime.member_cumulative_hazards(numbers, points.ravel()).reshape(-1, *points.shape)
        self._in_service = Piecewise.through(knots, np.exp(-cum_hazard)).integral()
        ages = octaves(knots[1] / 2, 2 * knots[-1])
        served, cum_hazard = self._in_service(ages), lifetime.member_cumulative_hazards(numbers, ages)
        settling = settling_ages(ages, served / served[:, -1:])
        self.settled, self.levels = float(settling.max()), list[Level]()
        self._slope = self._offset = 0.0  # The straight line of the members that have settled.
        first = ages[max(int((cum_hazard.max(axis=0) < _RARE).sum()) - 1, 0)] * 128
        end = self.settled / LEVEL_RATIO ** np.ceil(np.log(max(self.settled / first, 1)) / np.log(LEVEL_RATIO))
        active = np.arange(len(numbers))
        while len(active):
            failed = self._weights @ -np.expm1(-lifetime.member_cumulative_hazards(numbers, np.array([end]))[:, 0])
            reached = self._solve(end, active, 1e-4 + float(failed))
            done = settling[active] <= end * (1 + 1e-9)
            rates = self._weights[active[done]] / served[active[done], -1]
            self._slope += rates.sum()
            self._offset += self._weights[active[done]] @ reached[done] - end * rates.sum()
            active, end = active[~done], end * LEVEL_RATIO

    def _solve(self, end: float, active: Integers, size: float) -> Floats:
        """Add the level that reaches `end`, and return each active member's M − F there."""
        curves, cells = Piecewise(self._in_service.knots, self._in_service.coefficients[active]), _FEWEST_CELLS
        while True:
            times = end / cells * np.arange(cells + 5, dtype=float)
            in_service, line = curves(times), self._offset + self._slope * times
            in_service[:, 0] = 0
            each = [later_failures(np.diff(in_service[:, ::k]) / times[k])[:, : cells // k + 1] for k in (1, 2, 4)]
            fine, middle, coarse = (
                self._weights[active] @ lattice + line[: cells + 1 : k]
                for lattice, k in zip(each, (1, 2, 4), strict=True)
            )
            level = Level.extrapolated(end, fine, middle, coarse, size)
            if level.error <= _WANTED_ERROR or cells == _MOST_CELLS:
                self.levels.append(level)
                return (4 * each[0][:, -1] - each[1][:, -1]) / 3
            cells = min(cells * (2 if level.error < 6 * _WANTED_ERROR else 4), _MOST_CELLS)

    def later_failures(self, t: Floats) -> Floats:
        solved = np.minimum(t, self.levels[-1].end)
        return remainder_at(self.levels, solved) + (t - solved) * self._slope
