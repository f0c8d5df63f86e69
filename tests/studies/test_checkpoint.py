import json
import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

import tsrs
from tsrs.cli import main
from tsrs.studies import engines

STUDY = {"process": tsrs.ARMA([0.5]), "n": 60, "methods": ["cb", "sb"], "n_resamples": 49}


@pytest.fixture
def file(tmp_path):
    """Four series, as the last release with format 1 wrote them."""
    return Path(shutil.copy(Path(__file__).with_name("format_1.partial"), tmp_path / "a.partial"))


def test_format_1_opens_and_goes_on(file, monkeypatch):
    whole, run, asked = tsrs.study(**STUDY, n_series=6, rng=7), engines.run_batch, []
    monkeypatch.setattr(engines, "run_batch", lambda d, which: asked.extend(which) or run(d, which))
    pd.testing.assert_frame_equal(tsrs.study(**STUDY, n_series=6, checkpoint=file), whole)
    assert asked == [4, 5]


def test_a_new_checkpoint_notes_the_version_and_warns_when_auto_meets_another(tmp_path):
    study = STUDY | {"methods": ["auto"], "n_series": 2, "checkpoint": (file := tmp_path / "new")}
    tsrs.study(**study)
    assert json.loads(file.read_text().splitlines()[0])["tsrs"] == tsrs.__version__
    file.write_text(file.read_text().replace(f'"{tsrs.__version__}"', '"0.0.1"'))
    with pytest.warns(tsrs.TsrsWarning, match=r"started by tsrs 0\.0\.1"):
        tsrs.study(**study)


def test_a_smaller_run_keeps_the_checkpoint_of_a_larger_one(file, capsys):
    before = file.read_bytes()
    command = ["study", "--ar=0.5", "--n=60", "--methods=cb,sb", "--resamples=49"]
    command += ["-o", str(file.with_suffix(""))]
    assert main([*command, "--series=3"]) == 0
    assert "holds 4 series" in capsys.readouterr().err
    assert file.read_bytes() == before
    assert main([*command, "--series=4"]) == 0
    assert not file.exists()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"n": 61}, "n is 60 there and 61 here"),
        ({"rng": 8}, "seed is 7 there and 8 here"),
        ({"n_resamples": 99}, "resamples is 49 there and 99 here"),
        ({"statistic": "median"}, "statistic is .*mean.* there and .*median"),
        ({"process": tsrs.ARMA([0.4])}, "process is"),
    ],
)
def test_a_mismatch_names_the_setting(file, change, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.study(**STUDY | change, checkpoint=file)


@pytest.mark.parametrize(
    "line",
    [
        b"{broken",
        b"\xff\x00",
        b"[1]",
        b'{"series": 1}',
        b'{"series": 1, "trials": [[1, 2]]}',
        b'{"series": 1, "trials": null}',
        b'{"series": [], "trials": [[1, 1, 1, 1, 1], [1, 1, 1, 1, 1]]}',
    ],
)
def test_a_malformed_line_is_named_and_the_file_is_kept(file, line):
    lines = file.read_bytes().split(b"\n")
    file.write_bytes(damaged := b"\n".join([*lines[:2], line, *lines[3:]]))
    with pytest.raises(tsrs.InputError, match="Line 3 of"):
        tsrs.study(**STUDY, n_series=4, checkpoint=file)
    assert file.read_bytes() == damaged


@pytest.mark.slow
def test_a_killed_process_ends_in_a_message(tmp_path):
    def dying(x, parent=os.getpid()):  # noqa: B008
        return x.mean() if os.getpid() == parent else os._exit(9)

    with pytest.raises(tsrs.InputError, match="was killed"):
        tsrs.study(**STUDY, statistic=dying, n_jobs=2, checkpoint=tmp_path / "kept")
    assert (tmp_path / "kept").exists()
