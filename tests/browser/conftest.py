import pytest
from playwright.sync_api import expect

from scripts.browser import NO_CHROMIUM, TSRS, chromium, find_chromium, new_page, serving, settle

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


@pytest.fixture
def visit(browser):
    """Open a URL as a fresh visitor. No page may raise a script error or call another host."""
    pages, errors, outside = [], [], []

    def note(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            outside.append(request.url)

    def open_page(url, dark=False):
        page = new_page(browser, dark)
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("request", note)
        page.goto(url)
        settle(page)
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert (errors, outside) == ([], [])
