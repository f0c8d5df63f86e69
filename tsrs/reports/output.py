"""Writing the file that the user names."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tsrs.errors import InputError
from tsrs.formatting import quoted


@contextmanager
def writing(output: str) -> Iterator[Path]:
    try:
        yield Path(output).expanduser()
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(output)}: {error.strerror}. Choose another path.",
            command={"Choose another path.": "Choose another path for -o."},
        ) from None


def write(output: str, text: str) -> None:
    """All of it or nothing: a failure leaves the earlier file as it was."""
    with writing(output) as path:
        if _is_device(path):
            path.write_text(text, encoding="utf-8", newline="")
            return
        with _draft_of(path) as draft:
            with draft.open("w", encoding="utf-8", newline="") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path.resolve())


def require_writable(output: str) -> None:
    """Fail before the work instead of after it, and leave no trace."""
    with writing(output) as path:
        if not _is_device(path):
            with _draft_of(path):
                pass


def _is_device(path: Path) -> bool:
    """Such as /dev/stdout or a pipe, which must not be replaced."""
    return path.exists() and not (path.is_file() or path.is_dir())


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """An empty file beside the one that the path leads to, with that one's permissions."""
    draft = path.resolve().with_name(f".tsrs-{secrets.token_hex(6)}")
    try:
        draft.touch(exist_ok=False)
        if path.exists():
            path.open("a").close()  # Fails on a folder, and on a file that is read-only.
            shutil.copymode(path, draft)
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def refuse_data_file(output: str, data: str | None) -> None:
    with writing(output) as path:
        if data and path.exists() and path.samefile(Path(data).expanduser()):
            raise InputError(f"{quoted(output)} is the data file. Choose another name for -o.")
