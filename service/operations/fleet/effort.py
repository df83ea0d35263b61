"""Rough times in seconds for the types and assets of a fleet, which decide where it runs and whether it may."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from domain.arrays import Floats, Integers
from domain.fleet.columns import AssetValues
from domain.fleet.question import FleetQuestion
from domain.forecast.forecast import forecast_seconds
from domain.forecast.simulation import futures_for
from domain.lifetimes.base import Lifetime
from domain.policies.table import POLICIES, policy_class
from service.operations import effort
from service.operations.fleet.pieces import TYPE, load_type
from service.problems import Problem
from service.schemas.fleet import Fleet

ASSET = 1e-6  # To plan one whose interval is known, or to read and write one.
_OWN_COSTS = 2e-5
_TYPE = 0.008
_UPDATE = 0.025
_JOINING, _JOINED_TYPE = 0.08, 0.006
_RECORD = 3e-6
_DRAW = 5e-5
_CURVE_VALUE = 1e-6  # For each asset, and each part of its lifetime beyond the first.
_SIMULATED_LIFE = 1.2e-7
_FOLLOWED_MEMBER = 1.2e-4  # For each age that a forecast follows it from.
_STOCK, _STOCKED_TRUTH, _DRAWN_TRUTHS = 0.004, 1e-5, 500
_STOCKED_INTERVALS, _CONVOLVED_LIVES, _SIMULATED_STOCK = 60, 12, 0.1

_TYPES_ALWAYS_READ = 6
_PLAIN_VALUES = 150
_MULTIPLIERS = {"uncertainty", "every", "averaging", "downtime", "limits"}  # Fields that make a short type slow.
_RENEWING = [name for name, policy in POLICIES.items() if policy.rules.renews_within_interval]
_LIVES_IF_UNKNOWN = 10
_QUICK_MEDIAN_PARTS = 20


def of_types(fleet: Fleet, rows: list[Integers]) -> list[float]:
    """The time of each type with these rows of the assets, judged without reading the types."""
    values, periods = fleet.assets.values, effort.count(fleet.question.ends)
    own_costs = ~(np.isnan(values.preventive_cost) & np.isnan(values.failure_cost))
    return [
        _as_sent(document)
        + ASSET * len(its)
        + _OWN_COSTS * int(own_costs[its].sum())
        + (forecast_seconds(1, len(its), 0, periods) if periods and len(its) else 0)
        + _simulating(len(its), 0, fleet.question)
        for document, its in zip(fleet.types, rows, strict=True)
    ]


def of_learning(fleet: Fleet) -> float:
    """What it adds to study each type, and to join them."""
    return _JOINING + sum(_as_sent(each) + _JOINED_TYPE for each in fleet.types) if fleet.learns else 0


def of_weibulls(count: int, question: FleetQuestion) -> float:
    """The time of so many assets that have their own Weibulls."""
    rules, periods = policy_class(question.policy).rules, effort.count(question.ends)
    plain, discounted = (1.5e-5, 5e-5) if rules.renews_within_interval else (2e-7 if rules.repairs else 1e-6, 1e-5)
    forecasting = forecast_seconds(0, 0, count, periods) if periods and count else 0
    return count * (discounted if question.discount_rate else plain) + forecasting + _simulating(count, 0, question)


def _simulating(assets: int, lives: float, question: FleetQuestion) -> float:
    """The ranges of a forecast for so many assets, which each see so many more lives than the one in place."""
    if question.uncertainty is None or question.ends is None or not assets:
        return 0
    draws, total = question.uncertainty.draws, assets * (1 + min(lives, 1e6))
    return 0.003 + 2e-4 * lives + _SIMULATED_LIFE * (total * futures_for(draws, total) + draws * len(question.ends))


def _as_sent(document: Any) -> float:
    ages = _inside(document, "records", "age") or _inside(document, "lifetime", "records", "age")
    draws = 0 if _inside(document, "uncertainty") is None else 2000
    updating = _UPDATE if _inside(document, "lifetime") is None else 0
    return _TYPE + updating + _RECORD * (len(ages) if isinstance(ages, list) else 0) + _DRAW * draws


def surcharges(fleet: Fleet) -> Iterator[float]:
    """What takes longer than it seems as sent, type by type, and then for the Weibull assets.

    A fleet of a few types might be planned in the web process, so those are all read. Of many plain ones, only a
    sample is, and the others are taken to live as long as the last that was read.
    """
    question = fleet.question
    stride, lives, stocked = math.ceil(len(fleet.types) / _TYPES_ALWAYS_READ), float(_LIVES_IF_UNKNOWN), 0.0
    for place, (document, name) in enumerate(zip(fleet.types, fleet.names, strict=True)):
        assets = fleet.assets.values[np.empty(0, np.intp) if name is None else fleet.assets.rows_of(name)]
        if place % stride and _is_plain(document, question):
            size = effort.SMOOTH if _inside(document, "lifetime") is None else effort.Size(1, 0)
            yield _of_assets(assets.usage, size, lives, question) + _of_spares(
                assets, size, stocked, document, question
            )
            continue
        try:
            request = load_type(document, question)
            with TYPE.refusing():
                planning = max(TYPE.seconds(request) - _as_sent(document), 0)
                size, lives = _size_and_lives(request, question.horizon)
                if spares := question.spares:
                    longest = max(spares.horizon, document.get("lead_time") or spares.lead_time or 0)
                    stocked = _size_and_lives(request, longest)[1]
        except Problem:
            continue  # Its piece will report it.
        yield planning + _of_assets(assets.usage, size, lives, question)
        yield _of_spares(assets, size, stocked, document, question)
    if question.horizon is not None:
        # A forecast's lattice grows with the lives that it spans, up to a fixed size.
        yield min(0.002 * math.sqrt(np.nansum(question.horizon / fleet.assets.values.scale)), 3)
        if count := len(fleet.assets.rows_of(None)):
            lives = float(np.nanmean(question.horizon / fleet.assets.values.scale))
            yield _simulating(count, 2 * lives, question) - _simulating(count, 0, question)


def _is_plain(document: Any, question: FleetQuestion) -> bool:
    """Whether a type is short but for its records, and asks for nothing that multiplies the work."""
    values = [document | {"records": None}] if isinstance(document, dict) else []
    for value in values:
        if isinstance(value, dict | list):
            if len(values) + len(value) > _PLAIN_VALUES or (isinstance(value, dict) and _MULTIPLIERS & value.keys()):
                return False
            values += value.values() if isinstance(value, dict) else value
    return (_inside(document, "policy") or question.policy) not in _RENEWING


def _size_and_lives(request: dict[str, Any], horizon: float | None) -> tuple[effort.Size, float]:
    """The size of a type's lifetime, and about how many of its lives the horizon spans."""
    if "lifetime" in request:
        answers, size = [request["lifetime"]], effort.size(request["lifetime"])
    else:
        evidence = request["evidence"]
        answers, size = [each.answer for each in evidence.experts], effort.of_plan(evidence)
    if horizon is None or len(answers) > _QUICK_MEDIAN_PARTS:
        return size, _LIVES_IF_UNKNOWN
    if not answers and not request["evidence"].records.oldest:
        return size, _LIVES_IF_UNKNOWN
    lives = map(_typical_life, answers) if answers else [request["evidence"].records.age_reached_by(0.5)]
    life = min(filter(None, lives), default=math.inf)
    return size, horizon / life if life < math.inf else _LIVES_IF_UNKNOWN


