"""Make the README's screenshot, docs/screenshot.png."""

from scripts.browser import NO_CHROMIUM, TSRS, chromium, find_chromium, new_page, serving, settle
from tsrs.paths import APP_ROOT


def main() -> None:
    path = find_chromium()
    if path is None:
        raise SystemExit(NO_CHROMIUM)
    with serving([*TSRS, "--no-browser"], APP_ROOT) as address, chromium(path) as browser:
        page = new_page(browser)
        page.goto(f"{address}/block-length?sample=nile_flow")
        settle(page)
        page.wait_for_timeout(1000)  # for the fonts, and for the fade-in to end
        page.screenshot(path=APP_ROOT / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
