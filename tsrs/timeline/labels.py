"""Times as they appear in messages and on controls."""

from typing import Any

import pandas as pd


def time_labels(index: "pd.Index[Any]", times: "pd.Index[Any]") -> list[str]:
    """Some times of an index, written no finer than the index needs."""
    if isinstance(index, pd.TimedeltaIndex):
        return [str(time) for time in times]
    if not isinstance(index, pd.DatetimeIndex):
        return [f"{time:.12g}" for time in times]
    if not index.is_normalized:
        width = len("2000-01-01 00:00:00")
    elif (index.day != 1).any():
        width = len("2000-01-01")
    else:
        width = len("2000" if (index.month == 1).all() else "2000-01")
    return [str(time)[:width] for time in times]
