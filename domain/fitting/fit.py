"""The classical analysis of a part's records: fits by maximum likelihood, ranked, beside the records' own curve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, Progress, frozen, no_progress, quiet
from domain.errors import Caveat, InvalidInput, brief
from domain.fitting import caveats as caveats_of
from domain.fitting.empirical import Empirical, Plot, curves
from domain.fitting.families import FAMILIES, FittedFamily
from domain.fitting.likelihood import Likelihood
from domain.fitting.maximum import FamilyFit, Fitter, NotFitted
from domain.inference.weibull_likelihood import last_seen_working
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import WEIBULL_SHAPES
from domain.records import Records
from domain.rounding import resolution_of

MOST_PROBABILITIES = 100

_COARSE = 0.1  # A step that is only inferred is used if it is this share of the median age of failure.
_EQUAL = 1 + 1e-12  # Two windows that meet may overlap by a rounding error.
_CURE = "Give a known Weibull `shape`, or use `plan()`, which needs no maximum."


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The `fits` are in order of AICc, best first. `resolution` is the step that ages were taken as rounded to."""

    fits: Sequence[FamilyFit]
    empirical: Empirical
    plot: Plot
    resolution: float
    caveats: tuple[Caveat, ...]

    @property
    def lifetime(self) -> Lifetime | None:
        """The best fit's. There is none with a known shape and no failure."""
        return self.fits[0].lifetime

    def __repr__(self) -> str:
        figures = ", ".join(f"{name} {each.estimate:.4g}" for name, each in self.fits[0].parameters.items())
        return brief(self, f"{self.fits[0].family}, {figures}", self.caveats)


@quiet
def fit(
    records: Records,
    families: Sequence[str] = ("weibull",),
    shape: float | None = None,
    confidence: float = 0.9,
    probabilities: ArrayLike = (0.1, 0.5),
    progress: Progress = no_progress,
) -> Fit:
    """Fit each family, with two-sided bounds on its parameters and on the ages by which these shares have failed.

    `shape` is that of the Weibull, if it is known. A family with no maximum is left out with a caveat, and if that
    leaves none, the records are refused.

    >>> fit(Records([10, 20, 30, 40], [True, False, True, True]))
    <Fit: weibull, shape 2.599, scale 31.9; caveats: few_failures>
    """
    shares = frozen(probabilities).ravel()
    _check(families, shape, confidence, shares)
    merged, step = records.merged(), _step(records)
    lives = _as_windows(merged, step) if step else merged
    if not (last_seen_working(lives) > lives.entry_age).any():
        message = "No part is known to have worked for any time, so there is nothing to fit."
        raise InvalidInput(f"{message} Add the parts that are still running, with `failed` false.", "records")
    fitter = Fitter(Likelihood.of(lives), records.units, confidence, shares)
    fits, reasons = list[FamilyFit](), dict[str, str]()
    for done, name in enumerate(names := dict.fromkeys(families), 1):
        known = shape if name == "weibull" else None
        try:
            _check_maximum(lives, FAMILIES[name], known)
            fits.append(fitter.fit(FAMILIES[name]) if known is None else fitter.weibayes(known))
        except NotFitted as reason:
            reasons[name] = str(reason)
        progress(done / (len(names) + 1))
    if not fits:
        raise InvalidInput(f"{caveats_of.not_fitted(reasons)} {_CURE}", "records")
    # With too few units for the correction, plain AIC still orders those that have as many parameters.
    fits.sort(key=lambda each: (each.aicc, 2 * len(each.parameters) - 2 * each.log_likelihood, each.family))
    empirical, plot = curves(merged, confidence)
    caveats = (
        *[Caveat("family_not_fitted", caveats_of.not_fitted(reasons))] * bool(reasons),
        *caveats_of.of_fits(fits, records, confidence, shape),
        *caveats_of.of_records(records, step, empirical),
    )
    return Fit(fits, empirical, plot, step, caveats)


def _check(families: Sequence[str], shape: float | None, confidence: float, shares: Floats) -> None:
    if isinstance(families, str) or not families:
        raise InvalidInput(f"Give a list with at least one of {', '.join(FAMILIES)}.", "families")
    for index, name in enumerate(families):
        checks.one_of(name, FAMILIES, "families", index)
    if shape is not None:
        checks.between(shape, *WEIBULL_SHAPES, "shape")
        if "weibull" not in families:
            raise InvalidInput("Is the shape of a Weibull. Add `weibull` to `families`, or leave it out.", "shape")
    checks.probability(confidence, "confidence")
    checks.between(confidence, 0.01, 0.999999, "confidence")
    if len(shares) > MOST_PROBABILITIES:
        raise InvalidInput(f"Has {len(shares):,} values; give at most {MOST_PROBABILITIES}.", "probabilities")
    checks.each(
        (shares > 0) & (shares < 1), shares, "Must be above 0 and below 1, such as 0.1 for B10", "probabilities"
    )


def _step(records: Records) -> float:
    """The stated step. One that ties merely suggest is used only where taking the ages as exact would mislead."""
    if records.resolution is not None:
        return records.resolution
    timed = records.failed & ~records.inspected
    if not (step := resolution_of(records)):
        return 0.0
    ages, which = np.unique(records.age[timed], return_inverse=True)
    reached = np.cumsum(np.bincount(which, records.count[timed]))
    median = ages[np.searchsorted(reached, reached[-1] / 2)]
    return step if ages[0] == 0 or step > _COARSE * median * (1 + 1e-6) else 0.0


def _as_windows(records: Records, step: float) -> Records:
    """A failure at a rounded age came within half a step of it."""
    timed = records.failed & ~records.inspected & (step > 1e-9 * records.age)
    start = np.where(timed, np.maximum(records.age - step / 2, records.entry_age), records.last_ok_age)
    end = np.minimum(records.age + timed * step / 2, checks.LARGEST)
    return Records(end, records.failed, records.count, records.entry_age, start)


def _check_maximum(lives: Records, family: FittedFamily, known_shape: float | None) -> None:
    """Raise `NotFitted` where it is plain from the records that the likelihood has no maximum."""
    if not lives.failures:
        if known_shape is None:
            raise NotFitted("there is no failure, so the likelihood keeps rising with the life")
        return
    first = lives.age[lives.failed].min()
    if first == 0 and not (family.fails_at_zero or known_shape == 1):
        raise NotFitted(
            "a failure at an age of exactly 0 has no density. Give the records a `resolution`, or leave out parts that "
            "were dead on arrival"
        )
    # Late entrants inspected at one age can still show how the failure rate changes.
    lasted, cohorts = last_seen_working(lives).max(), lives.inspected.any() and lives.entry_age.any()
    if known_shape is None and len(family.parameters) > 1 and (lasted < first if cohorts else lasted <= first * _EQUAL):
        raise NotFitted(
            "every failure may have come at one age, and no part is known to have outlasted it, so the records set no "
            "limit on how sharply the parts wear out"
        )
