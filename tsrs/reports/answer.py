"""One headline result, the other methods beside it, and all that is needed to repeat them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

import pandas as pd

from tsrs.asking.estimation import Estimation
from tsrs.asking.periods import OverTime, judged, of_one_value
from tsrs.asking.presentation import Headline, Picture, Test, View
from tsrs.asking.question import Asked, Question
from tsrs.errors import Caveat, InputError
from tsrs.formatting import capitalized, label_text, percent, rounded
from tsrs.inference import printing
from tsrs.inference.diagnostics import FEWEST_TO_TEST, UNSTEADY
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.inference.result import BaseResult, estimates_in, has_several
from tsrs.inference.stability import is_explained
from tsrs.lazy import lazy
from tsrs.methods import METHODS, Method
from tsrs.preparation.prepared import Prepared
from tsrs.reports.script import Snippets

# The result of each method that gave one, as it was asked for; and why each other refused.
ByMethod: TypeAlias = tuple[list[tuple[Method, BaseResult]], dict[Method, str]]

# Values that come from one fit are all computed in each stretch.
_MOST_VALUES_OVER_TIME = 16


def each_that_can(methods: Iterable[Method], answer: Callable[[Method], BaseResult]) -> ByMethod:
    found, refusals = [], {}
    for method in methods:
        try:
            found.append((method, answer(method)))
        except InputError as error:
            refusals[method] = str(error)
    return found, refusals


@dataclass(frozen=True, eq=False)
class Answer:
    """All that a page, a report or the command shows for a question."""

    prepared: Prepared
    question: Question
    # The first is the headline.
    by_method: list[tuple[Method, BaseResult]]
    refusals: dict[Method, str]
    # The headline's, and the other methods'.
    own_request: Request
    request: Request
    test: Test
    # Of several values, the label of the one to speak of and to compare the methods on.
    focus: str = ""
    nan_policy: str = "omit"
    # As the question takes them, where that is not as they were prepared.
    data: Any = None
    # Gives what was computed for a key, if it keeps that.
    kept: Callable[[Hashable, Callable[[], Any]], Any] = field(default=lambda _, make: make())

    @classmethod
    def to(
        cls,
        asked: Asked,
        prepared: Prepared,
        test: Test,
        with_others: bool = True,
        result: BaseResult | None = None,
    ) -> Self:
        """Answer, unless ``result`` has. Other methods join in where no value takes a fit."""
        question, request = asked.question, replace(asked.request, interval=None)
        posed = question.posed(asked.data, asked.nan_policy)
        result = question.result(posed, asked.method, asked.request) if result is None else result
        with_others &= isinstance(question, Estimation) and not question.statistic.is_slow
        methods = [kind() for kind in METHODS.values() if with_others]
        others, refusals = each_that_can(methods, lambda m: question.result(posed, m, request))
        found = [(asked.method, replace(result, _asked=asked)), *others]
        requests, given = (asked.request, request), (asked.nan_policy, asked.data)
        return cls(prepared, question, found, refusals, *requests, test, "", *given)

    @property
    def result(self) -> BaseResult:
        return self.by_method[0][1]

    @property
    def method(self) -> Method:
        """The headline's, as its result describes it."""
        return getattr(self.result, "method", self.by_method[0][0])

    @lazy
    def choices(self) -> tuple[list[str], int]:
        """The labels that can be put in focus, and the place of the one that is."""
        labels, usual = self.question.choices(self.result)
        return labels, labels.index(self.focus) if self.focus in labels else usual

    @lazy
    def view(self) -> View:
        names = [str(column.name) for column in self.prepared.columns]
        words = self.prepared.quantities[0], self.prepared.subject
        steps = next(iter(self.prepared.steps.values())).transform
        is_in_logs = steps.log and not steps.difference
        process = None if self.prepared.then else self.prepared.recipe.process
        return View(self.result, self.test, self.choices[1], names, *words, is_in_logs, process)

    @lazy
    def estimates(self) -> list[Estimate]:
        """The value in focus by each method. Empty if the answer is no statistic."""
        place = self.view.place
        return [e for _, result in self.by_method for e in estimates_in(result)[place : place + 1]]

    @property
    def tested(self) -> float | None:
        return self.question.tested(self.view)

    @property
    def is_one_number(self) -> bool:
        """Whether it is a statistic of the data, and no more."""
        return self.question.is_plain and not has_several(self.result)

    @property
    def warnings(self) -> list[Caveat]:
        of_data = self.prepared.caveats(self.question.statistic)
        found = [*of_data, *self.result.warnings, *self.question.caveats(self.view)]
        # Only the stretches themselves show this of a value that has no influence series.
        is_said = is_explained(found) or any(each.code == "unstable" for each in found)
        return found if is_said or not self.over_time else [*found, *self.over_time.caveats]

    @lazy
    def over_time(self) -> OverTime | None:
        """Of the value in focus, unless that would take many fits."""
        if not self.question.has_periods or self.question.statistic.is_slow:
            return None
        if (focus := self.view.focus).problem.values.size > _MOST_VALUES_OVER_TIME:
            return None
        data = self.prepared.data if self.data is None else self.data
        # The whole's warnings are given, and not each stretch's.
        method, request = self.by_method[0][0], replace(self.own_request, diagnose=False)
        asked = Asked(self.question, data, self.nan_policy, method, request.at_usual_level)

        def stretches() -> list[Estimate] | str:
            try:
                return [each.without_data() for each in of_one_value(asked, focus, None)]
            except InputError as error:
                return str(error)

        key = (of_one_value, self.question, method, asked.request, self.view.place)
        if isinstance(found := self.kept(key, stretches), str):
            return OverTime(found)
        restated = [each.restated(request.confidence_level) for each in found]
        return judged(focus, restated, len(estimates_in(self.result)))

    @property
    def all_clear(self) -> str:
        """What was checked, for an answer that has no warning."""
        holds = self.over_time and self.over_time.figure
        among = " Nor do its stretches clearly differ." if holds else ""
        return f"{self.question.all_clear}{among} A drift longer than the series cannot be checked."

    @property
    def other_warnings(self) -> dict[Caveat, list[Method]]:
        """What only other methods warn of, and which."""
        methods: dict[Caveat, list[Method]] = {}
        for other in self.estimates[1:]:
            for caveat in other.warnings:
                if caveat not in self.estimates[0].warnings:
                    methods.setdefault(caveat, []).append(other.method)
        return methods

    @property
    def is_doubtful(self) -> bool:
        """Whether the series fails the one thing that every method assumes."""
        codes = {*UNSTEADY, "spurious"} - set(self.question.withstands)
        return any(caveat.code in codes for caveat in self.result.warnings)

    @property
    def unchecked(self) -> str:
        """A sentence, if the series is too short for the checks of that assumption."""
        sizes = (part.n for best in self.estimates[:1] for part in best.resampled)
        if min(sizes, default=FEWEST_TO_TEST) >= FEWEST_TO_TEST:
            return ""
        return (
            f"With fewer than {FEWEST_TO_TEST} values, the series is too short to be tested for "
            "stationarity: nothing has ruled out a trend, a season or a shift."
        )

    @lazy
    def headline(self) -> Headline:
        return self.question.headline(self.view)

    @lazy
    def pictures(self) -> list[Picture]:
        return self.question.pictures(self.view)

    @property
    def speaks_of_one(self) -> bool:
        """Whether the headline is about the value in focus."""
        return len(estimates_in(self.result)) == 1 or not self.question.has_family

    @property
    def how(self) -> str:
        """What it is about and how it was got, for the line under the headline."""
        widening, sentences = self.result.widening, []
        for best in self.estimates[:1]:
            by = f"the {best.method.title} ({best.method.abbreviation})"
            error = rounded(best.standard_error, 10 * best.standard_error)
            said = f"Standard error {error}, by {by}." if self.speaks_of_one else f"By {by}."
            widening, sentences = best.widening if self.speaks_of_one else widening, [said]
        scope = f"The interval is about {self.question.scope(self.result)}."
        return " ".join([scope, *sentences, self.allowed_for(widening)])

    def allowed_for(self, widening: object) -> str:
        factor = printing.factors(widening)
        wider = f", which made the interval {factor} times as wide" if factor else ""
        return f"It allows for {self.result.model}{wider}."

    @property
    def caption(self) -> str:
        """Its settings, for a figure that leaves the page."""
        method, request = self.method, self.own_request
        title, count = self.question.heading(self.view).rstrip("?"), request.n_resamples
        for best in self.estimates[:1]:
            title, method, count = capitalized(best.title), best.method, best.n_resamples
        return (
            f"{title}, by the {method.label}, at {percent(request.confidence_level)}. "
            f"{count:,} {method.pieces}, seed {request.seed}."
        )

    def values_table(self) -> pd.DataFrame:
        """The headline method's result, with any test, for a spreadsheet."""
        table = self.question.numbers(self.view)
        return table.set_axis(pd.Index(map(label_text, table.index), name="label")).reset_index()

    def code(self) -> list[str]:
        snippets = Snippets.of(self.prepared, self.nan_policy)
        # The settings that a method chose are written out, where one method had them all.
        is_whole = not (has_several(self.result) or any(each.parts for each in self.estimates))
        tuned = [each.method for each in self.estimates if is_whole]
        method, *others = tuned or [method for method, _ in self.by_method]
        test = Test(self.tested, self.test.alternative)
        adjusts = has_several(self.result) and self.question.has_family
        return [
            snippets.statistic_for(self.question),
            snippets.result(self.question, method, self.own_request, test, adjusts),
            snippets.by_each(self.question, others, self.request),
            *self._code_over_time(snippets),
        ]

    def _code_over_time(self, snippets: Snippets) -> list[str]:
        if not self.over_time or not self.over_time.figure:
            return []
        place = self.view.place if has_several(self.result) else None
        return [snippets.by_period(self.question, self.by_method[0][0], self.own_request, place)]
