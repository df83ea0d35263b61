"""The experts' side of the hierarchical model: their answers less their biases, pooled, and the error that is left.

In log median and in log shape, an answer is the truth, plus the panel's bias, that expert's bias, an error that the
panel shares on this type, and the expert's own scatter. Experts with no name have the panel's bias alone.
"""

from collections.abc import Sequence

import numpy as np

from domain.arrays import Flags, Floats, Integers
from domain.inference.hierarchy.contribution import Answers
from domain.inference.hierarchy.explanations import EXPERTS, Errors, Explanations, Normals, at_least_normal, widened
from domain.inference.hierarchy.spreads import Shares, Spreads, summed
from domain.inference.priors import FAR_OUT, FAR_OUT_BY, NO_AGEING, NO_AGEING_SHAPE

# Usual standard deviations in log median and log shape, at the usual panel error.
PANEL_BIAS, _OWN_BIAS = np.array([0.3, 0.15]), np.array([0.15, 0.12])
_SHARED_ERROR, _SCATTER = (0.21, 0.16), (0.17, 0.18)
_DOUBT = 0.55  # Of the logarithm of those two.

_TAILS = 5.0  # The degrees of freedom of an expert's scatter, when answers are pooled.
_WILD, _WILD_VARIANCE = 0.03, 1.2**2  # The chance of a slip that says nothing of the expert's scatter, and its size.
_USUAL_TYPES = 12.0  # What the usual chances of the cases count for.
# The cases: the pooled answer is close, it is far out, or the part does not age whatever the experts say.
_CASES = np.array([(1, 1), FAR_OUT_BY, (1.3, 0)]) ** 2


