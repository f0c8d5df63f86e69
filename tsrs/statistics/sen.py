"""Sen's slope: the median of the slopes between all pairs of values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import optimize, stats

from tsrs import progress
from tsrs.arrays import Floats, Ints, deviations, standardized
from tsrs.dependence.patterns import line_of, slope_of
from tsrs.design.seasons import Season
from tsrs.errors import InputError
from tsrs.settings import learned_field
from tsrs.statistics.trend import Trend

# A longer series has too many pairs to list, so its slopes are found by counting them.
_LONGEST_LISTED = 3000
# The scale of the scores is read off this many of Kendall's standard errors to each side.
_REACH = 2
# In interquartile ranges: Tukey's outer fence.
_FAR_OUT = 3


@dataclass(frozen=True)
class SenSlope(Trend):
    """Sen's slope, the median of the slopes between all pairs of values. It resists outliers.

    To first order it is the least-squares slope of the residuals' ranks, and the methods resample
    those. They are scaled so that, for independent values, the error is that of Sen's own interval.
    With a season, only values at the same place in its cycle are paired. Where the residuals
    wander, the error is that of `Trend`.

    Parameters
    ----------
    per : {"step", "day", "week", "month", "year", "decade"}, optional
    season : "auto", None, "day", "week", "year", a period in steps, or a list of those
        As for `Trend`.

    References
    ----------
    Sen (1968). Estimates of the regression coefficient based on Kendall's tau. Journal of the
    American Statistical Association 63, 1379–1389.

    Hirsch, Slack and Smith (1982). Techniques of trend analysis for monthly water quality data.
    Water Resources Research 18, 107–121.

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

    def _typical(self, x: Floats) -> Floats:
        """Outliers would hide a season, so they are pulled in."""
        rest = x - line_of(x, self._times(x))
        low, high = np.quantile(rest, [0.25, 0.75])
        reach = _FAR_OUT * (high - low) or np.inf
        return np.asarray(x - rest + rest.clip(low - reach, high + reach))

    def _with_slope(self, x: Floats) -> Self:
        Trend._with_slope(self, x)._residuals(x)  # It refuses a series without noise.
        times, offsets, design = self._times(x), self.offsets(x), self._design
        seasons = [each for each in design.terms if isinstance(each, Season)]
        paired = max(seasons, key=lambda each: len(each.places), default=None)
        groups = [np.arange(x.size)]
        if paired is not None and paired.places:
            phases = paired.phases(design.times)
            groups = [np.flatnonzero(phases == place) for place in paired.places]
        seasonal = np.zeros(x.size)
        if seasons:
            seasonal = design.part(design.fit(self._typical(x)), Season)
        sizes = np.array([group.size for group in groups], dtype=float)
        # The standard error of the share of pairs that rise (Kendall).
        error = math.sqrt(np.sum(sizes * (sizes - 1) * (2 * sizes + 5)) / 18) / (
            sizes @ (sizes - 1)
        )
        shares = (0.5 + _REACH * error * np.array([-1, 0, 1])).clip(0, 1)
        low, slope, high = _slopes_at(x - seasonal, times, shares, groups)
        if not low < high:
            raise InputError(
                f"So many pairs of values have a slope of {slope:.6g} that Sen's slope cannot "
                "move. Use the least-squares trend."
            )
        rest = x - seasonal - slope * offsets
        for group in groups if len(groups) > 1 else ():
            seasonal[group] += np.median(rest[group]) - np.median(rest)
        return self.learned(
            _slope=float(slope),
            _independent_error=(high - low) / (2 * _REACH),
            _seasonal=seasonal if seasons else 0.0,
        )

    def line(self, x: Floats) -> Floats:
        rise = self._slope * self.offsets(x)
        return np.asarray(np.median(self.adjusted(x) - rise) + rise)

    def to_resample(self, x: Floats) -> Floats:
        if self.wanders:
            return super().to_resample(x)
        offsets = self.offsets(x)
        # Rounding must not break the ties, such as that of the pair which gives the slope.
        ranks = stats.rankdata(standardized(self.adjusted(x) - self._slope * offsets).round(12))
        scores = deviations(ranks) - line_of(ranks, offsets)
        if np.ndim(self._seasonal):
            scores = self._design.fit(ranks).residuals
        return standardized(scores) * self._independent_error * math.sqrt(x.size) / self._scale

    def of_series(self, series: Floats) -> Floats:
        if self._weights is not None:
            return super().of_series(series)
        times, half, every = self._times(series), np.array([0.5]), [np.arange(series.shape[-1])]
        return np.asarray(np.apply_along_axis(_slopes_at, -1, series, times, half, every)[..., 0])

    def simulated(self, series: Floats) -> Floats:
        """To first order, since listing every pair of thousands of series would take minutes."""
        shifted = np.roll(series, 1, axis=0) - series if len(series) > 1 else np.diff(series)
        width = float(np.quantile(np.abs(shifted), 0.1))
        ranks = stats.rankdata(series).reshape(series.shape) / series.size
        # The density of a difference at 0 is 0.1/(2·width).
        return np.asarray(slope_of(ranks, self._times(series)) * 2 * width / 0.1)


def _slopes_at(x: Floats, times: Floats | Ints, shares: Floats, groups: Sequence[Ints]) -> Floats:
    """Quantiles of the slopes between pairs of values of one group, whose times differ."""
    progress.pulse()
    if sum(group.size**2 for group in groups) > _LONGEST_LISTED**2:
        return np.array([_by_counting(x, times, share, groups) for share in shares])
    first, second = np.hstack([group[np.array(np.triu_indices(group.size, 1))] for group in groups])
    runs = times[second] - times[first]
    return np.asarray(np.quantile((x[second] - x[first])[runs != 0] / runs[runs != 0], shares))


def _by_counting(x: Floats, times: Floats | Ints, share: float, groups: Sequence[Ints]) -> float:
    """The slope whose residuals rise in all but that share of the pairs."""
    x, offsets = deviations(x), times - times.mean()
    groups = [group for group in groups if group.size > 1]
    pairs = [group.size * (group.size - 1) for group in groups]

    def excess(slope: float) -> float:
        progress.pulse()
        rest = x - slope * offsets
        taus = [stats.kendalltau(offsets[group], rest[group]).statistic for group in groups]
        return float(np.average(np.nan_to_num(taus), weights=pairs)) - (1 - 2 * share)

    guess = float(slope_of(x, times))
    typical = np.median(np.abs(deviations(x - guess * offsets))) / np.linalg.norm(offsets)
    step = reach = float(typical) or 1e-9 * float(x.std() / offsets.std())
    while excess(guess - reach) < 0 or excess(guess + reach) > 0:
        reach *= 8
    return float(optimize.brentq(excess, guess - reach, guess + reach, xtol=1e-5 * step))
