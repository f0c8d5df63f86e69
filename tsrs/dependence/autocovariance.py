"""Sample autocovariances, and the quantities that follow from them."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.series import unit_free

# Up to here, a dot product for each lag is quicker than an FFT.
_MOST_DIRECT_LAGS = 64
_BYTES_A_LINE = 64


def autocovariances(x: Floats, max_lag: int | None = None) -> Floats:
    """γ(0) … γ(max_lag) along the last axis, about the sample mean and with divisor n.

    All n lags by default. No pair is n or more apart, so from there on γ is 0.
    """
    n = x.shape[-1]
    deviations = x - x.mean(axis=-1, keepdims=True)
    return np.asarray(lagged_products(deviations, n - 1 if max_lag is None else max_lag) / n)


def lagged_products(x: Floats, max_lag: int) -> Floats:
    """Σ x[t]·x[t + h] along the last axis, for h = 0 … max_lag."""
    n = x.shape[-1]
    if max_lag <= _MOST_DIRECT_LAGS:
        if x.ndim == 1:
            return np.correlate(np.concatenate([x, np.zeros(max_lag)]), x)
        # Dot products are quickest on whole lines of the cache, and the zeros add nothing.
        length = n + -n % 32
        padded = _on_cache_lines(x, length + max_lag)
        later = sliding_window_view(padded, length, axis=-1)[..., : max_lag + 1, :]
        return np.asarray(np.vecdot(later, padded[..., None, :length]))
    # Padding keeps the FFT's circular products from wrapping into the lags that we keep.
    size = fft.next_fast_len(n + max_lag + 1, real=True)
    spectrum = fft.rfft(x, size)
    progress.pulse()
    products = fft.irfft(spectrum.real**2 + spectrum.imag**2, size)[..., : max_lag + 1]
    products[..., n:] = 0.0
    return np.asarray(products)


def _on_cache_lines(x: Floats, length: int) -> Floats:
    """A copy whose series each start a line, and are filled with zeros to at least this length."""
    shape = (*x.shape[:-1], length + -length % (_BYTES_A_LINE // x.itemsize))
    room = np.empty(math.prod(shape) + _BYTES_A_LINE, x.dtype)
    first = -room.ctypes.data % _BYTES_A_LINE // x.itemsize
    copy = room[first : first + math.prod(shape)].reshape(shape)
    copy[..., : x.shape[-1]], copy[..., x.shape[-1] :] = x, 0
    return copy


def autocorrelations(x: Floats) -> Floats:
    gamma = autocovariances(unit_free(x))
    return np.asarray(gamma / gamma[0])


def partial_autocorrelations(acf: Floats, max_lag: int) -> Floats:
    """The partial autocorrelations at lags 0 … max_lag, by the Durbin-Levinson recursion."""
    partials, phi, unexplained = np.ones(max_lag + 1), np.zeros(max_lag), float(acf[0])
    for lag in range(1, max_lag + 1):
        known = phi[: lag - 1]
        k = partials[lag] = (acf[lag] - known @ acf[lag - 1 : 0 : -1]) / unexplained
        known -= k * known[::-1]
        phi[lag - 1] = k
        unexplained *= 1 - k**2
    return partials


def variance_of_mean(gamma: Floats, n: int | None = None) -> float:
    """Variance of the mean of n values whose true autocovariances are γ(0), γ(1) … and then 0.

    By default there are as many values as lags.
    """
    n = n or gamma.size
    k = np.arange(1, gamma.size)
    return float(gamma[0] + 2 * (1 - k / n).dot(gamma[1:])) / n
