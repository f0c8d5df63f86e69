"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import re
import shlex

import pytest
from distributed import LocalCluster

import tsrs
from tests.pages.dashboard import Dashboard
from tsrs import launcher
from tsrs.cli import main
from tsrs.paths import APP_ROOT
from tsrs.plugins import LOADED_BY
from tsrs.ui.state.parameters import OF_ANALYSIS, OF_SERIES

PAGES = {
    path.name: (path, path.read_text(encoding="utf-8"))
    for path in [*sorted(APP_ROOT.glob("[RC]*.md")), *sorted((APP_ROOT / "docs").glob("*.md"))]
}


def found(pattern):
    return [each for _, text in PAGES.values() for each in re.findall(pattern, text, re.S)]


def text_of(page):
    return PAGES[page][1]


@pytest.mark.parametrize(
    ("code", "output"), found(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?"), ids=lambda _: ""
)
@pytest.mark.slow
def test_an_example_in_python_runs_and_prints_what_follows_it(code, output, capsys):
    try:
        exec(code, {"__name__": __name__})
    finally:
        for name in list(LOADED_BY):
            tsrs.unregister(name)
    assert output in capsys.readouterr().out


# `run.py` has tests of its own, and the cluster below stands in for Dask's commands.
COMMANDS = [line for block in found(r"```sh\n(.*?)```") for line in block.splitlines()]
OURS = [line for line in dict.fromkeys(COMMANDS) if not line.startswith(("python3 run.py", "dask"))]


@pytest.mark.parametrize("line", OURS)
@pytest.mark.exhaustive
def test_a_command_runs(line, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sample_data").symlink_to(APP_ROOT / "sample_data")
    monkeypatch.setattr(launcher.streamlit_cli, "main", lambda *_, **__: None)
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(launcher.os, "environ", dict(launcher.os.environ))
    if "SCHEDULER" in line:
        cluster = LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None)
        request.addfinalizer(cluster.close)
        line = line.replace("tcp://SCHEDULER:8786", cluster.scheduler_address)
    program, *words = shlex.split(line, comments=True)
    assert (program, main(words)) == ("tsrs", 0)
    assert "-o" not in words or (tmp_path / words[words.index("-o") + 1]).stat().st_size


@pytest.mark.parametrize("link", found(r'http://127\.0\.0\.1:8501/([^\s"]+)'))
@pytest.mark.slow
def test_a_link_to_the_dashboard_opens_as_written(link):
    page = Dashboard(link)
    assert page.figures
    assert "left out" not in page.messages


@pytest.mark.parametrize("name", PAGES)
def test_links_within_the_manual_lead_somewhere(name):
    path, text = PAGES[name]
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = path.parent / file if file else path
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", tsrs.__all__)
def test_every_public_name_has_an_example_and_is_in_the_manual(name):
    assert ">>>" in getattr(tsrs, name).__doc__
    assert f"`{name}" in text_of("library.md") + text_of("methods.md")


def test_every_url_parameter_is_in_the_manual():
    names = [each.name for each in (*OF_SERIES, *OF_ANALYSIS)]
    assert [name for name in names if f"`{name}`" not in text_of("dashboard.md")] == []


def test_every_warning_is_in_the_manual():
    source = "".join(path.read_text(encoding="utf-8") for path in (APP_ROOT / "tsrs").rglob("*.py"))
    codes = set(re.findall(r'Caveat\(\s*"(\w+)"', source))
    assert len(codes) > 10
    assert {code for code in codes if f"`{code}`" not in text_of("warnings.md")} == set()
