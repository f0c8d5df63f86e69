"""The steps of reading a file, in order."""

from dataclasses import replace

from tsrs.data.formats import saved
from tsrs.data.formats.opening import Opened, open_file
from tsrs.data.grid import Grid
from tsrs.data.layout.columns import Layout, find_columns
from tsrs.data.numbers.codes import without_codes
from tsrs.data.numbers.values import read_numbers
from tsrs.data.options import Options
from tsrs.data.result import Table
from tsrs.data.shape.default import likeliest
from tsrs.data.shape.framing import framed
from tsrs.data.shape.gaps import with_gaps
from tsrs.data.shape.order import in_time_order
from tsrs.data.shortcut import take_shortcut
from tsrs.data.times.choice import find_times
from tsrs.formatting import counted, listed, quoted


def read(content: bytes, options: Options) -> Table:
    if saved.is_saved(content):
        return saved.opened(content).table
    opened, (columns, header_row), notes = take_shortcut(content, options) or _lay_out(
        content, options
    )
    _, preview, options = opened
    codes = options.missing_codes
    numbers = read_numbers(columns, options, notes)
    times, time_columns = find_times(columns, numbers.values, options, notes)
    frame, names, unreadable, damaged = framed(columns, numbers, times, notes)
    given = None if codes is None else [code for code in codes if not isinstance(code, str)]
    frame, found = without_codes(frame, given, notes)
    if times:
        frame = in_time_order(frame, notes)
    default = likeliest(frame, names, damaged)
    frame = with_gaps(frame, notes)
    _note_unreadable(list(unreadable), notes)
    chosen = replace(
        options,
        decimal=numbers.decimal,
        header_row=header_row,
        time_column=times.columns[0] if times else False,
        day_first=times.day_first if times else None,
        missing_codes=found if codes is None else codes,
    )
    return Table(
        frame=frame,
        notes=tuple(dict.fromkeys(notes)),
        default_column=default,
        unreadable=unreadable,
        options=chosen,
        sheets=preview.sheets,
        time_columns=time_columns,
        first_lines=preview.lines,
    )


def _lay_out(content: bytes, options: Options) -> tuple[Opened, Layout, list[str]]:
    notes: list[str] = []
    opened = open_file(content, options, notes)
    words = [code for code in options.missing_codes or () if isinstance(code, str)]
    grid = _without_words(opened.grid, words, notes)
    return opened, find_columns(grid, opened.options, notes), notes


def _without_words(grid: Grid, words: list[str], notes: list[str]) -> Grid:
    """The grid with the user's words for a missing value spelled in a way that is known."""
    for word in filter(None, words):
        if (is_word := grid.cells.equals(word)).any():
            grid = Grid(grid.cells.put(is_word, "NA"), grid.widths, grid.lines)
            notes.append(f"Read {quoted(word)} as missing, {counted(int(is_word.sum()), 'time')}.")
    return grid


def _note_unreadable(names: list[str], notes: list[str]) -> None:
    if len(names) == 1:
        notes.append(f"Left out column {quoted(names[0])}, which is not all numbers.")
    elif names:
        notes.append(f"Left out columns {listed(names, 10)}, which are not all numbers.")
