"""Progress through slow work. A terminal shows a bar; the dashboard puts its own in place."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeAlias

Step: TypeAlias = Callable[[int], object]
# From a title and a total, a context that gives the function to call with each amount done.
Bar: TypeAlias = Callable[[str, int], AbstractContextManager[Step]]


@contextmanager
def _terminal_bar(title: str, total: int) -> Iterator[Step]:
    from tqdm import tqdm  # Here, so that `import tsrs` does not wait for it.

    with tqdm(desc=title, total=total, delay=1, leave=False, unit="") as bar:
        yield bar.update


@contextmanager
def no_bar(title: str, total: int) -> Iterator[Step]:
    yield lambda amount: None


_bar: ContextVar[Bar] = ContextVar("bar", default=_terminal_bar)
_step: ContextVar[Step | None] = ContextVar("step", default=None)
_watcher: ContextVar[Callable[[], object] | None] = ContextVar("watcher", default=None)


@contextmanager
def shown_by(bar: Bar) -> Iterator[None]:
    token = _bar.set(bar)
    try:
        yield
    finally:
        _bar.reset(token)


@contextmanager
def counting(title: str, total: int) -> Iterator[None]:
    """Count the calls of `step` toward a total."""
    with _bar.get()(title, total) as advance:
        token = _step.set(advance)
        try:
            yield
        finally:
            _step.reset(token)


@contextmanager
def watched_by(watcher: Callable[[], object]) -> Iterator[None]:
    """Have each `pulse` call the watcher, which may raise to abandon the work."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def pulse() -> None:
    """Long work calls this between its pieces, so that it can be paused or abandoned."""
    if watcher := _watcher.get():
        watcher()


def step(amount: int = 1) -> None:
    if advance := _step.get():
        advance(amount)
    pulse()
