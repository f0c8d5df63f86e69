"""The moving block bootstrap's variance of a mean, for the rules that try it out."""

from tsrs.arrays import Floats, moving_totals


def block_sums(x: Floats, length: int) -> Floats:
    return moving_totals(x - x.mean(), length)


def long_run_variance(x: Floats, length: int) -> float:
    """The estimate of n times the variance of the mean."""
    return float(block_sums(x, length).var()) / length
