"""Overruling the reader on the Series page."""

import numpy as np
import pytest

from tests.common import NOISE
from tests.data.files import workbook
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


def test_a_link_to_a_shared_file_carries_the_overrides(tmp_path, monkeypatch):
    (tmp_path / "class.csv").write_text(PLAIN)
    monkeypatch.setenv("TSRS_SERVED_FILE", str(tmp_path / "class.csv"))
    assert Dashboard().set("Header row", "3").query == {"source": "file", "header_row": "3"}
    assert (Dashboard("?header_row=3").series.n, Dashboard().series.n) == (23, 24)
