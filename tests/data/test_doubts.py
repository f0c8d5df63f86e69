"""Files that can be read in two ways: the likelier is taken, with a warning if in doubt."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsrs
from tests.data.files import lines, series, table, wavy
from tsrs.data.formats import saved

N = 40
X, Y = wavy(N), wavy(2 * N)[N:]
YEARS, DAYS = range(1950, 1950 + N), pd.date_range("2020-01-01", periods=N).strftime("%Y-%m-%d")
COUNTS = [int(10 * x) % 130 for x in X]


def column(values, header=""):
    return lines(values, header=header).lstrip()


def with_commas(values, header=""):
    return column([str(value).replace(".", ",") for value in values], header)


def said(read):
    return " ".join(map(str, read.warnings))


@pytest.mark.parametrize(
    "header",
    [
        "Rain, mm",
        "Rain,mm",
        "Temp,°C",
        "Flow (m3/s, daily)",
        "Rain, daily, mm",
        '"Rain,x"',
        "x",
        "",
    ],
)
@pytest.mark.parametrize("values", [X, np.round(X, 1), np.round(300.1 + np.arange(N) * 1.01, 1)])
def test_one_column_of_decimal_commas(header, values):
    assert series(with_commas(values, header)).tolist() == list(values)
    read = table(with_commas(values, header), decimal=",")
    assert (read.series().tolist(), read.warnings) == (list(values), ())


@given(st.lists(st.integers(-9999, 9999), min_size=12, max_size=40), st.text("ab ,", max_size=6))
@settings(max_examples=40)
def test_the_decimal_comma_settles_any_column(hundredths, name):
    cells = [f"{each / 100:.2f}".replace(".", ",") for each in hundredths]
    x = series(column(cells, f"x{name}y"), decimal=",", missing_codes=[])
    assert x.tolist() == [each / 100 for each in hundredths]


@pytest.mark.parametrize(
    ("first", "header"),
    [(YEARS, "year, n"), (YEARS, ""), (YEARS, "Storms"), (range(N), "t,n"), (range(N), "")],
)
def test_two_columns_of_whole_numbers(first, header):
    read = table(lines(first, COUNTS, header=header))
    assert (read.series().tolist(), read.warnings) == (COUNTS, ())


def test_a_comma_in_doubt_is_warned_of_until_it_is_settled():
    text = lines([int(x) for x in X], [count % 10 for count in COUNTS], header="a,b")
    assert list(table(text).frame) == ["a", "b"]
    assert "could also be the decimal mark" in said(table(text))
    assert said(table(text, separator=",")) == said(table(text, decimal=".")) == ""
    assert said(table(lines(COUNTS[::-1], COUNTS, header="a,b"))) == ""


@pytest.mark.parametrize("separator", [" ", "   ", ",", "\t"])
@pytest.mark.parametrize(
    "top",
    ["4711 52.3", "12 52.3", "52.3 13.4 120", "-33.9 151.2", "40", "1950 1989", "7 52.3\n120 13.4"],
)
def test_a_line_of_numbers_above_the_rows(top, separator):
    for times in (YEARS, DAYS):
        read = table(top.replace(" ", separator) + lines(times, X, header="", separator=separator))
        assert read.series().tolist() == X


@pytest.mark.parametrize(
    "text",
    [
        "Station record\n4711 52.3" + lines(YEARS, X, header="", separator=" "),
        "4711 52.3" + lines(range(1, N + 1), X, header="", separator=" "),
        "1601 52.3" + lines(YEARS, X, header="", separator=" "),
        "40 2" + lines(np.arange(N) / 8, X, header="", separator=" "),
        "4711 2" + lines(X, Y, Y[::-1], header="", separator=" "),
        "52.3 13.4"
        + lines(*zip(*(day.split("-") for day in DAYS), strict=True), X, header="", separator=" "),
    ],
    ids=["under a title", "row numbers", "like a year", "a clock", "no times", "times in parts"],
)
def test_a_skipped_line_is_warned_of(text):
    read = table(text)
    assert read.series().tolist() == X
    assert "does not fit the rows below" in said(read)


@pytest.mark.parametrize("first", ["1949 7.5", "1940 7.5", "1850 7.5", "1949 7.5 estimated"])
def test_a_real_first_row_stays(first):
    read = table(first + lines(YEARS, X, header="", separator=" "))
    assert (read.series().dropna().tolist(), read.warnings) == ([7.5, *X], ())


def test_a_first_row_may_lack_a_value():
    assert series(f"{X[0]}," + lines(X[1:], Y[1:], header="")).tolist() == X


@pytest.mark.parametrize("header", ["2023", "1999"])
def test_a_year_above_a_column_is_its_name(header):
    read = table(column(X, header))
    assert (read.series().name, read.series().tolist()) == (header, X)
    assert "choose none as the header row" in said(read)
    assert series(column(X, header), header_row=False).tolist() == [int(header), *X]
    assert said(table(column(X, header), header_row=1)) == ""


def test_years_above_two_columns_are_their_names():
    assert series(lines(X, Y, header="2022\t2023", separator="\t"), "2023").tolist() == Y


def test_another_far_number_on_top_stays_with_a_warning():
    read = table(column([4711, *X]))
    assert read.series().tolist() == [4711, *X]
    assert "choose line 1 as the header row" in said(read)


@pytest.mark.parametrize("values", [[2023, *np.round(np.multiply(X, 100))], [35, *X], [*X, 500.5]])
def test_real_first_and_last_values_stay(values):
    read = table(column(values))
    assert (read.series().tolist(), read.warnings) == (values, ())


@pytest.mark.parametrize(
    "text",
    [
        column([*X, round(sum(X), 2)]),
        column([*X, round(sum(X) + 0.02, 2)], "rain"),
        column([*X, "", round(sum(X), 2)], "rain"),
        column([*X, np.mean(X) + 1e-15]),
        column([*X, round(sum(X), 2), round(np.mean(X), 2)]),
        column([*X, round(sum(X), 2)], "2023"),
        with_commas([*X, round(sum(X), 2)], "rain"),
        lines([*X, round(sum(X), 2)], [*Y, round(sum(Y), 2)], header="a,b"),
        lines([*"AB" * (N // 2), ""], [*X, round(sum(X), 2)], header="kind,b"),
    ],
    ids=range(9),
)
def test_an_unlabelled_total_is_left_out(text):
    read = table(text)
    assert read.series().tolist() == X
    assert "Left out" in said(read)


def test_a_total_among_the_values_stays_with_a_warning():
    changes = np.round(np.diff(X), 2).tolist()
    read = table(column([*changes, round(sum(changes), 2)]))
    assert (read.series().size, said(read)[:4]) == (N, "Kept")


@pytest.mark.parametrize(
    "values", [[1, 1, 2, 4, 8, 16, 32, 64], [0, 0, 5, 0, 0, 0, 0, 5], [0, 1, 0, 1, 1, 0, 0, 3]]
)
def test_a_sum_by_chance_is_a_value(values):
    read = table(column(values, "x"))
    assert (read.series().tolist(), read.warnings) == (values, ())


def test_a_dated_row_is_never_a_total():
    values = [*X[:-1], round(sum(X[:-1]), 2)]
    assert series(lines(DAYS, values)).tolist() == values


def marked(values, word, rows):
    return [word if row in rows else value for row, value in enumerate(values)]


@pytest.mark.parametrize("word", ["MM", "M", "fehlt", "no reading", "ERR"])
@pytest.mark.parametrize("rows", [{3, 20}, {0, 1, 17, 39}, set(range(5, 30))], ids=len)
def test_one_word_again_and_again_is_missing(word, rows):
    cells, expected = marked(X, word, rows), marked(X, np.nan, rows)
    for text in (lines(DAYS, cells), lines(cells, marked(Y, word, rows), header="a,b")):
        read = table(text)
        np.testing.assert_equal(read.series().tolist(), expected)
        assert f'"{word}"' in said(read)
        assert said(table(text, missing_codes=[word])) == ""


@pytest.mark.parametrize(
    "cells",
    [
        marked(X, "high", {9}),
        marked(marked(X, "high", {9, 12}), "low", {20, 25}),
        marked(X, ">30", {9, 12, 20}),
        marked(X, "1O.5", {39}),
    ],
    ids=["once", "two words", "a bound", "a slip at the end"],
)
def test_other_words_are_refused(cells):
    with pytest.raises(tsrs.InputError, match="must hold numbers"):
        series(lines(DAYS, cells))


@pytest.mark.parametrize("remark", ["Discontinued", "series ends in 2020", "(see new gauge)"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_remark_ends_a_column(remark, order):
    cells = [*X[:30], remark, *[""] * 9]
    read = table(lines(DAYS[::order], cells[::order], Y[::order], header="date,old,new"))
    assert (read.series().dropna().tolist(), read.warnings) == (X[:30], ())
    assert f'"{remark}" on line' in " ".join(read.notes)


def test_a_word_in_the_last_row_is_in_doubt():
    read = table(lines(DAYS, [*X[:-1], "pending"]))
    assert read.series().dropna().tolist() == X[:-1]
    assert '"pending" on line 41' in said(read)


def test_a_word_in_another_column_is_named_with_its_line_and_remedy():
    note = table(lines(DAYS, X, marked(Y, "wet", {5}), header="date,a,b")).notes[-1]
    assert all(part in note for part in ('"b"', '"wet" on line 7', "option missing_codes"))


def test_python_warns_about_the_column_that_is_read():
    text = lines(DAYS, X, marked(Y, "MM", {5, 9}), header="date,a,b")
    for read in (lambda: table(text), lambda: series(text, "b")):
        with pytest.warns(tsrs.TsrsWarning, match='Read "MM"') as caught:
            read()
        assert caught[0].filename.endswith("files.py")
    with warnings.catch_warnings(action="error"):
        assert series(text, "a").tolist() == X


def test_a_saved_analysis_keeps_the_doubt():
    read = table(column(X, "2023"))
    again = tsrs.read_table(saved.as_saved("Pasted", read.frame, "2023", "", {}, read.warnings))
    assert [each.message for each in again.warnings] == [read.warnings[0].message]
