"""Whether a few extreme values decide a statistic."""

import math

import numpy as np

from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.statistics import Statistic
from tsrs.statistics.base import standardized

# Of the sum of squares. Hill's estimate averages over the tail, so it misses a lone outlier.
_OUTLIERS_SHARE = 0.05


def heavy_tails(values: Floats, statistic: Statistic) -> list[Caveat]:
    """A mean's error needs the second moment to exist, and a spread's error the fourth.

    Hill's estimate of the highest moment is noisy, so the kurtosis must be high as well.
    """
    if not statistic.moments_needed:
        return []
    least_kurtosis, moments_needed = (7, 4.5) if statistic.moments_needed > 2 else (12, 3)
    z = standardized(values)
    kurtosis = float(np.mean((z**2) ** 2))
    distances = np.sort(np.abs(z - np.median(z)))[-1 - round(math.sqrt(z.size)) :]
    # With ties at the center, as among many zeros, the tail is all there is.
    hill = float(np.mean(np.log(distances[1:] / distances[0]))) if distances[0] else math.inf
    has_outlier = np.max(z**2) > _OUTLIERS_SHARE * z.size
    if kurtosis < least_kurtosis or not (has_outlier or hill * moments_needed > 1):
        return []
    return [
        Caveat(
            "heavy_tails",
            f"has a few extreme values (kurtosis {kurtosis:,.0f}, against 3 for normal ones), "
            f"which sway the {statistic.label} and its error.",
            "Check them for mistakes. A median, a quantile or a trimmed mean resists them.",
        )
    ]
