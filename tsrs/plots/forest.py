"""Every method's interval, one under the other."""

from collections.abc import Sequence

import numpy as np

from tsrs.formatting import label_text, percent
from tsrs.inference.estimate import Estimate
from tsrs.plots import style
from tsrs.plots.style import Figure


def forest(
    best: Estimate, others: Sequence[Estimate], truth: float | None, tested: float | None
) -> Figure:
    """The first row is the headline, and a band carries its interval down behind the others."""
    results, accent = [best, *others], style.color_of(best.method)
    names = [result.method.abbreviation for result in results]
    traces = []
    for row, (name, result) in enumerate(zip(names, results, strict=True)):
        color, width = (style.MUTED, 3) if row else (accent, 7)
        traces.append(
            style.line(
                list(result.confidence_interval),
                [-row] * 2,
                name,
                {"color": color, "width": width},
                hovertemplate=f"%{{x:.5g}}<extra>{result.method.label}</extra>",
            )
        )
    low, high = best.confidence_interval
    shapes = [style.shade(x0=low, x1=high, yref="paper", y0=0, y1=1)]
    ends = [best.value, *(end for result in results for end in result.confidence_interval)]
    marks = [("estimate", best.value, {"color": style.INK, "width": 1.5})]
    if truth is not None:
        marks.append(("true value", truth, style.TRUTH_LINE))
        ends.append(truth)
    # A value far outside would squeeze the intervals to dots.
    if tested is not None and abs(tested - best.value) <= 2 * np.ptp(ends):
        marks.append(("tested", tested, {"color": style.ORANGE, "width": 2, "dash": "dot"}))
        ends.append(tested)
    notes = []
    for place, (text, x, stroke) in enumerate(sorted(marks, key=lambda mark: mark[1])):
        shapes.append(style.vertical(x, stroke))
        side = "right" if place == 0 else "left" if place == len(marks) - 1 else "center"
        above = {"yref": "paper", "yanchor": "bottom", "yshift": 15 * (side == "center")}
        side = side if len(marks) > 1 else "center"
        notes.append(style.label(text, x, 1, str(stroke["color"]), xanchor=side, **above))
    margin = 0.08 * float(np.ptp(ends)) or abs(best.value) or 1.0
    return style.figure(
        f"{percent(best.confidence_level)} intervals by each method",
        traces,
        style.axis(style.literal(_subject(best)), range=[min(ends) - margin, max(ends) + margin]),
        {**style.stacked_axis(names), "showgrid": False},
        shapes=shapes,
        annotations=notes,
        margin={"l": 112, "r": 16, "t": 66 if len(marks) == 3 else 54, "b": 48},
    )


def _subject(result: Estimate) -> str:
    subject = f"{result.title} {result.unit}".strip()
    return subject if result.label is None else f"{subject}: {label_text(result.label)}"
