"""From experts and records to a prior and a posterior lifetime, by any of the plan's methods."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from domain.arrays import Integers
from domain.elicitation.panel import Panel, fit_panel
from domain.errors import Caveat, InvalidInput, within
from domain.inference import mistakes
from domain.inference.borrowed import BorrowedPrior
from domain.inference.dirichlet_prior import dirichlet_prior
from domain.inference.fit_check import check_fit
from domain.inference.grouped_records import GroupedRecords
from domain.inference.hierarchy.contribution import Answers, Contribution
from domain.inference.hierarchy.likelihood_table import LikelihoodTable
from domain.inference.model_average import Model, ModelAverage, group
from domain.inference.priors import USUAL_PANEL_ERROR, Judgement
from domain.inference.stated_family import can_keep
from domain.lifetimes.base import Lifetime
from domain.planning import evidence_caveats as caveats_of
from domain.planning.evidence import Evidence, Method
from domain.planning.summary import AGEING, PossibleCurves, Summary, rise_of
from domain.records import Records
from domain.rounding import resolution_of

_FAR_FROM_WEIBULL = 0.1
_NO_ROWS = np.empty(0, np.intp)
_FAR_PAST_EXPERTS, _FAR_PAST_OTHERS = 2.0, 3.0


@dataclass(frozen=True, eq=False)
class WeighedExpert:
    """An expert's share of the panel after the records, and the lifetime fitted to their answer."""

    name: str
    weight: float
    lifetime: Lifetime


@dataclass(frozen=True, eq=False)
class Posterior:
    """A part's `lifetime` after the records, its `prior` before them, and the rows that are probably mistakes."""

    method: Method
    experts: tuple[WeighedExpert, ...]
    prior: Lifetime
    lifetime: Lifetime
    suspect_records: Integers
    caveats: tuple[Caveat, ...]
    summary: Summary


@dataclass(frozen=True, eq=False)
class MethodResult:
    """What a method makes of the evidence. `weights` are the experts', after the records."""

    prior: Lifetime
    posterior: Lifetime
    weights: list[float]
    caveats: tuple[Caveat, ...]
    suspects: Integers
    otherwise: Callable[[], Lifetime]
    """The posterior with the suspect rows taken the other way: as right under a smooth method, or else left out."""


