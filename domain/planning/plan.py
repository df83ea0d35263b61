"""The whole chain for one part: experts, then records, then a decision."""

from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Progress, no_progress
from domain.errors import Caveat, InvalidInput
from domain.lifetimes.base import Lifetime
from domain.planning import advice_caveats as caveats_of
from domain.planning.belief import Belief, Weighing, oldest_age_stated
from domain.planning.evidence import Evidence
from domain.policies.recommendation import Question, Recommendation, recommend

_FINE = 0.05  # A step under this share of the interval holds no advice back.


@dataclass(frozen=True, eq=False)
class Plan(Belief):
    recommendation: Recommendation
    question: Question
    """As it was answered: with no interval shorter than the records can resolve."""


def plan(evidence: Evidence, question: Question, progress: Progress = no_progress) -> Plan:
    """Weigh the experts and the records of one part, and find the interval that costs least under what they leave."""
    weighing = Weighing(evidence)
    belief, records, step = weighing.belief, weighing.sound_records, weighing.resolution
    # The Dirichlet process gives the published method's numbers, unless the records themselves state their step.
    heeded = weighing.smooth or evidence.records.resolution is not None
    asked, question = question, replace(question, shortest=max(question.shortest, step)) if heeded else question
    try:
        advice = recommend(belief.lifetime, question, progress)
    except InvalidInput as error:
        if error.path == ("lifetime",):  # A plan is given none: its lifetime comes from the evidence.
            error.path = ("experts" if evidence.experts else "records",)
        raise
    caveats = _suspects(weighing, question) + _long_lived(weighing, question, advice) + belief.caveats
    if not heeded:
        caveats += caveats_of.before_ties(advice.interval, evidence.records, step)
    elif step > _FINE * min(advice.interval, belief.summary.median.estimate):
        caveats += caveats_of.unresolved(step, advice, _briefly(belief.lifetime, asked))
    caveats += caveats_of.beyond_records(advice.interval, records, judged=bool(evidence.experts))
    if question.policy == "minimal_repair":
        caveats += caveats_of.repairs_extrapolated(advice.interval, max(oldest_age_stated(evidence), records.oldest))
    caveats += caveats_of.far_tail(belief, question, advice) + caveats_of.small_saving(advice) + advice.caveats
    return Plan(**vars(replace(belief, caveats=caveats)), recommendation=advice, question=question)


def _briefly(lifetime: Lifetime, question: Question) -> Recommendation:
    """The decision alone, without the draws or the cost curve."""
    return recommend(lifetime, replace(question, times=np.empty(0), uncertainty=None, current_age=None))


def _suspects(weighing: Weighing, question: Question) -> tuple[Caveat, ...]:
    update = weighing.update
    if not len(update.suspects):
        return ()
    try:
        otherwise = _briefly(update.otherwise(), question)
    except InvalidInput:
        otherwise = None
    return (caveats_of.suspects(update.suspects, weighing.evidence.records, otherwise, doubted=weighing.smooth),)


def _long_lived(weighing: Weighing, question: Question, advice: Recommendation) -> tuple[Caveat, ...]:
    rows = weighing.long_lived_rows
    if not len(rows):
        return ()
    try:
        without = _briefly(weighing.posterior_without(np.union1d(rows, weighing.update.suspects)), question)
    except InvalidInput:
        return ()
    return caveats_of.long_lived(rows, weighing.evidence.records, advice, without)
