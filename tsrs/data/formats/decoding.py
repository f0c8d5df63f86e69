"""From bytes to text with plain line ends."""

import re
from typing import Any

from charset_normalizer import from_bytes

from tsrs.errors import InputError
from tsrs.formatting import quoted

_SAVE = "Save the table as CSV or xlsx."
_OTHER_FORMATS = {
    rb"%PDF": f"a PDF. {_SAVE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": f"an image, so binary. {_SAVE}",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "packed with 7-Zip, RAR or zstd. Unpack it first.",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": f"a web page or XML. {_SAVE}",
}
# The library scores prose, and a table of figures misleads it. A sample of one character leaves it
# the first encoding that fits the whole file. Latin-1 fits any, so digits are never lost.
_USUAL: dict[str, Any] = {
    "cp_isolation": ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"],
    "steps": 1,
    "chunk_size": 1,
    "threshold": 100,
    "preemptive_behaviour": False,
}
_TITLES = {"cp1252": "Windows-1252", "latin_1": "Latin-1"}
_UNMARKED = "If it is UTF-16 without its mark, choose utf-16-le or utf-16-be (option encoding)."


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    for mark, kind in _OTHER_FORMATS.items():
        if re.match(mark, content, re.DOTALL):
            raise InputError(f"The file is {kind}")
    text = _as_told(content, encoding) if encoding else _as_detected(content, notes)
    # Loggers pad a file with zeros, and DOS ends one with Ctrl+Z.
    text = text.removeprefix("\ufeff").rstrip("\0\x1a")
    # Python's own csv module writes CR CR LF on Windows, unless told not to.
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _refuse_nul(text)
    return text


def _as_told(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError:
        raise InputError(
            f"The file is not written in {quoted(encoding)}. Choose another encoding, or leave it "
            "out (option encoding)."
        ) from None


def _as_detected(content: bytes, notes: list[str]) -> str:
    if (match := from_bytes(content, **_USUAL).best()) is None:
        raise InputError(f"The file is binary, not text. {_SAVE} {_UNMARKED}")
    if match.encoding != "utf_8":
        title = _TITLES.get(match.encoding, match.encoding.upper().replace("_", "-"))
        remedy = " If names look wrong, choose the encoding (option encoding)."
        notes.append(f"Decoded the text as {title}.{remedy * (match.encoding in _TITLES)}")
    return str(match)


def _refuse_nul(text: str) -> None:
    if (at := text.find("\0")) < 0:
        return
    if "\n" not in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:1000]):
        raise InputError(f"The file is binary, not text. {_SAVE} {_UNMARKED}")
    line, before = text.count("\n", 0, at) + 1, text[text.rfind("\n", 0, at) + 1 : at]
    where = f"after {quoted(before)}" if before else "at its start"
    raise InputError(
        f"Line {line:,} has a NUL, an invisible zero byte, {where}. An interrupted write leaves "
        f"those: correct or remove that line. {_UNMARKED}"
    )
