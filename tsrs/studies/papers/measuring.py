"""The measurement that most tables share."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.inference.estimator import unchecked_result
from tsrs.methods import Method
from tsrs.statistics import StatisticLike


def scaled_variance(
    x: Floats, statistic: StatisticLike, method: Method, resamples: int, rng: np.random.Generator
) -> float:
    """A method's estimate of n times the statistic's variance, which is what the papers print."""
    result = unchecked_result(x, statistic, method, resamples, rng)
    return float(x.size * result.standard_error**2)
