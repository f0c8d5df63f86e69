"""Reading a column of dates that are written as text."""

from collections import Counter

import numpy as np
import pandas as pd

from tsrs.arrays import Mask
from tsrs.data import patterns
from tsrs.data.cells import Cells, Positions
from tsrs.data.grid import Column
from tsrs.data.times.clocks import read_clocks, split_off_clocks
from tsrs.data.times.datetimes import Times, dates, seconds
from tsrs.data.times.oddness import MARGIN
from tsrs.data.times.spellings import Spelled, spelled
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.timeline.calendar import Datetimes

_LATEST_SHORT_YEAR = 2040
_IN_UTC = "Converted the times to UTC."


def looks_dated(cells: Cells) -> bool:
    sample = cells.sample()
    texts, which = split_off_clocks(sample[sample.matches(patterns.DATE)])[0].distinct()
    parts = [spelled(text) for text in texts]
    is_date = np.array([each.period != "" and each.year < 2500 for each in parts], dtype=bool)
    return bool(3 * is_date[which].sum() > sample.filled().sum()) and not _lacks_years(cells)


def read_dates(column: Column, day_first: bool | None) -> list[Times]:
    """One reading for each order of the day, the month and the year that gives real dates."""
    if (datetimes := column.cells.iso_datetimes()) is not None:
        return [Times(datetimes, (column.name,))]
    is_daily = column.cells.sample().contains("[t ]00:00:00").all()
    if not is_daily and (datetimes := column.cells.iso_datetimes("UTC")) is not None:
        return [Times(datetimes, (column.name,), (_IN_UTC,))]
    date_cells, clock_cells = split_off_clocks(column.cells)
    texts, which = date_cells.distinct()
    parts = _as_spans_of_years(texts) or [spelled(text) for text in texts]
    clocks = read_clocks(clock_cells)
    refuse_undated(column, np.isnan(clocks.seconds))
    orders = _orders(texts, parts, day_first)
    refuse_undated(column, min((np.isnat(each.values) for each in orders), key=np.sum)[which])
    clock, notes = seconds(clocks.seconds), []
    # Daily values stamped with the local midnight belong to that day, wherever it was.
    if clocks.seconds.any() and not np.isnan(clocks.offsets).all():
        clock -= seconds(np.nan_to_num(clocks.offsets))
        notes.append(_IN_UTC)
    clock[_of_other_periods(column, parts, which, notes)] = np.timedelta64("NaT", "us")
    return [
        Times(days[which] + clock, (column.name,), (*own_notes, *notes), form, rarity)
        for days, _, own_notes, form, rarity in orders
        if not np.isnat(days).any()
    ]


def refuse_undated(column: Column, is_undated: Mask) -> None:
    if is_undated.any():
        raise InputError(
            f"Column {quoted(column.name)} must hold a date on every line, got "
            f"{column.cite(is_undated)}. Correct or remove that line, or choose another time "
            "column, or none (option time_column)."
        )


def _orders(texts: list[str], parts: list[Spelled], day_first: bool | None) -> list[Times]:
    """The date that each distinct text stands for, in each order that it could be written in."""
    year, month, day, _, is_short, may_swap = map(np.array, zip(*parts, strict=True))
    full_year, years = with_century(year, is_short), "YY" if is_short.any() else "YYYY"

    def reading(days: Datetimes, order: str = "", form: str = "", rarity: int = 0) -> Times:
        notes = [f"Read the dates with the {order} first."] if order else []
        if is_short.any():
            first, last = pd.DatetimeIndex(np.sort(days)[[0, -1]]).year
            notes.append(f"Read the two-digit years as {first} to {last}.")
        return Times(days, (), tuple(notes), form, rarity)

    if not may_swap.any():
        return [reading(dates(full_year, month, day))]
    # Those who write dates with points put the day first.
    with_points = 2 * MARGIN * ("." in texts[0][:3])
    swapped = dates(full_year, np.where(may_swap, day, month), np.where(may_swap, month, day))
    orders = [
        reading(dates(full_year, month, day), "month", f"MMDD{years}", with_points),
        reading(swapped, "day", f"DDMM{years}"),
    ]
    if day_first is not None:
        return [orders[bool(day_first)]]
    if (is_short & may_swap).all() and all(text[:2].isdigit() for text in texts):
        year_first = dates(with_century(month, is_short), day, year)
        orders.append(reading(year_first, "year", "YYMMDD", 2 + with_points // 2))
    return orders


def with_century(years: Positions, is_short: Mask) -> Positions:
    """Years of two digits, run on across 99 to 00 where the rows are in order."""
    if not is_short.any():
        return years
    running = np.unwrap(years[is_short], period=100).astype(int)
    steps = np.diff(running)
    full = years.copy()
    if (steps >= 0).all() or (steps <= 0).all():
        full[is_short] = running + (_LATEST_SHORT_YEAR - running.max()) // 100 * 100
    else:
        full[is_short] = _LATEST_SHORT_YEAR - (_LATEST_SHORT_YEAR - years[is_short]) % 100
    return full


def _as_spans_of_years(texts: list[str]) -> list[Spelled] | None:
    """Seasons and fiscal years such as 2019/20, each as the year in which it starts."""
    for text in texts:
        if not (text[:4].isascii() and text[:4].isdigit() and text[4:5] in {"-", "/"}):
            return None
        if text[5:] not in {(following := str(int(text[:4]) + 1)), following[2:]}:
            return None
    return [Spelled(int(text[:4]), 1, 1, "year") for text in texts]


def _of_other_periods(
    column: Column, parts: list[Spelled], which: Positions, notes: list[str]
) -> Mask:
    """Some offices list years, quarters and months in one column. Keep the commonest."""
    [(usual, _)] = Counter(each.period for each in parts).most_common(1)
    is_other = np.array([each.period != usual for each in parts])[which]
    if is_other.any():
        notes.append(
            f"Kept the rows for each {usual}, and skipped {counted(int(is_other.sum()), 'row')} "
            f"for other periods, starting with {column.cite(is_other)}."
        )
    return is_other


def _lacks_years(cells: Cells) -> bool:
    """In "Jan-01, Jan-02, ..., Feb-01" the numbers are days, and not years."""
    head = cells[:400]
    if not head.matches(r"[^\d\s]+[- ]\d\d?").all():
        return False
    texts, _ = head.distinct()
    months = np.array([text[:3] for text in texts])
    return len(set(months)) > 1 and bool(np.mean(months[1:] == months[:-1]) > 0.5)
