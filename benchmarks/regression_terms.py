"""How often a regression's `test` rejects a true null, and `combine` and a band cover the truth."""

import sys
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import signal

import tsrs
from benchmarks import tables

RESAMPLES, METHODS = 499, ("auto", "cb")


class Case(NamedTuple):
    """Monthly values of y = x + errors, where x and the errors are Gaussian AR(1)."""

    n: int
    of_x: float
    of_errors: float
    lags: int
    has_season_and_trend: bool = False
    # The coefficient of y's own first lag, which is then fitted too.
    feedback: float = 0.0
    spread_follows_x: bool = False


CASES = {
    "No memory, 3 lags": Case(200, 0, 0, 3),
    "Both AR(0.7), 3 lags": Case(200, 0.7, 0.7, 3),
    "Both AR(0.9), 3 lags": Case(200, 0.9, 0.9, 3),
    "Both AR(0.7), 12 lags": Case(200, 0.7, 0.7, 12),
    "Both AR(0.7), 3 lags, a season and a trend": Case(200, 0.7, 0.7, 3, True),
    "The same, n = 60": Case(60, 0.7, 0.7, 3, True),
    "Both AR(0.7), 3 lags, a spread that follows x": Case(200, 0.7, 0.7, 3, spread_follows_x=True),
    "x AR(0.7), 3 lags, an own lag of 0.6": Case(200, 0.7, 0, 3, feedback=0.6),
}


def outcomes(case: Case, method: str, seed: int) -> tuple[bool, bool, bool]:
    """Whether the lags, all 0, seem to matter or cannot be tested; and if the effect is held."""
    rng, time = np.random.default_rng([seed, 0]), np.arange(case.n)
    x, errors = (tsrs.ARMA([phi]).draw(1, case.n, rng)[0] for phi in (case.of_x, case.of_errors))
    errors *= np.abs(x) if case.spread_follows_x else 1
    y = signal.lfilter([1], [1, -case.feedback], x + errors)
    if case.has_season_and_trend:
        season = np.sin(2 * np.pi * time / 12)
        x, y = x + season + time / 50, y + 4 * season + time / 10
    dates = pd.date_range("2000", periods=case.n, freq="MS")
    result = tsrs.regress(
        pd.Series(y, dates, name="y"),
        pd.Series(x, dates, name="x"),
        method=method,
        season="year" if case.has_season_and_trend else None,
        trend=case.has_season_and_trend,
        lags={"x": case.lags, "y": int(case.feedback > 0)},
        n_resamples=RESAMPLES,
        diagnose=False,
        rng=seed,
    )
    p, _, low, high = result.by_column.loc["x"].to_numpy()
    return p < 0.05, np.isnan(p), low <= 1 / (1 - case.feedback) <= high


def band_holds(phi: float, method: str, seed: int) -> bool:
    """Of 200 values, at 13 lags. The first column is the second two steps earlier, plus noise."""
    x, noise = tsrs.ARMA([phi]).draw(2, 202, np.random.default_rng([seed, 0]))
    both, statistic = np.column_stack([x[:-2] + noise[2:], x[2:]]), tsrs.CrossCorrelations(6)
    result = tsrs.estimate(both, statistic, method, n_resamples=RESAMPLES, diagnose=False, rng=seed)
    truth, (low, high) = phi ** np.abs(np.arange(-6, 7) - 2) / 2**0.5, result.simultaneous_interval
    return bool(((low <= truth) & (truth <= high)).all())


def main(count: int) -> None:
    shares = ("rejects", "refuses", "covers")
    tables.header("Series", *(f"`{method}`: {each}" for method in METHODS for each in shares))
    for name, case in CASES.items():
        found = ([outcomes(case, method, seed) for seed in range(count)] for method in METHODS)
        tables.row([name, *(f"{100 * it:.1f}" for each in found for it in np.mean(each, axis=0))])
    tables.header("Cross-correlations", *(f"`{method}`: all at once" for method in METHODS))
    for phi in (0, 0.7, 0.9):
        held = ([band_holds(phi, method, seed) for seed in range(count)] for method in METHODS)
        tables.row([f"φ = {phi}", *(f"{100 * np.mean(each):.1f}" for each in held)])


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore"):
        main(int(sys.argv[1]) if sys.argv[1:] else 400)
