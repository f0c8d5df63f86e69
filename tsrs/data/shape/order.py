"""Putting the rows in time order."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.data.cells import Mask
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted

_HOUR = np.timedelta64(1, "h")


def in_time_order(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    is_sorted = frame.index.is_monotonic_increasing  # asked first, it also settles uniqueness
    _report_repeats(frame.index, notes)
    if is_sorted:
        return frame
    for step in (1, -1):
        rows = frame.iloc[::step]
        if rows.index.is_monotonic_increasing or _only_clocks_go_back(rows.index):
            if step < 0:
                notes.append("Reversed the rows, which ran from newest to oldest.")
            return _holding_the_clock(rows, notes)
    notes.append("Sorted the rows by time.")
    return frame.sort_index(kind="stable")


def _report_repeats(times: "pd.Index[Any]", notes: list[str]) -> None:
    if times.is_unique:
        return
    repeats = int(times.duplicated().sum())
    if 2 * repeats >= times.size:
        raise InputError(
            f"{repeats:,} of {times.size:,} rows repeat a time in column {quoted(times.name)}, so "
            "the file seems to stack several series. Give each its own column; or, to take the "
            "rows as they stand, choose no time column (option time_column)."
        )
    notes.append(f"Kept {counted(repeats, 'row')} with a repeated time.")


def _only_clocks_go_back(times: "pd.Index[Any]") -> bool:
    """Whether time runs back only where daylight saving ends: under an hour, on a Sunday night."""
    if not isinstance(times, pd.DatetimeIndex):
        return False
    steps = np.diff(times.to_numpy())
    is_back = steps < 0 * _HOUR
    after = times[1:][is_back]
    is_rare = after.normalize().is_unique
    return is_rare and bool((steps[is_back] >= -_HOUR).all() and at_change_of_clocks(after).all())


def at_change_of_clocks(times: pd.DatetimeIndex) -> Mask:
    is_season = np.isin(times.month, (3, 4, 9, 10, 11))
    return np.asarray(is_season & (times.day_of_week == 6) & (times.hour <= 4))


def _holding_the_clock(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Sorting would shuffle an hour with its repeat, so the repeat waits at the hour's end."""
    if frame.index.is_monotonic_increasing:
        return frame
    notes.append("Kept the file's order in the hour that repeats when daylight saving ends.")
    return frame.set_axis(
        pd.Index(np.maximum.accumulate(frame.index.to_numpy()), name=frame.index.name)
    )
