"""Starting the dashboard's server."""

import json
import os
import re
import socket
import threading
import time
import tomllib
import webbrowser
from contextlib import suppress
from pathlib import Path

import click
import streamlit as st
from streamlit.web import cli as streamlit_cli

from tsrs import checks
from tsrs.data.option_words import keywords
from tsrs.data.table import read_table
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.paths import APP_ROOT, SERVED_FILE_VARIABLE, SERVED_OPTIONS_VARIABLE

_MEGABYTES_IN_CLASS = 50
_USUAL_PORTS = range(8501, 8601)
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_LOOPBACK = ("127.0.0.1", "localhost")


def launch(
    file: str | None,
    reading: dict[str, str],
    host: str | None,
    port: int | None,
    open_browser: bool,
    lessons: str | None = None,
) -> None:
    """Serve the dashboard until the user stops it. ``reading`` has the file's options as typed."""
    if file is not None:
        serve_file(file, reading)
    if lessons is not None:
        # Imported here, since the pages load in the server's own time otherwise.
        from tsrs.ui.teaching.lesson_file import add_lessons

        add_lessons(lessons, has_data_file=file is not None)
    host = host or str(_users_setting("address") or _LOOPBACK[0])
    if port is not None:
        ports = [checks.whole(port, "--port", 1, 65535)]
    elif (chosen := _users_setting("port")) is not None:
        ports = [checks.whole(checks.parsed(str(chosen), "server.port"), "server.port", 1, 65535)]
    else:
        ports = list(_USUAL_PORTS)
    port = _first_free(host, ports)
    threading.Thread(target=_announce, args=(host, port, open_browser), daemon=True).start()
    flags = [
        f"--server.address={host}",
        f"--server.port={port}",
        # Streamlit's greeting asks an outside service for this machine's address.
        "--logger.hideWelcomeMessage=true",
    ]
    defaults: list[tuple[str, object]] = [("fileWatcherType", "none")]
    if host in _LOOPBACK:
        # Keeps a web page from reaching the data through a name that it points at this machine.
        defaults += [("allowedHosts", name) for name in _LOOPBACK]
    else:
        # Uploads stay in memory, and here there may be thirty of them.
        defaults += [("maxUploadSize", _MEGABYTES_IN_CLASS)]
    flags += [f"--server.{key}={value}" for key, value in defaults if _users_setting(key) is None]
    try:
        streamlit_cli.main(["run", str(APP_ROOT / "app.py"), *flags], standalone_mode=False)
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as error:
        raise InputError(f"Streamlit refuses a setting. {error.format_message()}") from None


def serve_file(file: str, reading: dict[str, str]) -> None:
    """Make it the file that a link means by source=file."""
    # A bad file is better refused here than on every visitor's page.
    read_table(file, **keywords(reading))
    os.environ[SERVED_OPTIONS_VARIABLE] = json.dumps(reading)
    os.environ[SERVED_FILE_VARIABLE] = str(Path(file).expanduser().resolve())


def _users_setting(name: str) -> object:
    """A setting of Streamlit's server, from the environment or the user's own config.toml.

    Asking Streamlit before it starts would make it warn that its settings have changed.
    """
    variable = re.sub("(?=[A-Z])", "_", name).upper()
    if value := os.environ.get(f"STREAMLIT_SERVER_{variable}"):
        return value
    for folder in (Path.cwd(), Path.home()):
        if folder != APP_ROOT:
            # Streamlit reports a file that is broken.
            with suppress(OSError, ValueError, KeyError, TypeError):
                text = (folder / ".streamlit" / "config.toml").read_text(encoding="utf-8")
                return tomllib.loads(text)["server"][name]
    return None


def _first_free(host: str, ports: list[int]) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    reason = ""
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
        except (OSError, TypeError) as error:
            reason = str(getattr(error, "strerror", error)).split(" (while")[0]
        else:
            return port
    raise InputError(
        f"Cannot listen on {quoted(host)}, port {ports[0]}: {reason}. "
        "Choose another --port, or a --host that is this machine's."
    )


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Print the address once the server answers there."""
    local = _EVERY_INTERFACE.get(host, host)
    while True:
        try:
            socket.create_connection((local, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = _url(local, port)
    print(f"tsrs is at {url} (Ctrl+C stops it)", flush=True)
    if host in _EVERY_INTERFACE:
        print(f"Other machines can reach it too: {_url(socket.gethostname(), port)}", flush=True)
    if open_browser:
        webbrowser.open(url)


def _url(host: str, port: int) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{name}:{port}/{path}/" if path else f"{scheme}://{name}:{port}"
