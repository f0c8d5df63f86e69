"""The correlogram, and how the m-rule reads it."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.correlogram import Correlogram, classic_band
from tsrs.dependence.politis_white import BlockLength, flat_top, widest_window
from tsrs.inference.result import Result
from tsrs.plots import style
from tsrs.plots.style import Figure, Part

_DOTTED = {"color": style.PURPLE, "width": 2, "dash": "dot"}


def correlogram(
    reading: Correlogram, lags: int, subject: str, classic: bool, truth: Floats | None
) -> Figure:
    """Autocorrelations in the m-rule's band, with m and its run of quiet lags."""
    acf, band, m, run = reading.acf[1 : lags + 1], reading.band, reading.m, reading.run_length
    lag = np.arange(1, lags + 1)
    traces = [_bars(acf, "autocorrelation", np.where(lag <= m, style.BLUE, style.MUTED).tolist())]
    edge = {"color": style.MUTED, "width": 1}
    shapes = [
        style.shade(xref="paper", x0=0, x1=1, y0=-band, y1=band),
        *(style.horizontal(height, edge) for height in (-band, band)),
    ]
    ends = [(f"band ±{band:.2g}", band, style.MUTED)]
    if classic:
        width = classic_band(reading.n)
        shapes += [style.horizontal(height, _DOTTED) for height in (-width, width)]
        ends.append(("±1.96/√n", -width, style.PURPLE))
    if truth is not None:
        traces.append(style.line(lag, truth[1:], "truth", style.TRUTH_LINE))
        ends.append(("truth", float(truth[-1]), style.INK))
    shown = np.concatenate([acf, [] if truth is None else truth[1:]])
    # The range ignores c until the band outgrows it, so the bars hold still as c moves.
    usual = 1.6 * band * 2 / reading.c
    reach = max(usual, 1.15 * band)
    low, high = min(shown.min() - 0.05, -reach), max(shown.max() + 0.05, reach)
    low, high = low - 0.07 * (high - low), high + 0.12 * (high - low)
    notes = style.end_labels(ends, high - low, low)
    top = {"yref": "paper", "yanchor": "top", "xanchor": "left"}
    if m < lags:
        last = min(m + run, lags) + 0.5
        quiet = style.shade(x0=m + 0.5, x1=last, y0=-band, y1=band)
        outline = {"color": style.GREEN, "width": 2.5}
        shapes += [
            {**quiet, "fillcolor": "rgba(0,158,115,0.18)", "line": outline},
            style.vertical(m + 0.5, {"color": style.BLUE, "width": 2}),
        ]
        side = {"xanchor": "left" if m < 0.85 * lags else "right"}
        notes += [
            style.label(f"<b>m = {m}</b>", m + 0.5, 1, style.BLUE, **top | side, borderpad=4),
            style.label(
                f"<b>K = {run} quiet lags</b>"
                if m + run < reading.n
                else "<b>quiet to the end</b>",
                m + 0.5,
                min(-band, float(acf[m:].min() if side["xanchor"] == "left" else acf.min())),
                style.GREEN,
                yanchor="top",
                borderpad=4,
                **side,
            ),
        ]
    else:
        notes.append(
            style.label(f"<b>m = {m:,} →</b>", lags, 1, style.BLUE, **top | {"xanchor": "right"})
        )
    return style.figure(
        f"Autocorrelations of {style.literal(subject)}",
        traces,
        style.axis("lag", range=[0.3, lags + 0.7], showgrid=False),
        style.axis("autocorrelation", range=[low, high], zeroline=True, zerolinecolor=style.MUTED),
        shapes=shapes,
        annotations=notes,
        margin={"l": 64, "r": 92, "t": 36, "b": 48},
    )


def with_intervals(figure: Figure, result: Result) -> Figure:
    """A correlogram, with a whisker on each bar that has a simultaneous interval."""
    low, high = (end.to_numpy() for end in result.simultaneous_interval)
    ends = np.column_stack([low, high, np.full(low.size, np.nan)]).ravel()
    stroke = {"color": style.ORANGE, "width": 2.5}
    figure["data"].append(style.line(np.repeat(result.labels, 3), ends, "all at once", stroke))
    bottom, top = figure["layout"]["yaxis"]["range"]
    figure["layout"]["yaxis"]["range"] = [min(bottom, low.min() - 0.05), max(top, high.max() + 0.1)]
    return figure


def partial_correlogram(pacf: Floats, n: int) -> Figure:
    width = classic_band(n)
    return style.figure(
        "Partial autocorrelations (PACF)",
        [_bars(pacf[1:], "partial autocorrelation", style.BLUE)],
        style.axis("lag", showgrid=False),
        style.axis(zeroline=True, zerolinecolor=style.MUTED),
        shapes=[style.horizontal(height, _DOTTED) for height in (-width, width)],
        annotations=style.end_labels([("±1.96/√n", -width, style.PURPLE)], 1),
        margin={"l": 44, "r": 76, "t": 36, "b": 48},
    )


def flat_top_window(lengths: BlockLength, subject: str) -> Figure:
    """The weights that turn the autocorrelations into a block length."""
    window = lengths.window
    acf = lengths.correlogram.acf[: window + max(3, window // 4) + 1]
    weighted = flat_top(np.arange(acf.size) / window) * acf
    at_most = ", its cap" if window == widest_window(lengths.correlogram) else ""
    corners = np.array([0, window / 2, window, max(acf.size - 1, window)])
    return style.figure(
        f"The flat-top window on {subject}",
        [
            _bars(acf[1:], "autocorrelation", "rgba(128,128,128,0.35)"),
            _bars(weighted[1:], "weighted", style.BLUE),
            style.line(
                corners, flat_top(corners / window), "weight", {"color": style.INK, "width": 2}
            ),
        ],
        style.axis("lag", showgrid=False),
        style.axis(
            "weighted autocorrelation",
            zeroline=True,
            zerolinecolor=style.MUTED,
            range=[min(acf.min(), 0) - 0.05, 1.2],
        ),
        barmode="overlay",
        annotations=[
            style.label(
                f"<b>weight: 0 from M = {window}{at_most}</b>",
                1,
                1,
                xref="paper",
                xanchor="right",
                yanchor="bottom",
            )
        ],
    )


def m_against_c(reading: Correlogram, lowest: float, highest: float) -> Figure:
    """How much the reading depends on the width of the band."""
    widths = np.linspace(lowest, highest, 71)
    found = [reading.m_with(c) for c in widths]
    top = max(*found, reading.m, 1)
    steps = {"color": style.BLUE, "width": 2.5, "shape": "hvh"}
    return style.figure(
        "m against c: a cliff nearby means a fragile m",
        [
            style.line(widths.round(4), found, "m", steps),
            style.points([reading.c], [reading.m], "now", {"color": style.INK, "size": 12}),
        ],
        style.axis("band width c"),
        style.axis("m", range=[-0.05 * top, 1.2 * top]),
        shapes=[style.shade(yref="paper", x0=0.9 * reading.c, x1=1.1 * reading.c, y0=0, y1=1)],
        annotations=[
            style.label("c ± 10%", reading.c, 1, style.MUTED, yref="paper", yanchor="top")
        ],
    )


def _bars(heights: Floats, name: str, color: str | list[str]) -> Part:
    return {
        "type": "bar",
        "x": np.arange(1, heights.size + 1),
        "y": heights,
        "name": name,
        "width": 0.6 if heights.size <= 200 else 1,
        "marker": {"color": color, "line": {"width": 0}},
        "hovertemplate": "lag %{x}: %{y:.3f}",
    }
