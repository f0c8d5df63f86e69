"""The mean, the variance, and their relatives."""

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from tsrs.arrays import (
    Floats,
    centered,
    deviations,
    difference_ignoring_rounding,
    moving_totals,
    ratio,
    standardized,
)
from tsrs.dependence.autocovariance import variance_of_mean
from tsrs.processes.base import Process
from tsrs.settings import setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.bounds import Moved, has_two_values, of_mean, of_two_values
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.moments import Moments, MomentStatistic
from tsrs.statistics.rows import Circle, Rows
from tsrs.statistics.scales import Linearized, LogScale


@dataclass(frozen=True)
class Mean(Statistic):
    """The arithmetic mean."""

    name = "mean"
    title = "mean"
    is_linear = True

    def of_series(self, series: Floats) -> Floats:
        return np.asarray(series.mean(axis=-1))

    def of_windows(self, x: Floats, length: int) -> Floats:
        mean = float(x.mean())
        return mean + moving_totals(x - mean, length) / length

    def rows(self, x: Floats) -> Rows:
        mean = float(x.mean())
        circle = Circle(x - mean)
        return Rows(x.size, lambda resamples: mean + resamples.sums(circle) / x.size)

    @property
    def takes_weights(self) -> bool:
        return True

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        mean = float(x.mean())
        return mean - deletions.sums(x - mean) / (x.size - deletions.removed)

    def influence(self, x: Floats) -> Floats:
        return x - float(x.mean())

    def bounded(self, x: Floats) -> Linearized:
        return Linearized(self.influence(x), of_mean(x, float(x.mean())), 1.0, has_two_values(x))

    def true_value(self, process: Process) -> float | None:
        return process.true_mean

    def true_variance(self, process: Process, n: int) -> float | None:
        gamma = process.true_autocovariances(n - 1)
        return None if gamma is None else variance_of_mean(gamma)


@dataclass(frozen=True)
class Variance(MomentStatistic):
    """The variance, with divisor n − 1."""

    name = "variance"
    title = "variance"
    scale = LogScale()

    def of_moments(self, moments: Moments) -> Floats:
        return _sample_variance(moments)

    def influence(self, x: Floats) -> Floats:
        n: int = x.shape[-1]
        return centered(deviations(x) ** 2) * (n / (n - 1))

    def bounded(self, x: Floats) -> Linearized | None:
        if not has_two_values(x):
            return self.linearized(x)
        is_rare = x == x.max() if np.mean(x == x.max()) <= 0.5 else x == x.min()
        share, width = float(is_rare.mean()), float(np.ptp(x))
        moved = partial(of_two_values, share, width, float(self.of_series(x)))
        # To second order, since the first vanishes at a share of one half.
        unit = width**2 * math.hypot(1 - 2 * share, math.sqrt(2 * share * (1 - share) / x.size))
        return Linearized(is_rare - share, moved, unit, is_indicator=True)

    def true_value(self, process: Process) -> float | None:
        return process.true_variance

    def true_variance(self, process: Process, n: int) -> float | None:
        """For normal values, x′Cx has variance 2·tr(CΣCΣ), where C centers a vector."""
        gamma = process.true_autocovariances(n - 1)
        if gamma is None or not process.is_gaussian:
            return None
        row_sums = np.cumsum(gamma) + np.cumsum(gamma)[::-1] - gamma[0]
        trace_of_square = n**2 * variance_of_mean(gamma**2)
        trace = trace_of_square - 2 * np.mean(row_sums**2) + np.mean(row_sums) ** 2
        return 2 * float(trace) / (n - 1) ** 2


@dataclass(frozen=True)
class StandardDeviation(MomentStatistic):
    """The standard deviation, with divisor n − 1."""

    name = "std"
    title = "standard deviation"
    scale = LogScale()

    def of_moments(self, moments: Moments) -> Floats:
        return np.sqrt(_sample_variance(moments))

    def influence(self, x: Floats) -> Floats:
        return ratio(Variance().influence(x), 2 * self.of_series(x)[..., None])

    def bounded(self, x: Floats) -> Linearized | None:
        if not has_two_values(x) or (of_variance := Variance().bounded(x)) is None:
            return self.linearized(x)
        unit = of_variance.unit / (2 * float(self.of_series(x)))
        return of_variance._replace(moved=partial(_root, of_variance.moved), unit=unit)

    def true_value(self, process: Process) -> float | None:
        variance = process.true_variance
        return None if variance is None else math.sqrt(variance)


@dataclass(frozen=True)
class Sharpe(MomentStatistic):
    """The mean over the standard deviation. Subtract any risk-free return first.

    Parameters
    ----------
    periods_per_year : float, optional
        Such as 252 or 12. The ratio is multiplied by its square root, as is the custom, although
        that is a year's ratio only for uncorrelated returns. By default it is per period.

    References
    ----------
    Lo (2002). The statistics of Sharpe ratios. Financial Analysts Journal 58, 36–52.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), tsrs.Sharpe(4))
    >>> round(result.value, 2), result.unit
    (1.76, 'per year')
    """

    name = "sharpe"
    title = "Sharpe ratio"

    periods_per_year: float | None = setting(
        None, low=1, title="Periods a year", unset="per period", step=1
    )

    @property
    def unit(self) -> str:
        return "per year" if self.periods_per_year else "per period"

    def of_moments(self, moments: Moments) -> Floats:
        return self._factor * ratio(moments.mean[0], np.sqrt(_sample_variance(moments)))

    def influence(self, x: Floats) -> Floats:
        z = standardized(x)
        of_spread = self.of_series(x)[..., None] * centered(z**2) / 2
        return difference_ignoring_rounding(self._factor * z, of_spread)

    def true_value(self, process: Process) -> float | None:
        mean, variance = process.true_mean, process.true_variance
        if mean is None or variance is None:
            return None
        return self._factor * mean / math.sqrt(variance)

    @property
    def _factor(self) -> float:
        return math.sqrt(self.periods_per_year or 1)


def _root(moved: Moved, steps: Floats) -> Floats:
    return np.sqrt(moved(steps))


def _sample_variance(moments: Moments) -> Floats:
    return ratio(moments.covariance[0, 0] * moments.size, np.asarray(moments.size - 1))


@dataclass(frozen=True)
class MeanOfPseudoValues(Mean):
    """It goes by the name of the value that they stand for, such as a slope."""

    _label: str = field(default="value", init=False)

    @property
    def label(self) -> str:
        return self._label
