"""Controls, links, messages and downloads show what the page really uses."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import MACRO, as_file, choose, drawn, go, main, sidebar, upload

QUESTIONS = {
    "Series": "What is my series?",
    "Correlogram": "How far back",
    "Block length": "How long should",
    "Jackknife": "Delete a block",
    "Missing blocks": "Can the joins",
    "Linear process": "Rebuild the series",
    "Answer": "How sure can I be",
    "How it works": "What does resampling do?",
    "Lab": "keep its promise",
    "Papers": "published results",
}
SHOWN = """() => Object.fromEntries([...document.querySelectorAll(
  'input[type=range], input[type=number], input[role=combobox]'
)].map((each) => [each.getAttribute('aria-label').split(' (')[0], each.value]))"""


def walk(page, *titles):
    for title in titles:
        go(page, title, QUESTIONS[title])


def query(url):
    return dict(parse_qsl(urlsplit(url).query))


def button(page, name):
    return page.get_by_role("button", name=name).first


def enter(page, label, value):
    box = page.get_by_label(label, exact=True)
    box.fill(value)
    box.press("Enter")


def downloaded(page, name):
    with page.expect_download() as download:
        button(page, name).click()
    return download.value.path()


def test_on_a_long_walk_every_control_shows_the_value_in_use(visit, address):
    link = "phi=0.6&n=150&level=0.9&seed=7&block_length=14&order=3&resamples=200&n_series=20"
    page = visit(f"{address}/jackknife?{link}&statistic=variance&methods=cb")
    wanted = {"Confidence level": "0.9", "Seed": "7", "Block length": "14", "AR order": "3"}
    wanted |= {"Length n": "150", "Coefficient φ": "0.6", "Statistic": "Variance"}
    seen = set()
    for title in [
        *("Missing blocks", "Linear process", "Lab", "Answer", "Lab", "Series", "Block length"),
        *("How it works", "Papers", "Jackknife"),
    ]:
        walk(page, title)
        for closed in sidebar(page).locator("details:not([open]) summary").all():
            closed.click()
            expect(page.get_by_label("Seed")).to_be_visible()
        if title == "Lab":
            button(page, "AR(1)").click()
            expect(page.get_by_role("slider")).to_be_attached()
        shown = {name: value for name, value in page.evaluate(SHOWN).items() if name in wanted}
        assert shown == {name: wanted[name] for name in shown}, title
        seen |= set(shown)
        page.keyboard.press("Escape")
    assert seen == set(wanted)
    page.get_by_role("slider", name="Block length").press("ArrowRight")
    page.wait_for_url("**block_length=15**")


def test_every_link_and_every_step_back_holds_the_settings(visit, address):
    page = visit(f"{address}/?sample=sunspots_yearly&seed=7&methods=cb")
    walk(page, "Correlogram", "Block length", "Answer", "Series")
    links = page.locator("[data-testid=stSidebarNavLink], [data-testid=stPageLink-NavLink]")
    urls = links.evaluate_all("(all) => all.map((link) => link.href)")
    assert len(urls) == len(QUESTIONS) + 2
    for title in ("Answer", "Block length", "Correlogram"):
        page.go_back()
        expect(main(page)).to_contain_text(QUESTIONS[title])
        urls.append(page.url)
    assert {(query(url)["sample"], query(url)["seed"]) for url in urls} == {
        ("sunspots_yearly", "7")
    }
    page.go_forward()
    page.reload()
    expect(main(page)).to_contain_text(QUESTIONS["Block length"])
    expect(sidebar(page)).to_contain_text("Sunspots")


def test_an_upload_that_is_gone_is_asked_for_and_nothing_takes_its_place(visit, address):
    page = visit(f"{address}/?statistic=median&methods=cb")
    upload(page, MACRO)
    expect(sidebar(page)).to_contain_text(MACRO.name)
    walk(page, "Answer")
    page.add_init_script("sessionStorage.clear()")
    for _ in range(2):
        page.reload()
        expect(main(page)).to_contain_text("The upload is gone")
        go(page, "Block length", "The upload is gone")
        assert "Simulated" not in page.inner_text("body")
    page.locator("input[type=file]").set_input_files(MACRO)
    expect(main(page)).to_contain_text("the median of")
    walk(page, "Series")
    expect(main(page)).to_contain_text(f"Uploaded: {MACRO.name}")
    button(page, "Remove").click()
    expect(main(page)).to_contain_text("Your data were removed")


@pytest.mark.exhaustive
def test_the_cross_removes_the_data_and_a_refused_file_is_named_on_the_next_page(visit, address):
    page = visit(address)
    upload(page, MACRO)
    expect(sidebar(page)).to_contain_text(MACRO.name)
    settle(page)
    button(page, f"Remove {MACRO.name}").click()
    expect(main(page)).to_contain_text("Your data were removed")
    expect(sidebar(page)).not_to_contain_text(MACRO.name)
    page.locator("input[type=file]").set_input_files(MACRO)
    expect(main(page)).to_contain_text("How it was read")
    settle(page)
    page.locator("input[type=file]").set_input_files(as_file("short.csv", "1\n2\n"))
    expect(main(page)).to_contain_text("Could not use")
    walk(page, "Correlogram")
    expect(main(page)).to_contain_text("short.csv")
    expect(sidebar(page)).to_contain_text(MACRO.name)


@pytest.mark.exhaustive
def test_dates_are_taken_as_typed_and_a_refused_range_is_named_on_the_next_page(visit, address):
    page = visit(f"{address}/?sample=nino12_sst_monthly")
    enter(page, "From", "1999-3-1")
    expect(sidebar(page)).to_contain_text("1999-03 to")
    enter(page, "To", "2004/03/01")
    expect(sidebar(page)).to_contain_text("1999-03 to 2004-03")
    enter(page, "To", "soon")
    expect(main(page)).to_contain_text("Each end of the range")
    walk(page, "Correlogram")
    expect(main(page)).to_contain_text("Each end of the range")


@pytest.mark.parametrize(("path", "name"), [("jackknife", "Curves"), ("missing-blocks", "Map")])
@pytest.mark.exhaustive
def test_the_curves_and_the_map_follow_the_order(visit, address, path, name):
    page = visit(f"{address}/{path}?n=100&order=1")
    before = downloaded(page, name).read_text()
    page.get_by_role("slider", name="AR order").press("ArrowRight")
    page.wait_for_url("**order=2**")
    after = downloaded(page, name).read_text()
    page.reload()
    settle(page)
    assert before != after == downloaded(page, name).read_text()


def test_the_report_has_the_value_just_typed_and_the_range(visit, address):
    page = visit(f"{address}/answer?sample=nile_flow&methods=cb&test=800")
    button(page, "Use the part after the shift").click()
    expect(main(page)).to_contain_text("only 1899 to 1970 was used")
    settle(page)
    page.get_by_label("Value to test").fill("875")
    report = downloaded(page, "Report").read_text(encoding="utf-8")
    assert "A mean of 875 is" in report
    assert "from 1871 to 1970, only 1899 to 1970 was used" in report


@pytest.mark.exhaustive
def test_the_labs_table_downloads_during_a_run_and_says_what_was_studied(visit, address):
    page = visit(f"{address}/lab?phi=0.5&n=400&statistic=median&n_series=5000")
    button(page, "Run").click()
    expect(button(page, "Stop")).to_be_visible()
    table = pd.read_csv(downloaded(page, "Study"))
    expect(button(page, "Stop")).to_be_visible()
    assert table.loc[0, ["n", "statistic"]].tolist() == [400, "median"]
    assert "ar=(0.5,)" in table.loc[0, "process"]

    # Between two passes Streamlit says for a moment that nothing runs. Here that moment lasts.
    page.evaluate(
        """() => {
          const app = document.querySelector("[data-test-script-state]");
          app.setAttribute("data-test-script-state", "notRunning");
          app.setAttribute = () => {};
        }"""
    )
    page.wait_for_timeout(500)
    for _ in range(3):
        with page.expect_download(timeout=20_000) as download:
            button(page, "Study").click()
        assert download.value.url.startswith("blob:")
        assert pd.read_csv(download.value.path()).loc[0, "n"] == 400


@pytest.mark.exhaustive
def test_words_match_the_numbers_on_the_methods_pages(visit, address):
    link = "sample=sunspots_yearly&resamples=200&block_length=39"
    page = visit(f"{address}/missing-blocks?{link}")
    expect(main(page)).to_contain_text("Use the suggested length, 12")
    button(page, "Use the suggested length").click()
    page.wait_for_url("**block_length=12**")

    page.goto(f"{address}/missing-blocks?n=60&resamples=200&statistic=autocorrelation&gap=0")
    expect(main(page)).to_contain_text("not cut to n values, and its joins break the lagged pairs")

    page.goto(f"{address}/jackknife?sample=nile_flow&statistic=autocorrelation&lag=20&position=90")
    settle(page)
    assert drawn(page, "mbj", "left out", "x") == drawn(page, "m2bj", "left out", "x")

    page.goto(f"{address}/jackknife?n=60&phi=0.95&block_length=12")
    expect(main(page)).to_contain_text("The block length must be below")
    settle(page)
    said = main(page).inner_text()
    assert "block_length" not in said
    assert "mbj" not in said
    assert not ("longer blocks" in said and "suggested length" in said)


@pytest.mark.exhaustive
def test_a_short_series_gets_no_all_clear_and_no_lags_that_it_lacks(visit, address):
    page = visit(f"{address}/answer?n=10&phi=0&run_length=20&methods=cb")
    expect(main(page)).to_contain_text("too short to be tested")
    expect(main(page)).not_to_contain_text("raise no warning")
    walk(page, "Correlogram")
    expect(main(page)).to_contain_text("lags 1 to 9 stay")


@pytest.mark.exhaustive
def test_two_seasons_are_removed_one_after_the_other(visit, address):
    steps = np.arange(840)
    values = 3 * np.sin(2 * np.pi * steps / 7) + 3 * np.sin(2 * np.pi * steps / 12)
    values += np.random.default_rng(1).standard_normal(steps.size)
    page = visit(address)
    upload(page, as_file("two.csv", "\n".join(map(str, values.round(3)))))
    button(page, "Remove the season").click()
    button(page, "Remove this season too").click()
    expect(sidebar(page)).to_contain_text("less its seasons")
    settle(page)
    expect(main(page)).not_to_contain_text("repeats a pattern")


@pytest.mark.exhaustive
def test_a_comma_in_a_coefficient_is_asked_about(visit, address):
    page = visit(f"{address}/?process=arma&ar=0.5&ma=0,4")
    expect(main(page)).to_contain_text("In this link, commas separate coefficients")
    expect(sidebar(page)).to_contain_text("ARMA(1, 2)")
    enter(page, "MA part", "0,3")
    expect(main(page)).to_contain_text("could be a decimal mark")


@pytest.mark.exhaustive
def test_reading_automatically_forgets_a_column_that_is_gone(visit, address):
    page = visit(address)
    rows = "".join(f"{i * i % 7},{i * i % 11}\n" for i in range(30))
    upload(page, as_file("two.csv", f"a,b\nc,d\n{rows}"))
    expect(main(page)).to_contain_text("How it was read")
    enter(page, "Header row", "none")
    expect(button(page, "Read it automatically")).to_be_enabled()
    settle(page)
    page.get_by_role("combobox", name="Column", exact=True).click()
    name = page.get_by_role("option").last.inner_text()
    page.keyboard.press("Escape")
    choose(page, "Column", name)
    expect(sidebar(page)).to_contain_text(name)
    button(page, "Read it automatically").click()
    expect(button(page, "Read it automatically")).to_be_disabled()
    settle(page)
    expect(main(page)).not_to_contain_text("previous series stays")


@pytest.mark.exhaustive
def test_a_papers_rerun_outlasts_show_code_and_its_upload_another_page(visit, address):
    # Some seconds of work, so that the next click comes in the middle of it.
    page = visit(f"{address}/papers?table=pw-4&replications=2000")
    button(page, "Rerun").click()
    expect(page.get_by_test_id("stProgress")).to_contain_text("Rerunning")
    page.get_by_text("Show code").click()
    expect(main(page)).to_contain_text("tsrs.reproduce(")
    expect(main(page)).to_contain_text("figures agree within Monte Carlo error")

    page.goto(f"{address}/papers?table=zl-2")
    months = pd.date_range("1959", "2022", freq="MS")
    rate = pd.Series(np.random.default_rng(1).uniform(3, 9, months.size), months, name="PSAVERT")
    page.locator("input[type=file]").set_input_files(as_file("rate.csv", rate.round(1).to_csv()))
    expect(button(page, "Rerun")).to_be_enabled()
    walk(page, "Series", "Papers")
    expect(main(page)).to_contain_text("Uploaded: rate.csv")
    expect(button(page, "Rerun")).to_be_enabled()


# A label may be inline, and then it is the box around it that ends in an ellipsis.
CUT_OFF = """() => [...document.querySelectorAll('.stMain .stColumn button p')].filter((p) => {
  const [own, column] = [p, p.closest('.stColumn')].map((e) => e.getBoundingClientRect());
  const overflows = (e) => e.scrollWidth > e.clientWidth + 1;
  return overflows(p) || overflows(p.parentElement) || own.right > column.right + 1;
}).map((p) => p.textContent)"""


@pytest.mark.parametrize("path", ["correlogram", "jackknife", "linear-process", "block-length"])
@pytest.mark.exhaustive
def test_no_control_is_cut_off_at_1024_pixels(visit, address, path):
    page = visit(f"{address}/{path}?n=100", fresh=True, width=1024)
    # The row is laid out otherwise until its sliders are there.
    expect(page.locator(".stMain .stColumn .stSlider").first).to_be_visible()
    assert page.evaluate(CUT_OFF) == []

    page.add_style_tag(content=".stMain .stColumn button { max-width: 4rem }")
    assert page.evaluate(CUT_OFF), "The check must see a label that is cut off inside its button."
