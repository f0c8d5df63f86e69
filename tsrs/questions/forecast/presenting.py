"""A forecast in words and in tables."""

import numpy as np
import pandas as pd

from tsrs.asking.presentation import Headline, View
from tsrs.formatting import capitalized, counted, percent, rounded, supported
from tsrs.questions.forecast.record import BASELINE, Record
from tsrs.questions.forecast.result import ForecastResult
from tsrs.timeline.times import time_labels
from tsrs.timeline.words import lasting

_MOST_ROWS = 60
# Fewer judged values than this say little of a fan.
_FEW_JUDGED = 12


def headline(view: View, level: float | None) -> Headline:
    result: ForecastResult = view.result
    value, low, high = _written(*result._fan[:, -1])
    ahead = f"{_lasting(result)} ahead"
    is_timed = result._posed.horizon.data.timeline.clock is not None
    when = f"For {_times(result)[-1]}, {ahead}" if is_timed else capitalized(ahead)
    lead = (
        f"{when}, the forecast of {view.subject} is {value}, with a "
        f"{percent(result.confidence_level)} prediction interval of"
    )
    said = [] if level is None else [_chance(result, level)]
    said += [] if view.is_preview else [_about_record(result)]
    return Headline(lead, f"{low} to {high}", " ".join(said))


def _chance(result: ForecastResult, level: float) -> str:
    """Of passing the level, from the side on which the series now is."""
    side = "above" if level >= result._posed.horizon.known.values[-1] else "below"
    above, below = (level, None) if side == "above" else (None, level)
    then, ever = (
        _share(result.probability(above, below, so_far=it).iloc[-1]) for it in (False, True)
    )
    by_then = f", and that it is at some step until then, {ever}" * (result.steps > 1)
    return f"The chance that it is then {side} {level:,.12g} is {then}{by_then}."


def _share(chance: float) -> str:
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"


def _about_record(result: ForecastResult) -> str:
    if (record := result._record) is None:
        return "The series is too short to show how such a fan would have done."
    held, judged = record.held()
    is_whole = sum(each.steps.size for each in record.trials) == result.n - record.trials[0].origin
    reach = int(record.scores["step"].max())
    shorter = f" of {lasting(reach, result._posed.horizon.known.timeline)}" * (reach < result.steps)
    few = ", too few to say much" * (judged < _FEW_JUDGED)
    return (
        f"Earlier fans{shorter} held {held:,} of {'the last ' * is_whole}"
        f"{counted(judged, 'value')}{few}."
    )


def tables(view: View) -> dict[str, pd.DataFrame]:
    result: ForecastResult = view.result
    level, times = percent(result.confidence_level), _times(result)
    ends = dict.fromkeys([0, result.steps - 1])
    rows = [(times[step], *_with_interval(*result._fan[:, step])) for step in ends]
    if result.steps > 1 and not view.is_in_logs:
        total = result.total
        name = f"In total, over {_lasting(result)}"
        rows.append((name, *_with_interval(total.value, *total.prediction_interval)))
    columns = ["", "forecast", f"{level} prediction interval"]
    shown = np.unique(np.linspace(0, result.steps - 1, _MOST_ROWS).round().astype(int))
    steps = [
        (
            times[step],
            *_with_interval(*result._fan[:, step]),
            _with_interval(result._fan[0, step], *result._band[:, step])[1],
        )
        for step in shown
    ]
    title = "Every step" if shown.size == result.steps else f"{shown.size} of the steps"
    return {
        "": pd.DataFrame(rows, columns=columns),
        title: pd.DataFrame(steps, columns=[*columns, f"{level} band for the whole path"]),
        "Do other methods agree, and how have they done?": _side_by_side(result, times[-1]),
    }


def _side_by_side(result: ForecastResult, when: str) -> pd.DataFrame:
    (others, record), tail, rows = result._others, (1 - result.confidence_level) / 2, []
    for name, futures in others.items():
        fan = np.quantile(futures.paths[:, -1], [0.5, tail, 1 - tail])
        method = futures.method
        label = method.abbreviation + method.label.removeprefix(method.title)
        rows.append((label, *_with_interval(*fan), *_scores(record, name)))
    if record is not None:
        rows.append((capitalized(BASELINE), "", "", *_scores(record, BASELINE)))
    scores = ["earlier fans held", "mean error", "interval score (lower is better)"]
    columns = ["method", f"forecast for {when}", "interval", *scores * (record is not None)]
    return pd.DataFrame(rows, columns=columns)


def _scores(record: Record | None, name: str) -> tuple[str, ...]:
    if record is None:
        return ()
    (held, judged), own = record.held(name), record.of_method(name)
    return f"{held:,} of {judged:,}", *(
        rounded(own[it].mean()) for it in ("error", "interval_score")
    )


def described(view: View) -> str:
    result: ForecastResult = view.result
    request, model = result._request, "One model was fitted to the series"
    if result._futures.model is None:
        model = (
            "Autoregressions and exponential smoothing, with any season and drift and on each "
            "scale allowed, were weighed by their likelihood"
        )
    settings = result.method.label.removeprefix(result.method.title).strip(", ")
    return (
        f"We forecast {view.subject} for {_lasting(result)} from {result.n:,} observations. "
        f"{model}. Each of {request.n_resamples:,} futures (seed {request.seed}) had its "
        "coefficients fitted again on resampled residuals, and new shocks drawn from those"
        f"{f' ({settings})' * bool(settings)}."
    )


def _lasting(result: ForecastResult) -> str:
    return lasting(result.steps, result._posed.horizon.known.timeline)


def _times(result: ForecastResult) -> list[str]:
    labels, timeline = result.labels, result._posed.horizon.data.timeline
    if timeline.clock is None or timeline.times is None:
        return [f"step {step:,}" for step in range(1, result.steps + 1)]
    if isinstance(labels, pd.PeriodIndex):
        return list(map(str, labels))
    # The past says how finely a time must be written: one January alone would pass for a year.
    is_alike = labels.dtype.kind == timeline.times.dtype.kind
    return time_labels(timeline.times[-_MOST_ROWS:] if is_alike else labels, labels)


def _written(value: float, low: float, high: float) -> list[str]:
    """With the digits that a quarter of the interval supports, since its ends are compared."""
    return [supported(each, (high - low) / 4) for each in (value, low, high)]


def _with_interval(value: float, low: float, high: float) -> tuple[str, str]:
    middle, *ends = _written(value, low, high)
    return middle, " to ".join(ends)
