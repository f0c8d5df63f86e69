"""Values that have a type, from JSON, Parquet or a workbook, as the reader's text."""

from collections.abc import Sequence

import numpy as np

from tsrs.data.cells import Cells
from tsrs.data.grid import Grid
from tsrs.data.workbooks.sheet import as_text


def typed_grid(rows: Sequence[Sequence[object]]) -> Grid:
    values = [value for row in rows for value in row]
    texts = Cells(map(as_text, values))
    is_float = np.array([isinstance(value, float) for value in values], dtype=bool)
    widths = np.array([len(row) for row in rows], dtype=np.intp)
    return Grid(texts.put(is_float, with_plain_points(texts)).tidied(), widths)


def with_plain_points(floats: Cells) -> Cells:
    """Three decimals get a fourth, so that the point cannot be taken to mark thousands."""
    return floats.sub(r"\.\d{3}$", r"\00")
