"""What is known when a forecast is made: the past, the times to come, and the controls at both."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.columns import Columns
from tsrs.dependence.missing import NAN_POLICIES, Observed, observed
from tsrs.design.terms import Times
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, label_text, quoted
from tsrs.plots.over_time import times_of
from tsrs.questions.forecast import future_times
from tsrs.series import require_moderate_scale, require_varying
from tsrs.timeline.calendar import DAY
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import as_times, for_an_axis

MOST_STEPS, MOST_CONTROLS = 5000, 30
# Older values are left out: they tell next to nothing more of what comes next.
LONGEST_PAST = 50_000
# A forecast may reach this many times as far as the series is long.
_FARTHEST = 2
# The usual horizon, by the days in a step: a day, two weeks, a quarter, a year, two years.
_USUAL_STEPS = {1 / 48: 48, 1 / 24: 24, 1: 14, 7: 13, 30.44: 12, 91.31: 8}
_OTHER_STEPS = 10
_LARGEST = 1e60


@dataclass(frozen=True, eq=False)
class Known:
    """``times`` and the controls' rows cover the values, and then the future."""

    values: Floats
    times: Times
    control_names: tuple[Hashable, ...]
    controls: Floats
    # It lends the terms their words.
    timeline: Timeline

    @property
    def steps(self) -> int:
        return self.times.counts.size - self.values.size

    @property
    def span(self) -> int:
        """The steps from the first value to the last."""
        return int(self.times.counts[self.values.size - 1] - self.times.counts[0]) + 1

    def between(self, first: int, origin: int, end: int) -> Self:
        """With the values from ``first`` up to ``origin``, and the times up to ``end``."""
        return replace(
            self,
            values=self.values[first:origin],
            times=self.times.rows(np.arange(first, end)),
            controls=self.controls[:, first:end],
        )


