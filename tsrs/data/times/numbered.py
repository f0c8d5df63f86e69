"""Times that are written as one number: 1871, 202001, 20200131, 1958.208, 43831, 1577836800.

A measurement can look like any of these. So a column needs a time's name, or a time's even steps.
"""

from functools import partial

import numpy as np

from tsrs.arrays import Floats
from tsrs.data import words
from tsrs.data.grid import Column
from tsrs.data.times.datetimes import Times, dates, evenness, is_in_order, is_whole, seconds
from tsrs.data.times.digits import FIRST_YEAR, LAST_YEAR, read_digits
from tsrs.timeline.calendar import Datetimes
from tsrs.timeline.times import from_decimal_years
from tsrs.timeline.units import unit_named

_UNIX_EPOCH = np.datetime64("1970-01-01", "us")
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "us")
_TICKS_A_SECOND = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}


def read_numbered(
    column: Column, values: Floats, is_chosen: bool, day_first: bool | None
) -> Times | None:
    """The times that the numbers stand for, if they stand for any."""
    if not -1e19 < values.min() <= values.max() < 1e19:  # or some are missing
        return None
    name = column.name
    is_named = is_chosen or words.names_a_time(name)
    digits = partial(read_digits, column.cells, day_first)
    # Day 1800 is no year, though a column called "month" may well hold decimal years.
    may_be_years = unit_named(name) in (None, "year", "quarter", "month", "week")
    for read in (digits, _years, _fractional_years, _ticks, _serial_days):
        if read in (_years, _fractional_years) and not may_be_years:
            continue
        if reading := read(name, values, is_named):
            datetimes, meaning = reading
            return Times(datetimes, (name,), (f"Read the times as {meaning}.",) if meaning else ())
    if is_chosen or (is_named and _could_be_an_axis(name, values)):
        is_count = is_whole(values, -(2**53), 2**53).all()
        return Times(values.astype(int) if is_count else values, (name,))
    return None


def could_be_years(values: Floats) -> bool:
    return bool(1000 <= values[0] <= 2999 and is_whole(values, 1000, 2999).all())


def _years(name: str, values: Floats, is_named: bool) -> tuple[Datetimes, str] | None:
    if not could_be_years(values):
        return None
    years = np.unique(values)
    steps = np.diff(years)
    is_historic = FIRST_YEAR <= years[-1] <= LAST_YEAR
    is_run = is_historic and steps.size > 0 and np.mean(steps == 1) >= 0.8
    # Whole measurements can fill a range too, but not once each, nor in order.
    is_evident = is_run and (years.size == values.size or _never_wavers(values))
    is_called_so = words.key(name) in words.YEAR | words.DATE or words.last_word(name) == "year"
    is_plausible = is_named and is_historic and is_in_order(values) and (steps <= 10).all()
    if is_called_so or is_evident or is_plausible:
        return dates(values).astype("datetime64[s]"), ""
    return None


def _fractional_years(name: str, values: Floats, is_named: bool) -> tuple[Datetimes, str] | None:
    if values.min() < FIRST_YEAR or values.max() > LAST_YEAR:
        return None
    year, fraction = np.divmod(values, 1)
    distinct = np.unique(values)
    is_called_so = words.names_a_date(name) or words.key(name) in words.YEAR
    is_even = distinct.size > 2 and evenness(values) > 0.8
    if not fraction.any() or not (is_called_so or (is_even and (is_named or is_in_order(values)))):
        return None
    step = np.median(np.diff(distinct)) if distinct.size > 1 else 1
    hundredths = np.round(fraction * 100, 6)
    if is_whole(hundredths, 1, 12).all() and step < 0.02:
        return dates(year, hundredths), "years, with the month after the point"
    if step > 1.01 and not is_called_so:
        return None
    return from_decimal_years(values), "decimal years"


def _ticks(name: str, values: Floats, is_named: bool) -> tuple[Datetimes, str] | None:
    if not is_named and not words.is_unnamed(name):
        return None
    for unit, ticks in _TICKS_A_SECOND.items():
        # The last time must lie from 1973 to 2100: nearer to 1970, one unit looks like the next.
        if not 1e8 <= np.abs(values).max() / ticks < 4.2e9:
            continue
        is_called_so = words.names_only_a_time(name) or words.names_a_date(name)
        is_even = values.size > 2 and evenness(values) > 0.7
        if is_called_so or is_even or (is_named and is_in_order(values)):
            return _UNIX_EPOCH + seconds(values / ticks), f"{unit} since 1970, in UTC"
    return None


def _serial_days(name: str, values: Floats, is_named: bool) -> tuple[Datetimes, str] | None:
    is_date = words.names_a_date(name) or words.key(name) in words.MONTH | words.QUARTER
    is_in_range = values.min() >= 1 and 10_000 < values.max() < 80_000
    if not (is_date and is_in_range):
        return None
    return _SPREADSHEET_EPOCH + seconds(np.round(values * 86_400)), "a spreadsheet's day numbers"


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


def _never_wavers(values: Floats) -> bool:
    """Whether the values run one way, but for a rare jump back to the start."""
    steps = np.diff(values)
    against = min((steps[steps > 0], steps[steps < 0]), key=len)
    return bool((np.abs(against) > np.ptp(values) / 2).all() and 2 * against.size < steps.size)
