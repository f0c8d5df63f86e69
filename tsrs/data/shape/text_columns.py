"""Columns of text that could be categories. They stay beside the frame of numbers."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.categories import MOST_LEVELS
from tsrs.data.cells import Cells
from tsrs.data.shape.order import in_time_order

# Fewer than among numbers, since "none" and "-" may well be categories.
_MISSING = ("na", "n/a", "#n/a", "nan", "<na>", "null", "?")
_BLANK = "(blank)"


def as_categories(cells: dict[str, Cells]) -> dict[str, "pd.Categorical[Any]"]:
    """Those that have a few levels, which come sorted."""
    found = {}
    for name, own in cells.items():
        if len(own.sample().distinct()[0]) > 2 * MOST_LEVELS:
            continue
        texts, which = own.distinct()
        # A column of holidays is empty on the usual days, which are no missing values.
        blank = _BLANK if own.filled().mean() < 0.5 else None
        words = [None if text.casefold() in _MISSING else text or blank for text in texts]
        if 2 <= len(set(words) - {None}) <= MOST_LEVELS:
            found[name] = pd.Categorical(words)[which]
    return found


def on_the_rows_of(frame: pd.DataFrame, texts: pd.DataFrame | None, is_timed: bool) -> pd.DataFrame:
    """``texts`` has the rows that the frame had before it was sorted, cut and padded."""
    if texts is None:
        return pd.DataFrame()
    texts = in_time_order(texts, False, []) if is_timed else texts
    if texts.index.is_unique:
        return texts.reindex(frame.index)
    return (
        texts.set_axis(_counted(texts.index)).reindex(_counted(frame.index)).set_axis(frame.index)
    )


def _counted(times: "pd.Index[Any]") -> pd.MultiIndex:
    """Each of the sorted times, with how often it has come before."""
    return pd.MultiIndex.from_arrays([times, np.arange(times.size) - times.searchsorted(times)])
