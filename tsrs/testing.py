"""Checks that a statistic, a method or a process keeps its contract. Those of tsrs pass them."""

import math
from typing import Any

import numpy as np

from tsrs.arrays import Floats
from tsrs.inference.estimator import unchecked_result
from tsrs.inference.problem import Problem
from tsrs.methods import MethodLike, as_method
from tsrs.methods.auto.recommended import Cautious
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.stationary import StationaryBootstrap
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.simulation import checked_process
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.level_and_spread import Mean

__all__ = ["check_method", "check_process", "check_statistic"]


def check_statistic(statistic: StatisticLike, x: Any = None) -> None:
    """Raise an AssertionError that names the first broken promise, if there is one.

    A batch must give what its series give one by one, each kernel what ``of_series`` gives, and
    an influence series must move as the statistic does.

    Parameters
    ----------
    statistic : str, statistic or function
        As for `estimate`.
    x : array_like, optional
        Data on which it is defined. By default, 400 values of an AR(1) about 10; for a
        statistic of a running sum, about 0.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.testing.check_statistic(tsrs.Quantile(0.3))
    """
    chosen = as_statistic(statistic)
    if x is None:
        x = _example(chosen.n_columns or 1).squeeze().T
        x = x - x.mean() if chosen.grows_with_length else x
    problem = Problem.each(x, chosen, "raise")[0]
    fitted, series = problem.statistic, problem.x
    batch = np.stack([series, series[..., ::-1], np.roll(series, 7, axis=-1) + 0.5])
    before = batch.copy()
    together = fitted.of_series(batch)
    _agree(batch, before, "of_series must leave its input as it is")
    _agree(together, [fitted.of_series(each) for each in batch], "A batch must equal its series")
    _check_kernels(fitted, series)
    if fitted.has_influence:
        _check_influence(fitted, series)


