"""The command on a full disk, a closed pipe, a plain terminal, and behind a proxy."""

import os
import resource
import signal
import socket
import subprocess
import sys

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from scripts.browser import TSRS, free_port
from tsrs.cli import main
from tsrs.paths import APP_ROOT

pytestmark = pytest.mark.slow

NILE = str(APP_ROOT / "sample_data" / "nile_flow.csv")


def run(*arguments, **more):
    more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | more
    return subprocess.run([*TSRS, *arguments], **more)


@pytest.mark.parametrize("command", [["report", NILE, "--resamples=99"], ["reproduce", "pw-1"]])
def test_a_failed_write_leaves_the_earlier_file(tmp_path, command):
    (output := tmp_path / "out").write_text("earlier")
    ended = run(
        *command,
        "-o",
        output,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert ended.returncode == 2
    assert b"Cannot write" in ended.stderr
    assert output.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [output]


def test_a_write_follows_a_link_and_keeps_the_permissions(tmp_path):
    (real := tmp_path / "real").touch(0o600)
    (link := tmp_path / "link").symlink_to(real)
    assert main(["reproduce", "pw-1", "-o", str(link)]) == 0
    assert link.is_symlink()
    assert "verdict" in real.read_text()
    assert real.stat().st_mode & 0o777 == 0o600


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    ended = run("reproduce", stdout=writing)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_a_full_disk_gets_one_line():
    with open("/dev/full", "w") as full:  # noqa: PTH123
        ended = run("reproduce", stdout=full)
    assert ended.returncode == 1
    assert ended.stderr == b"tsrs: Cannot go on: No space left on device.\n"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_plain_terminal_gets_plain_signs(encoding):
    ended = run("reproduce", "pw-1", env=os.environ | {"PYTHONIOENCODING": encoding})
    assert (ended.returncode, ended.stderr) == (0, b"")
    assert "AR(-0.4)" in ended.stdout.decode(encoding)


def test_ctrl_c_while_the_libraries_load_ends_quietly():
    code = (
        "import runpy, signal, sys\n"
        "def hook(event, details):\n"
        "    if event == 'import' and details[0] == 'numpy':\n"
        f"        signal.raise_signal({signal.SIGINT})\n"
        "sys.addaudithook(hook)\n"
        "runpy.run_module('tsrs', run_name='__main__')"
    )
    ended = subprocess.run([sys.executable, "-c", code, "reproduce"], capture_output=True)
    assert (ended.returncode, ended.stderr) == (130, b"")


def test_streamlits_settings_hold_behind_a_proxy(tmp_path):
    port = free_port()
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text(f"[server]\nport = {port}")
    settings = {
        "STREAMLIT_SERVER_ALLOWED_HOSTS": "class.test",
        "STREAMLIT_SERVER_BASE_URL_PATH": "stats",
    }

    def open_as(host):
        with socket.create_connection(("127.0.0.1", port)) as link:
            url = f"ws://{host}:{port}/stats/_stcore/stream"
            with connect(url, sock=link, subprotocols=["streamlit"], proxy=None):
                pass

    with subprocess.Popen(
        [*TSRS, "--no-browser"], cwd=tmp_path, env=os.environ | settings, stdout=subprocess.PIPE
    ) as server:
        try:
            assert f"http://127.0.0.1:{port}/stats/ ".encode() in server.stdout.readline()
            open_as("class.test")
            with pytest.raises(InvalidStatus):
                open_as("other.test")
        finally:
            server.kill()
