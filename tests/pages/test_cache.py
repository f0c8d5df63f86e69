import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import with_each
from tsrs.ui.runtime import cache
from tsrs.ui.runtime.cache import Cache, bytes_in

MB = 1_000_000


def megabytes(count):
    return lambda: np.zeros(count * MB, np.uint8)


def is_kept(shared, key):
    return shared.get(key, lambda: None) is not None


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 12)), max_size=40))
def test_it_never_holds_more_than_its_bound(requests):
    shared = Cache(10 * MB)
    for key, size in requests:
        shared.get(key, megabytes(size))
        assert sum(entry.value.nbytes for entry in shared._entries.values()) <= 10 * MB


def test_what_has_gone_unused_the_longest_is_dropped():
    shared = Cache(10 * MB)
    for key in "abcad":
        shared.get(key, megabytes(3))
    assert [is_kept(shared, key) for key in "acdb"] == [True, True, True, False]


def test_an_entry_goes_after_an_hour(monkeypatch):
    shared, now = Cache(10 * MB), cache.time.monotonic()
    shared.get("old", megabytes(1))
    monkeypatch.setattr(cache.time, "monotonic", lambda: now + 3700)
    shared.get("new", megabytes(1))
    assert not is_kept(shared, "old")


def test_visitors_who_ask_at_once_share_the_work():
    shared, calls, together = Cache(MB), [], threading.Barrier(8)

    def compute():
        calls.append(threading.Event().wait(0.1))
        return object()

    def ask(_):
        together.wait()
        return shared.get("key", compute)

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(ask, range(8)))) == len(calls) == 1


def test_work_that_was_abandoned_is_taken_up_by_the_next_visitor():
    shared = Cache(MB)
    with pytest.raises(ZeroDivisionError):
        shared.get("key", lambda: 1 / 0)
    assert shared.get("key", lambda: 5) == 5


def test_sizes_are_those_of_the_arrays_inside():
    x = np.zeros(10_000)
    assert bytes_in({"view": x[:5], "again": [x]}) == x.nbytes
    result = tsrs.estimate(tsrs.simulate(tsrs.ARMA(), 10_000, rng=1), method="mbj")
    least = result.replicates.nbytes + result.leave_out_values.nbytes
    assert (
        least <= bytes_in(with_each(result, Estimate.without_data)) < 2 * least < bytes_in(result)
    )
