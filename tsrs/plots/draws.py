"""Resampling as it happens: the data, one resample, and the histogram so far."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from tsrs.arrays import Floats, Ints
from tsrs.formatting import rounded
from tsrs.illustrations.draws import Draws, InclusionCounts
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part

_COLORS = (style.BLUE, style.ORANGE, style.GREEN, style.PURPLE, style.GOLD, style.INDIGO)
# This many blocks move one by one, and the rest together.
_MOST_FLIGHTS = 36
_SECONDS, _LONGEST_PAUSE = 4.0, 0.7
_PIECES, _BINS = 12, 60
_PEN_UP = np.array([-1])


def data_and_resample(draws: Draws, animated: bool) -> Figure:
    """Each block has one color where it comes from and where it lands.

    A trace's ``meta`` tells the chart when it enters, and how far from its place it sets out.
    """
    x, (values, sources, starts), method = draws.x, draws.latest, draws.result.method
    low, high = min(x.min(), np.nanmin(values)), max(x.max(), np.nanmax(values))
    above, below = (0.9 * ((each - low) / (high - low) - 0.5) for each in (x, values))
    below -= 1
    if (sources < 0).all():  # A rebuilt series has no blocks, so it is drawn from left to right.
        starts = np.linspace(0, values.size, _PIECES, endpoint=False).astype(int)
    blocks = [
        b for b in np.split(np.arange(values.size), starts[1:]) if np.isfinite(values[b]).any()
    ]
    thread = {"color": style.MUTED, "width": 1}
    pause = min(_SECONDS / min(len(blocks), _MOST_FLIGHTS), _LONGEST_PAUSE)
    traces = [style.line(1 + np.arange(x.size), above, "data", thread, hoverinfo="skip")]

    def enter(trace: Part, turn: int, start: tuple[float, float] = (0, 0)) -> None:
        traces.append({**trace, "meta": {"at": turn * pause, "from": start}} if animated else trace)

    joined = style.line(1 + np.arange(values.size), below, "resample", thread, hoverinfo="skip")
    enter(joined, min(len(blocks), _MOST_FLIGHTS + 1))
    copied = 0
    for turn, block in enumerate(blocks[:_MOST_FLIGHTS]):
        if sources[block[0]] < 0:
            reach = np.arange(max(block[0] - 1, 0), min(block[-1] + 2, values.size))
            enter(_stretch([reach], below, f"made {turn + 1}", style.INK), turn)
            continue
        color, origin, copied = _COLORS[copied % len(_COLORS)], sources[block], copied + 1
        pieces = np.split(origin, 1 + np.flatnonzero(np.diff(origin) != 1))
        enter(_stretch(pieces, above, f"source {turn + 1}", color), turn)
        start = (float(origin[0] - block[0]), 1.0)
        enter(_stretch([block], below, f"block {turn + 1}", color), turn, start)
    rest = blocks[_MOST_FLIGHTS:]
    groups = {style.INK: [block for block in rest if sources[block[0]] < 0]}
    rest = [block for block in rest if sources[block[0]] >= 0]
    groups |= {color: rest[turn :: len(_COLORS)] for turn, color in enumerate(_COLORS)}
    for color, group in groups.items():
        if group:
            enter(_stretch(group, below, "later blocks", color), _MOST_FLIGHTS)
    noun = method.pieces.removesuffix("s")
    number = draws.order.size if method.is_bootstrap else draws.order[-1] + 1
    made = ": a model made what has no color" if (sources < 0).any() else ""
    if (sources < 0).all():
        made = ", rebuilt from a model"
    return style.figure(
        f"The data, and {noun} {number:,} of {method.mention}{made}",
        traces if animated else _by_color(traces),
        style.axis(range=[0, max(x.size, values.size) + 1], showgrid=False),
        {
            **style.stacked_axis(["data", noun if method.is_bootstrap else "edited"]),
            "showgrid": False,
        },
        margin={"l": 92, "r": 8, "t": 32, "b": 26},
    )


def _by_color(traces: list[Part]) -> list[Part]:
    """The same picture in a few traces, since a browser's time goes by their number."""
    alike: dict[tuple[str, str], list[Part]] = {}
    for trace in traces[2:]:
        alike.setdefault((trace["line"]["color"], trace["mode"]), []).append(trace)
    joined = (
        {**group[0], **{axis: np.concatenate([each[axis] for each in group]) for axis in "xy"}}
        for group in alike.values()
    )
    return [*traces[:2], *joined]


