"""Of several readings the most regular is taken, and a tie is a question."""

import re

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.data.files import lines, series, table, wavy


def day_numbers(times):
    return (times - pd.Timestamp("1899-12-30")).days


def unix(unit):
    return lambda times: times.as_unit("s").astype("int64") * unit


def decimal_years(times):
    return np.round(times.year + (times.day_of_year - 1) / (365 + times.is_leap_year), 4)


DAYS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d %b %Y"),
    *("%B %d, %Y", "%d%b%Y", "%Y%m%d", "%d%m%Y", "%m%d%Y", "%Y%j", "%Y%m%d%H", "%Y%m%d%H%M%S"),
    *("%d/%m/%y", "%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d-%b-%y", "%y%m%d", "%d%m%y", "%m%d%y"),
]
MONTHS = ["%Y-%m", "%Y%m", "%YM%m", "%b %Y", "%m/%Y", "%b-%y", "%Y.%m"]
NUMBERS = {
    "day numbers": day_numbers,
    "seconds": unix(1),
    "milliseconds": unix(1000),
    "decimal years": decimal_years,
    **{
        f"{each} as a number": lambda times, each=each: times.strftime(each).astype(int)
        for each in ("%y%m%d", "%d%m%y", "%m%d%y", "%d%m%Y", "%m%d%Y")
    },
}
SPELLINGS = {
    "D": [*DAYS, *NUMBERS],
    "7D": [*DAYS, *NUMBERS],
    "MS": [*DAYS, *NUMBERS, *MONTHS],
    "YS": [*DAYS, *NUMBERS, *MONTHS, "%Y"],
}


def outcome(times, spelling):
    """Whether the times came back, or a question did. Any other result fails."""
    cells = NUMBERS[spelling](times) if spelling in NUMBERS else times.strftime(spelling)
    try:
        read = series(lines(cells, wavy(times.size), header="date;x", separator=";")).dropna()
    except tsrs.InputError as error:
        assert "can be read in two ways" in str(error), (spelling, times)  # noqa: PT017
        return "asked"
    assert read.tolist() == wavy(times.size), (spelling, times)
    if spelling == "day numbers" and np.abs(cells).max() <= 10_000:
        # Those of 1872 to 1927 pass for counts or for years, as the manual says.
        assert read.index.tolist() == list(cells) or read.index.year.tolist() == list(cells)
        return "as written"
    if spelling == "%y%m%d as a number" and max(cells) < 1232 and times.month.nunique() == 1:
        # Without its zeros in front, one month of a year 00 is a count, as the manual says too.
        assert read.index.tolist() == list(cells)
        return "as written"
    shown = "%y-%m-%d" if "%y" in spelling else "%Y-%m-%d"  # Two digits hold no century.
    assert read.index.strftime(shown).tolist() == times.strftime(shown).tolist(), spelling
    return "right"


