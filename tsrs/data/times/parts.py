"""Times that are spread over columns: year, month and day, or a date and a time of day."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.data import patterns, words
from tsrs.data.cells import Moments
from tsrs.data.grid import Column
from tsrs.data.times.clocks import read_clocks
from tsrs.data.times.moments import DAY, NO_TIME, Times, dates, is_whole, seconds
from tsrs.data.times.numbered import could_be_years
from tsrs.data.times.written import refuse_undated

_SEASONS = {"DJFMAMJJASONDJ"[start : start + 3]: start + 1 for start in range(12)}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}


class Parts:
    """Completes a year or a date from the other columns."""

    def __init__(self, columns: list[Column], values: dict[str, Floats], first: Column) -> None:
        self._columns, self._values = columns, values
        self._used = [first]

    def from_year(self) -> Times | None:
        """The dates, if the first part is a year and another column divides it."""
        year = self._years()
        if year is None:
            return None
        # Where no year repeats, a column with no name is a value, however small.
        self._may_guess = not pd.Index(year).is_unique
        notes: tuple[str, ...] = ()
        if (month := self._month()) is not None:
            day = self._number(
                words.DAY, 1, 31, lambda day: _repeats(dates(year, month)) and day.max() >= 28
            )
            moments = dates(year, month, 1 if day is None else day)
            refuse_undated(self._used[-1], np.isnat(moments) & (month != 13))
            if (month == 13).any():
                notes = ("Skipped the rows for period 13, which sum up each year.",)
        elif (day := self._number(words.DAY_OF_YEAR | words.DAY, 1, 366)) is not None:
            moments = dates(year) + (day.astype(int) - 1) * DAY
        elif (week := self._number(words.WEEK, 1, 53)) is not None:
            # Week 1 is the one with 4 January in it.
            fourth = dates(year, 1, 4).astype("datetime64[D]")
            monday = np.busday_offset(fourth, 0, roll="backward", weekmask="Mon")
            moments = (monday + (week.astype(int) - 1) * 7 * DAY).astype(NO_TIME.dtype)
        else:
            return None
        return self.with_clock(Times(moments, (), notes))

    def with_clock(self, times: Times) -> Times:
        """Add the time of day, where several rows share a day."""
        moments = times.values
        is_daily = pd.DatetimeIndex(moments[:1000]).dropna().is_normalized
        self._may_guess = len(self._used) == 3
        if is_daily and _repeats(moments) and (clock := self._seconds()) is not None:
            moments = moments + seconds(clock)
        return times._replace(values=moments, columns=tuple(each.name for each in self._used))

    def _years(self) -> Floats | None:
        name = self._used[0].name
        is_called_so = words.key(name) in words.YEAR
        may_be = is_called_so or words.is_unnamed(name) or words.names_a_time(name)
        if name not in self._values or not may_be:
            return None
        # Under a merged cell, the year is written on its first row only.
        year: Floats = np.asarray(pd.Series(self._values[name]).ffill())
        if is_called_so and is_whole(year, 0, 99).all():
            year = np.where(year > 40, 1900, 2000) + year
        is_steady = np.mean(np.abs(np.diff(year)) <= 1) > 0.9 if year.size > 1 else False
        return year if (is_called_so or is_steady) and could_be_years(year) else None

    def _month(self) -> Floats | None:
        for column in self._others():
            if column.name not in self._values and (month := _named_months(column)) is not None:
                self._used.append(column)
                return month
        month = self._number(words.MONTH | {"m"}, 1, 12, lambda month: month.max() > 4)
        if (
            month is None
            and (quarter := self._number(words.QUARTER | {"period"}, 1, 4, _any)) is not None
        ):
            return 3 * quarter - 2
        return self._number({"period"}, 1, 12) if month is None else month

    def _seconds(self) -> Floats | None:
        for column in self._others():
            if (
                column.name not in self._values
                and column.cells.sample().matches(patterns.CLOCK).mean() > 0.5
            ):
                clocks = read_clocks(column.cells)
                refuse_undated(column, np.isnan(clocks.seconds))
                self._used.append(column)
                return clocks.seconds - np.nan_to_num(clocks.offsets)
        hour = self._number(words.HOUR | words.TIME, 0, 24, lambda hour: hour.max() >= 12)
        if hour is not None:
            self._may_guess = False
            minute = self._number(words.MINUTE, 0, 59)
            second = None if minute is None else self._number(words.SECOND, 0, 59)
            return (
                3600 * hour
                + 60 * (0 if minute is None else minute)
                + (0 if second is None else second)
            )
        if (packed := self._number(words.HOUR | words.TIME | {"hhmm"}, 0, 240_000)) is not None:
            packed = packed * (100 if packed.max() <= 2400 else 1)
            return 3600 * (packed // 10_000) + 60 * (packed // 100 % 100) + packed % 100
        return None

    def _number(
        self,
        names: frozenset[str] | set[str],
        low: int,
        high: int,
        is_likely: Callable[[Floats], object] | None = None,
    ) -> Floats | None:
        """A column of whole numbers with one of these names; or, unnamed, next to the last part."""
        last = self._columns.index(self._used[-1])
        neighbors = {each.name for each in self._columns[max(last - 1, 0) : last + 2]}
        for column in sorted(self._others(), key=lambda each: self._columns.index(each) < last):
            values = self._values.get(column.name)
            is_beside = (
                self._may_guess and words.is_unnamed(column.name) and column.name in neighbors
            )
            is_named = words.key(re.sub(r" \(\d+\)$", "", column.name)) in names
            if (
                values is None
                or not (is_named or is_beside)
                or not is_whole(values, low, high).all()
            ):
                continue
            if is_named or (is_likely and is_likely(values)):
                self._used.append(column)
                return values
        return None

    def _others(self) -> list[Column]:
        used = {each.name for each in self._used}
        return [column for column in self._columns if column.name not in used]


def first_month(text: str) -> int | None:
    """The month in which a period such as "March", "M03" or "Q1" starts."""
    text = text.lower()
    if month := re.fullmatch(r"m(0?[1-9]|1[0-3])", text):
        return int(month[1])
    quarter = re.fullmatch(
        r"(?:q|t|qtr|quarter) ?0?([1-4])|([1-4])(?:st|nd|rd|th|\.)? ?(?:q|qtr|quarter|quartal)",
        text,
    )
    number = int(quarter[1] or quarter[2]) if quarter else _ROMAN.get(text)
    return 3 * number - 2 if number else words.month_number(text)


def _month_of(text: str) -> int | None:
    """As `first_month`, but a season such as DJF counts too, as its middle month."""
    return _SEASONS.get(text) or first_month(text)


def _named_months(column: Column) -> Floats | None:
    if np.mean([_month_of(text) is not None for text in column.cells.sample(50).tolist()]) < 0.8:
        return None
    texts, which = column.cells.distinct()
    months = np.array([_month_of(text) for text in texts], dtype=float)[which]
    refuse_undated(column, np.isnan(months))
    return months


def _repeats(moments: Moments) -> bool:
    return not pd.Index(moments).is_unique


def _any(_: Floats) -> bool:
    return True
