import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests import dense
from tests.common import series
from tsrs.dependence.autoregression import Autoregression
from tsrs.dependence.gaps import Gaps
from tsrs.dependence.interpolation import fit_despite_gaps


def with_gaps(x, missing):
    return np.where(np.isin(np.arange(len(x)), missing), np.nan, x)


@given(series(), st.integers(0, 4), st.integers(5, 30))
def test_the_banded_precision_is_the_inverse_of_the_covariance(x, order, n):
    model, places = Autoregression.fit(x, order), np.arange(n)
    inverse = np.linalg.inv(dense.ar_covariance(dense.ar_fit(x, order)[0], n))
    assert model.precision(n, places[:, None], places) == pytest.approx(inverse, abs=1e-8)
    assert model.times_precision(np.eye(n)) == pytest.approx(inverse, abs=1e-8)


@given(series(), st.data())
def test_any_pattern_of_gaps_gets_its_conditional_means(x, data):
    x = np.append(x, 0.0)
    places = st.sets(st.integers(0, len(x) - 1), min_size=1, max_size=len(x) - 10)
    missing = np.array(sorted(data.draw(places)))
    order = data.draw(st.none() | st.integers(0, 4))
    holed = with_gaps(x, missing)
    mean = np.nanmean(holed)
    model = fit_despite_gaps(np.nan_to_num(holed - mean), missing, order)
    filled = tsrs.interpolate(holed, order)
    expected = dense.interpolated(x, missing, model.coefficients, mean)
    assert filled == pytest.approx(expected, rel=1e-8, abs=1e-9)
    assert np.array_equal(np.delete(filled, missing), np.delete(x, missing))
    assert np.isnan(holed[missing]).all()


def test_the_closed_forms_of_an_ar1():
    x = tsrs.simulate(tsrs.ARMA([0.8], mean=5), n=20_000, rng=1)
    d, phi = x - x.mean(), dense.ar_fit(x, 1)[0][0]
    filled = tsrs.interpolate(with_gaps(x, [0, 100, 19_998, 19_999])) - x.mean()
    expected = [phi * d[1], phi / (1 + phi**2) * (d[99] + d[101]), phi * d[-3], phi**2 * d[-3]]
    assert filled[[0, 100, -2, -1]] == pytest.approx(expected, abs=2e-3)


def test_the_errors_have_the_conditional_covariance(skewed):
    model, missing = Autoregression.fit(skewed, 2), np.array([0, 3, 4, 5, 7])
    root = Gaps(model, 9, missing).errors(np.eye(5))
    precision = np.linalg.inv(
        model.innovation_variance * dense.ar_covariance(model.coefficients, 9)
    )
    assert root.T @ root == pytest.approx(np.linalg.inv(precision[np.ix_(missing, missing)]))


@pytest.mark.parametrize("ar", [[], [0.6], [-0.5], [1.372, -0.677]])
def test_the_fit_is_not_biased_by_many_gaps(ar):
    rng = np.random.default_rng(1)
    x = tsrs.simulate(tsrs.ARMA(ar), n=10_000, rng=rng)
    missing = np.flatnonzero(rng.random(10_000) < 0.4)
    model = fit_despite_gaps(np.nan_to_num(with_gaps(x, missing)), missing, None)
    # Three standard errors, with the 3,600 pairs of neighbors that are left.
    assert model.coefficients == pytest.approx(ar, abs=3 / 60)


@pytest.mark.parametrize(("phi", "step"), [(0, 2), (0, 3), (0.9, 2), (0.9, 5), (-0.8, 3)])
def test_regular_gaps_are_filled_nearly_as_well_as_by_the_true_model(phi, step):
    x = tsrs.simulate(tsrs.ARMA([phi]), n=1500, rng=1)
    missing = np.flatnonzero(np.arange(1500) % step)
    best = dense.interpolated(x, missing, np.array([phi]), 0)
    assert np.mean((tsrs.interpolate(with_gaps(x, missing)) - x) ** 2) < 1.03 * np.mean(
        (best - x) ** 2
    )


def test_a_series_keeps_its_index_and_real_gaps_are_bridged():
    co2 = tsrs.load_sample("mauna_loa_co2_weekly")
    filled = tsrs.interpolate(co2)
    pd.testing.assert_series_equal(filled[co2.notna()], co2.dropna())
    assert (filled - co2.interpolate()).abs().max() < 3  # ppm, of a range of 60


def test_without_gaps_it_returns_a_copy(nile):
    filled = tsrs.interpolate(nile)
    assert np.array_equal(filled, nile)
    assert not np.shares_memory(filled, nile)


@pytest.mark.parametrize(("factor", "shift"), [(1e-7, 0), (1e7, 0), (1, 1e6)])
def test_units_do_not_matter(skewed, factor, shift):
    holed = with_gaps(skewed, [0, 1, 50, 51, 52, 90])
    restored = (tsrs.interpolate(factor * holed + shift) - shift) / factor
    assert restored == pytest.approx(tsrs.interpolate(holed), rel=1e-7)
