"""Burg's partial autocorrelations, for a whole batch of series at once."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.autocovariance import autocovariances

# Once less than this share of a series is left unexplained, the rest is rounding.
_EXHAUSTED = 1e-9
_STRONGEST = 1 - 1e-9


def burg(deviations: Floats, order: int) -> Floats:
    """The partial autocorrelations at lags 1 … order (rows), of each centered series (columns).

    Each is 2Σf·b / Σ(f² + b²) over the forward and backward errors of the order before. Burg passes
    over the data once for each order. Here the sums run over a series padded with zeros, which its
    autocovariances give, less the terms that touch the padding, which its two ends give (after
    Vos 2013). ``deviations`` has one series a row.
    """
    count, n = deviations.shape
    products = n * autocovariances(deviations, order).T
    floor = _EXHAUSTED * products[0]
    # At row order + j, the sum of the forward errors times the values j steps earlier.
    lagged = np.concatenate([products[:0:-1], products])
    # Reversing time swaps forward and backward, so one lattice serves both ends.
    forward = np.stack([deviations[:, :order].T, deviations[:, : -order - 1 : -1].T], axis=1)
    backward = forward.copy()
    polynomial, partials = np.zeros((order + 1, count)), np.zeros((order, count))
    polynomial[0] = 1
    for m in range(1, order + 1):
        backward = np.concatenate([np.zeros((1, 2, count)), backward[:-1]])
        a, sums, f, b = polynomial[:m], lagged[order : order + m + 1], forward[:m], backward[:m]
        squares = 2 * _dot(a, sums[:-1]) - (_dot(f, f) + _dot(b, b)).sum(axis=0)
        cross = _dot(a, sums[:0:-1]) - _dot(f, b).sum(axis=0)
        k = np.divide(2 * cross, squares, out=np.zeros(count), where=squares > floor)
        k = partials[m - 1] = k.clip(-_STRONGEST, _STRONGEST)
        forward, backward = forward - k * backward, backward - k * forward
        polynomial[: m + 1] -= k * polynomial[m::-1]
        lagged[m:] -= k * lagged[m:][::-1]
    return partials


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("i...,i...->...", first, second))
