"""Burg's partial autocorrelations, of one series or of a whole batch at once."""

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


def burg_of_series(deviations: Floats, order: int) -> Floats:
    """The partial autocorrelations of one centered series, at lags 1 … order.

    Each is 2Σf·b / Σ(f² + b²) over the forward and backward errors of the order before.
    """
    forward, backward, partials = deviations, deviations, np.zeros(order)
    floor = _EXHAUSTED * deviations.dot(deviations)
    for m in range(order):
        f, b = forward[1:], backward[:-1]
        if not (squares := f.dot(f) + b.dot(b)) > floor:
            break
        k = partials[m] = min(max(2 * f.dot(b) / squares, -_STRONGEST), _STRONGEST)
        forward, backward = f - k * b, b - k * f
    return partials


def burg(summary: Summary) -> Floats:
    """The same (rows) of each series (columns), with no pass over the data (Vos 2013).

    Let R hold the sums of x[t − i]·x[t − j] over the errors' times, with time run both ways, and
    let a be the polynomial. Then Σ(f² + b²) is a′Ra, and 2Σf·b is the same with one a reversed.
    Each order adds a row to R, and takes away one time at each end. The sums keep the summary's
    precision.
    """
    order, _, count = summary.ends.shape
    # By lag, the last row of R.
    sums = 2 * np.ascontiguousarray(summary.products)
    squares, floor = sums[0].copy(), _EXHAUSTED * summary.products[0]
    polynomial, r_times_a = np.zeros_like(sums), np.zeros_like(sums)
    polynomial[0], r_times_a[0] = 1, squares
    outward, partials = summary.ends[::-1].copy(), np.zeros((order, count))
    for m in range(1, order + 1):
        a, lost = polynomial[:m], outward[order - m :]
        lost_errors = np.einsum("jes,js->es", lost, a)
        squares -= _dot(lost_errors, lost_errors)
        sums[:m] -= np.einsum("jes,es->js", lost, lost[0])
        r_times_a[:m] -= np.einsum("jes,es->js", lost, lost_errors)
        r_times_a[m] = _dot(a, sums[m:0:-1])
        cross = _dot(a, r_times_a[m:0:-1])
        k = np.divide(cross, squares, out=np.zeros_like(cross), where=squares > floor)
        k = partials[m - 1] = np.minimum(np.maximum(k, -_STRONGEST), _STRONGEST)
        squares = (1 + k * k) * squares - 2 * k * cross  # Andersen's recursion
        polynomial[: m + 1] -= k * polynomial[m::-1]
        r_times_a[: m + 1] -= k * r_times_a[m::-1]
    # Single precision rounds the limit to 1.
    return partials.clip(-_STRONGEST, _STRONGEST)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("js,js->s", first, second))
