"""From delimited text to a grid."""

import csv
import io
import re
from typing import Literal

import numpy as np

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.formats.aligned import split_at_spaces
from tsrs.data.formats.lists import listed_values
from tsrs.data.formats.separators import find_separator
from tsrs.data.grid import Grid
from tsrs.data.options import SEPARATORS
from tsrs.errors import InputError
from tsrs.formatting import quoted


def split_text(
    text: str, separator: str | Literal[False] | None, notes: list[str]
) -> tuple[Grid, str | Literal[False] | None]:
    """The grid, and the separator that gave it."""
    limits.check_lines(text.count("\n"))
    if separator is None and (values := listed_values(text)) is not None:
        notes.append("Read the text as a list of values.")
        return Grid(values, np.ones(len(values), dtype=np.intp)), separator
    if hint := re.match(r'"?sep=([^\w\n"])"?(?=\n)', text):  # Excel's way to name the separator
        text = text[hint.end() :]
        separator = hint[1] if separator is None else separator
    lines, _ = Cells([text]).split("\n")
    if separator is None:
        separator = find_separator(lines)
    if separator is False:
        if lines.sample().matches(r"\s*-?\d+,\d+\s*").any():
            notes.append("Read each line as one number, with no separator.")
        return Grid(lines.tidied().strip('"'), np.ones(len(lines), dtype=np.intp)), False
    if separator != ",":
        notes.append(f"Split the columns at {SEPARATORS.get(separator) or quoted(separator)}.")
    if separator == " ":
        return split_at_spaces(lines), separator
    return _split_at(separator, text, lines), separator


def _split_at(separator: str, text: str, lines: Cells) -> Grid:
    cells, widths = lines.split(separator)
    cells = cells.tidied()
    if '"' not in text:
        return Grid(cells, widths)
    # Quotes around whole cells can simply go. Those that hide a separator need the slower parser.
    if cells.matches(r'"[^"]*"|[^"]*').all():
        return Grid(cells.strip('"').tidied(), widths)
    return _parse_quoted(separator, text)


def _parse_quoted(separator: str, text: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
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
