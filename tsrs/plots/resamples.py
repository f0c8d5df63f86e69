"""What resampling does to a series: where its blocks come from, and the memory that survives."""

from collections.abc import Mapping

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks

_MOST_VALUES = 500
_MOST_JOINS = 100
# From blue through gray to orange: no red against green, and no end that fades into either theme.
_TIME_COLORS = [
    [0, "#3b4cc0"],
    [0.25, "#2aa9e0"],
    [0.5, "#9aa0a6"],
    [0.75, "#f0b400"],
    [1, "#d9480f"],
]


def resample_origins(
    x: Floats, resamples: Mapping[Method, Floats], origins: Mapping[Method, Ints]
) -> Figure:
    """The data, colored by time, above one resample of each method in the same colors."""
    n, width, center = x.size, min(x.size, _MOST_VALUES), np.median(x)
    scale = 0.44 / np.abs(x - center).max()
    kept = peaks(x, _MOST_VALUES)
    places = np.linspace(0, width - 1, kept.size)
    traces = [_row("data", places, kept, scale * (x[kept] - center), 0, n)]
    for row, (method, picks) in enumerate(origins.items(), 1):
        picks, heights = picks[:width], scale * (resamples[method][:width] - center)
        places = np.arange(width, dtype=float)
        traces.append(_row(method.abbreviation, places, picks, heights, -row, n))
        joins = np.flatnonzero(np.diff(picks) % n != 1)
        if joins.size <= _MOST_JOINS:
            traces.append(_joins(joins, -row))
    names = ["data", *(method.abbreviation for method in origins)]
    part = "" if width == n else f"; all the data, and the first {width} values of each resample"
    return style.figure(
        "One resample each, colored by where its blocks came from",
        traces,
        style.axis(
            f"lines mark the joins{part}",
            range=[-1, width],
            showgrid=False,
            showticklabels=width == n,
        ),
        style.stacked_axis(names),
        barmode="overlay",
    )


def _row(name: str, places: Floats, picks: Ints, heights: Floats, base: int, n: int) -> Part:
    return {
        "type": "bar",
        "name": name,
        "x": places,
        "y": heights.round(4),
        "base": base,
        "width": places[1] - places[0],
        "marker": {
            "color": picks,
            "colorscale": _TIME_COLORS,
            "cmin": 0,
            "cmax": n - 1,
            "line": {"width": 0},
        },
        "hovertemplate": "from position %{marker.color}",
    }


def _joins(after: Ints, base: int) -> Part:
    places = after + 0.5
    ends = np.tile([base - 0.44, base + 0.44, np.nan], places.size)
    # Many lines at full strength would hide the colors between them.
    opacity = 1 - 0.8 * places.size / _MOST_JOINS
    stroke = {"color": style.INK, "width": 1}
    return style.line(
        np.repeat(places, 3), ends, "joins", stroke, opacity=opacity, hoverinfo="skip"
    )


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
        marker = style.marker_of(method, 7 if lag.size <= 50 else 3)
        traces.append(
            style.line(
                lag,
                values[1:],
                method.abbreviation,
                {"color": color, "width": 2},
                mode="lines+markers",
                marker=marker,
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
        legend={"x": 1, "xanchor": "right", "y": 1, "font": {"size": 14}},
        hovermode="x",
    )
