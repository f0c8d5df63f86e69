"""From a Parquet file to a grid whose first row holds the names."""

import re
from typing import Any

import numpy as np
import pyarrow as pa

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.grid import Grid
from tsrs.data.preview import SHOWN_LINES, first_rows
from tsrs.errors import InputError


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1") and b"\0" in content[:1000]


def read_parquet(content: bytes) -> tuple[Grid, tuple[str, ...]]:
    """The grid, and its first rows as lines."""
    try:
        table = _table(content)
        names = [re.sub(r"__index_level_\d+__", "", name) for name in table.column_names]
        texts = [_as_text(column) for column in table.columns]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError):
        raise InputError(
            "The file starts like Parquet, but is cut off or damaged. Download or save it again."
        ) from None
    if not names:
        raise InputError("The file is empty. It needs a column of numbers.")
    shown = zip(*(text[:SHOWN_LINES].tolist() for text in texts), strict=True)
    cells = Cells([])
    for name, text, field in zip(names, texts, table.schema, strict=True):
        if pa.types.is_floating(field.type) or pa.types.is_decimal(field.type):
            # With a fourth decimal, the point cannot be taken to mark thousands.
            text = text.sub(r"\.\d{3}$", r"\00")
        cells = cells + Cells([name]) + text
    height = table.num_rows + 1
    by_row = np.arange(len(cells)).reshape(len(names), height).T.ravel()
    return Grid(cells[by_row].tidied(), np.full(height, len(names))), first_rows([names, *shown])


def _table(content: bytes) -> Any:
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(content))
    limits.check_shape(file.metadata.num_rows, file.metadata.num_columns)
    groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
    limits.check_unpacked_bytes(sum(group.total_byte_size for group in groups))
    table = file.read(use_threads=False)
    table.validate(full=True)
    return table


def _as_text(column: Any) -> Cells:
    try:
        return Cells(column.combine_chunks().cast(pa.string()).fill_null(""))
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # lists, structures and raw bytes
        return Cells([""] * len(column))
