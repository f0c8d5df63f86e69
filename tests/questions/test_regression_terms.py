import json
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tsrs.design.lags import LagsOf, checked_lags_by_column
from tsrs.methods import METHODS

N, QUICK = 180, {"n_resamples": 200, "rng": 1}
TIME, DATES = np.arange(N), pd.date_range("2000", periods=N, freq="MS")
RNG = np.random.default_rng(1)
A, B, ERRORS = tsrs.ARMA([0.6]).draw(3, N, RNG)
X = pd.DataFrame({"a": A, "b": B, "sky": RNG.choice(["sun", "rain", "fog"], N)}, DATES)
PLAIN = (X["a"] + 0.5 * X["a"].shift(fill_value=0) + 2 * (X["sky"] == "sun") + ERRORS).rename("y")
Y = PLAIN + 5 * np.sin(2 * np.pi * TIME / 12) + TIME / 10
TABLE = X.assign(y=Y, plain=PLAIN, t=TIME, month=DATES.month)
OF_A = ["a", "a, lag 1", "a, lag 2"]


def codes(result):
    return {caveat.code for caveat in result.warnings}


def test_all_terms_together_are_statsmodels():
    result = tsrs.regress(Y, X, season="year", trend=True, lags={"a": 2, "y": [1]}, **QUICK)
    formula = "y ~ a + a.shift(1) + a.shift(2) + b + sky + y.shift(1) + t + C(month, Sum)"
    fit = smf.ols(formula, TABLE).fit()
    theirs = ["Intercept", "a", "a.shift(1)", "a.shift(2)", "b", "sky[T.rain]", "sky[T.sun]"]
    theirs += ["y.shift(1)", "t"]
    assert list(result) == ["intercept", *OF_A, "b", "sky: rain", "sky: sun", "y, lag 1", "trend"]
    np.testing.assert_allclose(result.value, fit.params[theirs])
    np.testing.assert_allclose(result.classical["ols_standard_error"], fit.bse[theirs])
    pd.testing.assert_series_equal(
        result.fitted, fit.fittedvalues, check_names=False, check_freq=False
    )
    assert result.model.startswith(
        'the regressors, lags 1 and 2 of "a", lag 1 of "y", the categories of "sky", a straight '
        "trend, a yearly season"
    )


def test_without_an_intercept_each_category_has_a_level():
    result = tsrs.regress(Y, X[["sky", "a"]], False, season=12, **QUICK)
    fit = smf.ols("y ~ 0 + sky + a + C(month, Sum)", TABLE).fit()
    np.testing.assert_allclose(result.value, fit.params[["sky[fog]", "sky[rain]", "sky[sun]", "a"]])


@pytest.mark.parametrize(
    "holder",
    [
        list,
        np.array,
        lambda c: c,
        lambda c: c.astype("string"),
        lambda c: {0: c},
        lambda c: [list(c)],
    ],
)
def test_text_is_taken_in_any_holder(holder):
    means = PLAIN.groupby(X["sky"]).mean()
    result = tsrs.regress(PLAIN, holder(X["sky"]), **QUICK)
    np.testing.assert_allclose(result.value.iloc[1:], (means - means["fog"]).iloc[1:])


def test_a_categoricals_order_sets_the_baseline_and_unused_levels_go():
    sky = pd.Categorical(X["sky"], ["hail", "sun", "rain", "fog"])
    x = pd.DataFrame({"sky": sky, "shop": TIME % 3 * 10, "is_up": B > 0}, DATES)
    result = tsrs.regress(PLAIN, x, categories="shop", **QUICK)
    assert list(result)[1:] == ["sky: rain", "sky: fog", "shop: 10", "shop: 20", "is_up"]


@given(
    st.sets(st.integers(1, N - 2), max_size=15),
    st.sets(st.integers(1, 14), min_size=1, max_size=3),
    st.sampled_from(["absent", "nan", "only y is absent", "reversed"]),
)
def test_lags_count_steps_in_time(holes, lags, how):
    is_hole = np.isin(TIME, list(holes))
    y, a = PLAIN.mask(is_hole), X["a"].mask(is_hole & (how != "only y is absent"))
    design = pd.concat([a.shift(lag) for lag in (0, *sorted(lags))], axis=1)
    fit = sm.OLS(y, sm.add_constant(design.to_numpy()), missing="drop").fit()
    order = slice(None, None, -1 if how == "reversed" else 1)
    pair = (y, a) if how == "nan" else (y.dropna()[order], a.dropna()[order])
    policy = "omit" if how == "nan" else "raise"
    result = tsrs.regress(*pair, method="iid", lags=lags, nan_policy=policy, n_resamples=20)
    np.testing.assert_allclose(result.value, fit.params)
    assert result.residuals.index.tolist() == fit.resid.index.tolist()


