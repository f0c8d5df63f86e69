"""Columns of categories. They travel as codes from 1 up, beside the names of their levels."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.formatting import label_text

# Each takes a coefficient. Text with more is a name or a remark, or numbers with a slip.
MOST_LEVELS = 60


class Coded(NamedTuple):
    """The code of a missing value is NaN."""

    codes: Floats
    levels: tuple[str, ...]

    @classmethod
    def of(cls, column: Any) -> "Coded":
        """In a Categorical's own order, and else sorted."""
        values = pd.Series(column).astype("category").cat
        levels = (
            f"{each:.15g}" if isinstance(each, float) else label_text(each)
            for each in values.categories
        )
        return cls(np.where(values.codes < 0, np.nan, values.codes + 1.0), tuple(levels))


def holds_categories(column: Any) -> bool:
    """Whether it is a Categorical, or one column of nothing but text."""
    if isinstance(getattr(column, "dtype", None), pd.CategoricalDtype):
        return True
    is_column = isinstance(column, list | tuple) or getattr(column, "ndim", 0) == 1
    return is_column and pd.api.types.infer_dtype(column, skipna=True) == "string"


def decoded(codes: "pd.Series[float]", levels: Sequence[str]) -> "pd.Series[Any]":
    """The way back from `Coded.of`."""
    values = pd.Categorical.from_codes(codes.fillna(0).astype(int) - 1, pd.Index(levels))
    return pd.Series(values, codes.index, name=codes.name)
