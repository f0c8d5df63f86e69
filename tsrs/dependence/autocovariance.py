"""Sample autocovariances, and the quantities that follow from them."""

import numpy as np
from scipy import fft

from tsrs.arrays import Floats
from tsrs.series import unit_free


def autocovariances(x: Floats, max_lag: int | None = None) -> Floats:
    """γ(0) … γ(max_lag) along the last axis, about the sample mean and with divisor n.

    All n lags by default. No pair is n or more apart, so from there on γ is 0.
    """
    n = x.shape[-1]
    lags = n if max_lag is None else max_lag + 1
    # Padding keeps the FFT's circular products from wrapping into the lags that we keep.
    size = fft.next_fast_len(n + lags, real=True)
    spectrum = fft.rfft(x - x.mean(axis=-1, keepdims=True), size)
    products = fft.irfft(spectrum.real**2 + spectrum.imag**2, size)[..., :lags]
    products[..., n:] = 0.0
    return np.asarray(products / n)


def autocorrelations(x: Floats) -> Floats:
    gamma = autocovariances(unit_free(x))
    return np.asarray(gamma / gamma[0])


def partial_autocorrelations(acf: Floats, max_lag: int) -> Floats:
    """The partial autocorrelations at lags 0 … max_lag, by the Durbin-Levinson recursion."""
    if max_lag == 0:
        return np.ones(1)
    # statsmodels is slow to import, and few callers get here.
    from statsmodels.tsa.stattools import levinson_durbin

    return np.asarray(levinson_durbin(acf[: max_lag + 1], nlags=max_lag, isacov=True)[2])


def variance_of_mean(gamma: Floats) -> float:
    """Variance of the mean of n values whose true autocovariances are γ(0) … γ(n − 1)."""
    n = gamma.size
    k = np.arange(1, n)
    return float(gamma[0] + 2 * np.sum((1 - k / n) * gamma[1:])) / n
