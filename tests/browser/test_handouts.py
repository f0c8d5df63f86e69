"""Handouts open from disk with the network off, and have their page's numbers."""

import re

import pytest
from playwright.sync_api import expect

from scripts.browser import new_page
from tests.browser.helpers import MACRO, chart, main
from tests.pages.dashboard import Dashboard
from tsrs.cli import main as tsrs_command

HOSTILE = "</script><img src=x onerror=alert(1)> **a** <b>&amp;"


@pytest.fixture
def opened(browser):
    page, requests, errors = new_page(browser), [], []
    page.context.set_offline(True)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("dialog", lambda dialog: errors.append(dialog.message))

    def open_file(path):
        page.goto(path.as_uri())
        expect(page.locator(".tsrs-sketch svg").first).to_be_visible()
        return page

    yield open_file
    page.context.close()
    assert (errors, [url for url in requests if not url.startswith(("file:", "blob:"))]) == ([], [])


def handout(folder, *arguments):
    assert tsrs_command(["handout", *map(str, arguments), "-o", str(folder / "lesson.html")]) == 0
    return folder / "lesson.html"


@pytest.mark.parametrize(
    ("path", "setting"),
    [
        ("correlogram", "c"),
        ("block-length", "block_length"),
        ("jackknife", "block_length"),
        ("missing-blocks", "gap"),
        ("linear-process", "bandwidth"),
    ],
)
def test_the_slider_works_by_mouse_and_by_key(opened, tmp_path, path, setting):
    link = f"{path}?sample=nile_flow&from=1900&to=1939&resamples=200"
    page = opened(handout(tmp_path, link))
    slider, values = page.get_by_role("slider"), []
    box = slider.bounding_box()

    def drag():
        page.mouse.move(box["x"] + 5, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + box["height"] / 2, steps=3)
        page.mouse.up()

    for act in (drag, lambda: slider.press("ArrowLeft")):
        picture = page.locator("#figures").inner_html()
        act()
        values.append(page.locator("#value").inner_text())
        assert page.locator("#figures").inner_html() != picture
        served = Dashboard(f"{link}&{setting}={values[-1]}")
        assert page.locator("#words p").first.inner_text() in served.text
        for row in served.tables[0].to_numpy() if served.tables else ():
            expect(page.locator("table")).to_contain_text(f"{row[2]}{row[3]}")
    assert float(values[1]) == pytest.approx(float(values[0]) - (0.05 if setting == "c" else 1))
    expect(page.locator("#answer")).to_be_hidden()
    page.get_by_role("button", name="Reveal").click()
    expect(page.locator("#answer")).to_be_visible()


def test_users_text_stays_text_and_a_lesson_holds_its_answer_back(opened, tmp_path):
    data, lessons = tmp_path / "a<b>.csv", tmp_path / "lessons.toml"
    data.write_text("\n".join([f'"{HOSTILE}"', *(f"{k * 7 % 11}.5" for k in range(40))]))
    fields = "\n".join(f"{key} = '{HOSTILE}'" for key in ("title", "question", "answer"))
    lessons.write_text(
        f"[[lesson]]\nname = 'own'\nlink = '/jackknife?source=file'\nshow_first = ['mbj']\n{fields}"
    )
    page = opened(handout(tmp_path, "?lesson=own", data, "--lessons", lessons))
    assert (page.title(), page.locator("img").count()) == (HOSTILE, 0)
    expect(page.locator("#caption")).to_contain_text(f"a<b>.csv: {HOSTILE}")
    assert (page.locator("svg").count(), page.locator("#words").inner_text()) == (1, "")
    page.get_by_role("button", name="I have predicted").click()
    expect(page.locator("svg")).to_have_count(3)
    page.get_by_role("combobox").select_option("Position of the block")
    chart(page, "distributions").get_by_role("button", name="Pin").click()
    page.get_by_role("slider").press("End")
    expect(page.locator("#caption")).to_contain_text(re.compile("starts at position 3[0-9]"))
    expect(chart(page, "distributions")).to_contain_text("pinned: block length")


@pytest.mark.exhaustive
def test_the_button_saves_the_page_as_it_stands(visit, address, opened, tmp_path):
    page = visit(f"{address}/missing-blocks?sample={MACRO.stem}&question=change&at=1984")
    page.get_by_role("slider").nth(1).press("ArrowRight")
    page.wait_for_url(lambda url: "gap=" in url)
    with page.expect_download() as download:
        page.get_by_role("button", name="holds the data").click()
    download.value.save_as(tmp_path / "saved.html")
    sentence = opened(tmp_path / "saved.html").locator("#words p").first.inner_text()
    expect(main(page)).to_contain_text(sentence)
