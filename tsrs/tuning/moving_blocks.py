"""The moving block bootstrap's variance of a mean, for the rules that try it out."""

import numpy as np

from tsrs.arrays import Floats


def moving_totals(values: Floats, length: int) -> Floats:
    total = np.append(0.0, np.cumsum(values))
    return np.asarray(total[length:] - total[:-length])


def block_sums(x: Floats, length: int) -> Floats:
    return moving_totals(x - x.mean(), length)


def long_run_variance(x: Floats, length: int) -> float:
    """The estimate of n times the variance of the mean."""
    return float(block_sums(x, length).var()) / length
