"""Whether the size of a series' shocks holds still, comes in clusters, or drifts slowly.

The shocks of any linear process are independent, however strong its memory. So their sizes tell
a drifting spread from a steady one far more clearly than the series' own squares do.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from tsrs.arrays import Floats, standardized
from tsrs.dependence.long_run import rebinned, stretch_length
from tsrs.dependence.memo import remembered
from tsrs.dependence.slow_memory import two_speeds

_FEWEST, _LAGS = 20, 5
# Evenly spread shocks of a long series tell enough, and so do a wide table's first columns.
_MOST_SHOCKS, _LONGEST, _MOST_TERMS, _MOST_COLUMNS = 6000, 2000, 250, 8
# The prior odds of quick clusters against a steady spread. Real clusters nearly always ride on a
# slow drift.
_ONLY_CLUSTERS = 0.22
# A shorter series than this says little either way, so the prior odds on a drift fall with it.
_LONG_ENOUGH = 200


class SpreadOdds(NamedTuple):
    """The odds that the spread moves at all, and that it drifts slowly."""

    moves: float = 0.0
    drifts: float = 0.0


def spread_odds(columns: Floats) -> SpreadOdds:
    """Of one series, or of the rows of a table together."""
    table = np.atleast_2d(columns)[:_MOST_COLUMNS]
    found = map(_shock_sizes, table) if table.shape[1] >= _FEWEST else ()
    if not (sizes := [each for each in found if each is not None]):
        return SpreadOdds()
    series = rebinned(np.sum(sizes, axis=0), _LONGEST)
    power = fft.dct(series, norm="ortho")[1:] ** 2
    clusters, drift = (_bayes_factor(power, *family) for family in _families(series.size))
    prior = min(table.shape[1] / _LONG_ENOUGH, 1) ** 0.5
    return SpreadOdds((clusters + drift) / 2, prior * drift / (1 + _ONLY_CLUSTERS * clusters))


@remembered
def _shock_sizes(column: Floats) -> Floats | None:
    """Their roots, so that no outlier decides, with a mean of 1. None if it has no shocks."""
    step, lags = stretch_length(column.size, _MOST_SHOCKS), min(_LAGS, column.size // 10)
    rows = sliding_window_view(column, lags + 1)[::step]
    if not np.ptp(rows, axis=0).all():
        return None
    lagged = standardized(np.ascontiguousarray(rows.T))
    earlier, later = lagged[:-1], lagged[-1]
    shocks = later - np.linalg.lstsq(earlier @ earlier.T, earlier @ later)[0] @ earlier
    sizes = np.sqrt(np.abs(shocks - np.median(shocks)))
    return np.asarray(sizes / sizes.mean()) if sizes.std() > 1e-3 else None


def _bayes_factor(power: Floats, precisions: Floats, log_totals: Floats) -> float:
    """Of a family of spectra against a flat one, by Whittle's likelihood."""
    if not (total := power.sum()):
        return 0.0
    low = precisions.shape[1]
    levels = (precisions @ power[:low] + power[low:].sum()) / total
    scores = -(log_totals + power.size * np.log(levels)) / 2
    return math.exp(min(np.logaddexp.reduce(scores), 600)) / len(scores)


@lru_cache(maxsize=16)
def _families(n: int) -> list[tuple[Floats, Floats]]:
    """Noise plus an AR(1) that fades within a dozen steps, and plus one that takes far longer."""
    angles = np.pi * np.arange(1, min(n - 1, _MOST_TERMS) + 1) / n
    quick = np.geomspace(3, 12, 4), np.geomspace(1, 50, 7)
    slow = np.geomspace(20, max(n / 2, 50), 6), np.geomspace(2, 150, 7)
    spectra = (two_speeds((0,), *family, angles, n)[0] for family in (quick, slow))
    return [(1 / each, np.log(each).sum(axis=1)) for each in spectra]
