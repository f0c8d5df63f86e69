"""tsrs beside arch, tsbootstrap and the dense formulas; each method's time; and its import."""

import subprocess
import sys
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import product
from typing import Any
from unittest import mock

import numpy as np
from arch import bootstrap as arch
from scipy import signal
from statsmodels.tsa.stattools import adfuller

import tsrs
from benchmarks import tables
from benchmarks.timing import Work, best_seconds, estimating, in_ms, series
from tsrs.dependence import filtering
from tsrs.inference.diagnostics.unit_root import dickey_fuller
from tsrs.methods import METHODS

SIZES = [(500, 12, 1000), (2000, 20, 2000), (100_000, 70, 1000)]
STATISTICS: dict[str, Callable[..., Any]] = {"mean": np.mean, "median": np.median}


def peers() -> None:
    # Only this part needs the bench extra.
    import numba
    import tsbootstrap as tsb

    numba.set_num_threads(1)
    reducers = {"mean": "mean", "median": ("quantile", 0.5)}
    tables.header(
        "n, block length, resamples", "Case", "tsrs, ms", "arch over tsrs", "tsbootstrap over tsrs"
    )
    for n, length, count in SIZES:
        x = series(n)
        cases = [
            (
                tsrs.CircularBootstrap(length),
                tsb.CircularBlock(block_length=length),
                arch.CircularBlockBootstrap(length, x, seed=1),
            ),
            (
                tsrs.StationaryBootstrap(length),
                tsb.StationaryBlock(avg_block_length=length),
                arch.StationaryBootstrap(length, x, seed=1),
            ),
            # Its SieveAR has no compiled back end, but the same bootstrap at a given order has.
            (tsrs.SieveBootstrap(1), tsb.ResidualBootstrap(model=tsb.AR(order=1)), None),
        ]
        for (ours, theirs, of_arch), (name, function) in product(cases, STATISTICS.items()):
            compiled = partial(
                tsb.bootstrap_reduce,
                method=theirs,
                statistic=reducers[name],
                random_state=1,
                backend="compiled",
            )
            compiled(x, n_bootstraps=2)
            works: list[Work] = [estimating(x, name, ours, count)]
            works.append(partial(compiled, x, n_bootstraps=count))
            if of_arch:
                works.append(partial(of_arch.apply, function, count))
            own, *others = best_seconds(*works)
            by_tsb, by_arch, *_ = (*(f"{other / own:.1f}" for other in others), "")
            size, case = f"{n:,}, {length}, {count:,}", f"{ours.abbreviation} {name}"
            tables.row([size, case, in_ms(own), by_arch, by_tsb])


def dense() -> None:
    # By name, since the tests have no type annotations to check.
    formulas, x, rng = import_module("tests.dense"), series(2000), np.random.default_rng(1)
    cases = {
        tsrs.MissingBlockJackknife(20, order=1): (formulas.missing_block_jackknife_error, 20, 1),
        tsrs.MissingBlockBootstrap(20, 1, 1): (
            formulas.missing_block_bootstrap_error,
            *(20, 1, 1, 2000, rng),
        ),
        tsrs.StationaryJackknife(20): (formulas.stationary_jackknife_error, 20, rng),
        tsrs.LinearProcessBootstrap(4): (formulas.linear_process_error, 4, 2000, rng),
    }
    tables.header("Case", "tsrs, ms", "Dense over tsrs", "Its standard error over tsrs's")
    for (method, (formula, *settings)), name in product(cases.items(), STATISTICS):
        baseline = partial(formula, x, STATISTICS[name], *settings)
        if (method.name, name) == ("sj", "mean"):  # tsrs averages over the lengths' law.
            baseline = partial(formulas.stationary_jackknife_of_mean, x, 20)
        errors = baseline() / tsrs.estimate(x, name, method, diagnose=False, rng=1).standard_error
        own, theirs = best_seconds(estimating(x, name, method), baseline)
        case = f"{method.abbreviation} {name}"
        tables.row([case, in_ms(own), f"{theirs / own:,.0f}", f"{errors:.2f}"])


def methods() -> None:
    x, statistics = series(2000), ["mean", "median", "variance", "autocorrelation"]
    tables.header("Method", *statistics)
    for method in ("auto", *METHODS):
        times = best_seconds(*(estimating(x, statistic, method) for statistic in statistics))
        tables.row([f"`{method}`", *map(in_ms, times)])


