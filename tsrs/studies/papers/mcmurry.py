"""McMurry & Politis (2010), Tables 1 to 4: the tapered covariance matrix, and LPB's intervals."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import linalg, stats

from tsrs.arrays import Floats
from tsrs.dependence.covariance import TaperedAutocovariances, chosen_bandwidth
from tsrs.inference.estimator import unchecked_result
from tsrs.methods import METHODS
from tsrs.processes.base import Process
from tsrs.processes.nonlinear import AbsoluteAR
from tsrs.processes.presets import MCMURRY_POLITIS, PRESETS
from tsrs.processes.simulation import simulate
from tsrs.studies.papers.experiment import (
    Case,
    Cell,
    Experiment,
    Measurements,
    Printed,
    Row,
    grouped,
    mean,
    published,
)

# From the published files' words to ours.
_MODELS = {"ma1": ("ma", "MA"), "ar1": ("ar", "AR"), "abs_ar1": ("abs", "abs. AR")}
_TAPERS = {
    "rectangular": "rectangular",
    "trapezoid": "trapezoid",
    "infinitely_differentiable": "smooth",
}
_BOOTSTRAPS = {"lpb": "lpb", "block": "cb", "sieve": "sieve"}
_LOSSES = {"operator_norm_loss": "operator-norm loss", "infinity_norm_loss": "∞-norm loss"}


def infinity_norm(first_row: Floats) -> float:
    """The largest absolute row sum of a symmetric Toeplitz matrix."""
    one_side = np.cumsum(np.abs(first_row))
    return float(np.max(one_side + one_side[::-1]) - abs(first_row[0]))


def operator_norm(first_row: Floats) -> float:
    """The largest absolute eigenvalue of a symmetric Toeplitz matrix of even size.

    Each eigenvector is even or odd about the middle, which gives two problems of half the size.
    """
    half = first_row.size // 2
    near = linalg.toeplitz(first_row[:half])
    mirrored = linalg.hankel(first_row[: half - 1 : -1], first_row[half:0:-1])
    return max(float(np.abs(linalg.eigvalsh(near + sign * mirrored)).max()) for sign in (1, -1))


def exact_autocovariances(process: Process, n: int) -> Floats:
    """γ(0) … γ(n − 1). Simulated ones would not do: the ∞-norm adds up the noise of every lag."""
    if not isinstance(process, AbsoluteAR):
        return np.asarray(process.true_autocovariances(n - 1))
    # With no formula to hand, follow the Markov chain on a fine grid.
    phi, sigma = process.phi, process.sigma
    scale = sigma / math.sqrt(1 - phi**2)
    grid = np.linspace(-7 * scale, 7 * scale, 701)
    step = stats.norm.pdf(grid, phi * np.abs(grid)[:, None], sigma)
    step /= step.sum(axis=1, keepdims=True)
    law = stats.skewnorm.pdf(grid, phi / math.sqrt(1 - phi**2), scale=scale)
    law /= law.sum()
    now = grid - law @ grid
    expected, gamma = now, np.empty(n)
    for lag in range(n):
        gamma[lag] = law @ (now * expected)
        expected = step @ expected
    return gamma


def _model(row: Row) -> tuple[str, int, Process]:
    (key, name), coefficient = _MODELS[row["model"]], row["coefficient"]
    return f"{name}({coefficient})", int(row["n"]), PRESETS[f"mp-{key}{coefficient}"].process


def _with_spread(row: Row, column: str) -> Printed:
    return Printed.read(row[f"{column}_mean"], float(row[f"{column}_sd"]))


def _loss_cells(rows: list[Row]) -> Iterator[Cell]:
    for column, loss in _LOSSES.items():
        for row in rows:
            taper = _TAPERS[row["taper"]]
            yield Cell(taper, loss, mean, (f"{taper} {column}",), _with_spread(row, column))
    yield Cell("m-rule", "bandwidth", mean, ("bandwidth",), _with_spread(rows[0], "banding"))


def _loss_case(rows: list[Row]) -> Case:
    model, n, process = _model(rows[0])
    truth = exact_autocovariances(process, n)

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(process, n, rng=rng)
        bandwidth, _ = chosen_bandwidth(x, None)
        found = {"bandwidth": bandwidth}
        for taper in _TAPERS.values():
            # The tables are of the matrix before its eigenvalues are raised to a floor.
            gamma = TaperedAutocovariances.of(x, bandwidth, taper).gamma
            error = np.pad(gamma, (0, n - gamma.size)) - truth
            found[f"{taper} operator_norm_loss"] = operator_norm(error)
            found[f"{taper} infinity_norm_loss"] = infinity_norm(error)
        return found

    return Case(model, n, measure, list(_loss_cells(rows)))


def _interval_cells(row: Row) -> Iterator[Cell]:
    method, share = _BOOTSTRAPS[row["method"]], float(row["coverage"])
    name = METHODS[method].abbreviation
    coverage = Printed.read(row["coverage"], math.sqrt(share * (1 - share)))
    yield Cell(name, "coverage", mean, (f"{method} covers",), coverage)
    length = Printed.read(row["mean_interval_length"])
    yield Cell(name, "interval length", mean, (f"{method} length",), length)


def _interval_case(rows: list[Row]) -> Case:
    model, n, process = _model(rows[0])
    truth = process.true_mean

    def measure(rng: np.random.Generator) -> Measurements:
        x, found = simulate(process, n, rng=rng), {}
        for method in _BOOTSTRAPS.values():
            result = unchecked_result(x, "mean", method, 1000, rng)
            low, high = result.confidence_interval
            found[f"{method} covers"] = float(low <= truth <= high)
            found[f"{method} length"] = high - low
        return found

    return Case(model, n, measure, [cell for row in rows for cell in _interval_cells(row)])


def _by_model(rows: list[Row]) -> list[list[Row]]:
    by_process = grouped(rows, "model", "coefficient")
    return [one_length for each in by_process for one_length in grouped(each, "n")]


def _loss_cases(table: int) -> list[Case]:
    return list(map(_loss_case, _by_model(published("mcmurry_politis_losses", table=table))))


def _interval_cases() -> list[Case]:
    return list(map(_interval_case, _by_model(published("mcmurry_politis_coverage"))))


def _loss_table(table: int, model: str, seconds: float, note: str = "") -> Experiment:
    title = f"Table {table}: covariance matrix, {model}"
    note = f"A loss is the norm of the estimated matrix minus the true one. {note}".strip()
    cases = partial(_loss_cases, table)
    return Experiment(f"mp-{table}", MCMURRY_POLITIS, title, cases, 100, seconds, note)


EXPERIMENTS = (
    _loss_table(1, "MA(1)", 0.08),
    _loss_table(2, "AR(1)", 0.25),
    _loss_table(
        3,
        "absolute-value AR(1)",
        0.25,
        "The paper simulated its true matrix, and that noise adds to its ∞-norm losses; "
        "ours is exact.",
    ),
    Experiment(
        "mp-4",
        MCMURRY_POLITIS,
        "Table 4: 95% intervals by LPB, CB and sieve",
        _interval_cases,
        1000,
        0.4,
        "Intervals for the mean, each from 1,000 resamples, with every setting automatic.",
    ),
)
