"""The plan of a whole fleet, put together from those of its parts, with the errors and caveats of them all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple

import numpy as np

from domain.arrays import Integers
from domain.errors import TOO_EXTREME, Caveat, InvalidInput
from domain.fleet.assets import Assets, quoted
from domain.fleet.columns import AssetFigures, State
from domain.fleet.learning import Learned
from domain.fleet.question import FleetQuestion
from domain.fleet.results import DECISIONS, AssetPlans, FleetForecast, FleetPlan, FleetSpares, PartialPlan, TypePlan
from domain.forecast.forecast import Forecast
from domain.forecast.simulation import Outcomes
from domain.lifetimes.parametric import Weibull
from domain.policies.costs import RATIO_RULE
from domain.policies.due import RARE_AGE
from domain.policies.table import policy_class

_MOST_ASSET_ERRORS = 50


def assemble(
    whole: PartialPlan, rows: Integers, assets: Assets, question: FleetQuestion, learned: Learned
) -> FleetPlan:
    """`whole` has every type, and the figures of these `rows` of the assets. Any others are of an unknown type."""
    figures = AssetFigures.unplanned(len(assets))
    figures[rows] = whole.assets
    failed = figures.state >= State.COSTS_APART
    decisions = np.array(DECISIONS, dtype=object)[np.where(failed, 2, figures.interval == np.inf)].tolist()
    forecast, calendar = _forecast(whole, question), question.calendar
    dates = calendar.dates_after(figures.due_in / assets.values.usage) if calendar else None
    errors = (
        *_type_errors(whole.types),
        *_unknown_types(assets, [each.name for each in whole.types if each.name is not None]),
        *_costs_apart(assets, np.flatnonzero(figures.state == State.COSTS_APART)),
    )
    caveats = (
        *_left_out(assets, np.flatnonzero(failed), question),
        *assets.caveats,
        *_too_old(assets, np.flatnonzero(figures.state == State.PLANNED_BUT_TOO_OLD)),
        *_of_weibulls(assets, question),
        *_of_types(whole.types),
        *learned.caveats,
        *(forecast.caveats if forecast else ()),
        *_undated(assets, figures, dates),
        *_of_uncertainty(question),
        *_unstocked(assets, question),
    )
    plans = AssetPlans(**vars(figures), id=assets.id, type=assets.type, decision=decisions, due_date=dates)
    as_of = None if question.as_of is None else str(question.as_of)
    return FleetPlan(
        whole.types,
        plans,
        forecast,
        errors,
        caveats,
        as_of,
        question.unit,
        learned.families,
        learned.experts,
        _spares(whole.types, question),
    )


def _forecast(whole: PartialPlan, question: FleetQuestion) -> FleetForecast | None:
    if (ends := question.ends) is None:
        return None
    expected, ranges = whole.forecast or Forecast.of_nothing(ends), {}
    if question.uncertainty:
        for name, drawn in vars(whole.outcomes or Outcomes(*np.zeros((2, 1, len(ends))))).items():
            ranges[f"{name}_lower"], ranges[f"{name}_upper"] = question.uncertainty.central(drawn)
    dates = question.calendar.dates_after(ends) if question.calendar else None
    return FleetForecast(**vars(expected), period_end_date=dates, **ranges)


def _spares(types: Sequence[TypePlan], question: FleetQuestion) -> FleetSpares | None:
    if question.spares is None:
        return None
    rows = [astuple(kind.spares) if kind.spares else (None,) * 4 for kind in types]
    demand, stock, chance, base = np.nan_to_num(np.array(rows, float).reshape(-1, 4).T, nan=np.inf)
    led = question.spares.lead_time is not None or (base < np.inf).any()
    return FleetSpares([kind.name for kind in types], demand, stock, chance, base if led else None)


def _unstocked(assets: Assets, question: FleetQuestion) -> Iterator[Caveat]:
    if question.spares and len(rows := assets.rows_of(None)):
        detail = f"Spares are stocked by type, and these assets have none, so they are left out: {assets.named(rows)}."
        yield Caveat("spares_need_types", detail)


def _undated(assets: Assets, figures: AssetFigures, dates: list[str | None] | None) -> Iterator[Caveat]:
    if dates and len(rows := np.flatnonzero((np.array(dates, object) == np.array(None)) & (figures.due_in < np.inf))):
        detail = f"These assets are due after the year 9999, and have no date: {assets.named(rows)}. Check `unit`."
        yield Caveat("date_out_of_range", detail)


def _of_uncertainty(question: FleetQuestion) -> Iterator[Caveat]:
    if question.uncertainty and question.horizon is None:
        detail = "A fleet's `uncertainty` gives the ranges of its forecast, which needs a `horizon`. For those of each "
        yield Caveat("option_unused", f"{detail}type's advice, put it in `defaults`.")
    elif question.uncertainty:
        yield from question.uncertainty.few_draws


def _type_errors(types: Sequence[TypePlan]) -> Iterator[InvalidInput]:
    for place, error in enumerate(each.error for each in types):
        if isinstance(error, InvalidInput):
            yield InvalidInput(str(error), "types", place, *error.path)
        elif error:
            yield InvalidInput(TOO_EXTREME, "types", place)


def _unknown_types(assets: Assets, names: list[str]) -> Iterator[InvalidInput]:
    known, others = {None, *names}, f", or use one of {quoted(names)}" if names else ""
    for name in [name for name in assets.rows if name not in known][:_MOST_ASSET_ERRORS]:
        rows = assets.rows[name]
        message = f"No type is named {quoted([name])}, so these assets have no plan: {assets.named(rows)}."
        yield InvalidInput(f"{message} Add it to `types`{others}.", "assets", "type", int(rows[0]))


def _costs_apart(assets: Assets, rows: Integers) -> Iterator[InvalidInput]:
    for row in rows[:_MOST_ASSET_ERRORS].tolist():
        column = "preventive_cost" if np.isnan(assets.values.failure_cost[row]) else "failure_cost"
        yield InvalidInput(f"{RATIO_RULE}. The other is the type's.", "assets", column, row)


def _left_out(assets: Assets, rows: Integers, question: FleetQuestion) -> Iterator[Caveat]:
    if len(rows):
        effect = "" if question.horizon is None else ", and the forecast leaves them out"
        yield Caveat(
            "assets_not_planned", f"Some assets could not be planned{effect}: {assets.named(rows)}. See `errors`."
        )


def _of_weibulls(assets: Assets, question: FleetQuestion) -> Iterator[Caveat]:
    """What `recommend` would warn of for Weibull assets whose endless repairs cost without bound, or nothing."""
    policy, shapes = policy_class(question.policy), assets.values.shape
    for rows in map(np.flatnonzero, (shapes > 1, shapes < 1)):
        if len(rows) and policy.rules.repairs and not question.discount_rate:
            for caveat in policy(Weibull(float(shapes[rows[0]]), 1), (1, 1)).caveats:
                yield caveat.about(f"Assets {assets.named(rows)}")


def _too_old(assets: Assets, rows: Integers) -> Iterator[Caveat]:
    if len(rows):
        yield Caveat(
            "age_unlikely",
            f"By their lifetimes, under 1 part in {RARE_AGE:,} reaches the age of these assets: "
            f"{assets.named(rows)}. One that is older than any part can be is taken to fail at once. "
            "Check the unit of time, and add them to the records as survivors.",
        )


def _of_types(types: Sequence[TypePlan]) -> Iterator[Caveat]:
    """One warning for each code, however many types have it."""
    names, first = defaultdict[str, list[str | None]](list), dict[str, str]()
    for kind in types:
        for code, detail in {caveat.code: caveat.detail for caveat in reversed(kind.caveats)}.items():
            names[code].append(kind.name)
            first.setdefault(code, detail)
    for code, those in names.items():
        where = f"Type {quoted(those)}" if len(those) == 1 else f"Types {quoted(those)}. For the first"
        yield Caveat(code, f"{where}: {first[code]}")
