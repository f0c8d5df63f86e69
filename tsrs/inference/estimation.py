"""`estimate` and `compare`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Seed
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.inference.intervals import INTERVALS
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method, MethodLike, as_method
from tsrs.statistics import StatisticLike

DEFAULT_RESAMPLES = 2000
MOST_RESAMPLES = 100_000_000


@dataclass(frozen=True)
class Request:
    """The settings of an estimate that do not depend on its method."""

    n_resamples: int
    confidence_level: float
    interval: str | None
    seed: int
    diagnose: bool = True

    @classmethod
    def checked(
        cls, n_resamples: int, level: float, interval: str | None, rng: Seed, diagnose: bool = True
    ) -> "Request":
        return cls(
            checks.whole(n_resamples, "n_resamples", 2, MOST_RESAMPLES),
            checks.inside(level, "confidence_level", 0, 1),
            None if interval is None else checks.one_of(interval, "interval", INTERVALS),
            checks.seed_of(rng),
            diagnose,
        )


def solve(problem: Problem, method: Method, request: Request) -> Estimate:
    """Estimate from checked inputs. Caveats go into the result, and are not issued."""
    method, from_tuning = method.tuned(problem.x, problem.statistic)
    outcome = problem.outcome(method, request.n_resamples, request.seed)
    centered = outcome.replicates
    if not method.centers_on_estimate:
        centered = problem.value + (centered - centered.mean())
    interval, level = request.interval or method.default_interval, request.confidence_level
    ends = INTERVALS[interval](problem.value, outcome.standard_error, centered, level)
    # Dropped replicates are reported even without diagnosis: nothing else would reveal them.
    caveats = outcome.dropped
    if request.diagnose:
        no_width = (_no_width(problem),) if ends.low == ends.high else ()
        caveats = problem.caveats + from_tuning + outcome.doubts + outcome.dropped + no_width
    return Estimate(
        value=problem.value,
        standard_error=outcome.standard_error,
        confidence_interval=ends,
        replicates=outcome.replicates,
        leave_out_values=outcome.leave_out_values,
        method=method,
        seed=request.seed,
        warnings=caveats,
        n=problem.x.size,
        statistic=problem.statistic,
        n_resamples=outcome.attempted,
        confidence_level=request.confidence_level,
        interval=interval,
    )


def _no_width(problem: Problem) -> Caveat:
    return Caveat(
        "zero_width",
        f"The {problem.statistic.label} is the same on nearly every resample, so the interval "
        "has no width. That comes from ties or an exact pattern, and does not mean certainty.",
        "Try another statistic or block length.",
    )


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
) -> Estimate:
    """Estimate a statistic of a series, with its standard error and a confidence interval.

    Parameters
    ----------
    x : array_like
        The series, oldest value first: at least 10 values.
    statistic : str, statistic or function, default "mean"
        One of "mean", "median", "trimmed_mean", "variance", "std", "autocovariance",
        "autocorrelation", "ar1", "sharpe" and "arma"; a statistic with settings, such as
        ``Quantile(0.9)``; or any function from a 1-D array to a number.
    method : str or method, default "auto"
        A bootstrap ("iid", "nbb", "mbb", "cb", "sb", "tbb", "m2bb", "lpb", "sieve"), a jackknife
        ("mbj", "m2bj", "sj"), "subsampling", or a method with settings, such as
        ``CircularBootstrap(12)``. "auto" is what tsrs recommends: at present, "sb".
    n_resamples : int, default 2000
        The number of resamples. The jackknives and subsampling use every position instead.
    confidence_level : float, default 0.95
        The share of series on which the interval should cover the truth.
    interval : {"percentile", "basic", "normal"}, optional
        By default the method's own, which is "normal" for the jackknives and subsampling, "basic"
        for "tbb", "m2bb", "lpb" and "sieve", and otherwise "percentile".
    nan_policy : {"raise", "omit"}
        Whether missing values are an error or are left out.
    diagnose : bool, default True
        Whether to check for reasons to doubt the result, and warn.
    rng : int or numpy.random.Generator, optional
        A seed. Without one, the result's ``seed`` repeats it.

    Returns
    -------
    Estimate
        With ``value``, ``standard_error``, ``confidence_interval``, ``replicates``, ``method``,
        ``seed`` and ``warnings``; from a jackknife, also ``leave_out_values``.

    Raises
    ------
    InputError
        If the series or a setting cannot be used.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), "mean", "cb", rng=1)
    >>> result.value, result.method
    (919.35, CircularBootstrap(block_length=14))
    >>> low, high = result.confidence_interval
    >>> round(low, -1), round(high, -1)
    (860.0, 990.0)
    """
    problem = Problem.checked(x, statistic, nan_policy)
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    result = solve(problem, as_method(method), request)
    issue_warnings(result.warnings)
    return result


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

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.compare(tsrs.load_sample("nile_flow"), "mean", ["iid", "cb"], rng=1)
    >>> table[["method", "standard_error"]].round()
      method  standard_error
    0    iid            17.0
    1     cb            35.0
    """
    problem = Problem.checked(x, statistic, nan_policy)
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    several = isinstance(methods, Iterable) and not isinstance(methods, str)
    chosen = [as_method(method) for method in (methods if several else [methods])]  # type: ignore[arg-type]
    if not chosen:
        raise InputError('methods is empty. Name at least one, such as ["sb", "cb"].')
    results = [solve(problem, method, request) for method in chosen]
    issue_warnings(caveat for result in results for caveat in result.warnings)
    return tabulate(results)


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
