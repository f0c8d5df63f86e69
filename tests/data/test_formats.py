import pandas as pd
import pytest

import tsrs
from tests.data.files import PLAIN, RAIN, wavy, workbook, zipped
from tsrs.data import limits, shortcut
from tsrs.data.options import Options
from tsrs.data.table import preview

DATES = pd.date_range("2020-01-01", periods=12, name="date")
FRAME = pd.DataFrame({"rain": [1.125, *wavy(11)]}, DATES)
SHEETS = {
    "About": [["Made up"], ["Version", 2]],
    "Rain": [["Rainfall"], [], ["date", "rain"], *map(list, FRAME.itertuples())],
    "Typed": [["year", "x"], [2001, "1,5"], [2002, 1.125], [2003, "1.200,5"], [2004, "7,5"]],
}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, end):
    x = tsrs.read_series(PLAIN.replace("rain", "°C é").replace("\n", end).encode(encoding))
    assert (x.name, x.tolist()) == ("°C é", RAIN)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("name", ["rain", "Осадки"])
def test_utf_16_without_its_mark_needs_the_option(encoding, name):
    content = PLAIN.replace("rain", name).encode(encoding)
    with pytest.raises(tsrs.InputError, match=f"{encoding}.*option encoding"):
        tsrs.read_table(content)
    assert tsrs.read_series(content, name, encoding=encoding).tolist() == RAIN


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "Осадки за месяц"), ("shift-jis", "降水量の合計(℃)")]
)
def test_another_script_keeps_its_values_and_is_named_with_the_option(encoding, name):
    content = PLAIN.replace("rain", name).encode(encoding)
    read = tsrs.read_table(content)
    assert read.series().tolist() == RAIN
    assert "option encoding" in read.notes[0]
    x = tsrs.read_series(content, encoding=encoding)
    assert (x.name, x.tolist()) == (name, RAIN)
    with pytest.raises(tsrs.InputError, match='not written in "utf-8"'):
        tsrs.read_table(content, encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["Ü", "€", "ÅÄÖ", "Höhe ü. NN", "“µg/m³”"])
def test_an_odd_name_over_a_short_column(encoding, name):
    x = tsrs.read_series(f"{name}\n1\u00a0200,5\n4,5\n9,5\n".encode(encoding))
    assert (x.name, x.tolist()) == (name, [1200.5, 4.5, 9.5])


def test_a_nul_in_a_cell_is_refused_with_its_place():
    with pytest.raises(tsrs.InputError, match=r'Line 3 has a NUL.* after "2020-02-01,-"'):
        tsrs.read_table(PLAIN.replace("-2\n", "-\x002\n").encode())
    assert tsrs.read_series((PLAIN + "\0" * 99).encode()).tolist() == RAIN


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(kind):
    content = workbook(kind, SHEETS)
    table = tsrs.read_table(content)
    assert table.series().to_dict() == FRAME.rain.to_dict()
    assert (table.sheets, table.options.sheet) == (tuple(SHEETS), "Rain")
    assert table.first_lines[:3] == ("Rainfall", "", "date\train")
    assert table.options.header_row == 3
    assert tsrs.read_series(content, sheet="Typed").tolist() == [1.5, 1.125, 1200.5, 7.5]
    assert preview(content, "About") == (("Made up", "Version\t2"), tuple(SHEETS), "About")
    with pytest.raises(tsrs.InputError, match='Choose from "About"'):
        tsrs.read_table(content, sheet="Snow")
    with pytest.raises(tsrs.InputError, match="cut off"):
        tsrs.read_table(content[: len(content) // 3])


@pytest.mark.parametrize("frame", [FRAME, FRAME.reset_index(), FRAME.tz_localize("Asia/Tokyo")])
def test_parquet(frame):
    assert tsrs.read_series(frame.to_parquet()).to_dict() == FRAME.rain.to_dict()
    with pytest.raises(tsrs.InputError, match="cut off"):
        tsrs.read_table(frame.to_parquet()[:-20])


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table", "values"])
def test_json(orient):
    frame = FRAME.reset_index() if orient in {"records", "values"} else FRAME
    content = frame.to_json(orient=orient, date_format="iso").encode()
    assert tsrs.read_series(content).to_dict() == FRAME.rain.to_dict()


def test_json_lines():
    content = b'{"t": 2, "x": {"mm": 5}}\n{"t": 1, "x": {"mm": 9}}\n'
    assert tsrs.read_series(content, "x.mm").tolist() == [9, 5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n\x1a\n\0", "an image"),
        (b"\1\0\0\2\3\4\5", "binary"),
        (b"<html><table>", "web page"),
        (b"7z\xbc\xaf\x27\x1c", "Unpack it"),
        (b'[{"x": 1}, {"x"', "breaks off on line 1"),
        (b'{"x": 1}', "holds no table"),
        (b"[" * 100_000, "holds no table"),
        (b"1," * 5_100_000, "the limit is 5,000,000"),
        (b"a" * 2_100_000, "bytes on one line, and the limit is 2,000,000"),
        (b"1\n" * 5_100_000, "the limit is 5,000,000"),
        (b"1.5;" * 2001 + b"\n" + b"2.5;" * 2001, "the limit is 2,000"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_other_files_are_refused(content, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.read_table(content)


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(tsrs.InputError, match="larger than 200 MB"):
        tsrs.read_table(tmp_path / "large.csv")


def test_a_workbook_that_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(tsrs.InputError, match="unpacks to 2 MB"):
        tsrs.read_table(zipped({"xl/workbook.xml": " " * 2 * limits.MEGABYTE}))


LONG = pd.DataFrame({"x": wavy(6000)}, pd.date_range("2001", periods=6000, freq="h", name="date"))


@pytest.mark.parametrize(
    ("old", "new", "is_clean"),
    [
        ("", "", True),
        ("\n", "\r\n", True),
        ("date,x", "Rainfall\n\ndate,x", True),
        ("2001-09-01 00:00:00,", '"2001-09-01 00:00:00", −', True),
        ("2001-09-01 00:00:00,", "\n# a remark\n2001-09-01 00:00:00,", False),
        ("2001-09-01 00:00:00,", "Total,", False),
    ],
)
def test_the_shortcut_changes_nothing(monkeypatch, old, new, is_clean):
    content = LONG.to_csv(lineterminator="\n").replace(old, new).encode()
    assert (shortcut.take_shortcut(content, Options()) is not None) == is_clean
    quick = tsrs.read_table(content)
    monkeypatch.setattr(shortcut, "HEAD_BYTES", len(content))
    usual = tsrs.read_table(content)
    pd.testing.assert_frame_equal(quick.frame, usual.frame, check_exact=True)
    assert (quick.notes, quick.options) == (usual.notes, usual.options)
