"""Is it rising, and by how much? `estimate`, with one of the statistics of a trend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsrs.asking import sentences
from tsrs.asking.estimation import Estimation, estimating
from tsrs.asking.presentation import Call, Headline, Picture, Remedy, View
from tsrs.asking.question import Question
from tsrs.errors import Caveat
from tsrs.formatting import percent
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import Result, estimates_in, has_several
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, WIDER_BAND, band, over_data, times_of
from tsrs.plots.style import Figure
from tsrs.settings import setting
from tsrs.statistics import Statistic
from tsrs.statistics.sen import SenSlope
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import for_an_axis, time_labels
from tsrs.timeline.units import DAYS_IN
from tsrs.timeline.words import lasting

TRENDS = (Trend, SmoothTrend)
_FITS = {"line": "Straight line", "sen": "Sen's slope", "smooth": "Smooth"}
# The automatic unit is the longest that fits into the span this many times.
_SPANS = 3
_POINTS = 60


@dataclass(frozen=True)
class Rising(Estimation):
    """A straight or a smooth trend."""

    name: ClassVar[str] = "trend"
    title: ClassVar[str] = "A trend"
    wording: ClassVar[str] = "Is it rising, and by how much?"
    remedy_for: ClassVar[Mapping[str, str]] = {"trend": "Estimate the trend"}

    fit: str = setting("line", options=_FITS, title="Fit")
    per: str = setting(
        "auto",
        options=("auto", "step", *DAYS_IN),
        title="Slope per",
        help="The unit of time. The automatic one suits the span.",
        only_with={"fit": ("line", "sen")},
    )
    smoothing: float | None = setting(
        None,
        offered=(2, 10**9),
        step=1,
        title="Bandwidth, in steps",
        help="How far the smoother reaches to each side.",
        only_with={"fit": ("smooth",)},
    )
    # In place of the settings, where the caller has built the statistic.
    given: Statistic | None = None

    @property
    def statistic(self) -> Statistic:  # type: ignore[override]
        if self.given is not None:
            return self.given
        if self.fit == "smooth":
            return SmoothTrend(self.smoothing)
        return (SenSlope if self.fit == "sen" else Trend)(None if self.per == "auto" else self.per)

    def about(self, columns: "Sequence[pd.Series[float]]") -> Question:
        # Times that are plain numbers have a unit of their own, which the statistic finds.
        unit = _calendar_unit(Timeline.of(columns[0].index))
        return replace(self, per=unit) if unit and self.per == "auto" else self

    def automatic(self, index: "pd.Index[Any]") -> Mapping[str, str]:
        timeline = Timeline.of(index)
        return {"per": _calendar_unit(timeline) or timeline.counted_in or "step"}

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        return [Remedy("Use Sen's slope", {"fit": "sen"})] * (caveat.code == "heavy_tails")

    def choices(self, result: Result) -> tuple[list[str], int]:
        return ([], len(result) // 2) if _is_smooth(result) else super().choices(result)

    def headline(self, view: View) -> Headline:
        if _is_smooth(view.result):
            return _of_smooth_trend(view.result, view.subject)
        if len(view.result) > 1:
            return super().headline(view)
        slope = view.focus
        moves = f"{'rises' if slope.value > 0 else 'falls'} by {sentences.size(slope)}"
        lead = f"By {slope.statistic.definition}, {view.subject} {moves}, with"
        return sentences.with_interval(lead, slope, view.test, "trend")

    def pictures(self, view: View) -> list[Picture]:
        if _is_smooth(view.result):
            return [Picture("trend", _smooth_trend(view.result, view.quantity))]
        if has_several(view.result) or not isinstance(view.focus.statistic, Trend):
            return super().pictures(view)
        return [Picture("trend", _straight_trend(view.focus, view.focus.statistic, view.quantity))]

    def call(self, method: str) -> Call:
        return estimating(method)

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        return {} if isinstance(self.statistic, SmoothTrend) else super().tables(view)


def _is_smooth(result: Result) -> bool:
    """Whether it is the whole smooth trend of one series."""
    is_of_one = has_several(result) and not isinstance(result.labels, pd.MultiIndex)
    return is_of_one and isinstance(result.statistic, SmoothTrend)


def _calendar_unit(timeline: Timeline) -> str:
    if timeline.clock is None or timeline.counted_in:
        return ""
    days = timeline.elapsed(np.array([0, -1]), "day")[-1]
    return next((unit for unit in reversed(DAYS_IN) if days >= _SPANS * DAYS_IN[unit]), "day")


def _of_smooth_trend(result: Result, name: str) -> Headline:
    first, *_, last = estimates_in(result)
    low, high = result.simultaneous_interval
    start, end = (sentences.written(each)[0] for each in (first, last))
    data, level = first.problem.data, percent(result.confidence_level)
    index = for_an_axis(data.timeline.times)
    ends = data.positions[[0, -1]]
    since, until = ends.tolist() if index is None else time_labels(index, index[ends])
    verdict = f"No flat line fits inside its simultaneous {level} band, so the level has moved."
    if low.max() <= high.min():
        verdict = (
            f"A flat line fits inside its simultaneous {level} band, so the band alone shows no "
            "move. A straight line, or a change at a date, may."
        )
    reach = lasting(result.statistic.settings["bandwidth"], data.timeline)
    lead = f"From {since} to {until}, the trend of {name}, smoothed over {reach} each way"
    return Headline(f"{lead}, goes from", f"{start} to {end}", verdict)


def _straight_trend(result: Estimate, statistic: Trend, name: str) -> Figure:
    """Draw the line. The band allows for the error of its level too, from that of its slope."""
    data = result.problem.data
    shown = np.linspace(0, result.n - 1, _POINTS).round().astype(np.intp)
    times, offsets = times_of(data)[shown], statistic.offsets(data.values)
    line = statistic.line(data.values)[shown]
    margins = np.ptp(result.confidence_interval) / 2 * np.hypot(offsets[shown], offsets.std())
    traces = [
        band(times, line - margins, line + margins, "band", BAND),
        style.line(times, line, "trend", FIT),
    ]
    title = f"The trend, in its {percent(result.confidence_level)} band"
    return over_data(title, [data], traces, name)


def _smooth_trend(result: Result, name: str) -> Figure:
    data, statistic = estimates_in(result)[0].problem.data, result.statistic
    assert isinstance(statistic, SmoothTrend)
    times, together = (
        times_of(data)[statistic.shown(data.positions.size)],
        result.simultaneous_interval,
    )
    each = result.confidence_interval
    traces = [
        band(times, together.low, together.high, "all at once", WIDER_BAND),
        band(times, each.low, each.high, "each", BAND),
        style.line(times, result.value.to_numpy(), "trend", FIT),
    ]
    level = percent(result.confidence_level)
    title = f"The trend, in {level} bands: inner for each time, outer for all at once"
    return over_data(title, [data], traces, name)
