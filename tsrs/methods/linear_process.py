"""Bootstraps that rebuild the series: strip its memory, draw independently, and put it back."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs.arrays import VALUES_AT_A_TIME, Floats, counted_spans
from tsrs.dependence.autoregression import Autoregression, chosen_order
from tsrs.dependence.covariance import TaperedAutocovariances, chosen_bandwidth
from tsrs.dependence.memo import remembered
from tsrs.dependence.tapers import TAPERS
from tsrs.errors import Caveat
from tsrs.methods.base import Method
from tsrs.methods.filters import (
    AutoregressiveFilter,
    BandedCholeskyFilter,
    CholeskyFilter,
    CirculantFilter,
    Filter,
    InMean,
)
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_draws import SharedDraws, ShuffledBlocks, shared_draws
from tsrs.methods.shared_settings import order_setting
from tsrs.methods.studentization import of_rebuilt_means
from tsrs.settings import given, setting
from tsrs.statistics import Statistic
from tsrs.statistics.rows import Circle

LONGEST_DENSE = 500


@dataclass(frozen=True)
class _Rebuilding(Method, ABC):
    default_interval = "basic"
    centers_on_estimate = False

    @abstractmethod
    def filter(self, x: Floats) -> Filter: ...

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        mean = float(x.mean())
        if statistic.is_linear:
            in_mean = _in_mean(self, x)
            values = [mean + means for means in _means(in_mean, count, rng)]
            return Replicates(np.concatenate(values), caveats=in_mean.caveats)
        fitted = self.filter(x)
        series = map(fitted.colored, _inputs(fitted, count, rng))
        values = [statistic.of_series(mean + each) for each in series]
        return Replicates(np.concatenate(values), caveats=fitted.caveats)

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        fitted = self.filter(series)
        return of_rebuilt_means(series, map(fitted.colored, _inputs(fitted, count, rng)))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        fitted = self.filter(x)
        series = [fitted.colored(inputs) for inputs in _inputs(fitted, count, rng)]
        return float(x.mean()) + np.concatenate(series)

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        return [method.filter(x).variance_of_mean for method in methods]


@remembered
def _in_mean(method: _Rebuilding, x: Floats) -> InMean:
    fitted = method.filter(x)
    return InMean(fitted.residuals, fitted.weights_in_mean, fitted.caveats)


def _inputs(fitted: Filter | InMean, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Batches of residuals, drawn independently."""
    residuals, size = fitted.residuals, fitted.weights_in_mean.size
    if ShuffledBlocks.pays(residuals.size):
        circle = Circle(residuals)
        for batch in _shared_draws(fitted, count, rng):
            yield from batch.values(circle)
    else:
        for first, last in counted_spans(count, VALUES_AT_A_TIME // size):
            yield residuals.take(rng.integers(residuals.size, size=(last - first, size)))


def _means(fitted: InMean, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """The mean of what the filter would make of each of those, which is a weighted sum."""
    if not ShuffledBlocks.pays(fitted.residuals.size):
        return (inputs @ fitted.weights_in_mean for inputs in _inputs(fitted, count, rng))
    circle = Circle(fitted.residuals)
    return (batch.sums(circle) for batch in _shared_draws(fitted, count, rng))


def _shared_draws(
    fitted: Filter | InMean, count: int, rng: np.random.Generator
) -> Iterator[SharedDraws]:
    weights = fitted.weights_in_mean
    return shared_draws(range(fitted.residuals.size), 1, weights.size, count, rng, weights)


@dataclass(frozen=True)
class LinearProcessBootstrap(_Rebuilding):
    """LPB (McMurry & Politis 2010): rebuild the series from its tapered covariance matrix.

    Up to 500 values it uses the matrix of `tapered_covariance`. On longer series it filters by FFT,
    and builds no matrix.

    Parameters
    ----------
    bandwidth : float, optional
        The last lag that is kept whole; 0 gives the iid bootstrap. By default the m-rule's m, with
        the natural logarithm in its band, and at most 3√n.
    taper : {"trapezoid", "rectangular", "smooth"}
        How the autocovariances fade out beyond it.

    References
    ----------
    McMurry and Politis (2010). Banded and tapered estimates for autocovariance matrices and the
    linear process bootstrap. Journal of Time Series Analysis 31, 471–482.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method="lpb", diagnose=False).method
    LinearProcessBootstrap(bandwidth=1, taper='trapezoid')
    """

    name = "lpb"
    abbreviation = "LPB"
    title = "linear process bootstrap"
    color = "blue"
    sources = ("mcmurry",)

    bandwidth: float | None = setting(None, low=0, offered=(0, 10_000))
    taper: str = setting("trapezoid", options=TAPERS)

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._require_one_column(x)
        bandwidth, caveats = chosen_bandwidth(x, self.bandwidth)
        return replace(self, bandwidth=bandwidth), caveats

    def tapered(self, x: Floats) -> TaperedAutocovariances:
        return TaperedAutocovariances.of(x, given(self.bandwidth), self.taper)

    def filter(self, x: Floats) -> Filter:
        deviations, tapered = x - x.mean(), self.tapered(x)
        if tapered.gamma.size == 1:  # No filter, so no rounding to tell tied values apart.
            return AutoregressiveFilter(deviations, Autoregression.solving(tapered.gamma))
        if x.size > LONGEST_DENSE:
            return CirculantFilter(deviations, tapered)
        kind = BandedCholeskyFilter if tapered.clears_floor(x.size) else CholeskyFilter
        return kind(deviations, tapered)


@dataclass(frozen=True)
class SieveBootstrap(_Rebuilding):
    """The AR sieve (Bühlmann 1997): rebuild the series from a fitted autoregression.

    Parameters
    ----------
    order : int, optional
        The order of the autoregression, fitted by Yule-Walker. By default it is chosen by AIC.

    References
    ----------
    Bühlmann (1997). Sieve bootstrap for time series. Bernoulli 3, 123–148.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("sunspots_yearly"), method="sieve").method
    SieveBootstrap(order=9)
    """

    name = "sieve"
    abbreviation = "sieve"
    title = "sieve bootstrap"
    color = "orange"
    sources = ("buhlmann",)

    order: int | None = order_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._require_one_column(x)
        return replace(self, order=chosen_order(x, self.order, "aic")), ()

    def model(self, x: Floats) -> Autoregression:
        return Autoregression.fit(x, self.order, "aic")

    def filter(self, x: Floats) -> Filter:
        return AutoregressiveFilter(x - x.mean(), self.model(x))
