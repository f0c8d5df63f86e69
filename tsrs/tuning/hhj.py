"""The block length of Hall, Horowitz & Jing (1995), chosen by trial on subsamples."""

import math

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats, moving_totals, running_totals
from tsrs.tuning.moving_blocks import long_run_variance

_MOST_ROUNDS = 20
_MOST_TRIED = 60


def hall_horowitz_jing(x: Floats) -> float:
    """The length for the moving block bootstrap's variance of the mean.

    On every subsample of m = 2√n values, each length's estimate is compared with the whole series'
    at a pilot length. The best, times (n/m)^⅓, is the next pilot, until a pilot comes back.
    """
    n = x.size
    m = min(round(2 * math.sqrt(n)), n - 1)
    longest = max(m // 3, 1)
    spaced = np.geomspace(1, longest, _MOST_TRIED).round().astype(int)
    lengths = np.arange(1, longest + 1) if longest <= _MOST_TRIED else np.unique(spaced)
    total = running_totals(x - x.mean())
    means, variances = np.transpose([_over_subsamples(total, m, int(length)) for length in lengths])
    pilots = [round(n ** (1 / 3))]
    for _ in range(_MOST_ROUNDS):
        progress.pulse()
        errors = variances + (means - long_run_variance(x, pilots[-1])) ** 2
        chosen = float(lengths[errors.argmin()] * (n / m) ** (1 / 3))
        if round(chosen) in pilots:
            break
        pilots.append(round(chosen))
    return chosen


def _over_subsamples(total: Floats, m: int, length: int) -> tuple[float, float]:
    """The mean and the variance of `long_run_variance`, over all subsamples of m values.

    ``total`` is the running total of the centered series.
    """
    progress.pulse()
    sums, blocks = total[length:] - total[:-length], m - length + 1
    first, second = (moving_totals(power, blocks) / blocks for power in (sums, sums**2))
    estimates = (second - first**2) / length
    return float(estimates.mean()), float(estimates.var())
