"""The calendar's periods, and what a series lacks of each, by its own step."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import ndimage

from tsrs.arrays import Floats, Mask
from tsrs.errors import InputError
from tsrs.timeline.calendar import ALIKE, DAY, MEAN_MONTH, MONTH, Calendar, Datetimes, local
from tsrs.timeline.clock import Clock

PERIODS = {"day": "D", "week": "W-MON", "month": "MS", "quarter": "QS", "year": "YS"}
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_MOST_PERIODS = 5_000_000

# A step is the series' own where it makes up that many of so many gaps in a row.
_STEADY, _WINDOW = 11, 15
# Rows are events if more than this share of them break the step, or the count of rows a time.
_MOST_IRREGULAR = 1 / 3
# Events cover the time up to twice the longest wait among so many at that end.
_NEAREST_EVENTS = 20
# At an end of a series that keeps holidays, so many working days may be one, as 1 January is.
_HOLIDAYS_AT_AN_END = {"month": 1, "quarter": 3, "year": 3}


def period_starts(times: Datetimes, period: str) -> Datetimes:
    """The day on which the period of each time starts. A week starts on Monday."""
    if period in _MONTHS_IN:
        return _first_month(times, _MONTHS_IN[period]).astype("datetime64[D]")
    days = times.astype("datetime64[D]")
    return days if period == "day" else np.busday_offset(days, 0, "backward", weekmask="Mon")


def every_period(first: np.datetime64, last: np.datetime64, period: str) -> pd.DatetimeIndex:
    """Their starts, from the period of one time to that of another."""
    start, end = period_starts(np.array([first, last]), period).astype("datetime64[s]")
    if (end - start) / DAY > _MOST_PERIODS:
        raise InputError(f"The dates run from {start} to {end}, which is too long. Check them.")
    return pd.date_range(start, end, freq=PERIODS[period], unit="s")


class Schedule(NamedTuple):
    """The times at which a series has a value or is due one, on the local clock.

    The first ones are those that it has. They reach to both ends of their periods.
    """

    times: Datetimes
    # How many days each stands for. They differ where a record changes its step.
    weights: Floats
    # Which of them lie before the first value or after the last.
    is_outside: Mask
    # Whether the rows are events. Then no time is due, but for a mark in an unfinished period.
    is_log: bool = False

    @classmethod
    def of(cls, clock: Clock, period: str) -> "Schedule":
        """The clock has a tick for each value."""
        ticks = clock.distinct
        stretches = [_Stretch.of(Clock(each, clock.zone)) for each in _of_one_step(ticks)]
        counts = np.diff(np.searchsorted(clock.ticks, ticks, "right"), prepend=0)
        breaks = np.concatenate([each.breaks for each in stretches])
        is_monthly = counts.max() == 1 and all(each.months for each in stretches)
        is_irregular = (
            ticks.size < 2 or np.mean(breaks[:-1] | (np.diff(counts) != 0)) > _MOST_IRREGULAR
        )
        if is_irregular and not is_monthly:
            return cls._of_events(clock, period)
        due = [each.absent(before, after, period) for before, each, after in _neighbors(stretches)]
        present = [each.times for each in stretches]
        weights = np.repeat([each.days for each in stretches] * 2, list(map(len, present + due)))
        times = np.concatenate(present + due)
        return cls(times, weights, (times < present[0][0]) | (times > present[-1][-1]))

    @classmethod
    def _of_events(cls, clock: Clock, period: str) -> "Schedule":
        times = local(clock.distinct, clock.zone).to_numpy()
        waits, (start, end) = np.diff(times), _bounds(times, period)
        marks = [
            mark
            for mark, quiet, nearest in (
                (start, times[0] - start, waits[:_NEAREST_EVENTS]),
                (end - np.timedelta64(1, "s"), end - times[-1], waits[-_NEAREST_EVENTS:]),
            )
            if quiet > 2 * max(nearest, default=0 * DAY)
        ]
        every = np.append(times, np.array(marks, dtype=times.dtype))
        return cls(every, np.ones(every.size), np.arange(every.size) >= times.size, is_log=True)


class _Stretch(NamedTuple):
    """A part of a record that has one step."""

    clock: Clock
    calendar: Calendar

    @classmethod
    def of(cls, clock: Clock) -> "_Stretch":
        calendar = clock.calendar()
        if calendar.skipped is None:
            longest = int(np.diff(clock.ticks).argmax())
            start, end = local(clock.ticks[longest : longest + 2], clock.zone)
            raise InputError(
                f"The series breaks off from {start} to {end}, for too many steps to count. Check "
                "those times, or use one side of the break."
            )
        return cls(clock, calendar)

    @property
    def months(self) -> int:
        """Its step, if that is whole months."""
        step = self.calendar.step
        return 0 if step is None or step <= 29 * DAY else _whole(step / MEAN_MONTH)

    @property
    def times(self) -> Datetimes:
        return self._local(self.clock.ticks)

    @property
    def days(self) -> float:
        """How many days a value stands for, with its share of the nights and weekends."""
        step, hours = self.calendar.step, self.calendar.hours
        return 1.0 if step is None else step / DAY / (hours.by_minute.mean() if hours else 1)

    @property
    def breaks(self) -> Mask:
        """For each time, whether the next one fails to come a step later, or after a closure."""
        ticks, (step, skipped, *_) = self.clock.ticks, self.calendar
        if step is None or skipped is None:
            return np.ones(ticks.size, dtype=bool)
        is_early = np.diff(ticks) < (1 - ALIKE) * step
        return np.append(is_early | (np.diff(np.searchsorted(skipped, ticks)) > 0), False)

    @property
    def reach(self) -> tuple[np.datetime64, np.datetime64]:
        """The time that its values cover: for a monthly one, the whole of its month."""
        first, last = self.times[[0, -1]]
        if not self.months:
            return first, last + np.timedelta64(1, "us")
        start, end = _first_month(np.array([first, last]), self.months)
        return start, end + self.months * MONTH

    def absent(self, before: "_Stretch | None", after: "_Stretch | None", period: str) -> Datetimes:
        """What it skips, and what it lacks up to its neighbors or the ends of its periods."""
        assert self.calendar.skipped is not None
        start, end = _bounds(self.times, period)
        start = start if before is None else max(start, before.reach[1])
        end = end if after is None else min(end, after.reach[0])
        beyond = [self._beyond(0, start, period), self._beyond(-1, end, period)]
        return np.concatenate([self._local(self.calendar.skipped), *beyond])

    def _beyond(self, side: int, limit: np.datetime64, period: str) -> Datetimes:
        """Its further steps from the first time (0) back to a limit, or from the last (−1) on."""
        step, hours, own = self.calendar.step, self.calendar.hours, self.times[side]
        if step is None:
            return self.times[:0]
        if abs(limit - own) / step > _MOST_PERIODS:  # One mark says enough.
            return np.array([limit + side * step], dtype=own.dtype)
        steps = np.arange(1, int(abs(limit - own) / step) + 2) * (1 if side else -1)
        ticks = (own if self.months else self.clock.ticks[side]) + steps * step
        times = self._local(ticks)
        # A clock that drifts may bring a value just inside the limit, or just outside.
        slack = step * (0 if self.calendar.is_exact or hours else ALIKE)
        times = times[times < limit - slack] if side else times[times >= limit + slack]
        if hours is not None:
            times = times[hours.is_open(pd.DatetimeIndex(times))]
        days = np.unique(times.astype("datetime64[D]")).size
        keeps_holidays = self.calendar.holidays is not None
        is_holiday = keeps_holidays and days <= _HOLIDAYS_AT_AN_END.get(period, 0)
        return np.asarray(times[:0] if is_holiday else times)

    def _local(self, ticks: Datetimes) -> Datetimes:
        """A monthly value stands in the middle of its month, however it was stamped."""
        times = local(ticks, self.clock.zone).to_numpy()
        if self.months:
            return np.asarray(times.astype("datetime64[M]") + 14 * DAY, times.dtype)
        return times


def _of_one_step(ticks: Datetimes) -> list[Datetimes]:
    """The times, cut where their step changes for good, as when a monthly record turns daily."""
    gaps = np.diff(ticks) / DAY
    if gaps.size < _WINDOW or gaps.max() <= (1 + ALIKE) * gaps.min():
        return [ticks]
    usual = ndimage.median_filter(gaps, _WINDOW, mode="mirror")
    around = np.pad(gaps, _WINDOW // 2, mode="reflect")
    alike = sum(np.abs(around[k : k + gaps.size] / usual - 1) <= ALIKE for k in range(_WINDOW))
    steady = np.flatnonzero(np.asarray(alike) >= _STEADY)
    cuts = []
    for turn in np.flatnonzero(np.abs(np.diff(np.log(usual[steady]))) > np.log(1.5)):
        last, first = steady[turn : turn + 2]
        old, new = (np.abs(np.log(gaps[last:first] / usual[each])) for each in (last, first))
        shared = last + int(np.sum(old < new))
        # The time between the two steps is the longer one's if it has that step to itself.
        longer = "datetime64[M]" if max(usual[last], usual[first]) > 27 else "datetime64[D]"
        is_alone = np.sum(ticks.astype(longer) == ticks[shared].astype(longer)) == 1
        cuts.append(shared + (is_alone == (usual[last] > usual[first])))
    return [ticks[first:last] for first, last in pairwise([0, *cuts, ticks.size]) if last > first]


def _neighbors(stretches: list[_Stretch]) -> "zip[tuple[Any, _Stretch, Any]]":
    return zip([None, *stretches[:-1]], stretches, [*stretches[1:], None], strict=True)


def _bounds(times: Datetimes, period: str) -> tuple[np.datetime64, np.datetime64]:
    """The start of the first time's period, and the end of the last one's."""
    start, last = period_starts(times[[0, -1]], period)
    if period in _MONTHS_IN:
        return start, (last.astype("datetime64[M]") + _MONTHS_IN[period]).astype(last.dtype)
    return start, last + (7 if period == "week" else 1)


def _first_month(times: Datetimes, months: int) -> Datetimes:
    """Of the quarter, the year or any so many months that each time lies in."""
    own = times.astype("datetime64[M]")
    return np.asarray(own - own.astype(np.int64) % months)


def _whole(count: float) -> int:
    """The whole number that it is close to, or else 0."""
    return round(count) if abs(count - round(count)) < 0.1 else 0
