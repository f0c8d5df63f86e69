"""The slope of a straight line through the series."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import line_of, slope_of
from tsrs.errors import InputError
from tsrs.processes.base import Process
from tsrs.statistics.base import Statistic, deviations, difference_ignoring_rounding
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.paired import Slope


@dataclass(frozen=True)
class Trend(Statistic):
    """The least-squares slope per step.

    Shuffling the series would shuffle its trend away. So methods see only the residuals, and each
    resample of them is laid along the fitted line again. An omitted value keeps its place in time.
    """

    name = "trend"
    title = "trend"
    definition = "the least-squares slope per step"
    how_resampled = "Only the residuals about the fitted line were resampled."
    weighs_time = True

    _slope: float = field(default=0.0, init=False, repr=False, compare=False)
    _positions: Ints | None = field(default=None, init=False, repr=False, compare=False)
    # The weight of each residual in the slope.
    _weights: Floats | None = field(default=None, init=False, repr=False, compare=False)

    def fitted_to(self, data: Observed) -> Self:
        x, positions = data.values, data.positions
        fitted = replace(self)
        object.__setattr__(fitted, "_slope", float(slope_of(x, positions)))
        object.__setattr__(fitted, "_positions", positions)
        offsets = positions - positions.mean()
        object.__setattr__(fitted, "_weights", offsets / (offsets @ offsets))
        return fitted

    def to_resample(self, x: Floats) -> Floats:
        residuals = difference_ignoring_rounding(deviations(x), line_of(x, self._times(x)))
        if not residuals.any():
            raise InputError(
                f"The series is a straight line, with a slope of {self._slope:.12g} a step, so "
                "there is no error to estimate. Use a series with noise in it."
            )
        return residuals

    def of_series(self, series: Floats) -> Floats:
        if self._weights is None:
            return slope_of(series, self._times(series))
        return self._slope + (series[..., : self._weights.size] - series[..., :1]) @ self._weights

    @property
    def fewest_values(self) -> int:
        return 3

    @property
    def takes_weights(self) -> bool:
        return True

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        return self._slope + Slope().without(np.stack([self._times(x), x]), deletions)

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        offsets = self._times(x) - self._times(x).mean()
        moves = [((p.values - p.blocks(x)) * p.blocks(offsets)) @ p.weights for p in batches]
        return np.asarray(self._slope + np.concatenate(moves) / (offsets @ offsets))

    def influence(self, x: Floats) -> Floats:
        """Not the slope's terms one by one, but a stationary series whose mean varies as much."""
        return np.asarray(x / self._times(x).std())

    def true_value(self, process: Process) -> float:
        return 0.0

    def _times(self, series: Floats) -> Ints:
        return np.arange(series.shape[-1]) if self._positions is None else self._positions
