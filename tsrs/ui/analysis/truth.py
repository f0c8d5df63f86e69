"""The truth about the series on show. Each is None unless the series is simulated."""

from tsrs.arrays import Floats
from tsrs.dependence.spectrum import Spectrum
from tsrs.processes.base import Process
from tsrs.statistics import Statistic
from tsrs.studies import truth
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries


def sampling_law(series: CurrentSeries, statistic: Statistic) -> truth.SamplingLaw | None:
    process = series.process
    if process is None or statistic.is_slow:
        return None
    return of_process(process, statistic, series.n)


@cached("Simulating the truth")
def of_process(process: Process, statistic: Statistic, n: int) -> truth.SamplingLaw:
    return truth.sampling_law(process, statistic, n)


def autocovariances(series: CurrentSeries, lags: int) -> Floats | None:
    return None if series.process is None else _autocovariances(series.process, lags)


def autocorrelations(series: CurrentSeries, lags: int) -> Floats | None:
    gamma = autocovariances(series, lags)
    return None if gamma is None else gamma / gamma[0]


def spectrum(series: CurrentSeries) -> Spectrum | None:
    return None if series.process is None else _spectrum(series.process)


@cached("Simulating the truth")
def _autocovariances(process: Process, lags: int) -> Floats:
    return truth.true_autocovariances(process, lags).value


_spectrum = cached("Simulating the truth")(truth.true_spectrum)
