"""Invented experts and records, for the tests of a plan's advice."""

import numpy as np

from domain import Costs, Evidence, Expert, Question, Records, ThreePoints, Weibull, plan
from domain.planning.posterior import BayesianUpdate

PANEL = [Expert(ThreePoints(*answer)) for answer in ((11, 17, 25), (13, 19, 26), (9, 15, 24))]
WEARING = Weibull(3, 19)


def lives(size, truth=WEARING, cut=np.inf, seed=None):
    """Parts that are removed at the age `cut`. With no seed their lives are evenly spread quantiles."""
    shares = (np.arange(size) + 0.5) / size if seed is None else np.random.default_rng(seed).random(size)
    ages = truth.quantile(shares)
    return Records(np.minimum(ages, cut), ages < cut)


def planned(experts=PANEL, records=None, failure_cost=8, policy="age", **options):
    evidence = Evidence(experts, Records() if records is None else records, **options)
    return plan(evidence, Question(Costs(1, failure_cost), policy))


def warnings(result):
    return {caveat.code: caveat.detail for caveat in result.caveats}


def posterior_of(evidence):
    return BayesianUpdate(evidence).posterior
