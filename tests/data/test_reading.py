import dataclasses
import io
import re

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.data.files import MONTHLY, PLAIN, RAIN, UNDATED, lines, series, table, wavy
from tsrs.data.options import Options
from tsrs.data.preview import Preview
from tsrs.data.samples import SAMPLES
from tsrs.data.table import preview
from tsrs.paths import APP_ROOT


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


@pytest.mark.parametrize("name", MONTHLY)
@pytest.mark.slow
def test_dated_files_give_the_same_series(name):
    read = table(MONTHLY[name])
    assert read.series().tolist() == RAIN
    assert read.frame.index.tolist() == pd.date_range("2020-01", "2020-03", freq="MS").tolist()
    assert read.frame.index.name
    assert table(MONTHLY[name], **dataclasses.asdict(read.options)).frame.equals(read.frame)


@pytest.mark.parametrize("name", UNDATED)
def test_undated_files_give_the_same_series(name):
    read = table(UNDATED[name])
    assert read.series().tolist() == RAIN
    assert table(UNDATED[name], **dataclasses.asdict(read.options)).frame.equals(read.frame)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("date,a,a,", ["a", "a (3)", "column 4"]),
        ("date,a,b,c\n,mm,°C,%", ["a", "b", "c"]),
        (",a,b,c\n,2015=100,in (%),in (%)", ["a", "b", "c"]),
        ("Price,Close,Close,Open\nTicker,A,B,A\nDate,,,", ["Close A", "Close B", "Open"]),
        (",North,,South\ndate,rain,sun,rain", ["rain North", "sun", "rain South"]),
        ("Date,1 Mo,10Y,2020", ["1 Mo", "10Y", "2020"]),
        ("# date,a,b,c", ["a", "b", "c"]),
        ('"TOA5","site","CR1000","7"\nTIMESTAMP,a,b,c\nTS,V,V,V\n,Avg,Avg,Avg', ["a", "b", "c"]),
        ("TIMESTAMP,a,b,c\nTS,Deg C,Volts,Watts", ["a", "b", "c"]),
        ("Rainfall", ["column 2", "column 3", "column 4"]),
    ],
)
def test_names_come_from_the_header(header, names):
    assert list(table(f"{header}\n2020-01-01,1,5,7\n2020-01-02,4,2,3\n").frame) == names


@pytest.mark.parametrize(
    ("header", "first", "default"),
    [
        ("n,x", range(12, 0, -1), "x"),
        ("month,x", [7, 3, 5] * 4, "x"),
        ("height,x", [52.5] * 12, "x"),
        ("station_id,x", wavy(12), "x"),
        ("Open,Close", wavy(12), "Close"),
        ("travel time,x", wavy(12), "travel time"),
        ("flow,x", [1871, 1950, 1790] * 4, "flow"),
        ("millis,x", [1000 * step + step % 3 for step in range(12)], "x"),
        ("mm,x", wavy(12), "mm"),
    ],
)
def test_the_default_is_the_likeliest_series(header, first, default):
    assert table(lines(first, wavy(12), header=header)).default_column == default


