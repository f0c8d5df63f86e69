"""The augmented Dickey-Fuller test, about a mean."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs.arrays import Floats

# With less than this share of its length left unexplained, a column is an exact fit.
_EXACT = 1e-9


def dickey_fuller(y: Floats, max_lag: int) -> float:
    """The t ratio of the level, in a regression of each change on it and on earlier changes.

    BIC chooses how many of those. One QR factorization holds the fits of every number.
    """
    columns = _columns(y, max_lag)
    r, rows = _triangle(columns), len(columns)
    lengths = np.linalg.norm(columns, axis=0)
    squares = np.maximum(np.cumsum(r[::-1, -1] ** 2)[::-1][2:], (_EXACT * lengths[-1]) ** 2)
    scores = rows * np.log(squares + np.finfo(float).tiny) + math.log(rows) * np.arange(max_lag + 1)
    # An exact pattern makes the later changes redundant.
    scores[1:][np.cumsum(np.abs(r.diagonal()[2:-1]) <= _EXACT * lengths[2:-1]) > 0] = np.inf
    lags = int(scores.argmin())

    # Fitted last, the level has its t ratio in the corner of R.
    columns = _columns(y, lags)[:, [0, *range(2, lags + 2), 1, -1]]
    (own, explained), (_, left) = _triangle(columns)[-2:, -2:]
    error = max(abs(left), _EXACT * lengths[-1]) / math.sqrt(len(columns) - lags - 2)
    return float(np.sign(own) * explained / error) if error else math.nan


def _triangle(columns: Floats) -> Floats:
    return np.asarray(np.linalg.qr(columns, "r"))


def _columns(y: Floats, lags: int) -> Floats:
    """A constant, the level, the changes 1 … lags steps earlier, and the change to explain."""
    changes = sliding_window_view(np.diff(y), lags + 1)[:, ::-1]
    return np.column_stack([np.ones(len(changes)), y[lags:-1], changes[:, 1:], changes[:, 0]])
