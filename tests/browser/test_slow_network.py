"""Never a dead page, and never another series: on a slow line, and across a restart."""

import random
from contextlib import ExitStack
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from scripts import hand, network
from scripts.browser import TSRS, free_port, serving, settle
from tests.browser.helpers import MACRO, as_file, choose, main, sidebar, upload
from tsrs.ui.state.navigation import PAGES

OIL = "source=sample&sample=wti_oil_daily&transform=log-return&from=2015&to=2016"
CONNECTED = '[data-test-connection-state="CONNECTED"]'
WAITING = ".stMainBlockContainer[inert]"
# A run ends by writing its address. One that a next Back overtook would be taken for that Back's.
BACK_UNTIL_IT_RUNS = """() => new Promise((done) => {
  const changes = { subtree: true, attributeFilter: ["data-test-script-state"] };
  new MutationObserver(() => done()).observe(document.body, changes);
  setTimeout(done, 3000);  // A run can be too short to show.
  history.back();
})"""
SLIDERS = {
    "correlogram": ["run_length"],
    "block-length": ["block_length"],
    "jackknife": ["block_length", "order"],
    "missing-blocks": ["gap", "block_length"],
    "linear-process": ["bandwidth", "order"],
    "answer": [],
    "": [],
}


class Server:
    """One that can be killed, and started again at the same address."""

    def __init__(self, folder):
        self._folder, self._port, self._running = folder, free_port(), ExitStack()
        self.start()

    def start(self):
        command = [*TSRS, "--no-browser"]
        self.address = self._running.enter_context(serving(command, self._folder, port=self._port))

    def close(self):
        self._running.close()

    def reconnect(self, page):
        self.close()
        expect(page.locator(CONNECTED)).to_have_count(0)
        self.start()
        page.wait_for_function("connected => document.querySelector(connected)", arg=CONNECTED)

    def restart(self, page):
        self.reconnect(page)
        expect(page.locator(WAITING)).to_have_count(0)


@pytest.fixture
def server(browser, tmp_path):
    server = Server(tmp_path)
    yield server
    server.close()


@pytest.fixture(scope="module")
def far(address):
    with network.delaying(address, 0.1) as relay:
        yield relay


def click_link(page, path):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=PAGES[path].title).click()


def shows(page, path):
    expect(page).to_have_title(f"{PAGES[path].title} · tsrs")
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()


def place(page):
    parts = urlsplit(page.evaluate("location.href"))
    return parts.path.strip("/"), dict(parse_qsl(parts.query))


def slider(page, name):
    return hand.widget(page, name).locator("input[type=range]")


class Walk:
    """A visitor who acts at random, and knows from their own hand what they have chosen."""

    def __init__(self, page, seed):
        self.page, self.rng = page, random.Random(seed)
        self.path, self.chosen = place(page)
        # What Back leads to is read from the address, but must be a state that they once chose.
        self.earlier, self.steps_back = [dict(self.chosen)], 0

    def keys(self):
        name = self.rng.choice(SLIDERS[self.path])
        control = slider(self.page, name)
        start, low, high = (int(control.get_attribute(each)) for each in ("value", "min", "max"))
        control.focus()
        value = start
        for _ in range(self.rng.randint(1, 8)):
            step = self.rng.choice([step for step in (1, -1) if low <= value + step <= high])
            self.page.keyboard.press("ArrowRight" if step > 0 else "ArrowLeft")
            value += step
            self._choose(name, value)
            self.page.wait_for_timeout(self.rng.uniform(150, 300))
        if value == start:  # So that the setting is surely no longer automatic.
            self.page.keyboard.press("ArrowRight" if value < high else "ArrowLeft")
            self._choose(name, value + (1 if value < high else -1))

    def drag(self):
        name = self.rng.choice(SLIDERS[self.path])
        control = slider(self.page, name)
        start, handle = control.input_value(), control.bounding_box()
        self.page.mouse.move(handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2)
        self.page.mouse.down()
        for _ in range(10):
            hand.move_to(self.page, name, self.rng.uniform(0.02, 0.6))
            if control.input_value() != start:
                break
        else:
            pytest.fail(f"The slider {name} does not follow the hand.")
        self._choose(name, control.input_value())
        self.page.mouse.up()

    def link(self):
        self.path = self.rng.choice([each for each in SLIDERS if each != self.path])
        click_link(self.page, self.path)
        self.steps_back += 1

    def keys_and_at_once_a_link(self):
        self.keys()
        self.link()

    def back(self):
        self.page.evaluate(BACK_UNTIL_IT_RUNS)
        self.path, self.chosen = place(self.page)
        assert self._plain(self.chosen) in map(self._plain, self.earlier)
        self.steps_back -= 1

    def reload(self):
        self.page.reload()

    def step(self):
        actions = [self.link, self.link, self.reload] + [self.back] * 2 * (self.steps_back > 0)
        if SLIDERS[self.path]:
            actions += [self.keys, self.drag] * 3 + [self.keys_and_at_once_a_link] * 2
        action = self.rng.choice(actions)
        action()
        return action.__name__

    def check(self):
        page, expected = self.page, self._plain(self.chosen)
        page.wait_for_function(
            """([path, chosen]) => {
              const query = new URLSearchParams(location.search);
              if (query.get("run_length") === "5") query.delete("run_length");
              return location.pathname === `/${path}` && query.size === Object.keys(chosen).length
                && Object.entries(chosen).every(([name, value]) => query.get(name) === value);
            }""",
            arg=[self.path, expected],
            timeout=30_000,
        )
        shows(page, self.path)
        settle(page)
        expect(sidebar(page)).to_contain_text("(log return of usd_per_barrel)")
        expect(sidebar(page)).to_contain_text("to 2016-12-30")
        expect(page.get_by_role("button", name="Save this analysis")).to_be_enabled()
        for name in set(SLIDERS[self.path]) & set(expected):
            expect(slider(page, name)).to_have_value(expected[name])

    def _choose(self, name, value):
        self.chosen[name] = str(value)
        self.earlier.append(dict(self.chosen))

    @staticmethod
    def _plain(settings):
        """An address leaves out a setting at its default."""
        return {name: v for name, v in settings.items() if (name, v) != ("run_length", "5")}


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", [1])
def test_a_random_walk_never_kills_a_page_or_changes_what_was_chosen(visit, server, seed):
    with network.delaying(server.address, 0.1) as relay:
        page = visit(f"{relay}/correlogram?{OIL}")
        walk, taken = Walk(page, seed), []
        for number in range(300):
            if number == 150:
                server.restart(page)
            try:
                taken.append(walk.step())
                walk.check()
            except Exception as error:
                error.add_note(f"After {taken[-5:]}, step {number}: {walk.chosen} at {page.url}")
                raise
    assert len(set(taken)) == 6


