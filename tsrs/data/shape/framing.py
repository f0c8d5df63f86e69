"""From columns of numbers and their times to a frame with one series a column."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.data import words
from tsrs.data.cells import Cells
from tsrs.data.grid import Column
from tsrs.data.numbers.values import Numbers, looks_numeric
from tsrs.data.shape import calendar_table, long_form
from tsrs.data.shape.text_columns import as_categories
from tsrs.data.times.datetimes import Times
from tsrs.errors import InputError


class Framed(NamedTuple):
    """The series that were read, and the columns that could not be."""

    frame: pd.DataFrame
    names: list[str]  # of both kinds, in the file's order
    unreadable: dict[str, str]
    damaged: list[str]  # those of the unreadable that are meant to hold numbers
    is_unstacked: bool = False
    # Those of the unreadable that could be categories. A reshaped table has none.
    texts: pd.DataFrame | None = None


def framed(
    columns: list[Column], numbers: Numbers, times: Times | None, notes: list[str]
) -> Framed:
    taken = times.columns if times else ()
    cells = {column.name: column.cells for column in columns if column.name not in taken}
    table = _as_it_stands(cells, numbers)
    if times is None:
        return table
    index = pd.Index(times.values, name=taken[0] if len(taken) == 1 else "date")
    rows = np.flatnonzero(index.notna())
    if not rows.size:
        raise InputError("No row has a time. Choose another time column (option time_column).")
    frame = table.frame.set_axis(index)
    texts = None if table.texts is None else table.texts.set_axis(index).iloc[rows]
    table = table._replace(frame=frame.iloc[rows] if index.hasnans else frame, texts=texts)
    if periods := calendar_table.period_columns(table.frame.index, table.names):
        table, rows = _unrolled(table, periods, notes), rows.repeat(len(periods))
    if table.frame.index.is_unique:
        return table
    return _unstacked(table, {name: each[rows] for name, each in cells.items()}, notes)


def _as_it_stands(cells: dict[str, Cells], numbers: Numbers) -> Framed:
    if not cells:
        raise InputError("The file holds only times. Add a column of values.")
    values = {name: numbers.values[name] for name in cells if name in numbers.values}
    unreadable = {name: numbers.unreadable[name] for name in cells if name not in values}
    damaged = [name for name in unreadable if looks_numeric(cells[name])]
    if not values:
        _refuse(damaged or list(unreadable)[-1:], unreadable)
    texts = as_categories({name: cells[name] for name in unreadable if name not in damaged})
    beside = pd.DataFrame(texts) if texts else None
    return Framed(pd.DataFrame(values), list(cells), unreadable, damaged, texts=beside)


def _unrolled(table: Framed, periods: dict[str, int], notes: list[str]) -> Framed:
    _refuse([name for name in table.damaged if name in periods], table.unreadable)
    frame = calendar_table.unrolled(table.frame, periods, notes)
    others = {name: why for name, why in table.unreadable.items() if name not in periods}
    return Framed(frame, list(frame.columns), others, [])


def _unstacked(table: Framed, cells: dict[str, Cells], notes: list[str]) -> Framed:
    texts = [name for name in table.unreadable if name not in table.damaged]
    labels = _labels(table.frame, cells, texts)
    if not labels:
        return table
    if len(table.frame.columns) <= len(table.damaged):
        _refuse(table.damaged, table.unreadable)
    frame = long_form.unstacked(table.frame, labels, notes)
    used = {*labels, *frame.columns}
    others = {name: why for name, why in table.unreadable.items() if name not in used}
    damaged = [name for name in table.damaged if name in others]
    return Framed(frame, [*damaged, *frame.columns], others, damaged, True)


def _labels(frame: pd.DataFrame, cells: dict[str, Cells], texts: list[str]) -> dict[str, Cells]:
    """The columns that name stacked series: words if those suffice, or else numbers too."""
    numbered = [name for name in frame.columns[:-1] if long_form.could_label(name, frame[name])]
    ids = list(filter(words.is_identifier, numbered))
    for names, may_repeat in ((texts, False), (texts + numbered, False), (texts + ids, True)):
        labels = {name: each for name, each in cells.items() if name in names}
        if chosen := long_form.labels_of_series(frame.index, labels, may_repeat):
            return {name: cells[name] for name in chosen}
    return {}


def _refuse(names: list[str], unreadable: dict[str, str]) -> None:
    if names:
        raise InputError(unreadable[names[0]])
