"""The pages, and links between them."""

from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from tsrs.paths import APP_ROOT


class _Entry(NamedTuple):
    script: str
    title: str
    icon: str


# By URL path.
PAGES = {
    "": _Entry("home.py", "Series", "timeline"),
    "correlogram": _Entry("correlogram.py", "Correlogram", "bar_chart"),
    "block-length": _Entry("block_length.py", "Block length", "view_week"),
}


def page(path: str) -> StreamlitPage:
    script, title, icon = PAGES[path]
    return st.Page(
        APP_ROOT / "pages" / script,
        title=title,
        icon=f":material/{icon}:",
        url_path=path or None,
        default=not path,
    )


def link(path: str, label: str) -> None:
    st.page_link(page(path), label=label, icon=":material/arrow_forward:")
