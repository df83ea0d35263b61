"""The one abstraction: a distribution of the age at failure."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, Integers, blockwise, frozen, just_before, quiet
from domain.numerics.piecewise import Piecewise, approximate, octaves
from domain.numerics.roots import find_roots, first_to_reach

LADDER = frozen(np.ldexp(1.0, np.arange(-660, 661, 4)))
"""Ages from 1e-199 to 1e199. A look along them finds a lifetime's scale, whatever the unit of time."""

NO_AGES = frozen([])

Averaging = Literal["lifetimes", "costs"]

_SURE = frozen([1.0])
_TRAILING = frozen([1e-8, 1e-4])
_WITHIN_A_RUNG = frozen([0.125, 0.25, 0.5, 1])
_OVERFLOWING = 1e200  # A cumulative hazard this large turns infinite by overflow, with parts still left.
_NONE_LEFT = 36.0  # The cumulative hazard at which reliability is under the rounding error of 1.


@quiet
def _elementwise(function: Callable[[Floats], Floats], values: ArrayLike) -> Floats:
    array = np.asarray(values, dtype=float)
    return blockwise(function, array.ravel(), 1 << 13).reshape(array.shape)


def _at_ages(curve: Callable[[Floats], Floats], ages: ArrayLike) -> Floats:
    """Evaluate a curve that is 0 before age 0, so that no kind has to think of negative ages."""
    t = np.asarray(ages, dtype=float)
    if t.min(initial=0) < 0:
        return np.where(t < 0, 0.0, _elementwise(curve, np.maximum(t, 0)))
    return _elementwise(curve, t)


