"""Whether a few extreme values decide a statistic, or set the end of its interval."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints, Mask, standardized
from tsrs.errors import Caveat
from tsrs.inference.intervals import Check, ConfidenceInterval
from tsrs.statistics import Statistic
from tsrs.statistics.order_statistics import Quantile
from tsrs.statistics.probes import MOST_COLUMNS_TRIED, tried

# For a level and for a spread: the least kurtosis, and the highest index of the tail. Rain and
# returns mostly stay within them, and their intervals cover.
_OF_LEVEL, _OF_SPREAD = (12, 2.0), (7, 2.5)
# Of the sum of squares.
_OUTLIERS_SHARE = 0.2
# How many values at each end count as the extremes.
_EXTREMES = 3
# In distances from the quantile to the next highest value.
_FAR_APART = 2


def heavy_tails(values: Floats, statistic: Statistic) -> list[Caveat]:
    """Whether the variance may not exist, or one value makes much of it.

    Hill's estimate of the highest moment is noisy, so the kurtosis must be high as well. It
    averages over the tail, so it misses a lone outlier.
    """
    if not statistic.moments_needed:
        return []
    least_kurtosis, index = _OF_SPREAD if statistic.moments_needed > 2 else _OF_LEVEL
    z = standardized(values)
    kurtosis = float(np.mean((z**2) ** 2))
    distances = np.sort(np.abs(z - np.median(z)))[-1 - round(math.sqrt(z.size)) :]
    # With ties at the center, as among many zeros, the tail is all there is.
    hill = float(np.mean(np.log(distances[1:] / distances[0]))) if distances[0] else math.inf
    has_outlier = np.max(z**2) > _OUTLIERS_SHARE * z.size
    if kurtosis < least_kurtosis or not (has_outlier or hill * index > 1):
        return []
    return [
        Caveat(
            "heavy_tails",
            f"has a few extreme values (kurtosis {kurtosis:,.0f}, against 3 for normal ones), "
            f"which sway the {statistic.label} and its error.",
            "Check them for mistakes. A median, a quantile or a trimmed mean resists them.",
        )
    ]


class _Top(NamedTuple):
    """All that the check needs of a series' highest values."""

    highest: float
    next_highest: float
    # One that many share is a true bound.
    is_rare: bool
    # That the true value lies above all of them; 1 where that is not known.
    chance_beyond: float

    @classmethod
    def of(cls, x: Floats, value: float, chance_beyond: float) -> "_Top":
        next_highest, highest = np.partition(x, -2, axis=None)[-2:].tolist()
        is_rare = int(np.sum(x == highest)) <= math.sqrt(x.size)
        # A highest value that stands far apart makes the interval far too long instead.
        is_apart = highest - next_highest > _FAR_APART * (next_highest - value)
        return cls(highest, next_highest, is_rare, 1.0 if is_apart else chance_beyond)

    def is_reached_by(self, end: float, exactly: bool) -> bool:
        """Whether the end lies past all values but the highest, or else just on that."""
        if exactly and end != self.highest:
            return False
        return self.is_rare if end >= self.highest else end > self.next_highest


def at_extreme(
    x: Floats, statistic: Statistic, value: float, rests_on_extremes: bool
) -> list[Caveat | Check]:
    if rests_on_extremes and not statistic.is_quantile:
        return [
            Caveat(
                "extreme",
                f"The {statistic.label} rests on the few highest or lowest values. Resampling "
                "fails for extremes, since it cannot show what lies beyond them, so the interval "
                "means little.",
                "Use a quantile with ten or more values beyond it, or an extreme-value model.",
            )
        ]
    # A plain function may be a quantile.
    if statistic.is_quantile or (x.ndim == 1 and not statistic.is_linearizable):
        below = above = 1.0
        if isinstance(statistic, Quantile):
            below, above = statistic.chances_outside(x)
        tops = {"lowest": _Top.of(-x, -value, below), "highest": _Top.of(x, value, above)}
        return [partial(_runs_out, tops, statistic.label, not statistic.is_quantile)]
    return []


def _runs_out(
    tops: dict[str, _Top], label: str, exactly: bool, ends: ConfidenceInterval, level: float
) -> list[Caveat]:
    sides = {"lowest": -ends.low, "highest": ends.high}
    reached = [side for side, end in sides.items() if tops[side].is_reached_by(end, exactly)]
    reached = [side for side in reached if tops[side].chance_beyond > 1 - level]
    if not reached:
        return []
    return [
        Caveat(
            "extreme",
            f"The interval of the {label} runs out to the series' {' and '.join(reached)} value, "
            "so its end leans on that one value, and the truth may lie beyond.",
            "Use a quantile nearer the middle, or a longer series.",
        )
    ]


def rests_on_extremes(x: Floats, statistic: Statistic, values: Floats, errors: Floats) -> Mask:
    """For each value, whether the few highest or lowest data decide it, however often they come."""
    found = np.zeros(values.size, dtype=bool)
    if not (statistic.is_linearizable or statistic.is_slow):
        for column in statistic.used_columns(x)[:MOST_COLUMNS_TRIED]:
            found |= _rests_on_extremes_of(column, x, statistic, values, errors)
    return found


def _rests_on_extremes_of(
    which: int, x: Floats, statistic: Statistic, values: Floats, errors: Floats
) -> Mask:
    column = np.atleast_2d(x)[which]
    order, size = np.argsort(column), math.isqrt(column.size)

    def with_values(where: Ints, new: Floats) -> Floats:
        altered = x.copy()
        np.atleast_2d(altered)[which, where] = new
        return tried(statistic, altered)

    middle = column[order[column.size // 2]]
    ignores_the_rest = with_values(order[_EXTREMES:-_EXTREMES], middle) == values
    found = np.zeros(values.size, dtype=bool)
    for tail in (order[: size + 1], order[::-1][: size + 1]):
        # The tail is cut back to its inner end, and then gets its extreme back, once or twice.
        never, once, twice = (
            with_values(tail, column[np.where(np.arange(size + 1) < copies, tail[0], tail[-1])])
            for copies in range(3)
        )
        # An outlier sways a variance too, but a second copy of it sways that as much again.
        is_decisive = abs(once - never) > np.maximum(errors / 2, 6 * abs(twice - once))
        found |= is_decisive | (ignores_the_rest & (abs(never - values) > 0))
    return found & (errors > 1e-12 * np.abs(values)) if values.size > 1 else found
