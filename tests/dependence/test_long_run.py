import numpy as np
import pytest
from hypothesis import given
from statsmodels.regression.linear_model import burg as burg_coefficients
from statsmodels.tsa.stattools import pacf_burg

import tsrs
from tests.common import series
from tsrs.dependence.autoregression import Summary, burg, burg_of_series
from tsrs.dependence.long_run import AveragedAutoregression, condensed


@given(series())
def test_burg_agrees_with_statsmodels(x):
    batch, order = np.array([x, x[::-1] ** 2]), (x.size - 1) // 3
    partials = burg(Summary.of(batch - batch.mean(axis=1, keepdims=True), order))
    for row, ours in zip(batch, partials.T, strict=True):
        expected = pacf_burg(row, order)[0][1:]
        np.testing.assert_allclose(ours, expected, atol=1e-8)
        np.testing.assert_allclose(burg_of_series(row - row.mean(), order), expected, atol=1e-8)


def test_the_error_is_the_weighted_mean_over_orders_of_the_textbook_one(skewed):
    x, n, orders = skewed - skewed.mean(), skewed.size, np.arange(1, 7)
    fits = [burg_coefficients(x, order)[0] for order in orders]
    variances = x.var() * np.cumprod([1 - phi[-1] ** 2 for phi in fits])
    long_run = variances / [(1 - phi.sum()) ** 2 for phi in fits] * n / (n - orders - 1)
    weights = np.exp(-(n * np.log(variances) + 1.5 * orders) / 2)
    expected = np.sqrt(np.exp(np.average(np.log(long_run), weights=weights)) / n)
    assert AveragedAutoregression.fit(x, 6).errors[0] == pytest.approx(expected)


@pytest.mark.parametrize("terms", [1, 2])
def test_the_correction_removes_most_of_the_bias(terms):
    rows = tsrs.ARMA([0.7]).draw(1500, 60, np.random.default_rng(1))
    rows = rows - rows.mean(axis=1, keepdims=True) if terms == 1 else _detrended(rows)
    blend = AveragedAutoregression.fit(rows, 1, terms)
    models = [blend.model(which) for which in range(len(rows))]
    before = np.mean([model.coefficients[0] for model in models])
    after = np.mean([blend.unbiased(model).coefficients[0] for model in models])
    assert abs(after - 0.7) < abs(before - 0.7) / 3


def _detrended(rows):
    time = np.arange(rows.shape[1])
    return rows - np.polyfit(time, rows.T, 1).T @ np.array([time, np.ones_like(time)])


def test_condensing_keeps_every_value_and_makes_no_jump_at_the_end():
    means = condensed(np.arange(11.0), 4)
    np.testing.assert_allclose(means - means[0], [0, 3, 6, 8])
