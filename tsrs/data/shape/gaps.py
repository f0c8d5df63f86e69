"""Periods that a regular series skips. A month left out is a gap; a weekend of a market is not."""

import numpy as np
import pandas as pd

from tsrs.data import limits
from tsrs.formatting import counted
from tsrs.timeline.calendar import LONG_BREAK, Calendar, Datetimes
from tsrs.timeline.closures import SATURDAY
from tsrs.timeline.times import time_labels

_FEWEST_WEEKEND_ROWS = 6


def with_gaps(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The frame, sorted by time, with an empty row for each skipped period."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    frame = _without_empty_weekends(frame, notes)
    assert isinstance(frame.index, pd.DatetimeIndex)
    times = (frame.index if frame.index.is_unique else frame.index.unique()).to_numpy()
    if times.size < 3:
        return frame
    calendar = Calendar.of(times)
    skipped = calendar.skipped
    # A file is padded only on an exact grid, and to under twice its rows. The questions find any
    # other holes from the times themselves.
    if skipped is None or not calendar.is_exact or skipped.size >= times.size:
        _report_long_break(frame.index, times, notes)
        return frame
    if not skipped.size:
        return frame
    limits.check_shape(len(frame) + skipped.size, frame.shape[1])
    index = pd.DatetimeIndex(skipped.astype(times.dtype), name=frame.index.name)
    empty = pd.DataFrame(np.nan, index, frame.columns)
    filled = pd.concat([frame, empty]).sort_index(kind="stable")
    notes.append(
        f"Left a gap for {counted(skipped.size, 'skipped period')}, starting with "
        f"{time_labels(filled.index, index[:1])[0]}."
    )
    return filled


def _without_empty_weekends(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Some offices list every day of the calendar, and leave the weekends empty."""
    if not frame.iloc[:, 0].hasnans:
        return frame
    is_weekend = pd.DatetimeIndex(frame.index).day_of_week >= SATURDAY
    count = int(is_weekend.sum())
    if not _FEWEST_WEEKEND_ROWS <= count < len(frame) / 2 or frame[is_weekend].count().any():
        return frame
    notes.append(f"Skipped {counted(count, 'row')} for weekends, none of which has a value.")
    return frame[~is_weekend]


def _report_long_break(index: pd.DatetimeIndex, times: Datetimes, notes: list[str]) -> None:
    steps = np.diff(times)
    longest = int(steps.argmax())
    if steps[longest] >= LONG_BREAK * np.median(steps):
        start, end = time_labels(index, pd.DatetimeIndex(times[longest : longest + 2]))
        notes.append(
            f"The times are unevenly spaced, with the longest break from {start} to {end}."
        )
