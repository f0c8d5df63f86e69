"""The ways to spell one date."""

import datetime
import re
from contextlib import suppress
from typing import NamedTuple

from tsrs.data import patterns, words


class Spelled(NamedTuple):
    """A date's parts as written, and the length of the period that it names."""

    year: int = 0
    month: int = 0
    day: int = 0
    period: str = ""  # empty if the text is no date
    has_short_year: bool = False
    may_swap: bool = False  # whether the month could be the day


_FILLER = re.compile(
    rf"^{patterns.WEEKDAY}|^fy|(?<=\d)(st|nd|rd|th)\b|\b(de|of|at)\b"
    rf"|({patterns.FOOTNOTE})$|(?<=\d) ?[pret]$"
)
_PARTS = {
    "Y": r"(?P<year>\d{4})",
    "y": r"(?P<year>\d{4}|\d\d)",
    "M": r"(?P<month>\d\d?)",
    "N": rf"(?P<name>{patterns.MONTH})",
    "D": r"(?P<day>\d\d?)",
    "#": r"(?P<count>\d\d?)",
    "_": " ?",
}
# Capitals, "y" and "#" stand for the parts above, and "_" for an optional break.
_SPELLINGS = [
    (re.compile("".join(_PARTS.get(letter, letter) for letter in spelling)), period)
    for spelling, period in {
        "Y M D": "day",
        r"Y(?=\d{4})MD": "day",
        "(?P<swap>)M D y": "day",
        "D_N_y": "day",
        "N_D y": "day",
        "Y_N_D": "day",
        "Y_w#": "week",
        "Y(?: |_mm?)M": "month",
        "M Y": "month",
        "N_y": "month",
        "Y_N": "month",
        "Y_[qtk]#": "quarter",
        "[qt]#_y": "quarter",
        "#[qt]_y": "quarter",
        "Y_[sh]#": "half",
        "Y": "year",
    }.items()
]
_MONTHS_IN = {"quarter": 3, "half": 6}


def spelled(text: str) -> Spelled:
    plain = re.sub(r"[-/.,:' 年月日]+", " ", _FILLER.sub("", text.lower())).strip()
    for spelling, period in _SPELLINGS:
        if match := spelling.fullmatch(plain):
            return _of_parts(match.groupdict(), period)
    return Spelled()


def _of_parts(parts: dict[str, str], period: str) -> Spelled:
    year, day = int(parts["year"]), int(parts.get("day", 1))
    month = words.MONTHS[parts["name"]] if "name" in parts else int(parts.get("month", 1))
    count = int(parts.get("count", 1))
    if period == "week":
        with suppress(ValueError):
            return Spelled(*datetime.date.fromisocalendar(year, count, 1).timetuple()[:3], period)
        return Spelled()
    if period in _MONTHS_IN:
        month = (count - 1) * _MONTHS_IN[period] + 1
    return Spelled(year, month, day, period, len(parts["year"]) == 2, "swap" in parts)
