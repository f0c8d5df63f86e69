"""The calendar that some times follow: its step, and the steps that they skip."""

from datetime import tzinfo
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsrs.arrays import Floats, Ints, Mask
from tsrs.timeline.closures import OpeningHours, at_change_of_clocks

Datetimes: TypeAlias = NDArray[np.datetime64]
# Dates without a zone, or plain numbers.
Ticks: TypeAlias = NDArray[Any]

MINUTE, HOUR = np.timedelta64(1, "m"), np.timedelta64(1, "h")
DAY, MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
MEAN_MONTH = np.timedelta64(2_629_800, "s")
# Steps this close to each other are alike, as months are, or those of a clock that drifts.
ALIKE = 0.25
# Where fewer of the steps are the shortest one, that is only the precision of the clock.
_LEAST_SHORTEST = 1 / 4
_LEAST_ALIKE = 2 / 3
# Among uneven times, a break is this many usual steps long; one of several, also two weeks.
LONG_BREAK, _LONGEST_QUIET = 10, 14 * DAY
# More skipped steps than this, and than there are times, would only fill the memory.
_MOST_SKIPPED = 1_000_000
# A market is open for a fifth of the week.
_MOST_CLOSED = 6


class Calendar(NamedTuple):
    """Of times that rise strictly. A month left out is skipped; a market's weekend is not."""

    # In the times' own type. None if they are uneven, as those of a log of events are.
    step: Any
    # None if they are too many to hold.
    skipped: Ticks | None
    # Whether every time lies exactly on a grid of that step, which never closes.
    is_exact: bool = False
    hours: OpeningHours | None = None
    # The times that it lacks on a holiday or after an early close.
    holidays: Ticks | None = None

    @classmethod
    def of(cls, times: Ticks, zone: tzinfo | None = None) -> "Calendar":
        """With a ``zone``, the times are in UTC."""
        if times.size < 2:
            return cls(None, times[:0])
        are_dates, most = times.dtype.kind == "M", max(_MOST_SKIPPED, times.size)
        if are_dates and (by_month := _by_month(times)) is not None:
            return by_month
        gaps = np.diff(times)
        if gaps.min() == gaps.max():
            return cls(gaps[0], times[:0], is_exact=True)
        is_exact = _is_a_grid(gaps / gaps.min())
        step = gaps.min() if is_exact else np.median(gaps)
        sizes = gaps / step
        if not is_exact and np.mean(np.abs(sizes - 1) <= ALIKE) < _LEAST_ALIKE:
            return cls(None, _in_long_breaks(times, most))
        may_close = are_dates and step < 4 * DAY
        if sizes.sum() - sizes.size > most * (_MOST_CLOSED if may_close else 1):
            return cls(None, _in_long_breaks(times, most))
        found = cls(step, None, is_exact)
        skipped, which = between(times, sizes)
        if may_close and skipped.size:
            found, is_skipped = found._with_closures(times, skipped, which, zone)
            skipped = skipped[is_skipped]
        return found._replace(skipped=skipped if skipped.size <= most else None)

    def _with_closures(
        self, times: Datetimes, absent: Datetimes, gaps: Ints, zone: tzinfo | None
    ) -> "tuple[Calendar, Mask]":
        """Also returns which of the absent times are still skipped."""
        present, missed, step = local(times, zone), local(absent, zone), self.step / MINUTE
        hours = OpeningHours.of(present, missed, gaps, step)
        is_due = hours.is_open(missed)
        if zone is None and self.step <= HOUR:  # Local clocks jump when daylight saving starts.
            is_jump = np.diff(times)[gaps] == self.step + HOUR
            is_due &= ~(is_jump & at_change_of_clocks(missed) & (missed.hour <= 2))
        if hours.by_minute.all():
            return self, is_due
        is_off = is_due & hours.holidays(present, gaps, is_due, step)[gaps]
        holidays = absent[is_off] if is_off.any() else None
        found = self._replace(is_exact=False, hours=hours, holidays=holidays)
        return found, is_due & ~is_off


def local(times: Datetimes, zone: tzinfo | None) -> pd.DatetimeIndex:
    """What the clocks of a zone show at some times in UTC."""
    index = pd.DatetimeIndex(times)
    return index if zone is None else index.tz_localize("UTC").tz_convert(zone).tz_localize(None)


def between(times: Ticks, sizes: Floats) -> tuple[Ticks, Ints]:
    """The times that cut each gap into about that many steps, and the gap that each lies in."""
    parts = np.maximum(np.round(sizes), 1).astype(np.int64)
    gaps = np.repeat(np.arange(parts.size), parts - 1)
    places = np.arange(1, gaps.size + 1) - np.searchsorted(gaps, gaps)
    filled = times[gaps] + np.diff(times)[gaps] / parts[gaps] * places
    return filled.astype(times.dtype), gaps


def _is_a_grid(sizes: Floats) -> bool:
    """Whether gaps of these sizes, in units of the shortest, are whole steps."""
    whole = np.round(sizes)
    is_near = np.abs(sizes - whole) < 1e-6 * np.minimum(whole, 1000)
    return bool(is_near.all() and np.mean(whole == 1) >= _LEAST_SHORTEST)


def _by_month(times: Datetimes) -> Calendar | None:
    """Months differ in length, so a calendar of months, quarters or years counts those."""
    gaps = np.diff(times)
    if gaps.min() < 20 * DAY or np.median(gaps) < 28 * DAY or (gaps == 28 * DAY).all():
        return None
    months = times.astype("datetime64[M]")
    days, apart = (times - months) // DAY, np.diff(months).astype(np.int64)
    # Every fourth week drifts through the month, where a monthly date stays near one day.
    if np.ptp(days) > 7 or not apart.min():
        return None
    step = np.gcd.reduce(apart)
    if step % 12 and np.mean(apart == step) < _LEAST_SHORTEST:
        return None
    starts = between(months, apart / step)[0]
    skipped = (starts + MONTH) - DAY
    if ((times + DAY).astype("datetime64[M]") > months).mean() <= 0.5:
        skipped = np.minimum(starts + int(np.median(days)) * DAY, skipped)
    return Calendar(step * MEAN_MONTH, skipped.astype(times.dtype), is_exact=True)


def _in_long_breaks(times: Ticks, most: int) -> Ticks | None:
    """For uneven times: the steps that would fit into each long break."""
    gaps = np.diff(times)
    is_break = gaps >= LONG_BREAK * np.median(gaps)
    if is_break.sum() > 1 and times.dtype.kind == "M":
        is_break &= gaps >= _LONGEST_QUIET
    sizes = np.where(is_break, gaps / gaps[~is_break].mean(), 1)
    return None if sizes.sum() - sizes.size > most else between(times, sizes)[0]
