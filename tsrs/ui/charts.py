"""The one way that pages draw a figure."""

import html
import re
from collections.abc import Callable
from pathlib import Path

import streamlit as st
from plotly.io.json import to_json_plotly

from tsrs.plots.style import ON_DARK, PAPER, Figure
from tsrs.ui import parameters as p
from tsrs.ui.series import current_series
from tsrs.ui.server import PLOTLY_SCRIPT

_SCRIPT = Path(__file__).with_name("chart.js").read_text(encoding="utf-8")


def chart(
    figure: Figure,
    name: str,
    height: int = 380,
    on_click: Callable[[float, float], None] | None = None,
) -> None:
    """Draw a figure, in place of the last one of that name. ``on_click`` gets the point."""
    key = f"chart {name}"

    def clicked() -> None:
        match st.session_state[key].get("clicked"):
            case [int() | float() as x, int() | float() as y] if on_click:
                on_click(x, y)

    # A zoom survives a change of setting, but not a change of subject.
    subject = f"{current_series().digest} {p.STATISTIC.get()}"
    layout = {**figure["layout"], "uirevision": subject}
    component = st.components.v2.component("tsrs_chart", js=_SCRIPT, isolate_styles=False)
    component(
        key=key,
        data={
            "name": name,
            "description": html.unescape(re.sub("</?b>", "", layout["title"]["text"])),
            "figure": to_json_plotly({**figure, "layout": layout}),
            "height": height,
            "onDark": ON_DARK,
            "paper": PAPER,
            "script": PLOTLY_SCRIPT,
            "clickable": on_click is not None,
        },
        height=height,
        on_clicked_change=clicked,
    )
