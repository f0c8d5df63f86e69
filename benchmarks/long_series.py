"""Every method on long series: how its time grows, and what a million values take."""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor

from threadpoolctl import threadpool_limits

from benchmarks import tables
from benchmarks.timing import best_seconds, estimating, seconds, series
from tsrs.methods import METHODS

EVERY_METHOD = ("auto", *METHODS)
STATISTICS = ("mean", "median", "variance", "autocorrelation")


def growth() -> None:
    both = series(10_000), series(100_000)
    tables.header("Method", "mean", "median")
    for method in EVERY_METHOD:
        times = [best_seconds(*(estimating(x, s, method) for x in both)) for s in STATISTICS[:2]]
        tables.row([f"`{method}`", *(f"{long / short:.1f}" for short, long in times)])


def million() -> None:
    tables.header("Method", *(f"{name}, s" for name in STATISTICS), "Peak for the mean, MB")
    for method in EVERY_METHOD:
        # A fresh process each, since a peak cannot be reset.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            tables.row([f"`{method}`", *process.submit(_on_a_million, method).result()])


def _on_a_million(method: str) -> list[str]:
    x = series(1_000_000)
    with threadpool_limits(1):
        times = [seconds(estimating(x, "mean", method))]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        times += [seconds(estimating(x, statistic, method)) for statistic in STATISTICS[1:]]
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    return [*(f"{each:.1f}" for each in times), f"{megabytes:.0f}"]


if __name__ == "__main__":
    tables.run({part.__name__: part for part in (growth, million)})
