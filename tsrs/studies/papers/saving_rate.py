"""Zhou & Lahiri (2024), Table II: an ARMA(1, 1) fit to changes in the US personal saving rate.

The data are fixed, so there is one replication, whose only noise is that of its resampling.
"""

import math

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.inference.estimator import unchecked_result
from tsrs.methods import METHODS
from tsrs.processes.presets import ZHOU_LAHIRI
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.studies.papers.experiment import (
    Case,
    Cell,
    Experiment,
    Measurements,
    Printed,
    Row,
    mean,
    published,
)

WHERE_TO_GET_IT = "Download the monthly series PSAVERT from FRED, with all of its dates."

_MONTHS = pd.period_range("1988-09", "2018-08", freq="M").astype(str)
_BLOCK_LENGTH, _RESAMPLES = 8, 800
_TERMS = {
    "standard_error_of_ar_coefficient": ("AR coefficient", "ar1"),
    "standard_error_of_ma_coefficient": ("MA coefficient", "ma1"),
}


def monthly_changes(rate: "pd.Series[float]") -> Floats:
    """The 359 changes that the paper studies."""
    values = rate.dropna()
    months = values.index.astype(str).str[:7]
    within = months.isin(_MONTHS)
    if list(months[within]) != list(_MONTHS):
        raise InputError(
            "This table needs one value for each of the 360 months from September 1988 to August "
            f"2018, but the file has {within.sum():,} in that span. {WHERE_TO_GET_IT}"
        )
    return np.diff(values.to_numpy(dtype=float)[within])


def _noise(replicates: Floats) -> float:
    """The standard error of their standard deviation, by the delta method.

    For SJ it errs on the high side, since part of the scatter over positions is not random.
    """
    squares = (replicates - replicates.mean()) ** 2
    return float(squares.std() / (2 * math.sqrt(squares.sum())))


def _case(x: Floats, row: Row) -> Case:
    label, term = _TERMS[row["quantity"]]
    statistic = ArmaCoefficient((1, 1), term)
    method = METHODS[row["method"]]().with_setting("block_length", _BLOCK_LENGTH)

    def measure(rng: np.random.Generator) -> Measurements:
        result = unchecked_result(x, statistic, method, _RESAMPLES, rng)
        noise = _noise(result.replicates) if method.is_random else 0.0
        return {"error": result.standard_error, "noise": noise}

    name, printed = method.abbreviation, Printed.read(row["value"])
    cell = Cell(name, "standard error", mean, ("error",), printed, _BLOCK_LENGTH, noise="noise")
    return Case(label, len(_MONTHS) - 1, measure, [cell])


def _cases(rate: "pd.Series[float] | None" = None) -> list[Case]:
    """Without the data, the cases serve only to show what was published."""
    x = np.empty(0) if rate is None else monthly_changes(rate)
    return [_case(x, row) for row in published("zhou_lahiri", source="table_2")]


EXPERIMENT = Experiment(
    "zl-2",
    ZHOU_LAHIRI,
    "Table II: four methods, US saving rate",
    _cases,
    1,
    70,
    "An ARMA(1, 1) fit, with blocks of 8. The rate has been revised since the paper, and MBJ has "
    "no Monte Carlo error to absorb that.",
    needs_file=True,
)
