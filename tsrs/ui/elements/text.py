"""Headings, messages and tables. Streamlit reads most as Markdown, so users' text is fenced off."""

import html
import json
import re
from collections.abc import Iterable

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsrs.reports.sentences import SERIES
from tsrs.ui.elements.wording import for_a_page

# Messages hold users' text only in double quotes: see `formatting.quoted`.
_QUOTED = re.compile(r'("(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*")')
BOLD = re.compile(r"\*\*(\S(?:.*?\S)??)\*\*")


def literal(message: str) -> str:
    """Markdown that shows a message in a page's words, with its quoted parts as code."""
    parts = _QUOTED.split(for_a_page(message))
    parts[::2] = [re.sub(r"([\\`*$\[\]<>~#|])", r"\\\1", part) for part in parts[::2]]
    parts[1::2] = [_code(json.loads(part)) for part in parts[1::2]]
    return "".join(parts)


def _code(text: str) -> str:
    # Unlike backslashes, a code span also stops web addresses from becoming links.
    if not text.strip():
        return "an empty cell"
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{' '.join(text.split())}{padding}{fence}"


def escaped(words: str) -> str:
    """Markdown that shows a teacher's words as they are."""
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", words)


def with_bold(words: str) -> str:
    """As `escaped`, but for the parts between two pairs of stars."""
    parts = list(map(escaped, BOLD.split(words)))
    parts[1::2] = [f"**{part}**" for part in parts[1::2]]
    return "".join(parts)


def naming(sentence: str, name: str) -> str:
    """Markdown of a sentence, with the series' name put in."""
    is_plain = re.fullmatch(r"[\w ,]+", name)
    return sentence.replace(SERIES, escaped(name) if is_plain else _code(name))


def heading(question: str, lead: str = "") -> None:
    st.header(question, anchor=False)
    if lead:
        st.markdown(lead)


def error(message: str) -> None:
    st.error(literal(message), icon=":material/error:")


def warning(message: str) -> None:
    st.warning(literal(message), icon=":material/warning:")


def notes(messages: Iterable[str]) -> None:
    """Each message once, in a container that holds its place when there is none."""
    with st.container():
        for message in dict.fromkeys(messages):
            warning(message)


def reading() -> DeltaGenerator:
    """For the words between charts. It has room for a warning, so the charts below hold still."""
    return st.container(key="reading")


def table(frame: pd.DataFrame, with_bold: bool = True) -> None:
    """Text, with ``**bold**`` parts. `st.table` has a browser parse each cell, at every run."""

    def row(tag: str, cells: Iterable[object]) -> str:
        inside = "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells)
        if with_bold:
            inside = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", inside)
        return f"<tr>{inside}</tr>"

    body = "".join(row("td", cells) for cells in frame.to_numpy())
    st.html(f'<div class="tsrs-table"><table>{row("th", frame.columns)}{body}</table></div>')
