"""The first stage of a fleet's plan, where its types learn from each other.

`study` puts one type's evidence in brief, with no regard to the others. `learn` is the one small step that joins them,
and gives each a `Lesson`. The model is in `domain.inference.hierarchy`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Floats
from domain.elicitation.panel import Expert
from domain.errors import Caveat, InvalidInput
from domain.fleet import learning_caveats as caveats_of
from domain.fleet.columns import AssetValues
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.survivors import with_assets
from domain.inference.borrowed import BorrowedPrior
from domain.inference.hierarchy.contribution import Contribution
from domain.inference.hierarchy.propagation import Propagated, propagate
from domain.inference.model_average import Model, ModelAverage
from domain.lifetimes.base import Lifetime
from domain.planning.evidence import Evidence
from domain.planning.plan import decide_briefly
from domain.planning.posterior import BayesianUpdate
from domain.planning.summary import Estimate

MOST_NAMES = 200

_ENOUGH_FAILURES = 10  # For a type to be compared with its family by its own evidence alone.
_TO_ENDS = 1.645  # Standard deviations, for a 90% range.
_MODEL_ERROR = 0.04  # In a bias: however many the records, a median is read from an answer no more closely.


@dataclass(frozen=True)
class Alone:
    """A type's advice by its own experts and records."""

    decision: str
    interval: float


@dataclass(frozen=True, eq=False)
class Study:
    """One type's evidence in brief. A type that `keeps` its own lifetime lends to the others, and does not borrow."""

    name: str
    contribution: Contribution
    alone: Alone | None = None
    keeps: bool = False


@dataclass(frozen=True, eq=False)
class Lesson:
    """What one type has from the others. With no `prior`, they had nothing to tell it."""

    prior: BorrowedPrior | None = None
    alone: Alone | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, eq=False)
class TypeFamily:
    """Types that learn from each other, and the `prior` of a new one."""

    name: str
    types: Sequence[str]
    prior: BorrowedPrior

    @property
    def lifetime(self) -> Lifetime:
        """That of a new member, of which nothing else is known."""
        return ModelAverage(Model.borrowing(self.prior, None, weibull_only=False)).lifetime


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """How an expert's answers on these `types` compare with the truth.

    `bias` is their median life over the true one. `error` is their own scatter about that, as a standard deviation
    in log age, and `total_error` adds the error that the whole panel shares on a type.
    """

    name: str
    types: Sequence[str]
    bias: Estimate
    error: float
    total_error: float


@dataclass(frozen=True, eq=False)
class Learned:
    """What a plant has learned of its families and its experts. Each is None where it was not asked for."""

    families: Sequence[TypeFamily] | None = None
    experts: Sequence[TrackRecord] | None = None
    caveats: tuple[Caveat, ...] = ()


def study(kind: PartType, assets: AssetValues, fleet: FleetQuestion) -> Study | None:
    """None if the type takes no part in the learning, or has a fault that its own plan will report."""
    known = kind.known
    if kind.family is None and not (fleet.learn_experts and isinstance(known, Evidence) and known.experts):
        return None
    try:
        if isinstance(known, Lifetime):
            stated = BayesianUpdate(Evidence([Expert(known)])).contribution(kind.family)
            return Study(kind.name, stated, keeps=True)
        evidence = with_assets(kind.evidence, assets.age) if fleet.add_assets_to_records else kind.evidence
        if evidence.is_empty:
            return Study(kind.name, Contribution(kind.family))
        if evidence.method_used == "dirichlet_process":
            smooth = BayesianUpdate(Evidence(evidence.experts, evidence.records))
            return Study(kind.name, smooth.contribution(kind.family), keeps=True)
        update = BayesianUpdate(evidence)
        alone = None
        with suppress(InvalidInput):  # Limits that it cannot meet alone are no reason to leave its records out.
            advice = decide_briefly(update, fleet.about(kind))
            alone = Alone(advice.decision, advice.interval)
        return Study(kind.name, update.contribution(kind.family), alone)
    except (InvalidInput, ArithmeticError):
        return None


