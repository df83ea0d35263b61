"""The time that it adds for a fleet's types to learn from each other, from JSON to JSON."""

import sys

import numpy as np
import orjson

from benchmarks.harness import Result, best_times, report
from service import tasks

FAMILY, EXPERTS = 20, 12


def plant(types: int, *, learning: bool) -> bytes:
    """Invented types with three experts, five records and one asset each."""
    rng, documents = np.random.default_rng(0), []
    for place in range(types):
        median = 100 * (1 + place // FAMILY % 7) * np.exp(rng.normal(0, 0.3))
        lives, said = median * rng.weibull(3, 5), median * np.exp(rng.normal(0, 0.3, 3))
        experts = [
            {"kind": "three_point", "name": str(name), "low": 0.65 * life, "mode": life, "high": 1.4 * life}
            for name, life in zip(rng.choice(EXPERTS, 3, replace=False), said, strict=True)
        ]
        records = {"age": np.minimum(lives, 0.8 * median), "failed": lives < 0.8 * median}
        family = str(place // FAMILY) if learning else None
        documents.append({"name": str(place), "experts": experts, "records": records, "family": family})
    assets = {"id": list(range(types)), "type": [each["name"] for each in documents], "age": [10] * types}
    request = {"types": documents, "assets": assets, "defaults": {"costs": {"preventive": 1, "failure": 8}}}
    return orjson.dumps(request | {"learn_experts": learning}, option=orjson.OPT_SERIALIZE_NUMPY)


def _planned(body: bytes) -> None:
    assert not orjson.loads(tasks.compute("fleet/plan", body))["errors"]


def results() -> list[Result]:
    plain, learning, large = plant(300, learning=False), plant(300, learning=True), plant(3000, learning=True)
    without, time = best_times(lambda: _planned(plain), lambda: _planned(learning), repeats=2)
    (longer,) = best_times(lambda: _planned(large), repeats=1)
    note = f"{time / 0.3:.0f} ms a type against {without / 0.3:.0f} ms"
    return [
        Result("300 types with learning, over the time without", time / without, at_most=2, note=note),
        Result("3,000 types with learning, over 300", longer / time, at_most=12),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
