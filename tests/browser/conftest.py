import logging

import pytest
from playwright.sync_api import expect

from scripts.browser import (
    NO_CHROMIUM,
    TSRS,
    chromium,
    find_chromium,
    new_page,
    serving,
    settle,
    with_profile,
)

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if path is None:
        pytest.skip(NO_CHROMIUM)
    with chromium(path) as browser:
        yield browser


@pytest.fixture(scope="session")
def address(browser, tmp_path_factory):
    with serving([*TSRS, "--no-browser"], tmp_path_factory.mktemp("elsewhere")) as address:
        yield address


@pytest.fixture(scope="session")
def tabs(browser, tmp_path_factory):
    """Each tab is a new visitor to the server, but finds the scripts cached."""
    with with_profile(browser, tmp_path_factory.mktemp("profile")) as context:
        yield context


@pytest.fixture
def visit(browser, tabs):
    """Open a URL as a new visitor. No page may raise a script error or call another host."""
    pages, errors, outside = [], [], []

    def note(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            outside.append(request.url)

    def log_failure(request):
        # A control whose script is lost raises nothing. A failing test's log then says why.
        logging.warning("%s: %s", request.url, request.failure)

    def open_page(url, dark=False, fresh=False, width=None):
        page = new_page(browser, dark) if dark or fresh else tabs.new_page()
        pages.append(page)
        if width:
            page.set_viewport_size({"width": width, "height": 768})
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", note)
        page.on("requestfailed", log_failure)
        page.goto(url)
        settle(page)
        return page

    yield open_page
    for page in pages:
        (page if page.context is tabs else page.context).close()
    assert (errors, outside) == ([], [])
