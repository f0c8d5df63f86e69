"""From an xlsx, xlsb, xls or ods workbook to the grid of one sheet."""

import io
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any

import numpy as np

from tsrs import checks
from tsrs.arrays import Mask
from tsrs.data import limits
from tsrs.data.cells import Cells, Positions
from tsrs.data.doubts import Doubt
from tsrs.data.formats.typed import with_plain_points
from tsrs.data.grid import Grid, Opened
from tsrs.data.guard import guarded
from tsrs.data.preview import SHOWN_LINES, Preview, first_rows
from tsrs.data.workbooks.reading import sheets_of
from tsrs.data.workbooks.sheet import Sheet
from tsrs.data.workbooks.xlsx import column_letters
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.series import FEWEST_VALUES

_FAR_ROWS, _FAR_COLUMNS = (100, 1_000), 20


def sheet_names(content: bytes) -> tuple[str, ...]:
    with closing(_stream(content, "")) as stream:
        return tuple(next(stream).sheets)


def opened_sheets(content: bytes, wanted: str | None) -> Iterator[Opened]:
    """The sheet that is asked for, or else each visible one."""
    with closing(_stream(content, wanted)) as stream:
        sheets = next(stream).sheets
        if not sheets:
            raise InputError("The workbook has no sheet of cells. Add the values to one.")
        if wanted is not None:
            checks.one_of(wanted, "sheet", sheets)
        for sheet in stream:
            notes = []
            if len(sheets) > 1:
                notes.append(f"Read the sheet {quoted(sheet.name)}, one of {len(sheets):,}.")
            grid, lines = _grid(sheet, notes)
            yield Opened(grid, Preview(lines, sheets, sheet.name), notes)


def _stream(content: bytes, wanted: str | None) -> Generator[Any, None, None]:
    parts = zipfile.ZipFile(io.BytesIO(content)).infolist() if content.startswith(b"PK") else []
    limits.check_unpacked_bytes(sum(part.file_size for part in parts))
    return guarded(sheets_of, content, "content.xml" in [p.filename for p in parts], wanted)


def _grid(sheet: Sheet, notes: list[str]) -> tuple[Grid, tuple[str, ...]]:
    """The grid, and its first rows as lines."""
    rows, columns = (np.array(each, dtype=np.intp) for each in (sheet.rows, sheet.columns))
    texts, is_float = Cells(sheet.texts), np.array(sheet.is_float, dtype=bool)
    is_stray = _is_apart(rows, np.clip(np.unique(rows).size, *_FAR_ROWS))
    is_stray |= _is_apart(columns, _FAR_COLUMNS)
    if is_stray.any():
        first = is_stray.argmax()
        notes.append(
            f"Skipped {counted(int(is_stray.sum()), 'cell')} far from the table, starting with "
            f"{quoted(texts.at(first))} in {column_letters(int(columns[first]))}{rows[first] + 1}."
        )
        rows, columns, texts = rows[~is_stray], columns[~is_stray], texts[~is_stray]
        is_float = is_float[~is_stray]
    _doubt_hidden(sheet.hidden_rows, np.unique(rows), notes)
    used, which = np.unique(columns, return_inverse=True)
    columns = (np.minimum(np.diff(used, prepend=-1), _FAR_COLUMNS).cumsum() - 1)[which]
    is_shown = rows < SHOWN_LINES
    head = _placed(texts[is_shown], rows[is_shown], columns[is_shown])
    cells = texts.put(is_float, with_plain_points(texts)).tidied()
    return _placed(cells, rows, columns), first_rows(map(head.row, range(len(head))))


def _is_apart(places: Positions, far: int) -> Mask:
    """Which cells, too few for a series, an empty stretch parts from the bulk."""
    used, which = np.unique(places, return_inverse=True)
    groups = (np.diff(used, prepend=used[:1]) > far).cumsum()[which]
    sizes = np.bincount(groups)
    return np.asarray(sizes[groups] < min(FEWEST_VALUES, sizes.max(initial=0)))


def _placed(cells: Cells, rows: Positions, columns: Positions) -> Grid:
    widths = np.zeros(rows.max(initial=-1) + 1, dtype=np.intp)
    np.maximum.at(widths, rows, columns + 1)
    limits.check_sheet(int(widths.sum()))
    sources = np.full(widths.sum(), len(cells))
    sources[(widths.cumsum() - widths)[rows] + columns] = np.arange(len(cells))
    return Grid((cells + Cells([""]))[sources], widths)


def _doubt_hidden(hidden: list[range], filled: Positions, notes: list[str]) -> None:
    starts, stops = np.searchsorted(filled, [[r.start for r in hidden], [r.stop for r in hidden]])
    if count := int((stops - starts).sum()):
        first = filled[starts[(stops > starts).argmax()]] + 1
        has = f"The sheet has {counted(count, 'hidden or filtered row')}"
        remedy = "If only the visible rows should count, copy them to a new sheet."
        notes.append(Doubt(f"{has}, starting with row {first:,}, read like any other.", remedy))
