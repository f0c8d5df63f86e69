"""The look that all figures share: colors, axes and direct labels."""

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from scipy.optimize import isotonic_regression

from tsrs.arrays import Floats
from tsrs.methods import METHODS, Method

Figure: TypeAlias = dict[str, Any]
Part: TypeAlias = dict[str, Any]

INK = "#262730"
MUTED = "#6b7280"
PAPER = "#fffffe"  # The dashboard puts its own background in place of this.
GRID = "rgba(128,128,128,0.18)"
SHADE = "rgba(128,128,128,0.16)"

# After Okabe and Ito, whose colors stay apart for color-blind readers.
BLUE, ORANGE, GREEN, PURPLE, GOLD = "#0072b2", "#c85200", "#007f5f", "#a8508a", "#8a6d00"
INDIGO = "#5e4fc2"
ON_MAP = "#1b1b1f"  # Ink for a heat map, whose colors are the same in both themes.
# A method names its color. Those that share a page have different ones.
_BY_NAME = {"blue": BLUE, "orange": ORANGE, "green": GREEN, "purple": PURPLE, "gold": GOLD}
_BY_NAME |= {"indigo": INDIGO, "gray": MUTED}
_SYMBOLS = ("x", "triangle-up", "diamond", "square", "circle", "star")

# What each color becomes on a dark background.
ON_DARK = {
    INK: "#fafafa",
    MUTED: "#a3a8b4",
    BLUE: "#56b4e9",
    ORANGE: "#ff9a4d",
    GREEN: "#35c79a",
    PURPLE: "#e39bc6",
    GOLD: "#e6d34a",
    INDIGO: "#b0a6ff",
}

# Powers of ten only from ten million up, and below a millionth.
PLAIN_NUMBERS = {"exponentformat": "power", "minexponent": 6}
# For a trace that the dashboard can pin, to compare the next setting with.
PINNABLE = {"pin": True}

# In pixels, but for the width, which is a share of the plot's.
_KEY_LINE, _USUAL_PLOT_HEIGHT, _KEY_WIDTH = 20, 290, 0.35

TRUTH_LINE = {"color": INK, "width": 2, "dash": "dash"}


def color_of(method: Method) -> str:
    return _BY_NAME.get(method.color, MUTED)


def marker_of(method: Method, size: float) -> Part:
    symbol = _SYMBOLS[[*METHODS, method.name].index(method.name) % len(_SYMBOLS)]
    return {"color": color_of(method), "size": size, "symbol": symbol}


def literal(text: object) -> str:
    """Users' text, safe from Plotly's tags and templates."""
    return html.escape(str(text), quote=False).replace("%", "&#37;")


def axis(title: str = "", **settings: Any) -> Part:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 15}},
        "ticklabelstandoff": 4,
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        **PLAIN_NUMBERS,
        **settings,
    }


def stacked_axis(names: Sequence[str]) -> Part:
    """For rows that are centered on 0, −1, −2 … and 1 high."""
    return axis(
        tickvals=-np.arange(len(names)),
        ticktext=[f"<b>{name}</b> " for name in names],
        range=[0.5 - len(names), 0.5],
        fixedrange=True,
    )


def figure(title: str, traces: Sequence[Part], x: Part, y: Part, **layout: Any) -> Figure:
    return {
        "data": list(traces),
        "layout": {
            "title": {
                "text": f"<b>{title}</b>",
                "x": 0,
                "xref": "container",
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 8, "l": 2},
                "font": {"size": 16},
            },
            "font": {"color": INK, "size": 15},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "hoverlabel": {"bgcolor": PAPER, "font": {"color": INK}},
            "margin": {"l": 64, "r": 16, "t": 36, "b": 48},
            "showlegend": False,
            "xaxis": x,
            "yaxis": y,
            **layout,
        },
    }


