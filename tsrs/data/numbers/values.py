"""Reading each column as numbers, or saying why it cannot be."""

from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Mask
from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.data.doubts import Doubt
from tsrs.data.grid import Column
from tsrs.data.numbers import decimal_mark
from tsrs.data.numbers.affixes import Stripped, strip_affixes
from tsrs.data.numbers.remarks import without_words
from tsrs.data.options import Options
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted

# Statistics offices write "x" for "does not apply". Above the numbers it would be a name.
_MISSING = f"{patterns.MISSING}|x"
# Some archives put "?" where a minus sign was lost, so the number beside it cannot be trusted.
_QUERIED = r"\?[-\d.,]+|[-\d.,]+\?"
_BELOW = r"^(?:<=?|≤) ?([^-−(])"


class Numbers(NamedTuple):
    """The columns that were read, the reason for each that was not, and what was inferred."""

    values: dict[str, Floats]
    unreadable: dict[str, str]
    decimal: str
    missing_words: tuple[str, ...]


def read_numbers(columns: list[Column], options: Options, notes: list[str]) -> Numbers:
    columns, missing_words = without_words(columns, options.missing_codes is None, notes)
    unreadable = {}
    bare: dict[str, Stripped] = {}
    for column in columns:
        if looks_numeric(column.cells):
            bare[column.name] = _bare(column)
        else:
            unreadable[column.name] = _why_not_numeric(column)
    evident = {name: decimal_mark.evident_mark(each.cells) for name, each in bare.items()}
    usual = decimal_mark.commonest(evident.values())
    values, used = {}, {}
    for column in (each for each in columns if each.name in bare):
        cells, is_unknown, own_notes = bare[column.name]
        try:
            _refuse_text(column, is_unknown)
            mark = options.decimal or evident[column.name] or usual
            mark = mark or decimal_mark.implied_mark(
                column._replace(cells=cells), options.separator, own_notes
            )
            numbers = _floats(column, cells, mark, options, own_notes)
            values[column.name] = _halving_limits(column, numbers, own_notes)
        except InputError as error:
            unreadable[column.name] = str(error)
        else:
            used[column.name] = mark if cells.sample().contains("[.,]").any() else None
            notes += own_notes
    decimal = options.decimal or decimal_mark.commonest(used.values()) or "."
    return Numbers(values, unreadable, decimal, missing_words)


def looks_numeric(cells: Cells) -> bool:
    """Whether a column is meant to hold numbers, even if some cannot be read."""
    for some in (cells.sample(), cells):
        present = some[~some.matches(_MISSING)]
        if len(present):
            present = present.sample()
            if present.floats() is not None:
                return True
            # "2020Jan" passes for a number with a unit.
            is_number = present.matches(patterns.NUMBER) & ~present.matches(patterns.DATE)
            return bool(is_number.mean() >= 0.5)
    return False


def _bare(column: Column) -> Stripped:
    """The digits of each number, and nothing where a value is missing."""
    cells = column.cells
    values = cells.floats()
    if values is not None and (np.isfinite(values) | ~cells.filled()).all():
        return Stripped(cells, np.zeros(values.size, dtype=bool), [])
    notes = []
    is_missing = cells.matches(_MISSING) & cells.filled()
    if is_missing.any():
        notes += [
            f"Read {quoted(mark)} as missing." for mark in cells[is_missing].distinct()[0][:5]
        ]
    if (is_queried := cells.matches(_QUERIED) & ~is_missing).any():
        notes.append(
            f"Read {counted(int(is_queried.sum()), 'value')} with a question mark as missing, "
            f"such as {column.cite(is_queried)}."
        )
    undressed = strip_affixes(cells.put(is_missing | is_queried, "").sub(_BELOW, r"\1"))
    return undressed._replace(notes=notes + undressed.notes)


def _floats(column: Column, cells: Cells, mark: str, options: Options, notes: list[str]) -> Floats:
    values = cells.floats() if mark == "." else None
    if values is None:
        values = _in_plain_notation(column, cells, mark, options, notes).floats()
    if values is None:  # a scale on top of an exponent
        raise InputError(_why_not_numeric(column))
    _refuse_infinite(column, np.isinf(values))
    if np.isnan(values).all():
        raise InputError(_is_empty(column))
    return values


def _halving_limits(column: Column, values: Floats, notes: list[str]) -> Floats:
    """A value below a limit is small, not missing: leaving it out would raise the mean."""
    if column.cells.floats() is not None or not (is_below := column.cells.contains(_BELOW)).any():
        return values
    message = (
        f"Took half the limit for {counted(int(is_below.sum()), 'value')} below one in column "
        f"{quoted(column.name)}, such as {column.cite(is_below)}."
    )
    notes.append(Doubt(message, "For another amount, put it in their place.", column.name))
    return np.where(is_below, values / 2, values)


def _in_plain_notation(
    column: Column, cells: Cells, mark: str, options: Options, notes: list[str]
) -> Cells:
    fits = cells.matches(f"(?:{decimal_mark.WRITTEN_WITH[mark]})?")
    # A workbook's own numbers have a point, whatever mark was typed in the cells of text.
    is_native = ~fits & (options.separator is None) & cells.matches(r"-?\d+\.\d+(?:e[-+]\d+)?")
    if (is_wrong := ~fits & ~is_native).any():
        raise InputError(
            f"Column {quoted(column.name)} has {column.cite(is_wrong)}, which is not a number with "
            f"{quoted(mark)} as its decimal mark. Correct it, or choose the decimal mark (option "
            "decimal)."
        )
    if mark == "," and cells.contains(",").any():
        notes.append("Read the comma as the decimal mark.")
    plain = cells
    if (fits & cells.contains(f"[ '{decimal_mark.OTHER_MARK[mark]}]")).any():
        notes.append("Dropped the marks between thousands.")
        plain = plain.replace(decimal_mark.OTHER_MARK[mark]).replace(" ").replace("'")
    return plain.replace(",", ".").put(is_native, cells)


def _refuse_text(column: Column, is_text: Mask) -> None:
    if is_text.any():
        _refuse_infinite(column, column.cells.matches(r"[-+]?(?:inf|infinity|∞)"))
        raise InputError(_has_text(column, is_text))


def _refuse_infinite(column: Column, is_infinite: Mask) -> None:
    if is_infinite.any():
        raise InputError(
            f"Column {quoted(column.name)} must hold finite numbers, got "
            f"{column.cite(is_infinite)}. Correct it, or leave the cell empty."
        )


def _why_not_numeric(column: Column) -> str:
    for some in (column._replace(cells=column.cells[:100]), column):
        if (is_text := ~some.cells.matches(f"{patterns.BARE_NUMBER}|{patterns.MISSING}")).any():
            return _has_text(some, is_text)
    return _is_empty(column)


def _has_text(column: Column, is_text: Mask) -> str:
    return (
        f"Column {quoted(column.name)} must hold numbers, got the text {column.cite(is_text)}. "
        "Correct it, or if it stands for no value, list it as missing (option missing_codes)."
    )


def _is_empty(column: Column) -> str:
    return f"Column {quoted(column.name)} is empty. Choose a column that holds numbers."
