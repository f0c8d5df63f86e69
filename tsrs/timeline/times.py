"""What counts as time: dates, durations, years, and numbers that have a name."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.timeline.calendar import DAY, Datetimes
from tsrs.timeline.units import unit_named

# Dates, durations, or plain numbers.
Times: TypeAlias = "pd.Index[Any]"

# Other numbers are years only if they are called so.
_PLAIN_YEARS, _NAMED_YEARS = (1450, 2200), (1000, 2999)


def as_times(index: "pd.Index[Any] | None") -> "Times | None":
    """The times that an index holds, with years as dates. Bare row numbers are none."""
    if index is None:
        return None
    if isinstance(index, pd.MultiIndex):
        return _of_levels(index)
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(np.asarray(index), name=index.name)
    if index.dtype.kind == "m":
        return pd.TimedeltaIndex(index)
    if (dates := as_dates(index)) is not None:
        return dates
    if index.inferred_type == "string" and _all_match(index, r"\d{4}$"):
        return _as_years(index.astype(float))
    if index.inferred_type not in ("integer", "floating", "mixed-integer-float") or index.empty:
        return None
    if not isinstance(index.dtype, np.dtype) or index.dtype.kind == "O":
        index = pd.Index(index.to_numpy(float, na_value=np.nan), name=index.name)
    if (dates := _as_years(index)) is not None:
        return dates
    return index if index.name not in (None, "") and _orders_the_rows(index) else None


def as_dates(values: "pd.Index[Any]") -> pd.DatetimeIndex | None:
    """Dates of any type, periods, or dates that were left as text with the year first."""
    if isinstance(values, pd.DatetimeIndex):
        return values
    if isinstance(values, pd.PeriodIndex):
        return _starts(values)
    if values.dtype.kind == "M":  # Arrow's dates and times
        return pd.DatetimeIndex(values)
    if values.dtype.kind in "biuf":
        return None
    kind = values.inferred_type
    if kind in ("date", "datetime"):
        if not any(getattr(each, "tzinfo", None) for each in values):
            naive = np.where(values.isna(), None, values).astype("datetime64[us]")  # type: ignore[call-overload]
            return pd.DatetimeIndex(naive, name=values.name)
        return _on_one_clock(values)
    if kind == "string" and _all_match(values, r"\d{4}-?Q[1-4]$"):
        return _starts(pd.PeriodIndex(values, freq="Q"))
    if kind == "period" and isinstance(periods := pd.Index(list(values)), pd.PeriodIndex):
        return _starts(periods.rename(values.name))
    if kind == "string" and _all_match(values, r"\d{4}([-/]\d\d?\b|-\d\d|\.\d\d\.\d\d)"):
        dates = _on_one_clock(values, "ISO8601")
        return None if dates.hasnans else dates
    return None


def from_decimal_years(values: Floats) -> Datetimes:
    """The months, quarters or years that they stamp; or else the days, or the very moments."""
    distinct = np.unique(values)
    step = np.median(np.diff(distinct)) if distinct.size > 1 else 1
    for months in (1, 3, 12):
        if abs(step * 12 / months - 1) < 0.1:
            # A period is stamped with its start, rounded either way, or with its middle.
            period = np.floor(values * 12 / months + 0.1)
            if np.unique(period).size == distinct.size:
                return _months(period * months)
    year, fraction = np.divmod(values, 1)
    start, end = _months(12 * year), _months(12 * year + 12)
    moments = start + (end - start) * fraction
    days = (moments + np.timedelta64(288, "m")).astype("datetime64[D]").astype(moments.dtype)
    return np.asarray(days if np.unique(days).size == distinct.size else moments)


def for_an_axis(index: "pd.Index[Any] | None") -> "pd.Index[Any] | None":
    """Dates on their own clock, or rising numbers; None for any other index."""
    if isinstance(times := as_times(index), pd.DatetimeIndex):
        return times.tz_localize(None)
    if isinstance(times, pd.TimedeltaIndex):
        return times.total_seconds().rename("seconds")
    is_numeric = index is not None and index.dtype.kind in "iuf" and index.is_monotonic_increasing
    return index if is_numeric else None


def _as_years(index: "pd.Index[Any]") -> pd.DatetimeIndex | None:
    """Whole or decimal years, and years with their parts in one number, as in 202001."""
    unit = unit_named(index.name)
    first, last = _NAMED_YEARS if unit == "year" else _PLAIN_YEARS
    low, high = index.min(), index.max()
    if not high >= first or index.hasnans:
        return None
    if first <= low and high < last + 1 and unit in (None, "year"):
        return pd.DatetimeIndex(from_decimal_years(index.to_numpy(float)), name=index.name)
    for size in (10, 100, 10_000):
        if first <= low // size and high // size <= last and not (index % 1).to_numpy().any():
            dates = _unpacked(*np.divmod(index.to_numpy(np.int64), size), size)
            return None if dates is None else pd.DatetimeIndex(dates, name=index.name)
    return None


def _unpacked(year: Any, part: Any, size: int) -> Datetimes | None:
    """A year with its quarter, its month, its ISO week, or its month and day."""
    if part.min() < 1:
        return None
    if size == 10:
        return _months(12 * year + 3 * (part - 1)) if part.max() <= 4 else None
    if size == 100 and part.max() <= 12:
        return _months(12 * year + part - 1)
    if size == 100:
        fourth = (_months(12 * year) + 3 * DAY).astype("datetime64[D]")
        mondays = np.busday_offset(fourth, part - 1, "backward", weekmask="Mon")
        return mondays.astype("datetime64[us]") if part.max() <= 53 else None
    month, day = np.divmod(part, 100)
    dates = _months(12 * year + month - 1) + (day - 1) * DAY
    return dates if (pd.DatetimeIndex(dates).month == month).all() else None


def _of_levels(index: pd.MultiIndex) -> "Times | None":
    """A year with its month or its quarter, or else the one level that dates every row."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    size = {"month": 100, "quarter": 10}.get(unit_named(index.names[-1]) or "")
    if size and len(levels) == 2 and all(level.dtype.kind in "iu" for level in levels):
        year, part = (level.to_numpy(np.int64) for level in levels)
        return _as_years(pd.Index(year * size + part))
    dated = [dates for level in levels if (dates := as_dates(level)) is not None]
    return dated[0] if len(dated) == 1 and dated[0].is_unique else None


