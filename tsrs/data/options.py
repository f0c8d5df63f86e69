"""The choices that the reader makes, and that a user can make instead."""

import codecs
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal

import numpy as np

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import quoted

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes", " ": "runs of spaces"}
DECIMAL_MARKS = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Options:
    """The keywords of `read_table`, which describes them.

    As a request, None means "infer". As the record of a reading, it means "did not arise".
    In both, False means that the file has no such thing.
    """

    sheet: str | None = None
    separator: str | Literal[False] | None = None
    decimal: str | None = None
    header_row: int | Literal[False] | None = None
    time_column: str | Literal[False] | None = None
    day_first: bool | None = None
    missing_codes: tuple[float | str, ...] | None = None
    encoding: str | None = None
    time_format: str | None = None

    @property
    def missing_words(self) -> list[str]:
        return [code for code in self.missing_codes or () if isinstance(code, str) and code]

    def completed_by(self, found: "Options") -> "Options":
        return replace(found, **{name: it for name, it in vars(self).items() if it is not None})

    def checked(self) -> "Options":
        """The same options, if each could suit some file."""
        for name in ("sheet", "time_format"):
            if not isinstance(text := getattr(self, name), str | None):
                raise InputError(f"{name} must be the name of one, got {quoted(text)}.")
        if self.separator is not None and self.separator is not False:
            _check_separator(self.separator)
        if self.decimal is not None:
            checks.one_of(self.decimal, "decimal mark", DECIMAL_MARKS)
        if not isinstance(self.time_column, str | None) and self.time_column is not False:
            raise InputError(
                "time_column must be the name of a column, or False for none, got "
                f"{quoted(self.time_column)}."
            )
        if not isinstance(self.day_first, bool | np.bool_ | None):
            raise InputError(f"day_first must be True or False, got {quoted(self.day_first)}.")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.header_row is None or self.header_row is False:
            return self
        if isinstance(self.header_row, Real) and self.header_row == 0:
            raise InputError("header_row counts lines from 1, got 0. For no header, give False.")
        return replace(self, header_row=checks.whole(self.header_row, "header_row", 1))


def as_codes(codes: object) -> tuple[float | str, ...] | None:
    """Missing codes as numbers where they are numbers, and otherwise as words."""
    if codes is None:
        return None
    if codes is False:
        return ()
    if isinstance(codes, str | bytes) or not isinstance(codes, Iterable):
        return (_code(codes),)
    return tuple(dict.fromkeys(map(_code, codes)))


def _code(code: object) -> float | str:
    if isinstance(code, str):
        try:
            number = float(code.replace("−", "-").replace(",", "."))
        except ValueError:
            number = math.nan
        return number if math.isfinite(number) else code.strip()
    if isinstance(code, Real):
        return checks.number(code, "Each of missing_codes")
    raise InputError(f"missing_codes must be a list of numbers or words, got {quoted(code)}.")


def _check_separator(separator: object) -> None:
    is_one_mark = isinstance(separator, str) and len(separator) == 1 and separator.isascii()
    if not is_one_mark or str(separator).isalnum() or separator in {'"', "\n", "\r", "\0"}:
        raise InputError(
            'separator must be one mark such as "," or ";", a tab, a space, or False for a single '
            f"column, got {quoted(separator)}."
        )


def _check_encoding(encoding: str) -> None:
    try:
        "0".encode(encoding)
        # These are Python's own transforms, in which no file is written.
        is_known = not re.search("escape|idna|punycode", codecs.lookup(encoding).name)
    except (LookupError, TypeError, ValueError):
        is_known = False
    if not is_known:
        raise InputError(
            f"Unknown encoding {quoted(encoding)}. Give a name such as utf-8, utf-16, "
            "windows-1251 or shift-jis (option encoding)."
        )
