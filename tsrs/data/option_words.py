"""The reader's options as people type them, on the command line and in a link."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from tsrs import checks

NONE = "none"
SEPARATOR_WORDS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
DECIMAL_WORDS = {"point": ".", "comma": ","}

_READERS: dict[str, Callable[[str], object]] = {
    "sheet": str,
    "separator": lambda word: SEPARATOR_WORDS.get(word, word),
    "decimal": lambda word: DECIMAL_WORDS.get(word, word),
    "header_row": lambda word: checks.whole(
        checks.parsed(word, "The header row"), "The header row", 1
    ),
    "time_column": str,
    "day_first": lambda word: checks.one_of(word, "answer to day first", ("yes", "no")) == "yes",
    # A comma between digits belongs to a number.
    "missing_codes": lambda words: re.findall(r"(?:\d,\d|[^\s;,])+", words),
    "encoding": str.strip,
    "time_format": str.strip,
}
OPTION_NAMES = tuple(_READERS)
_MAY_BE_NONE = ("separator", "header_row", "time_column", "missing_codes")


def keywords(typed: Mapping[str, str | None]) -> dict[str, Any]:
    """For `read_table`. An option that is absent or empty is left to be inferred."""
    return {
        name: False if word == NONE and name in _MAY_BE_NONE else read(word)
        for name, read in _READERS.items()
        if (word := typed.get(name))
    }


def renaming_options(message: str, rename: Callable[[str], str]) -> str:
    """The reader's message, with each option called what its reader knows it as."""
    return re.sub(rf"\(option ({'|'.join(OPTION_NAMES)})\)", lambda m: f"({rename(m[1])})", message)
