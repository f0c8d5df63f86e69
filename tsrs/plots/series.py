"""The series itself, with its gaps."""

import numpy as np
import pandas as pd

from tsrs.plots import style
from tsrs.plots.style import Figure
from tsrs.plots.thinning import peaks

_MOST_POINTS = 10_000
_MOST_GAP_MARKS = 1000


def series(x: "pd.Series[float]", title: str, unit: str, true_mean: float | None) -> Figure:
    values = np.asarray(x, dtype=np.float64)
    shown = peaks(values, _MOST_POINTS)
    name = style.literal(unit)
    width = 1.8 if values.size <= 1000 else 1
    traces = [
        style.line(
            x.index[shown].to_numpy(), values[shown], name, {"color": style.BLUE, "width": width}
        )
    ]
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    ends, shapes = [], []
    if (gaps := np.flatnonzero(np.isnan(values))).size:
        times = x.index[gaps[:: 1 + gaps.size // _MOST_GAP_MARKS]].to_numpy()
        floor = low - 0.05 * (high - low)
        tick = {"symbol": "line-ns-open", "color": style.ORANGE, "size": 12}
        traces.append(
            style.points(times, np.full(times.size, floor), "gap", tick, hoverinfo="x+name")
        )
        ends.append(("gaps", floor, style.ORANGE))
    if true_mean is not None:
        shapes.append(style.horizontal(true_mean, style.TRUTH_LINE))
        ends.append(("true mean", true_mean, style.INK))
    return style.figure(
        style.literal(title),
        traces,
        style.axis(style.literal(x.index.name or "position")),
        style.axis(name),
        shapes=shapes,
        annotations=style.end_labels(ends, high - low) if ends else [],
        margin={"l": 64, "r": 84 if ends else 16, "t": 36, "b": 48},
    )
