"""Whether a series repeats a fixed pattern, and how often."""

import math
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy import fft, ndimage, special

from tsrs import progress
from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.autoregression import Autoregression
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.memo import remembered
from tsrs.dependence.patterns import line_of, season_of, season_terms
from tsrs.timeline.calendar import DAY
from tsrs.timeline.clock import Clock

_CALENDAR_DAYS = (1, 7, 365.25)
# Quarters, weekdays, days, months and hours, for a series that has no dates.
_USUAL_PERIODS = (4, 5, 7, 12, 24)
_FEWEST_CYCLES = 3
# Of a longer series only the end is tested, which is plenty for any season worth a warning.
_LONGEST = 50_000
# Taking a season out also lowers the memory that is fitted there, so the true rate is higher.
_FALSE_ALARMS = 0.0003
# On a long series, a season that explains less than this share can be certain and still harmless.
_LEAST_SHARE = 0.1
_PADDING = 8
# How many tests, for each value, the peak counts as: without dates, and with them.
_LOOKS_FOR_A_PEAK, _BESIDE_A_CALENDAR = 10, 1e6


def find_period(values: Floats, positions: Ints, times: "pd.Index[Any] | None") -> float | None:
    """The period, in steps, whose pattern stands out most from the series' own memory.

    The calendar's periods are tried, and the periodogram's peak, which must clear a higher bar
    because it is the best of many. Where there are dates, it must be overwhelming.
    """
    looks = _BESIDE_A_CALENDAR if isinstance(times, pd.DatetimeIndex) else _LOOKS_FOR_A_PEAK
    return _best_period(values[-_LONGEST:], positions[-_LONGEST:], looks, *_calendar_periods(times))


@remembered
def _best_period(values: Floats, positions: Ints, looks: float, *usual: float) -> float | None:
    y = difference_ignoring_rounding(deviations(values), line_of(values, positions))
    if not y.any():
        return None
    known = [p for p in usual if 2 <= p <= y.size / _FEWEST_CYCLES]
    tries = dict.fromkeys(known, float(len(known)))
    peak = _peak_period(y, positions)
    if all(abs(1 / peak - 1 / period) * y.size > 0.5 for period in known):
        tries[peak] = looks * y.size
    # A smooth season shows best as one sine wave, and a sharp one with all its terms.
    shapes = list(product(tries, (True, False)))
    rests = np.array(
        [difference_ignoring_rounding(y, season_of(y, positions, *shape)) for shape in shapes]
    )
    progress.pulse()
    rests = difference_ignoring_rounding(deviations(rests), line_of(rests, positions))
    # A high order mimics the hole that a season leaves in the spectrum. A low one misses a cycle.
    surprises = dict.fromkeys(range(len(shapes)), math.inf)
    for order in (2, None):
        # Only those that have passed so far are fitted again, which is seldom any.
        memory, passed = AveragedAutoregression.fit(rests[list(surprises)], order), {}
        for row, which in enumerate(surprises):
            own = _surprise(y, rests[which], memory.model(row), season_terms(*shapes[which]))
            own = min(own - math.log(2 * tries[shapes[which][0]]), surprises[which])
            if own > -math.log(_FALSE_ALARMS):
                passed[which] = own
        if not (surprises := passed):
            return None
    return shapes[max(surprises, key=surprises.__getitem__)][0]


def _calendar_periods(times: "pd.Index[Any] | None") -> list[float]:
    if not isinstance(times, pd.DatetimeIndex) or not times[-1] > times[0]:
        return list(_USUAL_PERIODS)
    first, last = Clock.of(times[[0, -1]]).ticks
    step = float((last - first) / DAY) / (times.size - 1)
    # Months differ in length, and weekends may be absent, so their mean step is a little off.
    periods = [days / step for days in _CALENDAR_DAYS]
    return [round(p) if abs(p - round(p)) < 0.05 else round(p, 3) for p in periods]


def _peak_period(y: Floats, positions: Ints) -> float:
    """Where the periodogram rises highest above its surroundings, in as few digits as will do."""
    spaced = np.zeros(positions[-1] - positions[0] + 1)
    spaced[positions - positions[0]] = y
    size = _PADDING * fft.next_fast_len(spaced.size, real=True)
    # Differences keep a wandering level from leaking into every frequency.
    power = np.abs(fft.rfft(np.diff(spaced), size)) ** 2
    around = ndimage.median_filter(power[::_PADDING], 25, mode="mirror").repeat(_PADDING)
    heights = power / (around[: power.size] + 1e-12 * power.max())
    slowest = math.ceil(_FEWEST_CYCLES * size / y.size)
    # Where the surroundings change, the highest ratio may lie just beside the peak itself.
    near = slowest + int(np.argmax(heights[slowest:]))
    first = max(near - _PADDING // 2, slowest)
    period = size / (first + int(np.argmax(power[first : near + _PADDING // 2 + 1])))
    roundings = (round(period, digits) for digits in range(12))
    return next(p for p in roundings if abs(1 / p - 1 / period) * spaced.size < 0.15)


def _surprise(y: Floats, rest: Floats, model: Autoregression, terms: int) -> float:
    """Minus the log of the F test's p-value, once the memory of what is left is filtered out."""
    if not rest.any():
        return 1e9 / terms  # An exact pattern also repeats at multiples of its period.
    whole, left = (float(np.convolve(each, model.polynomial, "valid").var()) for each in (y, rest))
    if left > (1 - _LEAST_SHARE) * whole:
        return 0.0
    freedom = y.size - terms - 2 * model.order - 2
    chance = float(special.betainc(freedom / 2, terms / 2, left / whole))
    # Where that underflows, its leading term still ranks the periods.
    return -math.log(chance) if chance > 0 else freedom / 2 * math.log(whole / left)
