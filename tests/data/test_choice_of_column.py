"""What is no measurement is passed over, and a real series that resembles it is not."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.data.files import lines, series, table, wavy

N = 96
X, ROW = wavy(N), np.arange(N)
NOISE = np.random.default_rng(0).normal(size=N)
TIMES = pd.date_range("2023-02-26 20:00", periods=N, freq="100min")
UNEVEN = TIMES + pd.to_timedelta(ROW**2 % 47, unit="min")

OF_THE_ROW = {
    "thirds, rounded": np.round(ROW / 3, 3),
    "128 Hz, rounded": np.round(5 + ROW / 128, 3),
    "counts down": np.round(9.5 - ROW / 10, 1),
    "restarts once": np.r_[5000:5060, 0:36],
    "restarts often": ROW % 4 + 1,
    "wraps round": (ROW + 200) % 256,
    "skips": np.delete(np.arange(N + 3), [7, 30, 31]),
    "skips often": np.cumsum(1 + (NOISE > 0.8)),
    "in tens, restarts": ROW % 40 * 10,
    "a clock that restarts": np.round(ROW % 50 * 0.002, 3),
    "milliseconds, with jitter": 6_000_000 * ROW + ROW**2 % 7,
    "steps up every eighth row": ROW // 8,
}
OF_THE_TIME = {
    "minute": UNEVEN.minute,
    "hour": UNEVEN.hour,
    "local hour": (UNEVEN.hour + 5) % 24,
    "decimal hour": np.round(UNEVEN.hour + UNEVEN.minute / 60, 2),
    "day": UNEVEN.day,
    "weekday": UNEVEN.day_of_week + 1,
    "month": UNEVEN.month,
    "elapsed": (UNEVEN - UNEVEN[0]).total_seconds(),
    "Julian day": np.round(UNEVEN.to_julian_date(), 4),
    "decimal year": np.round(2023 + UNEVEN.day_of_year / 365, 3),
}
MEASURED = {
    "rises by about 1": np.round(100 + ROW + 0.3 * NOISE, 1),
    "grows by 1%": np.round(100 * 1.01**ROW, 2),
    "a running total": np.cumsum(np.abs(NOISE) * 10).round(),
    "a slow index": np.round(100 + np.cumsum(NOISE > 0.3) / 10, 1),
    "a policy rate": np.repeat([1, 1.25, 1.5, 1.75, 2, 2.25], [20, 3, 9, 40, 6, 18]),
    "on or off": (NOISE > 0) * 1,
    "mostly dry": np.where(ROW % 37 == 5, 3.5, 0),
    "a queue": np.cumsum(np.sign(NOISE)) + 20,
    "small counts": np.abs(2 * NOISE).round(),
}


@pytest.mark.parametrize("kind", OF_THE_ROW)
def test_a_function_of_the_row_is_no_series(kind):
    assert series(lines(OF_THE_ROW[kind], X, header="a,b")).tolist() == X
    assert series(lines(UNEVEN, OF_THE_ROW[kind], X, header="at,a,b")).tolist() == X


@pytest.mark.parametrize("kind", OF_THE_TIME)
def test_a_function_of_the_time_is_no_series(kind):
    assert table(lines(UNEVEN, OF_THE_TIME[kind], X, header="at,a,b")).default_column == "b"


def test_what_repeats_with_the_calendar_is_no_series():
    days = pd.date_range("2020-01-01", periods=N)
    assert series(lines(days, (days.day_of_week > 4) * 1, X, header="date,free,x")).tolist() == X


@pytest.mark.parametrize("kind", MEASURED)
def test_a_measurement_is_the_series(kind):
    assert table(lines(MEASURED[kind], X, header="a,b")).default_column == "a"
    assert table(lines(TIMES, MEASURED[kind], X, header="at,a,b")).default_column == "a"


@given(st.floats(-50, 50), st.floats(0.001, 20), st.integers(3, 6), st.sampled_from(" \t;"))
@settings(max_examples=25)
def test_any_clock_without_a_header(start, step, decimals, separator):
    clock = [f"{start + step * row:.{decimals}f}0" for row in range(N)]
    assert series(lines(clock, X, header="", separator=separator)).tolist() == X


def test_an_uneven_clock_without_a_header_is_in_doubt():
    read = table(lines(np.cumsum(np.abs(NOISE) + 0.1).round(3), X, header="", separator=" "))
    assert read.series().tolist() == X
    assert "as a clock would" in read.warnings[0].message


def test_a_rising_series_without_a_header_stays_the_series():
    rising = MEASURED["rises by about 1"].tolist()
    assert series(lines(rising, X, header="")).tolist() == rising
    assert not table(lines(ROW, rising, X, header="")).warnings


def test_a_counter_that_runs_down_is_in_doubt():
    text = lines(ROW[::-1], X, header="trial,x")
    assert "newest to oldest" in table(text).warnings[0].message
    assert series(text, time_column="trial").tolist() == X[::-1]
    assert not table(text, time_column=False).warnings


@pytest.mark.parametrize(
    ("names", "chosen"),
    [
        ("1. open,2. high,4. close", "4. close"),
        ("1a. open (EUR),2a. high (EUR),4a. close (EUR)", "4a. close (EUR)"),
        ("SPY.Open,SPY.Adj.Close,SPY.Close", "SPY.Close"),
        ("open_price,high_price,close_price", "close_price"),
        ("Opening price,High,Closing price", "Closing price"),
        ("01_flag,02_count,03_value", "03_value"),
        ("[1] depth,[2] error,[3] Value*", "[3] Value*"),
        ("o,h,l,c", "c"),
        ("rain,p_value,days to close", "rain"),
    ],
)
def test_a_decorated_name(names, chosen):
    values = (wavy(N + shift)[shift:] for shift, _ in enumerate(names.split(",")))
    text = lines(TIMES, *values, header=f"date,{names}")
    assert table(text).default_column == chosen
