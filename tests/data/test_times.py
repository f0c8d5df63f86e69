import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.data.files import lines, series, table, wavy

DAYS = pd.date_range("1999-12-20", periods=30)
MONTHS = pd.date_range("1998-11", periods=30, freq="MS")
QUARTERS = pd.date_range("1998-07", periods=30, freq="QS")
YEARS = pd.date_range("1921", periods=30, freq="YS")
HOURS = pd.date_range("2020-01-31 20:00", periods=30, freq="h")


def assert_read_as(times, cells, header="date;x"):
    values = wavy(len(times))
    x = series(lines(cells[::-1], values[::-1], header=header, separator=";"))
    assert x.tolist() == values
    assert x.index.tolist() == times.tolist()


@pytest.mark.parametrize(
    ("times", "layout"),
    [
        *((DAYS, each) for each in ("%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%Y/%m/%d", "%y-%m-%d")),
        *((DAYS, each) for each in ("%d-%b-%y", "%B %d, %Y", "%a, %d %b %Y", "%d%b%Y", "%Y%m%d")),
        *((MONTHS, each) for each in ("%d/%m/%Y", "%m/%d/%Y", "%YM%m", "%Y%m", "%b-%y", "%Y %b")),
        *((MONTHS, each) for each in ("%m/%Y", "%m.%Y", "%Y.%m", "%Y:%m", "%Y年%m月")),
        *((YEARS, each) for each in ("%Y", "%d/%m/%y", "%Y.0", "%Y*", "FY%Y")),
        *((HOURS, each) for each in ("%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%Y%m%d%H")),
        *((HOURS, each) for each in ("%Y-%m-%dT%H:%M:%SZ", "%a %b %d %H:%M:%S %Y")),
        (HOURS, "%d.%m.%Y %H:00 - %d.%m.%Y %H:59"),
        (pd.date_range("2020-11-02", periods=30, freq="7D"), "%G-W%V"),
    ],
    ids=lambda each: each if isinstance(each, str) else each.freqstr,
)
@pytest.mark.slow
def test_dates_as_people_write_them(times, layout):
    assert_read_as(times, times.strftime(layout))


@pytest.mark.parametrize("layout", ["{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{q}Q{y}"])
def test_quarters(layout):
    assert_read_as(QUARTERS, [layout.format(y=time.year, q=time.quarter) for time in QUARTERS])


