"""The default on slow memory, bounds and a changing spread, and what that costs on short memory."""

import math
import os
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed
from scipy import fft, stats

import tsrs
from benchmarks import tables
from benchmarks.accuracy import SIZES, TEN, arch
from benchmarks.questions import Generator, ar, percentages
from tsrs.arrays import Floats
from tsrs.inference.problem import Problem

SERIES, RESAMPLES = int(os.environ.get("SERIES", "400")), 299
WARNINGS = {"unstable", "spread_change", "burn_in", "stuck"}


class Case(NamedTuple):
    """A process, a statistic, and its true value."""

    draw: Callable[[Generator], Any]
    statistic: str = "mean"
    truth: float = 0.0


def of(process: tsrs.Process, n: int) -> Callable[[Generator], Floats]:
    return lambda rng: tsrs.simulate(process, n, rng=rng)


def waits(rng: Generator, n: int = 2000, load: float = 0.8) -> Floats:
    """In an M/M/1 queue, by Lindley's recursion, after 3,000 customers have passed."""
    walk = np.cumsum(rng.exponential(1, n + 3000) - rng.exponential(1 / load, n + 3000))
    return np.asarray(walk - np.minimum.accumulate(walk.clip(max=0)))[3000:]


CASES = {
    "ARFIMA d = 0.2, n = 500, mean": Case(of(tsrs.ARFIMA(0.2), 500)),
    "ARFIMA d = 0.35, n = 500, mean": Case(of(tsrs.ARFIMA(0.35), 500)),
    "AR(0.3) + 0.25 × AR(0.99), n = 2,000, mean": Case(of(tsrs.FastPlusSlow(), 2000)),
    "Waits in an M/M/1 queue at load 0.8, n = 2,000, mean": Case(waits, truth=4),
    "ARFIMA d = 0.3, n = 500, median": Case(of(tsrs.ARFIMA(0.3), 500), "median"),
    "ARFIMA d = 0.3, n = 500, trend": Case(of(tsrs.ARFIMA(0.3), 500), "trend"),
    "GARCH(0.1, 0.88), n = 1,000, std": Case(of(tsrs.GARCH(0.1, 0.88, 0.02), 1000), "std", 1),
    "AR(0.5), 5 times the spread in the last fifth, n = 200, trend": Case(
        lambda rng: ar(0.5, rng) * np.repeat([1, 5], [160, 40]), "trend"
    ),
    "3% events of an AR(0.6), n = 250, mean": Case(
        lambda rng: 1.0 * (ar(0.6, rng, 250) > stats.norm.isf(0.03)), truth=0.03
    ),
    "A fair 0/1 series, n = 200, variance": Case(
        lambda rng: 1.0 * (ar(0, rng) > 0), "variance", 0.25
    ),
}


def trials(trial: Callable[[Generator], Any]) -> Floats:
    """One a row. A series that is refused, as one with no event is, gives none."""

    def quietly(seed: int) -> Any:
        with warnings.catch_warnings(action="ignore"):
            try:
                return trial(np.random.default_rng([seed, 14]))
            except tsrs.InputError:
                return None

    found = Parallel(-1)(delayed(quietly)(seed) for seed in range(SERIES))
    return np.array([each for each in found if each is not None], dtype=float)


def ewc(x: Floats, statistic: str) -> tuple[float, float]:
    """The equal-weighted cosine interval, on the influence series."""
    if statistic == "trend":  # A plain line, without what tsrs would allow for.
        time = np.arange(x.size)
        line = np.polyfit(time, x, 1)
        value, influence = float(line[0]), (x - np.polyval(line, time)) / time.std()
    else:
        problem = Problem.checked(x, statistic, "raise")
        value, (influence,) = problem.value, problem.statistic.influences(problem.x)
    terms = math.floor(0.4 * x.size ** (2 / 3))
    error = math.sqrt(np.mean(fft.dct(influence, norm="ortho")[1 : terms + 1] ** 2) / x.size)
    margin = float(stats.t.ppf(0.975, terms)) * error
    return value - margin, value + margin


def slow() -> None:
    def trial(name: str, rng: Generator) -> list[bool]:
        draw, statistic, truth = CASES[name]
        x = draw(rng)
        auto = tsrs.estimate(x, statistic, n_resamples=RESAMPLES, rng=rng)
        cautious = tsrs.estimate(
            x, statistic, "cautious", n_resamples=RESAMPLES, diagnose=False, rng=rng
        )
        peer = np.sqrt(arch("variance")(x, rng)) if statistic == "std" else arch(statistic)(x, rng)
        ends = [auto.confidence_interval, cautious.confidence_interval, peer, ewc(x, statistic)]
        hits = [bool(low <= truth <= high) for low, high in ends]
        return [hits[0], not hits[0] and not auto.warnings, *hits[1:]]

    tables.header("Process and statistic", "`auto`", "Silent miss", "`cautious`", "arch", "EWC")
    for name in CASES:
        tables.row([name, *percentages(trials(partial(trial, name)).mean(axis=0))])


