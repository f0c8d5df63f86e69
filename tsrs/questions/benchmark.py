"""`against`: each column of a table, beside one of them."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs.arrays import Seed, deviations, difference_ignoring_rounding
from tsrs.columns import as_columns
from tsrs.dependence.missing import Observed, observed
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.joint import JointEstimate
from tsrs.inference.problem import Problem
from tsrs.methods import Method, MethodLike
from tsrs.questions.base import Posed, Question, Result
from tsrs.questions.groups import each_posed, minus, separately
from tsrs.series import require_varying
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.statistics.contrast import Contrast


def against(
    x: ArrayLike,
    benchmark: Hashable,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    paired: bool = True,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> JointEstimate:
    """Estimate a statistic of each column minus that of a benchmark column.

    The result's `adjusted_p_values` say which columns are really ahead.

    Parameters
    ----------
    x : array_like
        A table, such as the returns of strategies, or the losses of forecasts.
    benchmark : label
        The column to hold the others against.
    statistic : str, statistic or function, default "mean"
        Of one series, as for `estimate`.
    paired : bool, default True
        Whether the values in a row belong together. If not, each column is a separate series, as
        for `difference`, and its empty cells are left out.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    JointEstimate
        Labelled by the other columns.

    Examples
    --------
    >>> import numpy as np, pandas as pd, tsrs
    >>> draws = np.random.default_rng(1).standard_normal((500, 4))
    >>> returns = pd.DataFrame(draws, columns=["a", "b", "c", "d"])
    >>> returns["c"] += 0.3
    >>> p = tsrs.against(returns, "a", "sharpe", "sb", rng=1).adjusted_p_values(0, "greater")
    >>> p.index[p < 0.05].tolist()
    ['c']
    """
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    question = Against(as_statistic(statistic), benchmark, paired)
    result: JointEstimate = question.ask(x, method, request, nan_policy)
    return result


@dataclass(frozen=True)
class Against(Question):
    """Each column minus the benchmark."""

    statistic: Statistic
    benchmark: Hashable
    paired: bool = True

    @property
    def draws_by_itself(self) -> bool:
        return not self.paired

    def posed(self, data: Any, nan_policy: str) -> Posed:
        given = as_columns(data, None)
        names = given.names.tolist()
        if self.benchmark not in names or len(names) < 2:
            raise InputError(
                "The benchmark must be one of at least two columns, got "
                f"{quoted(self.benchmark)} and the columns {listed(names, 10)}."
            )
        if self.statistic.n_columns not in (1, None):
            raise InputError(
                f"Columns are compared by a statistic of one series, but the "
                f"{self.statistic.label} takes two. Choose another, such as the mean."
            )
        place = names.index(self.benchmark)
        others = [which for which in range(len(names)) if which != place]
        if self.paired:
            table = observed(data, nan_policy, None, self.statistic.is_of_level)
            return [[self._paired(table, [which, place]) for which in others]]
        order = [place, *others]
        columns = [pd.Series(given.values[which], given.row_labels).dropna() for which in order]
        posed = each_posed(columns, self.statistic, nan_policy, [_in(names[i]) for i in order])
        return [[replace(group[0], column=names[i])] for i, group in zip(order, posed, strict=True)]

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        if self.paired:
            result = super().result(posed, method, request)
            less = f"minus that of {self.benchmark}"
            return JointEstimate(tuple(replace(each, _qualifier=less) for each in result.estimates))
        names = [group[0].column for group in posed]
        base, *others = separately(posed, method, request, [_in(name) for name in names])
        found = []
        for name, other in zip(names[1:], others, strict=True):
            for each in minus(other, base, ("each column", str(self.benchmark)), request).estimates:
                found.append(
                    replace(each, label=name if each.label is None else (name, each.label))
                )
        return JointEstimate(tuple(found))

    def _paired(self, table: Observed, which: list[int]) -> Problem:
        names, (first, second) = table.given.names[which].tolist(), table.values[which]
        if not difference_ignoring_rounding(deviations(first), deviations(second)).any():
            raise InputError(
                f"Columns {quoted(names[0])} and {quoted(names[1])} differ by "
                f"{first[0] - second[0]:.12g} in every row, so there is no error to estimate. "
                "Leave one of them out."
            )
        # A mean or a trend of a difference is the difference of those, and every method takes it.
        columns = [first - second] if self.statistic.is_of_level else [first, second]
        problems = []
        for name, column in zip(names, columns, strict=False):
            try:
                require_varying(column, "It")
                problems += Problem.each_of(table._replace(values=column), self.statistic)
            except InputError as error:
                raise InputError(f"In column {quoted(name)}: {error}") from error.__cause__
        problem = problems[0]
        if len(problems) == 2:
            given = table.given._replace(
                values=table.given.values[which], dtypes=pd.Series(np.dtype(float), names)
            )
            problem = Problem(
                np.stack([each.x for each in problems]),
                Contrast(*(each.statistic for each in problems)),
                problem.values - problems[1].values,
                problem.labels,
                table._replace(values=table.values[which], given=given),
            )
        own = problem.labels
        return replace(problem, labels=names[:1] if own is None else [(names[0], e) for e in own])


def _in(column: Hashable) -> str:
    return f"in column {quoted(column)}"
