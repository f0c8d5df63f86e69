"""What goes with it? `regress`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Seed
from tsrs.asking.estimation import Estimation, Posed, with_stability
from tsrs.asking.presentation import Call, Headline, Part, Picture, Remedy, View
from tsrs.asking.question import Role
from tsrs.columns import Columns, as_columns, side_by_side
from tsrs.design.lags import SUGGESTED_LAGS, LagsOf, checked_lags, checked_lags_by_column
from tsrs.design.seasons import SUGGESTED, checked_seasons
from tsrs.design.terms import checked_trend
from tsrs.errors import Caveat, InputError
from tsrs.formatting import label_text, literal
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request, estimates
from tsrs.inference.result import Result
from tsrs.inference.stability import is_explained
from tsrs.methods import Method, MethodLike
from tsrs.questions.regression import presenting
from tsrs.questions.regression.model import SCHEMES, Fitted, Model
from tsrs.questions.regression.remedies import remedies_for, with_own_remedies
from tsrs.questions.regression.result import RegressionResult
from tsrs.questions.regression.terms import lags_by_column, terms_of, with_categories
from tsrs.settings import setting
from tsrs.statistics import Statistic
from tsrs.statistics.regression import Regression


def regress(
    y: ArrayLike,
    x: ArrayLike,
    intercept: bool = True,
    method: MethodLike = "auto",
    *,
    season: Any = None,
    trend: bool | str = False,
    lags: Any = None,
    own_lags: Any = None,
    categories: Any = None,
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
        One series, or a table of up to 200. Series with dates are aligned by date. A column
        of text or a Categorical gets a coefficient for each level but its first, labelled as in
        "weather: rain". One of True and False gets one, under its own name.
    intercept : bool, default True
    season : {"auto", "day", "week", "year"}, float or list of those, optional
        The seasons to fit with the rest. A number is a period in steps, and "auto" takes those
        that stand out. Their coefficients are not reported.
    trend : bool, default False
        Whether to fit a straight trend. Its slope per step is labelled "trend".
    lags : int, list of int or dict, optional
        k adds lags 1 to k of each regressor that is no category, labelled as in "price, lag 1". A
        list adds those lags. A dict gives either for each column that it names, which may be
        ``y``. Lags count steps in time, and a row that lacks one is left out.
    own_lags : int or list of int, optional
        The lags of ``y``.
    categories : list, optional
        The names of columns whose numbers are codes of categories.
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
        ``residuals`` and ``fitted``. ``test`` and ``combine`` ask about several coefficients at
        once, and ``by_column`` has both for each column's lags.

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
    >>> result = tsrs.regress(change, tsrs.load_sample("us_macro_quarterly"), lags=2, rng=1)
    >>> result.by_column["whole_effect"].round(3).to_dict()
    {'gdp_growth': -0.105}
    """
    question = Regress(intercept, season, trend, lags, own_lags, categories, resample)  # type: ignore[arg-type]
    table = _joined(y, x)
    if not (question.lags or question.own_lags):
        table = table.in_shared_rows()
    elif table.absent is not None:  # A time that only one series has can still lend a lag.
        question = replace(question, is_by_name=True)
    result: RegressionResult = question.ask(
        table, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


def _joined(y: Any, x: Any) -> Columns:
    """With ``y`` first."""
    try:
        response = as_columns(y, None)
    except InputError as error:
        raise InputError(f"y cannot be used. {error}") from error.__cause__
    if (count := len(response.names)) > 1:
        raise InputError(f"y must be one series, got {count:,} columns. It comes before x.")
    regressors = as_columns(x, None, coding=True)
    names, name = regressors.labels(0), response.labels("y")[0]
    while name in names:
        name = f"{name} (y)"
    return side_by_side([response, regressors], [name, *names])


@dataclass(frozen=True)
class Regress(Estimation):
    """The first column on the others."""

    name: ClassVar[str] = "regression"
    title: ClassVar[str] = "A regression"
    wording: ClassVar[str] = "What goes with it?"
    first: ClassVar[Role] = Role("Explain")
    others: ClassVar[Role] = Role(
        "By", "on", "give it once for each regressor", unasked=1, takes_text=True
    )
    has_family: ClassVar[bool] = False

    intercept: bool = setting(True, title="Intercept", help="Without one, it goes through 0.")
    season: Any = setting(
        None, title="Season", help="It is fitted together with the rest.", suggested=SUGGESTED
    )
    trend: str = setting(
        "none", options=("none", "line"), title="Trend", help="It is fitted together with the rest."
    )
    lags: Any = setting(
        None,
        title="Lags",
        help="Adds the value of each regressor so many steps earlier.",
        suggested=SUGGESTED_LAGS,
    )
    own_lags: Any = setting(
        None,
        title="Own lags",
        help="Adds earlier values of the column explained, which a regressor must beat to lead it.",
        suggested=SUGGESTED_LAGS,
    )
    categories: Any = setting(
        None,
        title="Categories",
        help="Regressors whose numbers are codes, such as a shop's. Text is always taken so.",
        names_columns=True,
    )
    resample: str = "auto"
    # Whether the series have times of their own, so that a script holds them in a dict.
    is_by_name: bool = False

    def __post_init__(self) -> None:
        checks.one_of(self.resample, "resample", SCHEMES)
        if not (np.isscalar(self.intercept) and self.intercept in (True, False)):
            raise InputError(
                f"intercept must be True or False, got a {type(self.intercept).__name__}. Several "
                "regressors go into one table or list, as in regress(y, [a, b])."
            )
        names = () if self.categories is None else self.categories
        checked = {
            "intercept": bool(self.intercept),
            "season": checked_seasons(self.season),
            "trend": checked_trend(self.trend, ("none", "line")),
            "lags": checked_lags_by_column(self.lags) or None,
            "own_lags": checked_lags(self.own_lags) or None,
            "categories": (*names,) if pd.api.types.is_list_like(names) else (names,),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, None if value == () else value)

    @property
    def statistic(self) -> Statistic:  # type: ignore[override]
        return Regression(self.intercept)

    @property
    def null_value(self) -> float:
        return 0.0

    @property
    def code_columns(self) -> tuple[str, ...]:
        return self.categories or ()

    def about(self, columns: Sequence[pd.Series[float]]) -> Regress:
        """A column that has become the one explained is no longer offered as categories."""
        return replace(self, categories=[it for it in self.code_columns if it != columns[0].name])

    def posed(self, data: Any, nan_policy: str) -> Posed:
        given = with_categories(data, self.code_columns)
        lags = lags_by_column(given, self.lags or (), self.own_lags or ())
        terms = terms_of(given, lags, self.intercept, nan_policy)
        model = Model.of(terms, self.intercept, self.season, self.trend == "line")
        # One for each scheme, so that all the methods which take it share its checks.
        return [[model.problem(scheme, model.fit, model.labels)] for scheme in SCHEMES]

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        model = _model_of(posed)
        scheme = self._scheme_for(model, method.for_interval(request.interval))
        found = estimates(posed[list(SCHEMES).index(scheme)], method, request)
        own = tuple(with_own_remedies(each, model.data.timeline) for each in found)
        doubts = model.doubts if request.diagnose else ()
        if request.diagnose and not is_explained(doubts):
            own = tuple(with_stability(own, posed[0][0]))
        return RegressionResult(own, False, model, scheme, request, _caveats=doubts)

    def _scheme_for(self, model: Model, method: Method) -> str:
        if self.resample != "auto" or method.takes_residual_models:
            return self.resample
        return "rows" if method.takes_tables and not model.must_stay_in_place else "residuals"

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        return remedies_for(caveat, self.season)

    def as_a_pair(self, caveat: Caveat) -> str:
        is_of_slope = self == Regress() and not caveat.message.startswith('For "intercept":')
        return "slope" if is_of_slope else ""

    def scope(self, result: Result) -> str:
        return "the long-run relation, not any one stretch, and not a cause"

    @property
    def has_periods(self) -> bool:
        return True

    def in_stretches(self, data: Any, only: Estimate | None) -> Columns:
        return with_categories(data, self.code_columns)

    def choices(self, result: Result) -> tuple[list[str], int]:
        return super().choices(result)[0], int(self.intercept)

    def heading(self, view: View) -> str:
        return "Regression"

    def headline(self, view: View) -> Headline:
        return presenting.headline(view)

    def pictures(self, view: View) -> list[Picture]:
        is_whole = isinstance(view.result, RegressionResult)  # Or one coefficient was picked out.
        return list(presenting.pictures(view.result)) if is_whole else []

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        return super().tables(view) | presenting.more_tables(view.result)

    def described(self, view: View) -> str:
        return presenting.described(view)

    def call(self, method: str) -> Call:
        data = "x.iloc[:, 0], x.iloc[:, 1:]"
        if self.is_by_name:
            data = "[*x.values()][0], dict([*x.items()][1:])"
        lags = self.lags and _as_code(self.lags)
        if self.lags and isinstance(self.lags[0], LagsOf):
            lags = f"{{{', '.join(f'{literal(name)}: {list(own)}' for name, own in self.lags)}}}"
        keywords = {
            "intercept": not self.intercept and "False",
            "season": self.season and _as_code(self.season),
            "trend": self.trend == "line" and "True",
            "lags": lags,
            "own_lags": self.own_lags and _as_code(self.own_lags),
            "categories": self.categories and _as_code(self.categories),
            "resample": self.resample != "auto" and repr(self.resample),
        }
        given = "".join(f", {name}={code}" for name, code in keywords.items() if code)
        return Call("regress", f"{data}, method={method}{given}")

    def parts(self, names: Sequence[str]) -> list[str]:
        return [*names[1:], *["trend"] * (self.trend == "line"), *["intercept"] * self.intercept]

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        """A column of categories is tuned on its first coefficient."""
        regressors = _model_of(self.posed(data, "omit")).terms.regressors
        label = next((label_text(it.label) for it in regressors if str(it.name) == name), name)
        return self._pseudo_values(data, label, has_gaps, name if name == "intercept" else "slope")


def _model_of(posed: Posed) -> Model:
    (problem,) = posed[0]
    assert isinstance(problem, Fitted)
    return problem.model


def _as_code(value: object) -> str:
    return f"[{', '.join(map(literal, value))}]" if isinstance(value, tuple) else literal(value)
