"""All that tsrs needs of Streamlit beyond its documented API. Run it before raising the bound."""

import re
from pathlib import Path

import pytest
import streamlit
from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

import tsrs
from scripts.browser import new_page, settle
from tests.browser.helpers import main
from tests.pages.dashboard import Dashboard
from tsrs.ui.charts import scripts
from tsrs.ui.state import navigation

IMPORTED = {
    "streamlit.delta_generator.DeltaGenerator",
    "streamlit.runtime.Runtime",
    "streamlit.runtime.scriptrunner.get_script_run_ctx",
    "streamlit.web.cli",
}
# Each with a page that has it.
IN_THE_PAGE = {
    "block-length?sample=nile_flow&lesson=": [
        '[data-test-script-state="notRunning"]',
        '[data-test-connection-state="CONNECTED"]',
        'a[data-testid="stSidebarNavLink"]',
        '[data-testid="stDownloadButton"] button',
        '.stSidebar[data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button',
        '[class*="st-key-block_length-to-"] input[type=range]',
        ".stApp .stMain .st-key-sentence",
    ],
    "linear-process": [".st-key-taper [role=radio][aria-checked=true]"],
    "": ['a[data-testid="stPageLink-NavLink"]'],
}


def test_what_tsrs_needs_of_streamlits_internals(visit, address):
    source = "".join(path.read_text("utf-8") for path in Path(tsrs.__file__).parent.rglob("*.py"))
    found = re.findall(r"^from (streamlit[\w.]*) import (\w+)", source, re.MULTILINE)
    assert {".".join(each) for each in found} == IMPORTED
    for name in ("instance", "is_active_session", "close_session"):
        assert hasattr(streamlit.runtime.Runtime, name)
    for option in ("global.minCachedMessageSize", "global.disableWidgetStateDuplicationWarning"):
        assert streamlit.get_option(option) is not None

    static = Path(streamlit.__file__).parent / "static"
    frontend = "".join(path.read_text("utf-8") for path in static.rglob("*.js"))
    ours = scripts.OF_PAGES + scripts.PAGE_STYLES
    names = re.findall(r"\b(?:st[A-Z]\w+|data-test-[\w-]+|data-stale|rerunRequested)\b", ours)
    assert {name for name in [*names, "'setIn'"] if name not in frontend} == set()

    for link, selectors in IN_THE_PAGE.items():
        page = visit(f"{address}/{link}")
        for selector in selectors:
            expect(page.locator(selector).first).to_be_attached()
    # A step of the history sends the address as it stands then, which every link relies on.
    page.evaluate("history.pushState({}, '', 'correlogram?sample=nile_flow')")
    page.evaluate("dispatchEvent(new PopStateEvent('popstate'))")
    expect(main(page)).to_contain_text("The memory of flow")


def test_a_page_has_not_settled_while_a_control_waits_for_its_script(browser, address):
    page, held = new_page(browser), []
    page.route("**/Slider*.js", lambda route: held.append(route))
    page.goto(f"{address}/jackknife?n=100")
    expect(page.locator('[aria-busy="false"]').first).to_be_attached()
    page.set_default_timeout(2000)
    with pytest.raises(TimedOut):
        settle(page)
    page.set_default_timeout(60_000)
    held[0].continue_()
    settle(page)
    assert page.locator(".stSlider").count() == 3
    page.context.close()


def test_a_download_and_a_link_work_without_streamlits_test_attributes(visit, address):
    page = visit(f"{address}/block-length?n=100")
    page.evaluate(
        """() => {
          const app = document.querySelector("[data-test-script-state]");
          app.setAttribute = () => {};
          app.removeAttribute("data-test-script-state");
          app.removeAttribute("data-test-connection-state");
        }"""
    )
    with page.expect_download(timeout=20_000) as download:
        page.get_by_role("button", name="Results (CSV)").click()
    assert download.value.suggested_filename == "tsrs-results.csv"
    page.get_by_role("link", name="Jackknife").click()
    expect(main(page)).to_contain_text("Delete a block")


@pytest.fixture
def on_a_share(monkeypatch):
    """A path that starts with two slashes is a share's to Windows, and an ordinary one here."""
    monkeypatch.setattr("streamlit.env_util.IS_WINDOWS", True)
    for name in ("APP_ROOT", "SHELL"):
        monkeypatch.setattr(navigation, name, Path(f"/{getattr(navigation, name)}"))
    navigation._page.cache_clear()
    yield
    navigation._page.cache_clear()


def test_the_pages_open_from_a_network_share(on_a_share):
    assert "correlogram" in Dashboard("correlogram").figures
