"""Habits of offices, laboratories and web services. All the values are made up."""

import io
import itertools
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tsrs
from tests.data.files import lines, series, table, wavy, workbook
from tsrs.data import guard, limits

X, DAYS = wavy(24), pd.date_range("2021-05-01", periods=24)
MONTHS = pd.date_range("2018-01", periods=24, freq="MS")
RANDOM = np.random.default_rng(2).integers(3, size=24)


@pytest.mark.parametrize(
    ("name", "codes"),
    [("a", [3] * 20 + [1] * 4), ("a", np.take([1, 3, 10], RANDOM)), ("qc_flag", RANDOM)],
)
def test_a_code_of_few_levels_comes_last(name, codes):
    assert series(lines(DAYS, codes, X, header=f"date,{name},x")).name == "x"
    assert series(lines(DAYS, codes, header=f"date,{name}")).tolist() == list(codes)


@pytest.mark.parametrize("levels", [(2, 12), (4, 3, 3), (3, 2, 2, 2)])
@pytest.mark.parametrize("by_time", [False, True])
def test_long_form_with_many_labels(levels, by_time):
    names = list(
        itertools.product(
            *(
                [f"{k}{'x' * n}" for n in range(size)]
                for k, size in zip("abcd", levels, strict=False)
            )
        )
    )
    rows = [
        ["M", *labels, month, x + at, f"v{at}x", "p" * (month.year == 2019)]
        for at, labels in enumerate(names)
        for month, x in zip(MONTHS, X, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["freq", *"abcd"[: len(levels)], "date", "x", "key", "flag"])
    frame = frame.sort_values("date", kind="stable") if by_time else frame
    read = table(frame.to_csv(index=False))
    assert list(read.frame) == [" ".join(labels) for labels in names]
    np.testing.assert_allclose(read.frame, np.add.outer(X, range(len(names))))


@pytest.mark.parametrize("step", ["s", "min", "D"])
def test_labelled_series_that_are_faster_than_their_clock(step):
    stamps = pd.date_range("2022-06-01", periods=8, freq=step).repeat(6)
    both = np.c_[X, np.negative(X)].ravel()
    read = table(lines(stamps, ["north", "south"] * 24, both, header="time,site,x"))
    assert (read.series("north").tolist(), (-read.series("south")).tolist()) == (X, X)
    assert bool(read.warnings) == (step == "D")


def test_a_missing_label_is_still_refused():
    with pytest.raises(tsrs.InputError, match="stack several series"):
        table(lines(MONTHS.repeat(4), ["a", "b"] * 48, wavy(96), header="date,site,x"))


def readings(values, days=DAYS):
    return [{"at": str(day), "value": x} for day, x in zip(days, values, strict=False)]


def test_readings_go_before_a_longer_list_of_descriptions():
    about = [
        {"id": n**2, "since": f"19{n * 37 % 90 + 10}-01-01", "height": n % 7} for n in range(40)
    ]
    read = table(json.dumps({"sites": about, "result": {"rows": readings(X)}}))
    assert (read.series().tolist(), read.warnings) == (X, ())
    assert 'Read the list "result.rows", and left out "sites".' in read.notes


def test_readings_whose_dates_raise_a_question_do_not_give_way_to_descriptions():
    about = [{"code": n**2, "height": n % 7} for n in range(40)]
    days = [f"{day:02}/05/2021" for day in range(1, 13)]
    text = json.dumps({"sites": about, "rows": readings(X, days)})
    with pytest.raises(tsrs.InputError, match="option day_first"):
        table(text)
    assert table(text, day_first=True).series().tolist() == X[:12]


def test_a_second_list_is_named_and_can_be_chosen():
    text = json.dumps({"rain": readings(X), "sun": readings(X[::-1])})
    assert '"sun"' in table(text).warnings[0].message
    read = table(text, sheet="sun")
    assert (read.series().tolist(), read.sheets, read.warnings) == (X[::-1], ("rain", "sun"), ())


def test_like_lists_are_series_side_by_side_or_one_after_another():
    named = [{"name": name, "rows": readings(x)} for name, x in (("rain", X), ("sun", X[::-1]))]
    assert table(json.dumps(named)).frame.to_dict("list") == {"rain": X, "sun": X[::-1]}
    weeks = [{"week": n, "days": readings(X)[6 * n : 6 * n + 6]} for n in range(4)]
    assert series(json.dumps(weeks)).tolist() == X


@pytest.mark.parametrize("engine", ["openpyxl", "xlsxwriter"])
@pytest.mark.parametrize(
    ("start", "step"),
    [("1700", "YS"), ("1890", "YS"), ("1890", "YE"), ("1900", "MS"), ("1899-12-20", "D")],
)
def test_a_workbooks_dates_before_1900(engine, start, step):
    x, file = pd.Series(X, pd.date_range(start, periods=24, freq=step)), io.BytesIO()
    x.sub(20).round(2).to_excel(file, engine=engine)
    assert tsrs.read_series(file.getvalue()).index.tolist() == x.index.tolist()


@pytest.mark.parametrize(
    ("cell", "value"), [("<1", 0.5), ("< 0.2", 0.1), ("<=4", 2), ("≤4", 2), ("<0,5", 0.25)]
)
def test_a_value_below_a_limit_is_half_of_it(cell, value):
    others = [str(x).replace(".", "," if "," in cell else ".") for x in X[:9]]
    read = table(lines(DAYS, [cell] * 15 + others, header="date;x", separator=";"))
    assert read.series().tolist() == [value] * 15 + X[:9]
    assert "half the limit for 15 values" in read.warnings[0].message
    assert series(lines([cell, *others], header="x"), separator=False).iloc[0] == value


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata(version):
    frame = pd.DataFrame({"month": MONTHS, "x": np.float32(X), "kind": "a"})
    frame.to_stata(file := io.BytesIO(), convert_dates={"month": "tm"}, version=version)
    x = tsrs.read_series(file.getvalue())
    assert (x.index.tolist(), x.tolist()) == (MONTHS.tolist(), X)
    with pytest.raises(tsrs.InputError, match="starts like Stata, but is cut off"):
        tsrs.read_table(file.getvalue()[:700])


@pytest.mark.parametrize("last", ["Next release,17 March 2022", "Release date,11-02-2022"])
def test_a_series_is_named_after_its_title(last):
    above = f"Title,Retail sales\nCDID,AB12\nUnit,m\n{last}\nImportant notes,"
    assert series(lines(MONTHS.strftime("%Y %b"), X, header=above)).name == "Retail sales"


def test_a_column_is_found_in_any_case_unless_two_fit():
    text = lines(DAYS, X, X, X, header="date,SALES,Cost,COST")
    assert series(text, "sales").name == "SALES"
    with pytest.raises(tsrs.InputError, match='Unknown column "cost"'):
        series(text, "cost")


def as_parquet(columns):
    pq.write_table(columns, file := io.BytesIO())
    return file.getvalue()


def test_parquet_with_an_unknown_zone_keeps_its_times():
    times = pa.array(DAYS[::-1]).cast(pa.timestamp("us", "Nowhere/Town"))
    read = tsrs.read_table(as_parquet(pa.table({"at": times, "x": X[::-1]})))
    assert (read.series().tolist(), read.frame.index.tolist()) == (X, DAYS.tolist())
    assert "Nowhere/Town" in read.warnings[0].message


@pytest.mark.parametrize(("old", "new"), [("A-DEC", "Y-DEC"), ("H", "h"), ("5T", "5min")])
def test_parquet_with_the_periods_of_an_older_pandas(old, new):
    periods = pd.period_range("1990", periods=24, freq=new)
    about = pa.Table.from_pandas(pd.DataFrame({"p": periods, "x": X})).schema.metadata[b"pandas"]
    about = about.replace(f"period[{new}]".encode(), f"period[{old}]".encode())
    columns = pa.table({"p": periods.astype("int64"), "x": X}, metadata={b"pandas": about})
    assert tsrs.read_series(as_parquet(columns)).index.tolist() == periods.to_timestamp().tolist()


@pytest.mark.parametrize("printing", ["print('hello')", "print('.' * 9999, end='', flush=True)"])
def test_a_workbook_opens_though_python_prints_as_it_starts(monkeypatch, tmp_path, printing):
    (tmp_path / "sitecustomize.py").write_text(printing)
    monkeypatch.syspath_prepend(tmp_path)
    assert tsrs.read_series(workbook("xlsx", {"a": [[x] for x in X]})).tolist() == X


def test_a_process_that_only_waits_is_ended(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import time; time.sleep(600)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(limits, "MOST_WAIT", 0.2)
    with pytest.raises(limits.TooLarge):
        list(guard.guarded(iter, b"too long for a pipe" * 10**5))
