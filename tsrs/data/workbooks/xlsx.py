"""What calamine overlooks in a sheet of xlsx: error cells, hidden rows, and empty space.

It reads an error as an empty cell, and it lays a sheet out in full, so that one cell in a far
corner takes gigabytes. It is then handed a copy, with errors as text and the cells moved together.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree import ElementTree

from tsrs.data import limits

_CELL = rb"<(?:\w+:)?c(?=[\s>])"
_PLACE = re.compile(rb"(" + _CELL + rb"[^>]*?\sr=[\"'])([A-Z]+)(\d+)")
_ERROR = re.compile(rb"(" + _CELL + rb"[^>]*?\st=[\"'])e(?=[\"'])")
_HIDDEN = re.compile(rb"<(?:\w+:)?row(?=[^>]*\shidden=[\"'][1t])[^>]*?\sr=[\"'](\d+)")
_BELOW_ONE = re.compile(_PLACE.pattern + rb"([^>]*)><(?:\w+:)?v>(-[\d.]+|0[\d.]*)<")
_MOST_EMPTY_PLACES = 2_000_000
_IN_PLACE = range(2**31)


class Inspected(NamedTuple):
    """``rows`` and ``columns`` say where those of the copy were in the sheet."""

    hidden_rows: list[range]
    xml: bytes = b""
    rewritten: bytes | None = None
    rows: Sequence[int] = _IN_PLACE
    columns: Sequence[int] = _IN_PLACE


def inspected(content: bytes, sheet: str) -> Inspected:
    if not content.startswith(b"PK"):
        return Inspected([])
    archive = zipfile.ZipFile(io.BytesIO(content))
    if (part := _part_of(archive, sheet)) is None:
        return Inspected([])
    xml = original = archive.read(part)
    count = xml.count(b"</c>") + xml.count(b":c>")
    limits.check_sheet(count)
    with_empty = xml.count(b"<c ") + xml.count(b"<c/")
    limits.check_count(with_empty, 2 * limits.MOST_SHEET_CELLS, "cells, empty or not", "sheet")
    hidden = map(int, _HIDDEN.findall(xml) if b"hidden=" in xml else ())
    found = Inspected([range(row - 1, row) for row in hidden], original)
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR.sub(rb"\1str", xml)
    letters = set(re.findall(rb"r=[\"']([A-Z]+)", xml))
    last = re.findall(rb"r=[\"'][A-Z]*(\d+)", xml[max(xml.rfind(b"row r="), 0) :])
    area = max(map(int, last), default=0) * (max(map(_column, letters), default=0) + 1)
    # A cell without an address follows its neighbor, and could not be moved with it.
    if area > count + _MOST_EMPTY_PLACES and not re.search(_CELL + rb"(?![^>]*\sr=)", xml):
        numbers = set(re.findall(rb"r=[\"'][A-Z]+(\d+)", xml))
        rows, columns = sorted(numbers, key=int), sorted(letters, key=_column)
        new_row = {row: b"%d" % at for at, row in enumerate(rows, 1)}
        new_column = {column: column_letters(at).encode() for at, column in enumerate(columns)}
        xml = _PLACE.sub(lambda cell: cell[1] + new_column[cell[2]] + new_row[cell[3]], xml)
        found = found._replace(rows=[int(r) - 1 for r in rows], columns=[*map(_column, columns)])
    return found if xml is original else found._replace(rewritten=_copy(archive, part, xml))


def early_dates(xml: bytes) -> dict[tuple[int, int], tuple[float, datetime]]:
    """By row and column, each number below 1, and the date that it would be.

    Excel has no dates before 1900. XlsxWriter, which leaves out a number's type, counts them from
    31 December 1899, and other writers from the day before. Both write the next day as 0 too.
    """
    found = {}
    for start, letters, row, rest, text in _BELOW_ONE.findall(xml):
        if (number := float(text)) > -690_000:
            days = number + (b" t=" not in start + rest) + (number >= 0)
            date = datetime(1899, 12, 30) + timedelta(seconds=round(days * 86_400))
            found[int(row) - 1, _column(letters)] = number, date
    return found


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _column(letters: bytes) -> int:
    return sum((each - ord("@")) * 26**place for place, each in enumerate(letters[::-1])) - 1


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str | None:
    """The file in the archive that holds a sheet; None in xlsb."""
    names, parts = archive.namelist(), ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if not set(parts).issubset(names):
        return None
    book, links = (ElementTree.fromstring(archive.read(part)) for part in parts)
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    part = "xl/" + target.removeprefix("/").removeprefix("xl/")
    return part if part in names else None


def _copy(archive: zipfile.ZipFile, part: str, xml: bytes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        copy.writestr(part, xml)
        for name in archive.namelist():
            if name != part and not name.startswith(("xl/worksheets/", "xl/media/")):
                copy.writestr(name, archive.read(name))
    return file.getvalue()
