"""The sheets of an xlsx, xlsb or xls workbook, through calamine."""

import io
from collections.abc import Iterator

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tsrs.data import limits
from tsrs.data.workbooks import xlsx
from tsrs.data.workbooks.sheet import Contents, Sheet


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
    return sheet
