"""Weighted sums of reliabilities: a `Population` of unlike parts, or a `Mixture` of lifetimes that may be true."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from domain import checks
from domain.arrays import Floats, Integers, blockwise, quiet
from domain.errors import InvalidInput, brief, listed
from domain.lifetimes.base import NO_AGES, Averaging, Lifetime
from domain.numerics.piecewise import octaves

_MOST_COMBINATIONS = 256  # Past this, the repairs of an uncertain population are averaged over a fixed sample.
_SAMPLE = 2048
_DIED_OUT = 60.0


def union(ages: Iterable[Floats]) -> Floats:
    """All the ages of several sorted lists, once each and in order."""
    lists = [some for some in ages if len(some)]
    return NO_AGES if not lists else lists[0] if len(lists) == 1 else np.unique(np.concatenate(lists))


def blend(weights: Floats, cum_hazard: Floats) -> Floats:
    """−ln Σ w·exp(−H) over the first axis of H, accurate both where little has failed and far in the tail."""
    if cum_hazard.ndim > 2:
        return blend(weights, cum_hazard.reshape(len(cum_hazard), -1)).reshape(cum_hazard.shape[1:])
    least = cum_hazard.min(axis=0)
    excess = least - cum_hazard
    change = weights @ np.expm1(excess)
    log_share = np.log1p(change)
    most = change < -0.999
    if most.any():
        log_share[most] = np.log(weights @ np.exp(excess[:, most]))
    return np.where(least < np.inf, least - log_share, np.inf)


def surviving_shares(weights: Floats, cum_hazard: Floats) -> Floats:
    """Each component's share of the survivors, given a row of H for each."""
    alive = weights[:, None] * np.exp(cum_hazard.min(axis=0) - cum_hazard)
    return np.asarray(alive / alive.sum(axis=0))


def blend_hazards(weights: Floats, cum_hazard: Floats, hazards: Floats) -> Floats:
    """The hazard of a weighted sum of reliabilities: each component's hazard, weighted by its share of survivors."""
    shares = surviving_shares(weights, cum_hazard)
    return np.where(cum_hazard.min(axis=0) < np.inf, np.where(shares > 0, shares * hazards, 0).sum(axis=0), np.inf)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Blend(Lifetime):
    """S = Σ w·S of the components. The weights may be on any scale, and are equal by default."""

    components: tuple[Lifetime, ...]
    weights: Floats

    def __init__(self, components: Sequence[Lifetime], weights: ArrayLike | None = None) -> None:
        if not components:
            raise InvalidInput("Give at least one lifetime.", "components")
        given = np.ones(len(components)) if weights is None else np.asarray(weights, dtype=float)
        checks.length(len(given), len(components), "component", "weights")
        vars(self).update(components=tuple(components), weights=checks.shares(given, "weights"))

    def __repr__(self) -> str:
        return brief(self, listed(self.components, 3))

    @cached_property
    def parts(self) -> tuple[Lifetime, ...]:
        """The components that have any weight."""
        return tuple(part for part, weight in zip(self.components, self.weights, strict=True) if weight > 0)

    @cached_property
    def shares(self) -> Floats:
        """The weights of those components."""
        return self.weights[self.weights > 0]

    def _each_cum_hazard(self, t: Floats) -> Floats:
        return np.array([part._cumulative_hazard(t) for part in self.parts])

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return blend(self.shares, self._each_cum_hazard(t))

    def _hazard(self, t: Floats) -> Floats:
        return blend_hazards(self.shares, self._each_cum_hazard(t), np.array([part._hazard(t) for part in self.parts]))

    def _mean(self) -> float:
        return float(self.shares @ [part.mean for part in self.parts])

    def breakpoints(self, until: float) -> Floats:
        return union(part.breakpoints(self._matters_until(part, until)) for part in self.parts)

    def atoms(self, until: float) -> Floats:
        return union(part.atoms(self._matters_until(part, until)) for part in self.parts)

    def _matters_until(self, part: Lifetime, until: float) -> float:
        return until

    @property
    def final_hazard(self) -> float:
        return min(part.final_hazard for part in self.parts)


