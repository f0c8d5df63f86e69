"""Tables with one year a row, and its months or quarters across."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.data import words
from tsrs.data.times.datetimes import dates
from tsrs.data.times.periods import first_month
from tsrs.formatting import listed

SERIES_NAME = "value"


def period_columns(index: "pd.Index[Any]", names: list[str]) -> dict[str, int]:
    """The month in which each column's period starts; nothing, for any other kind of table."""
    if not isinstance(index, pd.DatetimeIndex) or not index.is_year_start.all():
        return {}
    named = {name: month for name in names if (month := first_month(name)) and month <= 12}
    months = sorted(named.values())
    is_quarterly = months == [1, 4, 7, 10] and not any(name[0] in "tT" for name in named)
    is_monthly = len(months) == 12 or (len(months) >= 3 and all(map(words.month_number, named)))
    if len(set(months)) == len(months) and (is_quarterly or is_monthly):
        return named
    is_numbered = [name.lstrip("0") for name in names[:12]] == list(map(str, range(1, 13)))
    # Twelve columns with no names, and perhaps the year's total.
    is_bare = len(names) in {12, 13} and all(map(words.is_unnamed, names))
    if (is_numbered and "13" not in names) or is_bare:
        return {name: month for month, name in enumerate(names[:12], 1)}
    return {}


def unrolled(frame: pd.DataFrame, periods: dict[str, int], notes: list[str]) -> pd.DataFrame:
    """One series, with each row's periods one after another."""
    names, months = list(periods), np.array(list(periods.values()))
    years = pd.DatetimeIndex(frame.index).year.to_numpy()[:, None]
    # A table of seasons runs from, say, July to June of the next year.
    wraps = np.diff(months, prepend=0) < 0
    index = pd.DatetimeIndex(
        dates(years + wraps.cumsum() * (wraps.sum() == 1), months).ravel(), name="date"
    )
    notes.append(f"Joined the columns {listed(names[:1])} to {listed(names[-1:])} into one series.")
    if others := [name for name in frame.columns if name not in periods]:
        notes.append(f"Left out the columns beside them: {listed(others)}.")
    values = frame.reindex(columns=names).to_numpy().ravel()
    return pd.DataFrame({SERIES_NAME: values}, index)
