"""Intervals that cover several values at once (sup-t; Montiel Olea & Plagborg-Møller 2019)."""

import numpy as np
from scipy import stats

from tsrs.arrays import Floats

_NORMAL_DRAWS = 4000
# An end with fewer draws beyond it than this would be mostly noise.
_FEWEST_OUTSIDE = 8


def calibration(replicates: Floats, level: float, are_independent: bool) -> tuple[float, float]:
    """The level of each interval at which all hold at once, and a factor on their margins.

    The factor is about 1, unless the replicates are too few to show so high a level. Then it is a
    quantile of the largest deviation in a resample, each measured in its own margin.
    """
    moves = replicates - replicates.mean(axis=0)
    # A value that is constant but for rounding always holds.
    moves = moves[:, moves.std(axis=0) > 1e-12 * np.abs(replicates).max(axis=0)]
    if moves.shape[1] < 2:
        return level, 1.0
    sizes = np.abs(moves if are_independent else _normal_like(moves))
    farthest = stats.rankdata(sizes, "min", axis=0).max(axis=1) / (len(sizes) + 1)
    own = max(min(float(np.quantile(farthest, level)), 1 - _FEWEST_OUTSIDE / len(sizes)), level)
    margins = np.quantile(sizes, own, axis=0)
    sizes /= np.where(margins > 0, margins, np.inf)
    return own, max(float(np.quantile(sizes.max(axis=1), level)), 1.0)


def _normal_like(moves: Floats) -> Floats:
    """Draws with the same correlations. A jackknife's overlap, and so show too few extremes."""
    root = np.linalg.qr(moves / moves.std(axis=0), "r")
    return np.asarray(np.random.default_rng(0).standard_normal((_NORMAL_DRAWS, len(root))) @ root)
