"""`aggregate`."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats, Mask, inside
from tsrs.columns import as_columns
from tsrs.dependence.calendar_pattern import usual_values
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.formatting import counted, listed, quoted
from tsrs.timeline.calendar import Datetimes
from tsrs.timeline.clock import Clock
from tsrs.timeline.periods import PERIODS, Schedule, every_period, period_starts
from tsrs.timeline.steps import Timeline, repeated
from tsrs.timeline.times import as_times, time_labels
from tsrs.timeline.units import DAYS_IN_ANY

SUMMARIES = ("mean", "sum", "last")
# The share of its period that a mean may lack: in holes, and before the start or after the end.
_MOST_IN_HOLES, _MOST_OUTSIDE = 0.25, 0.01


def aggregate(x: Any, to: str, by: str | Mapping[Hashable, str] = "mean") -> Any:
    """Turn a dated series or table into one value for each day, week, month, quarter or year.

    A period is judged by the calendar and by each column's own step. Weekends and holidays are no
    holes, and nor is a quiet time in a log of events. A period that is not whole becomes a gap, or
    at an end is dropped, with a warning. Only a mean may lack up to a quarter of its period, and
    is then corrected by what is usual at the times that it lacks.

    Parameters
    ----------
    x : pandas.Series or pandas.DataFrame
        With an index or a column of dates; or another library's table.
    to : {"day", "week", "month", "quarter", "year"}
        Each is labelled by its first day. A week starts on Monday.
    by : {"mean", "sum", "last"}, or a dict of those by column
        A sum suits amounts and log returns, and the last value suits prices.

    Returns
    -------
    pandas.Series or pandas.DataFrame

    Examples
    --------
    >>> import tsrs
    >>> yearly = tsrs.aggregate(tsrs.load_sample("nino12_sst_monthly"), "year")
    >>> yearly.size, round(float(yearly.iloc[0]), 2)
    (61, 21.95)
    """
    result, caveats = aggregated(x, to, by)
    issue_warnings(caveats)
    return result


def aggregated(x: Any, to: str, by: str | Mapping[Hashable, str]) -> tuple[Any, tuple[Caveat, ...]]:
    checks.one_of(to, "period", PERIODS)
    given = as_columns(x, None)
    names, times = given.names.tolist(), as_times(given.row_labels)
    if isinstance(by, Mapping) and set(by) != set(names):
        raise InputError(f"by must name each of the columns {listed(names)}, got {listed(by)}.")
    if not isinstance(times, pd.DatetimeIndex) or times.hasnans or times.empty:
        raise InputError(
            f"Values can be gathered by {to} only if each has a date, but these have not. Give the "
            "series an index of dates.",
            page={"Give the series an index of dates": "Choose one value for each row"},
        )
    steps = Timeline.of(times).steps
    order = slice(None) if steps is None else np.argsort(steps)
    on_the_wall = times.tz_localize(None).to_numpy()
    starts = every_period(on_the_wall.min(), on_the_wall.max(), to)
    columns, caveats = [], []
    for name, values in zip(names, np.atleast_2d(given.values), strict=True):
        summary = checks.one_of(by[name] if isinstance(by, Mapping) else by, "summary", SUMMARIES)
        subject = f"Column {quoted(name)}" if len(names) > 1 else "The series"
        columns.append(_Column(subject, times[order], values[order], starts, to).gathered(summary))
        caveats += columns[-1].caveats
    index = starts.as_unit(times.unit) if starts[0].year > 1677 else starts
    if times.tz is not None:
        # Where the clocks change at midnight, a day starts at one, or at the first of two.
        index = index.tz_localize(times.tz, np.ones(index.size, bool), "shift_forward")
    table = pd.DataFrame(np.transpose([each.values for each in columns]), index, given.names)
    table.index.name = times.name
    table = table.loc[table.first_valid_index() : table.last_valid_index()]
    is_closed = np.all([each.is_closed for each in columns], axis=0)
    table = table.drop(index[is_closed], errors="ignore") if is_closed.any() else table
    result = table if given.is_table else table.iloc[:, 0].rename(given.name)
    return result, tuple(dict.fromkeys(caveats))


class _Gathered(NamedTuple):
    values: Floats
    # The periods in which no value is due, such as a market's Sundays.
    is_closed: Mask
    caveats: list[Caveat]


class _Column(NamedTuple):
    """Rows in time order, and the periods to gather them into."""

    subject: str
    times: pd.DatetimeIndex
    values: Floats
    starts: pd.DatetimeIndex
    period: str

    def gathered(self, summary: str) -> _Gathered:
        is_known = ~np.isnan(self.values)
        if np.isinf(self.values).any() or not is_known.any():
            problem = "an infinite value" if is_known.any() else "no values"
            raise InputError(f"{self.subject} has {problem}. Correct that, or leave it out.")
        known = self._replace(times=self.times[is_known], values=self.values[is_known])
        clock = Clock.of(known.times)
        schedule = Schedule.of(known._without_copies(clock), self.period)
        if schedule.is_log:
            return self._of_events(schedule, summary, clock)
        is_too_long = schedule.weights > 1.5 * DAYS_IN_ANY[self.period]
        if is_too_long.all():
            raise InputError(
                f"The values lie further apart than a {self.period}. Choose a longer period."
            )
        values, caveats = known._one_for_each_time(clock, summary)
        values = np.append(values, np.full(schedule.times.size - values.size, np.nan))
        values[is_too_long] = np.nan
        if summary == "mean":
            result, corrected = self._means(schedule, values)
            caveats += self._corrected(corrected)
        elif summary == "sum":
            result = self._totals(schedule.times, values)
        else:
            result = self._last(schedule.times, values)
            result[self._totals(schedule.times, schedule.is_outside) > 0] = np.nan
        is_empty = self._totals(schedule.times, np.ones(values.size)) == 0
        result[is_empty] = np.nan
        has_one_step = (schedule.weights == schedule.weights[0]).all()
        is_closed = is_empty & inside(~is_empty) & has_one_step
        return _Gathered(result, is_closed, caveats + known._left_out(result, summary))

    def _without_copies(self, clock: Clock) -> Clock:
        """Values that vary from time to time, but never within one, are copies and no events."""
        is_repeat = clock.ticks[1:] == clock.ticks[:-1]
        are_copies = np.ptp(self.values) and not np.diff(self.values)[is_repeat].any()
        return clock._replace(ticks=clock.distinct) if are_copies else clock

    def _one_for_each_time(self, clock: Clock, summary: str) -> tuple[Floats, list[Caveat]]:
        """A copy of a row counts once. The hour that repeats in autumn is no copy."""
        firsts = np.searchsorted(clock.ticks, clock.distinct)
        counts = np.diff(firsts, append=self.values.size)
        if counts.max() == 1:
            return self.values, []
        if (repeats := repeated(self.times)).empty:
            totals = np.add.reduceat(self.values, firsts)
            return totals if summary == "sum" else totals / counts, []
        differs = self.values != self.values[firsts].repeat(counts)
        if summary != "mean" and differs.any():
            (time,) = time_labels(self.times, self.times[differs][:1])
            raise InputError(
                f"{self.subject} has different values for {time}, so it is not clear what its "
                f"{'sum' if summary == 'sum' else 'last value'} is. Keep one row for each time, or "
                "add them up first."
            )
        message = (
            f"{self.subject} repeats a time in {counted(repeats.size, 'row')}, starting with "
            f"{time_labels(self.times, repeats[:1])[0]}. Each time counts once."
        )
        caveat = Caveat("repeated_times", message, "If they are no copies, add them up first.")
        means = np.add.reduceat(self.values, firsts) / counts
        return means if differs.any() else self.values[firsts], [caveat]

    def _means(self, schedule: Schedule, values: Floats) -> tuple[Floats, Mask]:
        """Also returns which of them were corrected for what they lack."""
        times, weights = schedule.times, schedule.weights / schedule.weights[0]
        lacking = self._mean(times, np.isnan(values), weights)
        outside = self._mean(times, schedule.is_outside, weights)
        own = weights * ~np.isnan(values)
        means = self._mean(times, np.nan_to_num(values), own)
        means[(lacking > _MOST_IN_HOLES + 1e-9) | (outside > _MOST_OUTSIDE)] = np.nan
        is_short = (lacking > 0) & ~np.isnan(means)
        if is_short.any():
            usual = usual_values(pd.DatetimeIndex(times), values)
            tilts = self._mean(times, usual, own) - self._mean(times, usual, weights)
            means[is_short] -= tilts[is_short]
        return means, is_short & ~np.isnan(means)

    def _of_events(self, schedule: Schedule, summary: str, clock: Clock) -> _Gathered:
        """Each row counts. A period with none has a sum of 0, and one with a NaN has no sum."""
        is_known = ~np.isnan(self.values)
        every = self.times.tz_localize(None).to_numpy()
        times, values, caveats = every[is_known], self.values[is_known], list[Caveat]()
        counts = self._totals(times, np.ones(times.size))
        if summary == "sum":
            result = np.where(inside(counts > 0), self._totals(every, self.values), np.nan)
            if self.times.is_normalized and self.times.is_unique:
                message = (
                    f"{self.subject} has uneven dates, so its rows were taken for events: a day "
                    "without one adds nothing to a sum."
                )
                remedy = "If those days are missing instead, use the mean."
                caveats.append(Caveat("partial_periods", message, remedy))
        elif summary == "last":
            result = self._last(times, values)
        else:
            result = self._mean(times, values, np.ones(times.size))
            if clock.distinct.size == times.size and clock.calendar().step is not None:
                tilts = self._tilts_of_a_thin_record(times, values)
                result -= tilts
                caveats += self._corrected(np.abs(tilts) > 0)
            elif self.period == "year":
                usual = usual_values(pd.DatetimeIndex(times), values, only_yearly=True)
                tilts = self._mean(times, usual - usual.mean(), np.ones(times.size))
                result -= tilts
                caveats += self._corrected(np.abs(tilts) > 0)
        result[self._totals(schedule.times, schedule.is_outside) > 0] = np.nan
        caveats += self._replace(times=self.times[is_known])._left_out(result, summary)
        return _Gathered(result, np.zeros(result.size, dtype=bool), caveats)

    def _tilts_of_a_thin_record(self, times: Datetimes, values: Floats) -> Floats:
        """Its times keep to a step, so each mean is for all the days of its period."""
        days = np.arange(times[0], times[-1], np.timedelta64(1, "D"))
        every = pd.DatetimeIndex(np.append(times, days))
        usual = usual_values(every, np.append(values, np.full(days.size, np.nan)), only_yearly=True)
        seen, due = usual[: times.size], usual[times.size :]
        tilts = self._mean(times, seen, np.ones(times.size))
        return tilts - self._mean(days, np.nan_to_num(due), 1.0 * ~np.isnan(due))

    def _places(self, times: Datetimes) -> Any:
        """The period that each time lies in; one past the last if in none."""
        starts, own = self.starts.to_numpy(), period_starts(times, self.period)
        return np.where(own < starts[0], starts.size, np.searchsorted(starts, own))

    def _totals(self, times: Datetimes, values: Any) -> Floats:
        return np.bincount(self._places(times), values, self.starts.size + 1)[:-1].astype(float)

    def _mean(self, times: Datetimes, values: Any, weights: Floats) -> Floats:
        sizes = self._totals(times, weights)
        return self._totals(times, values * weights) / np.where(sizes > 0, sizes, np.nan)

    def _last(self, times: Datetimes, values: Floats) -> Floats:
        order, last = np.argsort(times, kind="stable"), np.full(self.starts.size + 1, np.nan)
        places = self._places(times[order])
        is_last = np.append(places[1:] != places[:-1], True)
        last[places[is_last]] = values[order][is_last]
        return last[:-1]

    def _corrected(self, which: Mask) -> list[Caveat]:
        if not which.any():
            return []
        message = (
            f"{self.subject} covers only a part of {self._some(which)}. Each mean there allows for "
            "what is usual at the times that it lacks."
        )
        return [Caveat("partial_periods", message, "Check that those times were ordinary.")]

    def _left_out(self, result: Floats, summary: str) -> list[Caveat]:
        times = self.times.tz_localize(None).to_numpy()
        is_lost = np.isnan(result) & (self._totals(times, np.ones(times.size)) > 0)
        remedy = "Check that those may be left out."
        if summary == "sum":
            remedy = "If a time without a value stands for 0, fill that in first."
        if np.isnan(result).all():
            raise InputError(
                f"{self.subject} has no whole {self.period}: each lacks too many of its values. "
                f"Choose a shorter period{f', or the mean. {remedy}' if summary == 'sum' else '.'}"
            )
        if not is_lost.any():
            return []
        message = f"{self.subject} has too few values in {self._some(is_lost)}. Those are left out."
        return [Caveat("partial_periods", message, remedy)]

    def _some(self, which: Mask) -> str:
        (first,) = time_labels(self.starts, self.starts[which][:1])
        count = int(which.sum())
        return f"{counted(count, self.period)} ({first}{' and later' if count > 1 else ''})"
