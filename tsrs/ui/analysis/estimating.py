"""Estimates by several methods. One that cannot take the settings drops out, with a note."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import streamlit as st

from tsrs.errors import Caveat, InputError
from tsrs.inference.estimator import Outcomes, Request, each_that_can, run_method
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.methods.jackknife import Jackknife
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean
from tsrs.statistics.paired import Correlation
from tsrs.ui.elements.sidebar import current_statistic
from tsrs.ui.runtime import pacing
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import parameters as p

# Values times fits, and values times a jackknife's block length: each about a minute, or less.
_MOST_FITTED, _MOST_EDITED = 5_000_000, 300_000_000
_TOO_SLOW = "That is too slow for a page: use the library, or a shorter series."


class Waiting(Exception):
    """The rest of the page waits for the visitor to press a button."""


def subject(most_rows: int | None = None) -> tuple[CurrentSeries, Statistic]:
    """The statistic, and the series with the values that its methods resample.

    Those are a trend's residuals, or the difference of two columns; of a pair, the first.
    """
    series = current_series()
    return as_resampled(
        series if most_rows is None else series.head(most_rows), current_statistic()
    )


def as_resampled(series: CurrentSeries, statistic: Statistic) -> tuple[CurrentSeries, Statistic]:
    if statistic.n_columns == 2 or statistic.weighs_time:
        values = np.atleast_2d(problem(series, statistic).x)[0]
        series = replace(series, values=values, digest=f"{series.digest} {statistic!r}")
    return series, statistic


def outcomes(series: CurrentSeries, statistic: Statistic, jobs: dict[Method, Request]) -> Outcomes:
    """Another level draws nothing again, and nor does another seed where it plays no part."""
    usual = {method: request.at_usual_level for method, request in jobs.items()}

    def estimate(method: Method) -> Estimate:
        request = usual[method]
        if method.for_interval(request.interval).is_random:
            return _estimate(series, statistic, request, method)
        unseeded = _estimate(series, statistic, replace(request, seed=0), method)
        return unseeded.with_seed(request.seed)

    if statistic.is_slow:
        found, refusals = _on_request(series, statistic, usual)
    else:
        found, refusals = each_that_can(jobs, estimate)
    levels = [jobs[method].confidence_level for method in jobs if method not in refusals]
    return [each.at_level(level) for each, level in zip(found, levels, strict=True)], refusals


def caveats_of(results: Sequence[Estimate]) -> list[Caveat]:
    return [caveat for result in results for caveat in result.warnings]


def doubts(series: CurrentSeries, statistic: Statistic | None = None) -> list[Caveat]:
    """About the data, under any method. Without a statistic, those that bear on a mean."""
    if statistic is None:
        if p.QUESTION.get() in ("compare", "regression") and len(series.prepared.columns) > 1:
            series = series.then(series.with_gaps, ())
        statistic = Correlation() if len(series.prepared.columns) == 2 else Mean()
    return [*series.prepared.caveats(statistic), *problem(series, statistic).caveats]


@cached("Estimating")
def problem(series: CurrentSeries, statistic: Statistic) -> Problem:
    return Problem.checked(series.prepared.data, statistic, "omit")


@cached("Choosing the settings")
def automatic(series: CurrentSeries, statistic: Statistic, method: Method) -> Method:
    """The method with its automatic settings filled in.

    One that refuses the statistic gets the mean's, so that its page still has controls.
    """
    posed = problem(series, statistic)
    with suppress(InputError):
        return method.tuned_to(posed.data, posed.x, posed.statistic)[0]
    return method.tuned(series.values, Mean())[0]


def require_quick(series: CurrentSeries, statistic: Statistic, method: Method) -> None:
    if not isinstance(method, Jackknife) or statistic.is_linear or series.n**2 <= _MOST_EDITED:
        return
    # Without a kernel, the statistic is computed afresh at each position.
    if type(statistic).without is Statistic.without or len(series.prepared.columns) > (
        statistic.n_columns or 0
    ):
        raise InputError(f"It would take {series.n:,} passes over the data. {_TOO_SLOW}")
    length = automatic(series, statistic, method).settings["block_length"]
    if series.n * length > _MOST_EDITED:
        raise InputError(f"It would edit {series.n:,} blocks of {length:,}. {_TOO_SLOW}")


@cached("Resampling")
def _estimate(
    series: CurrentSeries, statistic: Statistic, request: Request, method: Method
) -> Estimate:
    require_quick(series, statistic, method)
    return run_method(problem(series, statistic), method, request).without_data()


def _on_request(
    series: CurrentSeries, statistic: Statistic, jobs: dict[Method, Request]
) -> Outcomes:
    """Fits start from a button, and their results stay until a setting changes."""

    def fits(method: Method) -> int:
        tuned = method.tuned(series.values, statistic)[0]
        needed = tuned.replicate_count(series.n, statistic, jobs[method].n_resamples)
        if needed * series.n > _MOST_FITTED:
            raise InputError(f"It needs {needed:,} fits of {series.n:,} values. {_TOO_SLOW}")
        return needed

    job, state = (series.digest, statistic, jobs), st.session_state
    if state.get("fitting", (None,))[0] != job:
        total = 0
        for method in jobs:
            with suppress(InputError):
                total += fits(method)
        slot = st.empty()
        if total and not slot.button(f"Fit the model {total:,} times", type="primary"):
            st.caption(f"The {statistic.label} needs a new fit for each resample or position.")
            raise Waiting
        slot.empty()
        state["fitting"] = job, {}
    # Any click ends a run of the page. The next run goes on with the methods that are left.
    done: dict[Method, Outcomes] = state["fitting"][1]

    def estimate(method: Method) -> Estimate:
        fits(method)
        return run_method(problem(series, statistic), method, jobs[method])

    for method in jobs:
        if method not in done:
            pacing.in_the_background(capped_elsewhere=True)
            done[method] = each_that_can([method], estimate)
    return (
        [result for method in jobs for result in done[method][0]],
        {method: done[method][1][method] for method in jobs if done[method][1]},
    )
