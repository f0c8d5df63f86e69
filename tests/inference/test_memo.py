"""A problem keeps what follows from its data alone, and gives the same numbers for it."""

import numpy as np
import pytest

import tsrs
from tsrs.dependence import correlogram, season
from tsrs.dependence.memo import Memo, remembered
from tsrs.inference.estimator import Request, run_method
from tsrs.inference.problem import Problem
from tsrs.inference.result import result_from
from tsrs.methods import METHOD_NAMES

X = tsrs.simulate(tsrs.ARMA([0.7]), 150, rng=1)
METHODS = [
    *(kind() for name, kind in METHOD_NAMES.items() if name != "calibrated"),
    tsrs.LinearProcessBootstrap(7),
    tsrs.LinearProcessBootstrap(7, "rectangular"),
    tsrs.SieveBootstrap(4),
]


def numbers(problem, method, seed):
    result = result_from([run_method(problem, method, Request(50, 0.95, None, seed))])
    return result.to_dict(), result.replicates.tolist()


@pytest.mark.parametrize("statistic", ["mean", "autocorrelation"])
def test_a_problem_that_has_been_used_gives_what_a_new_one_does(statistic):
    used = Problem.checked(X, statistic, "raise")
    for method in METHODS:
        numbers(used, method, 1)
    for method in METHODS:
        new = Problem.checked(X, statistic, "raise")
        assert numbers(used, method, 2) == numbers(new, method, 2)


def test_the_methods_share_their_tuning_with_each_other_and_with_every_seed(monkeypatch):
    calls = []
    for module, name in [(correlogram, "autocorrelations"), (season, "_peak_period")]:
        own = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, f=own: calls.append(f.__name__) or f(*a))
    problem = Problem.checked(X, "mean", "raise")
    for seed in (1, 2):
        for name in ("cb", "sb", "tbb", "m2bb", "mbj", "sj", "dwb", "gsbb"):
            numbers(problem, METHOD_NAMES[name](), seed)
    assert sorted(calls) == ["_peak_period", "autocorrelations"]


def test_an_array_is_known_by_its_values_and_little_is_kept():
    calls, x = [], np.zeros(10)
    total = remembered(lambda values: calls.append(1) or values.sum())
    with Memo().in_use():
        assert (total(x), total(x.copy()), len(calls)) == (0, 0, 1)
        x[3] = 5
        assert (total(x), len(calls)) == (5, 2)
        assert (total(np.ones(10**5)), total(np.ones(10**5)), len(calls)) == (10**5, 10**5, 4)
        for value in range(100):
            total(np.array([value]))
        assert (total(x), len(calls)) == (5, 105)
    assert (total(x), len(calls)) == (5, 106)
