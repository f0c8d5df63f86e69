"""The sheets of an xlsx, xlsb or xls workbook, through calamine."""

import io
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tsrs.data import limits
from tsrs.data.workbooks import xlsx
from tsrs.data.workbooks.sheet import Contents, Sheet

_DAY = timedelta(days=1)


def sheets_of(content: bytes, wanted: str | None) -> Iterator[Contents | Sheet]:
    """Formulas give the values that they had when the workbook was saved."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    is_visible = {
        each.name: each.visible == SheetVisibleEnum.Visible
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    }
    yield (contents := Contents.of(is_visible, wanted))
    for name in contents.tried:
        yield _sheet(book, name, xlsx.inspected(content, name))


def _sheet(book: CalamineWorkbook, name: str, found: xlsx.Inspected) -> Sheet:
    if found.rewritten:
        book = CalamineWorkbook.from_filelike(io.BytesIO(found.rewritten))
    try:
        cells = book.get_sheet_by_name(name)
    except CalamineError as error:
        raise limits.too_costly() if "limit exceeded" in str(error) else error from None
    sheet = Sheet(name, found.hidden_rows)
    if cells.start is not None:
        # Calamine gives the empty rows above the first cell, but not the columns to its left.
        columns = found.columns[cells.start[1] :]
        for row, values in zip(found.rows, cells.iter_rows(), strict=False):
            if values.count("") < len(values):
                sheet.add_row(row, columns, values)
    _mend_early_dates(sheet, found.xml)
    return sheet


def _mend_early_dates(sheet: Sheet, xml: bytes) -> None:
    """Calamine gives only the time of day of a date before 1900."""
    if not (clocks := [at for at, text in enumerate(sheet.texts) if text[2:3] == ":" == text[5:6]]):
        return
    dates, cells = xlsx.early_dates(xml), zip(sheet.columns, sheet.texts, strict=True)
    early = {at: dates[p] for at in clocks if (p := (sheet.rows[at], sheet.columns[at])) in dates}
    # Among real times of day, a number from 0 to 1 is one more.
    lead = Counter(column for column, text in cells if text[4:5] == "-" and text > "1900-02")
    for at, (number, _) in early.items():
        lead[sheet.columns[at]] += 1 if number < 0 else -1
    if not any(lead[sheet.columns[at]] > 0 for at in early):
        return
    places = {place: at for at, place in enumerate(zip(sheet.rows, sheet.columns, strict=True))}
    for at, (number, date) in early.items():
        if lead[sheet.columns[at]] > 0:
            above = sheet.texts[places.get((sheet.rows[at] - 1, sheet.columns[at]), at)]
            sheet.texts[at] = str(date if number < 0 else _following(above, date))


def _following(above: str, date: datetime) -> datetime:
    """Two days are written as 0. Take the earlier if the date above leads to it."""
    with suppress(ValueError, TypeError):
        last, earlier = datetime.fromisoformat(above), date - _DAY
        days, are_month_ends = abs(earlier - last) / _DAY, (last + _DAY).day == date.day == 1
        is_next = days <= 1 and (date == last or abs(earlier - last) < abs(date - last))
        if days and (is_next or days in (7, 14) or (are_month_ends and days > 27)):
            return earlier
    return date
