"""The renewal function beside relife's, and a plan's uncertainty beside surpyval's Bayesian fit. Needs the peers."""

import json
import sys
from pathlib import Path

import numpy as np
import surpyval
from relife.lifetime_models import Gamma as PeerGamma
from relife.stochastic_processes import RenewalProcess

from benchmarks.harness import Result, best_times, report, speedup
from domain import plan
from domain.lifetimes.parametric import Gamma
from domain.policies.renewal import Renewal
from service.operations import OPERATIONS

EXAMPLE = json.loads((Path(__file__).parents[1] / "examples/pump-seal.json").read_bytes())
TIMES = np.linspace(0, 20, 10_000)


def peer_fit(age: object, failed: object, count: object = None) -> object:
    """With priors on both parameters, about as wide as our own."""
    life = 1.3 * float(np.max(age))
    priors = {
        "alpha": surpyval.prior.around(life, between=(life / 2, life * 2)),
        "beta": surpyval.prior.around(2.5, between=(1.25, 5)),
    }
    return surpyval.Weibull.fit_bayes(x=age, c=1 - np.asarray(failed, int), n=count, priors=priors)


def _renewal() -> list[Result]:
    def ours() -> np.ndarray:
        return Renewal(Gamma(2, 1), 20)(TIMES)

    def peer() -> np.ndarray:
        return np.ravel(RenewalProcess(PeerGamma(2, 1)).renewal_function(20, len(TIMES))[1])

    exact = TIMES / 2 - 0.25 + np.exp(-2 * TIMES) / 4
    error, peer_error = (np.abs(solve() - exact).max() for solve in (ours, peer))
    return [
        speedup("Renewal function at 10,000 points, against relife", *best_times(ours, peer), at_least=10),
        Result("Its error, against relife's", error / peer_error, at_most=1, note=f"{error:.1e} and {peer_error:.1e}"),
    ]


def _uncertainty(method: str) -> Result:
    evidence = {name: EXAMPLE[name] for name in ("experts", "records", "costs")}
    request = OPERATIONS["plan"].load(evidence | {"method": method, "uncertainty": {"draws": 2000}})
    advice = plan(**request).recommendation
    assert advice.uncertainty.interval[0] <= advice.interval <= advice.uncertainty.interval[1]
    times = best_times(lambda: plan(**request), lambda: peer_fit(**EXAMPLE["records"]))
    return speedup(f"The example plan by {method} with 2,000 draws, against fit_bayes", *times)


def results() -> list[Result]:
    return [*_renewal(), _uncertainty("dirichlet_process"), _uncertainty("auto")]


if __name__ == "__main__":
    sys.exit(report(results()))
