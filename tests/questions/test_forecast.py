"""`forecast` and `backtest`, as a user calls them."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import signal, special

import tsrs
from tests.common import Report

QUICK = {"n_resamples": 200, "rng": 1}


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def dated(values, freq="MS", start="2010-01-01", **more):
    """As from a file: pandas does not know the frequency."""
    dates = pd.date_range(start, periods=len(values), freq=freq, **more)
    return pd.Series(values, pd.DatetimeIndex(dates, freq=None))


def sales(n=120, seed=0):
    steps = np.arange(n)
    season = 0.3 * np.sin(np.pi * steps / 6) + 0.3 * (steps % 12 == 11)
    return dated(np.exp(4 + 0.015 * steps + season + 0.04 * noise(n, seed)), "ME")


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.parametrize(
    "freq", ["MS", "ME", "BME", "QE", "YS", "2YS", "SMS", "W", "B", "D", "h", "bh", "15min"]
)
def test_the_future_dates_are_those_of_the_calendar(freq):
    whole = dated(noise(76), freq)
    assert tsrs.forecast(whole.iloc[:64], 12, **QUICK).value.index.equals(whole.index[64:])


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2021-03-25", periods=84, freq="h", tz="Europe/Oslo"),
        pd.date_range("2021-01-10", periods=84, tz="Europe/Oslo"),
        pd.date_range("2001-01-01", periods=84, freq="MS") + pd.Timedelta(days=14),
        pd.date_range("2018-01-31 02:00", periods=84, freq="ME").tz_localize(
            "Europe/Oslo", ambiguous=np.ones(84, bool), nonexistent="shift_forward"
        ),
        pd.period_range("2000Q1", periods=84, freq="Q"),
        pd.timedelta_range(0, periods=84, freq="s"),
        pd.Index(np.arange(1920, 2004)),
        pd.Index(np.arange(84) / 4, name="seconds"),
        pd.RangeIndex(5, 89),
    ],
)
def test_the_future_is_labelled_as_the_past_was(index):
    given = pd.DatetimeIndex(index, freq=None) if isinstance(index, pd.DatetimeIndex) else index
    kept = np.delete(np.arange(72), [] if isinstance(index, pd.RangeIndex) else [30])
    f = tsrs.forecast(pd.Series(noise(84), given).iloc[kept], 12, **QUICK)
    assert f.value.index.tolist() == index[72:].tolist()
    assert f.plot().data


def test_a_holiday_of_every_year_is_skipped_and_keeps_the_weekdays_in_place():
    days = pd.bdate_range("2017-06-01", "2019-12-31")
    days = days[days.strftime("%m-%d") != "12-25"]
    whole = pd.Series(5.0 * (days.day_of_week == 4) + 0.1 * noise(days.size), days)
    f = tsrs.forecast(whole.iloc[:-6], 6, **QUICK)
    assert f.value.index.equals(days[-6:])
    assert f.value.to_numpy() == pytest.approx(whole.iloc[-6:], abs=0.4)


def test_it_finds_a_log_a_season_and_growth_and_can_be_overruled():
    x, future = sales(132).iloc[:120], sales(132).iloc[120:]
    f = tsrs.forecast(x, rng=1)
    assert "a log scale, a yearly season" in f.model
    assert f.value.to_numpy() == pytest.approx(future, rel=0.12)
    assert codes(f) == []
    flat = tsrs.forecast(x, season=None, trend=False, log=False, differences=False, **QUICK)
    assert flat.model == "a short memory"
    assert "wanders" in tsrs.forecast(x, differences=True, **QUICK).model
    assert "trend" in tsrs.forecast(noise(60), trend=True, differences=False, **QUICK).model


def test_the_net_series_and_the_residuals_are_those_of_the_process():
    shocks = noise(500)
    errors = signal.lfilter([1], [1, -0.7], shocks)
    x = dated(errors + np.resize(np.arange(12.0), 500) - 20).drop(pd.Timestamp("2030-01-01"))
    f = pickle.loads(pickle.dumps(tsrs.forecast(x, 2, "lpb", **QUICK)))
    assert list(f.residuals.index) == list(x.index.drop(pd.Timestamp("2030-02-01")))
    assert (f.net - dated(errors)).std() < 0.3
    assert (f.residuals - dated(shocks)).std() < 0.3
    assert f.total.plot().data


def test_a_season_that_moves_is_followed():
    steps = np.arange(192)
    whole = 4 * np.sin(np.pi * steps / 6 + steps / 80) + 0.3 * noise(192)
    f = tsrs.forecast(whole[:180], 12, season=12, **QUICK)
    assert "that changes" in f.model
    fixed = whole[:180].reshape(-1, 12).mean(axis=0)
    assert np.abs(f.value - whole[180:]).mean() < np.abs(fixed - whole[180:]).mean() / 3


def test_a_weekends_hours_have_their_own_shape():
    hours = pd.date_range("2024-01-01", periods=24 * 35, freq="h")
    truth = 30.0 * ((hours.hour > 8) & (hours.hour < 18) & (hours.day_of_week < 5))
    f = tsrs.forecast(pd.Series(truth + noise(hours.size), hours).iloc[:-72], 72, **QUICK)
    assert f.value.to_numpy() == pytest.approx(truth[-72:], abs=2)


def test_a_long_hourly_series_keeps_its_day_and_its_year():
    hours = np.arange(20_100)
    truth = 3 * np.sin(np.pi * hours / 12) + 8 * np.cos(2 * np.pi * hours / 8766)
    f = tsrs.forecast(dated((truth + noise(hours.size))[:20_000], "h"), 100, **QUICK)
    assert "daily season" in f.model
    assert "yearly season" in f.model
    assert f.value.to_numpy() == pytest.approx(truth[20_000:], abs=0.8)


@pytest.mark.parametrize("method", ["auto", "sieve", "lpb", "cb", "sb", "tbb", "m2bb"])
def test_on_a_long_autoregression_every_method_finds_the_true_fan(method):
    x, steps = tsrs.simulate(tsrs.ARMA([0.6]), 1500, rng=4), np.arange(1, 7)
    x[-1] = 2.0
    f = tsrs.forecast(x, 6, method, n_resamples=3000, rng=1)
    low, high = f.prediction_interval
    assert f.value.to_numpy() == pytest.approx(2 * 0.6**steps, abs=0.25)
    true = 2 * 1.96 * np.sqrt((1 - 0.36**steps) / 0.64)
    assert (high - low).to_numpy() == pytest.approx(true, rel=0.13)


def test_lpbs_settings_and_the_sieves_order_are_used():
    x = np.append(tsrs.simulate(tsrs.ARMA([0.7]), 300, rng=1), 3.0)
    matrix, centered = tsrs.tapered_covariance(x, 2, "smooth").matrix, (x - x.mean())[:0:-1]
    for method, above_mean in [
        (tsrs.LinearProcessBootstrap(0), 0),
        (tsrs.SieveBootstrap(0), 0),
        (tsrs.SieveBootstrap(1), np.corrcoef(x[1:], x[:-1])[0, 1] * centered[0]),
        (
            tsrs.LinearProcessBootstrap(2, "smooth"),
            np.linalg.solve(matrix[1:, 1:], matrix[0, 1:]) @ centered,
        ),
    ]:
        f = tsrs.forecast(x, 1, method, trend=False, differences=False, rng=1)
        assert f.value.iloc[0] == pytest.approx(x.mean() + above_mean, abs=0.25)
        assert f.method == method


def test_the_band_the_total_and_the_chances_are_counted_on_the_futures():
    f = tsrs.forecast(sales(), 12, confidence_level=0.9, rng=1)
    paths, (low, high, lowest, highest) = f.replicates, f.to_frame().to_numpy().T[1:]
    assert ((low <= paths) & (paths <= high)).mean(axis=0) == pytest.approx(0.9, abs=0.002)
    assert ((lowest <= paths) & (paths <= highest)).all(axis=1).mean() == pytest.approx(0.9, 0.01)
    assert f.total.prediction_interval == pytest.approx(np.quantile(paths.sum(1), [0.05, 0.95]))
    assert f.total.value == pytest.approx(f.value.sum(), rel=0.01)
    assert f.probability(above=high[3]).iloc[3] == pytest.approx(0.05, abs=0.001)
    assert f.probability(low[3], high[3]).iloc[3] == pytest.approx(0.9, abs=0.002)
    assert f.probability(below=300, so_far=True).iloc[-1] == np.mean(paths.min(axis=1) < 300)
    assert json.loads(json.dumps(f.to_dict(), allow_nan=False))["labels"][0].startswith(
        "2020-01-31"
    )


@pytest.mark.parametrize("method", ["auto", "lpb", "sb"])
def test_a_longer_forecast_only_extends_a_shorter_one(method):
    short, long = (tsrs.forecast(sales(60), steps, method, **QUICK) for steps in (5, 70))
    assert long.replicates[:, :5] == pytest.approx(short.replicates, rel=1e-9)
    assert (codes(short), codes(long)) == ([], ["far_horizon"])


def test_gaps_keep_their_place_and_are_never_filled():
    x = sales()
    holes = x.mask(np.isin(np.arange(120), [3, 40, 41, 42, 43, 90, 117]))
    whole, f = tsrs.forecast(x, **QUICK), tsrs.forecast(holes, nan_policy="omit", **QUICK)
    assert f.value.to_numpy() == pytest.approx(whole.value, rel=0.04)
    assert f.value.equals(tsrs.forecast(holes.dropna(), **QUICK).value)
    assert f.value.equals(tsrs.forecast(holes, nan_policy="interpolate", **QUICK).value)
    walk = noise(400).cumsum()
    walk[100:390] = np.nan
    low, high = tsrs.forecast(walk, 1, nan_policy="omit", rng=1).prediction_interval
    assert (high - low).iloc[0] == pytest.approx(2 * 1.96, rel=0.25)


@pytest.mark.parametrize("form", ["arrays", "dates", "dates and array", "shuffled"])
def test_a_control_carries_its_future_into_the_forecast(form):
    control = dated(noise(88, 1)).rename("price")
    y = 3 * control.iloc[:80].rename("sales") + 0.1 * noise(80)
    y, given = {
        "arrays": (y.to_numpy(), control.to_numpy()),
        "dates": (y.iloc[5:], control),
        "dates and array": (y, control.to_numpy()),
        "shuffled": (y, control.sample(frac=1, random_state=1)),
    }[form]
    f = tsrs.forecast(y, controls=given, **QUICK)
    assert f.value.to_numpy() == pytest.approx(3 * control.iloc[80:], abs=0.15)
    with pytest.raises(tsrs.InputError, match=r"has no value for .* at most 8 steps"):
        tsrs.forecast(y, 9, controls=given)


def test_an_outlier_does_not_steer_the_fan_but_a_new_level_does():
    x = 50 + noise(120)
    spiked, shifted, ended = (
        x + 500 * (np.arange(120) == 110),
        x + 20 * (np.arange(120) > 100),
        x + 0,
    )
    f, clean = tsrs.forecast(spiked, 3, rng=1), tsrs.forecast(x, 3, rng=1)
    assert f.to_frame().iloc[:, :3].to_numpy() == pytest.approx(
        clean.to_frame().iloc[:, :3], abs=0.6
    )
    assert "row 110" in f.warnings[0].message
    assert f.replicates.max() > 400
    f = tsrs.forecast(shifted, 3, **QUICK)
    assert (f.value.to_numpy(), codes(f)) == (pytest.approx(70, abs=3), [])
    ended[-1] = 30
    assert codes(tsrs.forecast(ended, 3, **QUICK)) == ["last_value"]


def test_the_fan_follows_a_spread_that_changes_in_time_or_with_the_season():
    low, high = tsrs.forecast(
        noise(300) * np.repeat([1, 4], [220, 80]), 1, rng=1
    ).prediction_interval
    assert (high - low).iloc[0] == pytest.approx(4 * 3.92, rel=0.3)
    x = noise(400) * np.resize([0.2, 1, 1, 2], 400)
    low, high = tsrs.forecast(x, 4, season=4, rng=1).prediction_interval
    assert (high - low).iloc[3] > 4 * (high - low).iloc[0]


def test_counts_get_counts_and_an_exact_pattern_says_so():
    counts = np.random.default_rng(1).poisson(0.4, 300)
    f = tsrs.forecast(counts, 4, rng=1)
    assert set(np.unique(f.replicates)) <= set(range(10))
    assert f.probability(above=0).mean() == pytest.approx(1 - np.exp(-0.4), abs=0.08)
    line = tsrs.forecast(0.5 * np.arange(30), 2, **QUICK)
    assert (line.value.tolist(), codes(line)) == (pytest.approx([15, 15.5], 1e-4), ["zero_width"])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(
        st.sampled_from([0.0, 0, 0, 1, 2.5, 1e4]) | st.floats(0, 100), min_size=10, max_size=45
    ),
    st.sampled_from(["auto", "sieve", "lpb", "cb"]),
    st.sampled_from([None, 2, "auto"]),
)
def test_any_series_gets_an_ordered_fan_or_a_message(values, method, season):
    try:
        f = tsrs.forecast(values, 6, method, season=season, n_resamples=60, rng=1)
    except tsrs.InputError:
        assert np.ptp(values) < 1e-5
        return
    order = ["simultaneous_low", "low", "value", "high", "simultaneous_high"]
    assert (np.diff(f.to_frame()[order].to_numpy(), prepend=0) >= 0).all()
    assert np.isfinite(f.replicates).all()


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.integers(0, 99), st.sampled_from([1e-9, 7.0, 1e12]))
@example(8, 1e-9)
@example(73, 1e12)
def test_the_unit_does_not_matter(seed, factor):
    x = sales(48, seed)
    scaled = tsrs.forecast(factor * x, 3, **QUICK).replicates
    assert scaled == pytest.approx(factor * tsrs.forecast(x, 3, **QUICK).replicates, rel=1e-5)


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (noise(9), {}, "at least 10 values"),
        (np.ones(30), {}, "constant"),
        (np.append(noise(50), np.ones(2500)), {}, "last 2,000 values are all 1"),
        (noise(50), {"steps": 101}, "cannot speak for 101 more. Ask for at most 100"),
        (noise(50), {"steps": 0}, "between 1 and 5,000"),
        (noise(50), {"steps": 100, "n_resamples": 10**6}, "at most 200,000 resamples"),
        (noise(50), {"method": "mbj"}, 'draws no new values.*"sieve"'),
        (noise(50), {"method": "cautious"}, "no counterpart"),
        (noise(50), {"interval": "bca"}, "quantiles of the futures"),
        (noise(50), {"log": True}, "above 0"),
        (noise(50), {"differences": 2}, "True, False or"),
        (noise(50), {"season": "year"}, "needs the dates"),
        (noise(50), {"controls": noise(50, 1)}, "has no value for 50"),
        (noise(50), {"controls": np.append(noise(50, 1), np.inf)}, "must be finite"),
        (noise(100).reshape(50, 2), {}, "of one series"),
        (np.append(noise(50), np.nan), {}, "nan_policy"),
        (np.resize([1.0, np.nan, 3, np.nan], 60), {"nan_policy": "omit"}, "no gap between"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_its_cause(x, arguments, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.forecast(x, **arguments)


def test_a_backtest_scores_what_a_forecast_from_each_origin_would_have_said():
    x, origins = sales(72), ["2014-03-31", "2015-06-30"]
    table = tsrs.backtest(x, 3, ["auto", "sieve"], origins, **QUICK).set_index(["method", "step"])
    rows, naive = [], []
    for origin in origins:
        f = tsrs.forecast(x[:origin], 3, "sieve", **QUICK)
        (low, high), came = f.prediction_interval, x[f.value.index]
        score = high - low + 40 * ((low - came).clip(lower=0) + (came - high).clip(lower=0))
        rows.append([came.between(low, high), score, (came - f.value).abs()])
        naive.append((x - x.shift(12))[came.index].abs())
    found = table.loc["sieve", ["coverage", "interval_score", "error"]].to_numpy().T
    assert found == pytest.approx(np.mean(np.array(rows, float), axis=0))
    assert table.loc["as last season", "error"].to_numpy() == pytest.approx(np.mean(naive, axis=0))


def test_a_backtest_cannot_see_the_future():
    """The later values would change the scale, the season, the floor at 0 and the outliers."""
    x = sales(96)
    other = x.where(np.arange(96) < 60, 1e4 * noise(96))
    asked = {"steps": 4, "methods": ["auto", "lpb", "cb"], "origins": [x.index[59]], **QUICK}
    first, second = tsrs.backtest(x, **asked), tsrs.backtest(other, **asked)
    assert first["length"].equals(second["length"])
    assert (second["error"] > 10 * first["error"]).all()


def test_a_gap_is_no_outcome_and_the_losses_go_into_against():
    x = sales(80)
    table = tsrs.backtest(x.drop(x.index[71]), 3, origins=x.index[[60, 69]], **QUICK)
    assert table["origins"].tolist() == [2, 1, 2] * 2
    losses = tsrs.backtest(x, 1, origins=12, losses="error", n_resamples=50, rng=1)
    assert losses.index[-1] == x.index[-2]
    assert tsrs.against(losses, "as last season", rng=1).value["auto"] < 0
    for origins, message in [(500, "room for"), (["1990"], "needs 10"), (["soon"], "no time")]:
        with pytest.raises(tsrs.InputError, match=message):
            tsrs.backtest(x, 3, origins=origins)


def test_a_report_warns_of_a_bad_record_and_its_script_repeats_it(tmp_path):
    control = dated(noise(66, 1)).rename("<b>price")
    jumps = (-6.0) ** np.maximum(np.arange(60) // 6 - 4, 0)
    f = tsrs.forecast(dated(jumps + noise(60)) + control.iloc[:60], controls=control, **QUICK)
    tsrs.report(f, file := tmp_path / "report.html")
    page = file.read_text(encoding="utf-8")
    held = round((f.track_record.query("method == 'auto'").eval("coverage * origins")).sum())
    assert f"fans held only {held} of 30 values" in page
    assert "<b>price" not in page
    again = Report(page).run_script()["result"]
    assert again.to_frame().equals(f.to_frame())
    assert again.track_record.equals(f.track_record)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("ar", "ma"), [([1, -0.8], [1]), ([1], [1, 0.8]), ([1, -1.2, 0.6], [1])])
def test_gaussian_series_are_covered_at_little_more_than_the_true_length(ar, ma):
    spreads, rows = np.sqrt(np.cumsum(signal.lfilter(ma, ar, np.eye(1, 12)[0]) ** 2)), []
    for seed in range(150):
        whole = signal.lfilter(ma, ar, np.append(noise(300, seed), np.zeros(12)))
        ends = np.array(tsrs.forecast(whole[200:300], 12, rng=seed).prediction_interval)
        ends = (ends - whole[300:]) / spreads
        rows.append([np.diff(special.ndtr(ends), axis=0)[0], np.diff(ends, axis=0)[0] / 3.92])
    covers, lengths = np.mean(rows, axis=0)
    assert covers == pytest.approx(0.95, abs=0.02)
    assert lengths.max() < 1.2
