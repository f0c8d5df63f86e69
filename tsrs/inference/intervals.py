"""Confidence intervals from an estimate and its replicates."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats


class ConfidenceInterval(NamedTuple):
    """The two ends of an interval."""

    low: float
    high: float


def standard_error(replicates: Floats) -> float:
    # Taking one of them away first gives equal replicates an error of exactly 0.
    return float(np.std(replicates - replicates[0], ddof=1))


def percentile(value: float, error: float, replicates: Floats, level: float) -> ConfidenceInterval:
    """The middle share of the replicates."""
    low, high = np.quantile(replicates, [(1 - level) / 2, (1 + level) / 2])
    return ConfidenceInterval(float(low), float(high))


def basic(value: float, error: float, replicates: Floats, level: float) -> ConfidenceInterval:
    """The percentile interval, mirrored about the estimate."""
    low, high = percentile(value, error, replicates, level)
    return ConfidenceInterval(2 * value - high, 2 * value - low)


def normal(value: float, error: float, replicates: Floats, level: float) -> ConfidenceInterval:
    """The estimate, give or take z standard errors."""
    margin = -float(ndtri((1 - level) / 2)) * error
    return ConfidenceInterval(value - margin, value + margin)


INTERVALS: dict[str, Callable[[float, float, Floats, float], ConfidenceInterval]] = {
    "percentile": percentile,
    "basic": basic,
    "normal": normal,
}
