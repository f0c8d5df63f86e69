"""Dates that are written as bare digits: 202001, 20200131, 200131, 31012020, 2020013112."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.data import words
from tsrs.data.cells import Cells, Positions
from tsrs.data.times.datetimes import dates, evenness, is_in_order, is_whole, seconds
from tsrs.data.times.written import with_century
from tsrs.timeline.calendar import DAY, Datetimes

FIRST_YEAR, LAST_YEAR = 1500, 2199
# The customary ones first. JJJ is the day of the year.
_LAYOUTS = (
    *("YYYYMMDDhhmmss"[:length] for length in (6, 8, 10, 12, 14)),
    *("YYMMDDhhmmss"[:length] for length in (6, 8, 10, 12)),
    *("DDMMYY", "MMDDYY", "DDMMYYYY", "MMDDYYYY", "YYYYJJJ"),
)
_FEWEST_UNNAMED = 10


def read_digits(
    cells: Cells, day_first: bool | None, name: str, values: Floats, is_named: bool
) -> tuple[Datetimes, str] | None:
    """The dates and their layout, if the numbers are dates. ``cells`` have them as written."""
    if values[0] % 1:
        return None
    digits = max(len(f"{values.max():.0f}"), *(len(t) * t.isdigit() for t in cells[:100].tolist()))
    if (told := words.key(name).upper()) in ("YYMM", *_LAYOUTS) and digits <= len(told):
        datetimes = _as(told, values)
        return None if datetimes is None else (datetimes, told)
    is_a_date = words.names_a_date(name) or words.key(name) in words.DAY
    readings = {}
    for layout in _LAYOUTS:
        # A spreadsheet drops a zero in front. Without it, one month of dates could be anything.
        fits = len(layout) == digits or (len(layout) == digits + 1 and np.ptp(values) > 31)
        is_ruled_out = layout[0] == {True: "M", False: "D", None: ""}[day_first]
        if not fits or is_ruled_out or _as(layout, values[:50]) is None:
            continue
        if (datetimes := _as(layout, values)) is None:
            continue
        if layout.startswith("YYYYMM"):
            is_likely = is_named or evenness(datetimes) >= 0.6
        elif is_a_date:
            is_likely = is_in_order(datetimes) or evenness(datetimes) >= 0.6
        else:
            is_even = values.size >= _FEWEST_UNNAMED and evenness(datetimes) >= 0.6
            is_likely = is_even and is_in_order(datetimes)
        if is_likely:
            readings[layout] = datetimes
    if day_first is not None and any(layout[0] != "Y" for layout in readings):
        readings = {layout: each for layout, each in readings.items() if layout[0] != "Y"}
    if not readings:
        return None
    best = min(readings, key=lambda layout: _oddness(readings[layout]))
    others = " or ".join(layout for layout in readings if layout != best)
    return readings[
        best
    ], f"{best}, though {others} fits too (option day_first)" if others else best


def _oddness(datetimes: Datetimes) -> tuple[bool, bool, bool]:
    """Days or months that are taken for years give a series out of order, or one a year."""
    steps = np.diff(np.unique(datetimes))
    is_yearly = steps.size > 0 and np.median(steps) >= 360 * DAY
    is_future = datetimes.max() >= np.datetime64("2100")
    return not is_in_order(datetimes), bool(is_future), bool(is_yearly)


def _as(layout: str, values: Floats) -> Datetimes | None:
    if not is_whole(values, 1, 10 ** len(layout)).all():
        return None
    numbers = values.astype(np.int64)

    def part(letter: str, absent: int = 0) -> Positions:
        if letter not in layout:
            return np.full(numbers.size, absent)
        return np.asarray(numbers // 10 ** layout[::-1].index(letter) % 10 ** layout.count(letter))

    year = part("Y")
    year = with_century(year, np.full(year.size, layout.count("Y") == 2))
    if not is_whole(year, FIRST_YEAR, LAST_YEAR).all() or not is_whole(part("J", 1), 1, 366).all():
        return None
    days = dates(year, part("M", 1), part("D", 1)) + (part("J", 1) - 1) * DAY
    hour, minute, second = map(part, "hms")
    if np.isnat(days).any() or hour.max() > 24 or max(minute.max(), second.max()) > 59:
        return None
    return days + seconds(3600 * hour + 60 * minute + second)
