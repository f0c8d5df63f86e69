import re
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import pytest

import tsrs
from tests.common import AWKWARD, OF_ONE_COLUMN
from tests.pages.dashboard import ON_THE_SERIES, Dashboard, labels, trace
from tsrs.statistics import STATISTICS
from tsrs.ui.state.navigation import PAGES


def as_file(values, name="x"):
    return "\n".join([name, *map(str, values)]).encode()


@pytest.mark.parametrize(
    ("path", "question", "main"),
    [
        ("", "What is my series?", "series"),
        ("correlogram", "How far back does it remember?", "correlogram"),
        ("block-length", "How long should a block be?", "curves"),
        ("jackknife", "Delete a block, or treat it as missing?", "curves"),
        ("missing-blocks", "Can the joins be mended?", "distributions"),
        ("linear-process", "Rebuild the series instead of cutting it?", "spectra"),
    ],
)
def test_every_page_works_when_opened_first(path, question, main):
    page = Dashboard(path)
    assert page.app.header[0].value == question
    assert page.series.title == "Simulated AR(1), φ = 0.8"
    assert "tru" in labels(page.figures[main])
    assert {"How it works", "Show code"} <= {each.label for each in page.app.expander}
    assert page.app.get("download_button")
    assert "tru" not in labels(Dashboard(f"{path}?sample=nile_flow").figures[main])


@pytest.mark.parametrize("path", PAGES)
@pytest.mark.parametrize("query", ["pacf=1&classic=1&add=iid,nbb,mbb,tbb", "sample=wti_oil_daily"])
def test_figures_are_valid_plotly(path, query):
    figures = Dashboard(f"{path}?{query}").figures
    assert figures
    for figure in figures.values():
        assert go.Figure(figure).data


def test_the_truth_is_drawn_where_the_formula_puts_it():
    page = Dashboard("correlogram?phi=0.5&n=300&lags=4")
    assert trace(page.figures["correlogram"], "truth")["y"] == pytest.approx(
        [0.5, 0.25, 0.125, 0.0625]
    )
    shapes = page.go("block-length").figures["curves"]["layout"]["shapes"]
    (dashed,) = [shape for shape in shapes if shape["line"].get("dash") == "dash"]
    k = np.arange(-299, 300)
    assert dashed["y0"] ** 2 == pytest.approx(
        np.sum((300 - abs(k)) * 0.5 ** abs(k)) / 0.75 / 300**2
    )


def test_settings_follow_the_visitor_and_make_a_link():
    page = Dashboard().set("Source", "sample").set("Sample", "us_macro_quarterly")
    page.set("Column", "inflation").set("From", "1970").set("Statistic", "median")
    page.go("correlogram").set("Band width", 1.5).set("Log base", "e")
    x = tsrs.load_sample("us_macro_quarterly", "inflation")["1970":]
    expected = tsrs.block_length(x, "median", c=1.5, log_base=np.e).circular
    assert page.go("block-length").widget("Block length").value == expected
    page.set("Block length", 33).set("Also show", ["mbb"]).go("").go("block-length")
    assert page.query == {
        "source": "sample",
        "sample": "us_macro_quarterly",
        "column": "inflation",
        "from": "1970",
        "statistic": "median",
        "c": "1.5",
        "log_base": "e",
        "block_length": "33",
        "add": "mbb",
    }
    assert Dashboard(f"block-length?{urlencode(page.query)}").figures == page.figures


@pytest.mark.parametrize(
    ("link", "label", "value", "button"),
    [
        ("block-length", "Block length", 3, "Automatic"),
        ("jackknife", "Position", 3, "Automatic"),
        ("missing-blocks", "Gap", 0, "Automatic"),
        ("linear-process", "Bandwidth", 0, "Automatic"),
        ("correlogram", "Band width", 3.0, "Standard"),
        ("correlogram", "Lags", 12, "Standard"),
    ],
)
def test_there_is_a_way_back_to_the_automatic_picture(link, label, value, button):
    page = Dashboard(link)
    automatic = page.figures
    assert page.widget(button).disabled
    assert page.set(label, value).figures != automatic
    assert page.click(button).figures == automatic


