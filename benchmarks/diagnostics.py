"""How often each warning is given where it should be, and where it should not.

Name `unsteady` or `others` to run only that table.
"""

import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import tsrs
from benchmarks import tables
from tsrs.arrays import Floats
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.processes.base import Process

SERIES, N = 1000, 200
TIME = np.arange(N)

Draw = Callable[[np.random.Generator], Floats]


def simulated(process: Process, n: int, rng: np.random.Generator) -> Floats:
    return tsrs.simulate(process, n, rng=rng)


def ar(phi: float, n: int = N, **more: Any) -> Draw:
    return partial(simulated, tsrs.ARMA([phi], sigma=(1 - phi**2) ** 0.5, **more), n)


def on_noise(pattern: Callable[[np.random.Generator], Any]) -> Draw:
    return lambda rng: pattern(rng) + ar(0.3)(rng)


def shares(draw: Draw, statistic: Any = "mean", method: Any = "auto") -> Callable[[str], str]:
    """For each code, the share of series that get it; for "any", one of the four."""
    rng, counts = np.random.default_rng(1), Counter[str]()
    # The default's warnings do not depend on its resamples.
    count = 2 if method == "auto" else 499
    for seed in range(SERIES):
        with warnings.catch_warnings(action="ignore"):
            result = tsrs.estimate(draw(rng), statistic, method, n_resamples=count, rng=seed)
        codes = {caveat.code for caveat in result.warnings}
        counts.update(codes | ({"any"} if codes & set(UNSTEADY) else set()))
    return lambda code: f"{100 * counts[code] / SERIES:.1f}"


def unsteady() -> None:
    cases: dict[str, Draw] = {
        "Random walk": lambda rng: rng.standard_normal(N).cumsum(),
        "A line that rises by 3": on_noise(lambda rng: 3 * TIME / N),
        "A monthly sine of amplitude 1": on_noise(
            lambda rng: np.sin(2 * np.pi * (TIME / 12 + rng.random()))
        ),
        "A sine of period 17.3": on_noise(lambda rng: np.sin(2 * np.pi * TIME / 17.3)),
        "A December peak of 3": on_noise(lambda rng: 3.0 * (TIME % 12 == 11)),
        "A shift of 2, in the middle": on_noise(lambda rng: 2.0 * (TIME >= N // 2)),
        "A shift of 2, anywhere from 15% to 85%": on_noise(
            lambda rng: 2.0 * (N * rng.uniform(0.15, 0.85) <= TIME)
        ),
        **{f"AR({phi})": ar(phi) for phi in (-0.5, 0, 0.3, 0.5, 0.7, 0.8, 0.9)},
        "AR(0.5), n = 30": ar(0.5, 30),
        "AR(0.7), n = 60": ar(0.7, 60),
        "AR(0.7), n = 5,000": ar(0.7, 5000),
        "AR(1.372, −0.677)": partial(simulated, tsrs.ARMA([1.372, -0.677]), N),
        "ARMA(0.9, −0.6)": partial(simulated, tsrs.ARMA([0.9], [-0.6]), N),
        "GARCH(0.1, 0.8)": partial(simulated, tsrs.GARCH(), N),
    }
    tables.header("Series", *(f"`{code}`" for code in UNSTEADY), "Any of them")
    for name, draw in cases.items():
        tables.row([name, *map(shares(draw), [*UNSTEADY, "any"])])


def others() -> None:
    def student(df: float) -> Draw:
        return lambda rng: rng.standard_t(df, N)

    joined, short = tsrs.Autocorrelation(tuples=False), tsrs.CircularBootstrap(4)
    cases: list[tuple[str, str, bool, Draw, Any, Any]] = [
        ("heavy_tails", "Mean, Student t with 1.5 df", True, student(1.5), "mean", "auto"),
        ("heavy_tails", "Variance, Student t with 2.5 df", True, student(2.5), "variance", "auto"),
        ("heavy_tails", "Mean, Student t with 5 df", False, student(5), "mean", "auto"),
        ("heavy_tails", "Variance, normal AR(0.5)", False, ar(0.5), "variance", "auto"),
        (
            "unstable",
            "Standard deviation, doubled halfway",
            True,
            lambda rng: ar(0.3)(rng) * (1 + (TIME >= N // 2)),
            "std",
            "auto",
        ),
        ("unstable", "Mean, AR(0.5)", False, ar(0.5), "mean", "auto"),
        ("few_blocks", "CB mean, AR(0.9), n = 60", True, ar(0.9, 60), "mean", "cb"),
        ("few_blocks", "CB mean, AR(0.5)", False, ar(0.5), "mean", "cb"),
        ("few_blocks", "Default mean, AR(0.7)", False, ar(0.7), "mean", "auto"),
        ("fragile_m", "CB mean, AR(0.5)", False, ar(0.5), "mean", "cb"),
        (
            "off_center",
            "Autocorrelation, joined blocks of 4",
            True,
            ar(0.7),
            joined,
            short,
        ),
        ("off_center", "CB median, AR(0.7)", False, ar(0.7), "median", "cb"),
        ("off_center", "Sieve median, AR(0.7)", False, ar(0.7), "median", "sieve"),
        ("off_center", "SB autocorrelation, AR(0.7)", False, ar(0.7), "autocorrelation", "sb"),
    ]
    tables.header("Code", "Case", "Wanted", "Given")
    for code, name, wanted, draw, statistic, method in cases:
        given = shares(draw, statistic, method)(code)
        tables.row([f"`{code}`", name, "yes" if wanted else "no", given])


if __name__ == "__main__":
    tables.run({part.__name__: part for part in (unsteady, others)})
