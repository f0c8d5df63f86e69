"""What stands around the digits of a number: signs, currencies, scales, units and flags."""

import re
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Mask
from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.formatting import quoted

_DIGITS = r"[.,]?\d(?:[\d.,' ]*\d)?(?:e[-+]?\d+)?"
_SCALES = {"k": "e3", "K": "e3", "M": "e6", "mn": "e6", "B": "e9", "bn": "e9"}
_SIGNS = {"0": "", "+0": "", "-0": "-", "(0)": "-", "0-": "-"}
# Statistics offices flag a value as provisional, revised or estimated with a few small letters.
_FLAG = rf"(?<=[0%]) ?(?:{patterns.FOOTNOTE}|[preEPR])$|(?<=0) [bcdefnprsuz]{{1,3}}$"
_ORNAMENTS = {
    _FLAG: "Dropped footnote marks after numbers.",
    f"(?i){patterns.CURRENCY}": "Dropped currency signs.",
    "[%‰]": "Dropped percent signs, so 5% reads as 5.",
}


class Stripped(NamedTuple):
    """Cells as a sign, digits and an exponent; which cells were no numbers; what was done."""

    cells: Cells
    is_unknown: Mask
    notes: list[str]


def strip_affixes(cells: Cells) -> Stripped:
    """A column has few templates, such as "($0)" for "($12.50)", so each is read just once."""
    if cells.matches(f"(?:{patterns.BARE_NUMBER})?").all():
        return Stripped(cells, np.zeros(len(cells), dtype=bool), [])
    templates, which = cells.sub(rf"{_DIGITS}(?:\.$)?", "0").distinct()
    notes: list[str] = []
    unit = _shared_unit(templates)
    if unit == "s":
        notes.append("Read durations as seconds.")
    elif unit:
        notes.append(f"Dropped the unit {quoted(unit)} after numbers.")
    meanings = [_meaning(template.removesuffix(unit), notes) for template in templates]
    signs, exponents = (Cells((each or ("", ""))[part] for each in meanings) for part in (0, 1))
    digits = cells.sub(rf"^.*?({_DIGITS}).*$", r"\1")
    is_unknown = np.array([each is None for each in meanings])[which]
    return Stripped(signs[which].joined(digits).joined(exponents[which]), is_unknown, notes)


def _shared_unit(templates: list[str]) -> str:
    """The word after every number, as in "12 mm"; nothing, if they differ."""
    endings = {template.partition("0")[2] for template in templates if "0" in template}
    ending = endings.pop() if len(endings) == 1 else ""
    is_unit = re.fullmatch(r" ?[A-Za-z°µ/²³]+", ending) and ending not in _SCALES
    return ending.strip() if is_unit else ""


def _meaning(template: str, notes: list[str]) -> tuple[str, str] | None:
    """The sign and the exponent that a template stands for; None if it is not a number's."""
    if not template:
        return "", ""
    found = []
    for pattern, note in _ORNAMENTS.items():
        template, count = re.subn(pattern, "", template)
        found += [note] * count
    exponent = ""
    if scale := re.search(rf"(?<=0) ?({'|'.join(_SCALES)})\b", template):
        template, exponent = template.replace(scale[0], ""), _SCALES[scale[1]]
        found.append("Read K, M and B after numbers as thousands, millions and billions.")
    template = template.replace(" ", "")
    if template not in _SIGNS:
        return None
    if template in {"(0)", "0-"}:
        found.append(f"Read numbers written like {template.replace('0', '5')} as negative.")
    notes += found
    return _SIGNS[template], exponent
