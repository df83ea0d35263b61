"""From a fleet's plan and the plant's stops to the work in each stop."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain import checks
from domain.arrays import Floats, Progress, no_progress
from domain.errors import Caveat, InvalidInput, brief
from domain.fleet.assets import Assets, quoted
from domain.fleet.calendar import Day
from domain.fleet.columns import AssetFigures, State
from domain.fleet.intervals import with_costs, with_downtime
from domain.fleet.plan import plan_fleet
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.results import FleetPlan, TypePlan
from domain.lifetimes.base import Lifetime
from domain.shutdowns.assignment import WIDE_GAP, assign
from domain.shutdowns.problem import NONE, Problem
from domain.shutdowns.savings import savings

MOST_SHUTDOWNS, MOST_OPTIONS = 200, 3_000_000

_NOISE = 1e-5  # Of a replacement's cost. A smaller saving is within the error of the curves.


@dataclass(frozen=True)
class Shutdown:
    """A planned stop, at a calendar `time` from today or on a `date`. `setup_cost` is paid if any job is done in it.

    The jobs' hours may come to at most `hours`, and their prices to `budget`.
    """

    name: str
    time: float | None = None
    date: Day | None = None
    setup_cost: float = 0.0
    hours: float | None = None
    budget: float | None = None

    def __post_init__(self) -> None:
        checks.named(self.name, "name")
        if self.time is None and self.date is None:
            raise InvalidInput("Is missing; give the `time` from today, or a `date`.", "time")
        if self.time is not None and self.date is not None:
            raise InvalidInput("Give a `time` or a `date`, not both.", "date")
        if self.time is not None and self.time < 0:
            raise InvalidInput(
                "Is in the past. Times count from today, which is 0; leave out stops that are over.", "time"
            )
        for name in ("time", "setup_cost", "hours", "budget"):
            checks.non_negative(getattr(self, name) or 0, name)


@dataclass(frozen=True)
class ShutdownWork:
    """One stop's jobs: their number, `hours` (None if some are unknown) and prices, and their saving after set-up."""

    name: str
    time: float
    date: str | None
    held: bool
    jobs: int
    hours: float | None
    cost: float
    saving: float


@dataclass(frozen=True, eq=False)
class AssetShutdowns:
    """Each asset's stop or None, and what that saves: 0 for none, and infinite for an asset that has no plan."""

    id: Sequence[str | int]
    type: Sequence[str | None]
    shutdown: Sequence[str | None]
    saving: Floats


@dataclass(frozen=True, eq=False, repr=False)
class ShutdownPlan:
    """The work in each stop, and its `saving` in all. No plan saves over `gap` more. The rest is the fleet's."""

    assets: AssetShutdowns
    shutdowns: Sequence[ShutdownWork]
    saving: float
    gap: float
    types: Sequence[TypePlan]
    errors: Sequence[InvalidInput]
    caveats: tuple[Caveat, ...]
    as_of: str | None
    unit: str | None

    def __repr__(self) -> str:
        jobs, held = sum(each.jobs for each in self.shutdowns), sum(each.held for each in self.shutdowns)
        return brief(
            self, f"{jobs:,} jobs in {held} of {len(self.shutdowns)} stops, saving {self.saving:,.4g}", self.caveats
        )


def plan_shutdowns(
    types: Sequence[PartType],
    assets: Assets,
    shutdowns: Sequence[Shutdown],
    question: FleetQuestion | None = None,
    progress: Progress = no_progress,
) -> ShutdownPlan:
    """Which stop each asset's next replacement should go into, if any. Plan again after each stop.

    >>> from domain import Costs, Weibull
    >>> belt = PartType("belt", Weibull(3, 18), Costs(preventive=10, failure=60), shutdown_cost=4)
    >>> assets = Assets(id=["F-1", "F-2"], type=["belt", "belt"], age=[0, 7])
    >>> plan_shutdowns([belt], assets, [Shutdown("Easter", time=1)]).assets.shutdown
    [None, 'Easter']
    """
    question = question or FleetQuestion()
    assets = assets.aged(question.calendar)
    times_of(shutdowns, assets, question)
    check_hours(shutdowns, assets, {kind.name: (place, kind.hours) for place, kind in enumerate(types)})
    fleet = plan_fleet(types, assets, without_outlook(question), lambda done: progress(done / 2))
    known = [replace(kind, known=plan.lifetime) for kind, plan in zip(types, fleet.types, strict=True) if plan.lifetime]
    return fill_shutdowns(fleet, known, assets, shutdowns, question, lambda done: progress((1 + done) / 2))


