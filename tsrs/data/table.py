"""`read_table` and `read_series`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from tsrs.data.options import Options, as_codes
from tsrs.data.preview import Preview
from tsrs.data.result import Table
from tsrs.data.source import Source, content_of
from tsrs.errors import InputError, issue_warnings


def read_table(
    file: Source,
    *,
    sheet: str | None = None,
    separator: str | Literal[False] | None = None,
    decimal: str | None = None,
    header_row: int | Literal[False] | None = None,
    time_column: str | Literal[False] | None = None,
    day_first: bool | None = None,
    missing_codes: Iterable[float | str] | Literal[False] | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
) -> Table:
    r"""Read every series in a file, as its owner saved it.

    Each option that is left as None is inferred from the file.

    Parameters
    ----------
    file : path, bytes or open file
        Delimited text, a workbook (xlsx, xlsb, xls or ods), Parquet, Stata or JSON; also packed
        with gzip, bzip2, xz, zip or tar. A path is a local file.
    sheet : str, optional
        The name of a workbook's sheet, of a file in an archive, or of a list in JSON.
    separator : str or False, optional
        The mark between columns, where " " stands for runs of spaces. False for a single column.
    decimal : {".", ","}, optional
        The decimal mark. The other of the two may then set off thousands.
    header_row : int or False, optional
        The line that names the columns, counted from 1 as in an editor. False for no header.
    time_column : str or False, optional
        The name of the column of times, or of years if other columns complete them.
        False to take the rows as they stand, oldest first.
    day_first : bool, optional
        Whether 01/02/2020 is the first of February.
    missing_codes : list of numbers or words, optional
        What stands for a missing value in any column, in place of the codes that would be inferred.
        An empty list, or False, for none. Empty cells and marks such as NA are always missing.
    encoding : str, optional
        The encoding of text, such as "windows-1251". UTF-8, UTF-16 and Windows-1252 need not be
        named.
    time_format : str, optional
        How the times are written, where they can be read in two ways: "spreadsheet", "years",
        "seconds", "milliseconds", "numbers", or a layout such as "YYMMDD".

    Returns
    -------
    Table
        With ``frame`` (the numeric columns, in time order), ``notes`` (what was inferred or
        repaired) and ``options`` (what was chosen for each option).

    Raises
    ------
    InputError
        If no column can be read, or the reading depends on a guess that the file cannot settle.
        The message names the cause, and the option that settles it.

    Warns
    -----
    TsrsWarning
        For each guess that would change the answer if it were wrong. ``warnings`` lists them too.

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.read_table(b"Rainfall\ndate;rain\n29.02.2024;3,5\n31.01.2024;1,0\n")
    >>> table.frame["rain"].tolist()
    [1.0, 3.5]
    >>> print(*table.notes, sep="\n")
    Split the columns at semicolons.
    Skipped 1 title line.
    Read the comma as the decimal mark.
    Took the time from column "date".
    Read the dates with the day first.
    Reversed the rows, which ran from newest to oldest.
    >>> table.options.header_row
    2
    """
    options = sheet, separator, decimal, header_row, time_column, day_first, missing_codes
    table = read_quietly(file, *options, encoding, time_format)
    issue_warnings(table.warnings)
    return table


def read_series(
    file: Source,
    column: str | None = None,
    *,
    sheet: str | None = None,
    separator: str | Literal[False] | None = None,
    decimal: str | None = None,
    header_row: int | Literal[False] | None = None,
    time_column: str | Literal[False] | None = None,
    day_first: bool | None = None,
    missing_codes: Iterable[float | str] | Literal[False] | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
) -> "pd.Series[float]":
    r"""Read one series from a file, as its owner saved it.

    Parameters
    ----------
    file : path, bytes or open file
        As for `read_table`.
    column : str, optional
        The column's name, or the series' label where several are stacked. By default the likeliest
        series, which is never a row number or a time.
    sheet, separator, decimal, header_row, time_column, day_first, missing_codes : optional
        As for `read_table`, whose result also tells what was inferred.
    encoding, time_format : str, optional
        As for `read_table`.

    Returns
    -------
    pandas.Series
        Floats, oldest first, with gaps as NaN.

    Raises
    ------
    InputError
        As for `read_table`, and if the column is unknown or holds text.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.read_series(b"year,flow\n1871,1120\n1872,0\n1873,963\n", missing_codes=[0]).tolist()
    [1120.0, nan, 963.0]
    """
    options = sheet, separator, decimal, header_row, time_column, day_first, missing_codes
    table = read_quietly(file, *options, encoding, time_format)
    series = table.series(column)
    issue_warnings(table.warnings_about([series.name]))
    return series


def read_quietly(file: Source, *options: Any, **named: Any) -> Table:
    """As `read_table`, for a caller that shows the warnings itself."""
    from tsrs.data.reading import read  # here, so that `import tsrs` does not wait for the reader

    given = Options(*options, **named)
    checked = replace(given, missing_codes=as_codes(given.missing_codes)).checked()
    return read(content_of(file), checked)


def preview(file: Source, sheet: str | None = None, encoding: str | None = None) -> Preview:
    r"""Show a file whether or not it can be read. One that cannot be opened shows as empty.

    Examples
    --------
    >>> preview(b"Rainfall\nnone so far\n").lines
    ('Rainfall', 'none so far')
    """
    from tsrs.data.formats.opening import look_at  # loads Arrow

    try:
        return look_at(content_of(file), Options(sheet, encoding=encoding).checked())
    except (InputError, MemoryError):
        return Preview()
