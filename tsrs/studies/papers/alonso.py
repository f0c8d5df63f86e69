"""Alonso, Peña & Romo (2003), Tables 1 to 10: deleting a block against treating it as missing."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from tsrs.arrays import Floats
from tsrs.methods import METHODS, Method
from tsrs.processes.presets import ALONSO_PENA_ROMO, PRESETS
from tsrs.processes.simulation import simulate
from tsrs.statistics import Statistic, as_statistic
from tsrs.statistics.lagged import Autocovariance
from tsrs.studies.papers.experiment import (
    Case,
    Cell,
    Experiment,
    Measurements,
    Printed,
    Row,
    Summary,
    grouped,
    median,
    published,
)
from tsrs.studies.papers.measuring import scaled_variance

_RESAMPLES = 250
_STATISTICS = (
    *map(as_statistic, ("mean", "median", "variance")),
    Autocovariance(1),
    Autocovariance(5),
)
_NOTE = (
    "Each figure describes ln(n · estimated variance). The paper calls E a mean and SD a standard "
    "deviation, but its numbers are those of the median and the median absolute deviation. "
    "M1 to M4 are autoregressions, and M5 to M8 moving averages."
)


def median_deviation(y: Floats) -> Floats:
    return median(np.abs(y - median(y)[..., None]))


def _mse(truth: float, y: Floats) -> Floats:
    return (median(y) - truth) ** 2 + median_deviation(y) ** 2


def _log_variance(n: int, values: Floats) -> Floats:
    return np.asarray(np.log(n * values.var(axis=-1, ddof=1)))


def _method(row: Row) -> Method:
    method = METHODS[row["method"].lower()]().with_setting("block_length", int(row["block_length"]))
    gap = int(row.get("gap_length", 0))
    return method.with_setting("gap", gap) if gap else method


def _cells(row: Row) -> Iterator[Cell]:
    name = _method(row).abbreviation
    mse = partial(_mse, float(row["true_log_n_variance"]))
    columns: dict[str, tuple[str, Summary]] = {
        "mean": ("center (E)", median),
        "sd": ("spread (SD)", median_deviation),
        "mse": ("MSE", mse),
    }
    for column, (quantity, summary) in columns.items():
        printed = Printed.read(row[f"{column}_log_n_variance"])
        yield Cell(name, quantity, summary, (name,), printed, int(row["block_length"]))


def _case(rows: list[Row], statistic: Statistic) -> Case:
    model, n = rows[0]["model"], int(rows[0]["n"])
    process, methods = PRESETS[f"apr-{model.lower()}"].process, list(map(_method, rows))
    # Their bootstraps take an autocovariance on the joined series, so the joins count.
    if isinstance(statistic, Autocovariance) and methods[0].is_bootstrap:
        statistic = replace(statistic, tuples=False)

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(process, n, rng=rng)
        found = {"statistic": float(statistic.of_series(x))}
        for method in methods:
            variance = scaled_variance(x, statistic, method, _RESAMPLES, rng)
            # A jackknife can leave a median where it is. A median of logarithms does not mind.
            found[method.abbreviation] = math.log(max(variance, 1e-300))
        return found

    printed = Printed.read(rows[0]["true_log_n_variance"])
    truth = Cell("simulation", "true value", partial(_log_variance, n), ("statistic",), printed)
    return Case(model, n, measure, [*(cell for row in rows for cell in _cells(row)), truth])


def _cases(file: str, table: int, statistic: Statistic) -> list[Case]:
    rows = published(file, table=table)
    return [_case(pair, statistic) for pair in grouped(rows, "model", "n")]


def _tables(file: str, first: int, methods: str, seconds: float) -> Iterator[Experiment]:
    for table, statistic in enumerate(_STATISTICS, first):
        title = f"Table {table}: {methods}, {statistic.label}"
        cases = partial(_cases, file, table, statistic)
        yield Experiment(f"apr-{table}", ALONSO_PENA_ROMO, title, cases, 1000, seconds, _NOTE)


EXPERIMENTS = (
    *_tables("alonso_jackknife", 1, "MBJ and M²BJ", 0.08),
    *_tables("alonso_bootstrap", 6, "MBB and M²BB", 0.1),
)
