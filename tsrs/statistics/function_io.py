"""What a user's function is given, and how its results become an array."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed
from tsrs.errors import InputError
from tsrs.formatting import counted, listed, quoted

MOST_VALUES = 10_000


@dataclass(frozen=True, eq=False)
class Argument:
    """A 1-D array, an (n, k) array, or a DataFrame under the data's own index."""

    # Of one resample inside tsrs, where time is the last axis.
    ndim: int = 1
    is_table: bool = False
    index: "pd.Index[Any] | None" = None
    columns: "pd.Index[Any] | None" = None
    # By position, the columns that came as integers or booleans, and still hold only those.
    dtypes: tuple[tuple[int, Any], ...] = ()

    @classmethod
    def like(cls, data: Observed) -> "Argument":
        given, columns = data.given, np.atleast_2d(data.values)
        if given.dtypes is None:
            return cls(data.values.ndim, is_table=True)
        plain = (getattr(dtype, "numpy_dtype", dtype) for dtype in given.dtypes)
        whole = tuple(
            (place, dtype)
            for place, dtype in enumerate(plain)
            # A method that rebuilds a series takes one column, and gives values of its own.
            if dtype.kind in "biu" and len(columns) > 1 and not (columns[place] % 1).any()
        )
        return cls(data.values.ndim, True, data.row_labels, given.names, whole)

    def each(self, batch: Floats) -> Iterator[Any]:
        """A copy of each resample, since the function may sort or change what it gets."""
        if not self.is_table:
            return iter(batch.copy())
        tables = batch.reshape(len(batch), -1, batch.shape[-1]).swapaxes(1, 2).copy()
        if self.index is None:
            return iter(tables)
        n, index = tables.shape[1], self.index
        index = index[:n] if n <= index.size else index.take(np.arange(n) % index.size)
        return (self._frame(table, index) for table in tables)

    def _frame(self, table: Floats, index: "pd.Index[Any]") -> pd.DataFrame:
        frame = pd.DataFrame(table, index, self.columns, copy=False)
        for place, dtype in self.dtypes:
            frame.isetitem(place, table[:, place].astype(dtype))
        return frame

    def described(self, n: int) -> str:
        if not self.is_table:
            return (
                f"a 1-D NumPy array of any length, here {n:,}; for pandas methods, wrap that in "
                "pd.Series"
            )
        if self.columns is None:
            return f"an array with one time in each row, and any number of rows, here {n:,}"
        return f"a DataFrame with the columns {listed(self.columns, 10)}, here of {n:,} rows"


@dataclass(frozen=True, eq=False)
class Returned:
    """One number, or one for each label."""

    labels: list[Hashable] | None = None
    # Whether the labels are its own keys, and not positions.
    is_keyed: bool = False

    @classmethod
    def like(cls, result: Any, subject: str) -> "Returned":
        keys, values = _keys_and_values(result)
        array = _array(values, subject)
        if not 1 <= array.size <= MOST_VALUES:
            raise InputError(
                f"{subject} must return from 1 to {MOST_VALUES:,} values, got {array.size:,}. "
                "Return those that you need."
            )
        if array.size == 1 and not isinstance(result, Mapping):
            return cls()
        if keys is None:
            array = array.squeeze()
            return cls(list(range(array.size) if array.ndim == 1 else np.ndindex(array.shape)))
        if array.size != len(keys):
            raise InputError(f"{subject} must return one number for each label, but one has more.")
        if len(set(keys)) < len(keys):
            raise InputError(f"{subject} returned a label twice. Give each value its own.")
        return cls(keys, is_keyed=True)

    def require_finite(self, result: Any, subject: str) -> None:
        values = np.atleast_1d(self.numbers([result], subject)[0])
        if (undefined := np.flatnonzero(~np.isfinite(values))).size:
            label = "" if self.labels is None else f" for {quoted(self.labels[undefined[0]])}"
            raise InputError(
                f"{subject} must return a finite number, got {values[undefined[0]]}{label} on the "
                "series."
            )

    def numbers(self, results: list[Any], subject: str) -> Floats:
        """One row for each result."""
        shape = (len(results),) if self.labels is None else (len(results), len(self.labels))
        if self.labels is None and all(isinstance(result, float) for result in results):
            return np.array(results)
        size = 1 if self.labels is None else len(self.labels)
        if not self.is_keyed and all(_is_floats(result, size) for result in results):
            return np.array([result.ravel() for result in results]).reshape(shape)
        rows = [_array(self._in_order(result, subject), subject).ravel() for result in results]
        if other := next((f"{row.size:,}" for row in rows if row.size != size), None):
            raise InputError(
                f"{subject} returned {counted(size, 'value')} on the series, but {other} on a "
                "resample. It must return one number, or the same values every time."
            )
        return np.array(rows, dtype=float).reshape(shape)

    def _in_order(self, result: Any, subject: str) -> Any:
        keys, values = _keys_and_values(result)
        if not self.is_keyed or keys == self.labels:
            return values
        expected, got = self.labels or [], keys or []
        if len(got) != len(expected) or set(got) != set(expected):
            raise InputError(
                f"{subject} returned the labels {listed(expected, 8)} on the series, but "
                f"{listed(got, 8) or 'none'} on a resample. It must return the same labels every "
                "time: fill in those that are absent."
            )
        by_key = dict(zip(got, values, strict=True))
        return [by_key[label] for label in expected]


def _is_floats(result: Any, size: int) -> bool:
    return type(result) is np.ndarray and result.size == size and result.dtype == float


def _keys_and_values(result: Any) -> tuple[list[Hashable] | None, Any]:
    if isinstance(result, np.ndarray):
        return None, result
    if isinstance(result, pd.DataFrame):
        keys = [(row, column) for row in result.index for column in result.columns]
        return list(keys), result.to_numpy().ravel()
    if isinstance(result, pd.Series):
        # One NaN equals another only if it is the same object.
        return [np.nan if key != key else key for key in result.index.tolist()], result.to_numpy()
    if isinstance(result, Mapping):
        return list(result), list(result.values())
    return (list(result._fields), list(result)) if hasattr(result, "_fields") else (None, result)


def _array(values: Any, subject: str) -> Floats:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{subject} must return one number for each value, got more.") from None
    if array.dtype.kind == "O":
        array = np.array(array.tolist())
    if array.dtype.kind not in "biuf":
        got = array.ravel().tolist()
        raise InputError(f"{subject} must return a finite number, got {listed(got, 3)}.")
    return array
