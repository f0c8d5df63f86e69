"""Which column is the likeliest series."""

import numpy as np
import pandas as pd

from tsrs.data import words
from tsrs.data.doubts import Doubt
from tsrs.data.shape.mechanical import is_mechanical
from tsrs.data.times.datetimes import is_whole
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted
from tsrs.series import FEWEST_VALUES

_MOST_LEVELS = 6


def likeliest(frame: pd.DataFrame, names: list[str], damaged: list[str], notes: list[str]) -> str:
    """The column called "value" or "close", or else the first of measurements.

    ``damaged`` are columns of numbers that could not be read. They count, since an error is better
    than quietly taking the next.
    """
    usable = [name for name in names if name in damaged or name in frame.columns]
    for name in words.called_the_value(usable):
        if name in damaged or frame[name].notna().any():
            return name
    # A code of few levels comes last.
    measured = (
        name
        for name in sorted(
            usable, key=lambda name: name not in damaged and _is_a_code(frame[str(name)])
        )
        if not _has_a_bookkeeping_name(name) and (name in damaged or not is_mechanical(frame[name]))
    )
    if (first := next(measured, None)) is not None:
        second = next(measured, None) if first == names[0] and _only_rises(frame, first) else None
        if second is None or _only_rises(frame, second):
            return first
        # A simulation's clock starts at zero, and may take steps of any size.
        x = frame[first]
        is_clock = 0 <= x.iloc[0] <= x.diff().max() and (x % 1).any()
        chosen, other = (second, first) if is_clock else (first, second)
        why = "The first column has no name and only rises, as a clock would."
        remedy = f"If {quoted(other)} is the series, choose it as the column."
        notes.append(Doubt(f"Took {quoted(chosen)} as the series. {why}", remedy, chosen))
        return chosen
    # What is left is constant, or counts like row numbers, but may still be what was meant.
    for name in reversed(names):
        is_row_names = words.is_unnamed(name) and len(names) > 1 and name == names[0]
        is_read = name in frame.columns and not is_row_names
        if is_read and not (_has_a_bookkeeping_name(name) and is_mechanical(frame[name])):
            return name
    if unread := [name for name in names if name not in frame.columns]:
        return unread[-1]
    raise InputError(
        f"The file holds only times or row numbers, in {listed(names)}. Add a column of values."
    )


def is_bookkeeping(values: "pd.Series[float]") -> bool:
    """Whether a column counts rows or calendar units, and so is unlikely to be the series."""
    return _has_a_bookkeeping_name(str(values.name)) or is_mechanical(values)


def _is_a_code(column: "pd.Series[float]") -> bool:
    """A few whole numbers that are named so, or unlike counts seldom change or skip some."""
    x = column.iloc[:: len(column) // 2_000 + 1].dropna().to_numpy()
    levels = np.unique(x)
    if not 0 < levels.size <= min(_MOST_LEVELS, x.size / 3) or not is_whole(levels, -9, 999).all():
        return False
    is_unlike_counts = np.mean(x[1:] != x[:-1]) < 0.2 or np.ptp(levels) > levels.size
    return bool(is_unlike_counts or words.names_a_flag(str(column.name)))


def _has_a_bookkeeping_name(name: str) -> bool:
    is_counter = words.key(name) in words.COUNTER - {"index", "obs", "no"}
    return is_counter or words.names_only_a_time(name) or words.is_identifier(name)


def _only_rises(frame: pd.DataFrame, name: str) -> bool:
    """In a table with neither names nor times, such a column may be an uneven clock."""
    if name not in frame or not isinstance(frame.index, pd.RangeIndex):
        return False
    x = frame[name]
    is_long = len(frame) >= FEWEST_VALUES
    return is_long and words.is_unnamed(name) and x.is_monotonic_increasing and x.is_unique
