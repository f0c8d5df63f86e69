import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import tsrs
from benchmarks import sliders
from benchmarks.dragging import CONTROLS
from scripts import hand
from scripts.browser import TSRS, serving, settle
from tests.browser.helpers import as_file, chart, drawn, main, sidebar, upload
from tsrs.ui.state.navigation import PAGES


def watched(visit, address, link):
    """The page, and a list that grows with all that it sends."""
    page, sent = visit(f"{address}/papers"), []
    page.on("request", lambda request: sent.append(request.url))
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append("run")))
    page.goto(f"{address}/{link}")
    settle(page)
    return page, sent


def previewed(page, name, trace, axis):
    script = "(chart, [name, axis]) => chart.previewed.data.find((each) => each.name == name)[axis]"
    return chart(page, name).evaluate(script, [trace, axis])


def wait_for_the_frame_at(page, share):
    """The press itself may move the slider and show a frame, so not any new frame will do."""
    page.wait_for_function(
        "([{ value, min, max }, share]) => Math.abs((value - min) / (max - min) - share) < 0.1",
        arg=[page.get_by_role("slider").element_handle(), share],
    )
    # The player reads the slider once for each picture that the browser paints.
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def spread(x, y):
    return np.sqrt(np.cov(x, aweights=np.array(y) - min(y), ddof=0))


def saved(page, name, button):
    with page.expect_download() as download:
        chart(page, name).get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def test_the_distributions_follow_a_drag_can_be_pinned_and_are_saved(visit, address):
    page, sent = watched(visit, address, "block-length?n=2000&phi=0.9&block_length=100")
    x = tsrs.simulate(tsrs.ARMA([0.9]), 2000, rng=0)
    assert not any("tsrs-frames" in each for each in sent)
    pinned = [drawn(page, "distributions", "CB", axis) for axis in "xy"]
    chart(page, "distributions").get_by_role("button", name="Pin").click()
    assert hand.approach(page, "block_length") >= 11
    page.mouse.down()
    before, lengths = len(sent), [100]
    for share in (0.8, 0.25, 0.04):
        hand.move_to(page, "block_length", share)
        wait_for_the_frame_at(page, share)
        lengths += previewed(page, "curves", "CB now", "x")
        expect(main(page)).to_contain_text(f"Preview at block length {lengths[-1]}.")
        for name in ("SB", "CB"):
            exact = tsrs.tuning_curve(x, "mean", name.lower(), lengths[-1:])["standard_error"].iloc[
                0
            ]
            # Three Monte Carlo errors, at a preview's 500 resamples.
            shown = spread(*(previewed(page, "distributions", name, axis) for axis in "xy"))
            assert shown == pytest.approx(exact, rel=0.1)
    assert (len(sent), lengths[1] > 100 > lengths[2] > lengths[3]) == (before, True)

    length = int(page.get_by_role("slider").input_value())
    page.mouse.up()
    expect(main(page)).not_to_contain_text("Preview at")
    expect(page.locator("[data-preview]")).to_have_count(0)
    settle(page)
    result = tsrs.estimate(x, "mean", tsrs.CircularBootstrap(length), rng=1)
    assert drawn(page, "distributions", "CB interval", "x") == list(result.confidence_interval)

    # The pinned histogram keeps its shape, and has the same area as the new one.
    now, ghost = ([drawn(page, "distributions", n, a) for a in "xy"] for n in ("CB", "CB, pinned"))
    assert spread(*ghost) == pytest.approx(spread(*pinned))
    assert np.trapezoid(*ghost[::-1]) == pytest.approx(np.trapezoid(*now[::-1]), rel=0.02)

    words = " ".join(
        "".join(ElementTree.fromstring(saved(page, "distributions", "SVG")).itertext()).split()
    )
    for part in ("φ = 0.9, 2,000 values", f"block length {length}", "seed 1", "block length 100"):
        assert part in words
    assert saved(page, "curves", "PNG").startswith(b"\x89PNG")
    # The button is outside the part of the page that has run since.
    with page.expect_download() as download:
        sidebar(page).get_by_role("button", name="Save this analysis").click()
    assert json.loads(download.value.path().read_text())["settings"]["block_length"] == str(length)


