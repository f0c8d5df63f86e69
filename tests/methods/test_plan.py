"""The default says which route it took, what it allowed for, and how much that cost."""

import numpy as np
import pandas as pd
import pytest

import tsrs
from tsrs.methods.auto import plan

X = tsrs.simulate(tsrs.ARMA([0.5]), 200, rng=1)
PERSISTENT = tsrs.simulate(tsrs.ARMA([0.97]), 400, rng=1)
QUICK = {"n_resamples": 200, "rng": 1}
CASES = {
    plan.INFLUENCE: lambda: tsrs.estimate(X, "median", **QUICK),
    plan.INFLUENCE_AND_SERIES: lambda: tsrs.estimate(X, "variance", **QUICK),
    plan.EACH_INFLUENCE: lambda: tsrs.estimate(X, tsrs.Autocorrelations(3), **QUICK),
    plan.RESIDUALS: lambda: tsrs.estimate(X, tsrs.SmoothTrend(), **QUICK),
    plan.ROWS_OR_RESIDUALS: lambda: tsrs.regress(X, X[::-1], **QUICK),
    plan.BLOCKS: lambda: tsrs.estimate(X, lambda x: np.ptp(np.quantile(x, [0.2, 0.8])), **QUICK),
    plan.WHOLE_SERIES: lambda: tsrs.estimate(PERSISTENT, lambda x: np.diff(x).std(), **QUICK),
}


@pytest.mark.parametrize("route", plan.ROUTES, ids=lambda route: route.name)
def test_each_route_is_taken_and_named(route):
    result = CASES[route]()
    assert result.route == result.to_dict()["route"] == str(route)
    assert route.name in repr(result)


def test_a_named_method_has_no_route_and_is_not_widened():
    result = tsrs.estimate(X, "mean", "cb", **QUICK)
    assert (result.route, result.widening) == ("", 1)
    assert tsrs.estimate(X, "mean", "iid", **QUICK).model != result.model


def test_the_widening_is_the_interval_over_that_of_a_short_memory():
    growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    result = tsrs.estimate(growth, rng=1)
    (short,) = (each for each in result.scenarios() if each.memory == "short")
    ratio = np.ptp(result.confidence_interval) / (short.high - short.low)
    assert result.widening == pytest.approx(ratio, rel=0.01)
    assert ratio > 1.2
    assert f"{result.widening:.2f} times" in repr(result)
    assert "slow" in result.model


def test_each_of_several_values_has_its_own_widening():
    growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth").to_numpy()
    result = tsrs.estimate(pd.DataFrame({"growth": growth, "change": np.gradient(growth)}), rng=1)
    assert result.widening["growth"] > 1.2
    assert result.widening["change"] == 1
    assert result.to_dict()["widening"] == result.widening.tolist()
