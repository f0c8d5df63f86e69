"""Times that are spread over columns: year, month and day, or a date and a time of day."""

from collections.abc import Callable, Set
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.data import patterns, words
from tsrs.data.grid import Column
from tsrs.data.times.clocks import holds_durations, read_clocks
from tsrs.data.times.datetimes import (
    NO_TIME,
    Times,
    dates,
    evenness,
    is_in_order,
    is_whole,
    seconds,
)
from tsrs.data.times.numbered import could_be_years
from tsrs.data.times.periods import named_months
from tsrs.data.times.written import refuse_undated, with_century
from tsrs.timeline.calendar import DAY, Datetimes


class Parts:
    """Completes a year or a date from the other columns."""

    def __init__(self, columns: list[Column], values: dict[str, Floats], first: Column) -> None:
        self._columns, self._values = columns, values
        self._used = [first]

    def from_year(self) -> Times | None:
        """The dates, if the first part is a year and another column divides it."""
        year = self._years()
        # Where no year repeats, a column of months or days is a measurement: the first frost, say.
        if year is None or (year.size > 2 and pd.Index(year).is_unique):
            return None
        notes: tuple[str, ...] = ()
        if (month := self._month()) is not None:
            is_needed = _repeats(dates(year, month))
            names = words.DAY | ({"d", "t", "tt", "j", "jj"} if is_needed else set())
            day = self._number(
                names, 1, 31, lambda day: is_needed and (day.max() >= 28 or not np.ptp(month))
            )
            datetimes = dates(year, month, 1 if day is None else day)
            refuse_undated(self._used[-1], np.isnat(datetimes) & (month != 13))
            if (month == 13).any():
                notes = ("Skipped the rows for period 13, which sum up each year.",)
        elif (day := self._number(words.DAY_OF_YEAR | words.DAY | {"d"}, 1, 366)) is not None:
            datetimes = dates(year) + (day.astype(int) - 1) * DAY
        elif (week := self._number(words.WEEK | {"w", "ww"}, 1, 53)) is not None:
            # Week 1 is the one with 4 January in it.
            fourth = dates(year, 1, 4).astype("datetime64[D]")
            monday = np.busday_offset(fourth, 0, roll="backward", weekmask="Mon")
            datetimes = (monday + (week.astype(int) - 1) * 7 * DAY).astype(NO_TIME.dtype)
        else:
            return None
        return self.with_clock(Times(datetimes, (), notes))

    def with_clock(self, times: Times) -> Times:
        """Add the time of day, where several rows share a day."""
        datetimes = times.values
        is_daily = pd.DatetimeIndex(datetimes[:1000]).dropna().is_normalized
        if is_daily and _repeats(datetimes) and (clock := self._seconds(datetimes)) is not None:
            datetimes = datetimes + seconds(clock)
        return times._replace(values=datetimes, columns=tuple(each.name for each in self._used))

    def _years(self) -> Floats | None:
        name = self._used[0].name
        keys = {words.key(each.name) for each in self._columns}
        # An initial means a year only beside that of a month.
        is_initial = words.key(name) in {"y", "j", "a"} and not keys.isdisjoint(words.MONTH | {"m"})
        is_initial = is_initial and name in self._values and _stays(self._values[name]) >= 0.7
        is_called_so = words.key(name) in words.YEAR or is_initial
        may_be = is_called_so or words.is_unnamed(name) or words.names_a_time(name)
        if name not in self._values or not may_be:
            return None
        # Under a merged cell, the year is written on its first row only.
        year: Floats = np.asarray(pd.Series(self._values[name]).ffill())
        if is_called_so and is_whole(year, 0, 99).all():
            year = with_century(year.astype(np.intp), np.ones(year.size, dtype=bool)).astype(float)
        if not could_be_years(year):
            return None
        is_steady = year.size > 1 and np.mean(np.abs(np.diff(year)) <= 1) > 0.9
        return year if is_called_so or is_steady else None

    def _month(self) -> Floats | None:
        for column in self._texts():
            if (month := named_months(column)) is not None:
                self._used.append(column)
                return month
        month = self._number(
            words.MONTH | {"m", "mn"}, 1, 12, lambda month: month.max() > 4 or _stays(month) > 0.9
        )
        if month is not None:
            return month
        quarter = self._number(words.QUARTER | {"period"}, 1, 4, lambda quarter: quarter.max() == 4)
        return self._number({"period"}, 1, 12) if quarter is None else 3 * quarter - 2

    def _seconds(self, days: Datetimes) -> Floats | None:
        """The time of day: from a clock, from hours and minutes, or from a number like 1530."""
        for column in self._texts():
            if column.cells.sample().matches(patterns.CLOCK).mean() > 0.5:
                clocks = read_clocks(column.cells)
                refuse_undated(column, np.isnan(clocks.seconds))
                self._used.append(column)
                return clocks.seconds - np.nan_to_num(clocks.offsets)
        for column in (each for each in self._columns if each.name in self._values):
            elapsed = self._values[column.name]
            if holds_durations(column.cells) and 0 <= elapsed.min() <= elapsed.max() <= 86_400:
                self._used.append(column)
                return elapsed
        # An unnamed hour is believed only after a year, a month and a day.
        names, follows_day = words.HOUR | words.TIME | {"h", "std"}, len(self._used) == 3
        hour = self._number(names, 0, 24, lambda hour: follows_day and hour.max() >= 12)
        if hour is not None:
            return self._with_minutes(days, 3600 * hour)

        def orders_the_rows(packed: Floats) -> bool:
            times = pd.Index(days + seconds(clock := _unpacked(packed)))
            is_ordered = times.is_unique and is_in_order(times.to_numpy())
            return is_ordered and packed.max() >= 100 and evenness(clock) > 0.8

        packed = self._number(names | {"hhmm", "hhmmss", "hms"}, 0, 240_000, orders_the_rows)
        return None if packed is None else _unpacked(packed)

    def _with_minutes(self, days: Datetimes, total: Floats) -> Floats:
        """A column with an initial, or with no name, counts only while times still repeat."""
        for names, initials, length in ((words.MINUTE, {"m", "n"}, 60), (words.SECOND, {"s"}, 1)):
            is_needed = _repeats(days + seconds(total))
            is_likely = (lambda count: evenness(count) > 0.8) if is_needed else None
            count = self._number(names | initials if is_needed else names, 0, 59, is_likely)
            if count is None:
                break
            total = total + length * count
        return total

    def _number(
        self, names: Set[str], low: int, high: int, is_likely: Callable[[Floats], Any] | None = None
    ) -> Floats | None:
        """A column of whole numbers with one of these names.

        One without a name will do if it is next to the last part, and its values are likely.
        """
        last = self._columns.index(self._used[-1])
        after, before = self._columns[last + 1 :], self._columns[:last][::-1]
        for column in (*after, *before):
            if column in self._used or column.name not in self._values:
                continue
            values = self._values[column.name]
            is_named = words.key(column.name) in names
            is_beside = words.is_unnamed(column.name) and column in (*after[:1], *before[:1])
            if not (is_named or is_beside) or not is_whole(values, low, high).all():
                continue
            if is_named or (is_likely is not None and is_likely(values)):
                self._used.append(column)
                return values
        return None

    def _texts(self) -> list[Column]:
        others = (column for column in self._columns if column not in self._used)
        return [column for column in others if column.name not in self._values]


def _stays(values: Floats) -> float:
    """The share of the rows that have the same value as the one before."""
    return float(np.mean(values[1:] == values[:-1])) if values.size > 1 else 0.0


def _unpacked(packed: Floats) -> Floats:
    """From 1530 or 153000 to seconds."""
    packed = packed * (100 if packed.max() <= 2400 else 1)
    return 3600 * (packed // 10_000) + 60 * (packed // 100 % 100) + packed % 100


def _repeats(datetimes: Datetimes) -> bool:
    return not pd.Index(datetimes).is_unique
