"""`aggregate`."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.columns import as_columns
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.formatting import counted
from tsrs.timeline.labels import time_labels
from tsrs.timeline.steps import as_times

Data = TypeVar("Data", "pd.Series[float]", pd.DataFrame)

PERIODS = {"week": "W-MON", "month": "MS", "quarter": "QS", "year": "YS"}
SUMMARIES = ("mean", "sum", "last")
# Of the usual number of values in a period. February has 90% of January's days, and a market's
# week with a holiday 80% of another's.
_ENOUGH = 0.75


def aggregate(x: Data, to: str, by: str = "mean") -> Data:
    """Turn a dated series or table into one value for each week, month, quarter or year.

    A period with under three quarters of the usual number of values would stand for a part of the
    season, or give too small a sum. So it becomes a gap, or at an end is dropped, with a warning.

    Parameters
    ----------
    x : pandas.Series or pandas.DataFrame
        With an index of dates.
    to : {"week", "month", "quarter", "year"}
        Each is labelled by its first day. A week starts on Monday.
    by : {"mean", "sum", "last"}
        A sum suits amounts and log returns, and the last value suits prices.

    Examples
    --------
    >>> import tsrs
    >>> yearly = tsrs.aggregate(tsrs.load_sample("nino12_sst_monthly"), "year")
    >>> yearly.size, round(float(yearly.iloc[0]), 2)
    (61, 21.95)
    """
    table, caveats = aggregated(x, to, by)
    issue_warnings(caveats)
    result: Any = (
        pd.Series(table.iloc[:, 0].array, table.index, name=x.name)
        if isinstance(x, pd.Series)
        else table
    )
    return result  # type: ignore[no-any-return]


def aggregated(x: Any, to: str, by: str) -> tuple[pd.DataFrame, tuple[Caveat, ...]]:
    rule = PERIODS[checks.one_of(to, "period", PERIODS)]
    checks.one_of(by, "summary", SUMMARIES)
    given = as_columns(x, None)
    times = as_times(given.row_labels)
    if not isinstance(times, pd.DatetimeIndex) or times.hasnans:
        raise InputError(
            f"Values can be gathered by {to} only if each has a date, but these have not. Give the "
            "series an index of dates."
        )
    frame = pd.DataFrame(np.atleast_2d(given.values).T, times, given.names).sort_index(
        kind="stable"
    )
    periods = frame.resample(rule, closed="left", label="left")
    counts, sizes = periods.count(), periods.size()
    if (sizes > 0).mean() < 0.5 and sizes.max() == 1:
        raise InputError(f"The values lie further apart than a {to}. Choose a longer period.")
    enough = counts >= _ENOUGH * counts[counts > 0].median()
    if by == "sum" and len(counts) > 3:  # Even a little too few would look like a fall.
        inner = sizes.iloc[1:-1][enough.iloc[1:-1].any(axis=1)]
        enough.iloc[[0, -1]] &= (sizes.iloc[[0, -1]] >= inner.min()).to_numpy()[:, None]
    table: pd.DataFrame = periods.agg(by).where(enough)
    partial = table.index[(~enough & (counts > 0)).any(axis=1)]
    caveats = []
    if partial.size:
        message = (
            f"Left out {counted(partial.size, to)} with too few values, starting with "
            f"{time_labels(table.index, partial[:1])[0]}."
        )
        caveats.append(Caveat("partial_periods", message, "Check that those may be left out."))
    if by == "sum" and (holes := int((enough & counts.lt(sizes, axis=0)).any(axis=1).sum())):
        message = f"In {counted(holes, to)}, the sum counts a missing value as 0."
        caveats.append(Caveat("partial_periods", message, "If that is wrong, use the mean."))
    return table.loc[table.first_valid_index() : table.last_valid_index()], tuple(caveats)