def test_a_lag_spans_a_weekend_but_not_a_holiday():
    oil = tsrs.load_sample("wti_oil_daily").dropna().iloc[-600:]
    y = pd.Series(np.random.default_rng(1).normal(size=oil.size), oil.index)
    earlier = oil.asfreq("B").shift().reindex(oil.index)
    result = tsrs.regress(y, oil, lags=1, **QUICK)
    assert result.residuals.index.tolist() == earlier.dropna().index.tolist()


def test_the_rows_that_lags_use_up_raise_no_warning_and_earlier_values_serve():
    result = tsrs.regress(PLAIN, X, lags=3, **QUICK)
    assert (result.n, codes(result)) == (N - 3, set())
    assert tsrs.regress(PLAIN.iloc[10:], X, lags=3, **QUICK).n == N - 10


def test_interpolated_values_lend_their_lags():
    a = X["a"].mask(TIME == 50)
    for pair in [(PLAIN, a), (PLAIN[TIME != 50], a.dropna())]:
        assert tsrs.regress(*pair, lags=2, nan_policy="interpolate", **QUICK).n == N - 2


@pytest.mark.parametrize(
    ("typed", "lags"),
    [
        ("none", ()),
        ("3", (1, 2, 3)),
        ("1 to 3, 12", (1, 2, 3, 12)),
        ("12,", (12,)),
        ("a=1,4; b c=2", (LagsOf("a", (1, 4)), LagsOf("b c", (1, 2)))),
    ],
)
def test_typed_lags(typed, lags):
    assert checked_lags_by_column(typed) == lags


def test_what_the_model_holds_raises_no_warning_and_what_it_lacks_does():
    assert {"seasonality", "trend"} <= codes(lacking := tsrs.regress(Y, X, lags=1, **QUICK))
    assert 'season="year"' in str(lacking)
    assert "trend=True" in str(lacking)
    held = tsrs.regress(Y, X.assign(b=B + TIME / 10), season="auto", trend=True, lags=1, **QUICK)
    assert not codes(held)
    assert "a yearly season" in held.model
    assert "season" not in tsrs.regress(PLAIN, X, season="auto", **QUICK).model


def test_a_declared_term_stays_in_place():
    for terms, is_in_place in [({"season": 12}, True), ({"trend": True}, True), ({}, False)]:
        how = tsrs.regress(PLAIN, X, method="cb", lags=1, **terms, **QUICK).statistic.how_resampled
        assert ("only the residuals" in how) == is_in_place


def test_a_season_is_fitted_again_in_each_resample():
    method, design = tsrs.CircularBootstrap(24), smf.ols("y ~ a + C(month)", TABLE).exog
    result = tsrs.regress(
        Y, X["a"], method=method, season=12, resample="rows", n_resamples=9, rng=1
    )
    rows = tsrs.resample_indices(Y, method, 9, rng=1)
    expected = [np.linalg.lstsq(design[each], Y.to_numpy()[each])[0][-1] for each in rows]
    np.testing.assert_allclose(result["a"].replicates, expected)


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_every_method_combines_and_tests(method):
    result = tsrs.regress(PLAIN, X, method=method, lags=2, **QUICK)
    weights = {"a": 1, "a, lag 1": 2, "b": -1}
    total = result.combine(weights)
    assert total.label == "a + 2 × a, lag 1 - b"
    assert total.value == pytest.approx(result.value[list(weights)] @ pd.Series(weights))
    if method != "auto":
        summed = result.replicates @ pd.Series(weights).reindex(result.labels, fill_value=0)
        np.testing.assert_allclose(total.replicates, summed)
    assert result.test(OF_A) == result.test(OF_A[::-1]) < 0.01
    assert result.test("b") == result.test(["b"]) == result.p_value()["b"]


def test_a_sum_is_the_coefficient_of_the_model_rewritten_for_it():
    result = tsrs.regress(PLAIN, X["a"], lags=1, **QUICK)
    rewritten = pd.DataFrame({"a": X["a"], "change": X["a"].diff()}).iloc[1:]
    expected = tsrs.regress(PLAIN.iloc[1:], rewritten, resample="residuals", **QUICK)["a"]
    on_residuals = tsrs.regress(PLAIN, X["a"], lags=1, resample="residuals", **QUICK)
    total = on_residuals.combine({"a": 1, "a, lag 1": 1})
    np.testing.assert_allclose(total.confidence_interval, expected.confidence_interval)
    whole = result.by_column.loc["a", ["low", "high"]]
    np.testing.assert_allclose(whole, result.combine({"a": 1, "a, lag 1": 1}).confidence_interval)


