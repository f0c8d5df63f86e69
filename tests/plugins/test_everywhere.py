"""One file is enough: what it registers appears in the library, the command and the pages."""

import base64
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster

import tsrs
from tests.pages.dashboard import ON_THE_SERIES, Dashboard
from tsrs.cli import main
from tsrs.paths import APP_ROOT

NILE, MACRO = (
    str(APP_ROOT / "sample_data" / f"{name}.csv") for name in ("nile_flow", "us_macro_quarterly")
)
STUDY = {"n": 60, "statistic": "spread", "methods": ["wild"], "n_series": 24, "n_resamples": 19}


def test_in_the_library(loaded, nile):
    assert tsrs.estimate(nile, "spread").value == np.ptp(np.quantile(nile, [0.25, 0.75]))
    table = tsrs.compare(nile, "median", ["wild", "local_blocks", "cb"], rng=1)
    assert table["settings"][0] == {"block_length": 7, "signs": "rademacher"}
    assert table["standard_error"].max() < 2 * table["standard_error"].min()
    assert len(tsrs.tuning_curve(nile, "mean", "wild", setting="signs", rng=1)) == 2
    assert tsrs.simulate("smoothed", 100_000, rng=1).var() == pytest.approx(3, rel=0.05)
    with pytest.raises(tsrs.InputError, match="reach must be between 1 and 1,000, got 0"):
        tsrs.registered("local_blocks")(reach=0)


def test_on_a_table(loaded, nile):
    frame = pd.DataFrame({"a": nile, "b": 2 * nile})
    assert tsrs.estimate(frame, "spread", "local_blocks").value.tolist() == [234, 468]
    assert tsrs.estimate(frame, "conversion", "cb", n_resamples=20).value == 0.5
    with pytest.raises(tsrs.InputError, match="models one series"):
        tsrs.estimate(frame, "mean", "wild")


@pytest.mark.slow
def test_on_the_command_line_with_its_own_flag(file, capsys, nile):
    flags = "--statistic spread:0.8 --method wild --signs normal --block-length 5 --seed 1 --json"
    assert main(["estimate", NILE, "--plugin", file, *flags.split()]) == 0
    statistic, method = tsrs.registered("spread")(0.8), tsrs.registered("wild")(5, "normal")
    expected = tsrs.estimate(nile, statistic, method, rng=1)
    assert json.loads(capsys.readouterr().out)["standard_error"] == expected.standard_error

    columns = ["--column=inflation", "--column=gdp_growth", "--resamples=50", "--json"]
    assert main(["estimate", MACRO, "--plugin", file, "--statistic=spread", *columns]) == 0
    assert json.loads(capsys.readouterr().out)["labels"] == ["inflation", "gdp_growth"]


def test_in_a_study_on_the_command_line(file, tmp_path):
    flags = "--process smoothed:5 --statistic share_above --methods wild:4,auto --series 4"
    assert main(["study", "--plugin", file, *flags.split(), "-o", str(tmp_path / "out")]) == 0
    table = pd.read_csv(tmp_path / "out")
    assert table["process"][0] == "Smoothed(width=5)"
    assert table["true_value"][0] == pytest.approx(0.5, abs=0.01)


@pytest.mark.slow
def test_the_script_in_its_report_runs_elsewhere(file, tmp_path, capsys):
    flags = "--statistic share_above:900 --method local_blocks --reach 20 --resamples 99 --seed 1"
    assert main(["report", NILE, "--plugin", file, *flags.split(), "-o", f"{tmp_path}/r"]) == 0
    report = (tmp_path / "r").read_text(encoding="utf-8")
    assert "wild block bootstrap" in report
    script = base64.b64decode(re.search(r'"repeat.py" href="[^,]*,([^"]*)', report)[1])
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=Path.home(), text=True)
    assert capsys.readouterr().out.splitlines()[:4] == printed.splitlines()[:4]


