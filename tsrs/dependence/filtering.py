"""Linear filters as matrix products, a stretch at a time, for speed: see docs/performance.md.

Single precision, where it suffices, halves the memory to pass over. Rounding then moves an
interval's end by about a millionth of its length, and the noise of 2,000 resamples by a hundredth.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from scipy import linalg, signal

from tsrs.arrays import VALUES_AT_A_TIME, Floats, spans
from tsrs.dependence.autoregression import Autoregression

LONGEST_REACH = 64
# A state that can grow by more than this before it fades would lose too many digits.
_MOST_GROWTH = 1e3
_MOST_DOUBLINGS = 30
# `np.float32` or `np.float64`. Arrays of either are annotated as `Floats`.
Precision: TypeAlias = type[Any]

# A fit from autocovariances magnifies their rounding by the variance over the spectrum's lowest
# point. Up to here, four of the seven digits are left.
_MOST_MAGNIFIED = 500
# A resample misses all of this many given shocks with a chance of e⁻²⁰.
_NEVER_ALL_MISSED = 20


class Recursion:
    """y[t] = e[t] + Σ φ[k]·y[t − k] along the last axis, for the polynomial 1, −φ₁ … −φₚ.

    Within a stretch, y is e times a triangular matrix of the impulse response. All that a stretch
    needs of the past is the p values before it.
    """

    def __init__(self, polynomial: Floats, precision: Precision = np.float64) -> None:
        self._polynomial, self._precision, self.order = polynomial, precision, polynomial.size - 1
        p = self.order
        self._width = width = _width(p, precision)
        # What the last p values add to the next p shocks.
        carry = np.tril(linalg.toeplitz(-polynomial[:0:-1]))
        self._carry = _rounded(carry, precision)
        self._fading: list[Floats] | None = None
        if 0 < p <= LONGEST_REACH:
            response = signal.lfilter([1.0], polynomial, signal.unit_impulse(width))
            within = np.triu(linalg.toeplitz(response))
            self._within = _rounded(within, precision)
            self._fading = _doublings(carry @ within[:p, -p:], precision)

    def __call__(self, shocks: Floats, past: Floats | None = None) -> Floats:
        """The values that follow ``past``, the p before them; by default, zeros."""
        p, width, n = self.order, self._width, shocks.shape[-1]
        if not p:
            return shocks
        padded = _padded(shocks, 0, width, self._precision)
        if past is not None:
            padded[..., :p] += past @ self._carry
        if self._fading is None:
            filtered = signal.lfilter([1.0], self._polynomial, padded)
            return np.asarray(filtered[..., :n], self._precision)
        flat = padded.reshape(-1, width)
        stretches = padded.reshape(-1, padded.shape[-1] // width, width)
        # The last p values of each stretch: from its own shocks, then from 1, 2, 4 … before it.
        ends = (flat @ self._within[:, -p:]).reshape(len(stretches), -1, p)
        for doubling, fading in enumerate(self._fading):
            ends[:, 2**doubling :] += _times(ends, fading)[:, : -(2**doubling)]
        stretches[:, 1:, :p] += _times(ends, self._carry)[:, :-1]
        return np.asarray((flat @ self._within).reshape(padded.shape)[..., :n])


class MovingAverage:
    """y[t] = Σ h[k]·e[t − k] along the last axis, where the end of e comes before its start."""

    def __init__(self, response: Floats) -> None:
        self._reach = response.size - 1
        self._width = 16 * math.ceil(self._reach / 16)
        size = self._reach + self._width
        band = np.triu(linalg.toeplitz(np.pad(response, (0, size))[:size]))[:, self._reach :]
        self._before, self._within = (part.copy() for part in np.split(band, [self._reach]))

    def __call__(self, shocks: Floats) -> Floats:
        width, reach, n = self._width, self._reach, shocks.shape[-1]
        padded = _padded(shocks, width, width)
        padded[..., width - reach : width] = shocks[..., n - reach :]
        flat = padded.reshape(-1, width)
        values = flat @ self._within
        for first, last in spans(len(flat) - 1, VALUES_AT_A_TIME // 4 // width):
            values[first + 1 : last + 1] += flat[first:last, width - reach :] @ self._before
        return np.asarray(values.reshape(padded.shape)[..., width : width + n])


def _width(order: int, precision: Precision) -> int:
    """Wide stretches take more arithmetic, and narrow ones more carrying over."""
    if precision is np.float32 and order > 7:
        return max(96, order)
    return 16 if order == 1 else 32 if order <= 7 else 48 if order <= 20 else max(64, order)


def _padded(values: Floats, before: int, width: int, precision: Precision = np.float64) -> Floats:
    """A copy with zeros in front, and as many behind as fill the last stretch."""
    end = before + values.shape[-1]
    padded = np.empty((*values.shape[:-1], end + -end % width), precision)
    padded[..., :before], padded[..., before:end], padded[..., end:] = 0, values, 0
    return padded


def _times(rows: Floats, matrix: Floats) -> Floats:
    """As one product, where `@` would take one for each series."""
    if matrix.size == 1:
        return rows * matrix
    return np.asarray(np.dot(rows.reshape(-1, len(matrix)), matrix).reshape(rows.shape))


def _rounded(matrix: Floats, precision: Precision) -> Floats:
    """Less the entries too small to count, whose products would underflow, which is slow."""
    return np.where(np.abs(matrix) > np.finfo(precision).eps ** 2, matrix, 0).astype(precision)


def _doublings(matrix: Floats, precision: Precision) -> list[Floats] | None:
    """Its powers 1, 2, 4 … until they vanish; None if they grow large, or do not."""
    powers: list[Floats] = []
    while (size := np.abs(matrix).max()) > np.finfo(precision).eps / 2:
        if size > _MOST_GROWTH or len(powers) == _MOST_DOUBLINGS:
            return None
        powers.append(_rounded(matrix, precision))
        matrix = matrix @ matrix
    return powers


def single_suffices(model: Autoregression, shocks: Floats, variance: float) -> bool:
    """For a series of this variance, made by the model from shocks like these, which are centered.

    Not if it is nearly predictable, or if it would be so without a few outliers.
    """
    if shocks.size <= 2 * _NEVER_ALL_MISSED:
        return False
    ordinary = shocks[np.argsort(np.abs(shocks))[:-_NEVER_ALL_MISSED]]
    lowest_point = ordinary.var() / np.abs(model.polynomial).sum() ** 2
    return bool(variance < _MOST_MAGNIFIED * lowest_point)
