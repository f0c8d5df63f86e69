"""The fan, the fans of earlier origins, and what a longer series does to an interval."""

from typing import Any

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed
from tsrs.formatting import percent
from tsrs.inference.estimator import unchecked_result
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, WIDER_BAND, band, over_data, times_of
from tsrs.plots.style import Figure, Part
from tsrs.questions.forecast.known import usual_steps
from tsrs.questions.forecast.record import Record, fans_from
from tsrs.questions.forecast.result import ForecastResult

# The past on show: this many values at least, and this many horizons.
_FEWEST_SHOWN, _HORIZONS_SHOWN = 36, 3
_FUTURES_SHOWN, _LONGEST_WITH_FUTURES = 3, 120
_FUTURE = {"color": style.GREEN, "width": 1}
_LABELS = {"l": 64, "r": 92, "t": 36, "b": 30}
# The lengths of series that are compared: the shortest, the longest, and how many.
_SHORTEST, _LONGEST, _LENGTHS = 25, 2000, 6


def fan(result: ForecastResult, name: str, truth: Floats | None, level: float | None) -> Figure:
    """``level`` is one whose chance of being passed was asked for."""
    horizon, steps = result._posed.horizon, result.steps
    # Up to the usual horizon and a little beyond, the past holds still while a slider moves.
    usual = usual_steps(horizon.known)
    past = _last(horizon.data, max(_FEWEST_SHOWN, _HORIZONS_SHOWN * usual, 2 * steps))
    times = np.append(times_of(past)[-1:], horizon.axis[:steps])

    def from_now(values: Floats) -> Floats:
        return style.to_the_pixel(np.append(past.values[-1], values))

    value, low, high = map(from_now, result._fan)
    widest, stated = [*map(from_now, result._band)], percent(result.confidence_level)
    traces = [
        band(times, widest[0], widest[1], "whole path", WIDER_BAND),
        band(times, low, high, stated, BAND),
    ]
    ends = [("forecast", value[-1], style.INDIGO), ("each step", low[-1], style.INDIGO)]
    ends += [("whole path", widest[1][-1], style.MUTED)] * (steps > 1)
    futures = result.replicates[: _FUTURES_SHOWN * (1 < steps <= _LONGEST_WITH_FUTURES)]
    traces += [style.line(times, from_now(each), "a future", _FUTURE) for each in futures]
    ends += [("futures", each[-1], style.GREEN) for each in futures[:1]]
    if truth is not None:
        traces += [style.line(times, from_now(e), "true fan", style.TRUTH_LINE) for e in truth[1:]]
        ends.append(("true fan", truth[2, -1], style.INK))
    width = 3 if steps <= _LONGEST_WITH_FUTURES else 1.2
    traces.append(style.line(times, value, "forecast", FIT | {"width": width}))
    if level is not None:
        stroke = {"color": style.ORANGE, "width": 2, "dash": "dot"}
        across = np.append(times_of(past)[:1], times[-1:])
        traces.append(style.line(across, np.full(2, level), "level", stroke))
        ends.append(("level", level, style.ORANGE))
    return _labelled(over_data(f"The forecast, in its {stated} fan", past, traces, name), ends)


def earlier_fans(result: ForecastResult, record: Record, name: str) -> Figure:
    data, n = result._posed.horizon.data, result.n
    times, traces, missed = times_of(data)[-n:], [], []
    for origin, steps, outcomes, fans in record.trials:
        _, low, high = fans[record.names[0]]
        rows, start = np.arange(origin - 1, origin + steps.size), data.values[origin - 1 - n]
        traces.append(band(times[rows], np.append(start, low), np.append(start, high), "fan", BAND))
        missed += rows[1:][(outcomes < low) | (outcomes > high)].tolist()
    held, judged = record.held()
    ends = []
    if missed and held < judged:
        marker = {"color": style.ORANGE, "size": 9, "symbol": "x"}
        heights = data.values[-n:][missed]
        traces.append(style.points(times[missed], heights, "missed", marker))
        ends.append(("× missed", heights[-1], style.ORANGE))
    past = _last(data, n - record.trials[0].origin + 2)
    title = f"Fans from earlier origins held {held:,} of {judged:,} values"
    return _labelled(over_data(title, past, traces, ""), ends, "")


def widths(result: ForecastResult) -> Figure | None:
    """The next value's interval and the mean's, from ever more of the series' last values."""
    known, request = result._posed.horizon.known, result._request
    if (n := known.values.size) < 2 * _SHORTEST:
        return None
    lengths = np.geomspace(_SHORTEST, min(n, _LONGEST), _LENGTHS).round().astype(int)
    of_value, of_mean = np.zeros((2, _LENGTHS))
    for place, length in enumerate(lengths):
        seen, name = known.between(n - length, n, n + 1), result._method.name
        fans = fans_from(seen, result._posed.terms, {name: type(result._method)()}, request)
        of_value[place] = np.ptp(fans[name][1:])
        mean = unchecked_result(seen.values, "mean", "auto", request.n_resamples, request.seed)
        (estimate,) = mean._estimates
        ends = estimate.restated(request.confidence_level, request.seed).confidence_interval
        of_mean[place] = ends.high - ends.low
    across = np.log(lengths)
    lines = [("next value", of_value, style.INDIGO), ("the mean", of_mean, style.ORANGE)]
    figure = style.figure(
        "The width of each interval, by the values used",
        [style.line(across, y, name, {"color": color, "width": 3}) for name, y, color in lines],
        style.axis(tickvals=across, ticktext=[f"{each:,}" for each in lengths]),
        style.axis("width", range=[0, 1.1 * max(of_value.max(), of_mean.max())]),
    )
    span = figure["layout"]["yaxis"]["range"][1]
    notes = style.end_labels([(name, y[-1], color) for name, y, color in lines], 2.5 * span)
    figure["layout"] |= {"annotations": notes, "margin": _LABELS}
    return figure


def _last(data: Observed, count: int) -> Observed:
    return data._replace(values=data.values[-count:], positions=data.positions[-count:])


def _labelled(figure: Figure, ends: list[Any], y_title: str | None = None) -> Figure:
    """With names in the right margin, and the series drawn over the bands."""
    series, *others = figure["data"]
    bands: list[Part] = [each for each in others if "fill" in each]
    figure["data"] = [*bands, series, *(each for each in others if "fill" not in each)]
    heights = np.concatenate([each["y"] for each in figure["data"]])
    low, high = float(np.nanmin(heights)), float(np.nanmax(heights))
    room = 0.04 * (high - low) or 1
    layout = figure["layout"]
    if np.asarray(series["x"]).dtype.kind == "M" or y_title is not None:
        layout["xaxis"]["title"]["text"] = ""
    elif layout["xaxis"]["title"]["text"] == "time":
        layout["xaxis"]["title"]["text"] = "step"
    layout["yaxis"]["range"] = [low - room, high + room]
    if y_title is not None:
        layout["yaxis"]["title"]["text"] = y_title
    notes = style.end_labels(ends, high - low + 2 * room, low - room)
    layout |= {"annotations": notes, "margin": _LABELS, "hovermode": "x"}
    return figure
