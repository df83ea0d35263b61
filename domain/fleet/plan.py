"""Planning a fleet, in three stages: each type's lifetime, each asset's interval, and the forecast.

`plan_fleet` does it all. A caller with several processes can instead give each some types for `plan_types`, or some
Weibull assets for `plan_weibulls`, and pass what they return to `assemble`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from domain import checks
from domain.arrays import Progress, no_progress
from domain.errors import InvalidInput
from domain.fleet.assembly import assemble
from domain.fleet.assets import Assets
from domain.fleet.columns import AssetFigures, AssetValues, State
from domain.fleet.intervals import type_figures, weibull_figures, with_costs
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.results import FleetPlan, PartialPlan, TypePlan
from domain.forecast.forecast import forecast, forecast_weibulls
from domain.lifetimes.base import Lifetime
from domain.planning.plan import decide
from domain.planning.posterior import BayesianUpdate
from domain.policies.recommendation import Question, recommend

T = TypeVar("T")


def plan_fleet(
    types: Sequence[PartType], assets: Assets, question: FleetQuestion | None = None, progress: Progress = no_progress
) -> FleetPlan:
    """When to replace each of a plant's assets, and the failures, replacements and cost to expect in each period.

    A type that cannot be planned does not stop the others: its assets get the decision `error`, and the result's
    `errors` say why.

    >>> from domain import Costs, Weibull
    >>> belt = PartType("belt", Weibull(3, 18), Costs(preventive=1, failure=6))
    >>> plan_fleet([belt], Assets(id=["F-1", "F-2"], type=["belt", "belt"], age=[2, 11])).assets.due_in.round(1)
    array([6.4, 0. ])
    """
    question = question or FleetQuestion()
    checks.distinct_names([kind.name for kind in types], "types")
    rows, untyped = [assets.rows_of(kind.name) for kind in types], assets.rows_of(None)
    typed = plan_types(types, [assets.values[each] for each in rows], question, progress)
    whole = PartialPlan.joined([*typed, plan_weibulls(assets.values[untyped], question)])
    return assemble(whole, np.concatenate([*rows, untyped]), assets, question)


def plan_types(
    types: Sequence[PartType], assets: Sequence[AssetValues], fleet: FleetQuestion, progress: Progress = no_progress
) -> list[PartialPlan]:
    """A plan for each type and its `assets`. All the types pass one stage before any starts the next."""
    questions = [fleet.about(kind) for kind in types]
    costed = [with_costs(values, question.costs) for values, question in zip(assets, questions, strict=True)]
    failed: dict[int, PartialPlan] = {}

    def stage(number: int, work: Callable[[int, Progress], T]) -> dict[int, T]:
        """Do the work for each type that has not failed yet, by its place in `types`."""
        results = {}
        for place, kind in enumerate(types):

            def report(share: float, done: int = number * len(types) + place) -> None:
                progress((done + share) / (3 * len(types)))

            try:
                if place not in failed:
                    results[place] = work(place, report)
            except (InvalidInput, ArithmeticError) as error:
                failed[place] = unplanned(TypePlan(kind.name, error=error), len(assets[place]))
            report(1)
        return results

    lifetimes = stage(0, lambda i, _: _lifetime(types[i]))
    intervals = stage(
        1, lambda i, report: _intervals(types[i].name, lifetimes.pop(i), questions[i], costed[i], fleet, report)
    )
    forecasts = stage(2, lambda i, _: _with_forecast(intervals[i], questions[i], costed[i], fleet))
    return [failed.get(place) or forecasts[place] for place in range(len(types))]


def plan_weibulls(assets: AssetValues, fleet: FleetQuestion) -> PartialPlan:
    """The last two stages for assets that have no type, and so bring their own lifetimes."""
    figures = weibull_figures(assets, fleet)
    if fleet.ends is None:
        return PartialPlan((), figures)
    each = (figures.interval, assets.age, assets.preventive_cost, assets.failure_cost)
    return PartialPlan((), figures, forecast_weibulls(assets.shape, assets.scale, fleet.policy, *each, fleet.ends))


def unplanned(kind: TypePlan, assets: int) -> PartialPlan:
    """What stands in for a type that has no plan, and for so many assets of it."""
    return PartialPlan([kind], AssetFigures.unplanned(assets))


def _lifetime(kind: PartType) -> BayesianUpdate | Lifetime:
    if isinstance(kind.known, Lifetime):
        return kind.known
    update = BayesianUpdate(kind.known)
    _ = update.posterior
    return update


def _intervals(
    name: str,
    known: BayesianUpdate | Lifetime,
    question: Question,
    assets: AssetValues,
    fleet: FleetQuestion,
    progress: Progress,
) -> PartialPlan:
    if isinstance(known, Lifetime):
        lifetime, advice, plan = known, recommend(known, question, progress), None
    else:
        plan = decide(known, question, progress)
        lifetime, advice, question = plan.lifetime, plan.recommendation, plan.question
    figures = type_figures(lifetime, question, advice, assets, fleet.period)
    if any(np.isnan(column).any() for column in figures.columns):
        raise FloatingPointError(f"Some figures of type {name!r} are not numbers.")
    return PartialPlan([TypePlan(name, (plan or advice).caveats, lifetime, advice, plan)], figures)


def _with_forecast(plan: PartialPlan, question: Question, assets: AssetValues, fleet: FleetQuestion) -> PartialPlan:
    lifetime, planned = plan.types[0].lifetime, plan.assets.state < State.COSTS_APART
    if fleet.ends is None or lifetime is None or not planned.any():
        return plan
    each = (plan.assets.interval, assets.age, assets.preventive_cost, assets.failure_cost)
    intervals, ages, preventive, failure = (column[planned] for column in each)
    try:
        ahead = forecast(lifetime, question.policy, intervals, ages, preventive, failure, fleet.ends)
    except InvalidInput as error:
        if error.path == ("horizon",):  # The horizon suits the other types, so this one is what is at fault.
            error.path = ()
        raise
    return replace(plan, forecast=ahead)
