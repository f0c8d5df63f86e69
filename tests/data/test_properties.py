import contextlib
import csv
import io
import random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests.data.files import MONTHLY, UNDATED, workbook

LAYOUTS = {
    "D": ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y", "%Y%m%d"],
    "MS": ["%Y-%m", "%YM%m", "%Y%m", "%b %Y", "%d/%m/%Y"],
    "YS": ["%Y", "%Y-%m-%d"],
    "h": ["%Y-%m-%dT%H:%M:%S", "%Y/%m/%d %H:%M"],
}
# The decimal mark, and the mark between thousands.
MARKS = [(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0"), (".", "'")]


@given(st.lists(st.floats(allow_infinity=False), min_size=2), st.booleans())
@pytest.mark.slow
def test_what_pandas_writes_is_read_back_exactly(values, newest_first):
    values = [*values, 0.5]
    x = pd.Series(values, pd.date_range("2001-01-01", periods=len(values)), name="x")
    content = (x[::-1] if newest_first else x).to_csv().encode()
    np.testing.assert_equal(tsrs.read_series(content, missing_codes=[]).to_numpy(), values)


@given(st.data())
@pytest.mark.slow
def test_any_dialect_is_read_back_exactly(data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    # Quarters are exact in two decimals, and none is a code such as -99.99.
    quarters = st.integers(-(10**7), 10**7).map(lambda whole: whole + 0.25)
    values = data.draw(st.lists(quarters, min_size=14, max_size=40))
    values[data.draw(st.integers(0, 13))] = np.nan
    frequency = pick(*LAYOUTS)
    start = data.draw(st.dates(pd.Timestamp("1900").date(), pd.Timestamp("2030").date()))
    times = pd.date_range(start, periods=len(values), freq=frequency)
    decimal, thousands = pick(*MARKS)
    missing, negative = pick("", "NA", ".", "#N/A", "***"), pick("-{}", "−{}", "({})")

    def written(value):
        digits = f"{abs(value):,.2f}".translate({ord(","): thousands, ord("."): decimal})
        return missing if np.isnan(value) else negative.format(digits) if value < 0 else digits

    rows = list(zip(times.strftime(pick(*LAYOUTS[frequency])), map(written, values), strict=True))
    rows = pick(rows, rows[::-1], data.draw(st.permutations(rows)))
    above = pick([], [["date", "x"]], [["Rainfall, 2020"], [], ["date", "x"], ["", "(mm)"]])
    below = pick([], [["Total", "1"]], [[], ["Source: a survey"]])
    file = io.StringIO()
    csv.writer(
        file,
        delimiter=pick(",", ";", "\t", "|"),
        lineterminator=pick("\n", "\r\n", "\r"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
    ).writerows([*above, *rows, *below])
    x = tsrs.read_series(file.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16")))
    np.testing.assert_equal(x.to_numpy(), values)
    assert x.index.tolist() == times.tolist()


PIECES = [*(bytes([byte]) for byte in b'0129,;\t\n\r"-/:. eQ#(%\0\xe9'), b"", b"1e999", b"2020"]


def mutated(content, rng):
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        piece = rng.choice([rng.choice(PIECES), content[other : other + rng.randint(1, 20)]])
        content = content[:at] + piece + content[at + rng.choice([0, 1, 1, len(piece), 12]) :]
    return content


def assert_a_series_or_an_input_error(content):
    with contextlib.suppress(tsrs.InputError):
        x = tsrs.read_series(content)
        assert x.dtype == float
        assert x.index.is_monotonic_increasing
        assert not np.isinf(x).any()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_damaged_text_gives_a_series_or_an_input_error(seed):
    rng = random.Random(seed)
    for text in (*MONTHLY.values(), *UNDATED.values()):
        assert_a_series_or_an_input_error(mutated(text.encode(), rng))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "parquet"])
def test_a_damaged_binary_file_gives_a_series_or_an_input_error(kind):
    rows = [[2001, 1.5], [2002, -2], [2003, 30]]
    frame = pd.DataFrame(rows, columns=["year", "x"])
    content = frame.to_parquet() if kind == "parquet" else workbook(kind, {"Rain": rows})
    rng = random.Random(1)
    for _ in range(25):
        assert_a_series_or_an_input_error(mutated(content, rng))
