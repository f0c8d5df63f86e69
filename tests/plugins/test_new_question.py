"""A question that one file defines works everywhere, with no other change."""

import base64
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import streamlit as st

import tsrs
from tests.pages.dashboard import Dashboard
from tsrs.cli import main
from tsrs.paths import APP_ROOT

PLUGIN = str(Path(__file__).with_name("next_value.py"))
NILE = str(APP_ROOT / "sample_data" / "nile_flow.csv")


def ends(values, window):
    return np.quantile(values[-window:], [0.025, 0.975])


def in_words(values, window):
    return "{:.0f} to {:.0f}".format(*ends(values, window))


def test_from_the_command(capsys, nile):
    assert main(["estimate", NILE, "--plugin", PLUGIN, "--window", "20", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["low"] + printed["high"] == pytest.approx(ends(nile, 20))
    assert (printed["model"], printed["widening"]) == ("the last values alone", 1)


def test_its_flags_may_share_a_name_with_others(capsys, nile):
    command = ["estimate", NILE, "--plugin", PLUGIN]
    assert main([*command, "--per", "change", "--question-sheet"]) == 0
    assert in_words(np.diff(nile), 30) in capsys.readouterr().out
    assert main([*command, "--per", "decade"]) == 0
    assert "per decade" in capsys.readouterr().out
    assert main([*command, "--question", "next", "--per", "decade"]) == 2
    assert "decade" in capsys.readouterr().err
    assert main([*command, "--question", "next", "--at", "1899"]) == 2
    assert "--at belongs to the question change, not next" in capsys.readouterr().err


@pytest.mark.slow
def test_in_a_report_whose_script_runs(tmp_path, capsys, nile):
    assert main(["report", NILE, "--plugin", PLUGIN, "--window=20", "-o", f"{tmp_path}/r"]) == 0
    report = (tmp_path / "r").read_text(encoding="utf-8")
    assert in_words(nile, 20) in report
    assert "quantiles of the last 20 values" in report
    script = base64.b64decode(re.search(r'"repeat.py" href="[^,]*,([^"]*)', report)[1])
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert f"{ends(nile, 20)[0]:g}" in printed
    assert printed in capsys.readouterr().out


@pytest.mark.slow
def test_on_the_page_in_its_link_and_in_a_saved_analysis(monkeypatch, nile):
    tsrs.load_plugin(PLUGIN)
    offered, button = {}, st.delta_generator.DeltaGenerator.download_button

    def recording(self, label, data, **how):
        offered[label] = data
        return button(self, label, data, **how)

    monkeypatch.setattr(st.delta_generator.DeltaGenerator, "download_button", recording)
    page = Dashboard("answer?sample=nile_flow").set("Question", "next").set("Window", 20)
    assert in_words(nile, 20) in page.headline
    assert page.figures["range"]["data"][0]["y"] == pytest.approx(ends(nile, 20), rel=1e-4)
    assert page.run_code()["result"].low == pytest.approx(ends(nile, 20)[0])
    assert (page.query["question"], page.query["next.window"]) == ("next", "20")

    link = "&".join(f"{name}={value}" for name, value in page.query.items())
    saved = offered["Save this analysis"]()
    assert Dashboard(f"answer?{link}").headline == page.headline
    assert Dashboard().upload("mine.json", saved).headline == page.headline
    for path in ("block-length", "correlogram"):
        assert page.go(path).figures
