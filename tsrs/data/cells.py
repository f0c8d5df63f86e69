"""From delimited text to a grid of cells, with named columns and numbered lines."""

import csv
import io
import re

import pandas as pd

from tsrs.data.numbers import is_number, is_number_or_missing
from tsrs.errors import InputError
from tsrs.formatting import counted

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas"}


def read_cells(text: str, notes: list[str]) -> pd.DataFrame:
    """The cells as stripped text, indexed by their line in the file."""
    rows = _rows(text, notes)
    if not rows:
        raise InputError("The file is empty. It needs a column of numbers, one value a line.")
    first_line, first = next(iter(rows.items()))
    if _is_header(first):
        names = first
        del rows[first_line]
    else:
        names = [""] * len(first)
        notes.append("Found no header, so the columns are numbered.")
    if not rows:
        raise InputError("The file has one line of text and no values below it. Add the values.")
    width = len(names)
    for line, cells in rows.items():
        if any(cells[width:]):
            raise InputError(
                f"Line {line:,} has {counted(len(cells), 'cell')}, but line {first_line} has "
                f"{width}. Remove any titles above the header, and write numbers with a decimal "
                "point and no thousands mark."
            )
    # In a single column, an empty line is the only way to write a gap.
    kept = {line: cells for line, cells in rows.items() if width == 1 or any(cells)}
    grid = [(cells + [""] * width)[:width] for cells in kept.values()]
    return pd.DataFrame(grid, index=list(kept), columns=_distinct(names), dtype=object)


def _rows(text: str, notes: list[str]) -> dict[int, list[str]]:
    """The cells of each line, from the first that holds something to the last."""
    listed = re.split(r"\s*[,;]\s*|\s+", text.strip(" \t\r\n,;[]")) if _is_one_line(text) else []
    if len(listed) > 1 and all(map(is_number_or_missing, listed)):
        notes.append("Read the one line as a list of values.")
        return {position: [cell] for position, cell in enumerate(listed, 1)}
    separator = _separator(text)
    if separator != ",":
        notes.append(f"Split the columns at {_SEPARATORS[separator]}.")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows = {}
    try:
        for cells in reader:
            rows[reader.line_num] = [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(
            f"Line {reader.line_num:,} is not valid CSV: {error}. Look for an unclosed quote."
        ) from None
    filled = [line for line, cells in rows.items() if any(cells)]
    return {
        line: cells for line, cells in rows.items() if filled and filled[0] <= line <= filled[-1]
    }


def _is_one_line(text: str) -> bool:
    return re.search(r"[\r\n]", text.strip()) is None


def _separator(text: str) -> str:
    """The first candidate that the opening lines all contain, outside quotes."""
    opening = re.sub(r'"[^"]*"', "x", text[:20_000]).splitlines()
    lines = [line for line in opening if line.strip()][:3]
    shared = (mark for mark in _SEPARATORS if lines and all(mark in line for line in lines))
    return next(shared, ",")


def _is_header(cells: list[str]) -> bool:
    """A header has a name somewhere and, unless it starts like one, no number."""
    named = [
        not is_number_or_missing(cell) and not re.fullmatch(r"\d[\d\s:/.,+TZ-]*", cell)
        for cell in cells
    ]
    # pandas writes ",0" above a series that has no name.
    if cells[0] == "" and cells[1:] == [str(number) for number in range(len(cells) - 1)]:
        return True
    starts_with_name = named[0] and not any(character.isdigit() for character in cells[0])
    return any(named) and (starts_with_name or not any(map(is_number, cells)))


def _distinct(names: list[str]) -> list[str]:
    result: dict[str, None] = {}
    for position, name in enumerate(names, 1):
        name = name or f"column {position}"
        while name in result:
            name = f"{name} ({position})"
        result[name] = None
    return list(result)