def short() -> None:
    def trial(name: str, n: int, rng: Generator) -> list[float]:
        x = tsrs.simulate(TEN[name], n, rng=rng)
        result = tsrs.estimate(x, n_resamples=RESAMPLES, rng=rng)
        (low, high), (cosine_low, cosine_high) = result.confidence_interval, ewc(x, "mean")
        peer_low, peer_high = arch("mean")(x, rng)
        warned = any(caveat.code in WARNINGS for caveat in result.warnings)
        own = (high - low) / result.widening
        hits = [low <= 0 <= high, peer_low <= 0 <= peer_high, cosine_low <= 0 <= cosine_high]
        return [*hits, warned, high - low, float(own)]

    tables.header("Process", "n", "`auto`", "arch", "EWC", "Warned", "Length")
    for n in SIZES:
        rows = []
        for name in TEN:
            found = trials(partial(trial, name, n))
            ratio = np.median(found[:, -2]) / np.median(found[:, -1])
            rows.append([*found[:, :-2].mean(axis=0), ratio])
            tables.row([name, n, *percentages(np.array(rows[-1][:-1])), f"{ratio:.2f}"])
        *shares, ratio = np.mean(rows, axis=0)
        tables.row(["**Average**", n, *percentages(np.array(shares)), f"{ratio:.2f}"])


def uneven() -> None:
    steps = np.arange(200)
    patterns: dict[str, Callable[[Generator], Floats]] = {
        "40% missing at random": lambda rng: np.where(rng.random(200) < 0.4, np.nan, 1),
        "Three gaps of 20": lambda _: np.where(steps // 20 % 3 == 1, np.nan, 1),
        "3 times the spread in the second half": lambda _: np.repeat([1.0, 3.0], 100),
    }

    def trial(name: str, statistic: str, method: str, rng: Generator) -> bool:
        x = ar(0.8, rng) * patterns[name](rng)
        result = tsrs.estimate(
            x, statistic, method, nan_policy="omit", n_resamples=RESAMPLES, diagnose=False, rng=rng
        )
        low, high = result.confidence_interval
        return bool(low <= 0 <= high)

    tables.header("Series", "`auto`: mean, trend", "`dwb`: mean, trend")
    for name in patterns:
        shares = [
            [trials(partial(trial, name, each, method)).mean() for each in ("mean", "trend")]
            for method in ("auto", "dwb")
        ]
        tables.row([name, *(", ".join(percentages(own)) for own in np.array(shares))])


def from_afar(start: float, phi: float, n: int, rng: Generator) -> Floats:
    return np.asarray(ar(phi, rng, n) + start * phi ** np.arange(n))


def held(x: Floats, first: int, length: int) -> Floats:
    x[first : first + length] = x[first]
    return x


def metropolis(rng: Generator) -> Floats:
    """A chain on a normal target, which rejects about two proposals in three."""
    chain = [0.0]
    for step, threshold in zip(4 * rng.standard_normal(999), np.log(rng.random(999)), strict=True):
        here = chain[-1]
        chain.append(here + step if (here**2 - (here + step) ** 2) / 2 > threshold else here)
    return np.array(chain)


# Each has the warning to look for, and whether it is wanted.
FINDINGS: dict[str, tuple[str, bool, Callable[[Generator], Floats]]] = {
    "AR(0.5), n = 200, 3 times the spread in the second half": (
        "spread_change",
        True,
        lambda g: ar(0.5, g) * np.repeat([1, 3], 100),
    ),
    "The same, 5 times in the last fifth": (
        "spread_change",
        True,
        lambda g: ar(0.5, g) * np.repeat([1, 5], [160, 40]),
    ),
    "AR(0.5), n = 500, a spread that grows fivefold": (
        "spread_change",
        True,
        lambda g: ar(0.5, g, 500) * np.linspace(1, 5, 500),
    ),
    "AR(0.9), n = 1,000, from 10 standard deviations": (
        "burn_in",
        True,
        partial(from_afar, 10, 0.9, 1000),
    ),
    "AR(0.98), n = 1,000, from 20": ("burn_in", True, partial(from_afar, 20, 0.98, 1000)),
    "AR(0.7), n = 200, from 8": ("burn_in", True, partial(from_afar, 8, 0.7, 200)),
    "A random walk, n = 500": ("burn_in", False, lambda g: np.cumsum(ar(0, g, 500))),
    "AR(0.5), n = 500, held for 25 steps": (
        "stuck",
        True,
        lambda g: held(ar(0.5, g, 500), 200, 25),
    ),
    "The same, rounded to tenths": (
        "stuck",
        True,
        lambda g: held(ar(0.5, g, 500).round(1), 200, 25),
    ),
    "A Metropolis chain of 1,000, held for 150": (
        "stuck",
        True,
        lambda g: held(metropolis(g), 400, 150),
    ),
    "That chain as it is": ("stuck", False, metropolis),
    "Rain: an AR(0.7) above 0.5, and else 0, n = 500": (
        "stuck",
        False,
        lambda g: (ar(0.7, g, 500) - 0.5).clip(min=0),
    ),
}


def findings() -> None:
    def trial(name: str, rng: Generator) -> bool:
        code, _, draw = FINDINGS[name]
        return any(
            each.code == code for each in Problem.checked(draw(rng), "mean", "raise").caveats
        )

    tables.header("Code", "Case", "Wanted", "Given")
    for name, (code, is_wanted, _) in FINDINGS.items():
        share = trials(partial(trial, name)).mean()
        tables.row([f"`{code}`", name, "yes" if is_wanted else "no", *percentages(share)])


if __name__ == "__main__":
    tables.run({part.__name__: part for part in (slow, short, uneven, findings)})
