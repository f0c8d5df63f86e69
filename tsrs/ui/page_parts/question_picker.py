"""The Answer page's controls: the question, and what it declares."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from tsrs import checks
from tsrs.asking.presentation import Test
from tsrs.asking.question import Question
from tsrs.errors import InputError
from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.preparation.recipe import Tabular
from tsrs.questions import QUESTIONS
from tsrs.settings import Declaration
from tsrs.timeline.times import time_labels
from tsrs.ui.analysis import answering
from tsrs.ui.elements import sidebar, text, widgets
from tsrs.ui.page_parts import table_picker
from tsrs.ui.scenes.answer import slider_of
from tsrs.ui.series import columns
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import asked, declared
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Setting

_ALTERNATIVES = {"two-sided": "Different", "greater": "Higher", "less": "Lower"}
# Options with up to this many letters in all stand side by side.
_FEW_LETTERS = 32


def heading() -> None:
    text.heading(asked.kind().wording)
    titles = {name: kind.title for name, kind in QUESTIONS.items()}
    widgets.segments("Question", p.QUESTION, titles, label_visibility="collapsed")


def controls(series: CurrentSeries) -> Test:
    question, origin = asked.question(), series.recipe.origin
    with st.container(horizontal=True, vertical_alignment="bottom", key="asking"):
        if isinstance(origin, Tabular) and columns.besides_first(origin):
            first, names = question.first_title, columns.offered(origin)
            widgets.select_among(first, p.COLUMN, names, columns.first(origin), width=190)
            if question.others:
                table_picker.others(question.others.title, origin)
        settings = p.settings_of_question(type(question))
        folded = {each: own for each, own in settings.items() if each.name in question.folded}
        _own_controls(question, series, {e: own for e, own in settings.items() if e not in folded})
        if folded:
            with st.popover(
                "Model" + " (set by you)" * any(not e.is_default for e in folded.values())
            ):
                _own_controls(question, series, folded)
                widgets.reset_button("Automatic", list(folded.values()))
        widgets.number("Confidence level", p.LEVEL, 0.01, format="%g", width=145)
        if "value" in question.test_controls:
            widgets.text("Value to test", p.TESTED, placeholder="such as 0", width=130)
        if "side" in question.test_controls or _typed(question):
            widgets.select("Look for", p.ALTERNATIVE, _ALTERNATIVES, width=120)
    try:
        test, notes = test_as_set(question), []
    except InputError as error:
        test, notes = Test(None, p.ALTERNATIVE.get()), [f"{error} Write it like 1234.5."]
    text.notes(notes)
    return test


def test_as_set(question: Question) -> Test:
    value = checks.parsed(typed, "The value to test") if (typed := _typed(question)) else None
    return Test(value, p.ALTERNATIVE.get()) if question.test_controls else Test()


def _typed(question: Question) -> str:
    return p.TESTED.get().strip() if "value" in question.test_controls else ""


def _slider(series: CurrentSeries, setting: Any) -> None:
    try:
        _, control = slider_of(series, answering.question_about(series))
    except InputError:  # The answer says why, below the controls that can put it right.
        return
    if len(control.values) > 1:
        widgets.automatic_slider(
            control.label, setting, control.value, control.values[-1], width=260
        )
    widgets.reset_button("", [setting], help="Back to the automatic value")


def _own_controls(
    question: Question, series: CurrentSeries, settings: Mapping[Declaration, Setting[Any]]
) -> None:
    automatic, origin = question.automatic(series.with_gaps.index), series.recipe.origin
    others = columns.besides_first(origin) if isinstance(origin, Tabular) else []
    for each, setting in settings.items():
        if not all(getattr(question, other) in words for other, words in each.only_with):
            continue
        labels = each.labels or [word.capitalize() for word in each.options]
        titles = dict(zip(each.options, labels, strict=True))
        titles |= {"auto": f"Automatic: {automatic[each.name]}"} if each.name in automatic else {}
        if each.name == question.slider:
            _slider(series, setting)
        elif each.names_columns:
            if others:
                shown = setting.get() or ()
                widgets.multiselect(each.title, setting, others, shown, help=each.help, width=200)
        elif each.suggested:
            offered = dict.fromkeys([*each.suggested, setting.get()])
            titles = {
                word: "Automatic" if word == "auto" else word.capitalize() for word in offered
            }
            widgets.select_among(
                each.title, setting, titles, setting.get(), help=each.help, width=140
            )
        elif each.type is None:
            hint = f"{each.help} A click on the picture sets it too." * each.names_data or each.help
            widgets.text(each.title, setting, placeholder=each.unset, help=hint, width=220)
        elif not titles:
            widgets.declared({each: setting}, width="content" if each.type is bool else 190)
        elif len("".join(titles.values())) <= _FEW_LETTERS:
            widgets.segments(each.title, setting, titles)
        else:
            widgets.select_among(each.title, setting, titles, setting.get(), width=190)


def headline_method() -> Method:
    """Offer the method of the headline in the sidebar."""
    titles = {
        name: kind.abbreviation for name, kind in METHOD_NAMES.items() if name in p.STUDY_OFFERS
    }
    with st.sidebar:
        name = widgets.select(
            "Method", p.HEADLINE_METHOD, titles | {"auto": "Recommended", "cautious": "Cautious"}
        )
    if name not in METHODS:
        return METHOD_NAMES[name]()
    sidebar.method_controls([name])
    return declared.as_set(METHODS[name])


def set_time(name: str, x: float | str, y: float) -> None:
    """Give a setting the first time of the series from a click on."""
    index = current_series().with_gaps.index
    if isinstance(x, str) == (index.dtype.kind == "M"):
        place = min(int(index.searchsorted(x)), index.size - 1)
        own = {each.name: own for each, own in p.settings_of_question(asked.kind()).items()}
        own[name].set(time_labels(index, index[[place]])[0])
