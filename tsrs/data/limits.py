"""How large a file may be. Each limit is checked before the work that it guards."""

from tsrs.errors import InputError

MEGABYTE = 2**20
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 500 * MEGABYTE
MOST_ROWS = 5_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000
MOST_SHEET_CELLS = 10_000_000
MOST_LINE = 2_000_000
MOST_FILES = 10_000
MOST_LAYERS = 4
# For the process that opens a workbook.
MOST_MEMORY = 2048 * MEGABYTE
MOST_SECONDS, MOST_WAIT = 60, 120

# Titles, headers and footers do not count as rows.
_SPARE_LINES = 1_000
_REMEDY = "Save the part that you need as a new file."


class TooLarge(InputError):
    """A file is past one of the limits."""


def check_bytes(size: int, verb: str = "is larger than") -> None:
    if size > MOST_BYTES:
        raise TooLarge(f"The file {verb} {MOST_BYTES // MEGABYTE} MB, the limit. {_REMEDY}")


def check_unpacked_bytes(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise TooLarge(
            f"The file unpacks to {size // MEGABYTE:,} MB, and the limit is "
            f"{MOST_UNPACKED_BYTES // MEGABYTE} MB. {_REMEDY}"
        )


def check_layers(count: int) -> None:
    if count > MOST_LAYERS:
        raise TooLarge(f"The file is packed more than {MOST_LAYERS} times over. Unpack it first.")


def check_lines(lines: int, columns: int = 1, cells: int = 0) -> None:
    """The quick check, before it is known which lines are rows of the table."""
    if lines > MOST_ROWS + _SPARE_LINES:
        check_count(lines, MOST_ROWS, "rows")
    check_count(columns, MOST_COLUMNS, "columns")
    check_count(cells, MOST_CELLS, "cells")


def check_shape(rows: int, columns: int) -> None:
    check_count(rows, MOST_ROWS, "rows")
    check_lines(rows, columns, rows * columns)


def check_sheet(cells: int, rows: int = 0) -> None:
    check_count(cells, MOST_SHEET_CELLS, "cells", "sheet")
    check_count(rows, MOST_ROWS, "rows", "sheet")


def too_costly() -> TooLarge:
    return TooLarge(
        f"Opening the file takes more than the limit of {MOST_MEMORY // 2**30} GB of memory or "
        f"{MOST_SECONDS} seconds. In a workbook, a stray cell far from the table can cause that. "
        "Copy the table to a new workbook, or save it as CSV."
    )


def out_of_memory() -> TooLarge:
    return TooLarge(f"The file is too large for the memory that is free. {_REMEDY}")


def check_count(count: int, most: int, noun: str, owner: str = "table") -> None:
    if count > most:
        raise TooLarge(f"The {owner} has {count:,} {noun}, and the limit is {most:,}. {_REMEDY}")