def test_what_was_inferred_is_noted_and_recorded():
    text = "Rain\n\nday;a;b\n02.01.2020;1,5;x1\n13.01.2020;7;y\n02.01.2020;3;z\nSum;11,5;\n"
    read = table(text)
    assert read.frame.to_dict("list") == {"a": [1.5, 3, 7]}
    assert read.notes == (
        "Split the columns at semicolons.",
        "Skipped 1 title line.",
        'Skipped 1 line below the table, starting with "Sum 11,5" on line 7.',
        "Read the comma as the decimal mark.",
        'Took the time from column "day".',
        "Read the dates with the day first.",
        "Kept 1 row with a repeated time.",
        "Sorted the rows by time.",
        'Left out column "b", which is not all numbers.',
    )
    assert read.options == Options(None, ";", ",", 3, "day", True, ())
    assert read.first_lines == tuple(text.splitlines())
    assert (read.sheets, read.time_columns) == ((), ("day",))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a~b\n5~1\n9~2\n7~3\n", {"separator": "~"}, [5, 9, 7]),
        ("5,1\n9,2\n4,3\n", {"separator": ","}, [5, 9, 4]),
        ("1,5\n2,5\n3,5\n", {"separator": False}, [1.5, 2.5, 3.5]),
        ("x\n1.120\n1.350\n", {"decimal": ","}, [1120, 1350]),
        ("x\n1,120\n1,350\n", {"decimal": ","}, [1.12, 1.35]),
        ("2020\n5\n9\n", {"header_row": 1}, [5, 9]),
        ("a\n1\n7\nb\n5\n9\n", {"header_row": 4}, [5, 9]),
        ("x\n5\n9\n", {"header_row": False}, [5, 9]),
        ("year,x\n2002,5\n2001,9\n", {"time_column": False}, [5, 9]),
        ("depth,x\n2.5,5\n0.5,9\n1.2,4\n", {"time_column": "depth"}, [9, 4, 5]),
        ("d,x\n01/02/2020,5\n02/01/2020,9\n", {"day_first": True}, [9, 5]),
        ("d,x\n01/02/2020,5\n02/01/2020,9\n", {"day_first": False}, [5, 9]),
        ("x\nM\n0\n9\n", {"missing_codes": ["M", "0"]}, [np.nan, np.nan, 9]),
        ("x\n5\n-999\n9\n", {"missing_codes": []}, [5, -999, 9]),
    ],
)
def test_each_choice_can_be_overridden(text, options, expected):
    np.testing.assert_equal(series(text, **options).to_numpy(), expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheet": 0}, "sheet must be the name"),
        ({"sheet": "A"}, "not a workbook has no sheet"),
        ({"separator": ",,"}, "separator must be one mark"),
        ({"decimal": ";"}, 'Unknown decimal mark ";"'),
        ({"header_row": 0}, "counts lines from 1"),
        ({"header_row": True}, "header_row must be a finite number"),
        ({"header_row": 99}, "past its end"),
        ({"time_column": 1}, "time_column must be the name"),
        ({"time_column": "when"}, 'Choose from "date", "rain"'),
        ({"day_first": "yes"}, "True or False"),
        ({"missing_codes": [None]}, "numbers or words"),
        ({"encoding": "klingon"}, 'Unknown encoding "klingon"'),
        ({"encoding": "zlib"}, 'Unknown encoding "zlib"'),
        ({"encoding": 8}, "Unknown encoding 8"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    with pytest.raises(tsrs.InputError, match=re.escape(message)):
        table(PLAIN, **options)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (" \n", None, "The file is empty"),
        ("date,rain\n", None, "no values below it"),
        ("year\n1871\n1872\n1873\n", None, "only times"),
        ("date\n2020-01-01\n2020-01-02\n", None, "must hold numbers"),
        (PLAIN, "snow", 'Unknown column "snow". Choose from "rain"'),
        (PLAIN.replace("-2\n", "wet\n"), None, 'got the text "wet" on line 3'),
        (PLAIN.replace("1.5", "about 1.5"), None, 'got the text "about 1.5" on line 2'),
        ("1\n2\nthree", None, 'got the text "three" on line 3'),
        ("x\n1\n5\nhigh\n2\n", None, 'got the text "high" on line 4'),
        ("a,b\nwet,9\n1,5\n7,2\n", None, 'Column "a" must hold numbers'),
        ("a,b\nv,5\ny,9\n", "a", 'got the text "v" on line 2'),
        (PLAIN.replace("30", "inf"), None, 'finite numbers, got "inf" on line 4'),
        ("date,rain\n2020-01-01,\n2020-01-02,\n", None, 'Column "rain" is empty'),
        (PLAIN.replace("1.5", "1,5"), None, "Line 2 has 3 cells"),
        ("date,x\n2020-01-01,1,5\n2020-01-02,2,7\n", None, "Line 2 has 3 cells"),
        (PLAIN.replace("1.5", '"1.5'), None, "Line 2 opens a quote"),
        (PLAIN.replace("02-01", "02-31"), None, 'got "2020-02-31" on line 3'),
        ("year,x\n2004,1\n2003,5\n20o2,4\n2001,7\n", None, 'got "20o2" on line 4'),
        (PLAIN + PLAIN[10:], None, "stack several series"),
        ("d,x\n01/02/2020,1\n03/01/2020,5\n02/03/2020,2\n01/01/2020,9", None, "option day_first"),
        ("x\n1,120\n1,350\n", None, "option decimal"),
        ("year;x\n2001;1.120\n2002;1.350\n", None, "option decimal"),
        ("year;x\n2001;1,5\n2002;2,5\n2003;0.5\n", None, '"0.5" on line 4'),
    ],
)
@pytest.mark.slow
def test_what_cannot_be_read_is_refused(text, column, message):
    with pytest.raises(tsrs.InputError, match=re.escape(message)):
        series(text, column)


