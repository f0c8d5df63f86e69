"""`resample`: the resampled series themselves."""

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.dependence.autocovariance import autocovariances
from tsrs.dependence.missing import observed
from tsrs.errors import issue_warnings
from tsrs.methods import Method, MethodLike, as_method
from tsrs.series import require_moderate_scale
from tsrs.statistics.level_and_spread import Mean

_MOST_VALUES = 500_000_000


def resample(
    x: ArrayLike,
    method: MethodLike = "sb",
    n_resamples: int = 1,
    *,
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Floats:
    """Draw resampled series.

    With the same method, settings and seed, these are the first resamples that `estimate` uses
    for a statistic without lags.

    Parameters
    ----------
    x : array_like
        The series, oldest value first. Pass ``range(n)`` and a block length to see the positions.
    method : str or method, default "sb"
        Any bootstrap, as for `estimate`. An automatic block length is the mean's.
    n_resamples : int, default 1
        The number of series to draw.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.
    rng : int or numpy.random.Generator, optional
        A seed.

    Returns
    -------
    ndarray
        One resampled series a row.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.resample(tsrs.load_sample("nile_flow"), "sb", n_resamples=5, rng=1).shape
    (5, 100)
    """
    data = observed(x, nan_policy)
    issue_warnings(data.about_times)
    values = data.values
    require_moderate_scale(values)
    most = max(_MOST_VALUES // values.size, 1)
    count = checks.whole(n_resamples, "n_resamples", 1, most, "4 GB of resamples")
    tuned, _ = as_method(method).tuned(values, Mean())
    return tuned.resample(values, count, np.random.default_rng(checks.seed_of(rng)))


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