class Population(Blend):
    """Parts that really are a blend, such as a weak batch among sound ones."""

    @property
    def is_certain(self) -> bool:
        return all(part.is_certain for part in self.parts)

    @quiet
    def _matters_until(self, part: Lifetime, until: float) -> float:
        """The age, up to `until`, at which this sort of part has died out. Its breakpoints past that change nothing."""
        ages = np.append(octaves(part.span[1], until), until)
        present = ~(part.cumulative_hazard(ages) - self.cumulative_hazard(ages) > _DIED_OUT)
        return min(until, 2 * float(ages[present].max(initial=part.span[1])))

    @cached_property
    def _resolved(self) -> Lifetime | None:
        """This population as a mixture of all the populations that it may be, if its components are mixtures.

        None if they are not, or if the combinations are too many.
        """
        if len(self.parts) == 1:
            return self.parts[0]
        options = [_alternatives(part) for part in self.parts]
        if not 1 < math.prod(map(len, options)) <= _MOST_COMBINATIONS:
            return None
        combinations = [tuple(zip(*picks, strict=True)) for picks in product(*options)]
        return Mixture(
            [Population(parts, self.shares) for parts, _ in combinations],
            [math.prod(chances) for _, chances in combinations],
        )

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        if self.is_certain:
            return super().draw(ages, count, rng, repairs=repairs)
        if self._resolved:
            return self._resolved.draw(ages, count, rng, repairs=repairs)
        with np.errstate(all="ignore"):
            cum_hazard = self._draw_cum_hazards(ages, count, rng)
            if not repairs:
                return cum_hazard
            if self._sampled:
                return cum_hazard + self._less_for_atoms(ages)
            return repairs_of_steps(cum_hazard, self.expected_repairs(ages), self.cumulative_hazard(ages))

    def _draw_cum_hazards(self, ages: Floats, count: int, rng: np.random.Generator) -> Floats:
        return blend(self.shares, np.array([part.draw(ages, count, rng) for part in self.parts]))

    @cached_property
    def _sampled(self) -> bool:
        """Whether Λ is the mean of a fixed sample. Draws that are made in steps cannot be fixed."""
        return not self.is_certain and not any(piece.drawn_in_steps for piece in self.pieces())

    def _sample_mean(self, t: Floats) -> Floats:
        ages, place = np.unique(t, return_inverse=True)
        return blockwise(
            lambda x: self._draw_cum_hazards(x, _SAMPLE, np.random.default_rng(0)).mean(axis=0), ages, 128
        )[place]

    def _less_for_atoms(self, t: Floats) -> Floats:
        """Λ − H, which is below 0 past an atom: H counts one as −ln(1 − p), where it needs only p repairs."""
        return np.nan_to_num(super()._expected_repairs(t) - self._cumulative_hazard(t))

    def _expected_repairs(self, t: Floats) -> Floats:
        if self._resolved:
            return self._resolved._expected_repairs(t)
        return self._sample_mean(t) + self._less_for_atoms(t) if self._sampled else super()._expected_repairs(t)

    @property
    @quiet
    def final_repair_rate(self) -> float:
        if self._resolved:
            return self._resolved.final_repair_rate
        lowest = min(part.final_repair_rate for part in self.parts)
        if not self._sampled or not 0 < lowest < math.inf:
            return lowest
        far = 1e12 * self.span[1]
        return min(lowest, float(self._sample_mean(np.array([far]))[0]) / far)

    def given_survival(self, age: float) -> Lifetime:
        return self._resolved.given_survival(age) if self._resolved else self

    def stretched(self, factor: float) -> "Population":
        return Population([part.stretched(factor) for part in self.components], self.weights)


def _alternatives(lifetime: Lifetime) -> list[tuple[Lifetime, float]]:
    """What a lifetime may turn out to be, each with its probability."""
    if not isinstance(lifetime, Mixture):
        return [(lifetime, 1.0)]
    members = zip(lifetime.parts, lifetime.shares.tolist(), strict=True)
    return [(option, share * chance) for member, share in members for option, chance in _alternatives(member)]


