"""What a statistic without a formula is like, found by trying it on altered series.

The altered series hold only values of the real one, so a function of counts or signs still works.
"""

import warnings
from collections import deque

import numpy as np

from tsrs.arrays import VALUES_AT_A_TIME, Floats, Mask
from tsrs.errors import InputError
from tsrs.statistics.base import Statistic

_WINDOWS, _LONGEST_WINDOW = 8, 500
MOST_COLUMNS_TRIED, _MOST_GROUPS_TRIED = 20, 100


def used_columns(x: Floats, statistic: Statistic) -> tuple[int, ...]:
    """The columns on which it depends, found by halving those that make a difference.

    Past a budget of trials, a group that makes a difference counts in full.
    """
    groups, trials = deque(np.array_split(np.arange(len(x)), 2)), 0
    used: list[int] = []
    while groups:
        group, trials = groups.popleft(), trials + 1
        if trials > _MOST_GROUPS_TRIED:
            used += group.tolist()
        elif values_moved_by(group.tolist(), x, statistic).any():
            if group.size == 1:
                used += group.tolist()
            else:
                groups += np.array_split(group, 2)
    return tuple(sorted(used) or range(len(x)))


def values_moved_by(columns: list[int], x: Floats, statistic: Statistic) -> Mask:
    """For each of its values, whether it depends on any of those columns."""
    value, rng = np.atleast_1d(statistic.of_series(x)), np.random.default_rng(0)
    n, ordered, is_moved = x.shape[-1], np.sort(x[columns]), np.zeros(value.size, dtype=bool)
    # Draws from its lowest and its highest third change a column's level, spread, tails and order.
    for low in (0, n - n // 3):
        altered, ranks = x.copy(), low + rng.integers(n // 3, size=(len(columns), n))
        altered[columns] = np.take_along_axis(ordered, ranks, axis=-1)
        is_moved |= tried(statistic, altered) != value
    return is_moved


def depends_on_order(x: Floats, statistic: Statistic) -> Mask:
    """For each of its values, whether shuffling the rows changes it."""
    value, rng = np.atleast_1d(statistic.of_series(x)), np.random.default_rng(0)
    shuffled = (tried(statistic, x[..., rng.permutation(x.shape[-1])]) for _ in range(2))
    return np.asarray(np.any([~np.isclose(each, value, 1e-6, 1e-12) for each in shuffled], axis=0))


def depends_on_length(x: Floats, statistic: Statistic) -> bool:
    """Whether it grows or shrinks with n, as a sum does.

    Repeating a window leaves a mean, a spread or a quantile as it was. Eight times the repeats
    spread a sum 8 times as widely over the windows, and a t ratio 2.8 times.
    """
    if statistic.is_linearizable or statistic.is_slow or statistic.grows_with_length:
        return statistic.grows_with_length
    n = x.shape[-1]
    length = min(n // 2, _LONGEST_WINDOW, VALUES_AT_A_TIME * n // x.size)
    windows = [x[..., i : i + length] for i in np.linspace(0, n - length, _WINDOWS, dtype=int)]
    few, many = (
        np.broadcast_arrays(*(tried(statistic, np.tile(w, times)) for w in windows))
        for times in (2, 16)
    )
    narrow, wide = np.sort(np.broadcast_arrays(np.std(few, axis=0), np.std(many, axis=0)), axis=0)
    rounding = 1e-6 * np.abs(few).max(axis=0) + 1e-9 * x.std(axis=-1).min()
    return bool(np.any((wide > 2 * narrow) & (wide > rounding)))


def tried(statistic: Statistic, series: Floats) -> Floats:
    """Its value on an altered series, or NaN if it refuses that."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return np.asarray(statistic.of_series(series))
    except InputError:
        return np.array(np.nan)
