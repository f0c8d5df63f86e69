"""Statistics of two columns, which are resampled together, row by row.

The columns lie along the second axis from the end, and time along the last.
"""

from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats, difference_ignoring_rounding
from tsrs.errors import InputError
from tsrs.series import is_constant
from tsrs.statistics.level_and_spread import Mean
from tsrs.statistics.moments import MomentStatistic
from tsrs.statistics.relations import CorrelationOfColumns, SlopeOfColumns

_TOGETHER = "The two columns were resampled together, row by row."


class _OfTwoSeries(MomentStatistic):
    n_columns = 2
    how_resampled = _TOGETHER

    def columns(self, series: Floats) -> list[Floats]:
        return [series[..., 0, :], series[..., 1, :]]

    @property
    def fewest_values(self) -> int:
        return 3


@dataclass(frozen=True)
class Correlation(CorrelationOfColumns, _OfTwoSeries):
    """Pearson's correlation of the two columns."""

    name = "correlation"
    title = "correlation"


@dataclass(frozen=True)
class Slope(SlopeOfColumns, _OfTwoSeries):
    """The least-squares slope of the second column on the first, with an intercept."""

    name = "slope"
    title = "regression slope"
    definition = "of the second column on the first"


@dataclass(frozen=True)
class MeanDifference(Mean):
    """The mean of the first column minus the second. Methods see that one series."""

    name = "mean_difference"
    title = "mean difference"
    definition = "the first column minus the second"
    n_columns = 2
    how_resampled = _TOGETHER

    def to_resample(self, x: Floats) -> Floats:
        differences = np.asarray(x[0] - x[1])
        if (
            is_constant(differences)
            or not difference_ignoring_rounding(x[0] - x[0].mean(), x[1] - x[1].mean()).any()
        ):
            raise InputError(
                f"The two columns differ by {differences[0]:.12g} in every row, so there is no "
                "error to estimate. Choose another column."
            )
        return differences
