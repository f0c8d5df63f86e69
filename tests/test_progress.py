"""Long work counts its progress, and can be abandoned at any pulse."""

import contextlib
import threading

import numpy as np
import pytest

import tsrs
from tests.common import ALL_METHODS
from tsrs import progress
from tsrs.inference.estimator import Request, run_method
from tsrs.inference.problem import Problem
from tsrs.lazy import lazy
from tsrs.methods import as_method

X = tsrs.simulate(tsrs.ARMA([0.5]), n=1200, rng=1)


@contextlib.contextmanager
def recorded():
    """The title, the total and the steps of each count."""
    counts = []

    @contextlib.contextmanager
    def bar(title, total):
        counts.append((title, total, steps := []))
        yield steps.append

    with progress.shown_by(bar):
        yield counts


@pytest.mark.parametrize(
    ("method", "statistic"),
    [
        (method, statistic)
        for method in ("auto", *ALL_METHODS)
        for statistic in ("mean", "variance", np.ptp)
        if method not in ("tbb", "dwb") or statistic is not np.ptp
    ],
)
@pytest.mark.slow
def test_every_replicate_is_counted_once(method, statistic):
    with recorded() as counts:
        result = tsrs.estimate(X, statistic, method, n_resamples=300, rng=1)
    ((title, total, steps),) = counts
    assert title == f"{result.method.abbreviation}: {result.statistic.label}"
    assert sum(steps) == total == result.n_resamples


@pytest.mark.parametrize("n_resamples", [None, 20])
def test_a_curve_counts_its_points(n_resamples):
    with recorded() as counts:
        tsrs.tuning_curve(X, "median", "sb", [2, 5, 9], n_resamples=n_resamples, rng=1)
    assert counts == [("SB: points of the curve", 3, [1, 1, 1])]


def test_a_library_call_prints_nothing_unless_it_is_given_a_bar(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    tsrs.estimate(X, "median", "cb", n_resamples=20)
    assert capsys.readouterr().err == ""
    with progress.shown_by(progress.terminal_bar):
        tsrs.estimate(X, "median", "cb", n_resamples=20)
    assert "CB: median" in capsys.readouterr().err


class Abandoned(Exception):
    pass


@pytest.mark.parametrize("method", ["auto", *ALL_METHODS])
@pytest.mark.slow
def test_work_that_is_abandoned_at_any_pulse_leaves_the_problem_usable(method):
    request, method = Request.checked(20, 0.95, None, 1), as_method(method)
    expected = run_method(Problem.checked(X, "median", "raise"), method, request)
    problem, allowed, result = Problem.checked(X, "median", "raise"), 0, None

    def watcher():
        if next(pulses, None) is None:
            raise Abandoned

    while result is None:
        pulses, allowed = iter(range(allowed)), 2 * allowed + 1
        with contextlib.suppress(Abandoned), progress.watched_by(watcher):
            result = run_method(problem, method, request)
    assert allowed > 1
    assert np.array_equal(result.replicates, expected.replicates)
    assert result.warnings == expected.warnings


def test_one_lazy_attribute_does_not_wait_for_another_objects():
    meeting = threading.Barrier(2, timeout=30)

    class Slow:
        @lazy
        def value(self):
            return meeting.wait()

    first, second = Slow(), Slow()
    other = threading.Thread(target=lambda: first.value)
    other.start()
    value = second.value
    other.join()
    assert {first.value, value} == {0, 1}
    assert second.value == value
