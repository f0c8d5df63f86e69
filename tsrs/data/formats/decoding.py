"""From bytes to text with plain line ends."""

import codecs
import re

from tsrs.errors import InputError

_SAVE = "Save the table as CSV or xlsx."
_OTHER_FORMATS = {
    rb"%PDF": f"a PDF. {_SAVE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": f"an image, so binary. {_SAVE}",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "packed. Unpack it first.",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": f"a web page or XML. {_SAVE}",
}
# UTF-32 comes first, since one of its marks starts with one of UTF-16's.
_MARKED = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "UTF-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "UTF-16",
}
_HEAD = 65_536


def decode(content: bytes, notes: list[str]) -> str:
    for mark, kind in _OTHER_FORMATS.items():
        if re.match(mark, content, re.DOTALL):
            raise InputError(f"The file is {kind}")
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8", errors="replace" if encoding else "strict")
    except UnicodeDecodeError:
        encoding = _legacy_encoding(content)
        text = content.decode(encoding, errors="replace")
    # Loggers pad a file with zeros, and DOS ends one with Ctrl+Z.
    text = text.removeprefix("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"The file is binary, not text. {_SAVE}")
    if encoding:
        notes.append(f"Decoded the text as {encoding}.")
    # Python's own csv module writes CR CR LF on Windows, unless told not to.
    return re.sub(r"\r\r\n|\r\n?", "\n", text) if "\r" in text else text


def _wide_encoding(content: bytes) -> str | None:
    for marks, encoding in _MARKED.items():
        if content.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero beside each digit.
    even, odd = content[:_HEAD:2], content[1:_HEAD:2]
    for zeros, letters, encoding in ((odd, even, "UTF-16LE"), (even, odd, "UTF-16BE")):
        if 2 * zeros.count(0) > len(zeros) and 0 not in letters:
            return encoding
    return None


def _legacy_encoding(content: bytes) -> str:
    """A wrong guess can garble a name, but not a digit."""
    # Western text has an accent here and there. Only other scripts have whole words of them.
    foreign = [line for line in content[:_HEAD].splitlines() if re.search(rb"[\x80-\xff]{4}", line)]
    if foreign:
        from charset_normalizer import from_bytes

        scripts = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
        if guess := from_bytes(b"\n".join(foreign), cp_isolation=scripts).best():
            return guess.encoding
    return "Windows-1252"
