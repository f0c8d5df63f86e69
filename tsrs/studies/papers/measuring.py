"""The measurement that most tables share."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.methods import Method
from tsrs.questions.value import estimate
from tsrs.statistics import StatisticLike


def scaled_variance(
    x: Floats, statistic: StatisticLike, method: Method, resamples: int, rng: np.random.Generator
) -> float:
    """A method's estimate of n times the statistic's variance, which is what the papers print."""
    result = estimate(x, statistic, method, n_resamples=resamples, diagnose=False, rng=rng)
    return float(x.size * result.standard_error**2)
