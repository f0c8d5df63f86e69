"""Is it rising, and by how much? `estimate`, with one of the statistics of a trend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsrs.asking import sentences
from tsrs.asking.estimation import Estimation, Posed, estimating
from tsrs.asking.presentation import Call, Headline, Picture, Remedy, View
from tsrs.asking.question import Question
from tsrs.asking.terms import season_remedies, season_setting, with_periods
from tsrs.dependence.missing import Observed
from tsrs.design.seasons import checked_seasons
from tsrs.errors import Caveat
from tsrs.formatting import percent
from tsrs.inference.diagnostics.bends import not_straight
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.inference.result import Result, estimates_in, has_several, with_each
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, WIDER_BAND, band, over_data, series_line, times_of
from tsrs.plots.style import Figure, Part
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
_ADJUSTED = "without its season"


@dataclass(frozen=True)
class Rising(Estimation):
    """A straight or a smooth trend."""

    name: ClassVar[str] = "trend"
    title: ClassVar[str] = "A trend"
    wording: ClassVar[str] = "Is it rising, and by how much?"
    remedy_for: ClassVar[Mapping[str, str]] = {"trend": "Estimate the trend"}
    withstands: ClassVar[tuple[str, ...]] = ("bends", "level_shift")
    all_clear: ClassVar[str] = "tsrs found no bend, further season, shift, burn-in or stuck value."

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
    season: Any = season_setting()
    # In place of the settings, where the caller has built the statistic.
    given: Statistic | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "season", checked_seasons(self.season))

    @property
    def statistic(self) -> Statistic:  # type: ignore[override]
        if self.given is not None:
            return self.given
        if self.fit == "smooth":
            return SmoothTrend(self.smoothing, self.season)
        kind = SenSlope if self.fit == "sen" else Trend
        return kind(None if self.per == "auto" else self.per, self.season)

    def holding(self, periods: tuple[float, ...], trend: bool) -> Question:
        seasons = with_periods(self.statistic.settings["season"], periods)
        given = self.given and self.given.with_setting("season", seasons)
        return replace(self, season=seasons, given=given)

    def about(self, columns: "Sequence[pd.Series[float]]") -> Question:
        # Times that are plain numbers have a unit of their own, which the statistic finds.
        unit = _calendar_unit(Timeline.of(columns[0].index))
        return replace(self, per=unit) if unit and self.per == "auto" else self

    def automatic(self, index: "pd.Index[Any]") -> Mapping[str, str]:
        timeline = Timeline.of(index)
        return {"per": _calendar_unit(timeline) or timeline.counted_in or "step"}

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        if caveat.code in self.withstands:
            return [Remedy("Show the smooth trend", {"fit": "smooth"})]
        if caveat.code == "heavy_tails" and self.fit == "line":
            return [Remedy("Use Sen's slope", {"fit": "sen"})]
        return season_remedies(caveat, self.season)

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        result = super().result(posed, method, request)
        if not request.diagnose or not isinstance(self.statistic, Trend):
            return result
        return with_each(result, _with_its_shape)

    def scope(self, result: Result) -> str:
        if isinstance(result.statistic, SmoothTrend):
            return "the level under the noise, not single values or what comes next"
        return "the average pace over this span, not what comes next"

    @property
    def has_periods(self) -> bool:
        return not isinstance(self.statistic, SmoothTrend)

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


def _with_its_shape(slope: Estimate) -> Estimate:
    """With a warning if the series is no straight line, in place of that about its residuals."""
    problem, trend = slope.problem, slope.statistic
    assert isinstance(trend, Trend)
    with problem.memo.in_use():
        found = not_straight(trend.adjusted(problem.data.values), problem.data)
    if not found:
        return slope
    others = (d for d in slope.doubts.each if getattr(d, "code", "") not in Rising.withstands)
    return replace(slope, doubts=slope.doubts._replace(each=(*found, *others)))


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
        *_without_season(data, statistic),
        band(times, line - margins, line + margins, "band", BAND),
        style.line(times, line, "trend", FIT),
    ]
    title = f"The trend, in its {percent(result.confidence_level)} band"
    return _labelled(over_data(title, data, traces, name))


def _without_season(data: Observed, statistic: Trend | SmoothTrend) -> list[Part]:
    adjusted = statistic.adjusted(data.values)
    if np.array_equal(adjusted, data.values):
        return []
    stroke = {"color": style.ORANGE, "width": 1.4 if adjusted.size <= 1000 else 0.8}
    return [series_line(data._replace(values=adjusted), _ADJUSTED, stroke)]


def _labelled(figure: Figure) -> Figure:
    """Name the series without its season, and let the data step back behind it."""
    if any(trace["name"] == _ADJUSTED for trace in figure["data"][1:]):
        above = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "bottom"}
        figure["layout"]["annotations"] = [
            style.label(f"<b>{_ADJUSTED}</b>", 1, 1, style.ORANGE, **above)
        ]
        figure["layout"]["margin"]["t"] = 60
        figure["data"][0]["opacity"] = 0.45
    return figure


def _smooth_trend(result: Result, name: str) -> Figure:
    data, statistic = estimates_in(result)[0].problem.data, result.statistic
    assert isinstance(statistic, SmoothTrend)
    times, together = (
        times_of(data)[statistic.shown(data.positions.size)],
        result.simultaneous_interval,
    )
    each = result.confidence_interval
    traces = [
        *_without_season(data, statistic),
        band(times, together.low, together.high, "all at once", WIDER_BAND),
        band(times, each.low, each.high, "each", BAND),
        style.line(times, result.value.to_numpy(), "trend", FIT),
    ]
    level = percent(result.confidence_level)
    title = f"The trend, in {level} bands: inner for each time, outer for all at once"
    return _labelled(over_data(title, data, traces, name))
