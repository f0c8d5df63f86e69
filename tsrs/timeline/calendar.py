"""The calendar that some times follow. A month left out is a gap; a market's weekend is not."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsrs.arrays import Ints

Datetimes: TypeAlias = NDArray[np.datetime64]

HOUR, DAY, MONTH = np.timedelta64(1, "h"), np.timedelta64(1, "D"), np.timedelta64(1, "M")
SATURDAY = 5
# A break this many usual steps long is worth a word, even where steps are uneven.
LONG_BREAK = 10
# Where fewer of the steps are the shortest one, that is only the precision of the clock.
_LEAST_USUAL = 1 / 4


def skipped_periods(times: Datetimes, least_present: float) -> Datetimes | None:
    """The times that the calendar of the series has and the series lacks; None if it has none.

    ``times`` rise strictly. They follow a calendar only if they hold ``least_present`` of it.
    """
    steps = np.diff(times)
    if steps.min() == steps.max():
        return times[:0]
    is_monthly = steps.min() >= 20 * DAY and np.median(steps) >= 28 * DAY
    if is_monthly and (months := _skipped_months(times, least_present)) is not None:
        return months
    ticks = _absent(times.astype(np.int64), least_present)
    if ticks is None:
        return None
    skipped = ticks.astype(times.dtype)
    if not skipped.size or steps.min() > DAY:
        return skipped
    if _keeps_opening_hours(pd.DatetimeIndex(times), pd.DatetimeIndex(skipped)):
        return None
    # Local clocks jump an hour when daylight saving starts.
    after = np.searchsorted(times, skipped)
    is_jump = steps[after - 1] == steps.min() + HOUR
    index = pd.DatetimeIndex(skipped)
    is_spring = at_change_of_clocks(index) & np.isin(index.hour, (1, 2))
    return np.delete(skipped, is_jump & is_spring)


def _skipped_months(times: Datetimes, least_present: float) -> Datetimes | None:
    months = times.astype("datetime64[M]")
    absent = _absent(months.astype(np.int64), least_present)
    days = (times - months) // DAY
    # Every fourth week drifts through the month, where a monthly date stays near one day.
    if absent is None or np.ptp(days) > 7:
        return None
    starts = absent.astype("datetime64[M]")
    last_days = (starts + MONTH) - DAY
    if ((times + DAY).astype("datetime64[M]") > months).mean() > 0.5:
        return np.asarray(last_days)
    return np.asarray(np.minimum(starts + int(np.median(days)) * DAY, last_days))


def _absent(ticks: Ints, least_present: float) -> Ints | None:
    """What is absent from an even sequence; None unless enough of it is there."""
    steps = np.diff(ticks)
    step = steps.min()
    if (
        step == 0
        or (steps % step).any()
        or np.mean(steps == step) < max(least_present, _LEAST_USUAL)
    ):
        return None
    places = (ticks - ticks[0]) // step
    if places[-1] * least_present >= ticks.size:
        return None
    is_absent = np.ones(places[-1] + 1, dtype=bool)
    is_absent[places] = False
    return np.asarray(ticks[0] + step * np.flatnonzero(is_absent))


def _keeps_opening_hours(present: pd.DatetimeIndex, skipped: pd.DatetimeIndex) -> bool:
    """Whether some day of the week or hour of the day is skipped time and again."""
    if present.is_normalized and present.day_of_week.max() < SATURDAY:
        return True
    for unit, size in (("day_of_week", 7), ("hour", 24)):
        seen = np.bincount(getattr(present, unit), minlength=size)
        missed = np.bincount(getattr(skipped, unit), minlength=size)
        for closed in np.flatnonzero(missed > 4 * seen):
            days = skipped[getattr(skipped, unit) == closed].normalize().nunique()
            if days > 1 or (unit == "day_of_week" and closed >= SATURDAY):
                return True
    return False


def only_clocks_go_back(times: "pd.Index[Any]") -> bool:
    """Whether time runs back only where daylight saving ends: under an hour, on a Sunday night."""
    if not isinstance(times, pd.DatetimeIndex):
        return False
    steps = np.diff(times.to_numpy())
    is_back = steps < 0 * HOUR
    after = times[1:][is_back]
    is_rare = after.normalize().is_unique
    return is_rare and bool((steps[is_back] >= -HOUR).all() and at_change_of_clocks(after).all())


def at_change_of_clocks(times: pd.DatetimeIndex) -> NDArray[np.bool_]:
    is_season = np.isin(times.month, (3, 4, 9, 10, 11))
    return np.asarray(is_season & (times.day_of_week == 6) & (times.hour <= 4))
