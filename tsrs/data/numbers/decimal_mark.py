"""Whether the point or the comma is the decimal mark. Only numbers like 1,234 leave a doubt."""

import re
from collections import Counter
from collections.abc import Iterable

from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.data.grid import Column
from tsrs.errors import InputError
from tsrs.formatting import quoted

OTHER_MARK = {".": ",", ",": "."}
WRITTEN_WITH = {mark: rf"[-+]?{digits}" for mark, digits in patterns.DIGITS.items()}
_EITHER = rf"[-+]?[1-9]\d{{0,2}}[.,]\d{{3}}{patterns.EXPONENT}"


def evident_mark(cells: Cells) -> str | None:
    """The mark that a column's own numbers prove, if they prove one."""
    for some in (cells.sample(), cells):
        if not some.contains("[.,]").any():
            continue
        point, comma = (some.matches(WRITTEN_WITH[mark]) for mark in ".,")
        if lead := int((point & ~comma).sum() - (comma & ~point).sum()):
            return "." if lead > 0 else ","
    return None


def commonest(marks: Iterable[str | None]) -> str | None:
    return next((mark for mark, _ in Counter(filter(None, marks)).most_common(1)), None)


def implied_mark(column: Column, separator: object, notes: list[str]) -> str:
    """The mark of a column that proves none, in a file that proves none."""
    is_doubtful = column.cells.matches(_EITHER)
    if not is_doubtful.any():
        return "."
    example = column.cells.at(is_doubtful.argmax())
    mark = "," if "," in example else "."
    if separator == ",":
        decimal = "."
    elif _has_hundreds(column.cells):
        decimal = OTHER_MARK[mark]
    elif (mark == ",") == (separator == ";"):  # Semicolons go with decimal commas.
        decimal = mark
    else:
        raise InputError(
            f"Column {quoted(column.name)} has numbers such as {column.cite(is_doubtful)}, whose "
            "mark could set off either decimals or thousands. Choose the decimal mark (option "
            "decimal)."
        )
    if mark == "," or decimal == ",":
        reading = example.replace(OTHER_MARK[decimal], "").replace(",", ".")
        notes.append(
            f"Read {quoted(example)} as {reading}. If that is wrong, choose the decimal mark "
            "(option decimal)."
        )
    return decimal


def _has_hundreds(cells: Cells) -> bool:
    """Beside 963 and 874, the number 1.120 is a little larger, not a thousand times smaller."""
    hundreds, _ = cells[cells.matches(r"[-+]?[1-9]\d\d")].distinct()
    return any(not re.fullmatch(r"-?999|100", each) for each in hundreds)
