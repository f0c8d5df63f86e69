"""Telling the format from the content, since a file's name may be wrong or unknown."""

from dataclasses import replace
from typing import NamedTuple

from tsrs.data.formats import json_records, parquet, workbook
from tsrs.data.formats.decoding import decode
from tsrs.data.formats.delimited import split_text
from tsrs.data.grid import Grid
from tsrs.data.options import Options
from tsrs.data.preview import Preview, first_lines, first_rows
from tsrs.errors import InputError
from tsrs.formatting import quoted


class Opened(NamedTuple):
    """A file's cells, how it looks, and the options with the sheet or separator filled in."""

    grid: Grid
    preview: Preview
    options: Options


def open_file(content: bytes, options: Options, notes: list[str]) -> Opened:
    if workbook.is_workbook(content):
        _refuse(options.separator, "separator", "A workbook")
        book = workbook.Workbook(content)
        sheet = book.chosen_sheet(options.sheet)
        if len(book.sheets) > 1:
            notes.append(f"Read the sheet {quoted(sheet)}, one of {len(book.sheets):,}.")
        preview = Preview(first_rows(book.rows(sheet)), book.sheets, sheet)
        return Opened(book.grid(sheet), preview, replace(options, sheet=sheet))
    _refuse(options.sheet, "sheet", "A file that is not a workbook")
    if parquet.is_parquet(content):
        _refuse(options.separator, "separator", "A Parquet file")
        grid, lines = parquet.read_parquet(content)
        return Opened(grid, Preview(lines), _headed(options))
    text = decode(content, notes)
    preview = Preview(first_lines(text))
    if options.separator is None and (records := json_records.read_json(text)):
        notes.append("Read the file as JSON.")
        return Opened(records, preview, options)
    grid, separator = split_text(text, options.separator, notes)
    return Opened(grid, preview, replace(options, separator=separator))


def look_at(content: bytes, sheet: str | None) -> Preview:
    """As much of a file as can be shown without finding its table."""
    if parquet.is_parquet(content):
        return Preview(parquet.read_parquet(content)[1])
    if not workbook.is_workbook(content):
        return Preview(first_lines(decode(content, [])))
    book = workbook.Workbook(content)
    try:
        sheet = book.chosen_sheet(sheet if sheet in book.sheets else None)
        return Preview(first_rows(book.rows(sheet)), book.sheets, sheet)
    except InputError:
        return Preview((), book.sheets)


def _headed(options: Options) -> Options:
    return replace(options, header_row=1) if options.header_row is None else options


def _refuse(value: object, option: str, kind: str) -> None:
    if value is not None:
        raise InputError(f"{kind} has no {option}, got {quoted(value)}. Leave that option out.")
