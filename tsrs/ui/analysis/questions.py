"""The question that the settings ask, its answers, and the one value that a tuning page takes."""

from dataclasses import replace
from typing import NamedTuple

from tsrs.columns import as_columns
from tsrs.errors import InputError
from tsrs.formatting import label_text
from tsrs.inference.estimator import Request
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.methods.dependent_wild import DependentWildBootstrap
from tsrs.questions.base import Posed, Question, Result, Value
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change
from tsrs.questions.regression import Regress
from tsrs.questions.trend import trend_statistic
from tsrs.reports.question_code import QuestionCode
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import MeanOfPseudoValues
from tsrs.ui.runtime.cache import SHARED, cached
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p

SIDES = ("before", "after")


def as_set(series: CurrentSeries, statistic: Statistic) -> Question:
    """``statistic`` is the sidebar's."""
    name, columns = p.QUESTION.get(), series.prepared.columns
    statistic = series.prepared.suited(statistic)
    if name in ("compare", "regression") and len(columns) < 2:
        raise InputError(
            "This question needs two columns or more. Choose them above, or on the Series page "
            "choose a table that has several, such as the sample of the US economy."
        )
    match name:
        case "trend":
            index = columns[0].index
            return Value(trend_statistic(p.FIT.get(), p.PER.get(), p.SMOOTHING.get(), index))
        case "change":
            return Change(statistic, p.AT.get().strip() or None)
        case "compare" if p.PAIRING.get() != "value":
            return Against(statistic, columns[0].name, p.PAIRING.get() == "paired")
        case "regression":
            return Regress()
    return Value(statistic)


@cached("Estimating")
def posed(series: CurrentSeries, question: Question) -> Posed:
    return question.posed(series.prepared.data, "omit")


class _AtAnyLevel(NamedTuple):
    """A request that the cache knows without its level."""

    request: Request

    @property
    def digest(self) -> Request:
        return self.request.at_usual_level


def result(
    series: CurrentSeries, question: Question, method: Method, request: Request, is_headline: bool
) -> Result:
    """Another level draws nothing again, and nor does another seed where it plays no part."""
    takes_seed = question.draws_by_itself or method.for_interval(request.interval).is_random
    asked = _AtAnyLevel(request if takes_seed else replace(request, seed=0))
    found = _result_or_refusal(series, question, method, asked, is_headline)
    if isinstance(found, str):
        raise InputError(found)
    if (found.seed, found.confidence_level) == (request.seed, request.confidence_level):
        return found

    def restated() -> Result:
        return found.at_level(request.confidence_level).with_seed(request.seed)

    if isinstance(found, Estimate):
        return restated()
    # Many values take a while to restate, and their simultaneous intervals longer.
    return SHARED.get((result, series.digest, question, method, request, is_headline), restated)


@cached("Resampling")
def _result_or_refusal(
    series: CurrentSeries, question: Question, method: Method, asked: _AtAnyLevel, keeps_data: bool
) -> Result | str:
    """A refusal is kept too, since it may come only once the resamples are in."""
    problems = posed(series, question)
    try:
        found = question.result(problems, method, asked.request)
    except InputError as error:
        return str(error)
    return found if keeps_data else found.without_data()


def parts_offered(series: CurrentSeries) -> list[str]:
    """What a tuning page can work on. The first is the one that it starts with."""
    names = [str(column.name) for column in series.prepared.columns]
    if p.QUESTION.get() == "change":
        return list(SIDES) if len(names) == 1 else []
    if len(names) < 2 or p.QUESTION.get() not in ("compare", "regression"):
        return []
    if p.QUESTION.get() == "regression":
        return [*names[1:], "intercept"]
    return names[1:] if p.PAIRING.get() == "paired" else names


@cached("Estimating")
def part(series: CurrentSeries, question: Question, name: str) -> tuple[CurrentSeries, Statistic]:
    """One side of a change, one column, or a series whose mean is the chosen value."""
    prepared, statistic = series.prepared, question.statistic
    if isinstance(question, Change):
        x = prepared.columns[0]
        start = int(question.rows_after(as_columns(x, 1)).argmax())
        posed(series, question)  # It refuses a side that is too short.
        rows = slice(None, start) if name == "before" else slice(start, None)
        line = f"x = x.iloc[{rows.start or ''}:{rows.stop or ''}]  # {name} the change"
        return series.then(
            x.iloc[rows].rename(f"{prepared.quantities[0]}, {name}"), [line]
        ), statistic
    is_joint = isinstance(question, Regress) or (
        isinstance(question, Against) and question.paired and statistic.is_linearizable
    )
    if not is_joint:
        return series.then(prepared.data[name], [f"x = x[{name!r}]"]), statistic
    # No random number enters the pseudo-values, and this method takes every such question.
    method, request = DependentWildBootstrap(), Request(2, 0.95, None, 0, diagnose=False)
    found = result(series, question, method, request, True)
    chosen = next(each for each in found.estimates if label_text(each.label) == name)
    code = QuestionCode(question, series.snippets)
    omit = ', nan_policy="omit"' if prepared.has_gaps else ""
    lines = [
        code.statistic(),
        f"answer = {code.call(repr(method.name), f'diagnose=False{omit}')}",
        f"x = answer[{name!r}].pseudo_values()",
    ]
    title = f"pseudo-values of {name}"
    label = f"excess {statistic.label}"
    if isinstance(question, Regress):
        label = "intercept" if name == "intercept" else "slope"
    made = series.then(chosen.pseudo_values().rename(title), list(filter(None, lines)))
    return made, MeanOfPseudoValues().learned(_label=label)
