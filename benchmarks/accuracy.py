"""How often the default 95% interval covers the truth, beside arch's stationary bootstrap.

Name any of `mean`, `others`, `functions`, `intervals` and `speed` to run only those tables.
"""

import math
import os
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from arch.bootstrap import StationaryBootstrap, optimal_block_length

import tsrs
from benchmarks import tables
from tsrs.arrays import Floats
from tsrs.processes.base import Process
from tsrs.statistics import as_statistic
from tsrs.studies.truth import true_value

SERIES, RESAMPLES, SIZES = int(os.environ.get("SERIES", "1000")), 299, (120, 500)
TEN: dict[str, Process] = {
    "White noise": tsrs.ARMA(),
    "AR(0.5)": tsrs.ARMA([0.5]),
    "AR(0.8)": tsrs.ARMA([0.8]),
    "AR(0.9)": tsrs.ARMA([0.9]),
    "AR(−0.8)": tsrs.ARMA([-0.8]),
    "AR(1.372, −0.677)": tsrs.ARMA([1.372, -0.677]),
    "MA(0.8)": tsrs.ARMA(ma=[0.8]),
    "ARMA(0.9, −0.6)": tsrs.ARMA([0.9], [-0.6]),
    "AR(0.7), exponential": tsrs.ARMA([0.7], innovations="skewed"),
    "GARCH(0.1, 0.8)": tsrs.GARCH(0.1, 0.8),
}
HARDER: dict[str, Process] = {
    "AR(0.5), Student t with 3 df": tsrs.ARMA([0.5], innovations="t", df=3),
    "Absolute-value AR(0.9)": tsrs.AbsoluteAR(0.9),
    "MA(−0.7)": tsrs.ARMA(ma=[-0.7]),
    "AR(0.97)": tsrs.ARMA([0.97]),
    "ARMA(0.95, −0.8)": tsrs.ARMA([0.95], [-0.8]),
}
CORRELATION = 0.5

Interval = Callable[[Floats, np.random.Generator], Sequence[float]]


def lag_one(x: Floats) -> float:
    deviations = x - x.mean()
    return float(deviations[1:] @ deviations[:-1] / (deviations @ deviations))


def quartile_range(x: Floats) -> float:
    quarter = x.size // 4
    return float(np.ptp(np.sort(x)[[quarter, -1 - quarter]]))


def slope(x: Floats) -> float:
    time = np.arange(x.size) - (x.size - 1) / 2
    return float(x @ time / (time @ time))


PLAIN: dict[str, Callable[[Floats], Any]] = {
    "mean": np.mean,
    "median": np.median,
    "variance": partial(np.var, ddof=1),
    "autocorrelation": lag_one,
    "correlation": lambda pair: np.asarray(np.corrcoef(pair.T))[0, 1],
    "trend": slope,
}


def ours(statistic: Any, method: str = "auto", interval: str | None = None) -> Interval:
    settings: dict[str, Any] = {"n_resamples": RESAMPLES, "interval": interval, "diagnose": False}
    return lambda x, rng: (
        tsrs.estimate(x, statistic, method, rng=rng, **settings).confidence_interval
    )


def arch(name: str) -> Interval:
    """The percentile interval at arch's own block length; for a trend, from the residuals."""

    def interval(x: Floats, rng: np.random.Generator) -> Sequence[float]:
        fitted = slope(x) if name == "trend" else 0.0
        x = x - fitted * np.arange(len(x)) if fitted else x
        length = max(float(optimal_block_length(x)["stationary"].max()), 1.0)
        bootstrap = StationaryBootstrap(length, x, seed=rng)  # type: ignore[arg-type]
        replicates = bootstrap.apply(PLAIN[name], RESAMPLES)
        return list(fitted + np.quantile(replicates, [0.025, 0.975]))

    return interval


def drawn(process: Process, n: int, paired: bool, rng: np.random.Generator) -> Iterator[Floats]:
    for _ in range(SERIES):
        x, y = process.draw(2, n, rng)
        yield np.c_[x, CORRELATION * x + math.sqrt(1 - CORRELATION**2) * y] if paired else x


