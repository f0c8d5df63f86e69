"""What a jackknife does to one block, and to the statistic at every position."""

from collections.abc import Sequence

import numpy as np

from tsrs.arrays import Floats
from tsrs.formatting import rounded
from tsrs.illustrations.intermediate_results import EditedBlock
from tsrs.inference.estimate import Estimate
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks

_MOST_POINTS, _MOST_MARKERS, _MOST_DOTS = 1000, 150, 200
_FEWEST_NEIGHBORS = 12


def edited_block(x: Floats, block: EditedBlock) -> Figure:
    """The series around a block that is deleted, or bridged. A dot's area is its weight."""
    result, start, weights = block.result, block.start, block.weights
    color, end = style.color_of(result.method), block.start + weights.size
    margin = max(weights.size, _FEWEST_NEIGHBORS)
    first, last = max(start - margin, 0), min(end + margin, x.size)
    dot = 9 if last - first <= 80 else 6 if last - first <= _MOST_MARKERS else 0

    def stretch(name: str, begin: int, values: Floats, stroke: Part, sizes: Floats) -> Part:
        shown = peaks(values, _MOST_POINTS)
        marker = {
            "color": stroke["color"],
            "size": sizes[shown],
            "line": {"width": 0},
            "opacity": 1,
        }
        mode = "lines+markers" if dot else "lines"
        return style.line(1 + begin + shown, values[shown], name, stroke, mode=mode, marker=marker)

    # The block's two neighbors carry the lines across it.
    before, after = int(start > 0), int(end < x.size)
    across = x[start - before : end + after]
    gone = np.pad(weights, (before, after))
    solid, whole = {"color": style.INK, "width": 2}, np.full(last - first, dot)
    faint = {"color": style.MUTED, "width": 1, "dash": "dot"}
    traces = [
        stretch("left out", start - before, across, faint, dot * np.sqrt(1 - gone)),
        stretch("before", first, x[first:start], solid, whole),
        stretch("after", end, x[end:last], solid, whole),
    ]
    if block.filled is None:
        verb = "deletes" if weights.min() == 1 else "fades out"
    else:
        verb, bridge = "bridges", across.copy()
        bridge[before : before + weights.size] = block.filled
        stroke = {"color": color, "width": 3}
        traces.append(stretch("interpolated", start - before, bridge, stroke, dot * np.sqrt(gone)))
    mean = float(x.mean())
    low, high = min(x[first:last].min(), mean), max(x[first:last].max(), mean)
    room = 0.08 * (high - low) or 1
    moved = "is undefined"
    if np.isfinite(block.left_out):
        moved = f"becomes {rounded(block.left_out, result.standard_error)}"
    return style.figure(
        f"{result.method.abbreviation} {verb} the block: "
        f"{style.literal(result.statistic.label)} {moved}",
        traces,
        style.axis(range=[first + 0.5, last + 0.5], showgrid=False, automargin=False),
        style.axis(range=[low - room, high + room]),
        shapes=[
            style.shade(yref="paper", x0=start + 0.5, x1=end + 0.5, y0=0, y1=1),
            style.horizontal(mean, {"color": style.MUTED, "width": 1}),
        ],
        annotations=style.end_labels([("mean", mean, style.MUTED)], 1),
        margin={"l": 52, "r": 48, "t": 32, "b": 26},
    )


def leave_out_values(results: Sequence[Estimate], position: int) -> Figure:
    """The statistic at each position of the block. Random lengths jump, so some show as dots."""
    traces, ends = [], []
    for result in sorted(results, key=lambda result: not result.method.is_random):
        values, method = result.leave_out_values, result.method
        assert values is not None, "a jackknife has them"
        shown, color = peaks(values, _MOST_POINTS), style.color_of(method)
        if method.is_random:
            known = np.flatnonzero(np.isfinite(values))
            shown = known[:: 1 + (known.size - 1) // _MOST_DOTS]
        x, y, name = 1 + shown, values[shown], method.abbreviation
        if method.is_random:
            traces.append(style.points(x, y, name, {"color": color, "size": 4}, opacity=0.6))
        else:
            traces.append(style.line(x, y, name, {"color": color, "width": 2}, meta=style.PINNABLE))
        ends.append(
            (name + (" dots" if method.is_random else ""), float(y[np.isfinite(y)][-1]), color)
        )
    drawn = np.concatenate([trace["y"] for trace in traces])
    first = results[0]
    return style.figure(
        "The statistic at each position of the block",
        traces,
        style.axis("position (click to choose one)"),
        style.axis(style.literal(first.statistic.label), hoverformat=".5g"),
        shapes=[
            style.horizontal(first.value, {"color": style.INK, "width": 1}),
            style.vertical(position, {"color": style.MUTED, "width": 1.5}),
        ],
        annotations=style.end_labels(ends, float(np.nanmax(drawn) - np.nanmin(drawn))),
        hovermode="x",
        hoverdistance=-1,
        margin={"l": 64, "r": 60, "t": 36, "b": 48},
    )
