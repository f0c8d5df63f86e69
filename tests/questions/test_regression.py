import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

import tsrs
from tsrs.dependence.patterns import is_fixed_in_time
from tsrs.methods import METHODS

N, QUICK = 200, {"n_resamples": 200, "rng": 1}
TIME = np.arange(N)
DRAWS = tsrs.ARMA([0.7]).draw(4, N, np.random.default_rng(1))
X = pd.DataFrame(DRAWS[1:].T, pd.date_range("2000", periods=N, freq="MS"), list("abc"))
Y = (3 + X @ [1, 0, -2] + DRAWS[0]).rename("y")


def codes(result):
    return {caveat.code for caveat in result.warnings}


@pytest.mark.parametrize("intercept", [True, False])
def test_the_coefficients_and_the_textbook_intervals_are_statsmodels(intercept):
    result = tsrs.regress(Y, X, intercept, confidence_level=0.9, **QUICK)
    model = sm.OLS(Y, sm.add_constant(X) if intercept else X)
    assert list(result) == ["intercept"][:intercept] + list("abc")
    np.testing.assert_allclose(result.value, model.fit().params)
    np.testing.assert_allclose(result.residuals, model.fit().resid, atol=1e-12)
    hac = model.fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    for kind, fit in {"ols": model.fit(), "newey_west": hac}.items():
        ends = result.classical[[f"{kind}_low", f"{kind}_high"]]
        np.testing.assert_allclose(ends, fit.conf_int(0.1))


def test_ewc_by_its_definition():
    design, freedom = sm.add_constant(X).to_numpy(), 13
    scores = design * sm.OLS(Y, design).fit().resid.to_numpy()[:, None]
    cosines = np.sqrt(2 / N) * np.cos(np.pi * np.outer(np.arange(1, freedom + 1), TIME + 0.5) / N)
    terms = cosines @ scores @ np.linalg.inv(design.T @ design / N)
    result = tsrs.regress(Y, X, **QUICK)
    margins = stats.t.ppf(0.975, freedom) * np.sqrt((terms**2).mean(axis=0) / N)
    np.testing.assert_allclose(result.classical["ewc_high"] - result.value, margins)


@pytest.mark.parametrize("method", [tsrs.CircularBootstrap(9), tsrs.StationaryBootstrap(6), "iid"])
def test_each_replicate_is_the_fit_to_its_rows(method):
    design = sm.add_constant(X).to_numpy()
    rows = tsrs.resample_indices(Y, method, 20, rng=1)
    expected = [np.linalg.lstsq(design[each], Y.to_numpy()[each])[0] for each in rows]
    result = tsrs.regress(Y, X, method=method, n_resamples=20, rng=1)
    np.testing.assert_allclose(result.replicates, expected, atol=1e-9)


def test_a_jackknifes_values_are_the_fits_without_each_block():
    design, result = (
        sm.add_constant(X).to_numpy(),
        tsrs.regress(Y, X, method=tsrs.BlockJackknife(7)),
    )
    kept = np.delete(TIME, range(50, 57))
    np.testing.assert_allclose(
        result.leave_out_values[50], np.linalg.lstsq(design[kept], Y.iloc[kept])[0]
    )


def test_the_error_of_a_late_step_is_near_the_exact_one():
    n, phi = 3000, 0.7
    step = np.arange(n) >= 0.99 * n
    weights = np.linalg.pinv(np.column_stack([np.ones(n), step]))[1]
    exact = np.sqrt(weights @ linalg.matmul_toeplitz(phi ** np.arange(n), weights) / (1 - phi**2))
    y = tsrs.simulate(tsrs.ARMA([phi]), n, rng=1)
    result = tsrs.regress(y, step, resample="residuals", **QUICK)
    assert result.standard_error.iloc[1] == pytest.approx(exact, rel=0.1)
    assert tsrs.regress(y, step, **QUICK).standard_error.iloc[1] >= result.standard_error.iloc[1]


@pytest.mark.parametrize(
    "column",
    [
        TIME,
        TIME >= 180,
        (TIME - 90) ** 2,
        np.sin(TIME / 3),
        TIME % 12 == 5,
        TIME % 7,
        abs(TIME - 99) < 9,
    ],
)
def test_a_design_is_left_in_place(column):
    assert is_fixed_in_time(np.asarray(column, dtype=float))
    result = tsrs.regress(Y.to_numpy(), column, method="cb", **QUICK)
    assert "only the residuals" in result.statistic.how_resampled
    assert "undefined_replicates" not in codes(result)


