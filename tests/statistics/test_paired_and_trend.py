import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsrs
from tests.common import ALL_METHODS, PAIRED, codes, pair

PAIR = pair(tsrs.ARMA([0.5], mean=2), 61, 1)
PLAIN = {
    "correlation": lambda rows: stats.pearsonr(*rows.T).statistic,
    "slope": lambda rows: stats.linregress(*rows.T).slope,
    "mean_difference": lambda rows: np.mean(rows[:, 0] - rows[:, 1]),
}
ONE_SERIES_ONLY = ["m2bb", "m2bj", "lpb", "sieve"]
TIME = np.arange(len(PAIR))
RISING = PAIR[:, 0] + 0.3 * TIME


def slope(x, time=TIME):
    return np.polyfit(time, x, 1)[0]


@pytest.mark.parametrize("name", PAIRED)
def test_rows_are_resampled_and_deleted_whole(name):
    method, plain = tsrs.StationaryBootstrap(5), PLAIN[name]
    result = tsrs.estimate(PAIR, name, method, n_resamples=30, rng=1)
    picks = tsrs.resample(TIME, method, 30, rng=1).astype(int)
    assert result.value == pytest.approx(plain(PAIR))
    np.testing.assert_allclose(result.replicates, [plain(PAIR[rows]) for rows in picks])
    left_out = [plain(np.delete(PAIR, range(j, j + 5), axis=0)) for j in range(57)]
    np.testing.assert_allclose(
        tsrs.estimate(PAIR, name, tsrs.BlockJackknife(5)).leave_out_values, left_out
    )
    windows = np.array([plain(PAIR[j : j + 12]) for j in range(50)])
    error = tsrs.estimate(PAIR, name, tsrs.Subsampling(12)).standard_error
    assert error == pytest.approx(np.sqrt(12 / 61) * windows.std())


@pytest.mark.parametrize("method", ["auto", *ALL_METHODS[1:]])
@pytest.mark.parametrize("name", [*PAIRED, "trend"])
@pytest.mark.slow
def test_every_method_finds_the_true_error_or_says_why_not(name, method):
    n, phi, r = 8000, 0.5, 0.5
    x, memory = pair(tsrs.ARMA([phi]), n, 1, r), (1 + phi**2) / (1 - phi**2)
    variances = {
        "correlation": (1 - r**2) ** 2 * memory,
        "slope": (1 - r**2) * memory,
        "mean_difference": (2 - 2 * r) / (1 - phi) ** 2,
        "trend": 12 / n**2 / (1 - phi) ** 2,
    }
    arguments = (x[:, 0] if name == "trend" else x, name, method)
    refused = {"trend": ["subsampling"], "mean_difference": []}.get(name, ONE_SERIES_ONLY)
    if method in refused:
        with pytest.raises(tsrs.InputError, match='Use "auto"'):
            tsrs.estimate(*arguments)
    else:
        result = tsrs.estimate(*arguments, n_resamples=400, diagnose=False, rng=1)
        assert result.standard_error == pytest.approx(np.sqrt(variances[name] / n), rel=0.2)


def test_growth_against_the_change_in_unemployment():
    columns = [
        tsrs.load_sample("us_macro_quarterly", c) for c in ("gdp_growth", "unemployment_change")
    ]
    result = tsrs.estimate(columns, "correlation", rng=1)
    assert (round(result.value, 3), codes(result)) == (-0.686, ["spread_change"])
    _, short, _ = result.scenarios()
    np.testing.assert_allclose([short.low, short.high], [-0.77, -0.58], atol=0.02)
    assert result.model.startswith("a spread that drifts")


@pytest.mark.parametrize("given", [pd.DataFrame(PAIR), PAIR.T, tuple(PAIR.T), PAIR.tolist()])
def test_two_columns_come_in_any_form(given):
    assert tsrs.estimate(given, "slope", "mbj").value == pytest.approx(PLAIN["slope"](PAIR))


def test_a_gap_in_either_column_omits_the_row():
    gappy = PAIR.copy()
    gappy[3, 0] = gappy[7, 1] = np.nan
    result = tsrs.estimate(gappy, "correlation", nan_policy="omit")
    assert result.value == pytest.approx(PLAIN["correlation"](np.delete(PAIR, [3, 7], axis=0)))
    assert tsrs.estimate(gappy, "correlation", nan_policy="interpolate").n == len(PAIR)


def test_a_perfect_correlation_has_no_width_and_says_so():
    result = tsrs.estimate(np.c_[PAIR[:, 0], 3 * PAIR[:, 0]], "correlation")
    assert (result.value, codes(result)) == (pytest.approx(1), ["zero_width"])


@pytest.mark.parametrize(
    ("x", "name", "message"),
    [
        (PAIR[:, 0], "correlation", "needs two columns, got 1"),
        (np.c_[PAIR, TIME], "slope", "needs two columns, got 3"),
        ([PAIR[:, 0], PAIR[1:, 1]], "slope", r"lengths \(61 and 60\)"),
        ([pd.Series(RISING), pd.Series(RISING, TIME + 1)], "slope", "indexes differ"),
        (np.c_[TIME, np.ones(61)], "correlation", "second column is constant"),
        (np.c_[RISING, RISING + 0.1], "mean_difference", "differ by -0.1 in every row"),
        (TIME / 10, "trend", "straight line, with a slope of 0.1"),
    ],
)
def test_bad_input(x, name, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.estimate(x, name)


def test_a_trend_resamples_its_residuals():
    method, line = tsrs.CircularBootstrap(5), np.polyval(np.polyfit(TIME, RISING, 1), TIME)
    resamples = line + tsrs.resample(RISING - line, method, 30, rng=1)
    result = tsrs.estimate(RISING, "trend", method, n_resamples=30, rng=1)
    np.testing.assert_allclose(result.replicates, slope(resamples.T))


def test_the_jackknives_of_a_trend():
    kept = [np.delete(TIME, range(j, j + 5)) for j in range(57)]
    result = tsrs.estimate(RISING, "trend", tsrs.BlockJackknife(5))
    np.testing.assert_allclose(result.leave_out_values, [slope(RISING[t], t) for t in kept])
    # Under white noise, an interpolated block lies on the line.
    line = np.polyval(np.polyfit(TIME, RISING, 1), TIME)
    result = tsrs.estimate(RISING, "trend", tsrs.MissingBlockJackknife(5, order=0))
    patched = [slope(np.where(np.isin(TIME, t), RISING, line)) for t in kept]
    np.testing.assert_allclose(result.leave_out_values, patched)


@pytest.mark.parametrize("method", ["auto", "sb", "mbb", "m2bb", "sj", "sieve"])
def test_a_steeper_line_moves_the_interval_and_nothing_else(method):
    flat, steep = (
        tsrs.estimate(RISING + k * TIME, "trend", method, n_resamples=50, rng=1) for k in (0, 50)
    )
    np.testing.assert_allclose(np.subtract(steep.confidence_interval, 50), flat.confidence_interval)


def test_an_omitted_value_keeps_its_place_in_time():
    known = (TIME < 20) | (TIME > 40)
    result = tsrs.estimate(np.where(known, RISING, np.nan), "trend", nan_policy="omit")
    assert result.value == pytest.approx(slope(RISING[known], TIME[known]))
