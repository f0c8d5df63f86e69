"""Times that are spread over columns: year, month and day, or a date and a time of day.

A column that is named as a part is taken. One with an initial, or with no name, is tried while
times repeat, and kept if that makes them less odd.
"""

from collections.abc import Callable, Iterator, Set
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.data import patterns, words
from tsrs.data.grid import Column
from tsrs.data.times.clocks import holds_durations, read_clocks
from tsrs.data.times.datetimes import Times, dates, is_whole, seconds
from tsrs.data.times.oddness import as_good
from tsrs.data.times.periods import named_months
from tsrs.data.times.written import refuse_undated, with_century
from tsrs.timeline.calendar import DAY, Datetimes


class _Part(NamedTuple):
    add: Callable[[Datetimes, Floats], Datetimes]
    names: Set[str]
    initials: Set[str]
    span: tuple[int, int]
    reach: int | None  # what the values of an unnamed column must reach; None if none will do
    then: tuple["_Part", ...] = ()


def _on(starts: Datetimes, month: Floats | None, day: Floats | int = 1) -> Datetimes:
    index = pd.DatetimeIndex(starts)
    return dates(index.year, index.month if month is None else month, day)


def _in_week(years: Datetimes, week: Floats) -> Datetimes:
    """Week 1 is the one with 4 January in it."""
    first = np.busday_offset(years.astype("datetime64[D]") + 3 * DAY, 0, "backward", weekmask="Mon")
    return np.asarray(first + seconds((week - 1) * 7 * 86_400))


def _at_packed(days: Datetimes, packed: Floats) -> Datetimes:
    """As in 1530 or 153000."""
    packed = packed * (100 if packed.max() <= 2400 else 1)
    return days + seconds(3600 * (packed // 10_000) + 60 * (packed // 100 % 100) + packed % 100)


def _after(length: int, first: int = 0) -> Callable[[Datetimes, Floats], Datetimes]:
    return lambda starts, count: starts + seconds((count - first) * length)


_SECOND = _Part(_after(1), words.SECOND, {"s"}, (0, 59), 0)
_MINUTE = _Part(_after(60), words.MINUTE, {"m", "n"}, (0, 59), 0, (_SECOND,))
_HOUR = _Part(_after(3600), words.HOUR | words.TIME | {"h", "std"}, set(), (0, 24), 12, (_MINUTE,))
_PACKED = _Part(_at_packed, _HOUR.names | {"hhmm", "hhmmss", "hms"}, set(), (0, 240_000), 100)
_DAY = _Part(lambda t, day: _on(t, None, day), words.DAY, {"d", "t", "tt", "j", "jj"}, (1, 31), 0)
_OF_A_YEAR: tuple[_Part, ...] = (
    _Part(_on, words.MONTH | {"m", "mn"}, {"period"}, (1, 12), 0, (_DAY,)),
    _Part(lambda t, n: _on(t, 3 * n - 2), words.QUARTER, {"period"}, (1, 4), 4),
    _Part(_after(86_400, 1), words.DAY_OF_YEAR | words.DAY | {"d"}, set(), (1, 366), None),
    _Part(_in_week, words.WEEK | {"w", "ww"}, set(), (1, 53), None),
)


class Parts(NamedTuple):
    """Completes a year or a date from the other columns."""

    columns: list[Column]
    values: dict[str, Floats]

    def from_year(self, first: Column) -> Times | None:
        """The dates, if the first part is a year and another column divides it."""
        year = self._years(first.name)
        # Where no year repeats, a column of months or days is a measurement: the first frost, say.
        if year is None or (year.size > 2 and pd.Index(year).is_unique):
            return None
        times, parts = Times(dates(year), (first.name,)), _OF_A_YEAR
        for column in (each for each in self.columns if each.name not in self.values):
            if (month := named_months(column)) is not None:
                said = ("Skipped the rows for period 13, which sum up each year.",) * (13 in month)
                times, parts = Times(dates(year, month), (first.name, column.name), said), (_DAY,)
                break
        best = as_good([self.with_clock(each) for each in self._completed(times, parts)])[0]
        return best if len(best.columns) > 1 else None

    def with_clock(self, times: Times) -> Times:
        """Add the time of day, where several rows share a day."""
        if not pd.DatetimeIndex(times.values[:1000]).dropna().is_normalized or _is_unique(times):
            return times
        for column in (each for each in self.columns if each.name not in times.columns):
            if (clock := self.values.get(column.name)) is None:
                if column.cells.sample().matches(patterns.CLOCK).mean() <= 0.5:
                    continue
                clock, offsets = read_clocks(column.cells)
                refuse_undated(column, np.isnan(clock))
                clock = clock - np.nan_to_num(offsets)
            elif not (holds_durations(column.cells) and 0 <= clock.min() <= clock.max() <= 86_400):
                continue
            return _extended(times, column, times.values + seconds(clock))
        # An unnamed hour is believed only after a year, a month and a day.
        hour = _HOUR if len(times.columns) == 3 else _HOUR._replace(reach=None)
        return as_good(list(self._completed(times, (hour, _PACKED))))[0]

    def _completed(self, times: Times, parts: tuple[_Part, ...]) -> Iterator[Times]:
        """Each way to go on from some times, with one of these parts and those that follow it."""
        last = [each.name for each in self.columns].index(times.columns[-1])
        after, before = self.columns[last + 1 :], self.columns[:last][::-1]
        guesses = [times]
        for part, column in ((part, each) for part in parts for each in (*after, *before)):
            key, count = words.key(column.name), self.values.get(column.name)
            if count is None or column.name in times.columns:
                continue
            is_beside = words.is_unnamed(column.name) and column in (*after[:1], *before[:1])
            is_likely = is_beside and part.reach is not None and count.max() >= part.reach
            is_guess = (is_likely or key in part.initials) and not _is_unique(times)
            if not (key in part.names or is_guess) or not is_whole(count, *part.span).all():
                continue
            finer = _extended(times, column, part.add(times.values, count))
            is_undated = np.isnat(finer.values) & ~np.isnat(times.values)
            if key in part.names:
                refuse_undated(column, is_undated)
                yield from self._completed(finer, part.then)
                return
            if not is_undated.any():
                guesses += self._completed(finer._replace(rarity=times.rarity or 2), part.then)
        yield from guesses

    def _years(self, name: str) -> Floats | None:
        # An initial means a year only beside that of a month.
        has_month = any(words.key(each.name) in words.MONTH | {"m"} for each in self.columns)
        is_called_so = words.key(name) in words.YEAR
        is_initial = has_month and words.key(name) in {"y", "j", "a"}
        if not (is_called_so or is_initial or words.is_unnamed(name) or words.names_a_time(name)):
            return None
        # Under a merged cell, the year is written on its first row only.
        year: Floats = np.asarray(pd.Series(self.values[name]).ffill())
        steps = np.abs(np.diff(year, prepend=year[0]))
        is_called_so |= is_initial and np.mean(steps == 0) >= 0.7
        if is_called_so and is_whole(year, 0, 99).all():
            year = with_century(year.astype(np.intp), np.ones(year.size, dtype=bool)).astype(float)
        is_likely = is_called_so or np.mean(steps <= 1) > 0.9
        return year if is_likely and is_whole(year, 1000, 2999).all() else None


def _extended(times: Times, column: Column, finer: Datetimes) -> Times:
    return times._replace(values=finer, columns=(*times.columns, column.name))


def _is_unique(times: Times) -> bool:
    return bool(pd.Index(times.values).is_unique)
