"""`remove_trend` and `remove_season`."""

from __future__ import annotations

from collections.abc import Callable
from typing import overload

import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.columns import as_columns
from tsrs.dependence.patterns import line_of, season_of
from tsrs.errors import InputError, issue_warnings
from tsrs.series import complete_positions, require_moderate_scale
from tsrs.timeline.steps import Timeline


@overload
def remove_trend(x: pd.Series[float]) -> pd.Series[float]: ...
@overload
def remove_trend(x: ArrayLike) -> Floats: ...
def remove_trend(x: ArrayLike) -> Floats | pd.Series[float]:
    """Subtract the least-squares line, and keep the mean.

    Parameters
    ----------
    x : array_like
        The series. A gap (NaN) stays, and counts as a step, as does a period that its dates skip.

    Returns
    -------
    ndarray or pandas.Series
        A Series keeps its index and its name.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.remove_trend([0, 2, 2, 2, 4, 5, 5, 7, 9, 9]).round(1)
    array([4.5, 5.5, 4.5, 3.5, 4.5, 4.5, 3.5, 4.5, 5.5, 4.5])
    """
    return _without(x, lambda y, at, timeline: line_of(y, timeline.in_steps(at)), "a straight line")


@overload
def remove_season(x: pd.Series[float], period: float) -> pd.Series[float]: ...
@overload
def remove_season(x: ArrayLike, period: float) -> Floats: ...
def remove_season(x: ArrayLike, period: float) -> Floats | pd.Series[float]:
    """Subtract a pattern that repeats, and keep the mean and any trend.

    Parameters
    ----------
    x : array_like
        The series. A gap (NaN) stays, and counts as a step, as does a period that its dates skip.
    period : float
        The steps in one cycle, from 2 to half the series: 12 for months, 52.179 for weeks. A whole
        number gives each step of the cycle its own mean; any other, up to six sine waves.

    Returns
    -------
    ndarray or pandas.Series
        A Series keeps its index and its name.

    Examples
    --------
    >>> import tsrs
    >>> nino = tsrs.load_sample("nino12_sst_monthly")
    >>> print(nino.std().round(1), tsrs.remove_season(nino, 12).std().round(1))
    2.2 1.1
    """
    half = complete_positions(as_columns(x, 1).values).size // 2
    period = checks.between(period, "The season's period", 2, half, "half the series")
    return _without(x, lambda y, at, _: season_of(y, at, period), "its season", with_holidays=True)


def _without(
    x: ArrayLike,
    fit: Callable[[Floats, Ints, Timeline], Floats],
    pattern: str,
    with_holidays: bool = False,
) -> Floats | pd.Series[float]:
    given = as_columns(x, 1)
    timeline = Timeline.of(given.row_labels, with_holidays)
    values = timeline.by_step(given.values)
    positions = complete_positions(values)
    issue_warnings(timeline.caveats, depth=2)
    known = values[positions]
    require_moderate_scale(known)
    values[positions] = rest = known - fit(known, positions, timeline)
    if rest.std() < 1e-9 * known.std():
        raise InputError(f"The series is nothing but {pattern}, so removing that leaves no data.")
    rows = timeline.by_row(values)
    return pd.Series(rows, x.index, name=x.name) if isinstance(x, pd.Series) else rows
