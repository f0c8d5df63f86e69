"""The steps inside a method, for the pictures that explain it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence import spectrum
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.spectrum import Spectrum
from tsrs.dependence.tapers import block_weights
from tsrs.inference.estimate import Estimate
from tsrs.methods import Method
from tsrs.methods.jackknife import BlockJackknife
from tsrs.methods.linear_process import LONGEST_DENSE, LinearProcessBootstrap, SieveBootstrap
from tsrs.methods.missing_jackknife import MissingBlockJackknife

_PERIODOGRAM_POINTS = 400
_FEWEST_LAGS, _MOST_LAGS = 30, 2000
_SMALLEST_CORNER, _LARGEST_CORNER = 40, 100


class EditedBlock(NamedTuple):
    """One position of a jackknife. ``filled`` is None where the block is deleted."""

    result: Estimate
    start: int
    weights: Floats
    filled: Floats | None
    left_out: float


def edited_block(x: Floats, result: Estimate, start: int) -> EditedBlock | None:
    """None for a method whose block has no fixed length."""
    method, left_out = result.method, result.leave_out_values
    if not isinstance(method, BlockJackknife | MissingBlockJackknife) or left_out is None:
        return None
    start, filled = min(start, left_out.size - 1), None
    if isinstance(method, MissingBlockJackknife):
        filled = method.moving_gap(x).values(np.array([start]))[0]
    weights = block_weights(method.settings["block_length"], method.weights)
    return EditedBlock(result, start, weights, filled, float(left_out[start]))


class Tapering(NamedTuple):
    """The autocovariances before and after LPB's taper."""

    method: LinearProcessBootstrap
    raw: Floats
    tapered: Floats
    floor: float


class CovarianceMatrix(NamedTuple):
    """LPB's. Of a long series' matrix, a leading corner."""

    method: LinearProcessBootstrap
    corner_over_variance: Floats
    eigenvalues: Floats
    floor: float
    n: int


class ModelSpectra(NamedTuple):
    """The spectrum that each method gives its resamples. ``tapering`` is None without LPB."""

    periodogram: Spectrum
    spectra: dict[Method, Spectrum]
    tapering: Tapering | None


def model_spectra(x: Floats, methods: Sequence[Method]) -> ModelSpectra:
    spectra: dict[Method, Spectrum] = {}
    tapering = None
    for method in methods:
        if isinstance(method, SieveBootstrap):
            spectra[method] = spectrum.of_autoregression(method.model(x))
        elif isinstance(method, LinearProcessBootstrap):
            tapered = method.tapered(x)
            frequencies, power = spectrum.of_autocovariances(tapered.gamma)
            spectra[method] = Spectrum(frequencies, np.maximum(power, tapered.floor))
            lags = _lags_shown(tapered.gamma.size, x.size)
            kept = np.pad(tapered.gamma, (0, lags))[: lags + 1]
            tapering = Tapering(method, autocovariances(x, lags), kept, tapered.floor)
    return ModelSpectra(spectrum.periodogram(x, _PERIODOGRAM_POINTS), spectra, tapering)


def covariance_matrix(x: Floats, method: LinearProcessBootstrap) -> CovarianceMatrix:
    tapered, size = method.tapered(x), min(x.size, LONGEST_DENSE)
    shown = int(np.clip(_lags_shown(tapered.gamma.size, x.size), _SMALLEST_CORNER, _LARGEST_CORNER))
    eigenvalues = tapered.eigenvalues(size)
    is_floored = eigenvalues[0] < tapered.floor
    matrix = tapered.floored(size)[0] if is_floored else tapered.toeplitz(min(size, shown))
    corner = matrix[:shown, :shown] / tapered.gamma[0]
    return CovarianceMatrix(method, corner, eigenvalues, tapered.floor, x.size)


def _lags_shown(reach: int, n: int) -> int:
    """In steps, so that the axis mostly holds still as the bandwidth moves."""
    return min(_FEWEST_LAGS * (1 + reach // _FEWEST_LAGS), _MOST_LAGS, n - 1)
