import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tsrs.cli import main
from tsrs.paths import APP_ROOT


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
def test_the_shortfall_is_the_integral_of_the_quantiles_in_the_tail(q):
    x = np.random.default_rng(1).standard_normal(137)
    borders = np.linspace(0, 1, x.size + 1)
    weights = np.diff(borders.clip(0, q) if q <= 0.5 else borders.clip(q, 1))
    expected = np.average(np.sort(x), weights=weights)
    assert value(x, tsrs.ExpectedShortfall(q)) == pytest.approx(expected)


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


@pytest.mark.parametrize(
    ("kind", "of_ratio", "fall"),
    [("simple", lambda r: r - 1, 1 - 0.7**4), ("log", np.log, 1 - 0.7**4), (None, np.log, 1.4267)],
)
def test_four_falls_of_30_percent(kind, of_ratio, fall):
    returns = of_ratio(np.array([1.1, 0.7, 0.7, 0.7, 0.7, 1.2, 1.1, 1.3, 1.1, 1.2]))
    result = tsrs.estimate(returns, tsrs.MaxDrawdown(kind), rng=1)
    assert result.value == pytest.approx(fall, abs=1e-4)
    assert ("of the peak" if kind else "not a percentage") in result.unit
    assert result.confidence_interval.high <= 1 or kind is None


def test_the_command_knows_that_its_log_returns_compound(capsys):
    file = str(APP_ROOT / "sample_data" / "wti_oil_daily.csv")
    steps = ["--transform=log-return", "--statistic=max_drawdown", "--resamples=20"]
    main(["estimate", file, *steps, "--json"])
    prices = tsrs.load_sample("wti_oil_daily").dropna()
    expected = (1 - prices / prices.cummax()).max()
    assert json.loads(capsys.readouterr().out)["value"] == pytest.approx(expected)


def test_percentages_are_not_compounded_as_shares():
    with pytest.raises(tsrs.InputError, match="divide them by 100"):
        tsrs.estimate(np.random.default_rng(1).normal(size=50), tsrs.MaxDrawdown("simple"))


@pytest.mark.parametrize("growth", [1.001, 1.00001, 1.05])
@pytest.mark.parametrize("returns", [lambda p: p[1:] / p[:-1] - 1, lambda p: np.diff(np.log(p))])
def test_returns_that_are_constant_but_for_rounding_have_no_sharpe_ratio(growth, returns):
    with pytest.raises(tsrs.InputError, match="is constant"):
        tsrs.estimate(returns(100 * growth ** np.arange(500)), "sharpe")


def test_a_drawdown_keeps_the_fall_inside_a_hole(tmp_path, capsys):
    prices = 100 + np.cos(np.arange(60.0)) - 50 * (np.arange(60) > 30)
    rows = [f"{1950 + year},{price}" for year, price in enumerate(prices) if not 28 < year < 34]
    (file := tmp_path / "prices.csv").write_text("\n".join(["year,price", *rows]))
    main(["estimate", str(file), "--transform=log-return", "--statistic=max_drawdown", "--json"])
    assert json.loads(capsys.readouterr().out)["value"] == pytest.approx(1 - 49 / 101, abs=0.001)
