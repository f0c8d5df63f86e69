"""The one way that pages draw a figure."""

import html
import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from tsrs.plots.style import ON_DARK, PAPER, Figure
from tsrs.ui.charts import scripts
from tsrs.ui.charts.encoding import as_json
from tsrs.ui.series.current import current_series
from tsrs.ui.state import parameters as p

_SCRIPT = scripts.component("showChart")


def chart(
    figure: Figure,
    name: str,
    height: int = 380,
    on_click: Callable[[Any, float], None] | None = None,
) -> None:
    """Draw a figure, in place of the last one of that name. ``on_click`` gets the point."""
    # A zoom or a pin survives a change of setting, but not a change of subject.
    draw(
        figure,
        name,
        height,
        f"{current_series().digest} {p.STATISTIC.get()} {p.QUESTION.get()}",
        on_click,
    )


def draw(
    figure: Figure,
    name: str,
    height: int,
    subject: str,
    on_click: Callable[[Any, float], None] | None = None,
) -> None:
    key = f"chart {name}"

    def clicked() -> None:
        match st.session_state.get(key, {}).get("clicked"):
            case [int() | float() | str() as x, int() | float() as y] if on_click:
                on_click(x, y)

    layout = {**figure["layout"], "uirevision": subject}
    component = st.components.v2.component("tsrs_chart", js=_SCRIPT, isolate_styles=False)
    component(
        key=key,
        data={
            "name": name,
            "description": html.unescape(re.sub("</?b>", "", layout["title"]["text"])),
            "figure": as_json({**figure, "layout": layout}).decode(),
            "subject": subject,
            "height": height,
            "onDark": ON_DARK,
            "paper": PAPER,
            "script": scripts.PLOTLY_ADDRESS,
            "clickable": on_click is not None,
        },
        height=height,
        on_clicked_change=clicked,
    )
