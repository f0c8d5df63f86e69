"""What stands around the digits of a number: signs, currencies, scales, units and flags."""

import re
from typing import NamedTuple

import numpy as np

from tsrs.data import patterns
from tsrs.data.cells import Cells, Mask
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


class Undressed(NamedTuple):
    """Cells as a sign, digits and an exponent; which cells were no numbers; what was done."""

    cells: Cells
    is_unknown: Mask
    notes: list[str]


def undress(cells: Cells) -> Undressed:
    """Take the dress off. A column has few kinds, such as "($0)", so each is read just once."""
    if cells.matches(f"(?:{patterns.BARE_NUMBER})?").all():
        return Undressed(cells, np.zeros(len(cells), dtype=bool), [])
    dresses, which = cells.sub(rf"{_DIGITS}(?:\.$)?", "0").distinct()
    notes: list[str] = []
    unit = _shared_unit(dresses)
    if unit:
        notes.append(f"Dropped the unit {quoted(unit)} after numbers.")
    meanings = [_meaning(dress.removesuffix(unit), notes) for dress in dresses]
    signs, exponents = (Cells((each or ("", ""))[part] for each in meanings) for part in (0, 1))
    digits = cells.sub(rf"^.*?({_DIGITS}).*$", r"\1")
    is_unknown = np.array([each is None for each in meanings])[which]
    return Undressed(signs[which].joined(digits).joined(exponents[which]), is_unknown, notes)


def _shared_unit(dresses: list[str]) -> str:
    """The word after every number, as in "12 mm"; nothing, if they differ."""
    endings = {dress.partition("0")[2] for dress in dresses if "0" in dress}
    ending = endings.pop() if len(endings) == 1 else ""
    is_unit = re.fullmatch(r" ?[A-Za-z°µ/²³]+", ending) and ending not in _SCALES
    return ending.strip() if is_unit else ""


def _meaning(dress: str, notes: list[str]) -> tuple[str, str] | None:
    """The sign and the exponent that a dress stands for; None if it is not a number's."""
    if not dress:
        return "", ""
    found = []
    for pattern, note in _ORNAMENTS.items():
        dress, count = re.subn(pattern, "", dress)
        found += [note] * count
    exponent = ""
    if scale := re.search(rf"(?<=0) ?({'|'.join(_SCALES)})\b", dress):
        dress, exponent = dress.replace(scale[0], ""), _SCALES[scale[1]]
        found.append("Read K, M and B after numbers as thousands, millions and billions.")
    dress = dress.replace(" ", "")
    if dress not in _SIGNS:
        return None
    if dress in {"(0)", "0-"}:
        found.append(f"Read numbers written like {dress.replace('0', '5')} as negative.")
    notes += found
    return _SIGNS[dress], exponent
