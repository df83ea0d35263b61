"""What inspections every x do to a life T whose defect shows for a warning time D before its end.

Let G(d) = P(D ≥ d), let each inspection miss the defect with chance q = 1 − r, and let T = n·x + u. The last n
inspections come u, u + x, … before T. Summing over i from 0 to n − 1:

    the chance that the defect is caught       c = Σ r·qⁱ·G(u + ix)
    the inspections that this makes needless   s = Σ (1 − qⁱ)·G(u + ix)
    the life that it gives up                  u·c + x·s

These are averaged over T in cells of u for the first intervals, and with u taken as uniform after those.
"""

from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Floats, quiet
from domain.inspection.members import TIE, Members, heaviest_atoms
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import Piecewise, approximate, panel_points

_CELLS, _TAIL_CELLS = 16, 48
_MOST_TERMS = 192
_MOST_GROUPS = 8
_LANDMARKS = np.array([0.05, 0.3, 0.6, 0.9, 0.995])


@dataclass(frozen=True, eq=False)
class WarningTime:
    """G, the ages at which it jumps, and others at which it changes quickly."""

    lasting: Piecewise
    atoms: Floats
    landmarks: Floats


@quiet
def warning_times(given: Lifetime | float) -> list[tuple[float, WarningTime]]:
    """What the warning time's distribution may be, with the chance of each.

    Where costs are averaged, many members are pooled into a few groups of like means. The cost is so nearly linear in
    G that this changes nothing that matters.
    """
    if not isinstance(given, Lifetime):
        checks.positive(given, "warning_time")
        fixed = np.array([float(given)])
        return [(1.0, WarningTime(Piecewise(given * np.arange(3.0), np.array([[[1.0, 0], [0, 0]]])), fixed, fixed))]
    pooled = approximate(given.reliability, given.knots(2 * given.span[1]), 1e-11, 1e-8, 0)
    atoms, ages = heaviest_atoms(given, 8), given.quantile(_LANDMARKS)
    landmarks = np.append(atoms, ages[ages < np.inf])
    if not given.costed_by_member:
        return [(1.0, WarningTime(pooled, atoms, landmarks))]
    knots, weights = pooled.knots, given.member_weights
    points = panel_points(knots[:-1], knots[1:], pooled.order)
    each = np.exp(-given.member_cumulative_hazards(np.arange(len(weights)), points.ravel())).reshape(-1, *points.shape)
    members = Piecewise.through(knots, each)
    groups = np.array_split(np.argsort(members.areas().sum(axis=1)), min(len(weights), _MOST_GROUPS))
    curves = (np.average(members.coefficients[group], 0, weights[group])[None] for group in groups)
    return [
        (float(weights[group].sum()), WarningTime(Piecewise(knots, curve), atoms, landmarks))
        for group, curve in zip(groups, curves, strict=True)
    ]


