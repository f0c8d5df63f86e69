"""Progress through slow work. A terminal shows a bar; the dashboard puts its own in place."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")
R = TypeVar("R")

Step: TypeAlias = Callable[[int], object]
# From a title and a total, a context that gives the function to call with each amount done.
Bar: TypeAlias = Callable[[str, int], AbstractContextManager[Step]]

_QUIET_SECONDS = 1.0


@contextmanager
def terminal_bar(title: str, total: int) -> Iterator[Step]:
    """A bar on standard error. Work that ends within a second does not even import it."""
    shown_from, done = time.monotonic() + _QUIET_SECONDS, 0
    bar: Any = None

    def advance(amount: int) -> None:
        nonlocal bar, done
        done += amount
        if bar is not None:
            bar.update(amount)
        elif time.monotonic() >= shown_from:
            from tqdm import tqdm

            bar = closing.enter_context(
                tqdm(desc=title, total=total, initial=done, leave=False, unit="")
            )

    with ExitStack() as closing:
        yield advance


@contextmanager
def no_bar(title: str, total: int) -> Iterator[Step]:
    yield lambda amount: None


@dataclass
class _Count:
    advance: Step
    total: int
    done: int = 0


_bar: ContextVar[Bar | None] = ContextVar("bar", default=None)
_count: ContextVar[_Count | None] = ContextVar("count", default=None)
_watcher: ContextVar[Callable[[], object] | None] = ContextVar("watcher", default=None)


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    """The variable has this value within the block."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def shown_by(bar: Bar) -> AbstractContextManager[None]:
    """Show every count on this bar."""
    return setting(_bar, bar)


def watched_by(watcher: Callable[[], object]) -> AbstractContextManager[None]:
    """Have each `pulse` call the watcher, which may raise to abandon the work."""
    return setting(_watcher, watcher)


@contextmanager
def counting(title: str, total: int, quiet: bool = False) -> Iterator[None]:
    """Count the calls of `step` toward a total. A quiet count shows only under `shown_by`."""
    bar = _bar.get() or (no_bar if quiet else terminal_bar)
    with bar(title, total) as advance, setting(_count, _Count(advance, total)):
        yield


def pulse() -> None:
    """Long work calls this between its pieces, so that it can be paused or abandoned."""
    if watcher := _watcher.get():
        watcher()


def step(amount: int = 1) -> None:
    """That much more is done. A count never passes its total."""
    if (count := _count.get()) and (amount := min(amount, count.total - count.done)) > 0:
        count.done += amount
        count.advance(amount)
    pulse()


def reach(done: int) -> None:
    """That much is done in all, whether or not its pieces took steps of their own."""
    count = _count.get()
    step(done - count.done if count else 0)


def each(items: Iterable[T]) -> Iterator[T]:
    """The items, with a step after each."""
    for item in items:
        yield item
        step()


def in_turn(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """The work on each item, which alone would fill the count, and now gets an equal share."""
    if len(items) == 1:
        return [work(items[0])]
    count, results = _count.get(), []
    for done, item in enumerate(items, 1):
        with setting(_count, None):
            results.append(work(item))
        reach(count.total * done // len(items) if count else 0)
    return results
