"""A hand on a page's controls, in Chromium."""

from playwright.sync_api import Locator, Page


def widget(page: Page, setting: str) -> Locator:
    return page.locator(f'.st-key-{setting}, [class*="st-key-{setting}-to-"]')


def approach(page: Page, setting: str) -> int:
    """Put the pointer on a control's handle. Returns how many frames then come."""
    control = widget(page, setting)
    handle = control.locator("input[type=range], [aria-checked=true]").bounding_box()
    assert handle is not None
    page.mouse.move(handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2)
    ready = page.wait_for_function("each => each.dataset.frames", arg=control.element_handle())
    return int(ready.json_value())


def move_to(page: Page, setting: str, share: float) -> None:
    """Along the control, from 0 at its left end to 1 at its right."""
    track = widget(page, setting).locator("[role=group], [role=radiogroup]").bounding_box()
    assert track is not None
    page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
