"""Values that have a type, from a workbook or JSON, as the text that the reader works on."""

import datetime
from collections.abc import Sequence

from tsrs.data.grid import Grid


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value).encode(errors="replace").decode()


def typed_grid(rows: Sequence[Sequence[object]]) -> Grid:
    return Grid.of_rows([[_as_cell(value) for value in row] for row in rows])


def _as_cell(value: object) -> str:
    """A float with three decimals gets a fourth, so that its point cannot mark thousands."""
    text = as_text(value)
    has_three_decimals = isinstance(value, float) and text[-4:-3] == "." and "e" not in text
    return f"{text}0" if has_three_decimals else text
