"""The sheets of an ods workbook. Calamine would fill in every empty cell that one only counts."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from tsrs.data import limits
from tsrs.data.workbooks.sheet import Contents, Sheet

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_DAY = datetime.timedelta(days=1)

Row = tuple[range, list[tuple[range, object]]]


def sheets_of(content: bytes, wanted: str | None) -> Iterator[Contents | Sheet]:
    tables: dict[str, tuple[list[Row], list[range]]] = {}
    is_visible, hidden_styles = {}, set()
    rows: list[Row] = []
    hidden: list[range] = []
    at = 0
    for element in _elements(content):
        if element.tag == f"{_TABLE}table-row":
            span = range(at, at := at + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            if cells := list(_cells(element)):
                rows.append((span, cells))
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    hidden.append(span)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            is_visible[name] = element.get(f"{_TABLE}style-name") not in hidden_styles
            tables[name], rows, hidden, at = (rows, hidden), [], [], 0
        elif element.tag == f"{_STYLE}style" and any(
            each.get(f"{_TABLE}display") == "false" for each in element
        ):
            hidden_styles.add(element.get(f"{_STYLE}name"))
    yield (contents := Contents.of(is_visible, wanted))
    for name in contents.tried:
        yield _sheet(name, *tables[name])


def _elements(content: bytes) -> Iterator[Element]:
    with zipfile.ZipFile(io.BytesIO(content)).open("content.xml") as xml:
        yield from (element for _, element in iterparse(xml))


def _cells(row: Element) -> Iterator[tuple[range, object]]:
    at = 0
    for cell in row:
        span = range(at, at := at + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if (value := _value(cell)) != "":
            yield span, value


def _value(cell: Element) -> object:
    # LibreOffice marks an error in an attribute of its own, and writes it as the cell's text.
    if "error" not in cell.attrib.values():
        if number := cell.get(f"{_OFFICE}value"):
            return float(number)
        if date := cell.get(f"{_OFFICE}date-value"):
            return date.replace("T", " ")
        if (time := cell.get(f"{_OFFICE}time-value")) and (match := _DURATION.fullmatch(time)):
            days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
            length = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
            return -length if match[1] else length
        if text := cell.get(f"{_OFFICE}string-value"):
            return text
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    return "\n".join("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p"))


def _sheet(name: str, rows: list[Row], hidden: list[range]) -> Sheet:
    count = sum(len(span) * len(columns) for span, cells in rows for columns, _ in cells)
    limits.check_sheet(count, rows[-1][0].stop if rows else 0)
    # The format has one type for times of day and durations. A column's values tell them apart.
    lasting = {
        columns.start
        for _, cells in rows
        for columns, value in cells
        if isinstance(value, datetime.timedelta) and not 0 <= value / _DAY < 1
    }
    sheet = Sheet(name, hidden)
    for span, cells in rows:
        spread = {
            column: value if column in lasting else _on_the_clock(value)
            for columns, value in cells
            for column in columns
        }
        for row in span:
            sheet.add_row(row, list(spread), list(spread.values()))
    return sheet


def _on_the_clock(value: object) -> object:
    if isinstance(value, datetime.timedelta) and 0 <= value / _DAY < 1:
        return (datetime.datetime.min + value).time()
    return value
