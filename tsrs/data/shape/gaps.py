"""Periods that a regular series skips. A month left out is a gap; a weekend of a market is not."""

import numpy as np
import pandas as pd

from tsrs.data import limits
from tsrs.data.cells import Moments, Positions
from tsrs.data.shape.order import at_change_of_clocks
from tsrs.data.times.moments import DAY, MONTH
from tsrs.data.transforms import time_labels
from tsrs.formatting import counted

_HOUR = np.timedelta64(1, "h")
_SATURDAY = 5
_FEWEST_WEEKEND_ROWS = 6
# A break this many usual steps long is worth a note, even where steps are uneven.
_LONG_BREAK = 10


def with_gaps(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The frame, sorted by time, with an empty row for each skipped period."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    frame = _without_empty_weekends(frame, notes)
    assert isinstance(frame.index, pd.DatetimeIndex)
    times = frame.index.to_numpy()
    if not frame.index.is_unique:
        times = np.unique(times)
    if times.size < 3:
        return frame
    skipped = _skipped(times)
    if skipped is None:
        _report_long_break(frame.index, times, notes)
    if skipped is None or not skipped.size:
        return frame
    limits.check_shape(len(frame) + skipped.size, frame.shape[1])
    index = pd.DatetimeIndex(skipped.astype(times.dtype), name=frame.index.name)
    filled = pd.concat([frame, pd.DataFrame(np.nan, index, frame.columns)]).sort_index(
        kind="stable"
    )
    notes.append(
        f"Left a gap for {counted(skipped.size, 'skipped period')}, starting with "
        f"{time_labels(filled.index, index[:1])[0]}."
    )
    return filled


def _without_empty_weekends(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Some offices list every day of the calendar, and leave the weekends empty."""
    if not frame.iloc[:, 0].hasnans:
        return frame
    is_weekend = pd.DatetimeIndex(frame.index).day_of_week >= _SATURDAY
    count = int(is_weekend.sum())
    if not _FEWEST_WEEKEND_ROWS <= count < len(frame) / 2 or frame[is_weekend].count().any():
        return frame
    notes.append(f"Skipped {counted(count, 'row')} for weekends, none of which has a value.")
    return frame[~is_weekend]


def _skipped(times: Moments) -> Moments | None:
    """The times that the calendar of the series has and the series lacks; None if it has none."""
    steps = np.diff(times)
    if steps.min() == steps.max():
        return times[:0]
    is_monthly = steps.min() >= 20 * DAY and np.median(steps) >= 28 * DAY
    if is_monthly and (months := _skipped_months(times)) is not None:
        return months
    ticks = _absent(times.astype(np.int64))
    if ticks is None:
        return None
    skipped = ticks.astype(times.dtype)
    if not skipped.size or steps.min() > DAY:
        return skipped
    if _keeps_opening_hours(pd.DatetimeIndex(times), pd.DatetimeIndex(skipped)):
        return None
    # Local clocks jump an hour when daylight saving starts.
    after = np.searchsorted(times, skipped)
    is_jump = steps[after - 1] == steps.min() + _HOUR
    index = pd.DatetimeIndex(skipped)
    is_spring = at_change_of_clocks(index) & np.isin(index.hour, (1, 2))
    return np.delete(skipped, is_jump & is_spring)


def _skipped_months(times: Moments) -> Moments | None:
    months = times.astype("datetime64[M]")
    absent = _absent(months.astype(np.int64))
    days = (times - months) // DAY
    # Every fourth week drifts through the month, where a monthly date stays near one day.
    if absent is None or np.ptp(days) > 7:
        return None
    starts = absent.astype("datetime64[M]")
    last_days = (starts + MONTH) - DAY
    if ((times + DAY).astype("datetime64[M]") > months).mean() > 0.5:
        return np.asarray(last_days)
    return np.asarray(np.minimum(starts + int(np.median(days)) * DAY, last_days))


def _absent(ticks: Positions) -> Positions | None:
    """What is absent from an even sequence; None unless it is mostly there."""
    steps = np.diff(ticks)
    step = steps.min()
    if step == 0 or (steps % step).any() or 2 * (steps == step).sum() < steps.size:
        return None
    places = (ticks - ticks[0]) // step
    if places[-1] >= 2 * ticks.size:
        return None
    is_absent = np.ones(places[-1] + 1, dtype=bool)
    is_absent[places] = False
    return np.asarray(ticks[0] + step * np.flatnonzero(is_absent))


def _keeps_opening_hours(present: pd.DatetimeIndex, skipped: pd.DatetimeIndex) -> bool:
    """Whether some day of the week or hour of the day is skipped time and again."""
    if present.is_normalized and present.day_of_week.max() < _SATURDAY:
        return True
    for unit, size in (("day_of_week", 7), ("hour", 24)):
        seen = np.bincount(getattr(present, unit), minlength=size)
        missed = np.bincount(getattr(skipped, unit), minlength=size)
        for closed in np.flatnonzero(missed > 4 * seen):
            days = skipped[getattr(skipped, unit) == closed].normalize().nunique()
            if days > 1 or (unit == "day_of_week" and closed >= _SATURDAY):
                return True
    return False


def _report_long_break(index: pd.DatetimeIndex, times: Moments, notes: list[str]) -> None:
    steps = np.diff(times)
    longest = int(steps.argmax())
    if steps[longest] >= _LONG_BREAK * np.median(steps):
        start, end = time_labels(index, pd.DatetimeIndex(times[longest : longest + 2]))
        notes.append(
            f"The times are unevenly spaced, with the longest break from {start} to {end}. "
            "The rows on either side of a break count as neighbors."
        )
