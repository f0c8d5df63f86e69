"""Which mark parts the columns of a text."""

import re
from typing import Literal

import numpy as np

from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.data.formats.commas import commas_are_decimal
from tsrs.data.formats.tokenizer import cells_of_line

_HEAD = 300
_LONGEST_LINE = 5_000


def find_separator(lines: Cells, decimal: str | None, notes: list[str]) -> str | Literal[False]:
    """The mark that sets figures apart on the most lines; False if there is just one column."""
    sample = lines[:_HEAD] + lines[_HEAD:].sample()
    sample = sample[~sample.matches(rf"\s*(?:{patterns.COMMENT})?")]
    texts = [line[:_LONGEST_LINE] for line in sample.tolist()]
    votes = {mark: _lines_parted(texts, mark) for mark in "\t;|, "}
    is_whole = sample.tidied().strip('"').matches(patterns.NUMBER)
    most = max(*votes.values(), is_whole.sum())
    likely = [mark for mark, count in votes.items() if 2 * count > most]
    # Commas and spaces also turn up inside numbers and dates, so the other marks go first.
    if not likely or likely[0] not in ", ":
        return likely[0] if likely else False
    mark = " " if likely == [",", " "] and _commas_are_in_numbers(texts) else likely[0]
    if is_whole.sum() < 0.9 * most:
        return mark
    first = int(is_whole.argmax())
    header, rows = texts[first - 1] if first else "", texts[first:_HEAD]
    if mark == ",":
        return False if commas_are_decimal(header, rows, decimal, notes) else mark
    return False if _spaces_are_in_numbers(header, rows) else mark


def _lines_parted(lines: list[str], mark: str) -> int:
    """How many lines the mark cuts into cells, of which one at least is a figure."""
    rows = [row for line in lines if mark in line and len(row := cells_of_line(line, mark)) > 1]
    if not rows:
        return 0
    cells = Cells(cell for row in rows for cell in row).tidied()
    owners = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    return np.unique(owners[cells.matches(patterns.FIGURE)]).size


def _commas_are_in_numbers(lines: list[str]) -> bool:
    """Whether lines such as "2020-01-31 1,5" hold decimal commas, and no header has a comma."""
    if any(re.fullmatch(r"\D*[^\s\d],\S\D*", line) for line in lines[:1]):
        return False
    words = Cells(
        word for line in lines for word in cells_of_line(line, " ") if "," in word
    ).tidied()
    is_number = words.matches(patterns.NUMBER) & ~words.matches(".*,")
    return bool(is_number.sum() >= 0.9 * len(words))


def _spaces_are_in_numbers(header: str, rows: list[str]) -> bool:
    """Whether lines such as "12 500" are one number each. Two would start by counting the rows."""
    starts = [re.match(r"\s*(-?\d{1,15})[, ]", row) for row in rows]
    steps = np.diff([int(start[1]) for start in starts if start])
    counts_rows = steps.size > 0 and steps[0] != 0 and np.mean(steps == np.median(steps)) > 0.8
    is_named_once = len(cells_of_line(header, " ")) == 1
    return not (all(starts) and counts_rows) or (is_named_once and steps.size < 9)
