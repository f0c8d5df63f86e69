"""Narrowing a series to a range of times."""

import datetime
import re
from typing import Any

import numpy as np
import pandas as pd

from tsrs.data.times.spellings import spelled
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.times import time_labels

_YEAR_FIRST = re.compile(r"([12]\d{3})(?:[-/.](\d\d?)(?:[-/.](\d\d?)([ Tt][\d:]+)?)?)?")


def bound(index: "pd.Index[Any]", text: str, is_last: bool = False) -> str | float | None:
    """One end of a range as `.loc` takes it, from what the user typed."""
    if not (text := text.strip()):
        return None
    try:
        if not isinstance(index, pd.DatetimeIndex):
            number = float(text)
            if np.isfinite(number):
                return int(number) if number.is_integer() else number
        elif parts := _YEAR_FIRST.fullmatch(text):
            *date, clock = parts.groups()
            written = "-".join(part.zfill(2) for part in date if part) + (clock or "").upper()
            pd.Timestamp(written)
            return written
        elif as_read := _as_the_reader_does(text, is_last):
            return as_read
    except ValueError:
        pass
    kind = "a year or a date" if isinstance(index, pd.DatetimeIndex) else "a number"
    example = quoted(time_labels(index, index[:1])[0])
    raise InputError(f"Each end of the range must be {kind} like {example}, got {quoted(text)}.")


def bounds(index: "pd.Index[Any]", start: str, end: str) -> list[str | float | None]:
    """Both ends of a range as `.loc` takes them."""
    return [bound(index, start), bound(index, end, is_last=True)]


def _as_the_reader_does(text: str, is_last: bool) -> str | None:
    """A period such as "Jan 2022" in ISO's spelling, if its century and its month are sure."""
    year, month, day, period, has_short_year, may_swap = spelled(text)
    if may_swap and (month > 12 or "." in text):
        month, day = day, month
    elif may_swap and month != day <= 12:
        return None
    if has_short_year or period in ("", "half"):
        return None
    if period == "quarter":  # pandas is giving up quarters in `.loc`.
        return f"{year}-{month + 2 * is_last:02}"
    date = datetime.date(year, month, day).isoformat()
    return {"year": date[:4], "month": date[:7]}.get(period, date)


def within(x: "pd.Series[float]", start: str, end: str) -> "pd.Series[float]":
    """The part from start to end, both included. An empty text leaves that end open."""
    part = x.loc[slice(*bounds(x.index, start, end))]
    if part.empty:
        first, last = time_labels(x.index, x.index[[0, -1]])
        raise InputError(
            f"No value lies from {quoted(start or first)} to {quoted(end or last)}. "
            f"Choose a range within {first} to {last}."
        )
    return part
