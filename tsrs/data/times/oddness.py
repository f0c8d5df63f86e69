"""The one rule for choosing among readings: the least odd times win, and a tie is a question.

Oddness is counted in points. A reading starts with the rarity of its spelling, and gains some for
each way in which its times differ from those that people record.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsrs.arrays import Floats
from tsrs.data.times.datetimes import Times, evenness

# Readings that are fewer points apart are as good as each other.
MARGIN = 3
_CUSTOMARY_DAYS = np.array([*np.divide([1, 2, 3, 4, 6, 8, 12], 24), 1, 7, 14.5, 30, 91, 182, 365])


def as_good(readings: Sequence[Times]) -> list[Times]:
    """The least odd reading, and then any that are about as good."""
    if len(readings) < 2:
        return list(readings)
    points = np.array([oddness(each) for each in readings])
    order = np.argsort(points, kind="stable")
    return [readings[at] for at in order if points[at] < points.min() + MARGIN]


def oddness(times: Times) -> float:
    """The points of a reading."""
    known = times.values[pd.notna(times.values)]
    distinct = pd.unique(known)
    repeats = 6 + np.log2(known.size / distinct.size) if distinct.size < known.size else 0
    if distinct.size < 2:
        return float(times.rarity + repeats)
    rises = np.mean(distinct[1:] > distinct[:-1])
    disorder = 3 + 10 * min(rises, 1 - rises) if 0 < rises < 1 else 0
    steps, even = np.diff(np.sort(distinct)), evenness(distinct)
    unevenness = 8 * (1 - even) + min(np.log2(steps.max() / np.median(steps)), 10)
    points = times.rarity + repeats + disorder + unevenness
    if times.are_dates:
        first, last = pd.DatetimeIndex([distinct.min(), distinct.max()]).year
        remoteness = 2 * (not 1950 <= last <= 2040) + 3 * (first > 2040)
        points += even * _strangeness(distinct) + remoteness
    return float(points)


def is_steady(datetimes: NDArray[Any]) -> bool:
    """Whether dates keep to a customary calendar, as other numbers seldom do by chance."""
    return evenness(datetimes) >= 0.7 and not _strangeness(np.unique(datetimes))


def _strangeness(distinct: NDArray[Any]) -> int:
    """Nobody records every 1,000 days, nor stamps each year with 20 April."""
    days = np.median(np.diff(np.sort(in_days(distinct))))
    if days >= 1 / 24 and np.abs(days / _CUSTOMARY_DAYS - 1).min() > 0.1:
        return 4
    if days < 80:
        return 0
    dates = pd.DatetimeIndex(distinct)
    if not (dates.is_month_start | dates.is_month_end).all():
        return 5
    return 0 if days < 300 or (dates.is_year_start | dates.is_year_end).all() else 2


def in_days(values: NDArray[Any]) -> Floats:
    """Dates as days since 1970. Plain numbers stay as they are."""
    if values.dtype.kind == "M":
        values = (values - np.datetime64(0, "D")) / np.timedelta64(1, "D")
    return values.astype(float)
