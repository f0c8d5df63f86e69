"""The file behind an upload, a paste or `tsrs app FILE`, read with the visitor's overrides."""

import json
import os
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import streamlit as st

from tsrs.data.formats.saved import is_saved, opened
from tsrs.data.option_words import keywords
from tsrs.data.preview import Preview
from tsrs.data.source import content_of
from tsrs.data.table import preview
from tsrs.dependence.missing import observed
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.paths import SERVED_FILE_VARIABLE, SERVED_OPTIONS_VARIABLE
from tsrs.preparation.recipe import Tabular
from tsrs.ui.runtime import pacing
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import words

_LARGE_FILE = 2_000_000  # bytes
_HEAD = 20  # bytes
_AFRESH = "These are other data than before, so the column, the range and the steps start afresh."
# Not among the URL's parameters, since pasted data are private.
PASTED = words("pasted")
Typed = tuple[tuple[str, str], ...]


class Content(NamedTuple):
    """Pasted text has no name."""

    name: str | None
    data: bytes


class Reading(NamedTuple):
    """One attempt at a file. It has a table or else a refusal, and something to show either way."""

    content: Content
    typed: Typed
    origin: Tabular | None
    refusal: str
    preview: Preview


def served_file() -> str | None:
    """The path that was given to `tsrs app FILE`."""
    return os.environ.get(SERVED_FILE_VARIABLE)


def has_private_data() -> bool:
    """Whether the session holds an upload or a paste, which no link could bring back."""
    return any(f"{source} content" in st.session_state for source in ("upload", "paste"))


def has_heard() -> bool:
    """Whether this session has got data, from the visitor or from their tab."""
    return "has heard" in st.session_state


def note_heard() -> None:
    st.session_state["has heard"] = True


def receive(source: str, content: Content) -> None:
    """Take a new upload or paste. How the last one was read holds only for an edit of that."""
    note_heard()
    last = st.session_state.get(f"{source} content")
    st.session_state[f"{source} content"] = content
    st.session_state[f"{source} is saved"] = is_saved(content.data)
    if last is None or not _is_an_edit(last, content):
        for each in p.READING:
            each.reset()


def _is_an_edit(old: Content, new: Content) -> bool:
    """A file of the same name that starts as before, or pasted text that starts or ends so."""
    if new.name is not None:
        return new.name == old.name and new.data[:_HEAD] == old.data[:_HEAD]
    before, after = (each.data.strip().splitlines() for each in (old, new))
    return before[:1] == after[:1] or before[-1:] == after[-1:]


def restore(source: str, content: Content, typed: Typed) -> None:
    """Take data of an earlier session, whose settings are back in place."""
    st.session_state[f"{source} content"] = content
    st.session_state[f"{source} kept"] = Reading(content, typed, None, "", Preview())
    if source == "paste":
        PASTED.set(content.data.decode(errors="replace"))


def in_use(source: str) -> Reading | None:
    """The latest upload or paste that could be read."""
    kept: Reading | None = st.session_state.get(f"{source} kept")
    return kept


def notes() -> list[str]:
    """What new data have done to the settings. Each is given once."""
    return list(st.session_state.pop("notes on data", ()))


def remove(source: str) -> bool:
    """Drop the latest upload or paste. Returns whether an earlier one, still in use, is left."""
    state = st.session_state
    content, kept = state.pop(f"{source} content", None), state.pop(f"{source} kept", None)
    state.pop(f"{source} reading", None)
    if kept is None or kept.content is content:
        return False
    state[f"{source} content"], state[f"{source} kept"] = kept.content, kept
    for each in p.READING:
        each.set(dict(kept.typed).get(each.name, ""))
    return True


def reading(source: str) -> Reading | None:
    """The latest attempt for a source that is a file, if it has been given one."""
    state, typed = (
        st.session_state,
        tuple((each.name, each.get()) for each in p.READING if each.get()),
    )
    if source == "file" and (path := served_file()):
        return _served(path, os.environ.get(SERVED_OPTIONS_VARIABLE, "{}"), typed)
    content, last = state.get(f"{source} content"), state.get(f"{source} reading")
    if content is not None and (last is None or last.content is not content or last.typed != typed):
        last = state[f"{source} reading"] = _read(content, typed)
    attempt: Reading | None = last
    return attempt


def last_readable(source: str) -> Tabular | None:
    """A refused upload or paste leaves the one before it in place, with its settings."""
    attempt, kept = reading(source), st.session_state.get(f"{source} kept")
    if attempt is not None and attempt.origin is not None:
        if kept is None or not _keeps_its_steps(kept, attempt):
            if not all(each.is_default for each in p.SHAPING):
                st.session_state["notes on data"] = (
                    [] if is_saved(attempt.content.data) else [_AFRESH]
                )
            for each in p.SHAPING:
                each.reset()
        kept = st.session_state[f"{source} kept"] = attempt
    return None if kept is None else kept.origin


def _keeps_its_steps(old: Reading, new: Reading) -> bool:
    """A new paste does, or a file under the same name, if it still has the columns in use."""
    if old.content is new.content:
        return True
    if old.origin is None or new.origin is None or old.content.name != new.content.name:
        return False
    before, after = old.origin.table, new.origin.table
    if not p.COLUMN.get() and before.default_column != after.default_column:
        return False
    named = {p.COLUMN.get(), p.SECOND.get(), *(p.COLUMNS.get() or ()), *(p.DERIVED.get() or ())}
    named |= {name for each in p.NAMING if isinstance(own := each.get(), tuple) for name in own}
    return named & {*before.frame, *before.categories} <= {*after.frame, *after.categories}


@lru_cache(maxsize=8)
def _served(path: str, flags: str, typed: Typed) -> Reading:
    return _read(_served_content(path), (*json.loads(flags).items(), *typed))


@cache
def _served_content(path: str) -> Content:
    return Content(Path(path).name, content_of(path))


def _read(content: Content, typed: Typed) -> Reading:
    name, data = content
    if len(data) > _LARGE_FILE:
        pacing.wait_for_memory()
    try:
        options = keywords(dict(typed))
        with pacing.doing("Reading the file"):
            origin = (
                Tabular.pasted(data, options) if name is None else Tabular.file(name, options, data)
            )
        table = origin.table
        if not any(_is_usable(column) for _, column in table.frame.items()):
            observed(table.series(), "omit")  # raises the reason
    except InputError as error:
        refusal = str(error) if name is None else f"Could not use {quoted(name)}. {error}"
        sheet, encoding = map(dict(typed).get, ("sheet", "encoding"))
        shown = preview(data, sheet, encoding)
        if encoding and not shown.lines:
            shown = preview(data, sheet)
        return Reading(content, typed, None, refusal, shown)
    if is_saved(data):
        origin = replace(origin, title=opened(data).title)
    shown = Preview(table.first_lines, table.sheets, table.options.sheet)
    return Reading(content, typed, origin, "", shown)


def _is_usable(column: "pd.Series[float]") -> bool:
    try:
        observed(column, "omit")
    except InputError:
        return False
    return True