class Lifetime(ABC):
    """An immutable distribution of the age at failure, T. Its methods take ages of 0 or more, in any shape.

    Reliability is S(t) = P(T > t), so every curve is continuous from the right. A kind supplies the cumulative hazard H
    = −ln S and the hazard, which stay accurate long after S has underflowed, and overrides whatever else it has a
    closed form for. The private methods get flat arrays, with floating-point warnings off.

    Where the true distribution is uncertain, as in a prior or a posterior, the curves are predictive: the average over
    that uncertainty. `draw` samples the true distribution itself.
    """

    drawn_in_steps = False
    """Whether a draw is made age by age, so that it depends on which ages are asked for."""

    averaging: Averaging = "lifetimes"
    """How a mixture is costed: on its pooled curve, or on each member with the costs then averaged.

    One member is the truth for all of a plant's parts for ever, so the plant pays Σ wᵢ·gᵢ(x) (Mazzuchi and Soyer 1996).
    The pooled curve instead treats every new part as a fresh draw. Only the outermost lifetime's choice counts.
    """

    @abstractmethod
    def _cumulative_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, t: Floats) -> Floats: ...

    @property
    @abstractmethod
    def final_hazard(self) -> float:
        """The limit of H(t)/t: infinite for a part that wears out."""

    @property
    def parts(self) -> tuple["Lifetime", ...]:
        """The lifetimes that this one wraps."""
        return ()

    def pieces(self) -> Iterator["Lifetime"]:
        """This lifetime, and all within it at any depth."""
        yield self
        for part in self.parts:
            yield from part.pieces()

    def stretched(self, factor: float) -> "Lifetime":
        """The same lifetime with every age multiplied by `factor`. A kind that can be stored returns its own kind."""
        return _Stretched(self, factor)

    def cumulative_hazard(self, ages: ArrayLike) -> Floats:
        """H(t) = −ln S(t): infinite once no part is left."""
        return _at_ages(self._cumulative_hazard, ages)

    def cumulative_hazard_before(self, ages: ArrayLike) -> Floats:
        """H(t⁻), which leaves out failures at exactly t."""
        return _elementwise(lambda t: np.where(t > 0, self._cumulative_hazard(just_before(t)), 0.0), ages)

    def hazard(self, ages: ArrayLike) -> Floats:
        """The failure rate of survivors, f(t)/S(t), leaving out atoms."""
        return _at_ages(self._hazard, ages)

    def reliability(self, ages: ArrayLike) -> Floats:
        return np.exp(-self.cumulative_hazard(ages))

    def failure_probability(self, ages: ArrayLike) -> Floats:
        """F(t) = 1 − S(t), accurate when it is tiny."""
        return -np.expm1(-self.cumulative_hazard(ages))

    @quiet
    def density(self, ages: ArrayLike) -> Floats:
        """f(t), leaving out atoms."""
        reliability = self.reliability(ages)
        return np.where(reliability > 0, self.hazard(ages) * reliability, 0.0)

    def quantile(self, probabilities: ArrayLike) -> Floats:
        """The first age by which this share has failed: infinite if it never does."""
        shares = np.asarray(probabilities, dtype=float)
        checks.each((shares >= 0) & (shares <= 1), shares, "Must be a probability from 0 to 1", "probabilities")
        return _elementwise(lambda p: self._age_at(-np.log1p(-p)), shares)

    def age_at(self, cumulative_hazards: ArrayLike) -> Floats:
        """The first age at which the cumulative hazard reaches each value."""
        return _elementwise(self._age_at, cumulative_hazards)

    def breakpoints(self, until: float) -> Floats:
        """The ages up to `until`, in order, at which the curves jump or kink."""
        return self.atoms(until)

    def atoms(self, until: float) -> Floats:
        """The ages up to `until`, in order, at which a share of the parts fails at once."""
        return NO_AGES

    @cached_property
    def mean(self) -> float:
        return float(self._mean())

    @property
    def knows_its_mean(self) -> bool:
        """Whether the mean comes from a formula. If not, it costs an integral."""
        return type(self)._mean is not Lifetime._mean

    def restricted_mean_life(self, ages: ArrayLike) -> Floats:
        """The restricted mean life ∫₀ᵗ S: the mean time in service of a part that is removed at age t."""
        t = np.asarray(ages, dtype=float)
        reach = float(t.max(initial=0))
        if reach == np.inf:
            return np.where(t < np.inf, self.restricted_mean_life(np.where(t < np.inf, t, 0)), self.mean)
        curve = self._time_in_service if reach <= self.span[1] else self._integrate_reliability(reach)
        born = np.exp(-self._profile[0])
        return _elementwise(lambda x: np.where(x <= self.span[0], born * x, np.clip(curve(x)[0], 0, x)), t)

    limited_mean = restricted_mean_life  # Programs written against the first release know it by this name.

    @quiet
    def mean_residual_life(self, ages: ArrayLike) -> Floats:
        """∫ₜ^∞ S / S(t): the mean life left to a survivor. NaN where there is no survivor."""
        t = np.asarray(ages, dtype=float)
        distinct, inverse = np.unique(t, return_inverse=True)
        cum_hazard, hazard = self.cumulative_hazard(distinct), self.hazard(distinct)
        # Far out, 1/h is right to within 1/H, while rounding an age moves H by 1e-16·t·h.
        steepness = distinct * hazard
        far = (cum_hazard > 1e3) & (steepness > 1e7) & (cum_hazard * steepness > 1e14)
        life = np.where(np.isfinite(cum_hazard), 1 / hazard, np.nan)
        near = np.isfinite(cum_hazard) & ~far
        if near.any():
            life[near] = self._residual_life(distinct[near], cum_hazard[near])
        return life[inverse].reshape(t.shape)

    # What a part that is repaired, not replaced, goes through.

    def expected_repairs(self, ages: ArrayLike) -> Floats:
        """Λ(t): the expected number of minimal repairs by age t, averaged over any uncertainty."""
        return _at_ages(self._expected_repairs, ages)

    @property
    def final_repair_rate(self) -> float:
        """The limit of Λ(t)/t."""
        return self.final_hazard

    def _expected_repairs(self, t: Floats) -> Floats:
        """The cumulative hazard, in which an atom counts as its discrete hazard: at most one repair."""
        atoms = self.atoms(float(t.max(initial=0)))
        if not len(atoms):
            return self._cumulative_hazard(t)
        # Only growth is added up: taking the jumps out of H would cancel where one of them is huge.
        before, after = self.cumulative_hazard_before(atoms), np.append(0, self.cumulative_hazard(atoms))
        steps = np.maximum(before - after[:-1], 0) - np.expm1(before - after[1:])
        passed, cum_hazard = np.searchsorted(atoms, t, "right"), self._cumulative_hazard(t)
        repairs = np.append(0, np.cumsum(steps))[passed] + np.maximum(cum_hazard - after[passed], 0)
        return np.where(cum_hazard < np.inf, repairs, np.inf)

    # Uncertainty about the true distribution.

    @property
    def is_certain(self) -> bool:
        """Whether these curves are the true distribution, with no uncertainty about it."""
        return True

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        """H, or Λ with `repairs`, at increasing ages: a row for each of `count` draws of the true distribution."""
        curve = self.expected_repairs(ages) if repairs else self.cumulative_hazard(ages)
        return np.broadcast_to(curve, (count, len(ages)))

    def given_survival(self, age: float) -> "Lifetime":
        """This lifetime updated by Bayes' rule with one part that has survived to `age`. Ages still count from new."""
        return self

    # The members of a mixture, at any depth of mixtures within it. Any other lifetime is its own only member.

    @property
    def member_weights(self) -> Floats:
        """How likely each member is to be the truth. All are above 0, and they sum to 1."""
        return _SURE

    def member_lifetime(self, number: int) -> "Lifetime":
        return self

    def member_cumulative_hazards(self, numbers: Integers, ages: Floats) -> Floats:
        """H, with a row for each of these members. The ages are one row that they share, or a row for each."""
        return np.broadcast_to(self.cumulative_hazard(ages), (len(numbers), ages.shape[-1]))

    @property
    def costed_by_member(self) -> bool:
        """Whether a policy is to be costed on each member and then averaged. See `averaging`."""
        return self.averaging == "costs" and len(self.member_weights) > 1

    # The numerical fallbacks.

    @cached_property
    def span(self) -> tuple[float, float]:
        """The range of ages that holds all but a negligible share of the failures, apart from any at age 0."""
        at_birth, cum_hazard = self._profile[0], self._profile[1:]
        start = max(int(np.searchsorted(cum_hazard, at_birth + 1e-11)) - 1, 0)
        level = min(at_birth + _NONE_LEFT, cum_hazard[-1])
        end = int(np.searchsorted(cum_hazard, level))
        if cum_hazard[-1] == at_birth:
            return 0.5, 1.0
        finer = LADDER[min(end, len(LADDER) - 1)] * _WITHIN_A_RUNG
        rung = int(np.searchsorted(self.cumulative_hazard(finer[:-1]), level))
        return min(float(LADDER[min(start, end)]), float(finer[rung])), float(finer[rung])

    def knots(self, end: float) -> Floats:
        """Ages from 0 to `end` that include every breakpoint, and are a factor of two apart once parts fail."""
        # Early failures can trail over a hundred doublings, in which they are too few to need so many knots.
        rungs = np.searchsorted(self._profile[1:], self._profile[0] + _TRAILING) - 1
        faint, few = np.minimum(LADDER[np.maximum(rungs, 0)], self.span[1])
        ages = octaves(self.span[0] / 2, end)
        ages = ages[(np.frexp(ages)[1] - 1) % np.where(ages < faint, 4, np.where(ages < few, 2, 1)) == 0]
        return np.unique(np.concatenate(([0, end], ages, self.breakpoints(end))))

    @cached_property
    def _profile(self) -> Floats:
        """H at age 0, and then at each age of `LADDER`."""
        return np.maximum.accumulate(self.cumulative_hazard(np.append(0, LADDER)))

    @cached_property
    def _time_in_service(self) -> Piecewise:
        return self._integrate_reliability(self.span[1])

    def _integrate_reliability(self, end: float) -> Piecewise:
        return approximate(self.reliability, self.knots(end)).integral()

    def _age_at(self, levels: Floats) -> Floats:
        """The inverse of H, by a search. A kind with a closed form overrides it."""
        last = levels == np.inf
        reached = ~last & (levels * (1 - 1e-14) <= self._profile[-1])
        ages = np.full(len(levels), np.inf)
        ages[reached] = self._search_ages(levels[reached])
        if last.any():
            ages[last] = self._last_age
        return ages

    @cached_property
    def _last_age(self) -> float:
        """The age by which every part has failed, if there is one."""
        if self._profile[-1] < np.inf:
            return np.inf
        if self._profile[0] == np.inf:
            return 0.0
        end = first_to_reach(self.cumulative_hazard, np.inf, 0.0, float(LADDER[self._profile[1:].argmax()]))
        return end if self.cumulative_hazard_before(end) < _OVERFLOWING else np.inf

    def _search_ages(self, levels: Floats) -> Floats:
        rung = min(int(np.searchsorted(self._profile[1:], levels.max(initial=0))), len(LADDER) - 1)
        knots = self.knots(float(LADDER[rung]))
        cum_hazard = np.maximum.accumulate(self.cumulative_hazard(knots))
        # A level that a plateau or an atom meets to within rounding is met there.
        after = np.searchsorted(cum_hazard, levels * (1 - 1e-14))
        ages = np.append(knots, np.inf)[after]
        inside = np.flatnonzero((after > 0) & (after < len(knots)))
        overshoot = self.cumulative_hazard_before(ages[inside]) - levels[inside]
        inside, overshoot = inside[overshoot > 0], overshoot[overshoot > 0]
        before, wanted = after[inside] - 1, levels[inside]
        # In logarithms a power law is nearly straight, which halves the steps.
        ages[inside] = find_roots(
            lambda x, which: np.log(self._cumulative_hazard(x) / wanted[which]),
            (knots[before], just_before(ages[inside])),
            (np.log(cum_hazard[before] / wanted), np.log1p(overshoot / wanted)),
        )
        return ages

    @quiet
    def _mean(self) -> float:
        at_birth = self._profile[:1]
        return float(np.exp(-at_birth[0]) * self._residual_life(np.zeros(1), at_birth)[0])

    def _residual_life(self, ages: Floats, cum_hazard: Floats) -> Floats:
        """The mean residual life at increasing ages, given H there: S is integrated between them, from the far end."""
        further = self._profile[1:] if ages[-1] == 0 else self.cumulative_hazard(ages[-1] + LADDER)
        log_areas = np.log(LADDER) - further
        last = int(np.flatnonzero(log_areas >= log_areas.max() - _NONE_LEFT)[-1]) + 1
        beyond = 0.0
        if last == len(LADDER):
            # The tail outlasts the ladder, so it is a power law, with a closed form.
            last -= 1
            power = (further[-1] - further[-2]) / np.log(LADDER[-1] / LADDER[-2])
            if power <= 1 + 1e-9:
                return np.full(len(ages), np.inf)
            beyond = np.exp(log_areas[-1] + cum_hazard[-1]) / (power - 1)
        knots = self.knots(float(np.nextafter(ages[-1] + LADDER[last], np.inf)))
        knots = np.union1d(ages, knots[knots > ages[0]])

        def survivors(t: Floats) -> Floats:
            return np.exp(cum_hazard[np.searchsorted(ages, t, "right") - 1] - self.cumulative_hazard(t))

        curve = approximate(survivors, knots)
        stretches = np.add.reduceat(curve.areas()[0], np.searchsorted(curve.knots, ages))
        stretches[-1] += beyond
        return np.exp(np.logaddexp.accumulate((np.log(stretches) - cum_hazard)[::-1])[::-1] + cum_hazard)


class _Stretched(Lifetime):
    """Any lifetime, with its ages multiplied by a factor."""

    def __init__(self, lifetime: Lifetime, factor: float) -> None:
        self._lifetime, self._factor = lifetime, factor

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self._lifetime._cumulative_hazard(t / self._factor)

    def _hazard(self, t: Floats) -> Floats:
        return self._lifetime._hazard(t / self._factor) / self._factor

    @property
    def final_hazard(self) -> float:
        return self._lifetime.final_hazard / self._factor

    def breakpoints(self, until: float) -> Floats:
        return self._lifetime.breakpoints(until / self._factor) * self._factor

    def atoms(self, until: float) -> Floats:
        return self._lifetime.atoms(until / self._factor) * self._factor
