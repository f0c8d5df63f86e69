"""Words among a column's numbers that are no slips: a mark for a missing value, or a remark."""

from collections import Counter

import numpy as np

from tsrs.arrays import Mask
from tsrs.data import patterns
from tsrs.data.doubts import Doubt
from tsrs.data.grid import Column
from tsrs.formatting import counted, quoted
from tsrs.series import FEWEST_VALUES

_WORD = r"\D*\pL\D*"
_REMARK = r"[(\[*]*\pL{2}.*"
_IF_AN_AMOUNT = (
    "If it stands for an amount, such as a trace, put a number in its place. If not, list it among "
    "the missing codes (option missing_codes)."
)
_FEWEST_NUMBERS, _MOST_REMARKS = 3, 3


def without_words(
    columns: list[Column], infers_marks: bool, notes: list[str]
) -> tuple[list[Column], tuple[str, ...]]:
    """The columns with those cells emptied, and the words that were taken as marks."""
    found = {each.name: kinds for each in columns if (kinds := _numbers_and_text(each))}
    cells = {each.name: each.cells for each in columns}
    counts = Counter(
        word for name, (_, text) in found.items() for word in cells[name][text].tolist()
    )
    marks: dict[str, None] = {}
    for column in (each for each in columns if each.name in found):
        is_number, is_text = found[column.name]
        is_remark = _are_remarks(column, is_number, is_text, len(columns) > 1, notes)
        rest = is_text & ~is_remark
        word, *others = column.cells[rest].distinct()[0] or [""]
        is_mark = infers_marks and not others and counts[word] > 1
        if is_mark and column.cells[rest].matches(_WORD).all():
            marks[word] = None
            message = (
                f"Read {quoted(word)} in column {quoted(column.name)} as a missing value, "
                f"{counted(int(rest.sum()), 'time')}, first on line {column.lines[rest][0]:,}."
            )
            notes.append(Doubt(message, _IF_AN_AMOUNT, column.name))
            is_remark |= rest
        if is_remark.any():
            cells[column.name] = column.cells.put(is_remark, "")
    return [each._replace(cells=cells[each.name]) for each in columns], tuple(marks)


def _numbers_and_text(column: Column) -> tuple[Mask, Mask] | None:
    """Which cells are which, in a column that has both."""
    cells = column.cells
    if cells.floats() is not None or cells.iso_datetimes() is not None:
        return None
    sample = cells.sample()
    if not (sample.matches(patterns.NUMBER) & ~sample.matches(patterns.DATE)).any():
        return None
    is_number = cells.matches(patterns.NUMBER)
    is_text = ~is_number & ~cells.matches(f"{patterns.MISSING}|x")
    fewest = FEWEST_VALUES if is_text.sum() > is_number.sum() else _FEWEST_NUMBERS
    return (is_number, is_text) if is_text.any() and is_number.sum() >= fewest else None


def _are_remarks(
    column: Column, is_number: Mask, is_text: Mask, has_neighbors: bool, notes: list[str]
) -> Mask:
    """Which cells of text stand before the first number or after the last, to say why."""
    is_remark = np.zeros_like(is_text)
    numbers = np.flatnonzero(is_number)
    is_lone = has_neighbors and numbers.size >= FEWEST_VALUES and is_text.sum() == 1
    for outside, edge in ((slice(0, numbers[0]), 0), (slice(numbers[-1] + 1, None), -1)):
        texts = column.cells[outside][is_text[outside]]
        if not len(texts) or len(texts.distinct()[0]) > _MOST_REMARKS:
            continue
        # With empty cells beyond it, a column has plainly ended. On the table's edge, it may have.
        if not is_text[edge] and texts.matches(_REMARK).all():
            is_remark[outside] = is_text[outside]
            notes.append(f"{_about(column, is_remark, outside)} as a remark.")
        elif is_lone and texts.matches(r"\D*\pL{3}\D*").all():
            is_remark[outside] = is_text[outside]
            message = f"{_about(column, is_remark, outside)} as a remark, and so as missing."
            notes.append(Doubt(message, "If it stands for a number, correct it.", column.name))
    return is_remark


def _about(column: Column, is_remark: Mask, outside: slice) -> str:
    part = Column(column.name, column.cells[outside], column.lines[outside])
    return f"Took {part.cite(is_remark[outside])}, in column {quoted(column.name)},"
