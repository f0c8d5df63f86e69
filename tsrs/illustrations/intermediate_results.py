"""The steps inside a method, for the pictures that explain it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence import spectrum
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.spectrum import Spectrum
from tsrs.dependence.tapers import block_weights
from tsrs.inference.result import Estimate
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
    """From the autocovariances to LPB's matrix. Of a long series' matrix, a leading corner."""

    method: LinearProcessBootstrap
    raw: Floats
    tapered: Floats
    corner: Floats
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
            reach, size = tapered.gamma.size, min(x.size, LONGEST_DENSE)
            # In steps, so that the axis mostly holds still as the bandwidth moves.
            lags = min(_FEWEST_LAGS * (1 + reach // _FEWEST_LAGS), _MOST_LAGS, x.size - 1)
            shown = int(np.clip(lags, _SMALLEST_CORNER, _LARGEST_CORNER))
            tapering = Tapering(
                method,
                autocovariances(x, lags),
                np.pad(tapered.gamma, (0, lags))[: lags + 1],
                tapered.floored(size)[0][:shown, :shown].copy(),
                tapered.eigenvalues(size),
                tapered.floor,
                x.size,
            )
    return ModelSpectra(spectrum.periodogram(x, _PERIODOGRAM_POINTS), spectra, tapering)
