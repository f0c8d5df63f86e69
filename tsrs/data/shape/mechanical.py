"""A column that is a function of the row number or of the time is no series."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats

_HEAD, _FEWEST = 2_000, 10


def is_mechanical(column: "pd.Series[float]") -> bool:
    """Whether a column is a constant, a counter, a clock or a part of the timestamp."""
    # Most measurements show what they are in their first rows.
    return _is_mechanical(column.iloc[:_HEAD].dropna()) and (
        column.size <= _HEAD or _is_mechanical(column.dropna())
    )


def is_clock(x: Floats) -> bool:
    """Whether values keep to a straight line, but for their rounding or a little jitter."""
    if x.size < _FEWEST or not np.abs(x).max() < 1e15:
        return False
    # A running total strays ever further from a line, but over a few rows it has had no time to.
    steps, jitter = np.diff(x), min(0.15, x.size / 500)
    return bool(100 * steps.std() < abs(steps.mean())) or _is_line(_rows(x), x, jitter)


def resolution(values: Floats) -> float:
    """The last decimal place that the values use: 1 for whole numbers."""
    some = values[:_HEAD]
    return next((10.0**-n for n in range(15) if (np.round(some, n) == some).all()), 1e-15)


def _is_mechanical(column: "pd.Series[float]") -> bool:
    x, index = np.asarray(column, dtype=np.float64), column.index
    if x.size < 2 or x.min() == x.max():
        return True
    if np.abs(x).max() > 1e15:
        return False
    are_years = isinstance(index, pd.DatetimeIndex) and np.abs(x - 0.5 - index.year).max() <= 0.51
    if are_years or _counts(x) or _numbers_rows(x):
        return True
    if x.size < _FEWEST:
        return False
    if isinstance(index, pd.RangeIndex):
        return is_clock(x)
    # Beside a column of times, a meter that runs nearly evenly is more likely than a second clock.
    times = index.to_numpy()
    if _is_line((times - times[0]).astype(float), x) or _is_line(_rows(x), x, jitter=0.02):
        return True
    # The calendar is slow to ask, and its parts have few levels, or else mostly rise.
    could_follow = pd.unique(x).size <= max(60, x.size / 2) or np.mean(x[1:] >= x[:-1]) > 0.6
    if not could_follow or not isinstance(index, pd.DatetimeIndex):
        return False
    return any(_follows(x, part) for part in _calendar(index))


def _counts(x: Floats) -> bool:
    """Whether values move in one step, at an even pace, but for restarts and skips."""
    moves = np.flatnonzero(np.diff(x))
    steps, stays = np.diff(x)[moves], np.diff(moves)
    usual = np.median(steps)
    is_usual = np.abs(steps - usual) <= 1e-6 * abs(usual)
    if x.size < _FEWEST or moves.size < 3:
        are_years = x.min() >= 1000 and x.max() < 3000
        return bool(
            (np.abs(steps) == 1).all()
            and is_usual.all()
            and (are_years or steps.size == x.size - 1)
        )
    # Months differ in length by a tenth.
    if usual == 0 or np.mean(np.abs(stays / np.median(stays) - 1) < 0.15) < 0.8:
        return False
    onward = steps * np.sign(usual)
    restarts = (x[moves + 1] == (x.min() if usual > 0 else x.max())) & (onward < -1.5 * abs(usual))
    skips = (abs(usual) == 1) & (onward > 1) & (steps % 1 == 0) & (moves.size == x.size - 1)
    return bool(is_usual.mean() >= (0.6 if (is_usual | restarts | skips).all() else 0.9))


def _numbers_rows(x: Floats) -> bool:
    """Row numbers may be shuffled with the rows."""
    has_the_range = x.size > 3 and x.min() in {0, 1} and x.max() == x.min() + x.size - 1
    return has_the_range and bool((np.diff(np.sort(x)) == 1).all())


def _rows(x: Floats) -> Floats:
    return np.arange(x.size, dtype=np.float64)


def _is_line(t: Floats, x: Floats, jitter: float = 0) -> bool:
    """Whether x is a straight line in t, to its last digit or to a share of one row's move."""
    t, x, step = t - t.mean(), x - x[0], max(resolution(x), 1e-9 * np.ptp(x))
    if not t.any():
        return False
    misses = np.ptp(x - t * (t @ x) / (t @ t))
    # A slow, coarse series also stays near a line, but does not move on most rows.
    moves = np.ptp(x) >= step * max(x.size / 2, 2 * _FEWEST)
    return bool(misses <= max(1.1 * step if moves else 1e-6 * step, jitter * np.ptp(x) / x.size))


def _calendar(times: pd.DatetimeIndex) -> Iterator["pd.Index[Any]"]:
    yield from (times.year, times.quarter, times.month, times.day, times.day_of_year)
    yield from (pd.Index(times.isocalendar().week), times.day_of_week)
    yield from (times.hour, times.minute, times.second, times.hour * 60 + times.minute)


def _follows(x: Floats, part: "pd.Index[Any]") -> bool:
    """Whether x is a part of the time under any numbering, or repeats whenever that part does."""
    codes, levels = pd.factorize(part)
    by_level = np.empty(levels.size)
    by_level[codes] = x
    if (by_level[codes] != x).any():
        return False
    comes_round = np.count_nonzero(np.diff(codes)) + 1 >= 2 * levels.size
    numbers = np.asarray(levels, dtype=float)
    is_scaled = levels.size > 2 and _is_line(numbers, by_level)
    return bool(comes_round or is_scaled or np.ptp(by_level - numbers) == 0)
