"""Finding the column that tells the time."""

import re
import warnings
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from tsrs.data.numbers import is_number
from tsrs.errors import InputError
from tsrs.formatting import quoted

_YEAR_NAMES = frozenset({"year", "yr"})
_TIME_NAMES = _YEAR_NAMES | {"date", "time", "datetime", "timestamp", "period", "t"}
_COUNTER_NAMES = _TIME_NAMES | {"month", "day", "quarter", "week", "index", "id", "row", "obs"}


def find_times(cells: pd.DataFrame) -> "pd.Index[Any] | None":
    """The first column of dates, or else of numbered times, as an index that bears its name."""
    if cells.shape[1] == 1:
        return None
    for read in (_dates, _numbered_times):
        for name in cells:
            if (times := read(cells[name])) is not None:
                return times.rename(name)
    return None


def is_bookkeeping(values: "pd.Series[float]") -> bool:
    """Whether a column counts rows or calendar units, and so is unlikely to be the series."""
    if str(values.name).lower() in _COUNTER_NAMES:
        return True
    x = values.to_numpy()
    steps = np.diff(x)
    # Quarters, months and days count up, and start again from 1.
    counts = (steps == 1) | ((x[1:] == 1) & (x[:-1] >= 4))
    years = (x[1:] >= 1000) & (x[1:] < 3000) & (steps >= 0) & (steps <= 1)
    return bool(counts.all() or years.all())


def _dates(cells: "pd.Series[str]") -> "pd.Index[Any] | None":
    first = next((cell for cell in cells.iloc[:5] if re.search(r"\d", cell)), "")
    if is_number(first) or not (layouts := _layouts(first)):
        return None
    readings = [
        pd.DatetimeIndex(pd.to_datetime(cells, format=layout, errors="coerce", utc=True))
        for layout in layouts
    ]
    complete = [times.tz_localize(None) for times in readings if not times.hasnans]
    if not complete:
        position = int(min((np.flatnonzero(times.isna()) for times in readings), key=len)[0])
        raise InputError(
            f"Column {quoted(cells.name)} must hold a date on every line, got "
            f"{quoted(cells.iloc[position])} on line {cells.index[position]:,}. "
            "Correct or remove that line."
        )
    candidates = [times for times in complete if _is_sorted(times)] or complete
    if len({times.argsort(kind="stable").tobytes() for times in candidates}) > 1:
        raise InputError(
            f"The order of the rows depends on whether dates such as {quoted(first)} have the day "
            "or the month first. Write them as year-month-day, like 2024-01-31."
        )
    # Monthly dates misread with day and month swapped would bunch up in January.
    return max(candidates, key=lambda times: times.max() - times.min())


def _layouts(cell: str) -> list[str]:
    """The date formats that a cell could be written in."""
    if re.match(r"\d{4}-\d\d(-\d\d|$)", cell):
        return ["ISO8601"]
    if short := re.fullmatch(r"\d\d?([/.-])\d\d?\1\d\d", cell):
        return [short[1].join(parts) for parts in (("%m", "%d", "%y"), ("%d", "%m", "%y"))]
    day_first = [False] if re.match(r"\d{4}", cell) else [False, True]
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        guesses = [guess_datetime_format(cell, dayfirst=choice) for choice in day_first]
    return [layout for layout in dict.fromkeys(guesses) if layout and "%Y" in layout]


def _numbered_times(cells: "pd.Series[str]") -> "pd.Index[Any] | None":
    """Years as dates, and other numbers under a name such as "time" as they are."""
    name = str(cells.name).lower()
    may_be_years = name in _TIME_NAMES or name == "column 1"
    if not may_be_years or not all(map(is_number, cells)):
        return None
    numbers = pd.Index([float(cell) for cell in cells])
    if not numbers.is_unique or not np.isfinite(numbers).all():
        return None
    four_digits = all(re.fullmatch(r"[12]\d{3}", cell) for cell in cells)
    if four_digits and (name in _YEAR_NAMES or (np.abs(np.diff(numbers)) == 1).all()):
        return pd.DatetimeIndex(np.array(cells, dtype="datetime64[Y]").astype("datetime64[s]"))
    if name in _YEAR_NAMES or (name in _TIME_NAMES and _is_sorted(numbers)):
        whole = (numbers % 1 == 0).all() and np.abs(numbers).max() < 2**53
        return numbers.astype(int) if whole else numbers
    return None


def _is_sorted(times: "pd.Index[Any]") -> bool:
    return times.is_monotonic_increasing or times.is_monotonic_decreasing
