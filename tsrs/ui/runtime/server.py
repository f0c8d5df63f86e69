"""What the server needs besides the pages."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route
from threadpoolctl import threadpool_limits

SHELL = Path(__file__).parent.with_name("shell.py")

# Relative to any page, and named by version so that browsers may keep it.
PLOTLY_SCRIPT = f"plotly-{version('plotly')}.min.js"


def options() -> dict[str, Any]:
    """For `st.App`, which Streamlit must find in the entry point's own text."""
    return {"routes": routes(), "on_script_error": apologize, "lifespan": _set_up_for_sharing}


@asynccontextmanager
async def _set_up_for_sharing(_: object) -> AsyncIterator[None]:
    # Or an upload of over a megabyte would pass through a temporary file. 0 stands for no limit.
    MultiPartParser.spool_max_size = 0
    # The collector then skips the libraries' objects, which takes a tenth of a second each time.
    gc.freeze()
    # Idle threads of NumPy's linear algebra spin, on cores that the browser or a class needs.
    with threadpool_limits(1):
        yield


def routes() -> list[Route]:
    """Serve the plotly package's own script, so that charts work offline."""
    script = str(files("plotly") / "package_data" / "plotly.min.js")

    def send_script(_: Request) -> FileResponse:
        headers = {"Cache-Control": "public, max-age=31536000, immutable"}
        return FileResponse(script, media_type="text/javascript", headers=headers)

    base = st.get_option("server.baseUrlPath").strip("/")
    return [Route(f"/{base}/{PLOTLY_SCRIPT}" if base else f"/{PLOTLY_SCRIPT}", send_script)]


def apologize(_: Exception) -> bool:
    """Stand in for a traceback, which Streamlit still writes to the server's log."""
    st.error(
        "tsrs ran into a bug on this page. Your series and settings are kept: try another "
        "setting. The details are in the terminal that runs tsrs."
    )
    return True
