"""What a study shows: intervals that hit or miss, coverage, and error against block length."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.formatting import percent
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.studies.block_lengths import LIMITING_EFFICIENCY, Tradeoff, efficiency

_SHOWN = 100


def hits_and_misses(methods: Sequence[Method], trials: Floats, truth: float) -> Figure:
    """The latest series' intervals, a row for each method. A miss is bold, and has a cross."""
    first = max(len(trials) - _SHOWN, 0)
    numbers, ends = np.arange(first + 1, len(trials) + 1), trials[first:, :, 2:4] - truth
    reach = float(np.nanquantile(np.abs(ends), 0.96)) or 1.0
    traces = []
    for row, method in enumerate(methods):
        low, high = ends[:, row].T
        heights = np.c_[np.clip(0.42 * ends[:, row] / reach, -0.42, 0.42) - row, np.nan * low]
        missed, name = (low > 0) | (high < 0), method.abbreviation
        strokes = [
            ("hits", (low <= 0) & (high >= 0), {"color": style.MUTED, "width": 1.5}),
            ("misses", missed, {"color": style.ORANGE, "width": 3}),
        ]
        for kind, which, stroke in strokes:
            x, y = numbers[which].repeat(3), heights[which].ravel().round(3)
            traces.append(style.line(x, y, f"{name} {kind}", stroke, hoverinfo="skip"))
        cross = {"color": style.ORANGE, "symbol": "x", "size": 6}
        beside = np.full(missed.sum(), -0.43 - row)
        traces.append(
            style.points(numbers[missed], beside, f"{name} crosses", cross, hoverinfo="x")
        )
    return style.figure(
        "Each series' interval: × marks one that misses the truth",
        traces,
        style.axis("series", range=[first, len(trials) + 1], showgrid=False),
        {**style.stacked_axis([method.abbreviation for method in methods]), "showgrid": False},
        shapes=[style.horizontal(-row, style.TRUTH_LINE) for row in range(len(methods))],
        annotations=style.end_labels([("truth", 0, style.INK)], 1),
        margin={"l": 64, "r": 48, "t": 36, "b": 48},
    )


def coverage(methods: Sequence[Method], table: pd.DataFrame, level: float) -> Figure:
    """Each method's coverage, give or take two Monte Carlo errors."""
    traces, notes = [], []
    shares, errors = table["coverage"].to_numpy(), table["coverage_se"].to_numpy()
    for row, (method, share, error) in enumerate(zip(methods, shares, errors, strict=True)):
        color = style.color_of(method)
        bars = {"array": [2 * error], "color": color, "thickness": 3, "width": 0}
        marker = style.marker_of(method, 13)
        traces.append(style.points([share], [-row], method.abbreviation, marker, error_x=bars))
        notes.append(
            style.label(f"<b>{share:.0%}</b>", share, -row, color, yshift=20, bgcolor=style.PAPER)
        )
    notes.append(style.label("promised", level, 1, yref="paper", yanchor="bottom", xanchor="right"))
    # In steps, so that the axis mostly holds still as results arrive.
    lowest = max(np.floor(4 * (min(shares.min(), level) - 0.06)) / 4, -0.03)
    return style.figure(
        f"Coverage of {percent(level)} intervals",
        traces,
        style.axis("share of series, ± 2 errors", range=[lowest, 1.05], tickformat=".0%"),
        {**style.stacked_axis([method.abbreviation for method in methods]), "showgrid": False},
        shapes=[style.vertical(level, style.TRUTH_LINE)],
        annotations=notes,
        margin={"l": 64, "r": 8, "t": 54, "b": 48},
    )


def tradeoff(curves: Tradeoff, top: float) -> Figure:
    """Bias², variance and their sum, with the optimum and the spread of the automatic length."""
    color, x = style.color_of(curves.method), curves.lengths
    parts = [
        ("bias²", curves.squared_bias, {"color": style.PURPLE, "width": 2.5, "dash": "dot"}),
        ("variance", curves.variance, {"color": style.GREEN, "width": 2.5, "dash": "dashdot"}),
        ("MSE", curves.mse, {"color": color, "width": 4}),
    ]
    low, high = curves.chosen
    ends = [(name, min(y[-1], top), str(stroke["color"])) for name, y, stroke in parts]
    inside: Part = {"yref": "paper", "yanchor": "top", "xanchor": "left", "borderpad": 3}
    optimum = min(curves.optimum, x[-1])
    if max(optimum, low) > 0.55 * x[-1]:
        inside["xanchor"] = "right"
    return style.figure(
        f"{curves.method.abbreviation}: the error of its variance estimate",
        [style.line(x, y, name, stroke) for name, y, stroke in parts],
        style.axis("block length", range=[0, x[-1]]),
        style.axis("share of the true variance²", range=[0, top]),
        shapes=[
            style.shade(x0=low, x1=high, yref="paper", y0=0, y1=1),
            style.vertical(curves.optimum, style.TRUTH_LINE),
        ],
        annotations=[
            *style.end_labels(ends, top, 0),
            style.label(f"theory's optimum: {curves.optimum:.1f}", optimum, 1, **inside),
            style.label(
                f"shaded: 80% of the automatic<br>lengths, {low:.0f} to {high:.0f}",
                optimum,
                0.91,
                style.MUTED,
                align="left",
                **inside,
            ),
        ],
        margin={"l": 64, "r": 76, "t": 36, "b": 48},
    )


def tradeoff_top(both: Sequence[Tradeoff]) -> float:
    """One height for both methods, with room for the labels and not for the shortest blocks."""
    return 1.5 * max(float(np.quantile(each.mse, 0.85)) for each in both)


def relative_efficiency(stationary: Tradeoff, circular: Tradeoff) -> Figure:
    ratios, at_best = efficiency(stationary, circular)
    color, levels = style.color_of(stationary.method), [at_best, LIMITING_EFFICIENCY]
    ends = [
        ("at one length", float(ratios[-1]), color),
        (f"each at its best: {at_best:.2f}", at_best, style.BLUE),
        (f"that, as n grows: {LIMITING_EFFICIENCY:.2f}", LIMITING_EFFICIENCY, style.INK),
    ]
    low, high = min(*ratios, *levels) - 0.05, max(*ratios, *levels) + 0.05
    return style.figure(
        "SB's efficiency relative to CB: below 1, CB is the more precise",
        [style.line(stationary.lengths, ratios, "efficiency", {"color": color, "width": 3})],
        style.axis("block length", range=[0, stationary.lengths[-1]]),
        style.axis("CB's MSE over SB's", range=[low, high]),
        shapes=[
            style.horizontal(at_best, {"color": style.BLUE, "width": 2}),
            style.horizontal(LIMITING_EFFICIENCY, style.TRUTH_LINE),
        ],
        annotations=style.end_labels(ends, 1.4 * (high - low)),
        margin={"l": 64, "r": 170, "t": 36, "b": 48},
    )
