"""What the reader gives back."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from tsrs import checks
from tsrs.data.options import Options
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, plural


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
        For each column that could not be read as numbers, the reason.
    options : Options
        What was chosen for each keyword of `read_table`, under the keyword's name.
        None means that the question did not arise, as for the separator of a workbook.
    sheets : tuple of str
        The sheets of a workbook, or the files of an archive that has several; otherwise empty.
    time_columns : tuple of str
        The columns that could be the time column.
    first_lines : tuple of str
        The start of the file, from line 1. A workbook's rows have tabs between their cells.
    warnings : tuple of Caveat
        Those of the notes that tell of a guess which would change the answer if it were wrong.
        ``detail`` is the column that one concerns, or None for all.
    categories : pandas.DataFrame
        The columns of text that have from 2 to 60 levels, as Categoricals on the rows of ``frame``.
    """

    frame: pd.DataFrame
    notes: tuple[str, ...]
    default_column: str
    unreadable: dict[str, str]
    options: Options
    sheets: tuple[str, ...]
    time_columns: tuple[str, ...]
    first_lines: tuple[str, ...]
    warnings: tuple[Caveat, ...] = ()
    categories: pd.DataFrame = field(default_factory=pd.DataFrame)

    def warnings_about(self, columns: Collection[object]) -> tuple[Caveat, ...]:
        """The warnings that bear on some of the columns."""
        return tuple(each for each in self.warnings if each.detail in (None, *columns))

    def series(self, column: str | None = None) -> "pd.Series[float]":
        """One column, by default the likeliest."""
        name = self.default_column if column is None else column
        name = checks.as_spelled(name, [*self.frame.columns, *self.unreadable])
        if isinstance(name, str) and name in self.unreadable:
            raise InputError(self.unreadable[name])
        return self.frame[checks.one_of(name, "column", list(self.frame.columns))].copy()


def left_out(names: Collection[str]) -> list[str]:
    """The note on columns of text, if there are any."""
    which = f"{plural(len(names), 'column')} {listed(names, 10)}"
    verb = "is" if len(names) == 1 else "are"
    return [f"Left out {which}, which {verb} not all numbers."] if names else []
