"""The plan of a whole fleet, put together from those of its parts, with the errors and caveats of them all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from domain.arrays import Integers
from domain.errors import TOO_EXTREME, Caveat, InvalidInput
from domain.fleet.assets import Assets, quoted
from domain.fleet.columns import AssetFigures, State
from domain.fleet.question import FleetQuestion
from domain.fleet.results import DECISIONS, AssetPlans, FleetPlan, PartialPlan, TypePlan
from domain.forecast.forecast import Forecast
from domain.lifetimes.parametric import Weibull
from domain.policies.costs import RATIO_RULE
from domain.policies.due import RARE_AGE
from domain.policies.table import policy_class

_MOST_ASSET_ERRORS = 50


def assemble(whole: PartialPlan, rows: Integers, assets: Assets, question: FleetQuestion) -> FleetPlan:
    """`whole` has every type, and the figures of these `rows` of the assets. Any others are of an unknown type."""
    figures = AssetFigures.unplanned(len(assets))
    figures[rows] = whole.assets
    failed = figures.state >= State.COSTS_APART
    decisions = np.array(DECISIONS, dtype=object)[np.where(failed, 2, figures.interval == np.inf)].tolist()
    forecast = whole.forecast or (None if question.ends is None else Forecast.of_nothing(question.ends))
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
        *(forecast.caveats if forecast else ()),
    )
    plans = AssetPlans(**vars(figures), id=assets.id, type=assets.type, decision=decisions)
    return FleetPlan(whole.types, plans, forecast, errors, caveats)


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
