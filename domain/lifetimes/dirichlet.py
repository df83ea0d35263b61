"""The Dirichlet process and its posterior (Ferguson 1973; Susarla and Van Ryzin 1976), worked in hazards."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from domain import checks
from domain.arrays import Floats, blocks, just_before, quiet
from domain.errors import InvalidInput
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import scaled_repairs, union
from domain.records import Records
from domain.rounding import with_ties_spread

EXACT_DRAWS_UP_TO = 200  # Recorded ages. Past that, the ages between two asked for are drawn together.


@dataclass(frozen=True, eq=False)
class _RiskTable:
    """The risk set at age 0 and at each age where a unit enters, fails or is suspended, with the base's H there."""

    age: Floats
    failures: Floats
    at_risk_after: Floats
    at_risk_at_birth: float
    base_cum_hazard: Floats


def _previous(column: Floats, block: slice, first: float) -> Floats:
    """The value before each of those in the block."""
    return column[block.start - 1 : block.stop - 1] if block.start else np.append(first, column[: block.stop - 1])


@dataclass(frozen=True, eq=False)
class DirichletProcess(Lifetime):
    """The posterior after `records` of a prior centred on `base`, which is worth `concentration` records.

    With c the concentration, S₀ the base and Y(t) the units that have entry_age < t ≤ age: between recorded ages
    S(v)/S(u) = (c·S₀(v) + Y)/(c·S₀(u) + Y), and d failures at t multiply S by 1 − d/(c·S₀(t) + Y(t)).
    So it takes right censoring (suspensions) and left truncation, but no interval censoring. A unit that is suspended
    at the age of a failure was at risk of it, so c → 0 gives Kaplan–Meier.

    >>> from domain.lifetimes.bounded import Gtsp
    >>> prior = DirichletProcess(Gtsp(lower=0, mode=5, upper=10, m=2, n=2), concentration=2)
    >>> posterior = prior.updated(Records(age=[3, 4], failed=[True, True]))
    >>> posterior.prior_weight, round(float(posterior.reliability(5)), 6)
    (0.5, 0.25)
    """

    base: Lifetime
    concentration: float
    records: Records = field(default_factory=Records)

    drawn_in_steps = True

    def __post_init__(self) -> None:
        checks.positive(self.concentration, "concentration")
        given = self.records
        if given.inspected.any():
            message = (
                "A Dirichlet process cannot take failures found at inspections. "
                "Use `plan()` with method `parametric`, or `score()`."
            )
            raise InvalidInput(message, "records", "last_ok_age", int(given.inspected.argmax()))
        vars(self).update(records=with_ties_spread(given).merged())
        end = self._end()
        if end == math.inf:
            return
        impossible = (given.age > end) | ((given.age == end) & ~given.failed)
        if impossible.any():
            row = int(impossible.argmax())
            message = (
                f"This unit was alive at age {given.age[row]:g}, where the prior leaves no chance of that. Widen the "
                "`support` (the base's `upper`) past the oldest record, give a histogram some `survivors`, or add an "
                "expert who allows for such a life."
            )
            raise InvalidInput(message, "records", "age", row)

    def updated(self, records: Records) -> "DirichletProcess":
        """The posterior after these records too."""
        try:
            if records.resolution:
                # A refusal names a row, so the rows are checked as they were given before any is moved.
                exact = Records(records.age, records.failed, records.count, records.entry_age, records.last_ok_age)
                DirichletProcess(self.base, self.concentration, exact + self.records)
            return DirichletProcess(self.base, self.concentration, with_ties_spread(records) + self.records)
        except InvalidInput as error:
            if isinstance(row := error.path[-1], int) and row >= len(records):
                error.path = ("records",)
            raise

    @property
    def parts(self) -> tuple[Lifetime, ...]:
        return (self.base,)

    @property
    def prior_weight(self) -> float:
        """The share of the evidence that is the base: c/(c + units)."""
        return self.concentration / (self.concentration + self.records.units)

    def _end(self) -> float:
        """The first recorded age at which the posterior has no survivors."""
        table = self._table
        end = int(np.searchsorted(self._cum_hazards, np.inf))
        # Past the base's support, nothing but the units still at risk keeps the reliability above 0.
        beyond = int(np.searchsorted(table.base_cum_hazard, np.inf))
        unwatched = np.flatnonzero(table.at_risk_after[beyond:end] == 0)
        if len(unwatched):
            end = beyond + int(unwatched[0])
        return float(table.age[end]) if end < len(table.age) else math.inf

    @cached_property
    def _table(self) -> _RiskTable:
        records = self.records
        ages, leaving = np.append(0.0, records.age), np.append(0.0, records.count)
        failures = leaving * np.append(False, records.failed)
        at_birth = records.units
        if records.entry_age.any():
            late = records.entry_age > 0
            entering = records.count[late]
            at_birth -= float(entering.sum())
            ages = np.append(ages, records.entry_age[late])
            order = np.argsort(ages)
            ages, leaving = ages[order], np.append(leaving, -entering)[order]
            failures = np.append(failures, np.zeros(len(entering)))[order]
        fresh = ages[1:] > ages[:-1]
        if not fresh.all():
            first = np.flatnonzero(np.append(True, fresh))
            ages, leaving, failures = ages[first], np.add.reduceat(leaving, first), np.add.reduceat(failures, first)
        at_risk_after = np.subtract(at_birth, np.cumsum(leaving, out=leaving), out=leaving)
        return _RiskTable(ages, failures, at_risk_after, at_birth, self.base.cumulative_hazard(ages))

    @cached_property
    def _cum_hazards(self) -> Floats:
        return self._accumulate(0)

    @cached_property
    def _cum_hazards_with_one_more(self) -> Floats:
        return self._accumulate(1)

    @quiet
    def _accumulate(self, extra: int) -> Floats:
        """H at the table's ages, with `extra` more units at risk throughout."""
        table = self._table
        steps, log_c = np.empty(len(table.age)), math.log(self.concentration)
        for block in blocks(len(steps), 1 << 13):
            start, end, failures = (
                _previous(table.base_cum_hazard, block, 0),
                table.base_cum_hazard[block],
                table.failures[block],
            )
            exposed = _previous(table.at_risk_after, block, table.at_risk_at_birth) + extra
            spared, prior = exposed - failures, self.concentration * np.exp(-end)
            # A stretch and the failures that end it are one step: (c·S₀(u) + Y)/(c·S₀(v) + Y − d).
            step = np.log1p((prior * np.expm1(end - start) + failures) / (prior + spared))
            if spared.min() == 0 or prior[-1] < 1e-200:
                # Where only c·S₀ is left below the line, or it is about to underflow, work in logarithms.
                rows = np.flatnonzero((spared == 0) | (prior < 1e-200))
                log_odds = np.log(failures[rows]) - np.logaddexp(log_c - end[rows], np.log(spared[rows]))
                jump = np.where(failures[rows] > 0, np.logaddexp(0, log_odds), 0)
                step[rows] = self._stretch(start[rows], end[rows], exposed[rows]) + jump
            np.maximum(step, 0, out=steps[block])
        return np.cumsum(steps, out=steps)

    def _stretch(self, start: Floats, end: Floats, at_risk: Floats) -> Floats:
        """The growth of H while that of the base goes from `start` to `end`, with no record between."""
        growth = np.where(start < np.inf, np.maximum(end - start, 0), np.inf)
        lost = -self.concentration * np.exp(-start) * np.expm1(-growth)
        return np.where(at_risk > 0, np.log1p(lost / (self.concentration * np.exp(-end) + at_risk)), growth)

    def _cumulative_hazard(self, t: Floats, extra: int = 0) -> Floats:
        table = self._table
        row = np.searchsorted(table.age, t, "right") - 1
        since = self._stretch(
            table.base_cum_hazard[row], self.base._cumulative_hazard(t), table.at_risk_after[row] + extra
        )
        return (self._cum_hazards_with_one_more if extra else self._cum_hazards)[row] + since

    def _hazard(self, t: Floats) -> Floats:
        at_risk = self._table.at_risk_after[np.searchsorted(self._table.age, t, "right") - 1]
        prior = self.concentration * np.exp(-self.base._cumulative_hazard(t))
        share = np.where(at_risk > 0, prior / (prior + at_risk), 1)
        return np.where(share > 0, share * self.base._hazard(t), 0.0)

    def breakpoints(self, until: float) -> Floats:
        ages = self._table.age
        return union([ages[: np.searchsorted(ages, until, "right")], self.base.breakpoints(until)])

    def atoms(self, until: float) -> Floats:
        table = self._table
        return union([table.age[(table.failures > 0) & (table.age <= until)], self.base.atoms(until)])

    @property
    def final_hazard(self) -> float:
        return self.base.final_hazard

    is_certain = False

    @quiet
    def draw(self, ages: Floats, count: int, rng: np.random.Generator, *, repairs: bool = False) -> Floats:
        """The chances of failing in successive cells are independent, and Beta where a cell holds no record.

        Each cell's Beta is found from two moments. The mean chance of surviving it is exp(−ΔH), and the mean square
        is that times the same chance with one more unit at risk. That is exact for a cell between recorded ages or
        at one, and matches the mean and variance of a cell that spans many.
        """
        recorded = self._table.age[self._table.age < ages[-1]]
        few = len(recorded) <= EXACT_DRAWS_UP_TO
        grid = np.union1d(ages, np.append(recorded, just_before(self.atoms(ages[-1])))) if few else ages
        cum_hazard = self._cumulative_hazard(grid)
        step = np.nan_to_num(np.diff(cum_hazard, prepend=0), nan=np.inf, posinf=np.inf)
        step_with_one_more = np.diff(self._cumulative_hazard(grid, 1), prepend=0)
        mean, mean_with_one_more = -np.expm1(-step), -np.expm1(-step_with_one_more)
        size = np.clip(mean_with_one_more / np.maximum(mean - mean_with_one_more, 0), 1e-100, 1e15)
        random = (mean > 1e-14) & (mean < 1) & (size > 0)
        a, b = (np.maximum(size[random] * share[random], 1e-300) for share in (mean, np.exp(-step)))
        expected, asked = self.expected_repairs(grid) if repairs else cum_hazard, np.searchsorted(grid, ages)
        curves = np.empty((count, len(ages)))
        for block in blocks(count, (1 << 16) // len(grid)):
            chance = np.tile(np.maximum(mean, 0), (block.stop - block.start, 1))
            chance[:, random] = np.minimum(rng.beta(a, b, (len(chance), len(a))), 1 - 1e-16)  # So that H stays finite.
            drawn = scaled_repairs(chance, expected, cum_hazard) if repairs else np.cumsum(-np.log1p(-chance), axis=1)
            curves[block] = drawn[:, asked]
        return curves

    def stretched(self, factor: float) -> "DirichletProcess":
        given = self.records
        records = Records(given.age * factor, given.failed, given.count, given.entry_age * factor)
        return DirichletProcess(self.base.stretched(factor), self.concentration, records)
