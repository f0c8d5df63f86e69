"""`changes` and `with_gaps`: from one step of a series to the next."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.columns import Columns, as_columns
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import as_times


def changes(x: Any) -> Any:
    """Take each value less the one a step before it.

    Unlike ``diff``, it follows the times: it takes no change across a hole, whether that is rows
    of NaN or absent rows, but spans a weekend or a market's holiday.

    Parameters
    ----------
    x : array_like
        A series or a table, as for `estimate`. Each column has its own step.

    Returns
    -------
    pandas.Series, pandas.DataFrame or ndarray
        With the same rows. The first value, and the first after each hole, become NaN.

    Examples
    --------
    >>> import pandas as pd, tsrs
    >>> tsrs.changes(pd.Series([1, 2, 4, 9, 10], [2001, 2002, 2003, 2007, 2008])).tolist()
    [nan, 1.0, 2.0, nan, 1.0]
    """
    given = as_columns(x, None)
    times = as_times(given.row_labels)
    found = [_changes(column, times) for column in np.atleast_2d(given.values)]
    return _like(given, np.array(found), given.row_labels)


def with_gaps(x: Any) -> Any:
    """Put the rows in time order, with a row of NaN for each skipped period and holiday.

    After that, a shift by one row is a lag of one step.

    Parameters
    ----------
    x : array_like
        A series or a table, as for `estimate`. Years become dates.

    Returns
    -------
    pandas.Series, pandas.DataFrame or ndarray

    Examples
    --------
    >>> import pandas as pd, tsrs
    >>> tsrs.with_gaps(pd.Series([5, 2, 1], pd.Index([4, 2, 1], name="day"))).to_dict()
    {1: 1.0, 2: 2.0, 3: nan, 4: 5.0}
    """
    given = as_columns(x, None)
    timeline = Timeline.of(given.row_labels, with_holidays=True)
    index = given.row_labels if timeline.times is None else timeline.times
    return _like(given, np.atleast_2d(timeline.by_step(given.values)), index)


def _changes(values: Floats, times: "pd.Index[Any] | None") -> Floats:
    """The steps are those of the known values, so a row of NaN is the same as no row."""
    known = np.flatnonzero(~np.isnan(values))
    steps: Ints = known
    if times is not None and not times.hasnans:
        own = Timeline.of(times[known]).steps
        steps = np.arange(known.size) if own is None else own
    order = np.argsort(steps)
    rows, is_next = known[order], np.diff(steps[order]) == 1
    found = np.full(values.size, np.nan)
    found[rows[1:][is_next]] = np.diff(values[rows])[is_next]
    return found


def _like(given: Columns, columns: Floats, index: "pd.Index[Any] | None") -> Any:
    if index is None:
        return columns.T if given.is_table else columns[0]
    if given.is_table:
        return pd.DataFrame(columns.T, index, given.names)
    return pd.Series(columns[0], index, name=given.name)
