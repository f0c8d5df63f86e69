"""A value in successive stretches, beside that of the whole series."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from tsrs.arrays import Ints
from tsrs.formatting import percent
from tsrs.inference.estimate import Estimate
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, WIDER_BAND, band, times_of
from tsrs.plots.style import Figure
from tsrs.timeline.times import for_an_axis

# Of a stretch's width, what is left free on each side of its box.
_SPACE = 0.03
_ROOM = 0.2


def over_periods(
    whole: Estimate,
    stretches: Sequence[Estimate],
    by_chance: Sequence[ConfidenceInterval],
    borders: Ints,
) -> Figure:
    """Each stretch's interval is a box. Its darker part has no allowance for a drift."""
    data, traces = whole.problem.data, []
    times = times_of(data)
    # The allowance for drift on a short stretch can dwarf all the rest, so it may run off the axis.
    inner_ends, outer_ends = np.array(by_chance), [each.confidence_interval for each in stretches]
    room = _ROOM * np.ptp(inner_ends) or 1.0
    bottom, top = inner_ends.min() - room, inner_ends.max() + room
    boxes = zip(stretches, by_chance, np.clip(outer_ends, bottom, top), strict=True)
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
    index = for_an_axis(data.timeline.times)
    return style.figure(
        f"Each stretch, in its {percent(whole.confidence_level)} interval"
        + " (dark: without drift)" * bool(is_widened),
        traces,
        style.axis(style.literal((index is not None and index.name) or "time")),
        style.axis(
            style.literal(f"{whole.statistic.label} {whole.unit}".rstrip()),
            range=[min(bottom, whole.value), max(top, whole.value)],
        ),
        annotations=notes,
        margin={"l": 64, "r": 60, "t": 36, "b": 48},
    )
