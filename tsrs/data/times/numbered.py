"""Every reading of times that are one number: 1871, 202001, 310120, 1958.208, 43831, 1577836800.

A measurement can look like any of these, so a reading needs two signs in its favor: a time's name,
rows in order, or the steps of a calendar. A name that says just what it is counts as two.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.data import words
from tsrs.data.cells import Positions
from tsrs.data.grid import Column
from tsrs.data.times.datetimes import Times, dates, evenness, is_in_order, is_whole, seconds
from tsrs.data.times.oddness import is_steady
from tsrs.data.times.written import with_century
from tsrs.timeline.calendar import DAY, Datetimes
from tsrs.timeline.times import from_decimal_years
from tsrs.timeline.units import unit_named

_FIRST_YEAR, _LAST_YEAR = 1500, 2199
_UNIX_EPOCH, _SPREADSHEET_EPOCH = np.array(["1970-01-01", "1899-12-30"], "datetime64[us]")
_UNIX_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
# With their rarity. JJJ is the day of the year.
_LAYOUTS = {
    **{"YYYYMMDDhhmmss"[:length]: 0 for length in (6, 8, 10, 12, 14)},
    **{"YYYYJJJ": 0, "YYMMDD": 2, "DDMMYY": 2, "MMDDYY": 2, "DDMMYYYY": 0, "MMDDYYYY": 0},
    **{"YYMMDDhhmmss"[:length]: 5 for length in (8, 10, 12)},
}
# The rarity of plain numbers, which are times only where no date is plausible.
_PLAIN = 13


class _Reading(NamedTuple):
    datetimes: Datetimes
    form: str
    meaning: str  # for the note, if it needs one
    rarity: int
    signs: int = 0  # from a name that says so, or from digits that would seldom fit by chance


def read_numbered(column: Column, values: Floats, is_sure: bool, form: str = "") -> list[Times]:
    """The times that the numbers could stand for. If they are times, ``form`` needs no signs."""
    low, high, name = values.min(), values.max(), column.name
    if not -1e19 < low <= high < 1e19:  # or some are missing
        return []
    is_named = is_sure or words.names_a_time(name)
    is_padded = column.cells[:100].matches(r"0\d+").any()
    readings = [
        *_digits(column, values, high, form),
        *_years(name, values, low, high),
        *(() if is_padded else _day_numbers(name, values, low, high, form)),
        *(_unix_times(name, values) if is_named or words.is_unnamed(name) else ()),
    ]
    found = [each for each in readings if _is_evident(each, values, is_named)]
    if found or is_named:
        found += [each for each in readings if each.form == form]
    times = [
        Times(datetimes, (name,), (f"Read the times as {meaning}.",) * bool(meaning), how, rarity)
        for datetimes, how, meaning, rarity, _ in found
    ]
    if is_sure or (is_named and _could_be_an_axis(name, values)):
        plain = values.astype(int) if is_whole(values, -(2**53), 2**53).all() else values
        # Under "time", seconds since midnight are as common as day numbers of the same size.
        rivals = (each.rarity for each in found if each.form == "spreadsheet" and not each.signs)
        times.append(Times(plain, (name,), (), "numbers", next(rivals, _PLAIN)))
    return times


def _is_evident(reading: _Reading, values: Floats, is_named: bool) -> bool:
    if (signs := reading.signs + is_named) >= 2:
        return True
    # A meter that rises by about 1 has fractions that wander.
    wanders = np.ptp(values % 1) > 0.02 and np.median(np.diff(np.unique(values))) > 0.6
    steady = not wanders and is_steady(reading.datetimes)
    # Whole measurements can fill a range too, but not once each, nor in order.
    is_orderly = _never_wavers(reading.datetimes) or (steady and pd.Index(values).is_unique)
    return signs + steady + is_orderly >= 2


def _digits(column: Column, values: Floats, high: float, form: str) -> Iterator[_Reading]:
    if column.cells[:24].matches(r"0\d\.[12]\d{3}").any():  # 01.2020 passes for a number.
        values, high, form = np.round(values * 10_000), 10**5, "MMYYYY"
    if values[0] % 1:
        return
    width = max(len(f"{high:.0f}"), *(len(t) * t.isdigit() for t in column.cells[:100].tolist()))
    told, is_a_date = form or words.key(column.name).upper(), _names_days(column.name)
    for layout, rarity in ({told: 0} if told in ("YYMM", "MMYYYY") else _LAYOUTS).items():
        lost_zeros, is_told = len(layout) - width, layout.upper() == told.upper()
        fits = 0 <= lost_zeros <= 3 and _as(layout, values[:50]) is not None
        if not fits or (datetimes := _as(layout, values)) is None:
            continue
        # A spreadsheet drops zeros in front. For more than one, a calendar must explain the jumps.
        if is_told or lost_zeros <= 1 or (is_a_date and evenness(datetimes) > evenness(values)):
            signs = 2 * is_told + is_a_date + layout.startswith("YYYYMM")
            rarity = -_PLAIN if is_told else rarity + 2 * lost_zeros
            yield _Reading(datetimes, layout, layout, rarity, signs)


def _as(layout: str, values: Floats) -> Datetimes | None:
    if not is_whole(values, 1, 10 ** len(layout)).all():
        return None
    numbers = values.astype(np.int64)

    def part(letter: str, absent: int = 0) -> Positions:
        if letter not in layout:
            return np.full(numbers.size, absent)
        return np.asarray(numbers // 10 ** layout[::-1].index(letter) % 10 ** layout.count(letter))

    year = with_century(part("Y"), np.full(numbers.size, layout.count("Y") == 2))
    days = dates(year, part("M", 1), part("D", 1)) + (part("J", 1) - 1) * DAY
    hour, minute, second = map(part, "hms")
    exists = is_whole(year, _FIRST_YEAR, _LAST_YEAR) & is_whole(part("J", 1), 1, 366)
    exists &= ~np.isnat(days) & (hour <= 24) & (minute < 60) & (second < 60)
    return days + seconds(3600 * hour + 60 * minute + second) if exists.all() else None


def _years(name: str, values: Floats, low: float, high: float) -> Iterator[_Reading]:
    # Day 1800 is no year, though a column called "month" may well hold decimal years.
    if low < 1000 or high >= 3000 or unit_named(name) in ("day", "hour", "minute", "second"):
        return
    is_called_so = words.key(name) in words.YEAR | words.DATE or words.last_word(name) == "year"
    step = np.median(np.diff(np.unique(values))) if low < high else 1
    if not is_called_so and not (_FIRST_YEAR <= high <= _LAST_YEAR and step <= 10):
        return
    year, fraction = np.divmod(values, 1)
    if not fraction.any():
        yield _Reading(dates(year).astype("datetime64[s]"), "years", "", 2, 2 * is_called_so)
    elif low >= _FIRST_YEAR:
        signs = 2 * (is_called_so or words.names_a_date(name))
        yield _Reading(from_decimal_years(values), "years", "decimal years", 2, signs)
        if is_whole(month := np.round(fraction * 100, 6), 1, 12).all():
            meaning = "years, with the month after the point"
            yield _Reading(dates(year, month), "YYYY.MM", meaning, 2, signs)


def _day_numbers(
    name: str, values: Floats, low: float, high: float, form: str
) -> Iterator[_Reading]:
    """Under another name than a date's, only those of 1970 to 2040. Smaller ones may be counts."""
    is_a_date = _names_days(name) or words.key(name) in words.MONTH | words.QUARTER | words.WEEK
    may_be = words.key(name) in words.TIME or words.is_unnamed(name)
    if not -80_000 < low <= high < 80_000 or not (is_a_date or may_be or form):
        return
    datetimes = _SPREADSHEET_EPOCH + seconds(np.round(values * 86_400))
    is_dated = is_a_date and max(high, -low) > 10_000
    is_recent = may_be and 25_569 <= low <= high <= 51_501 and is_steady(datetimes)
    if is_dated or is_recent or form == "spreadsheet":
        meaning = "a spreadsheet's day numbers"
        yield _Reading(datetimes, "spreadsheet", meaning, 2, 2 * is_dated)


