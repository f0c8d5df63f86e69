"""A quick way to the columns of a long, clean CSV file.

The head of the file is laid out as usual. If every line after it has as many cells and an ISO date,
there is nothing more to find, and Arrow's parser can cut the columns in one pass. That reads a
million rows in less than half the time of the tokenizer, and a test holds the two to one result.
"""

import numpy as np
import pyarrow as pa

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.formats.opening import open_file
from tsrs.data.grid import Column, Opened
from tsrs.data.layout.columns import Layout, find_columns
from tsrs.data.options import Options
from tsrs.errors import InputError

HEAD_BYTES = 2**15


def take_shortcut(content: bytes, options: Options) -> tuple[Opened, Layout] | None:
    """What the usual way would find; None if the file is short, or not clean."""
    head = content[: content.rfind(b"\n", 0, HEAD_BYTES) + 1]
    # Words for a missing value are replaced in the grid, and Arrow knows only UTF-8.
    needs_grid = options.missing_words or (options.encoding and not content.isascii())
    if len(content) < 4 * HEAD_BYTES or b"\0" in head or needs_grid:
        return None
    try:
        opened = open_file(head, options)
        columns, header_row = find_columns(opened, options)
    except InputError:
        return None
    lines, separator = columns[0].lines, opened.found.separator
    is_unbroken = np.array_equal(lines, np.arange(lines[0], head.count(b"\n") + 1))
    if not separator or separator == " " or not is_unbroken or lines.size < 100:
        return None
    if len(columns) != opened.grid.width or not _is_dated([each.cells for each in columns]):
        return None
    start = len(head) - len(head.split(b"\n", lines[0] - 1)[-1])
    cells = _parse(content, start, separator, len(columns))
    if not cells or not _is_dated(cells):
        return None
    limits.check_shape(len(cells[0]), len(cells))
    lines = lines[0] + np.arange(len(cells[0]))
    whole = [
        Column(column.name, each if _is_plain(each) else each.tidied(), lines)
        for column, each in zip(columns, cells, strict=True)
    ]
    return opened, Layout(whole, header_row)


def _parse(content: bytes, start: int, separator: str, width: int) -> list[Cells] | None:
    from pyarrow import csv

    end = len(content) - len(content[-100:]) + len(content[-100:].rstrip())
    names = [str(position) for position in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[start:end]),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    # A quote left open would swallow lines.
    if b'"' in content and table.num_rows != content.count(b"\n", start, end) + 1:
        return None
    return [Cells(column.combine_chunks()) for column in table.columns]


def _is_dated(columns: list[Cells]) -> bool:
    """Whether dates come first, or after row numbers, so that no line is a comment or a total."""
    first = next((each for each in columns if each.floats() is None), None)
    return first is not None and first.iso_datetimes() is not None


def _is_plain(cells: Cells) -> bool:
    return cells.floats() is not None or cells.iso_datetimes() is not None
