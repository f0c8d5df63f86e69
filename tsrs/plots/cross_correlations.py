"""Which of two series leads."""

import numpy as np

from tsrs.formatting import percent
from tsrs.inference.result import Result
from tsrs.plots import style
from tsrs.plots.style import Figure

_LONGEST_NAME = 22


def cross_correlations(result: Result, first: str, second: str, note: str = "") -> Figure:
    """Each lag's correlation in the simultaneous band. Those clear of 0 are larger, and dark."""
    lags, values = result.labels.to_numpy(), result.value.to_numpy()
    low, high = (end.to_numpy() for end in result.simultaneous_interval)
    first, second = map(_shortened, (first, second))
    is_clear, hover = (low > 0) | (high < 0), {"hovertemplate": "lag %{x}: %{y:.2f}"}
    marks = {"clear of 0": (is_clear, style.INDIGO, 11), "unclear": (~is_clear, style.MUTED, 6)}
    traces = [
        style.area(np.append(lags, lags[::-1]), np.append(low, high[::-1]), "band", style.SHADE),
        *(
            style.points(lags[which], values[which], name, {"color": color, "size": size}, **hover)
            for name, (which, color, size) in marks.items()
            if which.any()
        ),
    ]
    bottom, top = min(low.min(), 0), max(high.max(), 0)
    room, corner = top - bottom, {"xref": "paper", "yref": "paper", "yanchor": "top"}
    rule = {"color": style.MUTED, "width": 1}
    return style.figure(
        f"Cross-correlations, with a {percent(result.confidence_level)} band for all lags at once",
        traces,
        style.axis(", ".join(filter(None, ["lag in steps", note])), showgrid=False),
        style.axis("correlation", range=[bottom - 0.05 * room, top + 0.22 * room]),
        shapes=[style.horizontal(0, rule), style.vertical(0, rule)],
        annotations=[
            style.label(f"← {first} leads", 0, 1, xanchor="left", **corner),
            style.label(f"{second} leads →", 1, 1, xanchor="right", **corner),
        ],
    )


def _shortened(name: str) -> str:
    return style.literal(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")
