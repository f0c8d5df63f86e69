"""Showing a scene on a page, with the player that previews it under the hand."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from tsrs import plots
from tsrs.ui.analysis.answering import Waiting
from tsrs.ui.charts import reels, scripts
from tsrs.ui.charts.component import chart
from tsrs.ui.elements import handouts, lessons, remedies, text
from tsrs.ui.scenes.base import Scene

_SCRIPT = scripts.component("play")


def figures(
    scene: Scene,
    on_click: Mapping[str, Callable[[Any, float], None]] | None = None,
    drawn: Callable[[], dict[str, plots.Figure]] | None = None,
) -> None:
    """``drawn`` stands in for the scene's own figures."""
    # One container whatever it holds, so that the charts below it stay in place.
    with st.container():
        for note in scene.notes():
            text.warning(note)
    made = (drawn or scene.figures)()
    slots = st.columns(
        [column.width for column in scene.columns],
        gap="medium" if len(scene.columns) < 3 else "small",
    )
    for slot, column in zip(slots, scene.columns, strict=True):
        with slot.container(gap="xxsmall") if len(column.heights) > 1 else slot:
            for name, height in column.heights.items():
                if lessons.hides(name):
                    chart(plots.covered(), name, height)
                elif name in made:
                    chart(made[name], name, height, (on_click or {}).get(name))


def words(scene: Scene) -> None:
    """What the figures show. A lesson's page ends here until the student has predicted."""
    with text.reading():
        with st.container(key="sentence", gap=None):
            said = lessons.INVITATION if lessons.hides() else scene.sentence()
            st.markdown(text.naming(said, scene.series.name))
            follow(scene)
        if lessons.hides():
            handouts.button()
            raise Waiting
        lessons.take_figures(scene.figures_in_words())
        for remark in scene.remarks():
            st.markdown(remark)
        remedies.warnings(scene.caveats())


def follow(scene: Scene) -> None:
    """Let the scene's figures follow the hand. It goes just after the scene's sentence."""
    _mount(scene.full_caption, scene)


def caption(words: str) -> None:
    """For the figures that are saved from a page with no scene."""
    _mount(words, None)


def _mount(caption: str, scene: Scene | None) -> None:
    data: dict[str, Any] = {"caption": caption, "settings": "", "controls": []}
    # The server knows a reel only while a session holds it.
    st.session_state["reels"] = offered = reels.offered(scene) if scene else {}
    if scene is not None:
        data["settings"], data["says"] = scene.settings, not lessons.hides()
        data["name"] = scene.series.name
        data["follow"] = [name for name in scene.figure_names if not lessons.hides(name)]
        data["controls"] = [
            {
                "name": name,
                "title": control.title,
                "value": control.value,
                "frames": f"{reels.FOLDER}/{offered[name].token}",
            }
            for name, control in scene.controls.items()
            if name in offered
        ]
    component = st.components.v2.component("tsrs_player", js=_SCRIPT, isolate_styles=False)
    component(key="player", data=data)
