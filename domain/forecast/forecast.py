"""A fleet's expected failures, planned replacements and cost in each period, from today's ages."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, frozen, quiet
from domain.errors import Caveat, InvalidInput
from domain.forecast.asset_lifetimes import SAME_TIME, ByCalendar, OwnWeibulls, SharedLifetime
from domain.forecast.exact import Cohorts, first_generation, repairs
from domain.forecast.totals import add_later_events, exact_totals
from domain.lifetimes.base import Lifetime
from domain.policies.rules import Rules
from domain.policies.table import PolicyChoice, policy_class

MOST_PERIODS = 10_000
DEFAULT_PERIODS = 12
MANY_OF_ONE_USAGE = 32

_SMOOTH_AIM, _ROUGH_AIM, _TOLERATED = 1e-4, 3e-4, 1e-3
_MANY_MEMBERS, _LOOSER = 24, 10  # So many stand for a posterior, to about 1%. Finer lattices would add nothing.
_NOISE = 1e-10

_ENDLESS_REPAIRS = (
    "By this horizon a part is older than its lifetime allows, and would need repairs without end. Shorten the "
    "horizon, widen the lifetime, or use policy `age` or `block`."
)
_TOO_MANY_LIVES = (
    "This horizon spans too many lives to count. Shorten it, and check that it is in the unit of the ages."
)
_OUTLIVED = Caveat(
    "older_than_lifetime",
    "Some assets are older than their lifetime allows, so the forecast has them fail at once. Check their ages, "
    "or widen the lifetime.",
)


@dataclass(frozen=True, eq=False)
class Forecast:
    """The expected failures, planned replacements and cost in each period (start, end]. The first includes time 0."""

    period_end: Floats
    failures: Floats
    replacements: Floats
    cost: Floats
    caveats: tuple[Caveat, ...] = ()

    @classmethod
    def of_nothing(cls, ends: Floats) -> "Forecast":
        return cls(ends, *frozen(np.zeros((3, len(ends)))))

    def __add__(self, other: "Forecast") -> "Forecast":
        """The forecast of both fleets, over the same periods."""
        if not np.array_equal(self.period_end, other.period_end):
            raise ValueError("Only forecasts over the same periods can be added.")
        return Forecast(
            self.period_end,
            frozen(self.failures + other.failures),
            frozen(self.replacements + other.replacements),
            frozen(self.cost + other.cost),
            tuple(dict.fromkeys((*self.caveats, *other.caveats))),
        )


def period_ends(horizon: float, period: float | None = None) -> Floats:
    """The ends of the periods up to the horizon: twelve equal ones by default. The last may be shorter.

    >>> period_ends(0.3, 0.1).tolist(), period_ends(25, 10).tolist()
    ([0.1, 0.2, 0.3], [10.0, 20.0, 25.0])
    """
    checks.positive(horizon, "horizon")
    if period is None:
        period = horizon / DEFAULT_PERIODS
    else:
        checks.positive(period, "period")
    count = math.ceil(horizon / period * (1 - 1e-9))
    if count > MOST_PERIODS:
        raise InvalidInput(
            f"This makes {count:,.6g} periods, and the limit is {MOST_PERIODS:,}. Give a period of at least "
            f"{horizon / MOST_PERIODS:g}, or a shorter horizon.",
            "period",
        )
    # Fifteen digits give back the decimal that was meant: 0.3 for three periods of 0.1.
    return frozen([*(float(f"{number * period:.15g}") for number in range(1, count)), horizon])


def forecast(
    lifetime: Lifetime,
    policy: PolicyChoice,
    intervals: ArrayLike,
    ages: ArrayLike,
    preventive_costs: ArrayLike,
    failure_costs: ArrayLike,
    ends: Floats,
    usage: ArrayLike = 1.0,
) -> Forecast:
    """The forecast for assets of one lifetime, with a value for each asset. An infinite interval runs to failure.

    `ends` are in calendar time, of which each asset ages for a share `usage`.

    >>> from domain.lifetimes.parametric import Exponential
    >>> forecast(Exponential(20), "block", [10, 10], [0, 12], [1, 1], [3, 3], period_ends(20, 10)).cost.round(3)
    array([6., 5.])
    """
    rules = policy_class(policy).rules
    (use, interval, age), weights = _merged([usage], intervals, ages, preventive_costs, failure_costs)
    if len(age) and not rules.repairs and lifetime.cumulative_hazard(0) == np.inf:
        raise InvalidInput("Every part fails at age 0, so failures never end; check the lifetime.", "lifetime")
    reach = float(np.minimum(age + use * ends[-1], interval).max(initial=0))
    # A mixture's expected repairs are already the average of its members'.
    lifetimes = SharedLifetime(lifetime, reach, lifetime.costed_by_member and not rules.repairs)
    # Many ages of one usage can be pooled. The other assets are followed together, each by its own clock.
    shares, counts = np.unique(use, return_counts=True)
    common = shares[(counts > MANY_OF_ONE_USAGE) | (len(shares) == 1)]
    rest = ~np.isin(use, common)
    others = ByCalendar(lifetimes, use[rest]), interval[rest] / use[rest], age[rest] / use[rest], weights[:, rest]
    total = _forecast(Cohorts(*others), rules, ends)
    for share in common:
        alike = Cohorts(lifetimes, interval, age, weights).take(np.flatnonzero(use == share))
        total += replace(_forecast(alike, rules, ends * share), period_end=total.period_end)
    return total


def forecast_weibulls(
    shapes: ArrayLike,
    scales: ArrayLike,
    policy: PolicyChoice,
    intervals: ArrayLike,
    ages: ArrayLike,
    preventive_costs: ArrayLike,
    failure_costs: ArrayLike,
    ends: Floats,
) -> Forecast:
    """The forecast for assets that each have a Weibull of their own."""
    (shape, scale, interval, age), weights = _merged([shapes, scales], intervals, ages, preventive_costs, failure_costs)
    return _forecast(Cohorts(OwnWeibulls(shape, scale), interval, age, weights), policy_class(policy).rules, ends)


def forecast_seconds(types: int, assets: int, weibull_assets: int, periods: int) -> float:
    """Roughly how long it takes to forecast `assets` of `types` types, and `weibull_assets` more."""
    followed = types + min(assets, 5000 * types) + weibull_assets
    return 0.003 * types + 1e-5 * assets + followed * (6e-5 + 5e-7 * periods)


def _merged(
    keys: list[ArrayLike], intervals: ArrayLike, ages: ArrayLike, preventive_costs: ArrayLike, failure_costs: ArrayLike
) -> tuple[Floats, Floats]:
    """Merge the assets that are alike in `keys`, interval and age, counting all that are overdue as of one age.

    Returns those columns in a fixed order, and the weights of `Cohorts`.
    """
    given = (*keys, intervals, np.minimum(ages, intervals), 1, preventive_costs, failure_costs)
    distinct, weights = np.split(np.array(np.broadcast_arrays(*map(np.atleast_1d, given)), float), [len(keys) + 2])
    if not weights.size:
        return distinct, weights
    order = np.lexsort(distinct[::-1])
    first = np.flatnonzero(np.append(True, (distinct[:, order[1:]] != distinct[:, order[:-1]]).any(axis=0)))
    return distinct[:, order[first]], np.add.reduceat(weights[:, order], first, axis=1)


@quiet
def _forecast(cohorts: Cohorts, rules: Rules, ends: Floats) -> Forecast:
    ends = frozen(ends)
    if not len(cohorts):
        return Forecast.of_nothing(ends)
    outlived = cohorts.outlived & (not rules.repairs)
    caveats = [_OUTLIVED] if outlived.any() else []
    slack = _LOOSER if len(cohorts.lifetimes.member_weights) > _MANY_MEMBERS else 1
    totals, error = exact_totals(cohorts, rules, ends, repairs if rules.repairs else first_generation)
    if rules.renews:
        aim = slack * (_ROUGH_AIM if cohorts.lifetimes.has_atoms or slack > 1 else _SMOOTH_AIM)
        totals, lattice_error = add_later_events(cohorts, rules, ends, totals, aim)
        error = max(error, lattice_error)
    if not np.isfinite(totals).all():
        raise InvalidInput(_ENDLESS_REPAIRS if rules.repairs else _TOO_MANY_LIVES, "horizon")
    # A period can be so short beside an age that adding the two loses it.
    oldest = cohorts.ages[~(cohorts.overdue | outlived)].max(initial=0)
    error = max(error, float(SAME_TIME * oldest / ends[0]))
    if error > slack * _TOLERATED:
        caveats.append(_approximate(error))
    # Below the rounding noise of the periods before it, a period has nothing.
    totals[totals < _NOISE * totals.max(axis=1, keepdims=True)] = 0
    failures, replacements, cost = totals
    return Forecast(ends, frozen(failures), frozen(replacements), frozen(cost), tuple(caveats))


def _approximate(error: float) -> Caveat:
    bound = f"up to about {10.0 ** math.ceil(math.log10(error)):.0%}" if error <= 0.1 else "more than 10%"
    return Caveat(
        "forecast_approximate",
        f"The forecast for some assets may be off by {bound} in a single period. Longer periods or a shorter horizon "
        "make it more accurate.",
    )
