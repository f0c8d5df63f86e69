"""From a table, or several series, to an array with one column in each row."""

from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, listed, quoted
from tsrs.series import FEWEST_VALUES, as_floats
from tsrs.timeline.steps import as_times

MOST_COLUMNS = 2000


class Columns(NamedTuple):
    """Values of shape (k, n), or (n,) for one column, and what pandas knew about them."""

    values: Floats
    row_labels: "pd.Index[Any] | None" = None
    # By column name, if they came as a DataFrame or as pandas Series.
    dtypes: "pd.Series[Any] | None" = None
    # Whether they came with an axis of columns, even if there is only one.
    is_table: bool = False
    caveats: tuple[Caveat, ...] = ()
    # Of a pandas Series.
    name: Any = None

    @property
    def names(self) -> "pd.Index[Any]":
        count = len(np.atleast_2d(self.values))
        return pd.RangeIndex(count) if self.dtypes is None else self.dtypes.index


def as_columns(x: Any, wanted: int | None) -> Columns:
    """``wanted`` is how many there must be. With None any number will do, and names matter."""
    frame, caveats = _as_frame(x)
    if frame is not None:
        _check_count(frame.shape[1], wanted)
        if wanted is None and not frame.columns.is_unique:
            raise InputError(
                f"The table has more than one column named "
                f"{listed(frame.columns[frame.columns.duplicated()].unique(), 5)}, so they cannot "
                "be told apart. Rename them."
            )
        return Columns(_floats(frame), frame.index, frame.dtypes, True, caveats)
    if (table := _as_table(x, wanted)) is not None:
        _check_count(table.shape[1], wanted)
        return Columns(_floats(table), is_table=True)
    values = as_floats(x)
    _check_count(1, wanted)
    return Columns(values, x.index, name=x.name) if isinstance(x, pd.Series) else Columns(values)


def _check_count(count: int, wanted: int | None) -> None:
    if wanted == 1 and count != 1:
        raise InputError(
            f"The series must be one column of numbers, got {count:,} columns. Pass one of them."
        )
    if wanted not in (None, count):
        raise InputError(
            f"This statistic needs {'two' if wanted == 2 else wanted} columns, got {count:,}. Pass "
            f'a DataFrame such as frame[["a", "b"]], an array of shape (n, {wanted}), or a list of '
            "series."
        )
    if not 1 <= count <= MOST_COLUMNS:
        raise InputError(
            f"A table must have from 1 to {MOST_COLUMNS:,} columns, got {count:,}. Each row is one "
            "time, so transpose a table that runs the other way, or pass fewer columns."
        )


def _as_frame(x: Any) -> tuple[pd.DataFrame | None, tuple[Caveat, ...]]:
    """A DataFrame, or a dict or a list of Series."""
    if isinstance(x, np.ndarray):
        return None, ()
    if isinstance(x, pd.DataFrame):
        return x, ()
    if isinstance(x, Mapping):
        names, columns = list(x), list(x.values())
    elif isinstance(x, list | tuple) and x and any(isinstance(c, pd.Series) for c in x[:10]):
        names, columns = [getattr(column, "name", None) for column in x], list(x)
        if None in names or len(set(names)) < len(names):
            names = list(range(len(columns)))
    else:
        return None, ()
    _check_count(len(columns), None)
    indexes = [column.index for column in columns if isinstance(column, pd.Series)]
    if len(indexes) == len(columns) and not all(map(indexes[0].equals, indexes)):
        columns, caveats = _aligned(columns)
        return pd.concat(columns, axis=1, keys=names), caveats
    _require_one_length(columns)
    if not all(indexes[0].equals(index) for index in indexes):
        raise InputError(f"The series' indexes differ. {_LINE_UP}")
    arrays = [c.array if isinstance(c, pd.Series) else as_floats(c) for c in columns]
    return pd.DataFrame(dict(zip(names, arrays, strict=True)), next(iter(indexes), None)), ()


_LINE_UP = "Give each an index of dates, or line them up with pd.concat(axis=1)."


def _require_one_length(columns: list[Any]) -> None:
    if not all(np.iterable(column) and hasattr(column, "__len__") for column in columns):
        raise InputError("Each column must be a series of numbers, but one is a single value.")
    if len(lengths := dict.fromkeys(map(len, columns))) > 1:
        first, other, *_ = lengths
        raise InputError(
            f"The series must have the same rows, but their lengths ({first:,} and {other:,}) "
            f"differ. {_LINE_UP}"
        )


def _aligned(
    columns: "list[pd.Series[Any]]",
) -> "tuple[list[pd.Series[Any]], tuple[Caveat, ...]]":
    """On the times that all of them have."""
    times: list[Any] = [
        index for column in columns if (index := as_times(column.index)) is not None
    ]
    if len(times) < len(columns):
        raise InputError(
            f"The series must have the same rows, but their indexes differ, and are not all times. "
            f"{_LINE_UP}"
        )
    if len({(index.dtype.kind, getattr(index, "tz", None) is None) for index in times}) > 1:
        raise InputError(
            "The series cannot be aligned, since only some of their times have a time zone, or a "
            "date. Convert them to one kind, such as with tz_localize."
        )
    if not all(index.is_unique for index in times):
        raise InputError("The series cannot be aligned, since a time repeats. Keep one row a time.")
    shared = reduce(lambda first, second: first.intersection(second), times).sort_values()
    if shared.size < FEWEST_VALUES:
        raise InputError(
            f"The series share only {counted(shared.size, 'time')}, but need {FEWEST_VALUES}. "
            "Check that they cover one span, and mark a period alike, as by its first day."
        )
    parts = [c.iloc[index.get_indexer(shared)] for c, index in zip(columns, times, strict=True)]
    aligned = [part.set_axis(parts[0].index) for part in parts]
    if not (left_out := sum(index.size - shared.size for index in times)):
        return aligned, ()
    message = (
        f"The series were aligned on the {shared.size:,} times that they share, which leaves out "
        f"{counted(left_out, 'value')}."
    )
    return aligned, (Caveat("aligned", message, "Check that their times are meant to differ."),)


def _as_table(x: Any, wanted: int | None) -> "np.ndarray[Any, Any] | None":
    """An array or nested lists, with one time a row; None for anything else."""
    if isinstance(x, list | tuple):
        if not x or isinstance(x[0], str) or not np.iterable(x[0]):
            return None
        if len(x) < FEWEST_VALUES:  # Too few to be rows.
            _require_one_length(list(x))
            return np.column_stack([as_floats(column) for column in x])
        _require_one_length(list(x))
        x = np.array(x, dtype=object)
    if len(getattr(x, "shape", ())) != 2:
        return None
    table: np.ndarray[Any, Any] = np.asanyarray(x)
    return table.T if wanted is not None and len(table) == wanted > 1 else table


def _floats(table: "pd.DataFrame | np.ndarray[Any, Any]") -> Floats:
    named: Any = table.items() if isinstance(table, pd.DataFrame) else enumerate(table.T)
    columns = []
    for name, column in named:
        try:
            columns.append(as_floats(column))
        except InputError as error:
            if table.shape[1] == 1:
                raise
            is_times = column.dtype.kind in "Mm"
            remedy = "Make it the index, with set_index." if is_times else "Or leave it out."
            raise InputError(f"Column {quoted(name)} cannot be used. {error} {remedy}") from None
    return columns[0] if len(columns) == 1 else np.stack(columns)
