"""`regress`."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.columns import as_columns
from tsrs.dependence.memo import remembered
from tsrs.dependence.missing import observed
from tsrs.dependence.patterns import is_fixed_in_time
from tsrs.errors import InputError
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request, estimates
from tsrs.inference.joint import Bounds, JointEstimate
from tsrs.inference.problem import Problem
from tsrs.lazy import lazy
from tsrs.methods import Method, MethodLike
from tsrs.methods.recommended import Recommended
from tsrs.questions.base import Posed, Question, Result
from tsrs.questions.classical import TITLES, classical_intervals
from tsrs.questions.spurious import spurious
from tsrs.series import is_constant
from tsrs.statistics import Statistic
from tsrs.statistics.least_squares import LeastSquares
from tsrs.statistics.regression import (
    Coefficients,
    Regression,
    RegressionOnResiduals,
    RegressionOnRows,
)

SCHEMES = ("auto", "rows", "residuals")
_MOST_REGRESSORS = 200


def regress(
    y: ArrayLike,
    x: ArrayLike,
    intercept: bool = True,
    method: MethodLike = "auto",
    *,
    resample: str = "auto",
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> "RegressionEstimate":
    """Regress a series on others by least squares, with intervals that allow for memory.

    Parameters
    ----------
    y : array_like
        The series to explain.
    x : array_like
        One series, or a table of up to 200. Series with dates are aligned by date.
    intercept : bool, default True
    resample : {"auto", "rows", "residuals"}
        Whole rows allow for errors whose spread follows the regressors. Residuals leave the
        regressors in place, as a step, a line or a season needs. By default, the method "auto"
        takes the larger standard error of the two for each coefficient. Any other method takes
        rows, unless a regressor is fixed in time or the method models one series.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    JointEstimate
        Labelled "intercept", and then by the columns of ``x``. It also has ``classical``, a table
        of OLS's, Newey-West's and the EWC standard errors and intervals, and the Series
        ``residuals`` and ``fitted``.

    References
    ----------
    Fitzenberger (1998). The moving blocks bootstrap and robust inference for linear least squares
    and quantile regressions. Journal of Econometrics 82, 235–287.

    Lazarus, Lewis, Stock and Watson (2018). HAR inference: recommendations for practice. Journal of
    Business & Economic Statistics 36, 541–559.

    Examples
    --------
    >>> import tsrs
    >>> change = tsrs.load_sample("us_macro_quarterly", "unemployment_change")
    >>> result = tsrs.regress(change, tsrs.load_sample("us_macro_quarterly", "gdp_growth"), rng=1)
    >>> result.value.round(3).to_dict()
    {'intercept': 0.227, 'gdp_growth': -0.067}
    """
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    question = Regress(intercept, resample)
    result: RegressionEstimate = question.ask(_joined(y, x), method, request, nan_policy)
    return result


def _joined(y: Any, x: Any) -> dict[Hashable, Any]:
    """The columns by name, with ``y`` first, for `as_columns` to align."""
    if isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        y = y.iloc[:, 0]
    if np.ndim(y) > 1 and np.shape(y)[1] > 1:
        raise InputError(
            f"y must be one series, got {np.shape(y)[1]:,} columns. It comes before x."
        )
    if isinstance(x, list | tuple) and x and all(isinstance(each, pd.Series) for each in x):
        names = [each.name for each in x]
        x = dict(
            zip(
                range(len(x)) if None in names or len(set(names)) < len(x) else names,
                x,
                strict=True,
            )
        )
    if isinstance(x, pd.Series):
        x = {0 if x.name is None else x.name: x}
    if not isinstance(x, Mapping):
        given = as_columns(x, None)
        columns = zip(given.names.tolist(), np.atleast_2d(given.values), strict=True)
        index = given.row_labels
        x = {name: each if index is None else pd.Series(each, index) for name, each in columns}
    name = "y" if getattr(y, "name", None) is None else y.name
    while name in x:
        name = f"{name} (y)"
    return {name: y, **x}


@dataclass(frozen=True, eq=False, repr=False)
class RegressionEstimate(JointEstimate):
    """The coefficients, with the textbook's intervals beside them."""

    fit: LeastSquares
    # Of the rows that were used.
    index: "pd.Index[Any]"
    response: Floats
    response_name: Hashable

    @lazy
    def classical(self) -> pd.DataFrame:
        return classical_intervals(self.fit, list(self), self.confidence_level)

    @property
    def residuals(self) -> "pd.Series[float]":
        return pd.Series(self.fit.residuals, self.index, name="residuals", copy=True)

    @property
    def fitted(self) -> "pd.Series[float]":
        return pd.Series(self.response - self.fit.residuals, self.index, name="fitted")

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().join(self.classical)

    def to_dict(self) -> dict[str, Any]:
        table = self.classical
        classical = {
            kind: {
                "standard_error": table[f"{kind}_standard_error"].tolist(),
                "confidence_interval": table[[f"{kind}_low", f"{kind}_high"]].to_numpy().tolist(),
            }
            for kind in TITLES
        }
        return super().to_dict() | {"classical": classical}

    def intervals_shown(self) -> dict[str, Bounds]:
        own, table = super().intervals_shown(), self.classical
        del own["simultaneous"]
        return own | {
            name: Bounds(table[f"{k}_low"], table[f"{k}_high"]) for k, name in TITLES.items()
        }


