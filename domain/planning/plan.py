"""The whole chain for one part: experts, then records, then a decision."""

from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Progress, no_progress
from domain.errors import Caveat, InvalidInput, brief
from domain.lifetimes.base import Lifetime
from domain.planning import advice_caveats as caveats_of
from domain.planning.evidence import Evidence
from domain.planning.posterior import BayesianUpdate, Posterior
from domain.policies.question import Question
from domain.policies.recommendation import Recommendation, recommend

_FINE = 0.05  # A step under this share of the interval holds no advice back.
_PAYS = 0.15  # A saving that shows that the part ages.


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Posterior):
    """The posterior of one part, and the `recommendation` that rests on it. `caveats` are those of both."""

    recommendation: Recommendation
    question: Question
    """As it was answered: with no interval shorter than the records can resolve."""

    def __repr__(self) -> str:
        return brief(
            self, f"{self.recommendation.in_words}; median life {self.summary.median.estimate:.4g}", self.caveats
        )


def plan(evidence: Evidence, question: Question, progress: Progress = no_progress) -> Plan:
    """From experts, records and costs to the replacement interval of one part that costs least.

    The experts' answers make a prior, the records update it to a posterior, and the policy is costed on that. Read
    the result's `caveats` before acting on its `recommendation`. Input that has no answer raises `InvalidInput`.

    >>> from domain import Costs, Expert, Records, ThreePoints
    >>> evidence = Evidence([Expert(ThreePoints(5, 8, 15))], Records(age=[4, 10, 9], failed=[True, True, False]))
    >>> plan(evidence, Question(Costs(preventive=2, failure=20))).recommendation.decision
    'replace'
    """
    return decide(BayesianUpdate(evidence), question, progress)


def decide(update: BayesianUpdate, question: Question, progress: Progress = no_progress) -> Plan:
    """The second half of `plan`: cost the policy on the posterior, and say what a planner should know of the advice."""
    evidence, posterior, records, step = update.evidence, update.posterior, update.sound_records, update.resolution
    asked, question = question, _resolvable(update, question)
    try:
        advice = recommend(posterior.lifetime, question, progress)
    except InvalidInput as error:
        if error.path == ("lifetime",):  # A plan is given none: its lifetime comes from the evidence.
            error.path = ("experts" if evidence.experts else "records" if len(evidence.records) else "family",)
        raise
    caveats = _suspects(update, question) + _long_lived(update, question, advice)
    # A failure rate that rises early and then levels off is ageing enough to act on.
    caveats += tuple(each for each in posterior.caveats if each.code != "no_ageing" or (advice.saving or 0) < _PAYS)
    if not _heeds_step(update):
        caveats += caveats_of.before_ties(advice.interval, evidence.records, step)
    elif step > _FINE * min(advice.interval, posterior.summary.median.estimate):
        caveats += caveats_of.unresolved(step, advice, _briefly(posterior.lifetime, asked))
    borrowed = update.borrowed.oldest if update.borrowed else 0
    caveats += caveats_of.beyond_records(advice.interval, records, judged=bool(evidence.experts), borrowed=borrowed > 0)
    if question.rules.repairs:
        oldest = max(evidence.oldest_age_stated, records.oldest, borrowed)
        caveats += caveats_of.repairs_extrapolated(advice.interval, oldest)
    caveats += caveats_of.far_tail(posterior, question, advice) + caveats_of.small_saving(advice) + advice.caveats
    caveats += caveats_of.worth_inspecting(question, advice)
    return Plan(**vars(replace(posterior, caveats=caveats)), recommendation=advice, question=question)


def decide_briefly(update: BayesianUpdate, question: Question) -> Recommendation:
    """The decision of `decide`, and nothing else."""
    return _briefly(update.lifetime, _resolvable(update, question))


def _heeds_step(update: BayesianUpdate) -> bool:
    """The Dirichlet process gives the published method's numbers, unless the records themselves state their step."""
    return update.smooth or update.evidence.records.resolution is not None


def _resolvable(update: BayesianUpdate, question: Question) -> Question:
    """With no interval shorter than the step to which the ages were rounded."""
    return replace(question, shortest=max(question.shortest, update.resolution)) if _heeds_step(update) else question


def _briefly(lifetime: Lifetime, question: Question) -> Recommendation:
    """The decision alone, without the draws or the cost curve."""
    return recommend(lifetime, replace(question, times=np.empty(0), uncertainty=None, current_age=None))


def _suspects(update: BayesianUpdate, question: Question) -> tuple[Caveat, ...]:
    rows = update.result.suspects
    if not len(rows):
        return ()
    try:
        otherwise = _briefly(update.result.otherwise(), question)
    except InvalidInput:
        otherwise = None
    return (caveats_of.suspects(rows, update.evidence.records, otherwise, distrusted=update.smooth),)


def _long_lived(update: BayesianUpdate, question: Question, advice: Recommendation) -> tuple[Caveat, ...]:
    rows = update.long_lived_rows
    if not len(rows):
        return ()
    try:
        without = _briefly(update.posterior_without(np.union1d(rows, update.result.suspects)), question)
    except InvalidInput:
        return ()
    return caveats_of.long_lived(rows, update.evidence.records, advice, without)
