"""How one column goes with another, be it a second series or the first at a lag."""

import numpy as np

from tsrs.arrays import (
    Floats,
    deviations,
    difference_ignoring_rounding,
    mean_product,
    ratio,
    standardized,
)
from tsrs.statistics.moments import Moments, MomentStatistic
from tsrs.statistics.scales import FisherScale


class CorrelationOfColumns(MomentStatistic):
    """The correlation of a statistic's two columns."""

    scale = FisherScale()

    def of_moments(self, moments: Moments) -> Floats:
        covariance = moments.covariance
        r = ratio(covariance[0, 1], np.sqrt(covariance[0, 0]) * np.sqrt(covariance[1, 1]))
        return r.clip(-1, 1)

    def influence(self, x: Floats) -> Floats:
        u, v = map(standardized, self.columns(x))
        r = mean_product(u, v)[..., None]
        return difference_ignoring_rounding(u * v, r / 2 * (u**2 + v**2))


class SlopeOfColumns(MomentStatistic):
    """The least-squares slope of a statistic's second column on its first."""

    def of_moments(self, moments: Moments) -> Floats:
        return ratio(moments.covariance[0, 1], moments.covariance[0, 0])

    def influence(self, x: Floats) -> Floats:
        u, v = map(deviations, self.columns(x))
        residuals = difference_ignoring_rounding(v, self.of_series(x)[..., None] * u)
        return ratio(u * residuals, mean_product(u, u)[..., None])
