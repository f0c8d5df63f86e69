"""From a Parquet file to a grid whose first row holds the names."""

import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.formats.typed import with_plain_points
from tsrs.data.grid import Grid, Opened
from tsrs.data.options import Options
from tsrs.data.preview import SHOWN_LINES, Preview, first_rows
from tsrs.errors import InputError


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1") and b"\0" in content[:1000]


def read_parquet(content: bytes) -> Opened:
    try:
        table, index = _as_pandas_meant(_table(content))
        names = [re.sub(r"__index_level_\d+__", "", name) for name in table.column_names]
        texts = [_as_text(column) for column in table.columns]
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError):
        raise InputError(
            "The file starts like Parquet, but is cut off or damaged. Download or save it again."
        ) from None
    if not names:
        raise InputError("The file is empty. It needs a column of numbers.")
    shown = zip(*(text[:SHOWN_LINES].tolist() for text in texts), strict=True)
    cells = Cells([])
    for name, text, kind in zip(names, texts, table.schema.types, strict=True):
        has_point = pa.types.is_floating(kind) or pa.types.is_decimal(kind)
        cells = cells + Cells([name]) + (with_plain_points(text) if has_point else text)
    height = table.num_rows + 1
    by_row = np.arange(len(cells)).reshape(len(names), height).T.ravel()
    grid = Grid(cells[by_row].tidied(), np.full(height, len(names)))
    found = Options(header_row=1, time_column=index)
    return Opened(grid, Preview(first_rows([names, *shown])), [], found)


def _table(content: bytes) -> Any:
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(content))
    limits.check_shape(file.metadata.num_rows, file.metadata.num_columns)
    groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
    limits.check_unpacked_bytes(sum(group.total_byte_size for group in groups))
    table = file.read(use_threads=False)
    table.validate(full=True)
    return table


def _as_pandas_meant(table: Any) -> tuple[Any, str | None]:
    """The table with what pandas keeps in its notes, and the index if that orders the rows."""
    about = table.schema.pandas_metadata or {}
    for column in about.get("columns", ()):
        if period := re.fullmatch(r"period\[(.+)\]", str(column["numpy_type"])):
            at = table.column_names.index(column["field_name"])
            counts = table[at].cast(pa.int64()).fill_null(np.iinfo(np.int64).min).to_numpy()
            starts = pd.PeriodIndex.from_ordinals(counts, freq=period[1]).to_timestamp()
            table = table.set_column(at, column["field_name"], pa.array(starts))
    name, *others = about.get("index_columns") or [None]
    if isinstance(name, dict):  # a range, of which only the ends and the step are kept
        steps = range(name["start"], name["stop"], name["step"])
        is_default = name["name"] is None and (steps.start, steps.step) == (0, 1)
        if is_default or len(steps) != table.num_rows:
            return table, None
        name = "" if name["name"] is None else str(name["name"])
        table = table.add_column(0, name, pa.array(np.arange(steps.start, steps.stop, steps.step)))
    if others or table.column_names.count(name) != 1:
        return table, None
    kind = table[name].type
    if name.startswith("__index_level_") and pa.types.is_duration(kind):
        table = table.rename_columns([n.replace(name, "elapsed") for n in table.column_names])
        name = "elapsed"
    is_named = name != "" and not name.startswith("__index_level_")
    is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind)
    has_dates = any(pa.types.is_timestamp(t) or pa.types.is_date(t) for t in table.schema.types)
    if not is_named or has_dates or not (is_number or pa.types.is_duration(kind)):
        return table, None
    index = pd.Index(table[name].to_numpy())
    runs_one_way = index.is_monotonic_increasing or index.is_monotonic_decreasing
    return table, name if index.is_unique and (runs_one_way or not is_number) else None


def _as_text(column: Any) -> Cells:
    if pa.types.is_duration(column.type):
        seconds = _as_text(pa.chunked_array([column.to_pandas().dt.total_seconds()]))
        return with_plain_points(seconds).sub("(.)$", r"\1 s")
    try:
        return Cells(column.combine_chunks().cast(pa.string()).fill_null(""))
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # lists, structures and raw bytes
        return Cells([""] * len(column))