def _check_kernels(statistic: Statistic, x: Floats) -> None:
    n, plain, rng = x.shape[-1], Statistic, np.random.default_rng(1)
    # A statistic of lagged pairs resamples other rows, and a trend keeps its times.
    of_joined_rows = statistic.row_count(n) == n
    if of_joined_rows:
        for method in (CircularBootstrap(n // 10), StationaryBootstrap(3)):
            (batch,) = method.draw(n, 4, rng)
            expected = plain.rows(statistic, x).evaluate(batch)
            _agree(statistic.rows(x).evaluate(batch), expected, "rows must agree with of_series")
    if of_joined_rows and not statistic.weighs_time:
        deletions = Deletions(np.array([0, n // 2, n - 3]), np.array([5, 1, 3]))
        expected = plain.without(statistic, x, deletions)
        _agree(statistic.without(x, deletions), expected, "without must agree with of_series")
    if x.ndim == 1:
        patches = [Patches(0, rng.choice(x, (3, 4)), np.ones(4))]
        expected = plain.patched(statistic, x, patches)
        _agree(statistic.patched(x, patches), expected, "patched must agree with of_series")
    if type(statistic).of_windows is not plain.of_windows:
        expected = plain.of_windows(statistic, x, n // 4)
        _agree(statistic.of_windows(x, n // 4), expected, "of_windows must agree with of_series")


def _check_influence(statistic: Statistic, x: Floats) -> None:
    influence, rows = statistic.influence(x), statistic.row_count(x.shape[-1])
    assert influence is not None, "influence must return a series."
    assert influence.shape == (rows,), f"influence must have {rows} values, one a row."
    assert abs(influence.mean()) <= 1e-6 * influence.std(), "influence must have a mean of 0."
    own, linear = (
        CircularBootstrap(5).replicates(series, each, 500, np.random.default_rng(1)).values
        for series, each in ((x, statistic), (influence, Mean()))
    )
    ratio = float(np.nanstd(own) / linear.std())
    assert 2 / 3 < ratio < 3 / 2, f"The statistic varies {ratio:.2f} times as its influence's mean."
    if not statistic.weighs_time:
        follows = np.corrcoef(np.nan_to_num(own, nan=float(np.nanmean(own))), linear)[0, 1]
        assert follows > 0.7, f"The statistic follows its influence's mean by only {follows:.2f}."


def check_method(method: MethodLike) -> None:
    """Raise an AssertionError that names the first broken promise, if there is one.

    It must fill in its settings, repeat itself at a seed, follow a change of unit, find the
    standard error of independent values, and treat several values and columns alike.

    Parameters
    ----------
    method : str or method
        As for `estimate`.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.testing.check_method("sb")
    """
    chosen, x = as_method(method), np.random.default_rng(1).standard_normal(400)

    def run(data: Any, statistic: StatisticLike = np.mean, how: MethodLike = chosen) -> Any:
        return unchecked_result(data, statistic, how, 400, 1)

    try:
        chosen.tuned(x, as_statistic(np.mean))
        statistic: StatisticLike = np.mean
    except ValueError:  # It takes no plain function.
        statistic = "mean"
    result = run(x, statistic)
    unset = [name for name, value in result.method.settings.items() if value is None]
    assert not unset, f"tuned must fill in every setting, but leaves {unset}."
    again = run(x, statistic, result.method)
    _agree(again.replicates, result.replicates, "One seed must give one result, so draw from rng")
    scaled = run(100 * x + 7, statistic, result.method).standard_error
    _agree(scaled, 100 * result.standard_error, "The standard error must follow the unit")
    ratio = result.standard_error * math.sqrt(x.size) / x.std()
    most = 4 if isinstance(chosen, Cautious) else 3 / 2  # It is wide on purpose.
    assert 2 / 3 < ratio < most, f"On independent values its error is {ratio:.2f} times the truth."
    if statistic is np.mean:
        both = run(x, lambda series: [series.mean(), -series.mean()]).replicates
        assert np.corrcoef(both.T)[0, 1] < -0.99, "Several values must come from one resampling."
    if chosen.takes_tables:
        first, second = run(np.column_stack([x, 2 * x]), statistic=_or_each(statistic)).replicates.T
        assert np.corrcoef(first, second)[0, 1] > 0.99, "All columns must get the same rows."


def _or_each(statistic: StatisticLike) -> StatisticLike:
    return (lambda table: table.mean(axis=0)) if statistic is np.mean else statistic


def check_process(process: Process | str) -> None:
    """Raise an AssertionError that names the first broken promise, if there is one.

    It must repeat itself at a seed, start in its stationary law, and have the moments it states.

    Parameters
    ----------
    process : Process or str
        As for `simulate`.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.testing.check_process(tsrs.ARMA([0.8]))
    """
    chosen = checked_process(process)
    draws, again = (chosen.draw(4000, 50, np.random.default_rng(1)) for _ in range(2))
    assert np.isfinite(draws).all(), "draw must give finite numbers."
    _agree(draws, again, "One seed must give one series, so draw from rng")
    first, before, last = (draws - draws[:, -1].mean())[:, [0, -2, -1]].T
    _near_zero(first - last, "It must start in its stationary law, but its mean moves")
    _near_zero(first**2 - last**2, "It must start in its stationary law, but its variance moves")
    if chosen.true_mean is not None:
        _near_zero(draws[:, -1] - chosen.true_mean, "true_mean must be that of its draws")
    if chosen.true_variance is not None:
        _near_zero(last**2 - chosen.true_variance, "true_variance must be that of its draws")
    if (gamma := chosen.true_autocovariances(1)) is not None:
        _near_zero(before * last - gamma[1], "true_autocovariances must be those of its draws")


def _example(columns: int) -> Floats:
    return np.cumsum(ARMA([0.5], mean=10).draw(columns, 400, np.random.default_rng(1)), axis=0)


def _agree(found: Any, expected: Any, promise: str) -> None:
    assert np.shape(found) == np.shape(expected), f"{promise}, but their shapes differ."
    size = 1e-9 * np.abs(np.nan_to_num(expected)).max()
    assert np.allclose(found, expected, rtol=1e-7, atol=size, equal_nan=True), f"{promise}."


def _near_zero(draws: Floats, promise: str) -> None:
    """Within five standard errors."""
    assert abs(draws.mean()) <= 5 * draws.std() / math.sqrt(draws.size), f"{promise}."
