"""Archives, workbooks and Parquet: what they hold, and what they may cost."""

import bz2
import datetime
import gzip
import io
import lzma
import sys
import tarfile
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tsrs
from tests.data.files import lines, table, wavy, workbook, zipped
from tsrs.data import limits
from tsrs.data.table import preview

X, YEARS = wavy(12), range(2001, 2013)
ROWS = [["year", "x"], *map(list, zip(YEARS, X, strict=True))]
CSV = lines(YEARS, X, header="year,x").encode()
OTHER = lines(YEARS, X[::-1], header="year,y").encode()


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as tar:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            tar.addfile(entry, io.BytesIO(content))
    return file.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: zipped({"a/": "", "a/x.csv": content, "__MACOSX/a/._x.csv": b"\0\5"}),
    "zip with bzip2": lambda content: zipped({"x": content}, zipfile.ZIP_BZIP2),
    "tar.gz": lambda content: gzip.compress(tarred({"./x.csv": content})),
    "gzip in zip": lambda content: zipped({"x.gz": gzip.compress(content), "x.pdf": "%PDF"}),
}


@pytest.mark.parametrize("kind", PACKERS)
def test_a_packed_file(kind, monkeypatch):
    packed = PACKERS[kind](CSV)
    read = tsrs.read_table(packed)
    assert (read.series().tolist(), read.sheets, read.first_lines[0]) == (X, (), "year,x")
    with pytest.raises(tsrs.InputError, match="cut off"):
        tsrs.read_table(packed[: len(packed) // 2])
    monkeypatch.setattr(limits, "MOST_BYTES", limits.MEGABYTE)
    with pytest.raises(tsrs.InputError, match="unpacks to more than 1 MB"):
        tsrs.read_table(PACKERS[kind](b"0" * 2 * limits.MEGABYTE))


def test_the_tables_of_an_archive_are_chosen_like_sheets():
    book = workbook("xlsx", {"About": [["Made up"]], "Data": ROWS})
    files = {
        "metadata.csv": OTHER,
        "notes.txt": "None",
        "a.csv": CSV,
        "b.csv": OTHER,
        "c.xlsx": book,
    }
    content = zipped(files)
    read = tsrs.read_table(content)
    assert (read.series().tolist(), read.options.sheet) == (X, "a.csv")
    assert read.sheets == ("notes.txt", "a.csv", "b.csv", "c.xlsx", "metadata.csv")
    assert read.notes[0].startswith('Read "a.csv" from the archive, which also has "notes.txt"')
    assert tsrs.read_series(content, sheet="b.csv").tolist() == X[::-1]
    inner = tsrs.read_table(content, sheet="c.xlsx")
    assert (inner.options.sheet, inner.sheets[3]) == ("c.xlsx/Data", "c.xlsx/About")
    assert tsrs.read_series(content, sheet="c.xlsx/Data").tolist() == X
    assert preview(content, "notes.txt") == (("None",), read.sheets, "notes.txt")
    with pytest.raises(tsrs.InputError, match=r'no file "d.csv"\. Choose from "notes.txt"'):
        tsrs.read_table(content, sheet="d.csv")


def test_archives_past_a_limit(monkeypatch):
    nested = CSV
    for _ in range(limits.MOST_LAYERS + 1):
        nested = zipped({"again.zip": nested})
    with pytest.raises(tsrs.InputError, match="packed more than 4 times"):
        tsrs.read_table(nested)
    with pytest.raises(tsrs.InputError, match="holds no table"):
        tsrs.read_table(zipped({"a.pdf": "%PDF"}))
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MEGABYTE)
    many = zipped({f"{n}.txt": "a" * 400_000 for n in range(3)} | {"z.csv": CSV})
    with pytest.raises(tsrs.InputError, match="unpacks to 1 MB"):
        tsrs.read_table(many)
    assert tsrs.read_series(many, sheet="z.csv").tolist() == X
    assert "z.csv" in preview(many).sheets


def xlsx(cells=(), rows=ROWS, hidden=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for place, value in dict(cells).items():
        book.active[place] = value
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    book.save(file)
    return file.getvalue()


def edited(content, old, new, added=()):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return zipped({name: part.replace(old, new) for name, part in parts.items()} | dict(added))


def ods(*more):
    """The table, and then rows given as their repeats and each cell's repeats and text."""

    def cell(repeats, text):
        inside = f"<text:p>{text}</text:p>" if text else ""
        count = f'table:number-columns-repeated="{repeats}"'
        return f"<table:table-cell {count}>{inside}</table:table-cell>"

    rows = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats}">'
        f"{''.join(cell(*each) for each in cells)}</table:table-row>"
        for repeats, *cells in more
    )
    end = b"</table:table>"
    return edited(workbook("ods", {"Data": ROWS}), end, rows.encode() + end)


