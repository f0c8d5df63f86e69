"""A file's cells in rows of any length, and the named columns that are cut from them."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from tsrs.data import limits
from tsrs.data.cells import Cells, Mask, Positions
from tsrs.formatting import quoted
from tsrs.lazy import lazy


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
        self.width = int(widths.max(initial=1))
        limits.check_lines(widths.size, self.width)
        self.cells = cells
        self.widths = widths
        self.lines = np.arange(1, widths.size + 1) if lines is None else lines
        self._starts = np.cumsum(widths) - widths

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[str]], lines: Positions | None = None) -> "Grid":
        widths = np.array([len(row) for row in rows], dtype=np.intp)
        return cls(Cells(chain.from_iterable(rows)).tidied(), widths, lines)

    def __len__(self) -> int:
        return self.widths.size

    def row(self, position: int | np.integer) -> list[str]:
        """One row, padded to the width of the grid."""
        start, width = self._starts[position], self.widths[position]
        return self.cells[start : start + width].tolist() + [""] * (self.width - width)

    def text(self, position: int | np.integer) -> str:
        """What a row says, for a message."""
        return " ".join(filter(None, self.row(position)))

    def block(self, rows: Positions, columns: Sequence[int] | Positions) -> Cells:
        """The cells of a rectangle, row after row. Those past the end of a row are empty."""
        offsets = np.asarray(columns, dtype=np.intp)
        is_past = (offsets >= self.widths[rows, None]).ravel()
        places = (self._starts[rows, None] + offsets).ravel()
        if not is_past.any():
            return self.cells[places]
        return self.cells[np.where(is_past, 0, places)].put(is_past, "")

    def fitting(self, pattern: str, rows: Positions) -> Mask:
        """Which cells of some rows fit a pattern, as a matrix."""
        cells = self.block(rows, range(self.width))
        return cells.matches(pattern).reshape(rows.size, self.width)

    @lazy
    def is_filled(self) -> Mask:
        """Which rows hold something."""
        filled_before = np.concatenate([[0], np.cumsum(self.cells.filled())])
        return np.asarray(filled_before[self._starts + self.widths] > filled_before[self._starts])
