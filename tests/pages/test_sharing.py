"""Several visitors on one server."""

import json
import threading
import weakref
from urllib.error import HTTPError

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState

from scripts.browser import TSRS, serving
from scripts.visitor import fetch, visiting
from tests.pages.dashboard import Dashboard
from tests.pages.test_pages import as_file
from tsrs import progress
from tsrs.ui.runtime import memory, pacing
from tsrs.ui.runtime.cache import Cache

# Minutes of work, were it left to finish.
HEAVY = "jackknife", "n=1000000&statistic=median&order=500&block_length=250"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving([*TSRS, "--no-browser"], tmp_path_factory.mktemp("elsewhere")) as address:
        yield address


def start_heavy_work(visitor, draw):
    visitor.page, visitor.query = HEAVY[0], f"{HEAVY[1]}&draw={draw}"
    visitor.send()
    return next(each.progress.text for each in visitor.arrivals() if each.HasField("progress"))


def charts_of(visitor):
    return sum(each.component_name == "tsrs_chart" for each in visitor.all("bidi_component"))


def test_heavy_work_shows_progress_stalls_nobody_and_is_abandoned_when_stale(address):
    with visiting(address) as hog, visiting(address) as student:
        assert start_heavy_work(hog, 1)
        student.open("block-length")
        assert (charts_of(student), student.errors) == (4, [])
        # Only two runs on a long series fit at once, so the third needs the stale one's place.
        start_heavy_work(student, 2)
        student.open("correlogram?n=200000")
        assert (charts_of(student), student.errors) == (3, [])
        # All that came before the first run could end: the next run to do so is this one.
        hog.open("papers")
        assert hog.all("heading")[0].body == "Do the published results hold?"


def test_work_past_the_cap_stops_says_so_and_loses_no_setting(monkeypatch):
    page = Dashboard("block-length?n=20000&draw=77").set("Block length", 9)
    monkeypatch.setattr(pacing, "MOST_SECONDS", 0)
    assert "stopped after 0 seconds of work" in page.set("Statistic", "median").messages
    monkeypatch.undo()
    assert "distributions" in page.run().figures
    assert (page.query["statistic"], page.query["block_length"]) == ("median", "9")


@pytest.mark.parametrize(
    ("link", "kept", "refused"),
    [
        ("missing-blocks?gap=50&block_length=5", ["CB"], "M²BB"),
        ("missing-blocks?gap=200&block_length=50&statistic=median", ["CB"], "M²BB"),
        ("jackknife?block_length=200", ["MBJ"], "M²BJ"),
    ],
)
def test_too_large_an_interpolation_is_left_out_with_a_note(monkeypatch, link, kept, refused):
    monkeypatch.setattr(pacing, "MOST_ENTRIES", 2000)
    page = Dashboard(f"{link}&n=600&draw=78&order=10&resamples=100")
    assert f"{refused} is left out. Interpolating" in page.messages
    assert [name.split()[0] for name in page.tables[0].iloc[:, 0]] == kept


def test_a_long_run_waits_for_a_quick_one(monkeypatch):
    monkeypatch.setattr(pacing, "_LONGEST_WAIT", 60)
    has_stood_aside, events = threading.Event(), []

    def long_run():
        with pacing.paced():
            pacing.in_the_background()
            has_stood_aside.set()
            progress.pulse()
            events.append("long")

    with pacing.paced():
        (thread := threading.Thread(target=long_run)).start()
        has_stood_aside.wait()
        thread.join(0.2)
        events.append("quick")
    thread.join()
    assert events == ["quick", "long"]


def test_quick_runs_take_turns(monkeypatch):
    monkeypatch.setattr(pacing, "_LONGEST_QUEUEING", 60)
    events = []

    def second_run():
        with pacing.paced():
            events.append("second")

    with pacing.paced():
        (thread := threading.Thread(target=second_run)).start()
        thread.join(0.2)
        events.append("first")
    thread.join()
    assert events == ["first", "second"]


