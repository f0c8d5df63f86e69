"""The Lab's controls, and a study that runs a little on each pass so that it can be stopped."""

import time
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import streamlit as st

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import capitalized, percent
from tsrs.inference.estimator import Request
from tsrs.methods import Method
from tsrs.preparation.recipe import Simulated
from tsrs.processes.presets import PRESETS
from tsrs.statistics import Statistic
from tsrs.studies import block_lengths, engines
from tsrs.studies.design import Design
from tsrs.studies.engines import Finished
from tsrs.studies.summary import Truth, summarize
from tsrs.studies.truth import optimal_block_lengths
from tsrs.ui.analysis import truth
from tsrs.ui.elements import lessons, sidebar, text, widgets
from tsrs.ui.page_parts import series_picker
from tsrs.ui.runtime import address, pacing
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series import sources
from tsrs.ui.state import parameters as p

LONGEST_SERIES = 10_000
_RESAMPLES = 499
_SECONDS_A_PASS = 0.3
# This many values are simulated on arrival, so that the page opens on a picture.
_FIRST_VALUES = {"coverage": 5000, "lengths": 40_000}
_FEWEST_FIRST = 3


@dataclass
class Running:
    """A visitor's study. Its series are finished in order, so its numbers are `tsrs.study`'s."""

    design: Design
    # By number, since a pass that a click has overtaken may still be adding to it.
    finished: Finished = field(default_factory=dict)
    is_going: bool = False


def _simulate(asked: Design, first: int, end: int) -> Finished:
    finished: Finished = {}
    for batch in engines.on_joblib(asked, range(first, end), n_jobs=1):
        finished |= batch
    return finished


# A class that follows one link shares the series that the page opens on.
_simulated = cached("Simulating")(_simulate)


def design() -> Design:
    """Offer the process and the methods, for the view that is chosen."""
    view, kind, length, more = st.columns([2.7, 3.2, 1.9, 2.4], vertical_alignment="bottom")
    with view:
        widgets.segments("Show", p.VIEW, p.VIEWS)
    with length:
        n = widgets.number("Length n", p.N, 50)
    statistic = sidebar.chosen_statistic()
    with st.sidebar:
        sidebar.statistic_controls()
        level = widgets.number("Confidence level", p.LEVEL, 0.01, format="%g")
        request = Request(_RESAMPLES, level, None, widgets.number("Seed", p.SEED, 1), False)
    is_sweep = p.VIEW.get() == "lengths"
    with more, st.popover("Methods", width="stretch", disabled=is_sweep):
        names = widgets.pills("Methods to try", p.STUDY_METHODS, p.STUDY_OFFERS)
    with kind, st.popover(_process_title(), width="stretch", key="lab process"):
        series_picker.process_controls()
    too_long = (
        f"The lab takes series of up to {LONGEST_SERIES:,} values, so it uses that length. "
        "The command tsrs study has no limit."
    )
    text.notes([too_long] if n > LONGEST_SERIES else [])
    n = min(n, LONGEST_SERIES)
    _check(statistic)
    methods = tuple(sidebar.method_controls(names))
    if is_sweep:
        methods = block_lengths.swept_methods(block_lengths.lengths_to_try(n, statistic))
    return _usable(Design(sources.process(), n, statistic, methods, request, exact=is_sweep))


def _process_title() -> str:
    """Even for settings that name no process, since the controls must stay to mend them."""
    if p.PROCESS.get() == "preset":
        return PRESETS[p.PRESET.get()].title
    try:
        return capitalized(Simulated(sources.process(), 0, 0).title.removeprefix("Simulated "))
    except InputError:
        return "Process"


def _check(statistic: Statistic) -> None:
    if statistic.is_slow:
        raise InputError(
            "A study of an ARMA coefficient is too slow for a page. Choose another statistic, or "
            "run the command tsrs study."
        )
    if statistic.n_columns == 2:
        raise InputError(
            f"The {statistic.label} needs two columns, but a process gives one. Choose another "
            "statistic."
        )


def _usable(asked: Design) -> Design:
    """Without the methods that refuse. A sweep needs all of its own."""
    if asked.exact:
        asked.check(asked.methods[0])
        return asked
    usable: list[Method] = []
    with st.container():
        for method in asked.methods:
            try:
                asked.check(method)
                usable.append(method)
            except InputError as error:
                text.warning(f"{capitalized(method.mention)} is left out. {error}")
    if not usable:
        raise InputError("No method is left to try. Choose one under Methods.")
    return replace(asked, methods=tuple(usable))


def trials(asked: Design) -> Floats:
    """Offer Run and Stop, do one pass of the work, and return what is finished."""
    studies: dict[str, Running] = st.session_state.setdefault("studies", {})
    view = p.VIEW.get()
    has_arrived = view not in studies or address.was_followed()
    if view not in studies or studies[view].design != asked:
        studies[view] = Running(asked)
    running = studies[view]
    # The few series that the page opens on could contradict a lesson.
    running.is_going |= lessons.has_just_committed()
    button, count, bar = st.columns([1.6, 2.2, 6.4], vertical_alignment="bottom")
    with count:
        total = widgets.number("Series to simulate", p.STUDY_SERIES, 100)
    if not running.finished and (has_arrived or running.is_going):
        first = min(max(_FIRST_VALUES[view] // asked.n, _FEWEST_FIRST), total)
        running.finished |= _simulated(asked, 0, first)
    if running.is_going:
        pacing.in_the_background()
    deadline = time.monotonic() + _SECONDS_A_PASS
    while running.is_going and len(running.finished) < total and time.monotonic() < deadline:
        running.finished |= _simulate(asked, len(running.finished), len(running.finished) + 1)
        progress.pulse()
    done = min(len(running.finished), total)
    running.is_going = running.is_going and done < total
    st.session_state["again"] = running.is_going
    button.button(
        "Stop" if running.is_going else "Run",
        key="run or stop",
        on_click=_run_or_stop,
        args=(running, not running.is_going),
        disabled=done == total,
        type="primary",
        icon=f":material/{'stop' if running.is_going else 'play_arrow'}:",
        width="stretch",
    )
    bar.progress(done / total, f"{done:,} of {total:,} series")
    return np.array([running.finished[index] for index in range(done)])


def _run_or_stop(running: Running, is_going: bool) -> None:
    running.is_going = is_going
    lessons.commit()


def summary(asked: Design, finished: Floats) -> pd.DataFrame:
    law = truth.of_process(asked.process, asked.statistic, asked.n)
    return summarize(asked, finished, Truth.of_law(law))


def tradeoffs(asked: Design, finished: Floats, table: pd.DataFrame) -> list[block_lengths.Tradeoff]:
    optima = _optima(asked.process, asked.statistic, asked.n)
    return block_lengths.tradeoffs(table, finished, optima)


_optima = cached("Finding the best lengths")(optimal_block_lengths)


def caption(asked: Design, count: int) -> str:
    request, title = asked.request, Simulated(asked.process, asked.n, 0).title
    drawn = (
        "Exact variances"
        if asked.exact
        else (
            f"{percent(request.confidence_level)} intervals from {request.n_resamples:,} resamples"
        )
    )
    return (
        f"{title}: {count:,} series of {asked.n:,} values. {drawn}, for the "
        f"{asked.statistic.label}; seed {request.seed}."
    )
