import numpy as np
import pytest

from tests.data.files import lines, series, table, wavy


def in_a_table(cells, separator="\t"):
    years = range(2001, 2001 + len(cells))
    return lines(years, cells, header=f"year{separator}x", separator=separator)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "12,345,678", "-.5"], [1234.5, 12345678, -0.5]),
        (["1.234,5", "12.345.678", "-0,5"], [1234.5, 12345678, -0.5]),
        (["1\u00a0234,5", "1 000", "7"], [1234.5, 1000, 7]),
        (["1'234.5", "1’000", "1,23,456"], [1234.5, 1000, 123456]),
        (["1.120", "963", "1.210"], [1120, 963, 1210]),
        (["1,120", "963", "1,210"], [1120, 963, 1210]),
        (["1.120", "1.963", "1.210"], [1.12, 1.963, 1.21]),
        (["$1,200.50", "-$3", "($4.25)", "$ (5)"], [1200.5, -3, -4.25, -5]),
        (["12,5 €", "−3 €", "7,25-"], [12.5, -3, -7.25]),
        (["5%", "-0.25 %", "(1.5%)"], [5, -0.25, -1.5]),
        (["156.12K", "1.5M", "2B", "7"], [156120, 1.5e6, 2e9, 7]),
        (["12.5 mm", "3 mm", "-1 mm"], [12.5, 3, -1]),
        (["12.5*", "3 p", "4 (r)", "5¹"], [12.5, 3, 4, 5]),
        (["1,5E+03", "2,5e-1", "+4"], [1500, 0.25, 4]),
        (["１２.５", "3", "8"], [12.5, 3, 8]),
        (["?0.2", "3", "8"], [np.nan, 3, 8]),
    ],
)
def test_numbers_as_people_write_them(cells, expected):
    np.testing.assert_equal(series(in_a_table(cells)).to_numpy(), expected)


def test_the_separator_and_the_other_columns_settle_a_doubtful_mark():
    assert series(in_a_table(["1,120", "1,350"], ";")).tolist() == [1.12, 1.35]
    assert series(in_a_table(['"1,120"', '"1,350"'], ",")).tolist() == [1120, 1350]
    assert series("a;b\n1.120;0,5\n1.350;2\n").tolist() == [1120, 1350]


@pytest.mark.parametrize("mark", ["", "NA", ".", "null", "#N/A", "NaN", "***", "-", "#DIV/0!"])
@pytest.mark.parametrize("layout", ["year,x\n2001,5\n2002,{}\n2003,9\n", "x\n5\n{}\n9\n\n"])
def test_missing_values_are_gaps(layout, mark):
    np.testing.assert_equal(series(layout.format(mark)).to_numpy(), [5, np.nan, 9])


@pytest.mark.parametrize("code", [-99.99, -999, -9999.9, 9999, -1, 1e20])
def test_a_code_far_from_the_values_is_missing(code):
    read = table(in_a_table([code, *wavy(20), code]))
    np.testing.assert_equal(read.series().to_numpy(), [np.nan, *wavy(20), np.nan])
    assert f"Read {code:g} as missing, 2 times." in read.notes
    assert read.options.missing_codes == (code,)


@pytest.mark.parametrize(
    "values",
    [
        [-1, 0, 1, 0, -1, 1, 1, -1, 0, 0, 1, -1],
        [-1, 3, 2, 0, 8, 12, 1, -1, 5, 9, 14, 7],
        [999, 870, 640, 955, 710, 999, 820],
        [-99, 40, -75, 120, -20, 66, -88],
        [99, 49, 59, 99, 49, 99],
    ],
)
def test_a_code_among_the_values_is_a_value(values):
    assert series(in_a_table(values)).tolist() == values


def test_a_doubtful_code_is_kept_and_noted():
    read = table(in_a_table([999, 120, 480, 300, 220]))
    assert read.series().iloc[0] == 999
    assert "option missing_codes" in read.notes[-1]
    assert str(read.warnings[0]) == read.notes[-1]
