"""What a planner should know about the experts, the records and the lifetime that came of them."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from domain.arrays import quiet
from domain.elicitation.approximation import WeibullApproximation
from domain.errors import Caveat
from domain.inference.fit_check import FitCheck
from domain.inference.weibull_likelihood import cum_hazard_at_failure
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture
from domain.planning.summary import AGEING, rise_of
from domain.records import Records

_FAR_OUT, _UNLIKELY = 3.0, 0.01
_CLEARLY_AGEING, _CLEARLY_NOT = 1.6, 1.15  # Rises in the failure rate, on either side of `AGEING`.
_FAR_APART = 5.0
_FEW_FAILURES = 10
_COARSE = 0.15  # A step, as a share of the median life.

PANEL_ERROR_IGNORED = Caveat(
    "panel_error_ignored", "Method `dirichlet_process` takes no `panel_error`. Its `concentration` sets the trust."
)


def causes_ignored(records: Records) -> tuple[Caveat, ...]:
    """Warn that the records name several causes, for a method that takes every failure alike."""
    if len(set(records.cause or ()) - {None}) < 2:
        return ()
    detail = "Failures of every cause count alike here. To model each cause by itself, use `score()`."
    return (Caveat("causes_ignored", detail),)


def failures_at_birth(records: Records) -> tuple[Caveat, ...]:
    """Warn of failures at age 0, which a smooth lifetime has to put just after it."""
    count = records.count[records.failed & (records.age == 0)].sum()
    detail = (
        f"The {count:g} failures at age 0 are taken to have come soon after it. If such parts never enter service, "
        "leave them out; method `dirichlet_process` keeps them at 0."
    )
    return (Caveat("failures_at_age_zero", detail),) if count else ()


@quiet
def contradiction(pool: Mixture, records: Records) -> tuple[Caveat, ...]:
    """Warn if the records hold far more, or far fewer, failures than every expert's lifetime expects.

    The expected number is the cumulative hazard that the units went through while under observation.
    """
    if not len(records):
        return ()

    def expected(expert: Lifetime) -> float:
        cum_hazard = expert.cumulative_hazard(records.age)
        rows = records.inspected
        since = expert.cumulative_hazard(records.last_ok_age[rows])
        growth = np.clip(np.nan_to_num(cum_hazard[rows] - since), 1e-9, 50)
        cum_hazard[rows] = since + cum_hazard_at_failure(growth)
        rows = records.entry_age > 0
        cum_hazard[rows] -= expert.cumulative_hazard(records.entry_age[rows])
        return float(records.count @ np.nan_to_num(cum_hazard, nan=np.inf, posinf=np.inf))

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


def shape_contradicted(pool: Mixture, records: Records, rise: float) -> tuple[Caveat, ...]:
    """Warn if the experts and the posterior, whose failure rate grows by the factor `rise`, differ on wear-out."""
    if not records.failures or AGEING < rise < _CLEARLY_AGEING:
        return ()
    stated = np.array(list(map(rise_of, pool.parts)))
    if rise <= AGEING and pool.shares @ (stated > _CLEARLY_AGEING) > 0.5:
        finding = "The experts describe wear-out, but the parts on record fail about as often young as old, or more"
        cure = "Look for faults of fitting or use, and check that both mean the same failure."
    elif rise >= _CLEARLY_AGEING and pool.shares @ (stated < _CLEARLY_NOT) > 0.5:
        finding = "The experts describe a part that does not age, but the parts on record wear out"
        cure = "Check that both mean the same part and failure."
    else:
        return ()
    return (Caveat("records_contradict_shape", f"{finding}. The advice follows the records. {cure}"),)


def poor_fit(check: FitCheck) -> tuple[Caveat, ...]:
    """Warn if the posterior misses the records' Kaplan–Meier curve, or their number of failures."""
    if check.curve_is_off:
        finding = (
            f"has {check.reliability:.0%} of the parts working at age {check.age:.4g}, where the records alone have "
            f"{check.own_reliability:.0%}"
        )
    elif check.count_is_off:
        finding = f"expects {check.expected_failures:.4g} failures among the records, which hold {check.failures:.0f}"
    else:
        return ()
    return (_poor_fit(finding),)


def unexplained(distrusted: float, units: float) -> Caveat:
    """Warn that the posterior fits only by taking too many units for mistakes."""
    return _poor_fit(f"fits only by taking {distrusted:,.0f} of the {units:,.0f} units on record for mistakes")


def _poor_fit(finding: str) -> Caveat:
    cure = "The records may mix several parts or causes: plan each by itself, or try another `method`."
    return Caveat("poor_fit", f"The lifetime {finding}. Do not rely on this advice. {cure}")


def rounding_assumed(step: float, records: Records, median: float) -> tuple[Caveat, ...]:
    """Warn if the ages were taken as rounded to a coarse step that was not stated."""
    if step == records.resolution or step < _COARSE * median:
        return ()
    detail = (
        f"The failures fall on steps of {step:.4g}, so their ages are taken as rounded to that. If they are exact, "
        "set the records' `resolution` to 0."
    )
    return (Caveat("rounding_assumed", detail),)


def few_failures(count: float, *, in_family: bool) -> tuple[Caveat, ...]:
    """Warn, for a plan with no experts, if so many failures are too few to outweigh the default prior."""
    if count >= _FEW_FAILURES:
        return ()
    held = "no failure" if not count else "only one failure" if count == 1 else f"only {count:g} failures"
    basis = "the default prior: that the part probably wears out, somewhat past the oldest ages on record"
    if in_family:
        held, basis = f"{held} in its whole family", f"any experts of the other types, or else on {basis}"
    detail = (
        f"With no experts and {held}, the advice leans on {basis}. Add an engineer's estimate or a vendor's B10 life."
    )
    return (Caveat("few_failures", detail),)


def smoothed(misfit: float) -> Caveat:
    """Warn that the prior keeps only the Weibull approximation of an answer, which strays from it by `misfit`."""
    detail = (
        f"the prior follows this lifetime's 20% and 80% ages, and strays from it by up to {misfit:.0%} of the parts "
        "between. To keep its form, use another `method`."
    )
    return Caveat("expert_smoothed", detail)


def disagreement(names: Sequence[str], approximations: Sequence[WeibullApproximation]) -> tuple[Caveat, ...]:
    """Warn if one expert's median life is many times another's."""
    medians = [each.log_median for each in approximations]
    factor = math.exp(max(medians) - min(medians))
    detail = (
        f"{names[int(np.argmax(medians))]} expects a life {factor:.3g} times as long as "
        f"{names[int(np.argmin(medians))]} does. Check that they mean the same part, failure and unit of time."
    )
    return (Caveat("experts_far_apart", detail),) if factor > _FAR_APART else ()


def no_ageing(rise: float) -> tuple[Caveat, ...]:
    """Warn if the failure rate, which grows by the factor `rise`, hardly grows at all."""
    if rise > AGEING:
        return ()
    detail = (
        "This part does not seem to age: its failure rate barely rises, or falls, so a new one is little better than "
        "an old one. Look to condition monitoring, or to the cause of its failures."
    )
    return (Caveat("no_ageing", detail),)
