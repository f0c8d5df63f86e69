"""A paper's figures beside ours. Each picture also works before the rerun, with half to show."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from tsrs.formatting import capitalized
from tsrs.methods import METHODS
from tsrs.plots import style
from tsrs.plots.style import Figure, Part

_COLORS = (style.BLUE, style.ORANGE, style.GREEN, style.PURPLE)
_SYMBOLS = ("circle", "square", "diamond", "triangle-up")
# In allowances. A difference beyond this is drawn at the edge.
_FURTHEST = 3
_MOST_LONG_TICKS = 16


def beside_published(cells: pd.DataFrame) -> Figure:
    """One quantity of a table: both figures above, and their difference below."""
    setting, letter = ("n", "n") if cells["n"].nunique() > 1 else ("block_length", "l")
    places = list(dict.fromkeys(zip(cells["model"], cells[setting], strict=True)))
    looks, is_rerun = _looks(cells), "ours" in cells
    size = 11 if len(cells) <= 2 * _MOST_LONG_TICKS else 6
    traces = []
    for turn, (method, look) in enumerate(looks.items()):
        own = cells[cells["method"] == method]
        x = np.array([places.index(at) for at in zip(own["model"], own[setting], strict=True)])
        x = x + 0.75 * ((turn + 0.5) / len(looks) - 0.5)
        ring = {
            **look,
            "symbol": f"{look['symbol']}-open",
            "size": size + 4,
            "line": {"width": 1.8},
        }
        traces.append(_dots(x, own["published"], f"{method}, published", ring))
        if is_rerun:
            dot = {**look, "size": max(size - 2, 6)}
            traces += [_dots(x, own["ours"], f"{method}, ours", dot), _differences(x, own, dot)]
    groups = _model_groups([model for model, _ in places])
    prefix = f"{letter} = " if len(places) <= _MOST_LONG_TICKS else ""
    quantity = str(cells["quantity"].iloc[0])
    whose = "published (open) and ours (filled)" if is_rerun else "as published"
    return style.figure(
        f"{capitalized(quantity)}: {whose}",
        traces,
        style.axis(
            tickvals=np.arange(len(places)),
            ticktext=[f"{prefix}{value}" for _, value in places],
            tickfont={"size": 13},
            tickangle=0,
            range=[-0.5, len(places) - 0.5],
            showgrid=False,
            anchor="y2" if is_rerun else "y",
        ),
        style.axis(quantity, domain=[0.38 * is_rerun, 1]),
        yaxis2=style.axis(
            domain=[0, 0.33],
            range=[-_FURTHEST - 0.7, _FURTHEST + 0.7],
            tickvals=[-2.2, 0, 2.2],
            ticktext=["ours lower", "<b>agrees</b>", "ours higher"],
            showgrid=False,
            fixedrange=True,
        ),
        shapes=[
            *(
                style.vertical(end + 0.5, {"color": style.MUTED, "width": 0.5})
                for *_, end in groups[:-1]
            ),
            *[style.horizontal(0.35, {"color": style.MUTED, "width": 1}) | {"yref": "paper"}]
            * is_rerun,
            *[style.shade(xref="paper", x0=0, x1=1, yref="y2", y0=-1, y1=1)] * is_rerun,
        ],
        annotations=[
            *(
                style.label(f"<b>{model}</b>", (first + last) / 2, 0, yref="paper", yshift=-44)
                for model, first, last in groups
            ),
            *_key(looks),
        ],
        margin={"l": 92, "r": 16, "t": 40, "b": 54},
    )


def against_block_length(cells: pd.DataFrame) -> Figure:
    """One panel a model, with each method's mean estimate and the truth."""
    looks, models = _looks(cells), list(dict.fromkeys(cells["model"]))
    traces, notes, axes = [], _key(looks), {}
    for panel, model in enumerate(models):
        own, number = cells[cells["model"] == model], str(panel + 1) * bool(panel)
        on = {"xaxis": f"x{number}", "yaxis": f"y{number}"}
        lengths, truth = sorted(set(own["block_length"])), float(own["truth"].iloc[0])
        is_curve = len(lengths) > len(_SYMBOLS)
        ends = [-3, lengths[-1] + 1] if is_curve else [lengths[0] - 8, lengths[-1] + 8]
        traces.append(style.line(ends, [truth] * 2, "truth", style.TRUTH_LINE, **on))
        for turn, (method, look) in enumerate(looks.items() if "ours" in cells else ()):
            shift = 0 if is_curve else 1.5 * (turn - (len(looks) - 1) / 2)
            rows = own[own["method"] == method]
            traces += [part | on for part in _estimates(rows, look, shift, is_curve)]
        domain = [(panel + 0.14 * bool(panel)) / len(models), (panel + 1) / len(models)]
        ticks = {} if is_curve else {"tickvals": lengths}
        axes[f"xaxis{number}"] = style.axis(
            f"block length, on <b>{model}</b>",
            domain=domain,
            range=ends,
            anchor=on["yaxis"],
            **ticks,
        )
        reach = {"rangemode": "tozero"} if "ours" in cells else {"range": [0, 1.5 * truth]}
        title = "" if panel else str(own["quantity"].iloc[0])
        axes[f"yaxis{number}"] = style.axis(title, anchor=on["xaxis"], **reach)
        place = {"xref": on["xaxis"], "yref": on["yaxis"], "xanchor": "left", "yanchor": "bottom"}
        notes.append(style.label("truth", ends[0], truth, **place))
    title = "Mean estimate, ± its standard deviation" if "ours" in cells else "The true values"
    margin = {"l": 64, "r": 16, "t": 40, "b": 48}
    return style.figure(title, traces, {}, {}, annotations=notes, margin=margin, **axes)


