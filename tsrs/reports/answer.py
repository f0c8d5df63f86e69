"""One headline result, the other methods beside it, and all that is needed to repeat them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from tsrs import plots
from tsrs.errors import Caveat, InputError
from tsrs.formatting import label_text, p_value, percent
from tsrs.inference.diagnostics import FEWEST_TO_TEST, UNSTEADY
from tsrs.inference.estimator import Request
from tsrs.inference.joint import JointEstimate
from tsrs.inference.result import Estimate
from tsrs.lazy import lazy
from tsrs.methods import METHODS, Method
from tsrs.plots.style import Figure
from tsrs.preparation.prepared import Prepared
from tsrs.questions.base import Asked, Question, Result, Value
from tsrs.questions.regression import Regress, RegressionEstimate
from tsrs.reports.headlines import Headline, Test, heading, headline
from tsrs.reports.question_code import QuestionCode
from tsrs.reports.script import Snippets
from tsrs.statistics.smooth_trend import SmoothTrend

_MOST_ROWS = 200


@dataclass(frozen=True, eq=False)
class Answer:
    """``request`` is the other methods'. The headline shares it, but for its interval and count."""

    prepared: Prepared
    question: Question
    # By each method as it was asked for. The first is the headline.
    by_method: list[tuple[Method, Result]]
    refusals: dict[Method, str]
    request: Request
    test: Test
    # Of several values, the place of the one to speak of and to compare the methods on.
    focus: int | None = None
    nan_policy: str = "omit"

    @classmethod
    def by_every_method(
        cls, prepared: Prepared, asked: Asked, test: Test, result: Result | None = None
    ) -> Self:
        """The others get their own intervals. Where each value takes a fit, there are none."""
        question, own = asked.question, replace(asked.request, interval=None)
        posed = question.posed(asked.data, asked.nan_policy)
        found = [
            (
                asked.method,
                question.result(posed, asked.method, asked.request) if result is None else result,
            )
        ]
        refusals = {}
        for method in () if question.statistic.is_slow else (kind() for kind in METHODS.values()):
            try:
                found.append((method, question.result(posed, method, own)))
            except InputError as error:
                refusals[method] = str(error)
        return cls(prepared, question, found, refusals, own, test, nan_policy=asked.nan_policy)

    @property
    def result(self) -> Result:
        return self.by_method[0][1]

    @property
    def place(self) -> int:
        return usual_focus(self.result) if self.focus is None else self.focus

    @property
    def best(self) -> Estimate:
        return self.result.estimates[self.place]

    @property
    def others(self) -> list[Estimate]:
        return [result.estimates[self.place] for _, result in self.by_method[1:]]

    @property
    def tested(self) -> float | None:
        """A comparison is with 0, unless another value is asked for."""
        is_comparison = not isinstance(self.question, Value)
        return 0.0 if self.test.value is None and is_comparison else self.test.value

    @property
    def results(self) -> list[Estimate]:
        return [self.best, *self.others]

    @property
    def warnings(self) -> list[Caveat]:
        return [*self.prepared.caveats(self.best.statistic), *self.result.warnings]

    @property
    def other_warnings(self) -> dict[Caveat, list[Method]]:
        """What only other methods warn of, and which."""
        methods: dict[Caveat, list[Method]] = {}
        for result in self.others:
            for caveat in result.warnings:
                if caveat not in self.best.warnings:
                    methods.setdefault(caveat, []).append(result.method)
        return methods

    @property
    def is_doubtful(self) -> bool:
        """Whether the series fails the one thing that every method assumes."""
        return any(caveat.code in (*UNSTEADY, "spurious") for caveat in self.result.warnings)

    @property
    def unchecked(self) -> str:
        """Says so, if the series is too short for the checks of that assumption."""
        if min(part.n for part in getattr(self.best, "parts", [self.best])) >= FEWEST_TO_TEST:
            return ""
        return (
            f"With fewer than {FEWEST_TO_TEST} values, the series is too short to be tested for "
            "stationarity: nothing has ruled out a trend, a season or a shift."
        )

    @property
    def level(self) -> str:
        return percent(self.best.confidence_level)

    @property
    def heading(self) -> str:
        return "Regression" if isinstance(self.question, Regress) else heading(self.best)

    @lazy
    def headline(self) -> Headline:
        return headline(self.question, self.result, self.best, self.test, self.prepared.subject)

    @property
    def picture(self) -> Figure:
        name = self.prepared.quantities[0]
        return plots.of_result(self.result, name, self.tested, self.test.alternative)

    def values_table(self) -> pd.DataFrame:
        """The headline method's result, with any test, for a spreadsheet."""
        result, table = self.result, self.result.to_frame()
        if self.tested is not None:
            table["p_value"] = np.asarray(result.p_value(self.tested, self.test.alternative))
            if isinstance(result, JointEstimate):
                table["adjusted_p_value"] = result.adjusted_p_values(
                    self.tested, self.test.alternative
                )
        return table.set_axis(pd.Index(map(label_text, table.index), name="label")).reset_index()

    def values_as_text(self) -> pd.DataFrame | None:
        """For reading, if there are several values, and not too many."""
        result = self.result
        if not isinstance(result, JointEstimate) or isinstance(result.statistic, SmoothTrend):
            return None
        table, numbers = result.as_text().reset_index(drop=True), self.values_table()
        table.insert(0, "", numbers["label"])
        # The coefficients of a regression are no family of like hypotheses.
        tests = {"p_value": "p"} | (
            {} if isinstance(self.question, Regress) else {"adjusted_p_value": "adjusted p"}
        )
        for column, title in tests.items():
            if column in numbers:
                table[title] = [
                    p_value(p).removeprefix("p ").removeprefix("= ") for p in numbers[column]
                ]
        return table.head(_MOST_ROWS)

    def code(self) -> list[str]:
        snippets, best = Snippets.of(self.prepared, self.nan_policy), self.best
        kind = None if best.interval == best.method.default_interval else best.interval
        count = best.n_resamples if best.method.is_bootstrap else self.request.n_resamples
        own = replace(self.request, interval=kind, n_resamples=count)
        if not isinstance(self.question, Value) or isinstance(self.result, JointEstimate):
            method, *others = (method for method, _ in self.by_method)
            call = QuestionCode(self.question, snippets, isinstance(self.result, JointEstimate))
            return call.paragraphs(
                method, own, Test(self.tested, self.test.alternative), others, self.request
            )
        return [
            snippets.statistic(best.statistic),
            snippets.estimate(best, own, self.tested, self.test.alternative),
            snippets.compare(self.others, self.request),
        ]


def usual_focus(result: Result) -> int:
    """A regression's first slope, the middle of a smooth trend, or else the first value."""
    if isinstance(result, RegressionEstimate):
        return int(result.fit.intercept)
    return len(result.estimates) // 2 if isinstance(result.statistic, SmoothTrend) else 0
