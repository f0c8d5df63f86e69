"""A file's cells in rows of any length, and the named columns that are cut from them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Mask
from tsrs.data import limits
from tsrs.data.cells import Cells, Positions
from tsrs.data.options import Options
from tsrs.data.preview import Preview
from tsrs.formatting import quoted


class Column(NamedTuple):
    """The cells of one column of the table, each with its line in the file."""

    name: str
    cells: Cells
    lines: Positions

    def cite(self, where: Mask) -> str:
        """The first of some cells, for a message."""
        first = where.argmax()
        return f"{quoted(self.cells.at(first))} on line {self.lines[first]:,}"


class Grid:
    """All the cells in one run, row after row; ``widths`` says how many each row has."""

    def __init__(self, cells: Cells, widths: Positions, lines: Positions | None = None) -> None:
        self.cells = cells
        self.widths = widths
        self.lines = np.arange(1, widths.size + 1) if lines is None else lines
        self._starts = np.cumsum(widths) - widths
        # A row's empty cells past its last filled one take no part in the work.
        self.reaches = widths.copy()
        self._holds_something = cells.filled()
        if not self._holds_something.all():
            filled = np.concatenate([[-1], np.flatnonzero(self._holds_something)])
            last = filled[np.searchsorted(filled, self._starts + widths) - 1]
            self.reaches = np.maximum(last + 1 - self._starts, 0)
        self.is_filled: Mask = self.reaches > 0
        self.width = int(self.reaches.max(initial=1))
        limits.check_lines(widths.size, self.width)

    def __len__(self) -> int:
        return self.widths.size

    def row(self, position: int | np.integer) -> list[str]:
        """One row, padded to the width of the grid."""
        start, reach = self._starts[position], self.reaches[position]
        return self.cells[start : start + reach].tolist() + [""] * (self.width - reach)

    def text(self, position: int | np.integer) -> str:
        """What a row says, for a message."""
        start = self._starts[position]
        return " ".join(filter(None, self.cells[start : start + self.reaches[position]].tolist()))

    def block(self, rows: Positions, columns: Sequence[int] | Positions) -> Cells:
        """The cells of a rectangle, row after row. Those past the end of a row are empty."""
        offsets = np.asarray(columns, dtype=np.intp)
        is_past = (offsets >= self.widths[rows, None]).ravel()
        places = (self._starts[rows, None] + offsets).ravel()
        if not is_past.any():
            return self.cells[places]
        return self.cells[np.where(is_past, 0, places)].put(is_past, "")

    def fitting(self, pattern: str, rows: Positions, columns: Positions | None = None) -> Mask:
        """Which cells of some rows fit a pattern, as a matrix: by default, in all the columns."""
        columns = np.arange(self.width) if columns is None else columns
        return self.block(rows, columns).matches(pattern).reshape(rows.size, columns.size)

    def count_filled(self, rows: Positions, column: int) -> int:
        reaching = rows[self.reaches[rows] > column]
        return int(self._holds_something[self._starts[reaching] + column].sum())


class Opened(NamedTuple):
    """A file's cells, how it looks, what was done so far, and the options that it settles."""

    grid: Grid
    preview: Preview
    notes: list[str]
    found: Options = Options()
    head: Sequence[str] = ()  # the first lines of a text, in full
