"""Keeping the settings in the page's URL."""

import re
from collections.abc import Mapping
from typing import Any

import streamlit as st

from tsrs.errors import InputError, joined_messages
from tsrs.formatting import quoted
from tsrs.ui.charts import scripts
from tsrs.ui.series import files, sources
from tsrs.ui.state import declared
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
    of_registered_questions,
)
from tsrs.ui.state.setting import Setting

_SCRIPT = scripts.component("keepLinks")
LEFT_OUT = "A setting in this {} was left out."
# `links.js` adds this parameter: "open" or "keep", and a number that tells one move from the next.
_MOVE = "_move"
_MOST_UNDER_WAY = 20


def read(page: str) -> list[str]:
    """Take the settings from the URL if the visitor has followed a link. Returns what was wrong.

    A new session always takes them. An old one does after Back, Forward or a lesson's link, but not
    from a request that set out before its latest address had arrived.
    """
    state, query = st.session_state, st.query_params.to_dict()
    move, sent = query.pop(_MOVE, None), state.get("addresses", [])
    if move not in (None, state.get("move")):
        is_followed = not sent or (move.startswith("open") and query != sent[-1])
    else:
        is_followed = not sent or (bool(query) and query not in sent and move is None)
    complaints = adopt(query) if is_followed else []
    # Only now, so that a run that another has ended on the way leaves the link to that one.
    state.update(page=page, link_followed=is_followed)
    if is_followed:
        state["addresses"] = [*sent[-_MOST_UNDER_WAY:], query]
    elif move is None and query in sent:
        state["addresses"] = sent[sent.index(query) :]
    state["move"] = move or state.get("move")
    return complaints


def stay() -> None:
    """In place of `read`, for a run that a control has started."""
    st.session_state["link_followed"] = False


def was_followed() -> bool:
    """Whether this run's settings came from a link."""
    return bool(st.session_state["link_followed"])


def write(of_series: Mapping[str, str]) -> None:
    """Put the series on show, and every other setting that is not at its default, in the URL."""
    sent = st.session_state["addresses"]
    changed = {each.name: each.text for each in of_analysis() if not each.is_default}
    # Rewriting a link on arrival would add a step to the history, and trap the Back button.
    address = sent[-1] if was_followed() else {**of_series, **changed}
    # The request's own address may be older than the browser's.
    if not address == sent[-1] == st.query_params.to_dict():
        st.query_params.from_dict(address)
    if address != sent[-1]:
        sent[:] = [*sent[-_MOST_UNDER_WAY:], address]


def latest() -> dict[str, str]:
    return dict(st.session_state["addresses"][-1])


def keep_in_links() -> None:
    """Have every link to another page carry the settings."""
    component = st.components.v2.component("tsrs_links", js=_SCRIPT, isolate_styles=False)
    component(key="links", data={"move": _MOVE})


def of_analysis() -> list[Setting[Any]]:
    return [*OF_ANALYSIS, *declared.of_every_kind(), *of_registered_questions()]


def adopt(query: Mapping[str, str], is_saved: bool = False) -> list[str]:
    """Take every setting from a link, or from a saved analysis. Returns what was wrong."""
    if SAMPLE.name in query:
        query = {SOURCE.name: "sample", **query}
    elif files.served_file() and not any(each.name in query for each in SIMULATING):
        query = {SOURCE.name: "file", **query}
    complaints: list[str] = []
    for each in (*OF_SERIES, *of_analysis()):
        if each in (*READING, *SHAPING) and SOURCE.get() in sources.PRIVATE and not is_saved:
            continue  # These never enter the URL, so it has nothing to say about them.
        each.reset()
        if each.name in query:
            try:
                each.set(each.parse(query[each.name]))
            except InputError as error:
                complaints.append(
                    joined_messages(LEFT_OUT.format("file" if is_saved else "link"), error)
                )
    for each in (AR, MA):
        if sources.has_decimal_comma(each.get()):
            each.set(re.sub(", *", ", ", each.get()))
            complaints.append(
                f"In this link, commas separate coefficients, so {each.name.upper()} is "
                f"{quoted(each.get())}. For a decimal number, write a point, as in 0.4."
            )
    return complaints
