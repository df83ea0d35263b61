"""Classical Weibull fits, beside surpyval's and relife's. Needs the peers."""

import sys
from typing import Any

import numpy as np
import surpyval
from relife import lifetime_models

from benchmarks.harness import Result, best_times, peak_megabytes, report, speedup
from domain import Records, fit


def sample(size: int) -> Records:
    """Invented lives, of which about a third end in a failure."""
    rng = np.random.default_rng(0)
    life, removal = 27_000 * rng.weibull(3, size), rng.uniform(6_000, 30_000, size)
    return Records(np.minimum(life, removal), life < removal)


def _ours(records: Records) -> float:
    return fit(Records(records.age, records.failed)).fits[0].parameters["shape"].estimate


def _fit_many(size: int) -> None:
    _ours(sample(size))


def _surpyval(records: Records) -> Any:
    return surpyval.Weibull.fit(x=records.age, c=(~records.failed).astype(int))


def _surpyval_bounds(records: Records) -> Any:
    """On the two parameters alone, where ours are on two quantiles as well."""
    model = _surpyval(records)
    return [model.param_cb(name, alpha_ci=0.1, method="lr") for name in ("beta", "alpha")]


def _relife(records: Records) -> Any:
    """With no `entry`, relife 3.0 compares every age with every other, and runs out of memory."""
    return lifetime_models.Weibull().fit(records.age, event=records.failed, entry=records.entry_age)


def results() -> list[Result]:
    few, tenth, many = sample(38), sample(10**5), sample(10**6)
    bounds = [[each.lower, each.upper] for each in fit(few).fits[0].parameters.values()]
    np.testing.assert_allclose(bounds, _surpyval_bounds(few), rtol=1e-4)
    np.testing.assert_allclose(_ours(many), _surpyval(many).params[1], rtol=1e-4)
    ours, bounded, plain = best_times(
        lambda: _ours(few), lambda: _surpyval_bounds(few), lambda: _relife(few), repeats=15
    )
    part, whole, *peers = best_times(
        lambda: _ours(tenth), lambda: _ours(many), lambda: _surpyval(many), lambda: _relife(many), repeats=2
    )
    base, less, more = (peak_megabytes(_fit_many, size) for size in (38, 10**6, 4 * 10**6))
    return [
        speedup("38 records with all bounds, against surpyval with bounds", ours, bounded, at_least=20),
        Result("The same, over relife's time with none", ours / plain, at_most=2, note=f"{1e3 * plain:.1f} ms"),
        speedup("A million records, against surpyval", whole, peers[0], at_least=1),
        speedup("A million records, against relife", whole, peers[1], at_least=1),
        Result("A million records, over the time of 100,000", whole / part, at_most=12),
        Result(
            "Four million, over the memory of one",
            (more - base) / (less - base),
            at_most=4.5,
            note=f"{less - base:.0f} MB a million",
        ),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
