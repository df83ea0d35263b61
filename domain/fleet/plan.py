"""Planning a fleet, in three stages: each type's lifetime, each asset's interval, and the forecast.

`plan_fleet` does it all. A caller with several processes can instead have each `study` some types, and `learn` from
them all. Then it gives each some types and their lessons for `plan_types`, or some Weibull assets for `plan_weibulls`,
and passes what they return to `assemble`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from domain import checks
from domain.arrays import Progress, no_progress
from domain.errors import Caveat, InvalidInput
from domain.fleet.assembly import assemble
from domain.fleet.assets import Assets
from domain.fleet.columns import AssetFigures, AssetValues, State
from domain.fleet.intervals import type_figures, weibull_figures, with_costs, with_downtime
from domain.fleet.learning import Lesson, Study, learn, study
from domain.fleet.outlook import Outlook, type_outlook, weibull_outlook
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.results import FleetPlan, PartialPlan, TypePlan, total
from domain.fleet.survivors import survivors_missing, with_assets
from domain.lifetimes.base import Lifetime
from domain.planning.plan import Plan, decide
from domain.planning.posterior import BayesianUpdate
from domain.policies.question import Question
from domain.policies.recommendation import Recommendation, recommend
from domain.records import Records
from domain.spares.stock import Demand, Stock

T = TypeVar("T")

STUDYING = 0.35
"""About the share of the work that comes before the types learn from each other, if they do."""

_NEARLY_ALWAYS = 0.98
_NAMING_ROWS = ("suspect_records", "long_lived_minority")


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
    assets = assets.aged(question.calendar)
    rows, untyped = [assets.rows_of(kind.name) for kind in types], assets.rows_of(None)
    values, studies = [assets.values[each] for each in rows], list[Study | None]()
    share = STUDYING if question.learn_experts or any(kind.family for kind in types) else 0
    for kind, its in zip(types, values, strict=True):
        studies.append(study(kind, its, question))
        progress(share * len(studies) / len(types))
    lessons, learned = learn(studies, question)
    typed = plan_types(types, values, question, lambda done: progress(share + (1 - share) * done), lessons)
    whole = PartialPlan.joined([typed, plan_weibulls(assets.values[untyped], question)])
    return assemble(whole, np.concatenate([*rows, untyped]), assets, question, learned)


def plan_types(
    types: Sequence[PartType],
    assets: Sequence[AssetValues],
    fleet: FleetQuestion,
    progress: Progress = no_progress,
    lessons: Sequence[Lesson | None] = (),
) -> PartialPlan:
    """The plan of some types, each with its `assets`. All the types pass one stage before any starts the next."""
    taught = [lesson or Lesson() for lesson in lessons or [None] * len(types)]
    questions = [fleet.about(kind) for kind in types]
    costed = [with_costs(values, question.costs) for values, question in zip(assets, questions, strict=True)]
    plans: dict[int, PartialPlan] = {}
    failed: set[int] = set()

    def stage(number: int, work: Callable[[int, Progress], T]) -> Iterator[tuple[int, T]]:
        """Do the work for each type that has not failed yet, by its place in `types`."""
        for place, kind in enumerate(types):

            def report(share: float, done: int = number * len(types) + place) -> None:
                progress((done + share) / (3 * len(types)))

            try:
                if place not in failed:
                    yield place, work(place, report)
            except (InvalidInput, ArithmeticError) as error:
                failed.add(place)
                plans[place] = unplanned(TypePlan(kind.name, error=error), len(assets[place]))
            report(1)

    lifetimes = dict(stage(0, lambda i, _: _lifetime(types[i], costed[i], taught[i], fleet)))
    decided = stage(1, lambda i, report: _intervals(types[i], lifetimes.pop(i), questions[i], costed[i], fleet, report))
    plans.update((place, _with_lesson(plan, taught[place])) for place, plan in decided)
    forecast, outcomes = None, None
    ahead = stage(2, lambda i, _: _outlook(types[i], plans[i], questions[i], costed[i], fleet))
    for place, ((expected, simulated), stock) in ahead:
        plans[place] = replace(plans[place], types=[replace(plans[place].types[0], spares=stock)])
        forecast, outcomes = total([forecast, expected]), total([outcomes, simulated])
    whole = PartialPlan.joined([plans[place] for place in range(len(types))])
    return replace(whole, forecast=forecast, outcomes=outcomes)


def plan_weibulls(assets: AssetValues, fleet: FleetQuestion, first_row: int = 0) -> PartialPlan:
    """The last two stages for assets that have no type, and so bring their own lifetimes.

    Sets of them that are planned apart need different `first_row`s, to be simulated independently.
    """
    figures = weibull_figures(assets, fleet)
    return PartialPlan((), figures, *weibull_outlook(assets, figures, fleet, first_row))


def unplanned(kind: TypePlan, assets: int) -> PartialPlan:
    """What stands in for a type that has no plan, and for so many assets of it."""
    return PartialPlan([kind], AssetFigures.unplanned(assets))


def _lifetime(kind: PartType, assets: AssetValues, lesson: Lesson, fleet: FleetQuestion) -> BayesianUpdate | Lifetime:
    if isinstance(kind.known, Lifetime):
        return kind.known
    evidence = with_assets(kind.evidence, assets.age) if fleet.add_assets_to_records else kind.evidence
    update = BayesianUpdate(evidence, lesson.prior)
    _ = update.posterior
    return update


def _intervals(
    kind: PartType,
    known: BayesianUpdate | Lifetime,
    question: Question,
    assets: AssetValues,
    fleet: FleetQuestion,
    progress: Progress,
) -> PartialPlan:
    if isinstance(known, Lifetime):
        lifetime, advice, plan = known, recommend(known, question, progress), None
    else:
        plan = _as_given(decide(known, question, progress), kind.evidence.records, assets, fleet)
        lifetime, advice, question = plan.lifetime, plan.recommendation, plan.question
    figures = type_figures(lifetime, question, advice, assets, fleet.period)
    if any(np.isnan(column).any() for column in figures.columns):
        raise FloatingPointError(f"Some figures of type {kind.name!r} are not numbers.")
    caveats = (plan or advice).caveats + _stops_ignored(advice, fleet)
    return PartialPlan([TypePlan(kind.name, caveats, lifetime, advice, plan)], figures)


def _stops_ignored(advice: Recommendation, fleet: FleetQuestion) -> tuple[Caveat, ...]:
    if fleet.ends is None or advice.availability is None or advice.availability > _NEARLY_ALWAYS:
        return ()
    detail = (
        f"The forecast lets parts age through their stops, which take {1 - advice.availability:.0%} of the time, so "
        "its counts and costs are up to that much too high."
    )
    return (Caveat("forecast_ignores_downtime", detail),)


def _with_lesson(plan: PartialPlan, lesson: Lesson) -> PartialPlan:
    (kind,) = plan.types
    caveats = (*lesson.caveats, *kind.caveats)
    whole = kind.plan and replace(kind.plan, caveats=caveats)
    return replace(plan, types=[replace(kind, caveats=caveats, plan=whole, alone=lesson.alone)])


def _as_given(plan: Plan, records: Records, assets: AssetValues, fleet: FleetQuestion) -> Plan:
    """The plan in terms of the records that were given, which lack any rows that were added for the assets."""
    if not fleet.add_assets_to_records:
        return replace(plan, caveats=(*survivors_missing(records, assets.age), *plan.caveats))
    note = f" Any rows from {len(records)} on are parts in service."
    caveats = (replace(each, detail=each.detail + note * (each.code in _NAMING_ROWS)) for each in plan.caveats)
    suspects = plan.suspect_records[plan.suspect_records < len(records)]
    return replace(plan, suspect_records=suspects, caveats=tuple(caveats))


def _outlook(
    kind: PartType, plan: PartialPlan, question: Question, assets: AssetValues, fleet: FleetQuestion
) -> tuple[Outlook, Stock | None]:
    lifetime, planned = plan.types[0].lifetime, plan.assets.state < State.COSTS_APART
    assert lifetime
    assets, figures = with_downtime(assets[planned], replace(question, discount_rate=0)), plan.assets[planned]
    try:
        outlook = type_outlook(kind.name, lifetime, question, assets, figures, fleet)
        if fleet.spares is None:
            return outlook, None
        demand = Demand(lifetime, question.rules, figures.interval, assets.age, assets.usage)
        return outlook, demand.stock(fleet.spares, fleet.spares.lead_time if kind.lead_time is None else kind.lead_time)
    except InvalidInput as error:
        if error.path == ("horizon",):  # The horizon suits the other types, so this one is what is at fault.
            error.path = ()
        raise
