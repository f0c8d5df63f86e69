"""Sen's slope: the median of the slopes between all pairs of values."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import optimize, stats

from tsrs import progress
from tsrs.arrays import Floats, Ints, deviations, standardized
from tsrs.dependence.patterns import line_of, slope_of
from tsrs.errors import InputError
from tsrs.settings import learned_field
from tsrs.statistics.trend import Trend

# A longer series has too many pairs to list, so its slopes are found by counting them.
_LONGEST_LISTED = 3000
# The scale of the scores is read off this many of Kendall's standard errors to each side.
_REACH = 2


@dataclass(frozen=True)
class SenSlope(Trend):
    """Sen's slope, the median of the slopes between all pairs of values. It resists outliers.

    To first order it is the least-squares slope of the residuals' ranks, and the methods resample
    those. They are scaled so that, for independent values, the error is that of Sen's own interval.

    Parameters
    ----------
    per : {"step", "day", "week", "month", "year", "decade"}, optional
        As for `Trend`.

    References
    ----------
    Sen (1968). Estimates of the regression coefficient based on Kendall's tau. Journal of the
    American Statistical Association 63, 1379–1389.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.SenSlope(per="decade")).value)
    -26
    """

    name = "sen_slope"
    title = "Sen's slope"
    definition = "the median of the slopes between all pairs"
    how_resampled = "Only the scaled ranks of the residuals about the fitted line were resampled."
    moments_needed = 0

    _independent_error: float = learned_field(0.0)

    @property
    def is_of_level(self) -> bool:
        return False

    def _with_slope(self, x: Floats) -> Self:
        Trend.to_resample(Trend._with_slope(self, x), x)  # It refuses a straight line.
        n = x.size
        # The standard error of the share of pairs that rise (Kendall).
        error = math.sqrt((2 * n + 5) / (18 * n * (n - 1)))
        shares = 0.5 + _REACH * error * np.array([-1, 0, 1])
        low, slope, high = _slopes_at(x, self._times(x), shares)
        if not low < high:
            raise InputError(
                f"So many pairs of values have a slope of {slope:.6g} that Sen's slope cannot "
                "move. Use the least-squares trend."
            )
        return self.learned(_slope=float(slope), _independent_error=(high - low) / (2 * _REACH))

    def line(self, x: Floats) -> Floats:
        rise = self._slope * self.offsets(x)
        return np.asarray(np.median(x - rise) + rise)

    def to_resample(self, x: Floats) -> Floats:
        offsets = self.offsets(x)
        # Rounding must not break the ties, such as that of the pair which gives the slope.
        ranks = stats.rankdata(standardized(x - self._slope * offsets).round(12))
        scores = standardized(deviations(ranks) - line_of(ranks, offsets))
        return scores * self._independent_error * float(np.linalg.norm(offsets))

    def of_series(self, series: Floats) -> Floats:
        if self._weights is not None:
            return super().of_series(series)
        times, half = self._times(series), np.array([0.5])
        return np.asarray(np.apply_along_axis(_slopes_at, -1, series, times, half)[..., 0])

    def simulated(self, series: Floats) -> Floats:
        """To first order, since listing every pair of thousands of series would take minutes."""
        shifted = np.roll(series, 1, axis=0) - series if len(series) > 1 else np.diff(series)
        width = float(np.quantile(np.abs(shifted), 0.1))
        ranks = stats.rankdata(series).reshape(series.shape) / series.size
        # The density of a difference at 0 is 0.1/(2·width).
        return np.asarray(slope_of(ranks, self._times(series)) * 2 * width / 0.1)


def _slopes_at(x: Floats, times: Floats | Ints, shares: Floats) -> Floats:
    """Quantiles of the slopes between pairs of values whose times differ."""
    progress.pulse()
    if x.size > _LONGEST_LISTED:
        return np.array([_by_counting(x, times, share) for share in shares])
    first, second = np.triu_indices(x.size, 1)
    runs = times[second] - times[first]
    return np.asarray(np.quantile((x[second] - x[first])[runs != 0] / runs[runs != 0], shares))


def _by_counting(x: Floats, times: Floats | Ints, share: float) -> float:
    """The slope whose residuals rise in all but that share of the pairs."""
    x, offsets = deviations(x), times - times.mean()

    def excess(slope: float) -> float:
        progress.pulse()
        return float(stats.kendalltau(offsets, x - slope * offsets).statistic) - (1 - 2 * share)

    guess = float(slope_of(x, times))
    typical = np.median(np.abs(deviations(x - guess * offsets))) / np.linalg.norm(offsets)
    step = reach = float(typical) or 1e-9 * float(x.std() / offsets.std())
    while excess(guess - reach) < 0 or excess(guess + reach) > 0:
        reach *= 8
    return float(optimize.brentq(excess, guess - reach, guess + reach, xtol=1e-5 * step))
