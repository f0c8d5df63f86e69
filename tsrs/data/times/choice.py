"""Which column tells the time, and in which of its readings."""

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
from tsrs.data.times.datetimes import Times, runs_one_way
from tsrs.data.times.numbered import read_numbered
from tsrs.data.times.oddness import MARGIN, as_good, in_days
from tsrs.data.times.parts import Parts
from tsrs.data.times.written import looks_dated, read_dates, refuse_undated
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted

_DIGITS_TWICE = r"\d{6}(?:\d\d)?[-_ t]\d{4}(?:\d\d)?"


def find_times(
    columns: list[Column], values: dict[str, Floats], options: Options, notes: list[str]
) -> tuple[Times | None, tuple[str, ...]]:
    """The times of the rows, and the names of all the columns that could give them."""
    chosen, offered = options.time_column, [each.name for each in columns]
    chosen = chosen and checks.one_of(checks.as_spelled(chosen, offered), "time column", offered)
    # For each column, its best reading and then any that are as good.
    readings: dict[str, list[Times]] = {}
    failures: dict[str, InputError] = {}
    for column in columns if len(columns) > 1 else ():
        try:
            if found := _read(column, columns, values, column.name == chosen, options):
                readings[column.name] = as_good(found)
        except InputError as error:
            failures[column.name] = error
    ordered = [name for name, x in values.items() if len(columns) > 1 and runs_one_way(x)]
    names = tuple(name for name in offered if name in (*readings, *failures, *ordered))
    if chosen is False:
        notes.append("Used no column of times, so the rows are taken as oldest first.")
        return None, names
    best = chosen or _best_column({name: r[0] for name, r in readings.items()}, failures, values)
    if best not in readings and (chosen or options.time_format):
        how = f" as {quoted(options.time_format)} (option time_format)" * bool(options.time_format)
        raise failures.get(chosen or "") or InputError(
            f"{f'Column {quoted(chosen)}' if chosen else 'The file'} holds no times that can be "
            f"read{how}, or is only one column. Choose another time column, or none (option "
            "time_column)."
        )
    if best is None:
        notes.append("Found no column of times, so the rows are taken as oldest first.")
        return None, names
    times, *rivals = readings[best]
    noun = "column" if len(times.columns) == 1 else "columns"
    notes += [f"Took the time from {noun} {listed(times.columns)}.", *times.notes]
    for rival in rivals:
        _ask(columns[offered.index(best)], times, rival, notes)
    return times, names


def _read(
    column: Column, columns: list[Column], values: dict[str, Floats], is_sure: bool, given: Options
) -> list[Times]:
    """All the readings of a column that the options allow."""
    form, day_first = given.time_format or "", given.day_first
    if column.name in values:
        if not form and (times := Parts(columns, values).from_year(column)):
            return [times]
        x = values[column.name]
        is_sure |= column is columns[0] and _is_elapsed_time(column, x)
        found = read_numbered(column, x, is_sure or _counts_steps(column, columns, values), form)
    elif looks_dated(column.cells):
        found = read_dates(column, day_first)
    else:
        found = _clock_alone(column) or _digits_with_a_break(column, form)
    if not found:
        _refuse_broken_years(column)
    if day_first is not None:
        found = [
            each._replace(rarity=each.rarity - 2 * MARGIN * (each.day_first is not None))
            for each in found
            if each.day_first in (None, day_first)
        ]
    return [
        Parts(columns, values).with_clock(each) if each.are_dates else each
        for each in found
        if form in ("", each.form)
    ]


def _best_column(
    readings: dict[str, Times], failures: dict[str, InputError], values: dict[str, Floats]
) -> str | None:
    """Dates go before plain numbers, and those that are written or named so before a guess."""

    def standing(name: str) -> tuple[bool, bool]:
        is_guess = name in values and not words.names_a_time(name)
        return readings[name].are_dates, not is_guess or len(readings[name].columns) > 1

    usable = [name for name, times in readings.items() if _is_usable(times, values)]
    finest = [a for a in usable if not any(_refines(readings[b], readings[a]) for b in usable)]
    top = [readings[name] for name in finest if standing(name) == max(map(standing, finest))]
    tied = {each.columns[0]: pd.Series(each.values) for each in as_good(top)}
    best = next(iter(tied), None)
    if failures and not (best and readings[best].are_dates and tied[best].is_unique):
        raise next(iter(failures.values()))
    # Of two clocks that run side by side, a few rows may swap.
    if len(tied) > 1 and pd.DataFrame(tied).rank().corr().to_numpy().min() < 0.99:
        raise InputError(
            f"Columns {listed(tied)} could each be the time, and put the rows in different orders. "
            "Choose one (option time_column)."
        )
    return best