def repairs_of_steps(drawn: Floats, repairs: Floats, cum_hazard: Floats) -> Floats:
    """Λ of draws of H that move in steps, given the predictive Λ and H at the same ages.

    Each step is at most one repair. Several steps can fall between two ages, so the chance of failing between them
    is scaled to make the mean of the draws the predictive Λ.
    """
    chance = -np.expm1(-np.nan_to_num(np.diff(drawn, prepend=0), nan=np.inf, posinf=np.inf))
    return scaled_repairs(chance, repairs, cum_hazard)


def scaled_repairs(chance: Floats, repairs: Floats, cum_hazard: Floats) -> Floats:
    """Add up drawn chances of failing between successive ages, scaled so that their mean is the predictive Λ."""
    mean_chance = -np.expm1(-np.diff(cum_hazard, prepend=0))
    scale = np.where(mean_chance > 0, np.diff(repairs, prepend=0) / mean_chance, 0)
    return np.where(np.isfinite(repairs), np.cumsum(chance * scale, axis=1), np.inf)


class Mixture(Blend):
    """One of the components is the truth, and the weights say how likely each is to be it."""

    def __init__(
        self, components: Sequence[Lifetime], weights: ArrayLike | None = None, averaging: Averaging = "lifetimes"
    ) -> None:
        super().__init__(components, weights)
        checks.one_of(averaging, get_args(Averaging), "averaging")
        self.averaging = averaging

    @cached_property
    def member_weights(self) -> Floats:
        return np.concatenate(
            [share * part.member_weights for part, share in zip(self.parts, self.shares, strict=True)]
        )

    @cached_property
    def _first_members(self) -> Integers:
        """The number of each component's first member."""
        return np.cumsum([0, *(len(part.member_weights) for part in self.parts[:-1])])

    def member_lifetime(self, number: int) -> Lifetime:
        owner = int(np.searchsorted(self._first_members, number, "right")) - 1
        return self.parts[owner].member_lifetime(number - int(self._first_members[owner]))

    def member_cumulative_hazards(self, numbers: Integers, ages: Floats) -> Floats:
        owners = np.searchsorted(self._first_members, numbers, "right") - 1
        curves = np.empty((len(numbers), ages.shape[-1]))
        for owner in np.unique(owners):
            rows = owners == owner
            own = numbers[rows] - self._first_members[owner]
            curves[rows] = self.parts[owner].member_cumulative_hazards(own, ages[rows] if ages.ndim > 1 else ages)
        return curves

    def _expected_repairs(self, t: Floats) -> Floats:
        return np.asarray(self.shares @ np.array([part._expected_repairs(t) for part in self.parts]))

    @property
    def final_repair_rate(self) -> float:
        return float(self.shares @ [part.final_repair_rate for part in self.parts])

    @property
    def is_certain(self) -> bool:
        return len(self.parts) == 1 and self.parts[0].is_certain

    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        chosen = choose(self.shares, count, rng)
        curves = np.empty((count, len(ages)))
        for index in np.unique(chosen):
            rows = chosen == index
            curves[rows] = self.parts[index].draw(ages, int(rows.sum()), rng, repairs=repairs)
        return curves

    def given_survival(self, age: float) -> Lifetime:
        with np.errstate(all="ignore"):
            shares = surviving_shares(self.shares, self._each_cum_hazard(np.array([age])))[:, 0]
        alive = [part.given_survival(age) for part, share in zip(self.parts, shares, strict=True) if share > 0]
        return Mixture(alive, shares[shares > 0])

    def stretched(self, factor: float) -> "Mixture":
        return Mixture([part.stretched(factor) for part in self.components], self.weights, self.averaging)


def stratified(count: int, rng: np.random.Generator) -> Floats:
    """Uniform numbers, one from each of `count` equal strata, in random order."""
    return (rng.permutation(count) + rng.random(count)) / count


def choose(shares: Floats, count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw indices with these probabilities, each turning up as nearly as often as it should."""
    return np.searchsorted(np.cumsum(shares)[:-1], stratified(count, rng), "right")
