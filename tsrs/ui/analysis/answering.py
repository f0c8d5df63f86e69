"""A question's results by several methods. One that cannot take the settings drops out."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from tsrs.asking.estimation import Estimation
from tsrs.asking.presentation import Reach
from tsrs.asking.question import Question
from tsrs.errors import InputError
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.inference.problem import Problem
from tsrs.inference.result import BaseResult, has_several, with_each
from tsrs.methods import Method
from tsrs.methods.auto.recommended import Recommended
from tsrs.methods.jackknife import Jackknife
from tsrs.reports.answer import ByMethod, each_that_can
from tsrs.statistics import Statistic
from tsrs.ui.runtime import pacing
from tsrs.ui.runtime.cache import SHARED, cached
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import asked
from tsrs.ui.state import parameters as p

# Values times fits, and values times a jackknife's block length: each about a minute, or less.
_MOST_FITTED, _MOST_EDITED = 5_000_000, 300_000_000
_TOO_SLOW = "That is too slow for a page: use the library, or a shorter series."


class Waiting(Exception):
    """The rest of the page waits for the visitor to press a button."""


def question_about(series: CurrentSeries) -> Question:
    """The question that the settings ask of this series."""
    columns = series.prepared.columns
    if asked.kind().others and len(columns) < 2:
        raise InputError(
            "This question needs two columns or more. Choose them above, or on the Series page "
            "choose a table that has several, such as the sample of the US economy."
        )
    return asked.question(series.prepared.suited(asked.statistic())).on_data(series.prepared)


@cached("Estimating")
def posed(series: CurrentSeries, question: Question) -> Any:
    return question.posed(series.prepared.data, "omit")


@cached("Estimating")
def reach(series: CurrentSeries, question: Question) -> Reach:
    return question.reach(series.prepared.data)


def own_request(question: Question, method: Method, request: Request) -> Request:
    """The headline's. The default's cost does not grow with the series, so it is not cut down."""
    is_cheap = isinstance(method, Recommended) and question.statistic.is_linearizable
    count = p.RESAMPLES.get() if is_cheap else request.n_resamples
    return replace(request, interval=None, n_resamples=count)


def headline_result(
    series: CurrentSeries, question: Question, method: Method, request: Request
) -> BaseResult:
    return _result(series, question, method, request, True)


def results(series: CurrentSeries, question: Question, jobs: dict[Method, Request]) -> ByMethod:
    if question.statistic.is_slow:
        return _on_request(series, question, jobs)
    return each_that_can(jobs, lambda m: _result(series, question, m, jobs[m], False))


def with_headline(
    series: CurrentSeries,
    question: Question,
    method: Method,
    own: Request,
    jobs: dict[Method, Request],
) -> ByMethod:
    """As `results`, after one that must answer, and that keeps its data for the pictures."""
    if not question.statistic.is_slow:
        first = headline_result(series, question, method, own)
        found, refusals = results(series, question, jobs)
        return [(method, first), *found], refusals
    found, refusals = results(series, question, {method: own} | jobs | {method: own})
    if method in refusals:
        raise InputError(refusals[method])
    return found, refusals


class _AtAnyLevel(NamedTuple):
    """A request that the cache knows without its level."""

    request: Request

    @property
    def digest(self) -> Request:
        return self.request.at_usual_level


def _result(
    series: CurrentSeries, question: Question, method: Method, request: Request, keeps_data: bool
) -> BaseResult:
    """Another level draws nothing again, and nor does another seed where it plays no part."""
    key: Request | _AtAnyLevel = request
    if isinstance(question, Estimation):
        takes_seed = question.always_draws or method.for_interval(request.interval).is_random
        key = _AtAnyLevel(request if takes_seed else replace(request, seed=0))
    found = _result_or_refusal(series, question, method, key, keeps_data)
    if isinstance(found, str):
        raise InputError(found)
    if not has_several(found):
        return _restated(found, request)
    # Many values take a while to restate, and their simultaneous intervals longer.
    whole = (_result, series.digest, question, method, request, keeps_data)
    return SHARED.get(whole, lambda: _restated(found, request))


def _restated(result: BaseResult, request: Request) -> BaseResult:
    return with_each(result, lambda each: each.restated(request.confidence_level, request.seed))


@cached("Resampling")
def _result_or_refusal(
    series: CurrentSeries,
    question: Question,
    method: Method,
    key: Request | _AtAnyLevel,
    keeps_data: bool,
) -> BaseResult | str:
    """A refusal is kept too, since it may come only once the resamples are in."""
    problems = posed(series, question)
    try:
        for problem in _problems(series, question)[:1]:
            _require_quick(series, problem, method)
        found = question.result(problems, method, key if isinstance(key, Request) else key.request)
    except InputError as error:
        return str(error)
    return found if keeps_data else with_each(found, Estimate.without_data)


def _problems(series: CurrentSeries, question: Question) -> list[Problem]:
    return question.problems(posed(series, question)) if isinstance(question, Estimation) else []


def _require_quick(series: CurrentSeries, problem: Problem, method: Method) -> None:
    statistic, n = problem.statistic, series.n
    if not isinstance(method, Jackknife) or statistic.is_linear or n**2 <= _MOST_EDITED:
        return
    # Without a kernel, the statistic is computed afresh at each position.
    has_more_columns = len(series.prepared.columns) > (statistic.n_columns or 0)
    if type(statistic).without is Statistic.without or has_more_columns:
        raise InputError(f"It would take {n:,} passes over the data. {_TOO_SLOW}")
    length = method.tuned_to(problem.data, problem.x, statistic)[0].settings["block_length"]
    if n * length > _MOST_EDITED:
        raise InputError(f"It would edit {n:,} blocks of {length:,}. {_TOO_SLOW}")


def _on_request(series: CurrentSeries, question: Question, jobs: dict[Method, Request]) -> ByMethod:
    """Fits start from a button, and their results stay until a setting changes."""
    usual, problems = {m: r.at_usual_level for m, r in jobs.items()}, _problems(series, question)

    def fits(method: Method) -> int:
        tuned = ((each, method.tuned(each.x, each.statistic)[0]) for each in problems)
        needed = sum(
            m.replicate_count(p.n, p.statistic, jobs[method].n_resamples) for p, m in tuned
        )
        if needed * series.n > _MOST_FITTED:
            raise InputError(f"It needs {needed:,} fits of {series.n:,} values. {_TOO_SLOW}")
        return int(needed)

    job, state = (series.digest, question, usual), st.session_state
    if state.get("fitting", (None,))[0] != job:
        total = 0
        for method in jobs:
            with suppress(InputError):
                total += fits(method)
        slot, label = st.empty(), question.statistic.label
        if total and not slot.button(f"Fit the model {total:,} times", type="primary"):
            st.caption(f"The {label} needs a new fit for each resample or position.")
            raise Waiting
        slot.empty()
        state["fitting"] = job, {}
    # Any click ends a run of the page. The next run goes on with the methods that are left.
    done: dict[Method, BaseResult | str] = state["fitting"][1]

    def answer(method: Method) -> BaseResult:
        if method not in done:
            pacing.in_the_background(capped_elsewhere=True)
            try:
                fits(method)
                done[method] = question.result(posed(series, question), method, usual[method])
            except InputError as error:
                done[method] = str(error)
        if isinstance(found := done[method], str):
            raise InputError(found)
        return _restated(found, jobs[method])

    return each_that_can(jobs, answer)
