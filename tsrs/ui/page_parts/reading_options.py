"""How a file was read: its first lines, and a way to overrule each of the reader's choices."""

from collections.abc import Callable, Mapping

import streamlit as st

from tsrs.data.option_words import DECIMAL_WORDS, NONE, SEPARATOR_WORDS
from tsrs.data.options import Options
from tsrs.ui.elements import widgets
from tsrs.ui.elements.wording import READING_LABELS
from tsrs.ui.series import files
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Setting

# These change which columns and times there are.
_RESHAPING = (p.SHEET, p.SEPARATOR, p.DECIMAL, p.HEADER_ROW, p.TIME_COLUMN, p.ENCODING)


def sheet_choice() -> None:
    reading = files.reading(p.SOURCE.get())
    if reading is not None and len(sheets := reading.preview.sheets) > 1:
        widgets.select_among("Sheet", p.SHEET, sheets, reading.preview.sheet, _after(p.SHEET))


def how_it_was_read() -> None:
    reading = files.reading(p.SOURCE.get())
    if reading is None:
        return
    # A file that could not be decoded has no lines to show, but needs the choice of encoding.
    if not (reading.preview.lines or "(option encoding)" in reading.refusal):
        return
    table = reading.origin.table if reading.origin else None
    found = table.options if table else Options()
    st.subheader("How it was read", anchor=False)
    controls, lines = st.columns([1, 1], gap="large")
    with lines:
        numbered = (f"{at:>3}  {line}" for at, line in enumerate(reading.preview.lines, 1))
        st.code("\n".join(numbered), language=None, height=300)
    with controls:
        left, right = st.columns(2)
        with left:
            is_text = table is None or found.separator is not None or not table.sheets
            _choice(p.SEPARATOR, {**SEPARATOR_WORDS, NONE: False}, found.separator, is_text)
            _typed(p.HEADER_ROW, found.header_row, f"A line number from the right, or “{NONE}”.")
            _choice(p.DAY_FIRST, {"yes": True, "no": False}, found.day_first)
            _typed(
                p.ENCODING, None, "Of text, if names look wrong: windows-1251, say, or shift-jis."
            )
        with right:
            _choice(p.DECIMAL, DECIMAL_WORDS, found.decimal)
            if table:
                names = {name: name for name in table.time_columns}
                _choice(p.TIME_COLUMN, {**names, NONE: False}, found.time_column)
            else:
                _typed(p.TIME_COLUMN, None, f"A column's name, or “{NONE}”.")
            codes = " ".join(
                f"{c:.12g}" if isinstance(c, float) else c for c in found.missing_codes or ()
            )
            hint = f"Numbers or words that mean “missing”, with spaces between, or “{NONE}”."
            _typed(p.MISSING_CODES, codes or (False if table else None), hint)
            hint = "If times can be read in two ways: spreadsheet, YYMMDD, seconds or numbers, say."
            _typed(p.TIME_FORMAT, found.time_format, hint)
        reshapes = any(not each.is_default for each in _RESHAPING if each is not p.SHEET)
        then = _forget_columns if reshapes else None
        widgets.reset_button("Read it automatically", p.READING[1:], then)


def _choice(
    setting: Setting[str], meanings: Mapping[str, object], found: object, offered: bool = True
) -> None:
    inferred = next((word for word, meaning in meanings.items() if meaning == found), None)
    automatic = f"automatic: {inferred}" if inferred and setting.is_default else "automatic"
    titles = {word: word or automatic for word in ["", *meanings, setting.get()]}
    label = READING_LABELS[setting.name]
    widgets.select_among(
        label, setting, titles, setting.get(), _after(setting), disabled=not offered
    )


def _typed(setting: Setting[str], found: object, hint: str) -> None:
    inferred = "" if found is None or not setting.is_default else f": {found or NONE}"
    label = READING_LABELS[setting.name]
    widgets.text(label, setting, _after(setting), placeholder=f"automatic{inferred}", help=hint)


def _after(setting: Setting[str]) -> Callable[[], None]:
    def tidy() -> None:
        if setting is p.SHEET:
            for each in p.READING[1:]:
                each.reset()
        if setting in _RESHAPING:
            _forget_columns()

    return tidy


def _forget_columns() -> None:
    for each in (*p.NAMING, p.START, p.END):
        each.reset()
