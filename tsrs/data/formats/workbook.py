"""From an xlsx, xls or ods workbook to the grid of one sheet."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from tsrs import checks
from tsrs.data import limits, patterns
from tsrs.data.formats.typed import as_text, typed_grid
from tsrs.data.grid import Grid
from tsrs.errors import InputError
from tsrs.series import FEWEST_VALUES

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HEAD = 300


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


class Workbook:
    """A workbook in memory. Formulas give the values that they had when it was saved."""

    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with _refusing_damage():
            if content.startswith(_ZIP):
                _check_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [
            each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet
        ]
        if not sheets:
            raise InputError("The workbook has no sheet of cells. Add the values to one.")
        self.sheets = tuple(each.name for each in sheets)
        self._visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        self._last_read: dict[str, Sequence[Sequence[object]]] = {}

    def chosen_sheet(self, name: str | None) -> str:
        """The sheet asked for; else the first with a table of figures; else the fullest."""
        if name is not None:
            return checks.one_of(name, "sheet", self.sheets)
        fullness = {}
        for sheet in self._visible or self.sheets:
            head = typed_grid(self._values(sheet)[:_HEAD])
            figures = head.fitting(patterns.FIGURE, np.arange(len(head))).sum(axis=1)
            # A list of contents has one figure a row, and a table two or more.
            if (figures > 1).sum() >= FEWEST_VALUES:
                return sheet
            fullness[sheet] = figures.sum()
        return max(fullness, key=fullness.__getitem__)

    def grid(self, sheet: str) -> Grid:
        return typed_grid(self._values(sheet))

    def rows(self, sheet: str) -> Iterator[list[str]]:
        return ([as_text(value) for value in row] for row in self._values(sheet))

    def _values(self, sheet: str) -> Sequence[Sequence[object]]:
        if sheet not in self._last_read:
            with _refusing_damage():
                cells = self._book.get_sheet_by_name(sheet)
                last_row, last_column = cells.end or (0, 0)
                limits.check_lines(last_row + 1, last_column + 1)
                self._last_read = {sheet: cells.to_python(skip_empty_area=False)}
        return self._last_read[sheet]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine's Rust is not an Exception.
        raise InputError(
            "The file starts like a workbook, but is cut off, damaged or locked with a password. "
            "Download or save it again."
        ) from None


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if not any(name == "content.xml" or name.startswith("xl/") for name in names):
            raise InputError(
                "The file is a zip archive or a document, not a workbook. Unpack it, or save the "
                "table as CSV or xlsx."
            )
        limits.check_unpacked_bytes(sum(part.file_size for part in archive.infolist()))
        for name in names:
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_extent(archive.read(name))


def _check_extent(sheet: bytes) -> None:
    """Calamine lays a sheet out in full, so one cell in a far corner would take all memory."""
    filled = re.finditer(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>', sheet)
    letters, last_row = set(), b"0"
    for cell in filled:
        letters.add(cell[1])
        last_row = cell[2]
    limits.check_lines(int(last_row), max(map(_column_number, letters), default=1))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(letters[::-1]))
