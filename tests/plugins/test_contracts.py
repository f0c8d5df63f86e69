"""Every built-in kind keeps its contract, and the checks catch one that does not."""

import numpy as np
import pytest

import tsrs
from tsrs.methods import METHOD_NAMES
from tsrs.statistics import STATISTICS
from tsrs.statistics.level_and_spread import Mean
from tsrs.testing import check_method, check_process, check_statistic


@pytest.mark.parametrize(
    "statistic",
    [
        *(name for name in STATISTICS if name != "quantile"),
        *(tsrs.Quantile(0.9), tsrs.Autocorrelation(3, tuples=False), np.ptp),
    ],
)
@pytest.mark.slow
def test_a_built_in_statistic(statistic):
    check_statistic(statistic)


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_a_built_in_method(method):
    check_method(method)


@pytest.mark.parametrize("process", ["apr-m2", tsrs.AbsoluteAR(0.5), tsrs.GARCH(0.1, 0.8)])
def test_a_built_in_process(process):
    check_process(process)


def test_the_example_plugin(loaded):
    for statistic in ("spread", tsrs.registered("share_above")(10)):
        check_statistic(statistic)
    for method in ("wild", "local_blocks"):
        check_method(method)
    check_process("smoothed")


class WrongKernel(Mean):
    def without(self, x, deletions):
        return super().without(x, deletions) + 1e-3


class WrongInfluence(Mean):
    def influence(self, x):
        return x.mean() - x


class Pooling(tsrs.Statistic):
    def of_series(self, series):
        return (series - series.mean()).max(axis=-1)


class Unseeded(tsrs.Method):
    def indices(self, n, count, rng):
        return np.random.default_rng().integers(n, size=(count, n))


class Shuffling(tsrs.Method):
    def indices(self, n, count, rng):
        return np.where(
            rng.random((count, n)) < 0.1, rng.integers(n, size=(count, n)), np.arange(n)
        )


class ColdStart(tsrs.Process):
    def draw(self, count, n, rng):
        return np.cumsum(rng.standard_normal((count, n)), axis=1)


@pytest.mark.parametrize(
    ("check", "kind", "words"),
    [
        (check_statistic, WrongKernel, "without must agree"),
        (check_statistic, WrongInfluence, "follows its influence"),
        (check_statistic, Pooling, "A batch must equal"),
        (check_method, Unseeded, "draw from rng"),
        (check_method, Shuffling, "On independent values"),
        (check_process, ColdStart, "stationary law"),
    ],
)
def test_a_broken_promise_is_named(check, kind, words):
    with pytest.raises(AssertionError, match=words):
        check(kind())
