"""How many new parts one asset takes in a given time, under each of some true lifetimes.

A part lasts Y = min(its life, x). With Qₖ(t) the chance that k of those have ended by t, an asset takes more than k
parts with the chance E Qₖ(t − the time that its part in place has left). Qₖ jumps at k·x, which is kept exact, and the
rest of it comes from convolutions on a lattice. Call everything here with floating-point warnings off.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft

from domain.arrays import Floats, just_before
from domain.errors import InvalidInput
from domain.forecast.asset_lifetimes import SAME_TIME

Hazards = Callable[[Floats], Floats]
"""H under each truth, at a row of ages that they share or a row for each."""

TOO_MANY = "The spares' horizon or lead time spans too many lives to count. Check that it is in the unit of the ages."

_SETTLED = 24  # Mean lives. Each further one adds one part, and the same variance.
_SPENT, _NEGLIGIBLE = 12.0, 1e-9
_MOST_CELLS, _MOST_VALUES = 4096, 3e7
_FIRST_CELL = 0, 1 / 16  # It is divided, since a new part or a very old one may well fail at its start.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True, eq=False)
class Count:
    """Independent counts, by truth and group of assets: `chances` of 0, 1, …, moved up by `shift` and blurred by a
    further `variance`. Each group's occurs `times` times."""

    chances: Floats
    shift: Floats
    variance: Floats
    times: Floats


class Renewals:
    """For times up to `longest`. The `knots` reach the interval or the end of all lives. `fine` is for few truths."""

    def __init__(self, hazards: Hazards, knots: Floats, interval: float, longest: float, *, fine: bool) -> None:
        self._hazards, self._interval, self._cells = hazards, interval, 32 if fine else 16
        ages = (knots[:-1, None] + np.diff(knots)[:, None] * (_NODES + 1) / 2).ravel()
        widths, cum_hazard = (np.diff(knots)[:, None] * _WEIGHTS / 2).ravel(), hazards(ages)
        alive = np.exp(-cum_hazard)
        self.mean = (alive @ widths)[:, None]
        self._dispersion = np.maximum((alive @ (2 * ages * widths))[:, None] / self.mean**2 - 1, 0)
        self._oldest = np.append(ages, knots[-1])[(cum_hazard < _SPENT).sum(axis=1), None]
        self._reach = np.minimum(np.maximum(_SETTLED * self.mean, np.minimum(self._oldest, 100 * self.mean)), longest)
        usual, fewest = (48, 256) if fine else (16, 48)
        # Rounding to the nodes keeps the mean only if the lives spread over a step or so.
        per_life = np.clip(1.2 / np.sqrt(self._dispersion), usual, 4 * usual)
        size = int(np.clip((self._reach / self.mean * per_life).max(), fewest, _MOST_CELLS))
        step = self._reach / size
        self._step = np.where(interval <= self._reach, interval / np.maximum(interval // step, 1), step)
        self._convolve(size + 2)

    def _convolve(self, size: int) -> None:
        """Each life goes to the nearest node. `_spread` has Qₖ less its jump, half a step either side of the nodes."""
        nodes, last = np.arange(size), just_before(np.array(self._interval))
        failed = -np.expm1(-self._hazards(np.minimum((nodes + 0.5) * self._step, last)))
        due = np.rint(self._interval / self._step)
        self._planned = np.where(self._interval <= self._reach, 1 - failed[:, -1:], 0)
        whole = np.diff(failed, prepend=0) + self._planned * (nodes == due)
        length, spread = fft.next_fast_len(2 * size, True), [np.zeros((len(whole), size))]
        one = fft.rfft(whole, length)
        while whole.sum(axis=1).max() > _NEGLIGIBLE:
            k = len(spread)
            if k * whole.size > _MOST_VALUES:
                raise InvalidInput(TOO_MANY)
            spread.append(np.cumsum(whole, axis=1) - self._planned**k * (nodes >= k * due))
            whole = fft.irfft(fft.rfft(whole, length) * one, length)[:, :size]
        self._spread = np.pad(spread, ((0, 0), (0, 0), (1, 0)))

    def _ended(self, times: Floats, widths: Floats | float = 0.0) -> Floats:
        """Qₖ averaged over so wide a stretch around each time, by k, truth and the rest of the times' axes."""
        (count, truths, size), rest = self._spread.shape, (1,) * (times.ndim - 1)
        place = (times / self._step.reshape(-1, *rest) + 0.5).clip(0, size - 1)
        node = np.minimum(place.astype(np.intp), size - 2)
        flat, index = self._spread.reshape(count, -1), node + size * np.arange(truths).reshape(-1, *rest)
        below = flat[:, index]
        ended = below + (place - node) * (flat[:, index + 1] - below)
        ended[0] = times >= 0
        for k in range(1, min(count, int(np.max(times + widths) / self._interval * (1 + SAME_TIME)) + 1)):
            past = times * (1 + SAME_TIME) - k * self._interval
            share = np.where(widths, (past / widths + 0.5).clip(0, 1), past >= 0)
            ended[k] = np.where(share == 1, 1, ended[k] + self._planned.reshape(-1, *rest) ** k * share)
        return np.asarray(ended)

    def _within_reach(self, times: Floats) -> tuple[Floats, Floats]:
        """Each time less enough mean lives, and how many those are."""
        lives = np.ceil(np.maximum(times / (1 + SAME_TIME) - self._reach, 0) / self.mean)
        return times - lives * self.mean, lives

    def _count(self, more_than: Floats, lives: Floats, times: Floats) -> Count:
        chances = -np.diff(more_than.clip(0, 1), axis=0, prepend=1, append=0)
        return Count(chances, lives, lives * self._dispersion, times)

    def from_ages(self, ages: Floats, spans: Floats, times: Floats) -> Count:
        """The parts taken in so much running time by assets of these ages. One of age 0 may yet fail at once."""
        spans, lives = self._within_reach(spans)
        due = np.maximum(self._interval - ages, 0)
        left = np.minimum(due, spans)
        shares = np.append(_FIRST_CELL, np.arange(1, self._cells + 2)) / self._cells
        edges = np.minimum(left, self._oldest)[..., None] * shares
        edges[..., -1] = left  # This further cell holds only the few that outlive nearly all.
        at = np.minimum(ages[:, None] + edges, just_before(np.array(self._interval)))
        cum_hazard = self._hazards(at.reshape(len(at), -1)).reshape(at.shape)
        alive = np.nan_to_num(np.exp(np.where(ages[:, None] > 0, cum_hazard[..., :1], 0) - cum_hazard))
        alive[..., 0] = 1
        later = self._ended(spans[..., None] - (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges))
        more_than = np.einsum("ktgc,tgc->ktg", later, -np.diff(alive))
        if self._interval < np.inf:
            more_than += alive[..., -1] * self._ended(spans * (1 + SAME_TIME) - due)
        return self._count(more_than, lives, times)

    def long_run(self, spans: Floats, times: Floats) -> tuple[Count, Count]:
        """The parts taken in so much running time before any moment of the long run, and before one is taken.

        The first is more than k with the chance ∫₀ᵗ (Qₖ − Qₖ₊₁)/μ.
        """
        spans, lives = self._within_reach(spans)
        cells = self._cells * (1 + int((spans / self.mean).max()))
        areas = self._ended(spans[..., None] * (np.arange(cells) + 0.5) / cells, spans[..., None] / cells).mean(axis=3)
        at_any = -np.diff(areas, axis=0, append=0) * spans / self.mean
        return self._count(at_any, lives, times), self._count(self._ended(spans * (1 - 1e-9))[1:], lives, times)
