"""What the Answer page does not do again when a setting changes."""

from dataclasses import replace

import pytest

import tsrs
from tests.pages.dashboard import Dashboard
from tsrs.inference import estimator
from tsrs.methods import METHODS
from tsrs.ui.analysis import answering
from tsrs.ui.runtime.cache import SHARED

MACRO = "answer?sample=us_macro_quarterly&resamples=100"
FEW = f"{MACRO}&methods=cb,mbj"
LINKS = [
    MACRO,
    f"{FEW}&statistic=median&interval=bca",
    f"{FEW}&question=trend&fit=smooth",
    f"{FEW}&question=change&statistic=std",
    f"{FEW}&question=compare",
    f"{FEW}&question=compare&pairing=separate",
    f"{FEW}&question=regression",
]


@pytest.fixture
def resampled(monkeypatch):
    """The name of each method that has been run, from an empty cache."""
    names, outcomes = [], estimator.outcomes

    def noting(problems, method, *others):
        names.append(method.name)
        return outcomes(problems, method, *others)

    monkeypatch.setattr(estimator, "outcomes", noting)
    SHARED._entries.clear()
    return names


@pytest.mark.parametrize("link", LINKS)
def test_another_level_resamples_nothing(resampled, link):
    page = Dashboard(link)
    assert {"auto", "cb"} <= set(resampled)
    before = page.tables[-1]
    resampled.clear()
    after = page.set("Confidence level", 0.8).tables[-1]
    assert resampled == []
    assert (after["80% interval"] != before["95% interval"]).all()


def test_the_page_then_shows_the_librarys_interval(resampled):
    page = Dashboard(MACRO)
    resampled.clear()
    page.set("Confidence level", 0.999).set("Value to test", "3").set("Look for", "less")
    assert resampled == []
    growth = tsrs.load_sample("us_macro_quarterly")
    fresh = tsrs.estimate(growth, n_resamples=100, confidence_level=0.999, rng=1)
    for end in fresh.confidence_interval:
        assert f"{end:.1f}" in page.headline
    assert "100 replicates cannot show where a 99.9% interval ends" in page.messages


def test_fits_are_kept_for_another_level(resampled):
    link = "answer?sample=nile_flow&from=1930&statistic=arma&arma_order=1,0&resamples=100"
    page = Dashboard(link).click("Fit the model")
    assert resampled == ["calibrated"]
    assert "80%" in page.set("Confidence level", 0.8).set("Value to test", "0").headline
    assert resampled == ["calibrated"]


def test_another_seed_runs_only_the_methods_that_draw(resampled):
    page = Dashboard(MACRO)
    resampled.clear()
    page.set("Seed", 2)
    assert set(resampled) == {"auto", *METHODS} - {"mbj", "m2bj", "subsampling"}


@pytest.mark.parametrize("question", ["value", "change", "compare", "regression"])
def test_a_jackknife_from_the_cache_is_that_of_its_seed(monkeypatch, question):
    asked, result = [], answering._result
    monkeypatch.setattr(answering, "_result", lambda *given: asked.append(given) or result(*given))
    Dashboard(f"{MACRO}&methods=mbj&question={question}")
    series, posed_as, method, request, _ = asked[-1]
    request = replace(request, seed=7, confidence_level=0.9)
    fresh = posed_as.result(posed_as.posed(series.prepared.data, "omit"), method, request)
    kept = result(series, posed_as, method, request, False)
    assert kept.to_dict() == fresh.to_dict()
    assert (kept.replicates == fresh.replicates).all()