def _ask(column: Column, times: Times, rival: Times, notes: list[str]) -> None:
    """Refuse to choose between two readings of a column, unless both keep within a day."""
    first, second = in_days(times.values), in_days(rival.values)
    if not (differs := (first != second) & ~np.isnan(first)).any():
        return
    are_swapped = {times.day_first, rival.day_first} == {True, False}
    one, other = (
        f"{str(each.values[differs.argmax()]).partition('T')[0]} as {quoted(each.form)}"
        for each in (times, rival)
    )
    message = (
        f"Column {quoted(column.name)} can be read in two ways: {column.cite(differs)} is {one}, "
        f"and {other}. Choose one (option {'day_first' if are_swapped else 'time_format'})."
    )
    if not are_swapped or max(np.ptp(first), np.ptp(second)) >= 1:
        raise InputError(message)
    notes.append(message)


def _refines(fine: Times, coarse: Times) -> bool:
    """Whether one tells the same times more exactly, as a timestamp does its date or its year."""
    if fine is coarse or not (fine.are_dates and coarse.are_dates):
        return False
    exact, rough = in_days(fine.values), in_days(coarse.values)
    steps = np.diff(np.unique(rough))
    is_finer = 0 < steps.size < np.unique(exact).size - 1
    return is_finer and np.nanmedian(np.abs(exact - rough)) <= np.nanmin(steps)


def _is_usable(times: Times, values: dict[str, Floats]) -> bool:
    if times.values.size > 1 and (times.values == times.values[0]).all():
        return False
    # The only numbers in a file are its series, even if they are called "travel time".
    has_others = bool(values.keys() - set(times.columns))
    return times.are_dates or has_others or words.names_only_a_time(times.columns[0])


def _counts_steps(column: Column, columns: list[Column], values: dict[str, Floats]) -> bool:
    """Whether days 1, 2, 3 repeat because a few series are stacked, and not in a cycle."""
    if words.key(column.name) not in words.DAY | words.WEEK | words.MONTH | {"step"}:
        return False
    # Names of months, and anything with a year in it, label stretches of one series.
    texts = {each.name: each.cells for each in columns if each.name not in values}
    of_time = rf"{patterns.MONTH}|.*\d\d.*"
    labels = {name: it for name, it in texts.items() if not it.sample().matches(of_time).any()}
    steps = pd.Index(values[column.name])
    return not steps.hasnans and bool(labels_of_series(steps, labels))


def _is_elapsed_time(column: Column, x: Floats) -> bool:
    """Whether a column is a clock with no time's name: durations, or even fractions."""
    is_bare_clock = words.is_unnamed(column.name) and (x % 1).any() and is_clock(x)
    return bool((is_bare_clock or holds_durations(column.cells)) and (x[1:] > x[:-1]).all())


def _clock_alone(column: Column) -> list[Times]:
    """Times of day as seconds, if they keep to one day."""
    if not column.cells.sample().matches(patterns.CLOCK).all():
        return []
    seconds = read_clocks(column.cells).seconds
    note = "Read the times as seconds since midnight."
    return [Times(seconds, (column.name,), (note,))] if runs_one_way(seconds) else []


def _digits_with_a_break(column: Column, form: str) -> list[Times]:
    """A date and a time of day as bare digits in one cell: 210315 1000, 20210315_100000."""
    if not all(each.matches(_DIGITS_TWICE).all() for each in (column.cells[:1], column.cells)):
        return []
    joined = column._replace(cells=column.cells.sub(r"\D"))
    found = read_numbered(joined, np.asarray(joined.cells.floats()), False, form)
    return [each for each in found if "YY" in each.form]


def _refuse_broken_years(column: Column) -> None:
    """One bad year or packed date must not make the rest pass for rows without a time."""
    if words.key(column.name) in words.YEAR or words.names_a_date(column.name):
        is_date = column.cells.matches(r"(?:1[5-9]|20)\d\d(?:(?:0[1-9]|1[0-2])(?:[0-3]\d)?)?")
        if is_date.mean() > 0.6:
            refuse_undated(column, ~is_date)
