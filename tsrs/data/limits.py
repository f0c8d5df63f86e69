"""How large a file may be. Each limit is checked before the work that it guards."""

from tsrs.errors import InputError

MEGABYTE = 2**20
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 500 * MEGABYTE
MOST_ROWS = 5_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000

# Titles, headers and footers do not count as rows.
_SPARE_LINES = 1_000
_REMEDY = "Save the part that you need as a new file."


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file is larger than {MOST_BYTES // MEGABYTE} MB. {_REMEDY}")


def check_unpacked_bytes(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to {size // MEGABYTE:,} MB, and the limit is "
            f"{MOST_UNPACKED_BYTES // MEGABYTE} MB. {_REMEDY}"
        )


def check_lines(lines: int, columns: int = 1) -> None:
    """The quick check, before it is known which lines are rows of the table."""
    if lines > MOST_ROWS + _SPARE_LINES:
        check_shape(lines, columns)
    check_shape(min(lines, MOST_ROWS), columns)


def check_shape(rows: int, columns: int) -> None:
    for count, most, noun in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise InputError(
                f"The table has {count:,} {noun}, and the limit is {most:,}. {_REMEDY}"
            )
