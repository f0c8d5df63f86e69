"""Times of day, and their zones."""

import re
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.data import patterns
from tsrs.data.cells import Cells

_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?::?(?P<minute>\d\d))?(?::?(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>[a-z]*)"
    r" ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?: utc| uhr)?"
)
# Hours east of Greenwich, for the zones whose name shows the change to daylight saving.
_ZONES = {
    "z": 0, "ut": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "cest": 2,
    "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6,
    "pst": -8, "pdt": -7, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
}  # fmt: skip
_AFTER_A_DATE = rf"(?:,? +|[t_])({patterns.CLOCK})( |$)|t(\d\d(?:\d{{4}})?z?)$| (\d{{6}})$"


class Clocks(NamedTuple):
    """Seconds since midnight (NaN if unreadable), and ahead of UTC (NaN if not given)."""

    seconds: Floats
    offsets: Floats


def split_off_clocks(cells: Cells) -> tuple[Cells, Cells]:
    """The date and the time of day in each cell. Of a range, those of its start."""
    if cells.sample().contains(patterns.END_OF_RANGE).any():
        cells = cells.sub(patterns.END_OF_RANGE)
    dates = cells.sub(_AFTER_A_DATE, r"\2")
    has_clock = cells.contains(_AFTER_A_DATE)
    return dates, cells.sub(rf"^.*?(?:{_AFTER_A_DATE}).*$", r"\1\3\4").put(~has_clock, "")


def holds_durations(cells: Cells) -> bool:
    """A workbook's durations come as seconds, with their unit."""
    return bool(cells[:20].matches(r"[-\d.e]+ s").all())


def read_clocks(cells: Cells) -> Clocks:
    texts, which = cells.distinct()
    seconds, offsets = np.array([_read_clock(text.lower()) for text in texts]).T
    return Clocks(seconds[which], offsets[which])


def _read_clock(text: str) -> tuple[float, float]:
    if not text:
        return 0, np.nan
    if not (match := _CLOCK.fullmatch(text)):
        return np.nan, np.nan
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p")
    seconds = 3600 * hour + 60 * minute + second
    offset = 3600 * _ZONES.get(match["zone"], np.nan)
    if match["sign"]:
        size = 3600 * int(match["hours"]) + 60 * int(match["minutes"] or 0)
        offset = size if match["sign"] == "+" else -size
    return seconds if seconds <= 86_400 and minute < 60 and second < 61 else np.nan, offset