def _typical_life(answer: Any) -> float:
    if not isinstance(answer, Lifetime):
        return float(answer.oldest_age)
    return float(answer.quantile([0.5])[0]) if effort.size(answer).parts <= _QUICK_MEDIAN_PARTS else math.inf


def _of_assets(usage: Floats, size: effort.Size, lives: float, question: FleetQuestion) -> float:
    """The time of a type's assets, which have these usages."""
    parts, assets = size.parts, len(usage)
    seconds = _CURVE_VALUE * assets * (parts - 1)
    if assets and question.ends is not None:
        seconds += (parts - 1) * forecast_seconds(1, min(assets, 1000), 0, len(question.ends))
        seconds += parts * min(0.004 * math.sqrt(lives), 2)
        followed = int(np.minimum(np.unique(usage, return_counts=True)[1], 100).sum())
        seconds += size.costed * (_FOLLOWED_MEMBER * followed + _CURVE_VALUE * assets)
        seconds += _simulating(assets, 2 * lives, question) - _simulating(assets, 0, question)
    return seconds


def _of_spares(assets: AssetValues, size: effort.Size, lives: float, document: Any, question: FleetQuestion) -> float:
    """For a horizon of so many lives. Assets with their own costs have their own intervals, each counted apart."""
    if question.spares is None or not len(assets):
        return 0
    truths = _DRAWN_TRUTHS if size.processes else max(size.members, size.costed, 1)
    costs = np.unique(np.nan_to_num(assets.preventive_cost) + 1j * np.nan_to_num(assets.failure_cost))
    in_step = (_inside(document, "policy") or question.policy) in _RENEWING
    intervals = 1 if in_step else min(len(costs), _STOCKED_INTERVALS)
    each = _STOCKED_TRUTH * truths * (min(len(assets) / intervals, 32) + min(lives, _CONVOLVED_LIVES) ** 2)
    simulated = in_step and (question.spares.lead_time or _inside(document, "lead_time"))
    return intervals * (_STOCK + each) + 2 * ASSET * len(assets) + _SIMULATED_STOCK * bool(simulated)


def _inside(document: Any, *path: str) -> Any:
    for name in path:
        document = document.get(name) if isinstance(document, dict) else None
    return document
