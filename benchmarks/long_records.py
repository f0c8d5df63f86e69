"""Whether the interval of a stretch of a long real record holds the rest of that record.

Name `held_out`, `for_tuning`, `warnings` or `textbook` to run only that table.
"""

import math
import os
import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from arch.bootstrap import StationaryBootstrap, optimal_block_length
from joblib import Parallel, delayed
from statsmodels.api import OLS

import tsrs
from benchmarks import records, tables
from benchmarks.accuracy import SIZES, TEN
from tsrs.arrays import Floats
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result
from tsrs.statistics import as_statistic
from tsrs.studies.truth import true_value

SERIES, RESAMPLES, SLOPE = int(os.environ.get("SERIES", "500")), 999, 0.5
KINDS = {
    "Mean, median": ("mean", "median"),
    "Standard deviation, tail quantiles": ("std", "5% quantile", "95% quantile"),
    "Slope, correlation": ("slope", "correlation"),
}
KIND_OF = {name: kind for kind, names in KINDS.items() for name in names}
INTERVALS = ("`auto`", "`cautious`", "arch", "Newey-West")


def statistic_of(name: str) -> Any:
    share = {"5% quantile": 0.05, "95% quantile": 0.95}.get(name)
    return as_statistic(tsrs.Quantile(share) if share else name)


def value_of(name: str, x: Floats) -> float:
    """`Slope` explains the second column by the first."""
    return float(statistic_of(name).of_series(x.T[::-1] if x.ndim > 1 else x))


def ours(name: str, x: Floats, method: str, seed: int) -> Result:
    settings: dict[str, Any] = {"method": method, "n_resamples": RESAMPLES, "rng": seed}
    with warnings.catch_warnings(action="ignore"):
        if name != "slope":
            return tsrs.estimate(x, statistic_of(name), **settings)
        return tsrs.regress(x[:, 0], pd.Series(x[:, 1], name="x"), **settings)["x"]


def arch(name: str, x: Floats, seed: int) -> Floats:
    """The percentile interval of its stationary bootstrap, at its own block length."""
    length = max(float(optimal_block_length(x)["stationary"].max()), 1.0)
    bootstrap = StationaryBootstrap(length, x, seed=seed)  # type: ignore[arg-type]
    return np.quantile(bootstrap.apply(partial(value_of, name), RESAMPLES), [0.025, 0.975])  # type: ignore[arg-type]


def newey_west(name: str, x: Floats) -> Floats:
    """On the influence series, with the usual 4(n/100)^(2/9) lags."""
    problem = Problem.checked(x[:, ::-1] if x.ndim > 1 else x, statistic_of(name), "raise")
    (influence,) = problem.statistic.influences(problem.x)
    lags = {"maxlags": math.floor(4 * (len(x) / 100) ** (2 / 9))}
    fit = OLS(problem.value + influence, np.ones(len(x))).fit(cov_type="HAC", cov_kwds=lags)
    return np.asarray(fit.conf_int()[0])


def of_stretch(record: str, name: str, x: Floats, rest: Floats, seed: int) -> list[dict[str, Any]]:
    """The rest has an error of its own, for which each margin grows."""
    auto, value, truth = ours(name, x, "auto", seed), value_of(name, x), value_of(name, rest)
    found = [auto.confidence_interval, ours(name, x, "cautious", seed).confidence_interval]
    rows = []
    for by, ends in zip(INTERVALS, [*found, arch(name, x, seed), newey_west(name, x)], strict=True):
        low, high = value + (np.array(ends) - value) * math.sqrt(1 + len(x) / len(rest))
        miss = max(low - truth, truth - high, 0)
        rows.append(
            {"record": record, "statistic": name, "by": by, "error": abs(value - truth)}
            | {"covers": 100.0 * (miss == 0), "score": high - low + 40 * miss}
            | {"codes": {each.code for each in auto.warnings}}
        )
    return rows


@cache
def measured(source: Callable[[], dict[str, records.Long]]) -> pd.DataFrame:
    jobs = (
        delayed(of_stretch)(title, name, x, rest, seed)
        for title, record in source().items()
        for name in record.statistics
        for seed, (x, rest) in enumerate(record.stretches())
    )
    table = pd.DataFrame([row for rows in Parallel(-1)(jobs) for row in rows])
    errors = table.groupby(["record", "statistic", "by"])["error"]
    table["score"] /= 2 * errors.transform("quantile", 0.95)
    return table


def coverage(source: Callable[[], dict[str, records.Long]]) -> None:
    cells = measured(source).groupby(["statistic", "record", "by"])[["covers", "score"]].mean()
    tables.header("Statistic", *INTERVALS)
    for kind, names in KINDS.items():
        means = cells[cells.index.isin(names, level=0)].groupby("by").mean().loc[list(INTERVALS)]
        tables.row([kind, *(f"{covers:.1f} ({score:.2f})" for covers, score in means.to_numpy())])


def of_warnings() -> None:
    tables.header("Records", "Answers", "Warned", "Miss if warned", "If not", "Silent misses")
    for title, source in (("Held out", records.held_out), ("For tuning", records.for_tuning)):
        table = measured(source).query("by == '`auto`'")
        warned, missed = table["codes"].map(bool), table["covers"] == 0
        shares = (warned, missed[warned], missed[~warned], missed & ~warned)
        tables.row([title, len(table), *(f"{100 * each.mean():.1f}" for each in shares)])
    both = pd.concat(map(measured, (records.held_out, records.for_tuning))).query("by == '`auto`'")
    tables.header("Code", "Given", "Missed")
    for code, covers in both.explode("codes").groupby("codes")["covers"]:
        tables.row([f"`{code}`", covers.size, int((covers == 0).sum())])


def of_process(title: str, name: str, n: int) -> tuple[float, float, float]:
    """The coverage, the median length, and that over the length of the sieve alone."""
    rng, process, is_pair = np.random.default_rng([n, 25]), TEN[title], name in _OF_TWO
    truth = SLOPE if is_pair else true_value(process, statistic_of(name)).value

    def trials() -> Iterator[tuple[bool, float, float]]:
        for seed in range(SERIES):
            x, noise = process.draw(2, n, rng)
            pair = np.c_[SLOPE * x + math.sqrt(1 - SLOPE**2) * noise, x]
            result = ours(name, pair if is_pair else x, "auto", seed)
            low, high = result.confidence_interval
            yield low <= truth <= high, high - low, (high - low) / result.widening

    covers, lengths, own = np.transpose(list(trials()))
    return 100 * covers.mean(), np.median(lengths), np.median(lengths) / np.median(own)


_OF_TWO = KINDS["Slope, correlation"]


def textbook() -> None:
    columns = (f"{each}, n = {n}" for n in SIZES for each in ("Covers", "Worst", "Widening"))
    tables.header("Statistic", *columns)
    for name in ("median", "std", "5% quantile", *_OF_TWO):
        cells = []
        for n in SIZES:
            covers, _, ratios = np.transpose(
                Parallel(-1)(delayed(of_process)(title, name, n) for title in TEN)
            )
            cells += [f"{covers.mean():.1f}", f"{covers.min():.1f}", f"{np.median(ratios):.2f}"]
        tables.row([name, *cells])


if __name__ == "__main__":
    tables.run(
        {
            "held_out": partial(coverage, records.held_out),
            "for_tuning": partial(coverage, records.for_tuning),
            "warnings": of_warnings,
            "textbook": textbook,
        }
    )
