"""Of so many new parts, how many fail in each period? (Mazzuchi, Cooke, van Dorp, van Noortwijk and Dekker)"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize import minimize_scalar

from domain import checks
from domain.arrays import Floats, frozen, quiet
from domain.elicitation.answer import Answer
from domain.errors import Caveat, InvalidInput
from domain.lifetimes.histogram import Histogram, alive_at_edges, check_intervals, cum_hazard_of
from domain.lifetimes.parametric import WEIBULL_SHAPES, Weibull

_SHAPES = (0.1, WEIBULL_SHAPES[1])  # At 0.1 the mean is already millions of times the scale.
_LOG_SHAPES = frozen(np.linspace(math.log(_SHAPES[0]), math.log(_SHAPES[1]), 65))
_TIE = 1e-9  # Failure rates this close differ only by rounding.
_CLEAR_TREND = 1.1  # A shape within this factor of 1 is as good as a constant failure rate.
_LONG_TAIL = 5  # The mean, in multiples of the last edge, at which it is mostly extrapolation.


@dataclass(frozen=True, eq=False)
class HistogramFit:
    """`tail_from` is the age at which the monotone run starts, or None where there is no tail."""

    lifetime: Histogram
    tail_from: float | None
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True, eq=False, init=False)
class FailureCounts(Answer):
    """Of some new parts, `counts` fail in the intervals between `edges`, and `survivors` outlast them all.

    >>> round(FailureCounts([0, 6, 12, 18, 24], [2, 2, 4, 8], 84).fit.lifetime.tail.shape, 4)
    1.9175
    """

    edges: Floats
    counts: Floats
    survivors: float

    def __init__(self, edges: ArrayLike, counts: ArrayLike, survivors: float) -> None:
        vars(self).update(edges=frozen(edges), counts=frozen(counts), survivors=float(survivors))
        check_intervals(self.edges, self.counts, "counts")
        checks.each_age(self.counts, "counts")
        checks.non_negative(self.survivors, "survivors")
        if self.survivors:
            checks.positive(self.survivors, "survivors")
        if self.counts.any():
            return
        message = (
            f"Nothing fails by age {self.edges[-1]:g}, which says nothing of when parts do. Ask the expert about "
            "longer or later intervals, until some parts fail in at least two of them."
            if self.survivors
            else "There are no parts in this answer. Ask the expert how many of 100 new parts fail in each interval."
        )
        raise InvalidInput(message, "counts")

    def fitted(self, support: tuple[float, float]) -> tuple[Histogram, Sequence[Caveat]]:
        return self.fit.lifetime, self.fit.caveats

    @property
    def oldest_age(self) -> float:
        return float(self.edges[-1])

    @property
    def points(self) -> int:
        return len(self.counts)

    @cached_property
    def _alive(self) -> Floats:
        return alive_at_edges(self.counts, self.survivors)

    @cached_property
    @quiet
    def interval_failure_rates(self) -> Floats:
        """The share of those entering each interval that fail in it, per unit of time. Masked where none enter."""
        entering = self._alive[:-1]
        return np.ma.masked_array(frozen(self.counts / entering / np.diff(self.edges)), entering == 0)

    @cached_property
    def fit(self) -> HistogramFit:
        """The answer as it stands up to the last edge, and past it the Weibull that best continues its trend."""
        probabilities = self.counts / self._alive[0]
        if not self.survivors:
            return HistogramFit(Histogram(self.edges, probabilities), None, tuple(self._closed_caveats()))
        start = _run_start(np.ma.getdata(self.interval_failure_rates))
        shape, caveats = self._shape(start)
        log_scale = math.log(self.edges[-1]) - math.log(self._last_cum_hazard) / shape
        if abs(log_scale) >= math.log(checks.LARGEST):
            message = "The tail of this answer is too extreme to compute. Ask the expert about later intervals."
            raise InvalidInput(message, "counts")
        lifetime = Histogram(self.edges, probabilities, Weibull(shape, math.exp(log_scale)))
        if lifetime.mean > _LONG_TAIL * self.edges[-1]:
            detail = (
                f"the mean life of {lifetime.mean:.3g} lies far past the last edge ({self.edges[-1]:g}), so it rests "
                "on the fitted tail more than on the answer. Ask about later intervals."
            )
            caveats.append(Caveat("long_tail", detail))
        return HistogramFit(lifetime, float(self.edges[start]), tuple(caveats))

    @cached_property
    def _last_cum_hazard(self) -> float:
        """H at the last edge."""
        return float(cum_hazard_of(self.counts.sum() / self._alive[0], self.survivors / self._alive[0]))

    @cached_property
    def _mean_hazards(self) -> Floats:
        """The growth of H over each interval, per unit of time. Unlike the interval failure rate, it has no ceiling."""
        return np.log1p(self.counts / self._alive[1:]) / np.diff(self.edges)

    def _shape(self, start: int) -> tuple[float, list[Caveat]]:
        """The shape of the tail, from the intervals from number `start` on."""
        edges, counts = self.edges[start:], self.counts[start:]
        if np.count_nonzero(counts) < 2:
            # The likelihood then peaks at a shape of 0 or infinity, or wherever earlier failures happen to push it.
            shape = float(np.clip(edges[-1] * self._mean_hazards[-1] / self._last_cum_hazard, 1, _SHAPES[1]))
            basis = (
                "starts at the last interval's failure rate" if shape > 1 + _TIE else "keeps the average failure rate"
            )
            detail = (
                f"from age {edges[0]:g} on, only one interval has failures, which cannot fix the shape of the tail. "
                f"A shape of {shape:.3g} is assumed, which {basis}. Ask how many fail in each half of that interval, "
                f"and in the intervals after {edges[-1]:g}."
            )
            return shape, [Caveat("tail_shape_assumed", detail)]
        shape = _likeliest_shape(
            edges, counts / self._alive[start], self.survivors / self._alive[start], self._last_cum_hazard
        )
        return shape, list(self._shape_caveats(start, shape))

    def _shape_caveats(self, start: int, shape: float) -> Iterator[Caveat]:
        begin, last, hazards = self.edges[start], self.edges[-1], self._mean_hazards
        more = f"Ask about one or two more intervals after {last:g}."
        if shape in _SHAPES:
            detail = f"the shape of the tail is clamped to {shape:g}, since the answer implies one more extreme. {more}"
            yield Caveat("tail_shape_clamped", detail)
        if len(hazards) - start == 2:
            detail = f"the tail rests on only the two intervals from age {begin:g}, where the method asks for three."
            yield Caveat("short_tail_run", f"{detail} {more}")
        falls = hazards[-1] < hazards[start] * (1 - _TIE)
        if shape > _CLEAR_TREND if falls else shape < 1 / _CLEAR_TREND:
            said, fitted = ("falls", "rises") if falls else ("does not fall", "falls")
            detail = (
                f"the answer's failure rate {said} from age {begin:g} to {last:g}, but the tail's {fitted} (shape "
                f"{shape:.3g}), because it must also account for the earlier ages. Do not rely on figures past "
                f"{last:g}, or on the mean. Ask about later intervals, until few parts survive."
            )
            yield Caveat("tail_against_trend", detail)
        widths = np.diff(self.edges)
        if widths.max() > 1.01 * widths.min() and _run_start(hazards) != start:
            detail = (
                "a wide interval shows a lower failure rate than a narrow one at the same risk, and here that decides "
                "which intervals the tail is fitted to. Ask again with intervals of equal width."
            )
            yield Caveat("unequal_intervals", detail)

    def _closed_caveats(self) -> Iterator[Caveat]:
        used = np.flatnonzero(self.counts)
        begin, end = self.edges[used[0]], self.edges[used[-1] + 1]
        detail = f"no part outlasts age {end:g}, so there is no tail. Ask whether even one in a hundred might."
        yield Caveat("no_survivors", detail)
        if len(used) == 1:
            detail = (
                f"every part fails between {begin:g} and {end:g}, and the failures are assumed to be spread evenly. "
                "Ask how many fail in each third of that interval."
            )
            yield Caveat("one_interval", detail)


def _run_start(rates: Floats) -> int:
    """The first interval of the longest run, ending at the last, whose rates never fall or never rise."""
    steps, tie = np.diff(rates), _TIE * rates[1:]
    return min(int(np.flatnonzero(np.append(True, breaks))[-1]) for breaks in (steps < -tie, steps > tie))


@quiet
def _likeliest_shape(edges: Floats, failing: Floats, surviving: float, cum_hazard: float) -> float:
    """Maximise Σ p·ln(the Weibull's probability of the interval, given survival to the first edge).

    The Weibull has the cumulative hazard `cum_hazard` at the last edge, so H(t) = cum_hazard·(t/last)^shape.
    """
    log_ages, used = np.log(edges / edges[-1]), failing > 0
    starts, ends = log_ages[:-1][used], log_ages[1:][used]

    def misfit(log_shape: float) -> float:
        shape = math.exp(log_shape)
        # In logarithms, since the growth of H over an early interval underflows at a large shape.
        log_growth = math.log(cum_hazard) + shape * ends + np.log(-np.expm1(shape * (starts - ends)))
        log_chance = log_growth + np.log(special.exprel(-np.exp(log_growth)))
        before = cum_hazard * (np.exp(shape * starts) - np.exp(shape * log_ages[0]))
        return float(failing[used] @ (before - log_chance) - surviving * cum_hazard * np.expm1(shape * log_ages[0]))

    # A run that starts after 0 can have two peaks, so a look over the whole range comes first.
    misfits = [misfit(log_shape) for log_shape in _LOG_SHAPES]
    best = int(np.argmin(misfits))
    bounds = _LOG_SHAPES[max(best - 1, 0)], _LOG_SHAPES[min(best + 1, len(misfits) - 1)]
    found = minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 1e-10})
    if best in (0, len(misfits) - 1) and misfits[best] <= found.fun:
        return _SHAPES[bool(best)]
    return math.exp(found.x)
