"""Keeping the settings in the page's URL."""

from collections.abc import Mapping

import streamlit as st

from tsrs.errors import InputError
from tsrs.ui import origins, setting
from tsrs.ui.parameters import OF_ANALYSIS, OF_SERIES, SAMPLE, SOURCE


def read() -> list[str]:
    """Take the settings from the URL if the visitor has followed a link. Returns what was wrong."""
    state, query = st.session_state, st.query_params.to_dict()
    is_new = "address" not in state
    # After an edit the browser may still send the URL from before it, and on a change of page it
    # sends none. Any other difference is the Back or Forward button.
    went_back = query not in ({}, state.get("address")) and setting.edits() == state.get(
        "edits_seen"
    )
    state["link_followed"] = is_new or went_back
    if not state["link_followed"]:
        return []
    state["address"] = query
    if is_new and origins.served_file() and not query.keys() & {each.name for each in OF_SERIES}:
        query = {**query, SOURCE.name: "file"}
    if SAMPLE.name in query:
        query = {SOURCE.name: "sample", **query}
    for each in OF_ANALYSIS:
        each.reset()
    complaints = []
    for each in (*OF_SERIES, *OF_ANALYSIS):
        if each.name in query:
            try:
                each.set(each.parse(query[each.name]))
            except InputError as error:
                complaints.append(f"A setting in this link was left out. {error}")
        elif each in origins.SHAPING and SOURCE.get() not in origins.PRIVATE:
            each.reset()
    return complaints


def was_followed() -> bool:
    """Whether this run's settings came from a link."""
    return bool(st.session_state["link_followed"])


def write(of_series: Mapping[str, str]) -> None:
    """Put the series on show, and every other setting that is not at its default, in the URL."""
    query = {**of_series, **{each.name: each.text for each in OF_ANALYSIS if not each.is_default}}
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    st.session_state["address"] = query
    st.session_state["edits_seen"] = setting.edits()