def without_outlook(question: FleetQuestion) -> FleetQuestion:
    """A forecast and spares follow each part's own day, so they would not describe the plan with its stops."""
    return replace(question, horizon=None, period=None, uncertainty=None, spares=None)


def times_of(shutdowns: Sequence[Shutdown], assets: Assets, question: FleetQuestion) -> Floats:
    """The calendar time until each stop, once they have been checked together."""
    if not 0 < len(shutdowns) <= MOST_SHUTDOWNS:
        raise InvalidInput(f"Give from 1 to {MOST_SHUTDOWNS} stops, not {len(shutdowns):,}.", "shutdowns")
    if len(shutdowns) * len(assets) > MOST_OPTIONS:
        message = f"Assets times stops may be at most {MOST_OPTIONS:,}. Give only the next stops, or split the fleet."
        raise InvalidInput(message, "shutdowns")
    checks.distinct_names([each.name for each in shutdowns], "shutdowns")
    times, calendar = [], question.calendar
    for place, each in enumerate(shutdowns):
        if each.date is not None and calendar is None:
            raise InvalidInput("Is missing; give today's date and `unit`, to count to a shutdown's `date`.", "as_of")
        times.append(
            calendar.time_until(each.date, "shutdowns", place, "date")
            if calendar and each.date is not None
            else each.time
        )
    return np.array(times, float)


def check_hours(shutdowns: Sequence[Shutdown], assets: Assets, hours: Mapping[str, tuple[int, object]]) -> None:
    """`hours` has each type's place and hours, by its name."""
    limited = [each.name for each in shutdowns if each.hours is not None]
    lacking = [name for name, (_, given) in hours.items() if given is None and len(assets.rows_of(name))]
    if limited and lacking:
        message = (
            f"Is missing; the stop {quoted(limited[:1])} limits the hours, so each type needs those of one job. "
            f"Give them for {quoted(lacking)}, or leave out that limit."
        )
        raise InvalidInput(message, "types", hours[lacking[0]][0], "hours")


def fill_shutdowns(
    fleet: FleetPlan,
    types: Sequence[PartType],
    assets: Assets,
    shutdowns: Sequence[Shutdown],
    question: FleetQuestion,
    progress: Progress = no_progress,
) -> ShutdownPlan:
    """The second half of `plan_shutdowns`. `types` are those that have a plan, each with its lifetime as `known`."""
    times = times_of(shutdowns, assets, question)
    order = sorted(range(len(times)), key=lambda stop: (times[stop], shutdowns[stop].name))
    problem = problem_of(fleet, types, assets, [shutdowns[stop] for stop in order], times[order], question, progress)
    # The solver meets the jobs in an order that the rows of the request do not set.
    jobs = np.lexsort((list(map(str, assets.id)), *problem.needs.T, *problem.savings.T))
    needs = np.nan_to_num(problem.needs)
    found = assign(
        replace(problem, savings=problem.savings[jobs], needs=needs[jobs]), lambda done: progress((1 + done) / 2)
    )
    stops = np.empty_like(found.stops)
    stops[jobs] = found.stops
    saved = np.where(stops == NONE, 0, problem.savings[np.arange(len(stops)), stops])
    dates, work = question.calendar.dates_after(times) if question.calendar else [None] * len(times), {}
    for column, stop in enumerate(order):
        own = jobs[found.stops == column]
        hours, cost = problem.needs[own].sum(axis=0).tolist()
        saving = float(saved[own].sum() - problem.setups[column]) if len(own) else 0.0
        work[stop] = ShutdownWork(
            shutdowns[stop].name,
            float(times[stop]),
            dates[stop],
            bool(len(own)),
            len(own),
            None if np.isnan(hours) else hours,
            cost,
            saving,
        )
    names = np.array([*(shutdowns[stop].name for stop in order), None], object)[stops].tolist()
    placed = AssetShutdowns(
        assets.id,
        assets.type or [None] * len(assets),
        names,
        np.where(fleet.assets.state < State.COSTS_APART, saved, np.inf),
    )
    gap = found.bound - found.value if found.bound > found.value * (1 + 1e-9) else 0.0
    caveats = (*fleet.caveats, *_caveats(types, assets, question, found.value, gap))
    listed = [work[stop] for stop in range(len(times))]
    return ShutdownPlan(placed, listed, found.value, gap, fleet.types, fleet.errors, caveats, fleet.as_of, fleet.unit)


