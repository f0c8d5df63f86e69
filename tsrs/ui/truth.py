"""The truth about the series on show. Each is None unless the series is simulated."""

from tsrs.arrays import Floats
from tsrs.dependence.spectrum import Spectrum
from tsrs.processes.base import Process
from tsrs.statistics import Statistic
from tsrs.studies import truth
from tsrs.ui.cache import cached
from tsrs.ui.series import CurrentSeries


def sampling_law(series: CurrentSeries, statistic: Statistic) -> truth.SamplingLaw | None:
    process = series.process
    if process is None or statistic.is_slow:
        return None
    return of_process(process, statistic, series.n)


def of_process(process: Process, statistic: Statistic, n: int) -> truth.SamplingLaw:
    return _sampling_law(repr(process), process, statistic, n)


def autocovariances(series: CurrentSeries, lags: int) -> Floats | None:
    process = series.process
    return None if process is None else _autocovariances(repr(process), process, lags)


def autocorrelations(series: CurrentSeries, lags: int) -> Floats | None:
    gamma = autocovariances(series, lags)
    return None if gamma is None else gamma / gamma[0]


def spectrum(series: CurrentSeries) -> Spectrum | None:
    process = series.process
    return None if process is None else _spectrum(repr(process), process)


# A process is keyed by its repr, since Streamlit would not hash the class of a nested one.
@cached(128, "Simulating the truth…")
def _sampling_law(key: str, _process: Process, statistic: Statistic, n: int) -> truth.SamplingLaw:
    return truth.sampling_law(_process, statistic, n)


@cached(128, "Simulating the truth…")
def _autocovariances(key: str, _process: Process, lags: int) -> Floats:
    return truth.true_autocovariances(_process, lags).value


@cached(32, "Simulating the truth…")
def _spectrum(key: str, _process: Process) -> Spectrum:
    return truth.true_spectrum(_process)
