"""From a table, or several series, to an array with one column in each row."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Mask
from tsrs.categories import Coded, holds_categories
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, listed, quoted
from tsrs.series import FEWEST_VALUES, as_floats
from tsrs.tables import as_pandas, holds_dates, with_time_index
from tsrs.timeline.alignment import every_time, require_one_step
from tsrs.timeline.times import as_times

MOST_COLUMNS = 2000
_LINE_UP = "Give each an index of dates, or line them up with pd.concat(axis=1)."


@dataclass(frozen=True, eq=False)
class Columns:
    """Values of shape (k, n), or (n,) for one column, and what pandas knew about them."""

    values: Floats
    row_labels: "pd.Index[Any] | None" = None
    # By column name, if they came as a table with names, or as pandas Series.
    dtypes: "pd.Series[Any] | None" = None
    # Whether they came with an axis of columns, even if there is only one.
    is_table: bool = False
    caveats: tuple[Caveat, ...] = ()
    # Of a pandas Series.
    name: Any = None
    # Of series with different times: the NaN that stand where one has no row.
    absent: Mask | None = None
    # The index of a pandas object, also where a column of dates has taken its place.
    own_index: "pd.Index[Any] | None" = None
    # The names of those that hold the codes of categories.
    categorical: tuple[Hashable, ...] = ()
    # By name, the levels of the columns that were coded here, for a caller that takes categories.
    levels: Mapping[Hashable, tuple[str, ...]] = field(default_factory=dict)

    @property
    def names(self) -> "pd.Index[Any]":
        count = len(np.atleast_2d(self.values))
        return pd.RangeIndex(count) if self.dtypes is None else self.dtypes.index

    def labels(self, unnamed: Hashable) -> list[Hashable]:
        """The names of a table's columns, or that of one series, if it has one."""
        if self.dtypes is not None or self.values.ndim > 1:
            return list(self.names)
        return [unnamed if self.name is None else self.name]

    @property
    def is_missing(self) -> Mask:
        """One column a row."""
        return np.isnan(np.atleast_2d(self.values))

    @property
    def is_ragged(self) -> bool:
        """Whether the columns lack values in different rows."""
        differs = self.values.ndim > 1 and ((gaps := self.is_missing) != gaps[0]).any()
        return bool(differs) or self.absent is not None

    def taking(self, places: Sequence[int]) -> "Columns":
        """Those columns, without the rows that none of them has."""
        values = np.atleast_2d(self.values)[list(places)]
        taken = replace(
            self,
            values=values if len(values) > 1 else values[0],
            dtypes=pd.Series(np.dtype(float), self.names[list(places)], dtype=object)
            if self.dtypes is None
            else self.dtypes.iloc[list(places)],
            absent=None if self.absent is None else self.absent[list(places)],
        )
        return taken if taken.absent is None else taken.rows(taken.absent.sum(axis=0) < len(values))

    def rows(self, kept: Mask) -> "Columns":
        absent = None if self.absent is None else self.absent[:, kept]
        return replace(
            self,
            values=self.values[..., kept],
            row_labels=None if self.row_labels is None else self.row_labels[kept],
            absent=absent if absent is not None and absent.any() else None,
            own_index=None,
        )

    def in_shared_rows(self) -> "Columns":
        """For a statistic that pairs the columns: on the times that all of them have."""
        if self.is_ragged and (times := as_times(self.row_labels)) is not None:
            require_one_step(times, ~self.is_missing, self.names.tolist())
        if self.absent is None:
            return self
        is_shared = self.absent.sum(axis=0) == 0
        if (shared := int(is_shared.sum())) < FEWEST_VALUES:
            raise InputError(
                f"The series share only {counted(shared, 'time')}, but need {FEWEST_VALUES}. "
                "Check that they cover one span, and mark a period alike, as by its first day."
            )
        message = (
            f"The series were aligned on the {shared:,} times that they share, which leaves out "
            f"{counted(int(np.sum(~self.absent[:, ~is_shared])), 'value')}."
        )
        caveat = Caveat("aligned", message, "Check that their times are meant to differ.")
        return replace(self.rows(is_shared), caveats=(caveat,))

    def require_amounts(self) -> None:
        if self.categorical:
            raise InputError(
                f"Column {quoted(self.categorical[0])} holds categories, whose codes are no "
                "amounts, so one slope cannot describe it. Use it as a regressor in tsrs.regress; "
                "or if they are amounts, convert them to floats."
            )


