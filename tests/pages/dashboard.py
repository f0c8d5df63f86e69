"""Driving the pages without a browser."""

import contextlib
import html
import io
import json
import re
import sys
from unittest.mock import patch
from urllib.parse import parse_qsl
from xml.etree import ElementTree

import pandas as pd
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from tsrs.paths import APP_ROOT, SHELL
from tsrs.ui.state.navigation import PAGES, WITHOUT_SERIES

ON_THE_SERIES = [path for path in PAGES if path not in WITHOUT_SERIES]
# As on a server, each script is compiled once.
SCRIPTS = ScriptCache()


class Dashboard:
    def __init__(self, link=""):
        path, _, query = link.partition("?")
        self.app = AppTest.from_file(str(SHELL), default_timeout=120)
        # Or AppTest would search every installed package for components, on each visit.
        self.app._bidi_component_manager = BidiComponentManager()
        self.app.query_params.update(parse_qsl(query, keep_blank_values=True))
        if path:
            # AppTest has no public way to open a page first, as a link does.
            self.app._page_hash = calc_hash(path)
        self.run()

    def run(self):
        main = sys.modules["__main__"]
        with patch("streamlit.testing.v1.app_test.ScriptCache", lambda: SCRIPTS):
            self.app.run()
        # A run leaves its script there, and any process spawned later would run it too.
        sys.modules["__main__"] = main
        assert not self.app.exception, self.app.exception[0].stack_trace
        return self

    def go(self, path):
        self.app.switch_page(str(APP_ROOT / "pages" / PAGES[path].script))
        return self.run()

    def widget(self, label):
        kinds = "slider selectbox number_input text_input text_area toggle button_group button"
        found = [
            w
            for kind in kinds.split()
            for w in getattr(self.app, kind)
            if w.label.startswith(label)
        ]
        return min(found, key=lambda widget: len(widget.label))

    def set(self, label, value):
        self.widget(label).set_value(value)
        return self.run()

    def click(self, label):
        self.widget(label).click()
        return self.run()

    def upload(self, name, content):
        self.set("Source", "upload")
        self.app.file_uploader[0].set_value((name, content, "text/csv"))
        return self.run()

    @property
    def query(self):
        return dict(self.app.query_params)

    @property
    def series(self):
        return self.app.session_state["series"]

    @property
    def text(self):
        elements = [*self.app.main.markdown, *self.app.main.caption]
        return " ".join(element.value for element in elements).replace("**", "")

    @property
    def headline(self):
        (card,) = (each.proto.body for each in self.app.main.get("html") if "<p" in each.proto.body)
        return html.unescape(re.sub("<.*?>", "", card))

    @property
    def tables(self):
        bodies = [each.proto.body for each in self.app.main.get("html")]
        parsed = [ElementTree.fromstring(body) for body in bodies if "<table>" in body]
        grids = [[["".join(c.itertext()) for c in row] for row in t.iter("tr")] for t in parsed]
        return [pd.DataFrame(rows, columns=names) for names, *rows in grids]

    @property
    def messages(self):
        return " ".join(element.value for element in [*self.app.error, *self.app.warning])

    @property
    def figures(self):
        charts = [json.loads(element.proto.json) for element in self.app.get("bidi_component")]
        return {chart["name"]: json.loads(chart["figure"]) for chart in charts if "figure" in chart}

    def assert_no_nan(self, case):
        """In words, tables or figures. A line may have gaps, but not consist of them."""
        figures = self.figures.values()
        cards = [each.proto.body for each in self.app.main.get("html") if "<p" in each.proto.body]
        tables = [table.to_string() for table in self.tables]
        layouts = json.dumps([figure["layout"] for figure in figures])
        shown = " ".join([self.text, self.messages, layouts, *cards, *tables])
        assert not (found := re.search(r"(?i)\b(nan|inf|null)\b", shown)), (
            shown[max(found.start() - 80, 0) : found.end()],
            case,
        )
        for each in (each for figure in figures for each in figure["data"]):
            assert set(each["y"]) != {None}, (each["name"], case)

    @property
    def code(self):
        self.app.session_state["code"] = True
        return self.run().app.code[-1].value

    def run_code(self):
        """Run the "Show code" snippet, and return its variables."""
        variables = {}
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(self.code, variables)
        return {**variables, "printed": printed.getvalue()}


def trace(figure, name):
    return next(each for each in figure["data"] if each["name"] == name)


def labels(figure):
    return " | ".join(note["text"] for note in figure["layout"]["annotations"])