def test_the_arrow_keys_do_not_kill_the_page(visit, far):
    page, rng = visit(f"{far}/correlogram?{OIL}"), random.Random(1)
    slider(page, "run_length").focus()
    for key in (["ArrowRight"] * 8 + ["ArrowLeft"] * 8) * 3 + ["ArrowRight"]:
        page.keyboard.press(key)
        page.wait_for_timeout(rng.uniform(150, 300))
    page.wait_for_url("**run_length=6*")
    expect(page.get_by_role("button", name="Save this analysis")).to_be_enabled()


def test_back_starts_one_run_and_a_broken_page_comes_back_by_itself(visit, far):
    page, sent = visit(f"{far}/correlogram?{OIL}"), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    click_link(page, "answer")
    shows(page, "answer")
    with page.expect_event("load"):
        message = "'setIn' cannot be called on an ElementNode"
        page.evaluate("message => dispatchEvent(new ErrorEvent('error', { message }))", message)
    expect(main(page)).to_contain_text("Mean of the log return of usd_per_barrel")
    settle(page)
    sent.clear()
    page.go_back()
    shows(page, "correlogram")
    settle(page)
    assert sum(b"wti_oil_daily" in frame for frame in sent) == 1


def test_quick_backs_end_where_the_last_one_leads(visit, far):
    page = visit(f"{far}/jackknife?{OIL}&block_length=18")
    for length in (19, 20, 21):
        slider(page, "block_length").press("ArrowRight")
        page.wait_for_url(f"**block_length={length}*")
        settle(page)
    for _ in range(3):
        page.go_back()
        page.wait_for_timeout(150)
    expect(slider(page, "block_length")).to_have_value("18")
    page.wait_for_url("**block_length=18*")


def test_a_date_that_is_typed_survives_a_click_on_a_link_at_once(visit, far):
    page = visit(f"{far}/?sample=nile_flow")
    page.get_by_role("textbox", name="From").fill("1899")
    click_link(page, "answer")
    shows(page, "answer")
    expect(sidebar(page)).to_contain_text("1899 to 1970")


def test_after_a_restart_a_slider_a_link_and_an_upload_go_on(visit, server):
    shared, own = (visit(f"{server.address}/correlogram?{OIL}") for _ in range(2))
    click_link(own, "")
    upload(own, MACRO)
    choose(own, "Column", "inflation")
    expect(sidebar(own)).to_contain_text("(inflation)")
    own.wait_for_function("sessionStorage.getItem('tsrs upload data')")
    server.restart(own)
    click_link(own, "answer")
    expect(main(own)).to_contain_text("Mean of inflation")
    expect(shared.locator(CONNECTED)).to_have_count(1)
    slider(shared, "run_length").press("ArrowRight")
    shared.wait_for_url("**run_length=6*")
    click_link(shared, "answer")
    expect(main(shared)).to_contain_text("Mean of the log return of usd_per_barrel")