@dataclass(frozen=True)
class Regress(Question):
    """The first column on the others."""

    intercept: bool = True
    resample: str = "auto"

    def __post_init__(self) -> None:
        checks.one_of(self.resample, "resample", SCHEMES)

    @property
    def statistic(self) -> Statistic:  # type: ignore[override]
        return Regression(self.intercept)

    @property
    def draws_by_itself(self) -> bool:
        return False

    def posed(self, data: Any, nan_policy: str) -> Posed:
        table = observed(data, nan_policy, None)
        names = table.given.names.tolist()
        if not 1 <= len(names) - 1 <= _MOST_REGRESSORS:
            raise InputError(
                f"A regression takes from 1 to {_MOST_REGRESSORS} columns besides the one that it "
                f"explains, got {len(names) - 1:,}."
            )
        if self.intercept and "intercept" in names[1:]:
            raise InputError('A column is named "intercept", as the intercept is. Rename it.')
        (both,) = Problem.each_of(table, self.statistic)
        # One for each scheme, so that all the methods which take it share its checks.
        others = [self._as(kind, both) for kind in (RegressionOnRows, RegressionOnResiduals)]
        return [[each] for each in (both, *others)]

    def _as(self, kind: type[Coefficients], both: Problem) -> Problem:
        statistic = both.statistic
        assert isinstance(statistic, Coefficients)
        chosen = kind(self.intercept).with_fit(statistic.fit, list(statistic.labels or ()))
        return replace(both, x=chosen.to_resample(both.x), statistic=chosen)

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        (both,) = posed[0]
        data, statistic = both.data, both.statistic
        assert isinstance(statistic, Coefficients)
        with both.memo.in_use():
            scheme = self._scheme_for(both, method.for_interval(request.interval))
        times = data.timeline.times
        result = RegressionEstimate(
            tuple(estimates(posed[SCHEMES.index(scheme)], method, request)),
            statistic.fit,
            pd.Index(data.positions) if times is None else times[data.positions],
            data.values[0],
            data.given.names[0],
        )
        if not request.diagnose:
            return result
        with both.memo.in_use():
            doubts = spurious(data.values, tuple(data.given.names), statistic.fit.residuals)
        return result.with_warnings(doubts)

    def _scheme_for(self, both: Problem, method: Method) -> str:
        if self.resample != "auto" or isinstance(method, Recommended):
            return self.resample
        return "rows" if method.takes_tables and not _any_is_fixed(both.x[1:]) else "residuals"


@remembered
def _any_is_fixed(regressors: Floats) -> bool:
    return any(is_fixed_in_time(column) for column in regressors if not is_constant(column))
