"""Running a library in a process of its own, where a file can exhaust nothing but that process.

Calamine aborts when it runs out of memory, which no `except` can catch. The process gets its work
and hands back its results through pipes. It imports little, and starts in a twentieth of a second.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from tsrs.data import limits
from tsrs.errors import InputError

_OUT_OF_MEMORY = 3
_READY = b"tsrs is ready\n"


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
    # Only the clock can end a process that waits, or any process on Windows.
    deadline = threading.Timer(limits.MOST_WAIT, child.kill)
    deadline.daemon = True
    with child:
        try:
            deadline.start()
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                with child.stdin:
                    pickle.dump((work, arguments), child.stdin)
                # Python may print anything while it starts.
                any(line.endswith(_READY) for line in child.stdout)
                while not isinstance(item := pickle.load(child.stdout), InputError):
                    yield item
                raise item
            if child.wait() == 1 and deadline.is_alive():  # Python's own status for an error
                raise InputError(
                    "The process that opens workbooks failed. Save the table as CSV, or install "
                    "tsrs again."
                )
            if child.returncode:
                raise limits.too_costly()
        finally:
            deadline.cancel()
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
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever else is printed from now on stays out of the results.
    results.write(_READY)
    try:
        work, arguments = pickle.load(sys.stdin.buffer)
        for item in work(*arguments):
            pickle.dump(item, results)
            results.flush()
    except InputError as error:
        pickle.dump(error, results)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    results.close()


if __name__ == "__main__":
    _serve()