def as_columns(x: Any, wanted: int | None, coding: bool = False) -> Columns:
    """``wanted`` is how many there must be. With None any number will do, and names matter.

    With ``coding``, text and Categoricals become codes, and have their ``levels``.
    """
    if isinstance(x, Columns):
        given = x
    elif (several := as_several(x)) is not None:
        _check_count(len(several), None)
        given = _of_several(several, coding)
    else:
        given = _of_one(x, wanted, coding)
    _check_count(len(np.atleast_2d(given.values)), wanted)
    if wanted is None and given.dtypes is not None and not given.names.is_unique:
        raise InputError(
            "The table has more than one column named "
            f"{listed(given.names[given.names.duplicated()].unique(), 5)}, so they cannot be told "
            "apart. Rename them."
        )
    return given


def as_several(x: Any) -> dict[Hashable, Any] | None:
    """A dict of series, or a list that holds pandas' or another library's; None for all else."""
    if isinstance(x, Mapping):
        return dict(x)
    if not isinstance(x, list | tuple):
        return None
    if not any(hasattr(each, "name") or isinstance(each, pd.Categorical) for each in x[:10]):
        return None
    names: list[Any] = [getattr(each, "name", None) for each in x]
    if None in names or "" in names or len(set(names)) < len(names):
        names = list(range(len(x)))
    return dict(zip(names, x, strict=True))


def side_by_side(parts: Sequence[Columns], names: Sequence[Hashable]) -> Columns:
    """One table of them all: by time if their times differ, and else row by row."""
    labels = [each.row_labels for each in parts if each.row_labels is not None]
    values, absent = [np.atleast_2d(each.values) for each in parts], None
    dated = labels if _are_equal(labels) else [e for e in labels if as_times(e) is not None]
    if len(dated) == len(parts) and not _are_equal(dated):
        index, places = every_time(dated)
        table = np.full((len(names), index.size), np.nan)
        absent, first = np.ones(table.shape, dtype=bool), 0
        for part, own, rows in zip(parts, values, places, strict=True):
            table[first : first + len(own), rows] = own
            absent[first : first + len(own), rows] = False if part.absent is None else part.absent
            first += len(own)
    else:
        own_indexes = [each.own_index for each in parts if each.own_index is not None]
        if len(own_indexes) < len(parts):
            _require_one_length([each.T for each in values])
        if not (_are_equal(dated) and _are_equal(own_indexes)):
            raise InputError(
                "The series must have the same rows, but their indexes differ, and are not all "
                f"times. {_LINE_UP}"
            )
        table = np.concatenate(values)
        index = next(iter(dated or own_indexes), pd.RangeIndex(table.shape[1]))
        if any(each.absent is not None for each in parts):
            absent = np.concatenate(
                [np.zeros_like(p.is_missing) if p.absent is None else p.absent for p in parts]
            )
    kinds = [kind for each in parts for kind in _dtypes(each)]
    is_coded = [name in each.categorical for each in parts for name in each.names]
    levels = [each.levels.get(name) for each in parts for name in each.names]
    return Columns(
        table if len(table) > 1 else table[0],
        index,
        pd.Series(kinds, pd.Index(list(names)), dtype=object),
        is_table=True,
        absent=absent if absent is not None and absent.any() else None,
        own_index=index if labels else None,
        categorical=tuple(name for name, coded in zip(names, is_coded, strict=True) if coded),
        levels={name: own for name, own in zip(names, levels, strict=True) if own is not None},
    )


