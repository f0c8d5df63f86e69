"""When a series is closed: nights, weekends, holidays, and the hour that spring skips."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Ints, Mask

SATURDAY = 5
_MINUTE, _DAY, _WEEK = 1, 1440, 7 * 1440
# In working days. Easter takes two, and New York closed for four in September 2001. Some markets
# close for longer at one time of each year.
_LONGEST_HOLIDAY, _LONGEST_FESTIVAL = 4, 9
# A series that lacks more of its working days than this share, and a few more, has holes.
_MOST_HOLIDAYS, _A_FEW = 0.08, 5


class OpeningHours(NamedTuple):
    """For each minute of the week, whether a series is open. Times are on the local clock."""

    by_minute: Mask

    @classmethod
    def of(
        cls, present: pd.DatetimeIndex, absent: pd.DatetimeIndex, gaps: Ints, step: float
    ) -> "OpeningHours":
        """Closed at the times of the day or the week that it skips time and again.

        ``gaps`` says which gap each absent time lies in, and ``step`` is in minutes.
        """
        seen, missed, week = _minutes(present), _minutes(absent), np.arange(_WEEK)
        is_open = np.ones(_WEEK, dtype=bool)
        width = int(np.clip(round(step), _MINUTE, _DAY))
        lengths = np.bincount(gaps)[gaps] * step
        for cycle in (_DAY, _WEEK)[width == _DAY :]:
            # One long hole passes every slot many times, and says nothing of any.
            counted = missed[is_open[missed] & (lengths < cycle)]
            rows, skips = (
                np.bincount(each % cycle // width, minlength=cycle // width + 1)
                for each in (seen, counted)
            )
            is_closed = (skips > 4 * rows) & (skips * step > 1.5 * width)
            # Among scattered holes, a few slots are always skipped by chance.
            if 2 * skips[is_closed].sum() > counted.size:
                is_open &= ~is_closed[week % cycle // width]
        if seen.max() < SATURDAY * _DAY <= missed.max(initial=0):
            is_open[SATURDAY * _DAY :] = False
        return cls(is_open)

    @property
    def has_working_days(self) -> bool:
        return not self.by_minute.reshape(7, -1).any(axis=1).all()

    def is_open(self, times: pd.DatetimeIndex) -> Mask:
        return self.by_minute[_minutes(times)]

    def holidays(self, present: pd.DatetimeIndex, gaps: Ints, is_open: Mask, step: float) -> Mask:
        """For each gap, whether it is only a holiday or an early close."""
        days = self.by_minute.reshape(7, -1)
        a_day = max(days.sum() / days.any(axis=1).sum(), step)
        lacks = np.round(np.bincount(gaps, is_open, present.size - 1) * step / a_day)
        closes = np.bincount(gaps, ~is_open, present.size - 1) > 0
        if not self.has_working_days:
            return np.asarray(closes & (lacks == 0))
        is_holiday = (lacks <= _LONGEST_HOLIDAY) & (closes | (lacks > 0))
        longer = np.flatnonzero((lacks > _LONGEST_HOLIDAY) & (lacks <= _LONGEST_FESTIVAL))
        is_holiday[longer] = _comes_each_year(present[longer], present.year.nunique())
        if lacks[is_holiday].sum() > _MOST_HOLIDAYS * present.size * step / a_day + _A_FEW:
            is_holiday &= lacks == 0
        return np.asarray(is_holiday)


def _minutes(times: pd.DatetimeIndex) -> Ints:
    """Since Monday began. The epoch was a Thursday."""
    minutes = times.to_numpy().astype("datetime64[m]").astype(np.int64)
    return np.asarray((minutes + 3 * _DAY) % _WEEK)


def _comes_each_year(starts: pd.DatetimeIndex, years: int) -> Mask:
    """Within a month of the same date, since a lunar new year moves by that much."""
    days = np.sort(starts.day_of_year)
    alike = [np.sum(np.abs((days - day + 182) % 365 - 182) <= 31) for day in starts.day_of_year]
    return np.array(alike, dtype=int) > max(years / 2, 1)


def only_clocks_go_back(times: "pd.Index[Any]") -> bool:
    """Whether time runs back only where daylight saving ends: under an hour, on a Sunday night."""
    if not isinstance(times, pd.DatetimeIndex):
        return False
    steps, hour = np.diff(times.to_numpy()), np.timedelta64(1, "h")
    is_back = steps < 0 * hour
    after = times[1:][is_back]
    is_rare = after.normalize().is_unique
    return is_rare and bool((steps[is_back] >= -hour).all() and at_change_of_clocks(after).all())


def at_change_of_clocks(times: pd.DatetimeIndex) -> Mask:
    is_season = np.isin(times.month, (3, 4, 9, 10, 11))
    return np.asarray(is_season & (times.day_of_week == 6) & (times.hour <= 4))
