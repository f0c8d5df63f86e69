"""Estimates by several methods. One that cannot take the settings drops out, with a note."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsrs import progress
from tsrs.errors import Caveat, InputError
from tsrs.formatting import capitalized
from tsrs.inference.estimation import Request, solve
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.methods.jackknife import Jackknife
from tsrs.statistics import Statistic
from tsrs.ui import text
from tsrs.ui.cache import cached
from tsrs.ui.series import CurrentSeries

# Values times fits, and values times a jackknife's block length: each about a minute, or less.
_MOST_FITTED, _MOST_EDITED = 5_000_000, 300_000_000
_TOO_SLOW = "That is too slow for a page: use the library, or a shorter series."

Outcomes = tuple[list[Estimate], list[str]]


class Waiting(Exception):
    """The rest of the page waits for the visitor to press a button."""


def estimates(
    series: CurrentSeries, statistic: Statistic, methods: Sequence[Method], request: Request
) -> list[Estimate]:
    """A result for each method that can give one. Shows a note for each of the others."""
    # One container whatever it holds, so that the charts below it stay in place.
    with st.container():
        if statistic.is_slow:
            results, left_out = _on_request(series, statistic, methods, request)
        else:
            results, left_out = _each(methods, partial(_estimate, series, statistic, request))
        for note in left_out:
            text.warning(note)
    if not results:
        raise InputError("No method can take these settings. Choose others, or another statistic.")
    return results


def caveats_of(results: Sequence[Estimate]) -> list[Caveat]:
    return [caveat for result in results for caveat in result.warnings]


@cached(16, "Estimating…")
def problem(series: CurrentSeries, statistic: Statistic) -> Problem:
    return Problem.checked(series.values, statistic, "raise")


@cached(64, "Choosing the settings…")
def automatic(series: CurrentSeries, statistic: Statistic, method: Method) -> Method:
    """The method with its automatic settings filled in."""
    return method.tuned(series.values, statistic)[0]


def _each(methods: Sequence[Method], estimate: Callable[[Method], Estimate]) -> Outcomes:
    results, notes = [], []
    for method in methods:
        try:
            results.append(estimate(method))
        except InputError as error:
            notes.append(f"{capitalized(method.mention)} is left out. {error}")
    return results, notes


@cached(256, "Resampling…")
def _estimate(
    series: CurrentSeries, statistic: Statistic, request: Request, method: Method
) -> Estimate:
    if isinstance(method, Jackknife) and not statistic.is_linear:
        length = automatic(series, statistic, method).settings["block_length"]
        if series.n * length > _MOST_EDITED:
            raise InputError(f"It would edit {series.n:,} blocks of {length:,}. {_TOO_SLOW}")
    return solve(problem(series, statistic), method, request)


def _on_request(
    series: CurrentSeries, statistic: Statistic, methods: Sequence[Method], request: Request
) -> Outcomes:
    """Fits start from a button, and their results stay until a setting changes."""

    def fits(method: Method) -> int:
        tuned = automatic(series, statistic, method)
        needed = tuned.replicate_count(series.n, statistic, request.n_resamples)
        if needed * series.n > _MOST_FITTED:
            raise InputError(f"It needs {needed:,} fits of {series.n:,} values. {_TOO_SLOW}")
        return needed

    def estimate(method: Method) -> Estimate:
        fits(method)
        return solve(problem(series, statistic), method, request)

    job, state = (series.digest, statistic, tuple(methods), request), st.session_state
    if state.get("fitted", (None,))[0] != job:
        total = 0
        for method in methods:
            with suppress(InputError):
                total += fits(method)
        slot = st.empty()
        if total and not slot.button(f"Fit the model {total:,} times", type="primary"):
            st.caption(f"The {statistic.label} needs a new fit for each resample or position.")
            raise Waiting
        with progress.shown_by(partial(_bar, slot)):
            state["fitted"] = job, _each(methods, estimate)
        slot.empty()
    outcomes: Outcomes = state["fitted"][1]
    return outcomes


@contextmanager
def _bar(slot: DeltaGenerator, title: str, total: int) -> Iterator[progress.Step]:
    steps = count(1)

    def step() -> None:
        if (done := next(steps)) % 10 == 1:
            slot.progress(min(done / total, 1.0), f"{title}: fit {done:,} of {total:,}")

    yield step
