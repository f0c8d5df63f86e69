import numpy as np
import pandas as pd
import pytest

import tsrs
from tsrs.preparation.steps import Preparation
from tsrs.transforms.logs import TRANSFORMS
from tsrs.transforms.ranges import within


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("none", [1, 2, np.nan, 4, 16]),
        ("log", np.log([1, 2, np.nan, 4, 16])),
        ("difference", [np.nan, 1, np.nan, np.nan, 12]),
        ("log-return", np.log([np.nan, 2, np.nan, np.nan, 4])),
    ],
)
def test_transforms_keep_gaps(name, expected):
    np.testing.assert_allclose(
        Preparation(TRANSFORMS[name]).apply(pd.Series([1, 2, np.nan, 4, 16])), expected
    )


@pytest.mark.parametrize("start", ["", "1986-02-17"])  # the second is a holiday
def test_log_returns_add_up_to_the_whole_change_in_price(start):
    prices = within(tsrs.load_sample("wti_oil_daily"), start, "")
    returns, known = Preparation(TRANSFORMS["log-return"]).apply(prices), prices.dropna()
    assert returns.sum() == pytest.approx(np.log(known.iloc[-1] / known.iloc[0]))
    assert returns.isna().sum() == prices.isna().sum() + 1


def test_a_logarithm_names_the_value_that_stops_it():
    with pytest.raises(tsrs.InputError, match="3 values at or below it, the first 0 at 1711"):
        Preparation(TRANSFORMS["log"]).apply(tsrs.load_sample("sunspots_yearly"))


@pytest.mark.parametrize(
    ("start", "end", "size"),
    [
        ("", "", 732),
        ("2010", "", 12),
        ("1960", "1961", 24),
        (" ", "1950-03", 3),
        ("Jan 1960", "march 1960", 3),
        ("1960Q2", "Q3 1960", 6),
        ("1960Q4", "1960Q4", 3),
        ("1 Feb 2010", "31/03/2010", 2),
        ("01.11.2010", "", 2),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_range_includes_both_ends(start, end, size):
    assert within(tsrs.load_sample("nino12_sst_monthly"), start, end).size == size


def test_a_range_of_positions():
    assert within(pd.Series(range(20)), "3", "5").tolist() == [3, 4, 5]


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("soon", "", 'a date like "1871", got "soon"'),
        ("1900-13", "", "1900-13"),
        ("01/02/1900", "", "01/02/1900"),
        ("Jan 22", "", "Jan 22"),
        ("1950", "1900", "within 1871 to 1970"),
    ],
)
def test_a_bad_range(start, end, message):
    with pytest.raises(tsrs.InputError, match=message):
        within(tsrs.load_sample("nile_flow"), start, end)
