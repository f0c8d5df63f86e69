"""`before_after`: one series, on the two sides of a time."""

import datetime
import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsrs.arrays import Seed
from tsrs.columns import Columns, as_columns
from tsrs.data.transforms import bound
from tsrs.dependence.missing import observed
from tsrs.dependence.patterns import best_split
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, quoted
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.methods import Method, MethodLike
from tsrs.questions.base import Posed, Question, Result
from tsrs.questions.groups import each_posed, minus, separately
from tsrs.series import FEWEST_VALUES
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.timeline.labels import time_labels
from tsrs.timeline.steps import as_times

_PLACES = ("after the change", "before the change")


def before_after(
    x: ArrayLike,
    at: Any = None,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> Any:
    """Estimate how much a statistic changed at a time: after, minus before.

    Each side is resampled on its own, so its spread and its memory may change too.

    Parameters
    ----------
    x : array_like
        A series or a table, with at least 10 values on each side.
    at : label, optional
        Where "after" starts: a date, a year, or another label of the index; without an index, a
        position. By default tsrs takes the time at which a step fits best, and warns that the
        p-value then flatters.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    Estimate or JointEstimate
        As from `difference`. Its ``parts`` are after and before.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.before_after(tsrs.load_sample("nile_flow"), 1899, rng=1)
    >>> round(result.value), [round(part.value) for part in result.parts]
    (-248, [850, 1098])
    """
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    return Change(as_statistic(statistic), at).ask(x, method, request, nan_policy)


@dataclass(frozen=True)
class Change(Question):
    """After a time, minus before it. With None for the time, tsrs looks for one."""

    statistic: Statistic
    at: Any = None

    def posed(self, data: Any, nan_policy: str) -> Posed:
        given = as_columns(data, None)
        is_after = self.rows_after(data, given)
        counts = [
            int(np.sum(side & ~np.isnan(np.atleast_2d(given.values)).any(axis=0)))
            for side in (~is_after, is_after)
        ]
        if min(counts) < FEWEST_VALUES:
            raise InputError(
                f"A change at {quoted(self.at)} leaves {counted(counts[0], 'value')} before it and "
                f"{counts[1]:,} after, but each side needs {FEWEST_VALUES}. Choose a time nearer "
                "the middle of the series."
            )
        sides = [_rows(given, side) for side in (is_after, ~is_after)]
        return each_posed(sides, self.statistic, nan_policy, _PLACES)

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        after, before = separately(posed, method, request, _PLACES)
        result = minus(after, before, ("after", "before"), request)
        return (
            result if self.at is not None else result.with_warnings((_flatters(start_of(posed)),))
        )

    def rows_after(self, data: Any, given: Columns) -> NDArray[np.bool_]:
        n = given.values.shape[-1]
        if self.at is None:
            return _after_best_step(data, n)
        index: Any = pd.RangeIndex(n) if given.row_labels is None else given.row_labels
        if isinstance(times := as_times(index), pd.DatetimeIndex):
            return np.asarray(times >= _as_date(self.at, times))
        try:
            if times is not None:
                return np.asarray(times >= pd.Timedelta(self.at))
            if index.dtype.kind in "iuf" and index.is_monotonic_increasing:
                return np.asarray(index >= float(self.at))
            return np.arange(n) >= int(np.flatnonzero(index == self.at)[0])
        except (ValueError, TypeError, IndexError):
            raise InputError(
                f"The time of the change must be a label like {quoted(index[n // 2])}, got "
                f"{quoted(self.at)}."
            ) from None


def start_of(posed: Posed) -> str:
    """The first time after the change, as the series writes its times."""
    after, before = (group[0].data for group in posed)
    if (times := after.timeline.times) is None or before.timeline.times is None:
        return f"position {before.given.values.shape[-1]}"
    first = times[after.positions[:1]]
    if times.dtype.kind not in "Mmiuf":
        return quoted(first[0])
    return time_labels(before.timeline.times.append(times), first)[0]


def _as_date(at: Any, times: pd.DatetimeIndex) -> Any:
    if isinstance(at, pd.Period):
        at = at.start_time
    if isinstance(at, Real) and float(at).is_integer():
        at = f"{float(at):.0f}"
    try:
        if not isinstance(at, datetime.date | np.datetime64):
            # Only with the year first can a date not be misread.
            at = (
                str(at)
                if re.match(r"\d{4}(Q\d|-\d\d-\d\d[ T])", str(at))
                else bound(times, str(at))
            )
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


def _after_best_step(data: Any, n: int) -> NDArray[np.bool_]:
    known = observed(data, "omit", None)
    values = np.atleast_2d(known.values)[0]
    if values.size < 2 * FEWEST_VALUES:
        raise InputError(
            f"A change needs {FEWEST_VALUES} values on each side, but the series has only "
            f"{values.size}. Use a longer one."
        )
    start = known.positions[best_split(values, max(values.size // 10, FEWEST_VALUES))]
    steps = np.arange(n) if known.timeline.steps is None else known.timeline.steps
    return np.asarray(steps >= start)


def _rows(given: Columns, kept: NDArray[np.bool_]) -> Any:
    """Those rows, in the form in which the data came."""
    values = given.values[..., kept].T
    index = np.flatnonzero(kept) if given.row_labels is None else given.row_labels[kept]
    if given.dtypes is not None:
        return pd.DataFrame(values, index, given.names).astype(given.dtypes)
    return (
        values.reshape(len(values), -1)
        if given.is_table
        else pd.Series(values, index, name=given.name)
    )


def _flatters(start: str) -> Caveat:
    return Caveat(
        "chosen_date",
        f"tsrs chose {start} because the level differs most there, so the change and its p-value "
        "flatter: even a series with no change has such a time.",
        "Give a time that you know from elsewhere, such as that of a decision.",
        detail=start,
    )
