"""The Lab's controls, and a study that runs a little on each pass so that it can be stopped."""

import time
from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from tsrs import progress
from tsrs.errors import InputError
from tsrs.formatting import capitalized
from tsrs.preparation.recipe import Simulated
from tsrs.processes.presets import PRESETS
from tsrs.studies.design import Design
from tsrs.studies.engines import Finished
from tsrs.ui.analysis import studies
from tsrs.ui.elements import lessons, sidebar, text, widgets
from tsrs.ui.page_parts import series_picker
from tsrs.ui.runtime import address, pacing
from tsrs.ui.series import sources
from tsrs.ui.state import parameters as p
from tsrs.ui.state.asked import statistic as chosen_statistic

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
    # So many are finished before the page is drawn.
    fewest: int = 0

    def add_one(self) -> None:
        index = len(self.finished)
        self.finished[index] = studies.trials_of(self.design, index)
        progress.pulse()


def design() -> Design:
    """Offer the process and the methods, for the view that is chosen."""
    view, kind, length, more = st.columns([2.7, 3.2, 1.9, 2.4], vertical_alignment="bottom")
    with view:
        widgets.segments("Show", p.VIEW, p.VIEWS)
    with length:
        widgets.number("Length n", p.N, 50)
    is_sweep = p.VIEW.get() == "lengths"
    with st.sidebar:
        sidebar.statistic_controls()
        widgets.number("Confidence level", p.LEVEL, 0.01, format="%g", disabled=is_sweep)
        widgets.number("Seed", p.SEED, 1)
    with more, st.popover("Methods", width="stretch", disabled=is_sweep):
        names = widgets.pills("Methods to try", p.STUDY_METHODS, p.STUDY_OFFERS)
    with kind, st.popover(_process_title(), width="stretch", key="lab process"):
        series_picker.process_controls()
    sidebar.method_controls(names)
    design, notes = studies.design_as_set(chosen_statistic())
    text.notes(notes)
    return design


def _process_title() -> str:
    """Even for settings that name no process, since the controls must stay to mend them."""
    if p.PROCESS.get() == "preset":
        return PRESETS[p.PRESET.get()].title
    try:
        return capitalized(Simulated(sources.process(), 0, 0).title.removeprefix("Simulated "))
    except InputError:
        return "Process"


def findings(asked: Design) -> studies.Findings:
    """Offer Run and Stop, do one pass of the work, and return what is finished."""
    by_view: dict[str, Running] = st.session_state.setdefault("studies", {})
    view, level = p.VIEW.get(), asked.request.confidence_level
    last, has_arrived = by_view.get(view), view not in by_view or address.was_followed()
    if last is None or last.design.at_level(level) != asked:
        by_view[view] = Running(asked)
    elif last.design != asked:  # The same resamples give intervals at any level.
        by_view[view] = Running(asked, {}, last.is_going, max(len(last.finished), last.fewest))
    running = by_view[view]
    # The few series that the page opens on could contradict a lesson.
    running.is_going |= lessons.has_just_committed()
    button, count, bar = st.columns([1.6, 2.2, 6.4], vertical_alignment="bottom")
    with count:
        total = widgets.number("Series to simulate", p.STUDY_SERIES, 100)
    if has_arrived or running.is_going:
        running.fewest = max(running.fewest, _FIRST_VALUES[view] // asked.n, _FEWEST_FIRST)
    with pacing.doing("Simulating"):
        while len(running.finished) < min(running.fewest, total):
            running.add_one()
    if running.is_going:
        pacing.in_the_background()
    deadline = time.monotonic() + _SECONDS_A_PASS
    while running.is_going and len(running.finished) < total and time.monotonic() < deadline:
        running.add_one()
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
    return studies.Findings(asked, np.array([running.finished[index] for index in range(done)]))


def _run_or_stop(running: Running, is_going: bool) -> None:
    running.is_going = is_going
    lessons.commit()
