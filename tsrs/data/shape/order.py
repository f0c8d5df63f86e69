"""Putting the rows in time order."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.data.doubts import Doubt
from tsrs.data.shape.mechanical import is_clock
from tsrs.data.times.oddness import in_days
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.timeline.steps import oldest_first


def in_time_order(frame: pd.DataFrame, is_unstacked: bool, notes: list[str]) -> pd.DataFrame:
    is_sorted = frame.index.is_monotonic_increasing  # asked first, it also settles uniqueness
    _report_repeats(frame.index, is_unstacked, notes)
    if is_sorted:
        return frame
    if way := oldest_first(frame.index):
        if way < 0:
            notes.append("Reversed the rows, which ran from newest to oldest.")
        return _holding_the_clock(frame.iloc[::way], notes)
    notes.append("Sorted the rows by time.")
    return frame.sort_index(kind="stable")


def doubt_countdown(frame: pd.DataFrame, series: str, notes: list[str]) -> None:
    """Without times, a counter that runs down may mean that the newest row comes first."""
    for name in frame.columns[: min(2, len(frame.columns) - 1)].drop(series, errors="ignore"):
        if frame[name].iloc[0] > frame[name].iloc[-1] and is_clock(frame[name].to_numpy()):
            message = f"Column {quoted(name)} counts down, so rows may run from newest to oldest."
            remedy = "If they do, choose it as the time column; if not, none (option time_column)."
            notes.append(Doubt(message, remedy))


def _report_repeats(times: "pd.Index[Any]", is_unstacked: bool, notes: list[str]) -> None:
    """A labelled series may be faster than its clock, but hardly than its month."""
    if times.is_unique:
        return
    repeats = int(times.duplicated().sum())
    note = f"Kept {counted(repeats, 'row')} with a repeated time."
    if 2 * repeats >= times.size:
        steps = np.diff(np.unique(in_days(times.to_numpy())))
        in_turn = times.is_monotonic_increasing or times.is_monotonic_decreasing
        if not (is_unstacked and in_turn and steps.size and steps.min() <= 1):
            raise InputError(
                f"{repeats:,} of {times.size:,} rows repeat a time in column {quoted(times.name)}, "
                "so the file seems to stack several series. Give each its own column; or, to take "
                "the rows as they stand, choose no time column (option time_column)."
            )
        if steps.min() == 1:
            note = Doubt(note, "If they belong to several series, give each a label.")
    notes.append(note)


def _holding_the_clock(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Sorting would shuffle an hour with its repeat, so the repeat waits at the hour's end."""
    if frame.index.is_monotonic_increasing:
        return frame
    notes.append("Kept the file's order in the hour that repeats when daylight saving ends.")
    return frame.set_axis(
        pd.Index(np.maximum.accumulate(frame.index.to_numpy()), name=frame.index.name)
    )
