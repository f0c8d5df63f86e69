"""The library's messages name arguments. A page says the same in the words of its controls."""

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
_METHODS = {
    "auto": "the recommended interval, on the Answer page",
    "cautious": "the cautious method",
}


def for_a_page(message: str) -> str:
    parts = getattr(message, "parts", {})
    words = dict(parts.get("page", {}))
    for name in parts.get("methods", ()):
        words[f'"{name}"'] = _METHODS.get(name) or METHODS[name]().mention
    for name in _SETTINGS.keys() & parts.get("settings", ()):
        words |= {f"{name} must": f"{_SETTINGS[name]} must", f"{name} =": _SETTINGS[name]}
    for phrase, own in words.items():
        message = message.replace(phrase, own)
    return renaming_options(
        message, lambda name: f"“{READING_LABELS[name]}”, under “How it was read”"
    )
