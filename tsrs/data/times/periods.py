"""Names for the parts of a year: March, M03, Q1, DJF."""

import re

import numpy as np

from tsrs.arrays import Floats
from tsrs.data import words
from tsrs.data.grid import Column
from tsrs.data.times.written import refuse_undated

_SEASONS = {"DJFMAMJJASONDJ"[start : start + 3]: start + 1 for start in range(12)}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_QUARTER = re.compile(
    r"(?:q|t|qtr|quarter) ?0?([1-4])|([1-4])(?:st|nd|rd|th|\.)? ?(?:q|qtr|quarter|quartal)"
)


def first_month(text: str) -> int | None:
    """The month in which a period starts. M13 stands for the year as a whole."""
    text = text.lower()
    if month := re.fullmatch(r"m(0?[1-9]|1[0-3])", text):
        return int(month[1])
    quarter = _QUARTER.fullmatch(text)
    number = int(quarter[1] or quarter[2]) if quarter else _ROMAN.get(text)
    return 3 * number - 2 if number else words.month_number(text)


def named_months(column: Column) -> Floats | None:
    """The month on each row, if the column names parts of a year."""
    if np.mean([_month_of(text) is not None for text in column.cells.sample(50).tolist()]) < 0.8:
        return None
    texts, which = column.cells.distinct()
    months = np.array([_month_of(text) for text in texts], dtype=float)[which]
    refuse_undated(column, np.isnan(months))
    return months


def _month_of(text: str) -> int | None:
    """As `first_month`, but a season counts too, as its middle month."""
    return _SEASONS.get(text) or first_month(text)
