"""What goes with it? `regress`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks, plots
from tsrs.arrays import Floats, Seed
from tsrs.asking import sentences
from tsrs.asking.estimation import Estimation, Posed
from tsrs.asking.presentation import Call, Headline, Part, Picture, View
from tsrs.asking.question import Role
from tsrs.columns import Columns, as_columns, side_by_side
from tsrs.dependence.memo import remembered
from tsrs.dependence.missing import observed
from tsrs.dependence.patterns import is_fixed_in_time
from tsrs.errors import InputError
from tsrs.formatting import label_text, listed, quoted
from tsrs.inference import printing
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request, estimates
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result, estimates_in
from tsrs.lazy import lazy
from tsrs.methods import Method, MethodLike
from tsrs.plots import rows
from tsrs.questions.regression.classical import TITLES, classical_intervals
from tsrs.questions.regression.spurious import spurious
from tsrs.series import is_constant
from tsrs.settings import setting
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
) -> RegressionResult:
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
    Result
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
    question = Regress(intercept, resample)
    result: RegressionResult = question.ask(
        _joined(y, x), method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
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
class RegressionResult(Result):
    """The coefficients, with their fit and the textbook's intervals."""

    _fit: LeastSquares
    # On the rows that were used.
    _response: pd.Series[float]

    @lazy
    def classical(self) -> pd.DataFrame:
        """OLS's, Newey-West's and the EWC standard errors and intervals."""
        return classical_intervals(self._fit, list(self), self.confidence_level)

    @property
    def residuals(self) -> pd.Series[float]:
        return pd.Series(self._fit.residuals, self._response.index, name="residuals", copy=True)

    @property
    def fitted(self) -> pd.Series[float]:
        return (self._response - self._fit.residuals).rename("fitted")

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().join(self.classical)

    def _numbers(self) -> dict[str, Any]:
        classical = {
            kind: {
                "standard_error": self.classical[f"{kind}_standard_error"].tolist(),
                "confidence_interval": _ends(self.classical, kind).tolist(),
            }
            for kind in TITLES
        }
        return super()._numbers() | {"classical": classical}

    def _as_text(self) -> pd.DataFrame:
        return printing.table(self._estimates, {}).set_axis(self.labels)


def _ends(classical: pd.DataFrame, kind: str) -> Floats:
    return classical[[f"{kind}_low", f"{kind}_high"]].to_numpy()


@dataclass(frozen=True)
class Regress(Estimation):
    """The first column on the others."""

    name: ClassVar[str] = "regression"
    title: ClassVar[str] = "A regression"
    wording: ClassVar[str] = "What goes with it?"
    first: ClassVar[Role] = Role("Explain")
    others: ClassVar[Role] = Role("By", "on", "give it once for each regressor", unasked=1)
    has_family: ClassVar[bool] = False

    intercept: bool = setting(True, title="Intercept", help="Without one, it goes through 0.")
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
    def null_value(self) -> float:
        return 0.0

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
        found = tuple(estimates(posed[SCHEMES.index(scheme)], method, request))
        names, fit = tuple(data.given.names), statistic.fit
        with both.memo.in_use():
            time = data.time_in_steps.astype(float)
            doubts = spurious(data.values, names, fit.residuals, time) if request.diagnose else ()
        response = pd.Series(data.values[0], data.labels, name=names[0])
        return RegressionResult(found, False, fit, response, _caveats=doubts)

    def _scheme_for(self, both: Problem, method: Method) -> str:
        if self.resample != "auto" or method.takes_residual_models:
            return self.resample
        return "rows" if method.takes_tables and not _any_is_fixed(both.x[1:]) else "residuals"

    def choices(self, result: Result) -> tuple[list[str], int]:
        return super().choices(result)[0], int(self.intercept)

    def heading(self, view: View) -> str:
        return "Regression"

    def headline(self, view: View) -> Headline:
        term, y = view.focus, quoted(str(view.result._response.name))
        if term.label == "intercept" and self.intercept:
            lead = f"Where every other column is 0, {y} is {sentences.written(term)[0]}, with"
            return sentences.with_interval(lead, term, view.test, "intercept")
        held = ", other things equal" if len(view.result) > 1 + self.intercept else ""
        lead = (
            f"For each unit of {quoted(label_text(term.label))}, {y} is {sentences.size(term)} "
            f"{'higher' if term.value > 0 else 'lower'}{held}. That slope has"
        )
        return sentences.with_interval(lead, term, view.test, "slope")

    def pictures(self, view: View) -> list[Picture]:
        if not isinstance(view.result, RegressionResult):  # One coefficient has been picked out.
            return []
        slopes = estimates_in(view.result)[self.intercept :]
        height = 100 + 64 * min(len(slopes), rows.MOST_SCALES)
        return [
            Picture("regression", rows.on_own_scales(slopes, "slope"), height),
            Picture("residuals", plots.series(view.result.residuals, "Residuals", "", None), 220),
        ]

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        ends = {title: _ends(view.result.classical, kind).T for kind, title in TITLES.items()}
        textbook = printing.table(estimates_in(view.result), ends).drop(columns="standard error")
        textbook.insert(0, "", list(map(label_text, view.result.labels)))
        return super().tables(view) | {"The textbook's intervals": textbook}

    def described(self, view: View) -> str:
        return (
            f"We regressed {quoted(view.names[0])} on {listed(view.names[1:], 12)} by least "
            f"squares, on {view.focus.n:,} observations."
        )

    def call(self, method: str) -> Call:
        arguments = f"x.iloc[:, 0], x.iloc[:, 1:], method={method}"
        arguments += "" if self.intercept else ", intercept=False"
        arguments += "" if self.resample == "auto" else f", resample={self.resample!r}"
        return Call("regress", arguments)

    def parts(self, names: Sequence[str]) -> list[str]:
        return [*names[1:], *["intercept"] * self.intercept]

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        return self._pseudo_values(data, name, has_gaps, name if name == "intercept" else "slope")


@remembered
def _any_is_fixed(regressors: Floats) -> bool:
    return any(is_fixed_in_time(column) for column in regressors if not is_constant(column))
