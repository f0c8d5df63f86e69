"""Lengths of time that are written like a clock, but run past a day: 27:30:00, 1 day, 3:30:00."""

import re

import numpy as np

from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.data.grid import Column

# A spreadsheet counts from 1900, and so gives a date for the whole days in a cell formatted h:mm.
_IN_1900 = r"1900-01-\d\d(?: \d\d:\d\d:\d\d(?:\.\d+)?)?"
_PARTS = re.compile(r"(?:1900-01-)?(?:(\d+)(?: days?,? | |$))?(?:(\d+):(\d\d)(?::([\d.]+))?)?")
_DAY = 86_400


def in_seconds(column: Column) -> Column:
    """Such a column as a workbook's own durations come: seconds, with their unit."""
    cells, fits = column.cells, f"{patterns.DURATION}|{_IN_1900}|{patterns.MISSING}"
    if ":" not in "".join(cells[:20].tolist()) or cells.iso_datetimes() is not None:
        return column
    if not (cells[:20].matches(fits).all() and cells.matches(fits).all()):
        return column
    texts, which = cells.distinct()
    seconds = np.array([_seconds(text) for text in texts])
    if not (seconds > _DAY).any():
        return column
    written = Cells("" if np.isnan(each) else f"{each:.6f} s" for each in seconds)
    return column._replace(cells=written[which])


def _seconds(text: str) -> float:
    if not text or not (match := _PARTS.fullmatch(text.lower())):
        return np.nan
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return _DAY * days + 3600 * hours + 60 * minutes + seconds