@pytest.mark.parametrize(
    ("link", "label", "value"),
    [
        ("", "Process", "garch"),
        ("", "Coefficient", 0.1),
        ("", "Innovations", "skewed"),
        ("", "Length", 50),
        ("", "Draw", 2),
        ("", "Transform", "difference"),
        ("?process=arma", "MA part", ""),
        ("?process=garch", "α", 0.0),
        ("?sample=nile_flow", "To", "1900"),
        ("correlogram", "Quiet lags", 2),
        ("correlogram", "Log base", "e"),
        ("correlogram", "Classic", True),
        ("correlogram", "Partial", True),
        ("correlogram?sample=us_macro_quarterly", "Window width", "2m"),
        ("correlogram?statistic=std", "Influence", True),
        ("block-length", "Blocks up to half", True),
        ("block-length", "Resamples", 500),
        ("block-length", "Confidence", 0.8),
        ("block-length", "Interval", "normal"),
        ("block-length", "Seed", 2),
        ("block-length", "Also show", ["tbb"]),
        ("jackknife", "Seed", 2),
        ("jackknife", "Interval", "basic"),
        ("jackknife", "Weights", "tapered"),
        ("jackknife", "Position", 1),
        ("jackknife", "AR order", 0),
        ("missing-blocks", "Gap", 0),
        ("missing-blocks", "Resamples", 500),
        ("linear-process", "Taper", "smooth"),
        ("linear-process", "Bandwidth", 0),
        ("block-length?sample=nile_flow&statistic=quantile", "Share below", 0.25),
        ("block-length?sample=nile_flow&statistic=trimmed_mean", "Share cut", 0.4),
        ("block-length?sample=nile_flow&statistic=autocovariance", "Lag", 3),
        ("block-length?sample=nile_flow&statistic=autocorrelation", "Resample pairs", False),
    ],
)
def test_each_control_changes_the_picture_and_the_link(link, label, value):
    page = Dashboard(link)
    before = page.figures
    after = page.set(label, value).figures
    assert after != before
    assert Dashboard(f"{link.partition('?')[0]}?{urlencode(page.query)}").figures == after


@pytest.mark.parametrize("path", ON_THE_SERIES)
def test_gaps_are_omitted_and_every_page_says_so(path):
    assert "Omitted 19 missing" in Dashboard(f"{path}?sample=mauna_loa_co2_weekly&to=1959").messages


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (as_file([4] * 30), "constant"),
        (as_file([1, 5, 2]), "at least 10 values, got 3"),
        (as_file([1, 5, "high", 2]), "got the text `high` on line 4"),
        (as_file([1, 5, "inf", 2]), "finite"),
        (b"\x89PNG\r\n\x1a\n\0", "binary"),
    ],
)
def test_a_bad_upload_leaves_the_previous_series(nile, content, message):
    page = Dashboard().upload("good.csv", as_file(nile)).set("Transform", "log")
    page.upload("bad.csv", content)
    assert message in page.messages
    assert "previous series stays" in page.messages
    assert np.array_equal(page.go("block-length").series.values, np.log(nile))
    assert page.go("").widget("Transform").value == "log"


@pytest.mark.parametrize(
    ("link", "label", "value", "message"),
    [
        ("?process=arma", "AR part", "1.2", "explosive"),
        ("?process=arma", "MA part", "0.5, x", "got `x`"),
        ("?process=garch", "α", 0.5, "must be below 1"),
        ("?sample=sunspots_yearly", "Transform", "log", "needs values above 0"),
        ("?sample=nile_flow", "From", "1968", "got 3"),
        ("?sample=nile_flow", "To", "later", "got `later`"),
    ],
)
def test_a_bad_setting_leaves_the_previous_series_and_can_be_mended(link, label, value, message):
    page = Dashboard(link).run()
    figures, query, good = page.figures, page.query, page.widget(label).value
    page.set(label, value)
    assert message in page.messages
    assert (page.figures, page.query, page.widget(label).value) == (figures, query, value)
    assert not page.set(label, good).app.error