def _of_one(x: Any, wanted: int | None, coding: bool) -> Columns:
    converted = as_pandas(x)
    own_index = x.index if isinstance(x, pd.Series | pd.DataFrame) else None
    if isinstance(converted, pd.DataFrame):
        frame = with_time_index(converted)
        _check_count(frame.shape[1], None)
        coded = tuple(name for name, kind in frame.dtypes.items() if kind == "category")
        codes, levels = _in_codes(frame) if coding else (frame, {})
        columns = Columns(_floats(codes), frame.index, frame.dtypes, True, own_index=own_index)
        return replace(columns, categorical=coded, levels=levels)
    if coding and holds_categories(converted) and not holds_dates(converted):
        values, own = Coded.of(converted)
        if isinstance(converted, pd.Series):
            values = pd.Series(values, converted.index, name=converted.name)  # type: ignore[assignment]
        return replace(_of_one(values, wanted, False), own_index=own_index, levels={0: own})
    if (table := _as_table(converted, wanted, coding)) is not None:
        _check_count(table.shape[1], None)
        if coding and table.dtype.kind in "OU":
            codes, levels = _in_codes(pd.DataFrame(table))
            return Columns(_floats(codes), is_table=True, levels=levels)
        return Columns(_floats(table), is_table=True)
    if not isinstance(converted, pd.Series):
        return Columns(as_floats(converted))
    return Columns(
        as_floats(converted),
        converted.index,
        name=converted.name,
        own_index=own_index,
        categorical=(0,) if converted.dtype == "category" else (),
    )


def _in_codes(frame: pd.DataFrame) -> tuple[pd.DataFrame, dict[Hashable, tuple[str, ...]]]:
    codes, levels = frame.copy(deep=False), {}
    for place, (name, column) in enumerate(frame.items()):
        if holds_categories(column):
            values, levels[name] = Coded.of(column)
            codes.isetitem(place, values)
    return codes, levels


def _of_several(several: dict[Hashable, Any], coding: bool) -> Columns:
    if not all(np.iterable(each) and hasattr(each, "__len__") for each in several.values()):
        raise InputError("Each column must be a series of numbers, but one is a single value.")
    parts, dates = {}, {}
    for name, column in several.items():
        try:
            part = as_columns(column, 1, coding)
        except InputError as error:
            if np.ndim(own := as_pandas(column)) == 1 and holds_dates(own):
                dates[name] = own
                continue
            raise _in_column(name, error, False) if len(several) > 1 else error from None
        kind = column.dtype if isinstance(column, pd.Series) else _dtypes(part)[0]
        parts[name] = replace(part, dtypes=pd.Series([kind], part.names, dtype=object))
    if not dates:
        return side_by_side(list(parts.values()), list(parts))
    _require_one_length(list(several.values()))
    frame = pd.DataFrame({name: pd.Series(as_pandas(each)).array for name, each in several.items()})
    return replace(_of_one(frame, None, coding), own_index=None)


def _dtypes(part: Columns) -> list[Any]:
    return [np.dtype(float)] * len(part.names) if part.dtypes is None else part.dtypes.tolist()


def _are_equal(indexes: "Sequence[pd.Index[Any]]") -> bool:
    return all(indexes[0].equals(each) for each in indexes)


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


def _require_one_length(columns: list[Any]) -> None:
    if not all(np.iterable(column) and hasattr(column, "__len__") for column in columns):
        raise InputError("Each column must be a series of numbers, but one is a single value.")
    if len(lengths := dict.fromkeys(map(len, columns))) > 1:
        first, other, *_ = lengths
        raise InputError(
            f"The series must have the same rows, but their lengths ({first:,} and {other:,}) "
            f"differ. {_LINE_UP}"
        )


def _as_table(x: Any, wanted: int | None, coding: bool) -> "np.ndarray[Any, Any] | None":
    """An array or nested lists, with one time a row; None for anything else."""
    if isinstance(x, list | tuple):
        if not x or isinstance(x[0], str) or not np.iterable(x[0]):
            return None
        _require_one_length(list(x))
        if len(x) < FEWEST_VALUES:  # Too few to be rows.
            kept = (
                np.array(c, object) if coding and holds_categories(c) else as_floats(c) for c in x
            )
            return np.column_stack(list(kept))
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
            raise _in_column(name, error, column.dtype.kind in "Mm") from None
    return columns[0] if len(columns) == 1 else np.stack(columns)


def _in_column(name: Hashable, error: InputError, is_times: bool) -> InputError:
    remedy = "Make it the index, with set_index." if is_times else "Or leave it out."
    return InputError(f"Column {quoted(name)} cannot be used. {error} {remedy}")
