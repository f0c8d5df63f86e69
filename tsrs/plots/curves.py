"""The standard error against the block length."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.inference.estimate import Estimate
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.placeholders import too_slow
from tsrs.plots.style import Figure, Part
from tsrs.studies.truth import SamplingLaw

_TITLE = "Standard error against block length"


class Choice(NamedTuple):
    """A rule's block length, for the method of that short name."""

    text: str
    length: float
    method: str
    # One of several rules for the method, which is drawn in gray.
    is_alternative: bool = False


def points_of(curve: pd.DataFrame) -> tuple[Floats, Floats]:
    """Its block lengths, and the standard error at each."""
    return curve["block_length"].to_numpy(), curve["standard_error"].to_numpy()


def error_curves(
    curves: Mapping[Method, pd.DataFrame],
    length: int,
    results: Sequence[Estimate],
    choices: Sequence[Choice],
    truth: SamplingLaw | None,
    band: tuple[Floats, Floats, Floats] | None = None,
) -> Figure:
    """One curve a method, with the current length and the rules' choices.

    Between the points of a curve that is not smooth, the marker shows the error that was drawn.
    ``band`` has the lengths, and the two edges, of the uncertainty of one curve.
    """
    if not curves:
        return too_slow(_TITLE)
    drawn_errors = {result.method.name: result.standard_error for result in results}
    true_error = truth.standard_error.value if truth else None
    points = {method: points_of(curve) for method, curve in curves.items()}
    longest = max(lengths.max() for lengths, _ in points.values())
    top = 1.12 * max(*(errors.max() for _, errors in points.values()), true_error or 0)
    traces, ends, marks = [], [], []
    if band is not None:
        across, low, high = band
        top = max(top, min(float(high.max()), 1.3 * top))
        outline = np.append(across, across[::-1]), np.append(low, high[::-1])
        traces.append(style.area(*outline, "band", "rgba(40,140,210,0.2)"))
    notes: list[Part] = []
    # It stops at the highest curve, short of a key above them.
    reached = max(float(np.interp(length, *each)) for each in points.values()) / (top or 1)
    shapes = [style.vertical(length, {"color": style.MUTED, "width": 1.5}, reached)]
    for method, curve in curves.items():
        lengths, errors = points[method]
        color, name = style.color_of(method), method.abbreviation
        traces.append(
            style.line(
                lengths,
                errors,
                name,
                {"color": color, "width": 2.5},
                hovertemplate="%{y:.3g}",
                meta=style.PINNABLE,
            )
        )
        if method.name in drawn_errors:
            between = curve.attrs["basis"] == "resampled" and length not in lengths
            is_drawn = between or length > lengths[-1] or not method.is_random
            now = drawn_errors[method.name] if is_drawn else np.interp(length, lengths, errors)
            marker = style.marker_of(method, 12)
            traces.append(
                style.points(
                    [length],
                    [now],
                    f"{name} now",
                    marker,
                    hoverinfo="skip",
                    cliponaxis=False,
                    meta=style.PINNABLE,
                )
            )
        if lengths[-1] > 0.9 * longest:
            ends.append((name, float(errors[-1]), color))
        else:
            beside = {"xanchor": "right", "yanchor": "bottom"}
            notes.append(style.label(f"<b>{name}</b>", lengths[-1], errors[-1], color, **beside))
        for choice in choices:
            if choice.method == method.name:
                shade = style.MUTED if choice.is_alternative else color
                x, height = choice.length, float(np.interp(choice.length, lengths, errors))
                dotted = {"color": shade, "width": 2, "dash": "dot"}
                shapes.append(
                    {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": height, "line": dotted}
                )
                marks.append((f"{choice.text}: {round(x, 1):g}", shade))
    if true_error is not None:
        shapes.append(style.horizontal(true_error, style.TRUTH_LINE))
        ends.append(("truth", true_error, style.INK))
    crossing = list(points.values())
    if true_error is not None:
        crossing.append((np.array([0, longest]), np.full(2, true_error)))
    corner = style.emptiest_corner(crossing, longest, top or 1, len(marks))
    return style.figure(
        _TITLE,
        traces,
        style.axis("block length (click to choose one)", range=[0, 1.01 * max(longest, length)]),
        style.axis("standard error", range=[0, top or 1]),
        shapes=shapes,
        annotations=notes + style.key(marks, corner) + style.end_labels(ends, top or 1, 0),
        hovermode="x",
        hoverdistance=-1,
        margin={"l": 64, "r": 52, "t": 36, "b": 48},
    )