@pytest.mark.parametrize(
    "text", ["5 9 2 7 4\n8 3 6 1 5\n2 4", "x\n5, 9, 2, 7, 4, 8, 3, 6, 1, 5, 2, 4"]
)
def test_a_list_may_be_wrapped_or_named(text):
    assert series(text).tolist() == [5, 9, 2, 7, 4, 8, 3, 6, 1, 5, 2, 4]


def test_a_path_must_be_a_local_file(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, (tmp_path / "rain.csv").as_uri()):
        with pytest.raises(tsrs.InputError, match=r"Cannot open .* local file"):
            tsrs.read_series(path)


def test_a_refused_file_can_still_be_shown():
    assert preview("Régen\r\n\r\nnone".encode("utf-16")).lines == ("Régen", "", "none")
    assert preview(b"%PDF-1.7") == Preview()


@pytest.mark.parametrize(
    "above",
    [
        "#! FIELDS time phi bias\n#! SET min_phi -pi",
        "#Version: 1.0\n#Fields: time phi bias\n#Date: today",
        "# Columns: time, phi, bias\n#\n# Made up by hand\n",
        "% columns = time; phi; bias",
        "# Column 1: time\n# Column 2: phi\n# Column 3: bias",
        "#   1 time   since the start\n#   2 phi    an angle\n#   3 bias   in kJ",
        'TITLE = "A run"\nVARIABLES = "time", "phi", "bias"\nZONE I=12, F=POINT',
        "@relation run\n@attribute time real\n@attribute phi real\n@attribute bias real\n@data",
        '@ view 0.15, 0.15, 0.7, 0.8\n@ xaxis label "time"\n@ s1 legend "bias"\n@ s0 legend "phi"',
        "! names: time phi bias",
        "# [1] time [2] phi [3] bias",
        "# time phi bias\n# Made up\n#\n#\n#",
    ],
    ids=lambda above: above[:12],
)
@pytest.mark.parametrize("separator", [" ", "\t", ","])
def test_names_in_directives_and_comments(above, separator):
    text = lines(np.arange(12) / 4, wavy(12), wavy(24)[12:], header=above, separator=separator)
    read = table(text)
    assert (list(read.frame), read.frame.index.name) == (["phi", "bias"], "time")
    assert read.series().tolist() == wavy(12)
    assert table(text, **dataclasses.asdict(read.options)).frame.equals(read.frame)


def test_a_plot_of_one_curve_is_named_by_its_axis():
    above = '@ xaxis label "Time (ns)"\n@ yaxis label "RMSD (nm)"\n@TYPE xy'
    x = series(lines(range(12), wavy(12), header=above, separator="  ") + "&\n")
    assert (x.name, x.index.name, x.tolist()) == ("RMSD (nm)", "Time (ns)", wavy(12))


def test_a_header_comes_before_a_comment():
    assert series("# Columns: when, what\n" + PLAIN).name == "rain"
