import calendar

import numpy as np
import pandas as pd
import pytest

from tests.data.files import series, table, wavy

MONTHS = pd.date_range("2001-01", periods=36, freq="MS")
BY_YEAR = pd.DataFrame(np.reshape(wavy(36), (3, 12)), [2001, 2002, 2003], calendar.month_abbr[1:])
WIDE = pd.DataFrame({"north": wavy(36), "south": wavy(72)[36:]}, MONTHS.rename("date"))
LONG = WIDE.reset_index().melt("date", var_name="place")


@pytest.mark.parametrize(
    "text",
    [
        BY_YEAR.assign(Annual=BY_YEAR.sum(axis=1)).to_csv(index_label="Year"),
        BY_YEAR[::-1].to_string(),
        BY_YEAR.T.to_csv(),
        BY_YEAR.set_axis(range(1, 13), axis=1).to_csv(index_label="Year"),
        "2001 2003\n" + BY_YEAR.to_string(header=False) + "\n  -99.99\nAn index\n",
    ],
    ids=["with totals", "aligned", "months down", "numbered months", "no header"],
)
def test_a_year_by_month_table_is_one_series(text):
    x = series(text)
    assert (x.tolist(), x.index.tolist()) == (wavy(36), MONTHS.tolist())


def test_a_year_by_quarter_table_is_one_series():
    x = series("Year,Q1,Q2,Q3,Q4\n2001,5,9,2,7\n2002,4,8,,\n")
    assert x.dropna().tolist() == [5, 9, 2, 7, 4, 8]
    assert x.index[5] == pd.Timestamp("2002-04-01")


@pytest.mark.parametrize(
    "frame",
    [LONG, LONG.sort_values("date"), LONG.iloc[:, ::-1], LONG.assign(unit="mm", decimals=2)],
    ids=["stacked", "interleaved", "reversed columns", "with details"],
)
def test_long_form_gives_a_column_for_each_label(frame):
    read = table(frame.to_csv(index=False)).frame
    assert read.to_dict("list") == WIDE.to_dict("list")
    assert read.index.tolist() == MONTHS.tolist()


def test_long_form_with_two_labels_or_two_values():
    both = pd.concat([LONG.assign(kind="rain"), LONG.assign(kind="sun", value=-LONG.value)])
    assert series(both.to_csv(index=False), "south sun").tolist() == (-WIDE.south).tolist()
    text = LONG.assign(loss=-LONG.value).to_csv(index=False)
    assert series(text, "loss north").tolist() == (-WIDE.north).tolist()


def test_labels_that_differ_only_in_spelling_are_one_series():
    spelled = LONG.assign(place=["north", "North", "NORTH."] * 12 + ["south"] * 36)
    assert table(spelled.to_csv(index=False)).frame.to_dict("list") == WIDE.to_dict("list")
    both = LONG.assign(place=np.repeat(["a", "A"], 36))
    assert series(both.to_csv(index=False), "A").tolist() == WIDE.south.tolist()


def test_long_form_with_numbers_for_labels():
    text = LONG.assign(place=np.repeat([7, 12], 36)).to_csv(index=False)
    assert series(text, "12").tolist() == WIDE.south.tolist()


def test_long_form_with_counted_days():
    days = LONG.assign(date=np.tile(range(36), 2)).rename(columns={"date": "day"})
    assert series(days.to_csv(index=False), "south").tolist() == WIDE.south.tolist()
    assert series("month,day,x\nJan,1,5\nJan,2,9\nFeb,1,2\nFeb,2,7\n").tolist() == [5, 9, 2, 7]


def test_years_across_the_top():
    read = table(
        '"Source","A bank",\n\n"Updated","2024-06-28",\n\n'
        '"Country","Code","Indicator","2001","2002","2003","2004",\n'
        '"Aland","ALA","GDP","","5.5","9.5","2.5",\n"Bland","BLA","GDP","4","8","3","..",\n'
    )
    assert read.frame.index.year.tolist() == [2001, 2002, 2003, 2004]
    assert list(read.frame) == ["Aland", "Bland"]
    np.testing.assert_equal(read.series().to_numpy(), [np.nan, 5.5, 9.5, 2.5])