def outcomes(step, spellings_a_year):
    rng = np.random.default_rng(len(step))
    for year in range(1850, 2041):
        for spelling in rng.permutation(SPELLINGS[step])[:spellings_a_year].tolist():
            start = pd.Timestamp(year, 1, 1) + pd.Timedelta(days=rng.choice([0, rng.integers(365)]))
            yield outcome(pd.date_range(start, periods=rng.integers(13, 61), freq=step), spelling)


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, pytest.param(99, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("step", SPELLINGS)
def test_regular_times_come_back_or_are_asked_about(step, count):
    found = list(outcomes(step, count))
    assert found.count("asked") < len(found) / 20


@pytest.mark.parametrize("header", ["date", "Datum", "Day", "week_start_date", ""])
@pytest.mark.parametrize("step", ["D", "B", "W", "MS"])
def test_day_numbers_that_look_like_digits_of_a_date(header, step):
    for start in ("2009-11-20", "2012-07-22", "2015-01-01", "2017-09-23"):
        times = pd.date_range(start, periods=40, freq=step)
        x = series(lines(day_numbers(times), wavy(40), header=header and f"{header},x"))
        assert x.index.tolist() == times.tolist()


@pytest.mark.parametrize(("start", "step"), [("2000-08-14", "D"), ("2000-01-01", "7D")])
def test_dates_of_the_year_2000_that_have_lost_their_zeros(start, step):
    times = pd.date_range(start, periods=41, freq=step)
    x = series(lines(times.strftime("%y%m%d").astype(int), wavy(41), header="date,x"))
    assert x.index.tolist() == times.tolist()


def test_day_numbers_give_the_slope_of_a_year():
    x = series(lines(np.arange(42005, 42065), np.arange(60) * 10 / 365.25 + np.tile([0, 1e-4], 30)))
    assert tsrs.estimate(x, tsrs.Trend(per="year"), "cb", diagnose=False).value == pytest.approx(
        10, abs=0.001
    )


@pytest.mark.parametrize(
    ("header", "cells", "ways"),
    [
        ("time", range(36000, 36020), {"numbers": 36000, "spreadsheet": "1998-07-24"}),
        ("date", range(40101, 40121), {"YYMMDD": "2004-01-01", "spreadsheet": "2009-10-15"}),
        ("date", range(201101, 201113), {"YYYYMM": "2011-01-01", "YYMMDD": "2020-11-01"}),
    ],
)
def test_the_option_that_a_question_names_settles_it(header, cells, ways):
    text = lines(cells, wavy(len(cells)), header=f"{header},x")
    with pytest.raises(tsrs.InputError, match="option time_format") as caught:
        table(text)
    assert set(re.findall(r'as "(\w+)"', str(caught.value))) == set(ways)
    for form, first in ways.items():
        read = table(text, time_format=form)
        assert str(read.frame.index[0]).startswith(str(first))
        assert read.options.time_format == form


def test_a_format_that_nothing_has_is_refused():
    with pytest.raises(tsrs.InputError, match=r'no times .* as "roman" \(option time_format\)'):
        table(lines(range(2001, 2013), wavy(12)), time_format="roman")


def test_small_day_numbers_are_read_when_told():
    x = series(lines(range(1828, 1840), wavy(12)), time_format="spreadsheet")
    assert x.index[0] == pd.Timestamp("1905-01-01")


def test_twelve_months_or_twelve_days_is_a_question_but_one_day_is_not():
    months = pd.date_range("2020-01", periods=12, freq="MS")
    with pytest.raises(tsrs.InputError, match="option day_first"):
        table(lines(months.strftime("%d/%m/%Y"), wavy(12)))
    assert series(lines(months.strftime("%d.%m.%Y"), wavy(12))).index.tolist() == months.tolist()
    hours = pd.date_range("2020-02-03", periods=12, freq="h").strftime("%d/%m/%Y %H:%M")
    assert "option day_first" in " ".join(table(lines(hours, wavy(12))).notes)


DAILY = pd.date_range("2019-03-01", periods=48)


@pytest.mark.parametrize("in_seconds", [slice(1), slice(20), slice(47, None), slice(0, None, 2)])
@pytest.mark.parametrize("has_dates", [False, True])
def test_unix_times_in_two_units(in_seconds, has_dates):
    stamps = np.array(unix(1000)(DAILY))
    stamps[in_seconds] //= 1000
    columns = (stamps, *[DAILY.date] * has_dates, wavy(48))
    x = series(lines(*columns, header="unix,date,x" if has_dates else "unix,x"))
    assert (x.index.tolist(), x.tolist()) == (DAILY.tolist(), wavy(48))


@pytest.mark.parametrize(
    "other",
    [
        (DAILY + pd.to_timedelta(np.arange(48) ** 3 % 97 * 61, unit="h")).astype(str),
        DAILY.to_period("M").astype(str),
        range(1950, 1998),
        range(110_101, 110_149),
    ],
    ids=["revised", "month", "like years", "like digits"],
)
def test_the_most_regular_column_is_the_time(other):
    assert series(lines(other, DAILY.date, wavy(48), header="a,b,x")).index.name == "b"


def test_an_uneven_timestamp_goes_before_its_date():
    stamps = DAILY[0] + pd.to_timedelta(np.cumsum(np.arange(48) ** 2 % 13 + 1), unit="h")
    assert series(lines(stamps.date, stamps, wavy(48), header="a,b,x")).index.name == "b"


def test_two_columns_that_order_the_rows_differently_are_a_question():
    rng = np.random.default_rng(1)
    text = lines(*(rng.permutation(DAILY.date) for _ in "ab"), wavy(48), header="sent,paid,x")
    with pytest.raises(tsrs.InputError, match=r"could each be the time.*option time_column"):
        table(text)
    assert series(text, time_column="PAID").index.name == "paid"