class BayesianUpdate:
    """The update of one part's prior with its records, by any method. Each step is worked out when first needed.

    A smooth method may have a prior that is `borrowed` in part from other types.
    """

    def __init__(self, evidence: Evidence, borrowed: BorrowedPrior | None = None) -> None:
        if evidence.is_empty and not borrowed:
            message = "No type of this family that can be planned has experts or records. Give some to one of them."
            raise InvalidInput(message, "family")
        self.evidence, self._records, self.borrowed = evidence, evidence.records, borrowed
        self.smooth = evidence.method_used != "dirichlet_process"
        self.resolution = resolution_of(evidence.records)

    @cached_property
    def _panel(self) -> Panel | None:
        evidence = self.evidence
        return fit_panel(evidence.experts, evidence.support, self._records.oldest) if evidence.experts else None

    @cached_property
    def result(self) -> MethodResult:
        return self._smooth_update() if self.smooth else self._dirichlet_update()

    @property
    def lifetime(self) -> Lifetime:
        """The posterior alone, which is quicker than the whole `result`."""
        return self._after.lifetime if self.smooth else self.result.posterior

    def contribution(self, family: str | None) -> Contribution:
        """The evidence of a smooth method in brief, for other types to learn from."""
        evidence, records, answers, table = self.evidence, self._records, Answers(), None
        if records.oldest:
            table = LikelihoodTable.of(self._grouped, *self._after.whereabouts)
        if self._judged:
            judgement, order = self._judged
            names, lives = [evidence.experts[index].name for index in order], judgement.views.copy()
            lives[:, 0] += judgement.log_median
            answers = Answers(names, lives, judgement.weights, judgement.distrust)
        working = records[~records.failed]
        removal = math.log(working.usual_oldest) if working.oldest else None
        oldest = max(evidence.oldest_age_stated, records.oldest)
        return Contribution(family, answers, table, records.failures, removal, oldest)

    @cached_property
    def sound_records(self) -> Records:
        """The records without the suspect rows."""
        return _without(self._records, self.result.suspects)

    @cached_property
    def long_lived_rows(self) -> Integers:
        """The rows that are not suspect, though they lie far past most of the others and past what any expert said."""
        records = self._records
        if not records.oldest:
            return _NO_ROWS
        far = max(_FAR_PAST_OTHERS * records.usual_oldest, _FAR_PAST_EXPERTS * self.evidence.oldest_age_stated)
        return np.setdiff1d(np.flatnonzero(records.age > far), self.result.suspects)

    def posterior_without(self, rows: Integers) -> Lifetime:
        return BayesianUpdate(replace(self.evidence, records=_without(self._records, rows)), self.borrowed).lifetime

    @cached_property
    def posterior(self) -> Posterior:
        panel, result, records = self._panel, self.result, self.sound_records
        curves = PossibleCurves(result.posterior)
        rise = curves.rise if self.smooth else rise_of(result.posterior)
        caveats = (*result.caveats, *caveats_of.causes_ignored(self._records))
        experts: tuple[WeighedExpert, ...] = ()
        if panel:
            experts = tuple(map(WeighedExpert, panel.names, result.weights, panel.pool.components))
            caveats = (*panel.caveats, *caveats, *caveats_of.contradiction(panel.pool, records))
            caveats += caveats_of.shape_contradicted(panel.pool, records, rise)
        else:
            borrowed = self.borrowed.failures if self.borrowed else 0
            caveats += caveats_of.few_failures(records.failures + borrowed, in_family=bool(self.borrowed))
        if self.smooth and self.resolution:
            caveats += caveats_of.rounding_assumed(self.resolution, self._records, curves.summary.median.estimate)
        caveats += self._poor_fit() + caveats_of.no_ageing(rise)
        method = self.evidence.method_used
        return Posterior(method, experts, result.prior, result.posterior, result.suspects, caveats, curves.summary)

    def _poor_fit(self) -> tuple[Caveat, ...]:
        """Check the posterior against the rows that are not suspect. Too many suspects are a poor fit in themselves."""
        records, sound = self._records, self.sound_records
        if not len(sound):
            return ()
        distrusted = records.units - sound.units
        if self.smooth and distrusted > max(4, 1.5 * mistakes.most(records.units) * records.units):
            return (caveats_of.unexplained(distrusted, records.units),)
        grouped = group(sound, self.resolution, sound.oldest or 1) if distrusted and self.smooth else self._grouped
        return caveats_of.poor_fit(check_fit(self.result.posterior, grouped))

    # The smooth methods.

    @cached_property
    def _judged(self) -> tuple[Judgement, Integers] | None:
        """The panel as the smooth priors take it, and the place in `evidence.experts` of each of its experts."""
        if not (panel := self._panel):
            return None
        approximations = {}
        for index in np.flatnonzero(panel.pool.weights).tolist():
            with within("experts", index):
                approximations[index] = self.evidence.experts[index].stated.approximation(panel.pool.components[index])
        order = sorted(
            approximations, key=lambda index: (approximations[index].log_median, approximations[index].log_shape)
        )
        lifetimes, each = [panel.pool.components[index] for index in order], [approximations[index] for index in order]
        return Judgement(lifetimes, each, panel.pool.weights[order], self.evidence.panel_error), np.array(order)

    @cached_property
    def _model(self) -> Model:
        judgement = self._judged[0] if self._judged else None
        weibull_only = self.evidence.method == "parametric"
        if self.borrowed:
            return Model.borrowing(self.borrowed, judgement, weibull_only=weibull_only)
        return Model.of(judgement, self._records, weibull_only=weibull_only)

    @cached_property
    def _grouped(self) -> GroupedRecords:
        return self._group()

    def _group(self, *, trusting: bool = False) -> GroupedRecords:
        life = math.exp(self._model.families[0].log_unit) if self.smooth else self._records.oldest or 1
        return group(self._records, self.resolution, life, trusting=trusting)

    def _model_average(self, grouped: GroupedRecords) -> ModelAverage:
        return ModelAverage(self._model.opened_to(self._records, self._judged[0] if self._judged else None), grouped)

    @cached_property
    def _after(self) -> ModelAverage:
        return self._model_average(self._grouped) if len(self._records) else ModelAverage(self._model)

    def _smooth_update(self) -> MethodResult:
        after = self._after
        before = ModelAverage(self._model) if len(self._records) else after
        lifetimes = before.lifetime, after.lifetime
        caveats = () if self.resolution else caveats_of.failures_at_birth(self._records)
        weights = np.zeros(len(self.evidence.experts))
        if self._panel and self._judged:
            judgement, order = self._judged
            names = [self._panel.names[index] for index in order]
            caveats = (*caveats_of.disagreement(names, judgement.approximations), *caveats)
            for name, lifetime, each in zip(names, judgement.lifetimes, judgement.approximations, strict=True):
                if each.misfit > _FAR_FROM_WEIBULL and (self.evidence.method == "parametric" or not can_keep(lifetime)):
                    caveats += (caveats_of.smoothed(each.misfit).about(name),)
            weights[order] = self.borrowed.weights if self.borrowed else judgement.weights
            if after is not before and len(order) > 1 and not self.borrowed:
                gains = after.log_support(judgement) - before.log_support(judgement)
                weights[order] = special.softmax(np.log(judgement.weights) + gains)
        return MethodResult(
            *lifetimes,
            weights.tolist(),
            caveats,
            after.suspect_rows,
            lambda: self._model_average(self._group(trusting=True)).lifetime,
        )

    # The Dirichlet process.

    def _dirichlet_update(self) -> MethodResult:
        evidence, panel, records = self.evidence, self._panel, self._records
        assert panel
        prior = dirichlet_prior(panel.pool, evidence.base or "mixture", evidence.concentration)
        posterior = prior.lifetime.updated(records)
        caveats = prior.caveats + (caveats_of.PANEL_ERROR_IGNORED,) * (evidence.panel_error != USUAL_PANEL_ERROR)
        suspects = self._suspected_by_default()
        weights = panel.pool.weights.tolist()
        return MethodResult(
            prior.lifetime, posterior, weights, caveats, suspects, lambda: self.posterior_without(suspects)
        )

    def _suspected_by_default(self) -> Integers:
        """A Dirichlet process suspects no row. If one lies far past the experts, method `auto` is asked."""
        evidence = self.evidence
        if self._records.oldest <= _FAR_PAST_EXPERTS * evidence.oldest_age_stated:
            return _NO_ROWS
        try:
            return BayesianUpdate(Evidence(evidence.experts, self._records))._after.suspect_rows
        except (InvalidInput, ArithmeticError):
            return _NO_ROWS  # No smooth lifetime follows these experts, so there is nothing to judge the rows by.


def shows_ageing(records: Records) -> bool:
    """Whether, by these records alone, the failure rate more likely than not rises with age."""
    try:
        return PossibleCurves(BayesianUpdate(Evidence(records=records)).lifetime).rise > AGEING
    except (InvalidInput, ArithmeticError):
        return False


def _without(records: Records, rows: Integers) -> Records:
    return records[~np.isin(np.arange(len(records)), rows)] if len(rows) else records
