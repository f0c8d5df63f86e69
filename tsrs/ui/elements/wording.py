"""The library's messages name arguments. A page says the same in the words of its controls."""

import re
from collections.abc import Callable

from tsrs.data.option_words import renaming_options
from tsrs.methods import METHODS

READING_LABELS = {
    "sheet": "Sheet",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "header_row": "Header row",
    "time_column": "Time column",
    "day_first": "Day first",
    "missing_codes": "Missing codes",
    "encoding": "Encoding",
    "time_format": "Time format",
}
_SETTINGS = {
    "block_length": "The block length",
    "order": "The order",
    "gap": "The gap",
    "bandwidth": "The bandwidth",
    "period": "The season's period",
    "lag": "The lag",
    "ar": "The AR part",
    "ma": "The MA part",
}
_RECOMMENDED = "the recommended interval, on the Answer page"


def _method(match: re.Match[str]) -> str:
    if match[1] in ("auto", "cautious"):
        return _RECOMMENDED if match[1] == "auto" else "the cautious method"
    return METHODS[match[1]]().mention if match[1] in METHODS else match[0]


_REWORDINGS: dict[str, str | Callable[[re.Match[str]], str]] = {
    rf"(?:^|(?<=\. ))({'|'.join(_SETTINGS)})(?: =|(?= must))": lambda match: _SETTINGS[match[1]],
    r"alpha \+ beta": "α + β",
    'weights="tapered" needs': "Tapered weights need",
    'weights="flat"': "flat weights",
    'the "auto" method': _RECOMMENDED,
    'the method "gsbb"': "GSBB",
    "Give it an index of dates, or ask": "Ask",
    "leave that column as it is": "give that column no transform under “Own steps”",
    "whichever they stand for.": "whichever they stand for. That is on the Series page.",
    "Give the series an index of dates": "Choose one value for each row",
    r'(?:(?<=[Uu]se )|(?<=Try )|(?<=[,"] or )|(?<=such as )|(?<=place with ))"(\w+)"': _method,
    ", or pass a built-in statistic by its name": "",
    "Leave exact out, or use": "Use",
    r"with tsrs\.estimate on one of them": "on the Answer page",
}


def for_a_page(message: str) -> str:
    for pattern, replacement in _REWORDINGS.items():
        message = re.sub(pattern, replacement, message)
    return renaming_options(
        message, lambda name: f"“{READING_LABELS[name]}”, under “How it was read”"
    )
