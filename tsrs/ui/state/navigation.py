"""The pages, and links between them."""

from copy import copy
from functools import cache
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from tsrs.paths import APP_ROOT


class _Entry(NamedTuple):
    script: str
    title: str


# By URL path. No Material icons: as the tab's icon, Streamlit would fetch them from the internet.
PAGES = {
    "": _Entry("home.py", "Series"),
    "answer": _Entry("answer.py", "Answer"),
    "correlogram": _Entry("correlogram.py", "Correlogram"),
    "block-length": _Entry("block_length.py", "Block length"),
    "jackknife": _Entry("jackknife.py", "Jackknife"),
    "missing-blocks": _Entry("missing_blocks.py", "Missing blocks"),
    "linear-process": _Entry("linear_process.py", "Linear process"),
    "how-it-works": _Entry("how_it_works.py", "How it works"),
    "lab": _Entry("lab.py", "Lab"),
    "papers": _Entry("papers.py", "Papers"),
}
GROUPS = {
    "Analyze": ("", "answer"),
    "Tune": ("correlogram", "block-length", "jackknife", "missing-blocks", "linear-process"),
    "Teach": ("how-it-works", "lab", "papers"),
}
# These work on one series and one number, whatever the question is.
ON_ONE_VALUE = (*GROUPS["Tune"], "how-it-works")
# These simulate their own series, and offer their own settings in the sidebar.
WITHOUT_SERIES = ("lab", "papers")


def page(path: str) -> StreamlitPage:
    """A copy, since a run marks its page; to make one anew asks the disk for its script."""
    return copy(_page(path))


@cache
def _page(path: str) -> StreamlitPage:
    script, title = PAGES[path]
    return st.Page(
        APP_ROOT / "pages" / script, title=title, url_path=path or None, default=not path
    )


def link(path: str, label: str, query: dict[str, str] | None = None) -> None:
    st.page_link(page(path), label=label, icon=":material/arrow_forward:", query_params=query)
