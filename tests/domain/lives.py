"""Lifetimes with awkward features, and lives drawn from them, for tests that simulate event by event."""

import numpy as np

from domain import Mixture, Weibull
from tests.domain.kinds import KINDS

AWKWARD = {
    "smooth": Weibull(2.5, 100),
    "sharp": Weibull(25, 100),
    "early_failures": Weibull(0.7, 100),
    "failure_free": KINDS["weibull_with_location"](100),
    "atoms": KINDS["dirichlet_process"](100),
    "kinks": KINDS["histogram_closed"](100),
    "pooled": Mixture([Weibull(4, 60), Weibull(3, 170)], [1, 2]),
    "doubt": Mixture([Weibull(4, 60), KINDS["dirichlet_process"](150)], [1, 2], averaging="costs"),
}


def truths(lifetime):
    """The lifetimes that are costed apart, with their weights."""
    if not lifetime.costed_by_member:
        return [(1.0, lifetime)]
    return [(weight, lifetime.member_lifetime(number)) for number, weight in enumerate(lifetime.member_weights)]


def drawn(lifetime, rng, size):
    """Stratified lives, interpolated between 4,000 quantiles, which keeps the age of every atom exact."""
    shares = np.sin(np.linspace(0, np.pi / 2, 4002)[1:-1]) ** 2
    return np.interp((rng.permutation(size) + rng.random(size)) / size, shares, lifetime.quantile(shares))
