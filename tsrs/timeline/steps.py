"""From a pandas index to each row's step in time."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.errors import Caveat
from tsrs.formatting import counted
from tsrs.timeline.calendar import (
    DAY,
    HOUR,
    LONG_BREAK,
    SATURDAY,
    Datetimes,
    at_change_of_clocks,
    only_clocks_go_back,
    skipped_periods,
)
from tsrs.timeline.labels import time_labels

# More skipped periods than this, or than there are values, would only fill the memory.
_MOST_SKIPPED = 1_000_000
# No night, weekend or holiday closes a market for this long.
_LONGEST_CLOSURE = 14 * DAY
_TIMES_NAMED = 3
_EPOCH = pd.Timestamp(0)


class Timeline(NamedTuple):
    """The steps of a series, oldest first. A period that the index skips is a step too."""

    # The time of each step, or the index as it came if that holds no times.
    times: "pd.Index[Any] | None"
    # The step of each row; None where every row is already in its place.
    steps: Ints | None = None
    # What was found amiss with the times, but for skipped periods.
    caveats: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, index: "pd.Index[Any] | None") -> "Timeline":
        times = as_times(index)
        if times is None or times.size < 3:
            return cls(index)
        if times.hasnans:
            return cls(None, None, (_untimed(int(np.sum(times.isna()))),))
        order, caveats = _time_order(times)
        ordered = times if order is None else times[order]
        datetimes = _datetimes(ordered)
        caveats += _repeats(ordered)
        skipped = _skipped(datetimes if ordered.is_unique else np.unique(datetimes))
        if skipped is None:
            caveats += (_unplaced_break(ordered),)
        if skipped is None or not skipped.size:
            return cls(ordered, None if order is None else np.argsort(order), caveats)
        steps = np.arange(times.size) + np.searchsorted(skipped, datetimes)
        every = np.insert(datetimes, np.searchsorted(datetimes, skipped), skipped)
        steps = steps if order is None else steps[np.argsort(order)]
        return cls(_like(ordered, every), steps, caveats)

    @property
    def skipped(self) -> int:
        """How many steps have no row."""
        return 0 if self.steps is None else int(self.steps.max()) + 1 - self.steps.size

    def by_step(self, values: Floats) -> Floats:
        """From rows to steps along the last axis, with NaN for each skipped period."""
        if self.steps is None:
            return values
        placed = np.full((*values.shape[:-1], self.steps.size + self.skipped), np.nan)
        placed[..., self.steps] = values
        return placed

    def by_row(self, values: Floats) -> Floats:
        """The way back from `by_step`."""
        return values if self.steps is None else values[..., self.steps]

    def gaps(self) -> tuple[Caveat, ...]:
        if self.steps is None or self.times is None or not self.skipped:
            return ()
        first = np.flatnonzero(np.bincount(self.steps) == 0)[:1]
        return (
            Caveat(
                "gaps",
                f"The times skip {counted(self.skipped, 'period')}, starting with "
                f"{time_labels(self.times, self.times[first])[0]}. A trend or a season keeps each "
                "value at its time, but in a block the two sides of a gap count as neighbors.",
                'If they are long or many, keep them in place with "dwb".',
                detail="skipped",
            ),
        )


_Times = pd.DatetimeIndex | pd.TimedeltaIndex


def as_times(index: "pd.Index[Any] | None") -> _Times | None:
    """Dates, periods, durations, or dates that were left as text in the ISO format."""
    if index is None or isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if index.dtype.kind == "M":  # Arrow's dates and times
        return pd.DatetimeIndex(index)
    kind = index.inferred_type
    is_text = kind == "string" and bool(index.str.match(r"\d{4}-\d\d").all())
    if not (is_text or kind in ("date", "datetime")):
        return None
    # Offsets may differ from row to row, and UTC is the one clock that holds them all.
    times = pd.to_datetime(index, format="ISO8601" if is_text else None, utc=True, errors="coerce")
    return None if is_text and times.hasnans else times.tz_localize(None)


def for_an_axis(index: "pd.Index[Any] | None") -> "pd.Index[Any] | None":
    """Dates on their own clock, or rising numbers; None for any other index."""
    if isinstance(times := as_times(index), pd.DatetimeIndex):
        return times.tz_localize(None)
    if times is not None:
        return times.total_seconds().rename("seconds")
    is_numeric = index is not None and index.dtype.kind in "iuf" and index.is_monotonic_increasing
    return index if is_numeric else None


def _time_order(times: _Times) -> tuple[Ints | None, tuple[Caveat, ...]]:
    """The rows from oldest to newest, or None if they come that way."""
    # Without a zone, the hour that repeats in autumn is told from its twin only by its place.
    is_naive = getattr(times, "tz", None) is None
    if times.is_monotonic_increasing or (is_naive and only_clocks_go_back(times)):
        return None, ()
    if times.is_monotonic_decreasing or (is_naive and only_clocks_go_back(times[::-1])):
        order, found = np.arange(times.size)[::-1], "ran from newest to oldest"
    else:
        order, found = times.argsort(kind="stable"), "were not in the order of their times"
    message = f"The values {found}, so they were put in time order."
    return order, (Caveat("time_order", message, "Sort them first, with sort_index()."),)


def _datetimes(times: _Times) -> Datetimes:
    if isinstance(times, pd.TimedeltaIndex):
        return np.asarray(_EPOCH + times)
    if _steps_in_utc(times):
        return times.tz_convert(None).to_numpy()
    return np.maximum.accumulate(times.tz_localize(None).to_numpy())


def _steps_in_utc(times: pd.DatetimeIndex) -> bool:
    """Hours are even in UTC, and days on the local clock."""
    if times.tz is None:
        return False
    steps = np.diff(times.unique().tz_convert(None).to_numpy())
    return bool(not steps.size or np.median(steps) <= HOUR or not (steps % steps.min()).any())


def _like(times: _Times, datetimes: Datetimes) -> _Times:
    """The way back from `_datetimes`."""
    index = pd.DatetimeIndex(datetimes, name=times.name)
    if isinstance(times, pd.TimedeltaIndex):
        return index - _EPOCH
    return index.tz_localize("UTC").tz_convert(times.tz) if _steps_in_utc(times) else index


def _repeats(times: _Times) -> tuple[Caveat, ...]:
    if times.is_unique:
        return ()
    repeats = times[times.duplicated()]
    if isinstance(repeats, pd.DatetimeIndex) and repeats.tz is None:
        at_night = at_change_of_clocks(repeats) & (repeats.hour > 0)
        if at_night.all():
            return ()
    named = time_labels(times, repeats.unique()[:_TIMES_NAMED])
    others = repeats.nunique() - len(named)
    more = f" and {others:,} more" if others else ""
    return (
        Caveat(
            "repeated_times",
            f"The times repeat in {repeats.size:,} of {times.size:,} rows: {', '.join(named)}"
            f"{more}. Each row counts as a step of its own, and so as new evidence.",
            "If they are copies, keep one row for each time.",
        ),
    )


def _skipped(datetimes: Datetimes) -> Datetimes | None:
    """The times that are missing among distinct ones; None if they are too many to hold."""
    if datetimes.size < 3:
        return datetimes[:0]
    most = max(_MOST_SKIPPED, datetimes.size)
    skipped = skipped_periods(datetimes, least_present=datetimes.size / (datetimes.size + most))
    if skipped is None:
        skipped = _in_long_breaks(datetimes, most)
    return None if skipped is None else skipped.astype(datetimes.dtype)


def _in_long_breaks(datetimes: Datetimes, most: int) -> Datetimes | None:
    """For uneven times, such as a market's: the steps that would fit into each long break."""
    steps = np.diff(datetimes)
    is_break = steps >= LONG_BREAK * np.median(steps)
    dates = pd.DatetimeIndex(datetimes)
    on_weekdays = dates.is_normalized and dates.day_of_week.max() < SATURDAY
    if on_weekdays or is_break.sum() > 1:
        is_break &= steps >= _LONGEST_CLOSURE
    usual = steps[~is_break].mean()
    if steps[is_break].sum() / usual > most:
        return None
    fills = [datetimes[:0]]
    for start, length in zip(datetimes[:-1][is_break], steps[is_break], strict=True):
        if on_weekdays and np.median(steps) == DAY:
            days = np.arange(start + DAY, start + length, DAY)
            fills.append(days[np.is_busday(days.astype("datetime64[D]"))])
        else:
            count = round(length / usual)
            fills.append(start + length * (np.arange(1, count) / count))
    return np.concatenate(fills)


def _unplaced_break(times: _Times) -> Caveat:
    longest = int(np.diff(_datetimes(times)).argmax())
    start, end = time_labels(times, times[longest : longest + 2])
    return Caveat(
        "gaps",
        f"The break from {start} to {end} is too long to keep in place, so its two sides count as "
        "neighbors, even for a trend.",
        "Check those times, or use one side of the break.",
        detail="skipped",
    )


def _untimed(rows: int) -> Caveat:
    return Caveat(
        "time_order",
        f"The index has no time for {counted(rows, 'row')}, so the values were taken in the order "
        "in which they came, one step apart.",
        "Drop those rows, or give them times.",
    )
