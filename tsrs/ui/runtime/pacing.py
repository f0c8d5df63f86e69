"""Long work on a shared server: it shows progress, gives way, and ends when stale or too long.

All visitors share one interpreter, so a run that only computed would slow every other. The core
calls `progress.pulse` between the pieces of its work, and that is where a run is paced.
"""

import math
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsrs import progress
from tsrs.dependence import gaps

MOST_SECONDS = 60
# Of the factor that interpolates, the one array whose size a link can multiply.
MOST_ENTRIES = 5_000_000
# A run is quick until it has computed for this long.
_QUICK_SECONDS = 0.3
# A long run waits for quick ones at most this long at a time, so that it ends in a busy class too.
_LONGEST_WAIT, _SHORTEST_TURN = 0.3, 0.01
# A quick run waits at most this long for those ahead of it, in case one is stuck.
_LONGEST_QUEUEING = 1.0
_SHOWN_AFTER, _SHOWN_EVERY = 0.6, 0.2
# Each holds several copies of a long series, so their number bounds the server's memory.
_big_runs = threading.BoundedSemaphore(2)
_quick_runs: list["_Run"] = []
_quick_run_ended = threading.Condition()
# When each of the latest visitors last ran a page.
_last_seen: dict[int, float] = {}
_CROWD, _RECENT_SECONDS = 5, 10


class TooLong(Exception):
    """One run has had its share of the server."""


@dataclass
class _Task:
    title: str
    total: int = 0
    done: int = 0

    def advance(self, amount: int) -> None:
        self.done += amount


class _Run:
    """One run of a page, for one visitor. Work for no page has no slot to show its progress in."""

    def __init__(self, slot: DeltaGenerator | None, most_seconds: float) -> None:
        self.tasks: list[_Task] = []
        self.is_big, self.most_seconds, self.slot = False, most_seconds, slot
        self._started, self._shown = time.thread_time(), False
        self._next_pulse, self._next_showing = 0.0, time.monotonic() + _SHOWN_AFTER

    def pulse(self) -> None:
        if (now := time.monotonic()) >= self._next_pulse:
            self._next_pulse = now + _SHORTEST_TURN
            self._pace()

    def _pace(self) -> None:
        if self.slot is not None:
            # Any use of the session's state ends the run, if the visitor has changed a control.
            _ = "series" in st.session_state
        spent = time.thread_time() - self._started
        if spent > self.most_seconds:
            raise TooLong(
                f"This page stopped after {self.most_seconds:.0f} seconds of work, to leave the "
                "server to others. Choose a shorter series, fewer resamples or fewer methods, or "
                "use the library, which has no limit."
            )
        if spent > _QUICK_SECONDS:
            self.stand_aside()
        if self not in _quick_runs:
            with _quick_run_ended:
                _quick_run_ended.wait_for(lambda: not _quick_runs, _LONGEST_WAIT)
            self._next_pulse = time.monotonic() + _SHORTEST_TURN
        if self.slot is not None and self.tasks and time.monotonic() > self._next_showing:
            self._show(self.slot, self.tasks[-1])

    def show_from_now(self) -> None:
        """One step on a long series can take a second, with no pulse in which to say so."""
        self._next_pulse = self._next_showing = 0

    def queue_up(self) -> None:
        """Runs that shared the interpreter would all end late, so quick ones take turns."""
        with _quick_run_ended:
            _quick_runs.append(self)
            _quick_run_ended.wait_for(lambda: _quick_runs[0] is self, _LONGEST_QUEUEING)

    def stand_aside(self) -> None:
        if self in _quick_runs:
            with _quick_run_ended:
                _quick_runs.remove(self)
                _quick_run_ended.notify_all()

    def _show(self, slot: DeltaGenerator, task: _Task) -> None:
        share = min(task.done / task.total, 1.0) if task.total else 0.0
        slot.progress(share, f"{task.title}: {share:.0%}" if task.total else f"{task.title}…")
        self._shown, self._next_showing = True, time.monotonic() + _SHOWN_EVERY

    def hide(self) -> None:
        if self._shown and self.slot is not None:
            self._shown = False
            self.slot.empty()


_run: ContextVar[_Run | None] = ContextVar("run", default=None)


@contextmanager
def paced(key: str = "progress") -> Iterator[None]:
    """Around all the work of one run, and again around a part that can run alone."""
    slot = st.container(key=key).empty()
    if run := _run.get():
        run.hide()
        run.slot = slot
        yield
        return
    _note_visit()
    with _running(_Run(slot, MOST_SECONDS), is_quick=True):
        yield


def unattended(most_seconds: float = MOST_SECONDS) -> AbstractContextManager[None]:
    """Around work that no page waits for, and that gives way to every page."""
    return _running(_Run(None, most_seconds), is_quick=False)


@contextmanager
def _running(run: _Run, is_quick: bool) -> Iterator[None]:
    try:
        if is_quick:
            run.queue_up()
        with (
            progress.setting(_run, run),
            progress.watched_by(run.pulse),
            progress.shown_by(doing),
            gaps.at_most(MOST_ENTRIES),
        ):
            yield
    finally:
        run.stand_aside()
        if run.is_big:
            _big_runs.release()
        run.hide()


def _note_visit() -> None:
    visitor = st.session_state.setdefault("visitor", secrets.randbits(64))
    with _quick_run_ended:
        _last_seen.pop(visitor, None)
        _last_seen[visitor] = time.monotonic()
        if len(_last_seen) > _CROWD:
            del _last_seen[next(iter(_last_seen))]


def is_crowded() -> bool:
    """Whether several visitors are at work now, as in a class."""
    with _quick_run_ended:
        since = time.monotonic() - _RECENT_SECONDS
        return len(_last_seen) == _CROWD and min(_last_seen.values()) > since


@contextmanager
def doing(title: str, total: int = 0) -> Iterator[progress.Step]:
    """Name the work on the progress bar. Gives the function that counts toward its total."""
    run = _run.get()
    tasks = run.tasks if run else []
    tasks.append(task := _Task(title, total))
    try:
        progress.pulse()
        yield task.advance
    finally:
        tasks.pop()


def in_the_background(capped_elsewhere: bool = False) -> None:
    """The rest of this run gives way: a button has started it, or it waits for a long one."""
    if run := _run.get():
        run.stand_aside()
        if capped_elsewhere:
            run.most_seconds = math.inf


def wait_for_memory() -> None:
    """The rest of this run works on a long series, which only a few may do at once."""
    if (run := _run.get()) and not run.is_big:
        run.stand_aside()
        with doing("Waiting for other visitors' long series"):
            while not _big_runs.acquire(timeout=0.05):
                run.pulse()
            run.is_big = True
        run.show_from_now()
