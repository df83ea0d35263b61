"""A sample of every kind of lifetime, in any unit of time.

`KINDS[name](scale)` is a part that typically lasts about `scale`. A new kind gets a row here, and with it the
contract in test_contract.py.
"""

import numpy as np

from domain.elicitation.histogram import FailureCounts
from domain.lifetimes.bent_weibull import BentWeibullMixture
from domain.lifetimes.bounded import GeneralizedTrapezoidal, Gtsp
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.gamma_exponential import GammaExponential
from domain.lifetimes.histogram import Histogram
from domain.lifetimes.mixture import Mixture, Population
from domain.lifetimes.parametric import Exponential, Gamma, Gompertz, Lognormal, Weibull
from domain.lifetimes.piecewise_weibull import PiecewiseWeibull
from domain.lifetimes.remaining import Remaining
from domain.lifetimes.startup import Startup
from domain.lifetimes.weibull_mixture import WeibullMixture
from domain.records import Records


def _records(scale):
    """A tie, a removal at the age of a failure, a late entry and a survivor."""
    return Records(
        age=scale * np.array([0.4, 0.7, 0.7, 1.1, 1.3, 1.6]),
        failed=[True, True, False, True, True, False],
        count=[1, 2, 1, 1, 1, 1],
        entry_age=scale * np.array([0, 0, 0, 0.5, 0, 0]),
    )


def _experts(s):
    return Mixture([Gtsp(0, 0.8 * s, 3 * s, 1.5, 2.8), Gtsp(0, 1.2 * s, 3 * s, 2.5, 4)], [2, 1])


def _causes(*lifetimes):
    return CompetingRisks([Cause(f"cause {index}", lifetime) for index, lifetime in enumerate(lifetimes)])


KINDS = {
    "weibull": lambda s: Weibull(2.5, s),
    "weibull_early_failures": lambda s: Weibull(0.6, s),
    "weibull_with_location": lambda s: Weibull(1.5, 0.6 * s, 0.5 * s),
    "exponential": lambda s: Exponential(s),
    "gamma": lambda s: Gamma(4, s / 4),
    "lognormal": lambda s: Lognormal(s, 0.4),
    "gompertz": lambda s: Gompertz(0.05, 3 / s),
    "gtsp": lambda s: Gtsp(0, 0.8 * s, 3 * s, 1.5, 2.8),
    "generalized_trapezoidal": lambda s: GeneralizedTrapezoidal(0.1 * s, 0.6 * s, 1.1 * s, 3 * s, 1.4, 4.2, 1.3),
    "mixture": lambda s: Mixture([Weibull(3, s), Lognormal(1.5 * s, 0.3), Gtsp(0, s, 2 * s, 2, 2)], [3, 2, 1]),
    "population": lambda s: Population([Weibull(3, 0.3 * s), Weibull(4, s)], [0.1, 0.9]),
    "population_in_doubt": lambda s: Population([Weibull(3, 0.3 * s), Mixture([Weibull(4, s), Gamma(6, s / 4)])]),
    "dirichlet_process_prior": lambda s: DirichletProcess(Weibull(2.5, s), 3),
    "dirichlet_process": lambda s: DirichletProcess(_experts(s), 2, _records(s)),
    "dirichlet_process_unbounded": lambda s: DirichletProcess(Weibull(2.5, s), 5, _records(s)),
    "histogram": lambda s: FailureCounts(s * np.linspace(0, 1, 5), [4, 4, 12, 16], 64).fit.lifetime,
    "histogram_closed": lambda s: Histogram(s * np.linspace(0, 2, 5), [0.1, 0, 0.6, 0.3], None),
    "gamma_exponential": lambda s: GammaExponential(3, 2 * s),
    "gamma_exponential_no_mean": lambda s: GammaExponential(0.8, s),
    "population_of_rates": lambda s: Population([Weibull(3, s), GammaExponential(3, 2 * s)]),
    "weibull_mixture": lambda s: WeibullMixture([2, 3, 1.5], s * np.array([1, 1.3, 0.8]), [2, 1, 1], 0.1 * s),
    "bent_weibull_mixture": lambda s: BentWeibullMixture(
        s, [2, 1], [0, 1, 1, 1], [0.5, 0.6, 0.05, 0.04], [0.9, 1, 1, 0.3], [7, 4, 0.7, 3], [2, 4, 0.7, 0]
    ),
    "startup": lambda s: Startup(0.3, every=0.31 * s),
    "startup_listed": lambda s: Startup(0.2, at=s * np.array([0, 0.5, 0.8])),
    "competing_risks": lambda s: _causes(Weibull(0.6, 12 * s), Weibull(4, s)),
    "competing_risks_in_doubt": lambda s: _causes(
        Mixture([Weibull(2, s), Weibull(3, 2 * s)]), Startup(0.1, every=0.5 * s), Startup(0.2, at=[s])
    ),
    "remaining": lambda s: Remaining(Mixture([Weibull(3, s), Lognormal(2 * s, 0.3)]), 0.8 * s),
    "remaining_with_atoms": lambda s: Remaining(DirichletProcess(Weibull(2.5, s), 5, _records(s)), 0.45 * s),
    "piecewise_weibull": lambda s: PiecewiseWeibull(s * np.array([0.3, 0.8, 1.1, 1.8]), [0.1, 0.25, 0.6, 0.95]),
}