def measured(
    process: Process, statistic: Any, n: int, intervals: Sequence[Interval]
) -> list[tuple[float, float]]:
    """Each interval's coverage and median length, on the same series."""
    rng, chosen = np.random.default_rng(1), as_statistic(statistic)
    truth = CORRELATION if chosen.n_columns == 2 else true_value(process, chosen).value
    series = list(drawn(process, n, chosen.n_columns == 2, rng))
    results = []
    for interval in intervals:
        low, high = np.transpose([interval(x, rng) for x in series])
        covers = (low <= truth) & (truth <= high)
        results.append((100 * float(covers.mean()), float(np.median(high - low))))
    return results


def ideal_length(process: Process, n: int) -> float:
    """Of an interval that knows the true sampling distribution of the mean."""
    rng = np.random.default_rng(2)
    means = np.concatenate([process.draw(5000, n, rng).mean(axis=1) for _ in range(10)])
    return float(np.ptp(np.quantile(means, [0.025, 0.975])))


def mean() -> None:
    columns = [f"{name}, n = {n}" for n in SIZES for name in ("tsrs", "Length", "arch")]
    tables.header("Process", *columns)
    rows = []
    for name, process in HARDER.items():
        cells = []
        for n in SIZES:
            (own, length), (peer, _) = measured(process, "mean", n, [ours("mean"), arch("mean")])
            cells += [own, length / ideal_length(process, n), peer]
        rows.append(cells)
        tables.row([name, *map(format, cells, [".1f", ".2f", ".1f"] * 2)])
    tables.row(["**Average**", *map(format, np.mean(rows, 0), [".1f", ".2f", ".1f"] * 2)])


def others() -> None:
    tables.header(
        "Statistic", "Process", *(f"{a}, n = {n}" for n in SIZES for a in ("tsrs", "arch"))
    )
    cases = list(product(list(PLAIN)[1:], ["AR(0.5)", "AR(0.8)"]))
    for name, process in [*cases, *product(["variance"], list(TEN)[-2:])]:
        pairs = [measured(TEN[process], name, n, [ours(name), arch(name)]) for n in SIZES]
        tables.row([name, process, *(f"{share:.1f}" for pair in pairs for share, _ in pair)])


def functions() -> None:
    methods, processes = ["auto", "sb", "sieve"], ["AR(0.5)", "AR(0.8)", "GARCH(0.1, 0.8)"]
    tables.header("Function", *(f"{process}: {', '.join(methods)}" for process in processes))
    for function in (np.mean, np.median, np.var, lag_one, quartile_range):
        intervals = [ours(function, method) for method in methods]
        cells = [measured(TEN[process], function, SIZES[0], intervals) for process in processes]
        shares = (", ".join(f"{share:.0f}" for share, _ in cell) for cell in cells)
        tables.row([f"`{function.__name__}`", *shares])


def intervals() -> None:
    kinds = ["percentile", "basic", "bca", "studentized"]
    tables.header("Method", "Statistic", *kinds)
    for method, name in product(["cb", "sb", "sieve"], ["mean", "variance"]):
        cells = measured(TEN["AR(0.8)"], name, SIZES[0], [ours(name, method, k) for k in kinds])
        tables.row([f"`{method}`", name, *(f"{share:.1f}" for share, _ in cells)])


def speed() -> None:
    def seconds(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    tables.header("n", "Time over arch's")
    for n, repeats in [(500, 9), (2000, 5), (1_000_000, 1)]:
        x = tsrs.simulate(tsrs.ARMA([0.5]), n, rng=1)
        peer = StationaryBootstrap(round(tsrs.block_length(x).stationary), x, seed=1)
        works: list[Callable[[], object]] = [
            partial(tsrs.estimate, x, diagnose=False, rng=1),
            partial(peer.apply, np.mean, 2000),
        ]
        own, theirs = (min(seconds(work) for _ in range(repeats)) for work in works)
        tables.row([f"{n:,}", f"{own / theirs:.2g}"])


if __name__ == "__main__":
    tables.run({part.__name__: part for part in (mean, others, functions, intervals, speed)})