def test_a_long_run_does_not_give_way_to_one_that_waits_for_its_result(monkeypatch):
    monkeypatch.setattr(pacing, "_LONGEST_WAIT", 600)
    shared, has_started, has_asked = Cache(10**6), threading.Event(), threading.Event()

    def long_work():
        pacing.in_the_background()
        has_started.set()
        has_asked.wait()
        progress.pulse()
        return "done"

    def run(on_arrival):
        with pacing.paced():
            on_arrival()
            shared.get("link", long_work)

    threading.Thread(target=run, args=[lambda: None], daemon=True).start()
    has_started.wait()
    (follower := threading.Thread(target=run, args=[has_asked.set], daemon=True)).start()
    follower.join(60)
    assert not follower.is_alive()


def test_no_visitor_sees_anothers_upload(nile):
    first = Dashboard().upload("salaries.csv", as_file(nile, "salary")).go("answer")
    follower = Dashboard("answer?" + "&".join(f"{k}={v}" for k, v in first.query.items()))
    assert "stay private" in follower.messages
    # The same numbers find the first visitor's results in the cache, but none of their words.
    twin = Dashboard().upload("mine.csv", as_file(nile, "flow")).go("answer")
    assert twin.headline.replace("flow", "salary") == first.headline
    for page, more in ((follower, []), (twin, [twin.headline, twin.code])):
        shown = [page.text, page.messages, str(page.figures), *more]
        assert "salar" not in " ".join([*shown, *(each.value for each in page.app.text)])


def test_a_control_reruns_only_the_body(address):
    with visiting(address) as student:
        student.open("jackknife?n=400&draw=5")
        position = student.all("slider")[1]
        student.send(WidgetState(id=position.id, double_array_value={"data": [7]}))
        rerun = list(student.arrivals())
        assert not any(
            each.HasField("heading") or each.selectbox.label == "Statistic" for each in rerun
        )
        assert ("position=7" in student.query, charts_of(student), student.errors) == (True, 5, [])


def test_a_remedy_inside_the_body_changes_the_series_around_it(address):
    with visiting(address) as student:
        student.open("block-length?sample=nile_flow")
        (remedy,) = (each for each in student.all("button") if "after the shift" in each.label)
        student.change(remedy, trigger_value=True)
        assert "from=1899" in student.query
        assert any("72 values" in each.body for each in student.all("markdown"))


def test_frames_are_served_only_to_those_who_have_the_page(address):
    with visiting(address) as student:
        student.open("missing-blocks?n=100")
        frames = student.frames_address("gap")
        values = [
            each["value"]
            for line in fetch(frames).splitlines()
            for each in json.loads(line)["frames"]
        ]
        assert sorted(values) == list(range(11))
        with pytest.raises(HTTPError, match="404"):
            fetch(frames[:-1])


def test_visitors_series_count_toward_the_memory_bound(monkeypatch):
    shared = Cache(most_bytes=18_000_000)
    monkeypatch.setattr(memory, "SHARED", shared)
    monkeypatch.setattr(memory, "_holdings", weakref.WeakSet())
    shared.get("old result", lambda: bytes(8_000_000))
    visitors = [Dashboard(f"?n=100000&draw={draw}") for draw in (1, 2, 3, 1)]
    assert ("old result" in shared, [each.messages for each in visitors]) == (False, [""] * 4)
    late = Dashboard("?n=300000")
    assert ("no room for one this long" in late.messages, late.series.n) == (True, 500)
    assert Dashboard("?n=2000").messages == ""
    for each in visitors:
        each.set("Length", 100)
    assert late.run().series.n == 300_000


def test_a_visitor_who_has_left_a_long_series_gives_up_its_room(address):
    """Were their sessions kept, the eighth would be refused."""
    for draw in range(10):
        with visiting(address) as visitor:
            visitor.open(f"how-it-works?n=1000000&draw={100 + draw}")
            assert not any("no room" in alert.body for alert in visitor.all("alert"))
