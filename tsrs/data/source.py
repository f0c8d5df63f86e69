"""From a path, bytes or an open file to text."""

import codecs
import os
from pathlib import Path
from typing import IO, TypeAlias

from tsrs.errors import InputError
from tsrs.formatting import quoted

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"%PDF": "a PDF",
    b"PAR1": "a Parquet file",
}


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The content of a local file. A web address is never fetched."""
    try:
        return Path(path).expanduser().read_bytes()
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(
            f"Cannot open {quoted(os.fspath(path))}: {reason}. Give the path of a local CSV file."
        ) from None


def read_text(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return _decode(read_bytes(source))
    content = source.read() if hasattr(source, "read") else source
    if isinstance(content, str):
        return content.removeprefix("\ufeff")
    if not isinstance(content, bytes):
        raise InputError(
            f"The file must be a path, bytes or an open file, got {type(source).__name__}."
        )
    return _decode(content)


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    kind = next((name for mark, name in _OTHER_FORMATS.items() if content.startswith(mark)), None)
    if kind or b"\0" in content:
        raise InputError(f"The file is {kind or 'binary'}, not text. Save it as CSV (UTF-8).")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # What Excel writes on Windows. A wrong guess can garble a name, but not a number.
        return content.decode("cp1252", errors="replace")