@pytest.mark.slow
@pytest.mark.exhaustive
def test_on_workers_that_lack_the_file(file, loaded):
    Path(file).unlink()
    here = tsrs.study("smoothed", **STUDY, true_value=2, rng=1)
    pd.testing.assert_frame_equal(
        here, tsrs.study("smoothed", **STUDY, true_value=2, n_jobs=2, rng=1)
    )
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        there = tsrs.study(
            "smoothed", **STUDY, true_value=2, scheduler=cluster.scheduler_address, rng=1
        )
    pd.testing.assert_frame_equal(here, there)


@pytest.mark.slow
@pytest.mark.parametrize("path", [*ON_THE_SERIES, "lab"])
@pytest.mark.slow
def test_on_every_page_and_in_its_code(loaded, path):
    link = "process=smoothed&smoothed.width=4&n=60&resamples=100&n_series=10"
    link += (
        "&statistic=share_above&share_above.threshold=0.5&wild.signs=normal&local_blocks.reach=9"
    )
    page = Dashboard(f"{path}?{link}&add=wild,local_blocks&method=local_blocks&try=wild")
    assert page.figures
    assert not page.app.error
    assert "link was left out" not in page.messages
    assert page.widget("Threshold").value == 0.5
    assert "tsrs.load_plugin(" in page.code
    assert "tsrs.registered('smoothed')(width=4)" in page.code
    assert page.run_code()["printed"]


@pytest.mark.slow
def test_its_own_setting_has_a_control_that_reaches_the_link_and_the_code(loaded):
    page = Dashboard("answer?sample=nile_flow&methods=wild&resamples=100&statistic=spread")
    before = page.tables[0]
    page.set("WBB: signs", "normal").set("Share", 0.8)
    assert (page.query["wild.signs"], page.query["spread.share"]) == ("normal", "0.8")
    shown = page.tables[0]["Standard error"][1]
    assert shown != before["Standard error"][1]
    assert page.run_code()["table"]["standard_error"][0] == pytest.approx(float(shown), abs=0.06)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("import tsrs\n\nimport no_such_module", "line 3: ModuleNotFoundError"),
        ("x = 1\ndef broken(:", "line 2: SyntaxError"),
        ("def f():\n    1 / 0\nf()", "line 2: ZeroDivisionError"),
        ("import tsrs\n@tsrs.register\ndef mean(x): ...", "line 2: .*is built into tsrs"),
        ("raise SystemExit(3)", "line 1: SystemExit"),
    ],
)
def test_a_plugin_that_fails_is_named_with_its_line(tmp_path, capsys, text, words):
    (file := tmp_path / "my.py").write_text(text)
    assert main(["estimate", NILE, "--plugin", str(file)]) == 2
    assert re.search(rf'my\.py" failed at {words}', capsys.readouterr().err)


def test_what_cannot_be_registered_is_refused():
    @dataclass
    class Mutable(tsrs.Statistic):
        of_series = staticmethod(np.mean)

    class NoDefault(tsrs.Method):
        reach: int

    class Unfinished(tsrs.Process): ...

    for thing, words in [
        (Mutable, "frozen"),
        (NoDefault, "needs a default"),
        (Unfinished, "draw"),
        (lambda x: 1, "must start with a letter"),
        (3, "Only a function"),
    ]:
        with pytest.raises(tsrs.InputError, match=words):
            tsrs.register(thing)


def test_a_class_that_breaks_its_contract_gets_no_answer(nile):
    class NoAxis(tsrs.Statistic):
        def of_series(self, series):
            return np.median(series)

    class PastTheEnd(tsrs.Method):
        def indices(self, n, count, rng):
            return rng.integers(n + 1, size=(count, n))

    class OneAtATime(tsrs.Method):
        def resample(self, x, count, rng):
            return rng.choice(x, (1, x.size))

    for statistic, method, words in [
        (NoAxis(), "cb", "axis=-1"),
        ("mean", PastTheEnd(), "from 0 to 99"),
        ("mean", OneAtATime(), "one replicate for each"),
    ]:
        with pytest.raises(tsrs.InputError, match=words):
            tsrs.estimate(nile, statistic, method)