def learn(studies: Sequence[Study | None], fleet: FleetQuestion) -> tuple[list[Lesson | None], Learned]:
    """A lesson for each type that was studied, and what the plant has learned. The order of the types is immaterial."""
    studied = sorted(filter(None, studies), key=lambda each: each.name)
    lending = [each for each in studied if not each.contribution.is_empty]
    members, answered = defaultdict[str, list[Study]](list), defaultdict[str, list[str]](list)
    for each in studied:
        if each.contribution.family is not None:
            members[each.contribution.family].append(each)
        for name in dict.fromkeys(each.contribution.answers.names) if fleet.learn_experts else ():
            if name is not None:
                answered[name].append(each.name)
    if len(answered) > MOST_NAMES:
        message = f"The experts have {len(answered):,} names, and at most {MOST_NAMES} can be told apart. Give each "
        raise InvalidInput(f"{message}person one name, and none to those who seldom answer.", "learn_experts")
    known = sorted({each.contribution.family for each in lending if each.contribution.family is not None})
    lessons = {each.name: Lesson(alone=each.alone) for each in studied}
    families, experts = list[TypeFamily](), list[TrackRecord]()
    if lending:
        contributions = [*(each.contribution for each in lending), *map(Contribution, known)]
        result = propagate(contributions, by_name=fleet.learn_experts)
        priors = list(_priors(contributions, result))
        families = [
            TypeFamily(name, [each.name for each in members[name]], prior)
            for name, prior in zip(known, priors[len(lending) :], strict=True)
        ]
        lessons |= _of_lenders(lending, priors, result, fleet)
        for family in families:
            empty = (each.name for each in members[family.name] if each.contribution.is_empty)
            lessons |= dict.fromkeys(empty, Lesson(family.prior, None, (caveats_of.family_only(family.name),)))
        experts = [
            _track_record(name, answered[name], row)
            for name, row in zip(result.names, result.track_records, strict=True)
        ]
    caveats = caveats_of.lone_members({name: len(those) for name, those in members.items()})
    if fleet.learn_experts:
        caveats += caveats_of.of_panel([each.contribution for each in lending])
    learned = Learned(families if members else None, experts if fleet.learn_experts else None, caveats)
    return [lessons[each.name] if each else None for each in studies], learned


def _priors(types: Sequence[Contribution], result: Propagated) -> Iterator[BorrowedPrior]:
    failures, oldest = defaultdict[str | None, float](float), defaultdict[str | None, float](float)
    for each in (each for each in types if each.family is not None):
        failures[each.family] += each.failures
        oldest[each.family] = max(oldest[each.family], each.oldest)
    for each, lives, forms, weights in zip(types, result.priors, result.forms, result.weights, strict=True):
        log_unit, others = float(lives.weights @ lives.mean_x), max(failures[each.family] - each.failures, 0)
        lives = replace(lives, mean_x=lives.mean_x - log_unit)
        yield BorrowedPrior(log_unit, lives, forms, weights, others, oldest[each.family])


def _of_lenders(
    lending: Sequence[Study], priors: Sequence[BorrowedPrior], result: Propagated, fleet: FleetQuestion
) -> dict[str, Lesson]:
    """A type borrows if another of its family has evidence, or its experts can be judged by other types."""
    places = defaultdict[str | None, list[int]](list)
    for place, each in enumerate(lending):
        places[each.contribution.family].append(place)
    judged = fleet.learn_experts and sum(bool(each.contribution.answers.names) for each in lending) > 1
    lessons, lives = {}, result.lives.copy()
    for place, own in enumerate(each.contribution for each in lending):
        if own.table and own.failures >= _ENOUGH_FAILURES:
            lives[place] = own.table.centre
    for family, those in places.items():
        related = family is not None and len(those) > 1
        unlike = caveats_of.unlike(family, lives[those], result.unlike[those]) if family and related else {}
        for row, place in enumerate(those):
            each = lending[place]
            borrows = related or (judged and bool(each.contribution.answers.names))
            caveats = (*unlike.get(row, ()), *caveats_of.KEEPS_OWN * (borrows and each.keeps))
            lessons[each.name] = Lesson(priors[place] if borrows and not each.keeps else None, each.alone, caveats)
    return lessons


def _track_record(name: str, types: list[str], figures: Floats) -> TrackRecord:
    bias, doubt, scatter, whole = figures.tolist()
    ends = _TO_ENDS * math.hypot(doubt, _MODEL_ERROR) * np.array([0, -1, 1])
    return TrackRecord(name, types, Estimate(*np.exp(bias + ends).tolist()), scatter, whole)
