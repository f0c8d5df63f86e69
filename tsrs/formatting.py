"""Numbers and users' text, as they appear in messages and results."""

import json
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np
import pandas as pd

_LONGEST_QUOTE = 80
# The names that a script needs for itself, which a user's function must leave to it.
_TAKEN = ("x", "first", "second", "np", "pd", "tsrs", "print", "range", "len")


def quoted(value: object) -> str:
    """A value for a message. Text gets double quotes, by which the pages keep it literal."""
    # Python refuses to write out a very long integer.
    text = f"{Decimal(value):.3e}" if type(value) is int and abs(value) > 10**30 else str(value)
    if len(text) > _LONGEST_QUOTE:
        text = f"{text[: _LONGEST_QUOTE // 2]}…{text[-_LONGEST_QUOTE // 2 :]}"
    return json.dumps(text, ensure_ascii=False) if isinstance(value, str) else text


def listed(values: Iterable[object], most: int = 30) -> str:
    shown = [quoted(value) for value in values]
    rest = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def label_text(label: object) -> str:
    """The label of one of several values. A date loses its midnight."""
    parts = label if isinstance(label, tuple) else (label,)
    return ", ".join(str(part).removesuffix(" 00:00:00") for part in parts)


def literal(value: object) -> str:
    """A label or a setting, as a script can write it."""
    if callable(value):
        name = getattr(value, "__name__", "")
        if not name.isidentifier():
            return "your_function"
        return f"own_{name}" if name in _TAKEN else name
    if isinstance(value, tuple):
        return f"({''.join(f'{literal(part)}, ' for part in value)})"
    if isinstance(value, np.integer | np.floating | np.bool_):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return repr(value).replace("nan", "np.nan").replace("inf", "np.inf")
    if isinstance(value, pd.Period):
        value = value.asfreq("s", "start")
    return repr(value if isinstance(value, int | float | str | None) else str(value))


def joined(phrases: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]


def plural(count: int, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(count, noun)}"


def span_of(counts: Iterable[int]) -> str:
    """One number, or the least and the most."""
    distinct = sorted(set(counts))
    return " to ".join(f"{each:,}" for each in dict.fromkeys([distinct[0], distinct[-1]]))


def rounded(value: float, error: float | None = None) -> str:
    """A number down to the third significant digit of its error, or else of itself."""
    if value == 0:
        return "0"
    size = math.floor(math.log10(abs(value)))
    error_size = math.floor(math.log10(error)) if error else size
    last_digit = max(error_size - 2, size - 15)
    if last_digit >= -8 and size < 15:
        return f"{value:z,.{max(-last_digit, 0)}f}"
    return f"{value:.{max(size - last_digit, 0)}e}"


def supported(value: float, margin: float) -> str:
    """A number for a sentence: down to the first digit of its margin, or the second after 1 or 2.

    One that is not 0 keeps a digit, and so its sign.
    """
    if not value or not margin:
        return rounded(value)
    place = min(math.floor(math.log10(margin / 3)), math.floor(math.log10(abs(value))))
    return rounded(round(value, -place), 300 * 10.0**place)


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def aligned(lines: Sequence[tuple[str, str]]) -> str:
    """Names and texts, in two columns."""
    width = max(len(name) for name, _ in lines)
    return "\n".join(f"{name:<{width}}  {text}" for name, text in lines)
