"""A value in successive stretches, beside that of the whole series."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from tsrs.arrays import Ints
from tsrs.formatting import percent
from tsrs.inference.estimate import Estimate
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, WIDER_BAND, band, time_axis, times_of
from tsrs.plots.style import Figure

# Of a stretch's width, what is left free on each side of its box.
_SPACE = 0.03
# How far the axis reaches past the values, in lengths of the median interval.
_ROOM = 1.0


def over_periods(
    whole: Estimate,
    stretches: Sequence[Estimate],
    by_chance: Sequence[ConfidenceInterval],
    borders: Ints,
) -> Figure:
    """Each stretch's interval is a box. Its inner part has no allowance for a drift."""
    data, traces = whole.problem.data, []
    times = times_of(data)
    # One stretch's interval can dwarf all the rest, so it may run off the axis.
    values = [whole.value, *(each.value for each in stretches)]
    outer_ends = np.array([each.confidence_interval for each in stretches])
    room = _ROOM * float(np.sort(np.ptp(outer_ends, axis=1))[(len(stretches) - 1) // 2]) or np.inf
    reach = min(values) - room, max(values) + room
    boxes = zip(stretches, np.clip(by_chance, *reach), outer_ends.clip(*reach), strict=True)
    ends = np.append(outer_ends.clip(*reach), values)
    margin = 0.04 * float(np.ptp(ends)) or 1.0
    bottom, top = max(ends.min() - margin, reach[0]), min(ends.max() + margin, reach[1])
    for (each, inner, outer), (first, end) in zip(boxes, pairwise(borders), strict=True):
        space = int(_SPACE * (end - first))
        span = times[[first + space, end - 1 - space]]
        for (low, high), color in ((outer, WIDER_BAND), (inner, BAND)):
            traces.append(band(span, [low] * 2, [high] * 2, "interval", color))
        traces.append(style.line(span, [each.value] * 2, "stretch", FIT, hovertemplate="%{y:.5g}"))
    notes = []
    if not whole.statistic.grows_with_length:
        stroke = {"color": style.ORANGE, "width": 2, "dash": "dash"}
        traces.append(style.line(times[[0, -1]], [whole.value] * 2, "whole", stroke))
        beside = {"xref": "paper", "xanchor": "left"}
        notes.append(style.label("<b>whole</b>", 1, whole.value, style.ORANGE, **beside))
    is_widened = np.max([each.widening for each in stretches]) > 1.05
    return style.figure(
        f"Each stretch, in its {percent(whole.confidence_level)} interval"
        + " (inner box: without drift)" * bool(is_widened),
        traces,
        time_axis(data),
        style.axis(
            style.literal(f"{whole.statistic.label} {whole.unit}".rstrip()),
            range=[bottom, top],
        ),
        annotations=notes,
        margin={"l": 64, "r": 60, "t": 36, "b": 48},
    )
