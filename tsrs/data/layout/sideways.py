"""Tables with the times across the top and one series a row, as the World Bank writes them."""

import numpy as np

from tsrs.data import limits, patterns
from tsrs.data.cells import Cells, Positions
from tsrs.data.grid import Column, Grid
from tsrs.data.layout.header import distinct
from tsrs.data.times.datetimes import runs_one_way

_REACH = 50
_FEWEST_TIMES = 3
_YEAR = r"(?:1[6-9]|2[01])\d\d"
_DRESSED_YEAR = rf"^(?:x|yr?|fy ?)?({_YEAR})(?: \[yr\d+\]| ?(?:{patterns.FOOTNOTE}))?$"


def find_times_across(grid: Grid, header: int | None) -> tuple[int, Positions] | None:
    """The row that holds the times, and their columns; None for an upright table."""
    if grid.width < _FEWEST_TIMES:
        return None
    rows = np.arange(min(len(grid), _REACH)) if header is None else np.array([header])
    cells = _undressed(grid.block(rows, range(grid.width)))
    is_time = cells.matches(f"{patterns.DATE}|{_YEAR}").reshape(rows.size, -1)
    is_figure = cells.matches(patterns.FIGURE).reshape(rows.size, -1)
    for at in np.flatnonzero(is_time.sum(axis=1) >= _FEWEST_TIMES)[:1]:
        row, columns = int(rows[at]), np.flatnonzero(is_time[at])
        is_first = (is_figure[:at, columns].mean(axis=1) < 0.5).all()
        if is_first and (is_figure[at] == is_time[at]).all() and _are_times(grid, row, columns):
            return row, columns
    return None


def turned_upright(grid: Grid, header: int, columns: Positions) -> list[Column]:
    """A column of times, and one for each row that has a figure."""
    below = np.arange(header + 1, len(grid))
    has_figure = grid.block(below, columns).matches(patterns.NUMBER).reshape(below.size, -1)
    # Another row of the same times starts another table.
    is_repeat = grid.block(below, columns[:2]).tolist()
    pairs = list(zip(is_repeat[::2], is_repeat[1::2], strict=True))
    opening = tuple(grid.block(np.array([header]), columns[:2]).tolist())
    end = pairs.index(opening) if opening in pairs else below.size
    rows = below[:end][has_figure[:end].any(axis=1)]
    limits.check_shape(columns.size, rows.size)
    names = distinct(["time", *_labels(grid, rows, int(columns[0]))])
    cells = [grid.block(np.array([row]), columns) for row in (header, *rows)]
    cells[0] = _undressed(cells[0])
    return [
        Column(name, each, np.full(columns.size, grid.lines[row]))
        for name, each, row in zip(names, cells, (header, *rows), strict=True)
    ]


def _undressed(cells: Cells) -> Cells:
    """Years as plain numbers, where R wrote X1960 and the World Bank 1960 [YR1960]."""
    return cells.sub(_DRESSED_YEAR, r"\1")


def _are_times(grid: Grid, row: int, columns: Positions) -> bool:
    """Values can look like years, and a record can hold several dates."""
    times = _undressed(grid.block(np.array([row]), columns))
    below = grid.block(np.arange(row + 1, len(grid))[:_REACH], columns)
    if not below.matches(patterns.NUMBER).any() or below.matches(patterns.DATE).mean() > 0.2:
        return False
    if (years := times.floats()) is None:
        return True
    return runs_one_way(years) and np.isin(np.abs(np.diff(years)), (1, 5, 10)).mean() > 0.7


def _labels(grid: Grid, rows: Positions, width: int) -> list[str]:
    """Name each row by as few of the cells before its values as tell the rows apart."""
    labels = [""] * rows.size
    for column in range(width):
        cells = grid.block(rows, [column]).tolist()
        longer = [f"{label} {cell}".strip() for label, cell in zip(labels, cells, strict=True)]
        if len(set(longer)) > len(set(labels)) or (rows.size == 1 and not labels[0]):
            labels = longer
    return labels
