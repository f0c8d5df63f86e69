"""A classroom's network on loopback: a slow line, and nginx in front of several copies."""

import asyncio
import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from scripts.browser import free_port, wait_until_listening

RECIPE = Path(__file__).parents[1] / "deploy" / "nginx.conf"
NO_NGINX = "nginx was not found: install it, as with `apt-get install nginx`."

_AROUND_THE_RECIPE = """
daemon off;
master_process off;
pid nginx.pid;
error_log error.log warn;
events {}
http {
    access_log off;
    client_body_temp_path temp;
    proxy_temp_path temp;
    fastcgi_temp_path temp;
    uwsgi_temp_path temp;
    scgi_temp_path temp;
    include tsrs.conf;
}
"""


def port_of(address: str) -> int:
    return int(address.rpartition(":")[2])


@contextmanager
def delaying(address: str, seconds: float) -> Iterator[str]:
    """A relay that holds all data back by so long, each way. Gives its own address."""

    async def carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        under_way: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

        async def deliver() -> None:
            with suppress(OSError):
                while (piece := await under_way.get())[1]:
                    await asyncio.sleep(piece[0] - time.monotonic())
                    writer.write(piece[1])
                    await writer.drain()
            writer.close()

        delivering = asyncio.create_task(deliver())
        with suppress(OSError):
            while data := await reader.read(2**16):
                under_way.put_nowait((time.monotonic() + seconds, data))
        under_way.put_nowait((0, b""))
        await delivering

    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError, asyncio.CancelledError):
            from_server, to_server = await asyncio.open_connection("127.0.0.1", port_of(address))
            await asyncio.gather(carry(reader, to_server), carry(from_server, writer))
        writer.close()

    async def serve() -> None:
        await asyncio.start_server(connect, "127.0.0.1", port)
        while not ended.is_set():
            await asyncio.sleep(0.1)

    port, ended = free_port(), threading.Event()
    threading.Thread(target=asyncio.run, args=[serve()], daemon=True).start()
    try:
        wait_until_listening(port)
        yield f"http://127.0.0.1:{port}"
    finally:
        ended.set()


def find_nginx() -> str | None:
    return shutil.which("nginx", path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))


@contextmanager
def behind_nginx(copies: Sequence[str]) -> Iterator[tuple[str, Path]]:
    """By the recipe, with only its ports changed, for two copies. Gives its address and folder."""
    port, recipe = free_port(), RECIPE.read_text(encoding="utf-8")
    for own, copy in zip((8601, 8602), copies, strict=True):
        recipe = recipe.replace(f"127.0.0.1:{own}", f"127.0.0.1:{port_of(copy)}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tsrs.conf").write_text(recipe.replace("listen 8500", f"listen 127.0.0.1:{port}"))
        (folder / "nginx.conf").write_text(_AROUND_THE_RECIPE)
        command = [find_nginx() or "nginx", "-p", name, "-c", "nginx.conf", "-e", "error.log"]
        with subprocess.Popen(command) as nginx:
            try:
                wait_until_listening(port, nginx)
                yield f"http://127.0.0.1:{port}", folder
            finally:
                nginx.kill()
