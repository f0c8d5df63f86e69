"""From whatever the user passed to a clean array of floats."""

import sys
from collections.abc import Sequence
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


def complete_positions(values: Floats, names: Sequence[str] = ("The series",)) -> Ints:
    """Where no column is missing, once it is sure that enough finite values lie there.

    Some column must vary. ``names`` are what to call the columns at the start of a sentence.
    """
    columns = np.atleast_2d(values)
    n = columns.shape[1]
    if n == 0:
        raise InputError(f"The series is empty. It must have at least {FEWEST_VALUES} values.")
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
    known = columns if positions.size == n else columns[:, positions]
    if all(map(is_only_rounding, known)):
        require_varying(known[0], names[0])
    return positions


def require_varying(values: Floats, name: str) -> None:
    if is_only_rounding(values):
        but = "" if is_constant(values) else ", but for rounding"
        raise InputError(
            f"{name} is constant: every value is {values[0]:.{7 if but else 12}g}{but}. "
            "Resampling needs values that vary, so use another column or stretch of data."
        )


def is_constant(values: Floats) -> bool:
    """Whether the values differ by no more than rounding."""
    low, high = values.min(), values.max()
    return bool(high / 2 - low / 2 <= 2 * np.spacing(max(-low, high)))


def is_only_rounding(values: Floats) -> bool:
    """Whether the user's values are constant, or are differences of larger ones that would be.

    A return keeps the rounding of a ratio near 1, and a change that of the level, which is far
    above its own. The second shows in binary digits that end early.
    """
    if is_constant(values):
        return True
    low, high = float(values.min()), float(values.max())
    spread, level = high - low, min(abs(low), abs(high))
    if not (spread < 1e-3 * level and spread < 1e-5 and level > 1e-9):
        return False
    is_near_one = spread < 1e-10 and spread < 1e-8 * level
    return is_near_one or spread <= 4 * min(map(_last_binary_digit, (low, high)))


def _last_binary_digit(value: float) -> float:
    numerator, denominator = abs(value).as_integer_ratio()
    return (numerator & -numerator) / denominator


def unit_free(values: Floats) -> Floats:
    """The values times a power of two that brings them near 1, which loses no digit."""
    _, exponent = np.frexp(np.abs(values).max())
    return np.asarray(np.ldexp(values, -exponent))


def require_moderate_scale(values: Floats) -> None:
    for column in np.atleast_2d(values):
        largest = np.abs(column).max()
        if largest > _LARGEST_VALUE or 0 < np.ptp(column) < _SMALLEST_SPREAD:
            raise InputError(
                f"The values must stay below {_LARGEST_VALUE:g} and vary by more than "
                f"{_SMALLEST_SPREAD:g}, but the largest is {largest:.3g}. Use another unit."
            )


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
        raise InputError(
            f"The series must be one column of numbers (a list, array or Series), got {got}."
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
