"""What may happen in each period: whole futures of some assets, simulated event by event.

Each future first draws the true lifetime, which all the assets of a type share, and then every life from that. So the
futures differ by chance and by the uncertainty about the lifetime together.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from domain.arrays import Flags, Floats, Integers, blocks, quiet
from domain.errors import InvalidInput
from domain.forecast.exact import after, before
from domain.lifetimes.base import Lifetime
from domain.policies.rules import Rules

_LIVES_IN_ALL = 2e7  # Past so many, fewer futures are simulated, and each stands for several.
_FEWEST_FUTURES, _MOST_TRUTHS = 250, 500
_MOST_IN_A_ROW = 20_000
_AT_ONCE = 1 << 15
_SHARES_OF_REACH = np.exp2(np.append(np.arange(-48, -9, 2), np.arange(-108, 1) / 12))
_MOST_BREAKPOINTS = 300
_LOG_LEVELS = 40.0  # ln H is held within ± this, so that the curves of all the truths can lie end to end.
_TIE = 1e-9

_TOO_MANY_LIVES = "This horizon spans too many lives to give ranges. Shorten it, or leave out `uncertainty`."


class Truths(Protocol):
    """The true lifetime of each asset in each future."""

    def next_failure(self, futures: Integers, assets: Integers, ages: Floats, exposures: Floats) -> Floats:
        """The ages at which the cumulative hazards have grown by `exposures`. From age 0, they grow from 0."""


@dataclass(frozen=True, eq=False)
class KnownWeibulls:
    """Assets that each have a Weibull of their own."""

    shapes: Floats
    scales: Floats

    def next_failure(self, futures: Integers, assets: Integers, ages: Floats, exposures: Floats) -> Floats:
        shapes, scales = self.shapes[assets], self.scales[assets]
        levels = (ages / scales) ** shapes + exposures
        return np.where(levels < np.inf, scales * levels ** (1 / shapes), ages)


class DrawnLifetimes:
    """Draws of one type's true lifetime up to the age `reach`, each in straight pieces on Weibull paper."""

    @quiet
    def __init__(self, lifetime: Lifetime, reach: float, rules: Rules, count: int, rng: np.random.Generator) -> None:
        ages, kinks = 1.01 * reach * _SHARES_OF_REACH, lifetime.breakpoints(reach)
        if len(kinks := kinks[kinks > ages[0]]) <= _MOST_BREAKPOINTS:
            ages = np.union1d(ages, np.append(kinks, kinks * (1 - _TIE / 10)))
        else:
            ages = np.union1d(ages, kinks[:: len(kinks) // _MOST_BREAKPOINTS + 1])
        self._count = 1 if lifetime.is_certain else min(count, _MOST_TRUTHS)
        curves = np.log(lifetime.draw(ages, self._count, rng, repairs=rules.repairs))
        self._log_ages, self._curves = np.log(ages), np.maximum.accumulate(curves.clip(-_LOG_LEVELS, _LOG_LEVELS), 1)
        self._in_a_row = (self._curves + 3 * _LOG_LEVELS * np.arange(self._count)[:, None]).ravel()

    def cumulative_hazards(self, truths: Integers, ages: Floats) -> Floats:
        """H under these draws at these ages, which broadcast."""
        size, curves = len(self._log_ages), self._curves.ravel()
        place = np.interp(np.log(ages), self._log_ages, np.arange(size))
        below = truths * size + (node := np.minimum(place.astype(np.intp), size - 2))
        return np.asarray(np.exp(curves[below] + (place - node) * (curves[below + 1] - curves[below])))

    def next_failure(self, futures: Integers, assets: Integers, ages: Floats, exposures: Floats) -> Floats:
        truths, size, curves = futures % self._count, len(self._log_ages), self._curves.ravel()
        starts, used = truths * size, np.flatnonzero(ages > 0)
        exposures[used] += self.cumulative_hazards(truths[used], ages[used])
        levels, failing = np.log(exposures).clip(-_LOG_LEVELS, _LOG_LEVELS), np.full(len(ages), np.inf)
        reached = np.flatnonzero(levels <= curves[starts + size - 1])
        levels, starts = levels[reached], starts[reached]
        above = np.searchsorted(self._in_a_row, levels + 3 * _LOG_LEVELS * truths[reached])
        above = above.clip(starts + 1, starts + size - 1)
        share = np.nan_to_num((levels - curves[above - 1]) / (curves[above] - curves[above - 1])).clip(0, 1)
        high, low = self._log_ages[above - starts], self._log_ages[above - starts - 1]
        failing[reached] = np.exp(low + share * (high - low))
        return np.asarray(np.maximum(failing, ages))


@dataclass(frozen=True, eq=False)
class Events:
    """A failure or a planned replacement for each of some assets, in some future, at a calendar time from today."""

    future: Integers
    asset: Integers
    time: Floats
    failed: Flags


def futures_for(draws: int, lives: float) -> int:
    """How many futures to simulate, of so many lives each, when `draws` are asked for."""
    return int(min(draws, max(_FEWEST_FUTURES, _LIVES_IN_ALL / max(lives, 1))))


def simulate(
    truths: Truths,
    rules: Rules,
    intervals: Floats,
    ages: Floats,
    usage: Floats,
    horizon: float,
    futures: int,
    rng: np.random.Generator,
) -> Iterator[Events]:
    """All that happens up to the horizon, in batches. A replacement comes before a failure at the same moment."""
    for block in blocks(futures * len(ages), _AT_ONCE):
        future, asset = np.divmod(np.arange(block.start, block.stop), len(ages))
        time, age = np.zeros(len(asset)), ages[asset]
        due, working = np.maximum(intervals[asset] - age, 0) / usage[asset], np.ones(len(asset), bool)
        for _ in range(_MOST_IN_A_ROW):
            with np.errstate(all="ignore"):
                failing = truths.next_failure(future, asset, age, rng.standard_exponential(len(asset)))
            breaks = np.where(working, time + (failing - age) / usage[asset], np.inf)
            failed = breaks + _TIE * failing / usage[asset] < due
            time = np.where(failed, breaks, due)
            if not len(kept := np.flatnonzero(time <= after(np.array(horizon)))):
                break
            future, asset, time, failed, due = future[kept], asset[kept], time[kept], failed[kept], due[kept]
            yield Events(future, asset, time, failed)
            age = np.where(failed & rules.repairs, failing[kept], 0)
            due = np.where(failed & (not rules.restarts), due, time + intervals[asset] / usage[asset])
            working = ~failed | (rules.failure != "left")
        else:
            raise InvalidInput(_TOO_MANY_LIVES, "horizon")


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The failures and the cost, with a row for each future and a column for each period."""

    failures: Floats
    cost: Floats

    def __add__(self, other: "Outcomes") -> "Outcomes":
        """Those of two independent sets of assets together."""
        return Outcomes(self.failures + other.failures, self.cost + other.cost)

    @classmethod
    def of(
        cls, batches: Iterator[Events], futures: int, preventive_costs: Floats, failure_costs: Floats, ends: Floats
    ) -> "Outcomes":
        failures, cost = np.zeros((2, futures * len(ends)))
        for events in batches:
            cells = events.future * len(ends) + np.searchsorted(ends[:-1], before(events.time))
            np.add.at(failures, cells[events.failed], 1.0)
            np.add.at(cost, cells, np.where(events.failed, failure_costs[events.asset], preventive_costs[events.asset]))
        return cls(failures.reshape(futures, -1), cost.reshape(futures, -1))

    def repeated(self, draws: int, rng: np.random.Generator) -> "Outcomes":
        """So many rows, in random order, in which each of these futures comes about equally often."""
        rows = rng.permutation(draws) % len(self.cost)
        return Outcomes(self.failures[rows], self.cost[rows])
