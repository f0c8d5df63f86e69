"""How often the answers to a regression, a change, a comparison and a trend are right."""

import os
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from scipy import stats

import tsrs
from benchmarks import tables
from tsrs.arrays import Floats

SERIES = int(os.environ.get("SERIES", "400"))
QUICK: dict[str, Any] = {"n_resamples": 299, "diagnose": False}
N = 200
TIME = np.arange(N) / N
Generator = np.random.Generator


def ar(phi: float, rng: Generator, n: int = N, columns: int = 0) -> Floats:
    """Of variance 1."""
    draws = tsrs.ARMA([phi], sigma=np.sqrt(1 - phi**2)).draw(columns or 1, n, rng).T
    return draws if columns else draws[:, 0]


def trials(trial: Callable[[Generator], Any], count: int = SERIES) -> Floats:
    def quietly(seed: int) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return trial(np.random.default_rng([seed, 13]))

    return np.array(Parallel(-1)(delayed(quietly)(seed) for seed in range(count)), dtype=float)


def means_of(trial: Callable[[Generator], Any], count: int = SERIES) -> Floats:
    return np.asarray(trials(trial, count).mean(axis=0))


def holds(ends: Any, truth: Any) -> Any:
    low, high = (np.asarray(end) for end in ends)
    return (low <= truth) & (truth <= high)


def percentages(shares: Floats) -> list[str]:
    return [f"{100 * share:.1f}" for share in np.atleast_1d(shares)]


def spread_follows(rng: Generator) -> tuple[Floats, Floats]:
    x = ar(0.7, rng)
    return x, np.abs(x) * ar(0.7, rng)


# Each gives the regressors and the errors. The first regressor's coefficient is the one judged.
DESIGNS: dict[str, Callable[[Generator], tuple[Any, Floats]]] = {
    "Three regressors and errors, all AR(0.7)": lambda g: (ar(0.7, g, columns=3), ar(0.7, g)),
    "One regressor and errors, both AR(0.9)": lambda g: (ar(0.9, g), ar(0.9, g)),
    "The errors' spread follows the regressor, both AR(0.7)": spread_follows,
    "A step at 30% of the way, AR(0.7) errors": lambda g: (TIME >= 0.3, ar(0.7, g)),
    "A step at 90% of the way": lambda g: (TIME >= 0.9, ar(0.7, g)),
    "A line": lambda g: (TIME, ar(0.7, g)),
    "A season of 12 steps": lambda g: (np.sin(np.arange(N) * np.pi / 6), ar(0.7, g)),
    "Independent values": lambda g: (ar(0, g), ar(0, g)),
}


def regression() -> None:
    def trial(name: str, rng: Generator) -> list[float]:
        x, y = DESIGNS[name](rng)
        row = tsrs.regress(y, x, rng=rng, **QUICK).to_frame().iloc[1]
        kinds = ("ols_", "newey_west_", "ewc_", "")
        hits = [row[f"{kind}low"] <= 0 <= row[f"{kind}high"] for kind in kinds]
        return [*hits, row["high"] - row["low"], row["value"] ** 2]

    tables.header("Design", "OLS", "Newey-West", "EWC", "`auto`", "Length")
    for name in DESIGNS:
        *hits, length, variance = means_of(partial(trial, name))
        tables.row([name, *percentages(np.array(hits)), f"{length / (3.92 * variance**0.5):.2f}"])


def late_spread(rng: Generator) -> Floats:
    return ar(0.5, rng) * np.where(TIME < 0.8, 1, 3)


def with_gaps(rng: Generator) -> Floats:
    is_missing = (rng.random(N) < 0.2) | (abs(TIME - 0.55) < 0.05)
    return np.where(is_missing, np.nan, ar(0.5, rng) * (0.5 + 1.5 * TIME))


WAVE = 2 * np.sin(2 * np.pi * TIME)
TRENDS: dict[str, tuple[Floats, Callable[[Generator], Floats]]] = {
    "One wave, AR(0.5) errors": (WAVE, partial(ar, 0.5)),
    "One wave, AR(0.8) errors": (WAVE, partial(ar, 0.8)),
    "Three waves, AR(0.5) errors": (2 * np.sin(6 * np.pi * TIME), partial(ar, 0.5)),
    "A rise in the middle, AR(0.5) errors": (3 / (1 + np.exp(10 - 20 * TIME)), partial(ar, 0.5)),
    "One wave; 28% missing, and a spread that grows fourfold": (WAVE, with_gaps),
    "One wave; a spread that triples in the last fifth": (WAVE, late_spread),
}


