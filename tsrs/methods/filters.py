"""Linear filters that give independent values the memory of a series."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy import fft, linalg, signal, sparse

from tsrs import progress
from tsrs.arrays import Floats, spans, standardized
from tsrs.dependence.autoregression import Autoregression, burn_in
from tsrs.dependence.covariance import TaperedAutocovariances
from tsrs.dependence.filtering import LONGEST_REACH, MovingAverage, Recursion
from tsrs.errors import Caveat
from tsrs.lazy import lazy

# Of a banded factor. A product with so many of them skips most of its zeros.
_ROWS_AT_A_TIME = 64


class InMean(NamedTuple):
    """All that a mean needs of a `Filter`."""

    residuals: Floats
    weights_in_mean: Floats
    caveats: tuple[Caveat, ...]


class Filter(ABC):
    """Fitted to a series' deviations from its mean."""

    # What is left of the series without its memory, centered.
    residuals: Floats
    # The weight of each input in the mean of the output.
    weights_in_mean: Floats
    caveats: tuple[Caveat, ...] = ()

    @abstractmethod
    def colored(self, inputs: Floats) -> Floats:
        """One series from each row of as many inputs as there are `weights_in_mean`."""

    @property
    def variance_of_mean(self) -> float:
        return float(self.residuals.var() * (self.weights_in_mean @ self.weights_in_mean))


class CholeskyFilter(Filter):
    """Steps 1 to 5 of McMurry & Politis, section 5. Its cost is cubic in n."""

    def __init__(self, deviations: Floats, tapered: TaperedAutocovariances) -> None:
        matrix, raised = tapered.floored(deviations.size)
        self._root = np.asarray(linalg.cholesky(matrix, lower=True), dtype=float)
        self.residuals = standardized(linalg.solve_triangular(self._root, deviations, lower=True))
        self.weights_in_mean = self._root.mean(axis=0)
        self.caveats = tapered.doubts(raised, self.variance_of_mean)

    def colored(self, inputs: Floats) -> Floats:
        return np.asarray(inputs @ self._root.T)


class BandedCholeskyFilter(Filter):
    """The same where the floor is not reached. The factor then has as few bands as the matrix."""

    def __init__(self, deviations: Floats, tapered: TaperedAutocovariances) -> None:
        n = deviations.size
        self._bands = linalg.cholesky_banded(tapered.bands(n), lower=True)
        # Each band runs past the matrix's last row by as many places as it lies below the diagonal.
        self._bands[np.add.outer(np.arange(len(self._bands)), np.arange(n)) >= n] = 0
        self.residuals = standardized(linalg.lapack.dtbtrs(self._bands, deviations, "L")[0])
        self.weights_in_mean = np.asarray(self._bands.sum(axis=0) / n, dtype=float)
        self.caveats = tapered.doubts(0.0, self.variance_of_mean)

    def colored(self, inputs: Floats) -> Floats:
        series = np.empty(inputs.shape)
        for first, last in spans(inputs.shape[-1], _ROWS_AT_A_TIME):
            reached = slice(max(first + 1 - len(self._bands), 0), last)
            series[..., first:last] = inputs[..., reached] @ self._root[first:last, reached].T
        return series

    @lazy
    def _root(self) -> Floats:
        count, n = self._bands.shape
        return np.asarray(sparse.dia_array((self._bands, -np.arange(count)), (n, n)).toarray())


class CirculantFilter(Filter):
    """The same for a long series: floor the spectrum, and filter around a circle by FFT."""

    def __init__(self, deviations: Floats, tapered: TaperedAutocovariances) -> None:
        self._n, self._reach = deviations.size, tapered.gamma.size - 1
        # With room to spare, so that the series' two ends do not meet around the circle.
        self._size = fft.next_fast_len(self._n + 4 * self._reach, real=True)
        spectrum = tapered.spectrum(self._size)
        self._gain = _causal_root(np.maximum(spectrum, tapered.floor), self._size)
        self.residuals = standardized(self._filtered(deviations, 1 / self._gain)[: self._n])
        self.weights_in_mean = self._filtered(np.full(self._n, 1 / self._n), self._gain.conj())
        self.caveats = tapered.doubts(
            float(np.mean(spectrum < tapered.floor)), self.variance_of_mean
        )

    def colored(self, inputs: Floats) -> Floats:
        average = self._moving_average
        return (average(inputs) if average else self._filtered(inputs, self._gain))[..., : self._n]

    @lazy
    def _moving_average(self) -> MovingAverage | None:
        """Where the floor is not reached, the filter ends with the taper, and needs no FFT."""
        if self._reach > LONGEST_REACH:
            return None
        response, rest = np.split(fft.irfft(self._gain, self._size), [self._reach + 1])
        return MovingAverage(response) if np.abs(rest).max() < 1e-14 * response[0] else None

    def _filtered(self, values: Floats, gain: Floats) -> Floats:
        progress.pulse()
        return np.asarray(fft.irfft(gain * fft.rfft(values, self._size), self._size))


class AutoregressiveFilter(Filter):
    """The AR recursion, run from 0 until that start is forgotten."""

    def __init__(self, deviations: Floats, model: Autoregression) -> None:
        self._polynomial = model.polynomial
        residuals = np.convolve(deviations, model.polynomial, "valid")
        self.residuals = residuals - residuals.mean()
        self._warm_up = model.order + burn_in(model.persistence)
        in_mean = np.pad(np.full(deviations.size, 1 / deviations.size), (0, self._warm_up))
        self.weights_in_mean = signal.lfilter([1.0], model.polynomial, in_mean)[::-1].copy()

    def colored(self, inputs: Floats) -> Floats:
        return self._recursion(inputs)[..., self._warm_up :]

    @lazy
    def _recursion(self) -> Recursion:
        return Recursion(self._polynomial)


def _causal_root(spectrum: Floats, size: int) -> Floats:
    """The minimum-phase filter with this spectrum, from the causal half of its cepstrum.

    Like a Cholesky factor, it looks only at the past. The symmetric root has the same spectrum,
    but would erase the series' asymmetry in time.
    """
    cepstrum = fft.irfft(np.log(spectrum) / 2, size)
    cepstrum[1 : (size + 1) // 2] *= 2
    cepstrum[size // 2 + 1 :] = 0
    return np.asarray(np.exp(fft.rfft(cepstrum)))