def to_the_pixel(values: Floats) -> Floats:
    """Without the digits that no picture shows, which are most of its bytes."""
    span = float(np.ptp(values))
    return values.round(5 - math.floor(math.log10(span))) if 1e-200 < span < math.inf else values


def line(x: Any, y: Any, name: str, style: Part, **more: Any) -> Part:
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style, **more}


def points(x: Any, y: Any, name: str, marker: Part, **more: Any) -> Part:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "name": name,
        "marker": marker,
        **more,
    }


def area(x: Any, y: Any, name: str, color: str, **more: Any) -> Part:
    """A filled outline. A browser draws it as one element, and bars as two each."""
    outline = line(x, y, name, {"width": 0, "simplify": False}, hoverinfo="skip")
    return {**outline, "fill": "toself", "fillcolor": color, **more}


def bars_as_area(edges: Any, heights: Any, base: float) -> tuple[Any, Any]:
    """The outline of bars that stand side by side."""
    return np.repeat(edges, 2), base + np.pad(np.repeat(heights, 2), 1)


def label(text: str, x: Any, y: float, color: str = INK, **placement: Any) -> Part:
    return {
        "text": text,
        "x": x,
        "y": y,
        "showarrow": False,
        "font": {"color": color, "size": 14},
        **placement,
    }


def horizontal(y: float, style: Part) -> Part:
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": style}


def vertical(x: Any, style: Part, top: float = 1) -> Part:
    return {"type": "line", "yref": "paper", "x0": x, "x1": x, "y0": 0, "y1": top, "line": style}


def shade(**extent: Any) -> Part:
    return {"type": "rect", "fillcolor": SHADE, "line": {"width": 0}, "layer": "below", **extent}


def key(entries: Sequence[tuple[str, str]], corner: tuple[int, int] = (1, 1)) -> list[Part]:
    """Lines of (text, color), for what has no end to be labelled at. (1, 1) is the top right."""
    at_right, at_top = corner
    place = {"xref": "paper", "yref": "paper", "xanchor": "right" if at_right else "left"}
    place["yanchor"] = "top" if at_top else "bottom"
    first = 0 if at_top else _KEY_LINE * (len(entries) - 1)
    return [
        label(text, at_right, at_top, color, yshift=first - _KEY_LINE * line, **place)
        for line, (text, color) in enumerate(entries)
    ]


def emptiest_corner(
    lines: Iterable[tuple[Floats, Floats]], right: float, top: float, entries: int
) -> tuple[int, int]:
    """For a key, on axes from 0 to ``right`` and ``top``: the one that the lines cross least."""
    across, tall = np.linspace(0, 1, 41), entries * _KEY_LINE / _USUAL_PLOT_HEIGHT
    heights = np.array([np.interp(across * right, x, y, np.nan, np.nan) / top for x, y in lines])
    sides = (across < _KEY_WIDTH, across > 1 - _KEY_WIDTH)
    levels = (heights < tall, heights > 1 - tall)
    return min([(1, 0), (0, 1), (1, 1)], key=lambda c: np.sum(sides[c[0]] & levels[c[1]]))


def end_labels(
    ends: Sequence[tuple[str, float, str]], span: float, bottom: float | None = None
) -> list[Part]:
    """Names (text, height, color) in the right margin, pushed apart so that none overlap.

    With the axis's ``bottom``, none is pushed off it, where it would not be drawn.
    """
    ordered = sorted(ends, key=lambda end: end[1])
    wanted = np.array([height for _, height, _ in ordered])
    room = 0.065 * span * np.arange(len(ordered))
    heights = isotonic_regression(wanted - room).x
    if bottom is not None and ordered:
        heights = heights.clip(bottom + 0.01 * span, bottom + 0.99 * span - room[-1])
    return [
        label(f"<b>{text}</b>", 1, float(height), color, xref="paper", xanchor="left", xshift=4)
        for (text, _, color), height in zip(ordered, heights + room, strict=True)
    ]
