"""`compare`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import pandas as pd
from numpy.typing import ArrayLike

from tsrs.arrays import Seed
from tsrs.errors import issue_warnings
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request, result_of
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result, estimates_in, has_several
from tsrs.methods import MethodLike, as_methods
from tsrs.statistics import StatisticLike


def compare(
    x: ArrayLike,
    statistic: StatisticLike = "mean",
    methods: Sequence[MethodLike] = ("sb", "cb"),
    *,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> pd.DataFrame:
    """Estimate one statistic by several methods.

    Every method gets the same seed, so each row is what `estimate` gives with that seed.

    Parameters
    ----------
    x : array_like
        The series, oldest value first.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    methods : sequence of str or method, default ("sb", "cb")
        The methods to compare. One may appear several times, with different settings.
    n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    pandas.DataFrame
        One row a method: ``method`` (its short name), ``value``, ``standard_error``, ``low``,
        ``high``, ``interval``, ``settings`` (a dict), ``seed`` and ``warnings`` (their codes).
        For several values, one row a method and ``label``, with ``simultaneous_low`` and
        ``simultaneous_high`` too.

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.compare(tsrs.load_sample("nile_flow"), "mean", ["iid", "cb"], rng=1)
    >>> table[["method", "standard_error"]].round()
      method  standard_error
    0    iid            17.0
    1     cb            35.0
    """
    problems = Problem.each(x, statistic, nan_policy)
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    chosen = as_methods(methods)
    results = [result_of(problems, method, request) for method in chosen]
    issue_warnings(caveat for result in results for caveat in result.warnings)
    tables = (_rows(r).assign(method=m.name) for r, m in zip(results, chosen, strict=True))
    return pd.concat(tables, ignore_index=True)


def _rows(result: Result) -> pd.DataFrame:
    table = tabulate(estimates_in(result))
    if not has_several(result):
        return table
    low, high = result.simultaneous_interval
    table.insert(1, "label", result.labels.to_flat_index())
    return table.assign(simultaneous_low=low.to_numpy(), simultaneous_high=high.to_numpy())


def tabulate(results: Iterable[Estimate]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "method": result.method.name,
            "value": result.value,
            "standard_error": result.standard_error,
            "low": result.confidence_interval.low,
            "high": result.confidence_interval.high,
            "interval": result.interval,
            "settings": result.method.settings,
            "seed": result.seed,
            "warnings": ", ".join(caveat.code for caveat in result.warnings),
        }
        for result in results
    )
