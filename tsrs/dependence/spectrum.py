"""Spectra, scaled as Σ γ(h)·e^(−iωh): at frequency 0 that is n times the variance of the mean."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from tsrs.arrays import Floats
from tsrs.dependence.autoregression import Autoregression

_SMALLEST_GRID = 1024


class Spectrum(NamedTuple):
    """Power by frequency, in cycles per step from 0 to ½."""

    frequencies: Floats
    power: Floats


def periodogram(x: Floats, most: int) -> Spectrum:
    """The raw estimate, averaged over neighboring frequencies if there are more than ``most``."""
    power = np.abs(fft.rfft(x - x.mean())[1:]) ** 2 / x.size
    firsts = np.linspace(0, power.size, min(most, power.size) + 1).astype(int)
    frequencies = fft.rfftfreq(x.size)[1:]
    return Spectrum(
        *(np.add.reduceat(v, firsts[:-1]) / np.diff(firsts) for v in (frequencies, power))
    )


def power_of(gamma: Floats, size: int) -> Floats:
    """The spectrum of these autocovariances, at the frequencies k/size."""
    return np.asarray(2 * fft.rfft(gamma, size).real - gamma[0])


def of_autocovariances(gamma: Floats) -> Spectrum:
    size = max(_SMALLEST_GRID, 8 * gamma.size)
    return Spectrum(np.asarray(fft.rfftfreq(size)), power_of(gamma, size))


def of_autoregression(model: Autoregression) -> Spectrum:
    size = max(_SMALLEST_GRID, 8 * model.order)
    power = model.innovation_variance / np.abs(fft.rfft(model.polynomial, size)) ** 2
    return Spectrum(np.asarray(fft.rfftfreq(size)), power)
