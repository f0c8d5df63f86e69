"""What a statistic without a formula is like, found by trying it on altered series.

The altered series hold only values of the real one, so a function of counts or signs still works.
"""

import math
import warnings

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.statistics.base import Statistic

_WINDOWS, _LONGEST_WINDOW = 8, 500
# How many values at each end count as the extremes.
_EXTREMES = 3


def depends_on_length(x: Floats, statistic: Statistic) -> bool:
    """Whether it grows or shrinks with n, as a sum does.

    Repeating a window leaves a mean, a spread or a quantile as it was. Eight times the repeats
    spread a sum 8 times as widely over the windows, and a t ratio 2.8 times.
    """
    if statistic.defines_influence or statistic.is_slow:
        return False
    length = min(x.size // 2, _LONGEST_WINDOW)
    windows = [x[i : i + length] for i in np.linspace(0, x.size - length, _WINDOWS, dtype=int)]
    few, many = ([_tried(statistic, np.tile(w, times)) for w in windows] for times in (2, 16))
    narrow, wide = np.sort([np.std(few), np.std(many)])
    return bool(wide > 2 * narrow and wide > 1e-6 * np.abs(few).max() + 1e-9 * x.std())


def rests_on_extremes(x: Floats, statistic: Statistic, value: float, error: float) -> bool:
    """Whether it is decided by the few highest or lowest values, however often they occur."""
    if statistic.defines_influence or statistic.is_slow:
        return False
    order = np.argsort(x)

    def with_values(where: Ints, new: Floats) -> float:
        altered = x.copy()
        altered[where] = new
        return _tried(statistic, altered)

    ignores_the_rest = with_values(order[_EXTREMES:-_EXTREMES], x[order[x.size // 2]]) == value
    size = math.isqrt(x.size)
    for tail in (order[: size + 1], order[::-1][: size + 1]):
        # The tail is cut back to its inner end, and then gets its extreme back, once or twice.
        never, once, twice = (
            with_values(tail, np.where(np.arange(size + 1) < copies, x[tail[0]], x[tail[-1]]))
            for copies in range(3)
        )
        # An outlier sways a variance too, but a second copy of it sways that as much again.
        is_decisive = abs(once - never) > max(error / 2, 6 * abs(twice - once))
        if is_decisive or (ignores_the_rest and abs(never - value) > 0):
            return True
    return False


def _tried(statistic: Statistic, series: Floats) -> float:
    try:
        with warnings.catch_warnings(action="ignore"):
            return float(statistic.of_series(series))
    except InputError:
        return math.nan
