"""The log-likelihood of records under any `FittedFamily`, by the terms that `weibull_likelihood` sets out."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Floats
from domain.fitting.families import FittedFamily
from domain.inference.weibull_likelihood import last_seen_working, log_chance
from domain.numerics.condensing import condensed
from domain.records import Records

_LOG_OF_ZERO = -300.0  # Stands for an age of 0: it is below the share of the oldest age that any other can be.


@dataclass(frozen=True, eq=False)
class _Term:
    """Units at points, which have a row for each coordinate."""

    points: Floats
    count: Floats

    def __bool__(self) -> bool:
        return bool(len(self.count))


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Ages are shares of `unit`, as logarithms. Call it with floating-point warnings off."""

    unit: float
    failures: float
    service: _Term
    """Units known to have lasted to an age, and with a negative count, those that came under observation at it."""
    timed: _Term
    found_first: _Term
    """Failures that came at some time up to an age."""
    found_later: _Term
    """Failures between two ages: the later one, and the logarithm of the difference."""

    @classmethod
    def of(cls, records: Records) -> "Likelihood":
        unit, count = records.oldest, records.count
        age, last_ok = records.age, last_seen_working(records)
        served, first = last_ok > records.entry_age, records.inspected & (last_ok == 0)
        late, later = served & (records.entry_age > 0), records.inspected & ~first
        timed = records.failed & ~records.inspected

        def logs(ages: Floats) -> Floats:
            return np.maximum(np.log(ages / unit), _LOG_OF_ZERO)[None]

        ends = np.append(last_ok[served], records.entry_age[late])
        log_widths = np.log(np.log1p((age[later] - last_ok[later]) / last_ok[later]))
        return cls(
            unit,
            records.failures,
            _Term(logs(ends), np.append(count[served], -count[late])),
            _Term(logs(age[timed]), count[timed]),
            _Term(logs(age[first]), count[first]),
            _Term(np.vstack([logs(age[later]), log_widths]), count[later]),
        )

    @property
    def all_timed(self) -> bool:
        return not (self.found_first or self.found_later)

    def condensed(self) -> "Likelihood":
        """Very nearly the same function, at a cost that does not grow with the records."""
        terms = {name: term for name, term in vars(self).items() if isinstance(term, _Term)}
        fewer = {name: _Term(*condensed(term.points, term.count)) for name, term in terms.items()}
        return replace(self, **fewer)  # type: ignore[arg-type]

    def __call__(self, family: FittedFamily, form: Floats, life: Floats) -> Floats:
        """For each pair of these, which broadcast. It is −∞ where H overflows."""
        form, life = form[..., None], life[..., None]
        total = -(np.exp(family.log_cum_hazard(form, life, self.service.points[0])) @ self.service.count)
        if self.timed:
            total += family.log_hazard(form, life, self.timed.points[0]) @ self.timed.count
        if self.found_first:
            total += log_chance(family.log_cum_hazard(form, life, self.found_first.points[0])) @ self.found_first.count
        if self.found_later:
            ends, log_widths = self.found_later.points
            end = family.log_cum_hazard(form, life, ends)
            ratio = family.log_cum_hazard(form, life, ends - np.exp(log_widths)) - end
            total += log_chance(end + np.log(-np.expm1(np.minimum(ratio, -1e-300)))) @ self.found_later.count
        return np.where(total < np.inf, total, -np.inf)

    def in_own_unit(self, log_likelihood: float) -> float:
        """With the densities per unit of the records' ages."""
        return log_likelihood - float(self.timed.count.sum()) * math.log(self.unit)

    def balancing_life(self, family: FittedFamily, form: Floats) -> Floats:
        """For a proportional family: the `life` at which the failures expected are those seen, or nearly.

        With no inspections that is exactly the likeliest.
        """
        form, zero = form[..., None], np.zeros(1)
        expected = np.exp(family.log_cum_hazard(form, zero, self.service.points[0])) @ self.service.count
        for found in filter(None, (self.found_first, self.found_later)):
            expected += np.exp(family.log_cum_hazard(form, zero, found.points[0])) @ found.count / 4
        life = np.log(expected / max(self.failures, 1))
        return np.where(np.isfinite(life), life, 0.0)
