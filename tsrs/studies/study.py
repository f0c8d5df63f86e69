"""`study`: does a method keep its promise?"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from tsrs import checks, progress
from tsrs.arrays import Floats, Seed
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.inference.estimator import Request
from tsrs.methods import Method, MethodLike, as_methods
from tsrs.processes.base import Process
from tsrs.processes.simulation import checked_process
from tsrs.series import FEWEST_VALUES
from tsrs.statistics import StatisticLike, as_statistic
from tsrs.studies import engines, truth
from tsrs.studies.checkpoint import Checkpoint
from tsrs.studies.design import Design
from tsrs.studies.summary import Truth, summarize

_MOST = 10_000_000


def study(
    process: Process | str,
    n: int = 200,
    statistic: StatisticLike = "mean",
    methods: Sequence[MethodLike] = ("sb", "cb"),
    *,
    n_series: int = 500,
    n_resamples: int = 499,
    confidence_level: float = 0.95,
    interval: str | None = None,
    values: Iterable[float | str] | None = None,
    setting: str = "block_length",
    exact: bool = False,
    true_value: float | None = None,
    n_jobs: int = 1,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    rng: Seed = None,
) -> pd.DataFrame:
    """Simulate many series, and measure how well each method does on them.

    Every method sees the same series. The numbers depend on the seed, but not on the number of
    jobs, on the engine, or on any interruption.

    Parameters
    ----------
    process : ARMA, AbsoluteAR, GARCH or str
        As for `simulate`.
    n : int, default 200
        The length of each series.
    statistic, methods, n_resamples, confidence_level, interval
        As for `compare`, with a statistic of one column.
    n_series : int, default 500
        How many series to simulate.
    values : iterable, optional
        Try every method at each of these values of ``setting``.
    setting : str, default "block_length"
        The setting to sweep.
    exact : bool, default False
        Draw no resamples: take each variance from the formula of `tuning_curve`, with the normal
        interval. That makes a sweep quick.
    true_value : float, optional
        What the intervals should cover. By default, the statistic of an endless series.
    n_jobs : int, default 1
        How many processes to run on; −1 for one a core.
    scheduler : str, optional
        The address of a Dask scheduler to run on instead. It needs the extra ``cluster``.
    checkpoint : path, optional
        A file that keeps each finished series. A study that finds one goes on from there.
    rng : int or numpy.random.Generator, optional
        A seed. Without one, the ``seed`` column repeats the study.

    Returns
    -------
    pandas.DataFrame
        One row for each method and value: ``coverage`` and ``mean_length`` of the interval, and
        ``bias``, ``variance`` and ``mse`` of the squared standard error, each with its Monte Carlo
        error in a column that ends in ``_se``. ``n_series`` leaves out any series that the method
        refused. Also ``method``, ``settings``, ``true_value``, ``true_variance``, ``seed``,
        ``process``, ``n``, ``statistic`` and ``confidence_level``.

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.study(tsrs.ARMA([0.8]), 200, "mean", ["iid", "cb"], n_series=200, rng=1)
    >>> table["method"].tolist(), (table["coverage"] > 0.75).tolist()
    (['iid', 'cb'], [False, True])
    """
    chosen = as_statistic(statistic)
    if chosen.n_columns not in (1, None):
        needed = "two" if chosen.n_columns == 2 else chosen.n_columns
        raise InputError(
            f"A process gives one column, but the {chosen.label} needs {needed}. Choose another "
            "statistic."
        )
    design = Design(
        checked_process(process),
        checks.whole(n, "n", FEWEST_VALUES, _MOST),
        chosen,
        _swept(as_methods(methods), setting, values),
        replace(Request.checked(n_resamples, confidence_level, interval, rng), diagnose=False),
        exact,
    )
    n_series = checks.whole(n_series, "n_series", 2, _MOST)
    n_jobs = -1 if n_jobs == -1 else checks.whole(n_jobs, "n_jobs (or -1 for every core)", 1, 1024)
    if true_value is not None:
        true_value = checks.number(true_value, "true_value")
    for method in design.methods:
        design.check(method)

    file = None if checkpoint is None else Checkpoint(checkpoint)
    design, finished = file.resume(design, any_seed=rng is None) if file else (design, {})
    left = [index for index in range(n_series) if index not in finished]
    if scheduler is None:
        batches = engines.on_joblib(design, left, n_jobs)
    else:
        batches = engines.on_dask(design, left, scheduler)
    with progress.counting("series", len(left)):
        for batch in batches:
            finished |= batch
            if file:
                file.add(batch)
            for _ in batch:
                progress.step()

    trials = np.array([finished[index] for index in range(n_series)])
    table = summarize(design, trials, _truth(design, trials, true_value))
    if values is not None:
        table.insert(1, setting, [method.settings[setting] for method in design.methods])
    return table


def _swept(
    methods: list[Method], setting: str, values: Iterable[float | str] | None
) -> tuple[Method, ...]:
    if values is None:
        return tuple(methods)
    if not isinstance(values, Iterable) or not (values := list(values)):
        raise InputError(f"values must hold at least one value to try, got {quoted(values)}.")
    return tuple(method.with_setting(setting, value) for method in methods for value in values)


def _truth(design: Design, trials: Floats, value: float | None) -> Truth:
    process, statistic = design.process, design.statistic
    if not statistic.is_slow:
        known = Truth.of_law(truth.sampling_law(process, statistic, design.n))
        return known if value is None else known._replace(value=value)
    # Thousands more fits would take too long, so the study's own estimates serve.
    target = truth.true_value(process, statistic).value if value is None else value
    return Truth.of_draws(target, trials[:, 0, 0])