def problem_of(
    fleet: FleetPlan,
    types: Sequence[PartType],
    assets: Assets,
    shutdowns: Sequence[Shutdown],
    times: Floats,
    question: FleetQuestion,
    progress: Progress = no_progress,
) -> Problem:
    """A job's needs are its hours, NaN if they are unknown, and its price."""
    gains, needs = np.full((len(assets), len(times)), -np.inf), np.zeros((len(assets), 2))
    figures = AssetFigures(*(getattr(fleet.assets, name) for name in AssetFigures.__dataclass_fields__))
    for done, kind in enumerate(types):
        progress(done / len(types) / 2)
        rows = assets.rows_of(kind.name)
        if not len(rows := rows[figures.state[rows] < State.COSTS_APART]):
            continue
        assert isinstance(kind.known, Lifetime)
        asked = question.about(kind)
        own = with_costs(assets.values[rows], asked.costs)
        prices = own.preventive_cost if kind.shutdown_cost is None else np.full(len(rows), float(kind.shutdown_cost))
        saved = savings(kind.known, asked, with_downtime(own, asked), figures[rows], prices, times)
        gains[rows] = np.where(saved > _NOISE * own.preventive_cost[:, None], saved, -np.inf)
        needs[rows] = np.column_stack([np.full(len(rows), np.nan if kind.hours is None else kind.hours), prices])
    limits = np.nan_to_num(np.array([(each.hours, each.budget) for each in shutdowns], float), nan=np.inf)
    setups = np.array([each.setup_cost for each in shutdowns]) * np.exp(-question.discount_rate * times)
    return Problem(gains, needs, limits, setups)


def _caveats(
    types: Sequence[PartType], assets: Assets, question: FleetQuestion, saving: float, gap: float
) -> Iterator[Caveat]:
    alike = (kind for kind in types if kind.shutdown_cost is None and question.about(kind).downtime is None)
    if names := [kind.name for kind in alike if len(assets.rows_of(kind.name))]:
        yield Caveat(
            "no_shutdown_cost",
            f"A replacement costs as much in a stop as on any day for {quoted(names)}, so a stop has nothing to offer. "
            "Give each type its `shutdown_cost`, without the lost production.",
        )
    if len(rows := assets.rows_of(None)):
        detail = f"Only a type has a `shutdown_cost`, so these assets are left to their own days: {assets.named(rows)}."
        yield Caveat("shutdowns_need_types", detail)
    if unused := [name for name in ("horizon", "period", "uncertainty", "spares") if getattr(question, name)]:
        detail = f"A plan of shutdowns has no forecast or spares, and makes no use of `{'`, `'.join(unused)}`."
        yield Caveat("option_unused", detail)
    if gap > WIDE_GAP * saving:
        detail = "The search stopped at its limit of work. The plan keeps every limit, but another might save up to "
        yield Caveat("gap_wide", f"{detail}{gap:,.4g} more.")
