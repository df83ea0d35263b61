"""What an engineer should know before relying on a classical fit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from domain.errors import Caveat, listed
from domain.fitting.empirical import Empirical
from domain.fitting.maximum import FamilyFit
from domain.records import Records

_FEW_FAILURES = 10
_CLOSE = 2.0  # In AICc.


def not_fitted(reasons: Mapping[str, str]) -> str:
    """From each family's reason."""
    families = defaultdict[str, list[str]](list)
    for name, reason in reasons.items():
        families[reason].append(name)
    return " ".join(f"No {' or '.join(names)} fit exists: {reason}." for reason, names in families.items())


def of_fits(fits: Sequence[FamilyFit], records: Records, confidence: float, shape: float | None) -> Iterator[Caveat]:
    best = fits[0]
    if not records.failures:
        yield Caveat(
            "no_failures",
            "With no failure there is no estimate, upper bound or `lifetime`: only the lower bounds, which rest on the "
            "shape that was given. For a cautious lifetime, use the lower bound of `scale` with that shape.",
        )
        return
    if records.failures < _FEW_FAILURES and (shape is None or len(fits) > 1):
        yield Caveat(
            "few_failures",
            f"With only {records.failures:g} failed, maximum likelihood tends to overstate wear-out, and its bounds "
            "hold less often than they claim. For a decision, use `plan()`.",
        )
    for each in fits:
        if missing := _missing_bounds(each):
            detail = f"At {100 * confidence:g}% the records set no {listed(missing, 6)}: the likelihood stays within "
            detail += "reach of its maximum however far out that goes. More failures, or a known `shape`, would help."
            yield Caveat("no_bound", detail).about(each.family)
    if unranked := [each.family for each in fits if each.aicc == np.inf]:
        detail = (
            f"AICc needs more units than {records.units:g} for {', '.join(unranked)}, so it is null, and the order "
        )
        yield Caveat("too_few_to_rank", f"{detail}of the families says little.")
    if len(close := [each for each in fits if each.aicc - best.aicc < _CLOSE]) > 1:
        detail = f"The records cannot tell {' from '.join(each.family for each in close)}: their AICc is within 2."
        if len(shares := best.quantiles.probabilities):
            ages = [each.quantiles.estimate[shares.argmin()] for each in close]
            detail += f" They put the {100 * shares.min():g}% life from {min(ages):.4g} to {max(ages):.4g}."
        yield Caveat(
            "families_not_told_apart", f"{detail} Choose by how the part fails, or try the decision with each."
        )


def _missing_bounds(fit: FamilyFit) -> list[str]:
    ages = fit.quantiles
    figures = [(f"`{name}`", each.lower, each.upper) for name, each in fit.parameters.items()]
    figures += zip((f"the {100 * share:g}% life" for share in ages.probabilities), ages.lower, ages.upper, strict=True)
    sides = "lower", "upper"
    return [
        f"{side} bound on {name}"
        for name, *ends in figures
        for side, end in zip(sides, ends, strict=True)
        if end == np.inf
    ]


def of_records(records: Records, step: float, empirical: Empirical) -> Iterator[Caveat]:
    if step and records.resolution is None:
        yield Caveat(
            "ages_rounded",
            f"The failures lie on a step of {step:g}, so each is taken to have come within half a step of its age. To "
            "take the ages as exact, as most other software does, set `resolution` to 0.",
        )
    if len(causes := set(records.cause or ()) - {None}) > 1:
        detail = (
            f"The failures have {len(causes):,} causes, and one curve is fitted to them all. To fit one cause, mark "
        )
        yield Caveat("causes_pooled", f"{detail}the other rows as not failed.")
    if len(empirical.ages) and empirical.reliability[-1] == 0 and (records.entry_age >= empirical.ages[-1]).any():
        yield Caveat(
            "empirical_ends_early",
            f"Every part that was watched at age {empirical.ages[-1]:g} failed, so `empirical` and `plot` end there, "
            "though older parts came under observation later. The fits use all the records.",
        )
