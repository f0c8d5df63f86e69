import numpy as np
import pandas as pd
import pytest

from tests.pages.dashboard import Dashboard

N, RNG = 96, np.random.default_rng(1)
TIME, PRICE, SKY = np.arange(N), RNG.normal(9, 1, N), RNG.choice(["sun", "rain", "*fog*"], N)
SALES = 80 - 3 * PRICE + 9 * np.sin(2 * np.pi * TIME / 12) + TIME / 3 + RNG.normal(size=N)
TABLE = pd.DataFrame(
    {"sales": SALES, "price": PRICE, "sky": SKY, "shop": RNG.choice([1, 2, 3], N)},
    pd.date_range("2015", periods=N, freq="MS", name="date"),
)


def uploaded(table):
    page = Dashboard("?question=regression&resamples=200&methods=cb")
    return page.upload("sales.csv", table.to_csv().encode()).go("answer")


def choose(page, label, names):
    next(each for each in page.app.multiselect if each.label == label).set_value(names)
    return page.run()


def test_the_remedies_add_the_terms_and_keep_the_question():
    page = uploaded(TABLE).click("Add the season").click("Add the trend")
    assert not page.messages
    assert 'For each unit of "price"' in page.headline
    assert "a straight trend, a yearly season" in page.headline
    assert (page.widget("Season").value, page.query["regression.trend"]) == ("year", "line")


def test_lags_and_categories_are_offered_and_the_code_repeats_them():
    page = choose(choose(uploaded(TABLE), "By", ["price", "sky"]), "Categories", ["shop"])
    page.set("Lags", "1 to 2").set("Season", "year").set("Trend", "line")
    assert 'The lags of "price"' in page.headline
    assert "The whole effect" in page.headline
    assert "cross-correlations-1" in page.figures
    page.assert_no_nan("terms")
    together = next(table for table in page.tables if "do they matter?" in table)
    assert together.iloc[:, 0].tolist() == [
        "the lags of price",
        "the categories of sky",
        "the categories of shop",
    ]
    assert 'than for "*fog*"' in page.set("Speak of", "sky: sun").headline
    assert "lags=[1, 2], categories=['shop']" in page.code


@pytest.mark.parametrize("path", ["", "correlogram", "block-length"])
def test_other_pages_take_a_regression_on_text_alone(path):
    page = uploaded(TABLE[["sales", "sky"]])
    assert 'Where "sky" is' in page.headline
    assert not page.go(path).app.error


def test_text_waits_while_another_question_is_asked():
    page = choose(uploaded(TABLE), "By", ["price", "sky"]).set("Question", "compare")
    assert [column.name for column in page.series.prepared.columns] == ["sales", "price"]
    assert "sky" in page.set("Question", "regression").series.prepared.data
