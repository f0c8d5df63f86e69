"""From a path, bytes or an open file to its content."""

import os
from pathlib import Path
from typing import IO, TypeAlias

from tsrs.data import limits
from tsrs.errors import InputError
from tsrs.formatting import quoted

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]


def content_of(source: Source) -> bytes:
    """The bytes of a local file. A web address is never fetched."""
    content: object = source
    if isinstance(source, str | os.PathLike):
        content = _read_path(source)
    elif not isinstance(source, bytes) and hasattr(source, "read"):
        content = _read_open(source)
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InputError(
            f"The file must be a path, bytes or an open file, got {type(source).__name__}."
        )
    limits.check_bytes(len(content))
    return bytes(content)


def _read_path(name: str | os.PathLike[str]) -> bytes:
    try:
        path = Path(name).expanduser()
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size to check beforehand.
            return file.read(limits.MOST_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(
            f"Cannot open {quoted(os.fspath(name))}: {reason}. Give the path of a local file."
        ) from None


def _read_open(file: IO[bytes] | IO[str]) -> bytes:
    try:
        content = file.read(limits.MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read the open file: {quoted(str(error))}. Give its path, or open it in "
            "binary mode."
        ) from None
    return content.encode(errors="replace") if isinstance(content, str) else content
