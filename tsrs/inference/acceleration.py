"""How fast a statistic's standard error changes with its value, for the BCa interval."""

import math

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.methods import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.statistics import Statistic
from tsrs.statistics.jackknife_updates import Deletions

# Without an influence series each position costs a call or a fit, so a spread of them must do.
_MOST_CALLS = 500


def acceleration(x: Floats, statistic: Statistic, method: Method) -> Floats:
    """A sixth of the skewness of each value, from a jackknife that deletes the method's blocks.

    With blocks of 1 this is Efron's formula; with longer ones, that of Götze & Künsch (1996).
    """
    length = round(method.block_size or suggested_length(x, statistic).circular)
    size = statistic.row_count(x.shape[-1])
    positions = size - length + 1
    step = 1 if statistic.components else math.ceil(positions / _MOST_CALLS)
    starts = np.arange(0, positions, step)
    with progress.counting(f"BCa: {statistic.label}", starts.size, quiet=True):
        left_out = statistic.without(x, Deletions(starts, np.full(starts.size, length)))
    by_value = left_out.reshape(starts.size, -1).T
    return np.array([_skewness(each) / (6 * math.sqrt(size / length)) for each in by_value])


def _skewness(left_out: Floats) -> float:
    left_out = left_out[np.isfinite(left_out)]
    if not left_out.size or not (width := np.ptp(left_out)):
        return 0.0
    pulls = (left_out.mean() - left_out) / width
    return float(np.mean(pulls**3) / np.mean(pulls**2) ** 1.5)
