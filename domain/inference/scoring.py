"""Coolen, Mertens and Newby's model: for each cause of failure, weigh the experts by how well they foresaw the records.

The causes are independent, so the likelihood is a product with a factor for each, and each is updated on its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Flags, Floats, Integers, Progress, no_progress, quiet
from domain.errors import Caveat, InvalidInput
from domain.inference import scoring_caveats
from domain.inference.cause_priors import FixedCause, GridCause
from domain.inference.weibull_likelihood import WeibullLikelihood
from domain.lifetimes.base import Lifetime
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.records import Records

_NO_CAUSE, _UNKNOWN_CAUSE = -1, -2


@dataclass(frozen=True, eq=False)
class ScoredExpert:
    """One expert's weight and posterior for one cause, after the records.

    `log_score` is the log marginal likelihood of the records under their prior: 0 where no record was used, and −∞ if
    the records cannot occur.
    """

    name: str
    weight: float
    log_score: float
    posterior: Floats | None
    lifetime: Lifetime


@dataclass(frozen=True, eq=False)
class ScoredCause:
    """`lifetime` is that of a part which can fail in this way only. A cause with no grid has no `posterior`."""

    name: str
    location: float | None
    experts: tuple[ScoredExpert, ...]
    posterior: Floats | None
    lifetime: Lifetime


@dataclass(frozen=True, eq=False)
class Scoring:
    """Each cause after the records, and the lifetime of a part that is open to them all."""

    causes: tuple[ScoredCause, ...]
    lifetime: CompetingRisks
    caveats: tuple[Caveat, ...]


def score(
    causes: Sequence[GridCause | FixedCause], records: Records | None = None, progress: Progress = no_progress
) -> Scoring:
    """Update every cause with the records, in which a failure by one cause is a suspension for the others."""
    if not causes:
        raise InvalidInput("Give at least one cause.", "causes")
    names = [cause.name for cause in causes]
    checks.distinct_names(names, "causes")
    records = Records() if records is None else records
    blamed = _attribute(records, names)
    scored: list[ScoredCause] = []
    caveats = scoring_caveats.of_inspections(causes, records, blamed)

    def advance(share: float) -> None:
        progress((len(scored) + share) / len(causes))

    for index, cause in enumerate(causes):
        own = blamed == index
        if isinstance(cause, GridCause) and cause.update and len(records):
            result, notes = _updated(cause, records, own, advance)
        else:
            result = _unchanged(cause)
            notes = scoring_caveats.of_unused_records(result.lifetime, records, own)
        if isinstance(cause, GridCause):
            notes = [*cause.caveats, *notes]
        caveats += [note.about(cause.name) for note in notes]
        scored.append(result)
    return Scoring(tuple(scored), CompetingRisks([Cause(each.name, each.lifetime) for each in scored]), tuple(caveats))


def _attribute(records: Records, names: Sequence[str]) -> Integers:
    """The number of the cause that ended each row's life, and a negative number where none did."""
    known = ", ".join(map(repr, names))
    blamed = np.full(len(records), _NO_CAUSE, np.intp)
    if records.cause is not None:
        numbers = {None: _NO_CAUSE} | {name: index for index, name in enumerate(names)}
        blamed[:] = [numbers.get(name, _UNKNOWN_CAUSE) for name in records.cause]
        if (blamed == _UNKNOWN_CAUSE).any():
            row = int(blamed.argmin())
            message = f"No cause is named {records.cause[row]!r:.60}; use one of {known}, or add it to `causes`."
            raise InvalidInput(message, "records", "cause", row)
    unexplained = records.failed & (blamed == _NO_CAUSE)
    if len(names) > 1 and unexplained.any():
        place = () if records.cause is None else (int(unexplained.argmax()),)
        message = f"With several causes, every failure needs its `cause`: one of {known}."
        raise InvalidInput(message, "records", "cause", *place)
    blamed[unexplained] = 0
    return blamed


