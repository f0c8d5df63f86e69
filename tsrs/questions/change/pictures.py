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

_TIMES_AS_LONG, _SHORTEST = 5, 72
_DASHED = {"color": style.INDIGO, "width": 2, "dash": "dash"}
_ABOVE = {"yref": "paper", "yanchor": "bottom", "borderpad": 4}


def paths(expectation: Expectation, name: str, doubt: Any, with_lone_line: bool) -> Figure:
    """``doubt`` holds the ends of a searched time. A line fitted alone shows what it would hide."""
    data, before = expectation.data, expectation.before
    times, expected = times_of(data), data.values[before:] - expectation.gap
    # A brief time after would be a sliver beside all that came before.
    first = 0 if len(doubt) else max(before - max(_TIMES_AS_LONG * expected.size, _SHORTEST), 0)
    recent = data._replace(values=data.values[first:], positions=data.positions[first:])
    width = 2.5 if expected.size <= 300 else 1.2
    traces = [thinned_line(times[before:], expected, "expected", FIT | {"width": width})]
    if expected.size < 3:
        traces[0] |= {"mode": "lines+markers", "marker": {"color": style.INDIGO, "size": 8}}
    if not expectation.fitted.wanders:
        stroke = {"color": style.INDIGO, "width": width / 2, "dash": "dot"}
        traces.append(
            thinned_line(times[first:before], expectation.background[first:before], "fit", stroke)
        )
    figure = over_data("What happened (gray), and what was to be expected", recent, traces, name)
    notes = [
        style.label("<b>expected</b>", times[before], 1, style.INDIGO, xanchor="left", **_ABOVE)
    ]
    if with_lone_line:
        ends = (data.values.mean() + line_of(data.values, data.time_in_steps))[[first, -1]]
        stroke = {"color": style.GREEN, "width": 2, "dash": "dash"}
        figure["data"].append(style.line(times[[first, -1]], ends, "a line fitted alone", stroke))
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


def sides(change: Estimate, expectation: Expectation, net: Floats, name: str, doubt: Any) -> Figure:
    """Draw each side's level. A statistic that is no level is only written out."""
    data, before = expectation.data, expectation.before
    times, traces, notes = times_of(data), [], []
    places = {"before": ([0, before - 1], "right"), "after": ([before, -1], "left")}
    for word, (ends, anchor) in places.items():
        low, high = (part := change.parts[word]).confidence_interval
        if is_a_level(part):
            traces += [
                band(times[ends], np.full(2, low), np.full(2, high), f"{word}: interval", BAND),
                style.line(times[ends], np.full(2, part.value), word, FIT),
            ]
        text = f"<b>{word}: {rounded(part.value, change.standard_error)}</b>"
        notes.append(style.label(text, times[before], 1, style.INDIGO, xanchor=anchor, **_ABOVE))
    title = f"{change.statistic.label} on each side" + ", net of the terms" * (
        not expectation.is_plain
    )
    shown = data._replace(values=data.timeline.by_step(net)[data.positions])
    figure = over_data(style.literal(capitalized(title)), shown, traces, name)
    return _with_cut(figure, times[before], doubt, notes)


def _cut(time: Any) -> Part:
    return style.vertical(time, {"color": style.ORANGE, "width": 2})


def _with_cut(figure: Figure, time: Any, doubt: Any, notes: list[Part]) -> Figure:
    thin = {"color": style.ORANGE, "width": 1, "dash": "dot"}
    shapes = [_cut(time), *(style.vertical(end, thin) for end in doubt)]
    figure["layout"] |= {"shapes": shapes, "annotations": notes, "hovermode": "x"}
    figure["layout"]["margin"]["t"] = 60
    return figure
