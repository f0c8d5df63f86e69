"""From delimited text to a grid."""

import re
from typing import Literal

import numpy as np

from tsrs.data import limits
from tsrs.data.cells import Cells
from tsrs.data.formats.aligned import split_at_spaces
from tsrs.data.formats.lists import listed_values
from tsrs.data.formats.separators import find_separator
from tsrs.data.formats.tokenizer import tokenize
from tsrs.data.grid import Grid
from tsrs.data.options import SEPARATORS, Options
from tsrs.formatting import quoted


def split_text(
    text: str, options: Options, notes: list[str]
) -> tuple[Grid, str | Literal[False] | None]:
    """The grid, and the separator that gave it."""
    separator = options.separator
    limits.check_lines(text.count("\n"))
    if separator is None and (values := listed_values(text)) is not None:
        notes.append("Read the text as a list of values.")
        return Grid(values, np.ones(len(values), dtype=np.intp)), separator
    if hint := re.match(r'"?sep=([^\w\n"])"?(?=\n)', text):  # Excel's way to name the separator
        text = text[hint.end() :]
        separator = hint[1] if separator is None else separator
    lines, _ = Cells([text]).split("\n")
    limits.check_count(int(lines.lengths().max()), limits.MOST_LINE, "bytes on one line", "file")
    if separator is None:
        separator = find_separator(lines, options.decimal, notes)
    if separator is False:
        if lines.sample().matches(r"\s*-?\d+,\d+\s*").any():
            notes.append("Read each line as one number, with no separator.")
        return Grid(lines.tidied().strip('"'), np.ones(len(lines), dtype=np.intp)), False
    if separator != ",":
        notes.append(f"Split the columns at {SEPARATORS.get(separator) or quoted(separator)}.")
    if separator == " ":
        return split_at_spaces(lines), separator
    limits.check_lines(len(lines), cells=text.count(separator))
    return tokenize(text, lines, separator), separator
