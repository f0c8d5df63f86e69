"""The fast paths for statistics that depend only on the means and covariances of their rows."""

from abc import abstractmethod
from collections.abc import Iterable
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs import progress
from tsrs.arrays import Floats, Ints
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.rows import Circle, Resamples, Rows

# Below this share of the series' variance, a resample's is lost in the rounding of the sums.
_SMALLEST_VARIANCE_SHARE = 1e-6


class Moments(NamedTuple):
    """Means by column, and covariances (divisor ``size``) by pair of columns i ≤ j."""

    size: float | Floats
    mean: list[Floats]
    covariance: dict[tuple[int, int], Floats]

    @classmethod
    def of(cls, columns: list[Floats], weights: Floats | None = None) -> "Moments":
        """The moments along the last axis, computed directly."""
        size = columns[0].shape[-1] if weights is None else float(weights.sum())

        def mean(values: Floats) -> Floats:
            return np.asarray((values.sum(axis=-1) if weights is None else values @ weights) / size)

        # Taking the first value away first gives a constant column a variance of exactly 0.
        deviations = [column - column[..., :1] for column in columns]
        for column in deviations:
            column -= mean(column)[..., None]
        weighted = deviations if weights is None else [weights * column for column in deviations]
        pairs = combinations_with_replacement(range(len(columns)), 2)
        covariance = {(i, j): np.vecdot(weighted[i], deviations[j]) / size for i, j in pairs}
        return cls(size, [mean(column) for column in columns], covariance)

    def terms(self, columns: list[Floats]) -> list[Floats]:
        """What to sum over other rows: their deviations from these means, and the products."""
        deviations = [column - mean for column, mean in zip(columns, self.mean, strict=True)]
        return deviations + [deviations[i] * deviations[j] for i, j in self.covariance]

    def from_sums(self, sums: list[Floats], size: float | Floats) -> "Moments":
        """The moments of other rows, from the sums of their `terms`."""
        means = [total / size for total in sums]
        offset, products = means[: len(self.mean)], means[len(self.mean) :]
        covariance = {
            (i, j): product - offset[i] * offset[j]
            for (i, j), product in zip(self.covariance, products, strict=True)
        }
        mean = [center + step for center, step in zip(self.mean, offset, strict=True)]
        return Moments(size, mean, covariance)

    def ill_conditioned(self, whole: "Moments") -> Ints:
        """The cases whose variance is so small beside the whole's that sums lose its digits."""
        shares = [self.covariance[i, i] / whole.covariance[i, i] for i in range(len(self.mean))]
        return np.flatnonzero(np.min(shares, axis=0) < _SMALLEST_VARIANCE_SHARE)


def moments_without(columns: list[Floats], whole: Moments, deletions: Deletions) -> Moments:
    """The moments of the rows that each deletion leaves, from those of all the rows."""
    sums = [term.sum() - deletions.sums(term) for term in whole.terms(columns)]
    moments = whole.from_sums(sums, whole.size - deletions.removed)
    for which in moments.ill_conditioned(whole):
        progress.pulse()
        kept = deletions.kept(which, columns[0].size)
        exact = Moments.of([column[kept > 0] for column in columns], kept[kept > 0])
        for mean, value in zip(moments.mean, exact.mean, strict=True):
            mean[which] = value
        for pair, value in exact.covariance.items():
            moments.covariance[pair][which] = value
    return moments


class PatchedMoments:
    """The moments of the rows (x[t + lag] for each lag), under each patch of the series."""

    def __init__(self, x: Floats, lags: tuple[int, ...]) -> None:
        self._lags, self._size = lags, x.size - lags[-1]
        columns = [x[lag : lag + self._size] for lag in lags]
        self._whole = Moments.of(columns)
        self._totals = [term.sum() for term in self._whole.terms(columns)]
        # Near an end, a patch touches rows that do not exist. At the mean, they add nothing.
        self._padded = [
            np.pad(column, lags[-1], constant_values=mean)
            for column, mean in zip(columns, self._whole.mean, strict=True)
        ]

    def __call__(self, patches: Patches) -> Moments:
        length, lag = patches.weights.size, self._lags[-1]
        touched = [(-lag, length)] if lag < length else [(-lag, length - lag), (0, length)]
        changes = np.sum([self._changes(patches, *rows) for rows in touched], axis=0)
        sums = [total + change for total, change in zip(self._totals, changes, strict=True)]
        return self._whole.from_sums(sums, self._size)

    def _changes(self, patches: Patches, low: int, high: int) -> Floats:
        """What the rows from ``low`` to ``high``, counted from a patch's start, add to each sum."""
        first, count = patches.first + self._lags[-1], len(patches.values)
        old = [column[first + low : first + high + count - 1] for column in self._padded]
        new = [sliding_window_view(column, high - low).copy() for column in old]
        # A row is replaced as far as the most replaced of its values is.
        weights = np.zeros(high - low)
        for column, lag in zip(new, self._lags, strict=True):
            inside = slice(max(-lag - low, 0), max(patches.weights.size - lag - low, 0))
            if weights[inside].size:
                column[:, inside] = patches.values
                weights[inside] = np.maximum(weights[inside], patches.weights)
        if patches.first + low < 0 or patches.first + count + high > self._size:
            rows = patches.first + np.arange(count)[:, None] + np.arange(low, high)
            for column, mean in zip(new, self._whole.mean, strict=True):
                column[(rows < 0) | (rows >= self._size)] = mean
        terms = zip(self._whole.terms(new), self._whole.terms(old), strict=True)
        return np.array([now @ weights - np.correlate(before, weights) for now, before in terms])


class MomentStatistic(Statistic):
    """A function of moments. Its replicates come from block sums; no resample is built.

    Its `influence` also takes a batch of series. A change of a column's unit may only rescale it.
    """

    moments_needed = 4

    def columns(self, series: Floats) -> list[Floats]:
        size = max(series.shape[-1] - self.row_lags[-1], 0)
        return [series[..., lag : lag + size] for lag in self.row_lags]

    @abstractmethod
    def of_moments(self, moments: Moments) -> Floats: ...

    @abstractmethod
    def influence(self, x: Floats) -> Floats: ...

    def of_series(self, series: Floats) -> Floats:
        return self.of_moments(Moments.of(self.columns(series)))

    @property
    def takes_weights(self) -> bool:
        return True

    @property
    def fewest_values(self) -> int:
        return self.row_lags[-1] + 2

    def rows(self, x: Floats) -> Rows:
        columns = self.columns(x)
        whole, size = Moments.of(columns), columns[0].size
        shift = self._shift(x, whole)
        circles = [Circle(term) for term in whole.terms(columns)]

        def directly(indices: Ints) -> Floats:
            return self.of_moments(Moments.of([column[indices] for column in columns]))

        def evaluate(resamples: Resamples) -> Floats:
            moments = whole.from_sums([resamples.sums(circle) for circle in circles], size)
            if moments.ill_conditioned(whole).size:
                return np.asarray(shift + resamples.apply(Circle(np.arange(size)), directly))
            return shift + self.of_moments(moments)

        return Rows(size, evaluate)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        columns = self.columns(x)
        whole = Moments.of(columns)
        return self._shift(x, whole) + self.of_moments(moments_without(columns, whole, deletions))

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        moments = PatchedMoments(x, self.row_lags)
        return np.concatenate([self.of_moments(moments(patches)) for patches in batches])

    def _shift(self, x: Floats, whole: Moments) -> Floats:
        """On its rows a statistic may differ a little from the value that is reported."""
        return self.of_series(x) - self.of_moments(whole)
