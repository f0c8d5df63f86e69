"""The parts of the page "How it works"."""

import streamlit as st

from tsrs.errors import InputError
from tsrs.formatting import capitalized
from tsrs.methods import METHODS
from tsrs.statistics import Statistic
from tsrs.ui.analysis import estimating
from tsrs.ui.elements import controls as method_controls
from tsrs.ui.elements import sidebar, widgets
from tsrs.ui.scenes.draws import MOST_DRAWN, DrawsScene
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import parameters as p

_STEPS = (1, 100, 1000)


def subject() -> tuple[CurrentSeries, Statistic, str]:
    """The start of a long series, the statistic, and the code that cuts the series so."""
    series, statistic = estimating.subject(MOST_DRAWN)
    if statistic.is_slow:
        raise InputError(
            f"The {statistic.label} needs a fit for each draw, which is too slow to watch. Choose "
            "another statistic."
        )
    is_cut = current_series().with_gaps.size > MOST_DRAWN
    with st.container():
        if is_cut:
            st.caption(f"This page draws every value, so it uses the first {MOST_DRAWN:,}.")
    return series, statistic, (f"x = x.iloc[:{MOST_DRAWN}]" if is_cut else "")


def controls(scene: DrawsScene) -> bool:
    """Offer the seed, the method, its length and the draws. Returns whether to animate."""
    with st.sidebar:
        widgets.number("Seed", p.SEED, 1)
    choice, slider, buttons = st.columns([3.3, 2.4, 5.1], vertical_alignment="bottom")
    titles = {
        name: capitalized(kind.title)
        + (f" ({kind.abbreviation})" if kind.abbreviation not in kind.title else "")
        for name, kind in METHODS.items()
    }
    with choice:
        sidebar.method_controls([widgets.select("Method", p.METHOD, titles)])
    if length := scene.controls.get("block_length"):
        with slider:
            method_controls.slider(p.BLOCK_LENGTH, length)
    with buttons, st.container(horizontal=True, gap="xsmall", horizontal_alignment="right"):
        for step in _STEPS:
            is_full = p.DRAWS.get() >= p.DRAWS.high
            kind = "primary" if step == 1 else "secondary"
            st.button(f"Draw {step:,}", on_click=_draw, args=[step], type=kind, disabled=is_full)  # type: ignore[arg-type]
        widgets.reset_button("Reset", [p.DRAWS, p.BLOCK_LENGTH])
    (method,) = scene.methods
    # Blocks that flew in again at each step of the slider could not be compared.
    before, st.session_state["watched"] = st.session_state.get("watched", method), method
    has_slid = before.name == method.name and before != method
    return not has_slid and p.DRAWS.get() in (1, st.session_state.get("drawn singly"))


def _draw(step: int) -> None:
    p.DRAWS.set(min(p.DRAWS.get() + step, int(p.DRAWS.high)))
    st.session_state["drawn singly"] = p.DRAWS.get() if step == 1 else None
