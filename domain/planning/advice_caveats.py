"""What a planner should know before acting on a plan's interval."""

import math

import numpy as np

from domain.arrays import Integers
from domain.errors import Caveat, listed
from domain.planning.posterior import Posterior
from domain.policies.question import Question
from domain.policies.recommendation import Recommendation
from domain.records import Records

_ROWS_NAMED = 5
_FAR_PAST = 1.5
_PILE = 3
_COSTLY = 3  # Planned replacements.
_MUCH_LONGER, _OTHER_SAVING, _SMALL_SAVING = 1.5, 0.15, 0.01


def _named(rows: Integers, records: Records) -> str:
    each = [
        f"{row} ({'failed' if records.failed[row] else 'working'} at {records.age[row]:.6g})"
        for row in rows[:_ROWS_NAMED].tolist()
    ]
    return f"Row{'s' * (len(rows) > 1)} {listed(each, _ROWS_NAMED, len(rows))} of the records, counted from 0,"


def suspects(rows: Integers, records: Records, otherwise: Recommendation | None, *, distrusted: bool) -> Caveat:
    """Name the rows that are probably mistakes, and say what the advice would be `otherwise`.

    That is with the rows taken as right if the method `distrusted` them, and without them if it did not.
    """
    verdict, they, them = (
        ("are probably mistakes", "they", "them") if len(rows) > 1 else ("is probably a mistake", "it", "it")
    )
    subject = f"{_named(rows, records)} {verdict}"
    if distrusted:
        effect = f"The plan gives {them} little weight. If {they} were right, "
        effect += (
            f"the advice would be to {otherwise.in_words}." if otherwise else f"no smooth lifetime would fit {them}."
        )
    else:
        effect = f"This method believes {them}."
        effect += f" Without {them} the advice would be to {otherwise.in_words}." if otherwise else ""
    return Caveat("suspect_records", f"{subject}, such as a missed work order leaves. {effect} Check {them}.")


def long_lived(rows: Integers, records: Records, advice: Recommendation, without: Recommendation) -> tuple[Caveat, ...]:
    """Warn if the advice hangs on a few long lives: if that `without` these rows is much unlike it."""
    shorter, longer = sorted((advice.interval, without.interval))
    savings = advice.saving or 0, without.saving or 0
    moved = longer > _MUCH_LONGER * shorter and (max(savings) > _SMALL_SAVING or advice.saving is None)
    if not moved and abs(savings[0] - savings[1]) < _OTHER_SAVING:
        return ()
    them = "them" if len(rows) > 1 else "it"
    detail = (
        f"{_named(rows, records)} lasted far longer than the rest, and the plan takes that as real. Without {them} "
        f"the advice would be to {without.in_words}. Check {them} for missed work orders, and for another make or duty."
    )
    return (Caveat("long_lived_minority", detail),)


def small_saving(advice: Recommendation) -> tuple[Caveat, ...]:
    """Warn if replacing saves too little to tell from running to failure."""
    if (
        advice.interval == math.inf
        or advice.saving is None
        or advice.saving >= _SMALL_SAVING
        or not advice.by_cost_alone
    ):
        return ()
    detail = (
        f"Replacing saves under {_SMALL_SAVING:.0%}, less than the evidence can tell. Running to failure is as good."
    )
    return (Caveat("saving_negligible", detail),)


def worth_inspecting(question: Question, advice: Recommendation) -> tuple[Caveat, ...]:
    """Point onward if the advice is to run to failure, and failures are costly."""
    times = 1 / question.whole_costs.ratio
    if advice.interval < math.inf or times < _COSTLY:
        return ()
    detail = (
        f"A failure costs {times:,.0f} planned replacements, so inspection may pay where a schedule does not. If the "
        "part gives warning, such as noise or a leak, see `condition_inspection()`; if its failure is hidden, see "
        "`failure_finding()`."
    )
    return (Caveat("consider_inspection", detail),)


def unresolved(step: float, advice: Recommendation, unbounded: Recommendation) -> tuple[Caveat, ...]:
    """Warn if the `unbounded` advice is for an interval shorter than the step to which the ages were rounded."""
    if unbounded.interval >= min(step, advice.interval):
        return ()
    detail = (
        f"The ages are rounded to steps of {step:.4g}, so the records cannot judge a shorter interval, and none is "
        f"advised. The fitted lifetime alone would say to {unbounded.in_words}. Record finer ages, or if these are "
        "exact, set `resolution` to 0."
    )
    return (Caveat("interval_unresolved", detail),)


def before_ties(interval: float, records: Records, step: float) -> tuple[Caveat, ...]:
    """Warn if the interval falls just before a pile of tied failures, which the method took as exact."""
    tied = records.count[records.failed & np.isclose(records.age, interval, rtol=1e-9, atol=0)].sum() if step else 0
    detail = (
        f"The interval falls just before {tied:g} failures that share its age. If ages were rounded, about half of "
        f"those came earlier, and the cost is understated. Set the records' `resolution` to {step:.4g}, or use "
        "method `auto`."
    )
    return (Caveat("interval_unresolved", detail),) if tied >= _PILE else ()


def beyond_records(interval: float, records: Records, *, judged: bool, borrowed: bool = False) -> tuple[Caveat, ...]:
    """Warn if no part on record has reached the interval, which experts `judged` or is `borrowed` from a family."""
    if not records.oldest < interval < math.inf:
        return ()
    seen = f"The oldest part on record reached {records.oldest:g}" if len(records) else "There are no records"
    basis = " and ".join(["judgement"] * judged + ["the family's other types"] * borrowed) or "extrapolation"
    detail = (
        f"{seen}, so the interval of {interval:.4g} rests on {basis} alone. Work up to it in steps, and plan again "
        "as records come in."
    )
    return (Caveat("interval_beyond_records", detail),)


def repairs_extrapolated(interval: float, oldest: float) -> tuple[Caveat, ...]:
    """Warn if the interval lies far past the `oldest` age that an expert or a record speaks of."""
    if not _FAR_PAST * oldest < interval < math.inf:
        return ()
    detail = (
        f"No expert or record speaks of an age past {oldest:.4g}, so how often a part needs repair on the way to "
        f"{interval:.4g} is extrapolation. Count the repairs as parts pass that age, and plan again."
    )
    return (Caveat("repairs_extrapolated", detail),)


def far_tail(posterior: Posterior, question: Question, advice: Recommendation) -> tuple[Caveat, ...]:
    """Warn if the cost of running to failure, one failure every mean life, rests on a few very long lives."""
    rate = advice.run_to_failure_cost_rate
    if not question.rules.renews or question.discount_rate or not rate:
        return ()
    pooled = question.whole_costs.failure / rate - (question.downtime.failure if question.downtime else 0)
    mean = posterior.summary.mean_life.estimate if posterior.lifetime.costed_by_member else pooled
    if posterior.lifetime.reliability(mean) >= 0.15:
        return ()
    detail = (
        f"The mean life of {mean:.3g} rests on a few parts that last far longer than the rest, so running to failure "
        "may cost much more than stated. Ask whether the longest lives are meant, or set a `discount_rate`."
    )
    return (Caveat("mean_rests_on_tail", detail),)
