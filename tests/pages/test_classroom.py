import numpy as np
import pytest

from tests.common import ALL_METHODS
from tests.pages.dashboard import Dashboard, labels, trace


def test_draws_add_up_and_only_a_single_one_is_animated():
    page = Dashboard("how-it-works?n=100")

    def state():
        figures = page.figures
        moving = any("meta" in each for each in figures["resample"]["data"])
        return sum(trace(figures["histogram"], "draws")["y"][1::2]), moving

    assert state() == (1, True)
    page.click("Draw 100")
    assert (state(), page.query["draws"]) == ((101, False), "101")
    assert "times smaller than the true one" in page.text
    page.click("Draw 1")
    assert state() == (102, True)
    page.click("Reset")
    assert state() == (1, True)


@pytest.mark.parametrize("method", ALL_METHODS)
def test_every_method_can_be_watched_and_its_code_gives_the_draws(method):
    statistic = ["mean", "median", "autocorrelation"][ALL_METHODS.index(method) % 3]
    page = Dashboard(f"how-it-works?sample=nile_flow&method={method}&draws=7&statistic={statistic}")
    draws = page.run_code()["draws"]
    assert (draws.size, trace(page.figures["histogram"], "this one")["x"]) == (7, [draws[-1]])


def test_a_block_keeps_its_color_and_its_shape():
    figure = Dashboard("how-it-works?sample=nile_flow&method=cb&block_length=10").figures[
        "resample"
    ]
    for number in range(1, 11):
        source, block = (trace(figure, f"{kind} {number}") for kind in ("source", "block"))
        above, below = (
            np.array([y for y in each["y"] if y is not None]) for each in (source, block)
        )
        assert source["line"]["color"] == block["line"]["color"]
        np.testing.assert_allclose(above - below, 1, atol=2e-4)
        assert block["meta"]["from"] == [source["x"][0] - block["x"][0], 1]


def test_of_a_long_series_the_start_is_watched():
    page = Dashboard("how-it-works?sample=wti_oil_daily&method=mbb&transform=log-return")
    assert "the first 1,000" in page.text
    assert "off the data's mean" in page.text
    assert page.run_code()["draws"].tolist() == trace(page.figures["histogram"], "this one")["x"]


def test_the_lab_runs_to_the_librarys_numbers():
    page = Dashboard(
        "lab?process=preset&preset=apr-m1&n=250&n_series=30&try=cb,mbj&statistic=median"
    )
    assert "On 20 series" in page.text
    assert "On 30 series" in page.click("Run").text
    table, figures = page.run_code()["table"], page.figures
    for name, share in zip(["CB", "MBJ"], table["coverage"], strict=True):
        assert trace(figures["coverage"], name)["x"] == [share]
        assert len(trace(figures["intervals"], f"{name} crosses")["x"]) == round(30 * (1 - share))


def test_the_labs_block_lengths_are_the_librarys():
    page = Dashboard("lab?view=lengths&phi=0.7&n=200&n_series=30")
    table, figure = page.run_code()["table"].query("method == 'cb'"), page.figures["tradeoff-cb"]
    np.testing.assert_allclose(
        trace(figure, "MSE")["y"], table["mse"] / table["true_variance"] ** 2
    )
    assert "theory's optimum: 13.1" in labels(figure)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("statistic=trend&try=subsampling,cb", "subsampling method is left out"),
        ("try=", "No method is left"),
        ("n=20000", "up to 10,000 values"),
        ("statistic=slope", "needs two columns"),
        ("process=arma&ar=1.5", "not stationary"),
        ("view=lengths&statistic=autocorrelation&tuples=0", "no formula"),
    ],
)
def test_the_lab_says_what_it_cannot_do(query, message):
    assert message in Dashboard(f"lab?n_series=10&{query}").messages


@pytest.mark.parametrize("view", ["coverage", "lengths"])
def test_the_lab_on_the_shortest_series(view):
    page = Dashboard(f"lab?n=10&n_series=10&process=garch&statistic=variance&view={view}")
    assert page.figures
    assert "nan" not in page.text.lower().split()
