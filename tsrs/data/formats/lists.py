"""A bare list of numbers, on one line or wrapped over several, as people paste them."""

import re

import numpy as np

from tsrs.data import limits, patterns
from tsrs.data.cells import Cells

_PRINTED = re.compile(r"\[1\] |\[[^\[\]]*\]$|(c|array)\([^()]*\)$")
_LONGEST_WRAPPED = 200_000
_FEWEST_ON_A_LINE = 5


def listed_values(text: str) -> Cells | None:
    """The values, after their name if they have one; None if the text is not such a list."""
    text = text.strip()
    names = []
    if named := re.match(r"([^\W\d]\w*)\n(?=[^\n]*$)", text):
        names, text = [named[1]], text[named.end() :]
    if _PRINTED.match(text):  # a vector, as R or NumPy prints it
        text = re.sub(r"(?m)^\s*\[\d+\] |^(c|array)\(", "", text).strip(" []()")
    elif "\n" in text and not _is_wrapped(text):
        return None
    if len(text) > _LONGEST_WRAPPED:
        start = _split(text[:_LONGEST_WRAPPED])[:-1]
        if not len(start) or not start.matches(patterns.NUMBER).any():
            return None
        # A run of spaces counts once or not at all.
        limits.check_lines(max(*map(text.count, ",;|\t"), text.count(" ") - 2 * text.count("  ")))
    values = _split(text)
    is_list = len(values) >= (_FEWEST_ON_A_LINE if names else 2)
    is_list = is_list and bool(values.matches(f"{patterns.NUMBER}|{patterns.MISSING}").all())
    return Cells(names) + values if is_list else None


def _split(text: str) -> Cells:
    # Beside semicolons or bare spaces, a comma between digits belongs to a number.
    between = r"\s*[;|]\s*|,?\s+" if re.search(r"[;|\t ]", text) else r",\n?|\n"
    values, _ = Cells([text.strip(" ,;")]).sub(between, "\n").split("\n")
    return values.tidied()


def _is_wrapped(text: str) -> bool:
    """Whether full lines end in a shorter one, and no line starts with its number or year."""
    if len(text) > _LONGEST_WRAPPED or not re.fullmatch(r"[-+\d.,; \neE]+", text):
        return False
    *full, last = (re.split(r"[,; ]+", line.strip(" ,;")) for line in text.split("\n"))
    if {len(row) for row in full} != {len(full[0])} or len(full[0]) < _FEWEST_ON_A_LINE:
        return False
    starts = Cells(row[0] for row in (*full, last)).floats()
    if starts is None or not np.isfinite(starts).all() or len(last) >= len(full[0]):
        return False
    return not ((starts[1:] >= starts[:-1]).all() or (starts[1:] <= starts[:-1]).all())
