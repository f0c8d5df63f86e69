"""How sure can I be of this number? `estimate`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from tsrs.arrays import Seed
from tsrs.asking.estimation import OfStatistic
from tsrs.asking.question import Question
from tsrs.inference.estimator import DEFAULT_RESAMPLES
from tsrs.inference.result import Result
from tsrs.methods import MethodLike
from tsrs.questions.trend import TRENDS, Rising
from tsrs.statistics import StatisticLike, as_statistic


def estimate(
    x: ArrayLike,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> Result:
    """Estimate a statistic of a series or a table, with its standard error and an interval.

    Parameters
    ----------
    x : array_like
        A series of at least 10 values, oldest first unless it has dates. Or a table of up to 2,000
        columns: a DataFrame, an (n, k) array, or a list of series, which are aligned by date.
    statistic : str, statistic or function, default "mean"
        One of "mean", "median", "trimmed_mean", "variance", "std", "autocovariance",
        "autocorrelation", "ar1", "sharpe", "skewness", "kurtosis", "expected_shortfall",
        "max_drawdown", "trend", "sen_slope" and "arma"; of two columns, "correlation",
        "mean_difference" or "slope"; a statistic with settings, such as ``Quantile(0.9)``; or
        any function. A statistic of one series applies to each column of a table. A function gets
        a 1-D array, or the table as it came. It returns a number, or up to 10,000 of them in an
        array, a dict or a Series.
    method : str or method, default "auto"
        A bootstrap ("iid", "nbb", "mbb", "cb", "sb", "tbb", "m2bb", "lpb", "sieve", "dwb", "gsbb"),
        a jackknife ("mbj", "m2bj", "sj"), "subsampling", or a method with settings, such as
        ``CircularBootstrap(12)``. "auto" is what tsrs recommends, and "cautious" its wider sibling.
    n_resamples : int, default 2000
        The number of resamples. The jackknives and subsampling use every position instead.
    confidence_level : float, default 0.95
        The share of series on which the interval should cover the truth.
    interval : {"percentile", "basic", "normal", "studentized", "bca"}, optional
        By default the method's own, which is "studentized" for "auto", "normal" for the jackknives
        and subsampling, "basic" for "tbb", "m2bb", "lpb", "sieve" and "dwb", and otherwise
        "percentile". The last two kinds need a bootstrap, and "studentized" a built-in statistic.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.
    diagnose : bool, default True
        Whether to check for reasons to doubt the result, and warn.
    rng : int or numpy.random.Generator, optional
        A seed. Without one, the result's ``seed`` repeats it.

    Returns
    -------
    Result
        With ``value``, ``standard_error``, ``confidence_interval``, ``model``, ``widening``,
        ``replicates``, ``method``, ``seed`` and ``warnings``. Its ``p_value`` tests a value. For
        several values, the numbers are by label, and ``result[label]`` is the result of one.

    Raises
    ------
    InputError
        If the series or a setting cannot be used.

    Examples
    --------
    >>> import tsrs
    >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    >>> result = tsrs.estimate(growth, "mean", rng=1)
    >>> round(result.value, 2), [round(end) for end in result.confidence_interval]
    (3.1, [2, 4])
    >>> result.p_value(0) < 0.05, [warning.code for warning in result.warnings]
    (True, ['spread_change'])
    """
    question = Value(as_statistic(statistic)).about(())
    result: Result = question.ask(
        x, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


@dataclass(frozen=True)
class Value(OfStatistic):
    """A statistic of a series, or of each column."""

    title: ClassVar[str] = "A number"
    wording: ClassVar[str] = "How sure can I be of this number?"

    def about(self, columns: Sequence[Any]) -> Question:
        return Rising(given=self.statistic) if isinstance(self.statistic, TRENDS) else self

    @property
    def test_controls(self) -> tuple[str, ...]:
        return ("value",)
