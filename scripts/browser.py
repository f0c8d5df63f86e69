"""Starting the dashboard and Chromium, for the screenshot and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Page, ViewportSize, sync_playwright

TSRS = (sys.executable, "-m", "tsrs")
STREAMLIT = (sys.executable, "-m", "streamlit", "run")
NO_CHROMIUM = "Chromium was not found: put it on PATH, or set TSRS_CHROMIUM to its path."

_PROJECTOR = ViewportSize(width=1366, height=768)
# The headless shell is the same engine without the browser around it, and a fifth quicker.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# A chart's slot is in the page before the chart is, and the slots fill in any order.
# Streamlit ends a run up to three frames before every chart has its new figure, so this must last.
_SETTLED = """(calm) => {
  const charts = [...document.querySelectorAll('[class*="st-key-chart-"]')];
  const isCalm = document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"]')
    && charts.length && charts.every((chart) => chart.querySelector('[aria-busy="false"]'));
  calm.frames = isCalm ? calm.frames + 1 : 0;
  return calm.frames >= 8;
}"""


def find_chromium() -> str | None:
    names = [os.environ["TSRS_CHROMIUM"]] if os.environ.get("TSRS_CHROMIUM") else _NAMES
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(path: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_FLAGS)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def serving(
    command: Sequence[str | Path],
    directory: Path,
    port_flag: str = "--port",
    environment: dict[str, str] | None = None,
    port: int | None = None,
) -> Iterator[str]:
    """Run a server, by default on a free port, and give its address once it listens."""
    port = port or free_port()
    server = subprocess.Popen(
        [*command, f"{port_flag}={port}"],
        cwd=directory,
        env=os.environ | (environment or {}),
        stdin=subprocess.DEVNULL,
    )
    try:
        wait_until_listening(port, server)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


def wait_until_listening(port: int, server: "subprocess.Popen[bytes] | None" = None) -> None:
    deadline = time.monotonic() + 120
    while not is_listening("127.0.0.1", port):
        if (server and server.poll() is not None) or time.monotonic() > deadline:
            raise RuntimeError(f"The server did not start: {server and server.args!r}")
        time.sleep(0.1)


def is_listening(host: str, port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(2)
        return probe.connect_ex((host, port)) == 0


def new_page(browser: Browser, dark: bool = False) -> Page:
    """A fresh visitor, with no history or cookies, at the size of a projector."""
    context = browser.new_context(viewport=_PROJECTOR, color_scheme="dark" if dark else "light")
    context.set_default_timeout(60_000)
    return context.new_page()


def with_profile(browser: Browser, directory: Path) -> BrowserContext:
    """A second browser, which keeps compiled scripts on disk and so opens pages a third sooner."""
    context = browser.browser_type.launch_persistent_context(
        directory, executable_path=find_chromium(), args=_FLAGS, viewport=_PROJECTOR
    )
    context.set_default_timeout(60_000)
    return context


def settle(page: Page) -> None:
    """Wait until the page has run, its controls' scripts have come and its charts are drawn."""
    page.wait_for_function(_SETTLED, arg={"frames": 0})
