import contextlib
import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsrs
from tsrs.data.samples import SAMPLES
from tsrs.paths import APP_ROOT

PLAIN = "date,rain\n2020-01-01,1.5\n2020-02-01,-2\n2020-03-01,30\n"


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_are_what_pandas_reads(name):
    expected = pd.read_csv(APP_ROOT / "sample_data" / f"{name}.csv", index_col=0)
    for column in expected:
        x = tsrs.load_sample(name, column)
        np.testing.assert_allclose(x, expected[column], rtol=1e-14)
        assert x.dtype == float
        assert x.index[-1] == pd.Timestamp(str(expected.index[-1]))
    assert tsrs.load_sample(name).name == expected.columns[0]


def test_every_sample_file_is_offered():
    assert {path.stem for path in (APP_ROOT / "sample_data").glob("*.csv")} == set(SAMPLES)


def test_paths_bytes_and_open_files(tmp_path):
    path = tmp_path / "rain.csv"
    path.write_text(PLAIN)
    for source in (path, str(path), PLAIN.encode(), io.StringIO(PLAIN), io.BytesIO(PLAIN.encode())):
        assert tsrs.read_series(source).tolist() == [1.5, -2, 30]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode("utf-16"),
        PLAIN.replace("rain", "°C").encode("cp1252"),
        PLAIN.replace(",", ";").encode(),
        PLAIN.replace(",", "\t").encode(),
        PLAIN.replace(",", ", ").encode(),
        PLAIN.replace("\n", ",\n\n").encode(),
        PLAIN.removeprefix("date,rain\n").encode(),
        b'"date","rain; mm, total"\n"2020-03-01","30"\n"2020-01-01","1.5"\n"2020-02-01","-2"',
        b"date,rain\n03/15/2020,30\n02/15/2020,-2\n01/15/2020,1.5",
        b"date,rain\n31.12.2019,1.5\n01.01.2020,-2\n02.01.2020,30",
        b"date,rain\n1/3/20,30\n1/2/20,-2\n12/31/19,1.5",
        b"date,rain\n2020-10-25T02:30+02:00,1.5\n2020-10-25T02:00+01:00,-2\n2020-10-26T00:00Z,30",
        b"rain,date\n30,2020-03-01\n-2,2020-02-01\n1.5,2020-01-01",
        b"year,rain\n1702,30\n1701,-2\n1700,1.5",
        b"year,month,rain\n2019,12,1.5\n2020,1,-2\n2020,2,30",
        b"2019;12;2019.958;1.5\n2020;01;2020.042;-2\n2020;02;2020.125;30",
        b"time,rain\n0.5,30\n0.25,-2\n0,1.5",
        b"station,rain\nA,1.5\nA,-2\nA,30",
        b'"","x"\n"1",1.5\n"2",-2\n"3",30',
        b",0\n0,1.5\n1,-2\n2,30",
        b"rain\n1.5\n-2\n3e1\n",
        b"1.5\n-2\n30",
        b"[1.5, -2, 30]",
        b"1.5 -2 30",
    ],
)
def test_ordinary_files_give_the_same_series(content):
    assert tsrs.read_series(content).tolist() == [1.5, -2, 30]


def test_monthly_dates_with_the_day_first():
    dates = pd.date_range("2019-01-01", periods=24, freq="MS")
    content = "date,x\n" + "".join(f"{date:%d/%m/%Y},{date.month**2}\n" for date in dates)
    assert tsrs.read_series(content.encode()).index.tolist() == dates.tolist()


@pytest.mark.parametrize("mark", ["", "NA", ".", "null", "#N/A", "NaN"])
@pytest.mark.parametrize("layout", ["year,x\n2001,5\n2002,{}\n2003,9\n", "x\n5\n{}\n9\n\n"])
def test_missing_values_are_gaps(layout, mark):
    np.testing.assert_equal(
        tsrs.read_series(layout.format(mark).encode()).to_numpy(), [5, np.nan, 9]
    )


def test_what_was_inferred_is_noted():
    table = tsrs.read_table(b"date,a,b,a\n2020-01-02,1,x,5\n2020-01-01,7,y,9\n2020-01-02,3,z,2\n")
    assert table.frame.to_dict("list") == {"a": [7, 1, 3], "a (4)": [9, 5, 2]}
    assert table.notes == (
        'Took the time from column "date".',
        "Kept 1 row with a repeated time.",
        "Sorted the rows by time.",
        'Left out column "b", which is not all numbers.',
    )


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        (" \n", None, "The file is empty"),
        ("date,rain\n", None, "no values below it"),
        (PLAIN, "snow", 'Unknown column "snow". Choose from "rain"'),
        (PLAIN.replace("-2\n", "wet\n"), None, 'got the text "wet" on line 3'),
        ("a,b\n1,5\nwet,9\n7,2\n", None, 'Column "a" must hold numbers'),
        ("a,b\nx,5\ny,9\n", "a", 'got the text "x" on line 2'),
        (PLAIN.replace("30", "inf"), None, 'finite numbers, got "inf" on line 4'),
        ("date,rain\n2020-01-01,\n2020-01-02,\n", None, 'Column "rain" is empty'),
        ("year;x\n2001;1,5\n2002;2,5\n", None, 'got the text "1,5" on line 2'),
        ("Rainfall\n" + PLAIN, None, "Line 2 has 2 cells, but line 1 has 1"),
        (PLAIN + "Total,29.5\n", None, 'a date on every line, got "Total" on line 5'),
        (PLAIN + PLAIN[10:], None, "stack several series"),
        ("d,x\n01/02/2020,1\n03/01/2020,5\n02/03/2020,2\n01/01/2020,9", None, "day or the month"),
        ("%PDF-1.7", None, "is a PDF"),
        ("PK\x03\x04", None, "a workbook"),
    ],
)
def test_what_cannot_be_read_is_refused(content, column, message):
    with pytest.raises(tsrs.InputError, match=re.escape(message)):
        tsrs.read_series(content.encode(), column)


def test_a_path_must_be_a_local_file(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(tsrs.InputError, match=r"Cannot open .* local CSV file"):
            tsrs.read_series(path)


@given(
    st.lists(st.floats(allow_infinity=False), min_size=2).filter(lambda v: not np.isnan(v).all()),
    st.booleans(),
)
def test_what_pandas_writes_is_read_back_exactly(values, newest_first):
    x = pd.Series(values, pd.date_range("2001-01-01", periods=len(values)), name="x")
    content = (x[::-1] if newest_first else x).to_csv().encode()
    np.testing.assert_equal(tsrs.read_series(content).to_numpy(), values)


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(st.integers(0, 60), st.sampled_from([*'019,;\t\n\r"-/:. eé', ""])), max_size=6
    )
)
def test_a_damaged_file_gives_a_series_or_an_input_error(edits):
    characters = list(PLAIN)
    for position, character in edits:
        characters[position % len(characters)] = character
    with contextlib.suppress(tsrs.InputError):
        x = tsrs.read_series("".join(characters).encode())
        assert x.dtype == float
        assert x.index.is_monotonic_increasing
