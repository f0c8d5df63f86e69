"""SB against CB over a range of block lengths, where the truth is known."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.dependence.politis_white import longest_length
from tsrs.methods import Method
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.stationary import StationaryBootstrap
from tsrs.statistics import Statistic
from tsrs.tuning.curve import spaced_lengths

AUTOMATIC = (StationaryBootstrap(), CircularBootstrap())
# CB's least MSE over SB's, on an endless series (Patton, Politis & White 2009).
LIMITING_EFFICIENCY = (2 / 3) ** (2 / 3)

_LENGTHS = 24


class Tradeoff(NamedTuple):
    """For one method. The three curves are shares of the true variance squared."""

    method: Method
    lengths: Floats
    squared_bias: Floats
    variance: Floats
    mse: Floats
    optimum: float
    # The 10% and 90% points of the automatic length.
    chosen: Floats


def lengths_to_try(n: int, statistic: Statistic) -> list[int]:
    return spaced_lengths(longest_length(statistic.row_count(n)), _LENGTHS)


def swept_methods(lengths: list[int]) -> tuple[Method, ...]:
    """Each method at its automatic length, and then at each of these."""
    return tuple(m.with_setting("block_length", n) for m in AUTOMATIC for n in (None, *lengths))


def tradeoffs(table: pd.DataFrame, trials: Floats, optima: tuple[float, float]) -> list[Tradeoff]:
    """From the summary and the trials of a study of `swept_methods`."""
    results = []
    for method, optimum in zip(AUTOMATIC, optima, strict=True):
        automatic, *fixed = table.index[table["method"] == method.name]
        rows, unit = table.loc[fixed], float(table["true_variance"].iloc[0]) ** 2
        results.append(
            Tradeoff(
                method,
                np.array([settings["block_length"] for settings in rows["settings"]]),
                rows["bias"].to_numpy() ** 2 / unit,
                rows["variance"].to_numpy() / unit,
                rows["mse"].to_numpy() / unit,
                optimum,
                np.nanquantile(trials[:, automatic, -1], [0.1, 0.9]),
            )
        )
    return results


def efficiency(stationary: Tradeoff, circular: Tradeoff) -> tuple[Floats, float]:
    """CB's MSE over SB's: at each length, and with each at its best."""
    return circular.mse / stationary.mse, float(circular.mse.min() / stationary.mse.min())