def table() -> None:
    """A plain function of a (600, 4) array under CB, with blocks of 10."""
    x, method = (
        np.column_stack([series(600) + shift for shift in range(4)]),
        tsrs.CircularBootstrap(10),
    )
    weights, theirs = np.full(4, 0.25), arch.CircularBlockBootstrap(10, x, seed=1)
    functions: dict[str, Callable[[Any], Any]] = {
        "A ratio of two sums": lambda a: a[:, 0].sum() / a[:, 1].sum(),
        "A portfolio's mean": lambda a: (a @ weights).mean(),
        "The four means": lambda a: a.mean(axis=0),
    }
    tables.header("Function", "tsrs, ms", "arch over tsrs", "The same, with the warnings' checks")
    for name, function in functions.items():
        ours = partial(tsrs.estimate, x, function, method, rng=1)
        own, checked, other = best_seconds(
            partial(ours, diagnose=False), ours, partial(theirs.apply, function, 2000)
        )
        tables.row([name, in_ms(own), f"{other / own:.1f}", f"{other / checked:.1f}"])


def regression() -> None:
    """On five columns. `arch` refits each resample by `lstsq`, with the same blocks of 12."""

    def fit(n: int, method: Any, diagnose: bool = True) -> Work:
        y, *columns = tsrs.ARMA([0.5]).draw(6, n, np.random.default_rng(1))
        return partial(
            tsrs.regress, y, np.transpose(columns), method=method, diagnose=diagnose, rng=1
        )

    y, *columns = tsrs.ARMA([0.5]).draw(6, 2000, np.random.default_rng(1))
    theirs = arch.CircularBlockBootstrap(12, y, np.column_stack([np.ones(2000), *columns]), seed=1)
    blocks = tsrs.CircularBootstrap(12)
    auto, long_auto, cb, long_cb, checked, other = best_seconds(
        *(fit(n, "auto") for n in (2000, 20_000)),
        *(fit(n, blocks, False) for n in (2000, 20_000)),
        fit(2000, blocks),
        partial(theirs.apply, lambda y, x: np.linalg.lstsq(x, y)[0], 2000),
    )
    tables.header("Method", "n = 2,000, ms", "20,000 over 2,000", "arch over tsrs")
    tables.row(["`auto`, with the warnings' checks", in_ms(auto), f"{long_auto / auto:.1f}", ""])
    tables.row(["`cb`", in_ms(cb), f"{long_cb / cb:.1f}", f"{other / cb:.1f}"])
    tables.row(["`cb`, with the checks", in_ms(checked), "", f"{other / checked:.1f}"])


def own_code() -> None:
    """What tsrs computes by itself although a library could."""
    x, shocks = series(2000), np.random.default_rng(1).standard_normal((64, 2000))
    response = np.array([0.7**lag for lag in range(30)])
    variance = partial(tsrs.estimate, x, "variance", diagnose=False, rng=1)

    def variance_by_lfilter(method: str) -> None:
        # Beyond this order, `Recursion` leaves the work to `lfilter`.
        with mock.patch.object(filtering, "LONGEST_REACH", 0):
            variance(method)

    cases: dict[str, tuple[Work, Work]] = {
        "The Dickey-Fuller test, against statsmodels' `adfuller`": (
            partial(dickey_fuller, x, 13),
            partial(adfuller, x, 13, autolag="BIC"),
        ),
        **{
            f"The variance by `{method}`, against the same with SciPy's `lfilter`": (
                partial(variance, method),
                partial(variance_by_lfilter, method),
            )
            for method in ("sieve", "auto")
        },
        "An MA(29) filter of 64 resamples, against SciPy's `oaconvolve`": (
            partial(filtering.MovingAverage(response), shocks),
            partial(signal.oaconvolve, shocks, response[None], axes=1),
        ),
    }
    tables.header("At n = 2,000", "tsrs, ms", "The library over tsrs")
    for name, works in cases.items():
        with warnings.catch_warnings(action="ignore"):
            own, theirs = best_seconds(*works)
        tables.row([name, in_ms(own), f"{theirs / own:.1f}"])


def imports() -> None:
    codes = ["from tsrs import estimate", "import numpy, pandas, scipy.signal"]
    works = [partial(subprocess.run, [sys.executable, "-c", code], check=True) for code in codes]
    own, theirs = np.min([best_seconds(*works) for _ in range(3)], axis=0)
    print(f"\n`{codes[0]}` takes {own:.2f} s, {own / theirs:.2f} times as long as `{codes[1]}`.")


if __name__ == "__main__":
    tables.run(
        {
            part.__name__: part
            for part in (peers, dense, table, regression, methods, own_code, imports)
        }
    )
