"""The sheets of any workbook, or the reason why it cannot be opened."""

from collections.abc import Iterator

from tsrs.data import limits
from tsrs.data.workbooks import excel, ods
from tsrs.data.workbooks.sheet import Contents, Sheet
from tsrs.errors import InputError


def sheets_of(content: bytes, is_ods: bool, wanted: str | None) -> Iterator[Contents | Sheet]:
    """First the contents, and then each sheet that is to be tried."""
    try:
        for item in (ods if is_ods else excel).sheets_of(content, wanted):
            if isinstance(item, Sheet):
                # One long text, stored once, may stand in any number of cells.
                limits.check_unpacked_bytes(sum(map(len, item.texts)))
            yield item
    except (InputError, MemoryError, GeneratorExit):
        raise
    except BaseException:  # A panic in calamine's Rust is not an Exception.
        raise InputError(
            "The file starts like a workbook, but is cut off, damaged or locked with a password. "
            "Download or save it again."
        ) from None
