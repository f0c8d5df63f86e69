"""Overruling the reader on the Series page."""

import numpy as np
import pytest

from tests.common import NOISE
from tests.data.files import workbook, zipped
from tests.pages.dashboard import Dashboard

VALUES = NOISE[:24].round(2)
# In time order only if the day comes first, and in some other order if not.
DAYS = [f"{day:02}/{month:02}/2020" for month in (2, 1, 3, 4) for day in (1, 3, 5, 7, 9, 11)]
AMBIGUOUS = "when,level\n" + "".join(f"{d},{v}\n" for d, v in zip(DAYS, VALUES, strict=True))
PLAIN = "Levels\nt;a\n" + "".join(f"{24 - t};{v}\n" for t, v in enumerate(VALUES))


def test_a_refused_file_is_shown_and_an_override_settles_it(tmp_path, monkeypatch):
    page = Dashboard("?sample=nile_flow").upload("days.csv", AMBIGUOUS.encode())
    assert "“Day first”, under “How it was read”" in page.messages
    assert ("  1  when,level" in page.app.code[0].value, page.series.n) == (True, 100)
    page.set("Day first", "yes")
    expected = np.concatenate([VALUES[6:12], VALUES[:6], VALUES[12:]])
    assert (page.series.values.tolist(), page.app.error.len) == (expected.tolist(), 0)
    assert page.query == {"source": "upload"}
    monkeypatch.chdir(tmp_path)
    (tmp_path / "days.csv").write_text(AMBIGUOUS)
    assert page.run_code()["x"].dropna().tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("label", "word", "expected"),
    [
        ("Time column", "none", VALUES),
        ("Header row", "3", VALUES[:0:-1]),
        ("Missing codes", str(VALUES[0]), VALUES[:0:-1]),
    ],
)
def test_an_override_and_the_way_back(label, word, expected):
    page = Dashboard().upload("levels.csv", PLAIN.encode())
    assert "Skipped 1 title line" in page.text
    page.set(label, word)
    assert sorted(page.series.values) == sorted(expected)
    assert page.series.values.tolist() != VALUES[::-1].tolist()
    assert page.click("Read it automatically").series.values.tolist() == VALUES[::-1].tolist()


@pytest.mark.parametrize(
    ("label", "word"), [("Separator", "pipe"), ("Decimal mark", "comma"), ("Header row", "top")]
)
def test_a_wrong_override_keeps_the_series_and_the_next_file_starts_afresh(label, word):
    page = Dashboard().upload("levels.csv", PLAIN.encode()).set("Transform", "difference")
    assert "previous series stays" in page.set(label, word).messages
    assert page.series.n == 23
    assert page.upload("again.csv", PLAIN.encode()).series.n == 24


def test_a_choice_of_sheet():
    sheets = {
        name: [["t", name], *enumerate(sign * VALUES)] for name, sign in [("up", 1), ("down", -1)]
    }
    page = Dashboard().upload("book.xlsx", workbook("xlsx", sheets))
    assert page.series.values.tolist() == VALUES.tolist()
    assert page.set("Sheet", "down").series.values.tolist() == (-VALUES).tolist()


def test_a_choice_of_file_in_an_archive():
    files = {"a.csv": PLAIN, "b.csv": PLAIN.replace("t;a", "t;b")}
    page = Dashboard().upload("levels.zip", zipped(files))
    assert (page.series.quantity, page.set("Sheet", "b.csv").series.quantity) == ("a", "b")


def test_an_encoding_on_the_page_in_its_code_and_in_a_link(tmp_path, monkeypatch):
    content = PLAIN.replace("t;a", "t;Уровень").encode("cp1251")
    (tmp_path / "levels.csv").write_bytes(content)
    monkeypatch.chdir(tmp_path)
    page = Dashboard().upload("levels.csv", content)
    assert "not written in" in page.set("Encoding", "utf-8").messages
    assert page.set("Encoding", "cp1251").series.quantity == "Уровень"
    assert page.run_code()["x"].name == "Уровень"
    monkeypatch.setenv("TSRS_SERVED_FILE", str(tmp_path / "levels.csv"))
    assert Dashboard("?encoding=cp1251").series.quantity == "Уровень"


def test_a_doubt_is_a_warning_until_it_is_settled():
    page = Dashboard().upload("levels.txt", "\n".join(map(str, [2023, *VALUES])).encode())
    assert "as the header" in page.app.warning[0].value
    assert "“Header row”" in page.messages
    assert "as the header" not in page.set("Header row", "1").messages


def test_the_other_columns_are_named_while_the_choice_is_a_guess():
    page = Dashboard().upload("two.csv", b"a,b\n" + b"".join(b"%f,%f\n" % (v, -v) for v in VALUES))
    assert "The file also has `b`" in page.text
    assert "The file also has" not in page.set("Column", "b").text


def test_a_link_to_a_shared_file_carries_the_overrides(tmp_path, monkeypatch):
    (tmp_path / "class.csv").write_text(PLAIN)
    monkeypatch.setenv("TSRS_SERVED_FILE", str(tmp_path / "class.csv"))
    assert Dashboard().set("Header row", "3").query == {"source": "file", "header_row": "3"}
    assert (Dashboard("?header_row=3").series.n, Dashboard().series.n) == (23, 24)
