"""The pages, and links between them."""

import os
import re
from copy import copy
from functools import cache
from typing import NamedTuple

import streamlit as st

from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.paths import APP_ROOT, SHELL

LOGO = SHELL.with_name("logo.svg").read_text(encoding="utf-8")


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


def page(path: str) -> st.Page:
    """A copy, since a run marks its page; to make one anew asks the disk for its script."""
    return copy(_page(path))


@cache
def _page(path: str) -> st.Page:
    script, title = PAGES[path]
    # Streamlit refuses a path on a network share, but takes one that starts from its own script.
    relative = os.path.relpath(APP_ROOT / "pages" / script, SHELL.parent)
    return st.Page(relative, title=title, url_path=path or None, default=not path)


def link(path: str, label: str, query: dict[str, str] | None = None) -> None:
    st.page_link(page(path), label=label, icon=":material/arrow_forward:", query_params=query)


def split_link(link: str) -> tuple[str, str]:
    """The page and the query of an address, which may lack its host."""
    address, _, query = link.strip().partition("#")[0].partition("?")
    if "://" in address or re.match(r"[\w.-]+:\d+", address):
        address = address.removeprefix(address.partition("://")[0] + "://").partition("/")[2]
    # A server may have a path of its own before the pages'.
    path = address.strip("/").rpartition("/")[2]
    if path not in PAGES:
        pages = ", ".join(f"/{each}" for each in PAGES)
        raise InputError(f"The link names the page {quoted(path)}, but the pages are {pages}.")
    return path, query