def _unix_times(name: str, values: Floats) -> Iterator[_Reading]:
    if (sizes := np.abs(values)).max() < 86_400:
        return
    units: dict[str, float | Floats] = dict(_UNIX_UNITS)
    if np.ptp(own := 1000 ** ((np.log10(np.maximum(sizes, 1e8)) - 8) // 3)):
        units["mixed units"] = own
    signs = 2 * (words.names_only_a_time(name) or words.names_a_date(name))
    for unit, ticks in units.items():
        if (elapsed := sizes / ticks).max() >= 4.5e9:
            continue
        datetimes = _UNIX_EPOCH + seconds(values / ticks)
        # Near 1970 one unit looks like the next, or like any count, unless all are midnights.
        is_far = elapsed.min() >= 1e7 and elapsed.max() >= 1e8
        if is_far or (not (elapsed % 86_400).any() and is_steady(datetimes)):
            yield _Reading(datetimes, unit, f"{unit} since 1970, in UTC", 5, signs)


def _names_days(name: str) -> bool:
    return words.names_a_date(name) or words.key(name) in words.DAY


def _could_be_an_axis(name: str, values: Floats) -> bool:
    """Whether numbers under a name such as "time" order the rows, rather than measure them."""
    distinct = np.unique(values)
    if distinct.size < 2:
        return False
    if distinct.size < values.size:
        # Months and hours come round again. Only "time" repeats because series are stacked.
        is_stacked = _never_wavers(values) and evenness(values) > 0.8
        runs_one_way = bool(np.ptp(np.sign(np.diff(values))) <= 1)
        return words.key(name) in words.TIME | words.YEAR and (is_stacked or runs_one_way)
    is_cyclic = words.key(name) in words.MONTH | words.DAY | words.HOUR | words.WEEK | words.QUARTER
    is_shuffled = not is_cyclic and distinct.size > 2 and evenness(values) == 1
    return is_in_order(values) or is_shuffled or words.key(name) in words.YEAR


def _never_wavers(values: Floats | Datetimes) -> bool:
    """Whether the values run one way, but for a rare jump back to the start."""
    numbers = values.astype(float)
    steps = np.diff(numbers)
    against = min((steps[steps > 0], steps[steps < 0]), key=len)
    return bool((np.abs(against) > np.ptp(numbers) / 2).all() and 2 * against.size < steps.size)
