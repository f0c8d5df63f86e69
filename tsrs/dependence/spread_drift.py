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

from tsrs.arrays import Floats, Ints, standardized
from tsrs.dependence.memo import remembered
from tsrs.dependence.slow_memory import two_speeds

_FEWEST, _LAGS = 20, 5
# Evenly spread shocks of a long series tell enough, and so do a wide table's first columns.
_MOST_SHOCKS, _MOST_COLUMNS = 4000, 8
# The cosine terms are summed in bands, which are single terms at the slow end.
_BANDS = 120
# The prior odds of quick clusters against a steady spread. Real clusters nearly always ride on a
# slow drift.
_ONLY_CLUSTERS = 0.22
# A series shorter than the first says little either way, so the prior odds on a drift fall with its
# length. One longer than the second shows any real drift plainly, so those on a steady spread grow.
_SHORT, _LONG = 200, 500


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
    n, count = table.shape[1], sizes[0].size
    starts, families = _models(count)
    power = np.add.reduceat(fft.dct(np.sum(sizes, axis=0), norm="ortho") ** 2, starts)
    if not power.any():
        return SpreadOdds()
    logs = np.array([0, *(_log_bayes_factor(power, count - 1, *each) for each in families)])
    steady, clusters, drift = np.exp(np.maximum(logs - logs.max(), -600)).tolist()
    others = max(n / _LONG, 1) * steady + _ONLY_CLUSTERS * clusters
    return SpreadOdds((clusters + drift) / 2 / steady, min(n / _SHORT, 1) ** 0.5 * drift / others)


@remembered
def _shock_sizes(column: Floats) -> Floats | None:
    """Their roots, so that no outlier decides, with a mean of 1. None if it has no shocks."""
    rows = sliding_window_view(column, 1 + min(_LAGS, column.size // 10))
    if len(rows) > _MOST_SHOCKS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_SHOCKS).astype(np.intp)]
    if not np.ptp(rows, axis=0).all():
        return None
    lagged = standardized(np.ascontiguousarray(rows.T))
    earlier, later = lagged[:-1], lagged[-1]
    shocks = later - np.linalg.lstsq(earlier @ earlier.T, earlier @ later)[0] @ earlier
    sizes = np.sqrt(np.abs(shocks - np.median(shocks)))
    return np.asarray(sizes / sizes.mean()) if sizes.std() > 1e-3 else None


def _log_bayes_factor(power: Floats, terms: int, precisions: Floats, log_totals: Floats) -> float:
    """Of a family of spectra against a flat one, by Whittle's likelihood."""
    scores = -(log_totals + terms * np.log(precisions @ power / power.sum())) / 2
    return float(np.logaddexp.reduce(scores)) - math.log(scores.size)


@lru_cache(maxsize=16)
def _models(n: int) -> tuple[Ints, list[tuple[Floats, Floats]]]:
    """The first term of each band, and two families of spectra.

    They are noise plus an AR(1) that fades within a dozen steps, and plus one that takes longer.
    """
    edges = np.unique(np.geomspace(1, n, _BANDS).round().astype(np.intp))
    angles = np.pi * (edges[:-1] + edges[1:] - 1) / 2 / n
    quick = np.geomspace(3, 12, 4), np.geomspace(1, 50, 7)
    slow = np.geomspace(20, max(n / 2, 50), 6), np.geomspace(2, 150, 7)
    spectra = (two_speeds((0,), *family, angles, n)[0] for family in (quick, slow))
    return edges[:-1], [(1 / each, np.log(each) @ np.diff(edges)) for each in spectra]
