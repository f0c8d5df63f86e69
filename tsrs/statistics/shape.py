"""Skewness and kurtosis."""

from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats, centered, deviations, mean_product, ratio
from tsrs.processes.base import Process
from tsrs.statistics.base import Statistic


class _OfShape(Statistic):
    @property
    def fewest_values(self) -> int:
        return 4

    def true_value(self, process: Process) -> float | None:
        return 0.0 if process.is_gaussian else None


@dataclass(frozen=True)
class Skewness(_OfShape):
    """The third standardized moment, as SciPy's `skew` gives it."""

    name = "skewness"
    title = "skewness"
    moments_needed = 6

    def of_series(self, series: Floats) -> Floats:
        z = _scores(series)
        return mean_product(z * z, z)

    def influence(self, x: Floats) -> Floats:
        z = _scores(x)
        return centered(z**3 - 3 * z - 1.5 * self.of_series(x) * z**2)


@dataclass(frozen=True)
class Kurtosis(_OfShape):
    """The fourth standardized moment less 3, as SciPy's `kurtosis` gives it."""

    name = "kurtosis"
    title = "excess kurtosis"
    definition = "0 for normal values"
    moments_needed = 8

    @property
    def bounds(self) -> tuple[float, float]:
        return -2, np.inf

    def of_series(self, series: Floats) -> Floats:
        squares = _scores(series) ** 2
        return mean_product(squares, squares) - 3

    def influence(self, x: Floats) -> Floats:
        z = _scores(x)
        return centered(z**4 - 2 * (self.of_series(x) + 3) * z**2 - 4 * np.mean(z**3) * z)


def _scores(series: Floats) -> Floats:
    """Standardized, and NaN for a constant resample, whatever rounding does to its mean."""
    about_mean = deviations(series - series[..., :1])
    return ratio(about_mean, np.sqrt(mean_product(about_mean, about_mean))[..., None])
