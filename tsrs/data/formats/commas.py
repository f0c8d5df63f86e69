"""Whether lines such as "12,5" hold one number each, or two."""

import re

import numpy as np

from tsrs.data import patterns, words
from tsrs.data.cells import Cells
from tsrs.data.doubts import Doubt
from tsrs.data.formats.tokenizer import cells_of_line
from tsrs.formatting import quoted

_PAIR = re.compile(r"\s*([-+−]?[\d. ]{1,15}),(\d+)")
_UNIT = re.compile(r".*[%°=/€$£)].*|[mck]m|kg|hPa|ppm|k?Wh?|USD|EUR")
# Among this many whole numbers, one ends in a zero 24 times in 25.
_ENOUGH_FOR_A_ZERO = 30


def commas_are_decimal(header: str, rows: list[str], decimal: str | None, notes: list[str]) -> bool:
    """The header and the digits decide. Where they leave a doubt, a warning says so."""
    names = cells_of_line(header, ",")
    cells = Cells(rows[:20] if len(names) > 1 else rows).tidied()
    is_lone = cells.matches(f"{patterns.NUMBER}|{patterns.MISSING}") & ~cells.contains(",")
    pairs = [match for row in rows if (match := _PAIR.match(row))]
    if decimal == "," or is_lone.any() or not pairs:
        return bool(decimal == "," or is_lone.any() or len(names) < 2)
    if decimal == ".":
        return len(names) < 2 and all(len(pair[2]) == 3 for pair in pairs)
    is_one, is_sure = _verdict(header, names, [p[1] for p in pairs], [p[2] for p in pairs])
    if not is_sure:
        reading, other = ("one number", "comma") if is_one else ("two numbers", "none")
        rival = "part two columns" if is_one else "be the decimal mark"
        read = f"Read lines such as {quoted(pairs[0].string.strip())} as {reading}"
        remedy = f"If so, choose {other} as the separator (option separator)."
        notes.append(Doubt(f"{read}, but the comma could also {rival}.", remedy))
    return is_one


def _verdict(header: str, names: list[str], left: list[str], right: list[str]) -> tuple[bool, bool]:
    """Whether each line is one number, and whether that is sure."""
    # No whole number starts with a zero. Decimals keep to one length, or drop their last zeros.
    is_proven = any(re.match(r"0\d", each) for each in right) or "-0" in left
    is_trimmed = not any(re.search(r"\d0$", each) for each in right)
    could_be_decimals = is_trimmed or len(set(map(len, right))) == 1
    wholes = [int(each) for each in left if re.fullmatch(r"-?\d+", each)]
    steps = np.diff(wholes)
    counts = steps.size > 0 and steps[0] != 0 and np.mean(steps == np.median(steps)) > 0.8
    are_row_numbers = counts and min(wholes) in {0, 1}
    are_times = counts and (1500 <= wholes[0] < 2200 or wholes[0] >= 100_000)
    if len(names) < 2:
        if is_proven or not counts:
            return True, is_proven or could_be_decimals or bool(names)
        is_two = are_times or (are_row_numbers and not names) or not could_be_decimals
        return not is_two, not could_be_decimals
    # A comma in a name comes before a space or a unit, as in "Rainfall, mm".
    is_prose = not re.search(r",\S", header) or _UNIT.fullmatch(names[-1]) is not None
    if is_proven and (is_prose or not counts):
        return True, is_prose
    if words.names_only_a_time(names[0]) or are_times or (are_row_numbers and not is_prose):
        return False, True
    if is_prose:
        return could_be_decimals and not are_row_numbers, False
    looks_decimal = is_trimmed and len(right) >= _ENOUGH_FOR_A_ZERO and len(set(right)) >= 8
    return False, not looks_decimal