def test_under_independence_the_test_is_near_the_textbooks():
    rng = np.random.default_rng(2)
    x, y = rng.normal(size=(3000, 3)), rng.normal(size=3000)
    expected = sm.OLS(y, sm.add_constant(x)).fit().f_pvalue
    for method in ("auto", "iid", tsrs.BlockJackknife(1)):
        assert tsrs.regress(y, x, method=method, rng=1).test([0, 1, 2]) == pytest.approx(
            expected, abs=0.06
        )


def test_the_whole_effect_has_the_feedback_of_own_lags():
    result = tsrs.regress(PLAIN, X["a"], lags=1, own_lags=2, **QUICK)
    b = result.value
    expected = (b["a"] + b["a, lag 1"]) / (1 - b["y, lag 1"] - b["y, lag 2"])
    assert result.by_column.loc["a", "whole_effect"] == pytest.approx(expected)
    endless = tsrs.regress(PLAIN.cumsum(), X["a"], lags=1, own_lags=1, **QUICK)
    assert np.isnan(endless.by_column.loc["a", "whole_effect"])


def test_the_result_prints_and_travels():
    result = tsrs.regress(PLAIN, X, lags=1, **QUICK)
    assert "the lags of a" in str(pickle.loads(pickle.dumps(result)))
    rows = json.loads(json.dumps(result.to_dict(), allow_nan=False))["by_column"]
    assert [row["column"] for row in rows] == ["a", "b", "sky"]
    assert result.combine({"a": 2}).plot().data


@pytest.mark.parametrize(
    ("x", "terms", "words"),
    [
        (X.iloc[:20], {"season": "year"}, "a yearly season takes two full cycles"),
        (X.iloc[:40], {"lags": 6}, 'With lags 1 to 6 of "a" and "b" .* at least 51 rows'),
        (X, {"lags": [175]}, "lags, of up to 175 steps, leave 5 of"),
        (X, {"lags": 150}, "at most 200 regressors"),
        (X, {"lags": {"c": 1}}, 'lags name "c"'),
        (X, {"lags": [-1]}, "Each lag must be between"),
        (X, {"lags": 1.5}, "whole number"),
        (X, {"lags": "soon"}, 'got "soon"'),
        (X[["sky"]], {"lags": 1}, "all hold categories"),
        (X, {"trend": "auto"}, "trend must be True or False"),
        (X, {"categories": ["a"]}, 'Column "a" has 180 categories'),
        (X, {"categories": ["y"]}, 'Column "y" holds categories'),
        (X.assign(t=TIME), {"trend": True}, 'A straight trend is collinear with "t"'),
        (X.assign(t=TIME), {"lags": 1}, '"t, lag 1" is collinear with'),
        (X.assign(m=DATES.month_name()), {"season": 12}, 'A yearly season is collinear with "m: '),
        (X.assign(trend=B**2), {"trend": True}, 'named "trend"'),
        (X.assign(**{"a, lag 1": B**2}), {"lags": {"a": 1}}, 'labelled "a, lag 1"'),
        (X.assign(b=[1.5] * (N - 1) + ["x"]), {}, 'Column "b" cannot be used'),
        (X.assign(sky=X["sky"].mask(TIME == 5)), {}, 'Column "sky" has 1 missing'),
        (X.assign(sky=X["sky"].mask(TIME == 5)), {"nan_policy": "interpolate"}, "cannot be interp"),
    ],
)
def test_a_term_that_cannot_be_fitted_is_named(x, terms, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.regress(Y.iloc[: len(x)], x, **terms)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda r: r.test(["a", "c"]), 'labelled "c". Choose from "intercept"'),
        (lambda r: r.test([]), "at least one label"),
        (lambda r: r.test(["a", "b"]), "at least 6 resamples"),
        (lambda r: r.combine(["a"]), "must be a dict"),
        (lambda r: r.combine({"a": 0}), "other than 0"),
        (lambda r: r.combine({"a": "one"}), "finite number"),
        (lambda r: r.cross_correlations("sky"), "no regressor of amounts"),
    ],
)
def test_a_bad_request_of_the_result_is_named(ask, words):
    with pytest.raises(tsrs.InputError, match=words):
        ask(tsrs.regress(PLAIN, X, n_resamples=5, rng=1))
