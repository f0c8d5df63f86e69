import numpy as np
import pytest
from playwright.sync_api import expect

import tsrs
from benchmarks import sliders
from scripts.browser import TSRS, serving, settle
from tests.browser.helpers import as_file, chart, drawn, sidebar, upload


def drag_to(page, share):
    track = page.get_by_test_id("stSlider").bounding_box()
    page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] - 20, steps=3)
    length = int(page.get_by_role("slider").input_value())
    expect(chart(page, "distributions")).to_contain_text(f"Preview at block length {length}")
    return length


def spread(page, name):
    x, y = (np.array(drawn(page, "distributions", name, axis)) for axis in "xy")
    return np.sqrt(np.cov(x, aweights=y - y.min(), ddof=0))


def test_the_distributions_follow_a_drag_without_the_server(visit, address):
    page = visit(address)
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(f"{address}/block-length?n=2000&phi=0.9&block_length=100")
    settle(page)
    x = tsrs.simulate(tsrs.ARMA([0.9]), 2000, rng=0)
    thumb = page.get_by_role("slider").bounding_box()
    page.mouse.move(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2)
    page.mouse.down()
    before = len(sent)
    for share in (0.03, 0.1, 0.8):
        length = drag_to(page, share)
        for name in ("SB", "CB"):
            curve = tsrs.tuning_curve(x, "mean", name.lower(), [length])
            exact = curve["standard_error"].iloc[0]
            # Three Monte Carlo errors, at the 200 resamples that the shortest lengths get.
            assert spread(page, name) == pytest.approx(exact, rel=0.15)
            assert drawn(page, "curves", f"{name} now", "x") == [length]
    assert 0 < before == len(sent)
    page.mouse.up()
    expect(chart(page, "distributions")).to_contain_text("Bootstrap distributions")
    result = tsrs.estimate(x, "mean", tsrs.CircularBootstrap(length), rng=1)
    assert drawn(page, "distributions", "CB interval", "x") == list(result.confidence_interval)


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
