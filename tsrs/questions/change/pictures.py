"""What happened against what was to be expected, and the gap between them."""

from typing import Any

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.patterns import line_of
from tsrs.formatting import capitalized, percent, rounded
from tsrs.inference.estimate import Estimate
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, band, over_data, thinned_line, times_of
from tsrs.plots.style import Figure, Part
from tsrs.questions.change.expectation import Expectation
from tsrs.questions.change.resampling import is_a_level

_DASHED = {"color": style.INDIGO, "width": 2, "dash": "dash"}
_ABOVE = {"yref": "paper", "yanchor": "bottom", "borderpad": 4}


def paths(expectation: Expectation, name: str, doubt: Any, with_lone_line: bool) -> Figure:
    """``doubt`` holds the ends of a searched time. A line fitted alone shows what it would hide."""
    data, before = expectation.data, expectation.before
    times, expected = times_of(data), data.values[before:] - expectation.gap
    width = 2.5 if expected.size <= 300 else 1.2
    traces = [thinned_line(times[before:], expected, "expected", FIT | {"width": width})]
    if expected.size < 3:
        traces[0] |= {"mode": "lines+markers", "marker": {"color": style.INDIGO, "size": 8}}
    if not expectation.fitted.wanders:
        stroke = {"color": style.INDIGO, "width": width / 2, "dash": "dot"}
        traces.append(thinned_line(times[:before], expectation.background[:before], "fit", stroke))
    figure = over_data("What happened (gray), and what was to be expected", [data], traces, name)
    notes = [
        style.label("<b>expected</b>", times[before], 1, style.INDIGO, xanchor="left", **_ABOVE)
    ]
    if with_lone_line:
        ends = (data.values.mean() + line_of(data.values, data.time_in_steps))[[0, -1]]
        stroke = {"color": style.GREEN, "width": 2, "dash": "dash"}
        figure["data"].append(style.line(times[[0, -1]], ends, "a line fitted alone", stroke))
        notes.append(
            style.label(
                "<b>a line fitted alone</b>", times[-1], 1, style.GREEN, xanchor="right", **_ABOVE
            )
        )
    return _with_cut(figure, times[before], doubt, notes)


def gap(expectation: Expectation, effect: Estimate) -> Figure:
    data, before = expectation.data, expectation.before
    times = times_of(data)
    ends, (low, high) = times[[before - (expectation.after < 2), -1]], effect.confidence_interval
    # As long a stretch of before shows what a gap looks like without a change.
    first = before if expectation.fitted.wanders else max(before - max(expectation.after, 24), 0)
    gaps: Floats = np.append((data.values - expectation.background)[first:before], expectation.gap)
    if first == before:
        first, gaps = before - 1, np.append(0, gaps)
    stroke = {"color": style.MUTED, "width": 1.4 if gaps.size <= 1000 else 0.8}
    traces = [
        band(ends, np.full(2, low), np.full(2, high), "interval", BAND),
        style.line(times[[first, -1]], np.zeros(2), "no gap", _DASHED | {"width": 1}),
        thinned_line(times[first:], gaps, "gap", stroke),
        style.line(ends, np.full(2, effect.value), "average", FIT),
    ]
    title = f"The gap, and its average in a {percent(effect.confidence_level)} interval"
    figure = style.figure(title, traces, style.axis(""), style.axis("gap"), annotations=[])
    figure["layout"] |= {"shapes": [_cut(times[before])], "hovermode": "x"}
    return figure


def sides(change: Estimate, name: str, is_net: bool, doubt: Any) -> Figure:
    """Draw each side's level. A statistic that is no level is only written out."""
    after, before = change.parts.values()
    halves, traces, notes = [before.problem.data, after.problem.data], [], []
    start = times_of(halves[1])[0]
    for part, side, anchor in zip((before, after), halves, ("right", "left"), strict=True):
        ends, (low, high) = times_of(side)[[0, -1]], part.confidence_interval
        word = "before" if part is before else "after"
        if is_a_level(part):
            traces += [
                band(ends, np.full(2, low), np.full(2, high), f"{word}: interval", BAND),
                style.line(ends, np.full(2, part.value), word, FIT),
            ]
        text = f"<b>{word}: {rounded(part.value, change.standard_error)}</b>"
        notes.append(style.label(text, start, 1, style.INDIGO, xanchor=anchor, **_ABOVE))
    title = f"{change.statistic.label} on each side{', net of the terms' * is_net}"
    figure = over_data(style.literal(capitalized(title)), halves, traces, name)
    return _with_cut(figure, start, doubt, notes)


def _cut(time: Any) -> Part:
    return style.vertical(time, {"color": style.ORANGE, "width": 2})


def _with_cut(figure: Figure, time: Any, doubt: Any, notes: list[Part]) -> Figure:
    thin = {"color": style.ORANGE, "width": 1, "dash": "dot"}
    shapes = [_cut(time), *(style.vertical(end, thin) for end in doubt)]
    figure["layout"] |= {"shapes": shapes, "annotations": notes, "hovermode": "x"}
    figure["layout"]["margin"]["t"] = 60
    return figure
