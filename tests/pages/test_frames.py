"""Frames hold what the page shows at their value, and handouts hold the same."""

import itertools
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.pages.dashboard import Dashboard
from tsrs.cli import main
from tsrs.paths import APP_ROOT
from tsrs.reports.sentences import SERIES
from tsrs.ui.charts import frames
from tsrs.ui.runtime.cache import SHARED
from tsrs.ui.scenes import SCENES
from tsrs.ui.scenes.base import Control
from tsrs.ui.teaching import handout

MACRO = APP_ROOT / "sample_data" / "us_macro_quarterly.csv"


def unpacked(pack):
    def figure(layout, *data):
        return {"data": [pack["parts"][place] for place in data], "layout": pack["parts"][layout]}

    return [
        frame | {"figures": {name: figure(*places) for name, places in frame["figures"].items()}}
        for frame in pack["frames"]
    ]


def assert_is_the_page(frame, page):
    assert frame["figures"]
    for name, figure in frame["figures"].items():
        shown = page.figures[name]
        del shown["layout"]["uirevision"]
        assert figure == shown
    assert all(part in page.text for part in frame["sentence"].replace("**", "").split(SERIES))


def handout_of(folder, *arguments):
    assert main(["handout", *map(str, arguments), "-o", str(folder / "h.html")]) == 0
    content = re.search('id="content">(.*?)</script>', (folder / "h.html").read_text(), re.S)
    return [unpacked(control["pack"]) for control in json.loads(content[1])["controls"]]


@given(st.integers(1, 100_000), st.booleans())
def test_frames_start_with_both_ends_and_miss_no_value_of_a_short_range(count, is_finest_first):
    values = range(1, count + 1)
    order = frames.coarse_to_fine(Control("", values, 1, "", is_finest_first))
    assert set(order[:2]) == {1, count}
    assert len(set(order)) == len(order) == min(count, frames.MOST_FRAMES)
    assert max(b - a for a, b in itertools.pairwise([0, *sorted(order[:9])])) <= count / 4 + 1


@pytest.mark.parametrize(
    ("path", "control"),
    [
        *((path, control) for path, kind in SCENES.items() for control in kind.control_names),
        ("how-it-works", "block_length"),
    ],
)
def test_a_preview_with_every_resample_is_the_page_at_that_value(path, control):
    link = f"{path}?n=90&phi=0.3&resamples=200&method=mbb&draws=5"
    page = Dashboard(link)
    reel = page.app.session_state["reels"][control]
    entries = len(SHARED._entries)
    frame = unpacked(json.loads(reel.batch(0)))[2]
    assert len(SHARED._entries) <= entries + 1
    moved = Dashboard(f"{link}&{control}={frame['value']}")
    assert_is_the_page(frame, moved)
    # Another visitor at another value of this control is offered the same frames.
    assert moved.app.session_state["reels"][control] is reel
    assert Dashboard(f"{link}&seed=2").app.session_state["reels"][control] is not reel


@pytest.mark.parametrize(
    "link",
    [
        "block-length?n=30&statistic=median&add=tbb&resamples=300&level=0.9",
        "missing-blocks?sample=nile_flow&question=change&focus=before&resamples=100",
        "correlogram?sample=us_macro_quarterly&question=regression&pacf=1",
    ],
)
def test_a_handout_has_the_pages_own_figures(tmp_path, link):
    kind = SCENES[link.partition("?")[0]]
    for name, own in zip(kind.control_names, handout_of(tmp_path, link), strict=True):
        assert_is_the_page(own[-1], Dashboard(f"{link}&{name}={own[-1]['value']}"))


def test_a_file_supplies_the_data_and_a_full_handout_stops_adding_frames(tmp_path, monkeypatch):
    monkeypatch.setattr(handout, "_MOST_BYTES", 100_000)
    link = "block-length?column=inflation&transform=difference&resamples=100"
    (own,) = handout_of(tmp_path, f"http://127.0.0.1:8501/{link}&source=upload", MACRO)
    assert 2 < len(own) < 40
    assert_is_the_page(own[0], Dashboard(f"{link}&sample=us_macro_quarterly"))


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ("answer", "has no handout"),
        ("nowhere", "the pages are"),
        ("jackknife?source=upload", "tsrs handout LINK FILE"),
        ("jackknife?seed=x", "In the link"),
        ("jackknife?lesson=mine", "lesson"),
        ("jackknife?statistic=arma", "too many fits"),
        ("jackknife?statistic=slope", "needs two columns"),
    ],
)
def test_a_link_that_cannot_be_a_handout_is_refused(tmp_path, capsys, link, message):
    assert main(["handout", link, "-o", str(tmp_path / "h.html")]) == 2
    assert (message in capsys.readouterr().err, list(tmp_path.iterdir())) == (True, [])
