"""When resamples of an autoregression may be built and fitted in single precision.

That halves the memory to pass over. Rounding then moves an interval's end by about a millionth of
its length, where the noise of 2,000 resamples moves it by a hundredth.
"""

from typing import Any, TypeAlias

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.autoregression import Autoregression

# `np.float32` or `np.float64`. Arrays of either are annotated as `Floats`.
Precision: TypeAlias = type[Any]

# A fit from autocovariances magnifies their rounding by the variance over the spectrum's lowest
# point. Up to here, four of the seven digits are left.
_MOST_MAGNIFIED = 500
# A resample misses all of this many given shocks with a chance of e⁻²⁰.
_NEVER_ALL_MISSED = 20


def single_suffices(model: Autoregression, shocks: Floats, variance: float) -> bool:
    """For a series of this variance, made by the model from shocks like these, which are centered.

    Not if it is nearly predictable, or if it would be so without a few outliers.
    """
    if shocks.size <= 2 * _NEVER_ALL_MISSED:
        return False
    ordinary = shocks[np.argsort(np.abs(shocks))[:-_NEVER_ALL_MISSED]]
    lowest_point = ordinary.var() / np.abs(model.polynomial).sum() ** 2
    return bool(variance < _MOST_MAGNIFIED * lowest_point)
