"""Updating a gamma prior for a constant failure rate, and planning a test of it (NIST handbook 8.4.6, 8.3.1.5)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from domain import checks
from domain.arrays import Floats, quiet
from domain.errors import Caveat, InvalidInput
from domain.lifetimes.gamma_exponential import SHAPES, GammaExponential
from domain.records import Records

CONFIDENCES = (0.5, 0.8, 0.9, 0.95)

_MOST_FAILURES = 1e12
_SURPRISING = 0.005  # The chance in each tail below which the evidence is said to contradict the model.
_FAILURES_FOR_A_TREND = 5


@dataclass(frozen=True)
class GammaPosterior:
    """The gamma after the evidence: its shape has gained the failures, and its rate the operating time."""

    lifetime: GammaExponential
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True, eq=False)
class Demonstration:
    """The time on test for each number of allowed failures, with the prior and without it."""

    test_time: Floats
    classical_test_time: Floats
    caveats: tuple[Caveat, ...]


def update(prior: GammaExponential, failures: float, time: float) -> GammaPosterior:
    """Add the failures seen in a total operating time.

    >>> update(GammaExponential(2, 1400), failures=2, time=1909).lifetime
    GammaExponential(shape=4, rate=3309)
    """
    checks.between(failures, 0, _MOST_FAILURES, "failures")
    checks.non_negative(time, "time")
    return _update(prior, failures, time, ("failures", "time"))


def update_with_records(prior: GammaExponential, records: Records) -> GammaPosterior:
    """Every unit adds its time under observation, whether it failed or was suspended, from its entry age on."""
    if records.inspected.any():
        message = (
            "A failure found at an inspection has no known age, so the posterior would not be a gamma. Use "
            "`score()`, which takes inspections, or give the age at failure and make this null."
        )
        raise InvalidInput(message, "records", "last_ok_age", int(records.inspected.argmax()))
    exposure = records.count * (records.age - records.entry_age)
    posterior = _update(prior, records.failures, float(exposure.sum()), ("records", "records"))
    return GammaPosterior(posterior.lifetime, posterior.caveats + _trend(records, exposure))


def mtbf_lower_bounds(lifetime: GammaExponential, confidences: ArrayLike = CONFIDENCES) -> Floats:
    """The values that the MTBF exceeds with each probability."""
    levels = np.asarray(confidences, dtype=float)
    rule = "Must be a probability above 0 and below 1, such as 0.8 for 80%"
    checks.each((levels > 0) & (levels < 1), levels, rule, "confidences")
    with np.errstate(all="ignore"):
        bounds: Floats = lifetime.rate / special.gammaincinv(lifetime.shape, levels)
    return bounds


def probability_target_met(lifetime: GammaExponential, target_mtbf: float) -> float:
    """The chance that the true MTBF is at least the target."""
    checks.positive(target_mtbf, "target_mtbf")
    return float(special.gammainc(lifetime.shape, lifetime.rate / target_mtbf))


def plan_demonstration(
    lifetime: GammaExponential, target_mtbf: float, confidence: float, allowed_failures: ArrayLike
) -> Demonstration:
    """How long a test must run for the allowed failures to leave this confidence that the target is met."""
    checks.positive(target_mtbf, "target_mtbf")
    checks.probability(confidence, "confidence")
    failures = np.asarray(allowed_failures, dtype=float)
    if not failures.size:
        raise InvalidInput("Give at least one number of failures, such as [0, 1, 2].", "allowed_failures")
    whole = (failures >= 0) & (failures <= _MOST_FAILURES) & (failures == np.floor(failures))
    checks.each(whole, failures, f"Must be a whole number from 0 to {_MOST_FAILURES:g}", "allowed_failures")
    needed = target_mtbf * special.gammaincinv(lifetime.shape + failures, confidence) - lifetime.rate
    classical = target_mtbf * special.gammaincinv(failures + 1, confidence)
    caveats = []
    if (needed <= 0).any():
        detail = (
            f"The prior alone confirms the target, and would with {failures[needed <= 0].max():g} more failures, so "
            "the test time up to that number is 0. Check that whoever must accept the result accepts the prior."
        )
        caveats.append(Caveat("no_test_needed", detail))
    return Demonstration(np.maximum(needed, 0), classical, tuple(caveats))


def vagueness(lifetime: GammaExponential) -> tuple[Caveat, ...]:
    """Warn if the gamma is too vague to give a finite mean life."""
    if lifetime.shape > 1:
        return ()
    detail = (
        "This belief is worth at most one failure, so it has no finite mean life, and no cost of running to failure "
        "under age or block replacement. Its MTBF bounds and test plans hold."
    )
    return (Caveat("no_finite_mean", detail),)


def _update(prior: GammaExponential, failures: float, time: float, sources: tuple[str, str]) -> GammaPosterior:
    shape, rate = prior.shape + failures, prior.rate + time
    if shape > SHAPES[1]:
        raise InvalidInput(f"With the prior's, the failures must total at most {SHAPES[1]:g}.", sources[0])
    if rate > checks.LARGEST:
        raise InvalidInput(f"With the prior's, the time must total at most {checks.LARGEST:g}.", sources[1])
    posterior = GammaExponential(shape, rate)
    return GammaPosterior(posterior, vagueness(posterior) + _conflict(prior, failures, time))


def _conflict(prior: GammaExponential, failures: float, time: float) -> tuple[Caveat, ...]:
    """Under the prior, the number of failures in a time is negative binomial."""
    as_few = special.betainc(prior.shape, failures + 1, prior.rate / (prior.rate + time))
    as_many = special.betainc(failures, prior.shape, time / (prior.rate + time)) if failures else 1.0
    if not min(as_few, as_many) < _SURPRISING:
        return ()
    detail = (
        f"The prior expects {prior.final_repair_rate * time:.3g} failures in a time of {time:g}, and {failures:g} is "
        "too far from that to be chance. Check that both use one unit, and that the time is the total of all units."
    )
    return (Caveat("prior_conflict", detail),)


@quiet
def _trend(records: Records, exposure: Floats) -> tuple[Caveat, ...]:
    """The score test of a failure rate exp(α + β·age) at β = 0: do failures come at the ages of the exposure?"""
    if records.failures < _FAILURES_FOR_A_TREND or not exposure.any():
        return ()
    shares, watched = exposure / exposure.sum(), records.age - records.entry_age
    middles = records.age - watched / 2
    mean = shares @ middles
    variance = shares @ ((middles - mean) ** 2 + watched**2 / 12)
    score = (records.count * records.failed) @ (records.age - mean) / math.sqrt(records.failures * variance)
    if not special.ndtr(-abs(score)) < _SURPRISING:
        return ()
    detail = (
        f"In these records the failure rate {'rises' if score > 0 else 'falls'} with age, but this model holds it "
        "constant. Use `plan()`, which lets it change."
    )
    return (Caveat("rate_not_constant", detail),)
