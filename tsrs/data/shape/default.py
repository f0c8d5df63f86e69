"""Which column is the likeliest series."""

import pandas as pd

from tsrs.data import words
from tsrs.data.doubts import Doubt
from tsrs.data.shape.mechanical import is_mechanical
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted
from tsrs.series import FEWEST_VALUES


def likeliest(frame: pd.DataFrame, names: list[str], damaged: list[str], notes: list[str]) -> str:
    """The column called "value" or "close", or else the first of measurements.

    ``damaged`` are columns of numbers that could not be read. They count, since an error is better
    than quietly taking the next.
    """
    usable = [name for name in names if name in damaged or name in frame.columns]
    for name in words.called_the_value(usable):
        if name in damaged or frame[name].notna().any():
            return name
    measured = (
        name
        for name in usable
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
        notes.append(
            Doubt(
                f"Took {quoted(chosen)} as the series. The first column has no name and only "
                "rises, as a clock would.",
                f"If {quoted(other)} is the series, choose it as the column.",
                chosen,
            )
        )
        return chosen
    # What is left is constant, or counts like row numbers, but may still be what was meant.
    for name in reversed(names):
        is_row_names = words.is_unnamed(name) and len(names) > 1 and name == names[0]
        if name in frame.columns and not is_row_names and not _is_calendar_or_counter(frame[name]):
            return name
    if unread := [name for name in names if name not in frame.columns]:
        return unread[-1]
    raise InputError(
        f"The file holds only times or row numbers, in {listed(names)}. Add a column of values."
    )


def is_bookkeeping(values: "pd.Series[float]") -> bool:
    """Whether a column counts rows or calendar units, and so is unlikely to be the series."""
    return _has_a_bookkeeping_name(str(values.name)) or is_mechanical(values)


def _has_a_bookkeeping_name(name: str) -> bool:
    is_counter = words.key(name) in words.COUNTER - {"index", "obs", "no"}
    return is_counter or words.names_only_a_time(name) or words.last_word(name) in words.IDENTIFIER


def _is_calendar_or_counter(values: "pd.Series[float]") -> bool:
    return _has_a_bookkeeping_name(str(values.name)) and is_mechanical(values)


def _only_rises(frame: pd.DataFrame, name: str) -> bool:
    """In a table with neither names nor times, such a column may be an uneven clock."""
    if name not in frame or not isinstance(frame.index, pd.RangeIndex):
        return False
    x = frame[name]
    is_long = len(frame) >= FEWEST_VALUES
    return is_long and words.is_unnamed(name) and x.is_monotonic_increasing and x.is_unique
