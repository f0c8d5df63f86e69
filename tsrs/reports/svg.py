"""A figure as a still SVG picture, so that a report is small, prints well, and runs no script.

It draws what the report's figures use of Plotly's format: lines, ticks, bars, areas and labels.
"""

import html
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from tsrs.arrays import Floats
from tsrs.formatting import rounded
from tsrs.plots.style import GRID, INK, Figure, Part

_WIDTH, _LINE_HEIGHT, _TICKS = 780, 17, 6
_DASHES = {"dash": "8 6", "dot": "2 4"}
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# How far below its anchor a label's middle lies, in its own heights.
_DROPS = {"top": 0.5, "middle": 0, "bottom": -0.5}


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float
    end: float
    ticks: list[tuple[float, str]]

    @classmethod
    def of(cls, spec: Part, data: list[Any], start: float, end: float) -> "_Axis":
        values = np.concatenate([_numbers(each) for each in data])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        margin = 0.03 * (high - low) or 1
        low, high = spec.get("range", (low - margin, high + margin))
        if not spec.get("visible", True):
            ticks = []
        elif "tickvals" in spec:
            ticks = list(zip(spec["tickvals"], spec["ticktext"], strict=True))
        else:
            ticks = (_dates if np.asarray(data[0]).dtype.kind == "M" else _round_numbers)(low, high)
        return cls(low, high, start, end, ticks)

    def pixels(self, values: Any, reference: str | None = None) -> Floats:
        shares = _numbers(values)
        if reference != "paper":
            shares = (shares - self.low) / (self.high - self.low)
        return np.asarray(self.start + shares * (self.end - self.start)).round(1)


def svg(figure: Figure, height: int = 320) -> Markup:
    layout, traces = figure["layout"], figure["data"]
    margin, title = layout["margin"], layout["title"]["text"]
    left = max(margin["l"], 84)
    x = _Axis.of(layout["xaxis"], [each["x"] for each in traces], left, _WIDTH - margin["r"])
    y = _Axis.of(layout["yaxis"], [each["y"] for each in traces], height - 48, margin["t"])
    parts = [
        _text(title, 0, 12, "left", size=16),
        *_axes(layout, x, y),
        *(_shape(shape, x, y) for shape in layout.get("shapes", ())),
        *(part for trace in traces for part in _trace(trace, x, y)),
        *(_label(note, x, y) for note in layout.get("annotations", ())),
    ]
    frame = Markup('<svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>')
    return frame.format(_WIDTH + 16, height, _plain(title), Markup("\n").join(parts))


def without_dates(figure: Figure) -> Figure:
    """With seconds in place of any dates across, and ticks that name them, for a sketch."""
    if np.asarray(figure["data"][0]["x"]).dtype.kind != "M":
        return figure
    traces = [each | {"x": _numbers(each["x"])} for each in figure["data"]]
    across = np.concatenate([each["x"] for each in traces])
    ends = [float(across.min()), float(across.max())]
    values, texts = zip(*_dates(*ends), strict=True)
    axis = figure["layout"]["xaxis"] | {"range": ends, "tickvals": values, "ticktext": texts}
    return {"data": traces, "layout": figure["layout"] | {"xaxis": axis}}


def _axes(layout: Part, x: _Axis, y: _Axis) -> Iterator[Markup]:
    grid = {"color": GRID, "width": 1}
    for value, text in x.ticks:
        at = x.pixels([value, value])
        yield _line(at, np.array([y.start, y.end]), grid)
        yield _text(text, at[0], y.start + 13)
    for value, text in y.ticks:
        at = y.pixels([value, value])
        if layout["yaxis"].get("showgrid", True):
            yield _line(np.array([x.start, x.end]), at, grid)
        yield _text(text, x.start - 6, at[0], "right")
    yield _text(layout["xaxis"]["title"]["text"], (x.start + x.end) / 2, y.start + 36)
    upright = _text(layout["yaxis"]["title"]["text"], -(y.start + y.end) / 2, 9)
    yield Markup('<g transform="rotate(-90)">{}</g>').format(upright)


