"""The picture that answers each question."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsrs.dependence.missing import Observed
from tsrs.formatting import capitalized, percent, rounded
from tsrs.inference.joint import JointEstimate
from tsrs.inference.result import Estimate
from tsrs.plots import style
from tsrs.plots.distributions import distributions
from tsrs.plots.rows import MOST_COEFFICIENTS, MOST_ROWS, coefficients, intervals_by_label
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks
from tsrs.questions.base import Result
from tsrs.questions.groups import Difference
from tsrs.questions.regression import RegressionEstimate
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.timeline.times import for_an_axis

_MOST_POINTS, _BAND_POINTS = 6000, 60
_BAND, _WIDER_BAND = "rgba(122,107,224,0.32)", "rgba(122,107,224,0.16)"
_FIT = {"color": style.INDIGO, "width": 3}


def of_result(
    result: Result, name: str = "", tested: float | None = None, alternative: str = "two-sided"
) -> Figure:
    """``name`` is the series'. With a tested value, several values get their adjusted p-values."""
    first = result.estimates[0]
    if isinstance(result, RegressionEstimate):
        return coefficients(result)
    if isinstance(result, JointEstimate):
        if isinstance(first.statistic, SmoothTrend) and not isinstance(first.label, tuple):
            return smooth_trend(result, name)
        return intervals_by_label(result, tested, alternative)
    if isinstance(result, Difference):
        if result.names == ("after", "before") and result.parts[0].problem.data.values.ndim == 1:
            return change(result, name)
    elif isinstance(result.statistic, Trend):
        return straight_trend(result, result.statistic, name)
    return distributions([result], None, None, "Replicates")


def height_of(result: Result) -> int:
    """Of that picture, in pixels."""
    if isinstance(result, RegressionEstimate):
        return 90 + 96 * min(len(result) - result.fit.intercept, MOST_COEFFICIENTS)
    if isinstance(result, JointEstimate) and not isinstance(result.statistic, SmoothTrend):
        return 150 + (34 if len(result) <= 8 else 22) * min(len(result), MOST_ROWS)
    return 380


def straight_trend(result: Estimate, statistic: Trend, name: str) -> Figure:
    """The band allows for the line's level too, whose error follows from that of its slope."""
    data = result.problem.data
    shown = np.linspace(0, result.n - 1, _BAND_POINTS).round().astype(np.intp)
    times, offsets = _times(data)[shown], statistic.offsets(data.values)
    line = statistic.line(data.values)[shown]
    margins = np.ptp(result.confidence_interval) / 2 * np.hypot(offsets[shown], offsets.std())
    traces = [
        _band(times, line - margins, line + margins, "band", _BAND),
        style.line(times, line, "trend", _FIT),
    ]
    title = f"The trend, in its {percent(result.confidence_level)} band"
    return _over_data(title, [data], traces, name)


def smooth_trend(result: JointEstimate, name: str) -> Figure:
    data, statistic = result.estimates[0].problem.data, result.statistic
    assert isinstance(statistic, SmoothTrend)
    times, together = (
        _times(data)[statistic.shown(data.positions.size)],
        result.simultaneous_interval,
    )
    each = result.confidence_interval
    traces = [
        _band(times, together.low, together.high, "all at once", _WIDER_BAND),
        _band(times, each.low, each.high, "each", _BAND),
        style.line(times, result.value.to_numpy(), "trend", _FIT),
    ]
    level = percent(result.confidence_level)
    title = f"The trend, in {level} bands: inner for each time, outer for all at once"
    return _over_data(title, [data], traces, name)


def change(result: Difference, name: str) -> Figure:
    """A statistic that is no level of the series is written out, and not drawn."""
    after, before = result.parts
    sides, traces, notes = [before.problem.data, after.problem.data], [], []
    for part, side, anchor in zip((before, after), sides, ("right", "left"), strict=True):
        ends, (low, high) = _times(side)[[0, -1]], part.confidence_interval
        word = "before" if part is before else "after"
        if _is_a_level(part):
            traces += [
                _band(ends, np.full(2, low), np.full(2, high), f"{word}: interval", _BAND),
                style.line(ends, np.full(2, part.value), word, _FIT),
            ]
        text = f"<b>{word}: {rounded(part.value, result.standard_error)}</b>"
        above = {"yref": "paper", "yanchor": "bottom", "xanchor": anchor, "borderpad": 4}
        notes.append(style.label(text, _times(sides[1])[0], 1, style.INDIGO, **above))
    title = style.literal(capitalized(f"{result.statistic.label} on each side"))
    figure = _over_data(title, sides, traces, name)
    cut = style.vertical(_times(sides[1])[0], {"color": style.ORANGE, "width": 2})
    figure["layout"] |= {"shapes": [cut], "annotations": notes, "hovermode": "x"}
    figure["layout"]["margin"]["t"] = 60
    return figure


def _is_a_level(part: Estimate) -> bool:
    """Whether it moves along when the series is shifted."""
    statistic, x = part.statistic, part.problem.x
    if statistic.weighs_time or not statistic.defines_influence:
        return False
    return bool(
        np.isclose(statistic.of_series(x + x.std()) - part.value, x.std(), rtol=1e-3, atol=0)
    )


def _over_data(title: str, parts: list[Observed], traces: list[Part], name: str) -> Figure:
    name = style.literal(name or parts[0].given.name or "value")
    times, values = [], []
    for data in parts:
        # The pen lifts over each gap.
        gaps = np.flatnonzero(np.diff(data.positions) > 1) + 1
        times.append(np.insert(_times(data), gaps, _times(data)[gaps]))
        values.append(np.insert(data.values, gaps, np.nan))
    y = np.concatenate(values)
    shown = peaks(y, _MOST_POINTS)
    stroke = {"color": style.MUTED, "width": 1.4 if y.size <= 1000 else 0.8}
    series = style.line(np.concatenate(times)[shown], y[shown], name, stroke)
    index = for_an_axis(parts[0].timeline.times)
    across = style.literal((index is not None and index.name) or "time")
    return style.figure(
        title, [series, *traces], style.axis(across), style.axis(name), shapes=[], annotations=[]
    )


def _times(data: Observed) -> Any:
    index = for_an_axis(data.timeline.times)
    return data.positions if index is None else index.to_numpy()[data.positions]


def _band(times: Any, low: ArrayLike, high: ArrayLike, name: str, color: str) -> Part:
    return style.area(
        np.append(times, times[::-1]), np.append(low, np.flip(np.asarray(high))), name, color
    )
