"""Several values, one a row."""

from collections.abc import Sequence

import numpy as np

from tsrs.formatting import label_text, p_value, percent, rounded
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import Result, estimates_in
from tsrs.plots import style
from tsrs.plots.style import Figure, Part

MOST_ROWS, MOST_SCALES = 40, 8
_LONGEST_NAME, _PIXELS_A_LETTER = 24, 9
_ZERO = {"color": style.ORANGE, "width": 2, "dash": "dot"}


def intervals_by_label(result: Result, tested: float | None, alternative: str) -> Figure:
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
    first = estimates_in(result)[0]
    if p is not None:
        corner = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        notes.append(style.label("adjusted", 1, 1, style.MUTED, **corner))
    return style.figure(
        f"{percent(result.confidence_level)} intervals: thick for each, thin for all at once{some}",
        traces,
        style.axis(
            style.literal(f"{first.title} {first.unit}"),
            range=[min(ends) - margin, max(ends) + margin],
        ),
        {**style.stacked_axis(names), "showgrid": False},
        shapes=[] if tested is None else [style.vertical(tested, _ZERO)],
        annotations=notes,
        margin={"l": _room(names), "r": 16 if p is None else 84, "t": 52, "b": 48},
    )


def height(count: int) -> int:
    """That of `intervals_by_label`, in pixels."""
    return 150 + (34 if count <= 8 else 22) * min(count, MOST_ROWS)


def on_own_scales(estimates: Sequence[Estimate], noun: str) -> Figure:
    """Draw values that differ in unit, each about its estimate, with 0 where that is near."""
    some = f": {MOST_SCALES} of {len(estimates)}" if len(estimates) > MOST_SCALES else ""
    names, traces, notes = [_name(each.label) for each in estimates[:MOST_SCALES]], [], []
    for row, (name, each) in enumerate(zip(names, estimates, strict=False)):
        value, error, ends = each.value, each.standard_error, each.confidence_interval
        reach = max(ends.high - value, value - ends.low) or 1.0
        # Far from 0, the interval shrinks to leave room for it.
        reach = max(reach, min(abs(value) / 1.3, 8 * reach))
        low, high, zero = ((x - value) / reach for x in (*ends, 0))
        traces.append(_bar(low, high, -row, name, style.INDIGO, 8) | {"hovertemplate": name})
        for end, x, side in zip(ends, (low, high), ("right", "left"), strict=True):
            beside = {"xanchor": side, "borderpad": 4}
            notes.append(style.label(rounded(end, error), x, -row, style.INDIGO, **beside))
        notes.append(style.label(f"<b>{rounded(value, error)}</b>", 0, 0.1 - row, yanchor="bottom"))
        if abs(zero) < 1.45:
            # Outside the interval, it passes below the labels of the ends.
            marks = [(0.12 if low < zero < high else -0.12) - row, -0.45 - row]
            traces.append(style.line([zero] * 2, marks, "zero", _ZERO, hoverinfo="name"))
            notes.append(style.label("0", zero, -0.32 - row, style.ORANGE, xanchor="left"))
    rule = {"color": style.GRID, "width": 1}
    return style.figure(
        f"Each {noun}'s {percent(estimates[0].confidence_level)} interval, on its own scale{some}",
        traces,
        style.axis(range=[-1.5, 1.5], visible=False, fixedrange=True),
        {**style.stacked_axis(names), "showgrid": False},
        shapes=[style.horizontal(-0.5 - row, rule) for row in range(len(names))],
        annotations=notes,
        margin={"l": _room(names), "r": 16, "t": 40, "b": 8},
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