@dataclass(frozen=True, eq=False)
class Horizon:
    """A series, with the labels of the steps to forecast."""

    data: Observed
    known: Known
    labels: "pd.Index[Any]"
    # The same, for a picture's axis.
    axis: Any
    # How many steps could have been asked for.
    most: int

    @classmethod
    def of(
        cls, table: Columns, control_names: tuple[Hashable, ...], steps: int | None, nan_policy: str
    ) -> Self:
        """The first column of the table is the series, and any others are its controls."""
        data = past_of(table, nan_policy)
        past = known_from(data, control_names)
        most = min(_FARTHEST * past.span, MOST_STEPS)
        if steps is not None and steps > most:
            raise InputError(
                f"A series that spans {counted(past.span, 'step')} cannot speak for {steps:,} "
                f"more. Ask for at most {most:,}, or aggregate it to a longer period."
            )
        wanted = steps or usual_steps(past)
        times, ahead = _future(data, table, most if control_names else wanted)
        controls = _controls_at(times, table, data, ahead.size)
        last = int(data.positions[-1])
        if control_names:
            most = int(np.logical_and.accumulate(np.isfinite(controls).all(axis=0)).sum())
            wanted = steps or max(min(most, max(wanted, past.span // 2)), 1)
            times, ahead = None if times is None else times[:wanted], ahead[:wanted]
        labels = future_times.as_given(times, table.row_labels, last, wanted)
        if wanted > most:
            name = control_names[int(np.isfinite(controls[:, most]).argmin())]
            raise _no_future(name, labels[most], most)
        known = replace(
            past,
            times=_extended(past.times, times, ahead),
            controls=np.hstack([past.controls, controls[:, :wanted]]),
        )
        places = _on_an_axis(data, times, wanted)
        return cls(data._replace(values=np.atleast_2d(data.values)[0]), known, labels, places, most)

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        calendar, found = self.data.timeline.calendar, self.data.timeline.caveats
        if calendar is None or calendar.step is not None:
            return found
        uneven = Caveat(
            "uneven_times",
            "The times are uneven, so each value counts as one step, and the times to come are "
            "only one average step apart.",
            "Aggregate the series to a period first.",
        )
        return (*found, uneven)


def past_of(table: Columns, nan_policy: str) -> Observed:
    """Gaps are never filled: a filled value would pass for one that was easy to forecast."""
    checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
    if table.values.ndim > 1:
        # The rows after the series' end are there for the controls.
        steps = Timeline.of(table.row_labels).steps
        steps = np.arange(table.values.shape[1]) if steps is None else steps
        table = table.in_shared_rows().rows(steps <= steps[~table.is_missing[0]].max(initial=-1))
    data = observed(table, "raise" if nan_policy == "raise" else "omit", None)
    require_varying(np.atleast_2d(data.values)[0], "The series")
    require_moderate_scale(data.values)
    return data


def carried_on(series: Columns, more: int) -> "pd.Index[Any]":
    """The times of its rows, and of that many more."""
    timeline, times = Timeline.of(series.row_labels), as_times(series.row_labels)
    assert times is not None
    if timeline.clock is None or not times.is_monotonic_increasing:
        raise InputError(
            "The controls have no times, so the series' own must be complete and in order. Give "
            "the controls an index of the same kind."
        )
    frequency = getattr(series.row_labels, "freq", None) if times is series.row_labels else None
    later = future_times.times_after(timeline, timeline.clock.ticks.size - 1, more, frequency)
    return times.append(later)


def known_from(data: Observed, control_names: tuple[Hashable, ...]) -> Known:
    """With no future yet."""
    rows, times = np.atleast_2d(data.values), Times.of(data)
    times = times._replace(steps=times.counts.astype(float))
    whole = Known(rows[0], times, control_names, rows[1:], data.timeline)
    return whole.between(max(rows.shape[1] - LONGEST_PAST, 0), rows.shape[1], rows.shape[1])


def usual_steps(known: Known) -> int:
    calendar, usual = known.timeline.calendar, _OTHER_STEPS
    if known.times.dates is not None and calendar is not None and calendar.step is not None:
        days = calendar.step / DAY
        usual = next((n for size, n in _USUAL_STEPS.items() if abs(days / size - 1) < 0.1), usual)
        usual = _OTHER_STEPS if days == 1 and calendar.hours else usual
    return min(usual, known.values.size // 3)


def _future(data: Observed, table: Columns, count: int) -> "tuple[pd.Index[Any] | None, Ints]":
    """The times to come, and how many steps ahead each lies. A holiday has a step, but no row."""
    timeline = data.timeline
    if timeline.clock is None or timeline.calendar is None:
        return None, np.arange(1, count + 1)
    given = table.row_labels
    rises = isinstance(given, pd.DatetimeIndex) and given.is_monotonic_increasing
    frequency = getattr(given, "freq", None) if rises else None
    closes = timeline.calendar.hours is not None
    times = future_times.times_after(
        timeline, int(data.positions[-1]), count + closes * (count + 500), frequency
    )
    if (own := as_times(given)) is not None and isinstance(own, pd.DatetimeIndex):
        assert isinstance(times, pd.DatetimeIndex)
        times = times if times.tz else future_times.in_zone(times, own.tz)
    is_open = ~future_times.are_holidays(times, timeline)
    if closes and own is not None and table.values.ndim > 1:
        # The controls' rows say which days are open, as far as they go.
        is_open = np.where(times <= own.max(), times.isin(own), is_open)
    kept = np.flatnonzero(is_open)[:count]
    return times[kept], kept + 1


def _controls_at(
    times: "pd.Index[Any] | None", table: Columns, data: Observed, count: int
) -> Floats:
    """One a row, with NaN where the table has no value."""
    values = np.atleast_2d(table.values)[1:]
    if not len(values):
        return np.zeros((0, count))
    rows = pd.DataFrame(values.T, None if times is None else as_times(table.row_labels))
    wanted = data.positions[-1] + 1 + np.arange(count) if times is None else times
    found = rows[~rows.index.duplicated()].reindex(wanted).to_numpy(float).T
    if (np.abs(found) > _LARGEST).any():
        raise InputError(f"A control's future values must be finite, and below {_LARGEST:g}.")
    return found


def _extended(past: Times, times: "pd.Index[Any] | None", ahead: Ints) -> Times:
    counts, dates = np.append(past.counts, past.counts[-1] + ahead), past.dates
    if dates is not None:
        later = pd.DatetimeIndex(times).tz_localize(None)  # type: ignore[arg-type]
        dates = pd.DatetimeIndex(dates.as_unit(later.unit).append(later))
    return Times(counts.astype(float), counts, dates)


def _on_an_axis(data: Observed, times: "pd.Index[Any] | None", count: int) -> Any:
    """Where a picture puts the steps to come, beside the past as `times_of` places it."""
    if times is None:
        past = times_of(data)
        return past[-1] + np.ptp(past) / np.ptp(data.positions) * np.arange(1, count + 1)
    return np.asarray(for_an_axis(times) if times.dtype.kind in "Mm" else times)


def _no_future(name: Hashable, label: Hashable, available: int) -> InputError:
    fewer = f", ask for at most {counted(available, 'step')}" if available else ""
    return InputError(
        f"The control {quoted(name)} has no value for {label_text(label)}, and a forecast needs "
        f"one at each of its steps. Give its future values in rows after the series' end{fewer}, "
        "or leave it out."
    )
