"""The warnings. benchmarks/diagnostics.py has the full tables of hits and false alarms."""

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.common import AWKWARD, codes, sample
from tsrs.inference.diagnostics import UNSTEADY

TIME = np.arange(200)


def noise(seed, phi=0.3, n=200):
    return tsrs.simulate(tsrs.ARMA([phi], sigma=np.sqrt(1 - phi**2)), n, rng=seed)


def warned(x, statistic="mean", method="auto", **settings):
    return tsrs.estimate(x, statistic, method, **{"n_resamples": 19, "rng": 1, **settings})


@pytest.mark.parametrize(
    ("code", "draw"),
    [
        ("unit_root", lambda seed: noise(seed, 0).cumsum()),
        ("trend", lambda seed: noise(seed) + 3 * TIME / 200),
        ("seasonality", lambda seed: noise(seed) + np.sin(2 * np.pi * TIME / 12 + seed)),
        ("level_shift", lambda seed: noise(seed) + 2 * (60 + seed < TIME)),
    ],
)
@pytest.mark.slow
def test_each_pattern_gets_its_own_warning(code, draw):
    assert np.mean([code in codes(warned(draw(seed))) for seed in range(80)]) >= 0.85


@pytest.mark.slow
def test_stationary_series_seldom_get_one():
    series = (noise(seed, phi) for seed, phi in enumerate(np.linspace(-0.5, 0.7, 150)))
    assert np.mean([bool(set(codes(warned(x))) & set(UNSTEADY)) for x in series]) <= 0.1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("nile_flow", {"level_shift": "1899"}),
        ("nino12_sst_monthly", {"seasonality": 12}),
        ("us_macro_quarterly", {"spread_change": "1984-07"}),
        ("wti_oil_daily", {"gaps": None, "unit_root": None}),
        (
            "mauna_loa_co2_weekly",
            {"gaps": None, "seasonality": 52.179, "unit_root": None, "trend": None},
        ),
    ],
)
def test_the_samples(name, expected):
    result = warned(tsrs.load_sample(name), nan_policy="omit")
    assert {warning.code: warning.detail for warning in result.warnings} == expected
    assert all(warning.message and warning.remedy for warning in result.warnings)


def test_without_dates_a_season_is_found_and_its_remedy_works():
    x = tsrs.load_sample("mauna_loa_co2_weekly").to_numpy()
    (period,) = (w.detail for w in warned(x, nan_policy="omit").warnings if w.code == "seasonality")
    assert period == pytest.approx(365.25 / 7, abs=0.2)
    changes = np.diff(tsrs.remove_season(tsrs.interpolate(x), period))
    assert "seasonality" not in codes(warned(changes))


@pytest.mark.parametrize("statistic", ["mean", "median"])
@pytest.mark.parametrize("change", [lambda x: 1e-7 * x, lambda x: 1e7 * x, lambda x: x + 1e9])
@pytest.mark.slow
def test_the_unit_and_the_origin_change_no_warning(statistic, change):
    for name in ("nile_flow", "gdp_growth", "sunspots_yearly"):
        x = sample(name)
        assert warned(change(x), statistic).warnings == warned(x, statistic).warnings


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2000-01", periods=200, freq="M"),
        pd.date_range("2000-01-01", periods=200, freq="h", tz="Europe/Paris"),
        pd.Index([f"row {t}" for t in TIME]),
        pd.MultiIndex.from_arrays([TIME // 12, TIME % 12]),
    ],
    ids=["periods", "zoned", "text", "two levels"],
)
def test_any_index_will_do(index):
    x = pd.Series(noise(1) + 3 * (TIME >= 100) + 2 * np.cos(np.pi * TIME / 6), index)
    assert codes(warned(x)) == ["seasonality", "level_shift"]


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (AWKWARD["a line"], ["trend"]),
        (np.tile([1.0, 5, 2, 0], 30), ["seasonality"]),
        (1.0 * (TIME > 80), ["level_shift"]),
    ],
)
def test_exact_patterns(x, expected):
    assert [code for code in codes(warned(x)) if code in UNSTEADY] == expected


def test_a_warning_comes_only_where_it_bears():
    rising, wild = noise(1) + TIME / 40, np.random.default_rng(1).standard_cauchy(200)
    assert (codes(warned(rising)), codes(warned(rising, "trend"))) == (["trend"], [])
    assert (codes(warned(wild)), codes(warned(wild, "median"))) == (["heavy_tails"], [])
    assert codes(warned(np.append(noise(1, n=3000), 30))) == ["heavy_tails"]
    (warning,) = warned(np.c_[noise(2), rising], "correlation").warnings
    assert warning.message.startswith("The second column rises")
    assert codes(warned(np.c_[rising + noise(2), rising], "mean_difference")) == []


def test_few_blocks_names_the_suggested_length():
    x = noise(1)
    (warning,) = warned(x, method=tsrs.CircularBootstrap(50)).warnings
    assert (warning.code, warning.detail) == ("few_blocks", tsrs.block_length(x).circular)
    assert "4 blocks of 50" in warning.message
    assert "values lie beyond" in warned(x, tsrs.Quantile(0.99)).warnings[0].message


def test_few_effective_values():
    found = [warned(noise(seed, 0.85, 19)).warnings for seed in range(20)]
    assert sum("independent ones" in each[0].message for each in found if each) >= 10


def test_a_fragile_m_matters_only_where_it_chose_the_length(nile):
    assert "fragile_m" in codes(warned(nile, method="sb"))
    assert "fragile_m" in codes(tsrs.block_length(nile))
    assert "fragile_m" not in codes(warned(nile, method=tsrs.StationaryBootstrap(5)))


def test_joins_take_the_replicates_off_center():
    x, method = noise(1, 0.7), tsrs.CircularBootstrap(4)
    for tuples, expected in [(False, ["off_center"]), (True, [])]:
        assert (
            codes(warned(x, tsrs.Autocorrelation(1, tuples), method, n_resamples=300)) == expected
        )


@pytest.mark.parametrize(("missing", "expected"), [(4, []), (40, ["gaps"])])
def test_interpolating_warns_when_much_is_filled(missing, expected):
    x = noise(1)
    x[np.random.default_rng(1).permutation(200)[:missing]] = np.nan
    result, filled = warned(x, nan_policy="interpolate"), tsrs.interpolate(x)
    assert (codes(result), result.n) == (expected, 200)
    assert result.confidence_interval == warned(filled).confidence_interval
    assert tsrs.correlogram(x, nan_policy="interpolate").acf[1] == tsrs.correlogram(filled).acf[1]


def test_a_share_filled_that_spares_a_mean_pins_a_median():
    x = noise(1, 0, 1000)
    x[10::25] = np.nan
    assert codes(warned(x, nan_policy="interpolate")) == []
    assert "gaps" in codes(warned(x, "median", nan_policy="interpolate"))


def test_too_few_resamples_for_the_level():
    assert codes(warned(noise(1), n_resamples=100, confidence_level=0.999)) == ["few_resamples"]
    assert codes(warned(noise(1), interval="normal", confidence_level=0.999)) == []
