"""From columns of numbers and their times to a frame with one series a column."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.data.cells import Cells
from tsrs.data.grid import Column
from tsrs.data.numbers.values import Numbers, looks_numeric
from tsrs.data.shape import calendar_table, long_form
from tsrs.data.times.moments import Times
from tsrs.errors import InputError


class Framed(NamedTuple):
    """The series, and the columns that are neither series nor times, in the file's order."""

    frame: pd.DataFrame
    names: list[str]
    unreadable: dict[str, str]
    damaged: list[str]  # those of the unreadable that are meant to hold numbers


def framed(
    columns: list[Column], numbers: Numbers, times: Times | None, notes: list[str]
) -> Framed:
    cells = {
        each.name: each.cells for each in columns if not times or each.name not in times.columns
    }
    values = {name: numbers.values[name] for name in cells if name in numbers.values}
    unreadable = {name: numbers.unreadable[name] for name in cells if name not in values}
    damaged = [name for name in unreadable if looks_numeric(cells[name])]
    if not cells:
        raise InputError("The file holds only times. Add a column of values.")
    if not values:
        raise InputError(unreadable[damaged[0] if damaged else list(unreadable)[-1]])
    frame = pd.DataFrame(values)
    if times is None:
        return Framed(frame, list(cells), unreadable, damaged)
    frame.index = pd.Index(
        times.values, name=times.columns[0] if len(times.columns) == 1 else "date"
    )
    rows = np.flatnonzero(frame.index.notna())
    if not rows.size:
        raise InputError("No row has a time. Choose another time column (option time_column).")
    if rows.size < len(frame):
        frame = frame.iloc[rows]
    names = list(cells)
    if periods := calendar_table.period_columns(frame.index, names):
        _refuse_damaged([name for name in damaged if name in periods], unreadable)
        frame, rows = calendar_table.unrolled(frame, periods, notes), rows.repeat(len(periods))
        unreadable = {name: why for name, why in unreadable.items() if name not in periods}
        names, damaged = list(frame.columns), []
    if not frame.index.is_unique:
        texts = [name for name in unreadable if name not in damaged]
        if labels := _labels(frame, {name: each[rows] for name, each in cells.items()}, texts):
            if frame.columns.difference(list(labels)).empty or len(frame.columns) <= len(damaged):
                _refuse_damaged(damaged, unreadable)
            frame = long_form.unstacked(frame, labels, notes)
            unreadable = {
                name: why
                for name, why in unreadable.items()
                if name not in {*labels, *frame.columns}
            }
            damaged = [name for name in damaged if name in unreadable]
            names = [*damaged, *frame.columns]
    return Framed(frame, names, unreadable, damaged)


def _labels(frame: pd.DataFrame, cells: dict[str, Cells], texts: list[str]) -> dict[str, Cells]:
    """The columns that name stacked series: words if those suffice, or else numbers too."""
    numbered = [name for name in frame.columns[:-1] if long_form.could_label(name, frame[name])]
    for names in (texts, texts + numbered):
        if chosen := long_form.labels_of_series(frame.index, {name: cells[name] for name in names}):
            return {name: cells[name] for name in chosen}
    return {}


def _refuse_damaged(names: list[str], unreadable: dict[str, str]) -> None:
    if names:
        raise InputError(unreadable[names[0]])