class PanelModel:
    """All the answers, a row each. Types of one of the `groups` share the size of their errors.

    With `by_name`, the plant's numbers are the panel's bias and then each named expert's, in log median, and the same
    again in log shape. Otherwise nobody is known from one type to the next.
    """

    def __init__(self, answers: Sequence[Answers], groups: Integers, *, by_name: bool) -> None:
        given = [name if by_name else None for each in answers for name in each.names]
        self.names = sorted({name for name in given if name is not None})
        places = {None: 0} | {name: place for place, name in enumerate(self.names, 1)}
        self._by_name, self._types = by_name, len(answers)
        self._expert = np.array([places[name] for name in given], np.intp)
        self._type = np.repeat(np.arange(len(answers)), [len(each.names) for each in answers])
        self._lives = np.concatenate([each.lives for each in answers])
        self._say = np.concatenate([each.weights / each.weights.max(initial=0) for each in answers])[:, None]
        self.judged = np.array([bool(each.names) for each in answers])
        distrust = np.array([each.distrust for each in answers])
        most = np.zeros(groups.max() + 1)
        np.maximum.at(most, groups, distrust * self.judged)
        self.distrust = np.where(most > 0, most, 1)[groups]
        """For each type, the greatest in its group. A type that is trusted more takes less of the group's bias."""
        shapes = self._mean(self._lives, self._say)[:, 1]
        leeway = np.column_stack([np.ones(len(answers)), np.minimum(np.exp(shapes), 1)])
        self._scale, self.exposure = (distrust[:, None] * leeway) ** 2, (distrust / self.distrust)[:, None] * leeway
        self._ageing_doubt = np.minimum(distrust, 1)
        self._shared, self._scatter = Spreads(groups, _SHARED_ERROR, _DOUBT), Spreads(self._expert, _SCATTER, _DOUBT)
        self._cases = Shares(groups, [1 - FAR_OUT - NO_AGEING, FAR_OUT, NO_AGEING], _USUAL_TYPES)
        self.pool(0 * self.bias_scales)

    @property
    def bias_scales(self) -> Floats:
        """Of the priors of the plant's numbers."""
        return np.asarray(self.distrust[0] * np.vstack([PANEL_BIAS, *[_OWN_BIAS] * len(self.names)]).T.ravel())

    def _total(self, values: Floats) -> Floats:
        return summed(values, self._type, self._types)

    def _mean(self, values: Floats, weights: Floats) -> Floats:
        return self._total(weights * values) / (self._total(weights) + 1e-300)

    def pool(self, biases: Floats) -> None:
        """Weigh each answer by its expert's scatter, and less if it lies far from the others, given these biases."""
        own = biases.reshape(2, -1).T[self._expert] * (self._expert > 0)[:, None]
        self._corrected = self._lives - self.exposure[self._type] * own
        self._unit = self._scale[self._type] / self._say
        variances = self._unit * self._scatter.typical(self._scatter.by_others)
        self._precisions = 1 / variances
        for _ in range(2):
            self._apart = self._corrected - self._mean(self._corrected, self._precisions)[self._type]
            squares = self._apart**2 + 1 / self._total(self._precisions)[self._type]
            self._precisions = (_TAILS + 1) / (_TAILS * variances + squares)
        self._pooled_precision = self._total(self._precisions) + 1e-300
        self._shares = self._precisions / self._pooled_precision[self._type]
        # Answers further apart than scatter explains do not cancel: one of them is probably right.
        self._split = np.maximum(self._total(self._shares * (self._apart**2 - 2 * variances)), 0)

    @property
    def stated(self) -> Floats:
        """Each type's pooled answer, with the biases still in it."""
        return self._total(self._shares * self._lives)

    def weights(self) -> list[Floats]:
        """For each type, its experts' shares of its pooled log median."""
        return np.split(self._shares[:, 0], np.cumsum(np.bincount(self._type, minlength=self._types))[:-1])

    def _by_expert(self, values: Floats) -> Floats:
        """From a pair for each answer to their sums by type, life or shape, and the plant's number for that expert."""
        sums = np.zeros((self._types, 2, 2, len(self.names) + 1))
        for axis in range(2):
            np.add.at(sums[:, axis, axis], (self._type, self._expert), values[:, axis] * (self._expert > 0))
        return sums.reshape(self._types, 2, -1)

    @property
    def loadings(self) -> Floats:
        """How much of each of the plant's numbers is in each type's pooled answer."""
        loadings = self._by_expert(self._shares)
        loadings[:, [0, 1], [0, len(self.names) + 1]] = (self.judged * self._by_name)[:, None]
        return np.asarray(loadings * self.exposure[..., None])

    @property
    def contrasts(self) -> tuple[Floats, Floats]:
        """What the differences between answers on one type say of the biases: a precision, and that times a mean."""
        exposure = self.exposure[self._type]
        weighted = self._by_expert(self._precisions * exposure).reshape(2 * self._types, -1)
        among = np.diag(self._by_expert(self._precisions * exposure**2).sum(axis=(0, 1)))
        apart = self._precisions * exposure * (self._lives - self.stated[self._type])
        within = weighted.T @ (weighted / self._pooled_precision.reshape(-1, 1))
        return among - within, self._by_expert(apart).sum(axis=(0, 1))

    @property
    def errors(self) -> Errors:
        """Of each type's pooled answer, by the other types."""
        own = np.where(self.judged[:, None], 1 / self._pooled_precision, 0) + self._split
        shared = self._scale * self._shared.typical(self._shared.by_others)
        variances = (shared + own)[:, None] * _CASES + [(0, 0), (0, 0), (0, NO_AGEING_SHAPE[1] ** 2)]
        chances = self._cases.by_others
        chances[:, 2] *= self._ageing_doubt
        return Errors(chances, variances, (1,), NO_AGEING_SHAPE[0])

    def hear(self, tested: Explanations, recorded: Flags) -> None:
        """Learn from the types that are `recorded`, each `tested` against its answers alone."""
        counted = (recorded * self.judged)[:, None]
        more = self._shared.candidates - self._shared.typical(self._shared.by_others)[..., None]
        more = (self._scale[..., None] * more)[:, None] * _CASES[..., None]
        self._shared.hear(counted[..., None] * tested.if_wider(EXPERTS, more))
        self._cases.hear(counted * tested.chances)
        if not self._by_name:
            return
        # Each answer is compared with the rest of its type's, among which the records count as one.
        slope, pooled = counted * tested.together.slope[:, EXPERTS], self._pooled_precision
        curvature = counted * np.einsum("tii->ti", tested.together.curvature)[:, EXPERTS]
        curvature = np.minimum(at_least_normal(slope, curvature), 0.95 * pooled)
        growth = 1 / (1 - curvature / pooled)
        rest = (pooled * growth)[self._type] - self._precisions + 1e-6
        apart = self._corrected - self._mean(self._corrected, self._precisions)[self._type]
        gap = apart - ((slope * growth)[self._type] - self._precisions * apart) / rest
        usual, wild = (
            widened((gap * rest)[..., None], rest[..., None], more)
            for more in (self._unit[..., None] * self._scatter.candidates, np.array(_WILD_VARIANCE))
        )
        self._scatter.hear(np.logaddexp(usual, wild + np.log(_WILD)))

    def track_records(self, plant: Normals) -> Floats:
        """A row for each name: the bias in log median, its standard deviation, the scatter and the whole error."""
        own = np.arange(1, len(self.names) + 1)
        variances = plant.covariance[0, 0] + 2 * plant.covariance[0, own] + plant.covariance[own, own]
        scatter = self._scatter.typical(self._scatter.by_all)[own, 0] * self.distrust[0] ** 2
        shared = self._shared.typical(self._shared.by_all)[0, 0] * self.distrust[0] ** 2
        return np.column_stack([plant.mean[0] + plant.mean[own], *np.sqrt([variances, scatter, scatter + shared])])
