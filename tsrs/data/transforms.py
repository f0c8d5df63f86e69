"""Narrowing a series to a range of times, and transforming its values."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.timeline.labels import time_labels

_YEAR_FIRST = re.compile(r"([12]\d{3})(?:[-/.](\d\d?)(?:[-/.](\d\d?)([ Tt][\d:]+)?)?)?")


class Transform(NamedTuple):
    """Take logarithms or not, then differences or not."""

    title: str
    log: bool
    difference: bool


def logarithms(x: "pd.Series[float]") -> "pd.Series[float]":
    if (too_low := x[x <= 0]).size:
        raise InputError(
            f"A logarithm needs values above 0, but column {quoted(x.name)} has "
            f"{counted(too_low.size, 'value')} at or below it, the first "
            f"{too_low.iloc[0]:.6g} at {time_labels(x.index, too_low.index[:1])[0]}. "
            "Take differences instead, leave that column as it is, or choose another range."
        )
    return pd.Series(np.log(x))


TRANSFORMS = {
    "none": Transform("none", log=False, difference=False),
    "log": Transform("log", log=True, difference=False),
    "difference": Transform("difference", log=False, difference=True),
    "log-return": Transform("log return", log=True, difference=True),
}


def bound(index: "pd.Index[Any]", text: str) -> str | float | None:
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
    except ValueError:
        pass
    kind = "a year or a date" if isinstance(index, pd.DatetimeIndex) else "a number"
    example = quoted(time_labels(index, index[:1])[0])
    raise InputError(f"Each end of the range must be {kind} like {example}, got {quoted(text)}.")


def within(x: "pd.Series[float]", start: str, end: str) -> "pd.Series[float]":
    """The part from start to end, both included. An empty text leaves that end open."""
    part = x.loc[slice(bound(x.index, start), bound(x.index, end))]
    if part.empty:
        first, last = time_labels(x.index, x.index[[0, -1]])
        raise InputError(
            f"No value lies from {quoted(start or first)} to {quoted(end or last)}. "
            f"Choose a range within {first} to {last}."
        )
    return part
