"""From whatever the user passed to a clean array of floats."""

from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, quoted

FEWEST_VALUES = 10
NAN_POLICIES = ("raise", "omit")

# The error of a variance involves fourth powers, which must stay inside the range of floats.
_SMALLEST_SPREAD, _LARGEST_VALUE = 1e-60, 1e60


class Observed(NamedTuple):
    """A series that can be analyzed, and a caveat if gaps were closed to get it."""

    values: Floats
    caveats: tuple[Caveat, ...]


def observed(x: ArrayLike, nan_policy: str) -> Observed:
    """Check that ``x`` is one finite, varying series of enough values."""
    checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
    values = as_floats(x)
    if values.size == 0:
        raise InputError(f"The series is empty. It must have at least {FEWEST_VALUES} values.")
    if (infinite := np.flatnonzero(np.isinf(values))).size:
        raise InputError(
            f"The series must be finite, got {values[infinite[0]]} at position {infinite[0]}. "
            "Correct that value, or mark it as missing."
        )
    missing = np.flatnonzero(np.isnan(values))
    if missing.size and nan_policy == "raise":
        raise InputError(
            f"The series has {counted(missing.size, 'missing value')} (NaN), the first at "
            f'position {missing[0]}. Pass nan_policy="omit" to leave missing values out.'
        )
    values = np.delete(values, missing)
    if values.size < FEWEST_VALUES:
        besides = f" besides {missing.size:,} missing" if missing.size else ""
        raise InputError(
            f"The series must have at least {FEWEST_VALUES} values, got {values.size}{besides}. "
            "Use a longer stretch of data."
        )
    if is_constant(values):
        raise InputError(
            f"The series is constant: every value is {values[0]:.12g}. "
            "Resampling needs values that vary, so use another column or stretch of data."
        )
    return Observed(values, (_gaps(missing.size, values.size),) if missing.size else ())


def is_constant(values: Floats) -> bool:
    """Whether the values differ by no more than rounding."""
    low, high = values.min(), values.max()
    return bool(high / 2 - low / 2 <= 2 * np.spacing(max(-low, high)))


def unit_free(values: Floats) -> Floats:
    """The values times a power of two that brings them near 1, which loses no digit."""
    _, exponent = np.frexp(np.abs(values).max())
    return np.asarray(np.ldexp(values, -exponent))


def require_moderate_scale(values: Floats) -> None:
    largest = np.abs(values).max()
    if largest > _LARGEST_VALUE or np.ptp(values) < _SMALLEST_SPREAD:
        raise InputError(
            f"The values must stay below {_LARGEST_VALUE:g} and vary by more than "
            f"{_SMALLEST_SPREAD:g}, but the largest is {largest:.3g}. Use another unit."
        )


def _gaps(missing: int, kept: int) -> Caveat:
    return Caveat(
        "gaps",
        f"Omitted {counted(missing, 'missing value')} of {missing + kept:,}; "
        "the values on either side of a gap count as neighbors.",
        "If the gaps are long or many, use a stretch without them.",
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
    return np.where(missing, np.nan, array).astype(np.float64)
