"""Rough times in seconds for the types and assets of a fleet, which decide where it runs and whether it may."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import orjson

from domain.elicitation.histogram import FailureCounts
from domain.elicitation.quantiles import Quantiles
from domain.elicitation.three_point import ThreePoints
from domain.planning.assets import Parts
from domain.planning.fleet import Terms
from domain.planning.forecast import forecast_seconds
from service.operations import effort
from service.operations.fleet_pieces import TYPE, load_type
from service.problems import Problem
from service.schemas.fleet import Fleet

_TYPE = 0.008
_WEIGHING = 0.025
_RECORD = 3e-6
_DRAW = 5e-5
_CURVE_VALUE = 1e-6  # For each asset, and each part of its lifetime beyond the first.

_FOLLOWED_MEMBER = 1.2e-4  # For each age that a forecast follows it from.

_TYPES_ALWAYS_READ = 6
_PLAIN_BYTES = 1500
_LIVES_IF_UNKNOWN = 10
_QUICK_MEDIAN_PARTS = 20


def as_sent(document: Any) -> float:
    """A type's time, judged without reading it, since that is work for the pieces."""
    ages = _inside(document, "records", "age") or _inside(document, "lifetime", "records", "age")
    draws = 0 if _inside(document, "uncertainty") is None else 2000
    return (
        _TYPE
        + (_WEIGHING if _inside(document, "lifetime") is None else 0)
        + _RECORD * (len(ages) if isinstance(ages, list) else 0)
        + _DRAW * draws
    )


def surcharges(fleet: Fleet) -> Iterator[float]:
    """What takes longer than it seems as sent, type by type, and then for the Weibull assets.

    A fleet of a few types might be planned in the web process, so those are all read. Of many plain ones, only a
    sample is, and the others are taken to live as long as the last that was read.
    """
    terms, rows = fleet.terms, fleet.assets.rows
    stride, lives = math.ceil(len(fleet.types) / _TYPES_ALWAYS_READ), float(_LIVES_IF_UNKNOWN)
    for place, (document, name) in enumerate(zip(fleet.types, fleet.names, strict=True)):
        assets = 0 if name is None else effort.count(rows.get(name))
        if place % stride and _is_plain(document, terms):
            size = effort.SMOOTH if _inside(document, "lifetime") is None else effort.Size(1, 0)
            yield _of_assets(assets, size, lives, terms)
            continue
        try:
            request = load_type(document, terms)
            with TYPE.refusing():
                planning = max(TYPE.seconds(request) - as_sent(document), 0)
                size, lives = _size_and_lives(request, terms)
        except Problem:
            continue  # Its piece will report it.
        yield planning + _of_assets(assets, size, lives, terms)
    if None in rows:
        yield _of_weibulls(fleet.assets.parts[rows[None]], terms)


def _is_plain(document: Any, terms: Terms) -> bool:
    """Whether a type is short but for its records, and asks for nothing that multiplies the work."""
    if not isinstance(document, dict):
        return True
    text = orjson.dumps(document | {"records": None})
    multipliers = (
        b'"uncertainty"' in text
        or b'"every"' in text
        or b'"averaging"' in text
        or (document.get("policy") or terms.policy) == "block"
    )
    return len(text) <= _PLAIN_BYTES and not multipliers


def _size_and_lives(request: dict[str, Any], terms: Terms) -> tuple[effort.Size, float]:
    """The size of a type's lifetime, and about how many of its lives the horizon spans."""
    if "lifetime" in request:
        answers, size = [request["lifetime"]], effort.size(request["lifetime"])
    else:
        evidence = request["evidence"]
        answers, size = [each.answer for each in evidence.experts], effort.of_plan(evidence)
    if terms.horizon is None or len(answers) > _QUICK_MEDIAN_PARTS:
        return size, _LIVES_IF_UNKNOWN
    lives = map(_typical_life, answers) if answers else [request["evidence"].records.age_reached_by(0.5)]
    life = min(filter(None, lives), default=math.inf)
    return size, terms.horizon / life if life < math.inf else _LIVES_IF_UNKNOWN


def _typical_life(answer: Any) -> float:
    if isinstance(answer, ThreePoints):
        return answer.mode
    if isinstance(answer, FailureCounts):
        return float(answer.edges[-1])
    if isinstance(answer, Quantiles):
        return float(answer.ages.max())
    return float(answer.quantile([0.5])[0]) if effort.size(answer).parts <= _QUICK_MEDIAN_PARTS else math.inf


def _of_assets(assets: int, size: effort.Size, lives: float, terms: Terms) -> float:
    parts = size.parts
    seconds = _CURVE_VALUE * assets * (parts - 1)
    if assets and terms.ends is not None:
        seconds += (parts - 1) * forecast_seconds(1, min(assets, 1000), 0, len(terms.ends))
        seconds += parts * min(0.004 * math.sqrt(lives), 2)
        seconds += size.costed * (_FOLLOWED_MEMBER * min(assets, 100) + _CURVE_VALUE * assets)
    return seconds


def _of_weibulls(parts: Parts, terms: Terms) -> float:
    """A forecast's lattice grows with the lives that it spans, up to a fixed size."""
    return 0 if terms.horizon is None else min(0.002 * math.sqrt(np.sum(terms.horizon / parts.scale)), 3)


def _inside(document: Any, *path: str) -> Any:
    for name in path:
        document = document.get(name) if isinstance(document, dict) else None
    return document
