"""Intervals and p-values that hold for several values at once."""

from collections.abc import Sequence

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.inference.estimate import Estimate

_NORMAL_DRAWS = 4000
# An end with fewer draws beyond it than this would be mostly noise.
_FEWEST_OUTSIDE = 8


def simultaneous_ends(estimates: Sequence[Estimate], replicates: Floats) -> tuple[Floats, Floats]:
    """The lower and the upper ends of intervals that all hold at once."""
    first, value = estimates[0], np.array([each.value for each in estimates])
    level, factor = calibration(replicates, first.confidence_level, first.method.is_bootstrap)
    low, high = np.transpose([each.intervals.at(level) for each in estimates])
    low = low - (factor - 1) * np.maximum(value - low, 0)
    high = high + (factor - 1) * np.maximum(high - value, 0)
    floor, ceiling = np.transpose([each.limits for each in estimates])
    return np.maximum(low, floor), np.minimum(high, ceiling)


def calibration(replicates: Floats, level: float, are_independent: bool) -> tuple[float, float]:
    """The level of each interval at which all hold at once, and a factor on their margins.

    This is the sup-t band of Montiel Olea and Plagborg-Møller (2019).
    The factor is about 1, unless the replicates are too few to show so high a level. Then it is a
    quantile of the largest deviation in a resample, each measured in its own margin.
    """
    moves = replicates - replicates.mean(axis=0)
    # A value that is constant but for rounding always holds.
    moves = moves[:, moves.std(axis=0) > 1e-12 * np.abs(replicates).max(axis=0)]
    if moves.shape[1] < 2:
        return level, 1.0
    sizes = np.abs(moves if are_independent else _normal_like(moves), order="F")
    farthest = _highest_ranks(sizes) / (len(sizes) + 1)
    own = max(min(float(np.quantile(farthest, level)), 1 - _FEWEST_OUTSIDE / len(sizes)), level)
    margins = np.quantile(sizes, own, axis=0)
    sizes /= np.where(margins > 0, margins, np.inf)
    return own, max(float(np.quantile(sizes.max(axis=1), level)), 1.0)


def _highest_ranks(sizes: Floats) -> Ints:
    """Of each row, its highest rank within any column. Tied values share their lowest."""
    places = np.arange(1, len(sizes) + 1)
    highest, ranks = np.zeros_like(places), np.empty_like(places)
    for column in sizes.T:
        order = np.argsort(column)
        ordered = column[order]
        is_new = np.append(True, ordered[1:] > ordered[:-1])
        ranks[order] = np.maximum.accumulate(places * is_new)
        np.maximum(highest, ranks, out=highest)
    return highest


def step_down(
    replicates: Floats, p_values: Floats, ratios: Floats, alternative: str, are_independent: bool
) -> Floats:
    """Romano and Wolf's adjusted p-values, from each value's own and its t ratio.

    A value's own p-value says how far out it lies among its replicates, whatever its kind of
    interval. It is then held against the largest of the replicates of those that lie less far out.
    """
    moves = replicates - replicates.mean(axis=0)
    varies = moves.std(axis=0) > 1e-12 * np.abs(replicates).max(axis=0)
    if varies.sum() < 2:
        return p_values
    moves = moves[:, varies] if are_independent else _normal_like(moves[:, varies])
    moves = moves / moves.std(axis=0)
    # A one-sided p-value is half a two-sided one, so both signs of a move count.
    sizes = np.abs(moves) if alternative == "two-sided" else np.vstack([moves, -moves])
    own = p_values[varies]
    observed = np.array([np.quantile(each, 1 - p) for each, p in zip(sizes.T, own, strict=True)])
    # Past its replicates, the p-value no longer tells how far out a value lies.
    signed = {"two-sided": np.abs(ratios), "greater": ratios, "less": -ratios}[alternative][varies]
    observed = np.where(own * len(sizes) < 2, np.maximum(observed, signed), observed)
    order = np.argsort(-observed)
    largest = np.maximum.accumulate(sizes[:, order[::-1]], axis=1)[:, ::-1]
    shares = (1 + np.sum(largest >= observed[order], axis=0)) / (len(sizes) + 1)
    # Nor can the noise of the replicates take it past Holm's bound.
    shares = np.clip(shares, own[order], own[order] * np.arange(own.size, 0, -1))
    adjusted = p_values.copy()
    adjusted[np.flatnonzero(varies)[order]] = np.maximum.accumulate(shares)
    return adjusted


def _normal_like(moves: Floats) -> Floats:
    """Draws with the same correlations. A jackknife's overlap, and so show too few extremes."""
    root = np.linalg.qr(moves / moves.std(axis=0), "r")
    return np.asarray(np.random.default_rng(0).standard_normal((_NORMAL_DRAWS, len(root))) @ root)
