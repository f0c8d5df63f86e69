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
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).expanduser().open("rb") as file:
                content = file.read(limits.MOST_BYTES + 1)
        elif hasattr(source, "read"):
            content = source.read(limits.MOST_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"Cannot open {quoted(str(source))}: {getattr(error, 'strerror', None) or error}. Give "
            "the path of a local file, or a file that is open in binary mode."
        ) from None
    content = content.encode(errors="replace") if isinstance(content, str) else content
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InputError(
            f"The file must be a path, bytes or an open file, got {type(source).__name__}."
        )
    limits.check_bytes(len(content))
    return bytes(content)
