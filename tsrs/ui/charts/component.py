"""The one way that pages draw a figure."""

import html
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import orjson
import pandas as pd
import streamlit as st

from tsrs.plots.style import ON_DARK, PAPER, Figure
from tsrs.ui.runtime.server import PLOTLY_SCRIPT
from tsrs.ui.series.current import current_series
from tsrs.ui.state import parameters as p

_SCRIPT = Path(__file__).with_name("chart.js").read_text(encoding="utf-8")


def chart(
    figure: Figure,
    name: str,
    height: int = 380,
    on_click: Callable[[Any, float], None] | None = None,
) -> None:
    """Draw a figure, in place of the last one of that name. ``on_click`` gets the point."""
    # A zoom survives a change of setting, but not a change of subject.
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
        match st.session_state[key].get("clicked"):
            case [int() | float() | str() as x, int() | float() as y] if on_click:
                on_click(x, y)

    layout = {**figure["layout"], "uirevision": subject}
    component = st.components.v2.component("tsrs_chart", js=_SCRIPT, isolate_styles=False)
    component(
        key=key,
        data={
            "name": name,
            "description": html.unescape(re.sub("</?b>", "", layout["title"]["text"])),
            "figure": as_json({**figure, "layout": layout}),
            "height": height,
            "onDark": ON_DARK,
            "paper": PAPER,
            "script": PLOTLY_SCRIPT,
            "clickable": on_click is not None,
        },
        height=height,
        on_clicked_change=clicked,
    )


def as_json(figure: Figure) -> str:
    """Ten times as quick as Plotly's own encoder. NaN becomes null, which lifts the pen."""
    return orjson.dumps(figure, _plain, orjson.OPT_SERIALIZE_NUMPY).decode()


def _plain(value: object) -> object:
    """What orjson does not take: pandas' objects, and arrays with strides or of objects."""
    if isinstance(value, pd.Timestamp):
        return value.isoformat()
    array = np.asarray(value)
    return array.astype(str).tolist() if array.dtype.kind in "Mm" else array.tolist()
