"""The cells of a sheet that hold something, each with its place."""

import datetime
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from typing import NamedTuple

from tsrs.data import limits


class Contents(NamedTuple):
    """The names of a workbook's sheets, and those that are to be tried, in order."""

    sheets: tuple[str, ...]
    tried: tuple[str, ...]

    @classmethod
    def of(cls, is_visible: dict[str, bool], wanted: str | None) -> "Contents":
        sheets = tuple(is_visible)
        if wanted is not None:
            return cls(sheets, (wanted,) if wanted in sheets else ())
        return cls(sheets, tuple(filter(is_visible.get, sheets)) or sheets)


@dataclass
class Sheet:
    """Cells come row after row. Rows and columns count from 0."""

    name: str
    hidden_rows: list[range] = field(default_factory=list)
    rows: "array[int]" = field(default_factory=partial(array, "i"))
    columns: "array[int]" = field(default_factory=partial(array, "i"))
    texts: list[str] = field(default_factory=list)
    is_float: bytearray = field(default_factory=bytearray)

    def add_row(self, row: int, columns: Sequence[int], values: Sequence[object]) -> None:
        if "" in values:
            is_filled = [value != "" for value in values]
            columns, values = [*compress(columns, is_filled)], [*compress(values, is_filled)]
        self.rows.extend([row] * len(values))
        self.columns.extend(columns[: len(values)])
        self.is_float.extend([type(value) is float for value in values])
        self.texts.extend(map(as_text, values))
        limits.check_sheet(len(self.texts), row + 1)


def as_text(value: object) -> str:
    """A value that has a type, as the text that the reader works on."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.6f}".rstrip("0").removesuffix(".") + " s"
    return "" if value is None else str(value).encode(errors="replace").decode()
