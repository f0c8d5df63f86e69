"""Cutting the table out of the grid."""

import re
from typing import Literal, NamedTuple

import numpy as np

from tsrs.data import limits, patterns, words
from tsrs.data.cells import Cells, Positions
from tsrs.data.grid import Column, Grid, Opened
from tsrs.data.layout import sideways
from tsrs.data.layout.body import Body
from tsrs.data.layout.declared import declared_names
from tsrs.data.layout.header import column_names, distinct, find_header
from tsrs.data.layout.profile import Profile, find_profile
from tsrs.data.layout.top import heads_with_numbers, misfits_on_top
from tsrs.data.options import Options
from tsrs.errors import InputError
from tsrs.formatting import counted
from tsrs.series import FEWEST_VALUES


class Layout(NamedTuple):
    """The columns of the table, and the line that names them."""

    columns: list[Column]
    header_row: int | Literal[False] | None


def find_columns(opened: Opened, options: Options) -> Layout:
    grid, notes, options = opened.grid, opened.notes, options.completed_by(opened.found)
    header = _row_on_line(grid, options.header_row) if options.header_row else None
    if options.header_row is not False and (across := sideways.find_times_across(grid, header)):
        _note_heading(grid, across[0], across[0] + 1, notes)
        notes.append("Turned the table, whose times run across the top: each row is a series.")
        return Layout(sideways.turned_upright(grid, *across), int(grid.lines[across[0]]))
    start = 0 if header is None else header + 1
    profile = find_profile(grid, start)
    later_notes: list[str] = []
    rows = Body(grid, profile, start).rows(later_notes)
    if options.header_row is None:
        header = find_header(grid, profile, rows[0])
    top, declared = rows[0], None
    if not options.header_row:
        is_plain = header is not None and _is_plain(grid, header, rows)
        rows = rows[misfits_on_top(grid, profile, rows, is_plain, later_notes) :]
    if options.header_row is None:
        if heads_with_numbers(grid, profile, rows, header is not None, later_notes):
            header, top, rows = int(rows[0]), rows[1], rows[1:]
        elif not is_plain:
            above = opened.head[: grid.lines[top] - 1]
            declared = declared_names(above, int(np.median(grid.reaches[rows])), header is None)
    if declared:
        notes += ["Took the names from the lines above the values.", *later_notes]
        names = declared + [""] * (grid.width - len(declared))
        return Layout(_cut(grid, rows, names, notes), None)
    _note_heading(grid, header, top, notes)
    notes += later_notes
    names = [""] * grid.width if header is None else column_names(grid, header, top)
    if header is not None and _has_row_names(grid, header, rows, profile, options):
        names = ["", *names[:-1]]
        notes.append("Took the first column as row names, since the header is one name short.")
    elif header is not None and options.separator:
        _check_widths(grid, header, rows, options.separator)
    header_row: int | Literal[False] = False if header is None else int(grid.lines[header])
    return Layout(_cut(grid, rows, names, notes), header_row)


def _is_plain(grid: Grid, header: int, rows: Positions) -> bool:
    """Whether a header is beyond doubt, unlike a comment, a setting or a title of a few words."""
    is_aside = re.match(patterns.COMMENT, grid.text(header), re.I) or "=" in grid.text(header)
    return not is_aside and grid.reaches[header] >= grid.reaches[rows[rows.size // 2]]


def _cut(grid: Grid, rows: Positions, names: list[str], notes: list[str]) -> list[Column]:
    """The columns that have a name, or else more than a stray cell."""
    is_tall = rows.size > FEWEST_VALUES
    kept, strays = [], []
    for at, name in enumerate(names):
        if name or (count := grid.count_filled(rows, at)) > is_tall:
            kept.append(at)
        elif count:
            strays.append(at)
    limits.check_shape(rows.size, len(kept))
    names, lines = distinct(names), grid.lines[rows]
    if strays:
        first = Column("", grid.block(rows, strays[:1]), lines)
        notes.append(
            f"Skipped {counted(len(strays), 'lone cell')} beside the table, starting with "
            f"{first.cite(first.cells.filled())}."
        )
    reach, empty = grid.reaches[rows].max(), Cells([""])[np.zeros_like(rows)]
    return [
        Column(names[at], grid.block(rows, [at]) if at < reach else empty, lines) for at in kept
    ]


def _row_on_line(grid: Grid, line: int) -> int:
    if not len(grid) or line > grid.lines[-1]:
        raise InputError(
            f"The header must be in the file, got line {line:,}, past its end (option header_row)."
        )
    return int(np.searchsorted(grid.lines, line, side="right")) - 1


def _note_heading(grid: Grid, header: int | None, first_record: int, notes: list[str]) -> None:
    is_filled = grid.is_filled[:first_record]
    if titles := int(is_filled[:header].sum()):
        notes.append(f"Skipped {counted(titles, 'title line')}.")
    if header is None:
        notes.append("Found no header, so the columns are numbered.")
    elif details := int(is_filled[header + 1 :].sum()):
        notes.append(
            f"Took the names from line {grid.lines[header]:,}, and skipped "
            f"{counted(details, 'line')} between it and the values."
        )


def _has_row_names(
    grid: Grid, header: int, rows: Positions, profile: Profile, options: Options
) -> bool:
    """R writes no name over its row names, so that the header is one cell short."""
    width = grid.widths[header] + 1
    if (grid.widths[rows] != width).any() or not grid.block(rows, [width - 1]).filled().any():
        return False
    firsts = grid.block(rows, [0])
    if firsts.sample().matches(r"\d{1,7}").all() and firsts.at(0) in {"0", "1"}:
        return True
    # Under "date,x", a third cell is a time of day, or else half of a number that a comma split.
    if words.names_a_time(grid.row(header)[0]) and profile.key == 0:
        return bool(grid.block(rows, [1]).sample().matches(patterns.TIME).all())
    return options.separator != "," or not grid.block(rows, [width - 1]).matches(r"\d+").all()


def _check_widths(grid: Grid, header: int, rows: Positions, separator: str) -> None:
    """A number past the header's end shows that a separator has cut a value in two."""
    width = grid.widths[header]
    wide = rows[grid.widths[rows] > width]
    if separator not in ", " or not wide.size:
        return
    if (is_cut := grid.block(wide, [width]).matches(patterns.BARE_NUMBER)).any():
        row = wide[is_cut.argmax()]
        raise InputError(
            f"Line {grid.lines[row]:,} has {counted(int(grid.widths[row]), 'cell')}, but the "
            f"header on line {grid.lines[header]:,} has {width}. Put quotes around any number "
            "that holds the separator, or choose another header row (option header_row)."
        )
