"""Ways to move a value by some steps that keep it inside what is possible.

Each has a slope of 1 at the value, so a short interval stays as it was.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from tsrs.arrays import Floats

Moved = Callable[[Floats], Floats]

# A series counts as skewed from the first of these, and fully so from the second.
_SKEWED = (0.5, 1.5)
# The long side of a skewed mean's interval is at most this many times the symmetric one.
_MOST_STRETCH = 2.5
# An extreme that this share of the values have is a bound.
_TIED = 0.05
# An interval is left alone until it has come this share of the way to a bound.
_FREE = 0.8


def on_scale(value: float, low: float, high: float, steps: Floats) -> Floats:
    """On the logit scale between two bounds, or on the log scale beside one."""
    if not low < value < high or (math.isinf(low) and math.isinf(high)):
        return np.asarray(np.clip(value + steps, low, high))
    if math.isinf(low):
        return -on_scale(-value, -high, math.inf, -steps)
    if math.isinf(high):
        return np.asarray(value + (value - low) * np.expm1(np.minimum(steps / (value - low), 100)))
    share = (value - low) / (high - low)
    moved = expit(logit(share) + steps / ((value - low) * (1 - share)))
    return np.where(steps == 0, value, low + (high - low) * moved)


def of_mean(x: Floats, value: float) -> Moved:
    """A share gets a score interval, and a skewed mean's interval leans toward the tail."""
    low, high = float(x.min()), float(x.max())
    if has_two_values(x):
        return partial(_between_two, value, low, high)
    about_mean = x - value
    about_mean /= high - low
    squares = about_mean * about_mean
    skewness = float(squares @ about_mean / x.size / squares.mean() ** 1.5)
    lean = float(np.interp(abs(skewness), _SKEWED, (0, 1)))
    room = value - low if skewness > 0 else value - high
    moved = partial(_leaning, value, room, lean) if lean and room else partial(np.add, value)
    return kept_inside(x, value, moved)


def _between_two(value: float, low: float, high: float, steps: Floats) -> Floats:
    """Wilson's (1927) interval: the shares that lie as many of their own errors away."""
    share, sizes = (value - low) / (high - low), steps / (high - low)
    pull = sizes**2 / (share * (1 - share))
    moved = (share + pull / 2 + np.sign(steps) * np.hypot(sizes, pull / 2)) / (1 + pull)
    return np.where(steps == 0, value, low + (high - low) * moved.clip(0, 1))


def has_two_values(x: Floats) -> bool:
    return np.unique(x[:20]).size < 3 and bool(np.all((x == x.min()) | (x == x.max())))


def kept_inside(x: Floats, value: float, moved: Moved) -> Moved:
    """For a level of the data."""
    return partial(_slowed, value, *limits_of(x), moved)


def limits_of(x: Floats) -> tuple[float, float]:
    """Tied extremes, and 0 and 1 if the data keep within them."""
    low, high = float(x.min()), float(x.max())
    floor = low if _is_tied(x, low) else 0 if low >= 0 else -math.inf
    usual = 0 if high <= 0 else 1 if low >= 0 and high <= 1 else math.inf
    return floor, high if _is_tied(x, high) else usual


def _is_tied(x: Floats, extreme: float) -> bool:
    return bool(np.count_nonzero(x == extreme) >= max(_TIED * x.size, 3))


def _slowed(value: float, floor: float, ceiling: float, moved: Moved, steps: Floats) -> Floats:
    """Near a bound, it closes in on that instead of crossing it."""
    ends = moved(steps)
    for bound in filter(math.isfinite, (floor, ceiling)):
        if bound == value:
            ends = ends.clip(floor, ceiling)
            continue
        share = np.maximum((ends - value) / (bound - value), _FREE)
        left = (1 - _FREE) * np.exp((_FREE - share) / (1 - _FREE))
        ends = np.where(share > _FREE, bound - left * (bound - value), ends)
    return ends


def _leaning(value: float, room: float, lean: float, steps: Floats) -> Floats:
    """On the log scale from the near extreme, and a little further toward the tail.

    A sample that lacks its share of the tail has too small an error too. In a queue or a
    volatility, whose high stretches also last longer, that error grows faster than the mean.
    """
    u = np.minimum(lean * steps / room, 100)
    toward_tail = np.minimum(np.expm1(u + np.minimum(u**2, 0.25)), _MOST_STRETCH * u)
    return np.asarray(value + room / lean * np.where(u > 0, toward_tail, np.expm1(u)))


def of_two_values(share: float, width: float, value: float, steps: Floats) -> Floats:
    """The variance of a series of two values, for steps of the rarer one's share.

    It is flat at a share of one half, so its own influence series says nothing there.
    """
    moved = np.minimum(_between_two(share, 0, 1, steps), 0.5)
    variances = value * moved * (1 - moved) / (share * (1 - share))
    return np.asarray(np.minimum(variances, max(value, width**2 / 4)))


def into_the_tails(moved: Moved, share: float, knee: float, n: int, steps: Floats) -> Floats:
    """For a quantile, whose steps are in the share below it. Past the knee, in its normal score.

    That is how a change of spread moves it. Steps in the share would leap to the farthest value.
    """
    if not knee:
        return moved(steps)
    start, edges = ndtri(share), share + np.copysign(knee, steps)
    scores = start + (ndtri(edges.clip(1 / n, 1 - 1 / n)) - start) * np.abs(steps) / knee
    is_bent = (np.abs(steps) > knee) & (edges > 1 / n) & (edges < 1 - 1 / n)
    return moved(np.where(is_bent, ndtr(scores) - share, steps))
