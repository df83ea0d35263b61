"""The types of a plant learn from each other, by expectation propagation (Minka 2001).

Members of a family vary around its mean life and shape, and experts err by biases that persist across types. In each
round, every type is given those shared numbers as the *other* types have them, weighs its own evidence against that,
and sends back a message. What a type was last given is its prior, so its own records count once, when they update it.

The age at which a plant removes a part is a guide too. It is seldom unrelated to the part's life, and where it is
related, leaving it out would make every life seem longer than it is.

How far each guide errs is learned from the records with no regard to the other guides. Otherwise one answer, given for
every type, would pass as proof that the types are alike and the answer is exact.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Flags, Floats, quiet
from domain.inference.hierarchy.contribution import Contribution
from domain.inference.hierarchy.explanations import (
    EXPERTS,
    FAMILY,
    GUIDES,
    REMOVAL,
    SILENT,
    Errors,
    Explanations,
    Normals,
)
from domain.inference.hierarchy.likelihood_table import Likelihoods, diagonal
from domain.inference.hierarchy.panel import PANEL_BIAS, PanelModel
from domain.inference.hierarchy.shared_means import Design, SharedMeans
from domain.inference.hierarchy.spreads import BAND_CHANCES, Shares, Spreads
from domain.inference.priors import PAST_OLDEST
from domain.inference.smooth_family import FORMS
from domain.numerics.normal_mixture import NormalMixture

_ROUNDS = 14

# A family's mean life may be anything, and its parts wear out about as parts usually do.
_FAMILY_SCALES, _USUAL_LOG_SHAPE = (3.0, 0.5), math.log(2.3)
_SPREAD, _SPREAD_DOUBT = (0.3, 0.18), 0.7
# A member is alike, unlike, or does not belong at all: the chances, and the variances that each adds.
_KINSHIP, _KINSHIP_TYPES = (0.935, 0.05, 0.015), 20.0
_UNLIKE = np.array([(0, 0), (0.9, 0.6), (4, 0.9)]) ** 2
_FORM_TYPES = 3.0
_SAMENESS, _WIDE = 0.6, 0.7
# The age of removal is near the life, or no guide, as that of a new type is not. Its bias is doubted less where
# nothing else places the lives.
_REMOVAL_SPREAD, _REMOVAL_DOUBT, _REMOVAL_BIAS = 0.3, 0.5, (0.45, 2.0)
_REMOVAL_CASES, _REMOVAL_TYPES, _NO_GUIDE = (0.85, 0.15), 8.0, 3.0**2
_YOUNG = 3.0  # The factor on the odds that it is no guide, beside experts, if no part has failed.


@dataclass(frozen=True, eq=False)
class Propagated:
    """For each type, and the experts' `names` with their rows of `PanelModel.track_records`."""

    priors: list[NormalMixture]
    """Of its log median and log shape, by its experts and the other types."""
    forms: Floats
    """The chance of each of the lifetimes' `FORMS`, by the others of its family."""
    weights: list[Floats]
    unlike: Floats
    """The chance that it is unlike its family, after its own evidence."""
    lives: Floats
    """Its posterior mean log median and log shape."""
    names: list[str]
    track_records: Floats


