"""A result restated at another level is the one that a fresh call gives."""

import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsrs
from tests.common import sample
from tsrs.inference.estimate import Estimate
from tsrs.inference.intervals import Percentile
from tsrs.inference.result import estimates_in, with_each
from tsrs.inference.simultaneous import _highest_ranks
from tsrs.methods import METHOD_NAMES

NILE = tsrs.load_sample("nile_flow")
TABLE = pd.DataFrame({name: sample(name) for name in ("gdp_growth", "inflation")})
TIED = np.random.default_rng(1).permutation(np.repeat([0.0, 1.0, 2.0], [26, 8, 26]))
GROWTH = TABLE["gdp_growth"]
CALLS = {
    **{name: partial(tsrs.estimate, NILE, "median", name) for name in METHOD_NAMES},
    "calibrated": partial(tsrs.estimate, NILE, np.median, "calibrated"),
    "bca": partial(tsrs.estimate, NILE, "std", "cb", interval="bca"),
    "studentized": partial(tsrs.estimate, NILE, "mean", "sb", interval="studentized"),
    "no checks": partial(tsrs.estimate, NILE, "mean", "cb", diagnose=False),
    "extreme": partial(tsrs.estimate, NILE, tsrs.Quantile(0.96), "cb"),
    "extreme function": partial(tsrs.estimate, NILE.clip(649), lambda x: np.sort(x)[3], "iid"),
    "ties": partial(tsrs.estimate, TIED, "median", "iid"),
    "beside": partial(tsrs.estimate, NILE, "mean", "cb"),
    "columns": partial(tsrs.estimate, TABLE, "mean"),
    "smooth trend": partial(tsrs.estimate, NILE, tsrs.SmoothTrend(20)),
    "change": partial(tsrs.before_after, NILE),
    "change of a quantile": partial(tsrs.before_after, NILE, None, tsrs.Quantile(0.9), "cb"),
    "changes": partial(tsrs.before_after, TABLE, TABLE.index[90], "std", "mbj"),
    "difference": partial(tsrs.difference, GROWTH[:80], GROWTH[80:], "mean", "sieve"),
    "paired": partial(tsrs.against, TABLE, "inflation", "std", "sb"),
    "separate": partial(tsrs.against, TABLE, "inflation", "median", paired=False),
    "regression": partial(tsrs.regress, GROWTH, TABLE["inflation"]),
    "spurious": partial(tsrs.regress, GROWTH.cumsum(), TABLE["inflation"].cumsum(), method="cb"),
}
LEVELS = (0.01, 0.999)


def at(name, level):
    return CALLS[name](n_resamples=60, confidence_level=level, rng=1)


def all_of(result):
    own = [
        (each.confidence_interval, each.warnings, each.scenarios(), each.replicates.tolist())
        for each in estimates_in(result)
    ]
    p = estimates_in(result)[0].p_value(1.0)
    return own, [all_of(part) for part in result.parts], result.to_dict(), repr(result), p


def at_level(result, level):
    return with_each(result, lambda each: each.restated(level))


@pytest.mark.parametrize("name", CALLS)
def test_it_equals_a_fresh_call(name):
    restated = at(name, 0.95)
    restated.to_dict()  # What it has worked out for one level must not carry over.
    for level in LEVELS:
        restated = at_level(restated, level)
        assert all_of(restated) == all_of(at(name, level))


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("cb", "few_resamples"),
        ("change", "few_resamples"),
        ("extreme", "extreme"),
        ("extreme function", "extreme"),
        ("change of a quantile", "extreme"),
        ("ties", "zero_width"),
        ("beside", "off_center"),
    ],
)
def test_these_warnings_come_and_go_with_the_level(name, code):
    kept = pickle.loads(pickle.dumps(at(name, 0.95))) if name == "change" else at(name, 0.95)
    found = [at_level(with_each(kept, Estimate.without_data), level).warnings for level in LEVELS]
    assert {code in [each.code for each in warnings] for warnings in found} == {True, False}


@pytest.mark.parametrize("size", [2, 7, 2000])
def test_the_percentiles_are_numpys(size):
    values = np.random.default_rng(1).standard_normal(size).round(1)
    for level in (0, 0.5, 0.95, 1):
        expected = np.quantile(values, [(1 - level) / 2, (1 + level) / 2])
        np.testing.assert_allclose(Percentile(values).ends(level), expected, atol=1e-14)


def test_the_highest_ranks_are_scipys():
    sizes = np.random.default_rng(1).standard_normal((300, 4)).round(1)
    assert (_highest_ranks(sizes) == stats.rankdata(sizes, "min", axis=0).max(axis=1)).all()