@pytest.mark.parametrize(
    ("times", "cells", "header"),
    [
        (MONTHS, np.round(MONTHS.year + (MONTHS.month - 0.5) / 12, 3), "when;x"),
        (MONTHS, np.round(MONTHS.year + (MONTHS.month - 1) / 12, 2), "time;x"),
        (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 1) / 4, ";x"),
        (YEARS, [f"{year}/{(year + 1) % 100}" for year in YEARS.year], "season;x"),
        (DAYS, (DAYS - pd.Timestamp("1899-12-30")).days, "Date;x"),
        (HOURS, HOURS.as_unit("s").astype(int), "timestamp;x"),
        (HOURS, HOURS.as_unit("ms").astype(int), ";x"),
        (DAYS, DAYS.strftime("%Y;%m;%d"), ";;;x"),
        (DAYS, DAYS.strftime("%d;%m;%Y"), "Day;Month;Year;x"),
        (DAYS, DAYS.strftime("%Y;%j"), "YEAR;DOY;x"),
        (MONTHS, MONTHS.strftime("%Y;%m"), ";;x"),
        (QUARTERS, [f"{time.year};{time.quarter}" for time in QUARTERS], "year;quarter;x"),
        (HOURS, HOURS.strftime("%d/%m/%Y;%H:%M"), "Date;Time;x"),
        (HOURS, HOURS.strftime("%Y%m%d;%H%M%S"), "<DATE>;<TIME>;x"),
        (HOURS, HOURS.strftime("%Y;%m;%d;%H;%M"), "YY;MM;DD;hh;mm;x"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_times_as_numbers_and_in_parts(times, cells, header):
    assert_read_as(times, list(cells), header)


def test_a_day_in_each_year_is_a_measurement():
    assert series("year,day\n2001,95\n2002,101\n2003,88\n").tolist() == [95, 101, 88]


def test_month_names_in_other_languages():
    cells = ["1 déc. 2019", "1. Januar 2020", "1 de febrero de 2020", "1 mrt 2020"]
    assert_read_as(pd.date_range("2019-12", periods=4, freq="MS"), cells)


def test_days_without_a_year_keep_the_files_order():
    assert series(lines(DAYS.strftime("%b-%d"), wavy(30))).tolist() == wavy(30)


@pytest.mark.parametrize("layout", ["%Y-%m-%d %H:%M%z", "%d.%m.%Y %H:%M %Z"])
def test_times_with_zones_are_in_utc(layout):
    utc = pd.date_range("2020-10-24 23:00", periods=12, freq="30min")
    assert_read_as(utc, utc.tz_localize("UTC").tz_convert("Europe/Berlin").strftime(layout))


def test_a_local_midnight_keeps_its_day():
    assert_read_as(DAYS, DAYS.tz_localize("Asia/Tokyo").astype(str))


@pytest.mark.parametrize("start", ["2020-10-24 23:00", "2020-03-28 23:00"])
def test_local_clocks_keep_their_order_when_they_change(start):
    local = pd.date_range(start, periods=30, freq="15min", tz="UTC").tz_convert("Europe/Berlin")
    x = series(lines(local.tz_localize(None), wavy(30)))
    assert x.tolist() == wavy(30)
    assert x.index.is_monotonic_increasing


@pytest.mark.parametrize("frequency", ["YS", "YE", "QS", "MS", "ME", "W", "28D", "D", "h", "10min"])
def test_a_skipped_period_is_a_gap(frequency):
    whole = pd.Series(wavy(30), pd.date_range("2001-01-01", periods=30, freq=frequency))
    read = table(whole.drop(whole.index[[4, 5, 20]]).to_csv())
    whole.iloc[[4, 5, 20]] = np.nan
    np.testing.assert_equal(read.series().to_numpy(), whole.to_numpy())
    assert read.frame.index.tolist() == whole.index.tolist()
    assert "Left a gap for 3 skipped periods" in read.notes[-1]


@pytest.mark.parametrize(
    "times",
    [
        pd.bdate_range("2020-01-01", periods=40).delete([12, 30]),
        pd.bdate_range("2020-01-01", periods=40, freq="C", weekmask="Sun Mon Tue Wed Thu"),
        pd.date_range("2020-01-06 09:00", periods=40, freq="bh"),
        pd.date_range("2020-01-01", periods=40, freq="BME"),
    ],
    ids=["holidays", "another weekend", "opening hours", "last trading days"],
)
def test_a_closed_market_is_no_gap(times):
    assert series(lines(times, wavy(times.size))).index.tolist() == times.tolist()


def test_a_long_break_in_a_market_is_noted():
    times = pd.bdate_range("2020-01-01", periods=60).delete(range(20, 40))
    assert "from 2020-01-28 to 2020-02-26" in table(lines(times, wavy(40))).notes[-1]


@pytest.mark.parametrize(("traded", "size"), [(None, 20), ("2024-01-13", 28)])
def test_weekends_that_are_listed_but_always_empty_are_no_gaps(traded, size):
    days = pd.date_range("2024-01-01", periods=28)
    cells = [
        "." if day.day_of_week > 4 and str(day.date()) != traded else str(day.day**2)
        for day in days
    ]
    assert series(lines(days.strftime("%Y-%m-%d"), cells)).size == size


WEEKDAYS = pd.bdate_range("2021-03-15", periods=30)
MINUTES = pd.date_range("2019-12-31 22:00", periods=30, freq="20min")


@pytest.mark.parametrize(
    ("times", "layout", "header"),
    [
        (DAYS, "%Y;%m;%d", "Y;M;D;x"),
        (DAYS, "%y;%m;%d", "y;m;d;x"),
        (DAYS, "%d;%m;%Y", "T;M;J;x"),
        (DAYS[:9], "%Y;%m;%d", "Yr;Mo;D;x"),
        (MONTHS, "%Y;%m", "Y;M;x"),
        (HOURS, "%Y;%m;%d;%H", "Year;M;D;H;x"),
        (MINUTES, "%Y;%m;%d;%H;%M;%S", "Y;M;D;h;m;s;x"),
        (MINUTES, "%Y;%m;%d;%H;%M", ";;;;;x"),
        (DAYS, "%y%m%d", "date;x"),
        (DAYS, "%y%m%d", ";x"),
        (WEEKDAYS, "%y%m%d", "YYMMDD;x"),
        (WEEKDAYS[:10], "%d%m%y", "date;x"),
        (WEEKDAYS, "%d%m%y", "date;x"),
        (WEEKDAYS, "%m%d%y", "date;x"),
        (WEEKDAYS, "%d%m%Y", "Datum;x"),
        (WEEKDAYS, "%m%d%Y", "date;x"),
        (DAYS, "%Y%j", "date;x"),
        (pd.date_range("2005-03-01", periods=30), "%y%m%d", "date;x"),
        (pd.date_range("2021-01-01", periods=12), "%y%m%d", "date;x"),
        (HOURS, "%y%m%d;%H%M%S", "DATE;TIME;x"),
        (HOURS, "%y%m%d;%H%M", ";;x"),
        (HOURS, "%Y%m%d;%H%M%S", "ymd;hms;x"),
        (HOURS, "%y%m%d%H%M", "timestamp;x"),
        (HOURS, "%y%m%d %H%M%S", "date;x"),
        (HOURS, "%Y%m%d_%H%M", "file;x"),
        (MONTHS, "%y%m", "yymm;x"),
        (WEEKDAYS, "%Y;%m;%d", ";;;x"),
        (WEEKDAYS[:12], "%Y;%m;%d", ";;;x"),
        (DAYS, "%Y;%m;%d", "yr;mn;dy;x"),
        (DAYS, "%Y;%m;%d", "JJJJ;MM;TT;x"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_short_names_and_bare_digits(times, layout, header):
    assert_read_as(times, times.strftime(layout), header)


@pytest.mark.parametrize("layout", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"])
def test_two_days_of_hours_follow_one_another(layout):
    times = pd.date_range("2023-03-01", periods=40, freq="h")
    assert_read_as(times, times.strftime(layout))


def test_bare_digits_that_lost_their_zero():
    times = pd.date_range("2005-03-20", periods=30)
    assert_read_as(times, times.strftime("%y%m%d").astype(int))


def test_bare_digits_that_fit_two_ways():
    text = lines(pd.date_range("2020-01", periods=12, freq="MS").strftime("%d%m%y"), wavy(12))
    with pytest.raises(tsrs.InputError, match="can be read in two ways"):
        table(text)
    assert series(text, time_format="YYMMDD").index[-1] == pd.Timestamp("2001-12-20")
    assert series(text, day_first=True).index[-1] == pd.Timestamp("2020-12-01")
    assert series(text, day_first=False).index[-1] == pd.Timestamp("2020-01-12")


def test_short_names_and_six_digits_may_be_measurements():
    wet_days = [int(x) for x in wavy(30)]
    assert (
        series(lines(MONTHS.year, MONTHS.month, wet_days, header="Year,M,D")).tolist() == wet_days
    )
    sales = [210_101 + 100 * (day % 9) + day for day in wet_days]
    assert series(lines(sales, wavy(30), header="sales,x")).tolist() == sales
    assert series(lines(wet_days, wet_days[::-1], header="y,m")).tolist() == wet_days


@pytest.mark.parametrize("header", ["", "date,x\n"])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("start", "frequency", "layout"),
    [("2023-12-31", "D", "%Y%m%d"), ("2024-02-01", "D", "%Y%m%d"), ("1999-12-01", "MS", "%Y%m")],
)
def test_a_first_row_before_the_turn_of_a_year_or_a_month_is_kept(
    header, step, start, frequency, layout
):
    times = pd.date_range(start, periods=30 if frequency == "D" else 13, freq=frequency)
    rows = [f"{time:{layout}},{k % 7}.5" for k, time in enumerate(times)]
    table = tsrs.read_table((header + "\n".join(rows[::step])).encode())
    assert (table.frame.index.tolist(), table.warnings) == (times.tolist(), ())


@pytest.mark.parametrize(
    "lines",
    [
        ["time,x", "0,7.5", *(f"{100 + k},{k % 7}.5" for k in range(14))],
        ["1999 12 31 7.5", *(f"2000 1 {k + 1} {k % 7}.5" for k in range(14))],
        ["19991231,70.5", *(f"{20000101 + k},{k % 7}.5" for k in range(14))],
        ["year;month;x", *(f"{2001 - (k > 2)};{(2 - k) % 12 + 1};{k % 7}.5" for k in range(15))],
    ],
)
def test_a_real_first_row_far_from_the_next_is_kept(lines):
    table = tsrs.read_table("\n".join(lines).encode())
    assert (table.series().count(), table.warnings) == (15, ())