@pytest.mark.parametrize(
    ("link", "setting"),
    [
        pytest.param(link, setting, marks=() if setting == "taper" else pytest.mark.exhaustive)
        for link, setting in CONTROLS
    ],
)
def test_each_control_plays_without_the_server_and_then_gets_the_exact_picture(
    visit, address, link, setting
):
    page, sent = watched(visit, address, f"{link}n=2000")
    hand.approach(page, setting)
    page.mouse.down()
    before = len(sent)
    hand.move_to(page, setting, 0.9)
    expect(main(page)).to_contain_text("Preview at")
    expect(page.locator("[data-preview] .tsrs-sketch svg").first).to_be_visible()
    assert len(sent) == before
    page.mouse.up()
    page.wait_for_url(lambda url: f"&{setting}=" in url)
    expect(page.locator("[data-preview]")).to_have_count(0)


@pytest.mark.exhaustive
@pytest.mark.parametrize("path", PAGES)
def test_every_figure_is_saved_with_a_caption(visit, address, path):
    page = visit(f"{address}/{path}?sample=nile_flow")
    for each in page.locator(".tsrs-chart:visible").all():
        picture = ElementTree.fromstring(saved(page, each.get_attribute("data-name"), "SVG"))
        assert len(picture.findall(".//{*}path")) > 3
        assert "click" not in "".join(picture.itertext())
        caption = picture.find("{*}desc").text
        assert {"lab": "series of", "papers": "Table"}.get(path, "Nile") in caption


@pytest.mark.exhaustive
def test_no_chart_blinks_or_jumps_under_a_slider(visit, address):
    page = visit(f"{address}/correlogram?n=2000")
    responses = [
        sliders.pressed(page, "ArrowRight", page.get_by_role("slider").first) for _ in range(3)
    ]
    assert all(response.charts and not response.faults for response in responses)


@pytest.mark.exhaustive
def test_an_upload_is_not_written_to_disk(visit, tmp_path):
    """The server may write no file of any size to speak of, and takes three megabytes."""
    limited = ["sh", "-c", 'ulimit -f 8; exec "$@" >/dev/null 2>&1', "sh", *TSRS, "--no-browser"]
    values = np.random.default_rng(1).normal(size=160_000)
    with serving(limited, tmp_path, environment={"PYTHONDONTWRITEBYTECODE": "1"}) as address:
        page = visit(address)
        upload(page, as_file("long.csv", "\n".join(["x", *map(str, values)])))
        expect(sidebar(page)).to_contain_text("160,000 values")


@pytest.mark.exhaustive
def test_a_held_key_plays_too_and_back_undoes_what_only_the_body_has_seen(visit, address):
    page = visit(f"{address}/correlogram?sample=nile_flow")
    page.get_by_role("slider").first.focus()
    expect(hand.widget(page, "c")).to_have_attribute("data-frames", re.compile(r"\d+"))
    page.evaluate("""() => new MutationObserver(() => {
      window.said ||= document.querySelector(".tsrs-preview").textContent.includes("so m = 3");
    }).observe(document.querySelector(".tsrs-preview"), { childList: true })""")
    for _ in range(4):
        page.keyboard.down("ArrowRight")
    page.wait_for_function("window.said")
    page.keyboard.up("ArrowRight")
    page.wait_for_url(lambda url: "c=2.2" in url)
    expect(main(page)).not_to_contain_text("Preview at")
    while "c=2." in page.url:
        page.go_back()
    expect(chart(page, "correlogram")).to_contain_text("m = 8")
    expect(page.get_by_role("slider").first).to_have_value("2")
