"""Several values, one a row."""

import numpy as np

from tsrs.formatting import label_text, p_value, percent, rounded
from tsrs.inference.joint import JointEstimate
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.questions.classical import TITLES
from tsrs.questions.regression import RegressionEstimate

MOST_ROWS, MOST_COEFFICIENTS = 40, 8
_LONGEST_NAME, _PIXELS_A_LETTER = 24, 9
_ZERO = {"color": style.ORANGE, "width": 2, "dash": "dot"}
_CLASSICAL = dict(zip(TITLES, (style.MUTED, style.BLUE, style.GREEN), strict=True))


def intervals_by_label(result: JointEstimate, tested: float | None, alternative: str) -> Figure:
    """With a tested value they are ranked, and past `MOST_ROWS` the least clear are left out."""
    table, p = result.to_frame().reset_index(drop=True), None
    if tested is not None:
        p = result.adjusted_p_values(tested, alternative).to_numpy()
        table = table.iloc[np.argsort(p, kind="stable")[:MOST_ROWS]]
        table = table.sort_values("value", ascending=alternative == "less")
    table, traces, notes = table.head(MOST_ROWS), [], []
    names = [_name(result.labels[which]) for which in table.index]
    for row, which in enumerate(table.index.tolist()):
        each = table.iloc[row]
        is_clear = p is None or p[which] < 1 - result.confidence_level
        color, name = style.INDIGO if is_clear else style.MUTED, names[row]
        traces += [
            _bar(each["simultaneous_low"], each["simultaneous_high"], -row, name, color, 2),
            _bar(each["low"], each["high"], -row, name, color, 7),
            _tick(each["value"], -row, name, style.INK),
        ]
        if p is not None:
            text = style.literal(p_value(p[which]))
            beside = {"xref": "paper", "xanchor": "left"}
            notes.append(
                style.label(f"<b>{text}</b>" if is_clear else text, 1, -row, color, **beside)
            )
    ends = [table["simultaneous_low"].min(), table["simultaneous_high"].max()]
    ends += [] if tested is None else [tested]
    margin = 0.04 * float(np.ptp(ends)) or 1.0
    some = f", for {len(table)} of {len(result):,}" if len(table) < len(result) else ""
    first = result.estimates[0]
    return style.figure(
        f"{percent(result.confidence_level)} intervals: thick for each, thin for all at once{some}",
        traces,
        style.axis(
            style.literal(f"{first.title} {first.unit}"),
            range=[min(ends) - margin, max(ends) + margin],
        ),
        {**style.stacked_axis(names), "showgrid": False},
        shapes=[] if tested is None else [style.vertical(tested, _ZERO)],
        annotations=notes
        + (
            []
            if p is None
            else [
                style.label(
                    "adjusted",
                    1,
                    1,
                    style.MUTED,
                    xref="paper",
                    yref="paper",
                    xanchor="left",
                    yanchor="bottom",
                )
            ]
        ),
        margin={"l": _room(names), "r": 16 if p is None else 84, "t": 52, "b": 48},
    )


def coefficients(result: RegressionEstimate) -> Figure:
    """Coefficients differ in unit, so each row has a scale of its own, about its estimate."""
    table = result.to_frame()
    table = table.drop("intercept") if result.fit.intercept else table
    some = f": {MOST_COEFFICIENTS} of {len(table)}" if len(table) > MOST_COEFFICIENTS else ""
    table, traces, notes = table.head(MOST_COEFFICIENTS), [], []
    kinds = {"": ("tsrs", style.INDIGO, 8)}
    kinds |= {f"{kind}_": (title, _CLASSICAL[kind], 3) for kind, title in TITLES.items()}
    for row, (_, each) in enumerate(table.iterrows()):
        value, error = each["value"], each["standard_error"]
        reach = max(each[f"{kind}high"] - value for kind in kinds) or 1.0
        for place, (kind, (title, color, width)) in enumerate(kinds.items()):
            low, high = ((each[f"{kind}{end}"] - value) / reach for end in ("low", "high"))
            y, hover = (
                0.16 - row - 0.16 * place,
                " to ".join(rounded(each[f"{kind}{end}"], error) for end in ("low", "high")),
            )
            traces.append(_bar(low, high, y, title, color, width) | {"hovertemplate": hover})
            if row == 0:
                notes.append(style.label(title, 1, y, color, xref="paper", xanchor="left"))
        marks = {each["low"]: "right", each["high"]: "left"}
        notes += [
            style.label(
                rounded(end, error),
                (end - value) / reach,
                0.16 - row,
                style.INDIGO,
                xanchor=side,
                borderpad=4,
            )
            for end, side in marks.items()
        ]
        notes.append(style.label(f"<b>{rounded(value, error)}</b>", 0, 0.2 - row, yanchor="bottom"))
        if abs(zero := -value / reach) < 1.45:
            traces.append(
                style.line([zero] * 2, [0.06 - row, -0.42 - row], "zero", _ZERO, hoverinfo="name")
            )
            notes.append(
                style.label("0", zero, -0.4 - row, style.ORANGE, xanchor="left", borderpad=3)
            )
    names = [_name(label) for label in table.index]
    return style.figure(
        f"Each slope's {percent(result.confidence_level)} intervals, on its own scale{some}",
        traces,
        style.axis(range=[-1.5, 1.5], visible=False, fixedrange=True),
        {**style.stacked_axis(names), "showgrid": False},
        shapes=[
            style.horizontal(-0.5 - row, {"color": style.GRID, "width": 1})
            for row in range(len(names))
        ],
        annotations=notes,
        margin={"l": _room(names), "r": 96, "t": 40, "b": 8},
    )


def _bar(low: float, high: float, y: float, name: str, color: str, width: float) -> Part:
    stroke = {"color": color, "width": width}
    return style.line([low, high], [y, y], name, stroke, hovertemplate="%{x:.5g}")


def _tick(x: float, y: float, name: str, color: str) -> Part:
    marker = {"symbol": "line-ns-open", "color": color, "size": 13}
    return style.points([x], [y], name, marker, hovertemplate="%{x:.5g}")


def _name(label: object) -> str:
    text = label_text(label)
    return style.literal(
        text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 9]}…{text[-8:]}"
    )


def _room(names: list[str]) -> int:
    return 20 + _PIXELS_A_LETTER * min(max(map(len, names)), _LONGEST_NAME)
