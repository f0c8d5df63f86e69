"""Each way to get tsrs serves the dashboard, with its samples, on a cold server."""

import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.browser import TSRS, is_listening, serving
from tsrs.paths import APP_ROOT

PROJECT = "tsrs pages sample_data .streamlit app.py pyproject.toml README.md LICENSE .gitignore"


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, text=True, stdout=subprocess.PIPE).stdout


@pytest.fixture
def source(tmp_path):
    """A copy of the project as it is now, committed or not."""
    copy = tmp_path / "source"
    copy.mkdir()
    for name in PROJECT.split():
        (shutil.copytree if (APP_ROOT / name).is_dir() else shutil.copy)(
            APP_ROOT / name, copy / name
        )
    return copy


def as_wheel(source):
    run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    return str(next(source.glob("dist/*.whl")))


def as_git_url(source):
    if not shutil.which("git"):
        pytest.skip("git was not found on PATH.")
    git = [
        "git",
        "-c",
        "user.name=tsrs",
        "-c",
        "user.email=tsrs@localhost",
        "-c",
        "commit.gpgsign=false",
    ]
    for step in ("init -q", "add .", "commit -qm snapshot"):
        run(*git, *step.split(), cwd=source)
    return f"git+{source.as_uri()}"


def expect_the_nile(visit, address):
    page = visit(f"{address}/block-length?sample=nile_flow")
    expect(page.get_by_test_id("stMain")).to_contain_text("With blocks of 14, the mean of flow")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Nile flow")
    # On Linux every 127.x address is this machine, so a server on all interfaces would answer.
    assert not is_listening("127.0.0.2", int(address.rpartition(":")[2]))


def installed(package, source, tmp_path):
    """In a new environment: its `tsrs` command, and the folder with its dashboard."""
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    # Borrow pip and the dependencies, to stay offline. A plain path leaves this clone out.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(scripts / "python", "-m", "pip", "install", *offline, package(source))
    source.rename(tmp_path / "gone")

    root = run(scripts / "python", "-c", "import tsrs.paths as p; print(p.APP_ROOT)", cwd=tmp_path)
    assert Path(root.strip()).is_relative_to(home.resolve())
    return scripts / "tsrs", Path(root.strip())


def test_a_wheel_serves_the_dashboard(visit, source, tmp_path):
    command, _ = installed(as_wheel, source, tmp_path)
    with serving([command, "--no-browser"], tmp_path) as address:
        expect_the_nile(visit, address)


@pytest.mark.exhaustive
def test_a_git_url_installs_the_dashboard_and_its_samples(source, tmp_path):
    _, root = installed(as_git_url, source, tmp_path)
    wanted = ["app.py", ".streamlit/config.toml", "pages/*.py", "sample_data/*.csv"]
    for pattern in wanted:
        assert {f.name for f in root.glob(pattern)} == {f.name for f in APP_ROOT.glob(pattern)}


@pytest.mark.exhaustive
def test_streamlit_run_in_a_clone(visit):
    command = [sys.executable, "-m", "streamlit", "run", "app.py"]
    with serving(command, APP_ROOT, "--server.port") as address:
        expect_the_nile(visit, address)


@pytest.mark.exhaustive
def test_a_file_given_to_the_command_is_offered_to_every_visitor(visit, tmp_path):
    shutil.copy(APP_ROOT / "sample_data" / "sunspots_yearly.csv", tmp_path / "class.csv")
    with serving([*TSRS, "app", "class.csv", "--no-browser"], tmp_path) as address:
        for link in ("", "correlogram?source=file"):
            expect(visit(f"{address}/{link}").get_by_test_id("stSidebar")).to_contain_text(
                "class.csv"
            )


def test_the_command_opens_a_browser_at_its_address(tmp_path):
    opened = tmp_path / "opened"
    stand_in = tmp_path / "stand_in.py"
    stand_in.write_text(f"import sys; open({str(opened)!r}, 'w').write(sys.argv[1])")
    command = f'"{Path(sys.executable).as_posix()}" "{stand_in.as_posix()}" %s'
    with serving(TSRS, tmp_path, environment={"BROWSER": command}) as address:
        for _ in range(600):
            if opened.exists() and opened.read_text():
                break
            time.sleep(0.1)
    assert opened.read_text() == address
