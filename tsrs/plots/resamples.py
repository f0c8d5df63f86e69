"""What resampling does to a series: where its blocks come from, and the memory that survives."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks

_MOST_VALUES = 500
_MOST_JOINS, _MOST_MARKERS = 100, 60
# From blue through gray to orange: no red against green, and no end that fades into either theme.
_TIME_COLORS = [
    *("#3b4cc0", "#3576d0", "#2aa9e0", "#5fa9c8", "#8fa3ad"),
    *("#b5a678", "#e0b024", "#eb9a04", "#e2720a", "#d9480f"),
]


class _Row(NamedTuple):
    indices: Ints
    heights: Floats
    base: int


def resample_origins(
    x: Floats, resamples: Mapping[Method, Floats], sources: Mapping[Method, Ints]
) -> Figure:
    """The data, colored by time, above one resample of each method in the same colors."""
    n, width, center = x.size, min(x.size, _MOST_VALUES), np.median(x)
    scale = 0.44 / np.abs(x - center).max()
    kept = peaks(x, _MOST_VALUES)
    rows, joined = [_Row(kept, scale * (x[kept] - center), 0)], []
    for row, (method, indices) in enumerate(sources.items(), 1):
        rows.append(_Row(indices[:width], scale * (resamples[method][:width] - center), -row))
        joins = np.flatnonzero(np.diff(indices[:width]) % n != 1)
        if joins.size <= _MOST_JOINS:
            joined.append(_joins(joins, width, -row))
    parts = np.linspace(0, n, len(_TIME_COLORS) + 1)
    traces = [
        _bars_from(rows, width, *ends, color)
        for ends, color in zip(pairwise(parts), _TIME_COLORS, strict=True)
    ]
    names = ["data", *(method.abbreviation for method in sources)]
    part = "" if width == n else f"; all the data, and the first {width} values of each resample"
    return style.figure(
        "One resample each, colored by where its blocks came from",
        traces + joined,
        style.axis(
            f"lines mark the joins{part}",
            range=[-1, width],
            showgrid=False,
            showticklabels=width == n,
        ),
        style.stacked_axis(names),
    )


def _bars_from(rows: list[_Row], width: int, first: float, end: float, color: str) -> Part:
    """The bars of every row whose values come from one part of the series, as one outline."""
    corners = []
    for indices, heights, base in rows:
        edges = np.linspace(-0.5, width - 0.5, indices.size + 1)
        x, y = style.bars_as_area(edges, heights * ((first <= indices) & (indices < end)), base)
        # Between its bars the outline runs along the base, and back, so it encloses nothing.
        is_raised = np.convolve(y != base, np.ones(3), "same") > 0
        corners.append([np.r_[-1, x[is_raised], -1], np.r_[base, y[is_raised], base]])
    x, y = np.hstack(corners).round(3)
    return style.area(x, y, f"from {first:,.0f}", color)


def _joins(after: Ints, width: int, base: int) -> Part:
    # One stroke, which passes from join to join along the row's base.
    heights = np.tile(base + np.array([0, 0.44, -0.44, 0]), after.size)
    # Many lines at full strength would hide the colors between them.
    opacity = 1 - 0.8 * after.size / _MOST_JOINS
    stroke = {"color": style.INK, "width": 1, "simplify": False}
    x, y = np.r_[-1, np.repeat(after + 0.5, 4), width], np.r_[base, heights, base]
    return style.line(x, y, "joins", stroke, opacity=opacity, hoverinfo="skip")


def kept_memory(acf: Floats, resampled: Mapping[Method, Floats], truth: Floats | None) -> Figure:
    """The resamples' autocorrelations over those of the data."""
    lag = np.arange(1, acf.size)
    traces = [
        {
            "type": "bar",
            "x": lag,
            "y": acf[1:],
            "name": "data",
            "marker": {"color": "rgba(128,128,128,0.4)"},
        }
    ]
    for method, values in resampled.items():
        color = style.color_of(method)
        traces.append(
            style.line(
                lag,
                values[1:],
                method.abbreviation,
                {"color": color, "width": 2},
                mode="lines+markers" if lag.size <= _MOST_MARKERS else "lines",
                marker=style.marker_of(method, 7),
                meta=style.PINNABLE,
            )
        )
    if truth is not None:
        traces.append(style.line(lag, truth[1:], "truth", style.TRUTH_LINE))
    # All lines end near 0, where labels could not tell them apart, so this figure has a legend.
    return style.figure(
        "The memory that resamples keep",
        traces,
        style.axis("lag", showgrid=False),
        style.axis("autocorrelation", zeroline=True, zerolinecolor=style.MUTED, hoverformat=".3f"),
        showlegend=True,
        legend={"x": 0, "y": 1, "yanchor": "bottom", "orientation": "h", "font": {"size": 14}},
        margin={"l": 64, "r": 16, "t": 62 if len(traces) <= 4 else 84, "b": 48},
        hovermode="x",
    )
