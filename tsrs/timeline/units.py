"""The calendar's units."""

import re

_YEAR = 365.25
DAYS_IN = {"day": 1, "week": 7, "month": _YEAR / 12, "year": _YEAR, "decade": 10 * _YEAR}
# Those that a column of numbers may be named after.
DAYS_IN_ANY = DAYS_IN | {
    "millisecond": 1 / 86_400_000,
    "second": 1 / 86_400,
    "minute": 1 / 1440,
    "hour": 1 / 24,
    "quarter": _YEAR / 4,
}
_SHORT = {"ms": "millisecond", "s": "second", "sec": "second", "min": "minute", "hr": "hour"}


def unit_named(name: object) -> str | None:
    """The unit that a name such as "Days" or "time_s" stands for."""
    words = re.findall(r"[^\W\d_]+", str(name).casefold())
    units = {_SHORT.get(word, word.removesuffix("s")) for word in words} & set(DAYS_IN_ANY)
    return units.pop() if len(units) == 1 else None


def step_in_words(days: float) -> str | None:
    """The unit that a step of about so many days is, if it is one."""
    return next((unit for unit, size in DAYS_IN_ANY.items() if abs(days / size - 1) < 0.1), None)
