"""A lesson on its page: the question, the student's prediction, and the answer to reveal."""

from urllib.parse import parse_qsl

import streamlit as st

from tsrs.ui.elements import text
from tsrs.ui.state import lessons, navigation
from tsrs.ui.state.lessons import LESSON, LESSONS

_COMMIT = "I have predicted"
INVITATION = f"Make your prediction, then press **{_COMMIT}** at the top to see the rest."


def contents() -> None:
    st.subheader("Short lessons", anchor=False)
    columns = st.columns(2)
    for place, (name, lesson) in enumerate(LESSONS.items()):
        with columns[2 * place // len(LESSONS)]:
            _link(name, f"{place + 1}. {lesson.title}")


def banner(path: str) -> None:
    """Above a lesson's page, in a container that holds its place when there is none."""
    with st.container():
        if st.session_state.get("predicted") != (name := LESSON.get()):
            st.session_state.pop("predicted", None)
            st.session_state.pop("has just predicted", None)
        if (lesson := lessons.on(path)) is None:
            return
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
                    st.markdown(text.with_bold(lesson.explanation))
                    for following in list(LESSONS)[list(LESSONS).index(name) + 1 :][:1]:
                        _link(following, f"Next: {LESSONS[following].title}")
            st.button("Close", on_click=LESSON.reset, type="tertiary")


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
    lesson = lessons.on(st.session_state["page"])
    return lesson is not None and lesson.show_first is not None and figure not in lesson.show_first


def _link(name: str, label: str) -> None:
    lesson = LESSONS[name]
    settings = {key: value for key, value in parse_qsl(lesson.settings) if key != LESSON.name}
    navigation.link(lesson.path, text.escaped(label), {LESSON.name: name, **settings})
