"""What follows from the data alone is worked out once for a problem.

A dozen methods start from one correlogram, and a page asks for them all again with each seed.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from functools import wraps
from hashlib import blake2b
from typing import Any, ParamSpec, TypeVar

import numpy as np

from tsrs import progress

Arguments = ParamSpec("Arguments")
T = TypeVar("T")

# An entry is an array or two of the series' length, so a memo stays within a few megabytes. A
# longer series spends its time on resampling in any case.
_MOST_ENTRIES, _LONGEST_SERIES = 40, 4000

_in_use: ContextVar[dict[Hashable, Any] | None] = ContextVar("memo", default=None)


class Memo:
    """The results of `remembered` functions. Threads may share it."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, Any] = {}

    def in_use(self) -> AbstractContextManager[None]:
        return progress.setting(_in_use, self._entries)

    def __reduce__(self) -> tuple[type["Memo"], tuple[()]]:
        """A result that is copied or pickled leaves them behind."""
        return Memo, ()


def remembered(function: Callable[Arguments, T]) -> Callable[Arguments, T]:
    """For a pure function of arrays and hashable values. Nobody may change what it returns."""

    @wraps(function)
    def lookup(*args: Arguments.args, **kwargs: Arguments.kwargs) -> T:
        entries, given = _in_use.get(), (*args, *kwargs.values())
        if entries is None or any(map(_is_long, given)):
            return function(*args, **kwargs)
        key = (function, *kwargs, *map(_as_key, given))
        found: tuple[T] | None = entries.get(key)
        if found is None:
            found = (function(*args, **kwargs),)
            if len(entries) >= _MOST_ENTRIES:
                entries.clear()
            entries[key] = found
        return found[0]

    return lookup


def _is_long(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.shape[-1] > _LONGEST_SERIES


def _as_key(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, blake2b(value.tobytes()).digest()
    return value
