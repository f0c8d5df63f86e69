"""What the jackknife, missing-blocks and linear-process pages draw and say."""

import re

import numpy as np
import pytest

import tsrs
from tests import dense
from tests.pages.dashboard import Dashboard, trace


def methods_on(page):
    return [name.split()[0] for name in page.tables[0]["Method"]]


@pytest.mark.parametrize("position", [1, 40, 93])
def test_one_block_is_deleted_and_the_other_bridged(nile, position):
    figures = Dashboard(f"jackknife?sample=nile_flow&block_length=8&position={position}").figures
    block = np.arange(position - 1, position + 7)
    filled = dense.interpolated(nile, block, dense.ar_fit(nile, 1)[0], nile.mean())
    bridge = trace(figures["m2bj"], "interpolated")
    assert set(block + 1) < set(bridge["x"])
    assert bridge["y"] == pytest.approx(filled[np.array(bridge["x"]) - 1])
    assert f"mean becomes {filled.mean():.1f}" in figures["m2bj"]["layout"]["title"]["text"]
    without = np.delete(nile, block).mean()
    assert f"mean becomes {without:.1f}" in figures["mbj"]["layout"]["title"]["text"]
    kept = trace(figures["mbj"], "before")["x"] + trace(figures["mbj"], "after")["x"]
    assert not set(block + 1) & set(kept)


def test_the_jackknife_page_opens_on_its_finding_and_on_no_warning():
    page = Dashboard("jackknife")
    assert (page.messages, "M²BJ's error is likely too small" in page.text) == ("", True)
    assert list(page.figures)[:3] == ["mbj", "m2bj", "distributions"]


def test_both_rows_show_the_same_blocks_and_the_gap_mends_the_joins():
    page = Dashboard("missing-blocks?n=5000&block_length=10&gap=1")
    figure = page.figures["joins"]
    cb, m2bb = (np.array(trace(figure, f"{name} blocks")["y"], float) for name in ("CB", "M²BB"))
    assert (cb - m2bb)[np.isfinite(cb)] == pytest.approx(1, abs=2e-4)
    # Unrelated values differ by √2·σ, and neighbors by √(2 − 2φ)·σ. A midpoint halves the jump.
    steps = [float(step) for step in re.findall(r"([\d.]+) times", page.text)]
    assert steps == pytest.approx([np.sqrt(5), np.sqrt(5) / 2], abs=0.2)


def test_the_taper_acts_on_the_autocovariances_the_spectrum_and_the_matrix(nile):
    figures = Dashboard("linear-process?sample=nile_flow&bandwidth=6&taper=rectangular").figures
    gamma = dense.autocovariances(nile)
    assert trace(figures["autocovariances"], "raw")["y"] == pytest.approx(gamma[:31])
    assert trace(figures["autocovariances"], "tapered")["y"] == pytest.approx(
        [*gamma[:7], *[0] * 24]
    )
    spectrum = trace(figures["spectra"], "LPB")
    waves = np.cos(2 * np.pi * np.outer(spectrum["x"], range(1, 7)))
    assert spectrum["y"] == pytest.approx(
        np.maximum(gamma[0] + 2 * waves @ gamma[1:7], gamma[0] / 100)
    )
    corner = dense.tapered_covariance(nile, 6, "rectangular")[:40, :40] / gamma[0]
    assert np.array(figures["matrix"]["data"][0]["z"]) == pytest.approx(corner, abs=6e-4)


def test_the_sieves_spectrum_and_the_periodogram_hold_the_variance(nile):
    figure = Dashboard("linear-process?sample=nile_flow").figures["spectra"]
    sieve, dots = trace(figure, "sieve"), trace(figure, "periodogram")["y"]
    assert 2 * np.trapezoid(sieve["y"], sieve["x"]) == pytest.approx(nile.var())
    assert (2 * sum(dots) - dots[-1]) / 100 == pytest.approx(nile.var())


def test_of_a_long_series_the_page_shows_a_corner():
    figure = Dashboard("linear-process?n=20000&resamples=100").figures["eigenvalues"]
    assert "leading 500 by 500 corner" in figure["layout"]["xaxis"]["title"]["text"]


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ("jackknife?statistic=median", "pile up"),
        ("jackknife?phi=0.95", "likely too small"),
        ("missing-blocks?block_length=5&gap=5", "more than a fifth"),
        ("linear-process?sample=sunspots_yearly&bandwidth=8&taper=rectangular", "The floor raises"),
        ("linear-process?sample=nino12_sst_monthly", "capped at 81"),
    ],
)
def test_a_known_failure_is_on_the_page(link, message):
    assert message in Dashboard(link).messages


@pytest.mark.parametrize("path", ["jackknife", "missing-blocks", "linear-process"])
def test_a_mild_series_gets_no_warning(path):
    assert Dashboard(f"{path}?phi=0.3").messages == ""


@pytest.mark.parametrize(
    ("link", "message", "left"),
    [
        (
            "jackknife?block_length=20",
            "SJ is left out. The block length must be below",
            ["MBJ", "M²BJ"],
        ),
        ("jackknife?order=60", "M²BJ is left out. The order must be", ["MBJ", "SJ"]),
        ("jackknife?weights=tapered&statistic=autocovariance&tuples=0", "weighted rows", ["SJ"]),
        ("missing-blocks?gap=70", "M²BB is left out. The gap must be", ["CB"]),
        ("missing-blocks?order=70", "M²BB is left out. The order must be", ["CB"]),
        ("linear-process?bandwidth=100", "LPB is left out. The bandwidth must be", ["sieve"]),
        ("linear-process?order=50", "The sieve bootstrap is left out", ["LPB"]),
        ("block-length?add=tbb&statistic=autocovariance&tuples=0", "TBB is left out", ["SB", "CB"]),
    ],
)
def test_a_method_that_cannot_take_a_setting_drops_out(link, message, left):
    page = Dashboard(f"{link}&sample=nile_flow")
    assert message in page.messages
    assert methods_on(page) == left


@pytest.mark.parametrize("query", ["gap=-1", "bandwidth=-3", "taper=hann", "order=1.5", "term=x"])
def test_a_bad_link_is_explained(query):
    page = Dashboard(f"missing-blocks?{query}")
    assert "A setting in this link was left out" in page.messages
    assert methods_on(page) == ["CB", "M²BB"]


@pytest.mark.parametrize("path", ["block-length", "jackknife", "missing-blocks", "linear-process"])
@pytest.mark.exhaustive
def test_arma_fits_wait_for_the_button(path):
    page = Dashboard(f"{path}?n=40&phi=0.3&statistic=arma&arma_order=1,0&resamples=100&add=iid")
    assert not page.figures
    page.click("Fit the model")
    statistic = tsrs.ArmaCoefficient((1, 0))
    value = tsrs.estimate(page.series.values, statistic, n_resamples=2, rng=1).value
    assert float(page.tables[0]["Estimate"].iloc[0]) == pytest.approx(value, abs=1e-3)
    assert page.run().figures
    assert not page.set("Seed", 2).figures


def test_too_many_fits_are_refused():
    assert "too slow for a page" in Dashboard("jackknife?n=5000&statistic=arma").messages
