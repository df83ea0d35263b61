"""What to tell a planner about records that were left unused, or that the experts did not foresee."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from domain.arrays import Flags, Floats, Integers, quiet
from domain.errors import Caveat, listed
from domain.inference.cause_priors import MOST_NAMED, FixedCause, GridCause
from domain.inference.weibull_likelihood import last_seen_working
from domain.lifetimes.base import Lifetime
from domain.records import Records

_RULED_OUT = 1e-6  # Of the weight that an expert had before the records.
_SURPRISING_DEVIANCE = 10.83  # Chance gives more once in a thousand times.
_AGE_ROUNDING = 1e-9  # A recorded age may differ this much from a startup's, which is computed.
_CLOSE_ENOUGH = 0.1  # With very many records, any grid is significantly off; this much is of no consequence.


def of_inspections(causes: Sequence[GridCause | FixedCause], records: Records, blamed: Integers) -> list[Caveat]:
    """Warn that interval censoring is only approximated when there are several causes."""
    found = set(np.unique(blamed[records.inspected]).tolist())
    if not any(isinstance(cause, GridCause) and cause.update and found - {n} for n, cause in enumerate(causes)):
        return []
    detail = (
        "A part found failed at an inspection counts as having survived the other causes only until its "
        "`last_ok_age`. That is close only where few parts fail between one inspection and the next."
    )
    return [Caveat("inspections_approximated", detail)]


def of_weights(cause: GridCause, weights: Floats, log_scores: Floats) -> list[Caveat]:
    """Warn of experts whom the records rule out, or cannot score."""
    caveats, names = [], np.array(cause.experts, dtype=object)
    ruled_out = (cause.weights > 0) & (weights <= _RULED_OUT * cause.weights)
    if ruled_out.any():
        detail = (
            f"the records rule out {listed(names[ruled_out].tolist(), MOST_NAMED)}, who keep under a millionth of "
            "their weight. Show them the records, and ask whether they had another part, duty or unit of time in mind."
        )
        caveats.append(Caveat("expert_ruled_out", detail))
    if np.isinf(log_scores).any():
        detail = (
            f"no score for {listed(names[np.isinf(log_scores)].tolist(), MOST_NAMED)}, whose answer cannot be "
            "squared with the records or the `location`. Their `posterior` is their prior, and has no weight."
        )
        caveats.append(Caveat("expert_not_scored", detail))
    return caveats


@quiet
def of_fit(failures: float, expected: float) -> list[Caveat]:
    """Warn if even the likeliest Weibull expects a far different number of failures, by the Poisson deviance.

    The experts' weights cannot show this: they are relative, and look as sound when every expert is wrong.
    """
    deviance = 2 * special.kl_div(failures, expected)
    if deviance < _SURPRISING_DEVIANCE or abs(failures - expected) <= _CLOSE_ENOUGH * failures:
        return []
    detail = (
        f"the records hold {failures:g} failures, where the best fitting life that any expert allows expects "
        f"{expected:.3g}. The result cannot leave the experts' answers, so it is too "
        f"{'hopeful' if failures > expected else 'gloomy'}. Check the unit of time, then ask them about "
        f"{'shorter' if failures > expected else 'longer'} lives, or use narrower intervals."
    )
    return [Caveat("records_contradict_experts", detail)]


@quiet
def of_unused_records(lifetime: Lifetime, records: Records, own: Flags) -> list[Caveat]:
    """Say what the records held of a cause that they do not update, and warn of rows that it cannot explain."""
    if not len(records):
        return []
    failures = records.count[own].sum()
    detail = f"the records do not update this cause. They hold {failures:g} of its failures"
    if not (own & records.inspected).any():
        late, exposed = records.entry_age > 0, lifetime.expected_repairs(last_seen_working(records))
        expected = records.count @ exposed - records.count[late] @ lifetime.expected_repairs(records.entry_age[late])
        detail += f", where it expects {expected:.3g}" if np.isfinite(expected) else ""
    detail += "; any other cause takes those as survivals." if failures else "."
    caveats = [Caveat("cause_not_updated", detail)]
    impossible = _impossible(lifetime, records, own)
    if impossible.any():
        row = int(impossible.argmax())
        detail = (
            f"its lifetime gives no chance to row {row} of the records (counting from 0), at age {records.age[row]:g}. "
            "Check that row's age and cause, and the ages at which this cause can strike."
        )
        caveats.append(Caveat("record_impossible", detail))
    return caveats


def _impossible(lifetime: Lifetime, records: Records, own: Flags) -> Flags:
    """The rows that outlived the lifetime, or failed by it at an age when nothing does."""
    working = last_seen_working(records)
    impossible = np.zeros(len(records), bool)
    if lifetime.cumulative_hazard_before(working.max()) == np.inf:
        impossible |= lifetime.cumulative_hazard_before(working) == np.inf
    start, end = working[own] * (1 - _AGE_ROUNDING), records.age[own] * (1 + _AGE_ROUNDING)
    flat = lifetime.cumulative_hazard(end) == lifetime.cumulative_hazard_before(start)
    impossible[own] |= flat & (lifetime.hazard(records.age[own]) == 0)
    return impossible
