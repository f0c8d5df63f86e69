"""Statistics of the pairs (x[t], x[t + lag]).

Blocks are cut from the pairs, not from the series, so a join between blocks never forms a pair
(the "blocks of blocks" of Politis & Romano 1992).
"""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, Ints, centered, mean_product, ratio, running_totals
from tsrs.errors import InputError
from tsrs.processes.base import Process
from tsrs.series import is_constant
from tsrs.settings import setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.moments import Moments, MomentStatistic, PatchedMoments, moments_without
from tsrs.statistics.relations import CorrelationOfColumns, SlopeOfColumns
from tsrs.statistics.rows import Rows

_ABOUT_PAIRS = (
    "On: a value and its lagged partner travel together. Off: the statistic is computed on the "
    "joined blocks, and every join pulls it toward 0."
)


class _OfPairs(MomentStatistic):
    lag: int = 1

    @property
    def row_lags(self) -> tuple[int, ...]:
        return (0, self.lag)

    def check(self, x: Floats) -> None:
        checks.whole(self.lag, "lag", 0, x.size // 2, "half the series")
        if any(is_constant(column) for column in self.columns(x)):
            raise InputError(
                f"The {self.label} cannot be resampled: the series is constant but for its first "
                f"or last {self.lag}. Use another statistic, or a series that varies more."
            )

    def row_count(self, n: int) -> int:
        return n if self.pairs_across_joins else n - self.lag


class _OfCorrelogram(_OfPairs):
    """On a series, a function of its autocovariances at lag 0 and at one other lag."""

    tuples: bool = True

    @property
    def label(self) -> str:
        return f"lag-{self.lag} {self.title}"

    @abstractmethod
    def of_autocovariances(self, at_zero: Floats, at_lag: Floats) -> Floats: ...

    def of_series(self, series: Floats) -> Floats:
        deviations = _deviations(series)
        u, v = self.columns(deviations)
        at_lag = np.vecdot(u, v) / series.shape[-1]
        return self.of_autocovariances(mean_product(deviations, deviations), at_lag)

    @property
    def pairs_across_joins(self) -> bool:
        return not self.tuples

    @property
    def takes_weights(self) -> bool:
        return self.tuples

    def rows(self, x: Floats) -> Rows:
        return super().rows(x) if self.tuples else Statistic.rows(self, x)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        if self.tuples:
            return super().without(x, deletions)
        whole = Moments.of([x])
        left = moments_without([x], whole, deletions)
        at_lag = _joined_autocovariances(x - x.mean(), deletions, self.lag)
        values = self.of_autocovariances(left.covariance[0, 0], at_lag)
        few = left.ill_conditioned(whole)
        redone = Deletions(deletions.starts[few], deletions.lengths[few])
        values[few] = Statistic.without(self, x, redone)
        return values

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        of_values, of_pairs = PatchedMoments(x, (0,)), PatchedMoments(x, self.row_lags)
        values = []
        for patches in batches:
            series, pairs = of_values(patches), of_pairs(patches)
            u, v = (mean - series.mean[0] for mean in pairs.mean)
            at_lag = (pairs.covariance[0, 1] + u * v) * pairs.size / series.size
            values.append(self.of_autocovariances(series.covariance[0, 0], at_lag))
        return np.concatenate(values)


@dataclass(frozen=True)
class Autocovariance(_OfCorrelogram):
    """The autocovariance at one lag, about the sample mean and with divisor n.

    Parameters
    ----------
    lag : int, default 1
        From 0 to half the series.
    tuples : bool, default True
        Resample the pairs (x[t], x[t + lag]). If False, compute it on the joined resample,
        where each join pulls it toward 0.

    References
    ----------
    Brockwell and Davis (1991). Time Series: Theory and Methods, second edition. Springer.

    Politis and Romano (1992). A circular block-resampling procedure for stationary data. In
    Exploring the Limits of Bootstrap, 263–270. Wiley.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Autocovariance(2)).value)
    10903
    """

    name = "autocovariance"
    title = "autocovariance"

    lag: int = setting(1, low=0, offered=(1, 500))
    tuples: bool = setting(True, title="Resample pairs", help=_ABOUT_PAIRS)

    def of_autocovariances(self, at_zero: Floats, at_lag: Floats) -> Floats:
        return np.asarray(at_lag)

    @property
    def bounds(self) -> tuple[float, float]:
        return -np.inf if self.lag else 0, np.inf

    def of_moments(self, moments: Moments) -> Floats:
        return moments.covariance[0, 1]

    def influence(self, x: Floats) -> Floats:
        u, v = map(_deviations, self.columns(x))
        return centered(u * v)

    def true_value(self, process: Process) -> float | None:
        gamma = process.true_autocovariances(self.lag)
        return None if gamma is None else float(gamma[-1])


@dataclass(frozen=True)
class Autocorrelation(CorrelationOfColumns, _OfCorrelogram):
    """The autocorrelation at one lag, as the correlogram shows it.

    Parameters
    ----------
    lag : int, default 1
        From 1 to half the series.
    tuples : bool, default True
        Resample the pairs (x[t], x[t + lag]). If False, compute it on the joined resample,
        where each join pulls it toward 0.

    References
    ----------
    Brockwell and Davis (1991). Time Series: Theory and Methods, second edition. Springer.

    Politis and Romano (1992). A circular block-resampling procedure for stationary data. In
    Exploring the Limits of Bootstrap, 263–270. Wiley.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Autocorrelation(2)).value, 3)
    0.385
    """

    name = "autocorrelation"
    title = "autocorrelation"

    lag: int = setting(1, low=1, offered=(1, 500))
    tuples: bool = setting(True, title="Resample pairs", help=_ABOUT_PAIRS)

    def of_autocovariances(self, at_zero: Floats, at_lag: Floats) -> Floats:
        return ratio(at_lag, at_zero)

    def true_value(self, process: Process) -> float | None:
        gamma = process.true_autocovariances(self.lag)
        return None if gamma is None else float(gamma[-1] / gamma[0])


@dataclass(frozen=True)
class AR1Coefficient(SlopeOfColumns, _OfPairs):
    """The least-squares slope of each value on the one before, with an intercept."""

    name = "ar1"
    title = "AR(1) coefficient"

    def true_value(self, process: Process) -> float | None:
        return Autocorrelation(1).true_value(process)


def _deviations(series: Floats) -> Floats:
    """Deviations from the mean that are exactly 0 for a constant resample."""
    shifted = series - series[..., :1]
    shifted -= shifted.mean(axis=-1, keepdims=True)
    return shifted


def _joined_autocovariances(deviations: Floats, deletions: Deletions, lag: int) -> Floats:
    """γ(lag) of the series with each deletion's gap closed, from running sums."""
    n, starts = deviations.size, deletions.starts
    ends, sizes = starts + deletions.lengths, n - deletions.lengths
    # Zeros on both sides stand in for the partners that lie outside the series.
    padded = np.pad(deviations, lag)
    products = running_totals(padded[: n + lag] * padded[lag:])
    total = products[starts] + products[-1] - products[ends + lag]
    for step in range(lag):  # The pairs that the join forms.
        progress.pulse()
        total += padded[starts + step] * padded[ends + step + lag]

    running, deleted = running_totals(deviations), deletions.sums(deviations)

    def sum_of_first(counts: Ints) -> Floats:
        past_the_gap = running[counts + deletions.lengths] - deleted
        return np.where(counts <= starts, running[counts], past_the_gap)

    pairs, whole = np.maximum(sizes - lag, 0), sum_of_first(sizes)
    in_pairs, mean = sum_of_first(pairs) + whole - sum_of_first(sizes - pairs), whole / sizes
    return np.asarray((total - mean * in_pairs + pairs * mean**2) / sizes)
