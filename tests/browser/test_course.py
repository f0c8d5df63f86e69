"""`tsrs course`: a site that opens from disk, with the network off."""

import re

import pytest
from playwright.sync_api import expect

import tsrs
from scripts.browser import new_page
from tests.browser.helpers import MACRO
from tsrs.cli import main
from tsrs.paths import SERVED_FILE_VARIABLE, SERVED_OPTIONS_VARIABLE
from tsrs.ui.state.lessons import built_in

LINKS = {
    "Index": "/lab?n=50&try=cb&n_series=20",
    "../<b>Draws</b>": "/how-it-works?n=40",
    "b draws b": "/answer?source=file&column=inflation&resamples=100",
    "Six digits": "/linear-process?source=file&column=large&resamples=100",
    "A table": "/papers",
}
LESSON = '[[lesson]]\ntitle = "{}"\nname = "{}"\nlink = "{}"\nquestion = "Why?"\nanswer = "{}"\n'
TICKS_OVERLAP = """(chart) => {
  const boxes = [...chart.querySelectorAll("text")]
    .filter((each) => /^\\d{3},\\d{3}$/.test(each.textContent)).map((each) => each.getBBox());
  return boxes.slice(1).map((box, place) => box.x < boxes[place].x + boxes[place].width + 4);
}"""


@pytest.fixture
def offline(browser):
    page, errors = new_page(browser), []
    page.context.set_offline(True)
    page.on("pageerror", lambda error: errors.append(error.stack))
    yield page
    page.context.close()
    assert errors == []


def test_a_teachers_course(offline, tmp_path, monkeypatch):
    for variable in (SERVED_FILE_VARIABLE, SERVED_OPTIONS_VARIABLE):
        monkeypatch.setenv(variable, "")  # so that it is put back afterward
    table = tsrs.read_table(MACRO).frame[:40]
    table.assign(large=650_000 + 4000 * table["gdp_growth"]).to_csv(tmp_path / "data.csv")
    answer = "So. Here {misses cb} miss."
    lessons = "".join(LESSON.format(name, name, link, answer) for name, link in LINKS.items())
    (tmp_path / "own.toml").write_text(lessons)
    site, data = tmp_path / "deep" / "site", f"--data={tmp_path / 'data.csv'}"
    assert main(["course", str(tmp_path / "own.toml"), "-o", str(site), data]) == 0
    assert len(list(site.iterdir())) == len(list(tmp_path.rglob("*.html"))) == len(LINKS) + 2

    page = offline
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="Index").click()
    page.get_by_role("button", name="Reveal").click()
    study = tsrs.study(tsrs.ARMA([0.8]), 50, methods=["cb"], n_series=20, rng=1)
    misses = round(20 * (1 - study["coverage"].item()))
    expect(page.locator("#answer")).to_have_text(f"So. Here {misses} of 20 miss.")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#answer")).to_contain_text(re.compile(r"of \d miss"))
    expect(page.locator("#words")).to_contain_text("On 20 series")
    for title in list(LINKS)[1:]:
        page.get_by_role("link", name=f"Next: {title}").click()
        expect(page.get_by_role("heading")).to_have_text(title)
        if title == "Six digits":
            overlaps = page.locator('[data-name="distributions"]').evaluate(TICKS_OVERLAP)
            assert overlaps
            assert not any(overlaps)
    page.get_by_role("link", name="All lessons").click()
    page.get_by_role("link", name="b draws b").click()
    page.get_by_role("link", name="Open the report").click()
    expect(page.locator("body")).to_contain_text("Mean of inflation")


@pytest.mark.exhaustive
def test_every_built_in_lesson_has_its_page(offline, tmp_path):
    assert main(["course", "-o", str(tmp_path)]) == 0
    for name, lesson in built_in().items():
        offline.goto((tmp_path / "index.html").as_uri())
        offline.get_by_role("link", name=lesson.title).click()
        assert offline.url.endswith(f"/{name}.html")
        # A lesson without a slider folds its answer, and has no script.
        offline.locator("button, summary").filter(has_text="Reveal").click()
        expect(offline.locator("#answer b, .asking details b").first).to_be_visible()
        expect(offline.locator("svg path").first).to_be_attached()
        expect(offline.locator(".tsrs-chart:not(:has(svg path))")).to_have_count(0)
