"""What a planner should know before acting on a plan, whichever method made it."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from domain.arrays import quiet
from domain.elicitation.outline import Outline
from domain.errors import Caveat
from domain.inference.weibull_likelihood import wear_until_failing
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture
from domain.policies.recommendation import Question, Recommendation
from domain.records import Records

_FAR_OUT, _UNLIKELY = 3.0, 0.01
_STAGES = np.array([0.2, 0.5, 0.8])
_AGEING = 1.3
_FAR_APART = 5.0


def causes_ignored(records: Records) -> tuple[Caveat, ...]:
    """The warning of a method that takes every failure alike."""
    if len(set(records.cause or ()) - {None}) < 2:
        return ()
    detail = "Failures of every cause count alike here. To model each cause by itself, use /v1/posterior/score."
    return (Caveat("causes_ignored", detail),)


def failures_at_birth(records: Records) -> tuple[Caveat, ...]:
    """The warning of a method whose lifetimes are smooth."""
    count = records.count[records.failed & (records.age == 0)].sum()
    detail = (
        f"The {count:g} failures at age 0 are taken to have come soon after it. If such parts never enter service, "
        "leave them out; method `dirichlet_process` keeps them at 0."
    )
    return (Caveat("failures_at_age_zero", detail),) if count else ()


@quiet
def contradiction(pool: Mixture, records: Records) -> tuple[Caveat, ...]:
    """Under a true lifetime, the cumulative hazard that the units went through is on average their failures."""
    if not len(records):
        return ()

    def expected(expert: Lifetime) -> float:
        worn = expert.cumulative_hazard(records.age)
        rows = records.inspected
        since = expert.cumulative_hazard(records.last_ok_age[rows])
        wear = np.clip(np.nan_to_num(worn[rows] - since), 1e-9, 50)
        worn[rows] = since + wear_until_failing(wear)
        rows = records.entry_age > 0
        worn[rows] -= expert.cumulative_hazard(records.entry_age[rows])
        return float(records.count @ np.nan_to_num(worn, nan=np.inf, posinf=np.inf))

    counts, seen = [expected(expert) for expert in pool.parts], records.failures
    if seen > _FAR_OUT * max(counts) and special.gammainc(seen, max(counts)) < _UNLIKELY:
        finding = f"fail sooner than every expert said: {seen:g} failures, where at most {max(counts):.3g} were due"
    elif min(counts) > _FAR_OUT * seen and special.gammaincc(seen + 1, min(counts)) < _UNLIKELY:
        due = f"at least {min(counts):.3g} were due" if min(counts) < 1e9 else "some ages were thought out of reach"
        finding = f"last longer than every expert said: {seen:g} failures, where {due}"
    else:
        return ()
    detail = f"The parts on record {finding}. Check that both mean the same part, failure and unit of time."
    return (Caveat("records_contradict_experts", detail),)


def disagreement(names: Sequence[str], outlines: Sequence[Outline]) -> tuple[Caveat, ...]:
    """Pooled, answers that are far apart look like one part whose life is very scattered."""
    medians = [outline.log_median for outline in outlines]
    factor = math.exp(max(medians) - min(medians))
    detail = (
        f"{names[int(np.argmax(medians))]} expects a life {factor:.3g} times as long as "
        f"{names[int(np.argmin(medians))]} does. Check that they mean the same part, failure and unit of time."
    )
    return (Caveat("experts_far_apart", detail),) if factor > _FAR_APART else ()


def beyond_records(interval: float, records: Records) -> tuple[Caveat, ...]:
    if not records.oldest < interval < math.inf:
        return ()
    seen = f"The oldest part on record reached {records.oldest:g}" if len(records) else "There are no records"
    detail = (
        f"{seen}, so the interval of {interval:.4g} rests on judgement alone. Work up to it in steps, and plan again "
        "as records come in."
    )
    return (Caveat("interval_beyond_records", detail),)


def far_tail(lifetime: Lifetime, question: Question, advice: Recommendation) -> tuple[Caveat, ...]:
    """Running to failure costs a failure every mean life, and a mean can be made by a few very long lives."""
    rate = advice.run_to_failure_cost_rate
    if question.policy == "minimal_repair" or question.discount_rate or not rate:
        return ()
    mean = question.costs.failure / rate
    if lifetime.reliability(mean) >= 0.15:
        return ()
    detail = (
        f"The mean life of {mean:.3g} rests on a few parts that last far longer than the rest, so running to failure "
        "may cost much more than stated. Ask whether the longest lives are meant, or set a `discount_rate`."
    )
    return (Caveat("mean_rests_on_tail", detail),)


@quiet
def no_ageing(lifetime: Lifetime) -> tuple[Caveat, ...]:
    """Compare the mean failure rates while the first fifth, the next 30% and the 30% after that fail."""
    rates = np.diff(-np.log1p(-_STAGES), prepend=0) / np.diff(lifetime.quantile(_STAGES), prepend=0)
    if (rates[1:] > _AGEING * np.minimum.accumulate(rates)[:-1]).any():
        return ()
    detail = (
        "This part does not seem to age: its failure rate barely rises, or falls, so a new one is little better than "
        "an old one. Look to condition monitoring, or to the cause of its failures."
    )
    return (Caveat("no_ageing", detail),)
