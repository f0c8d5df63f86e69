"""From a Parquet or a Stata file to a grid whose first row holds the names."""

import io
import re
import struct
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.doubts import Doubt
from tsrs.data.formats.typed import with_plain_points
from tsrs.data.grid import Grid, Opened
from tsrs.data.options import Options
from tsrs.data.preview import SHOWN_LINES, Preview, first_rows
from tsrs.data.times.datetimes import runs_one_way
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.times import as_dates

_MARKS = {"Parquet": rb"PAR1.{0,996}\0", "Stata": rb"<stata_dta>|[f-s][\0-\2]\x01\0"}
# What pandas called the lengths of periods before its version 2.2.
_OLDER_PERIODS = {"A": "Y", "H": "h", "T": "min", "S": "s", "L": "ms", "U": "us", "N": "ns"}
_DAMAGE = (pa.ArrowException, OSError, ValueError, LookupError, TypeError, struct.error)


def kind_of(content: bytes) -> str | None:
    return next((kind for kind, mark in _MARKS.items() if re.match(mark, content, re.S)), None)


def read_columns(content: bytes, kind: str) -> Opened:
    notes: list[str] = []
    try:
        table, index = _as_pandas_meant(_parquet(content) if kind == "Parquet" else _stata(content))
        names = [re.sub(r"__index_level_\d+__", "", name) for name in table.column_names]
        texts = [_as_text(column, notes) for column in table.columns]
    except (InputError, MemoryError):
        raise
    except (*_DAMAGE, OverflowError, StopIteration):
        raise InputError(
            f"The file starts like {kind}, but is cut off or damaged. Download or save it again."
        ) from None
    if not names:
        raise InputError("The file is empty. It needs a column of numbers.")
    shown = zip(*(text[:SHOWN_LINES].tolist() for text in texts), strict=True)
    cells = Cells([])
    for name, text, dtype in zip(names, texts, table.schema.types, strict=True):
        has_point = pa.types.is_floating(dtype) or pa.types.is_decimal(dtype)
        cells = cells + Cells([name]) + (with_plain_points(text) if has_point else text)
    height = table.num_rows + 1
    by_row = np.arange(len(cells)).reshape(len(names), height).T.ravel()
    grid = Grid(cells[by_row].tidied(), np.full(height, len(names)))
    found = Options(header_row=1, time_column=index)
    return Opened(grid, Preview(first_rows([names, *shown])), notes, found)


def _stata(content: bytes) -> Any:
    """A value that has a label stays a number."""
    frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    limits.check_shape(*frame.shape)
    return pa.Table.from_pandas(frame)


def _parquet(content: bytes) -> Any:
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
            length = re.sub(r"(?<![-A-Z])[AHTSLUN]\b", lambda m: _OLDER_PERIODS[m[0]], period[1])
            starts = as_dates(pd.PeriodIndex.from_ordinals(counts, freq=length))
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
    index = table[name].to_numpy()
    return table, name if runs_one_way(index if is_number else np.sort(index)) else None


def _as_text(column: Any, notes: list[str]) -> Cells:
    if pa.types.is_duration(column.type):
        seconds = _as_text(pa.chunked_array([column.to_pandas().dt.total_seconds()]), notes)
        return with_plain_points(seconds).sub("(.)$", r"\1 s")
    try:
        return Cells(column.combine_chunks().cast(pa.string()).fill_null(""))
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        if getattr(column.type, "tz", None) is None:  # lists, structures and raw bytes
            return Cells([""] * len(column))
    message = f"This machine does not know the zone {quoted(column.type.tz)}, so times are in UTC."
    notes.append(Doubt(message, "For local dates, save the times without their zone."))
    return _as_text(column.cast(pa.timestamp(column.type.unit)), notes)
