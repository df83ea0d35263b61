"""Lifetimes on a bounded range, whose density rises and falls as powers (van Dorp and Kotz)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain import checks
from domain.arrays import Floats
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime


def _check_corners(**corners: float) -> None:
    previous = None
    for name, age in corners.items():
        checks.non_negative(age, name)
        if previous and age < corners[previous]:
            raise InvalidInput(f"Must be at least `{previous}` ({corners[previous]:g}), not {age:g}.", name)
        previous = name
    if corners["upper"] - corners["lower"] < max(1e-9 * corners["upper"], checks.SMALLEST):
        raise InvalidInput(f"Must be greater than `lower` ({corners['lower']:g}).", "upper")


@dataclass(frozen=True)
class GeneralizedTrapezoidal(Lifetime):
    """A density that rises as the power m − 1, is linear between the modes, and falls as the power n − 1.

    `alpha` is the density at `mode_low` over that at `mode_high`. The three stages have probabilities in the ratio
    2·alpha·(mode_low − lower)/m : (alpha + 1)·(mode_high − mode_low) : 2·(upper − mode_high)/n.
    """

    lower: float
    mode_low: float
    mode_high: float
    upper: float
    m: float
    n: float
    alpha: float

    def __post_init__(self) -> None:
        _check_corners(lower=self.lower, mode_low=self.mode_low, mode_high=self.mode_high, upper=self.upper)
        for name in ("m", "n", "alpha"):
            checks.positive(getattr(self, name), name)

    @cached_property
    def _stages(self) -> tuple[float, float, float]:
        rise = 2 * self.alpha * (self.mode_low - self.lower) / self.m
        top = (self.alpha + 1) * (self.mode_high - self.mode_low)
        fall = 2 * (self.upper - self.mode_high) / self.n
        total = rise + top + fall
        return rise / total, top / total, fall / total

    @cached_property
    def _cum_hazard_at_fall(self) -> float:
        rise, top, fall = self._stages
        return -math.log1p(-rise - top) if fall > 0.5 else -math.log(fall) if fall else math.inf

    def _cumulative_hazard(self, t: Floats) -> Floats:
        falling = t >= self.mode_high
        count = np.count_nonzero(falling)
        if count == len(t):
            return self._cum_hazard_falling(t)
        if not count and self.mode_low == self.mode_high:
            return self._cum_hazard_rising(t)
        cum_hazard = np.empty(len(t))
        if count:
            cum_hazard[falling] = self._cum_hazard_falling(t[falling])
        rising = ~falling
        if self.mode_low < self.mode_high:
            level = rising & (t >= self.mode_low)
            cum_hazard[level] = self._cum_hazard_level(t[level])
            rising ^= level
        cum_hazard[rising] = self._cum_hazard_rising(t[rising])
        return cum_hazard

    # Each stage measures from whichever of its ends is nearer, to keep the digits of both F and S.

    def _cum_hazard_rising(self, t: Floats) -> Floats:
        rise, top, fall = self._stages
        width = self.mode_low - self.lower
        if not width:
            return np.zeros(len(t))
        done = np.maximum(t - self.lower, 0) / width
        failed = rise * done**self.m
        if top + fall > 1e-3:
            return -np.log1p(-failed)
        log_done = np.where(done < 0.5, np.log(done), np.log1p((t - self.mode_low) / width))
        return np.where(failed < 0.5, -np.log1p(-failed), -np.log(top + fall - rise * np.expm1(self.m * log_done)))

    def _cum_hazard_level(self, t: Floats) -> Floats:
        rise, top, fall = self._stages
        width, height = self.mode_high - self.mode_low, top / (self.alpha + 1)
        done = (t - self.mode_low) / width
        failed = rise + height * done * (self.alpha * (2 - done) + done)
        if fall > 1e-3:
            return -np.log1p(-failed)
        rest = (self.mode_high - t) / width
        left = fall + height * rest * (2 - rest + self.alpha * rest)
        return np.where(failed < 0.5, -np.log1p(-failed), -np.log(left))

    def _cum_hazard_falling(self, t: Floats) -> Floats:
        if self.mode_high == self.upper:
            return np.full(len(t), np.inf)
        return self._cum_hazard_at_fall + self.n * np.log1p((t - self.mode_high) / np.maximum(self.upper - t, 0))

    def _hazard(self, t: Floats) -> Floats:
        rise, top, _ = self._stages
        density = np.zeros(len(t))
        if top:
            width = self.mode_high - self.mode_low
            linear = 2 * top / width * (self.alpha + (1 - self.alpha) * (t - self.mode_low) / width) / (self.alpha + 1)
            density = np.where(t >= self.mode_low, linear, density)
        if rise:
            width = self.mode_low - self.lower
            power = rise * self.m / width * ((t - self.lower) / width) ** (self.m - 1)
            density = np.where((t >= self.lower) & (t < self.mode_low), power, density)
        falling = self.n / np.maximum(self.upper - t, 0)
        return np.where(t < self.mode_high, density * np.exp(self._cumulative_hazard(t)), falling)

    def _age_at(self, levels: Floats) -> Floats:
        rise, top, _ = self._stages
        failed = -np.expm1(-levels)
        ages = self.mode_high - (self.upper - self.mode_high) * np.expm1((self._cum_hazard_at_fall - levels) / self.n)
        level: Floats | float = self.mode_low
        if top:
            area = (failed - rise) / top * (self.alpha + 1)
            done = area / (self.alpha + np.sqrt(np.maximum(self.alpha**2 + (1 - self.alpha) * area, 0)))
            level = self.mode_low + (self.mode_high - self.mode_low) * np.minimum(done, 1)
        ages = np.where(levels <= self._cum_hazard_at_fall, level, np.minimum(ages, self.upper))
        if rise:
            rising = self.lower + (self.mode_low - self.lower) * (failed / rise) ** (1 / self.m)
            ages = np.where(failed < rise, rising, ages)
        return np.where(levels == np.inf, self.upper, ages)

    def _mean(self) -> float:
        means = (
            self.lower + (self.mode_low - self.lower) * self.m / (self.m + 1),
            self.mode_low + (self.mode_high - self.mode_low) * (self.alpha + 2) / (3 * (self.alpha + 1)),
            self.mode_high + (self.upper - self.mode_high) / (self.n + 1),
        )
        return sum(share * mean for share, mean in zip(self._stages, means, strict=True))

    def breakpoints(self, until: float) -> Floats:
        corners = {self.lower, self.mode_low, self.mode_high, self.upper}
        return np.array(sorted(age for age in corners if 0 < age <= until), dtype=float)

    final_hazard = math.inf

    def stretched(self, factor: float) -> "GeneralizedTrapezoidal":
        lower, low, high, upper = (age * factor for age in (self.lower, self.mode_low, self.mode_high, self.upper))
        return GeneralizedTrapezoidal(lower, low, high, upper, self.m, self.n, self.alpha)


class Gtsp(GeneralizedTrapezoidal):
    """The generalized two-sided power distribution: a generalized trapezoid with one mode and no step at it."""

    def __init__(self, lower: float, mode: float, upper: float, m: float, n: float) -> None:
        _check_corners(lower=lower, mode=mode, upper=upper)
        super().__init__(lower, mode, mode, upper, m, n, 1.0)

    def __repr__(self) -> str:
        return f"Gtsp(lower={self.lower}, mode={self.mode}, upper={self.upper}, m={self.m}, n={self.n})"

    @property
    def mode(self) -> float:
        return self.mode_low

    def stretched(self, factor: float) -> "Gtsp":
        return Gtsp(self.lower * factor, self.mode * factor, self.upper * factor, self.m, self.n)
