"""Joins that jump beside joins that are mended, and the error over block length and gap."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.placeholders import too_slow
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks
from tsrs.studies.truth import SamplingLaw

_USUAL_VALUES, _MOST_POINTS = 70, 1500
_FEWEST_BLOCKS, _MOST_BLOCKS = 3, 12


def joins(resamples: Mapping[Method, Floats], length: int, gap: int) -> Figure:
    """The first blocks of one resample of each method. Under one seed they are the same blocks."""
    blocks = int(np.clip(round(_USUAL_VALUES / (length + gap)), _FEWEST_BLOCKS, _MOST_BLOCKS))
    gaps = {method: method.settings.get("gap", 0) for method in resamples}
    shown = {m: y[: blocks * (length + gaps[m]) - gaps[m]] for m, y in resamples.items()}
    everything = np.concatenate(list(shown.values()))
    middle, span = (everything.min() + everything.max()) / 2, np.ptp(everything) or 1
    widest = max(values.size for values in shown.values())
    traces, shapes, notes = [], [], []
    for row, (method, values) in enumerate(shown.items()):
        period, name = length + gaps[method], method.abbreviation
        heights = 0.76 * (values - middle) / span - row
        color = style.color_of(method) if gaps[method] else style.ORANGE
        starts = range(0, values.size, period)
        kept = [(start, start + length) for start in starts]
        between = [(start - gaps[method] - 1, start + 1) for start in starts[1:]]
        has_room = values.size <= 2 * _USUAL_VALUES
        # CB's jump is drawn upright, since it takes no time.
        join = {"color": color, "width": 4, "shape": "linear" if gaps[method] else "hvh"}
        traces += [
            _pieces(f"{name} joins", heights, between, join, 0),
            _pieces(
                f"{name} blocks", heights, kept, {"color": style.INK, "width": 1.5}, 5 * has_room
            ),
        ]
        if has_room and gaps[method]:
            filled = np.flatnonzero(np.arange(values.size) % period >= length)
            ring = {"color": style.PAPER, "size": 9, "line": {"color": color, "width": 3}}
            traces.append(
                style.points(1 + filled, heights[filled], "filled", ring, hoverinfo="skip")
            )
        rows = {"y0": -row - 0.42, "y1": -row + 0.42}
        shapes += [style.shade(x0=a + 0.65, x1=b + 0.35, **rows) for a, b in kept]
        text = "interpolated values bridge each join" if gaps[method] else "a jump at each join"
        if method.settings.get("gap") == 0:
            text = "with a gap of 0, CB's blocks and jumps"
        place = {"xref": "paper", "xanchor": "left", "yanchor": "bottom"}
        notes.append(style.label(f"<b>{name}: {text}</b>", 0, 0.41 - row, color, **place))
    return style.figure(
        "The same blocks, joined and mended",
        traces,
        style.axis("position in the resample", showgrid=False, range=[0, 1 + widest]),
        style.axis(visible=False, fixedrange=True, range=[0.55 - len(shown), 0.58]),
        shapes=shapes,
        annotations=notes,
        margin={"l": 8, "r": 8, "t": 36, "b": 48},
    )


def _pieces(
    name: str, heights: Floats, spans: list[tuple[int, int]], stroke: Part, dot: float
) -> Part:
    """One line with a break after each span."""
    x: list[float] = []
    y: list[float] = []
    for first, last in spans:
        places = first + peaks(heights[first:last], _MOST_POINTS // len(spans))
        x += [*(1.0 + places), np.nan]
        y += [*heights[places].round(4), np.nan]
    marker = {"color": stroke["color"], "size": dot}
    mode = "lines+markers" if dot else "lines"
    return style.line(x, y, name, stroke, mode=mode, marker=marker, hoverinfo="skip")


def error_map(
    curves: Mapping[Method, pd.DataFrame], length: int, gap: int, truth: SamplingLaw | None
) -> Figure:
    """One row a gap, with the current setting, and a contour where the error is the true one."""
    if not curves:
        return too_slow("M²BB's standard error")
    true_error = truth.standard_error.value if truth else None
    gaps = [method.settings["gap"] for method in curves]
    lengths = next(iter(curves.values()))["block_length"].to_numpy()
    errors = np.array([curve["standard_error"] for curve in curves.values()])
    grid = {"x": lengths, "y": gaps, "z": errors}
    # The short blocks with long gaps are far off, and would use up all the colors.
    low, high = np.quantile(errors, [0.03, 0.97])
    traces = [
        {
            "type": "heatmap",
            "name": "standard error",
            **grid,
            "zmin": low,
            "zmax": high,
            "colorscale": [[0, "#f4f9e0"], [0.5, "#7fcdbb"], [1, "#2c8fc4"]],
            "colorbar": {"thickness": 12, "outlinewidth": 0, **style.PLAIN_NUMBERS},
            "hovertemplate": "length %{x}, gap %{y}: %{z:.3g}",
        }
    ]
    fifth = {"color": style.ON_MAP, "width": 1.5, "dash": "dot"}
    top = min(gaps[-1], lengths[-1] / 5)
    notes = [
        style.label("k = l/5", 4 * top, 0.8 * top, style.ON_MAP, xanchor="right", yanchor="bottom")
    ]
    shapes = [{"type": "line", "x0": 0, "y0": 0, "x1": 5 * top, "y1": top, "line": fifth}]
    caption = ""
    if true_error is not None:
        level = {"start": true_error, "end": true_error, "size": 1, "coloring": "none"}
        stroke = {**style.TRUTH_LINE, "color": style.ON_MAP}
        traces.append(
            {"type": "contour", "name": "truth", **grid, "contours": level, "line": stroke}
            | {"hoverinfo": "skip"}
        )
        beyond = (
            "every cell is too small" if true_error > errors.max() else "every cell is too large"
        )
        inside = errors.min() <= true_error <= errors.max()
        caption = "; dashed: the truth" if inside else f"; against the truth, {beyond}"
    now = {"color": style.ORANGE, "size": 14, "line": {"color": style.ON_MAP, "width": 2}}
    traces.append(style.points([length], [gap], "now", now, hoverinfo="skip"))
    return style.figure(
        "M²BB's standard error (click to choose)",
        traces,
        style.axis(f"block length l{caption}", showgrid=False, range=[0.5, lengths[-1] + 0.5]),
        style.axis("gap k", showgrid=False, range=[-0.5, gaps[-1] + 0.5]),
        shapes=shapes,
        annotations=notes,
    )