def test_a_key_pressed_just_after_a_restart_cannot_part_a_slider_from_its_result(visit, server):
    with network.delaying(server.address, 0.5) as relay:
        page = visit(f"{relay}/jackknife?{OIL}&block_length=21")
        control = slider(page, "block_length")
        server.reconnect(page)
        control.focus()
        page.keyboard.press("ArrowRight")
        on_show = control.input_value()
        page.wait_for_timeout(3000)
        expect(page.locator(WAITING)).to_have_count(0)
        settle(page)
        assert control.input_value() == place(page)[1]["block_length"] == on_show
        control.press("ArrowRight")
        page.wait_for_url(f"**block_length={int(on_show) + 1}*")


def test_an_upload_outlives_a_reload_with_its_steps_and_ends_with_its_tab(visit, far):
    page = visit(far)
    upload(page, MACRO)
    choose(page, "Column", "inflation")
    expect(sidebar(page)).to_contain_text("(inflation)")
    choose(page, "Transform", "Difference")
    click_link(page, "answer")
    for _ in range(2):
        expect(main(page)).to_contain_text("Mean of the difference of inflation")
        page.reload()
    other = page.context.new_page()
    other.goto(page.url)
    expect(main(other)).to_contain_text("The upload is gone")
    other.close()
    # As when the browser opens a closed tab again, later.
    expect(main(page)).to_contain_text("Mean of the difference of inflation")
    page.add_init_script("Date.now = ((now) => () => now() + 6 * 60_000)(Date.now)")
    page.reload()
    expect(main(page).get_by_text("The upload is gone")).to_be_visible()
    page.wait_for_function("!Object.keys(sessionStorage).some((key) => key.startsWith('tsrs'))")


def test_a_file_too_large_for_the_tab_is_asked_for_and_no_earlier_one_stands_in(visit, address):
    page = visit(address)
    upload(page, MACRO)
    page.wait_for_function("sessionStorage.getItem('tsrs upload data')")
    rows = np.random.default_rng(1).random((12_000, 40))
    text = "\n".join(",".join(map(repr, row)) for row in rows.tolist())
    page.locator("input[type=file]").set_input_files(as_file("large.csv", text))
    expect(sidebar(page)).to_contain_text("12,000 values")
    settle(page)
    page.reload()
    expect(main(page).get_by_text("The upload is gone")).to_be_visible()


def test_a_class_behind_nginx_survives_the_loss_of_a_copy(visit, tmp_path):
    if network.find_nginx() is None:
        pytest.skip(network.NO_NGINX)
    with ExitStack() as stack:
        copies = [Server(tmp_path) for _ in range(2)]
        for copy in copies:
            stack.callback(copy.close)
        address, folder = stack.enter_context(network.behind_nginx([c.address for c in copies]))

        def copy_of(page):
            (name,) = (c["value"] for c in page.context.cookies() if c["name"] == "tsrs_copy")
            return next(copy for copy in copies if copy.address.endswith(name))

        def drags_and_downloads(share):
            expect(main(page)).to_contain_text("the mean of gdp_growth")
            settle(page)
            before = slider(page, "block_length").input_value()
            assert hand.approach(page, "block_length") > 10
            page.mouse.down()
            hand.move_to(page, "block_length", share)
            expect(main(page)).to_contain_text("Preview at block length")
            page.mouse.up()
            length = slider(page, "block_length").input_value()
            page.wait_for_url(f"**block_length={length}*")
            with page.expect_download() as download:
                page.get_by_role("button", name="Results (CSV)").click()
            assert length != before
            assert f"'block_length': {length}}}" in download.value.path().read_text()
            page.locator(".stMain").evaluate("each => each.scrollTo(0, 0)")

        page, neighbor = (visit(address, fresh=True) for _ in range(2))
        assert copy_of(page) is not copy_of(neighbor)
        upload(page, as_file("macro.csv", MACRO.read_text() + "\n" * 200_000))
        page.wait_for_function("sessionStorage.getItem('tsrs upload data')")
        click_link(page, "block-length")
        drags_and_downloads(0.5)

        (lost := copy_of(page)).close()
        expect(page.locator(CONNECTED)).to_have_count(0)
        expect(page.locator(CONNECTED)).to_have_count(1)
        assert copy_of(page) is copy_of(neighbor)
        lost.start()  # The visitor's requests must stay with their socket.
        click_link(page, "")
        expect(main(page)).to_contain_text("Uploaded: macro.csv")
        page.locator("input[type=file]").set_input_files(MACRO)
        expect(sidebar(page)).to_contain_text(MACRO.name)
        click_link(page, "block-length")
        drags_and_downloads(0.8)
        assert "temporary file" not in (folder / "error.log").read_text()
