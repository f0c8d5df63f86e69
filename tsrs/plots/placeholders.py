"""What holds a figure's place while there is none to show."""

from tsrs.plots import style
from tsrs.plots.style import Figure

_EDGE = {"color": style.MUTED, "width": 2, "dash": "dot"}


def blank(title: str, words: str = "") -> Figure:
    unmarked = style.axis(showticklabels=False, fixedrange=True, range=[0, 1], showgrid=not words)
    nothing = style.line([0, 1], [0, 1], "", {"width": 0})
    figure = style.figure(
        title, [nothing], unmarked, unmarked, hovermode=False, meta={"blank": True}
    )
    figure["layout"]["annotations"] = [style.label(words, 0.5, 0.5, style.MUTED)] if words else []
    if words:
        figure["layout"]["shapes"] = [
            {"type": "rect", "x0": 0, "x1": 1, "y0": 0, "y1": 1, "line": _EDGE}
        ]
        figure["layout"]["margin"] |= {"l": 2, "r": 2, "b": 12}
    return figure


def covered() -> Figure:
    return blank("Predict first", "This picture would<br>give the answer away.")


def too_slow(title: str) -> Figure:
    return blank(title, "It would take too long to draw<br>for this statistic and series.")
