"""Running a library in a process of its own, where a file can exhaust nothing but that process.

Calamine aborts when it runs out of memory, which no `except` can catch. The process gets its work
and hands back its results through pipes. It imports little, and starts in a twentieth of a second.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from tsrs.data import limits
from tsrs.errors import InputError

_OUT_OF_MEMORY = 3


def guarded(work: Callable[..., Iterator[Any]], *arguments: object) -> Generator[Any, None, None]:
    """What ``work`` yields, or the InputError that it raises. Closing this ends the process."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "RUST_BACKTRACE": "0"},
    )
    assert child.stdin is not None
    assert child.stdout is not None
    with child:
        try:
            with suppress(BrokenPipeError, EOFError, pickle.UnpicklingError):
                with child.stdin:
                    pickle.dump((work, arguments), child.stdin)
                while not isinstance(item := pickle.load(child.stdout), InputError):
                    yield item
                raise item
            if child.wait() == 1:  # Python's own status for an error
                raise InputError(
                    "The process that opens workbooks failed. Save the table as CSV, or install "
                    "tsrs again."
                )
            if child.returncode:
                raise limits.too_costly()
        finally:
            child.kill()


def _limit_resources() -> None:
    if sys.platform == "win32":
        return
    import resource

    for kind, most in (
        (resource.RLIMIT_AS, limits.MOST_MEMORY),
        (resource.RLIMIT_CPU, limits.MOST_SECONDS),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # The limit is lower already, or the system has none.
            resource.setrlimit(kind, (most, most))


def _serve() -> None:
    _limit_resources()
    try:
        work, arguments = pickle.load(sys.stdin.buffer)
        for item in work(*arguments):
            pickle.dump(item, sys.stdout.buffer)
            sys.stdout.buffer.flush()
    except InputError as error:
        pickle.dump(error, sys.stdout.buffer)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)


if __name__ == "__main__":
    _serve()
