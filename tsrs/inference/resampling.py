"""The resamples themselves, and what they are like."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Ints, Seed
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.missing import Observed, observed
from tsrs.errors import InputError, issue_warnings
from tsrs.methods import Method, MethodLike, as_method
from tsrs.methods.auto.recommended import Recommended
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.series import is_constant, require_moderate_scale
from tsrs.statistics.level_and_spread import Mean

_MOST_VALUES = 500_000_000


def resample(
    x: ArrayLike,
    method: MethodLike = "sb",
    n_resamples: int = 1,
    *,
    length: int | None = None,
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Floats:
    """Draw resamples of a series, or of the rows of a table.

    With the same method, settings and seed, these are the first resamples that `estimate` uses
    for a statistic without lags.

    Parameters
    ----------
    x : array_like
        A series or a table, as for `estimate`.
    method : str or method, default "sb"
        Any bootstrap, as for `estimate`; for a table, one that draws rows. An automatic block
        length is the mean's, and the longest among the columns.
    n_resamples : int, default 1
        The number of resamples to draw.
    length : int, optional
        Of each resample; by default the data's. A block bootstrap draws as many blocks as it
        takes. Any other method cuts its series, or joins several end to end.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.
    rng : int or numpy.random.Generator, optional
        A seed.

    Returns
    -------
    ndarray
        Of shape (n_resamples, length), or (n_resamples, length, k) for k columns.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.resample(tsrs.load_sample("nile_flow"), "sb", n_resamples=5, rng=1).shape
    (5, 100)
    """
    data = observed(x, nan_policy, None)
    issue_warnings(data.about_times)
    tuned, count, length = _plan(data, method, n_resamples, length, len(data.given.names))
    seed = checks.seed_of(rng)

    def drawn(column: Floats) -> Floats:
        generator = np.random.default_rng(seed)
        if length is None:
            return tuned.resample(column, count, generator)
        return tuned.resample_of_length(column, length, count, generator)

    if data.values.ndim == 1:
        return drawn(data.values)
    return np.stack([drawn(column) for column in data.values], axis=-1)


def resample_indices(
    x: ArrayLike,
    method: MethodLike = "sb",
    n_resamples: int = 1,
    *,
    length: int | None = None,
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Ints:
    """Draw the positions of the rows that `resample` takes at the same seed.

    They count the rows as they were given, so they also serve columns that hold no numbers.

    Parameters
    ----------
    x, n_resamples, length, rng
        As for `resample`.
    method : str or method, default "sb"
        A bootstrap that draws rows: "iid", "nbb", "mbb", "cb" or "sb".
    nan_policy : {"raise", "omit"}
        Whether a row with a missing value is an error, or is never drawn.

    Returns
    -------
    ndarray of int
        Of shape (n_resamples, length).

    Examples
    --------
    >>> import tsrs
    >>> nile = tsrs.load_sample("nile_flow")
    >>> rows = tsrs.resample_indices(nile, "cb", 3, length=250, rng=1)
    >>> bool((nile.to_numpy()[rows] == tsrs.resample(nile, "cb", 3, length=250, rng=1)).all())
    True
    """
    data = observed(x, checks.one_of(nan_policy, "nan_policy", ("raise", "omit")), None)
    if data.given.caveats:  # They were aligned.
        raise InputError("The series have different rows. Join them with pd.concat(axis=1) first.")
    issue_warnings(data.about_times)
    tuned, count, length = _plan(data, method, n_resamples, length, 1)
    rows, generator = data.rows, np.random.default_rng(checks.seed_of(rng))
    assert rows is not None, "nothing was filled in"
    return rows[tuned.indices_of_length(rows.size, length or rows.size, count, generator)]


def _plan(
    data: Observed, method: MethodLike, n_resamples: int, length: int | None, width: int
) -> tuple[Method, int, int | None]:
    """The tuned method, the count, and the length if one was asked for."""
    require_moderate_scale(data.values)
    chosen, columns = as_method(method), np.atleast_2d(data.values)
    if len(columns) > 1:
        # For the rows of a table, "auto" draws those of a circular bootstrap.
        chosen = CircularBootstrap() if isinstance(chosen, Recommended) else chosen.for_table()
    if length is not None:
        length = checks.whole(length, "length", 1, _MOST_VALUES // width, "4 GB of resamples")
    most = max(_MOST_VALUES // ((length or columns.shape[1]) * width), 1)
    count = checks.whole(n_resamples, "n_resamples", 1, most, "4 GB of resamples")
    tuned = (chosen.tuned_to(data, each, Mean())[0] for each in columns if not is_constant(each))
    return max(tuned, key=lambda each: each.memory_kept), count, length


def resampled_autocorrelations(x: Floats, method: Method, max_lag: int, seed: int) -> Floats:
    """The memory that a tuned method keeps: the autocorrelations, pooled over resamples."""
    gamma = autocovariances(_some_resamples(x, method, seed), max_lag).mean(axis=0)
    return np.asarray(gamma / gamma[0]) if gamma[0] > 0 else np.zeros(max_lag + 1)


def step_at_joins(x: Floats, method: Method, seed: int) -> float:
    """The root mean square step from one fixed block to the next, over that of the series."""
    length, gap = method.settings["block_length"], method.settings.get("gap", 0)
    steps = np.diff(_some_resamples(x, method, seed))
    at_joins = steps[:, np.arange(steps.shape[1]) % (length + gap) >= length - 1]
    return float(np.sqrt(np.mean(at_joins**2) / np.mean(np.diff(x) ** 2)))


def _some_resamples(x: Floats, method: Method, seed: int) -> Floats:
    count = int(np.clip(40_000 // x.size, 1, 200))
    return method.resample(x, count, np.random.default_rng(seed))
