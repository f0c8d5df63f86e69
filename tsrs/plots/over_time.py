"""A fit and its bands, drawn over the series."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks
from tsrs.timeline.times import for_an_axis

_MOST_POINTS = 6000
BAND, WIDER_BAND = "rgba(122,107,224,0.32)", "rgba(122,107,224,0.16)"
FIT = {"color": style.INDIGO, "width": 3}


def over_data(title: str, data: Observed, traces: list[Part], name: str) -> Figure:
    name = style.literal(name or data.given.name or "value")
    is_short = data.values.size <= 1000
    series = series_line(data, name, {"color": style.MUTED, "width": 1.4 if is_short else 0.8})
    return style.figure(
        title, [series, *traces], time_axis(data), style.axis(name), shapes=[], annotations=[]
    )


def series_line(data: Observed, name: str, stroke: Part) -> Part:
    """The pen lifts over each gap."""
    times, gaps = times_of(data), np.flatnonzero(np.diff(data.positions) > 1) + 1
    broken = np.insert(times, gaps, times[gaps]), np.insert(data.values, gaps, np.nan)
    return thinned_line(*broken, name, stroke)


def thinned_line(times: Any, values: Floats, name: str, stroke: Part) -> Part:
    shown = peaks(values, _MOST_POINTS)
    return style.line(times[shown], values[shown], name, stroke)


def times_of(data: Observed) -> Any:
    index = for_an_axis(data.timeline.times)
    return data.positions if index is None else index.to_numpy()[data.positions]


def time_axis(data: Observed) -> Part:
    index, unnamed = for_an_axis(data.timeline.times), "time" if data.timeline.clock else "position"
    return style.axis(style.literal((index is not None and index.name) or unnamed))


def band(times: Any, low: ArrayLike, high: ArrayLike, name: str, color: str) -> Part:
    return style.area(
        np.append(times, times[::-1]), np.append(low, np.flip(np.asarray(high))), name, color
    )