def bands() -> None:
    def of_trend(name: str, rng: Generator) -> list[float]:
        truth, errors = TRENDS[name]
        x = truth + errors(rng)
        result = tsrs.estimate(x, tsrs.SmoothTrend(), nan_policy="omit", rng=rng, **QUICK)
        return both(result, truth[result.labels])

    def of_lags(phi: float, rng: Generator) -> list[float]:
        result = tsrs.estimate(ar(phi, rng), tsrs.Autocorrelations(10), rng=rng, **QUICK)
        return both(result, phi ** np.arange(1, 11))

    def both(result: Any, truth: Any) -> list[float]:
        each, together = result.confidence_interval, result.simultaneous_interval
        return [holds(each, truth).mean(), holds(together, truth).all()]

    tables.header("Values", "Each", "All at once")
    for name in TRENDS:
        tables.row([name, *percentages(means_of(partial(of_trend, name)))])
    for phi in (0, 0.5, 0.8):
        shares = means_of(partial(of_lags, phi))
        tables.row([f"Ten autocorrelations of an AR({phi})", *percentages(shares)])


def winners() -> None:
    def trial(phi: float, method: str, rng: Generator) -> list[bool]:
        result = tsrs.against(ar(phi, rng, columns=21), 0, "mean", method, rng=rng, **QUICK)
        found = (result.p_value(0, "greater"), result.adjusted_p_values(0, "greater"))
        return [bool((p < 0.05).any()) for p in found]

    tables.header("Columns", "Unadjusted, `auto`", "Adjusted, `auto`", "Adjusted, `sb`")
    for phi in (0, 0.5):
        auto, sb = (means_of(partial(trial, phi, method)) for method in ("auto", "sb"))
        tables.row([f"AR({phi})", *percentages(np.append(auto, sb[1]))])


SHORTFALL = -stats.norm.pdf(stats.norm.ppf(0.05)) / 0.05


def own_line(rng: Generator) -> Any:
    design = np.column_stack([np.ones(N), TIME])
    weights = np.linalg.pinv(design)
    slope = tsrs.OnResiduals(lambda y: weights[1] @ y, lambda y: design @ (weights @ y))
    return tsrs.estimate(ar(0.7, rng), slope, rng=rng, **QUICK)


def of(statistic: Any, phi: float, n: int, shift: float = 0) -> Callable[[Generator], Any]:
    return lambda g: tsrs.estimate(ar(phi, g, n) - shift, statistic, rng=g, **QUICK)


# The truth of each is 0.
OTHERS: dict[str, Callable[[Generator], Any]] = {
    "Two groups of 80 and 400 values, AR(0.7) and AR(0.3): the mean": lambda g: tsrs.difference(
        2 * ar(0.7, g, 80), ar(0.3, g, 400), rng=g, **QUICK
    ),
    "The same, the median": lambda g: tsrs.difference(
        2 * ar(0.7, g, 80), ar(0.3, g, 400), "median", rng=g, **QUICK
    ),
    "A change at 30% of 200 values, AR(0.7)": lambda g: tsrs.before_after(
        ar(0.7, g), 60, rng=g, **QUICK
    ),
    "A change at 90% of them": lambda g: tsrs.before_after(ar(0.7, g), 180, rng=g, **QUICK),
    "Sen's slope, AR(0.7), n = 200": of("sen_slope", 0.7, N),
    "A line by `OnResiduals`, AR(0.7), n = 200": own_line,
    "Skewness, AR(0.5), n = 500": of("skewness", 0.5, 500),
    "Kurtosis, AR(0.5), n = 500": of("kurtosis", 0.5, 500),
    "5% expected shortfall, AR(0.5), n = 500": of("expected_shortfall", 0.5, 500, SHORTFALL),
}


def others() -> None:
    def trial(name: str, rng: Generator) -> bool:
        return bool(holds(OTHERS[name](rng).confidence_interval, 0))

    tables.header("Question", "`auto`")
    for name in OTHERS:
        tables.row([name, *percentages(means_of(partial(trial, name)))])


if __name__ == "__main__":
    tables.run({"regression": regression, "bands": bands, "winners": winners, "others": others})