def _stretch(pieces: Sequence[Ints], heights: Floats, name: str, color: str) -> Part:
    """Several runs of values as one trace, with the pen lifted between them."""
    places = np.concatenate([each for piece in pieces for each in (piece, _PEN_UP)])
    x, y = np.where(places < 0, np.nan, [1 + places, heights[places].round(4)])
    mode = "lines+markers" if min(map(len, pieces)) == 1 else "lines"
    stroke, marker = {"color": color, "width": 2.5}, {"color": color, "size": 6}
    return style.line(x, y, name, stroke, mode=mode, marker=marker, hoverinfo="skip")


def growing_histogram(draws: Draws, yardstick: float, yardstick_name: str) -> Figure:
    """The replicates so far, under a normal curve with the spread that they ought to have."""
    result, replicates = draws.result, draws.replicates
    reach = 3.6 * max(yardstick, result.standard_error) or 1.0
    reach = max(reach, 1e3 * float(np.spacing(abs(result.value))))
    low, high = np.quantile(result.replicates, [0.001, 0.999])
    edges = np.linspace(min(result.value - reach, low), max(result.value + reach, high), _BINS + 1)
    counts, width = np.histogram(replicates, edges)[0], edges[1] - edges[0]
    middles, latest = edges[:-1] + width / 2, float(replicates[-1])
    top = 1.55 * max(counts.max(), 4)
    outline = style.bars_as_area(edges, counts, 0)
    pointer = {"symbol": "triangle-down", "size": 13, "color": style.INK}
    traces = [
        style.area(
            *outline, "draws", style.color_of(result.method), opacity=0.75, meta=style.PINNABLE
        ),
        style.points([latest], [0.72 * top], "this one", pointer, cliponaxis=False),
    ]
    said = f"this one: {rounded(latest, result.standard_error)}"
    side: Part = {"xanchor": "left" if latest >= result.value else "right", "borderpad": 9}
    notes = [style.label(said, latest, 0.72 * top, **side)]
    if yardstick and replicates.size > 1:
        curve = replicates.size * width * stats.norm.pdf(middles, result.value, yardstick)
        traces.append(
            style.line(middles, curve, yardstick_name, style.TRUTH_LINE, hoverinfo="skip")
        )
        notes += style.key([(f"dashed: {yardstick_name}", style.INK)])
    noun = result.method.pieces.removesuffix("s")
    return style.figure(
        f"The {style.literal(result.statistic.label)} from each {noun}"
        f"{'' if result.method.is_bootstrap else ', rescaled'}: {replicates.size:,} so far",
        traces,
        style.axis(range=[edges[0], edges[-1]], showgrid=False),
        style.axis("count", range=[0, top], nticks=3),
        shapes=[style.vertical(result.value, {"color": style.MUTED, "width": 1.5})],
        annotations=notes,
        margin={"l": 92, "r": 8, "t": 32, "b": 26},
    )


def inclusion_counts(counts: InclusionCounts, method: Method) -> Figure:
    positions, color = 1 + np.arange(counts.exact.size), style.color_of(method)
    so_far = {"color": color, "width": 1.5, "shape": "hvh"}
    return style.figure(
        f"How often {method.mention} picks each value",
        [
            style.line(positions, counts.simulated, "so far", so_far, fill="tozeroy"),
            style.line(positions, counts.exact, "exact", style.TRUTH_LINE),
        ],
        style.axis("position in the series", showgrid=False),
        style.axis("times a resample", range=[0, 1.3 * max(counts.simulated.max(), 1.1)]),
        annotations=style.key([("dashed: exact", style.INK), ("filled: so far", color)]),
    )