@pytest.mark.parametrize("place", ["XFD1048576", "XFD3", "A900", "B1048576"])
def test_a_stray_cell_in_xlsx(place):
    read = tsrs.read_table(xlsx({place: 7}, [[x] for x in X]))
    assert read.frame.to_numpy().tolist() == [[x] for x in X]
    assert read.notes[0].endswith(f'"7" in {place}.')


def test_a_stray_cell_in_ods_and_xls():
    read = tsrs.read_table(ods((1_048_562, (16_384, "")), (1, (16_383, ""), (1, "x"))))
    assert (read.series().tolist(), read.notes[0][-11:]) == (X, "XFD1048576.")
    assert (
        tsrs.read_series(workbook("xls", {"a": [*ROWS, *[[]] * 9000, [""] * 99 + [7]]})).tolist()
        == X
    )


def test_a_table_far_from_the_corner_keeps_its_lines():
    cells = {
        f"{c}{500_000 + at}": v
        for at, row in enumerate(ROWS)
        for c, v in zip(("XA", "XB"), row, strict=True)
    }
    read = tsrs.read_table(xlsx(cells, []))
    assert (read.series().tolist(), read.options.header_row) == (X, 500_000)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((1_000_000, (90, "x")), "90,000,026 cells, and the limit is 10,000,000"),
        ((2_000_000_000, (1, "x")), "the limit is 10,000,000"),
        ((10_000, (1, "x" * 100_000)), "unpacks to 953 MB"),
    ],
    ids=["cells", "rows", "text"],
)
def test_an_inflated_ods_is_refused_with_the_cause(row, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.read_table(ods(row))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux holds a process to its memory.")
def test_a_workbook_that_exhausts_the_memory_ends_only_its_own_process():
    # Without addresses, the cells cannot be moved together, and the sheet would take 3 GB.
    far = b'<row r="1048576">' + b"<c/>" * 90 + b"<c><v>1</v></c></row></sheetData>"
    with pytest.raises(tsrs.InputError, match="limit of 2 GB of memory"):
        tsrs.read_table(edited(xlsx(), b"</sheetData>", far))


def test_error_cells_are_missing_with_a_note():
    read = tsrs.read_table(xlsx({"B3": "#DIV/0!", "B5": "#N/A"}))
    assert read.series().isna().to_numpy().nonzero()[0].tolist() == [1, 3]
    assert {'Read "#DIV/0!" as missing.', 'Read "#N/A" as missing.'} <= set(read.notes)
    value = b'office:value="%r"' % X[1]
    failed = edited(ods(), value, b'office:value="0" xmlns:c="c" c:value-type="error"')
    read = tsrs.read_table(edited(failed, b">%r<" % X[1], b">#REF!<"))
    assert (read.series().count(), read.notes[0]) == (11, 'Read "#REF!" as missing.')


def test_hidden_rows_are_read_with_a_warning():
    row = b"<table:table-row>"
    filtered = edited(ods(), row, b'<table:table-row table:visibility="filter">')
    for content, said in ((xlsx(hidden=[4, 5, 50]), "2 hidden"), (filtered, "13 hidden")):
        read = tsrs.read_table(content)
        assert read.series().tolist() == X
        assert said in read.warnings[0].message


HOURS = [datetime.timedelta(hours=hours) for hours in (5, 30, 23.5, 100, 0.25, 24)]


def test_durations_are_seconds():
    seconds = [each.total_seconds() for each in HOURS]
    rows = [["year", "wait"], *zip(YEARS, HOURS, strict=False)]
    as_ods = workbook("ods", {"a": [rows[0], *zip(YEARS, range(7001, 7007), strict=False)]})
    for code, each in enumerate(seconds, 7001):
        as_ods = edited(as_ods, b'office:value="%d"' % code, b'office:time-value="PT%dS"' % each)
    parquet = pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()
    as_clock = edited(xlsx(rows=rows), b"[hh]:mm:ss", b"hh:mm:ss")
    as_text = lines(
        YEARS[:6], ["5:00", "30:00", "23:30:00", "100:00", "0:15", "24:00"], header="year,x"
    )
    printed = pd.DataFrame(rows[1:], columns=rows[0]).to_csv(index=False)
    for content in (xlsx(rows=rows), as_ods, parquet, as_clock, as_text.encode(), printed.encode()):
        assert tsrs.read_series(content).tolist() == seconds


def test_durations_can_tell_the_time():
    elapsed = sorted(HOURS)
    x = tsrs.read_series(xlsx(rows=[["since start", "x"], *zip(elapsed, X, strict=False)]))
    assert (x.tolist(), x.index[-1]) == (X[:6], 360_000)
    day = datetime.date(2020, 1, 1)
    rows = [[day, hours, x] for hours, x in zip(elapsed[:4], X, strict=False)]
    x = tsrs.read_series(xlsx(rows=[["date", "at", "x"], *rows]))
    assert (x.tolist(), x.index[-1]) == (X[:4], pd.Timestamp("2020-01-02"))


@pytest.mark.parametrize(
    ("index", "first"),
    [
        (pd.RangeIndex(2001, 2013), pd.Timestamp("2001")),
        (pd.RangeIndex(0, 60, 5, name="trial"), 0),
        (pd.Index(np.arange(12) ** 2 / 4, name="depth"), 0),
        (pd.period_range("2001", periods=12, freq="Y"), pd.Timestamp("2001")),
        (pd.period_range("2001Q2", periods=12, freq="Q", name="q"), pd.Timestamp("2001-04")),
        (pd.period_range("2001-01-01", periods=12, freq="W"), pd.Timestamp("2001")),
        (pd.period_range("2001-01-01 05:00", periods=12, freq="h"), pd.Timestamp("2001-01-01 05")),
        (pd.to_timedelta(np.arange(1, 13) * 9, unit="h"), 32_400),
        (pd.to_timedelta(np.arange(1, 13) * 125, unit="ms").rename("lap"), 0.125),
    ],
    ids=lambda each: getattr(each, "dtype", None) and str(each.dtype),
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_index_of_pandas_in_parquet(index, first, order):
    x = tsrs.read_series(pd.DataFrame({"x": X}, index)[::order].to_parquet())
    assert (x.tolist(), x.index[0]) == (X, first)


def test_row_numbers_in_parquet_are_no_times():
    frame = pd.DataFrame({"x": X})
    assert list(tsrs.read_table(frame.to_parquet()).frame) == ["x"]
    read = tsrs.read_table(frame[::-1].to_parquet())
    assert read.series().tolist() == X[::-1]
    assert "counts down" in read.warnings[0].message


@pytest.mark.parametrize("tail", ["," * 1900, "," * 16_000, "," * 1900 + "x", ",x" * 1900])
def test_one_long_row_adds_no_columns(tail):
    rows = lines(range(3000), wavy(3000), header="t,x").splitlines()
    rows[1500] += tail
    tracemalloc.start()
    read = table("\n".join(rows))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (read.series().tolist(), read.unreadable) == (wavy(3000), {})
    assert peak < 3000 * 1900, "That is a byte for each cell of the full rectangle."
