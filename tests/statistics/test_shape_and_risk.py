import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs


def value(x, statistic):
    return tsrs.estimate(x, statistic, "iid", n_resamples=20, diagnose=False, rng=1).value


def test_skewness_and_kurtosis_are_scipys(skewed):
    assert value(skewed, "skewness") == pytest.approx(stats.skew(skewed))
    assert value(skewed, "kurtosis") == pytest.approx(stats.kurtosis(skewed))


@pytest.mark.parametrize(("statistic", "variance"), [("skewness", 6), ("kurtosis", 24)])
def test_their_errors_on_normal_values(statistic, variance):
    x = np.random.default_rng(1).standard_normal(100_000)
    error = tsrs.estimate(x, statistic, n_resamples=20, diagnose=False).standard_error
    assert error == pytest.approx(np.sqrt(variance / x.size), rel=0.1)


@given(st.floats(0.02, 0.98))
def test_the_shortfall_is_the_mean_beyond_the_quantile(q):
    x = np.random.default_rng(1).standard_normal(137)
    tail = x[x <= np.quantile(x, q)] if q <= 0.5 else x[x >= np.quantile(x, q)]
    assert value(x, tsrs.ExpectedShortfall(q)) == pytest.approx(tail.mean())


@given(
    st.lists(st.integers(-9, 9), min_size=10, max_size=30).filter(lambda x: min(x) < 0 < np.ptp(x))
)
def test_the_drawdown_is_the_worst_stretch(x):
    worst = min(sum(x[i:j]) for j in range(len(x) + 1) for i in range(j))
    assert value(x, "max_drawdown") == -worst


def test_the_drawdown_takes_no_prices_and_no_other_length(nile):
    with pytest.raises(tsrs.InputError, match="log returns"):
        tsrs.estimate(nile, "max_drawdown")
    with pytest.raises(tsrs.InputError, match="grows or shrinks"):
        tsrs.estimate(np.diff(nile), "max_drawdown", "subsampling")
    with pytest.raises(tsrs.InputError, match="one length"):
        tsrs.before_after(np.diff(nile), 30, "max_drawdown")


def test_a_yearly_sharpe_ratio_is_the_periods_times_a_root(skewed):
    own, yearly = (
        tsrs.estimate(skewed, tsrs.Sharpe(n), n_resamples=100, rng=1) for n in (None, 252)
    )
    np.testing.assert_allclose(
        yearly.confidence_interval, np.multiply(own.confidence_interval, 252**0.5)
    )
    assert "per period" in repr(own)
