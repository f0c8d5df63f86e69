"""Which column tells the time."""

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.data import patterns, words
from tsrs.data.grid import Column
from tsrs.data.options import Options
from tsrs.data.shape.long_form import labels_of_series
from tsrs.data.shape.mechanical import is_clock
from tsrs.data.times.clocks import holds_durations, read_clocks
from tsrs.data.times.datetimes import Times, is_in_order
from tsrs.data.times.numbered import read_numbered
from tsrs.data.times.parts import Parts
from tsrs.data.times.written import looks_dated, read_dates, refuse_undated
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted

_DIGITS_TWICE = r"\d{6}(?:\d\d)?[-_ t]\d{4}(?:\d\d)?"


def find_times(
    columns: list[Column], values: dict[str, Floats], options: Options, notes: list[str]
) -> tuple[Times | None, tuple[str, ...]]:
    """The times of the rows, and the names of all the columns that could give them."""
    chosen = options.time_column
    if chosen:
        checks.one_of(chosen, "time column", [column.name for column in columns])
    readings: dict[str, Times] = {}
    failures: dict[str, InputError] = {}
    for column in columns if len(columns) > 1 else ():
        try:
            if times := _read(column, columns, values, options):
                readings[column.name] = times
        except InputError as error:
            failures[column.name] = error
    ordered = [name for name, each in values.items() if len(columns) > 1 and _is_ordered(each)]
    candidates = {*readings, *failures, *ordered}
    names = tuple(column.name for column in columns if column.name in candidates)
    if chosen is False:
        notes.append("Used no column of times, so the rows are taken as oldest first.")
        return None, names
    if chosen and chosen not in readings:
        raise failures.get(chosen) or InputError(
            f"Column {quoted(chosen)} holds no times that can be read, or is the only column. "
            "Choose another time column, or none (option time_column)."
        )
    times = readings[chosen] if chosen else _best(readings, failures, values)
    if times is None:
        notes.append("Found no column of times, so the rows are taken as oldest first.")
    else:
        noun = "column" if len(times.columns) == 1 else "columns"
        notes += [f"Took the time from {noun} {listed(times.columns)}.", *times.notes]
    return times, names


def _read(
    column: Column, columns: list[Column], values: dict[str, Floats], options: Options
) -> Times | None:
    parts = Parts(columns, values, column)
    is_chosen = column.name == options.time_column
    if column.name in values and not _are_months_with_points(column):
        if times := parts.from_year():
            return times
        is_sure = is_chosen or _counts_stacked_steps(column, columns, values)
        is_sure = is_sure or _is_elapsed_time(column, columns, values)
        times = read_numbered(column, values[column.name], is_sure, options.day_first)
    elif column.name in values or looks_dated(column.cells):
        times = read_dates(column, options.day_first)
    else:
        times = _clock_alone(column) or _digits_with_a_break(column, options)
    if times is None:
        _refuse_broken_years(column)
    return parts.with_clock(times) if times and times.are_dates else times


def _best(
    readings: dict[str, Times], failures: dict[str, InputError], values: dict[str, Floats]
) -> Times | None:
    """Dates before plain numbers; then the finest, as a date of issue is the same on many rows."""
    usable = [times for times in readings.values() if _is_usable(times, values)]
    if len(usable) > 1:
        usable.sort(key=lambda times: (not times.are_dates, -pd.unique(times.values).size))
    if failures and not (usable and usable[0].are_dates and pd.Index(usable[0].values).is_unique):
        raise next(iter(failures.values()))
    return usable[0] if usable else None


def _is_usable(times: Times, values: dict[str, Floats]) -> bool:
    if times.values.size > 1 and (times.values == times.values[0]).all():
        return False
    # The only numbers in a file are its series, even if they are called "travel time".
    has_others = bool(values.keys() - set(times.columns))
    return times.are_dates or has_others or words.names_only_a_time(times.columns[0])


def _counts_stacked_steps(column: Column, columns: list[Column], values: dict[str, Floats]) -> bool:
    """Whether days 1, 2, 3 repeat because a few series are stacked, and not in a cycle."""
    if words.key(column.name) not in words.DAY | words.WEEK | words.MONTH | {"step"}:
        return False
    texts = (each for each in columns if each.name not in values)
    labels = {each.name: each.cells for each in texts if _could_name_series(each)}
    steps = pd.Index(values[column.name])
    return not steps.hasnans and bool(labels_of_series(steps, labels))


def _is_elapsed_time(column: Column, columns: list[Column], values: dict[str, Floats]) -> bool:
    """Whether the first column is a clock with no time's name: durations, or even fractions."""
    x = values[column.name]
    if column is not columns[0] or not (x[1:] > x[:-1]).all():
        return False
    is_bare_clock = words.is_unnamed(column.name) and (x % 1).any() and is_clock(x)
    return bool(is_bare_clock or holds_durations(column.cells))


def _could_name_series(column: Column) -> bool:
    """Names of months, and anything with a year in it, label stretches of one series."""
    sample = column.cells.sample()
    return not sample.matches(rf"{patterns.MONTH}|.*\d\d.*").any()


def _clock_alone(column: Column) -> Times | None:
    """Times of day as seconds, if they keep to one day."""
    if not column.cells.sample().matches(patterns.CLOCK).all():
        return None
    seconds = read_clocks(column.cells).seconds
    if np.isnan(seconds).any() or not (pd.Index(seconds).is_unique and is_in_order(seconds)):
        return None
    return Times(seconds, (column.name,), ("Read the times as seconds since midnight.",))


def _digits_with_a_break(column: Column, options: Options) -> Times | None:
    """A date and a time of day as bare digits in one cell: 210315 1000, 20210315_100000."""
    if not all(each.matches(_DIGITS_TWICE).all() for each in (column.cells[:1], column.cells)):
        return None
    joined = column._replace(cells=column.cells.sub(r"\D"))
    numbers = joined.cells.floats()
    times = None if numbers is None else read_numbered(joined, numbers, False, options.day_first)
    return times if times and times.are_dates else None


def _are_months_with_points(column: Column) -> bool:
    """01.2020 passes for a number, but no number starts with a zero."""
    head = column.cells[:24]
    if head.at(0)[2:3] != ".":
        return False
    return bool(head.matches(r"[01]\d\.[12]\d{3}").all() and head.matches("0.*").any())


def _refuse_broken_years(column: Column) -> None:
    """One bad year or packed date must not make the rest pass for rows without a time."""
    if words.key(column.name) in words.YEAR or words.names_a_date(column.name):
        is_date = column.cells.matches(r"(?:1[5-9]|20)\d\d(?:(?:0[1-9]|1[0-2])(?:[0-3]\d)?)?")
        if is_date.mean() > 0.6:
            refuse_undated(column, ~is_date)


def _is_ordered(values: Floats) -> bool:
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())
