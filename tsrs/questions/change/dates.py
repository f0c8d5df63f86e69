"""From the time of a change, as it was given, to the rows after it; and back to a label."""

import datetime
import re
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Ints, Mask
from tsrs.columns import Columns
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import as_times, time_labels
from tsrs.transforms.ranges import bound


def rows_from(at: Any, given: Columns) -> Mask:
    """Those at that time or later."""
    n = given.values.shape[-1]
    index: Any = pd.RangeIndex(n) if given.row_labels is None else given.row_labels
    times, is_numbered = as_times(index), index.dtype.kind in "iuf"
    if isinstance(times, pd.DatetimeIndex):
        # Years and their parts can be named by their own numbers, as in 1983.5 or 198307.
        number = pd.to_numeric(str(at), errors="coerce") if is_numbered else 0
        if (number % 1 or number > 9999) and index.min() <= number <= index.max():
            return np.asarray(index >= number)
        if isinstance(at, tuple) and at in index:
            at = times[index.get_loc(at)]
        return np.asarray(times >= _as_date(at, times))
    try:
        if isinstance(times, pd.TimedeltaIndex):
            return np.asarray(times >= pd.Timedelta(at))
        if times is not None or (is_numbered and index.is_monotonic_increasing):
            return np.asarray(index >= float(at))
        return np.arange(n) >= int(np.flatnonzero(index == at)[0])
    except (ValueError, TypeError, IndexError):
        raise InputError(
            f"The time of the change must be a label like {quoted(index[n // 2])}, got "
            f"{quoted(at)}."
        ) from None


def steps_of(given: Columns, timeline: Timeline) -> Ints:
    """The step of each row."""
    return np.arange(given.values.shape[-1]) if timeline.steps is None else timeline.steps


def in_words(step: int, timeline: Timeline) -> str:
    """As the series writes its times."""
    if (times := timeline.times) is None or (
        isinstance(times, pd.RangeIndex) and not timeline.clock
    ):
        return f"position {step if times is None else times[step]}"
    if times.dtype.kind not in "Mmiuf":
        return quoted(times[step])
    return time_labels(times, times[[step]])[0]


def _as_date(at: Any, times: pd.DatetimeIndex) -> Any:
    if isinstance(at, pd.Period):
        at = as_times(pd.PeriodIndex([at]))[0]  # type: ignore[index]
    if isinstance(at, Real) and float(at).is_integer():
        at = f"{float(at):.0f}"
    try:
        if not isinstance(at, datetime.date | np.datetime64):
            # Only with the year first can a date not be misread.
            at = str(at) if re.match(r"\d{4}-\d\d-\d\d[ T]", str(at)) else bound(times, str(at))
        date: Any = pd.Timestamp(at)
    except ValueError:
        date = pd.NaT
    if pd.isna(date):
        example = time_labels(times, times[[times.size // 2]])[0]
        raise InputError(
            f"The time of the change must be a year or a date like {quoted(example)}, got "
            f"{quoted(at)}."
        )
    if date.tz is None:
        return date.tz_localize(times.tz, ambiguous=True, nonexistent="shift_forward")
    return date.tz_convert(times.tz)
