"""Burg's partial autocorrelations, for a whole batch of series at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.autocovariance import lagged_products

# Once less than this share of a series is left unexplained, the rest is rounding.
_EXHAUSTED = 1e-9
_STRONGEST = 1 - 1e-9


class Summary(NamedTuple):
    """All that Burg's fits need of some centered series. Each array has one series a column."""

    n: int
    # Σ x[t]·x[t + h], one lag a row.
    products: Floats
    # By step and by end: the first values, and the last ones in reverse.
    ends: Floats

    @classmethod
    def of(cls, deviations: Floats, order: int) -> "Summary":
        """``deviations`` has one series a row."""
        ends = np.stack([deviations[:, :order].T, deviations[:, : -order - 1 : -1].T], axis=1)
        return cls(deviations.shape[1], lagged_products(deviations, order).T, ends)

    @classmethod
    def joined(cls, parts: Sequence["Summary"]) -> "Summary":
        products = np.concatenate([part.products for part in parts], axis=-1)
        return cls(parts[0].n, products, np.concatenate([part.ends for part in parts], axis=-1))


def burg(summary: Summary) -> Floats:
    """The partial autocorrelations at lags 1 … order (rows), of each series (columns).

    Each is 2Σf·b / Σ(f² + b²) over the forward and backward errors of the order before. Burg passes
    over the data once for each order. Here the sums run over a series padded with zeros, which its
    autocovariances give, less the terms that touch the padding, which its two ends give (after
    Vos 2013).
    """
    products = np.ascontiguousarray(summary.products)
    order, _, count = summary.ends.shape
    floor = _EXHAUSTED * products[0]
    # At row order + j, the sum of the forward errors times the values j steps earlier.
    lagged = np.concatenate([products[:0:-1], products])
    # Reversing time swaps forward and backward, so one lattice serves both ends.
    forward = summary.ends.copy()
    # Each order delays the backward errors by a step, and zeros come in from before the series.
    delayed = np.concatenate([np.zeros(forward.shape), forward])
    polynomial, partials = np.zeros((order + 1, count)), np.zeros((order, count))
    polynomial[0], squares = 1, 2 * products[0]
    explained = np.empty(forward.shape)
    for m in range(1, order + 1):
        backward = delayed[order - m : 2 * order - m]
        a, sums, f, b = polynomial[:m], lagged[order : order + m + 1], forward[:m], backward[:m]
        squares = squares - _dot(forward[m - 1], forward[m - 1])
        cross = _dot(a, sums[:0:-1]) - _dot(f, b).sum(axis=0)
        k = np.divide(2 * cross, squares, out=np.zeros(count), where=squares > floor)
        k = partials[m - 1] = k.clip(-_STRONGEST, _STRONGEST)
        # Andersen's recursion. Each order also loses one error at each end.
        squares = (1 + k * k) * squares - 4 * k * cross
        np.multiply(k, forward, out=explained)
        forward -= k * backward
        backward -= explained
        polynomial[: m + 1] -= k * polynomial[m::-1]
        lagged[m:] -= k * lagged[m:][::-1]
    return partials


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("i...,i...->...", first, second))
