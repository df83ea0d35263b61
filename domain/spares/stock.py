"""The stock of one type of part: for a horizon with no resupply, and for a lead time with one-for-one orders.

Demand is the planned replacements, and the failures that take a new part. One true lifetime holds for all of a type's
assets, so their counts are added under each truth, and only then averaged.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from domain import checks
from domain.arrays import Floats, blocks, quiet
from domain.errors import InvalidInput
from domain.forecast.asset_lifetimes import SAME_TIME
from domain.forecast.simulation import DrawnLifetimes, futures_for, simulate
from domain.lifetimes.base import Lifetime
from domain.lifetimes.ensemble import Ensemble
from domain.lifetimes.mixture import Mixture
from domain.numerics.piecewise import approximate
from domain.policies.rules import Rules
from domain.spares.renewals import TOO_MANY, Count, Hazards, Renewals
from domain.spares.totals import Total, least_stock, total_of

_DRAWS, _TRUTHS_AT_ONCE, _FEW_TRUTHS = 500, 128, 8
_MOST_KNOTS, _MOST_INTERVALS = 40, 16
_MOST_SIMULATED, _WATCHED_LIVES = 2e7, 1000
_MOST_ROUNDS, _FAR_AHEAD = 100, 1000 * np.pi  # No whole number of rounds, after which calendars could meet again.
_ROUGH = 5e-3  # A fit of S that is this close leaves far less error in its integrals.


@dataclass(frozen=True)
class Spares:
    """Asks what to stock so that demand is met with the chance `service_level`. Both times are calendar time."""

    horizon: float
    lead_time: float | None = None
    service_level: float = 0.95

    def __post_init__(self) -> None:
        checks.positive(self.horizon, "horizon")
        check_lead_time(self.lead_time)
        checks.probability(self.service_level, "service_level")
        checks.between(self.service_level, 1e-6, 0.999999, "service_level")


def check_lead_time(lead_time: float | None) -> None:
    if lead_time is not None and lead_time != 0:
        checks.non_negative(lead_time, "lead_time")
        checks.positive(lead_time, "lead_time")


@dataclass(frozen=True)
class Stock:
    """The least `stock` that covers the horizon at the service level, and the `probability` that it does.

    `base_stock` is what to keep on hand and on order together, if each part that is taken is reordered at once.
    """

    expected_demand: float
    stock: int
    probability: float
    base_stock: int | None


@dataclass(frozen=True, eq=False)
class Demand:
    """Some assets of one lifetime, with a value for each."""

    lifetime: Lifetime
    rules: Rules
    intervals: Floats
    ages: Floats
    usage: Floats

    @quiet
    def stock(self, asked: Spares, lead_time: float | None) -> Stock:
        if not len(self.ages) or not (self.rules.renews or (self.intervals < np.inf).any()):
            return Stock(0, 0, 1, None if lead_time is None else 0)
        totals = [self._over(asked.horizon, *each) for each in self._truths()]
        base = None if lead_time is None else 1 + self._on_order(lead_time, asked.service_level)
        expected = sum(float(each.weights @ each.means) for each in totals)
        return Stock(expected, *least_stock(totals, asked.service_level), base)

    def _truths(self) -> Iterator[tuple[Floats, Hazards]]:
        """Blocks of what the true lifetime may be, with their weights: a mixture's members, or else draws."""
        life = self.lifetime
        if not self.rules.renews:  # Only planned replacements take a part.
            yield np.ones(1), lambda ages: np.zeros((1, ages.shape[-1]))
        elif _is_listed(life):
            for block in blocks(len(life.member_weights), _TRUTHS_AT_ONCE):
                yield (
                    life.member_weights[block],
                    partial(life.member_cumulative_hazards, np.arange(block.start, block.stop)),
                )
        else:
            drawn = self._drawn(np.random.default_rng(0))
            for block in blocks(_DRAWS, _TRUTHS_AT_ONCE):
                numbers = np.arange(block.start, block.stop)[:, None]
                yield np.full(len(numbers), 1 / _DRAWS), partial(drawn.cumulative_hazards, numbers)

    def _drawn(self, rng: np.random.Generator) -> DrawnLifetimes:
        oldest = max(float(self.lifetime.age_at(14.0)), 2 * self.ages.max())
        reach = min(oldest, 2 * self.lifetime.span[1], self.intervals.max())
        return DrawnLifetimes(self.lifetime, reach, self.rules, _DRAWS, rng)

    def _renewals(self, weights: Floats, hazards: Hazards, interval: float, longest: float) -> Renewals:
        return Renewals(hazards, self._knots(interval), interval, longest, fine=len(weights) <= _FEW_TRUTHS)

    @cached_property
    def _all_knots(self) -> Floats:
        """Close wherever the pooled curve is steep, and going far on if some parts never fail."""
        life, end = self.lifetime, 2 * self.lifetime.span[1]
        knots = life.knots(end)
        if len(knots) > _MOST_KNOTS:
            some = knots[np.linspace(0, len(knots) - 1, _MOST_KNOTS, dtype=int)]
            knots = np.union1d(knots[np.frexp(knots)[0] == 0.5], some)
        knots = approximate(life.reliability, knots, _ROUGH, 0, 0).knots
        return np.append(knots, end * 16.0 ** np.arange(1, 11) if life.reliability(end) > 1e-9 else [])

    def _knots(self, interval: float) -> Floats:
        knots = self._all_knots
        return np.append(knots[knots < interval], min(interval, knots[-1]))

    def _by_interval(self) -> Iterator[tuple[float, Floats, Floats]]:
        """Each interval, with its assets' ages and usage. If there are many, those within 2% are taken as one."""
        many = len(np.unique(self.intervals)) > _MOST_INTERVALS
        keys = np.rint(50 * np.log(self.intervals)) if many else self.intervals
        for rows in (keys == key for key in np.unique(keys)):
            own = np.sort(self.intervals[rows])
            interval = float(own.mean() if many else own[0])
            moved = interval - self.intervals[rows] if interval < np.inf else 0  # So that each is due when it was.
            yield interval, np.clip(self.ages[rows] + moved, 0, interval), self.usage[rows]

    def _over(self, horizon: float, weights: Floats, hazards: Hazards) -> Total:
        most = 1000 if len(weights) <= _FEW_TRUTHS else 32
        if not self.rules.restarts:
            return self._by_calendar(horizon, weights, hazards, most)
        counts = []
        for interval, ages, usage in self._by_interval():
            spans = horizon * usage
            renewals = self._renewals(weights, hazards, interval, spans.max())
            counts += _counts(renewals, _grouped(ages, spans, _planned(interval, ages, spans), most), len(weights))
        return total_of(weights, counts)

    def _by_calendar(self, horizon: float, weights: Floats, hazards: Hazards, most: int) -> Total:
        """Planned replacements keep their dates, and cut the time into stretches whose failures are independent."""
        spans, intervals = horizon * self.usage, self.intervals
        planned = _planned(intervals, self.ages, spans)
        if not self.rules.renews:
            return total_of(weights, [], planned.sum())
        first, renewed = np.minimum(np.maximum(intervals - self.ages, 0), spans), planned > 0
        last = np.maximum(spans - first - (planned - 1) * intervals, 0)[renewed]
        renewals = self._renewals(weights, hazards, np.inf, np.minimum(spans, intervals).max())
        stretches = [
            _grouped(self.ages[first > 0], first[first > 0] * (1 - 1e-9), 0, most),
            _grouped(0 * last[last > 0], last[last > 0], 0, most),
            _grouped(
                0 * intervals[planned > 1], intervals[planned > 1] * (1 - 1e-9), 0, most, planned[planned > 1] - 1
            ),
        ]
        return total_of(weights, _counts(renewals, np.hstack(stretches), len(weights)), planned.sum())

    def _on_order(self, lead_time: float, level: float) -> int:
        """The most parts that are on order when one more is taken, with this chance in the long run."""
        if not lead_time:
            return 0
        if not self.rules.restarts and (self.intervals < np.inf).any():
            return self._simulated_on_order(lead_time, level)
        totals = []
        for weights, hazards in self._truths():
            counts, own = [], []
            for interval, _, usage in self._by_interval():
                _, spans, times = _grouped(0 * usage, lead_time * usage, 0, 16)
                renewals = self._renewals(weights, hazards, interval, spans.max())
                usual, its = renewals.long_run(spans, times)
                counts.append(usual)
                own.append((its, spans / renewals.mean))
            totals.append(total_of(weights, counts, own=own))
        return least_stock(totals, level)[0]

    def _simulated_on_order(self, lead_time: float, level: float) -> int:
        """Assets on one calendar stay in step for ever, so their demands come in lumps, and one round is watched.

        Calendars of different lengths drift apart, so those are watched from far ahead, and for more rounds.
        """
        planned, rng = self.intervals < np.inf, np.random.default_rng(0)
        rounds = (self.intervals / self.usage)[planned]
        life = self.lifetime.restricted_mean_life(self.intervals[planned].max()) if self.rules.renews else np.inf
        rate = float((1 / rounds).sum() + self.usage.sum() / life)
        longest, ages = min(rounds.max(), _MOST_ROUNDS * rounds.min()), np.minimum(self.ages, self.intervals)
        start, period = longest + lead_time, longest
        if rounds.max() > rounds.min():
            period *= max(min(_WATCHED_LIVES / rate, _MOST_ROUNDS * rounds.min()) // longest, 1)
            ages = np.where(planned, (ages + _FAR_AHEAD * longest * self.usage) % self.intervals, ages)
        if not (lives := (start + period) * rate) < _MOST_SIMULATED / 4:
            raise InvalidInput(TOO_MANY)
        futures = int(min(futures_for(2000, 20 * lives), _MOST_SIMULATED / 4 / lives)) if self.rules.renews else 1
        order = np.lexsort((self.intervals, ages, self.usage))
        assets = self.intervals[order], ages[order], self.usage[order]
        rules = self.rules if self.rules.renews else Rules("left", "planned_replacement")
        drawn = self._drawn(rng)
        try:
            batches = list(simulate(drawn, rules, *assets, start + period, futures, rng))
        except InvalidInput:
            raise InvalidInput(TOO_MANY) from None
        future, time, failed = (
            np.concatenate([getattr(each, name) for each in batches]) for name in ("future", "time", "failed")
        )
        taken = ~failed | self.rules.renews
        # The futures lie end to end, so that one search serves them all.
        moments = np.sort((time + 2 * (start + period) * future)[taken])
        future, time = np.divmod(moments, 2 * (start + period))
        on_order = np.arange(len(moments)) - np.searchsorted(moments, moments - lead_time * (1 - 1e-7))
        watched = time > start * (1 + 1e-9)
        future = future[watched].astype(np.intp)
        shares = np.cumsum(np.bincount(on_order[watched], 1 / np.bincount(future)[future]))
        return int(np.searchsorted(shares, level * shares[-1] * (1 - 1e-12)))


def _is_listed(lifetime: Lifetime) -> bool:
    """Whether its members hold all the doubt that there is."""
    mixed = isinstance(lifetime, Mixture) and all(map(_is_listed, lifetime.parts))
    return mixed or isinstance(lifetime, Ensemble) or lifetime.is_certain


def _planned(intervals: Floats | float, ages: Floats, spans: Floats) -> Floats:
    """The planned replacements within so much running time, if nothing fails."""
    left = spans * (1 + SAME_TIME) - np.maximum(intervals - ages, 0)
    return np.where(left >= 0, left // intervals + 1, 0)


def _grouped(ages: Floats, spans: Floats, kinds: Floats | int, most: int, times: Floats | None = None) -> Floats:
    """Rows of ages, spans and how many assets have them. Past `most`, near ones of one kind are taken at their mean."""
    keys = np.array([ages, spans])
    distinct, group = np.unique(keys, axis=1, return_inverse=True)
    if distinct.shape[1] > most:
        ranks = [np.searchsorted(np.sort(each), each) * (most // 2) // len(each) for each in keys]
        coarse = np.broadcast_arrays(*ranks, np.rint(np.log(ages + spans)), np.rint(2 * np.log(spans)), kinds)
        group = np.unique(coarse, axis=1, return_inverse=True)[1]
    order = np.lexsort(keys)  # The sums then have the same last digits in any order of the rows.
    group, weights = group.ravel()[order], (np.ones(len(ages)) if times is None else times)[order]
    counts = np.bincount(group, weights)
    return np.array([*(np.bincount(group, weights * each[order]) / counts for each in keys), counts])


def _counts(renewals: Renewals, groups: Floats, truths: int) -> list[Count]:
    return [renewals.from_ages(*groups[:, block]) for block in blocks(groups.shape[1], 2048 // truths)]
