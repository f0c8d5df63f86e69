"""`regress`."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.columns import Columns, as_columns, side_by_side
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


def _joined(y: Any, x: Any) -> Columns:
    """With ``y`` first, on the times that all have."""
    try:
        response = as_columns(y, None)
    except InputError as error:
        raise InputError(f"y cannot be used. {error}") from error.__cause__
    if (count := len(response.names)) > 1:
        raise InputError(f"y must be one series, got {count:,} columns. It comes before x.")
    regressors = as_columns(x, None)
    names, name = regressors.labels(0), response.labels("y")[0]
    while name in names:
        name = f"{name} (y)"
    return side_by_side([response, regressors], [name, *names]).in_shared_rows()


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
        if not (np.isscalar(self.intercept) and self.intercept in (True, False)):
            raise InputError(
                f"intercept must be True or False, got a {type(self.intercept).__name__}. Several "
                "regressors go into one table or list, as in regress(y, [a, b])."
            )

    @property
    def statistic(self) -> Statistic:  # type: ignore[override]
        return Regression(self.intercept)

    @property
    def draws_by_itself(self) -> bool:
        return False

    def posed(self, data: Any, nan_policy: str) -> Posed:
        table = observed(data, nan_policy, None)
        table.given.require_amounts()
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
        result = RegressionEstimate(
            tuple(estimates(posed[SCHEMES.index(scheme)], method, request)),
            statistic.fit,
            data.labels,
            data.values[0],
            data.given.names[0],
        )
        if not request.diagnose:
            return result
        with both.memo.in_use():
            names, time = tuple(data.given.names), data.time_in_steps.astype(float)
            doubts = spurious(data.values, names, statistic.fit.residuals, time)
        return result.with_warnings(doubts)

    def _scheme_for(self, both: Problem, method: Method) -> str:
        if self.resample != "auto" or isinstance(method, Recommended):
            return self.resample
        return "rows" if method.takes_tables and not _any_is_fixed(both.x[1:]) else "residuals"


@remembered
def _any_is_fixed(regressors: Floats) -> bool:
    return any(is_fixed_in_time(column) for column in regressors if not is_constant(column))
