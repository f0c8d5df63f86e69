"""What an interval rests on."""

from collections.abc import Sequence

import numpy as np

from tsrs.inference.intervals import Scenario
from tsrs.plots import style
from tsrs.plots.style import Figure

_NAMES = {"none": "independent", "short": "short memory", "slow": "slow memory"}


def scenarios(found: Sequence[Scenario], value: float, truth: float | None) -> Figure:
    """The interval under each kind of memory. The better supported, the thicker."""
    traces, notes, likeliest = [], [], max(each.support for each in found)
    for row, each in enumerate(found):
        color = style.INDIGO if each.support == likeliest else style.MUTED
        stroke = {"color": color, "width": 2 + 10 * each.support}
        traces.append(
            style.line(
                [each.low, each.high],
                [-row] * 2,
                _NAMES[each.memory],
                stroke,
                hovertemplate="%{x:.5g}",
            )
        )
        share = "&lt;1%" if each.support < 0.005 else f"{min(each.support, 0.99):.0%}"
        notes.append(style.label(f"<b>{share}</b>", 1, -row, color, xref="paper", xanchor="left"))
    shapes = [style.vertical(value, {"color": style.INK, "width": 1.5})]
    ends = [end for each in found for end in (each.low, each.high)]
    if truth is not None:
        shapes.append(style.vertical(truth, style.TRUTH_LINE))
        ends.append(truth)
    margin = 0.05 * float(np.ptp(ends)) or 1.0
    return style.figure(
        "Each kind of memory, and its support",
        traces,
        style.axis(range=[min(ends) - margin, max(ends) + margin]),
        {**style.stacked_axis([_NAMES[each.memory] for each in found]), "showgrid": False},
        shapes=shapes,
        annotations=notes,
        margin={"l": 128, "r": 48, "t": 34, "b": 28},
    )
