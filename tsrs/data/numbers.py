"""From a column of text to numbers."""

import re

import numpy as np
import pandas as pd

from tsrs.errors import InputError
from tsrs.formatting import quoted

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?inf(inity)?", re.I | re.ASCII)
_MISSING = frozenset({"", ".", "na", "n/a", "#n/a", "nan", "null", "none"})


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number_or_missing(cell: str) -> bool:
    return is_number(cell) or is_missing(cell)


def looks_numeric(cells: "pd.Series[str]") -> bool:
    """Whether a column is meant to hold numbers, even if some cannot be read."""
    present = [cell for cell in cells.iloc[:1000] if not is_missing(cell)]
    figures = sum(bool(re.fullmatch(r"\W{0,3}\d[\d\s.,'eE+-]*\W{0,2}", cell)) for cell in present)
    return 2 * figures >= len(present)


def read_numbers(cells: "pd.Series[str]") -> "pd.Series[float]":
    """The column as floats, with NaN for missing values. Anything else is an error."""
    name = quoted(cells.name)
    values = np.full(cells.size, np.nan)
    for position, cell in enumerate(cells.tolist()):
        if is_number(cell):
            values[position] = float(cell)
        elif not is_missing(cell):
            raise InputError(
                f"Column {name} must hold numbers, got the text {quoted(cell)} on line "
                f"{cells.index[position]:,}. Write numbers like 1234.5, and leave a missing "
                "value empty."
            )
    if (infinite := np.flatnonzero(np.isinf(values))).size:
        raise InputError(
            f"Column {name} must hold finite numbers, got {quoted(cells.iloc[infinite[0]])} on "
            f"line {cells.index[infinite[0]]:,}. Correct it, or leave the cell empty."
        )
    if np.isnan(values).all():
        raise InputError(f"Column {name} is empty. Choose a column that holds numbers.")
    return pd.Series(values, index=cells.index, name=cells.name)
