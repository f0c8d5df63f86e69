"""Tapers: for autocovariances by their lag, and for the values of a block by their place."""

from collections.abc import Callable

import numpy as np
from scipy.special import expit

from tsrs.arrays import Floats

# The share of a block over which its weights rise, and fall again (Paparoditis & Politis 2001).
_RAMP = 0.43

BLOCK_WEIGHTS = ("flat", "tapered")


def rectangular(t: Floats) -> Floats:
    return (t <= 1).astype(float)


def trapezoid(t: Floats) -> Floats:
    return np.asarray(np.clip(2 - t, 0, 1))


def smooth(t: Floats) -> Floats:
    """f(2 − t) / (f(2 − t) + f(t − 1)) with f(u) = exp(−1/u): every derivative is continuous."""
    u = np.clip(t - 1, 1e-3, 1 - 1e-3)  # Beyond these it is 1 or 0 to the last digit.
    return np.asarray(expit(1 / u - 1 / (1 - u)))


# κ(t) for t ≥ 0: each is 1 up to 1, and 0 from 2 on.
TAPERS: dict[str, Callable[[Floats], Floats]] = {
    "rectangular": rectangular,
    "trapezoid": trapezoid,
    "smooth": smooth,
}


def lag_weights(lags: Floats, bandwidth: float, taper: str) -> Floats:
    """κ(lag / bandwidth). A bandwidth of 0 keeps lag 0 alone."""
    return TAPERS[taper](lags / bandwidth) if bandwidth else (lags == 0).astype(float)


def block_taper(length: int) -> Floats:
    """Künsch's weights w(i) = h((i − ½)/l), with the trapezoid h(t) = min(1, t/c, (1 − t)/c)."""
    t = (np.arange(length) + 0.5) / length
    return np.asarray(np.minimum(1, np.minimum(t, 1 - t) / _RAMP))


def block_weights(length: int, weights: str) -> Floats:
    return np.ones(length) if weights == "flat" else block_taper(length)
