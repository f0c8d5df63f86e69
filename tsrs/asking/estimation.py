"""The questions whose answer is a statistic with its interval."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from tsrs.asking import sentences
from tsrs.asking.presentation import Call, Headline, Part, Picture, View
from tsrs.asking.question import Question
from tsrs.asking.terms import with_periods
from tsrs.formatting import label_text, listed, p_value, quoted
from tsrs.inference import stability
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request, estimates
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result, estimates_in, has_several, result_from
from tsrs.methods import Method
from tsrs.methods.dependent_wild import DependentWildBootstrap
from tsrs.plots import rows
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import MeanOfPseudoValues

# In groups. The problems of one group share their resampled rows.
Posed: TypeAlias = list[list[Problem]]

_MOST_ROWS = 200


class Estimation(Question):
    """By default, its statistic of a series, or of each column."""

    all_clear: ClassVar[str] = (
        "tsrs found no trend, random walk, season, shift, burn-in or stuck value."
    )

    @property
    def always_draws(self) -> bool:
        """Whether the seed matters even under a method that draws nothing."""
        return False

    def holding(self, periods: tuple[float, ...], trend: bool) -> Question:
        if "season" not in (settings := self.statistic.settings):
            return self
        seasonal = self.statistic.with_setting("season", with_periods(settings["season"], periods))
        return self.with_setting("statistic", seasonal)

    def posed(self, data: Any, nan_policy: str) -> Any:
        return [Problem.each(data, self.statistic, nan_policy)]

    def problems(self, posed: Any) -> list[Problem]:
        return [problem for group in posed for problem in group]

    def result(self, posed: Any, method: Method, request: Request) -> Result:
        found = estimates(posed[0], method, request)
        return result_from(with_stability(found) if request.diagnose else found)

    def scope(self, result: Result) -> str:
        if result.statistic.grows_with_length:
            return f"the {result.statistic.label} of a run of this length"
        return f"the long-run {result.statistic.label}, not any one stretch"

    def choices(self, result: Result) -> tuple[list[str], int]:
        return [label_text(label) for label in result.labels] if len(result) > 1 else [], 0

    def heading(self, view: View) -> str:
        return sentences.heading(view.focus)

    def headline(self, view: View) -> Headline:
        result, focus, tested = view.result, view.focus, self.tested(view)
        if len(result) > 1 and tested is not None:
            return sentences.of_tests(result, view.test._replace(value=tested), f"{tested:.12g}")
        if len(result) > 1:
            ranked = sorted(estimates_in(result), key=lambda each: each.value)
            return sentences.of_range(result, ranked[0], ranked[-1])
        value = f"{sentences.written(focus)[0]} {focus.unit}".rstrip()
        name = sentences.heading(focus, sentences.of_name(focus, view.subject))
        return sentences.with_interval(f"{name}: {value}, with", focus, view.test)

    def pictures(self, view: View) -> list[Picture]:
        if not has_several(view.result):
            return []
        figure = rows.intervals_by_label(view.result, self.tested(view), view.test.alternative)
        return [Picture("compare", figure, rows.height(len(view.result)))]

    def numbers(self, view: View) -> pd.DataFrame:
        result, table, side = view.result, super().numbers(view), view.test.alternative
        if (tested := self.tested(view)) is not None:
            table["p_value"] = np.asarray(result.p_value(tested, side))
            if has_several(result):
                table["adjusted_p_value"] = np.asarray(result.adjusted_p_values(tested, side))
        return table

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        if not has_several(view.result):
            return {}
        table, numbers = view.result._as_text(), self.numbers(view)
        tests = {"p_value": "p", "adjusted_p_value": "adjusted p"}
        for column in [name for name in tests if name in numbers][: 1 + self.has_family]:
            said = map(p_value, numbers[column])
            table[tests[column]] = [each.removeprefix("p ").removeprefix("= ") for each in said]
        table.insert(0, "", list(map(label_text, table.index)))
        return {"": table.head(_MOST_ROWS)}

    def described(self, view: View) -> str:
        return f"{self._we_estimated(view)} from {view.focus.n:,} observations."

    def _we_estimated(self, view: View) -> str:
        statistic, names = view.focus.statistic, view.names
        definition = f" ({statistic.definition})" if statistic.definition else ""
        of = " and ".join(map(quoted, names)) if len(names) < 3 else listed(names, 12)
        return f"We estimated the {statistic.label}{definition} of {of}"

    def _pseudo_values(self, data: Any, name: str, has_gaps: bool, label: str) -> Part:
        """A series whose mean is the value of that name. ``label`` is what to call that mean."""
        # No random number enters the pseudo-values, and this method takes every such question.
        method, request = DependentWildBootstrap(), Request(2, 0.95, None, 0, diagnose=False)
        found = estimates_in(self.result(self.posed(data, "omit"), method, request))
        series = next(each for each in found if label_text(each.label) == name).pseudo_values()
        keywords = "diagnose=False" + ', nan_policy="omit"' * has_gaps
        code = [
            f"answer = {self.call(repr(method.name)).written(keywords)}",
            f"x = answer[{name!r}].pseudo_values()",
        ]
        mean = MeanOfPseudoValues().learned(_label=label)
        return Part(series.rename(f"pseudo-values of {name}"), code, mean)


@dataclass(frozen=True)
class OfStatistic(Estimation):
    """Any statistic of the data, as the tuning pages ask it."""

    is_plain: ClassVar[bool] = True

    statistic: Statistic

    def call(self, method: str) -> Call:
        return estimating(method)

    @property
    def has_periods(self) -> bool:
        return True


def with_stability(found: Sequence[Estimate], problem: Problem | None = None) -> Iterator[Estimate]:
    """With a warning for each whose stretches differ, allowing for how many values there are.

    ``problem`` has their influence series, where their own has none.
    """
    for each in found:
        assert each.source is not None
        own, which = problem or each.problem, each.source[1]
        count = stability.usual_count(own.n, own.statistic)
        p = None if stability.is_explained(each.doubts.each) else own.stability(count)[which:]
        if p and p[0] is not None and p[0] * len(found) < stability.SIGNIFICANT:
            doubts = (*each.doubts.each, stability.unstable(each.statistic.label, own.data, count))
            yield replace(each, doubts=each.doubts._replace(each=doubts))
        else:
            yield each


def estimating(method: str) -> Call:
    return Call("estimate", f"x, statistic, {method}", "compare")
