"""The start of a file as it stands, for a user to check a reading against."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

SHOWN_LINES = 100
_LONGEST_LINE = 300


class Preview(NamedTuple):
    """The first lines, from line 1; for a workbook, also its sheets and the one shown."""

    lines: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None


def first_lines(text: str) -> tuple[str, ...]:
    lines = islice(re.finditer(r"([^\n]*)\n|([^\n]+)", text), SHOWN_LINES)
    return tuple(_shortened(line[1] or line[2] or "") for line in lines)


def first_rows(rows: Iterable[Sequence[str]]) -> tuple[str, ...]:
    """Rows of cells as lines, with tabs between the cells."""
    lines = ("\t".join(" ".join(cell.split()) for cell in row) for row in islice(rows, SHOWN_LINES))
    return tuple(_shortened(line.rstrip("\t")) for line in lines)


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
