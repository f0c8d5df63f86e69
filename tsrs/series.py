"""From whatever the user passed to a clean array of floats."""

import sys
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.formatting import quoted

FEWEST_VALUES = 10

# The error of a variance involves fourth powers, which must stay inside the range of floats.
_SMALLEST_SPREAD, _LARGEST_VALUE = 1e-60, 1e60


def complete_positions(values: Floats) -> Ints:
    """Where no column is missing, once it is sure that enough finite, varying values lie there."""
    columns = np.atleast_2d(values)
    n = columns.shape[1]
    if n == 0:
        raise InputError(f"The series is empty. It must have at least {FEWEST_VALUES} values.")
    names = ["The series"] if len(columns) == 1 else ["The first column", "The second column"]
    for name, column in zip(names, columns, strict=True):
        if (infinite := np.flatnonzero(np.isinf(column))).size:
            raise InputError(
                f"{name} must be finite, got {column[infinite[0]]} at position {infinite[0]}. "
                "Correct that value, or mark it as missing."
            )
    positions = np.flatnonzero(~np.isnan(columns).any(axis=0))
    if positions.size < FEWEST_VALUES:
        besides = f" besides {n - positions.size:,} missing" if positions.size < n else ""
        raise InputError(
            f"The series must have at least {FEWEST_VALUES} values, got {positions.size}{besides}. "
            "Use a longer stretch of data."
        )
    for name, column in zip(names, columns, strict=True):
        if is_constant(known := column if positions.size == n else column[positions]):
            raise InputError(
                f"{name} is constant: every value is {known[0]:.12g}. "
                "Resampling needs values that vary, so use another column or stretch of data."
            )
    return positions


def is_constant(values: Floats) -> bool:
    """Whether the values differ by no more than rounding."""
    low, high = values.min(), values.max()
    return bool(high / 2 - low / 2 <= 2 * np.spacing(max(-low, high)))


def unit_free(values: Floats) -> Floats:
    """The values times a power of two that brings them near 1, which loses no digit."""
    _, exponent = np.frexp(np.abs(values).max())
    return np.asarray(np.ldexp(values, -exponent))


def require_moderate_scale(values: Floats) -> None:
    for column in np.atleast_2d(values):
        largest = np.abs(column).max()
        if largest > _LARGEST_VALUE or np.ptp(column) < _SMALLEST_SPREAD:
            raise InputError(
                f"The values must stay below {_LARGEST_VALUE:g} and vary by more than "
                f"{_SMALLEST_SPREAD:g}, but the largest is {largest:.3g}. Use another unit."
            )


def as_pair(x: ArrayLike) -> Floats:
    """Two columns, or a list of two series, as an array with one of them in each row."""
    columns = _columns(x)
    if len(columns) != 2:
        raise InputError(
            f"This statistic needs two columns, got {len(columns):,}. Pass a DataFrame such as "
            'frame[["a", "b"]], an array of shape (n, 2), or a list of two series.'
        )
    first, second = map(as_floats, columns)
    indexes = [column.index for column in columns if isinstance(column, pd.Series)]
    if first.size != second.size or (indexes and not indexes[0].equals(indexes[-1])):
        raise InputError(
            f"The two series must have the same rows, but their lengths ({first.size:,} and "
            f"{second.size:,}) or their indexes differ. Line them up with pd.concat(axis=1)."
        )
    return np.stack([first, second])


def _columns(x: Any) -> list[Any]:
    if isinstance(x, pd.DataFrame):
        return [column for _, column in x.items()]
    if isinstance(x, list | tuple) and len(x) == 2 and all(np.iterable(each) for each in x):
        return list(x)
    table = x if isinstance(x, np.ndarray) else np.asarray(x, dtype=object)
    if table.ndim != 2:
        return [x]
    return list(table if len(table) == 2 else table.T)


def index_of(x: ArrayLike) -> "pd.Index[Any] | None":
    """The times that came with a series, if any did."""
    first = x[0] if isinstance(x, list | tuple) and x else x
    return first.index if isinstance(first, pd.Series | pd.DataFrame) else None


def as_floats(x: ArrayLike) -> Floats:
    if isinstance(x, str | bytes):
        raise InputError(
            f"The series must be numbers, got the text {quoted(x)}. "
            "To read a file, call tsrs.read_series."
        )
    try:
        array = np.asarray(x)
    except ValueError:
        raise InputError("The series must be one column of numbers, got uneven rows.") from None
    if array.dtype.kind in "US":
        # NumPy has turned any numbers into text too; go back to find the culprit.
        array = np.asarray(x, dtype=object)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        got = f"shape {array.shape}" if array.ndim else f"one {type(x).__name__}"
        for_two = ' Two columns go with "correlation", "mean_difference" or "slope".'
        raise InputError(
            f"The series must be one column of numbers (a list, array or Series), got {got}."
            + for_two * (2 in array.shape)
        )
    if array.dtype.kind == "O":
        return _objects_as_floats(array)
    if array.dtype.kind not in "biuf":
        raise InputError(f"The series must be real numbers, got values of type {array.dtype}.")
    with np.errstate(over="ignore"):  # A long double becomes infinite, and is refused as that.
        values = array.astype(np.float64)
    if isinstance(x, np.ma.MaskedArray):
        values[np.ma.getmaskarray(x).ravel()] = np.nan
    return values


def _objects_as_floats(array: NDArray[Any]) -> Floats:
    missing = pd.isna(array)
    for position in np.flatnonzero(~missing):
        value = array[position]
        if not isinstance(value, Real | Decimal | np.bool_):
            kind = "the text " if isinstance(value, str) else ""
            raise InputError(
                f"The series must be numbers, got {kind}{quoted(value)} at position {position}. "
                "Convert it to a number, or mark it as missing."
            )
        if isinstance(value, Rational) and abs(value) > sys.float_info.max:  # type: ignore[operator]
            raise InputError(
                f"The value at position {position} is too large to compute with: values must stay "
                f"below {_LARGEST_VALUE:g}. Correct it, or use another unit."
            )
    return np.where(missing, np.nan, array).astype(np.float64)
