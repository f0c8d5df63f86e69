"""The file that a command's -o names."""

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
            f"Cannot write {quoted(output)}: {error.strerror}. Choose another path for -o."
        ) from None


def write(output: str, text: str) -> None:
    with writing(output) as path:
        path.write_text(text, encoding="utf-8", newline="")


def refuse_data_file(output: str, data: str | None) -> None:
    with writing(output) as path:
        if data and path.exists() and path.samefile(Path(data).expanduser()):
            raise InputError(f"{quoted(output)} is the data file. Choose another name for -o.")