def _unchanged(cause: GridCause | FixedCause) -> ScoredCause:
    if isinstance(cause, GridCause):
        return _pooled(cause, cause.weights, np.zeros(len(cause.experts)), cause.priors)
    panel = zip(cause.experts, cause.weights, cause.views, strict=True)
    experts = tuple(ScoredExpert(name, weight, 0.0, None, view) for name, weight, view in panel)
    return ScoredCause(cause.name, None, experts, None, cause.lifetime)


def _updated(cause: GridCause, records: Records, own: Flags, progress: Progress) -> tuple[ScoredCause, list[Caveat]]:
    grid, scales = cause.grid, cause.grid.scales
    _check_failures(cause, records, own)
    likelihood = WeibullLikelihood(records, own, grid.location)
    cells = grid.possible & cause.priors.any(axis=0)
    logarithms = np.full(len(cells), np.nan)
    logarithms[cells] = likelihood.logarithms(grid.shapes[cells], scales[cells], progress)
    weights, log_scores, posteriors = _bayes(cause, logarithms)
    result = _pooled(cause, weights, log_scores, posteriors)
    best = int(np.where(cause.priors[cause.weights > 0].any(axis=0), logarithms, -np.inf).argmax())
    expected = likelihood.expected_failures(grid.shapes[best], scales[best])
    caveats = scoring_caveats.of_weights(cause, weights, log_scores)
    return result, caveats + scoring_caveats.of_fit(float(records.count[own].sum()), expected)


def _check_failures(cause: GridCause, records: Records, own: Flags) -> None:
    """Refuse a failure that has no likelihood, whichever expert is right."""
    location = cause.grid.location
    early = own & (records.age <= location)
    if (cause.grid.shapes[cause.priors[cause.weights > 0].any(axis=0)] == 1).all():
        early &= records.inspected | (records.age < location)
    if not early.any():
        return
    row = int(early.argmax())
    age = records.age[row]
    if age > 0:
        message = (
            f"This failure by {cause.name!r} at {age:g} is impossible under every expert, as nothing fails that way "
            f"until after {location:g}. Lower that cause's `location` to below {age:g}, or check the row."
        )
    else:
        message = (
            f"The Weibulls of {cause.name!r} cannot explain a failure at age 0. Put it down to a `startup` cause, or "
            "give the age by which it was found, with a `last_ok_age` of 0 and a `location` of 0."
        )
    raise InvalidInput(message, "records", "age", row)


@quiet
def _bayes(cause: GridCause, logarithms: Floats) -> tuple[Floats, Floats, Floats]:
    """The experts' weights, log scores and posteriors, from each cell's log-likelihood.

    An expert who has no score keeps their prior. Log-likelihoods can be so large that adding a log probability is
    lost in rounding, so each is first taken relative to the best.
    """
    held = np.where(cause.priors > 0, logarithms, -np.inf)
    best = held.max(axis=1)
    scored = np.isfinite(best)
    counted = scored & (cause.weights > 0)
    if not counted.any():
        message = (
            f"These records rule out every expert on {cause.name!r}: parts lasted far longer than any thinks possible. "
            "Check that both use one unit of time, then ask the experts about longer lives or a lower shape."
        )
        raise InvalidInput(message, "records")
    joint = cause.priors * np.exp(held - best[:, None])
    total = joint.sum(axis=1)
    log_weights = np.where(counted, (best - best[counted].max()) + np.log(total) + np.log(cause.weights), -np.inf)
    weights = np.exp(log_weights - log_weights.max())
    posteriors = np.where(scored[:, None], joint / total[:, None], cause.priors)
    return weights / weights.sum(), np.where(scored, best + np.log(total), -np.inf), posteriors


def _pooled(cause: GridCause, weights: Floats, log_scores: Floats, posteriors: Floats) -> ScoredCause:
    panel = zip(cause.experts, weights.tolist(), log_scores.tolist(), posteriors, strict=True)
    experts = tuple(
        ScoredExpert(name, weight, log_score, posterior.reshape(cause.layout), cause.grid.lifetime(posterior))
        for name, weight, log_score, posterior in panel
    )
    pool = weights @ posteriors
    return ScoredCause(cause.name, cause.grid.location, experts, pool.reshape(cause.layout), cause.grid.lifetime(pool))
