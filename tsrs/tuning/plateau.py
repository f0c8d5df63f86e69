"""Whether the standard error levels off as the blocks grow, and how sure its curve is."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats
from tsrs.dependence.long_run import AveragedAutoregression, rebinned
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.inference.problem import Problem
from tsrs.methods.auto.constants import CLEAR_ODDS, LONGEST_SIEVE
from tsrs.methods.block_length_selection import series_to_tune_on
from tsrs.processes.arma import ARMA

# The curve counts as level once it has reached this share of the true error.
_REACHED = 0.9
# Longer blocks than a series holds this many of are too few to use.
_FEWEST_BLOCKS = 8


class Plateau(NamedTuple):
    """``length`` is where the curve levels off; None if it does not at any usable length."""

    length: int | None
    is_slow: bool
    rises: bool = True


def longest_usable(n: int) -> int:
    return max(n // _FEWEST_BLOCKS, 1)


def plateau(problem: Problem) -> Plateau:
    """From the autoregression that the default fits, since the curve itself is too noisy."""
    found = [_of_series(each) for each in series_to_tune_on(problem.x, problem.statistic)[0]]
    return max(found, key=lambda each: (each.length is None, each.is_slow, each.length or 0))


def _of_series(series: Floats) -> Plateau:
    n, condensed = series.size, rebinned(series, LONGEST_SIEVE)
    if not condensed.any():
        return Plateau(1, False)
    memory = SlowMemory.of(condensed, n)
    if memory is not None and memory.odds > CLEAR_ODDS:
        return Plateau(None, True)
    blend = AveragedAutoregression.fit(series - series.mean())
    model, longest = blend.model(), longest_usable(n)
    if model.persistence > 0.9999:
        return Plateau(None, False)
    gamma = ARMA(model.coefficients.tolist()).true_autocovariances(longest - 1)
    # l times the variance of the mean of l values, for each l.
    variances = np.cumsum(2 * np.cumsum(gamma) - gamma[0]) / np.arange(1, longest + 1)
    shares = np.sqrt(variances.clip(min=0)) * float(model.polynomial.sum())
    apart = np.flatnonzero((shares < _REACHED) | (shares > 1 / _REACHED))
    length = int(apart[-1]) + 2 if apart.size else 1
    return Plateau(length if length <= longest else None, False, bool(shares[-1] < 1))


def band(lengths: Floats, errors: Floats, n: int, level: float) -> tuple[Floats, Floats]:
    """For CB's curve. Its square has a relative variance of about 4l/3n (Lahiri 2003)."""
    spread = ndtri((1 + level) / 2) * np.sqrt((4 * lengths / 3 + 2 / (3 * lengths)) / n) / 2
    return errors * np.exp(-spread), errors * np.exp(spread)
