"""Bootstrap distributions, one above the other on a shared scale."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.ndimage import gaussian_filter1d

from tsrs.arrays import Floats
from tsrs.formatting import percent, plural, rounded
from tsrs.inference.estimate import Estimate
from tsrs.plots import style
from tsrs.plots.style import Figure
from tsrs.studies.truth import SamplingLaw

_BINS, _MOST_BINS = 61, 400
# Each row is 1 high: its interval sits just below the baseline, and its peak reaches this.
_PEAK = 0.72
# Pixels on the left for each row's name and error, where no histogram can run into them.
_MARGIN = 92


def distributions(
    results: Sequence[Estimate],
    axis_error: float | None,
    truth: SamplingLaw | None,
    title: str = "Bootstrap distributions",
) -> Figure:
    """A histogram and an interval for each result.

    The axis spans 4 times ``axis_error`` if that is given, so it holds still as results change.
    Each ``meta`` lets the dashboard put a pinned histogram on the same scale.
    """
    first = results[0]
    edges = _edges(results, axis_error or max(r.standard_error for r in results), truth)
    drawn, middles = style.to_the_pixel(edges), style.to_the_pixel((edges[:-1] + edges[1:]) / 2)
    shares = [np.histogram(r.replicates, edges)[0] / r.replicates.size for r in results]
    true_shares = None if truth is None else _true_shares(truth, edges - first.value)
    scale = _PEAK / np.max(shares if true_shares is None else [*shares, true_shares])
    traces, notes = [], []
    for base, result, share in zip(range(len(results))[::-1], results, shares, strict=True):
        color, name = style.color_of(result.method), result.method.abbreviation
        outline = style.bars_as_area(drawn, (scale * share).round(4), base)
        traces += [
            style.area(*outline, name, color, opacity=0.75, meta={"base": base, **style.PINNABLE}),
            style.line(
                list(result.confidence_interval),
                [base - 0.07] * 2,
                f"{name} interval",
                {"color": color, "width": 4},
                mode="lines+markers",
                marker={"symbol": "line-ns", "size": 11, "line": {"color": color, "width": 3}},
                hovertemplate="%{x:.5g}",
            ),
        ]
        if true_shares is not None:
            traces.append(
                style.line(
                    middles,
                    (base + scale * true_shares).round(4),
                    "true spread",
                    style.TRUTH_LINE,
                    hoverinfo="skip",
                    meta={"base": base},
                )
            )
        text = f"<b>{name}</b><br>error {rounded(result.standard_error)}"
        in_margin = {"xref": "paper", "xanchor": "left", "xshift": -_MARGIN, "align": "left"}
        notes.append(style.label(text, 0, base + 0.3, color, name=name, **in_margin))
    # Alone, the estimate's label sits on top of its line; with the truth's, beside it.
    top = (0.92 if len(results) > 1 else 0.87) if truth is None else 1
    shapes = [style.vertical(first.value, {"color": style.INK, "width": 1.5}, top)]
    marks = [("estimate", first.value)]
    if truth is not None:
        shapes.append(style.vertical(truth.target.value, style.TRUTH_LINE))
        marks.append(("true value", truth.target.value))
    sides = ["right", "left"] if len(marks) == 2 else ["center"]
    for (text, x), side in zip(sorted(marks, key=lambda mark: mark[1]), sides, strict=True):
        notes.append(
            style.label(text, x, 1, yref="paper", yanchor="top", xanchor=side, borderpad=3)
        )
    dashed = "" if truth is None else " (dashed: the true spread)"
    return style.figure(
        f"{title} and {percent(first.confidence_level)} {plural(len(results), 'interval')}",
        traces,
        style.axis(style.literal(first.statistic.label) + dashed, range=[edges[0], edges[-1]]),
        style.axis(
            visible=False, fixedrange=True, range=[-0.18, max(1.12 * len(results) - 0.26, 1.0)]
        ),
        shapes=shapes,
        annotations=notes,
        meta={"unit_density": scale * (edges[1] - edges[0])},
        margin={"l": _MARGIN, "r": 8, "t": 36, "b": 48},
    )


def _edges(results: Sequence[Estimate], axis_error: float, truth: SamplingLaw | None) -> Floats:
    value = results[0].value
    error = max(axis_error, truth.standard_error.value if truth else 0)
    reach = max(4 * error, 1e3 * np.spacing(abs(value))) if error else abs(value) or 1
    inside = [value - reach, value + reach, *([truth.target.value] if truth else [])]
    if results[0].statistic.pairs_across_joins:
        inside += [-reach, reach]  # The shortest blocks take it all the way to 0.
    for result in results:
        inside += [*np.quantile(result.replicates, [0.005, 0.995]), *result.confidence_interval]
    margin = 0.02 * np.ptp(inside)
    # A wider axis gets more bins, not wider ones.
    bins = round(min(_BINS * np.ptp(inside) / (2 * reach), _MOST_BINS))
    return np.linspace(min(inside) - margin, max(inside) + margin, bins + 1)


def _true_shares(truth: SamplingLaw, edges: Floats) -> Floats:
    """The share of the true law in each bin, once that law is centered on the estimate."""
    error = truth.standard_error.value
    if truth.deviations is None:
        return np.diff([math.erf(edge / (error * math.sqrt(2))) / 2 for edge in edges])
    shares = np.histogram(truth.deviations, edges)[0] / truth.deviations.size
    return np.asarray(
        gaussian_filter1d(shares, 0.2 * error / (edges[1] - edges[0]), mode="constant")
    )
