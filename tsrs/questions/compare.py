"""Do these columns differ, and which is really ahead? `against`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs.arrays import Seed, deviations, difference_ignoring_rounding, inside
from tsrs.asking import sentences
from tsrs.asking.differences import each_posed, minus, separately
from tsrs.asking.estimation import Estimation, OfStatistic, Posed
from tsrs.asking.presentation import Call, Headline, Part, View
from tsrs.asking.question import Question, Role, column_of
from tsrs.columns import Columns, as_columns, as_several, side_by_side
from tsrs.dependence.missing import Observed, observed
from tsrs.errors import InputError, errors_at
from tsrs.formatting import label_text, listed, literal, quoted
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result, result_from, with_each
from tsrs.methods import Method, MethodLike
from tsrs.series import FEWEST_VALUES, require_varying
from tsrs.settings import setting
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.statistics.contrast import Contrast
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.timeline.times import as_times

_PAIRINGS = {
    "paired": "Row by row",
    "separate": "As separate samples",
    "value": "Each with a value",
}


def against(
    x: ArrayLike,
    benchmark: Hashable | ArrayLike,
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
) -> Result:
    """Estimate a statistic of each column minus that of a benchmark column.

    The result's `adjusted_p_values` say which columns are really ahead.

    Parameters
    ----------
    x : array_like
        A table, such as the returns of strategies, or the losses of forecasts.
    benchmark : label or array_like
        The column to hold the others against, or a series of its own.
    statistic : str, statistic or function, default "mean"
        Of one series, as for `estimate`.
    paired : bool, default True
        Whether the values in a row belong together. If not, each column is a separate series, as
        for `difference`, with its own times and length, and its empty cells are left out.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    Result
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
    data, name = _with_benchmark(x, benchmark, paired)
    question = Against(as_statistic(statistic), name, "paired" if paired else "separate")
    result: Result = question.ask(
        data, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


def _with_benchmark(x: Any, benchmark: Any, paired: bool) -> tuple[Any, Hashable]:
    """The data with the benchmark among them, and its name. Separate series stay apart."""
    if not hasattr(benchmark, "__len__") or isinstance(benchmark, str | bytes | tuple):
        return (x if paired else separate_series(x)), benchmark
    own, columns = as_columns(benchmark, 1), separate_series(x, drops_empty=not paired)
    (name,) = own.labels("benchmark")
    if name in columns and not _are_the_same(columns[name], own):
        name = f"{name} (benchmark)"
    columns[name] = own if paired else _without_empty(own)
    return (side_by_side(list(columns.values()), list(columns)) if paired else columns), name


def separate_series(x: Any, drops_empty: bool = True) -> dict[Hashable, Columns]:
    """Each series on its own times, with no need to share any."""
    if isinstance(x, list | tuple) and 0 < len(x) < FEWEST_VALUES and as_several(x) is None:
        x = dict(enumerate(x))
    several = as_several(x) or {}
    try:
        columns = {name: as_columns(each, 1) for name, each in several.items()}
    except InputError:  # As a table, it names the column, or finds the dates in it.
        columns = {}
    if not columns:
        given = as_columns(x, None)
        columns = {name: given.taking([place]) for place, name in enumerate(given.labels("x"))}
    return {name: _without_empty(e) if drops_empty else e for name, e in columns.items()}


def _without_empty(column: Columns) -> Columns:
    """Without times, only the empty ends can go, or a gap would lose its place."""
    is_known = ~column.is_missing[0]
    return column.rows(is_known if as_times(column.row_labels) is not None else inside(is_known))


def _are_the_same(first: Columns, second: Columns) -> bool:
    return np.array_equal(*(each.values[~each.is_missing[0]] for each in (first, second)))


@dataclass(frozen=True)
class Against(Estimation):
    """Each column minus the benchmark."""

    name: ClassVar[str] = "compare"
    title: ClassVar[str] = "A comparison"
    wording: ClassVar[str] = "Do these columns differ, and which is really ahead?"
    first: ClassVar[Role] = Role("Benchmark", "benchmark", "by default the first --column")
    others: ClassVar[Role] = Role("Compare with it", unasked=50)
    shorthands: ClassVar[Mapping[str, tuple[str, object]]] = {"separate": ("pairing", "separate")}

    statistic: Statistic
    benchmark: Hashable = None
    pairing: str = setting("paired", options=_PAIRINGS, title="Compare them")

    def about(self, columns: Sequence[pd.Series[float]]) -> Question:
        if self.pairing == "value":
            return _EachWithAValue(self.statistic)
        return replace(self, benchmark=columns[0].name)

    @property
    def paired(self) -> bool:
        return self.pairing == "paired"

    @property
    def first_title(self) -> str:
        return "Column" if self.pairing == "value" else super().first_title

    @property
    def test_controls(self) -> tuple[str, ...]:
        return ("side", "value") if self.pairing == "value" else ("side",)

    @property
    def null_value(self) -> float:
        return 0.0

    @property
    def always_draws(self) -> bool:
        return not self.paired

    def posed(self, data: Any, nan_policy: str) -> Posed:
        given = as_columns(data, None) if self.paired else None
        separate = separate_series(data) if given is None else {}
        names = list(separate) if given is None else given.names.tolist()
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
        if given is not None:
            return [[self._paired(each) for each in self._pairs(given, others, place, nan_policy)]]
        order = [names[which] for which in (place, *others)]
        columns = [replace(separate[name], is_table=False) for name in order]
        policy = "omit" if nan_policy == "raise" else nan_policy
        posed = each_posed(columns, self.statistic, policy, [_in(name) for name in order])
        return [[replace(group[0], column=name)] for name, group in zip(order, posed, strict=True)]

    def _pairs(
        self, given: Columns, others: list[int], benchmark: int, nan_policy: str
    ) -> Iterator[Observed]:
        """Each other column with the benchmark, on the rows that those two have."""
        of_level = self.statistic.is_of_level
        table = None if given.is_ragged else observed(given, nan_policy, None, of_level)
        for which in others:
            pair = [which, benchmark]
            if table is not None:
                yield table._replace(values=table.values[pair], given=table.given.taking(pair))
                continue
            with errors_at(f"For column {quoted(given.names[which])}"):
                yield observed(given.taking(pair), nan_policy, None, of_level)

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        if self.paired:
            result, less = super().result(posed, method, request), f"minus that of {self.benchmark}"
            return with_each(result, lambda each: replace(each, qualifier=less))
        names = [group[0].column for group in posed]
        base, *others = separately(posed, method, request, [_in(name) for name in names])
        return result_from(
            replace(each, label=name if each.label is None else (name, each.label))
            for name, other in zip(names[1:], others, strict=True)
            for each in minus(other, base, ("each column", str(self.benchmark)), request)
        )

    def scope(self, result: Result) -> str:
        return "the long-run difference, not any one stretch"

    @property
    def has_periods(self) -> bool:
        return self.paired and not isinstance(self.statistic, SmoothTrend)

    def in_stretches(self, data: Any, only: Estimate | None) -> Columns:
        table = as_columns(data, None)
        if only is None:
            return table
        return table.taking([column_of(only, table), table.names.tolist().index(self.benchmark)])

    def headline(self, view: View) -> Headline:
        benchmark, tested = quoted(label_text(self.benchmark)), view.test.value
        if len(view.result) > 1:
            mark = f"that of {benchmark}" + (f" plus {tested:.12g}" if tested else "")
            return sentences.of_tests(view.result, view.test, mark)
        name = quoted(label_text(view.focus.label))
        return sentences.of_difference(view.focus, name, benchmark, view.test)

    def described(self, view: View) -> str:
        how = "as separate series, and resampled each on its own"
        if self.paired:
            how = f"less that of {quoted(str(self.benchmark))}, from {view.focus.n:,} observations"
        return f"{self._we_estimated(view)}, {how}."

    def call(self, method: str) -> Call:
        apart = "" if self.paired else ", paired=False"
        return Call("against", f"x, {literal(self.benchmark)}, statistic, {method}{apart}")

    def variables(self, data: Any) -> dict[str, Columns]:
        if self.paired:
            return super().variables(data)
        return {
            f"x[{literal(name)}]": replace(part, name=name, dtypes=None, is_table=False)
            for name, part in data.items()
        }

    def parts(self, names: Sequence[str]) -> list[str]:
        return list(names[self.paired :])

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        if self.paired and self.statistic.is_linearizable:
            return self._pseudo_values(data, name, has_gaps, f"excess {self.statistic.label}")
        return super().part(data, name, has_gaps)

    def _paired(self, table: Observed) -> Problem:
        names, (first, second) = table.given.names.tolist(), table.values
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
            with errors_at(f"In column {quoted(name)}"):
                require_varying(column, "It")
                problems += Problem.each_of(table._replace(values=column), self.statistic)
        problem = problems[0]
        if len(problems) == 2:
            problem = Problem(
                np.stack([each.x for each in problems]),
                Contrast(*(each.statistic for each in problems)),
                problem.values - problems[1].values,
                problem.labels,
                table,
            )
        own = problem.labels
        return replace(problem, labels=names[:1] if own is None else [(names[0], e) for e in own])


@dataclass(frozen=True)
class _EachWithAValue(OfStatistic):
    """Each column's own statistic, tested against one value."""

    @property
    def null_value(self) -> float:
        return 0.0

    def parts(self, names: Sequence[str]) -> list[str]:
        return list(names)


def _in(column: Hashable) -> str:
    return f"in column {quoted(column)}"
