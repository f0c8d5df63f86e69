"""The parts of the page "How it works"."""

from dataclasses import replace

import streamlit as st

from tsrs.errors import InputError
from tsrs.formatting import capitalized
from tsrs.illustrations.draws import Draws
from tsrs.inference.estimator import Request
from tsrs.methods import METHODS, Method
from tsrs.methods.block_length_selection import longest_block
from tsrs.methods.recommended import Recommended
from tsrs.statistics import Statistic
from tsrs.ui.analysis import estimating, truth
from tsrs.ui.analysis.estimating import automatic, estimates
from tsrs.ui.elements import sidebar, widgets
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import parameters as p

# More values than this are a blur, and their resamples slow to draw.
_MOST_ROWS = 1000
_STEPS = (1, 100, 1000)
_LONGEST_OFFERED = 60


def subject() -> tuple[CurrentSeries, Statistic, str]:
    """The start of a long series, the statistic, and the code that cuts the series so."""
    series, statistic = estimating.subject(_MOST_ROWS)
    if statistic.is_slow:
        raise InputError(
            f"The {statistic.label} needs a fit for each draw, which is too slow to watch. Choose "
            "another statistic."
        )
    is_cut = current_series().with_gaps.size > _MOST_ROWS
    with st.container():
        if is_cut:
            st.caption(f"This page draws every value, so it uses the first {_MOST_ROWS:,}.")
    return series, statistic, (f"x = x.iloc[:{_MOST_ROWS}]" if is_cut else "")


def controls(series: CurrentSeries, statistic: Statistic) -> tuple[Method, bool]:
    """Offer the method, its length and the draws. Returns it, and whether to animate."""
    choice, slider, buttons = st.columns([3.3, 2.4, 5.1], vertical_alignment="bottom")
    titles = {
        name: capitalized(kind.title)
        + (f" ({kind.abbreviation})" if kind.abbreviation not in kind.title else "")
        for name, kind in METHODS.items()
    }
    with choice:
        (method,) = sidebar.methods_as_set([widgets.select("Method", p.METHOD, titles)])
    if "block_length" in method.settings:
        suggested = round(automatic(series, statistic, method).settings["block_length"])
        half = longest_block(series.n, statistic)
        length = min(p.BLOCK_LENGTH.get() or suggested, half)
        method = method.with_setting("block_length", length)
        with slider:
            longest = min(max(_LONGEST_OFFERED, length), half)
            label = f"Block length (automatic: {suggested})"
            widgets.automatic_slider(label, p.BLOCK_LENGTH, length, longest)
    with buttons, st.container(horizontal=True, gap="xsmall", horizontal_alignment="right"):
        for step in _STEPS:
            is_full = p.DRAWS.get() >= p.DRAWS.high
            kind = "primary" if step == 1 else "secondary"
            st.button(f"Draw {step:,}", on_click=_draw, args=[step], type=kind, disabled=is_full)  # type: ignore[arg-type]
        widgets.reset_button("Reset", [p.DRAWS, p.BLOCK_LENGTH])
    # Blocks that flew in again at each step of the slider could not be compared.
    before, st.session_state["watched"] = st.session_state.get("watched", method), method
    has_slid = before.name == method.name and before != method
    return method, not has_slid and p.DRAWS.get() in (1, st.session_state.get("drawn singly"))


def _draw(step: int) -> None:
    p.DRAWS.set(min(p.DRAWS.get() + step, int(p.DRAWS.high)))
    st.session_state["drawn singly"] = p.DRAWS.get() if step == 1 else None


def request() -> Request:
    """All that can be drawn is drawn at once, so a further draw only shows more of it."""
    with st.sidebar:
        seed = widgets.number("Seed", p.SEED, 1)
    return Request(int(p.DRAWS.high), p.LEVEL.get(), None, seed)


def draws(series: CurrentSeries, statistic: Statistic, method: Method, asked: Request) -> Draws:
    (result,) = estimates(series, statistic, [method], asked)
    if result.replicates.size < result.n_resamples:
        raise InputError(f"{result.warnings[-1].message} Choose another statistic to watch.")
    return Draws(series.values, result, p.DRAWS.get())


def yardstick(series: CurrentSeries, statistic: Statistic, asked: Request) -> tuple[float, bool]:
    """The standard error to judge a method by, and whether it is the true one."""
    if law := truth.sampling_law(series, statistic):
        return law.standard_error.value, True
    quick = replace(asked, n_resamples=2, diagnose=False)
    return estimates(series, statistic, [Recommended()], quick)[0].standard_error, False
