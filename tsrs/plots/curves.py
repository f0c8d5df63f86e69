"""The standard error against the block length."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part


def error_curves(
    curves: Mapping[Method, pd.DataFrame],
    length: int,
    drawn_errors: Mapping[str, float],
    suggested: Mapping[str, float],
    true_error: float | None,
) -> Figure:
    """One curve a method, with the current length and the rule's choice for some of them.

    Between a resampled curve's points, the marker shows the error that was drawn at this length.
    """
    longest = max(curve["block_length"].max() for curve in curves.values())
    top = 1.12 * max(*(curve["standard_error"].max() for curve in curves.values()), true_error or 0)
    traces, ends = [], []
    notes: list[Part] = []
    shapes = [style.vertical(length, {"color": style.MUTED, "width": 1.5})]
    for method, curve in curves.items():
        lengths, errors = curve["block_length"].to_numpy(), curve["standard_error"].to_numpy()
        color, name = style.color_of(method), method.abbreviation
        traces.append(
            style.line(
                lengths, errors, name, {"color": color, "width": 2.5}, hovertemplate="%{y:.3g}"
            )
        )
        if method.name in drawn_errors:
            resampled = curve.attrs["basis"] == "resampled" and length not in lengths
            now = drawn_errors[method.name] if resampled else np.interp(length, lengths, errors)
            marker = style.marker_of(method, 12)
            traces.append(
                style.points(
                    [length], [now], f"{name} now", marker, hoverinfo="skip", cliponaxis=False
                )
            )
        ends.append((name, float(errors[-1]), color))
        if method.name in suggested:
            choice = suggested[method.name]
            height = float(np.interp(choice, lengths, errors))
            dotted = {"color": color, "width": 2, "dash": "dot"}
            shapes.append(
                {"type": "line", "x0": choice, "x1": choice, "y0": 0, "y1": height, "line": dotted}
            )
            text = f"rule for {name}: {round(choice, 1):g}"
            place = {"xanchor": "left", "yanchor": "bottom", "xshift": 3, "bgcolor": style.PAPER}
            # Beyond every dotted line, so that no label hides one.
            beyond = max(suggested.values())
            notes.append(style.label(text, beyond, 0, color, yshift=24 - 22 * len(notes), **place))
    if true_error is not None:
        shapes.append(style.horizontal(true_error, style.TRUTH_LINE))
        ends.append(("truth", true_error, style.INK))
    return style.figure(
        "Standard error against block length",
        traces,
        style.axis("block length (click to choose one)", range=[0, 1.01 * longest]),
        style.axis("standard error", range=[0, top or 1]),
        shapes=shapes,
        annotations=notes + style.end_labels(ends, top or 1),
        hovermode="x",
        hoverdistance=-1,
        margin={"l": 64, "r": 48, "t": 36, "b": 48},
    )