def test_bad_pasted_text_is_kept_for_mending():
    page = Dashboard("?sample=nile_flow").set("Source", "paste").set("Numbers", "1\n2\nthree")
    assert "got the text `three` on line 3" in page.messages
    assert page.go("correlogram").series.n == 100
    assert page.go("").widget("Numbers").value == "1\n2\nthree"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("sample=nile_flow&block_length=120", "between 1 and 50 (half the series), got 120"),
        ("block_length=7.5", "whole number"),
        ("c=nan", "finite number"),
        ("phi=1.5", "between -0.99 and 0.99"),
        ("statistic=mode", "Choose from `mean`"),
        ("add=wild", "Unknown add `wild`"),
        ("sample=nile", "Choose from `nile_flow`"),
        ("sample=nile_flow&column=level", "Choose from `flow`"),
        ("process=arma&ar=2", "explosive"),
        ("source=file", "started without one"),
    ],
)
def test_a_bad_link_is_explained_and_the_page_still_works(query, message):
    page = Dashboard(f"block-length?{query}")
    assert message in page.messages
    assert "distributions" in page.figures


def test_a_method_that_cannot_take_the_length_drops_out():
    page = Dashboard("block-length?sample=nile_flow&statistic=ar1&add=nbb,mbb&block_length=50")
    assert "NBB is left out" in page.messages
    assert [name.split()[0] for name in page.tables[0]["Method"]] == [
        "SB",
        "CB",
        "MBB",
    ]


def test_the_marker_on_a_resampled_curve_is_the_histograms_error(nile):
    page = Dashboard("block-length?sample=nile_flow&statistic=median&add=nbb&block_length=49")
    figure = page.figures["curves"]
    assert 49 not in trace(figure, "NBB")["x"]
    result = tsrs.estimate(nile, "median", tsrs.NonOverlappingBootstrap(49), rng=1)
    assert trace(figure, "NBB now")["y"] == [result.standard_error]


def test_the_page_says_what_joins_do_to_an_autocorrelation():
    page = Dashboard("block-length?sample=sunspots_yearly&statistic=autocorrelation&block_length=4")
    assert "joins pull" not in page.text
    center = re.search(r"they center on (0\.\d+)", page.set("Resample pairs", False).text)
    # One pair in four straddles a join, and is uncorrelated.
    rho = tsrs.correlogram(page.series.values).acf[1]
    assert float(center[1]) == pytest.approx(0.75 * rho, abs=0.02)


def test_a_statistic_that_the_series_cannot_take_is_a_message():
    page = Dashboard("correlogram?n=20&statistic=autocorrelation&lag=15")
    assert "lag must be between 0 and 10" in page.messages
    assert "correlogram" in page.set("Lag", 2).figures


def test_an_upload_stays_out_of_the_url(nile):
    page = Dashboard().upload("salaries.csv", as_file(nile, "salary")).set("From", "10")
    assert page.query == {"source": "upload"}


def test_each_sample_remembers_its_own_column_and_transform():
    page = Dashboard("?sample=us_macro_quarterly&column=inflation&transform=difference")
    assert page.set("Sample", "nile_flow").series.quantity == "flow"
    assert page.set("Sample", "us_macro_quarterly").series.quantity == "difference of inflation"


def is_refused(x, statistic):
    """Whether the library too has no answer, or lacks one for some resamples."""
    try:
        result = tsrs.estimate(x, STATISTICS[statistic](), "iid", rng=1)
    except tsrs.InputError:
        return True
    return result.replicates.size < 2000


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.exhaustive
def test_awkward_series_show_no_traceback_and_no_nan(name):
    page = Dashboard("?resamples=100&add=iid,nbb,mbb,tbb&pacf=1&influence=1")
    page.upload("awkward.csv", as_file(AWKWARD[name]))
    for turn, path in enumerate(ON_THE_SERIES[1:], list(AWKWARD).index(name)):
        page.go(path)
        # Over the pages each series meets every statistic, and so does each page over the series.
        for statistic in OF_ONE_COLUMN[turn % 4 :: 4]:
            page.set("Statistic", statistic)
            assert page.figures or is_refused(AWKWARD[name], statistic), (path, page.messages)
            page.assert_no_nan(statistic)
