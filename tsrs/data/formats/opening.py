"""Telling the format from the content, since a file's name may be wrong or unknown."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TypeVar

import numpy as np

from tsrs.data import limits, patterns
from tsrs.data.formats import columnar, json_records
from tsrs.data.formats.decoding import decode
from tsrs.data.formats.delimited import split_text
from tsrs.data.formats.packed import Member, Unpacker, is_workbook
from tsrs.data.formats.typed import typed_grid
from tsrs.data.grid import Grid, Opened
from tsrs.data.options import Options
from tsrs.data.preview import Preview, first_lines
from tsrs.data.workbooks import book
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.series import FEWEST_VALUES

_HEAD_ROWS, _HEAD_CHARACTERS, _MOST_TRIED = 300, 100_000, 20
_Holder = TypeVar("_Holder")


def chosen_member(content: bytes, options: Options, unpacker: Unpacker | None = None) -> Member:
    """The file itself, or the one in it that was asked for, or the likeliest."""

    def candidates() -> Iterator[tuple[Member, Grid]]:
        for member in islice(chain([first], members), _MOST_TRIED):
            try:
                yield member, open_file(member.content, Options(encoding=options.encoding)).grid
            except limits.TooLarge:
                raise
            except InputError:
                yield member, typed_grid([])

    members = (unpacker or Unpacker()).members(Member(content, options.sheet))
    first = next(members)
    return _likeliest(candidates()) if first.path and options.sheet is None else first


def open_file(content: bytes, options: Options) -> Opened:
    if is_workbook(content):
        _refuse(options, ("separator", "encoding"), "A workbook")
        sheets = book.opened_sheets(content, options.sheet)
        return _likeliest((sheet, sheet.grid) for sheet in sheets)
    if kind := columnar.kind_of(content):
        _refuse(options, ("sheet", "separator", "encoding"), f"A {kind} file")
        return columnar.read_columns(content, kind)
    notes: list[str] = []
    text = decode(content, options.encoding, notes)
    preview = Preview(first_lines(text))
    if options.separator is None and json_records.is_json(text):
        grid, name, names = json_records.read_json(text, options.sheet, notes)
        return Opened(grid, Preview(preview.lines, names, name if names else None), notes)
    _refuse(options, ("sheet",), "A file that is not a workbook")
    head = text[:_HEAD_CHARACTERS].split("\n")
    grid, separator = split_text(text, options, notes)
    return Opened(grid, preview, notes, Options(separator=separator), head)


def look_at(content: bytes, options: Options) -> Preview:
    """As much of a file as can be shown without finding its table."""
    unpacker = Unpacker()
    try:
        member = chosen_member(content, options, unpacker)
    except InputError:
        return Preview((), unpacker.names)
    shown = Preview()
    with suppress(InputError):
        if is_workbook(member.content):
            shown = Preview((), book.sheet_names(member.content))
        elif not columnar.kind_of(member.content):
            shown = Preview(first_lines(decode(member.content, options.encoding, [])))
        sheet = member.sheet if member.sheet in shown.sheets else None
        shown = open_file(member.content, Options(sheet, encoding=options.encoding)).preview
    return member.listed(shown)


def _likeliest(candidates: Iterable[tuple[_Holder, Grid]]) -> _Holder:
    """Of sheets or files, the first with a table of figures; else the fullest."""
    fullest: tuple[int, _Holder] | None = None
    for holder, grid in candidates:
        head = np.flatnonzero(grid.is_filled)[:_HEAD_ROWS]
        figures = grid.fitting(patterns.FIGURE, head).sum(axis=1)
        # A list of contents has one figure a row, and a table two or more.
        if (figures > 1).sum() >= FEWEST_VALUES:
            return holder
        if fullest is None or figures.sum() > fullest[0]:
            fullest = figures.sum(), holder
    assert fullest is not None
    return fullest[1]


def _refuse(options: Options, names: tuple[str, ...], kind: str) -> None:
    for name in names:
        if (value := getattr(options, name)) is not None:
            raise InputError(f"{kind} has no {name}, got {quoted(value)}. Leave that option out.")
