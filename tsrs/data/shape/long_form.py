"""Tables that stack several series, with a label on each row to say which."""

import re
from itertools import product
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd

from tsrs.data import limits, words
from tsrs.data.cells import Cells, Positions
from tsrs.data.layout.header import distinct
from tsrs.data.shape.default import is_bookkeeping
from tsrs.formatting import counted, listed

# The share of rows that may repeat a time within their own series.
_STRAY_REPEATS = 0.05


def labels_of_series(
    index: "pd.Index[Any]", labels: dict[str, Cells], may_repeat: bool = False
) -> list[str]:
    """The label columns that it takes to tell apart rows with the same time; none if they cannot.

    If times ``may_repeat`` within a series, a label must have each of its values at most times.
    """
    times = np.asarray(pd.factorize(index)[0])
    codes = {name: cells.distinct()[1] for name, cells in labels.items()}
    # A label that is new on most rows is a remark or a serial number.
    codes = {name: each for name, each in codes.items() if 2 * (each.max() + 1) <= times.size}
    for name, each in list(codes.items()) * may_repeat:
        if _paired(times, each).max() + 1 < 0.75 * (times.max() + 1) * (each.max() + 1):
            del codes[name]
    repeats, left = _repeats(times), _repeats(_paired(times, *codes.values()))
    # Flags and codes tend to follow the labels that people read, so they are dropped first.
    for name in reversed(list(codes)):
        others = {other: each for other, each in codes.items() if other != name}
        if _repeats(_paired(times, *others.values())) <= left + _STRAY_REPEATS * (times.max() + 1):
            codes = others
    # Series overlap in time. Rows that a flag marks as provisional do not.
    groups = _paired(np.zeros_like(times), *codes.values())
    overlap = 2 * repeats >= times.size - np.bincount(groups).max() > 1
    return list(codes) if overlap and (may_repeat or left <= _STRAY_REPEATS * repeats) else []


def unstacked(frame: pd.DataFrame, labels: dict[str, Cells], notes: list[str]) -> pd.DataFrame:
    """One column for each label, and for each column of values if there are several."""
    first, *others = labels.values()
    for cells in others:
        first = first.joined(Cells([" "] * len(cells))).joined(cells)
    series, groups = _respelled(first, pd.factorize(frame.index)[0]).distinct()
    measured = _measured(frame.drop(columns=list(labels), errors="ignore"), groups)
    times, index = pd.factorize(frame.index)
    # A time that repeats within a series gets a second row.
    turn = np.asarray(pd.Series(times).groupby(_paired(times, groups)).cumcount(), dtype=np.intp)
    rows = _paired(times, turn)
    limits.check_shape(rows.max() + 1, len(series) * len(measured))
    values = np.full((rows.max() + 1, len(measured), len(series)), np.nan)
    values[rows, :, groups] = frame[measured].to_numpy()
    pairs = product(measured, series)
    names = [" ".join(pair).strip() for pair in pairs] if len(measured) > 1 else list(series)
    notes.append(f"Split the rows by {listed(labels)} into {len(series):,} series.")
    if left_out := [name for name in frame.columns if name not in {*measured, *labels}]:
        notes.append(f"Left out {counted(len(left_out), 'column')} of details: {listed(left_out)}.")
    index = index[times[np.unique(rows, return_index=True)[1]]].rename(frame.index.name)
    return pd.DataFrame(values.reshape(len(index), -1), index, distinct(names))


def _respelled(labels: Cells, times: Positions) -> Cells:
    """Labels that differ only in spelling are one, unless they meet at some time."""
    (texts, own), usual = labels.distinct(), dict[str, str]()
    keys = (re.sub(r"\.(?= |$)", "", normalize("NFKC", text).casefold()) for text in texts)
    alike = Cells(map(usual.setdefault, keys, texts))[own]
    meet = _repeats(_paired(times, alike.distinct()[1])) > _repeats(_paired(times, own))
    return labels if meet else alike


def could_label(name: str, values: "pd.Series[float]") -> bool:
    """Whether a column of numbers could identify series, as those of stores or stations do."""
    is_called_so = words.is_identifier(name) or words.is_unnamed(name)
    return bool((values % 1 == 0).all() and (is_called_so or values.nunique() ** 2 <= values.size))


def _measured(frame: pd.DataFrame, groups: Positions) -> list[str]:
    """The columns that vary within a series. The others describe it."""
    varies = frame.groupby(groups).nunique().max() > 1
    names = [name for name in frame.columns if varies[name] and not is_bookkeeping(frame[name])]
    return names or list(frame.columns[-1:])


def _paired(codes: Positions, *others: Positions) -> Positions:
    """A number for each distinct combination, in order of first appearance."""
    for other in others:
        codes = np.asarray(pd.factorize(codes * (other.max() + 1) + other)[0])
    return codes


def _repeats(codes: Positions) -> int:
    return int(codes.size - codes.max() - 1)
