"""Lags: what can be asked for, and a column some steps earlier."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import joined, plural, quoted
from tsrs.timeline.steps import Timeline

MOST_LAGS, LONGEST_LAG = 200, 10_000
# What a control offers. Any other lags can be typed into a link or a flag.
SUGGESTED_LAGS = ("none", "1", *(f"1 to {last}" for last in (2, 3, 4, 6, 8, 12)))

# Rising, and from 1 up.
Lags: TypeAlias = tuple[int, ...]


class LagsOf(NamedTuple):
    """Those of one column."""

    column: Hashable
    lags: Lags


def checked_lags(given: Any) -> Lags:
    """From k for 1 to k, from a list, or from typed text such as "1 to 3, 12"."""
    if isinstance(given, str):
        given = _typed(given)
    if given is None:
        return ()
    if isinstance(given, Mapping):
        raise InputError(f"Lags must be a whole number or a list of those, got {quoted(given)}.")
    if not np.iterable(given):
        return tuple(range(1, 1 + checks.whole(given, "lags", 0, MOST_LAGS)))
    # Lag 0 is the column itself, which is there in any case.
    return tuple(sorted({checks.whole(each, "Each lag", 0, LONGEST_LAG) for each in given} - {0}))


def checked_lags_by_column(given: Any) -> Lags | tuple[LagsOf, ...]:
    """As `checked_lags`; or from a dict by column, which is typed as "price=1,2; ads=3"."""
    if isinstance(given, str) and "=" in given:
        parts = (part.rpartition("=") for part in given.split(";") if part.strip())
        given = {name.strip(): lags for name, _, lags in parts}
    if isinstance(given, tuple) and given and isinstance(given[0], LagsOf):
        return given
    if isinstance(given, Mapping | pd.Series):
        return tuple(LagsOf(name, checked_lags(lags)) for name, lags in given.items())
    return checked_lags(given)


def _typed(text: str) -> int | list[int]:
    plain = re.sub(r"\s*(to|-)\s*", "-", text.strip().casefold())
    if plain in ("", "none"):
        return []
    parts = re.findall(r"[^\s,]+", plain)
    if not all(re.fullmatch(r"\d{1,5}(-\d{1,5})?", part) for part in parts):
        raise InputError(
            f"Lags must be whole numbers, got {quoted(text)}. Write 3 for the first three, or list "
            "them, as in 1,2,12."
        )
    if plain.isdecimal():
        return int(plain)
    ends = (sorted(map(int, part.split("-"))) for part in parts[:MOST_LAGS])
    return [lag for each in ends for lag in range(each[0], each[-1] + 1)]


def lagged(values: Floats, lag: int, timeline: Timeline) -> Floats:
    """For each row, the value so many steps earlier; NaN where that step has none."""
    by_step = timeline.by_step(values)
    earlier = np.full(by_step.size, np.nan)
    earlier[lag:] = by_step[:-lag]
    return timeline.by_row(earlier)


def lags_in_words(lags: Sequence[int]) -> str:
    """Such as "lags 1 to 4", or "lags 1 and 12"."""
    is_a_run = len(lags) > 2 and lags[-1] - lags[0] == len(lags) - 1
    which = f"{lags[0]} to {lags[-1]}" if is_a_run else joined(list(map(str, lags)))
    return f"{plural(len(lags), 'lag')} {which}"
