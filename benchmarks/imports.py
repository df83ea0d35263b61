"""Importing a life table and a log of a million rows, beside `pandas.read_csv`, which only splits it into columns."""

import io
import sys
import tracemalloc
from functools import partial

import numpy as np

from benchmarks.harness import Result, best_times, report
from service.imports import ImportOptions, read

ROWS = 1_000_000
PARTS = ("seal", "belt", "bearing", "hose", "impeller", "coupling", "filter", "valve", "motor", "gasket")
BY_TEXT = ImportOptions(component_words=PARTS, renewal_words=("replace",))


def table(rows: int, european: bool = False) -> bytes:
    rng = np.random.default_rng(0)
    ages, states = 5000 * rng.weibull(2, rows) + 1, rng.choice(["Failed", "Suspended"], rows)
    lines = map("{:.2f},{},{}\n".format, ages.tolist(), states.tolist(), rng.integers(1, 4, rows).tolist())
    text = "Hours,State,Count\n" + "".join(lines)
    return (text.replace(",", ";").replace(".", ",").replace("\n", "\r\n") if european else text).encode()


def log(rows: int) -> tuple[bytes, int]:
    """Work orders that name their parts in free text, a hundred for each asset; and how many are failures."""
    rng, row = np.random.default_rng(0), np.arange(rows)
    days = np.cumsum(rng.integers(20, 60, (rows // 100, 100)), axis=1).ravel()
    dates, failed = (np.datetime64("2010-01-01") + days).astype(str), rng.random(rows) < 0.4
    planned = rng.choice(["Replace {} as planned", "Grease {} and check alignment"], rows)
    texts = map(
        str.format, np.where(failed, "{} noisy - REPLACED at position {}", planned), rng.choice(PARTS, rows), row % 97
    )
    kinds, costs = np.where(failed, "CM", "PM").tolist(), rng.integers(50, 5000, rows).tolist()
    lines = map(
        "{},A-{},{},{},{},{}\n".format,
        (row + 4_000_000).tolist(),
        (row // 100).tolist(),
        dates.tolist(),
        kinds,
        texts,
        costs,
    )
    return ("Order,Asset,Date,Type,Description,Cost\n" + "".join(lines)).encode(), int(failed.sum())


def allocated_megabytes(data: bytes, options: ImportOptions) -> float:
    tracemalloc.start()
    read(data, options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def beside_pandas(label: str, data: bytes, **dialect: str) -> Result:
    import pandas

    frame, records = pandas.read_csv(io.BytesIO(data), **dialect), read(data, ImportOptions()).records
    np.testing.assert_allclose(records.age, frame["Hours"], rtol=1e-15)
    np.testing.assert_array_equal(records.failed, frame["State"] == "Failed")
    ours, peer = best_times(
        lambda: read(data, ImportOptions()), lambda: pandas.read_csv(io.BytesIO(data), **dialect), repeats=3
    )
    note = f"{ours * 1e3:.0f} ms against {peer * 1e3:.0f} ms"
    return Result(f"Import a million rows, {label}, over pandas.read_csv", ours / peer, at_most=5, note=note)


def log_beside_pandas(data: bytes, failures: int) -> Result:
    import pandas

    result = read(data, BY_TEXT)
    assert [each.name for each in result.groups] == sorted(PARTS)
    assert sum(each.failure_count for each in result.reading.costs) == failures
    ours, peer = best_times(lambda: read(data, BY_TEXT), lambda: pandas.read_csv(io.BytesIO(data)), repeats=3)
    note = f"{ours * 1e3:.0f} ms against {peer * 1e3:.0f} ms"
    return Result("Import a log of a million rows, over pandas.read_csv", ours / peer, at_most=10, note=note)


def growth(label: str, whole: bytes, quarter: bytes, options: ImportOptions) -> list[Result]:
    long, short = best_times(*(partial(read, data, options) for data in (whole, quarter)), repeats=3)
    large, small = allocated_megabytes(whole, options), allocated_megabytes(quarter, options)
    return [
        Result(f"Time for {label} of 4 times the rows", long / short, at_most=6),
        Result(f"Memory for {label} of 4 times the rows", large / small, at_most=4.5, note=f"{large:.0f} MB"),
    ]


def results() -> list[Result]:
    whole, (orders, failures) = table(ROWS), log(ROWS)
    return [
        beside_pandas("commas", whole),
        beside_pandas("semicolons and decimal commas", table(ROWS, european=True), sep=";", decimal=","),
        *growth("a life table", whole, table(ROWS // 4), ImportOptions()),
        log_beside_pandas(orders, failures),
        *growth("a log", orders, log(ROWS // 4)[0], BY_TEXT),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
