"""`read_table` and `read_series`."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from tsrs import checks
from tsrs.data.cells import read_cells
from tsrs.data.numbers import looks_numeric, read_numbers
from tsrs.data.source import Source, read_text
from tsrs.data.times import find_times, is_bookkeeping
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted


@dataclass(frozen=True, eq=False)
class Table:
    """What was read from a file.

    Attributes
    ----------
    frame : pandas.DataFrame
        The numeric columns, oldest row first, indexed by time where the file gives it.
    notes : tuple of str
        What was inferred or changed on the way.
    default_column : str
        The likeliest series.
    unreadable : dict
        For each column that is not in ``frame``, the reason.
    """

    frame: pd.DataFrame
    notes: tuple[str, ...]
    default_column: str
    unreadable: dict[str, str]

    def series(self, column: str | None = None) -> "pd.Series[float]":
        """One column, by default the likeliest."""
        name = self.default_column if column is None else column
        if isinstance(name, str) and name in self.unreadable:
            raise InputError(self.unreadable[name])
        return self.frame[checks.one_of(name, "column", list(self.frame.columns))].copy()


def read_table(file: Source) -> Table:
    r"""Read every numeric column of a CSV file.

    Parameters
    ----------
    file : path, bytes or open file
        Text with commas, semicolons or tabs between the columns, and at most one header line.

    Returns
    -------
    Table
        With ``frame`` (the numeric columns, in time order) and ``notes`` (what was inferred).

    Raises
    ------
    InputError
        If no column can be read. The message names the line and the cell.

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.read_table(b"date,rain\n2024-02-01,3.5\n2024-01-01,1.0\n")
    >>> table.frame["rain"].tolist()
    [1.0, 3.5]
    >>> table.notes
    ('Took the time from column "date".', 'Reversed the rows, which ran from newest to oldest.')
    """
    notes: list[str] = []
    cells = read_cells(read_text(file), notes)
    times = find_times(cells)
    if times is not None:
        cells = cells.drop(columns=times.name)
    columns: dict[str, pd.Series[float]] = {}
    unreadable: dict[str, str] = {}
    for name in cells.columns:
        try:
            columns[name] = read_numbers(cells[name])
        except InputError as error:
            unreadable[name] = str(error)
    default = _likeliest(cells, columns)
    if not columns:
        raise InputError(unreadable[default])
    frame = _in_time_order(pd.DataFrame(columns), times, notes)
    notes.extend(
        f"Left out column {quoted(name)}, which is not all numbers." for name in unreadable
    )
    return Table(frame, tuple(notes), default, unreadable)


def read_series(file: Source, column: str | None = None) -> "pd.Series[float]":
    r"""Read one series from a CSV file.

    Parameters
    ----------
    file : path, bytes or open file
        As for `read_table`.
    column : str, optional
        The column's name. By default the first that holds numbers other than times or row numbers.

    Returns
    -------
    pandas.Series
        Floats, oldest first, with gaps as NaN.

    Raises
    ------
    InputError
        If the column is unknown, or holds text. The message names the line and the cell.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.read_series(b"year,flow\n1871,1120\n1872,\n1873,963\n").tolist()
    [1120.0, nan, 963.0]
    """
    return read_table(file).series(column)


def _likeliest(cells: pd.DataFrame, columns: "dict[str, pd.Series[float]]") -> str:
    """The first column of measurements.

    One with a stray word in it still counts: an error is better than quietly taking the next.
    """
    for name in cells.columns:
        if name in columns:
            if not is_bookkeeping(columns[name]):
                return name
        elif any(cells[name]) and looks_numeric(cells[name]):
            return name
    return str(list(columns or cells.columns)[-1])


def _in_time_order(
    frame: pd.DataFrame, times: "pd.Index[Any] | None", notes: list[str]
) -> pd.DataFrame:
    if times is None:
        notes.append("Found no column of times, so the rows are taken as oldest first.")
        return frame.reset_index(drop=True)
    notes.append(f"Took the time from column {quoted(times.name)}.")
    if repeats := int(times.duplicated().sum()):
        if 2 * repeats >= times.size:
            raise InputError(
                f"{repeats:,} of {times.size:,} rows repeat a time in column {quoted(times.name)}, "
                "so the file seems to stack several series. Give each its own column."
            )
        notes.append(f"Kept {counted(repeats, 'row')} with a repeated time.")
    frame = frame.set_axis(times)
    if times.is_monotonic_increasing:
        return frame
    if times.is_monotonic_decreasing:
        notes.append("Reversed the rows, which ran from newest to oldest.")
        return frame.iloc[::-1]
    notes.append("Sorted the rows by time.")
    return frame.sort_index(kind="stable")