def _trace(trace: Part, x: _Axis, y: _Axis) -> Iterator[Markup]:
    across, up = x.pixels(trace["x"]), y.pixels(trace["y"])
    if trace["type"] == "bar":
        middles, base, half = (
            _numbers(trace["x"]),
            trace.get("base", 0),
            trace.get("width", 0.7) / 2,
        )
        colors = np.broadcast_to(trace["marker"]["color"], middles.shape)
        for middle, size, color in zip(middles, trace["y"], colors, strict=True):
            yield _box(
                x.pixels([middle - half, middle + half]), y.pixels([base, base + size]), color
            )
    elif "fill" in trace:
        corners = " ".join(f"{a:g},{b:g}" for a, b in zip(across, up, strict=True))
        yield Markup('<polygon points="{}" fill="{}"/>').format(corners, trace["fillcolor"])
    elif trace["mode"] == "markers":
        for at, level in zip(across, up, strict=True):
            yield _line(np.array([at, at]), level + np.array([-5, 5]), trace["marker"])
    else:
        yield _line(across, up, trace["line"])


def _shape(shape: Part, x: _Axis, y: _Axis) -> Markup:
    across = x.pixels([shape["x0"], shape["x1"]], shape.get("xref"))
    up = y.pixels([shape["y0"], shape["y1"]], shape.get("yref"))
    if shape["type"] == "rect":
        return _box(across, up, shape["fillcolor"])
    return _line(across, up, shape["line"])


def _label(note: Part, x: _Axis, y: _Axis) -> Markup:
    lines, side = note["text"].split("<br>"), note.get("xanchor", "center")
    away = {"left": 4, "center": 0, "right": -4}[side]
    across = x.pixels([note["x"]], note.get("xref"))[0] + note.get("xshift", 0) + away
    middle = y.pixels([note["y"]], note.get("yref"))[0] - note.get("yshift", 0)
    first = middle + _LINE_HEIGHT * (
        len(lines) * (_DROPS[note.get("yanchor", "middle")] - 0.5) + 0.5
    )
    return Markup().join(
        _text(line, across, first + _LINE_HEIGHT * place, side, note["font"]["color"])
        for place, line in enumerate(lines)
    )


def _line(across: Floats, up: Floats, stroke: Part) -> Markup:
    known = ~np.isnan(up)
    # The pen lifts over each gap.
    pens = np.where(np.append(False, known[:-1]), "L", "M")
    steps = zip(pens[known], across[known], up[known], strict=True)
    path = "".join(f"{pen}{a:g} {b:g}" for pen, a, b in steps)
    element = '<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-dasharray="{}"/>'
    dashes = _DASHES.get(stroke.get("dash", ""), "none")
    return Markup(element).format(path, stroke["color"], stroke.get("width", 1), dashes)


def _box(across: Floats, up: Floats, color: str) -> Markup:
    return Markup('<path d="M{0} {2}H{1}V{3}H{0}Z" fill="{4}"/>').format(*across, *up, color)


def _text(
    text: str, x: float, y: float, side: str = "center", color: str = INK, size: int = 13
) -> Markup:
    element = (
        '<text x="{:g}" y="{:g}" dy="0.35em" text-anchor="{}" fill="{}" font-size="{}" '
        'font-weight="{}">{}</text>'
    )
    weight = "bold" if text.startswith("<b>") else "normal"
    return Markup(element).format(x, y, _ANCHORS[side], color, size, weight, _plain(text))


def _plain(text: str) -> str:
    """A figure's text as it reads. `Markup.format` escapes it again."""
    return html.unescape(re.sub("</?b>", "", text))


def _numbers(values: Any) -> Floats:
    array = np.asarray(values)
    if array.dtype.kind == "M":
        return np.asarray((array - np.datetime64(0, "s")) / np.timedelta64(1, "s"))
    return array.astype(float)


def _round_numbers(low: float, high: float, least_step: float = 0) -> list[tuple[float, str]]:
    power = 10.0 ** math.floor(math.log10((high - low) / _TICKS))
    step = next(k * power for k in (1, 2, 5, 10, 20) if (high - low) / (k * power) <= _TICKS + 1)
    step = max(step, least_step)
    values = step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)
    return [(value, rounded(value, 101 * step)) for value in values]


def _dates(low: float, high: float) -> list[tuple[float, str]]:
    first, last = (pd.Timestamp(np.datetime64(int(end), "s")) for end in (low, high))
    if last.year - first.year > 3:
        years = [round(year) for year, _ in _round_numbers(first.year + 1, last.year, 1)]
        return [(_numbers([np.datetime64(f"{year:04}")])[0], str(year)) for year in years]
    width = len("2000-01-01" if (last - first).days > 5 else "2000-01-01 00:00")
    seconds = np.linspace(low, high, _TICKS)[1:-1]
    return [(at, str(pd.Timestamp(np.datetime64(int(at), "s")))[:width]) for at in seconds]
