"""The steps of reading a file, in order."""

from dataclasses import replace

from tsrs.data import limits
from tsrs.data.doubts import warnings_in
from tsrs.data.formats import saved
from tsrs.data.formats.opening import chosen_member, open_file
from tsrs.data.grid import Grid, Opened
from tsrs.data.layout.columns import Layout, find_columns
from tsrs.data.numbers.codes import without_codes
from tsrs.data.numbers.durations import in_seconds
from tsrs.data.numbers.values import read_numbers
from tsrs.data.options import Options
from tsrs.data.result import Table, left_out
from tsrs.data.shape.default import likeliest
from tsrs.data.shape.framing import framed
from tsrs.data.shape.gaps import with_gaps
from tsrs.data.shape.order import doubt_countdown, in_time_order
from tsrs.data.shape.text_columns import on_the_rows_of
from tsrs.data.shape.totals import without_total
from tsrs.data.shortcut import take_shortcut
from tsrs.data.times.choice import find_times
from tsrs.formatting import counted, listed, quoted

_MOST_EXPLAINED = 3


def read(content: bytes, options: Options) -> Table:
    try:
        return _read(content, options)
    except MemoryError:
        pass  # Leaving this block frees what was read so far.
    raise limits.out_of_memory()


def _read(content: bytes, options: Options) -> Table:
    member = chosen_member(content, options)
    content, options = member.content, replace(options, sheet=member.sheet)
    if saved.is_saved(content):
        return saved.opened(content).table
    opened, (columns, header_row) = take_shortcut(content, options) or _lay_out(content, options)
    notes, preview = opened.notes, member.listed(opened.preview)
    options = options.completed_by(opened.found)
    if member.path:
        others = listed([*member.before, *member.after], 5)
        notes.insert(0, f"Read {quoted(member.path)} from the archive, which also has {others}.")
    codes, columns = options.missing_codes, [in_seconds(column) for column in columns]
    numbers = read_numbers(columns, options, notes)
    times, time_columns = find_times(columns, numbers.values, options, notes)
    frame, names, unreadable, damaged, is_unstacked, texts = framed(columns, numbers, times, notes)
    given = None if codes is None else [code for code in codes if not isinstance(code, str)]
    frame, found = without_codes(frame, given, notes)
    lines = columns[0].lines
    frame = (
        in_time_order(frame, is_unstacked, notes) if times else without_total(frame, lines, notes)
    )
    default = likeliest(frame, names, damaged, notes)
    if not times and options.time_column is None:
        doubt_countdown(frame, default, notes)
    frame = with_gaps(frame, notes)
    _note_unreadable(unreadable, damaged, notes)
    chosen = replace(
        options,
        sheet=preview.sheet,
        decimal=numbers.decimal,
        header_row=header_row,
        time_column=times.columns[0] if times else False,
        day_first=times.day_first if times else None,
        time_format=times.form or None if times and times.day_first is None else None,
        missing_codes=(*found, *numbers.missing_words) if codes is None else codes,
    )
    return Table(
        frame=frame,
        notes=tuple(dict.fromkeys(map(str, notes))),
        default_column=default,
        unreadable=unreadable,
        options=chosen,
        sheets=preview.sheets,
        time_columns=time_columns,
        first_lines=preview.lines,
        warnings=warnings_in(notes, [*frame.columns, *unreadable]),
        categories=on_the_rows_of(frame, texts, bool(times)),
    )


def _lay_out(content: bytes, options: Options) -> tuple[Opened, Layout]:
    """The user's words for a missing value are first spelled in a way that is known."""
    grid = (opened := open_file(content, options)).grid
    for word in options.missing_words:
        if count := int((is_word := grid.cells.equals(word)).sum()):
            grid = Grid(grid.cells.put(is_word, "NA"), grid.widths, grid.lines)
            opened.notes.append(f"Read {quoted(word)} as missing, {counted(count, 'time')}.")
    return opened, find_columns(opened._replace(grid=grid), options)


def _note_unreadable(unreadable: dict[str, str], damaged: list[str], notes: list[str]) -> None:
    explained = damaged[:_MOST_EXPLAINED]
    notes += [f"Left out a column. {unreadable[name]}" for name in explained]
    notes += left_out([name for name in unreadable if name not in explained])