def _looks(cells: pd.DataFrame) -> dict[str, Part]:
    """A method has its usual color, unless another in this picture has taken it."""
    usual = {kind.abbreviation: style.color_of(kind()) for kind in METHODS.values()}
    wanted = {usual.get(method) for method in cells["method"]}
    looks: dict[str, Part] = {}
    for method, symbol in zip(dict.fromkeys(cells["method"]), _SYMBOLS, strict=False):
        taken = [look["color"] for look in looks.values()]
        spare = sorted(_COLORS, key=wanted.__contains__)
        color = next(each for each in (usual.get(method), *spare) if each and each not in taken)
        looks[method] = {"color": color, "symbol": symbol}
    return looks


def _key(looks: dict[str, Part]) -> list[Part]:
    corner = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    width = 44 + 8 * max(map(len, looks))
    return [
        style.label(
            f"<b>{sign} {method}</b>",
            1,
            1,
            look["color"],
            xshift=-width * (len(looks) - turn) - 60,
            yshift=10,
            **corner,
        )
        for turn, (sign, (method, look)) in enumerate(zip("●■◆▲", looks.items(), strict=False))
    ]


def _model_groups(models: Sequence[str]) -> list[tuple[str, int, int]]:
    """Each model, with its first and its last place."""
    runs = [list(run) for _, run in groupby(range(len(models)), models.__getitem__)]
    return [(models[run[0]], run[0], run[-1]) for run in runs]


def _dots(x: object, y: "pd.Series[float]", name: str, marker: Part) -> Part:
    return style.points(
        x, y.to_numpy(), name, marker, hovertemplate=f"%{{y:.4g}}<extra>{name}</extra>"
    )


def _differences(x: object, cells: pd.DataFrame, marker: Part) -> Part:
    apart = ((cells["ours"] - cells["published"]) / cells["allowance"]).to_numpy()
    return style.points(
        x,
        apart.clip(-_FURTHEST, _FURTHEST),
        f"{cells['method'].iloc[0]}, difference",
        {**marker, "size": np.where(abs(apart) > 1, marker["size"] + 4, marker["size"])}
        | {"opacity": 1, "line": {"width": 0}},  # Plotly fades markers of varying size.
        yaxis="y2",
        customdata=abs(apart),
        hovertemplate="%{customdata:.2f} times what chance and rounding allow<extra></extra>",
    )


def _estimates(cells: pd.DataFrame, look: Part, shift: float, is_curve: bool) -> list[Part]:
    x, name = cells["block_length"].to_numpy(float) + shift, str(cells["method"].iloc[0])
    y, spread = cells["ours"].to_numpy(), cells["spread"].to_numpy()
    dots = _dots(x, cells["ours"], name, {**look, "size": 7 if is_curve else 11})
    if not is_curve:
        return [dots | {"error_y": {"array": spread, "color": look["color"], "width": 0}}]
    band = style.line(
        np.append(x, x[::-1]),
        np.append(y + spread, (y - spread)[::-1]),
        f"{name}, spread",
        {"width": 0},
        fill="toself",
        fillcolor=look["color"],
        opacity=0.15,
        hoverinfo="skip",
    )
    return [band, dots | {"mode": "lines+markers", "line": {"color": look["color"], "width": 2}}]