def _orders_the_rows(index: "pd.Index[Any]") -> bool:
    """A month's or an hour's number comes round again, and sorting by it would shuffle the rows."""
    if np.isinf(index).any() or not index.min() < index.max():
        return False
    runs_one_way = index.is_monotonic_increasing or index.is_monotonic_decreasing
    return runs_one_way or index.duplicated().mean() < 0.1


def _months(since_year_zero: Any) -> Datetimes:
    months = (since_year_zero - 12 * 1970).astype(np.int64)
    return np.asarray(months.astype("datetime64[M]").astype("datetime64[us]"))


def _starts(periods: pd.PeriodIndex) -> pd.DatetimeIndex:
    """Pandas 2 would go by way of nanoseconds, which reach back only to 1677."""
    unit = "ns" if periods.freqstr.endswith("ns") else "us"
    ticks = periods.asfreq(unit, "START").astype(np.int64).to_numpy()
    return pd.DatetimeIndex(ticks.view(f"datetime64[{unit}]"), name=periods.name)


def _on_one_clock(values: "pd.Index[Any]", form: str | None = None) -> pd.DatetimeIndex:
    """Offsets may differ from row to row, and UTC is the one clock that holds them all."""
    return pd.to_datetime(values, format=form, utc=True, errors="coerce").tz_localize(None)


def _all_match(texts: "pd.Index[Any]", pattern: str) -> bool:
    return bool(texts[:1].str.match(pattern).all() and texts.str.match(pattern, na=False).all())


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
