"""The times that follow a series, on its own calendar."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Mask
from tsrs.errors import InputError
from tsrs.timeline.calendar import DAY, MEAN_MONTH, Calendar, local
from tsrs.timeline.clock import Clock
from tsrs.timeline.steps import Timeline

# How many of the last dates show where in its month a series is stamped.
_RECENT = 120
_MONTHLY = ("MonthBegin", "MonthEnd", "BMonthEnd", "BMonthBegin")
_LAST_DAY = np.datetime64("9999-12-31")
# Numbers above this are no years, but a year packed with its month or its week.
_LAST_YEAR = 3000


def times_after(timeline: Timeline, last: int, count: int, frequency: Any) -> "pd.Index[Any]":
    """Those that follow a step of a timeline that has times. ``frequency`` is pandas', or None."""
    times, clock, calendar = timeline.times, timeline.clock, timeline.calendar
    assert times is not None
    assert clock is not None
    assert calendar is not None
    times, clock = times[: last + 1], clock._replace(ticks=clock.ticks[: last + 1])
    span = clock.ticks[-1] - clock.ticks[0]
    if clock.ticks[-1] == clock.ticks[0]:
        raise InputError("All the values have one time, so no times follow. Check the dates.")
    step = span / (clock.distinct.size - 1) if calendar.step is None else calendar.step
    if not isinstance(times, pd.DatetimeIndex):
        return clock.like(times, clock.ticks[-1] + step * np.arange(1, count + 1))
    if step / DAY * count > (_LAST_DAY - clock.ticks[-1].astype(_LAST_DAY.dtype)) / DAY:
        raise InputError("The forecast would end after the year 9999. Ask for fewer steps.")
    times = times.as_unit("us") if clock.ticks.dtype == "datetime64[us]" else times
    if (offset := frequency or _offset(times[-_RECENT:], calendar)) is not None:
        # Days and months go by the local clock, which skips an hour each spring.
        start = times[-1] if step < 0.9 * DAY else times[-1].tz_localize(None)
        later = pd.date_range(start + offset, periods=count, freq=offset, unit=times.unit)
        return (later if later.tz else in_zone(later, times.tz)).rename(times.name)
    if months := _months(calendar):
        starts = clock.ticks[-1].astype("datetime64[M]") + months * np.arange(1, count + 1)
        day = int(np.median(times.day[-_RECENT:])) - 1
        days = np.minimum(starts + day * DAY, (starts + 1) - DAY)
        ticks = days + (clock.ticks[-1] - clock.ticks[-1].astype(days.dtype))
    else:
        ticks = _open_ticks(clock, calendar, step, count)
    dates: Any = clock.like(times, ticks)
    return dates if dates.tz else in_zone(dates, times.tz)


def in_zone(dates: pd.DatetimeIndex, zone: Any) -> pd.DatetimeIndex:
    first = np.ones(dates.size, dtype=bool)
    return dates.tz_localize(zone, ambiguous=first, nonexistent="shift_forward")


def _months(calendar: Calendar) -> int:
    """In a step; 0 if it is no whole number of them."""
    is_whole = calendar.step is not None and not calendar.step % MEAN_MONTH
    return int(calendar.step // MEAN_MONTH) if is_whole else 0


def _offset(recent: pd.DatetimeIndex, calendar: Calendar) -> Any:
    """The rule of the month that the dates follow. A holiday may move a few of them."""
    offsets = [getattr(pd.offsets, name)(m) for name in _MONTHLY if (m := _months(calendar))]
    if calendar.step is not None and 13.5 < calendar.step / DAY < 17:
        offsets = [pd.offsets.SemiMonthBegin(day_of_month=day) for day in (15, 16)]
        offsets.append(pd.offsets.SemiMonthEnd())
    shares = [np.mean([each.is_on_offset(date) for date in recent]) for each in offsets]
    if max(shares, default=0) < 0.85 or not offsets[np.argmax(shares)].is_on_offset(recent[-1]):
        return None
    return offsets[np.argmax(shares)]


def _open_ticks(clock: Clock, calendar: Calendar, step: Any, count: int) -> Any:
    tried = count
    while True:
        ticks = clock.ticks[-1] + step * np.arange(1, tried + 1)
        if calendar.hours is not None:
            ticks = ticks[calendar.hours.is_open(local(ticks, clock.zone))]
        if ticks.size >= count:
            return ticks[:count]
        tried *= 2


def are_holidays(dates: "pd.Index[Any]", timeline: Timeline) -> Mask:
    """Whether each falls on a day of the year that has been a holiday twice, and never open."""
    calendar, clock = timeline.calendar, timeline.clock
    if calendar is None or clock is None or calendar.holidays is None:
        return np.zeros(dates.size, dtype=bool)
    closed, opened = (local(each, clock.zone) for each in (calendar.holidays, clock.ticks))
    days, years = np.unique(_day_codes(closed.normalize().unique()), return_counts=True)
    yearly = np.setdiff1d(days[years > 1], _day_codes(opened))
    return np.isin(_day_codes(pd.DatetimeIndex(dates)), yearly)


def _day_codes(dates: pd.DatetimeIndex) -> Any:
    return np.asarray(100 * dates.month + dates.day)


def as_given(
    times: "pd.Index[Any] | None", given: "pd.Index[Any] | None", last: int, count: int
) -> "pd.Index[Any]":
    """Future labels of the kind that the user gave: periods, years, row numbers or the times."""
    ahead = np.arange(1, count + 1)
    if isinstance(given, pd.PeriodIndex) and isinstance(times, pd.DatetimeIndex):
        return times.to_period(given.freq)  # type: ignore[arg-type]
    if given is not None and given.dtype.kind in "iu" and not given.hasnans:
        steps = np.diff(given.to_numpy(np.int64))
        if times is None and (steps == steps[0]).all():
            return pd.Index(int(given[last]) + int(steps[0]) * ahead, name=given.name)
        if isinstance(times, pd.DatetimeIndex) and given.max() < _LAST_YEAR:
            return pd.Index(times.year, dtype=np.int64, name=given.name)
        if times is not None and times.dtype.kind == "f" and not np.any(times.to_numpy() % 1):
            return times.astype(np.int64)
    if isinstance(given, pd.DatetimeIndex) and isinstance(times, pd.DatetimeIndex):
        with suppress(pd.errors.OutOfBoundsDatetime):  # Nanoseconds end in 2262.
            if ((alike := times.as_unit(given.unit)).as_unit(times.unit) == times).all():
                return alike
    return pd.Index(last + ahead) if times is None else times
