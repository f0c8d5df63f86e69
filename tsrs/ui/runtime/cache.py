"""The one cache that all visitors share, bounded in bytes.

Streamlit's caches count entries instead, hash only a sample of a long array, and draw a spinner
that pushes the page down. Here the arguments are the key, and a series is known by its digest.
"""

import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np
import pandas as pd
from cachetools import TTLCache

from tsrs import progress
from tsrs.ui.runtime import pacing

Arguments = ParamSpec("Arguments")
T = TypeVar("T")

_SECONDS_KEPT = 3600
# For what `bytes_in` does not see: the key, and the objects around the arrays.
_BYTES_AN_ENTRY = 20_000
_is_read_only = ContextVar("is_read_only", default=False)


class _Entry(NamedTuple):
    value: Any
    size: int


class Cache:
    """Drops what has gone unused the longest. Visitors who ask for one thing share the work."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes, self._taken = most_bytes, 0
        self._entries: TTLCache[Hashable, _Entry] = TTLCache(
            most_bytes, _SECONDS_KEPT, lambda: time.monotonic(), lambda entry: entry.size
        )
        self._under_way: set[Hashable] = set()
        self._changed = threading.Condition()

    def __contains__(self, key: Hashable) -> bool:
        with self._changed:
            return key in self._entries

    def leave_room(self, taken: int) -> None:
        """Keep this many bytes of its bound free, for what is held elsewhere."""
        with self._changed:
            self._taken = taken
            while self._entries and self._entries.currsize + taken > self.most_bytes:
                self._entries.popitem()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with nullcontext() if (only_reads := _is_read_only.get()) else self._only_one_on(key):
            with self._changed:
                entry = self._entries.get(key)
            value: T = compute() if entry is None else entry.value
            if not only_reads:
                self._keep(key, entry or _Entry(value, _BYTES_AN_ENTRY + bytes_in(value)))
        return value

    @contextmanager
    def _only_one_on(self, key: Hashable) -> Iterator[None]:
        while True:
            with self._changed:
                if self._changed.wait_for(lambda: key not in self._under_way, timeout=0.05):
                    self._under_way.add(key)
                    break
            # Or the run that does the work would give way to this one, which waits for it.
            pacing.in_the_background()
            progress.pulse()
        try:
            yield
        finally:
            with self._changed:
                self._under_way.remove(key)
                self._changed.notify_all()

    def _keep(self, key: Hashable, entry: _Entry) -> None:
        if entry.size <= self.most_bytes / 2:  # or it would push nearly everything else out
            with self._changed:
                self._entries[key] = entry
                self.leave_room(self._taken)


def read_only() -> AbstractContextManager[None]:
    """For the steps of a frame, which nobody asks for twice, and which would crowd out the rest."""
    return progress.setting(_is_read_only, True)


def bytes_in(value: object) -> int:
    """Of the arrays and the text that a value holds. One that others hold too counts in full."""
    total, seen, left = 0, set(), [value]
    while left:
        if id(part := left.pop()) in seen or isinstance(part, type):
            continue
        seen.add(id(part))
        match part:
            case np.ndarray(base=np.ndarray() as whole):
                left.append(whole)
            case np.ndarray() | pd.Index():
                total += part.nbytes
            case pd.Series() | pd.DataFrame():
                total += 8 * part.size + part.index.nbytes  # `memory_usage` takes a millisecond.
            case str() | bytes():
                total += sys.getsizeof(part)
            case dict():
                left += list(part.values())
            case list() | tuple():
                left += part
            case _:
                left += list(getattr(part, "__dict__", {}).values())
    return total


SHARED = Cache(most_bytes=400_000_000)


def cached(doing: str) -> Callable[[Callable[Arguments, T]], Callable[Arguments, T]]:
    """Keep a function's results, which nobody may change. ``doing`` shows if it takes long."""

    def decorate(function: Callable[Arguments, T]) -> Callable[Arguments, T]:
        @wraps(function)
        def lookup(*args: Arguments.args, **kwargs: Arguments.kwargs) -> T:
            def compute() -> T:
                with pacing.doing(doing):
                    return function(*args, **kwargs)

            # The digest stands in for a series, so that a key keeps no visitor's data alive.
            parts = (getattr(each, "digest", each) for each in (*args, *kwargs.values()))
            return SHARED.get((function, *kwargs, *parts), compute)

        return lookup

    return decorate
