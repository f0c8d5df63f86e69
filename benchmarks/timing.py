"""Timing several pieces of work against each other, on a machine that is never quite quiet."""

import time
from collections.abc import Callable
from functools import partial

from threadpoolctl import threadpool_limits

import tsrs
from tsrs.arrays import Floats
from tsrs.methods import MethodLike

Work = Callable[[], object]

_FEWEST_ROUNDS, _SECONDS = 3, 2.0
# Quick work runs again for this long in each round, since the others have emptied its caches.
_SECONDS_A_TURN = 0.05


def series(n: int) -> Floats:
    return tsrs.simulate(tsrs.ARMA([0.5]), n, rng=1)


def estimating(x: Floats, statistic: str, method: MethodLike, count: int = 2000) -> Work:
    return partial(tsrs.estimate, x, statistic, method, n_resamples=count, diagnose=False, rng=1)


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_seconds(*works: Work) -> list[float]:
    """The best time of each, on one thread. They take turns, so that a busy spell hits all."""
    times: list[list[float]] = [[] for _ in works]
    rounds, end = 0, time.perf_counter() + _SECONDS
    with threadpool_limits(1):
        while rounds < _FEWEST_ROUNDS or time.perf_counter() < end:
            rounds += 1
            for work, own in zip(works, times, strict=True):
                turn_ends = time.perf_counter() + _SECONDS_A_TURN
                own.append(seconds(work))
                while time.perf_counter() < turn_ends:
                    own.append(seconds(work))
    return [min(own) for own in times]


def in_ms(elapsed: float) -> str:
    return f"{1000 * elapsed:,.{2 if elapsed < 0.001 else 1 if elapsed < 0.1 else 0}f}"