@pytest.mark.parametrize(
    "column", [DRAWS[0], np.cumsum(DRAWS[0]), 1.0 * (DRAWS[0] > 0), DRAWS[0].round()]
)
def test_a_series_is_not_taken_for_a_design(column):
    assert not is_fixed_in_time(column)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_like_error(method):
    errors = [
        tsrs.regress(Y, X, method=each, **QUICK).standard_error["a"] for each in (method, "auto")
    ]
    assert 0.5 < errors[0] / errors[1] < 1.6


@given(st.floats(-6, 6), st.floats(-1e6, 1e6))
def test_a_regressors_unit_only_scales_its_coefficient(power, shift):
    x = X.assign(a=(X["a"] + shift) * 10**power)
    plain, scaled = (
        tsrs.regress(Y, each, method="cb", n_resamples=20, diagnose=False, rng=1)["a"]
        for each in (X, x)
    )
    np.testing.assert_allclose(
        np.multiply(scaled.confidence_interval, 10**power), plain.confidence_interval, rtol=1e-6
    )


def test_series_are_aligned_by_date():
    result = tsrs.regress(Y.iloc[::-1].iloc[10:], X.iloc[20:], **QUICK)
    np.testing.assert_allclose(result.value, tsrs.regress(Y[20:-10], X[20:-10], **QUICK).value)
    assert "aligned" in codes(result)


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (X.assign(d=X["a"] - 2 * X["c"] + 1), 'Column "d" is collinear with "a", "c"'),
        (X.assign(one=1), 'Column "one" is constant'),
        (X.assign(twice=2 * Y), 'give "y" exactly'),
        (X.assign(intercept=TIME), "Rename it"),
        (X.assign(note="a"), 'Column "note" cannot be used'),
        (X.to_numpy()[:50], "lengths"),
        (X[[]], "from 1 to"),
        (np.random.default_rng(1).normal(size=(N, 90)), "at least 273 rows"),
    ],
)
def test_a_bad_column_is_named(x, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.regress(Y, x)


def test_wandering_series_get_a_warning_unless_they_wander_together():
    warned = []
    for seed in range(20):
        y, x, noise = np.random.default_rng(seed).normal(size=(3, N))
        pairs = [(y.cumsum(), x.cumsum()), (x.cumsum() + noise, x.cumsum()), (y, x)]
        warned.append(
            ["spurious" in codes(tsrs.regress(*pair, method="iid", **QUICK)) for pair in pairs]
        )
    unrelated, together, stationary = np.sum(warned, axis=0)
    assert (unrelated >= 16, together, stationary) == (True, 0, 0)
    assert "shared_trend" in codes(tsrs.regress(Y + TIME, X["a"] + TIME / 5, **QUICK))
    assert not codes(tsrs.regress(Y + TIME, X.assign(time=TIME), **QUICK))


def slope(table):
    return np.polyfit(table["t"], table["y"], 1)[0]


def line(table):
    return np.polyval(np.polyfit(table["t"], table["y"], 1), table["t"])


def test_residuals_under_ones_own_model():
    table = pd.DataFrame({"t": TIME, "y": 0.1 * TIME + DRAWS[0]})
    own = tsrs.OnResiduals(slope, line, "y")
    ours, trend = (
        tsrs.estimate(*each, "cb", **QUICK) for each in [(table, own), (table["y"], "trend")]
    )
    assert ours.standard_error == pytest.approx(trend.standard_error, rel=0.05)
    assert tsrs.estimate(table, own, **QUICK).standard_error == pytest.approx(
        tsrs.estimate(table["y"], "trend").standard_error, rel=0.15
    )
    assert any(
        "OnResiduals" in each.remedy for each in tsrs.estimate(table, slope, "cb", **QUICK).warnings
    )
    with pytest.raises(tsrs.InputError, match="which column"):
        tsrs.estimate(table, tsrs.OnResiduals(slope, line))
    with pytest.raises(tsrs.InputError, match="one finite fitted value for each"):
        tsrs.estimate(table, tsrs.OnResiduals(slope, slope, "y"))
