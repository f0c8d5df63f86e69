"""The nonparametric plug-in block length of Lahiri, Furukawa & Lee (2007)."""

import math

import numpy as np

from tsrs.arrays import Floats, moving_totals
from tsrs.tuning.moving_blocks import block_sums, long_run_variance


def nonparametric_plug_in(x: Floats) -> float:
    """(2B²n/V)^⅓, for a variance estimate with bias B/l and variance V·l/n.

    Both constants are estimated at a pilot length of n^⅕: B by doubling it, and V by the
    jackknife-after-bootstrap.
    """
    n = x.size
    pilot = round(n ** (1 / 5))
    B = 2 * pilot * (long_run_variance(x, pilot) - long_run_variance(x, 2 * pilot))
    V = n / pilot * _jackknife_after_bootstrap(x, pilot)
    return float((2 * B**2 * n / V) ** (1 / 3)) if V > 0 else math.inf


def _jackknife_after_bootstrap(x: Floats, length: int) -> float:
    """The variance of `long_run_variance`, from leaving out m neighboring blocks at a time."""
    sums = block_sums(x, length)
    m = min(round(x.size ** (1 / 3) * length ** (2 / 3)), sums.size - 2)
    left = sums.size - m
    first, second = ((power.sum() - moving_totals(power, m)) / left for power in (sums, sums**2))
    changes = (second - first**2) / length - long_run_variance(x, length)
    return left / m * float(np.mean(changes**2))
