"""Keeping the settings in the page's URL."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.ui.series import files, sources
from tsrs.ui.state import declared, setting
from tsrs.ui.state.parameters import (
    AR,
    MA,
    OF_ANALYSIS,
    OF_SERIES,
    READING,
    SAMPLE,
    SHAPING,
    SIMULATING,
    SOURCE,
)
from tsrs.ui.state.setting import Setting

_SCRIPT = Path(__file__).with_name("links.js").read_text(encoding="utf-8")
LEFT_OUT = "A setting in this {} was left out."


def read(page: str) -> list[str]:
    """Take the settings from the URL if the visitor has followed a link. Returns what was wrong."""
    state, query = st.session_state, st.query_params.to_dict()
    # A change of page may drop the parameters, and after an edit the browser may still send the
    # old ones. Any other difference is the Back or the Forward button.
    dropped = not query and page != state.get("page")
    edited = setting.edits() != state.get("edits_seen")
    moved = query != state.get("address") and not dropped and not edited
    state["link_followed"] = moved or "address" not in state
    state["page"] = page
    if not was_followed():
        return []
    # A click on the page's own link drops them too. Only the visit's first URL means "defaults".
    is_first = state.setdefault("arrival", (page, query)) == (page, query)
    complaints = adopt(query) if query or is_first else []
    state["address"], state["edits_seen"] = query, setting.edits()
    return complaints


def stay() -> None:
    """In place of `read`, for a run that a control has started."""
    st.session_state["link_followed"] = False


def was_followed() -> bool:
    """Whether this run's settings came from a link."""
    return bool(st.session_state["link_followed"])


def write(of_series: Mapping[str, str]) -> None:
    """Put the series on show, and every other setting that is not at its default, in the URL."""
    state = st.session_state
    # Rewriting a link on arrival would add a step to the history, and trap the Back button.
    if not was_followed():
        changed = {each.name: each.text for each in of_analysis() if not each.is_default}
        state["address"] = {**of_series, **changed}
        if state["address"] != st.query_params.to_dict():
            st.query_params.from_dict(state["address"])
    state["edits_seen"] = setting.edits()


def keep_in_links() -> None:
    """Streamlit's links to other pages, and the history entries that they make, have no query."""
    with st.container(key="scripts"):
        component = st.components.v2.component("tsrs_links", js=_SCRIPT, isolate_styles=False)
        component(key="links", data={})


def of_analysis() -> list[Setting[Any]]:
    return [*OF_ANALYSIS, *declared.of_every_kind()]


def adopt(query: Mapping[str, str], is_saved: bool = False) -> list[str]:
    """Take every setting from a link, or from a saved analysis. Returns what was wrong."""
    if SAMPLE.name in query:
        query = {SOURCE.name: "sample", **query}
    elif files.served_file() and not any(each.name in query for each in SIMULATING):
        query = {SOURCE.name: "file", **query}
    complaints = []
    for each in (*OF_SERIES, *of_analysis()):
        if each in (*READING, *SHAPING) and SOURCE.get() in sources.PRIVATE and not is_saved:
            continue  # These never enter the URL, so it has nothing to say about them.
        each.reset()
        if each.name in query:
            try:
                each.set(each.parse(query[each.name]))
            except InputError as error:
                complaints.append(f"{LEFT_OUT.format('file' if is_saved else 'link')} {error}")
    for each in (AR, MA):
        if sources.has_decimal_comma(each.get()):
            each.set(re.sub(", *", ", ", each.get()))
            complaints.append(
                f"In this link, commas separate coefficients, so {each.name.upper()} is "
                f"{quoted(each.get())}. For a decimal number, write a point, as in 0.4."
            )
    return complaints
