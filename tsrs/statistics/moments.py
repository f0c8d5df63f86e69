"""The fast path for statistics that depend only on the means and covariances of their rows."""

from abc import abstractmethod
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.statistics.base import Statistic
from tsrs.statistics.rows import Circle, Resamples, Rows

# Below this share of the series' variance, a resample's is lost in the rounding of the sums.
_SMALLEST_VARIANCE_SHARE = 1e-6


class Moments(NamedTuple):
    """Means by column, and covariances (divisor ``size``) by pair of columns i ≤ j."""

    size: int
    mean: list[Floats]
    covariance: dict[tuple[int, int], Floats]

    @classmethod
    def of(cls, columns: list[Floats]) -> "Moments":
        """The moments along the last axis, computed directly."""
        # Taking the first value away first gives a constant column a variance of exactly 0.
        shifted = [column - column[..., :1] for column in columns]
        deviations = [column - column.mean(axis=-1, keepdims=True) for column in shifted]
        pairs = combinations_with_replacement(range(len(columns)), 2)
        return cls(
            columns[0].shape[-1],
            [column.mean(axis=-1) for column in columns],
            {(i, j): np.mean(deviations[i] * deviations[j], axis=-1) for i, j in pairs},
        )


class MomentStatistic(Statistic):
    """A function of moments. Its replicates come from block sums; no resample is built."""

    def columns(self, series: Floats) -> list[Floats]:
        """The columns of its rows."""
        return [series]

    @abstractmethod
    def of_moments(self, moments: Moments) -> Floats: ...

    def of_series(self, series: Floats) -> Floats:
        return self.of_moments(Moments.of(self.columns(series)))

    def rows(self, x: Floats) -> Rows:
        columns = self.columns(x)
        whole = Moments.of(columns)
        size = whole.size
        deviations = [column - mean for column, mean in zip(columns, whole.mean, strict=True)]
        firsts = [Circle(column) for column in deviations]
        seconds = {(i, j): Circle(deviations[i] * deviations[j]) for i, j in whole.covariance}
        # On its rows a statistic may differ a little from the value that is reported.
        shift = self.of_series(x) - self.of_moments(whole)

        def directly(picks: Ints) -> Floats:
            return self.of_moments(Moments.of([column[picks] for column in columns]))

        def evaluate(resamples: Resamples) -> Floats:
            offset = [resamples.sums(circle) / size for circle in firsts]
            covariance = {
                (i, j): resamples.sums(circle) / size - offset[i] * offset[j]
                for (i, j), circle in seconds.items()
            }
            if any(
                covariance[i, i].min() < _SMALLEST_VARIANCE_SHARE * whole.covariance[i, i]
                for i in range(len(columns))
            ):
                return np.asarray(shift + resamples.apply(Circle(np.arange(size)), directly))
            mean = [center + step for center, step in zip(whole.mean, offset, strict=True)]
            return shift + self.of_moments(Moments(size, mean, covariance))

        return Rows(size, evaluate)
