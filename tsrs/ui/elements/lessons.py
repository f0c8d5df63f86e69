"""A lesson on its page: the question, the student's prediction, and the answer to reveal."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import parse_qsl

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsrs.ui.elements import text
from tsrs.ui.series.lesson_data import lesson_on
from tsrs.ui.state import navigation
from tsrs.ui.state.lessons import LESSON, LESSONS, Lesson

_COMMIT = "I have predicted"
INVITATION = f"Make your prediction, then press **{_COMMIT}** at the top to see the rest."


def contents() -> None:
    st.subheader("Short lessons", anchor=False)
    columns = st.columns(2)
    for place, (name, lesson) in enumerate(LESSONS.items()):
        with columns[2 * place // len(LESSONS)]:
            _link(name, f"{place + 1}. {lesson.title}")


@contextmanager
def banner(path: str) -> Iterator[None]:
    """Around a lesson's page, in a container that holds its place when there is none.

    The answer is written last, since it may quote the page's figures.
    """
    state, slot = st.session_state, None
    state["lesson figures"] = {}
    if state.get("predicted") != (name := LESSON.get()):
        state.pop("predicted", None)
        state.pop("has just predicted", None)
    with st.container():
        if lesson := lesson_on(path):
            slot = _question(name, lesson)
    try:
        yield
    finally:
        if lesson and slot:
            slot.markdown(text.with_bold(lesson.answer(state["lesson figures"])))


def take_figures(figures: dict[str, str]) -> None:
    st.session_state["lesson figures"] = figures


def _question(name: str, lesson: Lesson) -> DeltaGenerator | None:
    """Returns the place for the answer, if that is revealed."""
    slot = None
    with st.container(key="lesson", horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = lesson.title if lesson.title.endswith((".", "?", "!")) else f"{lesson.title}."
        words = f"**{text.escaped(title)}** {text.with_bold(lesson.question)}"
        st.markdown(words, width="stretch")
        with st.container(width="content"):
            if hides():
                st.button(_COMMIT, on_click=commit, type="primary")
            else:
                st.empty()  # Or the button would stay until the lab's study has ended.
        with st.popover("Reveal", key=f"reveal {name}", on_change=commit) as answer:
            if answer.open:
                slot = st.container()
                for following in list(LESSONS)[list(LESSONS).index(name) + 1 :][:1]:
                    _link(following, f"Next: {LESSONS[following].title}")
        st.button("Close", on_click=LESSON.reset, type="tertiary")
    return slot


def commit() -> None:
    """The student has made a prediction."""
    st.session_state["has just predicted"] = hides()
    st.session_state["predicted"] = LESSON.get()


def has_just_committed() -> bool:
    """True once, for a page that then starts its experiment."""
    return bool(st.session_state.pop("has just predicted", False))


def hides(figure: str | None = None) -> bool:
    """Whether this figure, or else the page's words, must wait for the student's prediction."""
    if LESSON.is_default or st.session_state.get("predicted") == LESSON.get():
        return False
    lesson = lesson_on(st.session_state["page"])
    return lesson is not None and lesson.show_first is not None and figure not in lesson.show_first


def _link(name: str, label: str) -> None:
    lesson = LESSONS[name]
    settings = {key: value for key, value in parse_qsl(lesson.settings) if key != LESSON.name}
    navigation.link(lesson.path, text.escaped(label), {LESSON.name: name, **settings})