class _Plant:
    """The state of the propagation. The types with no family are one group, whose mean life is no guide to them."""

    def __init__(self, types: Sequence[Contribution], *, by_name: bool) -> None:
        numbers = {name: number for number, name in enumerate(dict.fromkeys(each.family for each in types))}
        self._groups = groups = np.array([numbers[each.family] for each in types])
        self._kin, self._recorded, self._failed, self._removed = np.array(
            [(it.family is not None, it.table is not None, it.failures > 0, it.removal is not None) for it in types]
        ).T
        self._by_name, self.records = by_name, Likelihoods([each.table for each in types])
        self.panel = PanelModel([each.answers for each in types], groups * (not by_name), by_name=by_name)
        own = np.where(
            self.panel.judged, self.panel.stated[:, 0], [it.table.centre[0] if it.table else 0 for it in types]
        )
        centres = np.where(self._kin, self._mean(own, self._recorded | self.panel.judged), own)
        self._centres = np.column_stack([centres, np.full(len(types), _USUAL_LOG_SHAPE)])
        self._removals = np.where(self._removed, [(it.removal or 0) + math.log(PAST_OLDEST) for it in types], centres)
        # A group's numbers are in the guides' order: its mean life, its experts' biases, and that of its removals.
        placed = self._total(self.panel.judged) > 0
        scales = np.empty((len(numbers), GUIDES))
        scales[:, FAMILY], scales[groups, EXPERTS] = _FAMILY_SCALES, np.outer(self.panel.distrust, PANEL_BIAS)
        scales[groups, REMOVAL] = np.take(_REMOVAL_BIAS, placed)[:, None]
        self.means = SharedMeans(groups, scales, self.panel.bias_scales)
        self._spreads, self._kinship = Spreads(groups, _SPREAD, _SPREAD_DOUBT), Shares(groups, _KINSHIP, _KINSHIP_TYPES)
        self._removal_spreads = Spreads(groups, [_REMOVAL_SPREAD], _REMOVAL_DOUBT)
        self._removal_cases = Shares(groups, _REMOVAL_CASES, _REMOVAL_TYPES)
        self.forms = Shares(groups, FORMS.chances, _FORM_TYPES)

    def _total(self, values: Floats | Flags) -> Floats:
        """For each type, the sum over its group."""
        return np.asarray(np.bincount(self._groups, values)[self._groups], float)

    def _mean(self, values: Floats, counted: Flags) -> Floats:
        return np.asarray(self._total(values * counted) / np.maximum(self._total(counted), 1))

    def guides(self) -> Normals:
        """Each type's guides, by the other types."""
        self.panel.pool(self.means.plant.mean)
        self.records.weigh_forms(self.forms.by_others)
        judged = self.panel.judged[:, None]
        local = np.column_stack(
            [self._kin, self._kin, -self.panel.exposure * judged * (not self._by_name), -1.0 * self._removed]
        )
        offset = np.column_stack([self._centres, np.where(judged, self.panel.stated, self._centres), self._removals])
        return self.means.by_others(Design(offset, diagonal(local), -self.panel.loadings), self.panel.contrasts)

    def errors(self, guides: Normals, *, final: bool = False) -> list[Errors]:
        """Of the three guides. A member is alike, unlike, or a stranger. The `final` ones doubt the spread too."""
        others, chances = self._spreads.by_others, self._kinship.by_others
        # A type is not cut loose from its family on no evidence, nor for parts that are young and have not failed.
        outlasting = self._recorded & (self._removals > guides.mean[:, 0])
        chances[~(self.panel.judged | self._failed | outlasting), 2] = 0
        variances = self._spreads.typical(others)[:, None] + _UNLIKE
        if final:
            chances = np.hstack([chances[:, :1] * BAND_CHANCES, chances[:, 1:]])
            variances = np.hstack([self._spreads.bands(others), variances[:, 1:]])
            # A wide family adds little to what experts say, and its pull on the furthest members can do harm.
            spread = self._spreads.typical(others)[:, None, 0]
            variances[..., 0] *= 1 + self.panel.judged[:, None] * (spread / _WIDE**2) ** 2
        near = self._removal_spreads.typical(self._removal_spreads.by_others)
        removal = Errors(self._removal_cases.by_others, np.stack([near, near + _NO_GUIDE], axis=1))
        removal.chances[self.panel.judged & ~self._failed, 1] *= _YOUNG
        errors = [Errors(chances, variances, tuple(range(chances.shape[1]))[-2:]), self.panel.errors, removal]
        for each, present in zip(errors, (self._kin, self.panel.judged, self._removed), strict=True):
            each.chances[~present, 1:], each.variances[~present] = 0, SILENT
        return errors

    def explained(self, guides: Normals, errors: Sequence[Errors]) -> Explanations:
        """By all the guides. One that hardly differs from type to type says one thing, however often it is repeated."""
        discounted = [errors[0]]
        for each, stated, counted in (
            (errors[1], self.panel.stated, self.panel.judged & self._kin),
            (errors[2], self._removals[:, None], self._removed),
        ):
            count = self._total(counted)[:, None]
            squares = np.column_stack([self._total((x - self._mean(x, counted)) ** 2 * counted) for x in stated.T])
            sameness = _SAMENESS * (each.variances[:, 0] * (count - 1) / (squares + 1e-12)) ** 2
            more = (np.where(counted[:, None], sameness.clip(1, np.maximum(count, 1)), 1) - 1) * each.variances[:, 0]
            discounted.append(replace(each, variances=each.variances + more[:, None]))
        return Explanations(guides, discounted, self.records, self._removed & ~self._failed)

    def advance(self) -> None:
        """One round: every type sends all its messages."""
        guides, recorded = self.guides(), self._recorded[:, None]
        family, experts, removal = errors = self.errors(guides)
        whole = self.explained(guides, errors)
        self.means.hear(guides, whole.together)
        forms = self.forms.by_others * self.records.of_forms(
            whole.lives.mean, whole.lives.covariance, whole.prior_chances
        )
        self.forms.hear(recorded * forms / forms.sum(axis=1, keepdims=True))
        self.panel.hear(
            Explanations(guides, [family.silenced(), experts, removal.silenced()], self.records), self._recorded
        )

        tested = Explanations(guides, [family, experts.silenced(), removal.silenced()], self.records)
        more = (self._spreads.candidates - family.variances[:, 0, :, None])[:, None] * self._kin[:, None, None, None]
        self._kinship.hear(recorded * tested.chances)
        self._spreads.hear(recorded[..., None] * tested.if_wider(FAMILY, more))
        by_experts = Explanations(guides, [family, experts, removal.silenced()], None).if_wider(FAMILY, more)
        self._spreads.hear(self.panel.judged[:, None, None] * by_experts, only_wider=True)

        shapes = [each.silenced(but_shape=True) for each in (family, experts)]
        tested, removed = Explanations(guides, [*shapes, removal], self.records), self._removed[:, None]
        more = (self._removal_spreads.candidates - removal.variances[:, 0, :, None])[:, None] * removed[..., None, None]
        self._removal_cases.hear(removed * whole.chances_of(2))
        self._removal_spreads.hear(removed[..., None] * tested.if_wider(REMOVAL, more))


@quiet
def propagate(types: Sequence[Contribution], *, by_name: bool) -> Propagated:
    """`by_name` takes experts of one name as one person. Each family needs a member that is not empty."""
    plant = _Plant(types, by_name=by_name)
    for _ in range(_ROUNDS):
        plant.advance()
    guides = plant.guides()
    last = plant.explained(guides, plant.errors(guides, final=True))
    means, covariances = last.lives.mean, last.lives.covariance
    after = means + np.einsum("tcij,tcj->tci", covariances, plant.records.under(means, covariances).slope)
    return Propagated(
        list(map(NormalMixture.with_covariances, last.prior_chances, means, covariances)),
        plant.forms.by_others,
        plant.panel.weights(),
        last.chances_of(0)[:, -2:].sum(axis=1),
        np.einsum("tc,tci->ti", last.chances, after),
        plant.panel.names,
        plant.panel.track_records(plant.means.plant),
    )
