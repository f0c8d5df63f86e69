"""Politis & White (2004), Tables 1 to 4: the automatic block length on an AR(1).

The tables predate the correction of 2009, so SB's length here is the one of 2004. It has the G and
the g that `tsrs.block_length` uses, and another D.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.politis_white import flat_top, optimal_lengths
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.stationary import StationaryBootstrap
from tsrs.processes.presets import POLITIS_WHITE, PRESETS, Preset
from tsrs.processes.simulation import simulate
from tsrs.studies.papers.experiment import (
    Case,
    Cell,
    Experiment,
    Measurements,
    Printed,
    Row,
    mean,
    published,
    standard_deviation,
)
from tsrs.tuning.rules import block_length

_OPTIMA = {"SB": "optimal_block_sb_2004_formula", "CB": "optimal_block_cb"}


def lengths_of_2004(gamma: Floats, n: int) -> tuple[float, float]:
    """SB's and CB's lengths, where SB's D is 4g² + (2/π)∫(1 + cos ω)g²(ω)dω over a period."""
    both_sides = np.append(gamma[:0:-1], gamma)
    # By Parseval's identity, the integral is a sum of products of autocovariances.
    integral = 4 * float(both_sides @ both_sides + both_sides[1:] @ both_sides[:-1])
    g = float(both_sides.sum())
    stationary, circular = optimal_lengths(gamma, n)
    return stationary * (2 * g**2 / (4 * g**2 + integral)) ** (1 / 3), circular


def _estimated_lengths(x: Floats) -> tuple[float, int]:
    """Without the cap that came later, and with CB's rounded up."""
    rule = block_length(x)
    acf = rule.correlogram.acf[: rule.window + 1]
    stationary, circular = lengths_of_2004(
        flat_top(np.arange(acf.size) / rule.window) * acf, x.size
    )
    return stationary, math.ceil(min(circular, x.size))


def _preset(row: Row) -> Preset:
    return PRESETS[f"pw-ar{row['ar1_rho']}"]


def _formula_case(row: Row) -> Case:
    preset, n = _preset(row), int(row["n"])
    gamma = np.asarray(preset.process.true_autocovariances(200))
    lengths = dict(zip(_OPTIMA, lengths_of_2004(gamma, n), strict=True))
    cells = [
        Cell(name, "optimal length", mean, (name,), Printed.read(row[column]))
        for name, column in _OPTIMA.items()
    ]
    return Case(preset.title, n, lambda _: lengths, cells)


def _simulated_case(cells: Callable[[Row], Iterator[Cell]], row: Row) -> Case:
    preset, n = _preset(row), int(row["n"])
    # Tables 2 and 3 divide by Table 1 as it is printed, where CB's optimum is to be rounded.
    best_sb, best_cb = float(row[_OPTIMA["SB"]]), round(float(row[_OPTIMA["CB"]]))

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(preset.process, n, rng=rng)
        stationary, circular = _estimated_lengths(x)
        (by_sb,) = StationaryBootstrap.variances_of_mean(
            x, [StationaryBootstrap(max(stationary, 1))]
        )
        (by_cb,) = CircularBootstrap.variances_of_mean(x, [CircularBootstrap(circular)])
        ratios = {"SB ratio": stationary / best_sb, "CB ratio": circular / best_cb}
        return {**ratios, "SB": n * by_sb, "CB": n * by_cb}

    return Case(preset.title, n, measure, list(cells(row)))


def _mse(truth: float, values: Floats) -> Floats:
    return mean((values - truth) ** 2)


def _ratio_cells(name: str, row: Row) -> Iterator[Cell]:
    column, of = f"{name.lower()}_block_ratio", (f"{name} ratio",)
    average = Printed.read(row[f"{column}_mean"], float(row[f"{column}_sd"]))
    yield Cell(name, "mean ratio", mean, of, average)
    yield Cell(name, "SD of ratio", standard_deviation, of, Printed.read(row[f"{column}_sd"]))
    rmse = Printed.read(row[f"{column}_rmse"])
    yield Cell(name, "RMSE of ratio", lambda ratios: np.sqrt(_mse(1, ratios)), of, rmse)


def _variance_cells(row: Row) -> Iterator[Cell]:
    mse = partial(_mse, 1 / (1 - float(row["ar1_rho"])) ** 2)
    for name in _OPTIMA:
        column = f"{name.lower()}_variance"
        yield Cell(name, "mean estimate", mean, (name,), Printed.read(row[f"{column}_mean"]))
        yield Cell(name, "MSE", mse, (name,), Printed.read(row[f"{column}_mse"]))
    ratio = Printed.read(row["mse_ratio_cb_over_sb"])
    yield Cell("CB over SB", "MSE ratio", lambda cb, sb: mse(cb) / mse(sb), ("CB", "SB"), ratio)


def _table(number: int, title: str, case: Callable[[Row], Case], note: str) -> Experiment:
    return Experiment(
        f"pw-{number}",
        POLITIS_WHITE,
        f"Table {number}: {title}",
        lambda: list(map(case, published("politis_white"))),
        0 if case is _formula_case else 1000,
        0.006,
        note,
    )


_RATIO_NOTE = (
    "The ratio is the estimated length over the optimum that Table 1 prints. Tables 2 and 3 "
    "cannot both come from the paper's formulas, so expect misses."
)
EXPERIMENTS = (
    _table(
        1,
        "optimal block lengths, by formula",
        _formula_case,
        "Nothing is simulated here: the printed lengths are close to the paper's formulas only for "
        "AR(0.1).",
    ),
    *(
        _table(
            number,
            f"{name}'s estimated length",
            partial(_simulated_case, partial(_ratio_cells, name)),
            _RATIO_NOTE,
        )
        for number, name in enumerate(_OPTIMA, start=2)
    ),
    _table(
        4,
        "SB and CB at their estimated lengths",
        partial(_simulated_case, _variance_cells),
        "Estimates of n times the mean's variance. SB's length follows the formula of 2004, "
        "which was corrected in 2009.",
    ),
)
