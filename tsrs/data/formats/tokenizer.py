"""Cutting delimited text into cells, for the search for its separator and for its grid."""

import csv
import io
from typing import Any

import numpy as np

from tsrs.data.cells import Cells
from tsrs.data.grid import Grid
from tsrs.errors import InputError


def tokenize(text: str, lines: Cells, separator: str) -> Grid:
    """``lines`` are those of the text."""
    cells, widths = lines.split(separator)
    cells = cells.tidied()
    if '"' not in text:
        return Grid(cells, widths)
    # Quotes around whole cells can simply go. Those that hide a separator need the slower parser.
    if cells.matches(r'"[^"]*"|[^"]*').all():
        return Grid(cells.strip('"').tidied(), widths)
    return _parse_quoted(separator, text)


def cells_of_line(line: str, separator: str) -> list[str]:
    line = line.strip(" ")
    if line and '"' not in line and f"{separator} " not in line:
        return line.split(separator)
    return next(_reader(line, separator), [])


def _reader(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _parse_quoted(separator: str, text: str) -> Grid:
    reader = _reader(text, separator)
    cells: list[str] = []
    widths, lines = [], [1]
    try:
        for row in reader:
            if reader.line_num > lines[-1] and any(map(_swallows_rows, row)):
                raise csv.Error
            cells += row
            widths.append(len(row))
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise InputError(
            f"Line {lines[-1]:,} opens a quote that it does not close. Close or remove the quote."
        ) from None
    return Grid(Cells(cells).tidied(), np.array(widths), np.array(lines[:-1]))


def _swallows_rows(cell: str) -> bool:
    """Whether a cell of several lines holds rows of figures, rather than a long remark."""
    _, _, rest = cell.partition("\n")
    digits = sum(map(str.isdigit, rest))
    return digits > 4 and 3 * digits > sum(map(str.isalpha, rest))
