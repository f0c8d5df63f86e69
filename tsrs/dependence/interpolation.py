"""`interpolate`: fill the gaps of a series under an AR model that is fitted despite them."""

from __future__ import annotations

from typing import overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs.arrays import Floats, Ints
from tsrs.columns import as_columns
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.autoregression import Autoregression, checked_order, highest_automatic_order
from tsrs.dependence.gaps import Gaps
from tsrs.errors import issue_warnings
from tsrs.series import complete_positions, require_moderate_scale
from tsrs.timeline.steps import Timeline

_MOST_ROUNDS = 40
_SETTLED = 1e-4
# Positive first, so that it wins where even steps leave the sign open.
_START_GRID = np.outer([1, -1], np.tanh(np.linspace(0.02, 4, 200))).ravel()
_MOST_ERROR_DRAWS, _MOST_ERROR_VALUES = 32, 100_000


@overload
def interpolate(x: pd.Series[float], order: int | None = None) -> pd.Series[float]: ...
@overload
def interpolate(x: ArrayLike, order: int | None = None) -> Floats: ...
def interpolate(x: ArrayLike, order: int | None = None) -> Floats | pd.Series[float]:
    """Fill each gap with its conditional mean, given every observed value.

    The model is an autoregression about the mean of the observed values, fitted by Yule-Walker.
    Gaps may have any length and lie anywhere, the ends included. Far from any observed value, the
    fill returns to the mean, so remove a trend first.

    Parameters
    ----------
    x : array_like
        The series, oldest value first, with NaN for each missing value.
    order : int, optional
        The order of the autoregression. By default it is chosen by BIC.

    Returns
    -------
    ndarray or pandas.Series
        A copy with the gaps filled. A Series keeps its index, its order and its name.

    Examples
    --------
    >>> import tsrs
    >>> sunspots = tsrs.load_sample("sunspots_yearly")
    >>> sunspots["1956":"1958"].tolist()
    [141.7, 190.2, 184.8]
    >>> sunspots["1957"] = float("nan")
    >>> tsrs.interpolate(sunspots)["1956":"1958"].round(-1).tolist()
    [140.0, 180.0, 180.0]
    """
    given = as_columns(x, 1)
    rows = given.values
    known = rows[complete_positions(rows)]
    timeline = Timeline.of(given.row_labels)
    issue_warnings(timeline.caveats)
    values = timeline.by_step(rows)
    require_moderate_scale(known)
    if order is not None:
        order = checked_order(order, known.size)
    missing = np.flatnonzero(np.isnan(values))
    if known.size < rows.size:
        deviations = np.nan_to_num(values - known.mean())
        gaps = Gaps(fit_despite_gaps(deviations, missing, order), values.size, missing)
        values[missing] = known.mean() + gaps.expected(deviations)
    rows = timeline.by_row(values)
    return pd.Series(rows, x.index, name=x.name) if isinstance(x, pd.Series) else rows


def fit_despite_gaps(deviations: Floats, missing: Ints, order: int | None) -> Autoregression:
    """Yule-Walker on the autocovariances that the whole series is expected to have.

    Filled values are smoother than real ones, so the autocovariances of their errors are added
    back. Both depend on the model, which is refitted until it settles: an EM algorithm.
    """
    n = deviations.size
    known = np.delete(np.arange(n), missing)
    lags = highest_automatic_order(known.size) if order is None else order
    draws = int(np.clip(_MOST_ERROR_VALUES // n, 1, _MOST_ERROR_DRAWS))
    filled, errors = deviations.copy(), np.zeros((draws, n))
    # The same draws in every round and every call, so the fit settles and can be repeated.
    normals = np.random.default_rng(0).standard_normal((draws, missing.size))
    model, before = _likeliest_ar1(deviations[known], np.diff(known)), np.full(lags + 1, np.inf)
    for _ in range(_MOST_ROUNDS):
        gaps = Gaps(model, n, missing)
        filled[missing], errors[:, missing] = gaps.expected(deviations), gaps.errors(normals)
        gamma = autocovariances(filled, lags) + autocovariances(errors, lags).mean(axis=0)
        if order is None:
            model = Autoregression.best(gamma, known.size, "bic")
        else:
            model = Autoregression.solving(gamma)
        if np.abs(gamma - before).max() < _SETTLED * gamma[0]:
            break
        before = gamma
    return model


def _likeliest_ar1(values: Floats, steps: Ints) -> Autoregression:
    """From unevenly spaced values: AR(1) by its likelihood, or white noise if BIC prefers that.

    Where most values are missing, the rounds stay near their start, so it must not invent memory.
    """
    variance = float(np.mean(values**2))
    z = values / np.sqrt(variance)
    distances, group = np.unique(steps, return_inverse=True)
    count, earlier, both, later = (
        np.bincount(group, terms) for terms in (None, z[:-1] ** 2, z[:-1] * z[1:], z[1:] ** 2)
    )
    rho = _START_GRID[:, None] ** distances
    squares = later - 2 * rho * both + rho**2 * earlier
    deviance = np.sum(count * np.log1p(-(rho**2)) + squares / (1 - rho**2), axis=1)
    if deviance.min() + np.log(z.size) >= later.sum():
        return Autoregression.solving(np.array([variance]))
    return Autoregression.solving(variance * np.array([1, _START_GRID[deviance.argmin()]]))