class Catching:
    """Call it with floating-point warnings off."""

    def __init__(self, members: Members, warning: WarningTime, detection: float) -> None:
        self._members, self._warning, self._detection = members, warning, detection
        self._shown = warning.lasting.integral()
        terms = members.terms(1, _MOST_TERMS)
        shares = 24 if members.sharpness > 2 * _CELLS else 2
        ages = members.lifetime.quantile(np.sin(np.linspace(0, np.pi / 2, shares + 2)[1:-1]) ** 2)
        self._landmarks = np.append(warning.landmarks, ages[ages < np.inf])
        self._terms = max(terms, int(12 / detection))  # By then a defect that showed throughout has been found.
        self.points = self._terms * (_CELLS + len(self._landmarks) + len(members.atoms))
        """About how much work one interval takes."""

    def _shown_by(self, times: Floats) -> Floats:
        """∫₀ᵗ G."""
        shown, within = np.full(times.shape, self._shown.coefficients[0, -1].sum()), times < self._shown.knots[-1]
        shown[within] = self._shown.sums(times[within][:, None], np.ones((1, within.sum(), 1))).ravel()
        return shown

    def __call__(self, intervals: Floats) -> Floats:
        """The means of c, s and the life given up, by interval and member."""
        terms = int(min(self._terms, self._members.end / intervals.min() + 2))
        missed: Floats = np.power(1 - self._detection, np.arange(terms))
        return np.asarray(np.add(self._spread(intervals[:, None], missed), self._at_atoms(intervals[:, None], missed)))

    def _spread(self, x: Floats, missed: Floats) -> Floats:
        """Arrays are by interval, inspection and cell."""
        even, terms = x * np.linspace(0, 1, _CELLS + 1), len(missed)
        phases = np.sort(np.hstack([even, self._landmarks % x]))[:, None]
        step, widths, middle = x[..., None], np.diff(phases), (phases[..., 1:] + phases[..., :-1]) / 2
        ages = phases + step * np.arange(terms)[:, None]
        seen = np.nan_to_num(np.diff(self._shown_by(ages)) / widths).clip(0, 1)
        finds, passes = self._detection * missed[:, None] * seen, (1 - missed[:, None]) * seen
        caught, needless = np.cumsum(finds, axis=1) - finds, np.cumsum(passes, axis=1) - passes
        kernels = np.array([caught, needless, middle * caught])
        # Later, with u uniform, c and u·c are constant, and s = ∫G/x − c/r with the integral up to T − x/2.
        c, uc = ((finds * each).sum(axis=(1, 2))[:, None] / x for each in (widths, widths * middle))

        def later(ages: Floats) -> Floats:
            return np.array(np.broadcast_arrays(c, self._shown_by(ages - x / 2) / x - c / self._detection, uc))

        # The one fades into the other over the last interval, or the slope of the density would leave an error.
        end = terms * x
        kernels[:, :, -1] += middle[:, 0] / x * (later(end - x + middle[:, 0]) - kernels[:, :, -1])
        steps = np.diff(np.concatenate([kernels.reshape(3, len(x), -1), later(end)], axis=2), prepend=0)
        means = self._members.alive.sums(np.hstack([ages[..., :-1].reshape(len(x), -1), end]), steps)
        last = np.maximum(np.minimum(self._shown.knots[-1] + x / 2, self._members.end), end)
        edges = end * (last / end) ** np.linspace(0, 1, _TAIL_CELLS + 1)
        edges = np.sort(np.hstack([edges, (self._warning.landmarks + x / 2).clip(end, last)]))
        slopes = np.nan_to_num(np.diff(self._shown_by(edges - x / 2)) / np.diff(edges)).clip(0, 1) / x
        means[1] += self._members.served.sums(edges, -np.diff(slopes, prepend=0, append=0)[None])[0]
        means[2] += x * means[1]
        return means

    def _at_atoms(self, x: Floats, missed: Floats) -> Floats:
        """Arrays are by interval, atom and inspection."""
        atoms, numbers = self._members.atoms, np.arange(len(missed))
        count = np.floor(atoms / x * (1 + TIE))
        phase = np.maximum(atoms - count * x, 0)
        before = phase[..., None] + x[..., None] * numbers - 2 * TIE * atoms[:, None]
        seen, counted = np.zeros(before.shape), (numbers < count[..., None]) & (before < self._shown.knots[-1])
        seen[counted] = np.where(before[counted] > 0, self._warning.lasting(before[counted], "left")[0], 1)
        first, last = (self._shown_by(phase + x * (n - 0.5).clip(0)) for n in (np.minimum(count, len(missed)), count))
        caught, needless = seen @ (self._detection * missed), seen @ (1 - missed) + (last - first) / x
        return np.asarray(np.array([caught, needless, phase * caught + x * needless]) @ self._members.masses)

    def inspections(self, intervals: Floats, means: Floats) -> Floats:
        """The mean of n, given each member's mean life."""
        members, x = self._members, intervals[:, None]
        ties = np.floor(members.atoms / x * (1 + TIE)) + 1 - np.maximum(np.ceil(members.atoms / x * (1 - TIE)), 1)
        return np.asarray((means + members.overshoot(intervals, self._terms)) / x - 1 + ties @ members.masses)
