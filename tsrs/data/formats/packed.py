"""The files inside gzip, bzip2, xz, zip and tar. All is unpacked in memory, up to a limit."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from tsrs.data import limits
from tsrs.data.guard import guarded
from tsrs.data.preview import Preview
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted

_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_BAD_PACKING = (zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)
_NO_TABLE = re.compile(
    r"(.*/)?(__MACOSX/.*|\.[^/.][^/]*)|.*\.(pdf|png|jpe?g|gif|svg|html?|xml|docx?|md)", re.I
)
_ABOUT_THE_DATA = re.compile(r"read.?me|meta|licen[cs]e|codebook|legend", re.I)


class Member(NamedTuple):
    """A file that is no longer packed, and where it stands among the others."""

    content: bytes
    sheet: str | None  # the part of the user's choice that is left for a workbook
    path: str = ""  # empty unless there was a choice
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()

    def listed(self, own: Preview) -> Preview:
        """The archive's files stand in for sheets. A workbook's own sheets follow its name."""
        if not self.path:
            return own
        names = {sheet: f"{self.path}/{sheet}" for sheet in own.sheets if len(own.sheets) > 1}
        sheets = (*self.before, *(names.values() or [self.path]), *self.after)
        return Preview(own.lines, sheets, names.get(own.sheet or "", self.path))


def is_workbook(content: bytes) -> bool:
    if not content.startswith(b"PK\x03\x04"):
        return content.startswith(b"\xd0\xcf\x11\xe0")
    names = _zip(content).namelist()
    return any(name == "content.xml" or name.startswith("xl/workbook.") for name in names)


class Unpacker:
    """Counts all that it unpacks, so that neither many files nor many layers get past the limit."""

    def __init__(self) -> None:
        self._unpacked = 0
        # Those of the outermost archive, to choose from even if the one that was tried is refused.
        self.names: tuple[str, ...] = ()

    def members(self, file: Member, depth: int = 0) -> Iterator[Member]:
        """The one that was chosen, or else each in turn. A file that is not packed is its own."""
        limits.check_layers(depth)
        for mark, opener in _STREAMS.items():
            if re.match(mark, file.content):
                content = self._read(partial(opener, io.BytesIO(file.content)))
                yield from self.members(file._replace(content=content), depth + 1)
                return
        if (openers := _archive(file.content)) is None:
            yield file
            return
        names = sorted(openers, key=lambda name: bool(_ABOUT_THE_DATA.search(name)))
        paths = tuple(f"{file.path}/{name}" if file.path else name for name in names)
        self.names = self.names or paths
        for name, sheet in _chosen(names, file.sheet):
            at, inner = names.index(name), file._replace(sheet=sheet)
            if len(names) > 1:
                before, after = (*file.before, *paths[:at]), (*paths[at + 1 :], *file.after)
                inner = inner._replace(path=paths[at], before=before, after=after)
            yield from self.members(inner._replace(content=self._read(openers[name])), depth + 1)

    def _read(self, opener: Callable[[], Any]) -> bytes:
        with _refusing_damage(), opener() as stream:
            content: bytes = stream.read(limits.MOST_BYTES + 1)
        limits.check_bytes(len(content), "unpacks to more than")
        self._unpacked += len(content)
        limits.check_unpacked_bytes(self._unpacked)
        return content


def _chosen(names: list[str], wanted: str | None) -> list[tuple[str, str | None]]:
    """The files to try, each with what is left of the choice."""
    if not names:
        raise InputError("The archive holds no table. It needs a file of text or a workbook.")
    if wanted is None:
        return [(name, None) for name in names]
    for name in names:
        if wanted == name or wanted.startswith(f"{name}/"):
            return [(name, wanted[len(name) + 1 :] or None)]
    if len(names) == 1:
        return [(names[0], wanted)]
    raise InputError(f"The archive has no file {quoted(wanted)}. Choose from {listed(names)}.")


def _archive(content: bytes) -> dict[str, Callable[[], Any]] | None:
    """How to open each file that could be a table; None if this is no archive."""
    openers: dict[str, Callable[[], Any]] = {}
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not is_workbook(content):
        archive = _zip(content)
        for info in archive.infolist():
            if not info.filename.endswith("/"):
                openers[info.filename] = partial(_open_zipped, archive, info)
    elif content[257:263] in {b"ustar\0", b"ustar "} and 0 in content[:100]:
        with _refusing_damage():
            tar = tarfile.TarFile(fileobj=io.BytesIO(content))
            for count, entry in enumerate(tar, 1):
                limits.check_count(count, limits.MOST_FILES, "files or more", "archive")
                if entry.isfile():
                    name = entry.name.encode(errors="replace").decode().removeprefix("./")
                    openers[name] = partial(tar.extractfile, entry)
    else:
        return None
    return {name: opener for name, opener in openers.items() if not _NO_TABLE.fullmatch(name)}


def _zip(content: bytes) -> zipfile.ZipFile:
    # Each entry of the directory starts so.
    limits.check_count(content.count(b"PK\x01\x02"), limits.MOST_FILES, "files", "archive")
    with _refusing_damage():
        return zipfile.ZipFile(io.BytesIO(content))


def _open_zipped(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Any:
    limits.check_bytes(info.file_size, "unpacks to more than")
    if info.flag_bits & 1:
        raise InputError(f"{quoted(info.filename)} is locked with a password. Unpack it first.")
    if info.compress_type in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        return archive.open(info)
    # Under any other method, zipfile unpacks all that it reads, whatever size it was asked for.
    [content] = guarded(unzipped, archive.fp, info.filename)
    return io.BytesIO(content)


def unzipped(file: io.BytesIO, name: str) -> Iterator[bytes]:
    with _refusing_damage():
        content = zipfile.ZipFile(file).read(name)
    yield content


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except NotImplementedError:
        raise InputError("The archive is packed in an unusual way. Unpack it first.") from None
    except (*_BAD_PACKING, OSError, EOFError, ValueError, OverflowError):
        raise InputError(
            "The file starts like an archive or a workbook, but is cut off or damaged. Download or "
            "save it again."
        ) from None
