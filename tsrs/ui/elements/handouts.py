"""The button that saves a page as a handout."""

import math

import streamlit as st

from tsrs.ui.elements import sidebar
from tsrs.ui.runtime import pacing
from tsrs.ui.scenes import SCENES, scene_of
from tsrs.ui.series import current
from tsrs.ui.series.lesson_data import lesson_on
from tsrs.ui.state import lessons, setting
from tsrs.ui.teaching import handout


def button() -> None:
    """On a page that has one."""
    if (path := st.session_state["page"]) not in (*SCENES, "answer") or not scene_of(path):
        return
    series, values = st.session_state["series"], dict(setting.stored())

    def content() -> str:
        with setting.in_use(values), pacing.unattended(math.inf):
            current.make_room(series.n)
            return handout.handout(path, series)

    name = lessons.file_stem(lessons.LESSON.get()) if lesson_on(path) else path
    can_play = path in ("correlogram", "answer") or not sidebar.current_statistic().is_slow
    hint = "One file that works offline, with its slider. Whoever gets it can read the data in it."
    st.download_button(
        "Handout (HTML, holds the data)",
        content,
        file_name=f"tsrs-{name}.html",
        mime="text/html",
        on_click="ignore",
        icon=":material/school:",
        disabled=not can_play,
        help=hint if can_play else handout.TOO_SLOW,
    )
