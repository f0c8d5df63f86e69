"""Progress through slow work. A terminal shows a bar; the dashboard puts its own in place."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeAlias

Step: TypeAlias = Callable[[], object]
# From a title and a number of steps, a context that gives the function to call after each.
Bar: TypeAlias = Callable[[str, int], AbstractContextManager[Step]]


@contextmanager
def _terminal_bar(title: str, total: int) -> Iterator[Step]:
    from tqdm import tqdm  # Here, so that `import tsrs` does not wait for it.

    with tqdm(desc=title, total=total, delay=1, leave=False, unit="") as bar:
        yield bar.update


@contextmanager
def no_bar(title: str, total: int) -> Iterator[Step]:
    yield lambda: None


_bar: ContextVar[Bar] = ContextVar("bar", default=_terminal_bar)
_step: ContextVar[Step | None] = ContextVar("step", default=None)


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


def step() -> None:
    if advance := _step.get():
        advance()
