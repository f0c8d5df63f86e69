"""True values for a simulated series: by formula where there is one, otherwise by simulation."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from tsrs.arrays import Floats, spans
from tsrs.dependence import spectrum
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.autoregression import Autoregression
from tsrs.dependence.politis_white import optimal_lengths
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.statistics import Statistic

T = TypeVar("T")

# The truth is a property of the process, so it does not follow the user's seeds.
_SEED = 0
_LONG_SERIES = 1_000_000
# Longer series are simulated at this length, and their errors scaled by the square-root law.
_LONGEST_SIMULATED = 10_000
# By this lag, even an AR(1) with coefficient 0.99 has forgotten.
_SPECTRUM_LAGS = 4000
_VALUES_AT_A_TIME = 2_000_000


@dataclass(frozen=True, eq=False)
class Known(Generic[T]):
    """A true quantity, and whether it came from a formula."""

    value: T
    exact: bool


@dataclass(frozen=True, eq=False)
class SamplingLaw:
    """What a statistic estimates, and how it varies over series of one length."""

    target: Known[float]
    standard_error: Known[float]
    # Draws of the statistic about its own mean, or None where its law is exactly normal.
    deviations: Floats | None


def true_value(process: Process, statistic: Statistic, n: int = _LONG_SERIES) -> Known[float]:
    """``n`` matters only to a statistic that grows with it, whose truth is its mean there."""
    exact = statistic.true_value(process)
    if exact is not None:
        return Known(exact, True)
    if statistic.grows_with_length:
        return Known(float(_draws(process, statistic, n).mean()), False)
    return Known(float(statistic.of_series(_long_series(process))), False)


def true_autocovariances(process: Process, max_lag: int) -> Known[Floats]:
    exact = process.true_autocovariances(max_lag)
    gamma = autocovariances(_long_series(process), max_lag) if exact is None else exact
    return Known(gamma, exact is not None)


def true_spectrum(process: Process) -> spectrum.Spectrum:
    exact = process.true_autocovariances(_SPECTRUM_LAGS)
    if exact is None:
        return spectrum.of_autoregression(Autoregression.fit(_long_series(process), None, "aic"))
    return spectrum.of_autocovariances(exact)


def sampling_law(process: Process, statistic: Statistic, n: int) -> SamplingLaw:
    target = true_value(process, statistic, n)
    variance = statistic.true_variance(process, n)
    if variance is not None and statistic.is_linear and process.is_gaussian:
        return SamplingLaw(target, Known(math.sqrt(variance), True), None)
    deviations = _simulated_deviations(process, statistic, n)
    error = float(deviations.std(ddof=1)) if variance is None else math.sqrt(variance)
    return SamplingLaw(target, Known(error, variance is not None), deviations)


def optimal_block_lengths(process: Process, statistic: Statistic, n: int) -> tuple[float, float]:
    """SB's and CB's lengths by Politis and White's formula, from the true autocovariances."""
    gamma = process.true_autocovariances(_SPECTRUM_LAGS) if statistic.is_linear else None
    if gamma is None:
        influence = statistic.tuning_series(_long_series(process))[0]
        model = ARMA(Autoregression.fit(influence, None, "aic").coefficients.tolist())
        gamma = model.true_autocovariances(_SPECTRUM_LAGS)
    stationary, circular = optimal_lengths(gamma, n)
    return max(stationary, 1), max(circular, 1)


def _long_series(process: Process) -> Floats:
    return np.asarray(process.draw(1, _LONG_SERIES, np.random.default_rng(_SEED))[0])


def _simulated_deviations(process: Process, statistic: Statistic, n: int) -> Floats:
    length = n if statistic.grows_with_length else min(n, _LONGEST_SIMULATED)
    draws = _draws(process, statistic, length)
    return np.asarray((draws - draws.mean()) * math.sqrt(length / n))


def _draws(process: Process, statistic: Statistic, n: int) -> Floats:
    """From 1,000 to 4,000 draws, which fix a standard error to within 1 or 2%; fewer if long."""
    count = min(4000, max(1000 * _LONGEST_SIMULATED // n, 100))
    batch = min(500, max(_VALUES_AT_A_TIME // n, 1))
    rng = np.random.default_rng(_SEED)
    batches = spans(count, batch)
    return np.concatenate([statistic.simulated(process.draw(batch, n, rng)) for _ in batches])
