"""Which column is the likeliest series."""

import numpy as np
import pandas as pd

from tsrs.data import words
from tsrs.errors import InputError
from tsrs.formatting import listed


def likeliest(frame: pd.DataFrame, names: list[str], damaged: list[str]) -> str:
    """The column called "value" or "close", or else the first of measurements.

    ``damaged`` are columns of numbers that could not be read. They count, since an error is better
    than quietly taking the next.
    """
    usable = [name for name in names if name in damaged or name in frame.columns]
    for called in words.VALUE:
        for name in usable:
            if words.key(name) == called and (name in damaged or frame[name].notna().any()):
                return name
    for name in usable:
        if _has_a_bookkeeping_name(name):
            continue
        if name in damaged or (
            frame[name].min() < frame[name].max() and not is_bookkeeping(frame[name])
        ):
            return name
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
    return _has_a_bookkeeping_name(str(values.name)) or _counts(values)


def _has_a_bookkeeping_name(name: str) -> bool:
    is_counter = words.key(name) in words.COUNTER - {"index", "obs", "no"}
    return is_counter or words.names_only_a_time(name) or words.last_word(name) in words.IDENTIFIER


def _is_calendar_or_counter(values: "pd.Series[float]") -> bool:
    return _has_a_bookkeeping_name(str(values.name)) and _counts(values)


def _counts(values: "pd.Series[float]") -> bool:
    x = values.to_numpy()
    if (x[:100] % 1 > 0).any() and not 1000 <= x[0] < 3000:
        return False
    x = x[~np.isnan(x)]
    if x.size < 2 or np.abs(x).max() > 1e15:
        return False
    steps = np.diff(x)
    # Quarters, months and days count up, and start again from 1.
    in_cycles = (steps == 1) | ((x[1:] == 1) & (x[:-1] >= 4))
    are_years = x.min() >= 1000 and x.max() < 3000 and (steps >= 0).all() and (steps <= 1).all()
    # Row numbers may be reversed, or shuffled with the rows.
    is_numbering = x.min() in {0, 1} and x.size > 3 and x.max() == x.min() + x.size - 1
    is_numbering = is_numbering and bool((np.diff(np.sort(x)) == 1).all())
    is_a_clock = x.size >= 10 and 100 * steps.std() < steps.mean()
    return bool(in_cycles.all() or (steps == -1).all() or are_years or is_numbering or is_a_clock)
