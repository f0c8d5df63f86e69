"""How often the default's intervals cover several values, and a function of a table."""

import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed
from scipy import stats

import tsrs
from benchmarks import tables
from tsrs.arrays import Floats

N, RESAMPLES = 300, 499
SHARES = [0.1, 0.5, 0.9]


class Case(NamedTuple):
    """Gaussian AR(1) columns of variance 1 and mean 5, with a correlation of one half."""

    columns: int
    phi: float
    statistic: str | Callable[[Floats], Any]
    truth: Any


def quantiles(x: Floats) -> Floats:
    return np.asarray(np.quantile(x, SHARES))


def sharpe(table: Floats) -> float:
    portfolio = table.mean(axis=1) - 4.8
    return float(portfolio.mean() / portfolio.std())


CASES = {
    "The 10%, 50% and 90% quantiles, φ = 0.5": Case(1, 0.5, quantiles, 5 + stats.norm.ppf(SHARES)),
    'Ten means, by `"mean"`, φ = 0.5': Case(10, 0.5, "mean", 5),
    "Ten means, by a function, φ = 0.5": Case(10, 0.5, lambda a: a.mean(axis=0), 5),
    "A ratio of two sums, φ = 0.8": Case(2, 0.8, lambda a: a[:, 0].sum() / a[:, 1].sum(), 1),
    "The Sharpe ratio of four columns' mean, φ = 0.5": Case(4, 0.5, sharpe, 0.2 / np.sqrt(5 / 8)),
}


def hits(name: str, method: str, seed: int) -> tuple[float, bool]:
    """The share of the values that their own intervals cover, and whether all are covered."""
    case, rng = CASES[name], np.random.default_rng([seed, 0])
    draws = tsrs.ARMA([case.phi], sigma=np.sqrt(1 - case.phi**2)).draw(case.columns + 1, N, rng)
    table = (5 + (draws[1:] + draws[0]) / np.sqrt(2)).T.squeeze()
    with warnings.catch_warnings(action="ignore"):
        result = tsrs.estimate(
            table, case.statistic, method, n_resamples=RESAMPLES, diagnose=False, rng=rng
        )
    ends = getattr(result, "simultaneous_interval", result.confidence_interval)
    each, together = (
        np.logical_and(low <= case.truth, case.truth <= high)
        for low, high in (result.confidence_interval, ends)
    )
    return float(np.mean(each)), bool(np.all(together))


def main(count: int) -> None:
    tables.header("Values", "`auto`: each", "all at once", "`cb`: each", "all at once")
    for name in CASES:
        cells = []
        for method in ("auto", "cb"):
            found = Parallel(-1)(delayed(hits)(name, method, seed) for seed in range(count))
            cells += [f"{100 * share:.1f}" for share in np.mean(found, axis=0)]
        tables.row([name, *cells])


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
